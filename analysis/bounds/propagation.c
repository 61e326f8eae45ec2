#include "analysis/bounds/propagation.h"

#include "analysis/base/graph.h"
#include "analysis/structure/classes/conflicts.h"

/* Ranges become bounds of a program with this much play, lest rounding leave it no solution. */
#define PLAY 1e-11

/* Transitions whose throughputs are proven proportional, so that one linear program bounds them all. */
typedef struct {
    guint32 *family; /* by transition: the first of its family */
    double *ratio;   /* by transition: its throughput over that one's */
} Families;

/* X[head] ≤ gain·X[tail]. */
typedef struct {
    GArray *edges; /* of PlEdge */
    GArray *gains; /* of double, beside them */
} Feeds;

static void add_feed(Feeds *feeds, guint32 tail, guint32 head, double gain)
{
    const PlEdge edge = {tail, head};
    g_array_append_val(feeds->edges, edge);
    g_array_append_val(feeds->gains, gain);
}

static void find_feeds(const PlSystem *system, Feeds *feeds)
{
    for (guint32 p = 0; p < system->n_places; p++) {
        const PlRow change = system->places[p].change;
        if (change.n != 2 || (change.at[0].weight > 0) == (change.at[1].weight > 0))
            continue;
        const PlEntry in = change.at[change.at[0].weight < 0], out = change.at[change.at[0].weight > 0];
        add_feed(feeds, in.node, out.node, (double)in.weight / -out.weight);
    }
    const PlConflicts *conflicts = pl_equal_conflicts(system);
    for (guint32 t = 0; t < system->n_transitions; t++) {
        const guint32 leader = conflicts->members[conflicts->first[conflicts->set_of[t]]];
        if (leader == t)
            continue;
        add_feed(feeds, leader, t, conflicts->share[t] / conflicts->share[leader]);
        add_feed(feeds, t, leader, conflicts->share[leader] / conflicts->share[t]);
    }
}

/* Along circuits whose gains multiply to 1, every such inequality is an equation. */
static void find_families(const PlSystem *system, Families families)
{
    g_autoptr(GArray) edges = g_array_new(FALSE, FALSE, sizeof(PlEdge));
    g_autoptr(GArray) gains = g_array_new(FALSE, FALSE, sizeof(double));
    find_feeds(system, &(Feeds){edges, gains});
    g_autoptr(PlGraph) graph = pl_graph_new(system->n_transitions, (const PlEdge *)edges->data, edges->len);
    guint n_components;
    g_autofree guint32 *component = pl_graph_components(graph, &n_components);
    for (guint32 first = 0; first < system->n_transitions; first++) {
        if (families.ratio[first] > 0)
            continue;
        g_auto(PlNodes) members = {0};
        pl_nodes_add(&members, first);
        families.ratio[first] = 1;
        gboolean balanced = TRUE;
        for (guint next = 0; next < members.n; next++)
            for (guint32 i = graph->first[members.at[next]]; i < graph->first[members.at[next] + 1]; i++) {
                const guint32 head = graph->head[i];
                const double ratio =
                    families.ratio[members.at[next]] * g_array_index(gains, double, graph->edge[i]);
                if (component[head] != component[first])
                    continue;
                if (families.ratio[head] == 0) {
                    families.ratio[head] = CLAMP(ratio, 1e-100, 1e100);
                    pl_nodes_add(&members, head);
                }
                balanced &= fabs(ratio / families.ratio[head] - 1) < 1e-13;
            }
        for (guint i = 0; i < members.n; i++) {
            families.family[members.at[i]] = balanced ? first : members.at[i];
            families.ratio[members.at[i]] = balanced ? families.ratio[members.at[i]] : 1;
        }
    }
}

static PlRange scaled(PlRange range, double factor)
{
    return (PlRange){range.lower * factor, range.upper * factor};
}

static void impose_ranges(const PlProvenRanges *ledger, PlProgram *program)
{
    for (guint32 t = 0; t < ledger->system->n_transitions; t++) {
        const PlRange range = ledger->bounds->throughput[t];
        if (ledger->services[t].fires)
            pl_lp_set_column_bounds(program->lp, t, range.lower * (1 - PLAY), range.upper * (1 + PLAY));
    }
}

