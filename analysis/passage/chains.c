#include "analysis/passage/chains.h"

#include <glib/gi18n.h>

#include "analysis/base/text.h"
#include "analysis/states/graph.h"
#include "analysis/system/origins.h"

/* The tokens of the region stand in one line: place by place, and the oldest first. The state of the token at
 * position i of marking s is first[s] + i, and state 0 is the target. */
typedef struct {
    PlAbsorbingChain *out;
    const PlSolution *solution;
    const PlRegion *region;
    const guint32 *first;
    gint32 *marking;
    guint32 *before; /* by place of the region, and one more: the tokens of the places before it */
    guint32 n_arcs;
} Tagger;

gboolean pl_fail_no_arrivals(GError **error)
{
    return pl_fail_because(error, PL_ERROR_NOT_APPLICABLE, "no-arrivals",
                           _("no token passes through these places in the long run"));
}

static guint64 load_marking(const Tagger *self, guint32 state)
{
    const PlNodes places = self->region->places;
    guint64 tokens = 0;
    pl_space_marking(self->solution->space, state, self->marking);
    for (guint i = 0; i < places.n; i++) {
        tokens += (guint64)self->marking[places.at[i]];
        self->before[i + 1] = (guint32)tokens;
    }
    return tokens;
}

/* A change of phase moves no token. */
static PlRegionMove move_of(const Tagger *self, guint32 state, guint index)
{
    const PlSpace *space = self->solution->space;
    const guint32 arc = space->start[state] + index;
    return pl_graph_fires(space, arc) ? self->region->moves[pl_graph_transition(space, arc)]
                                      : (PlRegionMove){PL_NONE, PL_NONE};
}

/* The expanded space counts the servers in each phase, and does not tell which token each one has. */
static gboolean check_servers(const Tagger *self, guint32 state, GError **error)
{
    const PlSpace *space = self->solution->space;
    for (guint32 arc = space->start[state]; space->parent && arc < space->start[state + 1]; arc++) {
        const guint32 t = pl_graph_transition(space, arc);
        const PlTransition *transition = &space->system->transitions[t];
        if (transition->timing == PL_EXPONENTIAL || self->region->moves[t].from == PL_NONE ||
            pl_tokens_in_service(space->system, t, self->marking) == 1)
            continue;
        pl_fail_because(
            error, PL_ERROR_NOT_APPLICABLE, "several-servers",
            _("%s serves several tokens at once in times that are not exponential; simulate it instead"),
            transition->name);
        pl_error_blame_node(error, space->system, PL_TRANSITION, t);
        return FALSE;
    }
    return TRUE;
}

/* The position, after the firing, of the token that it gives. */
static guint32 arrival_position(const Tagger *self, PlRegionMove move)
{
    return self->before[move.to + 1] - (move.from <= move.to);
}

static void add_arc(Tagger *self, guint32 target, double rate)
{
    if (rate == 0)
        return;
    self->out->chain.target[self->n_arcs] = target;
    self->out->chain.rate[self->n_arcs++] = rate;
}

/* A firing takes a token ahead of the tagged one, that one, or one behind it. */
static void add_firing(Tagger *self, PlFiring firing, PlRegionMove move, guint32 position)
{
    const guint32 base = self->first[firing.target];
    const guint32 overtaken = move.to != PL_NONE && position >= self->before[move.to + 1];
    if (move.from == PL_NONE) {
        add_arc(self, base + position + overtaken, firing.rate);
        return;
    }
    const gint64 busy =
        pl_tokens_in_service(pl_space_system(self->solution->space), firing.transition, self->marking);
    const gint64 rank = (gint64)position - self->before[move.from];
    const gint64 ahead = CLAMP(rank, 0, busy), own = rank >= 0 && rank < busy;
    const double each = firing.rate / (double)busy;
    add_arc(self, base + position + overtaken - 1, each * (double)ahead);
    add_arc(self, move.to == PL_NONE ? 0 : base + arrival_position(self, move), each * (double)own);
    add_arc(self, base + position + overtaken, each * (double)(busy - ahead - own));
}

