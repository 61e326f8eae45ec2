#include "ui/view/results/grid.h"

PlGrid pl_grid_new(guint n_columns, guint n_numeric)
{
    return (PlGrid){n_columns, n_numeric, g_ptr_array_new_with_free_func(g_free), FALSE};
}

void pl_grid_clear(PlGrid *grid)
{
    g_clear_pointer(&grid->cells, g_ptr_array_unref);
}

void pl_grid_cell(PlGrid *grid, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_ptr_array_add(grid->cells, g_strdup_vprintf(format, arguments));
    va_end(arguments);
}

void pl_view_grid(PlView *view, const PlGrid *grid)
{
    pl_view_table(view, grid->cells->pdata[0], NULL);
    PlBlock *table = view->blocks->pdata[view->blocks->len - 1];
    table->count = grid->n_columns;
    for (guint i = 1; i < grid->cells->len; i++)
        pl_view_cell(view, "%s", (const char *)grid->cells->pdata[i]);
}
