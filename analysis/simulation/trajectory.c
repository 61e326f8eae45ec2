#include "analysis/simulation/trajectory.h"

#include <glib/gi18n.h>
#include <math.h>

#include "analysis/base/text.h"
#include "analysis/simulation/clocks.h"
#include "analysis/simulation/common-race.h"
#include "analysis/simulation/dependencies.h"
#include "analysis/simulation/weighted-sampler.h"
#include "analysis/system/firing.h"
#include "analysis/system/origins.h"

#define CACHE_LINE 64
#define FEW_DEPENDENTS 4 /* looking at so few costs less than a branch to skip them */

/* The transitions and rewards that a firing may have changed. */
typedef struct {
    guint32 *updatables;
    guint32 count;
} Stale;

typedef struct {
    double value, since, area;
    double changes;
    guint seen; /* PlSeenValues */
} Reward;

struct PlTrajectory {
    PlRunState state;
    const PlSystem *system;
    gint32 *marking;
    PlRandom random;
    PlCommonRace *common; /* NULL unless on common random numbers */

    const PlDependencies *dependencies;
    Stale stale[2]; /* by PlDependent.tangible_only */
    PlUpdatable *updatables;
    PlEntry *change;   /* room for one firing of a transition with varying arcs */
    PlEffect *effects; /* likewise */

    PlSamplerItem *items;
    PlSampler race;    /* the exponential transitions */
    PlSampler *levels; /* the immediates, by rising priority */
    double *draws;     /* by level, since the averages were started */
    guint32 top;       /* no level from here on has an enabled transition */
    PlClocks *clocks;
    GHashTable *invalid_rates; /* the transitions whose expression gives no valid rate now */
    gboolean has_invalid_rate; /* or too many clocks */
    guint32 crowded;           /* a transition that needs more than PL_MAX_CLOCKS, or PL_NONE */

    /* The integral of a step function is its last value times the time, less each step times its time. These,
     * and the `exposure_steps` of updatables, hold the second part, so that a step costs one product. */
    double *token_steps;
    Reward *rewards;
    double *controls;         /* NULL, or by transition; for an exponential, the steps of its rate */
    PlHistograms *histograms; /* borrowed; may be NULL */
};

PlAverages pl_averages_of(const PlSystem *system)
{
    PlAverages at = {.marking = system->n_transitions};
    at.exposure = at.marking + system->n_places;
    at.clock_age = at.exposure + system->n_transitions;
    at.changes = at.clock_age + system->n_transitions;
    guint n_terms = 0;
    for (guint m = 0; m < system->n_measures; m++) {
        guint count;
        pl_expr_terms(system->measures[m].expr, &count);
        n_terms += count;
    }
    at.terms = at.changes + n_terms;
    at.size = at.terms + n_terms;
    return at;
}

PlTrajectory *pl_trajectory_new(const PlSystem *system)
{
    PlTrajectory *run = g_new0(PlTrajectory, 1);
    const PlDependencies *dependencies = run->dependencies = pl_dependencies(system);
    run->system = system;
    run->state.marking = run->marking = g_new(gint32, system->n_places);
    run->updatables = g_aligned_alloc(dependencies->n_updatables, sizeof(PlUpdatable), CACHE_LINE);
    for (guint i = 0; i < G_N_ELEMENTS(run->stale); i++)
        run->stale[i].updatables = g_new(guint32, dependencies->n_updatables + 1);
    run->change = g_new(PlEntry, system->n_places);
    run->effects = g_new(PlEffect, system->n_places);
    run->items = g_new(PlSamplerItem, system->n_transitions);
    run->levels = g_new0(PlSampler, dependencies->n_levels);
    run->draws = g_new0(double, dependencies->n_levels);
    run->clocks = pl_clocks_new(system->n_transitions);
    run->invalid_rates = g_hash_table_new(NULL, NULL);
    run->token_steps = g_new(double, system->n_places);
    run->rewards = g_new(Reward, dependencies->rewards->len);
    return run;
}

static void clear_samplers(PlTrajectory *run)
{
    pl_sampler_clear(&run->race);
    for (guint32 level = 0; level < run->dependencies->n_levels; level++)
        pl_sampler_clear(&run->levels[level]);
}

void pl_trajectory_free(PlTrajectory *run)
{
    clear_samplers(run);
    pl_clocks_free(run->clocks);
    g_clear_pointer(&run->common, pl_common_race_free);
    g_free(run->controls);
    g_hash_table_unref(run->invalid_rates);
    for (guint i = 0; i < G_N_ELEMENTS(run->stale); i++)
        g_free(run->stale[i].updatables);
    g_free(run->marking);
    g_free(run->rewards);
    g_aligned_free(run->updatables);
    g_free(run->change);
    g_free(run->effects);
    g_free(run->items);
    g_free(run->levels);
    g_free(run->draws);
    g_free(run->token_steps);
    g_free(run);
}

