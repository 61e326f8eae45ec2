/* The one firing rule. A marking is an array of token counts indexed by place. */
#pragma once

#include <math.h>

#include "analysis/system/varying-arcs.h"

typedef enum {
    PL_UNBLOCKED,
    PL_BLOCKED_BY_TOKENS,
    PL_BLOCKED_BY_INHIBITOR,
    PL_BLOCKED_BY_CAPACITY,
    PL_BLOCKED_BY_GUARD,
} PlHindrance;

/* pl_blocked() for a transition with varying arcs. */
PlHindrance pl_blocked_varying(const PlSystem *system, const PlTransition *transition, const gint32 *marking,
                               guint32 *place);

/* The first thing that disables a transition, leaving priorities and its rate aside, and the place where. */
static inline PlHindrance pl_blocked(const PlSystem *system, const PlTransition *transition,
                                     const gint32 *marking, guint32 *place)
{
    if (G_UNLIKELY(transition->n_varying > 0)) {
        guint32 where; /* so that the caller's can stay in a register */
        const PlHindrance hindrance = pl_blocked_varying(system, transition, marking, &where);
        *place = where;
        return hindrance;
    }
    for (guint i = 0; i < transition->inputs.n; i++) {
        *place = transition->inputs.at[i].node;
        if (marking[*place] < transition->inputs.at[i].weight)
            return PL_BLOCKED_BY_TOKENS;
    }
    for (guint i = 0; i < transition->inhibitors.n; i++) {
        *place = transition->inhibitors.at[i].node;
        if (marking[*place] >= transition->inhibitors.at[i].weight)
            return PL_BLOCKED_BY_INHIBITOR;
    }
    for (guint i = 0; i < transition->change.n; i++) {
        const gint32 gain = transition->change.at[i].weight;
        *place = transition->change.at[i].node;
        if (gain > 0 && marking[*place] > system->places[*place].capacity - gain)
            return PL_BLOCKED_BY_CAPACITY;
    }
    *place = PL_NONE;
    return transition->guard && pl_expr_eval(transition->guard, marking) == 0 ? PL_BLOCKED_BY_GUARD
                                                                              : PL_UNBLOCKED;
}

/* The least floor(tokens / weight) over the constant inputs, 1 with none, and 0 when blocked. */
static inline gint32 pl_enabling_degree(const PlSystem *system, const PlTransition *transition,
                                        const gint32 *marking)
{
    guint32 place;
    if (pl_blocked(system, transition, marking, &place) != PL_UNBLOCKED)
        return 0;
    gint32 degree = transition->inputs.n ? G_MAXINT32 : 1;
    for (guint i = 0; i < transition->inputs.n; i++) {
        const PlEntry input = transition->inputs.at[i];
        degree = MIN(degree, input.weight == 1 ? marking[input.node] : marking[input.node] / input.weight);
    }
    return degree;
}

/* The whole rate, or an immediate's weight, at an enabling degree; 0 means that it does not fire. An
 * expression may give a negative or non-finite value, and an invalid arc weight gives NaN: report that with
 * pl_fail_rate(). */
static inline double pl_firing_rate(const PlTransition *transition, gint32 degree, const gint32 *marking)
{
    if (degree == 0)
        return 0;
    if (G_UNLIKELY(transition->n_varying > 0) && pl_find_invalid_weight(transition, marking))
        return NAN;
    if (transition->rate_expr)
        return pl_expr_eval(transition->rate_expr, marking);
    return transition->rate * MIN(degree, transition->servers);
}

static inline gboolean pl_rate_is_valid(double rate)
{
    return rate >= 0 && rate <= G_MAXDOUBLE;
}

/* Fires an enabled transition in place. FALSE when that takes a place past PL_MAX_TOKENS. */
static inline gboolean pl_fire(const PlTransition *transition, gint32 *marking)
{
    if (G_UNLIKELY(transition->n_varying > 0))
        return pl_fire_varying(transition, marking);
    gboolean fits = TRUE;
    for (guint i = 0; i < transition->change.n; i++) {
        const PlEntry change = transition->change.at[i];
        marking[change.node] += change.weight;
        fits &= marking[change.node] <= PL_MAX_TOKENS;
    }
    return fits;
}

/* A transition that can fire next, with its rate or weight. */
typedef struct {
    guint32 transition;
    double rate;
} PlChoice;

/* What can fire next: the immediates of the highest enabled priority or, when there is none, the enabled
 * timed transitions. `choices` has room for every transition. Linear in the size of the net. */
gboolean pl_choices(const PlSystem *system, const gint32 *marking, PlChoice *choices, guint *count,
                    GError **error);

/* Fails with PL_ERROR_INVALID, saying that the transition's expression gave `rate` in this marking. */
gboolean pl_fail_rate(const PlSystem *system, guint32 transition, const gint32 *marking, double rate,
                      GError **error);

/* The marked places: "p1 + 2·p3", or "no tokens". */
char *pl_marking_describe(const PlSystem *system, const gint32 *marking);
