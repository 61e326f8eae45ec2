#include "analysis/bounds/overload.h"

#include <glib/gi18n.h>
#include <math.h>

#include "analysis/base/text.h"
#include "analysis/bounds/bounds.h"
#include "analysis/bounds/service.h"
#include "analysis/structure/liveness/enabling.h"

#define MAX_NODES 500 /* past this, PL_EFFORT_LP has no lower bounds from the laws */
#define DIGITS 4

/* Well above the rounding in the bounds, so that a queue in balance is never reported. */
#define MARGIN 1e-6

static void clear_overload(gpointer overload)
{
    pl_nodes_clear(&((PlOverload *)overload)->behind);
}

static void compare_flows(const PlSystem *system, const PlRange *throughput, guint32 place, GArray *overloads)
{
    const PlRow change = system->places[place].change;
    PlOverload overload = {.place = place};
    for (guint i = 0; i < change.n; i++) {
        const PlEntry entry = change.at[i];
        if (entry.weight > 0) {
            overload.inflow += entry.weight * throughput[entry.node].lower;
        } else {
            overload.outflow -= entry.weight * throughput[entry.node].upper;
            pl_nodes_add(&overload.behind, entry.node);
        }
    }
    if (overload.inflow > overload.outflow * (1 + MARGIN))
        g_array_append_val(overloads, overload);
    else
        clear_overload(&overload);
}

static gpointer find_overloads(const PlSystem *system, guint64 argument G_GNUC_UNUSED, PlJob *job,
                               GError **error)
{
    g_autoptr(GArray) overloads = g_array_new(FALSE, FALSE, sizeof(PlOverload));
    g_array_set_clear_func(overloads, clear_overload);
    if (system->n_places + system->n_transitions > MAX_NODES)
        return g_steal_pointer(&overloads);
    const double *most = pl_place_bounds(system, job, error);
    if (!most)
        return NULL;
    for (guint32 p = 0; p < system->n_places; p++) {
        if (isfinite(most[p]) || isfinite(pl_place_limit(system, p)))
            continue;
        const PlBounds *bounds = pl_bounds(system, &(PlBoundsRequest){.effort = PL_EFFORT_LP}, job, error);
        if (!bounds)
            return NULL;
        compare_flows(system, bounds->throughput, p, overloads);
    }
    return g_steal_pointer(&overloads);
}

const GArray *pl_overloads(const PlSystem *system, PlJob *job, GError **error)
{
    static const PlAnalysis analysis = {PL_SCOPE_ALL, find_overloads, (GDestroyNotify)g_array_unref};
    return pl_system_result(system, &analysis, 0, job, error);
}

char *pl_overload_describe(const PlSystem *system, const PlOverload *overload)
{
    const char *place = system->places[overload->place].name;
    const PlNumber inflow = pl_number_below(overload->inflow, DIGITS);
    if (overload->behind.n == 0)
        return g_strdup_printf(
            _("%s grows without limit: in a unit of time it gains at least %s, and nothing drains it"), place,
            inflow.text);
    g_autofree char *behind = pl_nodes_names(system, PL_TRANSITION, overload->behind);
    return g_strdup_printf(
        _("%s cannot keep up, so %s grows without limit: in a unit of time it gains at least "
          "%s and loses at most %s"),
        behind, place, inflow.text, pl_number_above(overload->outflow, DIGITS).text);
}
