/* Any text as LaTeX source in plain ASCII, which needs no package and runs no command of the user's. */
#pragma once

#include <glib.h>

/* For text mode, inside a node with `align` set: a line break becomes \\. A character that LaTeX's own fonts
 * lack is written as its code point. */
void pl_tex_text(GString *out, const char *text);

/* A node's name in italics, with its subscript. */
void pl_tex_name(GString *out, const char *name);
