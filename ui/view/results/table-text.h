/* The tables of long-run results as text: for people, and as CSV. */
#pragma once

#include "ui/view/results/tables.h"

typedef enum {
    PL_CELLS_FULL,    /* six digits, or "0.0812 ± 0.0007" */
    PL_CELLS_COMPACT, /* for a panel: five digits, or "0.0812 ± 1%"; and only the chief columns */
} PlCellStyle;

/* The columns that a table shows in a style, as a mask. */
guint pl_result_columns(const PlResultTable *table, PlCellStyle style);

const char *pl_column_heading(PlColumn column);

/* Empty for a figure that does not exist. */
char *pl_result_cell(const PlResultRow *row, PlColumn column, PlCellStyle style);

/* The caller clears it. */
PlGrid pl_result_grid(const PlResultTable *table, PlCellStyle style);

/* Tables as one, with a line of headings that is the same in every language: kind, name, the columns of any
 * of them, and quality. A simulated column is followed by its _low and _high. `separator` is ',' or a tab. */
char *pl_result_csv(const GPtrArray *tables, char separator);
