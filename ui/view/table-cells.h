/* Tables whose cells are pointed at one by one. */
#pragma once

#include "ui/view/view.h"

/* As pl_view_table_rows(), but `fill_cell` gets the index of a cell, counted row by row from the first
 * heading. The first column is not shortened, and may have several lines. */
static inline void pl_view_table_cells(PlView *view, PlRowFunc fill_cell, gpointer data, GDestroyNotify free)
{
    pl_view_table_rows(view, fill_cell, data, free);
    ((PlBlock *)view->blocks->pdata[view->blocks->len - 1])->style = PL_TEXT_FORMULA;
}

static inline gboolean pl_table_has_cells(const PlBlock *table)
{
    return table->style == PL_TEXT_FORMULA;
}
