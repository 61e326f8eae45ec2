#include "analysis/study/advice/ranking.h"

#include <glib/gi18n.h>
#include <math.h>

/* The first level may take this share of the budget, so that most is left for the leaders. */
#define SCREENING_DIVISOR 3

/* Of a small net every candidate is solved. Past this share of the budget of states, screening pays. */
#define UNSCREENED_DIVISOR 4

/* With fewer affordable candidates than this, a ranking would say little. */
#define MIN_TRIED 4

/* Each level refines the best so many, with those whose intervals reach theirs. */
#define N_LEADERS 10

#define N_PREVIEWED 6

typedef struct {
    PlNetChange change;
    guint variant;
    PlFigure gain;
} Entry;

typedef struct {
    const PlNet *net;
    const PlSystem *system;
    const PlRankingRequest *request;
    PlExperiment *experiment;
    GArray *entries; /* of Entry, the greatest gain first */
    guint n_candidates;
} Ranker;

static const PlExperimentBudget *budget_of(const PlRankingRequest *request)
{
    return request->options.budget ? request->options.budget : &pl_experiment_budget_asked;
}

static PlFigure gain_of(const PlExperiment *experiment, const PlRankingRequest *request, guint variant)
{
    const PlFigure change = pl_experiment_change(experiment, variant, PL_BASELINE, 0);
    return request->minimise ? pl_figure_negated(change) : change;
}

/* Whether longer runs would add nothing worth their cost. */
static gboolean is_final(const PlExperiment *experiment, const PlRankingRequest *request, guint variant)
{
    const PlFigure gain = gain_of(experiment, request, variant);
    const double precision = request->precision > 0 ? request->precision : PL_GAIN_PRECISION;
    return gain.quality == PL_UNLABELLED ||
           (pl_figure_half_width(gain) <= precision * fmax(1, fabs(gain.value)) &&
            (pl_experiment_is_settled(experiment, variant) || !pl_experiment_can_settle(experiment)));
}

static gboolean check_baseline(const PlExperiment *experiment, GError **error)
{
    const GError *failure = pl_experiment_failure(experiment, PL_BASELINE);
    if (failure) {
        g_propagate_error(error, g_error_copy(failure));
        return FALSE;
    }
    const double value = pl_experiment_figure(experiment, PL_BASELINE, 0, PL_HIGHEST_LEVEL).value;
    if (value == 0 || !isfinite(value))
        return pl_fail_because(error, PL_ERROR_NOT_APPLICABLE, "no-relative-gain",
                               _("the figure is 0 or undefined, so a gain cannot be a share of it"));
    return TRUE;
}

/* The baseline decides the method: when it cannot be solved once for each listed change, nothing more is. */
static PlExperiment *start(const PlNet *net, const PlSystem *system, const PlRankingRequest *request,
                           PlJob *job, GError **error)
{
    const guint baseline = PL_BASELINE;
    const PlExperimentBudget budget = *budget_of(request);
    const PlExperimentOptions options = request->options;
    g_autoptr(PlExperiment) experiment =
        pl_experiment_new(net, system, &request->quantity, 1, FALSE, options, error);
    PlJob limited = *job;
    if (!options.methods)
        limited.limits.max_states = MIN(job->limits.max_states, budget.total_states / PL_MAX_RANKED);
    if (!experiment || !pl_experiment_solve(experiment, &baseline, 1, &limited, error))
        return NULL;
    if (!pl_experiment_is_solved(experiment, baseline) ||
        pl_experiment_states(experiment) * PL_MAX_RANKED > budget.total_states)
        pl_experiment_stop_solving(experiment);
    if (options.methods != PL_BY(PL_BY_SOLUTION) && !pl_experiment_is_solved(experiment, baseline) &&
        pl_experiment_affordable(experiment, 0) < MIN_TRIED * SCREENING_DIVISOR) {
        pl_fail_because(error, PL_ERROR_LIMIT, "too-large-to-rank",
                        _("the net is too large to try its changes within the budget"));
        return NULL;
    }
    if (!pl_experiment_run(experiment, &baseline, 1, 0, job, error) || !check_baseline(experiment, error))
        return NULL;
    return g_steal_pointer(&experiment);
}

/* Elasticities that are there already are always used, and others only when there are too many candidates. */
static const PlSensitivity *find_elasticities(const Ranker *self, guint affordable, PlJob *job)
{
    const PlSensitivity *known = pl_sensitivity_peek(self->system, &self->request->quantity);
    if (known || self->n_candidates <= affordable)
        return known;
    const gboolean unasked = budget_of(self->request) == &pl_experiment_budget_unasked;
    const gboolean solved = pl_experiment_is_solved(self->experiment, PL_BASELINE);
    const PlSensitivityRequest request = {.quantity = self->request->quantity,
                                          .methods = PL_BY(solved ? PL_BY_SOLUTION : PL_BY_SIMULATION),
                                          .budget = unasked ? &pl_budget_strip : NULL,
                                          .seed = self->request->options.seed};
    return pl_sensitivity(self->net, self->system, &request, job, NULL);
}

