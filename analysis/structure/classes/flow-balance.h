/* The balance of flow C·v = 0, where the members of each conflict set fire in fixed proportions.
 *
 * `weight` gives those proportions by transition; a whole set may have weight 0, and is then left out. */
#pragma once

#include "analysis/structure/classes/conflicts.h"

typedef struct {
    guint rank;      /* of C with each set merged into one column */
    guint dimension; /* of the space of solutions */

    /* By transition: a solution in which every free unknown is 1. NULL when no precision tried was enough. */
    long double *solution;
} PlBalance;

/* Fails only when cancelled. */
gboolean pl_balance_solve(PlBalance *balance, const PlSystem *system, const PlConflicts *conflicts,
                          const double *weight, const PlJob *job, GError **error);
void pl_balance_clear(PlBalance *balance);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PlBalance, pl_balance_clear)

/* Whether the solution is positive wherever the weight is. */
gboolean pl_balance_is_positive(const PlBalance *balance, const PlSystem *system, const double *weight);

/* Given that a positive solution exists: TRUE when C·x ≥ 0 forces C·x = 0 for every x in these proportions,
 * so that no place can gain tokens for ever. It decides strongly connected equal-conflict nets and DSSPs in
 * linear time. FALSE proves nothing. */
gboolean pl_balance_is_forced(const PlSystem *system, const PlConflicts *conflicts, const double *weight);
