#include "analysis/study/comparison/experiment-private.h"

#include <glib/gi18n.h>
#include <math.h>

#include "analysis/base/parallel.h"
#include "analysis/markov/exact.h"
#include "analysis/markov/phases/timed-space.h"
#include "analysis/markov/steady.h"
#include "analysis/simulation/simulation.h"

/* A run of level 0 has this many firings for each transition, and at least MIN_FIRINGS. */
#define FIRINGS_PER_TRANSITION 150
#define MIN_FIRINGS 3000

/* A variant that fires this many times as often as the baseline is given up. */
#define MAX_FIRING_RATIO 1000

/* The pilot simulation only finds the time scale and the warm-up, on this share of the budget. */
#define PILOT_PRECISION 0.05
#define PILOT_SHARE 8

/* A run is long enough for a slow transition when it fires this often. */
#define SLOW_FIRINGS 10

/* Solving stops after this many failures and no success, since each may have explored to the limit. */
#define MAX_UNSOLVABLE 3

/* Variants solved between two looks at the budget. It is fixed, so that results do not depend on the threads.
 */
#define SOLVED_TOGETHER 8

/* A state costs about as much to solve as 40 firings to simulate. Unasked work should show gains within a
 * second and end within three; the other within about twenty on two cores. */
const PlExperimentBudget pl_experiment_budget_unasked = {50000, 400000, 24000000};
const PlExperimentBudget pl_experiment_budget_asked = {1000000, 8000000, 160000000};

static void free_variant(gpointer data)
{
    PlVariant *variant = data;
    pl_net_unref(variant->net);
    g_free(variant->exact);
    for (guint level = 0; level < PL_N_LEVELS; level++)
        g_free(variant->levels[level]);
    g_clear_error(&variant->failure);
    g_free(variant);
}

PlExperiment *pl_experiment_new(const PlNet *net, const PlSystem *system, const PlQuantity *quantities,
                                guint n_quantities, gboolean by_node, PlExperimentOptions options,
                                GError **error)
{
    for (guint q = 0; q < n_quantities; q++) {
        g_auto(PlCompiledQuantity) compiled = {0};
        if (!pl_quantity_compile(&quantities[q], net, system, &compiled, error))
            return NULL;
    }
    const guint methods = options.methods ? options.methods : PL_BY(PL_BY_SOLUTION) | PL_BY(PL_BY_SIMULATION);
    PlExperiment *self = g_new(PlExperiment, 1);
    *self =
        (PlExperiment){.system = system,
                       .plan = {.quantities = quantities,
                                .n_quantities = n_quantities,
                                .by_node = by_node,
                                .seed = options.seed ? options.seed : 1},
                       .budget = options.budget ? *options.budget : pl_experiment_budget_asked,
                       .methods = methods,
                       .firings = fmax(MIN_FIRINGS, (double)FIRINGS_PER_TRANSITION * system->n_transitions),
                       .variants = g_ptr_array_new_with_free_func(free_variant),
                       .solving = (methods & PL_BY(PL_BY_SOLUTION)) != 0};
    pl_experiment_add(self, net);
    return self;
}

void pl_experiment_free(PlExperiment *experiment)
{
    g_ptr_array_unref(experiment->variants);
    g_free(experiment);
}

guint pl_experiment_add(PlExperiment *experiment, const PlNet *variant)
{
    PlVariant *added = g_new0(PlVariant, 1);
    added->net = pl_net_ref(variant);
    g_ptr_array_add(experiment->variants, added);
    return experiment->variants->len - 1;
}

const PlNet *pl_experiment_net(const PlExperiment *experiment, guint variant)
{
    return pl_experiment_variant(experiment, variant)->net;
}

static gboolean may_simulate(const PlExperiment *self)
{
    return (self->methods & PL_BY(PL_BY_SIMULATION)) != 0;
}

/* Variants that are worked on in parallel. */
typedef struct {
    PlExperiment *experiment;
    GPtrArray *variants;
    PlLimits limits;
    PlPairedPlan plan;
    gint n_finished;
    guint n_all; /* for progress: with those of the batches before and after */
} Batch;

static void report(Batch *batch, PlJob *job)
{
    const guint finished = (guint)g_atomic_int_get(&batch->n_finished), count = batch->n_all;
    pl_job_report(job, (double)finished / count, ngettext("%u of %u case done", "%u of %u cases done", count),
                  finished, count);
}

static void take_nodes(const PlNet *net, const PlSystem *system, double *values)
{
    const PlSolution *solution = pl_exact_solution_peek(system, system);
    for (guint i = 0; i < pl_net_n_nodes(net); i++) {
        const PlNode *node = pl_net_node_at(net, i);
        values[i] = !solution ? NAN
                              : pl_node_total(system, node,
                                              node->element.kind == PL_PLACE ? solution->figures.mean_marking
                                                                             : solution->figures.throughput);
    }
}

