#include "analysis/study/comparison/paired-runs.h"

#include <glib/gi18n.h>

#include "analysis/base/text.h"
#include "analysis/passage/run-terms.h"
#include "analysis/simulation/replications.h"
#include "analysis/simulation/target.h"

#define SLICE 1024           /* firings between two looks at the job */
#define MAX_TIMELESS 1000000 /* immediate firings in a row that are taken for a timeless trap */

double pl_node_total(const PlSystem *system, const PlNode *node, const double *values)
{
    const PlInstances instances = pl_instances(system, node->element.kind, node->element.id);
    double sum = 0;
    for (guint i = 0; i < instances.n; i++)
        sum += values[instances.at[i]];
    return sum;
}

static const char *formula_of(const PlNet *net, const char *measure)
{
    for (guint m = 0; m < pl_net_count(net, PL_MEASURE); m++)
        if (g_str_equal(pl_net_measure_at(net, m)->name, measure))
            return pl_net_measure_at(net, m)->expression;
    return measure;
}

/* The system has the measures among the quantities, in their order, and no others: each slows the runs. */
static PlSystem *compile_for(const PlNet *net, const PlPairedPlan *plan, GError **error)
{
    g_autoptr(PlNet) copy = pl_net_copy(net);
    const guint count = pl_net_count(net, PL_MEASURE);
    g_autofree PlId *measures = g_new(PlId, count);
    for (guint m = 0; m < count; m++)
        measures[m] = pl_net_at(net, PL_MEASURE, m)->id;
    pl_net_remove(copy, measures, count);
    for (guint q = 0; q < plan->n_quantities; q++)
        if (plan->quantities[q].measure)
            pl_net_add_definition(copy, PL_MEASURE, pl_count(q).text,
                                  formula_of(net, plan->quantities[q].measure));
    return pl_system_compile(copy, NULL, error);
}

static gboolean advance(PlTrajectory *run, PlRunTerms *terms, double until, const PlPairedPlan *plan,
                        PlJob *job, GError **error)
{
    const PlRunState *state = pl_trajectory_state(run);
    do {
        if (!pl_job_continues(job, error) || !pl_run_terms_advance(terms, run, until, SLICE, error))
            return FALSE;
        if (state->timeless > MAX_TIMELESS)
            return pl_fail_because(error, PL_ERROR_NOT_APPLICABLE, "timeless-trap",
                                   _("immediate transitions go on firing, and no time passes"));
        if (state->firings > plan->max_firings)
            return pl_fail(error, PL_ERROR_LIMIT, _("one run took over %s firings"),
                           pl_count(plan->max_firings).text);
    } while (state->now < until || state->next_time <= until);
    return TRUE;
}

/* The warm-up varies between runs, and not between variants, so a periodic net is measured from a random
 * phase. */
static gboolean run_once(const PlSystem *system, PlTrajectory *run, const PlPairedPlan *plan, guint index,
                         double *averages, PlJob *job, GError **error)
{
    const guint64 replication = (guint64)plan->series * PL_PAIRED_RUNS + index;
    PlRandom random = pl_random_stream(plan->seed, ~replication);
    const double warm_up = plan->length * PL_WARM_UP * (0.75 + pl_random_unit(&random) / 2);
    g_autoptr(PlRunTerms) terms = pl_run_terms_new(system, random, error);
    if (!terms || !pl_trajectory_start_common(run, plan->seed, replication, error) ||
        !advance(run, terms, warm_up, plan, job, error))
        return FALSE;
    pl_trajectory_measure(run);
    pl_run_terms_measure(terms);
    if (!advance(run, terms, warm_up + plan->length * (1 - PL_WARM_UP), plan, job, error))
        return FALSE;
    pl_trajectory_averages(run, averages);
    pl_run_terms_fill(terms, averages);
    return TRUE;
}

/* `averages` has `size` numbers for each run. */
static PlRunValues pseudo_values(const PlTarget *target, const double *averages, gsize size)
{
    const guint n_terms = pl_target_n_terms(target);
    g_autofree double *terms = g_new(double, (gsize)n_terms *PL_PAIRED_RUNS + 1);
    g_autofree double *mean = g_new0(double, n_terms + 1), *others = g_new(double, n_terms + 1);
    for (gsize r = 0; r < PL_PAIRED_RUNS; r++) {
        pl_target_terms(target, averages + r * size, terms + r * n_terms);
        for (guint i = 0; i < n_terms; i++)
            mean[i] += terms[r * n_terms + i] / PL_PAIRED_RUNS;
    }
    const double whole = pl_target_value(target, mean);
    PlRunValues samples;
    for (gsize r = 0; r < PL_PAIRED_RUNS; r++) {
        for (guint i = 0; i < n_terms; i++)
            others[i] = mean[i] + (mean[i] - terms[r * n_terms + i]) / (PL_PAIRED_RUNS - 1);
        samples.run[r] = whole + (PL_PAIRED_RUNS - 1) * (whole - pl_target_value(target, others));
    }
    return samples;
}

static PlRunValues *samples_of(const PlNet *net, const PlSystem *system, const PlPairedPlan *plan,
                               const double *averages)
{
    const PlAverages at = pl_averages_of(system);
    const guint n_nodes = plan->by_node ? pl_net_n_nodes(net) : 0;
    PlRunValues *samples = g_new(PlRunValues, plan->n_quantities + n_nodes);
    for (guint q = 0, measure = 0; q < plan->n_quantities; q++) {
        const PlQuantity *quantity = &plan->quantities[q];
        const PlTarget target = {.system = system,
                                 .transitions = pl_instances(system, PL_TRANSITION, quantity->transition),
                                 .measure = quantity->measure ? measure++ : PL_NONE};
        samples[q] = pseudo_values(&target, averages, at.size);
    }
    for (guint i = 0; i < n_nodes; i++) {
        const PlNode *node = pl_net_node_at(net, i);
        const double *first = averages + (node->element.kind == PL_PLACE ? at.marking : 0);
        for (gsize r = 0; r < PL_PAIRED_RUNS; r++)
            samples[plan->n_quantities + i].run[r] = pl_node_total(system, node, first + r * at.size);
    }
    return samples;
}

PlRunValues *pl_paired_runs(const PlNet *net, const PlPairedPlan *plan, guint64 *events, PlJob *job,
                            GError **error)
{
    g_autoptr(PlSystem) system = compile_for(net, plan, error);
    if (!system || !pl_method_check(&pl_method_simulation, system, error))
        return NULL;
    const gsize size = pl_averages_of(system).size;
    g_autofree double *averages = g_new(double, size *PL_PAIRED_RUNS);
    g_autoptr(PlTrajectory) run = pl_trajectory_new(system);
    for (guint r = 0; r < PL_PAIRED_RUNS; r++) {
        const gboolean ran = run_once(system, run, plan, r, averages + r * size, job, error);
        *events += pl_trajectory_state(run)->firings;
        if (!ran)
            return NULL;
    }
    return samples_of(net, system, plan, averages);
}
