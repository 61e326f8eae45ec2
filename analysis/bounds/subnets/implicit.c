#include "analysis/bounds/subnets/implicit.h"

#include "analysis/bounds/slowest/slowest-semiflow.h"
#include "analysis/bounds/subnets/subnet.h"
#include "analysis/structure/classes/arc-classes.h"
#include "analysis/structure/classes/conflicts.h"
#include "analysis/structure/liveness/siphons.h"
#include "analysis/structure/semiflows/components.h"
#include "analysis/system/builder.h"
#include "analysis/system/node-set.h"

/* Each implicit place multiplies the semiflows, and each path costs linear programs, so both are limited. */
#define MAX_NODES 1500 /* nodes */
#define MAX_TRAPS_LISTED 500
#define MAX_OF_A_KIND 24
#define MAX_PATH_LENGTH 40

typedef struct {
    const PlProvenRanges *proven;
    const PlSystem *system;
    PlBuilder *builder;
    guint n_added, last_number;
} Additions;

static gint64 change_within(const PlTransition *transition, PlNodes places)
{
    gint64 change = 0;
    for (guint i = 0; i < transition->change.n; i++)
        if (pl_nodes_position(places, transition->change.at[i].node) != PL_NONE)
            change += transition->change.at[i].weight;
    return change;
}

static double tokens_within(const PlSystem *system, PlNodes places)
{
    double tokens = 0;
    for (guint i = 0; i < places.n; i++)
        tokens += system->marking[places.at[i]];
    return tokens;
}

static guint32 add_named_place(Additions *additions, gint32 tokens)
{
    char name[16];
    do
        g_snprintf(name, sizeof name, "i%u", ++additions->last_number);
    while (pl_system_find_place(additions->system, name) != PL_NONE ||
           pl_system_find_transition(additions->system, name) != PL_NONE);
    additions->n_added++;
    return pl_builder_add_place(additions->builder, &(PlPlace){.name = name, .tokens = tokens});
}

/* Adds the place whose row is `sign` times the sum of the rows of `places`, unless nothing takes from it.
 * All of an equal conflict take as much as the one that takes most, since any of them could fire: so it stays
 * equal. */
static guint32 add_place(Additions *additions, PlNodes places, gint64 sign, double tokens)
{
    const PlSystem *system = additions->system;
    const PlConflicts *conflicts = pl_equal_conflicts(system);
    g_autofree gint64 *change = g_new(gint64, system->n_transitions),
                      *taken = g_new0(gint64, conflicts->n_sets);
    gboolean takes = FALSE, fits = tokens <= PL_MAX_TOKENS;
    for (guint32 t = 0; t < system->n_transitions; t++) {
        change[t] = sign * change_within(&system->transitions[t], places);
        taken[conflicts->set_of[t]] = MAX(taken[conflicts->set_of[t]], -change[t]);
        takes |= change[t] < 0;
        fits &= ABS(change[t]) <= PL_MAX_TOKENS / 2;
    }
    if (!takes || !fits)
        return PL_NONE;
    const guint32 place = add_named_place(additions, (gint32)tokens);
    for (guint32 t = 0; t < system->n_transitions; t++) {
        const gint64 input = taken[conflicts->set_of[t]];
        pl_builder_add_arc(additions->builder, PL_ARC_INPUT, place, t, (gint32)input);
        pl_builder_add_arc(additions->builder, PL_ARC_OUTPUT, place, t, (gint32)(input + change[t]));
    }
    return place;
}

static gboolean add_traps(Additions *additions, GError **error)
{
    /* A copy has its own results, so that this short list does not stand in for the full one. */
    g_autoptr(PlBuilder) builder = pl_builder_new_from(additions->system);
    g_autoptr(PlSystem) copy = pl_builder_finish(builder, NULL);
    PlJob job = *additions->proven->job;
    job.limits.max_semiflows = MAX_TRAPS_LISTED;
    const PlPlaceSets *traps = pl_minimal_sets(copy, PL_TRAP, &job, error);
    for (guint i = 0; traps && i < traps->n && additions->n_added < MAX_OF_A_KIND; i++)
        if (pl_places_marked(copy, traps->at[i]))
            add_place(additions, traps->at[i], 1, tokens_within(copy, traps->at[i]) - 1);
    return traps != NULL;
}

