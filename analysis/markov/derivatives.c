/* Let x be the time spent in each state, and h the value of being there. Making a transition faster sends
 * more flow over each of its arcs, which gains h(target) − h(source) and the reward for the firing. In a
 * recurrent class x is the long-run share of time, and h the potential of the reward less its mean. Before
 * one is reached, x is the expected time and h the expected long-run reward. */
#include "analysis/markov/derivatives.h"

#include "analysis/markov/solvers/poisson.h"
#include "analysis/states/graph.h"

/* Of the residual. The stationary distribution's own error makes the equation inconsistent below this. */
#define ACCURACY (10 * PL_DEFAULT_ACCURACY)

typedef struct {
    const PlSolution *solution;
    const PlSpace *space;
    PlChain chain;
    PlSolver solver;
    double *impulse;     /* by transition: the reward for a firing */
    double *derivatives; /* by transition */
    double *gain;        /* by component: the long-run reward in a recurrent one */
    guint8 *role;        /* by state, as are the rest */
    double *f, *h;
} Work;

static void work_clear(Work *work)
{
    pl_chain_clear(&work->chain);
    g_free(work->impulse);
    g_free(work->derivatives);
    g_free(work->gain);
    g_free(work->role);
    g_free(work->f);
    g_free(work->h);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Work, work_clear)

static gboolean is_recurrent(const PlSpace *space, guint32 state)
{
    return space->recurrent[pl_graph_component(space, state)];
}

static double impulse_of(const Work *work, guint32 arc)
{
    return pl_graph_fires(work->space, arc) ? work->impulse[pl_graph_transition(work->space, arc)] : 0;
}

/* Puts the reward for each unit of time in a recurrent state into `f`. */
static gboolean find_rewards(Work *work, const PlTerm *terms, const double *factors, guint n_terms,
                             GError **error)
{
    const PlSpace *space = work->space;
    g_auto(PlUnpacked) marking = pl_unpacked_new(space->system->n_places);
    gboolean reads_marking = FALSE;
    for (guint k = 0; k < n_terms; k++) {
        reads_marking |= terms[k].reward != NULL;
        if (!terms[k].reward)
            work->impulse[terms[k].transition] += factors[k];
    }
    for (guint32 i = 0; i < space->n_states; i++) {
        if (!pl_pass_continues(work->solver.job, i, error))
            return FALSE;
        if (!is_recurrent(space, i))
            continue;
        for (guint32 arc = space->start[i]; arc < space->start[i + 1]; arc++)
            work->f[i] += impulse_of(work, arc) * pl_chain_rate(&work->chain, arc);
        if (!reads_marking || !pl_graph_is_tangible(space, i))
            continue;
        pl_unpack(space->packing, pl_graph_words(space, i), &marking);
        for (guint k = 0; k < n_terms; k++)
            if (terms[k].reward && factors[k] != 0)
                work->f[i] += factors[k] * pl_expr_eval(terms[k].reward, marking.tokens);
    }
    return TRUE;
}

/* Takes each class's mean out of `f`, and anchors the class at its most likely state. */
static gboolean centre_classes(Work *work, GError **error)
{
    const PlSpace *space = work->space;
    const double *x = work->solution->occupancy;
    PlBudget budget = work->solver.budget;
    g_autofree double *mass = pl_block_new(&budget, space->n_components, sizeof(double), error);
    g_autofree guint32 *anchor =
        mass ? pl_block_new(&budget, space->n_components, sizeof(guint32), error) : NULL;
    if (!anchor)
        return FALSE;
    memset(anchor, 0xff, space->n_components * sizeof *anchor);
    for (guint32 i = 0; i < space->n_states; i++) {
        const guint32 c = pl_graph_component(space, i);
        work->gain[c] += x[i] * work->f[i];
        if (pl_graph_is_tangible(space, i)) {
            mass[c] += x[i];
            anchor[c] = anchor[c] == PL_NONE || x[i] > x[anchor[c]] ? i : anchor[c];
        }
    }
    for (guint32 c = 0; c < space->n_components; c++)
        work->gain[c] = mass[c] > 0 ? work->gain[c] / mass[c] : 0;
    for (guint32 i = 0; i < space->n_states; i++) {
        const guint32 c = pl_graph_component(space, i);
        work->f[i] -= pl_graph_is_tangible(space, i) ? work->gain[c] : 0;
        work->role[i] = !(mass[c] > 0) ? PL_STATE_FIXED : i == anchor[c] ? PL_STATE_ANCHOR : PL_STATE_FREE;
    }
    return pl_job_continues(work->solver.job, error);
}

