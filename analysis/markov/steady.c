#include <float.h>
#include <glib/gi18n.h>
#include <math.h>

#include "analysis/base/text.h"
#include "analysis/markov/averages.h"
#include "analysis/markov/long-run.h"
#include "analysis/markov/product-form/product-form.h"
#include "analysis/markov/regenerative/regenerative.h"
#include "analysis/states/graph.h"
#include "analysis/system/origins.h"

/* Leaves the solvers room within the range of a double. */
#define MAX_RATE 1e40

#define MAX_NAMES 6

const PlMethod pl_method_markov = {N_("Markov chain analysis"), PL_FEATURES_GSPN | PL_FEATURE_VARYING_ARC,
                                   N_("simulate it instead")};

gboolean pl_check_markovian(const PlSystem *system, GError **error)
{
    g_auto(PlWitness) why = {0};
    if (pl_system_uses_only(system, pl_method_markov.supported, &why))
        return TRUE;
    /* Translators: the cause, such as "t1 is deterministic". */
    pl_witness_explain(&why, why.reason, _("%s, so the net is not a Markov chain; simulate it instead"),
                       why.text);
    return pl_witness_fail(&why, system, error);
}

static gboolean check_no_trap(const PlSpace *space, const PlJob *job, GError **error)
{
    g_autoptr(GArray) trap = pl_graph_timeless_trap(space, job, error);
    if (!trap || trap->len == 0)
        return trap != NULL;
    const guint32 *transitions = &g_array_index(trap, guint32, 0);
    g_autofree char *names =
        pl_system_list_names(space->system, PL_TRANSITION, transitions, trap->len, MAX_NAMES);
    pl_fail_because(
        error, PL_ERROR_NOT_APPLICABLE, "timeless-trap",
        ngettext(
            "the net has a timeless trap: %s can fire for ever while no time passes; make it timed",
            "the net has a timeless trap: %s can fire for ever while no time passes; make one of them timed",
            trap->len),
        names);
    for (guint i = 0; i < trap->len; i++)
        pl_error_blame_node(error, space->system, PL_TRANSITION, transitions[i]);
    return FALSE;
}

static gboolean check_rates(const PlSpace *space, const double *rates, GError **error)
{
    for (guint32 i = 0; i < space->n_labels; i++) {
        const PlTransition *transition = &space->system->transitions[space->labels[i].transition];
        const double rate = pl_graph_label_rate(space, rates, i);
        if (rate >= 1 / MAX_RATE && rate <= MAX_RATE)
            continue;
        if (rate > 0 || !rates)
            pl_fail(
                error, PL_ERROR_LIMIT,
                _("%s fires at a rate or weight of %s, too extreme to solve with; keep it between %s and %s"),
                transition->name, pl_number(rate).text, pl_number(1 / MAX_RATE).text,
                pl_number(MAX_RATE).text);
        else
            pl_fail(error, PL_ERROR_USAGE, _("the new rate of %s is not a positive number"),
                    transition->name);
        pl_error_blame_node(error, space->system, PL_TRANSITION, space->labels[i].transition);
        return FALSE;
    }
    return TRUE;
}

static gboolean solve_chain(PlSolution *solution, PlSolveOptions given, PlSolver *solver, GError **error)
{
    g_auto(PlChain) chain = {0};
    return pl_chain_init_from(&chain, solution->space, given.rates, &solver->budget, error) &&
           pl_long_run(solution, &chain, given.start, solver, error) &&
           pl_figures_init(&solution->figures, solution->space, solution->occupancy, given.rates, solver->job,
                           error);
}

