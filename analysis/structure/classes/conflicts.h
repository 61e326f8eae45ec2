/* Equal conflicts: the sets of transitions that fire in fixed proportions. */
#pragma once

#include "analysis/system/witness.h"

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

/* Whether transitions with the same input arcs are always an equal conflict of the timed net, so that weights
 * or rates alone decide between them. Otherwise `why` gets two that are not, and what sets them apart. */
gboolean pl_choices_are_by_weight(const PlSystem *system, PlWitness *why);

/* Adds to the witness the places whose choice is not equal, with their output transitions; or, when
 * `conflicts` is NULL, those of every choice. */
void pl_blame_choices(const PlSystem *system, const PlConflicts *conflicts, PlWitness *why);
