#include "analysis/bounds/propagation.h"

#include <glib/gi18n.h>

#include "analysis/base/digraph.h"
#include "analysis/bounds/rounding.h"
#include "analysis/structure/classes/conflicts.h"

/* Ranges enter a program this much wider, so that the floating-point solver still finds it feasible. */
#define RANGE_SLACK 1e-11

/* Gains along a circuit multiply to 1 if they do so within this, which allows for hundreds of roundings. */
#define MAX_IMBALANCE 1e-13

/* A solution this near the end of a range, which was rounded outward, shows that the end cannot move. */
#define SAME_END 1e-12

/* Ratios stay within this factor of 1, lest they overflow. */
#define MAX_RATIO 1e100

/* Transitions whose throughputs are proven proportional, so that one linear program bounds them all. */
typedef struct {
    guint32 *group; /* by transition: the first of its group */
    double *ratio;  /* by transition: its throughput over that one's */
    double *error;  /* by transition: the relative error of that ratio */
} Proportions;

/* X[head] ≤ gain·X[tail]. */
typedef struct {
    GArray *edges; /* of PlEdge */
    GArray *gains; /* of double, beside them */
} Inequalities;

static void add_inequality(Inequalities *inequalities, guint32 tail, guint32 head, double gain)
{
    const PlEdge edge = {tail, head};
    g_array_append_val(inequalities->edges, edge);
    g_array_append_val(inequalities->gains, gain);
}

static void find_inequalities(const PlSystem *system, Inequalities *inequalities)
{
    for (guint32 p = 0; p < system->n_places; p++) {
        const PlRow change = system->places[p].change;
        if (change.n != 2 || system->places[p].varying.n > 0 ||
            (change.at[0].weight > 0) == (change.at[1].weight > 0))
            continue;
        const guint producer = change.at[0].weight > 0 ? 0 : 1;
        const PlEntry in = change.at[producer], out = change.at[1 - producer];
        add_inequality(inequalities, in.node, out.node, (double)in.weight / -out.weight);
    }
    const PlConflicts *conflicts = pl_equal_conflicts(system);
    for (guint32 t = 0; t < system->n_transitions; t++) {
        const guint32 leader = conflicts->members[conflicts->first[conflicts->set_of[t]]];
        if (leader == t)
            continue;
        add_inequality(inequalities, leader, t, conflicts->share[t] / conflicts->share[leader]);
        add_inequality(inequalities, t, leader, conflicts->share[leader] / conflicts->share[t]);
    }
}

/* Along circuits whose gains multiply to 1, every such inequality is an equation. Where each misses
 * that by a rounding error, no ratio is off by more than those errors along a path. */
static void find_proportions(const PlSystem *system, Proportions proportions)
{
    g_autoptr(GArray) edges = g_array_new(FALSE, FALSE, sizeof(PlEdge));
    g_autoptr(GArray) gains = g_array_new(FALSE, FALSE, sizeof(double));
    find_inequalities(system, &(Inequalities){edges, gains});
    g_autoptr(PlDigraph) graph =
        pl_digraph_new(system->n_transitions, (const PlEdge *)edges->data, edges->len);
    guint n_components;
    g_autofree guint32 *component = pl_digraph_components(graph, &n_components);
    for (guint32 first = 0; first < system->n_transitions; first++) {
        if (proportions.ratio[first] > 0)
            continue;
        g_auto(PlNodes) members = {0};
        pl_nodes_add(&members, first);
        proportions.ratio[first] = 1;
        double imbalance = 0;
        for (guint next = 0; next < members.n; next++)
            for (guint32 i = graph->first[members.at[next]]; i < graph->first[members.at[next] + 1]; i++) {
                const guint32 head = graph->head[i];
                const double ratio =
                    proportions.ratio[members.at[next]] * g_array_index(gains, double, graph->edge[i]);
                if (component[head] != component[first])
                    continue;
                if (proportions.ratio[head] == 0) {
                    proportions.ratio[head] = CLAMP(ratio, 1 / MAX_RATIO, MAX_RATIO);
                    pl_nodes_add(&members, head);
                }
                imbalance = fmax(imbalance, fabs(ratio / proportions.ratio[head] - 1));
            }
        const gboolean balanced = imbalance < MAX_IMBALANCE;
        for (guint i = 0; i < members.n; i++) {
            proportions.group[members.at[i]] = balanced ? first : members.at[i];
            proportions.ratio[members.at[i]] = balanced ? proportions.ratio[members.at[i]] : 1;
            proportions.error[members.at[i]] = balanced ? members.n * (imbalance + pl_sum_error(0)) : 0;
        }
    }
}