/* A measure that is undefined in a variant is NaN there. */
static double *solve(const PlPairedPlan *plan, const PlNet *net, const PlSystem *system, PlJob *job,
                     GError **error)
{
    g_autofree double *values = g_new(double, plan->n_quantities + (plan->by_node ? pl_net_n_nodes(net) : 0));
    for (guint q = 0; q < plan->n_quantities; q++) {
        const PlEvaluationRequest request = {.quantity = plan->quantities[q],
                                             .methods = PL_BY(PL_BY_SOLUTION)};
        g_autoptr(PlEvaluation) evaluation = pl_evaluate(net, system, &request, job, error);
        if (!evaluation)
            return NULL;
        const PlFigure *figure = &evaluation->figures[PL_BY_SOLUTION];
        if (figure->reason && !g_str_equal(pl_error_reason(figure->reason), "undefined-measure")) {
            g_propagate_error(error, g_error_copy(figure->reason));
            return NULL;
        }
        values[q] = figure->value;
    }
    if (plan->by_node)
        take_nodes(net, system, values + plan->n_quantities);
    return g_steal_pointer(&values);
}

static gboolean solve_task(guint index, PlJob *job, gpointer data, GError **error)
{
    Batch *batch = data;
    const PlExperiment *self = batch->experiment;
    PlVariant *variant = batch->variants->pdata[index];
    report(batch, job);
    g_autoptr(PlSystem) system = variant == pl_experiment_variant(self, PL_BASELINE)
                                     ? pl_system_ref(self->system)
                                     : pl_system_compile(variant->net, NULL, &variant->failure);
    PlJob own = {.limits = batch->limits, .cancellable = job->cancellable, .deadline = job->deadline};
    const PlEvaluationBudget budget = {.nodes = G_MAXUINT, .states = own.limits.max_states};
    const gboolean by_product_form =
        system && pl_solves_by_product_form(system, system, PL_QUICK_PRODUCT_FORM, &own);
    if (system && !may_simulate(self))
        variant->exact = solve(&self->plan, variant->net, system, &own, &variant->failure);
    else if (by_product_form || (system && pl_solution_fits(system, &budget, &own)))
        variant->exact = solve(&self->plan, variant->net, system, &own, NULL);
    variant->solution_tried = TRUE;
    const PlSpace *space = variant->exact && !by_product_form ? pl_timed_space(system, &own, NULL) : NULL;
    if (space)
        variant->cost = (guint64)pl_timed_space_effort(space);
    else if (system && !by_product_form && pl_check_solvable(system, NULL))
        variant->cost = own.limits.max_states;
    g_atomic_int_inc(&batch->n_finished);
    return pl_job_continues(job, error);
}

static gboolean solve_batch(Batch *batch, PlJob *job, GError **error)
{
    PlExperiment *self = batch->experiment;
    const guint n_parallel = MAX(MIN(job->limits.threads, batch->variants->len), 1);
    batch->limits = job->limits;
    batch->limits.max_memory /= n_parallel;
    batch->limits.threads = MAX(job->limits.threads / n_parallel, 1);
    if (may_simulate(self))
        batch->limits.max_states = MIN(job->limits.max_states, self->budget.case_states);
    if (!pl_parallel_for(batch->variants->len, solve_task, batch, job, error))
        return FALSE;
    for (guint i = 0; i < batch->variants->len; i++) {
        PlVariant *variant = batch->variants->pdata[i];
        self->states += variant->cost;
        self->n_solved += variant->exact != NULL;
        self->n_unsolvable += !variant->exact && !variant->failure;
        variant->cost = 0;
    }
    if (self->states >= self->budget.total_states ||
        (self->n_solved == 0 && self->n_unsolvable >= MAX_UNSOLVABLE))
        pl_experiment_stop_solving(self);
    return TRUE;
}

gboolean pl_experiment_solve(PlExperiment *experiment, const guint *variants, guint count, PlJob *job,
                             GError **error)
{
    g_autoptr(GPtrArray) together = g_ptr_array_new();
    Batch batch = {.experiment = experiment, .variants = together, .n_all = count};
    for (guint next = 0; next < count && experiment->solving;) {
        const guint most = experiment->n_solved > 0 ? SOLVED_TOGETHER : 1;
        g_ptr_array_set_size(together, 0);
        batch.n_finished = (gint)next;
        for (; next < count && together->len < most; next++) {
            PlVariant *variant = pl_experiment_variant(experiment, variants[next]);
            if (!variant->solution_tried && !g_ptr_array_find(together, variant, NULL))
                g_ptr_array_add(together, variant);
        }
        if (!solve_batch(&batch, job, error))
            return FALSE;
    }
    return pl_job_continues(job, error);
}

void pl_experiment_stop_solving(PlExperiment *experiment)
{
    experiment->solving &= !may_simulate(experiment);
}

/* Where the pilot's runs were too short only for some slow transitions, their rates say how long is enough.
 */
static double settled_length(const PlSimulation *pilot)
{
    if (pilot->n_growing > 0 || (!pilot->settled && pilot->slow->len == 0))
        return INFINITY;
    double length = pilot->settled ? pilot->run_length : 2 * pilot->run_length;
    for (guint i = 0; i < pilot->slow->len; i++)
        length = fmax(length, SLOW_FIRINGS / pilot->throughput[g_array_index(pilot->slow, guint32, i)].mean);
    return length;
}

