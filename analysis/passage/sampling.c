#include "analysis/passage/sampling.h"

#include <glib/gi18n.h>
#include <math.h>

#include "analysis/base/parallel.h"
#include "analysis/base/text.h"
#include "analysis/passage/token-follower.h"

#define MARGIN 1.3     /* on the work that the precision is expected to need, so that one round mostly does */
#define MAX_GROWTH 8.0 /* of the work from one round to the next */
#define MIN_WARM_UP 10.0 /* in mean response times */

enum {
    FIRINGS_PER_CHECK = 4096,
    MAX_TIMELESS = 1000000, /* immediate firings in a row that are taken for a timeless trap */
    FIRST_FIRINGS = 4096,   /* of each run through a region */
    FIRST_RUNS = 10,        /* of each group of runs to the end */
    MIN_PASSAGES = 1000,    /* below which no interval is taken as precise */
};

static gboolean run_continues(const PlRunState *state, const PlJob *job, GError **error)
{
    if (state->timeless > MAX_TIMELESS)
        return pl_fail_because(error, PL_ERROR_NOT_APPLICABLE, "timeless-trap",
                               _("time stops: immediate transitions fired %s times in a row"),
                               pl_count(MAX_TIMELESS).text);
    return pl_job_continues(job, error);
}

gboolean pl_run_until(PlTrajectory *run, double until, guint64 most, const PlJob *job, GError **error)
{
    const PlRunState *state = pl_trajectory_state(run);
    for (;;) {
        const guint64 some = MIN(most, FIRINGS_PER_CHECK), before = state->firings;
        if (!pl_trajectory_advance(run, until, some, error) || !run_continues(state, job, error))
            return FALSE;
        most -= some;
        if (most == 0 || state->firings - before < some)
            return TRUE;
    }
}

static double relative_width(PlEstimate estimate)
{
    return isfinite(estimate.mean) && estimate.mean > 0 ? (estimate.high - estimate.low) / 2 / estimate.mean
                                                        : 0;
}

/* How many times the present samples the precision needs. */
static double shortfall(const PlSamples *samples, const PlSamplingOptions *options)
{
    const guint64 count = pl_samples_count(samples);
    if (count < MIN_PASSAGES)
        return MIN_PASSAGES / ((double)count + 0.5);
    const double width = MAX(relative_width(pl_samples_mean(samples)),
                             relative_width(pl_samples_quantile(samples, options->level)));
    return pow(width / options->precision, 2);
}

/* Through a region. Each group is one long run, and each round takes all earlier ones as its warm-up. */

typedef struct {
    PlTrajectory *run;
    PlTokenFollower inside;
    double token_time; /* the integral of the tokens inside over the round */
    double warm_up;
} Follower;

typedef struct {
    const PlSystem *system;
    const PlRegion *region;
    PlSamples *samples;
    Follower followers[PL_SAMPLE_GROUPS];
    guint64 firings; /* of each run in this round */
} Following;

static void following_clear(Following *self)
{
    for (guint g = 0; g < PL_SAMPLE_GROUPS && self->followers[g].run; g++) {
        pl_trajectory_free(self->followers[g].run);
        pl_token_follower_clear(&self->followers[g].inside);
    }
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Following, following_clear)

static gboolean start_follower(Following *self, guint group, guint64 seed, GError **error)
{
    Follower *follower = &self->followers[group];
    *follower = (Follower){.run = pl_trajectory_new(self->system)};
    return pl_token_follower_init(&follower->inside, self->system, self->region,
                                  pl_random_stream(seed, PL_SAMPLE_GROUPS + group), error) &&
           pl_trajectory_start(follower->run, pl_random_stream(seed, group), error);
}

static gboolean follow(guint index, PlJob *job, gpointer data, GError **error)
{
    Following *self = data;
    Follower follower = self->followers[index]; /* copies keep the threads off each other's cache lines */
    PlSampleGroup group = self->samples->groups[index];
    const PlRunState *state = pl_trajectory_state(follower.run);
    pl_sample_group_reset(&group);
    follower.warm_up = state->now;
    follower.token_time = 0;
    for (guint64 i = 1; i <= self->firings && state->next != PL_NONE; i++) {
        follower.token_time += (double)follower.inside.tokens * (state->next_time - state->now);
        const double time = pl_token_follower_step(&follower.inside, follower.run);
        if (!isnan(time))
            pl_sample_group_add(&group, time, &follower.inside.random);
        if (!pl_trajectory_advance(follower.run, INFINITY, 1, error) ||
            (i % FIRINGS_PER_CHECK == 0 && !run_continues(state, job, error)))
            return FALSE;
        if (!pl_token_follower_check(&follower.inside, error))
            return FALSE;
    }
    if (state->next == PL_NONE || state->now == follower.warm_up) {
        pl_sample_group_reset(&group);
        follower.token_time = 0;
    } else {
        group.exposure = state->now - follower.warm_up;
    }
    pl_sample_group_sort(&group);
    self->followers[index] = follower;
    self->samples->groups[index] = group;
    return TRUE;
}

/* The mean agrees with that of the round before, and with Little's law, which also counts the tokens that
 * have not left. */