/* Solves for `h`, and adds what the flows under `x` gain by it. */
static gboolean add_gains(Work *work, const double *x, gboolean with_impulses, GError **error)
{
    const PlSpace *space = work->space;
    const PlPoisson equation = {&work->chain, work->role, work->f, x};
    if (!pl_poisson_solve(&equation, work->h, &work->solver, error))
        return FALSE;
    for (guint32 i = 0; i < space->n_states; i++) {
        for (guint32 arc = space->start[i]; x[i] > 0 && arc < space->start[i + 1]; arc++)
            work->derivatives[pl_graph_transition(space, arc)] +=
                x[i] * pl_chain_rate(&work->chain, arc) *
                (work->h[space->target[arc]] - work->h[i] + (with_impulses ? impulse_of(work, arc) : 0));
        if (!pl_pass_continues(work->solver.job, i, error))
            return FALSE;
    }
    return TRUE;
}

/* The transient states as an irreducible chain, whose state 0 stands for all the recurrent ones and leads
 * back to the initial marking at rate 1. `local` numbers the states in it. */
static gboolean close_transient_part(const Work *work, guint32 *local, PlChain *closed, PlBudget *budget,
                                     GError **error)
{
    const PlSpace *space = work->space;
    guint32 n = 1, n_arcs = 1;
    for (guint32 i = 0; i < space->n_states; i++)
        if (!is_recurrent(space, i)) {
            local[i] = n++;
            n_arcs += space->start[i + 1] - space->start[i];
        }
    if (!pl_chain_init(closed, n, n_arcs, budget, error))
        return FALSE;
    closed->target[0] = local[0];
    closed->rate[0] = 1;
    closed->start[n] = n_arcs;
    for (guint32 i = 0, count = 1; i < space->n_states; i++) {
        if (local[i] == 0)
            continue;
        closed->start[local[i]] = count;
        for (guint32 arc = space->start[i]; arc < space->start[i + 1]; arc++, count++) {
            closed->target[count] = local[space->target[arc]];
            closed->rate[count] = pl_chain_rate(&work->chain, arc);
        }
        if (!pl_pass_continues(work->solver.job, local[i], error))
            return FALSE;
    }
    return TRUE;
}

/* By state: the expected time in a transient one. */
static double *transient_times(Work *work, GError **error)
{
    const guint32 n = work->space->n_states;
    g_autofree double *times = pl_block_new(&work->solver.budget, n, sizeof(double), error);
    PlSolver solver = {
        .job = work->solver.job, .budget = work->solver.budget, .accuracy = PL_DEFAULT_ACCURACY};
    g_autofree guint32 *local = times ? pl_block_new(&solver.budget, n, sizeof(guint32), error) : NULL;
    g_auto(PlChain) closed = {0};
    if (!local || !close_transient_part(work, local, &closed, &solver.budget, error))
        return NULL;
    g_autofree double *x = pl_stationary(&closed, NULL, &solver, error);
    for (guint32 i = 0; x && i < n; i++)
        times[i] = local[i] > 0 ? x[local[i]] / x[0] : 0;
    return x ? g_steal_pointer(&times) : NULL;
}

static gboolean add_choice_of_class(Work *work, GError **error)
{
    const PlSpace *space = work->space;
    g_autofree double *times = transient_times(work, error);
    for (guint32 i = 0; i < space->n_states; i++) {
        work->role[i] = is_recurrent(space, i) ? PL_STATE_FIXED : PL_STATE_FREE;
        work->h[i] = work->gain[pl_graph_component(space, i)];
        work->f[i] = 0;
    }
    return times && add_gains(work, times, FALSE, error);
}

double *pl_solution_derivatives(const PlSolution *solution, const PlTerm *terms, const double *factors,
                                guint n_terms, PlJob *job, GError **error)
{
    const PlSpace *space = solution->space;
    g_auto(Work) work = {.solution = solution,
                         .space = space,
                         .solver = {.job = job,
                                    .budget = pl_graph_budget(space, space->n_states, job),
                                    .accuracy = ACCURACY,
                                    .method = solution->method},
                         .impulse = g_new0(double, space->system->n_transitions + 1),
                         .derivatives = g_new0(double, space->system->n_transitions + 1)};
    PlBudget *budget = &work.solver.budget;
    if (!pl_chain_init_from(&work.chain, space, NULL, budget, error) ||
        !(work.gain = pl_block_new(budget, space->n_components, sizeof(double), error)) ||
        !(work.role = pl_block_new(budget, space->n_states, 1, error)) ||
        !(work.f = pl_block_new(budget, space->n_states, sizeof(double), error)) ||
        !(work.h = pl_block_new(budget, space->n_states, sizeof(double), error)) ||
        !find_rewards(&work, terms, factors, n_terms, error) || !centre_classes(&work, error) ||
        !add_gains(&work, solution->occupancy, TRUE, error) ||
        (space->n_recurrent > 1 && !add_choice_of_class(&work, error)))
        return NULL;
    return g_steal_pointer(&work.derivatives);
}
