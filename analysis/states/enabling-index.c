#include "analysis/states/enabling-index.h"

#include "analysis/system/firing.h"

/* The watchers of place p are transitions[first[p]] to transitions[first[p + 1] - 1]. Those with no input
 * watch a place past the last. */
typedef struct {
    guint32 *first, *transitions;
} Watchers;

struct PlEnablingIndex {
    const PlSystem *system;
    Watchers immediate, timed;
    gboolean has_immediates, has_expressions;
    PlArcLabel *choices;
};

/* The input that is likeliest to be empty: unmarked at first, and needed by the fewest transitions. */
static guint32 watched_place(const PlSystem *system, const PlTransition *transition)
{
    guint32 best = system->n_places;
    guint64 least = G_MAXUINT64;
    for (guint i = 0; i < transition->inputs.n; i++) {
        const guint32 p = transition->inputs.at[i].node;
        const guint64 busy = system->places[p].consumers.n + (system->marking[p] ? (guint64)G_MAXUINT32 : 0);
        if (busy < least) {
            least = busy;
            best = p;
        }
    }
    return best;
}

static Watchers list_watchers(const PlSystem *system, gboolean immediate)
{
    const Watchers list = {g_new0(guint32, system->n_places + 3), g_new(guint32, system->n_transitions)};
    g_autofree guint32 *place = g_new(guint32, system->n_transitions);
    for (guint t = 0; t < system->n_transitions; t++) {
        const PlTransition *transition = &system->transitions[t];
        const gboolean listed = (transition->timing == PL_IMMEDIATE) == immediate && transition->rate > 0;
        place[t] = listed ? watched_place(system, transition) : PL_NONE;
        if (listed)
            list.first[place[t] + 2]++;
    }
    for (guint p = 2; p < system->n_places + 3; p++)
        list.first[p] += list.first[p - 1];
    for (guint t = 0; t < system->n_transitions; t++)
        if (place[t] != PL_NONE)
            list.transitions[list.first[place[t] + 1]++] = t;
    return list;
}

PlEnablingIndex *pl_enabling_index_new(const PlSystem *system)
{
    PlEnablingIndex *watch = g_new0(PlEnablingIndex, 1);
    watch->system = system;
    watch->immediate = list_watchers(system, TRUE);
    watch->timed = list_watchers(system, FALSE);
    watch->has_immediates = watch->immediate.first[system->n_places + 1] > 0;
    for (guint t = 0; t < system->n_transitions; t++)
        watch->has_expressions |= system->transitions[t].rate_expr != NULL;
    watch->choices = g_new(PlArcLabel, system->n_transitions + 1);
    return watch;
}

void pl_enabling_index_free(PlEnablingIndex *watch)
{
    g_free(watch->immediate.first);
    g_free(watch->immediate.transitions);
    g_free(watch->timed.first);
    g_free(watch->timed.transitions);
    g_free(watch->choices);
    g_free(watch);
}

static guint find_enabled(const PlEnablingIndex *watch, Watchers watchers, const PlUnpacked *marking)
{
    const PlSystem *system = watch->system;
    guint count = 0;
    for (guint i = 0; i <= marking->n_marked; i++) {
        const guint32 p = i < marking->n_marked ? marking->marked[i] : system->n_places;
        for (guint32 k = watchers.first[p]; k < watchers.first[p + 1]; k++) {
            const guint32 t = watchers.transitions[k];
            const PlTransition *transition = &system->transitions[t];
            const gint32 degree = pl_enabling_degree(system, transition, marking->tokens);
            const double factor = transition->rate_expr ? pl_firing_rate(transition, degree, marking->tokens)
                                                        : MIN(degree, transition->servers);
            watch->choices[count] = (PlArcLabel){t, factor};
            count += factor != 0;
        }
    }
    return count;
}

static guint keep_highest_priority(const PlEnablingIndex *watch, guint count)
{
    gint32 highest = G_MININT32;
    guint kept = 0;
    for (guint i = 0; i < count; i++) {
        const gint32 priority = watch->system->transitions[watch->choices[i].transition].priority;
        if (priority > highest) {
            highest = priority;
            kept = 0;
        }
        if (priority == highest)
            watch->choices[kept++] = watch->choices[i];
    }
    return kept;
}

const PlArcLabel *pl_enabling_index_choices(PlEnablingIndex *watch, const PlUnpacked *marking, guint *count,
                                            GError **error)
{
    guint n = watch->has_immediates ? find_enabled(watch, watch->immediate, marking) : 0;
    n = n ? keep_highest_priority(watch, n) : find_enabled(watch, watch->timed, marking);
    for (guint i = 0; watch->has_expressions && i < n; i++) {
        const PlArcLabel choice = watch->choices[i];
        if (!pl_rate_is_valid(choice.factor)) {
            pl_fail_rate(watch->system, choice.transition, marking->tokens, choice.factor, error);
            return NULL;
        }
    }
    *count = n;
    return watch->choices;
}