const PlRunState *pl_trajectory_state(const PlTrajectory *run)
{
    return &run->state;
}

static double measured_time(const PlTrajectory *run)
{
    return run->state.now - run->state.measured_since;
}

/* Writes past the end of the list when there is nothing to add, which saves a branch that is hard to predict.
 */
static inline void make_stale(PlTrajectory *run, guint32 updatable, gboolean tangible_only,
                              gboolean condition)
{
    Stale *stale = &run->stale[tangible_only];
    const guint8 added = (guint8)(condition & !run->updatables[updatable].is_stale);
    stale->updatables[stale->count] = updatable;
    stale->count += added;
    run->updatables[updatable].is_stale |= added;
}

/* A transition that lacked tokens before and still does stays disabled, whatever else has changed. */
static inline void update_dependents(PlTrajectory *run, const PlEffect *effect, gint32 before, gint32 after)
{
    const PlDependent *end = run->dependencies->dependents + effect->end;
    for (const PlDependent *dependent = run->dependencies->dependents + effect->first; dependent < end;
         dependent++) {
        const gboolean matters = MIN(before, after) < dependent->saturation;
        if (end - dependent > FEW_DEPENDENTS && !matters)
            return;
        PlUpdatable *updatable = &run->updatables[dependent->updatable];
        const gint32 unmet = updatable->unmet;
        updatable->unmet += (after < dependent->needs) - (before < dependent->needs);
        make_stale(run, dependent->updatable, dependent->tangible_only,
                   matters & (MIN(unmet, updatable->unmet) == 0));
    }
}

/* A reward that held for no time counts for nothing, even if it was infinite. */
static double reward_area(const Reward *reward, double now)
{
    return reward->area + (now > reward->since ? reward->value * (now - reward->since) : 0);
}

static void refresh_reward(PlTrajectory *run, guint32 index)
{
    const PlExpr *expr = run->dependencies->rewards->pdata[index];
    Reward *reward = &run->rewards[index];
    const double value = expr ? pl_expr_eval(expr, run->marking) : 0;
    reward->area = reward_area(reward, run->state.now);
    reward->since = run->state.now;
    reward->changes += value != reward->value;
    reward->value = value;
    if (value != 0 && value != 1)
        reward->seen |= value < 0 ? PL_SEEN_NEGATIVE | PL_SEEN_NON_BINARY : PL_SEEN_NON_BINARY;
}

/* A bad rate is an error only when its transition could fire next, which check_rates() finds out. */
G_GNUC_NO_INLINE static gboolean note_rate(PlTrajectory *run, guint32 t, double rate)
{
    if (pl_rate_is_valid(rate))
        g_hash_table_remove(run->invalid_rates, GUINT_TO_POINTER(t));
    else
        g_hash_table_add(run->invalid_rates, GUINT_TO_POINTER(t));
    run->has_invalid_rate = g_hash_table_size(run->invalid_rates) > 0 || run->crowded != PL_NONE;
    return pl_rate_is_valid(rate);
}

G_GNUC_NO_INLINE static gboolean check_rates(const PlTrajectory *run, GError **error)
{
    if (run->crowded != PL_NONE) {
        pl_fail(error, PL_ERROR_INVALID,
                _("%s has more than %s firings under way at once; limit its servers"),
                run->system->transitions[run->crowded].name, pl_count(PL_MAX_CLOCKS).text);
        pl_error_blame_node(error, run->system, PL_TRANSITION, run->crowded);
        return FALSE;
    }
    g_autofree PlChoice *choices = g_new(PlChoice, run->system->n_transitions);
    guint count;
    return pl_choices(run->system, run->marking, choices, &count, error);
}

/* Short cuts through the firing rule for the usual cases, which need not read the system. */
static inline double find_rate(const PlTrajectory *run, const PlUpdatable *updatable, guint32 t)
{
    if (updatable->unmet > 0)
        return 0;
    if (!updatable->plain) {
        const PlTransition *transition = &run->system->transitions[t];
        return pl_firing_rate(transition, pl_enabling_degree(run->system, transition, run->marking),
                              run->marking);
    }
    gint32 busy = updatable->servers;
    for (guint32 i = 0; busy > 1 && i < updatable->n_inputs; i++)
        busy = MIN(busy, run->marking[updatable->inputs[i].node] / updatable->inputs[i].weight);
    return updatable->rate * busy;
}

