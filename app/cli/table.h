/* Tables for people, on standard output. */
#pragma once

#include <glib.h>

typedef struct PlTable PlTable;

/* The headings end with NULL. A column of numbers is aligned to the right. */
PlTable *pl_table_new(const char *heading, ...) G_GNUC_NULL_TERMINATED;
void pl_table_free(PlTable *table);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlTable, pl_table_free)

/* Cells fill the rows from left to right. */
void pl_table_text(PlTable *table, const char *text);
void pl_table_number(PlTable *table, double value); /* to six significant digits */
void pl_table_print(const PlTable *table);

/* printf for standard output, in UTF-8 whatever the locale. */
void pl_print(const char *format, ...) G_GNUC_PRINTF(1, 2);
void pl_print_error(const char *format, ...) G_GNUC_PRINTF(1, 2); /* likewise, on standard error */

/* Shows a line on the terminal until the next thing is printed. NULL wipes it. */
void pl_print_progress(const char *text);