/* Places among which each transition has at most one input and one output, all of weight 1. */
typedef struct {
    PlNodes places;
    guint8 *takes, *gives; /* by transition */
} Path;

static gboolean arcs_fit(PlRow arcs, const guint8 *used)
{
    for (guint i = 0; i < arcs.n; i++)
        if (arcs.at[i].weight != 1 || used[arcs.at[i].node])
            return FALSE;
    return arcs.n > 0;
}

static gboolean extend_path(const PlProvenRanges *proven, Path *path, guint32 p)
{
    const PlPlace *place = &proven->system->places[p];
    if (!arcs_fit(place->consumers, path->takes) || !arcs_fit(place->producers, path->gives) ||
        !pl_keeps_routing(proven->system, proven->services, p))
        return FALSE;
    for (guint i = 0; i < place->consumers.n; i++)
        path->takes[place->consumers.at[i].node] = TRUE;
    for (guint i = 0; i < place->producers.n; i++)
        path->gives[place->producers.at[i].node] = TRUE;
    pl_nodes_add(&path->places, p);
    return TRUE;
}

/* The equal conflicts through which tokens enter the path, each by its first transition. */
static PlNodes find_entries(const PlSystem *system, const Path *path)
{
    const PlConflicts *conflicts = pl_equal_conflicts(system);
    PlNodes entries = {0};
    for (guint i = 0; i < path->places.n; i++) {
        const PlRow producers = system->places[path->places.at[i]].producers;
        for (guint j = 0; j < producers.n; j++)
            if (!path->takes[producers.at[j].node])
                pl_nodes_add(&entries,
                             conflicts->members[conflicts->first[conflicts->set_of[producers.at[j].node]]]);
    }
    pl_nodes_sort(&entries);
    return entries;
}

static gboolean extend_backwards(const PlProvenRanges *proven, Path *path, PlNodes entries)
{
    for (guint i = 0; i < entries.n; i++) {
        const PlRow inputs = proven->system->transitions[entries.at[i]].inputs;
        for (guint j = 0; j < inputs.n; j++)
            if (extend_path(proven, path, inputs.at[j].node))
                return TRUE;
    }
    return FALSE;
}

/* The most tokens that the places hold together: the least y·m0 of a P-semiflow with y ≥ 1 on them. */
static double max_tokens(const PlProvenRanges *proven, PlLp *semiflows, PlNodes places)
{
    for (guint i = 0; i < places.n; i++)
        pl_lp_set_column_bounds(semiflows, places.at[i], 1, INFINITY);
    const PlLpStatus status = pl_lp_solve_feasibly(semiflows, PL_LP_MINIMISE, proven->job, NULL);
    for (guint i = 0; i < places.n; i++)
        pl_lp_set_column_bounds(semiflows, places.at[i], 0, INFINITY);
    return status == PL_LP_OPTIMAL ? floor(pl_lp_objective(semiflows)) : INFINITY;
}

/* The cycle time that the closed path has at worst: a guide to which one to take. */
static double path_cycle(const PlProvenRanges *proven, const Path *path, double tokens)
{
    double cycle = 0;
    for (guint32 t = 0; t < proven->system->n_transitions; t++)
        if ((path->takes[t] || path->gives[t]) && proven->services[t].is_representative)
            cycle += proven->visits[t] * proven->services[t].time / fmax(1, fmin(tokens, proven->servers[t]));
    return cycle;
}

