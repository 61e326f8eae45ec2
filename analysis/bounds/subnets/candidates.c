#include "analysis/bounds/subnets/candidates.h"

#include "analysis/bounds/slowest/slowest-semiflow.h"
#include "analysis/bounds/subnets/subnet.h"
#include "analysis/structure/semiflows/semiflows.h"
#include "analysis/system/node-set.h"

#define BLENDS 3             /* the K of LPP(k) */
#define TIE_BREAK 1e-6       /* the weight of LPP(k)'s objective beside LPP1's */
#define MAX_LPP3_PLACES 3000 /* places */
#define MAX_FROM_LPP3 4
#define MIN_LPP3_WEIGHT 1e-4 /* of a place in the support: far above the tolerance of the solver */

GArray *pl_place_sets_new(void)
{
    GArray *sets = g_array_new(FALSE, FALSE, sizeof(PlNodes));
    g_array_set_clear_func(sets, (GDestroyNotify)pl_nodes_clear);
    return sets;
}

typedef struct {
    PlSemiflow semiflow;
    double cycle;
} Ranked;

static int slowest_first(gconstpointer first, gconstpointer second)
{
    const Ranked *a = first, *b = second;
    return (a->cycle < b->cycle) - (a->cycle > b->cycle);
}

static void add_listed(const PlSystem *system, const PlSemiflows *semiflows, const double *demand,
                       guint32 first_new, GArray *sets)
{
    g_autoptr(GArray) ranking = g_array_new(FALSE, FALSE, sizeof(Ranked));
    for (guint i = 0; i < semiflows->n; i++) {
        const PlSemiflow semiflow = semiflows->at[i];
        double work = 0, tokens = 0;
        for (guint j = 0; j < semiflow.n; j++) {
            const double weight = pl_integer_ratio(semiflow.at[j].weight, semiflow.at[0].weight);
            work += weight * demand[semiflow.at[j].node];
            tokens += weight * system->marking[semiflow.at[j].node];
        }
        const Ranked ranked = {semiflow, work > 0 ? work / tokens : 0};
        if (semiflow.at[semiflow.n - 1].node >= first_new)
            g_array_append_val(ranking, ranked);
    }
    g_array_sort(ranking, slowest_first);
    for (guint i = 0; i < ranking->len; i++) {
        const PlSemiflow semiflow = g_array_index(ranking, Ranked, i).semiflow;
        PlNodes places = {0};
        for (guint j = 0; j < semiflow.n; j++)
            pl_nodes_add(&places, semiflow.at[j].node);
        g_array_append_val(sets, places);
    }
}

typedef struct {
    const PlProvenRanges *proven;
    const PlSystem *system;
    PlSearch *search;
    const double *demand; /* by place; negative on those that no candidate may hold */
    GArray *sets;
} Selection;

/* Adds the slowest semiflow under other demands, and returns its weights. */
static double *select_slowest(Selection *selection, const double *demand, GError **error)
{
    double *weights = pl_search_slowest(selection->search, demand, selection->proven->job, error);
    if (!weights)
        return NULL;
    PlNodes places = pl_nodes_positive(weights, selection->system->n_places);
    gboolean known = places.n == 0;
    for (guint i = 0; i < selection->sets->len && !known; i++)
        known = pl_nodes_same(places, g_array_index(selection->sets, PlNodes, i));
    if (known)
        pl_nodes_clear(&places);
    else
        g_array_append_val(selection->sets, places);
    return weights;
}

/* Selects by plain·D + shared·G, where G has each time divided by 1 + blend·(servers - 1). */
static gboolean select_blend(Selection *selection, double blend, double plain, double shared, GError **error)
{
    const PlProvenRanges *proven = selection->proven;
    g_autofree double *time = g_new(double, proven->system->n_transitions);
    for (guint32 t = 0; t < proven->system->n_transitions; t++)
        time[t] =
            proven->services[t].time * (plain + shared / (1 + blend * (fmax(proven->servers[t], 1) - 1)));
    g_autofree double *demand =
        pl_place_demands(selection->system, proven->services, proven->visits, time, NULL);
    for (guint32 p = 0; p < selection->system->n_places; p++)
        demand[p] = selection->demand[p] < 0 ? -1 : demand[p];
    g_autofree double *weights = select_slowest(selection, demand, error);
    return weights != NULL;
}