static void impose_ranges(const PlProvenRanges *proven, PlProgram *program)
{
    for (guint32 t = 0; t < proven->system->n_transitions; t++) {
        const PlRange range = proven->bounds->throughput[t];
        if (proven->services[t].fires)
            pl_lp_set_column_bounds(program->lp, t, range.lower * (1 - RANGE_SLACK),
                                    range.upper * (1 + RANGE_SLACK));
    }
}

/* Moves one end of the range of each node that is the first of its group. `group` is NULL for places. */
static gboolean tighten(PlProvenRanges *proven, PlProgram *program, PlLpSense sense, const guint32 *group,
                        GError **error)
{
    const PlKind kind = group ? PL_TRANSITION : PL_PLACE;
    const guint count = group ? proven->system->n_transitions : proven->system->n_places;
    PlRange *ranges = group ? proven->bounds->throughput : proven->bounds->mean_marking;
    g_autofree guint8 *reached = g_new0(guint8, count + 1); /* some solution lies at that end */
    for (guint32 node = 0; node < count; node++) {
        if (reached[node] || (group && group[node] != node) || ranges[node].lower == ranges[node].upper)
            continue;
        pl_job_report(proven->job, (double)node / count, "%s",
                      group ? _("Bounding every transition") : _("Bounding every place"));
        double value;
        if (!pl_program_optimise(program, kind, node, sense, &value, proven->job, error))
            return FALSE;
        pl_proven_ranges_intersect(proven, &ranges[node], pl_range_of_optimum(sense, value));
        for (guint32 other = node + 1; other < count && isfinite(value); other++) {
            const double seen = pl_program_value(program, kind, other);
            reached[other] |= sense == PL_LP_MAXIMISE ? seen >= ranges[other].upper * (1 - SAME_END)
                                                      : seen <= ranges[other].lower * (1 + SAME_END);
        }
    }
    return TRUE;
}

static gboolean tighten_throughputs(PlProvenRanges *proven, PlProgram *laws, const guint32 *group,
                                    GError **error)
{
    if (!tighten(proven, proven->program, PL_LP_MAXIMISE, group, error))
        return FALSE;
    if (!laws)
        return TRUE;
    impose_ranges(proven, laws);
    return tighten(proven, laws, PL_LP_MINIMISE, group, error) &&
           (proven->request->effort == PL_EFFORT_LP || tighten(proven, laws, PL_LP_MAXIMISE, group, error));
}

static gboolean propagate_by_programs(PlProvenRanges *proven, PlProgram *laws, GError **error)
{
    const guint n = proven->system->n_transitions;
    PlRange *ranges = proven->bounds->throughput;
    g_autofree guint32 *group = g_new(guint32, n);
    g_autofree double *ratio = g_new0(double, n), *ratio_error = g_new0(double, n);
    find_proportions(proven->system, (Proportions){group, ratio, ratio_error});
    for (guint32 t = 0; t < n; t++)
        pl_proven_ranges_intersect(proven, &ranges[group[t]],
                                   pl_range_scale(ranges[t], 1 / ratio[t], ratio_error[t]));
    const gboolean finished =
        proven->request->reference_only || tighten_throughputs(proven, laws, group, error);
    for (guint32 t = 0; t < n; t++)
        pl_proven_ranges_intersect(proven, &ranges[t],
                                   pl_range_scale(ranges[group[t]], ratio[t], ratio_error[t]));
    return finished;
}

void pl_propagate_without_programs(PlProvenRanges *proven)
{
    const PlRange reference = *proven->range;
    for (guint32 t = 0; proven->services && t < proven->system->n_transitions; t++) {
        const PlRange range = proven->fixed ? pl_range_scale(reference, proven->visits[t], PL_VISITS_ERROR)
                                            : (PlRange){0, pl_service_limit(&proven->services[t])};
        pl_proven_ranges_intersect(proven, &proven->bounds->throughput[t], range);
    }
}

gboolean pl_propagate_to_transitions(PlProvenRanges *proven, PlProgram *laws, GError **error)
{
    pl_propagate_without_programs(proven);
    return proven->fixed || proven->solved || propagate_by_programs(proven, laws, error);
}

gboolean pl_propagate_to_markings(PlProvenRanges *proven, PlProgram *laws, GError **error)
{
    if (proven->solved)
        return TRUE;
    impose_ranges(proven, laws);
    return tighten(proven, laws, PL_LP_MAXIMISE, NULL, error) &&
           tighten(proven, laws, PL_LP_MINIMISE, NULL, error);
}
