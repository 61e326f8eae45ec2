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

const PlEvaluationBudget pl_budget_strip = {PL_BUDGET_STRIP_GROWTH_NODES, PL_BUDGET_STRIP_NODES,
                                            PL_BUDGET_STRIP_STATES, PL_BUDGET_STRIP_EVENTS};
const PlEvaluationBudget pl_budget_asked = {0, PL_BUDGET_STRIP_NODES, PL_BUDGET_ASKED_STATES,
                                            PL_BUDGET_ASKED_EVENTS};

typedef struct {
    const PlSystem *system;
    PlCompiledQuantity quantity;
    const GArray *cut;
    const PlEvaluationRequest *request;
    PlEvaluation *result;
    PlEvaluationMethod method; /* the one that is running */

    /* How the range of the first instance gives that of the sum: times `factor` or, if that is NaN, plus the
     * range of the `others`. The factor is 0 until it is known. */
    double factor;
    PlRange others;
} Evaluator;

static gboolean is_throughput(const Evaluator *self)
{
    return self->quantity.measure == PL_NONE;
}

static guint32 reference_of(const Evaluator *self)
{
    return self->quantity.transitions.at[0];
}

static double sum_over_instances(const Evaluator *self, const double *throughput)
{
    double sum = 0;
    for (guint i = 0; i < self->quantity.transitions.n; i++)
        sum += throughput[self->quantity.transitions.at[i]];
    return sum;
}

/* Bounds are proven for one transition of the system. This finds how they carry over to the sum. */
static gboolean prepare_sum(Evaluator *self, PlJob *job, GError **error)
{
    if (self->factor != 0)
        return TRUE;
    const double factor = pl_sum_factor(self->system, reference_of(self), job);
    if (isnan(factor)) {
        if (self->request->budget &&
            self->system->n_places + self->system->n_transitions > PL_MARKINGS_ARE_CHEAP)
            return pl_fail_because(
                error, PL_ERROR_NOT_APPLICABLE, "several-instances",
                _("the instances of the transition differ, and are too many to bound one by one unasked"));
        const PlBounds *bounds = pl_bounds(
            self->system, &(PlBoundsRequest){.reference = reference_of(self), .effort = PL_EFFORT_LP}, job,
            error);
        if (!bounds)
            return FALSE;
        g_autofree PlRange *ranges =
            g_memdup2(bounds->throughput, self->system->n_transitions * sizeof *ranges);
        ranges[reference_of(self)] = (PlRange){0, 0};
        self->others = pl_range_of_sum(self->system, self->quantity.transitions, ranges);
    }
    self->factor = factor;
    return TRUE;
}

static PlRange range_of_sum(const Evaluator *self, PlRange first)
{
    return isnan(self->factor) ? pl_range_plus(first, self->others) : pl_range_times(first, self->factor);
}

static void add_step(const Evaluator *self, const PlBoundStep *step)
{
    const PlBoundSide side = step->side == PL_SIDE_BOTH && isnan(self->factor) ? PL_SIDE_UPPER : step->side;
    g_ptr_array_add(self->result->steps, self->factor == 1
                                             ? pl_bound_step_ref(step)
                                             : pl_bound_step_with_range(self->system, step, side,
                                                                        range_of_sum(self, step->range)));
}

/* The last range of the sum, which may have gained from what is known of the other instances. */
static PlRange final_range(const Evaluator *self, const PlBounds *bounds)
{
    const PlRange range = range_of_sum(self, bounds->throughput[bounds->reference]);
    if (!isnan(self->factor))
        return range;
    const PlRange sum = pl_range_of_sum(self->system, self->quantity.transitions, bounds->throughput);
    return (PlRange){fmax(range.lower, sum.lower), fmin(range.upper, sum.upper)};
}

static void report(const Evaluator *self)
{
    if (self->request->on_progress)
        self->request->on_progress(self->result, self->request->data);
}

/* Takes `reason`, which may be NULL. */
static PlFigure no_figure(PlEvaluationMethod method, GError *reason)
{
    return (PlFigure){NAN, NAN, NAN, PL_UNLABELLED, method, reason};
}

