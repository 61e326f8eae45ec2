#include "analysis/study/evaluator.h"

#include <glib/gi18n.h>
#include <math.h>

#include "analysis/base/text.h"
#include "analysis/bounds/sums.h"
#include "analysis/bounds/tightening.h"
#include "analysis/decomposition/decomposition.h"
#include "analysis/markov/exact.h"
#include "analysis/simulation/estimation/estimation.h"
#include "analysis/study/budgets.h"

gboolean pl_evaluator_is_throughput(const PlEvaluator *self)
{
    return self->quantity.measure == PL_NONE;
}

guint32 pl_evaluator_reference_of(const PlEvaluator *self)
{
    return self->quantity.transitions.at[0];
}

static double sum_over_instances(const PlEvaluator *self, const double *throughput)
{
    double sum = 0;
    for (guint i = 0; i < self->quantity.transitions.n; i++)
        sum += throughput[self->quantity.transitions.at[i]];
    return sum;
}

/* Bounds are proven for one transition of the system. This finds how they carry over to the sum. */
static gboolean prepare_sum(PlEvaluator *self, PlJob *job, GError **error)
{
    if (self->factor != 0)
        return TRUE;
    const double factor = pl_sum_factor(self->system, pl_evaluator_reference_of(self), job);
    if (isnan(factor)) {
        if (self->request->budget &&
            self->system->n_places + self->system->n_transitions > PL_MARKINGS_ARE_CHEAP)
            return pl_fail_because(
                error, PL_ERROR_NOT_APPLICABLE, "several-instances",
                _("the instances of the transition differ, and are too many to bound one by one unasked"));
        const PlBounds *bounds = pl_bounds(
            self->system,
            &(PlBoundsRequest){.reference = pl_evaluator_reference_of(self), .effort = PL_EFFORT_LP}, job,
            error);
        if (!bounds)
            return FALSE;
        g_autofree PlRange *ranges =
            g_memdup2(bounds->throughput, self->system->n_transitions * sizeof *ranges);
        ranges[pl_evaluator_reference_of(self)] = (PlRange){0, 0};
        self->others = pl_range_of_sum(self->system, self->quantity.transitions, ranges);
    }
    self->factor = factor;
    return TRUE;
}

static PlRange range_of_sum(const PlEvaluator *self, PlRange first)
{
    return isnan(self->factor) ? pl_range_plus(first, self->others) : pl_range_times(first, self->factor);
}

void pl_evaluator_add_step(const PlEvaluator *self, const PlBoundStep *step)
{
    const PlBoundSide side = step->side == PL_SIDE_BOTH && isnan(self->factor) ? PL_SIDE_UPPER : step->side;
    g_ptr_array_add(self->result->steps, self->factor == 1
                                             ? pl_bound_step_ref(step)
                                             : pl_bound_step_with_range(self->system, step, side,
                                                                        range_of_sum(self, step->range)));
}

PlRange pl_evaluator_final_range(const PlEvaluator *self, const PlBounds *bounds)
{
    const PlRange range = range_of_sum(self, bounds->throughput[bounds->reference]);
    if (!isnan(self->factor))
        return range;
    const PlRange sum = pl_range_of_sum(self->system, self->quantity.transitions, bounds->throughput);
    return (PlRange){fmax(range.lower, sum.lower), fmin(range.upper, sum.upper)};
}

void pl_evaluator_report(const PlEvaluator *self)
{
    if (self->request->on_progress)
        self->request->on_progress(self->result, self->request->data);
}

PlFigure pl_evaluator_no_figure(PlEvaluationMethod method, GError *reason)
{
    return (PlFigure){NAN, NAN, NAN, PL_UNLABELLED, method, reason};
}

void pl_evaluator_set_figure(const PlEvaluator *self, PlEvaluationMethod method, PlQuality quality,
                             double value, double low, double high)
{
    PlFigure *figure = &self->result->figures[method];
    g_clear_error(&figure->reason);
    if (quality == PL_BOUND || !isnan(value)) {
        *figure = (PlFigure){value, low, high, quality, method, NULL};
    } else {
        *figure = pl_evaluator_no_figure(method, NULL);
        pl_fail_because(&figure->reason, PL_ERROR_NUMERIC, "undefined-measure",
                        _("the measure is undefined, as 0/0 is"));
    }
}

/* The figure of each method, from its result. */

static void take_range(const PlEvaluator *self, PlEvaluationMethod method, PlRange range)
{
    const GPtrArray *steps = self->result->steps;
    const PlBoundStep *last = steps->len > 0 ? steps->pdata[steps->len - 1] : NULL;
    if (last && last->side == PL_SIDE_BOTH)
        pl_evaluator_set_figure(self, method, PL_EXACT, range.upper, range.lower, range.upper);
    else
        pl_evaluator_set_figure(self, method, PL_BOUND, NAN, range.lower, range.upper);
}

static void take_step(const PlBoundStep *step, gpointer data)
{
    const PlEvaluator *self = data;
    pl_evaluator_add_step(self, step);
    take_range(self, self->method, range_of_sum(self, step->range));
    pl_evaluator_report(self);
}

