#include "ui/view/working/panel.h"

#include <glib/gi18n.h>

#include "ui/view/marks.h"
#include "ui/view/results/grid.h"
#include "ui/view/table-cells.h"
#include "ui/view/working/formats.h"

/* In characters: what the panel holds at its usual width, the least that wrapped names keep, and a gap. */
enum { PANEL_CHARS = 44, NAME_CHARS = 26, GAP_CHARS = 2, PART_ROWS = 40 };

/* The part of a table that is in sight: its first column, and these rows and further columns. */
typedef struct {
    const PlSystem *system;
    const PlSheetTable *table;
    guint top, bottom, first, end;
} Part;

typedef struct {
    const PlSheet *sheet;
    const PlSheetTable *only;
    PlSheetFormat format;
} Copy;

static void ring_line(PlOverlay *overlay, const PlSystem *system, const PlSheetLine *line)
{
    pl_ring_nodes(overlay, system, PL_ROLE_FOCUS, PL_PLACE, line->places);
    pl_ring_nodes(overlay, system, PL_ROLE_FOCUS, PL_TRANSITION, line->transitions);
}

static void fill_cell(gpointer data, guint index, PlListRow *cell)
{
    const Part *part = data;
    const guint width = 1 + part->end - part->first, row = index / width, column = index % width;
    cell->highlight = pl_overlay_new();
    if (row > 0)
        ring_line(cell->highlight, part->system, part->table->rows->pdata[part->top + row - 1]);
    if (column > 0)
        ring_line(cell->highlight, part->system, part->table->columns->pdata[part->first + column - 1]);
}

static glong width_of(const Part *part, guint column)
{
    glong width = g_utf8_strlen(pl_sheet_heading(part->table, column), -1);
    for (guint row = part->top; row < part->bottom; row++) {
        g_autofree char *text = pl_sheet_cell_text(part->table, row, column);
        width = MAX(width, g_utf8_strlen(text, -1));
    }
    return width;
}

/* Breaks a formula into lines before an operator, and indents all but the first. */
static char *wrap(const char *text, glong width)
{
    g_auto(GStrv) terms = g_regex_split_simple(" (?=[-+−=≤≥] )|(?<=:) ", text, 0, 0);
    GString *lines = g_string_new(NULL);
    glong used = 0;
    for (guint i = 0; terms[i]; i++) {
        const glong length = g_utf8_strlen(terms[i], -1);
        const gboolean breaks = i > 0 && used + 1 + length > width;
        g_string_append_printf(lines, "%s%s", breaks ? "\n    " : i > 0 ? " " : "", terms[i]);
        used = (breaks ? 2 : used + 1) + length;
    }
    return g_string_free(lines, FALSE);
}

/* Offers the parts that begin at `starts`, whose last entry is the end, and returns the chosen one. */
static guint choose_part(PlView *view, const PlLensCall *call, const PlSheetTable *table, gboolean rows,
                         PlNodes starts)
{
    if (starts.n <= 2)
        return 0;
    g_autofree char *key = g_strdup_printf("%s-%s", table->key, rows ? "rows" : "columns");
    const double wanted = pl_lens_number(call, key, 0);
    const guint chosen = wanted >= 0 && wanted < starts.n - 1 ? (guint)wanted : 0;
    pl_view_choice(view, rows ? _("Rows") : _("Columns"), key, pl_number_exact(chosen).text);
    for (guint i = 0; i + 1 < starts.n; i++) {
        g_autofree char *label =
            g_strdup_printf(_("%u to %u of %u"), starts.at[i] + (rows ? 1 : 0),
                            starts.at[i + 1] - (rows ? 0 : 1), starts.at[starts.n - 1] - (rows ? 0 : 1));
        pl_view_option(view, pl_number_exact(i).text, label);
    }
    return chosen;
}

static void choose_rows(PlView *view, const PlLensCall *call, Part *part)
{
    g_auto(PlNodes) starts = {0};
    for (guint top = 0; top < part->table->rows->len; top += PART_ROWS)
        pl_nodes_add(&starts, top);
    pl_nodes_add(&starts, part->table->rows->len);
    const guint chosen = choose_part(view, call, part->table, TRUE, starts);
    part->top = starts.at[chosen];
    part->bottom = starts.at[chosen + 1];
}

