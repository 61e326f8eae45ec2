#include "analysis/study/evaluation.h"

#include <glib/gi18n.h>
#include <math.h>

#include "analysis/base/text.h"
#include "analysis/bounds/sums.h"
#include "analysis/bounds/tightening.h"
#include "analysis/decomposition/decomposition.h"
#include "analysis/markov/exact.h"
#include "analysis/passage/measure.h"
#include "analysis/simulation/estimation/estimation.h"
#include "analysis/study/budgets.h"
#include "analysis/study/evaluator.h"

const PlEvaluationBudget pl_budget_strip = {PL_BUDGET_STRIP_GROWTH_NODES, PL_BUDGET_STRIP_NODES,
                                            PL_BUDGET_STRIP_STATES, PL_BUDGET_STRIP_EVENTS};
const PlEvaluationBudget pl_budget_asked = {0, PL_BUDGET_STRIP_NODES, PL_BUDGET_ASKED_STATES,
                                            PL_BUDGET_ASKED_EVENTS};

static guint count_nodes(const PlSystem *system)
{
    return system->n_places + system->n_transitions;
}

/* The job's limit stops an exploration, but a far larger state space may be on the system already. */
gboolean pl_solution_fits(const PlSystem *system, const PlEvaluationBudget *budget, const PlJob *job)
{
    const guint n_nodes = count_nodes(system);
    if (n_nodes > budget->nodes)
        return FALSE;
    const double share = (double)PL_BUDGET_NODES_PER_STATE / MAX(n_nodes, PL_BUDGET_NODES_PER_STATE);
    PlJob limited = *job;
    limited.limits.max_states = (guint64)(share * (double)MIN(budget->states, G_MAXUINT32));
    limited.limits.max_states = MIN(limited.limits.max_states, job->limits.max_states);
    const guint64 states = CLAMP(budget->states, PL_BUDGET_STRIP_STATES, G_MAXUINT32);
    limited.limits.max_memory = MIN(job->limits.max_memory, states * PL_BUDGET_BYTES_PER_STATE);
    limited.limits.threads = 1;
    const PlSpace *space = pl_timed_space(system, &limited, NULL);
    return space && pl_space_n_tangible(space) <= limited.limits.max_states &&
           pl_timed_space_effort(space) <= share * (double)budget->states;
}

static gboolean saved_cut_fits(const PlEvaluator *self, PlJob *job)
{
    const PlDecomposition *decomposition =
        self->cut->len > 0 ? pl_decompose(self->system, self->cut, job, NULL) : NULL;
    return decomposition && pl_largest_subsystem(decomposition) <= (double)self->request->budget->states;
}

static void adopt_narrower_bounds(const PlEvaluator *self)
{
    GPtrArray *steps = self->result->steps;
    const PlBounds *known = pl_tightest_bounds(self->system, pl_evaluator_reference_of(self));
    const PlBoundStep *last = steps->len > 0 ? steps->pdata[steps->len - 1] : NULL;
    if (!known)
        return;
    const PlRange range = pl_evaluator_final_range(self, known);
    if (last && !(range.upper - range.lower < last->range.upper - last->range.lower) &&
        !(isinf(last->range.upper) && pl_range_is_narrower(range, last->range)))
        return;
    g_ptr_array_set_size(steps, 0);
    for (guint i = 0; i < known->steps->len; i++)
        pl_evaluator_add_step(self, known->steps->pdata[i]);
    pl_evaluator_take_bounds(self, known->patches ? PL_BY_PATCHES : PL_BY_GROWTH, known);
}

/* A short run of patches, which goes on from the subnets or, for a measure, from the linear programs. */
static void run_short_patches(const PlEvaluator *self, PlJob *job)
{
    const PlSystem *system = self->quantity.system;
    PlBoundsRequest request = {.reference = pl_evaluator_reference_of(self),
                               .effort = pl_evaluator_is_throughput(self) ? PL_EFFORT_GROW : PL_EFFORT_LP,
                               .reference_only = TRUE};
    const PlBounds *earlier = pl_bounds(system, &request, job, NULL);
    if (!earlier || earlier->contradicted ||
        (pl_evaluator_is_throughput(self) && !pl_range_is_open(earlier->throughput[request.reference])))
        return;
    request.patches = (PlPatchOptions){
        .max_work = PL_BUDGET_PATCH_WORK,
        .resume = earlier,
        .measure = pl_evaluator_is_throughput(self) ? NULL : &system->measures[self->quantity.measure]};
    const PlBounds *bounds = pl_tighten(system, &request, 0, job, NULL);
    if (!bounds || bounds->contradicted || pl_evaluator_is_throughput(self))
        return;
    const PlRange range = pl_tightest_measure(system, self->quantity.measure);
    if (isfinite(range.lower) || isfinite(range.upper))
        pl_evaluator_set_figure(self, PL_BY_PATCHES, PL_BOUND, NAN, range.lower, range.upper);
}

