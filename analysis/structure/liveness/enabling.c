/* A node demands some tokens: a transition its inputs, and a place one token of its own. Its bound is the
 * most times that a solution of the state equation meets the demand. By duality that is the least
 * y·m0 / y·demand over the y ≥ 0 with y·C ≤ 0. */
#include "analysis/structure/liveness/enabling.h"

#include "analysis/structure/classes/arc-classes.h"
#include "analysis/structure/liveness/min-token-circuits.h"
#include "analysis/structure/liveness/state-equation.h"
#include "analysis/structure/method.h"
#include "analysis/structure/semiflows/cover.h"
#include "analysis/structure/semiflows/semiflows.h"
#include "analysis/system/varying-arcs.h"
#include <float.h>
#include <glib/gi18n.h>

/* A value this close under an integer is taken as the integer. That can only raise a bound. */
#define INTEGRALITY_TOLERANCE 1e-6

static guint count_of(const PlSystem *system, PlKind kind)
{
    return kind == PL_PLACE ? system->n_places : system->n_transitions;
}

/* `own` is room for the demand of a place. */
static PlRow demand_of(const PlSystem *system, PlKind kind, guint32 node, PlEntry *own)
{
    *own = (PlEntry){node, 1};
    return kind == PL_PLACE ? (PlRow){own, 1} : system->transitions[node].inputs;
}

/* The nodes whose demands include a place, and how much of it. */
static PlRow demands_on(const PlSystem *system, PlKind kind, guint32 place, PlEntry *own)
{
    *own = (PlEntry){place, 1};
    return kind == PL_PLACE ? (PlRow){own, 1} : system->places[place].consumers;
}

static double *new_unbounded(guint n)
{
    double *bounds = g_new(double, n + 1);
    for (guint i = 0; i < n; i++)
        bounds[i] = INFINITY;
    return bounds;
}

/* In a consistent net the least ratio is that of a minimal P-semiflow. Sets `semiflows` to them when they are
 * few, and else to NULL. */
static gboolean find_deciding_semiflows(const PlSystem *system, const PlSemiflows **semiflows, PlJob *job,
                                        GError **error)
{
    *semiflows = NULL;
    const PlCover *consistent = pl_quick_cover(system, PL_COVER_CONSISTENT, job, error);
    if (!consistent || consistent->uncovered.n)
        return consistent != NULL;
    const PlSemiflows *few = pl_few_semiflows(system, PL_PLACE, job, error);
    if (few && few->complete)
        *semiflows = few;
    return few != NULL;
}

/* `limiting`, which may be NULL, gets the index of the semiflow behind each finite bound. */
static double *bounds_by_semiflows(const PlSystem *system, PlKind kind, const PlSemiflows *semiflows,
                                   guint32 *limiting)
{
    double *bounds = new_unbounded(count_of(system, kind));
    g_autofree PlInteger *demand = g_new0(PlInteger, count_of(system, kind));
    g_autoptr(PlIntegerPool) pool = pl_integer_pool_new();
    g_auto(PlNodes) touched = {0};
    for (guint32 k = 0; k < semiflows->n; k++) {
        const PlSemiflow semiflow = semiflows->at[k];
        for (guint i = 0; i < semiflow.n; i++) {
            PlEntry own;
            const PlRow nodes = demands_on(system, kind, semiflow.at[i].node, &own);
            for (guint j = 0; j < nodes.n; j++) {
                PlInteger *sum = &demand[nodes.at[j].node];
                if (*sum == 0)
                    pl_nodes_add(&touched, nodes.at[j].node);
                *sum = pl_integer_combine(pool, 1, *sum, semiflow.at[i].weight, nodes.at[j].weight);
            }
        }
        const PlInteger tokens = pl_semiflow_tokens(system, semiflow, pool);
        while (touched.n) {
            const guint32 node = touched.at[--touched.n];
            double bound = pl_integer_to_double(pl_integer_divide(pool, tokens, demand[node]));
            if (bound >= 0x1p53) /* the conversion has cut digits off */
                bound = nextafter(bound, INFINITY);
            if (limiting && bound < bounds[node])
                limiting[node] = k;
            bounds[node] = MIN(bounds[node], bound);
            demand[node] = 0;
        }
    }
    return bounds;
}

/* Maximises a demand's column. The objective is a proven bound, and the dual values are exact. */
static PlLpStatus maximise(PlLp *lp, guint column, PlJob *job, GError **error)
{
    pl_lp_set_column_bounds(lp, column, 0, INFINITY);
    pl_lp_set_cost(lp, column, 1);
    return pl_lp_solve_checked(lp, PL_LP_MAXIMISE, job, error);
}