/* On a system of its own, so that nothing takes this rough simulation for the net's result. */
static gboolean run_pilot(PlExperiment *self, PlJob *job, GError **error)
{
    g_autoptr(PlSystem) system = pl_system_compile(pl_experiment_net(self, PL_BASELINE), NULL, error);
    if (!system)
        return FALSE;
    PlSimulationOptions options =
        pl_simulation_defaults(pl_first_instance(system, PL_TRANSITION, self->plan.quantities[0].transition));
    options.seed = self->plan.seed;
    options.precision = PILOT_PRECISION;
    options.max_events = self->budget.events / PILOT_SHARE;
    const PlSimulation *pilot = pl_simulate(system, &options, job, error);
    if (!pilot)
        return FALSE;
    double rate = 0;
    for (guint t = 0; t < system->n_transitions; t++)
        rate += pilot->throughput[t].mean;
    self->events += pilot->events;
    self->plan.length = rate > 0 && isfinite(self->firings / rate) ? self->firings / rate : pilot->run_length;
    self->settled_length = settled_length(pilot);
    return TRUE;
}

static gboolean simulate_task(guint index, PlJob *job, gpointer data, GError **error)
{
    Batch *batch = data;
    PlVariant *variant = batch->variants->pdata[index];
    report(batch, job);
    variant->levels[batch->plan.series] =
        pl_paired_runs(variant->net, &batch->plan, &variant->cost, job, &variant->failure);
    g_atomic_int_inc(&batch->n_finished);
    return pl_job_continues(job, error);
}

static gboolean simulate(PlExperiment *self, GPtrArray *variants, guint level, PlJob *job, GError **error)
{
    if (self->plan.length == 0 && !run_pilot(self, job, error))
        return FALSE;
    const double growth = pow(PL_LEVEL_GROWTH, level);
    Batch batch = {.experiment = self, .variants = variants, .plan = self->plan, .n_all = variants->len};
    batch.plan.series = level;
    batch.plan.length *= growth;
    batch.plan.max_firings = (guint64)fmin(self->firings * growth * MAX_FIRING_RATIO,
                                           fmax((double)self->budget.events, self->firings * growth * 2));
    if (!pl_parallel_for(variants->len, simulate_task, &batch, job, error))
        return FALSE;
    for (guint i = 0; i < variants->len; i++) {
        PlVariant *variant = variants->pdata[i];
        self->events += variant->cost;
        variant->cost = 0;
    }
    return TRUE;
}

static void add_if_due(GPtrArray *due, PlVariant *variant, guint level)
{
    if (!variant->failure && !variant->levels[level] && !g_ptr_array_find(due, variant, NULL))
        g_ptr_array_add(due, variant);
}

gboolean pl_experiment_run(PlExperiment *experiment, const guint *variants, guint count, guint level,
                           PlJob *job, GError **error)
{
    g_return_val_if_fail(level < PL_N_LEVELS, FALSE);
    if (!pl_experiment_solve(experiment, variants, count, job, error))
        return FALSE;
    g_autoptr(GPtrArray) due = g_ptr_array_new();
    for (guint i = 0; i < count; i++)
        if (!pl_experiment_is_solved(experiment, variants[i]))
            add_if_due(due, pl_experiment_variant(experiment, variants[i]), level);
    if (due->len == 0)
        return TRUE;
    add_if_due(due, pl_experiment_variant(experiment, PL_BASELINE), level);
    return simulate(experiment, due, level, job, error);
}

gboolean pl_experiment_is_solved(const PlExperiment *experiment, guint variant)
{
    return pl_experiment_variant(experiment, variant)->exact != NULL;
}

const GError *pl_experiment_failure(const PlExperiment *experiment, guint variant)
{
    return pl_experiment_variant(experiment, variant)->failure;
}

gboolean pl_experiment_is_settled(const PlExperiment *experiment, guint variant)
{
    const PlVariant *data = pl_experiment_variant(experiment, variant);
    for (guint level = 0; level < PL_N_LEVELS; level++)
        if (data->levels[level] &&
            experiment->plan.length * pow(PL_LEVEL_GROWTH, level) >= experiment->settled_length)
            return TRUE;
    return data->exact != NULL;
}

gboolean pl_experiment_can_settle(const PlExperiment *experiment)
{
    return isfinite(experiment->settled_length);
}

guint64 pl_experiment_states(const PlExperiment *experiment)
{
    return experiment->states;
}

guint64 pl_experiment_events(const PlExperiment *experiment)
{
    return experiment->events;
}

guint pl_experiment_affordable(const PlExperiment *experiment, guint level)
{
    if (level >= PL_N_LEVELS)
        return 0;
    const double each = PL_PAIRED_RUNS * experiment->firings * pow(PL_LEVEL_GROWTH, level);
    const double left = (double)experiment->budget.events - (double)experiment->events;
    const gboolean baseline_due = !pl_experiment_variant(experiment, PL_BASELINE)->levels[level];
    return (guint)CLAMP(floor(left / each) - (baseline_due ? 1 : 0), 0, G_MAXINT32);
}