static gboolean wants_patches(const PlEvaluator *self)
{
    const PlFigure *best = pl_evaluation_best(self->result);
    return !self->request->figure_only && count_nodes(self->system) <= self->request->budget->growth_nodes &&
           !(best && best->quality == PL_EXACT) &&
           (self->result->bottleneck || !pl_evaluator_is_throughput(self));
}

/* A run that the user started replaces the figure when it is narrower. */
static void adopt_simulation(const PlEvaluator *self)
{
    const PlSimulation *simulation = pl_simulation_peek(self->quantity.system);
    if (!simulation)
        return;
    const PlTarget target = pl_evaluator_target_of(self);
    const PlEstimate estimate = pl_simulation_target(simulation, &target);
    const PlFigure *figure = &self->result->figures[PL_BY_SIMULATION];
    if (figure->quality == PL_ESTIMATE &&
        (!simulation->settled || figure->high - figure->low <= estimate.high - estimate.low))
        return;
    self->result->simulation = simulation;
    pl_evaluator_take_estimate(self, estimate, simulation->events);
}

static void adopt_known_values(const PlEvaluator *self)
{
    const PlSolution *solution = pl_exact_solution_peek(self->system, self->quantity.system);
    if (solution)
        pl_evaluator_take_solution(self, solution);
    const PlApproximation *approximation = pl_approximation_peek(self->system, self->cut);
    if (approximation && pl_evaluator_is_throughput(self))
        pl_evaluator_take_approximation(self, approximation);
    adopt_simulation(self);
}

static void solve_or_simulate(PlEvaluator *self, PlJob *job, PlJob *limited)
{
    const PlEvaluationRequest *request = self->request;
    if (request->methods & PL_BY_MEASURE_METHODS) {
        pl_evaluator_run(self, request->methods & PL_BY(PL_BY_SOLUTION) ? PL_BY_SOLUTION : PL_BY_SIMULATION,
                         job);
        return;
    }
    const gboolean may_simulate = request->budget->events > 0;
    if (!self->result->solution &&
        pl_solves_by_product_form(self->system, self->quantity.system, PL_QUICK_PRODUCT_FORM, job))
        pl_evaluator_run(self, PL_BY_SOLUTION, job);
    if (!self->result->solution && pl_solution_fits(self->system, request->budget, job)) {
        const PlSpace *space = pl_timed_space(self->system, limited, NULL);
        if (may_simulate && request->on_progress && space &&
            pl_timed_space_effort(space) > PL_BUDGET_INSTANT_STATES)
            pl_evaluator_run(self, PL_BY_SIMULATION, job);
        pl_evaluator_run(self, PL_BY_SOLUTION, limited);
    }
    if (may_simulate && !self->result->solution)
        pl_evaluator_run(self, PL_BY_SIMULATION, job);
}

/* The answer comes before the tighter bounds, which can take longer. */
static void run_within_budget(PlEvaluator *self, PlJob *job)
{
    const PlEvaluationBudget *budget = self->request->budget;
    const guint n_nodes = count_nodes(self->system);
    PlJob limited = *job;
    limited.limits.max_states = MIN(job->limits.max_states, budget->states);
    limited.limits.threads = 1;

    adopt_known_values(self);
    if (pl_evaluator_is_throughput(self))
        pl_evaluator_run(self, PL_BY_SLOWEST_SUBNET, job);
    solve_or_simulate(self, job, &limited);
    if (self->result->bottleneck && n_nodes <= budget->nodes && !self->request->figure_only)
        pl_evaluator_run(self, n_nodes <= budget->growth_nodes ? PL_BY_GROWTH : PL_BY_COMPONENTS, &limited);
    if (wants_patches(self))
        run_short_patches(self, &limited);
    if (self->result->bottleneck)
        adopt_narrower_bounds(self);
    if (pl_evaluator_is_throughput(self) && !self->request->figure_only && saved_cut_fits(self, job))
        pl_evaluator_run(self, PL_BY_DECOMPOSITION, job);
    /* Other threads may have finished theirs meanwhile. */
    adopt_known_values(self);
}

/* A measure with a percentile of a response time, which neither the steady state nor the averages of a
 * simulation give. */

static gboolean run_passage(const PlEvaluator *self, PlEvaluationMethod method, PlJob *job)
{
    const PlEvaluationRequest *request = self->request;
    const gboolean exact = method == PL_BY_SOLUTION;
    PlPassageRequest how = pl_passage_defaults(PL_PASSAGE_THROUGH);
    how.method = exact ? PL_PASSAGE_EXACT : PL_PASSAGE_SIMULATED;
    how.sampling.max_events =
        request->budget && request->budget->events ? request->budget->events : PL_BUDGET_CASE_EVENTS;
    how.sampling.precision = request->precision > 0 ? request->precision : how.sampling.precision;
    how.sampling.seed = request->seed > 0 ? request->seed : how.sampling.seed;
    if (request->budget && !request->methods) {
        how.max_states = request->budget->states;
        how.max_work = PL_BUDGET_PASSAGE_WORK;
    }
    PlEstimate value;
    GError *reason = NULL;
    const PlExpr *measure = self->quantity.system->measures[self->quantity.measure].expr;
    if (!pl_passage_measure(self->system, measure, &how, &value, &self->result->events, job, &reason)) {
        self->result->figures[method] = pl_evaluator_no_figure(method, reason);
        return FALSE;
    }
    self->result->solution = pl_steady_state_peek(self->system);
    pl_evaluator_set_figure(self, method, exact ? PL_EXACT : PL_ESTIMATE, value.mean, value.low, value.high);
    pl_evaluator_report(self);
    return TRUE;
}