static gboolean choose_candidates(Ranker *self, PlJob *job, GError **error)
{
    g_autoptr(GArray) candidates = pl_candidates(self->net, self->system, job, error);
    if (!candidates)
        return FALSE;
    self->n_candidates = candidates->len;
    const guint64 states = MAX(pl_experiment_states(self->experiment), 1);
    const gboolean solved = pl_experiment_is_solved(self->experiment, PL_BASELINE);
    const guint solvable =
        solved ? (guint)MIN(budget_of(self->request)->total_states / states, G_MAXINT32) : 0;
    const guint simulable = pl_experiment_affordable(self->experiment, 0) / SCREENING_DIVISOR;
    const guint most = self->request->options.methods == PL_BY(PL_BY_SOLUTION)
                           ? G_MAXUINT
                           : MAX(MAX(solvable, simulable), MIN_TRIED);
    const PlSensitivity *sensitivity =
        find_elasticities(self, solved ? solvable / UNSCREENED_DIVISOR : simulable, job);
    const double value = pl_experiment_figure(self->experiment, PL_BASELINE, 0, PL_HIGHEST_LEVEL).value;
    if (sensitivity)
        pl_candidates_screen(candidates, self->net, self->system, sensitivity,
                             (value > 0) == !self->request->minimise ? 1 : -1, N_LEADERS, job);
    for (guint i = 0; i < MIN(candidates->len, most) && pl_job_continues(job, NULL); i++) {
        Entry entry = {.change = g_array_index(candidates, PlNetChange, i)};
        g_autoptr(PlNet) changed =
            pl_net_change_apply(self->net, entry.change, pl_net_change_unit(entry.change));
        entry.variant = pl_experiment_add(self->experiment, changed);
        g_array_append_val(self->entries, entry);
    }
    return pl_job_continues(job, error);
}

/* Gains that are missing come last. */
static gint by_gain(gconstpointer left, gconstpointer right)
{
    const double a = ((const Entry *)left)->gain.value, b = ((const Entry *)right)->gain.value;
    return isnan(a) || isnan(b) ? !isnan(b) - !isnan(a) : (a < b) - (a > b);
}

static void sort_entries(Ranker *self)
{
    for (guint i = 0; i < self->entries->len; i++) {
        Entry *entry = &g_array_index(self->entries, Entry, i);
        entry->gain = gain_of(self->experiment, self->request, entry->variant);
    }
    g_array_sort(self->entries, by_gain);
}

/* The variants to run at a level: all at the first, and then the listed ones and those that may be leaders.
 * When the budget is short they are the best of these. */
static GArray *contenders(const Ranker *self, guint level)
{
    const GArray *entries = self->entries;
    GArray *variants = g_array_new(FALSE, FALSE, sizeof(guint));
    const guint most = level == 0 ? entries->len : pl_experiment_affordable(self->experiment, level);
    const double threshold =
        entries->len > 0 ? g_array_index(entries, Entry, MIN(N_LEADERS, entries->len) - 1).gain.value : 0;
    for (guint i = 0; i < entries->len && variants->len < most; i++) {
        const Entry *entry = &g_array_index(entries, Entry, i);
        const gboolean matters = i < PL_MAX_RANKED || entry->gain.high > threshold;
        if (level == 0 || (matters && !is_final(self->experiment, self->request, entry->variant)))
            g_array_append_val(variants, entry->variant);
    }
    return variants;
}

static void clear_ranked(gpointer data)
{
    g_free(((PlRankedChange *)data)->caveat_text);
}

void pl_ranking_free(PlRanking *ranking)
{
    g_array_unref(ranking->changes);
    g_free(ranking);
}

static PlRanking *summarise(const Ranker *self, PlJob *job)
{
    const PlExperiment *experiment = self->experiment;
    PlRanking *ranking = g_new(PlRanking, 1);
    *ranking = (PlRanking){.figure = pl_experiment_figure(experiment, PL_BASELINE, 0, PL_HIGHEST_LEVEL),
                           .changes = g_array_new(FALSE, FALSE, sizeof(PlRankedChange)),
                           .n_candidates = self->n_candidates,
                           .n_tried = self->entries->len,
                           .events = pl_experiment_events(experiment),
                           .settled = TRUE,
                           .precise = TRUE};
    g_array_set_clear_func(ranking->changes, clear_ranked);
    for (guint i = 0; i < MIN(self->entries->len, PL_MAX_RANKED); i++) {
        const Entry *entry = &g_array_index(self->entries, Entry, i);
        if (entry->gain.quality == PL_UNLABELLED)
            break;
        PlRankedChange ranked = {.change = entry->change,
                                 .figure =
                                     pl_experiment_figure(experiment, entry->variant, 0, PL_HIGHEST_LEVEL),
                                 .gain = entry->gain};
        ranked.caveat = pl_find_caveat(self->system, pl_experiment_net(experiment, entry->variant),
                                       &ranked.caveat_text, job);
        g_array_append_val(ranking->changes, ranked);
        ranking->settled &= pl_experiment_is_settled(experiment, entry->variant);
        ranking->precise &= is_final(experiment, self->request, entry->variant);
    }
    ranking->precise &= ranking->settled;
    return ranking;
}

