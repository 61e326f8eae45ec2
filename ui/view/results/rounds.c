#include "ui/view/results/rounds.h"

#include <glib/gi18n.h>

#include "analysis/base/text.h"

enum { NUMERIC_COLUMNS = 4, RATE_DIGITS = 5 };

static char *describe_rates(const PlApproximation *approximation, guint round, guint side)
{
    const PlDecomposition *decomposition = approximation->decomposition;
    GString *text = g_string_new(NULL);
    for (guint s = 0; s < decomposition->n_aggregates; s++)
        if (decomposition->aggregates[s].side == side)
            g_string_append_printf(
                text, "%s%s %s", text->len ? ", " : "", decomposition->aggregates[s].name,
                pl_number_digits(approximation->rates[round * decomposition->n_aggregates + s], RATE_DIGITS)
                    .text);
    return g_string_free(text, FALSE);
}

PlGrid pl_rounds_grid(const PlApproximation *approximation, PlRoundsLayout layout)
{
    PlGrid grid = pl_grid_new(NUMERIC_COLUMNS + (layout.with_rates ? 1 : 0), NUMERIC_COLUMNS);
    pl_grid_cell(&grid, _("Round"));
    pl_grid_cell(&grid, _("Side"));
    pl_grid_cell(&grid, "%s", layout.as_cycle_time ? _("Cycle time") : _("Throughput"));
    pl_grid_cell(&grid, _("Scale"));
    if (layout.with_rates)
        pl_grid_cell(&grid, _("Rates before scaling"));

    const guint n_sides = approximation->decomposition->n_sides, n_steps = approximation->n_rounds * n_sides;
    for (guint i = n_steps - MIN(n_steps, layout.max_rows); i < n_steps; i++) {
        const guint round = i / n_sides, side = i % n_sides;
        const double throughput = pl_step_throughput(approximation, round, side, layout.reference);
        pl_grid_cell(&grid, "%u", round + 1);
        pl_grid_cell(&grid, "%u", side + 1);
        pl_grid_cell(
            &grid, "%s",
            pl_number_digits(layout.as_cycle_time ? 1 / throughput : throughput, layout.digits).text);
        pl_grid_cell(&grid, approximation->steps[i].out_of_reach ? _("%s (limit)") : "%s",
                     pl_number_digits(approximation->steps[i].scale, layout.digits).text);
        if (layout.with_rates)
            g_ptr_array_add(grid.cells, describe_rates(approximation, round, side));
    }
    return grid;
}
