/* working: the mathematics behind the results. */
#include <glib/gi18n.h>

#include "app/cli/commands/commands.h"
#include "app/cli/table.h"
#include "ui/view/working/formats.h"
#include "ui/view/working/pages.h"

/* In the order of PlSheetFormat, and then the tables for people. */
static const char *const formats[] = {"csv", "latex", "lp", "mtx", "text", NULL};
enum { AS_TEXT = PL_N_SHEET_FORMATS };

static void write_json_table(PlJson *json, const PlSheetTable *table)
{
    pl_json_object(json, table->key);
    pl_json_string(json, "title", table->title);
    pl_json_array(json, "columns");
    for (guint column = 0; column < table->columns->len; column++)
        pl_json_string(json, NULL, ((const PlSheetLine *)table->columns->pdata[column])->name);
    pl_json_end(json);
    pl_json_array(json, "rows");
    for (guint row = 0; row < table->rows->len; row++) {
        pl_json_array(json, NULL);
        for (guint column = 0; column < table->columns->len; column++) {
            const PlSheetCell cell = pl_sheet_cell(table, row, column);
            if (!cell.text)
                pl_json_number(json, NULL, cell.value);
            else if (isnan(cell.value))
                pl_json_string(json, NULL, cell.text);
            else
                pl_json_digits(json, NULL, cell.text);
        }
        pl_json_end(json);
    }
    pl_json_end(json);
    pl_json_end(json);
}

static void write_json(PlJson *json, PlWorkingPage page, const PlSheet *sheet, const PlSheetTable *only)
{
    pl_json_string(json, "page", pl_working_keys[page]);
    pl_json_string(json, "summary", sheet->summary);
    pl_json_string(json, "label", sheet->label);
    pl_json_number(json, "value", sheet->value);
    pl_json_string(json, "quality", !sheet->label ? NULL : sheet->quality == PL_BOUND ? "bound" : "exact");
    pl_json_object(json, "tables");
    for (guint i = 0; i < sheet->tables->len; i++)
        if (!only || only == sheet->tables->pdata[i])
            write_json_table(json, sheet->tables->pdata[i]);
    pl_json_end(json);
}

static void print_table(const PlSheetTable *table)
{
    pl_print("\n%s\n", table->title);
    if (table->note)
        pl_print("%s\n", table->note);
    g_auto(PlGrid) grid = pl_grid_new(table->columns->len, 0);
    grid.has_names = TRUE;
    for (guint column = 0; column < table->columns->len; column++)
        pl_grid_cell(&grid, "%s", pl_sheet_heading(table, column));
    for (guint row = 0; row < table->rows->len; row++)
        for (guint column = 0; column < table->columns->len; column++)
            g_ptr_array_add(grid.cells, pl_sheet_cell_text(table, row, column));
    g_autoptr(PlTable) printed = pl_table_new_from(&grid);
    pl_table_print(printed);
}

static void print_sheet(const PlSheet *sheet, const PlSheetTable *only)
{
    if (sheet->label)
        pl_print("%s: %s\n", sheet->label, pl_sheet_result_text(sheet).text);
    pl_print("%s\n", sheet->summary);
    for (guint i = 0; i < sheet->tables->len; i++)
        if (!only || only == sheet->tables->pdata[i])
            print_table(sheet->tables->pdata[i]);
}

static gboolean choose_table(const PlCall *call, const PlSheet *sheet, const PlSheetTable **only,
                             GError **error)
{
    g_autofree const char **keys = g_new0(const char *, sheet->tables->len + 1);
    for (guint i = 0; i < sheet->tables->len; i++)
        keys[i] = ((const PlSheetTable *)sheet->tables->pdata[i])->key;
    guint index = PL_NONE;
    if (!pl_call_choice(call, "table", keys, &index, error))
        return FALSE;
    *only = index == PL_NONE ? NULL : sheet->tables->pdata[index];
    return TRUE;
}

static gboolean run(const PlCall *call, GError **error)
{
    guint page = PL_WORKING_MATRICES, format = AS_TEXT;
    guint64 component = 1;
    if (!pl_call_choice(call, "show", pl_working_keys, &page, error) ||
        !pl_call_choice(call, "format", formats, &format, error) ||
        !pl_call_count(call, "component", 1, G_MAXINT32, &component, error))
        return FALSE;
    if (call->json && pl_call_option(call, "format"))
        return pl_fail(error, PL_ERROR_USAGE, _("give --format or --json, not both"));
    const PlWorkingRequest request = {(PlWorkingPage)page, call->reference, (guint)component - 1};
    const PlSheet *sheet = pl_working(call->system, request, call->job, error);
    const PlSheetTable *only = NULL;
    if (!sheet || !choose_table(call, sheet, &only, error))
        return FALSE;
    if (call->json) {
        write_json(call->json, request.page, sheet, only);
    } else if (format == AS_TEXT) {
        print_sheet(sheet, only);
    } else if (pl_sheet_has_format(sheet, (PlSheetFormat)format)) {
        g_autofree char *text = pl_sheet_write(sheet, only, (PlSheetFormat)format);
        pl_print("%s", text);
    } else {
        return pl_fail(error, PL_ERROR_USAGE,
                       format == PL_SHEET_LP ? _("--format lp needs --show slowest, general or enabling")
                                             : _("--format mtx needs --show chain"));
    }
    return TRUE;
}

const PlCommand pl_command_working = {
    .name = "working",
    .summary = N_("Show the matrices, equations, programs and chain behind the results"),
    .options =
        (const PlOption[]){
            {"show", 0, "PAGE",
             N_("matrices (default), flows, visits, slowest, general, enabling, chain or network")},
            {"format", 0, "FORMAT", N_("text (default), csv or latex; lp for a program; mtx for the chain")},
            {"table", 0, "KEY", N_("Give only this table of the page")},
            {"component", 0, "N", N_("The P-component whose network is shown (default 1, the slowest)")},
            {0},
        },
    .run = run,
};
