#include "analysis/structure/semiflows/cover.h"

#include "analysis/base/lp/lp.h"
#include "analysis/structure/classes/arc-classes.h"
#include "analysis/structure/classes/flow-balance.h"
#include "analysis/structure/classes/visit-ratios.h"
#include "analysis/structure/method.h"
#include "analysis/structure/net-graph.h"
#include "analysis/structure/semiflows/semiflows.h"
#include "analysis/system/varying-arcs.h"

/* Up to this size one linear program over the whole net takes a fraction of a second. */
enum { QUICK_PROGRAM_NODES = 2500 };

static gboolean is_of_places(PlCoverKind kind)
{
    return kind == PL_COVER_CONSERVATIVE || kind == PL_COVER_BOUNDED;
}

static guint node_count(const PlSystem *system, PlCoverKind kind)
{
    return is_of_places(kind) ? system->n_places : system->n_transitions;
}

/* What the balance of flow proves when every choice is even. FALSE proves nothing. */
typedef struct {
    gboolean consistent, conservative;
} Shortcut;

static gpointer find_shortcut(const PlSystem *system, G_GNUC_UNUSED guint64 argument, PlJob *job,
                              GError **error)
{
    const PlConflicts *conflicts = pl_input_conflicts(system);
    g_autofree double *even = g_new(double, system->n_transitions);
    for (guint32 t = 0; t < system->n_transitions; t++)
        even[t] = 1;
    g_auto(PlBalance) balance = {0};
    if (!pl_balance_solve(&balance, system, conflicts, even, job, error))
        return NULL;

    Shortcut shortcut = {.consistent = pl_balance_is_positive(&balance, system, even)};
    if (shortcut.consistent && pl_balance_is_forced(system, conflicts, even)) {
        /* Some y > 0 annuls the merged columns (Stiemke's lemma). At equal rank they span those of C. */
        const PlRankCondition *condition = pl_rank_condition(system, job, error);
        if (!condition)
            return NULL;
        shortcut.conservative = condition->rank == balance.rank;
    }
    return g_memdup2(&shortcut, sizeof shortcut);
}

/* The P-semiflows of a marked graph are its circuits. */
static void cover_by_circuits(const PlSystem *system, guint8 *covered)
{
    g_autoptr(PlDigraph) graph = pl_net_graph(system);
    guint n_components;
    g_autofree guint32 *component = pl_digraph_components(graph, &n_components);
    for (guint32 p = 0; p < system->n_places; p++)
        covered[p] = component[p] == component[graph->head[graph->first[p]]];
}

/* Each unknown is a part in [0, 1], whose sum is maximised, and a rest. The solutions form a cone, so the
 * part reaches 1 exactly on the largest support. */
static gboolean cover_by_program(const PlSystem *system, PlCoverKind kind, guint8 *covered, PlJob *job,
                                 GError **error)
{
    const gboolean places = is_of_places(kind);
    const guint n = node_count(system, kind);
    g_autoptr(PlLp) lp = pl_lp_new();
    const guint part = pl_lp_add_columns(lp, n, 0, 1), rest = pl_lp_add_columns(lp, n, 0, INFINITY);
    pl_lp_add_rows(lp, places ? system->n_transitions : system->n_places,
                   kind == PL_COVER_BOUNDED ? -INFINITY : 0, kind == PL_COVER_REPETITIVE ? INFINITY : 0);
    for (guint32 node = 0; node < n; node++) {
        const PlRow change = places ? system->places[node].change : system->transitions[node].change;
        for (guint i = 0; i < change.n; i++) {
            pl_lp_add(lp, change.at[i].node, part + node, change.at[i].weight);
            pl_lp_add(lp, change.at[i].node, rest + node, change.at[i].weight);
        }
        pl_lp_set_cost(lp, part + node, 1);
    }
    if (pl_lp_solve_exactly(lp, PL_LP_MAXIMISE, job, error) == PL_LP_FAILED)
        return FALSE;
    for (guint32 node = 0; node < n; node++)
        covered[node] = pl_lp_value(lp, part + node) > 0.5;
    return TRUE;
}