static PlSolution *solve(const PlSpace *space, PlSolveOptions given, PlJob *job, GError **error)
{
    if (!check_no_trap(space, job, error) || !check_rates(space, given.rates, error))
        return NULL;
    PlSolver solver = {.job = job,
                       .budget = pl_graph_budget(space, space->n_states, job),
                       .accuracy = given.accuracy > 0 ? given.accuracy : PL_DEFAULT_ACCURACY};
    g_autoptr(PlSolution) solution = g_new0(PlSolution, 1);
    solution->system = space->system;
    solution->space = space;
    solution->n_tangible = pl_space_n_tangible(space->parent ? space->parent : space);
    if (space->parent)
        solution->process = space->clock ? PL_PROCESS_REGENERATIVE : PL_PROCESS_PHASE_TYPE;
    if (!(space->clock ? pl_regenerative_long_run(solution, PL_REGENERATIVE_BEST, &solver, error)
                       : solve_chain(solution, given, &solver, error)))
        return NULL;
    solution->error_estimate = MAX(solution->error_estimate, 4 * DBL_EPSILON * sqrt(space->n_states));
    return g_steal_pointer(&solution);
}

PlSolution *pl_solve(const PlSpace *space, const PlSolveOptions *options, PlJob *job, GError **error)
{
    const PlSolveOptions given = options ? *options : (PlSolveOptions){0};
    g_return_val_if_fail(!given.start || given.start->space == space, NULL);
    const gboolean is_chain = space->parent ? pl_method_check(&pl_method_phase_type, space->system, error)
                                            : pl_check_markovian(space->system, error);
    return is_chain ? solve(space, given, job, error) : NULL;
}

/* The solution on the markings alone, which takes over that on an expanded space. */
static PlSolution *sum_by_marking(PlSolution *expanded, const PlJob *job, GError **error)
{
    const PlSpace *space = expanded->space;
    PlBudget budget = pl_graph_budget(space, space->n_states, job);
    g_autoptr(PlSolution) solution = g_memdup2(expanded, sizeof *expanded);
    solution->expanded = expanded;
    solution->space = space->parent;
    solution->n_recurrent_classes = space->parent->n_recurrent;
    if (!(solution->occupancy = pl_block_new(&budget, space->parent->n_states, sizeof(double), error)))
        return NULL;
    for (guint32 i = 0; i < space->n_states; i++)
        solution->occupancy[space->origin[i]] += expanded->occupancy[i];
    return g_steal_pointer(&solution);
}

void pl_solution_free(PlSolution *solution)
{
    if (!solution)
        return;
    if (solution->expanded)
        pl_solution_free(solution->expanded);
    else
        pl_figures_clear(&solution->figures);
    g_free(solution->occupancy);
    g_free(solution);
}

static gpointer compute(const PlSystem *system, guint64 argument, PlJob *job, GError **error)
{
    PlSolveOptions options = {0};
    memcpy(&options.accuracy, &argument, sizeof argument);
    const PlSpace *space = pl_timed_space(system, job, error);
    PlSolution *solution = space ? solve(space, options, job, error) : NULL;
    return solution && space->parent ? sum_by_marking(solution, job, error) : solution;
}

static const PlAnalysis analysis = {PL_SCOPE_ALL, compute, (GDestroyNotify)pl_solution_free};

const PlSolution *pl_steady_state(const PlSystem *system, PlJob *job, GError **error)
{
    return pl_system_result(system, &analysis, 0, job, error);
}

const PlSolution *pl_steady_state_within(const PlSystem *system, double accuracy, PlJob *job, GError **error)
{
    guint64 argument;
    memcpy(&argument, &accuracy, sizeof argument);
    return pl_system_result(system, &analysis, argument, job, error);
}

const PlSolution *pl_solution_chain(const PlSolution *solution, GError **error)
{
    if (!solution || !pl_method_check(&pl_method_phase_type, solution->space->system, error))
        return NULL;
    return solution->expanded ? solution->expanded : solution;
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
    if (solution->process == PL_PROCESS_PRODUCT_FORM)
        return pl_product_form_measure(solution, measure);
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

const char *pl_process_name(PlProcessKind process)
{
    static const char *const names[] = {"markov", "phase-type", "regenerative", "product-form"};
    return names[process];
}
