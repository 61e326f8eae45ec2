/* GreatSPN typesets its notes with LaTeX; ours are plain text. */
#pragma once

/* The text with the commonest symbols and font commands spelled out. Other commands stay as they are, and so
 * does a text that has none of the known ones. */
char *pl_latex_to_plain(const char *text);
