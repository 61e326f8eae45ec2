#include "analysis/simulation/estimation/finite-differences.h"

#include <glib/gi18n.h>
#include <math.h>

#include "analysis/base/parallel.h"
#include "analysis/base/text.h"
#include "analysis/system/builder.h"

/* In the logarithm of the speed, to either side. The short step resolves the kinks that fixed delays give,
 * but where races make a pair of runs drift apart its noise is five times that of the long one. */
#define SHORT_STEP 0.02
#define LONG_STEP 0.1
#define SHORT_STEP_PATIENCE 8 /* the need past which the long step is taken */

#define FIRST_PAIRS 16
#define MAX_PAIRS_AT_ONCE 65536
#define MIN_GROWTH 1.25
#define MAX_GROWTH 4

typedef struct {
    PlSimulationOptions options;
    PlLinearisation linear;
    double length; /* of a run */
    double step;
    gboolean may_part;     /* the runs of a pair may end in different recurrent classes */
    PlSystem *variants[2]; /* slower, faster */
    guint64 first;         /* the number of the first pair of a round */
    double *samples;       /* by pair of the round */
    guint64 *events;
} Work;

static PlSystem *scale_speed(const PlSystem *system, PlInstances group, double factor)
{
    g_autoptr(PlBuilder) builder = pl_builder_new_from(system);
    for (guint m = 0; m < system->n_measures; m++)
        pl_builder_add_measure(builder, system->measures[m].name, system->measures[m].expr);
    for (guint i = 0; i < group.n; i++)
        pl_builder_transition(builder, group.at[i])->rate *= factor;
    return pl_builder_finish(builder, system);
}

/* The relative change of the target in one run, less what its controls explain. */
static gboolean run_variant(const Work *work, const PlSystem *system, guint64 pair, double *change,
                            guint64 *events, PlJob *job, GError **error)
{
    PlRandom random = pl_random_stream(work->options.seed, G_GUINT64_CONSTANT(1) << 62 | pair);
    const double warm_up = work->length * PL_WARM_UP * (0.75 + pl_random_unit(&random) / 2);
    g_autoptr(PlTrajectory) run = pl_trajectory_new(system);
    pl_trajectory_keep_controls(run);
    if (!pl_trajectory_start_common(run, work->options.seed, pair, error) ||
        !pl_advance_run(system, &work->options, 1, run, warm_up, job, error))
        return FALSE;
    pl_trajectory_measure(run);
    if (!pl_advance_run(system, &work->options, 1, run, warm_up + work->length * (1 - PL_WARM_UP), job,
                        error))
        return FALSE;
    g_autofree double *values = g_new(double, pl_averages_of(system).size);
    g_autofree double *terms = g_new(double, work->linear.n_terms + 1);
    pl_trajectory_averages(run, values);
    pl_target_terms(work->linear.target, values, terms);
    *change = pl_linear_change(&work->linear, terms);
    pl_trajectory_controls(run, values);
    for (guint t = 0; t < system->n_transitions; t++)
        *change -= work->linear.responses[t] * values[t];
    /* Starting and measuring a run costs about a firing for each node. */
    *events += MAX(pl_trajectory_state(run)->firings, system->n_places + system->n_transitions);
    return TRUE;
}

static gboolean run_pair(guint index, PlJob *job, gpointer data, GError **error)
{
    const Work *work = data;
    double changes[2];
    for (guint side = 0; side < 2; side++)
        if (!run_variant(work, work->variants[side], work->first + index, &changes[side],
                         &work->events[index], job, error))
            return FALSE;
    work->samples[index] = (changes[1] - changes[0]) / (2 * work->step);
    return TRUE;
}

static gboolean add_pairs(Work *work, PlInstances group, guint count, PlMoments *moments, guint64 *events,
                          PlJob *job, GError **error)
{
    const PlSystem *system = work->linear.target->system;
    g_autoptr(PlSystem) slower = work->variants[0] = scale_speed(system, group, exp(-work->step));
    g_autoptr(PlSystem) faster = work->variants[1] = scale_speed(system, group, exp(work->step));
    g_autofree double *samples = work->samples = g_new0(double, count);
    g_autofree guint64 *firings = work->events = g_new0(guint64, count);
    if (!pl_parallel_for(count, run_pair, work, job, error))
        return FALSE;
    for (guint i = 0; i < count; i++) {
        pl_moments_add(moments, samples[i]);
        *events += firings[i];
    }
    work->first += count;
    return TRUE;
}