/* The stream from which the clocks of a transition draw. */
static PlRandom *clock_random(PlTrajectory *run, guint32 t)
{
    return run->common ? pl_common_race_stream(run->common, t) : &run->random;
}

/* The whole rate is that of one server times the busy ones. Kept out of the exponential transitions' loop. */
G_GNUC_NO_INLINE static void set_clocks(PlTrajectory *run, guint32 t, double rate)
{
    const PlTransition *transition = &run->system->transitions[t];
    const gint32 busy = rate > 0 ? (gint32)lround(rate / transition->rate) : 0;
    if (G_UNLIKELY(busy > PL_MAX_CLOCKS) && pl_needs_separate_clocks(transition)) {
        run->crowded = t;
        run->has_invalid_rate = TRUE;
        return;
    }
    const double shortfall =
        pl_clocks_set(run->clocks, t, transition, busy, run->state.now, clock_random(run, t));
    if (run->controls)
        run->controls[t] += shortfall;
    run->items[t].weight = rate;
}

static inline void refresh_transition(PlTrajectory *run, guint32 t)
{
    PlUpdatable *updatable = &run->updatables[t];
    const double rate = find_rate(run, updatable, t);
    const double before = run->items[t].weight;
    if (G_UNLIKELY(run->has_invalid_rate || !pl_rate_is_valid(rate)) && !note_rate(run, t, rate))
        return;
    const int enabling = (rate > 0) - (before > 0);
    switch ((PlScheduling)updatable->scheduling) {
    case PL_SCHEDULE_BY_CLOCKS:
        updatable->exposure_steps += enabling * measured_time(run);
        set_clocks(run, t, rate);
        break;
    case PL_SCHEDULE_BY_RATE:
        if (rate == before)
            break;
        updatable->exposure_steps += enabling * measured_time(run);
        if (run->controls)
            run->controls[t] += (rate - before) * measured_time(run);
        if (run->common)
            pl_common_race_set(run->common, t, rate, run->state.now);
        pl_sampler_set(&run->race, run->items, t, rate);
        break;
    case PL_SCHEDULE_BY_WEIGHT:
        if (rate == before)
            break;
        updatable->exposure_steps += enabling * run->draws[updatable->level];
        run->top = MAX(run->top, updatable->level + 1);
        pl_sampler_set(&run->levels[updatable->level], run->items, t, rate);
        break;
    }
}

static void refresh(PlTrajectory *run, Stale *stale)
{
    const guint32 n_transitions = run->system->n_transitions;
    for (guint32 i = 0; i < stale->count; i++) {
        const guint32 updatable = stale->updatables[i];
        run->updatables[updatable].is_stale = FALSE;
        if (updatable >= n_transitions)
            refresh_reward(run, updatable - n_transitions);
        else
            refresh_transition(run, updatable);
    }
    stale->count = 0;
}

static void add_choice_to_controls(PlTrajectory *run, const PlSampler *level, guint32 winner)
{
    const PlSamplerGroup *end = level->groups + level->n_groups;
    double total = 0;
    for (const PlSamplerGroup *group = level->groups; group < end; group++)
        for (guint32 i = 0; i < group->count; i++)
            total += run->items[group->members[i]].weight;
    for (const PlSamplerGroup *group = level->groups; group < end; group++)
        for (guint32 i = 0; i < group->count; i++)
            run->controls[group->members[i]] -= run->items[group->members[i]].weight / total;
    run->controls[winner]++;
}

static inline guint32 draw_immediate(PlTrajectory *run, const PlSampler *level)
{
    const guint32 winner = run->common ? pl_common_race_choose(run->common, level, run->items)
                                       : pl_sampler_draw(level, run->items, &run->random, NULL);
    if (run->controls && level->count > 1)
        add_choice_to_controls(run, level, winner);
    return winner;
}

static inline guint32 draw_exponential(PlTrajectory *run, double *due)
{
    if (run->common)
        return pl_common_race_first(run->common, due);
    const guint32 winner = pl_sampler_draw(&run->race, run->items, &run->random, due);
    *due += run->state.now;
    return winner;
}

