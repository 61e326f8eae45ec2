#include "ui/view/working/sheet.h"

#include <glib/gi18n.h>

#include "analysis/structure/classes/visit-ratios.h"

#define DIGITS 6
#define ROUNDING 1e-13 /* a number this close to a short decimal, relatively, is that decimal */

static void line_free(gpointer data)
{
    PlSheetLine *line = data;
    g_free(line->name);
    pl_nodes_clear(&line->places);
    pl_nodes_clear(&line->transitions);
    g_free(line);
}

static void cell_clear(gpointer data)
{
    g_free(((PlSheetCell *)data)->text);
}

static void table_free(gpointer data)
{
    PlSheetTable *table = data;
    g_free(table->title);
    g_free(table->note);
    g_ptr_array_unref(table->columns);
    g_ptr_array_unref(table->rows);
    g_array_unref(table->cells);
    g_free(table);
}

PlSheet *pl_sheet_new(void)
{
    PlSheet *sheet = g_new0(PlSheet, 1);
    sheet->value = NAN;
    sheet->tables = g_ptr_array_new_with_free_func(table_free);
    sheet->variables = pl_sheet_lines_new();
    sheet->constraints = pl_sheet_lines_new();
    return sheet;
}

void pl_sheet_free(PlSheet *sheet)
{
    g_free(sheet->label);
    g_free(sheet->summary);
    g_ptr_array_unref(sheet->tables);
    g_ptr_array_unref(sheet->variables);
    g_ptr_array_unref(sheet->constraints);
    g_clear_pointer(&sheet->program, pl_lp_listing_free);
    g_clear_pointer(&sheet->generator, g_array_unref);
    g_free(sheet);
}

void pl_sheet_result(PlSheet *sheet, char *label, double value, PlQuality quality)
{
    g_free(sheet->label);
    sheet->label = label;
    sheet->value = value;
    sheet->quality = quality;
}

const PlSheetTable *pl_sheet_find(const PlSheet *sheet, const char *key)
{
    for (guint i = 0; i < sheet->tables->len; i++) {
        const PlSheetTable *table = sheet->tables->pdata[i];
        if (g_strcmp0(table->key, key) == 0)
            return table;
    }
    return NULL;
}

PlSheetTable *pl_sheet_table(PlSheet *sheet, const char *key, const char *title, const char *note, ...)
{
    PlSheetTable *table = g_new(PlSheetTable, 1);
    *table = (PlSheetTable){key,
                            g_strdup(title),
                            g_strdup(note),
                            pl_sheet_lines_new(),
                            pl_sheet_lines_new(),
                            g_array_new(FALSE, FALSE, sizeof(PlSheetCell))};
    g_array_set_clear_func(table->cells, cell_clear);
    va_list headings;
    va_start(headings, note);
    for (const char *heading; (heading = va_arg(headings, const char *));)
        pl_sheet_line(table->columns, "%s", heading)->is_phrase = TRUE;
    va_end(headings);
    g_ptr_array_add(sheet->tables, table);
    return table;
}

GPtrArray *pl_sheet_lines_new(void)
{
    return g_ptr_array_new_with_free_func(line_free);
}

/* A name from a file must not end a line or a comment in any format. */
static char *on_one_line(char *text)
{
    for (char *at = text; *at; at++)
        if (g_ascii_iscntrl(*at))
            *at = ' ';
    return text;
}

PlSheetLine *pl_sheet_line(GPtrArray *lines, const char *format, ...)
{
    PlSheetLine *line = g_new0(PlSheetLine, 1);
    va_list arguments;
    va_start(arguments, format);
    line->name = on_one_line(g_strdup_vprintf(format, arguments));
    va_end(arguments);
    g_ptr_array_add(lines, line);
    return line;
}

PlSheetLine *pl_sheet_node_line(GPtrArray *lines, const char *symbol, const PlSystem *system, PlKind kind,
                                guint32 node)
{
    const char *name = pl_system_node_name(system, kind, node);
    PlSheetLine *line =
        symbol ? pl_sheet_line(lines, "%s[%s]", symbol, name) : pl_sheet_line(lines, "%s", name);
    pl_nodes_add(kind == PL_PLACE ? &line->places : &line->transitions, node);
    return line;
}

PlSheetLine *pl_sheet_line_join(PlSheetLine *line, const PlSheetLine *other)
{
    for (guint i = 0; i < other->places.n; i++)
        pl_nodes_add(&line->places, other->places.at[i]);
    for (guint i = 0; i < other->transitions.n; i++)
        pl_nodes_add(&line->transitions, other->transitions.at[i]);
    return line;
}

void pl_sheet_number(PlSheetTable *table, double value)
{
    const PlSheetCell cell = {NULL, value == 0 ? 0 : value};
    g_array_append_val(table->cells, cell);
}

void pl_sheet_text(PlSheetTable *table, const char *text, double value)
{
    const PlSheetCell cell = {on_one_line(g_strdup(text)), value};
    g_array_append_val(table->cells, cell);
}

PlSheetCell pl_sheet_cell(const PlSheetTable *table, guint row, guint column)
{
    if (column == 0)
        return (PlSheetCell){((const PlSheetLine *)table->rows->pdata[row])->name, NAN};
    return g_array_index(table->cells, PlSheetCell, (gsize)row * (table->columns->len - 1) + column - 1);
}

const char *pl_sheet_heading(const PlSheetTable *table, guint column)
{
    const PlSheetLine *line = table->columns->pdata[column];
    return line->is_phrase ? _(line->name) : line->name;
}

char *pl_sheet_cell_text(const PlSheetTable *table, guint row, guint column)
{
    const PlSheetCell cell = pl_sheet_cell(table, row, column);
    if (!cell.text && isnan(cell.value))
        return g_strdup("");
    const PlNumber number = pl_sheet_number_text(cell.text ? 0 : cell.value);
    const char *text = cell.text ? cell.text : number.text;
    return text[0] == '-' && !isnan(cell.value) ? g_strconcat("−", text + 1, NULL) : g_strdup(text);
}

PlNumber pl_sheet_number_text(double value)
{
    if (value == floor(value) && fabs(value) < 1 / ROUNDING)
        return pl_number_digits(value == 0 ? 0 : value, 15);
    PlNumber text = pl_number_digits(value, DIGITS);
    if (!isfinite(value) || fabs(g_ascii_strtod(text.text, NULL) - value) <= ROUNDING * fabs(value))
        return text;
    const PlNumber fraction = pl_ratio_text(fabs(value));
    if (strchr(fraction.text, '/'))
        g_snprintf(text.text, sizeof text.text, "%s%.30s", value < 0 ? "-" : "", fraction.text);
    return text;
}

void pl_sum_add(GString *sum, double factor, const char *name)
{
    if (factor == 0)
        return;
    if (sum->len > 0)
        g_string_append(sum, factor < 0 ? " − " : " + ");
    else if (factor < 0)
        g_string_append(sum, "−");
    if (fabs(factor) != 1)
        g_string_append_printf(sum, "%s·", pl_sheet_number_text(fabs(factor)).text);
    g_string_append(sum, name);
}

const char *pl_sum_text(const GString *sum)
{
    return sum->len > 0 ? sum->str : "0";
}
