/* A table as plain text, laid out once for a lens and for the command line. */
#pragma once

#include "ui/view/view.h"

typedef struct {
    guint n_columns;
    guint n_numeric;    /* this many columns, from the first, hold numbers */
    GPtrArray *cells;   /* char *: row by row, the headings first */
    gboolean has_names; /* instead, all columns but the first hold numbers */
} PlGrid;

/* Takes its headings as the first cells. */
PlGrid pl_grid_new(guint n_columns, guint n_numeric);
void pl_grid_clear(PlGrid *grid);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PlGrid, pl_grid_clear)

/* Adds the next cell. */
void pl_grid_cell(PlGrid *grid, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Adds a copy to a view, as a table. */
void pl_view_grid(PlView *view, const PlGrid *grid);
