#include "analysis/states/enabling-index.h"

#include "analysis/base/counting-sort.h"
#include "analysis/system/firing.h"
#include "analysis/system/timing.h"

/* The candidates of place p are transitions[first[p]] to transitions[first[p + 1] - 1]. Those with no input
 * are listed under a place past the last. */
typedef struct {
    guint32 *first, *transitions;
} Candidates;

struct PlEnablingIndex {
    const PlSystem *system;
    Candidates immediate, timed;
    gboolean has_immediates, has_expressions;
    PlArcLabel *choices;
};

/* The input that is likeliest to be empty: unmarked at first, and needed by the fewest transitions. */
static guint32 key_place(const PlSystem *system, const PlTransition *transition)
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

static Candidates list_candidates(const PlSystem *system, gboolean immediate)
{
    const Candidates list = {g_new(guint32, system->n_places + 2), g_new(guint32, system->n_transitions)};
    g_autofree guint32 *place = g_new(guint32, system->n_transitions);
    for (guint t = 0; t < system->n_transitions; t++) {
        const PlTransition *transition = &system->transitions[t];
        const gboolean listed = pl_is_timed(transition) != immediate && transition->rate > 0;
        place[t] = listed ? key_place(system, transition) : PL_NONE;
    }
    pl_counting_sort(place, sizeof *place, system->n_transitions, system->n_places + 1, list.first,
                     list.transitions);
    return list;
}

PlEnablingIndex *pl_enabling_index_new(const PlSystem *system)
{
    PlEnablingIndex *index = g_new0(PlEnablingIndex, 1);
    index->system = system;
    index->immediate = list_candidates(system, TRUE);
    index->timed = list_candidates(system, FALSE);
    index->has_immediates = index->immediate.first[system->n_places + 1] > 0;
    for (guint t = 0; t < system->n_transitions; t++)
        index->has_expressions |= system->transitions[t].rate_expr || system->transitions[t].n_varying > 0;
    index->choices = g_new(PlArcLabel, system->n_transitions + 1);
    return index;
}

void pl_enabling_index_free(PlEnablingIndex *index)
{
    g_free(index->immediate.first);
    g_free(index->immediate.transitions);
    g_free(index->timed.first);
    g_free(index->timed.transitions);
    g_free(index->choices);
    g_free(index);
}

static guint find_enabled(const PlEnablingIndex *index, Candidates candidates, const PlUnpacked *marking)
{
    const PlSystem *system = index->system;
    guint count = 0;
    for (guint i = 0; i <= marking->n_marked; i++) {
        const guint32 p = i < marking->n_marked ? marking->marked[i] : system->n_places;
        for (guint32 k = candidates.first[p]; k < candidates.first[p + 1]; k++) {
            const guint32 t = candidates.transitions[k];
            const PlTransition *transition = &system->transitions[t];
            const gint32 degree = pl_enabling_degree(system, transition, marking->tokens);
            double factor = transition->rate_expr ? pl_firing_rate(transition, degree, marking->tokens)
                                                  : MIN(degree, transition->servers);
            if (G_UNLIKELY(transition->n_varying > 0) && degree > 0 &&
                pl_find_invalid_weight(transition, marking->tokens))
                factor = NAN;
            index->choices[count] = (PlArcLabel){t, factor};
            count += factor != 0;
        }
    }
    return count;
}

static guint keep_highest_priority(const PlEnablingIndex *index, guint count)
{
    gint32 highest = G_MININT32;
    guint kept = 0;
    for (guint i = 0; i < count; i++) {
        const gint32 priority = index->system->transitions[index->choices[i].transition].priority;
        if (priority > highest) {
            highest = priority;
            kept = 0;
        }
        if (priority == highest)
            index->choices[kept++] = index->choices[i];
    }
    return kept;
}

const PlArcLabel *pl_enabling_index_choices(PlEnablingIndex *index, const PlUnpacked *marking, guint *count,
                                            GError **error)
{
    guint n = index->has_immediates ? find_enabled(index, index->immediate, marking) : 0;
    n = n ? keep_highest_priority(index, n) : find_enabled(index, index->timed, marking);
    for (guint i = 0; index->has_expressions && i < n; i++) {
        const PlArcLabel choice = index->choices[i];
        if (!pl_rate_is_valid(choice.factor)) {
            pl_fail_rate(index->system, choice.transition, marking->tokens, choice.factor, error);
            return NULL;
        }
    }
    *count = n;
    return index->choices;
}
