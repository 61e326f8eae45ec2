#include "analysis/study/sensitivity.h"

#include <glib/gi18n.h>
#include <math.h>

#include "analysis/markov/derivatives.h"
#include "analysis/markov/regenerative/differences.h"
#include "analysis/simulation/estimation/elasticities.h"
#include "analysis/system/keyed-result.h"
#include "analysis/system/timing.h"

#define NEGLIGIBLE 1e-9 /* an exact elasticity below this is what rounding leaves of 0 */

typedef struct {
    PlSensitivity sensitivity;
    char *quantity; /* as describe() gives it */
} Kept;

typedef struct {
    const PlNet *net;
    const PlSystem *system;
    const PlSensitivityRequest *request; /* with its defaults filled in */
    PlTarget target;
    PlEvaluationMethod method;
    PlInstances *groups; /* beside the elasticities */
    PlSensitivity *result;
} Study;

static char *describe(const PlQuantity *quantity)
{
    return quantity->measure ? g_strconcat("measure ", quantity->measure, NULL)
                             : g_strdup_printf("throughput %u", quantity->transition);
}

static PlFigure exact_figure(double value)
{
    return (PlFigure){value, value, value, PL_EXACT, PL_BY_SOLUTION, NULL};
}

static PlFigure simulated_figure(PlEstimate estimate)
{
    const PlQuality quality = isnan(estimate.mean) ? PL_UNLABELLED : PL_ESTIMATE;
    return (PlFigure){estimate.mean, estimate.low, estimate.high, quality, PL_BY_SIMULATION, NULL};
}

static double evaluate_reward(const gint32 *marking, gpointer reward)
{
    return pl_expr_eval(reward, marking);
}

/* The terms of the target with its derivative by each, and its value. A throughput has a term an instance. */
static double linearise(const PlTarget *target, const PlSolution *solution, GArray *terms, GArray *factors)
{
    if (target->measure == PL_NONE) {
        double sum = 0;
        for (guint i = 0; i < target->transitions.n; i++) {
            g_array_append_vals(terms, &(PlTerm){.transition = target->transitions.at[i]}, 1);
            g_array_append_vals(factors, &(double){1}, 1);
            sum += solution->figures.throughput[target->transitions.at[i]];
        }
        return sum;
    }
    guint count;
    const PlTerm *own = pl_expr_terms(target->system->measures[target->measure].expr, &count);
    g_autofree double *values = g_new0(double, count + 1);
    for (guint i = 0; i < count; i++)
        values[i] = own[i].reward ? pl_solution_mean(solution, evaluate_reward, own[i].reward)
                                  : solution->figures.throughput[own[i].transition];
    g_array_append_vals(terms, own, count);
    pl_target_gradient(target, values, (double *)(gpointer)g_array_set_size(factors, count)->data);
    return pl_target_value(target, values);
}

static double *differentiate(const PlSolution *solution, const PlTerm *terms, const double *factors,
                             guint n_terms, PlJob *job, GError **error)
{
    const PlSolution *chain = pl_solution_chain(solution, NULL);
    return chain ? pl_solution_derivatives(chain, terms, factors, n_terms, job, error)
                 : pl_regenerative_derivatives(solution, terms, factors, n_terms, job, error);
}

/* A regenerative process is solved again for each transition. */
static gboolean exact_fits(const PlSystem *system, const PlEvaluationBudget *budget, const PlJob *job)
{
    if (pl_method_check(&pl_method_phase_type, system, NULL))
        return pl_steady_state_peek(system) || pl_solution_fits(system, budget, job);
    PlEvaluationBudget each = *budget;
    each.states /= MAX(system->n_transitions, 1);
    return pl_solution_fits(system, &each, job);
}

static gboolean solve(const Study *study, PlJob *job, GError **error)
{
    const PlSolution *solution = pl_steady_state(study->system, job, error);
    if (!solution)
        return FALSE;
    g_autoptr(GArray) terms = g_array_new(TRUE, TRUE, sizeof(PlTerm));
    g_autoptr(GArray) factors = g_array_new(TRUE, TRUE, sizeof(double));
    const double value = linearise(&study->target, solution, terms, factors);
    if (!pl_check_elasticity_exists(value, error))
        return FALSE;
    g_autofree double *derivatives =
        differentiate(solution, &g_array_index(terms, PlTerm, 0), &g_array_index(factors, double, 0),
                      terms->len, job, error);
    if (!derivatives)
        return FALSE;
    for (guint g = 0; g < study->result->n_elasticities; g++) {
        double sum = 0;
        for (guint i = 0; i < study->groups[g].n; i++)
            sum += derivatives[study->groups[g].at[i]] / value;
        study->result->elasticities[g].elasticity = exact_figure(fabs(sum) < NEGLIGIBLE ? 0 : sum);
    }
    study->result->figure = exact_figure(value);
    study->result->precise = TRUE;
    return TRUE;
}

static void take_estimates(const PlElasticities *estimates)
{
    const Study *study = estimates->data;
    for (guint g = 0; g < estimates->n_groups; g++)
        study->result->elasticities[g].elasticity = simulated_figure(estimates->by_group[g]);
    study->result->figure = simulated_figure(estimates->figure);
    study->result->events = estimates->events;
}

static void report_estimates(const PlElasticities *so_far)
{
    const Study *study = so_far->data;
    take_estimates(so_far);
    study->request->on_progress(study->result, study->request->data);
}