void pl_evaluator_take_bounds(const PlEvaluator *self, PlEvaluationMethod method, const PlBounds *bounds)
{
    const PlRange range = pl_evaluator_final_range(self, bounds);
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

void pl_evaluator_take_solution(const PlEvaluator *self, const PlSolution *solution)
{
    const PlCompiledQuantity *quantity = &self->quantity;
    double value;
    if (pl_evaluator_is_throughput(self))
        value = sum_over_instances(self, solution->figures.throughput);
    else if (quantity->system == self->system)
        value = solution->figures.measures[quantity->measure];
    else
        value = pl_solution_measure(solution, quantity->system->measures[quantity->measure].expr);
    self->result->solution = solution;
    pl_evaluator_set_figure(self, PL_BY_SOLUTION, PL_EXACT, value, value, value);
}

void pl_evaluator_take_approximation(const PlEvaluator *self, const PlApproximation *approximation)
{
    pl_evaluator_set_figure(self, PL_BY_DECOMPOSITION, PL_ESTIMATE,
                            sum_over_instances(self, approximation->throughput), NAN, NAN);
}

PlTarget pl_evaluator_target_of(const PlEvaluator *self)
{
    return (PlTarget){self->quantity.system, self->quantity.transitions, self->quantity.measure};
}

void pl_evaluator_take_estimate(const PlEvaluator *self, PlEstimate estimate, guint64 events)
{
    self->result->events = events;
    pl_evaluator_set_figure(self, PL_BY_SIMULATION, PL_ESTIMATE, estimate.mean, estimate.low, estimate.high);
}

static void take_early_estimate(PlEstimate so_far, guint64 events, gpointer data)
{
    pl_evaluator_take_estimate(data, so_far, events);
    if (!isnan(so_far.mean))
        pl_evaluator_report(data);
}

/* The methods. */

static void run_slowest_subnet(PlEvaluator *self, PlJob *job, GError **error)
{
    if (!prepare_sum(self, job, error))
        return;
    self->result->bottleneck = pl_bottleneck(self->system, pl_evaluator_reference_of(self), job, error);
    if (self->result->bottleneck)
        pl_evaluator_set_figure(self, PL_BY_SLOWEST_SUBNET, PL_BOUND, NAN, 0,
                                range_of_sum(self, (PlRange){0, self->result->bottleneck->upper}).upper);
}

/* Later proofs build on earlier ones, so after a contradiction none of those seen so far can be trusted. */
static void withdraw_bounds(const PlEvaluator *self)
{
    g_ptr_array_set_size(self->result->steps, 0);
    self->result->bottleneck = NULL;
    for (PlEvaluationMethod method = 0; method <= self->method; method++) {
        PlFigure *figure = &self->result->figures[method];
        g_clear_error(&figure->reason);
        *figure = pl_evaluator_no_figure(method, NULL);
        pl_fail_because(&figure->reason, PL_ERROR_NUMERIC, "contradicting-proofs",
                        _("two proofs contradict each other, so no bound is given"));
    }
}

static void run_bounds(PlEvaluator *self, PlEffort effort, PlJob *job, GError **error)
{
    if (!prepare_sum(self, job, error))
        return;
    const PlBoundsRequest request = {
        .reference = pl_evaluator_reference_of(self),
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
        pl_evaluator_take_bounds(self, self->method, bounds);
}

static void bound_measure(const PlEvaluator *self, PlJob *job, GError **error)
{
    const PlCompiledQuantity *quantity = &self->quantity;
    const PlBoundsRequest request = {.reference = pl_evaluator_reference_of(self),
                                     .effort = PL_EFFORT_PATCHES,
                                     .max_states = MIN(job->limits.max_states, PL_DEFAULT_BOUND_STATES),
                                     .reference_only = TRUE,
                                     .patches = {.seconds = PL_DEFAULT_PATCH_SECONDS,
                                                 .measure = &quantity->system->measures[quantity->measure]}};
    g_autoptr(PlBounds) bounds = pl_bounds_until(quantity->system, &request, job, error);
    if (bounds)
        pl_evaluator_set_figure(self, PL_BY_PATCHES, PL_BOUND, NAN, bounds->measures[quantity->measure].lower,
                                bounds->measures[quantity->measure].upper);
}

static void run_solution(const PlEvaluator *self, PlJob *job, GError **error)
{
    const PlSolution *solution = pl_exact_solution(self->system, self->quantity.system, 0, job, error);
    if (solution)
        pl_evaluator_take_solution(self, solution);
}

static void run_decomposition(const PlEvaluator *self, PlJob *job, GError **error)
{
    const PlApproximation *approximation = pl_approximate(self->system, self->cut, job, error);
    if (approximation)
        pl_evaluator_take_approximation(self, approximation);
}

static void run_simulation(PlEvaluator *self, PlJob *job, GError **error)
{
    const PlEvaluationRequest *request = self->request;
    const PlTarget target = pl_evaluator_target_of(self);
    PlSimulationOptions options = pl_simulation_defaults(pl_evaluator_reference_of(self));
    options.max_events = request->budget ? request->budget->events : PL_BUDGET_CASE_EVENTS;
    options.precision = request->precision > 0 ? request->precision : options.precision;
    options.seed = request->seed > 0 ? request->seed : options.seed;
    const PlEstimation *estimation =
        pl_estimate(self->system, &target, &options, take_early_estimate, self, job, error);
    if (!estimation)
        return;
    const PlSimulation *simulation = self->result->simulation = estimation->simulation;
    pl_evaluator_take_estimate(self, estimation->figure, simulation->events);
    if (!simulation->settled && !request->budget)
        pl_fail_because(error, PL_ERROR_NUMERIC, "not-settled",
                        _("the runs had not settled after %s firings; simulate this case by itself"),
                        pl_count(simulation->events).text);
}

void pl_evaluator_run(PlEvaluator *self, PlEvaluationMethod method, PlJob *job)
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
        if (pl_evaluator_is_throughput(self))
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
        self->result->figures[method] = pl_evaluator_no_figure(method, reason);
    } else {
        pl_evaluator_report(self);
    }
}
