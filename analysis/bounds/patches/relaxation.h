/* The linear relaxation of the balance equations over some patches. Its columns are their variables. Each
 * patch brings its own balance equations, limits and total time of 1; the rows here couple the patches. */
#pragma once

#include "analysis/bounds/patches/patch.h"

typedef struct {
    guint32 column, row;
    double value; /* exact, or the net's own number in one rounding */
} PlCoefficient;

/* The row's sum is 0, or at most 0. */
typedef struct {
    gboolean inequality;
    double magnitude; /* a guess at the size of its multiplier, where that of a row on firings is 1 */
} PlCouplingRow;

typedef struct {
    const PlSurroundings *surroundings;
    GPtrArray *patches;
    guint32 *first_column, *first_state; /* by patch, and then the totals */
    guint32 n_columns, n_states;
    PlNodes *patches_at; /* by transition: the patches that have it */
    double rate;         /* of a typical exponential transition: the unit of the guesses */

    GArray *rows;         /* of PlCouplingRow */
    GArray *coefficients; /* of PlCoefficient, with no position twice */
} PlRelaxation;

/* Takes a reference to each patch. NULL when the job ends. */
PlRelaxation *pl_relaxation_new(const PlSurroundings *surroundings, const GPtrArray *patches,
                                const PlJob *job);
void pl_relaxation_free(PlRelaxation *relaxation);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlRelaxation, pl_relaxation_free)

static inline const PlPatch *pl_relaxation_patch(const PlRelaxation *relaxation, guint index)
{
    return relaxation->patches->pdata[index];
}

/* A long-run average that is linear in the variables: the throughput of a transition, the mean marking of a
 * place, or the mean of a reward. Set one field, and the others to PL_NONE and NULL. */
typedef struct {
    guint32 transition, place;
    const PlExpr *reward;
} PlAverage;

/* Its coefficients by column, times `sign`, in a new array. NULL when no patch sees all that it reads, or
 * when a reward is not finite. */
double *pl_relaxation_costs(const PlRelaxation *relaxation, PlAverage average, double sign);

/* For those who add rows. An *event* is a transition, whose firings are summed, or PL_TIME_EVENT. */
#define PL_TIME_EVENT PL_NONE

guint32 pl_relaxation_add_row(PlRelaxation *relaxation, gboolean inequality, double magnitude);

/* The coefficient of a variable in the sum for an event. */
static inline double pl_event_factor(const PlPatch *patch, const PlVariable *variable, guint32 event)
{
    return event == PL_TIME_EVENT ? variable->kind == PL_VARIABLE_TIME
                                  : pl_variable_factor(patch, variable, event);
}

static inline void pl_relaxation_add(PlRelaxation *relaxation, guint patch, guint32 variable, guint32 row,
                                     double value)
{
    const PlCoefficient coefficient = {relaxation->first_column[patch] + variable, row, value};
    if (value != 0)
        g_array_append_val(relaxation->coefficients, coefficient);
}

/* Overlapping patches agree on the sums over each value of what both know. FALSE when the job ends. */
gboolean pl_relaxation_add_overlaps(PlRelaxation *relaxation, const PlJob *job);

/* A P-semiflow that lies in no single patch holds on average over time, and over each transition's firings.
 */
gboolean pl_relaxation_add_invariants(PlRelaxation *relaxation, const PlJob *job);
