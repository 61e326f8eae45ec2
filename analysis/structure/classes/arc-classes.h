/* The classes that one look at the arcs decides. All take linear time. They read input and output arcs only:
 * a theorem about behaviour also needs pl_is_plain(). On FALSE they fill in `why`, which may be NULL. */
#pragma once

#include "analysis/system/witness.h"

/* Every input and output arc has weight 1. */
gboolean pl_is_ordinary(const PlSystem *system, PlWitness *why);

/* Ordinary, and every transition has one input place and one output place. */
gboolean pl_is_state_machine(const PlSystem *system, PlWitness *why);

/* Ordinary, and every place has one input transition and one output transition. */
gboolean pl_is_marked_graph(const PlSystem *system, PlWitness *why);

/* No place has two output transitions. */
gboolean pl_is_choice_free(const PlSystem *system, PlWitness *why);

/* Transitions that share an input place have the same input arcs. */
gboolean pl_is_equal_conflict(const PlSystem *system, PlWitness *why);

/* Ordinary and equal conflict. */
gboolean pl_is_free_choice(const PlSystem *system, PlWitness *why);

/* A path leads from every node to every other. */
gboolean pl_is_strongly_connected(const PlSystem *system, PlWitness *why);

/* Tokens alone enable a transition: no inhibitor arc, guard, capacity, marking-dependent rate or rate of 0.
 * Priorities and deterministic transitions are allowed. */
gboolean pl_is_plain(const PlSystem *system, PlWitness *why);