static void report(const Ranker *self, PlJob *job)
{
    g_autoptr(PlRanking) so_far = summarise(self, job);
    self->request->on_progress(so_far, self->request->data);
}

/* Tries the most promising candidates first, so that a watcher sees real gains early. */
static gboolean preview(Ranker *self, PlJob *job, GError **error)
{
    if (!self->request->on_progress || self->entries->len <= N_PREVIEWED)
        return TRUE;
    g_autoptr(GArray) variants = contenders(self, 0);
    if (!pl_experiment_run(self->experiment, (const guint *)variants->data, N_PREVIEWED, 0, job, error))
        return FALSE;
    g_autoptr(GArray) entries = g_array_copy(self->entries);
    Ranker early = *self;
    early.entries = entries;
    sort_entries(&early);
    if (g_array_index(entries, Entry, 0).gain.low > 0)
        report(&early, job);
    return TRUE;
}

static gboolean race(Ranker *self, PlJob *job, GError **error)
{
    if (!preview(self, job, error))
        return FALSE;
    for (guint level = 0;; level++) {
        g_autoptr(GArray) variants = contenders(self, level);
        if (variants->len == 0)
            return TRUE;
        if (level > 0 && self->request->on_progress)
            report(self, job);
        if (!pl_experiment_run(self->experiment, (const guint *)variants->data, variants->len, level, job,
                               error))
            return FALSE;
        sort_entries(self);
    }
}

PlRanking *pl_rank_changes(const PlNet *net, const PlSystem *system, const PlRankingRequest *request,
                           PlJob *job, GError **error)
{
    g_autoptr(PlExperiment) experiment = start(net, system, request, job, error);
    g_autoptr(GArray) entries = g_array_new(FALSE, FALSE, sizeof(Entry));
    Ranker ranker = {net, system, request, experiment, entries, 0};
    if (!experiment || !choose_candidates(&ranker, job, error) || !race(&ranker, job, error))
        return NULL;
    g_autoptr(PlRanking) ranking = summarise(&ranker, job);
    return pl_job_continues(job, error) ? g_steal_pointer(&ranking) : NULL;
}

gboolean pl_gain_curve(const PlNet *net, const PlSystem *system, PlNetChange change,
                       const PlRankingRequest *request, PlGainCurve *curve, PlJob *job, GError **error)
{
    static const double FACTORS[PL_GAIN_CURVE_POINTS] = {1.25, 1.5, 2, 3, 5, 8};
    static const double COUNTS[PL_GAIN_CURVE_POINTS] = {1, 2, 3, 4, 6, 8};
    g_autoptr(PlExperiment) experiment = start(net, system, request, job, error);
    if (!experiment)
        return FALSE;
    guint variants[PL_GAIN_CURVE_POINTS];
    for (guint i = 0; i < PL_GAIN_CURVE_POINTS; i++) {
        curve->amount[i] = pl_net_change_is_of_speed(change) ? FACTORS[i] : COUNTS[i];
        g_autoptr(PlNet) changed = pl_net_change_apply(net, change, curve->amount[i]);
        variants[i] = pl_experiment_add(experiment, changed);
    }
    /* All points go to the same level, so that their errors go the same way and the curve is smooth. */
    gboolean done = FALSE;
    for (guint level = 0; !done; level++) {
        if (!pl_experiment_run(experiment, variants, PL_GAIN_CURVE_POINTS, level, job, error))
            return FALSE;
        done = TRUE;
        for (guint i = 0; i < PL_GAIN_CURVE_POINTS; i++)
            done &= is_final(experiment, request, variants[i]);
        done |= pl_experiment_affordable(experiment, level + 1) < PL_GAIN_CURVE_POINTS;
    }
    for (curve->n = 0; curve->n < PL_GAIN_CURVE_POINTS; curve->n++) {
        curve->gain[curve->n] = gain_of(experiment, request, variants[curve->n]);
        if (curve->gain[curve->n].quality == PL_UNLABELLED)
            break;
    }
    return TRUE;
}
