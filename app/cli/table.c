#include "app/cli/table.h"

#include <stdio.h>

#include "analysis/base/text.h"

struct PlTable {
    guint n_columns;
    GPtrArray *cells; /* the headings first */
    gboolean *numeric;
};

PlTable *pl_table_new(const char *heading, ...)
{
    PlTable *table = g_new0(PlTable, 1);
    table->cells = g_ptr_array_new_with_free_func(g_free);
    va_list headings;
    va_start(headings, heading);
    for (; heading; heading = va_arg(headings, const char *))
        pl_table_text(table, heading);
    va_end(headings);
    table->n_columns = table->cells->len;
    table->numeric = g_new0(gboolean, table->n_columns);
    return table;
}

PlTable *pl_table_new_from(const PlGrid *grid)
{
    PlTable *table = g_new(PlTable, 1);
    *table =
        (PlTable){grid->n_columns, g_ptr_array_new_with_free_func(g_free), g_new0(gboolean, grid->n_columns)};
    for (guint i = 0; i < grid->n_columns; i++)
        table->numeric[i] = grid->has_names ? i > 0 : i < grid->n_numeric;
    for (guint i = 0; i < grid->cells->len; i++)
        pl_table_text(table, grid->cells->pdata[i]);
    return table;
}

PlTable *pl_table_new_properties(void)
{
    PlTable *table = pl_table_new("", "", NULL);
    g_ptr_array_set_size(table->cells, 0);
    return table;
}

void pl_table_property(PlTable *table, const char *label, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *value = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    pl_table_text(table, label);
    pl_table_text(table, value);
}

void pl_table_free(PlTable *table)
{
    g_ptr_array_unref(table->cells);
    g_free(table->numeric);
    g_free(table);
}

void pl_table_text(PlTable *table, const char *text)
{
    g_ptr_array_add(table->cells, pl_without_controls(g_utf8_make_valid(text, -1), FALSE));
}

void pl_table_number(PlTable *table, double value)
{
    table->numeric[table->cells->len % table->n_columns] = TRUE;
    pl_table_text(table, pl_number_digits(value, PL_PRINTED_DIGITS).text);
}

static int width_of(const char *text)
{
    int width = 0;
    for (const char *at = text; *at; at = g_utf8_next_char(at)) {
        const gunichar letter = g_utf8_get_char(at);
        width += g_unichar_iszerowidth(letter) ? 0 : g_unichar_iswide(letter) ? 2 : 1;
    }
    return width;
}

void pl_table_print(const PlTable *table)
{
    pl_print_progress(NULL);
    g_autofree int *widths = g_new0(int, table->n_columns);
    for (guint i = 0; i < table->cells->len; i++) {
        const int width = width_of(table->cells->pdata[i]);
        widths[i % table->n_columns] = MAX(widths[i % table->n_columns], width);
    }
    for (guint i = 0; i < table->cells->len; i++) {
        const guint column = i % table->n_columns;
        const char *text = table->cells->pdata[i];
        const gboolean last = column + 1 == table->n_columns || i + 1 == table->cells->len;
        const int gap = widths[column] - width_of(text), before = table->numeric[column] ? gap : 0;
        printf("%*s%s%*s%s", before, "", text, last ? 0 : gap - before, "", last ? "\n" : "  ");
    }
}