/* Grows a path backwards from a place. Whenever it has one entry, a place from its exits to that entry closes
 * it to a state machine that keeps the routing. Returns the slowest such path, and the tokens of the ring. */
static PlNodes slowest_path(const PlProvenRanges *proven, PlLp *semiflows, guint32 start, double *ring_tokens)
{
    const PlSystem *system = proven->system;
    g_autofree guint8 *takes = g_new0(guint8, system->n_transitions),
                      *gives = g_new0(guint8, system->n_transitions);
    Path path = {{0}, takes, gives};
    PlNodes best = {0};
    double best_cycle = -1;
    for (gboolean grew = extend_path(proven, &path, start); grew && path.places.n <= MAX_PATH_LENGTH;) {
        g_auto(PlNodes) entries = find_entries(system, &path);
        const double tokens = entries.n == 1 ? max_tokens(proven, semiflows, path.places) : INFINITY;
        const double cycle = path_cycle(proven, &path, tokens);
        if (isfinite(tokens) && cycle > best_cycle) {
            pl_nodes_clear(&best);
            best = pl_nodes_copy(path.places);
            best_cycle = cycle;
            *ring_tokens = tokens;
        }
        grew = extend_backwards(proven, &path, entries);
    }
    pl_nodes_clear(&path.places);
    pl_nodes_sort(&best);
    return best;
}

/* By place: whether a P-component holds it. NULL when there are too many semiflows to tell. */
static guint8 *find_covered(const PlProvenRanges *proven)
{
    const PlSemiflows *few = pl_few_semiflows(proven->system, PL_PLACE, proven->job, NULL);
    const PlComponents *components =
        few && few->complete ? pl_p_components(proven->system, proven->job, NULL) : NULL;
    if (!components)
        return NULL;
    guint8 *covered = g_new0(guint8, proven->system->n_places + 1);
    for (guint i = 0; i < components->n; i++)
        for (guint j = 0; j < components->at[i].n; j++)
            covered[components->at[i].at[j].node] = TRUE;
    return covered;
}

static void add_covers(Additions *additions, GArray *rings)
{
    const PlSystem *system = additions->system;
    g_autofree guint8 *covered = find_covered(additions->proven);
    g_auto(PlNodes) places = pl_nodes_all(system->n_places);
    g_autoptr(PlLp) semiflows = pl_semiflow_program(system, places);
    for (guint32 p = 0; p < system->n_places; p++)
        pl_lp_set_cost(semiflows, p, system->marking[p]);

    for (guint32 p = 0; covered && p < system->n_places && pl_job_continues(additions->proven->job, NULL) &&
                        rings->len < MAX_OF_A_KIND;
         p++) {
        double tokens = 0;
        g_auto(PlNodes) ring =
            covered[p] ? (PlNodes){0} : slowest_path(additions->proven, semiflows, p, &tokens);
        const guint32 closing =
            ring.n ? add_place(additions, ring, -1, tokens - tokens_within(system, ring)) : PL_NONE;
        if (closing == PL_NONE)
            continue;
        for (guint i = 0; i < ring.n; i++)
            covered[ring.at[i]] = TRUE;
        pl_nodes_add(&ring, closing);
        g_array_append_val(rings, ring);
        ring = (PlNodes){0};
    }
}

PlSystem *pl_add_implicit_places(const PlProvenRanges *proven, GArray *rings, GError **error)
{
    const PlSystem *system = proven->system;
    if (system->n_places + system->n_transitions > MAX_NODES || pl_is_marked_graph(system, NULL))
        return pl_system_ref(system);
    g_autoptr(PlBuilder) builder = pl_builder_new_from(system);
    Additions additions = {proven, system, builder, 0, 0};
    if (!add_traps(&additions, error))
        return NULL;
    add_covers(&additions, rings);
    if (!pl_job_continues(proven->job, error))
        return NULL;
    return additions.n_added > 0 ? pl_builder_finish(builder, NULL) : pl_system_ref(system);
}
