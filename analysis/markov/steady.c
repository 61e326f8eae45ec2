#include <float.h>
#include <math.h>

#include "analysis/base/text.h"
#include "analysis/markov/averages.h"
#include "analysis/markov/long-run.h"
#include "analysis/states/graph.h"

/* Leaves the solvers room within the range of a double. */
#define GREATEST_RATE 1e40

static void blame_transitions(const PlSystem *system, const GArray *transitions, GError **error)
{
    for (guint i = 0; i < transitions->len; i++)
        pl_error_blame(error, system->transitions[g_array_index(transitions, guint32, i)].id);
}

static char *list_transitions(const PlSystem *system, const GArray *transitions)
{
    return pl_system_list_names(system, PL_TRANSITION, &g_array_index(transitions, guint32, 0),
                                transitions->len, 6);
}

gboolean pl_check_markovian(const PlSystem *system, GError **error)
{
    g_autoptr(GArray) culprits = g_array_new(FALSE, FALSE, sizeof(guint32));
    for (guint32 t = 0; t < system->n_transitions; t++)
        if (system->transitions[t].timing == PL_DETERMINISTIC)
            g_array_append_val(culprits, t);
    if (culprits->len == 0)
        return TRUE;
    g_autofree char *names = list_transitions(system, culprits);
    pl_fail(error, PL_ERROR_NOT_APPLICABLE,
            "%s %s deterministic, so the net is not a Markov chain; simulate it instead", names,
            culprits->len == 1 ? "is" : "are");
    blame_transitions(system, culprits, error);
    return FALSE;
}

static gboolean check_chain(const PlSpace *space, GError **error)
{
    if (!pl_check_markovian(space->system, error))
        return FALSE;
    g_autoptr(GArray) trap = pl_graph_timeless_trap(space);
    if (trap->len == 0)
        return TRUE;
    g_autofree char *names = list_transitions(space->system, trap);
    pl_fail(error, PL_ERROR_NOT_APPLICABLE,
            "the net has a timeless trap: %s can fire for ever while no time passes; make %s timed", names,
            trap->len == 1 ? "it" : "one of them");
    blame_transitions(space->system, trap, error);
    return FALSE;
}

static gboolean check_rates(const PlSpace *space, const double *rates, GError **error)
{
    for (guint32 i = 0; i < space->n_labels; i++) {
        const PlTransition *transition = &space->system->transitions[space->labels[i].transition];
        const double rate = pl_graph_label_rate(space, rates, i);
        if (rate >= 1 / GREATEST_RATE && rate <= GREATEST_RATE)
            continue;
        if (rate > 0 || !rates)
            pl_fail(
                error, PL_ERROR_LIMIT,
                "%s fires at a rate or weight of %s, too extreme to solve with; keep it between %s and %s",
                transition->name, pl_number(rate).text, pl_number(1 / GREATEST_RATE).text,
                pl_number(GREATEST_RATE).text);
        else
            pl_fail(error, PL_ERROR_USAGE, "the new rate of %s is not a positive number", transition->name);
        pl_error_blame(error, transition->id);
        return FALSE;
    }
    return TRUE;
}

PlSolution *pl_solve(const PlSpace *space, const PlSolveOptions *options, PlJob *job, GError **error)
{
    const PlSolveOptions given = options ? *options : (PlSolveOptions){0};
    g_return_val_if_fail(!given.start || given.start->space == space, NULL);
    if (!check_chain(space, error) || !check_rates(space, given.rates, error))
        return NULL;
    PlSolver solver = {.job = job,
                       .budget = pl_graph_budget(space, space->n_states, job),
                       .accuracy = given.accuracy > 0 ? given.accuracy : PL_DEFAULT_ACCURACY};
    g_autoptr(PlSolution) solution = g_new0(PlSolution, 1);
    g_auto(PlChain) chain = {0};
    solution->space = space;
    if (!pl_chain_init_from(&chain, space, given.rates, &solver.budget, error) ||
        !pl_long_run(solution, &chain, given.start, &solver, error) ||
        !pl_figures_init(&solution->figures, space, solution->occupancy, given.rates, job, error))
        return NULL;
    solution->error_estimate = MAX(solution->error_estimate, 4 * DBL_EPSILON * sqrt(space->n_states));
    return g_steal_pointer(&solution);
}

void pl_solution_free(PlSolution *solution)
{
    if (!solution)
        return;
    pl_figures_clear(&solution->figures);
    g_free(solution->occupancy);
    g_free(solution);
}

static gpointer compute(const PlSystem *system, G_GNUC_UNUSED guint64 argument, PlJob *job, GError **error)
{
    const PlSpace *space = pl_check_markovian(system, error) ? pl_state_space(system, job, error) : NULL;
    return space ? pl_solve(space, NULL, job, error) : NULL;
}

static const PlAnalysis analysis = {PL_SCOPE_ALL, compute, (GDestroyNotify)pl_solution_free};

const PlSolution *pl_steady_state(const PlSystem *system, PlJob *job, GError **error)
{
    return pl_system_result(system, &analysis, 0, job, error);
}

const PlSolution *pl_steady_state_peek(const PlSystem *system)
{
    return pl_system_peek(system, &analysis, 0);
}

double pl_solution_probability(const PlSolution *solution, guint32 state)
{
    return pl_graph_is_tangible(solution->space, state) ? solution->occupancy[state] : 0;
}

void pl_solution_foreach(const PlSolution *solution, PlMarkingFunc visit, gpointer data)
{
    const PlSpace *space = solution->space;
    g_auto(PlUnpacked) marking = pl_unpacked_new(space->system->n_places);
    for (guint32 i = 0; i < space->n_states; i++) {
        const double probability = pl_solution_probability(solution, i);
        if (probability > 0) {
            pl_unpack(space->packing, pl_graph_words(space, i), &marking);
            visit(marking.tokens, probability, data);
        }
    }
}

typedef struct {
    PlRewardFunc reward;
    gpointer data;
    double sum;
} Mean;

static void add_reward(const gint32 *marking, double probability, gpointer data)
{
    Mean *mean = data;
    mean->sum += probability * mean->reward(marking, mean->data);
}

double pl_solution_mean(const PlSolution *solution, PlRewardFunc reward, gpointer data)
{
    Mean mean = {reward, data, 0};
    pl_solution_foreach(solution, add_reward, &mean);
    return mean.sum;
}

static double evaluate(const gint32 *marking, gpointer reward)
{
    return pl_expr_eval(reward, marking);
}

double pl_solution_measure(const PlSolution *solution, const PlExpr *measure)
{
    guint count;
    const PlTerm *terms = pl_expr_terms(measure, &count);
    g_autofree double *values = g_new(double, count);
    for (guint i = 0; i < count; i++)
        values[i] = terms[i].reward ? pl_solution_mean(solution, evaluate, terms[i].reward)
                                    : solution->figures.throughput[terms[i].transition];
    return pl_expr_combine(measure, values);
}

const char *pl_method_name(PlSolverKind method)
{
    static const char *const names[] = {"elimination", "gauss-seidel", "multilevel"};
    return names[method];
}
