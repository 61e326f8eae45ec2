/* Equal conflicts: the sets of transitions that fire in fixed proportions. */
#pragma once

#include "analysis/structure/witness.h"

/* A partition of the transitions. Most sets have one member. Sets are in the order of their first members. */
typedef struct {
    guint n_sets;
    guint32 *set_of;  /* by transition */
    guint32 *first;   /* set s is members[first[s]] ... members[first[s + 1] - 1], ascending */
    guint32 *members; /* every transition once */
    double *share;    /* by transition: its part of the firings of its set; 1 when it is alone */
} PlConflicts;

static inline guint pl_conflict_size(const PlConflicts *conflicts, guint32 set)
{
    return conflicts->first[set + 1] - conflicts->first[set];
}

/* Borrowed. */
static inline PlNodes pl_conflict_members(const PlConflicts *conflicts, guint32 set)
{
    return (PlNodes){conflicts->members + conflicts->first[set], pl_conflict_size(conflicts, set)};
}

/* The equal conflicts of the timed net. Transitions share a set when all are immediate or all exponential,
 * their weights or rates are constant and positive, and they have the same inputs, inhibitors, guard,
 * priority and servers and add the same to each place with a capacity. They are then enabled together, and
 * their throughputs are in the ratio of their shares. Linear time; owned by the system. */
const PlConflicts *pl_equal_conflicts(const PlSystem *system);

/* The sets of transitions with the same input arcs, whatever their timing: the equal conflict sets of
 * structure theory. A transition with no input is alone, and shares are even. Owned by the system. */
const PlConflicts *pl_input_conflicts(const PlSystem *system);

/* Whether all the output transitions of a place are in one set. */
gboolean pl_choice_is_equal(const PlConflicts *conflicts, const PlPlace *place);

/* Adds to the witness the places whose choice is not equal, with their output transitions; or, when
 * `conflicts` is NULL, those of every choice. */
void pl_blame_choices(const PlSystem *system, const PlConflicts *conflicts, PlWitness *why);

/* The same behaviour with each equal conflict of exponential transitions written as one transition of the
 * summed rate, a place, and an equal conflict of immediates that go before all others.
 *
 * Every node keeps its index, its id and its throughput or mean marking: the members become the immediates.
 * The added nodes come last and have PL_NO_ID; added transition n_transitions + i feeds added place
 * n_places + i, whose consumers are the members. A set stays as it is where the added vanishing marking could
 * interrupt a deterministic transition. Returns `system` itself when nothing changes. Owned by `system`. */
const PlSystem *pl_normal_form(const PlSystem *system);
