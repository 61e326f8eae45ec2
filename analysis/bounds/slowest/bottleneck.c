#include "analysis/bounds/slowest/bottleneck.h"

#include <glib/gi18n.h>

#include "analysis/bounds/slowest/lp-bound.h"
#include "analysis/bounds/slowest/sum.h"
#include "analysis/system/node-set.h"

/* The search for runners-up solves this many nodes in all, within these numbers of programs. */
#define RANKING_WORK 60000
#define MIN_PROGRAMS 12
#define MAX_PROGRAMS 400

const PlMethod pl_method_bounds = {N_("the search for bounds"),
                                   PL_FEATURES_DSPN | PL_FEATURES_GENERAL_TIMES | PL_FEATURE_VARYING_ARC,
                                   N_("simulate it instead")};

gboolean pl_bounds_apply(const PlSystem *system, guint32 reference, GError **error)
{
    if (reference >= system->n_transitions)
        return pl_fail_because(error, PL_ERROR_NOT_APPLICABLE, "no-transition",
                               _("there is no transition whose throughput could be bounded; add one"));
    return pl_method_check(&pl_method_bounds, system, error);
}

static gpointer compute_bottleneck(const PlSystem *system, guint64 reference, PlJob *job, GError **error)
{
    g_autoptr(PlLpBound) lp_bound = pl_lp_bound_new(system, (guint32)reference, job, error);
    return lp_bound ? pl_lp_bound_solve(lp_bound, (PlNodes){0}, job, error) : NULL;
}

const PlBottleneck *pl_bottleneck(const PlSystem *system, guint32 reference, PlJob *job, GError **error)
{
    static const PlAnalysis analysis = {PL_SCOPE_ALL, compute_bottleneck, (GDestroyNotify)pl_bottleneck_free};
    return pl_system_result(system, &analysis, reference, job, error);
}

/* Any other limit lacks one of the supplies of a given one. So leaving those out in turn, tightest result
 * first, meets all limits in order (Lawler 1972). */
typedef struct {
    PlNodes left_out;
    PlBottleneck *bottleneck;
} Branch;

typedef struct {
    const PlSystem *system;
    PlLpBound *lp_bound;
    GArray *open;      /* of Branch */
    GHashTable *tried; /* the bytes of each set left out */
    guint programs_left;
} Ranking;

static void clear_branch(Branch *branch)
{
    pl_nodes_clear(&branch->left_out);
    pl_bottleneck_free(branch->bottleneck);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Branch, clear_branch)

/* Whether a place only carries on the tokens of one other, so that both lie in the same semiflows. */
static gboolean continues_a_path(const PlSystem *system, guint32 place)
{
    const PlRow producers = system->places[place].producers;
    const PlTransition *feeder = producers.n == 1 ? &system->transitions[producers.at[0].node] : NULL;
    return feeder && feeder->inputs.n == 1 && feeder->outputs.n == 1;
}

static gboolean is_new(Ranking *ranking, PlNodes left_out)
{
    return g_hash_table_add(ranking->tried, g_bytes_new(left_out.at, left_out.n * sizeof(guint32)));
}

static gboolean branch_out(Ranking *ranking, const PlBottleneck *parent, PlNodes left_out, const PlJob *job,
                           GError **error)
{
    for (guint i = 0; i < parent->supplies->len && ranking->programs_left > 0; i++) {
        const PlSupply *supply = &g_array_index(parent->supplies, PlSupply, i);
        if (i > 0 && supply->kind == PL_SUPPLY_TOKENS && continues_a_path(ranking->system, supply->node))
            continue;
        guint32 limit = pl_limit_index(ranking->system, supply->kind, supply->node);
        g_auto(Branch) branch = {pl_nodes_union(left_out, (PlNodes){&limit, 1}), NULL};
        if (!is_new(ranking, branch.left_out))
            continue;
        ranking->programs_left--;
        branch.bottleneck = pl_lp_bound_solve(ranking->lp_bound, branch.left_out, job, error);
        if (!branch.bottleneck)
            return FALSE;
        if (branch.bottleneck->supplies->len == 0)
            continue;
        g_array_append_val(ranking->open, branch);
        branch = (Branch){0};
    }
    return TRUE;
}

static Branch take_tightest(GArray *open)
{
    Branch *all = (Branch *)open->data;
    guint best = 0;
    for (guint i = 1; i < open->len; i++)
        if (all[i].bottleneck->upper < all[best].bottleneck->upper * (1 - PL_BOUND_TIE))
            best = i;
    const Branch branch = all[best];
    all[best] = (Branch){0};
    g_array_remove_index(open, best);
    return branch;
}

static gpointer compute_runners_up(const PlSystem *system, guint64 reference, PlJob *job, GError **error)
{
    const PlBottleneck *slowest = pl_bottleneck(system, (guint32)reference, job, error);
    g_autoptr(PlLpBound) lp_bound = slowest ? pl_lp_bound_new(system, (guint32)reference, job, error) : NULL;
    if (!lp_bound)
        return NULL;
    g_autoptr(GArray) open = g_array_new(FALSE, FALSE, sizeof(Branch));
    g_array_set_clear_func(open, (GDestroyNotify)clear_branch);
    const guint programs = RANKING_WORK / (system->n_places + system->n_transitions);
    g_autoptr(GHashTable) tried =
        g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL);
    Ranking ranking = {system, lp_bound, open, tried, CLAMP(programs, MIN_PROGRAMS, MAX_PROGRAMS)};
    if (!branch_out(&ranking, slowest, (PlNodes){0}, job, error))
        return NULL;

    g_autoptr(GPtrArray) ranked = g_ptr_array_new_with_free_func((GDestroyNotify)pl_bottleneck_free);
    while (open->len > 0 && ranked->len < PL_MAX_RUNNERS_UP) {
        g_auto(Branch) next = take_tightest(open);
        const PlBottleneck *found = next.bottleneck;
        if (!pl_bottleneck_same(slowest, found) &&
            !g_ptr_array_find_with_equal_func(ranked, found, (GEqualFunc)pl_bottleneck_same, NULL))
            g_ptr_array_add(ranked, g_steal_pointer(&next.bottleneck));
        if (ranked->len < PL_MAX_RUNNERS_UP && !branch_out(&ranking, found, next.left_out, job, error))
            return NULL;
    }
    return g_steal_pointer(&ranked);
}

const GPtrArray *pl_runners_up(const PlSystem *system, guint32 reference, PlJob *job, GError **error)
{
    static const PlAnalysis analysis = {PL_SCOPE_ALL, compute_runners_up, (GDestroyNotify)g_ptr_array_unref};
    return pl_system_result(system, &analysis, reference, job, error);
}