/* LPP3, with Y ≤ 1: the optima of LPP1 that hold the most tokens. Its solution is a sum of minimal
 * semiflows, which are taken out one by one. */
static gboolean select_fullest(Selection *selection, double cycle, GError **error)
{
    const PlSystem *system = selection->system;
    g_auto(PlNodes) places = pl_nodes_all(system->n_places);
    g_autoptr(PlLp) lp = pl_semiflow_program(system, places);
    const guint optimal = pl_lp_add_rows(lp, 1, 0, INFINITY);
    for (guint32 p = 0; p < system->n_places; p++) {
        pl_lp_set_column_bounds(lp, p, 0, selection->demand[p] < 0 ? 0 : 1);
        pl_lp_set_cost(lp, p, system->marking[p]);
        pl_lp_add(lp, optimal, p, selection->demand[p] / cycle - system->marking[p] * (1 - PL_BOUND_TIE));
    }
    if (pl_lp_solve(lp, PL_LP_MAXIMISE, selection->proven->job, NULL) != PL_LP_OPTIMAL)
        return pl_job_continues(selection->proven->job, error);

    g_autofree double *demand = g_new(double, system->n_places);
    for (guint32 p = 0; p < system->n_places; p++)
        demand[p] = pl_lp_value(lp, p) > MIN_LPP3_WEIGHT ? selection->demand[p] : -1;
    for (guint i = 0; i < MAX_FROM_LPP3; i++) {
        g_autofree double *weights = select_slowest(selection, demand, error);
        if (!weights)
            return FALSE;
        for (guint32 p = 0; p < system->n_places; p++)
            demand[p] = weights[p] > 0 && system->marking[p] > 0 ? -1 : demand[p];
    }
    return TRUE;
}

static gboolean add_selected(Selection *selection, GError **error)
{
    g_autofree double *weights = select_slowest(selection, selection->demand, error);
    if (!weights)
        return FALSE;
    for (guint k = 1; k <= BLENDS; k++)
        if (!select_blend(selection, (double)k / BLENDS, 1, TIE_BREAK, error) ||
            !select_blend(selection, (double)k / BLENDS, 0, 1, error))
            return FALSE;
    double work = 0, tokens = 0;
    for (guint32 p = 0; p < selection->system->n_places; p++) {
        work += weights[p] * selection->demand[p];
        tokens += weights[p] * selection->system->marking[p];
    }
    return work == 0 || selection->system->n_places > MAX_LPP3_PLACES ||
           select_fullest(selection, work / tokens, error);
}

static gboolean may_select(const PlProvenRanges *proven, const PlSystem *system, guint32 place)
{
    const PlRow outputs = system->places[place].consumers;
    for (guint i = 0; i < outputs.n; i++)
        if (!proven->services[outputs.at[i].node].fires)
            return FALSE;
    return pl_keeps_routing(system, proven->services, place);
}

gboolean pl_add_candidates(const PlProvenRanges *proven, const PlSystem *system, guint32 first_new,
                           GArray *sets, GError **error)
{
    const PlSemiflows *semiflows = pl_few_semiflows(system, PL_PLACE, proven->job, error);
    if (!semiflows)
        return FALSE;
    g_autofree double *demand = pl_place_demands(system, proven->services, proven->visits, NULL, NULL);
    if (semiflows->complete) {
        add_listed(system, semiflows, demand, first_new, sets);
        return TRUE;
    }
    for (guint32 p = 0; p < system->n_places; p++)
        if (!may_select(proven, system, p))
            demand[p] = -1;
    g_autoptr(PlSearch) search = pl_search_new(system);
    return add_selected(&(Selection){proven, system, search, demand, sets}, error);
}
