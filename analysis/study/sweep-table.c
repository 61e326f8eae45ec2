#include "analysis/study/sweep.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "analysis/base/csv.h"
#include "analysis/base/text.h"

const char *const pl_sweep_method_names[] = {"lower",  "lp",    "components", "grow",
                                             "approx", "exact", "simulation", NULL};

double pl_sweep_figure(const PlSweepCase *item, PlSweepMethod method, gboolean cycle_time)
{
    return cycle_time ? 1 / fabs(item->figure[method]) : item->figure[method];
}

void pl_sweep_interval(const PlSweepCase *item, gboolean cycle_time, double *low, double *high)
{
    *low = cycle_time ? 1 / item->simulation_high : item->simulation_low;
    *high = cycle_time ? 1 / item->simulation_low : item->simulation_high;
}

const char *pl_sweep_heading(PlSweepMethod method, gboolean cycle_time)
{
    return cycle_time && method == PL_SWEEP_LOWER ? "upper" : pl_sweep_method_names[method];
}

static void append_number(GString *csv, double value)
{
    pl_csv_number(csv, value);
    g_string_append_c(csv, ',');
}

char *pl_sweep_csv(const PlSweep *sweep, gboolean cycle_time)
{
    const gboolean simulated = (sweep->methods & PL_SWEEP_BIT(PL_SWEEP_SIMULATION)) != 0;
    GString *csv = g_string_new(NULL);
    pl_csv_text(csv, sweep->name);
    for (PlSweepMethod method = 0; method < PL_N_SWEEP_METHODS; method++)
        if (sweep->methods & PL_SWEEP_BIT(method))
            g_string_append_printf(csv, ",%s", pl_sweep_heading(method, cycle_time));
    g_string_append(csv, simulated ? ",simulation_low,simulation_high,slowest\n" : ",slowest\n");

    for (const PlSweepCase *item = sweep->cases; item < sweep->cases + sweep->n_cases; item++) {
        append_number(csv, item->value);
        for (PlSweepMethod method = 0; method < PL_N_SWEEP_METHODS; method++)
            if (sweep->methods & PL_SWEEP_BIT(method))
                append_number(csv, pl_sweep_figure(item, method, cycle_time));
        if (simulated) {
            double low, high;
            pl_sweep_interval(item, cycle_time, &low, &high);
            append_number(csv, low);
            append_number(csv, high);
        }
        pl_csv_text(csv, item->slowest_in_csv ? item->slowest_in_csv : "");
        g_string_append_c(csv, '\n');
    }
    return g_string_free(csv, FALSE);
}

char *pl_sweep_describe_gap(const PlSweep *sweep, PlSweepMethod method, const char *label)
{
    const PlSweepCase *first = NULL;
    guint count = 0;
    for (guint i = 0; i < sweep->n_cases; i++)
        if (sweep->cases[i].why_not[method] && count++ == 0)
            first = &sweep->cases[i];
    if (!first)
        return NULL;
    const char *reason = first->why_not[method];
    const PlNumber value = pl_number_exact(first->value);
    if (count == sweep->n_cases)
        return g_strdup_printf(_("%s: no value for any %s: %s"), label, sweep->name, reason);
    if (count == 1)
        return g_strdup_printf(_("%s: no value for %s = %s: %s"), label, sweep->name, value.text, reason);
    return g_strdup_printf(ngettext("%s: no value for %s = %s and %u more: %s",
                                    "%s: no value for %s = %s and %u more: %s", count - 1),
                           label, sweep->name, value.text, count - 1, reason);
}