/* Returns the flow of tokens into the region from this marking. */
static double add_marking(Tagger *self, guint32 state)
{
    const PlSpace *space = self->solution->space;
    const guint n_firings = pl_space_n_firings_from(space, state);
    const guint64 tokens = load_marking(self, state);
    for (guint32 position = 0; position < tokens; position++) {
        const guint32 tagged = self->first[state] + position;
        self->out->chain.start[tagged] = self->n_arcs;
        self->out->kind[tagged] = pl_space_is_tangible(space, state) ? PL_STATE_TANGIBLE : PL_STATE_VANISHING;
        for (guint i = 0; i < n_firings; i++)
            add_firing(self, pl_space_firing(space, state, i), move_of(self, state, i), position);
    }
    double inflow = 0;
    for (guint i = 0; i < n_firings; i++) {
        const PlFiring firing = pl_space_firing(space, state, i);
        const PlRegionMove move = move_of(self, state, i);
        if (move.from != PL_NONE || move.to == PL_NONE)
            continue;
        const double flow = self->solution->occupancy[state] * firing.rate;
        self->out->start[self->first[firing.target] + arrival_position(self, move)] += flow;
        inflow += flow;
    }
    return inflow;
}

static gboolean init_states(PlAbsorbingChain *chain, PlBudget *budget, GError **error)
{
    return (chain->kind = pl_block_new(budget, chain->chain.n, 1, error)) &&
           (chain->start = pl_block_new(budget, chain->chain.n, sizeof(double), error));
}

gboolean pl_tagged_chain(PlAbsorbingChain *chain, const PlSystem *system, const PlRegion *region,
                         PlBudget *budget, PlJob *job, GError **error)
{
    const PlSolution *solution = pl_method_check(&pl_method_phase_type, system, error)
                                     ? pl_solution_chain(pl_steady_state(system, job, error), error)
                                     : NULL;
    const guint32 n_markings = solution ? pl_space_n_states(solution->space) : 0;
    g_autofree guint32 *first = solution ? pl_block_new(budget, n_markings, sizeof *first, error) : NULL;
    if (!first)
        return FALSE;
    g_autofree gint32 *marking = g_new(gint32, system->n_places);
    g_autofree guint32 *before = g_new0(guint32, region->places.n + 1);
    Tagger tagger = {chain, solution, region, first, marking, before, 0};
    guint64 n_states = 1, n_tangible = 0, n_arcs = 0;
    for (guint32 state = 0; state < n_markings; state++) {
        const guint64 tokens = load_marking(&tagger, state);
        first[state] = (guint32)n_states;
        n_states += tokens;
        n_tangible += pl_space_is_tangible(solution->space, state) ? tokens : 0;
        n_arcs += 3 * tokens * pl_space_n_firings_from(solution->space, state);
        if (n_tangible > job->limits.max_states || n_states + n_arcs > G_MAXINT32)
            return pl_fail(error, PL_ERROR_LIMIT,
                           _("following one token takes more than %s states; simulate it instead"),
                           pl_count(MIN(job->limits.max_states, n_states - 1)).text);
        if (!check_servers(&tagger, state, error) || !pl_pass_continues(job, state, error))
            return FALSE;
    }
    if (!pl_chain_init(&chain->chain, (guint32)n_states, n_arcs, budget, error) ||
        !init_states(chain, budget, error))
        return FALSE;
    chain->kind[0] = PL_STATE_TARGET;
    double inflow = 0;
    for (guint32 state = 0; state < n_markings; state++) {
        inflow += add_marking(&tagger, state);
        if (!pl_job_continues(job, error))
            return FALSE;
    }
    chain->chain.start[n_states] = tagger.n_arcs;
    if (inflow == 0)
        return pl_fail_no_arrivals(error);
    pl_normalize(chain->start, chain->chain.n);
    return TRUE;
}

gboolean pl_goal_chain(PlAbsorbingChain *chain, const PlSystem *system, PlGoalFunc goal, PlBudget *budget,
                       PlJob *job, GError **error)
{
    const PlSpace *space = pl_markov_space(system, job, error);
    if (!space || !pl_chain_init_from(&chain->chain, space, NULL, budget, error) ||
        !init_states(chain, budget, error))
        return FALSE;
    g_autofree gint32 *marking = g_new(gint32, system->n_places);
    chain->start[0] = 1;
    for (guint32 state = 0; state < chain->chain.n; state++) {
        chain->kind[state] = pl_space_is_tangible(space, state) ? PL_STATE_TANGIBLE : PL_STATE_VANISHING;
        if (pl_space_n_firings_from(space, state) == 0) {
            pl_space_marking(space, state, marking);
            chain->kind[state] = goal(system, marking) ? PL_STATE_TARGET : PL_STATE_TANGIBLE;
        }
        if (!pl_pass_continues(job, state, error))
            return FALSE;
    }
    return TRUE;
}