static void set_figure(const Evaluator *self, PlEvaluationMethod method, PlQuality quality, double value,
                       double low, double high)
{
    PlFigure *figure = &self->result->figures[method];
    g_clear_error(&figure->reason);
    if (quality == PL_BOUND || !isnan(value)) {
        *figure = (PlFigure){value, low, high, quality, method, NULL};
    } else {
        *figure = no_figure(method, NULL);
        pl_fail_because(&figure->reason, PL_ERROR_NUMERIC, "undefined-measure",
                        _("the measure is undefined, as 0/0 is"));
    }
}

/* The figure of each method, from its result. */

static void take_range(const Evaluator *self, PlEvaluationMethod method, PlRange range)
{
    const GPtrArray *steps = self->result->steps;
    const PlBoundStep *last = steps->len > 0 ? steps->pdata[steps->len - 1] : NULL;
    if (last && last->side == PL_SIDE_BOTH)
        set_figure(self, method, PL_EXACT, range.upper, range.lower, range.upper);
    else
        set_figure(self, method, PL_BOUND, NAN, range.lower, range.upper);
}

static void take_step(const PlBoundStep *step, gpointer data)
{
    const Evaluator *self = data;
    add_step(self, step);
    take_range(self, self->method, range_of_sum(self, step->range));
    report(self);
}

/* Once the steps have been taken. */
static void take_bounds(const Evaluator *self, PlEvaluationMethod method, const PlBounds *bounds)
{
    const PlRange range = final_range(self, bounds);
    GPtrArray *steps = self->result->steps;
    if (isnan(self->factor) && steps->len > 0) {
        const PlBoundStep *last = bounds->steps->pdata[bounds->steps->len - 1];
        const PlBoundSide side =
            last->side == PL_SIDE_BOTH && pl_range_is_open(range) ? PL_SIDE_UPPER : last->side;
        g_ptr_array_remove_index(steps, steps->len - 1);
        g_ptr_array_add(steps, pl_bound_step_with_range(self->system, last, side, range));
    }
    take_range(self, method, range);
}

static void take_solution(const Evaluator *self, const PlSolution *solution)
{
    const PlCompiledQuantity *quantity = &self->quantity;
    double value;
    if (is_throughput(self))
        value = sum_over_instances(self, solution->figures.throughput);
    else if (quantity->system == self->system)
        value = solution->figures.measures[quantity->measure];
    else
        value = pl_solution_measure(solution, quantity->system->measures[quantity->measure].expr);
    self->result->solution = solution;
    set_figure(self, PL_BY_SOLUTION, PL_EXACT, value, value, value);
}

static void take_approximation(const Evaluator *self, const PlApproximation *approximation)
{
    set_figure(self, PL_BY_DECOMPOSITION, PL_ESTIMATE, sum_over_instances(self, approximation->throughput),
               NAN, NAN);
}

static PlTarget target_of(const Evaluator *self)
{
    return (PlTarget){self->quantity.system, self->quantity.transitions, self->quantity.measure};
}

static void take_estimate(const Evaluator *self, PlEstimate estimate, guint64 events)
{
    self->result->events = events;
    set_figure(self, PL_BY_SIMULATION, PL_ESTIMATE, estimate.mean, estimate.low, estimate.high);
}

static void take_early_estimate(PlEstimate so_far, guint64 events, gpointer data)
{
    take_estimate(data, so_far, events);
    if (!isnan(so_far.mean))
        report(data);
}

/* The methods. */

static void run_slowest_subnet(Evaluator *self, PlJob *job, GError **error)
{
    if (!prepare_sum(self, job, error))
        return;
    self->result->bottleneck = pl_bottleneck(self->system, reference_of(self), job, error);
    if (self->result->bottleneck)
        set_figure(self, PL_BY_SLOWEST_SUBNET, PL_BOUND, NAN, 0,
                   range_of_sum(self, (PlRange){0, self->result->bottleneck->upper}).upper);
}