static gboolean draw_next(PlTrajectory *run, GError **error)
{
    PlRunState *state = &run->state;
    if (run->stale[FALSE].count > 0)
        refresh(run, &run->stale[FALSE]);
    while (run->top > 0 && run->levels[run->top - 1].count == 0)
        run->top--;
    if (run->top > 0) {
        state->next = draw_immediate(run, &run->levels[run->top - 1]);
        state->next_time = state->now;
        run->draws[run->top - 1]++;
        return !run->has_invalid_rate || check_rates(run, error);
    }

    refresh(run, &run->stale[TRUE]);
    double due;
    state->next = pl_clocks_first(run->clocks, &due);
    state->next_time = MAX(due, state->now);
    if (run->race.count > 0) {
        const guint32 winner = draw_exponential(run, &due);
        if (due < state->next_time) {
            state->next = winner;
            state->next_time = due;
        }
    }
    return !run->has_invalid_rate || check_rates(run, error);
}

static gboolean start(PlTrajectory *run, GError **error)
{
    const PlSystem *system = run->system;
    run->state = (PlRunState){.marking = run->marking};
    run->histograms = NULL;
    run->top = run->stale[FALSE].count = run->stale[TRUE].count = 0;
    clear_samplers(run);
    pl_clocks_reset(run->clocks);
    g_hash_table_remove_all(run->invalid_rates);
    run->has_invalid_rate = FALSE;
    run->crowded = PL_NONE;
    for (guint p = 0; p < system->n_places; p++)
        run->marking[p] = system->marking[p];
    for (guint32 t = 0; t < system->n_transitions; t++)
        run->items[t] = (PlSamplerItem){0};
    for (guint i = 0; i < run->dependencies->rewards->len; i++)
        run->rewards[i] = (Reward){0};
    for (guint32 s = 0; s < run->dependencies->n_updatables; s++) {
        run->updatables[s] = run->dependencies->updatables[s];
        make_stale(run, s, s >= system->n_transitions || run->updatables[s].scheduling == PL_SCHEDULE_BY_RATE,
                   TRUE);
    }
    pl_trajectory_measure(run);
    return draw_next(run, error);
}

gboolean pl_trajectory_start(PlTrajectory *run, PlRandom random, GError **error)
{
    g_clear_pointer(&run->common, pl_common_race_free);
    run->random = random;
    return start(run, error);
}

gboolean pl_trajectory_start_common(PlTrajectory *run, guint64 seed, guint64 replication, GError **error)
{
    g_clear_pointer(&run->common, pl_common_race_free);
    run->common = pl_common_race_new(run->system, seed, replication);
    return start(run, error);
}

static gboolean fail_overflow(const PlTrajectory *run, guint32 p, GError **error)
{
    pl_fail(error, PL_ERROR_UNBOUNDED,
            _("the net is unbounded: %s has passed %s tokens; give it a capacity, or a transition that "
              "empties it"),
            run->system->places[p].name, pl_count(PL_MAX_TOKENS).text);
    pl_error_blame_node(error, run->system, PL_PLACE, p);
    return FALSE;
}

/* The effects of a transition with varying arcs in the present marking. */
G_GNUC_NO_INLINE static const PlEffect *present_effects(PlTrajectory *run, guint32 t)
{
    const PlRow change = pl_firing_change(&run->system->transitions[t], run->marking, run->change);
    for (guint i = 0; i < change.n; i++) {
        run->effects[i] = run->updatables[t].effects[i];
        run->effects[i].gain = change.at[i].weight;
    }
    return run->effects;
}

gboolean pl_trajectory_fire(PlTrajectory *run, guint32 t, GError **error)
{
    PlUpdatable *transition = &run->updatables[t];
    const double time = measured_time(run);
    const PlEffect *effects = G_UNLIKELY(transition->varies) ? present_effects(run, t) : transition->effects;
    for (guint32 i = 0; i < transition->n_effects; i++) {
        const PlEffect *effect = &effects[i];
        const gint32 before = run->marking[effect->place], after = before + effect->gain;
        if (G_UNLIKELY(after > PL_MAX_TOKENS))
            return fail_overflow(run, effect->place, error);
        run->marking[effect->place] = after;
        run->token_steps[effect->place] += effect->gain * time;
        if (run->histograms)
            pl_histogram_add(&run->histograms->at[effect->place], (guint)before, run->state.now);
        update_dependents(run, effect, before, after);
    }
    if (run->common && transition->scheduling == PL_SCHEDULE_BY_RATE)
        pl_common_race_fired(run->common, t, run->state.now);
    if (transition->scheduling == PL_SCHEDULE_BY_CLOCKS) {
        pl_clocks_take(run->clocks, t, run->state.now);
        make_stale(run, t, FALSE, TRUE);
    }
    run->state.timeless = transition->scheduling == PL_SCHEDULE_BY_WEIGHT ? run->state.timeless + 1 : 0;
    run->state.last_time = run->state.now;
    if (!draw_next(run, error))
        return FALSE;
    transition->firings++;
    run->state.firings++;
    return TRUE;
}

