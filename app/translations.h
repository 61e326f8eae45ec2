/* Chooses the language of the messages, for the editor and the command line alike. */
#pragma once

/* Call once, before any text is made. It leaves the locale's numbers alone. The catalogues are looked for in
 * $PETRILENS_LOCALEDIR, then beside the program, installed or in its build folder, then under the prefix. */
void pl_translations_init(void);