/* The floor of a value that may be too small by the rounding of `n_operations` operations. */
static double round_down(double value, guint n_operations)
{
    return floor(MAX(value, 0) * (1 + (n_operations + 4.0) * DBL_EPSILON) + INTEGRALITY_TOLERANCE);
}

/* One optimum tells about every node: its dual y gives the upper bound y·m0 / y·demand, whose sums have terms
 * of one sign. Its marking gives a value that is reached, which only serves to skip programs. */
static void learn_from_optimum(const PlSystem *system, PlKind kind, const PlLp *lp, double *reached,
                               double *upper)
{
    double tokens = 0;
    for (guint32 p = 0; p < system->n_places; p++)
        tokens -= pl_lp_dual(lp, p) * system->marking[p];
    for (guint32 node = 0; node < count_of(system, kind); node++) {
        PlEntry own;
        const PlRow demand = demand_of(system, kind, node, &own);
        double met = INFINITY, weight = 0;
        for (guint i = 0; i < demand.n; i++) {
            const guint32 p = demand.at[i].node;
            met = MIN(met, (system->marking[p] + pl_lp_activity(lp, p)) / demand.at[i].weight);
            weight -= pl_lp_dual(lp, p) * demand.at[i].weight;
        }
        reached[node] = MAX(reached[node], round_down(met, 0));
        if (weight > 0)
            upper[node] = MIN(upper[node], round_down(tokens / weight, 2 * (system->n_places + demand.n)));
    }
}

static gboolean demands_a_covered_place(PlRow demand, const PlCover *cover)
{
    for (guint i = 0; i < demand.n; i++)
        if (cover->covered[demand.at[i].node])
            return TRUE;
    return FALSE;
}

static double *bounds_by_programs(const PlSystem *system, PlKind kind, PlJob *job, GError **error)
{
    const guint n = count_of(system, kind);
    const PlCover *bounded = pl_cover(system, PL_COVER_BOUNDED, job, error);
    if (!bounded)
        return NULL;
    g_autoptr(PlLp) lp = pl_state_equation(system);
    PlEntry own;
    for (guint32 node = 0; node < n; node++)
        pl_state_equation_demand(lp, demand_of(system, kind, node, &own));

    g_autofree double *bounds = new_unbounded(n);
    g_autofree double *reached = g_new0(double, n);
    for (guint32 node = 0; node < n; node++) {
        if (bounds[node] <= reached[node] ||
            !demands_a_covered_place(demand_of(system, kind, node, &own), bounded))
            continue;
        pl_job_report(job, (double)node / n, "%s",
                      kind == PL_PLACE ? _("Bounding the places") : _("Bounding the enabling degrees"));
        const guint column = system->n_transitions + node;
        const PlLpStatus status = maximise(lp, column, job, error);
        if (status == PL_LP_FAILED)
            return NULL;
        if (status == PL_LP_OPTIMAL) {
            learn_from_optimum(system, kind, lp, reached, bounds);
            bounds[node] = round_down(pl_lp_objective(lp), 0);
        }
        pl_lp_set_column_bounds(lp, column, 0, 0);
        pl_lp_set_cost(lp, column, 0);
    }
    return g_steal_pointer(&bounds);
}

/* Lowers each bound to what these bounds on the places allow; NULL stands for their capacities. */
static void apply_place_limits(const PlSystem *system, PlKind kind, const double *limits, double *bounds)
{
    for (guint32 p = 0; p < system->n_places; p++) {
        if (!limits && system->places[p].capacity == PL_INFINITE)
            continue;
        const double limit = limits ? limits[p] : system->places[p].capacity;
        PlEntry own;
        const PlRow nodes = demands_on(system, kind, p, &own);
        for (guint i = 0; i < nodes.n; i++)
            bounds[nodes.at[i].node] = MIN(bounds[nodes.at[i].node], floor(limit / nodes.at[i].weight));
    }
}

static double *bounds_by_circuits(const PlSystem *system, PlKind kind, PlJob *job, GError **error)
{
    if (kind == PL_PLACE)
        return pl_min_token_circuits(system, job, error);
    const double *of_places = pl_place_bounds(system, job, error);
    if (!of_places)
        return NULL;
    double *bounds = new_unbounded(system->n_transitions);
    apply_place_limits(system, kind, of_places, bounds);
    return bounds;
}