/* Later proofs build on earlier ones, so after a contradiction none of those seen so far can be trusted. */
static void withdraw_bounds(const Evaluator *self)
{
    g_ptr_array_set_size(self->result->steps, 0);
    self->result->bottleneck = NULL;
    for (PlEvaluationMethod method = 0; method <= self->method; method++) {
        PlFigure *figure = &self->result->figures[method];
        g_clear_error(&figure->reason);
        *figure = no_figure(method, NULL);
        pl_fail_because(&figure->reason, PL_ERROR_NUMERIC, "contradicting-proofs",
                        _("two proofs contradict each other, so no bound is given"));
    }
}

static void run_bounds(Evaluator *self, PlEffort effort, PlJob *job, GError **error)
{
    if (!prepare_sum(self, job, error))
        return;
    const PlBoundsRequest request = {
        .reference = reference_of(self),
        .effort = effort,
        /* Unasked work takes the default, which shrinks as subnets grow. */
        .max_states = self->request->budget ? 0 : MIN(job->limits.max_states, PL_DEFAULT_BOUND_STATES),
        .reference_only = !isnan(self->factor),
        .on_step = take_step,
        .data = self,
        .patches.seconds = PL_DEFAULT_PATCH_SECONDS};
    g_ptr_array_set_size(self->result->steps, 0);
    const PlBounds *bounds = pl_bounds(self->system, &request, job, error);
    if (bounds && bounds->contradicted)
        withdraw_bounds(self);
    else if (bounds)
        take_bounds(self, self->method, bounds);
}

static void bound_measure(const Evaluator *self, PlJob *job, GError **error)
{
    const PlCompiledQuantity *quantity = &self->quantity;
    const PlBoundsRequest request = {.reference = reference_of(self),
                                     .effort = PL_EFFORT_PATCHES,
                                     .max_states = MIN(job->limits.max_states, PL_DEFAULT_BOUND_STATES),
                                     .reference_only = TRUE,
                                     .patches = {.seconds = PL_DEFAULT_PATCH_SECONDS,
                                                 .measure = &quantity->system->measures[quantity->measure]}};
    g_autoptr(PlBounds) bounds = pl_bounds_until(quantity->system, &request, job, error);
    if (bounds)
        set_figure(self, PL_BY_PATCHES, PL_BOUND, NAN, bounds->measures[quantity->measure].lower,
                   bounds->measures[quantity->measure].upper);
}

static void run_solution(const Evaluator *self, PlJob *job, GError **error)
{
    const PlSolution *solution = pl_exact_solution(self->system, self->quantity.system, 0, job, error);
    if (solution)
        take_solution(self, solution);
}

static void run_decomposition(const Evaluator *self, PlJob *job, GError **error)
{
    const PlApproximation *approximation = pl_approximate(self->system, self->cut, job, error);
    if (approximation)
        take_approximation(self, approximation);
}

static void run_simulation(Evaluator *self, PlJob *job, GError **error)
{
    const PlEvaluationRequest *request = self->request;
    const PlTarget target = target_of(self);
    PlSimulationOptions options = pl_simulation_defaults(reference_of(self));
    options.max_events = request->budget ? request->budget->events : PL_BUDGET_CASE_EVENTS;
    options.precision = request->precision > 0 ? request->precision : options.precision;
    options.seed = request->seed > 0 ? request->seed : options.seed;
    const PlEstimation *estimation =
        pl_estimate(self->system, &target, &options, take_early_estimate, self, job, error);
    if (!estimation)
        return;
    const PlSimulation *simulation = self->result->simulation = estimation->simulation;
    take_estimate(self, estimation->figure, simulation->events);
    if (!simulation->settled && !request->budget)
        pl_fail_because(error, PL_ERROR_NUMERIC, "not-settled",
                        _("the runs had not settled after %s firings; simulate this case by itself"),
                        pl_count(simulation->events).text);
}