static void choose_columns(PlView *view, const PlLensCall *call, Part *part)
{
    const glong widest = width_of(part, 0), names = MIN(widest, NAME_CHARS);
    g_auto(PlNodes) starts = {0};
    pl_nodes_add(&starts, 1);
    glong used = names;
    for (guint column = 1; column < part->table->columns->len; column++) {
        const glong width = width_of(part, column) + GAP_CHARS;
        if (used + width > PANEL_CHARS && column > starts.at[starts.n - 1]) {
            pl_nodes_add(&starts, column);
            used = names;
        }
        used += width;
    }
    pl_nodes_add(&starts, part->table->columns->len);
    const guint chosen = choose_part(view, call, part->table, FALSE, starts);
    part->first = starts.at[chosen];
    part->end = starts.at[chosen + 1];
}

static void add_table(PlView *view, const PlLensCall *call, const PlSheetTable *table)
{
    pl_view_text(view, PL_TEXT_HEADING, "%s", table->title);
    if (table->rows->len == 0) {
        pl_view_text(view, PL_TEXT_NOTE, "%s", _("There are none."));
        return;
    }
    if (table->note)
        pl_view_text(view, PL_TEXT_NOTE, "%s", table->note);
    Part part = {.system = view->system, .table = table};
    choose_rows(view, call, &part);
    choose_columns(view, call, &part);

    g_auto(PlGrid) grid = pl_grid_new(1 + part.end - part.first, 0);
    glong room = PANEL_CHARS;
    pl_grid_cell(&grid, "%s", pl_sheet_heading(table, 0));
    for (guint column = part.first; column < part.end; column++) {
        pl_grid_cell(&grid, "%s", pl_sheet_heading(table, column));
        room -= width_of(&part, column) + GAP_CHARS;
    }
    for (guint row = part.top; row < part.bottom; row++) {
        g_ptr_array_add(grid.cells, wrap(pl_sheet_cell(table, row, 0).text, MAX(room, NAME_CHARS)));
        for (guint column = part.first; column < part.end; column++)
            g_ptr_array_add(grid.cells, pl_sheet_cell_text(table, row, column));
    }
    pl_view_grid(view, &grid);
    pl_view_table_cells(view, fill_cell, g_memdup2(&part, sizeof part), g_free);
}

static GBytes *make_copy(gpointer data, const char *path G_GNUC_UNUSED, GError **error G_GNUC_UNUSED)
{
    const Copy *copy = data;
    char *text = pl_sheet_write(copy->sheet, copy->only, copy->format);
    return g_bytes_new_take(text, strlen(text));
}

static void add_copy_buttons(PlView *view, const PlSheet *sheet, const PlSheetTable *only)
{
    const char *const labels[PL_N_SHEET_FORMATS] = {_("Copy CSV"), _("Copy LaTeX"), _("Copy LP"),
                                                    _("Copy Matrix Market")};
    for (PlSheetFormat format = 0; format < PL_N_SHEET_FORMATS; format++) {
        const Copy copy = {sheet, only, format};
        if (pl_sheet_has_format(sheet, format))
            pl_view_button(view, labels[format],
                           pl_action_copy(make_copy, g_memdup2(&copy, sizeof copy), g_free));
    }
}

void pl_view_sheet(PlView *view, const PlLensCall *call, const PlSheet *sheet)
{
    const PlSheetTable *only = pl_sheet_find(sheet, pl_lens_setting(call, "table", NULL));
    pl_view_choice(view, _("Table"), "table", only ? only->key : "all");
    pl_view_option(view, "all", C_("tables", "All"));
    for (guint i = 0; i < sheet->tables->len; i++) {
        const PlSheetTable *table = sheet->tables->pdata[i];
        pl_view_option(view, table->key, table->title);
    }
    if (sheet->label)
        pl_view_figure(view, sheet->label, sheet->quality, "%s", pl_sheet_result_text(sheet).text);
    pl_view_text(view, PL_TEXT_BODY, "%s", sheet->summary);
    add_copy_buttons(view, sheet, only);
    for (guint i = 0; i < sheet->tables->len; i++)
        if (!only || only == sheet->tables->pdata[i])
            add_table(view, call, sheet->tables->pdata[i]);
}
