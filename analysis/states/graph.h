/* The inside of a PlSpace, for the code that builds it or passes over all of it. */
#pragma once

#include "analysis/base/memory-budget.h"
#include "analysis/states/enabling-index.h"
#include "analysis/states/polling.h"
#include "analysis/states/space.h"
#include "analysis/system/timing.h"

/* Arcs share their labels. Most graphs have so few that one byte names them. */
#define PL_NARROW_LABELS 256

struct PlSpace {
    const PlSystem *system;
    guint32 n_states, n_tangible, n_deadlocks;

    PlPacking *packing;
    guint64 *markings; /* packing->n_words to a state */

    /* The arcs of state i are start[i] to start[i + 1] - 1. One of `narrow` and `wide` holds their labels. */
    guint32 *start, *target;
    guint8 *narrow;
    guint32 *wide;
    PlArcLabel *labels;
    guint32 n_labels;

    /* The strongly connected components, numbered so that arcs never lead to a higher one. */
    guint32 n_components, n_recurrent;
    guint32 *component; /* by state; NULL when there is only one */
    guint8 *recurrent;  /* by component: whether no arc leaves it */

    /* Set only in an expanded space, whose states are markings with the state of the clocks. There several
     * states share a marking, and a transition may have several arcs from a state, which are adjacent. */
    const PlSpace *parent; /* the graph of the markings, which owns `packing` */
    guint32 *origin;       /* by state: its marking's state in `parent` */
    guint8 *silent;        /* by label: whether its arcs only change a phase */
    guint32 *clock; /* by state: the transition whose general clock has begun, or PL_NONE; NULL in a Markov
                       chain */
};

static inline const guint64 *pl_graph_words(const PlSpace *space, guint32 state)
{
    return space->markings + (gsize)state * space->packing->n_words;
}

static inline guint32 pl_graph_label(const PlSpace *space, guint32 arc)
{
    return space->wide ? space->wide[arc] : space->narrow[arc];
}

static inline guint32 pl_graph_transition(const PlSpace *space, guint32 arc)
{
    return space->labels[pl_graph_label(space, arc)].transition;
}

/* Whether arcs with this label fire their transition, and do not merely change its phase. */
static inline gboolean pl_graph_label_fires(const PlSpace *space, guint32 label)
{
    return !space->silent || !space->silent[label];
}

static inline gboolean pl_graph_fires(const PlSpace *space, guint32 arc)
{
    return pl_graph_label_fires(space, pl_graph_label(space, arc));
}

/* `rates` is as in PlSolveOptions. */
static inline double pl_graph_label_rate(const PlSpace *space, const double *rates, guint32 index)
{
    const PlArcLabel label = space->labels[index];
    return label.factor *
           (rates ? rates[label.transition] : space->system->transitions[label.transition].rate);
}

static inline guint32 pl_graph_component(const PlSpace *space, guint32 state)
{
    return space->component ? space->component[state] : 0;
}

static inline gboolean pl_graph_is_dead(const PlSpace *space, guint32 state)
{
    return space->start[state] == space->start[state + 1];
}

static inline gboolean pl_graph_is_tangible(const PlSpace *space, guint32 state)
{
    return space->n_tangible == space->n_states || pl_graph_is_dead(space, state) ||
           pl_is_timed(&space->system->transitions[pl_graph_transition(space, space->start[state])]);
}

/* The job's budget with the graph counted, of which the first `n_expanded` states have their arcs. */
PlBudget pl_graph_budget(const PlSpace *space, guint32 n_expanded, const PlJob *job);

/* Gives each state up to `last` the state that it was first reached from, and state 0 PL_NONE. Fails only
 * when cancelled. */
gboolean pl_graph_parents(const PlSpace *space, guint32 last, guint32 *parents, const PlJob *job,
                          GError **error);

/* pl_space_path() as a new array of `length` transitions. NULL when cancelled or out of memory. */
guint32 *pl_graph_path(const PlSpace *space, guint32 state, guint *length, const PlJob *job, GError **error);

/* The transition of the first arc between two states that have one. */
guint32 pl_graph_step(const PlSpace *space, guint32 from, guint32 to);

/* Looks among the newest states of a graph that is still growing for a proof that it never ends, and fails
 * with PL_ERROR_UNBOUNDED on finding one. Costs about one pass over the graph. */
gboolean pl_graph_check_growth(const PlSpace *space, const PlJob *job, GError **error);

/* Fills in the components. */
gboolean pl_graph_find_components(PlSpace *space, PlJob *job, GError **error);

/* The states by component: those of c are states[first[c]] to states[first[c + 1] - 1], ascending. */
typedef struct {
    guint32 *first, *states;
} PlMembers;

gboolean pl_graph_members(const PlSpace *space, PlMembers *members, PlBudget *budget, GError **error);
void pl_members_clear(PlMembers *members);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PlMembers, pl_members_clear)

/* The transitions that fire in recurrent classes with no tangible marking, as guint32, ascending. NULL when
 * cancelled or out of memory. */
GArray *pl_graph_timeless_trap(const PlSpace *space, const PlJob *job, GError **error);