static void run(Evaluator *self, PlEvaluationMethod method, PlJob *job)
{
    GError *reason = NULL;
    self->method = method;
    switch (method) {
    case PL_BY_SLOWEST_SUBNET:
        run_slowest_subnet(self, job, &reason);
        break;
    case PL_BY_LP:
        run_bounds(self, PL_EFFORT_LP, job, &reason);
        break;
    case PL_BY_COMPONENTS:
        run_bounds(self, PL_EFFORT_COMPONENTS, job, &reason);
        break;
    case PL_BY_GROWTH:
        run_bounds(self, PL_EFFORT_GROW, job, &reason);
        break;
    case PL_BY_PATCHES:
        if (is_throughput(self))
            run_bounds(self, PL_EFFORT_PATCHES, job, &reason);
        else
            bound_measure(self, job, &reason);
        break;
    case PL_BY_SOLUTION:
        run_solution(self, job, &reason);
        break;
    case PL_BY_DECOMPOSITION:
        run_decomposition(self, job, &reason);
        break;
    case PL_BY_SIMULATION:
        run_simulation(self, job, &reason);
        break;
    case PL_N_EVALUATION_METHODS:
        g_assert_not_reached();
    }
    if (reason) {
        g_clear_error(&self->result->figures[method].reason);
        self->result->figures[method] = no_figure(method, reason);
    } else {
        report(self);
    }
}

/* The choice of methods within a budget. */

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

static gboolean saved_cut_fits(const Evaluator *self, PlJob *job)
{
    const PlDecomposition *decomposition =
        self->cut->len > 0 ? pl_decompose(self->system, self->cut, job, NULL) : NULL;
    return decomposition && pl_largest_subsystem(decomposition) <= (double)self->request->budget->states;
}

static void adopt_narrower_bounds(const Evaluator *self)
{
    GPtrArray *steps = self->result->steps;
    const PlBounds *known = pl_tightest_bounds(self->system, reference_of(self));
    const PlBoundStep *last = steps->len > 0 ? steps->pdata[steps->len - 1] : NULL;
    if (!known)
        return;
    const PlRange range = final_range(self, known);
    if (last && !(range.upper - range.lower < last->range.upper - last->range.lower) &&
        !(isinf(last->range.upper) && pl_range_is_narrower(range, last->range)))
        return;
    g_ptr_array_set_size(steps, 0);
    for (guint i = 0; i < known->steps->len; i++)
        add_step(self, known->steps->pdata[i]);
    take_bounds(self, known->patches ? PL_BY_PATCHES : PL_BY_GROWTH, known);
}

/* A short run of patches, which goes on from the subnets or, for a measure, from the linear programs. */
static void run_short_patches(const Evaluator *self, PlJob *job)
{
    const PlSystem *system = self->quantity.system;
    PlBoundsRequest request = {.reference = reference_of(self),
                               .effort = is_throughput(self) ? PL_EFFORT_GROW : PL_EFFORT_LP,
                               .reference_only = TRUE};
    const PlBounds *earlier = pl_bounds(system, &request, job, NULL);
    if (!earlier || earlier->contradicted ||
        (is_throughput(self) && !pl_range_is_open(earlier->throughput[request.reference])))
        return;
    request.patches =
        (PlPatchOptions){.max_work = PL_BUDGET_PATCH_WORK,
                         .resume = earlier,
                         .measure = is_throughput(self) ? NULL : &system->measures[self->quantity.measure]};
    const PlBounds *bounds = pl_tighten(system, &request, 0, job, NULL);
    if (!bounds || bounds->contradicted || is_throughput(self))
        return;
    const PlRange range = pl_tightest_measure(system, self->quantity.measure);
    if (isfinite(range.lower) || isfinite(range.upper))
        set_figure(self, PL_BY_PATCHES, PL_BOUND, NAN, range.lower, range.upper);
}

static gboolean wants_patches(const Evaluator *self)
{
    const PlFigure *best = pl_evaluation_best(self->result);
    return !self->request->figure_only && count_nodes(self->system) <= self->request->budget->growth_nodes &&
           !(best && best->quality == PL_EXACT) && (self->result->bottleneck || !is_throughput(self));
}

/* A run that the user started replaces the figure when it is narrower. */
static void adopt_simulation(const Evaluator *self)
{
    const PlSimulation *simulation = pl_simulation_peek(self->quantity.system);
    if (!simulation)
        return;
    const PlTarget target = target_of(self);
    const PlEstimate estimate = pl_simulation_target(simulation, &target);
    const PlFigure *figure = &self->result->figures[PL_BY_SIMULATION];
    if (figure->quality == PL_ESTIMATE &&
        (!simulation->settled || figure->high - figure->low <= estimate.high - estimate.low))
        return;
    self->result->simulation = simulation;
    take_estimate(self, estimate, simulation->events);
}