static gboolean simulate(Study *study, PlJob *job, GError **error)
{
    const PlSensitivityRequest *request = study->request;
    PlSimulationOptions options = pl_simulation_defaults(study->target.transitions.at[0]);
    options.seed = request->seed;
    options.precision = request->precision;
    options.max_events = request->budget->events;
    g_autofree PlEstimate *by_group = g_new0(PlEstimate, study->result->n_elasticities + 1);
    PlElasticities estimates = {.groups = study->groups,
                                .n_groups = study->result->n_elasticities,
                                .on_progress = request->on_progress ? report_estimates : NULL,
                                .data = study,
                                .by_group = by_group};
    if (!pl_simulate_elasticities(&study->target, &options, &estimates, job, error))
        return FALSE;
    take_estimates(&estimates);
    study->result->precise = estimates.precise;
    return TRUE;
}

static void free_kept(gpointer data)
{
    Kept *kept = data;
    g_free(kept->sensitivity.elasticities);
    g_free(kept->quantity);
    g_free(kept);
}

static gpointer compute(gpointer data, PlJob *job, GError **error)
{
    Study *study = data;
    const guint n = pl_net_count(study->net, PL_TRANSITION);
    g_autofree PlInstances *groups = study->groups = g_new0(PlInstances, n + 1);
    Kept *kept = g_new0(Kept, 1);
    kept->quantity = describe(&study->request->quantity);
    study->result = &kept->sensitivity;
    *study->result = (PlSensitivity){.elasticities = g_new0(PlElasticity, n + 1), .n_elasticities = n};
    for (guint g = 0; g < n; g++) {
        const PlNode *drawn = pl_net_transition_at(study->net, g);
        groups[g] = pl_instances(study->system, PL_TRANSITION, drawn->element.id);
        study->result->elasticities[g] =
            (PlElasticity){.transition = drawn->element.id, .timed = pl_timing_info(drawn->timing)->timed};
    }
    if (study->method == PL_BY_SOLUTION ? solve(study, job, error) : simulate(study, job, error))
        return kept;
    free_kept(kept);
    return NULL;
}

static const PlAnalysis analysis = {PL_SCOPE_ALL, NULL, free_kept};

static const PlSensitivity *find(Study *study, PlEvaluationMethod method, PlJob *job, GError **error)
{
    const PlSensitivityRequest *request = study->request;
    g_autofree char *quantity = describe(&request->quantity);
    g_autofree char *key = method == PL_BY_SOLUTION
                               ? g_strdup(quantity)
                               : g_strdup_printf("%" G_GUINT64_FORMAT " %" G_GUINT64_FORMAT " %a %u %s",
                                                 request->seed, request->budget->events, request->precision,
                                                 request->quantity.transition, quantity);
    study->method = method;
    return pl_system_keyed_result(study->system, &analysis, key, &(PlComputation){compute, NULL, study}, job,
                                  error);
}

const PlSensitivity *pl_sensitivity(const PlNet *net, const PlSystem *system,
                                    const PlSensitivityRequest *request, PlJob *job, GError **error)
{
    g_auto(PlCompiledQuantity) quantity = {0};
    if (!pl_quantity_compile(&request->quantity, net, system, &quantity, error))
        return NULL;
    if (quantity.measure != PL_NONE &&
        pl_expr_has_passage(quantity.system->measures[quantity.measure].expr)) {
        pl_fail_because(error, PL_ERROR_NOT_APPLICABLE, "response-time-measure",
                        _("elasticities are found for averages, and not for a percentile or a deadline; the "
                          "advice ranks changes for those"));
        return NULL;
    }
    PlSensitivityRequest full = *request;
    full.budget = full.budget ? full.budget : &pl_budget_asked;
    full.precision = full.precision > 0 ? full.precision : PL_DEFAULT_ELASTICITY_PRECISION;
    full.seed = MAX(full.seed, 1);
    Study study = {
        net, system, &full, {quantity.system, quantity.transitions, quantity.measure}, .result = NULL};
    if (full.methods & PL_BY(PL_BY_SOLUTION) || (full.methods == 0 && full.budget->events == 0))
        return find(&study, PL_BY_SOLUTION, job, error);
    if (full.methods == 0 && exact_fits(system, full.budget, job)) {
        g_autoptr(GError) failure = NULL;
        const PlSensitivity *exact = find(&study, PL_BY_SOLUTION, job, &failure);
        if (exact)
            return exact;
        if (g_str_equal(pl_error_reason(failure), "zero-quantity")) {
            g_propagate_error(error, g_steal_pointer(&failure));
            return NULL;
        }
    }
    return find(&study, PL_BY_SIMULATION, job, error);
}

const PlSensitivity *pl_sensitivity_peek(const PlSystem *system, const PlQuantity *quantity)
{
    g_autoptr(GPtrArray) all = pl_system_peek_all(system, &analysis);
    g_autofree char *wanted = describe(quantity);
    const PlSensitivity *best = NULL;
    for (guint i = 0; i < all->len; i++) {
        const Kept *kept = all->pdata[i];
        if (!g_str_equal(kept->quantity, wanted))
            continue;
        if (kept->sensitivity.figure.quality == PL_EXACT)
            return &kept->sensitivity;
        if (!best || kept->sensitivity.events > best->events)
            best = &kept->sensitivity;
    }
    return best;
}
