/* What an observer sees of a sequential process that runs alone: which observable transition fires next, and
 * after how long (Pérez-Jiménez, Campos & Silva 1996, section 3.1). */
#pragma once

#include "analysis/decomposition/model.h"

/* An entry is a place where an observable firing leaves the token, or the initial place. A station is the
 * input place of observable transitions. A place can be both. */
typedef struct {
    GArray *entries, *stations; /* places (guint32) */
    guint start;                /* the entry that has the token */
    gboolean start_recurs;      /* an observable firing leads there too; if not, it is the last entry */
    double *probability; /* [entry * stations + station] that the next observable firing is from there */
    double *time;        /* by station: the mean from the previous observable firing to the end of one here */
    double *hidden; /* by station: how many other timed states lead there, each counted by its chance of doing
                       so */
} PlBranching;

/* `observable` is by transition, and holds for one of the machine's at least. Cubic in the places of the
 * machine at worst, and quadratic when it branches little. */
PlBranching *pl_branching_new(const PlSystem *system, const PlCutModel *model, guint machine,
                              const gboolean *observable, PlJob *job, GError **error);
void pl_branching_free(PlBranching *branching);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlBranching, pl_branching_free)

/* The probability that a transition is the one to fire, among the observable ones of its station. */
double pl_share_of_station(const PlSystem *system, const PlCutModel *model, const gboolean *observable,
                           guint32 transition);