static gpointer find_bounds(const PlSystem *system, guint64 argument, PlJob *job, GError **error)
{
    const PlKind kind = (PlKind)argument;
    const PlSemiflows *semiflows;
    double *bounds = NULL;
    if (pl_is_marked_graph(system, NULL))
        bounds = bounds_by_circuits(system, kind, job, error);
    else if (find_deciding_semiflows(system, &semiflows, job, error))
        bounds = semiflows ? bounds_by_semiflows(system, kind, semiflows, NULL)
                           : bounds_by_programs(system, kind, job, error);
    if (bounds)
        apply_place_limits(system, kind, NULL, bounds);
    return bounds;
}

static const PlAnalysis analysis = {PL_SCOPE_ALL, find_bounds, g_free};

const double *pl_enabling_bounds(const PlSystem *system, PlJob *job, GError **error)
{
    return pl_structure_result(pl_constant_relaxation(system), &analysis, PL_TRANSITION, job, error);
}

const double *pl_place_bounds(const PlSystem *system, PlJob *job, GError **error)
{
    return pl_structure_result(pl_constant_relaxation(system), &analysis, PL_PLACE, job, error);
}

gboolean pl_enabling_bounds_are_known(const PlSystem *system)
{
    return pl_system_peek(system, &analysis, PL_TRANSITION) != NULL;
}

gboolean pl_place_bounds_are_known(const PlSystem *system)
{
    return pl_system_peek(system, &analysis, PL_PLACE) != NULL;
}

static void weigh_by_circuit(const PlSystem *system, PlRow demand, double *weights)
{
    g_auto(PlNodes) best = {0};
    gint64 fewest = G_MAXINT64;
    for (guint i = 0; i < demand.n; i++) {
        PlNodes circuit = pl_min_token_circuit(system, demand.at[i].node);
        gint64 tokens = 0;
        for (guint k = 0; k < circuit.n; k++)
            tokens += system->marking[circuit.at[k]];
        if (circuit.n && tokens < fewest) {
            const PlNodes worse = best;
            best = circuit;
            circuit = worse;
            fewest = tokens;
        }
        pl_nodes_clear(&circuit);
    }
    for (guint k = 0; k < best.n; k++)
        weights[best.at[k]] = 1;
}

static void weigh_by_semiflow(const PlSystem *system, PlKind kind, guint32 node, const PlSemiflows *semiflows,
                              double *weights)
{
    g_autofree guint32 *limiting = g_new(guint32, count_of(system, kind));
    g_autofree double *bounds = bounds_by_semiflows(system, kind, semiflows, limiting);
    if (isinf(bounds[node]))
        return;
    const PlSemiflow semiflow = semiflows->at[limiting[node]];
    for (guint i = 0; i < semiflow.n; i++)
        weights[semiflow.at[i].node] = pl_integer_to_double(semiflow.at[i].weight);
}

static gboolean weigh_by_program(const PlSystem *system, PlRow demand, double *weights, PlJob *job,
                                 GError **error)
{
    g_autoptr(PlLp) lp = pl_state_equation(system);
    const PlLpStatus status = maximise(lp, pl_state_equation_demand(lp, demand), job, error);
    for (guint32 p = 0; status == PL_LP_OPTIMAL && p < system->n_places; p++)
        weights[p] = fabs(pl_lp_dual(lp, p));
    return status != PL_LP_FAILED;
}

double *pl_limiting_semiflow(const PlSystem *system, PlKind kind, guint32 node, PlJob *job, GError **error)
{
    g_autofree double *weights = g_new0(double, system->n_places + 1);
    PlEntry own;
    const PlRow demand = demand_of(system, kind, node, &own);
    if (pl_is_marked_graph(system, NULL)) {
        weigh_by_circuit(system, demand, weights);
        return g_steal_pointer(&weights);
    }
    const PlSemiflows *semiflows;
    if (!find_deciding_semiflows(system, &semiflows, job, error))
        return NULL;
    if (semiflows)
        weigh_by_semiflow(system, kind, node, semiflows, weights);
    else if (!weigh_by_program(system, demand, weights, job, error))
        return NULL;

    double least = INFINITY;
    for (guint32 p = 0; p < system->n_places; p++)
        if (weights[p] > 0)
            least = MIN(least, weights[p]);
    for (guint32 p = 0; p < system->n_places; p++)
        weights[p] /= least;
    return g_steal_pointer(&weights);
}
