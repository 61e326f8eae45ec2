/* A patch: a set of places, with a graph of its local markings that holds the projection of every run.
 * docs/reference/patches.md defines the terms. */
#pragma once

#include "analysis/bounds/patches/surroundings.h"

/* The unknowns of a local marking. Each is a long-run average, and so not negative. */
typedef enum {
    PL_VARIABLE_TIME,    /* the share of time; it drives the exponential transitions that the patch owns */
    PL_VARIABLE_LIMITED, /* the busy servers of other exponentials: at most `limit` times the share of time */
    PL_VARIABLE_FREE,    /* firings that time does not limit, as those of immediates */
} PlVariableKind;

typedef struct {
    guint32 state;
    guint32 first_move; /* its moves end where those of the next variable start */
    gint32 limit;
    PlVariableKind kind;
} PlVariable;

/* The transition fires from the variable's state `factor` times the variable in a unit of time. The factor is
 * the net's own rate or weight, in one rounding at most. */
typedef struct {
    guint32 transition;
    guint32 target; /* a state; PL_NONE, before pl_patch_trim(), for a marking that cannot be */
    double factor;
} PlPatchMove;

/* Immutable once explored, and reference-counted. */
typedef struct {
    PlNodes places;
    PlNodes transitions; /* those that change one of the places, and those that the patch owns */
    guint8 *owned;       /* beside `transitions` */

    guint32 n_states, n_variables, n_moves;
    guint32 n_tangible;    /* the states with a share of time */
    gint32 *markings;      /* by state, then beside `places` */
    PlVariable *variables; /* by state, with the share of time first; one more ends the last one's moves */
    PlPatchMove *moves;
} PlPatch;

/* Explores the ascending places from the initial marking, and trims the graph. NULL when the patch has more
 * than `max_tangible` states with a share of time, when the exploration far exceeds that, or when the job
 * ends. Adds the moves that it explored to `work`. */
PlPatch *pl_patch_explore(const PlSurroundings *surroundings, PlNodes places, guint64 max_tangible,
                          const PlJob *job, double *work);

/* Drops the variables that are 0 in the long run because their firings cannot be undone, and the states that
 * are left with none. FALSE when the job ends. */
gboolean pl_patch_trim(PlPatch *patch, const PlJob *job);

PlPatch *pl_patch_ref(const PlPatch *patch);
void pl_patch_unref(PlPatch *patch);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlPatch, pl_patch_unref)

gboolean pl_patch_owns(const PlPatch *patch, guint32 transition);

static inline const gint32 *pl_patch_marking(const PlPatch *patch, guint32 state)
{
    return patch->markings + (gsize)state * patch->places.n;
}

/* Writes a state's tokens into a marking of the whole net, and leaves the other places as they are. */
static inline void pl_patch_load(const PlPatch *patch, guint32 state, gint32 *marking)
{
    for (guint i = 0; i < patch->places.n; i++)
        marking[patch->places.at[i]] = pl_patch_marking(patch, state)[i];
}

/* The factor with which a variable drives a transition, or 0. */
static inline double pl_variable_factor(const PlPatch *patch, const PlVariable *variable, guint32 transition)
{
    for (guint32 m = variable->first_move; m < variable[1].first_move; m++)
        if (patch->moves[m].transition == transition)
            return patch->moves[m].factor;
    return 0;
}