gboolean pl_trajectory_advance(PlTrajectory *run, double until, guint64 most, GError **error)
{
    PlRunState *state = &run->state;
    for (; most > 0 && state->next != PL_NONE && state->next_time <= until; most--) {
        state->now = state->next_time;
        if (!pl_trajectory_fire(run, state->next, error))
            return FALSE;
    }
    if (most > 0 && isfinite(until))
        state->now = MAX(state->now, until);
    return TRUE;
}

guint32 pl_trajectory_next_rank(const PlTrajectory *run)
{
    return run->state.next != PL_NONE ? pl_clocks_first_rank(run->clocks, run->state.next) : 0;
}

void pl_trajectory_measure(PlTrajectory *run)
{
    run->state.measured_since = run->state.now;
    for (guint p = 0; p < run->system->n_places; p++)
        run->token_steps[p] = 0;
    for (guint t = 0; t < run->system->n_transitions; t++) {
        run->updatables[t].firings = 0;
        run->updatables[t].exposure_steps = 0;
        if (run->controls)
            run->controls[t] = 0;
    }
    for (guint i = 0; i < run->dependencies->rewards->len; i++)
        run->rewards[i] =
            (Reward){.value = run->rewards[i].value, .since = run->state.now, .seen = run->rewards[i].seen};
    for (guint level = 0; level < run->dependencies->n_levels; level++)
        run->draws[level] = 0;
}

guint64 pl_trajectory_firings(const PlTrajectory *run, guint32 transition)
{
    return run->updatables[transition].firings;
}

double pl_trajectory_mean_tokens(const PlTrajectory *run, guint32 place)
{
    return fmax(run->marking[place] - run->token_steps[place] / measured_time(run), 0);
}

void pl_trajectory_keep_controls(PlTrajectory *run)
{
    if (!run->controls)
        run->controls = g_new0(double, run->system->n_transitions + 1);
}

void pl_trajectory_controls(const PlTrajectory *run, double *controls)
{
    const double time = measured_time(run);
    for (guint t = 0; t < run->system->n_transitions; t++) {
        controls[t] = run->controls[t] / time;
        if (run->updatables[t].scheduling == PL_SCHEDULE_BY_RATE)
            controls[t] += (double)run->updatables[t].firings / time - run->items[t].weight;
    }
}

void pl_trajectory_record(PlTrajectory *run, PlHistograms *histograms)
{
    for (guint p = 0; p < run->system->n_places; p++) {
        if (run->histograms)
            pl_histogram_add(&run->histograms->at[p], (guint)run->marking[p], run->state.now);
        if (histograms)
            histograms->at[p].since = run->state.now;
    }
    run->histograms = histograms;
}

guint pl_trajectory_seen_values(const PlTrajectory *run, guint term)
{
    return run->rewards[term].seen;
}

static double exposure(const PlTrajectory *run, guint32 t)
{
    const PlUpdatable *transition = &run->updatables[t];
    const double elapsed =
        transition->scheduling == PL_SCHEDULE_BY_WEIGHT ? run->draws[transition->level] : measured_time(run);
    return ((run->items[t].weight > 0 ? elapsed : 0) - transition->exposure_steps) / measured_time(run);
}

static double clock_age(const PlTrajectory *run, guint32 t)
{
    const double age = pl_clocks_age(run->clocks, t, 1 / run->updatables[t].rate, run->state.now);
    return CLAMP(age / measured_time(run), 0, 1);
}

void pl_trajectory_averages(const PlTrajectory *run, double *averages)
{
    const PlSystem *system = run->system;
    const PlAverages at = pl_averages_of(system);
    const double time = measured_time(run);
    for (guint t = 0; t < system->n_transitions; t++) {
        averages[t] = (double)run->updatables[t].firings / time;
        averages[at.exposure + t] = exposure(run, t);
        averages[at.clock_age + t] = clock_age(run, t);
    }
    for (guint p = 0; p < system->n_places; p++)
        averages[at.marking + p] = pl_trajectory_mean_tokens(run, p);
    for (guint term = 0; term < run->dependencies->rewards->len; term++)
        averages[at.changes + term] = run->rewards[term].changes / time;
    for (guint m = 0, term = 0; m < system->n_measures; m++) {
        guint count;
        const PlTerm *terms = pl_expr_terms(system->measures[m].expr, &count);
        for (guint i = 0; i < count; i++, term++)
            averages[at.terms + term] = terms[i].reward
                                            ? reward_area(&run->rewards[term], run->state.now) / time
                                            : averages[terms[i].transition];
    }
}
