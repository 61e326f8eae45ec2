#include "analysis/simulation/replications.h"

#include <glib/gi18n.h>
#include <math.h>

#include "analysis/base/parallel.h"
#include "analysis/base/text.h"
#include "analysis/system/origins.h"

/* The job is polled after SLICE firings, or fewer on a net so large that they could make SLICE_UPDATES. */
#define SLICE 2048
#define SLICE_UPDATES (1 << 24)

#define PROBES 4        /* trial runs that find the time scale */
#define DEATH_MARGIN 64 /* a first run is this many times as long as the trials lived */

typedef struct {
    const PlSystem *system;
    const PlSimulationOptions *options;
    PlPlan plan;
    PlAverages at;
    PlRound *groups[PL_RUN_GROUPS];
    gint finished_runs;
} Work;

static guint64 slice_of(const PlSystem *system)
{
    return CLAMP(SLICE_UPDATES / (system->n_places + system->n_transitions + 1), 1, SLICE);
}

/* Goes on for a while, to name the transitions that keep firing and not those that led there. */
static gboolean fail_timeless(const PlSystem *system, PlTrajectory *run, const PlJob *job, GError **error)
{
    const guint64 firings = pl_trajectory_state(run)->timeless, slice = slice_of(system);
    pl_trajectory_measure(run);
    for (guint64 made = 0; made < SLICE + 16 * (guint64)system->n_transitions; made += slice)
        if (!pl_job_continues(job, error) ||
            !pl_trajectory_advance(run, pl_trajectory_state(run)->now, slice, error))
            return FALSE;
    g_autofree guint32 *trap = g_new(guint32, system->n_transitions);
    guint count = 0;
    for (guint32 t = 0; t < system->n_transitions; t++)
        if (pl_trajectory_firings(run, t) > 0)
            trap[count++] = t;
    g_autofree char *names = pl_system_list_names(system, PL_TRANSITION, trap, count, 8);
    pl_fail_because(
        error, PL_ERROR_NOT_APPLICABLE, "timeless-trap",
        _("the net is in a timeless trap: %s went on firing, and no time passed in %s firings; make a "
          "transition there timed, or add a way out"),
        names, pl_count(firings).text);
    for (guint i = 0; i < count; i++)
        pl_error_blame_node(error, system, PL_TRANSITION, trap[i]);
    return FALSE;
}

static gboolean advance_slice(const Work *work, PlTrajectory *run, double until, guint64 most, PlJob *job,
                              GError **error)
{
    if (!pl_job_continues(job, error) ||
        !pl_trajectory_advance(run, until, MIN(most, slice_of(work->system)), error))
        return FALSE;
    return pl_trajectory_state(run)->timeless < pl_detection_events(work->options) ||
           fail_timeless(work->system, run, job, error);
}

static gboolean advance(Work *work, PlTrajectory *run, double until, PlJob *job, GError **error)
{
    const PlRunState *state = pl_trajectory_state(run);
    const guint64 most =
        MAX(work->options->max_events / work->plan.runs, pl_detection_events(work->options)) * 2;
    do {
        if (!advance_slice(work, run, until, SLICE, job, error))
            return FALSE;
        if (state->firings - state->timeless > most)
            return pl_fail(
                error, PL_ERROR_LIMIT,
                _("one run took over %s firings; allow more events, or check that the net is bounded"),
                pl_count(most).text);
        if (work->plan.length == 0)
            continue;
        const double runs = g_atomic_int_get(&work->finished_runs) + state->now / work->plan.length;
        pl_job_report(job, MIN(runs / work->plan.runs, 1), _("Simulating, round %u"), work->plan.number);
    } while (state->now < until || state->next_time <= until);
    return TRUE;
}

gboolean pl_advance_run(const PlSystem *system, const PlSimulationOptions *options, guint n_runs,
                        PlTrajectory *run, double until, PlJob *job, GError **error)
{
    /* A plan without a length reports no progress. */
    Work work = {.system = system, .options = options, .plan = {.runs = n_runs}};
    return advance(&work, run, until, job, error);
}