static gboolean has_settled(const Following *self, PlEstimate mean, PlEstimate earlier, double precision)
{
    double tokens = 0, flow = 0;
    for (guint g = 0; g < PL_SAMPLE_GROUPS; g++) {
        const PlSampleGroup *group = &self->samples->groups[g];
        tokens += self->followers[g].token_time / group->exposure;
        flow += (double)group->count / group->exposure;
        if (group->count > 0 && self->followers[g].warm_up < MIN_WARM_UP * mean.mean)
            return FALSE;
    }
    const double tolerance = mean.high - mean.mean + precision * mean.mean;
    return fabs(tokens / flow - mean.mean) <= tolerance &&
           fabs(earlier.mean - mean.mean) <= tolerance + earlier.high - earlier.mean;
}

gboolean pl_sample_region(PlSampling *sampling, const PlSystem *system, const PlRegion *region,
                          const PlSamplingOptions *options, PlJob *job, GError **error)
{
    *sampling = (PlSampling){.samples = pl_samples_new()};
    g_auto(Following) self = {system, region, sampling->samples, .firings = FIRST_FIRINGS};
    for (guint g = 0; g < PL_SAMPLE_GROUPS; g++)
        if (!start_follower(&self, g, options->seed, error))
            return FALSE;
    const double allowed = (double)options->max_events / PL_SAMPLE_GROUPS;
    PlEstimate earlier = {NAN, NAN, NAN};
    gboolean settled = FALSE;
    for (double done = 0;;) {
        if (!pl_parallel_for(PL_SAMPLE_GROUPS, follow, &self, job, error))
            return FALSE;
        const double last = (double)self.firings, missing = shortfall(self.samples, options);
        const PlEstimate mean = pl_samples_mean(self.samples);
        done += last;
        sampling->events = 0;
        for (guint g = 0; g < PL_SAMPLE_GROUPS; g++)
            sampling->events += pl_trajectory_state(self.followers[g].run)->firings;
        settled = has_settled(&self, mean, earlier, options->precision);
        sampling->precise = settled && missing <= 1;
        if (sampling->precise || allowed - done < last)
            break;
        pl_job_report(job, MIN(1 / missing, 1), _("Following tokens: %s firings"),
                      pl_count(sampling->events).text);
        earlier = mean;
        const double wanted = MAX(done, last * MIN(MARGIN * missing, MAX_GROWTH));
        self.firings = (guint64)MIN(wanted, allowed - done);
    }
    if (pl_samples_count(self.samples) == 0)
        return pl_fail_no_arrivals(error);
    return settled || pl_fail_because(error, PL_ERROR_NUMERIC, "not-settled",
                                      _("the response time had not settled after %s firings; tokens may be "
                                        "piling up in these places"),
                                      pl_count(sampling->events).text);
}

/* To the end. Every group makes the same number of runs and finishes each, since leaving out a long run would
 * bias the rest. */

typedef struct {
    const PlSystem *system;
    PlGoalFunc goal;
    const PlSamplingOptions *options;
    PlSamples *samples;
    guint64 runs; /* of each group, after this round */
    guint64 events[PL_SAMPLE_GROUPS];
} Replications;

static gboolean replicate(guint index, PlJob *job, gpointer data, GError **error)
{
    Replications *self = data;
    PlSampleGroup *group = &self->samples->groups[index];
    g_autoptr(PlTrajectory) run = pl_trajectory_new(self->system);
    const PlRunState *state = pl_trajectory_state(run);
    const guint64 most = self->options->max_events / PL_SAMPLE_GROUPS + 1;
    PlRandom thinning = pl_random_stream(~self->options->seed, self->runs * PL_SAMPLE_GROUPS + index);
    while (group->count < self->runs) {
        const PlRandom random =
            pl_random_stream(self->options->seed, group->count * PL_SAMPLE_GROUPS + index);
        if (!pl_trajectory_start(run, random, error) || !pl_run_until(run, INFINITY, most, job, error))
            return FALSE;
        if (state->next != PL_NONE)
            return pl_fail_because(error, PL_ERROR_LIMIT, "not-reached",
                                   _("a run had not got there after %s firings; that may be too rare to "
                                     "simulate, or never happen"),
                                   pl_count(state->firings).text);
        self->events[index] += state->firings;
        pl_sample_group_add(group, self->goal(self->system, state->marking) ? state->now : INFINITY,
                            &thinning);
    }
    pl_sample_group_sort(group);
    return TRUE;
}

gboolean pl_sample_ends(PlSampling *sampling, const PlSystem *system, PlGoalFunc goal,
                        const PlSamplingOptions *options, PlJob *job, GError **error)
{
    *sampling = (PlSampling){.samples = pl_samples_new()};
    Replications self = {system, goal, options, sampling->samples, .runs = FIRST_RUNS};
    for (;;) {
        if (!pl_parallel_for(PL_SAMPLE_GROUPS, replicate, &self, job, error))
            return FALSE;
        sampling->events = 0;
        for (guint g = 0; g < PL_SAMPLE_GROUPS; g++)
            sampling->events += self.events[g];
        const guint64 count = pl_samples_count(self.samples);
        const double missing = shortfall(self.samples, options);
        const double affordable = (double)options->max_events / (double)(sampling->events + count);
        sampling->precise = missing <= 1;
        if (sampling->precise || affordable < MARGIN)
            return TRUE;
        pl_job_report(job, 1 / missing, _("Simulating: %s runs"), pl_count(count).text);
        self.runs = (guint64)ceil((double)self.runs * MIN(MIN(MARGIN * missing, MAX_GROWTH), affordable));
    }
}
