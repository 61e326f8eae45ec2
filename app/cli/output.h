/* Text on standard output and standard error. */
#pragma once

#include <glib.h>

/* Significant digits of a figure for people. */
#define PL_PRINTED_DIGITS 6

/* Replaces control characters by blanks, in place, so that a name from a file cannot send commands to the
 * terminal. Line feeds and tabs stay if `keep_lines`. Returns `text`. */
char *pl_without_controls(char *text, gboolean keep_lines);

/* printf for standard output, in UTF-8 whatever the locale. */
void pl_print(const char *format, ...) G_GNUC_PRINTF(1, 2);
void pl_print_error(const char *format, ...) G_GNUC_PRINTF(1, 2); /* likewise, on standard error */

/* Shows a line on the terminal until the next thing is printed. NULL wipes it. */
void pl_print_progress(const char *text);
