/* Tables for people, on standard output. */
#pragma once

#include "app/cli/output.h"
#include "ui/view/results/grid.h"

typedef struct PlTable PlTable;

/* The headings end with NULL. A column of numbers is aligned to the right. */
PlTable *pl_table_new(const char *heading, ...) G_GNUC_NULL_TERMINATED;

/* A table that a lens shows too. */
PlTable *pl_table_new_from(const PlGrid *grid);

/* Two columns with no headings, a label and its value, filled by pl_table_property(). */
PlTable *pl_table_new_properties(void);
void pl_table_property(PlTable *table, const char *label, const char *format, ...) G_GNUC_PRINTF(3, 4);

void pl_table_free(PlTable *table);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlTable, pl_table_free)

/* Cells fill the rows from left to right. */
void pl_table_text(PlTable *table, const char *text);
void pl_table_number(PlTable *table, double value); /* to PL_PRINTED_DIGITS */
void pl_table_print(const PlTable *table);
