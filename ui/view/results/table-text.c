#include "ui/view/results/table-text.h"

#include <glib/gi18n.h>
#include <math.h>

#include "analysis/base/csv.h"
#include "ui/view/figure-text.h"

enum { COMPACT_DIGITS = 5, COMPACT_ESTIMATE_DIGITS = 3 };

/* A relative half-width below this is the rounding error of a figure that does not vary. */
#define NO_WIDTH 1e-9

static const struct {
    const char *key, *heading;
    gboolean has_interval; /* when simulated */
} COLUMNS[PL_N_COLUMNS] = {
    [PL_COLUMN_THROUGHPUT] = {"throughput", N_("Throughput"), TRUE},
    [PL_COLUMN_CYCLE_TIME] = {"cycle_time", N_("Cycle time"), TRUE},
    [PL_COLUMN_UNITS] = {"units", N_("Units"), FALSE},
    [PL_COLUMN_IN_USE] = {"in_use", N_("In use"), TRUE},
    [PL_COLUMN_UTILISATION] = {"utilisation", N_("Utilisation"), TRUE},
    [PL_COLUMN_SERVER_UTILISATION] = {"server_utilisation", N_("Per server"), TRUE},
    [PL_COLUMN_MEAN_ENABLING] = {"mean_enabling", N_("Mean enabling"), FALSE},
    [PL_COLUMN_MEAN_TOKENS] = {"mean_tokens", N_("Mean tokens"), TRUE},
    [PL_COLUMN_RESPONSE_TIME] = {"response_time", N_("Response time"), TRUE},
    [PL_COLUMN_TOKENS] = {"tokens", N_("Tokens"), FALSE},
    [PL_COLUMN_PROBABILITY] = {"probability", N_("Probability"), FALSE},
    [PL_COLUMN_VALUE] = {"value", N_("Value"), TRUE},
};

guint pl_result_columns(const PlResultTable *table, PlCellStyle style)
{
    /* An estimate is twice as wide as an exact figure, so fewer fit. */
    const guint minor =
        PL_COLUMN(PL_COLUMN_MEAN_ENABLING) |
        (table->exact ? 0 : PL_COLUMN(PL_COLUMN_SERVER_UTILISATION) | PL_COLUMN(PL_COLUMN_IN_USE));
    return style == PL_CELLS_COMPACT ? table->columns & ~minor : table->columns;
}

const char *pl_column_heading(PlColumn column)
{
    return _(COLUMNS[column].heading);
}

static char *compact_text(PlEstimate estimate)
{
    const double half_width = fmax(estimate.high - estimate.mean, estimate.mean - estimate.low);
    if (!isfinite(estimate.mean) || !(half_width > NO_WIDTH * fabs(estimate.mean)))
        return g_strdup(pl_number_digits(estimate.mean, COMPACT_DIGITS).text);
    if (estimate.mean == 0)
        return pl_estimate_text(estimate);
    const double relative = half_width / fabs(estimate.mean);
    const PlNumber mean = pl_number_digits(estimate.mean, COMPACT_ESTIMATE_DIGITS + (relative < 0.005));
    const double reach = relative + fabs(g_ascii_strtod(mean.text, NULL) / estimate.mean - 1);
    return g_strdup_printf("%s ± %s%%", mean.text, pl_number_above(100 * reach, reach < 0.1 ? 1 : 2).text);
}

char *pl_result_cell(const PlResultRow *row, PlColumn column, PlCellStyle style)
{
    const PlEstimate value = row->values[column];
    if (isnan(value.mean))
        return column == PL_COLUMN_VALUE ? pl_measure_text(NAN) : g_strdup("");
    if (column == PL_COLUMN_CYCLE_TIME && isinf(value.high))
        return pl_throughput_estimate_text(row->values[PL_COLUMN_THROUGHPUT], TRUE);
    if (isinf(value.high) && isfinite(value.mean))
        return g_strdup_printf(_("above %s"), pl_number_below(value.low, 2).text);
    return style == PL_CELLS_COMPACT ? compact_text(value) : pl_estimate_text(value);
}

PlGrid pl_result_grid(const PlResultTable *table, PlCellStyle style)
{
    const guint columns = pl_result_columns(table, style);
    PlGrid grid = pl_grid_new(1, 0);
    grid.has_names = TRUE;
    pl_grid_cell(&grid, "%s", table->heading);
    for (PlColumn column = 0; column < PL_N_COLUMNS; column++)
        if (columns & PL_COLUMN(column))
            pl_grid_cell(&grid, "%s", pl_column_heading(column));
    grid.n_columns = grid.cells->len;
    for (guint i = 0; i < table->rows->len; i++) {
        pl_grid_cell(&grid, "%s", pl_result_row(table, i)->name);
        for (PlColumn column = 0; column < PL_N_COLUMNS; column++)
            if (columns & PL_COLUMN(column))
                g_ptr_array_add(grid.cells, pl_result_cell(pl_result_row(table, i), column, style));
    }
    return grid;
}

typedef struct {
    GString *text;
    guint columns;
    gboolean exact;
    char separator;
} Csv;

static void write_headings(const Csv *csv)
{
    const char s = csv->separator;
    g_string_append_printf(csv->text, "kind%cname", s);
    for (PlColumn column = 0; column < PL_N_COLUMNS; column++) {
        const char *key = COLUMNS[column].key;
        if (!(csv->columns & PL_COLUMN(column)))
            continue;
        g_string_append_printf(csv->text, "%c%s", s, key);
        if (!csv->exact && COLUMNS[column].has_interval)
            g_string_append_printf(csv->text, "%c%s_low%c%s_high", s, key, s, key);
    }
    g_string_append_printf(csv->text, "%cquality\n", s);
}

static void write_number(const Csv *csv, double value)
{
    g_string_append_c(csv->text, csv->separator);
    pl_csv_number(csv->text, value);
}

static void write_row(const Csv *csv, const PlResultTable *table, const PlResultRow *row)
{
    g_string_append_printf(csv->text, "%s%c", table->kind, csv->separator);
    pl_csv_text(csv->text, row->name);
    for (PlColumn column = 0; column < PL_N_COLUMNS; column++) {
        const PlEstimate value = row->values[column];
        if (!(csv->columns & PL_COLUMN(column)))
            continue;
        write_number(csv, value.mean);
        if (!csv->exact && COLUMNS[column].has_interval) {
            write_number(csv, value.low);
            write_number(csv, value.high);
        }
    }
    g_string_append_printf(csv->text, "%c%s\n", csv->separator, table->exact ? "exact" : "estimate");
}

char *pl_result_csv(const GPtrArray *tables, char separator)
{
    Csv csv = {g_string_new(NULL), 0, TRUE, separator};
    for (guint i = 0; i < tables->len; i++) {
        const PlResultTable *table = tables->pdata[i];
        csv.columns |= table->columns;
        csv.exact &= table->exact;
    }
    write_headings(&csv);
    for (guint i = 0; i < tables->len; i++) {
        const PlResultTable *table = tables->pdata[i];
        for (guint j = 0; j < table->rows->len; j++)
            write_row(&csv, table, pl_result_row(table, j));
    }
    return g_string_free(csv.text, FALSE);
}