/* Moves one end of the range of each node that heads its family. `family` is NULL for places. */
static gboolean tighten(PlProvenRanges *ledger, PlProgram *program, PlLpSense sense, const guint32 *family,
                        GError **error)
{
    const PlKind kind = family ? PL_TRANSITION : PL_PLACE;
    const guint count = family ? ledger->system->n_transitions : ledger->system->n_places;
    PlRange *ranges = family ? ledger->bounds->throughput : ledger->bounds->mean_marking;
    g_autofree guint8 *reached = g_new0(guint8, count + 1); /* some solution lies at that end */
    for (guint32 node = 0; node < count; node++) {
        if (reached[node] || (family && family[node] != node) || ranges[node].lower == ranges[node].upper)
            continue;
        pl_job_report(ledger->job, (double)node / count, "Bounding every %s",
                      family ? "transition" : "place");
        double value;
        if (!pl_program_optimise(program, kind, node, sense, &value, ledger->job, error))
            return FALSE;
        pl_range_narrow(&ranges[node], pl_range_of_optimum(sense, value, ranges[node].upper));
        for (guint32 other = node + 1; other < count && isfinite(value); other++) {
            const double seen = pl_program_value(program, kind, other);
            reached[other] |=
                sense == PL_LP_MAXIMISE ? seen >= ranges[other].upper : seen <= ranges[other].lower;
        }
    }
    return TRUE;
}

static gboolean spread_by_programs(PlProvenRanges *ledger, PlProgram *laws, GError **error)
{
    const guint n = ledger->system->n_transitions;
    PlRange *ranges = ledger->bounds->throughput;
    g_autofree guint32 *family = g_new(guint32, n);
    g_autofree double *ratio = g_new0(double, n);
    find_families(ledger->system, (Families){family, ratio});
    for (guint32 t = 0; t < n; t++) {
        const PlService *service = &ledger->services[t];
        pl_range_narrow(&ranges[t], (PlRange){0, service->fires ? service->servers / service->time : 0});
        pl_range_narrow(&ranges[family[t]], scaled(ranges[t], 1 / ratio[t]));
    }
    if (!ledger->request->reference_only) {
        if (!tighten(ledger, ledger->program, PL_LP_MAXIMISE, family, error))
            return FALSE;
        if (laws)
            impose_ranges(ledger, laws);
        if (laws && !tighten(ledger, laws, PL_LP_MINIMISE, family, error))
            return FALSE;
        if (laws && ledger->request->effort > PL_EFFORT_LP &&
            !tighten(ledger, laws, PL_LP_MAXIMISE, family, error))
            return FALSE;
    }
    for (guint32 t = 0; t < n; t++)
        pl_range_narrow(&ranges[t], scaled(ranges[family[t]], ratio[t]));
    return TRUE;
}

gboolean pl_propagate_to_transitions(PlProvenRanges *ledger, PlProgram *laws, GError **error)
{
    const PlRange reference = *ledger->range;
    if (!ledger->fixed && !ledger->solved && !spread_by_programs(ledger, laws, error))
        return FALSE;
    for (guint32 t = 0; ledger->fixed && t < ledger->system->n_transitions; t++)
        pl_range_narrow(&ledger->bounds->throughput[t], scaled(reference, ledger->visits[t]));
    /* The steps say where the reference's range comes from, so nothing here moves it. */
    *ledger->range =
        ((const PlBoundStep *)ledger->bounds->steps->pdata[ledger->bounds->steps->len - 1])->range;
    return TRUE;
}

gboolean pl_propagate_to_markings(PlProvenRanges *ledger, PlProgram *laws, GError **error)
{
    if (ledger->solved)
        return TRUE;
    impose_ranges(ledger, laws);
    return tighten(ledger, laws, PL_LP_MAXIMISE, NULL, error) &&
           tighten(ledger, laws, PL_LP_MINIMISE, NULL, error);
}