static gboolean cover_by_equations(const PlSystem *system, PlCoverKind kind, PlCover *cover, PlJob *job,
                                   GError **error)
{
    static const PlAnalysis shortcut_analysis = {PL_SCOPE_ARCS, find_shortcut, g_free};
    const gboolean places = is_of_places(kind);
    const Shortcut *shortcut = pl_structure_result(system, &shortcut_analysis, 0, job, error);
    if (!shortcut)
        return FALSE;
    if (places ? shortcut->conservative : shortcut->consistent) {
        memset(cover->covered, TRUE, node_count(system, kind));
        return TRUE;
    }

    const PlSemiflows *few = pl_few_semiflows(system, places ? PL_PLACE : PL_TRANSITION, job, error);
    if (!few)
        return FALSE;
    for (guint k = 0; k < few->n; k++)
        for (guint i = 0; i < few->at[k].n; i++)
            cover->covered[few->at[k].at[i].node] = TRUE;
    cover->complete = few->complete;
    return TRUE;
}

/* In a consistent net y·C ≤ 0 forces y·C = 0, and likewise for C·x in a conservative one. */
static gboolean cover_by_inequalities(const PlSystem *system, PlCoverKind kind, PlCover *cover, PlJob *job,
                                      GError **error)
{
    const gboolean places = is_of_places(kind);
    const PlCover *own =
        pl_quick_cover(system, places ? PL_COVER_CONSERVATIVE : PL_COVER_CONSISTENT, job, error);
    if (!own)
        return FALSE;
    memcpy(cover->covered, own->covered, node_count(system, kind));
    if (own->uncovered.n == 0)
        return TRUE;
    const PlCover *dual =
        pl_quick_cover(system, places ? PL_COVER_CONSISTENT : PL_COVER_CONSERVATIVE, job, error);
    cover->complete = dual && own->complete && dual->uncovered.n == 0;
    return dual != NULL;
}

static gboolean cover_without_program(const PlSystem *system, PlCoverKind kind, PlCover *cover, PlJob *job,
                                      GError **error)
{
    if (pl_is_marked_graph(system, NULL)) {
        if (is_of_places(kind))
            cover_by_circuits(system, cover->covered);
        else
            memset(cover->covered, TRUE, system->n_transitions);
        cover->complete = TRUE;
        return TRUE;
    }
    if (kind == PL_COVER_CONSERVATIVE || kind == PL_COVER_CONSISTENT)
        return cover_by_equations(system, kind, cover, job, error);
    return cover_by_inequalities(system, kind, cover, job, error);
}

static void cover_free(gpointer data)
{
    PlCover *cover = data;
    g_free(cover->covered);
    pl_nodes_clear(&cover->uncovered);
    g_free(cover);
}

/* The argument is twice the kind, plus 1 for the linear program. */
static gpointer find_cover(const PlSystem *system, guint64 argument, PlJob *job, GError **error)
{
    const PlCoverKind kind = (PlCoverKind)(argument / 2);
    const guint n = node_count(system, kind);
    PlCover *cover = g_new(PlCover, 1);
    *cover = (PlCover){.covered = g_new0(guint8, n + 1), .complete = argument % 2};
    if (argument % 2 ? !cover_by_program(system, kind, cover->covered, job, error)
                     : !cover_without_program(system, kind, cover, job, error)) {
        cover_free(cover);
        return NULL;
    }
    cover->uncovered = pl_nodes_where(cover->covered, n, FALSE);
    cover->complete |= cover->uncovered.n == 0;
    return cover;
}

static const PlAnalysis analysis = {PL_SCOPE_ARCS, find_cover, cover_free};

/* Places have covers under varying arcs too. */
static const PlSystem *system_for(const PlSystem *system, PlCoverKind kind)
{
    return kind == PL_COVER_CONSERVATIVE || kind == PL_COVER_BOUNDED ? pl_constant_relaxation(system)
                                                                     : system;
}

const PlCover *pl_cover(const PlSystem *system, PlCoverKind kind, PlJob *job, GError **error)
{
    const PlCover *cover =
        pl_structure_result(system_for(system, kind), &analysis, 2 * (guint64)kind, job, error);
    if (!cover || cover->complete)
        return cover;
    return pl_structure_result(system_for(system, kind), &analysis, 2 * (guint64)kind + 1, job, error);
}

const PlCover *pl_quick_cover(const PlSystem *system, PlCoverKind kind, PlJob *job, GError **error)
{
    if (system->n_places + system->n_transitions <= QUICK_PROGRAM_NODES)
        return pl_cover(system, kind, job, error);
    return pl_structure_result(system_for(system, kind), &analysis, 2 * (guint64)kind, job, error);
}