/* Where runs end in different classes, a few pairs that part carry the whole effect. So the interval allows
 * for as many as chance may have hidden, each changing the target by its own size. */
static PlEstimate interval_of(const Work *work, PlMoments samples)
{
    const PlEstimate plain = pl_elasticity_interval(samples, work->options.confidence);
    const double unseen =
        work->may_part ? -log1p(-work->options.confidence) / samples.count / (2 * work->step) : 0;
    return (PlEstimate){plain.mean, plain.low - unseen, plain.high + unseen};
}

/* Adds pairs until the group is precise or has spent its `share` of firings. */
static gboolean differentiate(Work *work, guint g, double share, PlElasticities *result, PlJob *job,
                              GError **error)
{
    const guint64 start = result->events;
    guint64 step_start = start;
    PlMoments moments = {0};
    for (guint count = FIRST_PAIRS;;) {
        if (!add_pairs(work, result->groups[g], count, &moments, &result->events, job, error))
            return FALSE;
        result->by_group[g] = interval_of(work, moments);
        if (result->on_progress)
            result->on_progress(result);
        pl_job_report(job, -1, _("Simulating: %s firings"), pl_count(result->events).text);
        const double need = pl_elasticity_need(result->by_group[g], work->options.precision);
        const double affordable =
            1 + (share - (double)(result->events - start)) / (double)(result->events - step_start);
        if (need <= 1 || affordable < MIN_GROWTH) {
            result->precise &= need <= 1;
            return TRUE;
        }
        if (work->step < LONG_STEP && need > MIN(SHORT_STEP_PATIENCE, affordable) && affordable >= 2) {
            work->step = LONG_STEP;
            moments = (PlMoments){0};
            step_start = result->events;
            count = FIRST_PAIRS;
        } else {
            const double growth = fmin(CLAMP(need, MIN_GROWTH, MAX_GROWTH), affordable);
            count = (guint)fmin(ceil(moments.count * (growth - 1)), MAX_PAIRS_AT_ONCE);
        }
    }
}

typedef struct {
    guint group;
    double utilisation;
} Turn;

static gint compare_turns(gconstpointer left, gconstpointer right)
{
    const Turn *a = left, *b = right;
    return (a->utilisation < b->utilisation) - (a->utilisation > b->utilisation);
}

/* A rate that depends on the marking has no factor to change, so its group gets no turn. */
static GArray *list_turns(const PlSystem *system, const PlSimulation *figures, const guint8 *wanted,
                          PlElasticities *result)
{
    GArray *turns = g_array_new(FALSE, FALSE, sizeof(Turn));
    for (guint g = 0; g < result->n_groups; g++) {
        Turn turn = {g, 0};
        gboolean scalable = TRUE;
        for (guint i = 0; i < result->groups[g].n; i++) {
            turn.utilisation += figures->utilisation[result->groups[g].at[i]].mean;
            scalable &= !system->transitions[result->groups[g].at[i]].rate_expr;
        }
        if (wanted[g] && scalable)
            g_array_append_val(turns, turn);
        result->precise &= !wanted[g] || scalable;
    }
    g_array_sort(turns, compare_turns);
    return turns;
}

gboolean pl_finite_differences(const PlEstimator *estimator, const PlTarget *target,
                               const PlSimulationOptions *options, const guint8 *wanted,
                               PlElasticities *result, PlJob *job, GError **error)
{
    g_auto(PlLinearisation) linear = {0};
    pl_linearise(&linear, target, estimator->terms, estimator);
    Work work = {.options = *options,
                 .linear = linear,
                 .length = estimator->settled_length,
                 .may_part = !estimator->result.controlled};
    g_autoptr(GArray) turns = list_turns(target->system, estimator->result.simulation, wanted, result);
    const double end = (double)result->events + (double)options->max_events;
    for (guint i = 0; i < turns->len; i++) {
        const double left = end - (double)result->events;
        if (left <= 0) {
            result->precise = FALSE;
            break;
        }
        work.step = estimator->result.controlled ? SHORT_STEP : LONG_STEP;
        if (!differentiate(&work, g_array_index(turns, Turn, i).group, left / (turns->len - i), result, job,
                           error))
            return FALSE;
    }
    return TRUE;
}