static void adopt_known_values(const Evaluator *self)
{
    const PlSolution *solution = pl_exact_solution_peek(self->system, self->quantity.system);
    if (solution)
        take_solution(self, solution);
    const PlApproximation *approximation = pl_approximation_peek(self->system, self->cut);
    if (approximation && is_throughput(self))
        take_approximation(self, approximation);
    adopt_simulation(self);
}

static void solve_or_simulate(Evaluator *self, PlJob *job, PlJob *limited)
{
    const PlEvaluationRequest *request = self->request;
    if (request->methods & PL_BY_MEASURE_METHODS) {
        run(self, request->methods & PL_BY(PL_BY_SOLUTION) ? PL_BY_SOLUTION : PL_BY_SIMULATION, job);
        return;
    }
    const gboolean may_simulate = request->budget->events > 0;
    if (!self->result->solution &&
        pl_solves_by_product_form(self->system, self->quantity.system, PL_QUICK_PRODUCT_FORM, job))
        run(self, PL_BY_SOLUTION, job);
    if (!self->result->solution && pl_solution_fits(self->system, request->budget, job)) {
        const PlSpace *space = pl_timed_space(self->system, limited, NULL);
        if (may_simulate && request->on_progress && space &&
            pl_timed_space_effort(space) > PL_BUDGET_INSTANT_STATES)
            run(self, PL_BY_SIMULATION, job);
        run(self, PL_BY_SOLUTION, limited);
    }
    if (may_simulate && !self->result->solution)
        run(self, PL_BY_SIMULATION, job);
}

/* The answer comes before the tighter bounds, which can take longer. */
static void run_within_budget(Evaluator *self, PlJob *job)
{
    const PlEvaluationBudget *budget = self->request->budget;
    const guint n_nodes = count_nodes(self->system);
    PlJob limited = *job;
    limited.limits.max_states = MIN(job->limits.max_states, budget->states);
    limited.limits.threads = 1;

    adopt_known_values(self);
    if (is_throughput(self))
        run(self, PL_BY_SLOWEST_SUBNET, job);
    solve_or_simulate(self, job, &limited);
    if (self->result->bottleneck && n_nodes <= budget->nodes && !self->request->figure_only)
        run(self, n_nodes <= budget->growth_nodes ? PL_BY_GROWTH : PL_BY_COMPONENTS, &limited);
    if (wants_patches(self))
        run_short_patches(self, &limited);
    if (self->result->bottleneck)
        adopt_narrower_bounds(self);
    if (is_throughput(self) && !self->request->figure_only && saved_cut_fits(self, job))
        run(self, PL_BY_DECOMPOSITION, job);
    /* Other threads may have finished theirs meanwhile. */
    adopt_known_values(self);
}

/* A measure with a percentile of a response time, which neither the steady state nor the averages of a
 * simulation give. */

static gboolean run_passage(const Evaluator *self, PlEvaluationMethod method, PlJob *job)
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
        self->result->figures[method] = no_figure(method, reason);
        return FALSE;
    }
    self->result->solution = pl_steady_state_peek(self->system);
    set_figure(self, method, exact ? PL_EXACT : PL_ESTIMATE, value.mean, value.low, value.high);
    report(self);
    return TRUE;
}

static void run_passages(const Evaluator *self, PlJob *job)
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
        evaluation->figures[method] = no_figure(method, NULL);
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
    Evaluator evaluator = {
        .system = system, .quantity = quantity, .cut = cut, .request = request, .result = result};
    if (result->of_measure && pl_expr_has_passage(quantity.system->measures[quantity.measure].expr)) {
        run_passages(&evaluator, job);
    } else if (request->budget) {
        run_within_budget(&evaluator, job);
    } else {
        for (PlEvaluationMethod method = 0; method < PL_N_EVALUATION_METHODS; method++)
            if ((request->methods & PL_BY(method)) && pl_job_continues(job, NULL))
                run(&evaluator, method, job);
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