/* The warm-up varies at random, so that a periodic net is measured from a random phase. */
static gboolean run_once(Work *work, PlTrajectory *run, guint index, PlRound *group, double *halves,
                         PlJob *job, GError **error)
{
    const PlRunState *state = pl_trajectory_state(run);
    PlRandom random = pl_random_stream(work->options->seed, (guint64)work->plan.number << 32 | index);
    const double warm_up = work->plan.length * PL_WARM_UP * (0.75 + pl_random_unit(&random) / 2);
    const double half = work->plan.length * (1 - PL_WARM_UP) / 2;
    if (!pl_trajectory_start(run, random, error) || !advance(work, run, warm_up, job, error))
        return FALSE;
    pl_trajectory_record(run, group->histograms);
    for (guint i = 0; i < 2; i++) {
        pl_trajectory_measure(run);
        if (!advance(work, run, state->now + half, job, error))
            return FALSE;
        pl_trajectory_averages(run, halves + i * work->at.size);
    }
    pl_trajectory_record(run, NULL);

    for (guint i = 0; i < work->at.size; i++) {
        pl_moments_add(&group->level[i], (halves[i] + halves[work->at.size + i]) / 2);
        pl_moments_add(&group->drift[i], halves[work->at.size + i] - halves[i]);
    }
    for (guint i = 0; i < work->at.size - work->at.terms; i++)
        group->seen_values[i] |= pl_trajectory_seen_values(run, i);
    if (state->next == PL_NONE) {
        pl_moments_add(&group->deadlock, state->last_time);
        group->late_deaths += state->last_time > warm_up;
    }
    group->events += state->firings;
    g_atomic_int_inc(&work->finished_runs);
    return TRUE;
}

PlRound *pl_round_new(const PlSystem *system, PlPlan plan)
{
    const PlAverages at = pl_averages_of(system);
    const gsize n_terms = at.size - at.terms;
    PlRound *round = g_new0(PlRound, 1);
    round->plan = plan;
    round->level = g_new0(PlMoments, at.size);
    round->drift = g_new0(PlMoments, at.size);
    round->seen_values = g_new0(guint, n_terms + 1);
    round->group_terms = g_new0(double, PL_RUN_GROUPS *n_terms + 1);
    round->histograms = pl_histograms_new(system->n_places);
    return round;
}

void pl_round_free(PlRound *round)
{
    g_free(round->level);
    g_free(round->drift);
    g_free(round->seen_values);
    g_free(round->group_terms);
    pl_histograms_free(round->histograms);
    g_free(round);
}

static gboolean run_group(guint group, PlJob *job, gpointer data, GError **error)
{
    Work *work = data;
    g_autoptr(PlTrajectory) run = pl_trajectory_new(work->system);
    g_autofree double *halves = g_new(double, 2 * work->at.size);
    work->groups[group] = pl_round_new(work->system, work->plan);
    for (guint index = group; index < work->plan.runs; index += PL_RUN_GROUPS)
        if (!run_once(work, run, index, work->groups[group], halves, job, error))
            return FALSE;
    return TRUE;
}

static PlRound *merge_groups(const Work *work)
{
    const guint n_terms = work->at.size - work->at.terms;
    PlRound *round = pl_round_new(work->system, work->plan);
    for (guint g = 0; g < PL_RUN_GROUPS; g++) {
        const PlRound *group = work->groups[g];
        for (guint i = 0; i < work->at.size; i++) {
            pl_moments_merge(&round->level[i], group->level[i]);
            pl_moments_merge(&round->drift[i], group->drift[i]);
        }
        for (guint i = 0; i < n_terms; i++) {
            round->group_terms[g * n_terms + i] = group->level[work->at.terms + i].mean;
            round->seen_values[i] |= group->seen_values[i];
        }
        pl_moments_merge(&round->deadlock, group->deadlock);
        pl_histograms_merge(round->histograms, group->histograms);
        round->late_deaths += group->late_deaths;
        round->events += group->events;
    }
    return round;
}

PlRound *pl_round_run(const PlSystem *system, const PlSimulationOptions *options, PlPlan plan, PlJob *job,
                      GError **error)
{
    Work work = {.system = system, .options = options, .plan = plan, .at = pl_averages_of(system)};
    PlRound *round =
        pl_parallel_for(PL_RUN_GROUPS, run_group, &work, job, error) ? merge_groups(&work) : NULL;
    for (guint g = 0; g < PL_RUN_GROUPS; g++)
        g_clear_pointer(&work.groups[g], pl_round_free);
    return round;
}

gboolean pl_time_scale(const PlSystem *system, const PlSimulationOptions *options, guint64 firings,
                       PlJob *job, double *time, GError **error)
{
    const Work work = {.system = system, .options = options};
    g_autoptr(PlTrajectory) run = pl_trajectory_new(system);
    const PlRunState *state = pl_trajectory_state(run);
    double fastest = INFINITY, latest_death = 0;
    for (guint probe = 0; probe < PROBES; probe++) {
        if (!pl_trajectory_start(run, pl_random_stream(options->seed, probe), error))
            return FALSE;
        while (state->next != PL_NONE && (state->firings - state->timeless < firings || state->now == 0))
            if (!advance_slice(&work, run, INFINITY, firings, job, error))
                return FALSE;
        if (state->next == PL_NONE)
            latest_death = MAX(latest_death, state->now);
        else
            fastest = MIN(fastest, state->now);
    }
    if (isfinite(fastest))
        *time = fastest;
    else
        *time = latest_death > 0 ? latest_death * DEATH_MARGIN : 1;
    return TRUE;
}