static void run_passages(const PlEvaluator *self, PlJob *job)
{
    const PlEvaluationRequest *request = self->request;
    const gboolean choose = request->budget && !request->methods;
    const gboolean solves = choose ? pl_solution_fits(self->system, request->budget, job)
                                   : (request->methods & PL_BY(PL_BY_SOLUTION)) != 0;
    const gboolean solved = solves && run_passage(self, PL_BY_SOLUTION, job);
    if (choose ? !solved && request->budget->events > 0 : (request->methods & PL_BY(PL_BY_SIMULATION)) != 0)
        run_passage(self, PL_BY_SIMULATION, job);
}

static PlEvaluation *new_evaluation(void)
{
    PlEvaluation *evaluation = g_new0(PlEvaluation, 1);
    for (PlEvaluationMethod method = 0; method < PL_N_EVALUATION_METHODS; method++)
        evaluation->figures[method] = pl_evaluator_no_figure(method, NULL);
    evaluation->steps = g_ptr_array_new_with_free_func((GDestroyNotify)pl_bound_step_unref);
    return evaluation;
}

void pl_evaluation_free(PlEvaluation *evaluation)
{
    for (PlEvaluationMethod method = 0; method < PL_N_EVALUATION_METHODS; method++)
        g_clear_error(&evaluation->figures[method].reason);
    g_ptr_array_unref(evaluation->steps);
    g_free(evaluation);
}

PlEvaluation *pl_evaluate(const PlNet *net, const PlSystem *system, const PlEvaluationRequest *request,
                          PlJob *job, GError **error)
{
    if (!request->budget && request->quantity.measure &&
        (request->methods & ~(PL_BY_MEASURE_METHODS | PL_BY(PL_BY_PATCHES)))) {
        pl_fail(error, PL_ERROR_USAGE, _("only the methods exact and simulation give a measure"));
        return NULL;
    }
    g_auto(PlCompiledQuantity) quantity = {0};
    if (!pl_quantity_compile(&request->quantity, net, system, &quantity, error))
        return NULL;
    g_autoptr(GArray) cut = pl_saved_cut(net, system);
    g_autoptr(PlEvaluation) result = new_evaluation();
    result->of_measure = quantity.measure != PL_NONE;
    PlEvaluator evaluator = {
        .system = system, .quantity = quantity, .cut = cut, .request = request, .result = result};
    if (result->of_measure && pl_expr_has_passage(quantity.system->measures[quantity.measure].expr)) {
        run_passages(&evaluator, job);
    } else if (request->budget) {
        run_within_budget(&evaluator, job);
    } else {
        for (PlEvaluationMethod method = 0; method < PL_N_EVALUATION_METHODS; method++)
            if ((request->methods & PL_BY(method)) && pl_job_continues(job, NULL))
                pl_evaluator_run(&evaluator, method, job);
    }
    return pl_job_continues(job, error) ? g_steal_pointer(&result) : NULL;
}

PlRange pl_evaluation_range(const PlEvaluation *evaluation)
{
    PlRange range = {evaluation->of_measure ? -INFINITY : 0, INFINITY};
    for (const PlFigure *figure = evaluation->figures; figure < evaluation->figures + PL_N_EVALUATION_METHODS;
         figure++)
        if (figure->quality == PL_BOUND || (figure->quality == PL_EXACT && figure->method != PL_BY_SOLUTION))
            range = (PlRange){fmax(range.lower, figure->low), fmin(range.upper, figure->high)};
    return range;
}

const PlFigure *pl_evaluation_best(const PlEvaluation *evaluation)
{
    /* Among figures of one quality, the earlier method here is the more accurate. */
    static const PlEvaluationMethod BY_ACCURACY[PL_N_EVALUATION_METHODS] = {
        PL_BY_SOLUTION,   PL_BY_SIMULATION, PL_BY_DECOMPOSITION, PL_BY_PATCHES, PL_BY_GROWTH,
        PL_BY_COMPONENTS, PL_BY_LP,         PL_BY_SLOWEST_SUBNET};
    const PlFigure *best = NULL;
    for (gsize i = 0; i < G_N_ELEMENTS(BY_ACCURACY); i++) {
        const PlFigure *figure = &evaluation->figures[BY_ACCURACY[i]];
        if (figure->quality == PL_EXACT)
            return figure;
        if (!best && figure->quality != PL_UNLABELLED)
            best = figure;
    }
    return best;
}
