/* Nets of the two classes that decomposition takes, and cuts of them. */
#pragma once

#include "analysis/system/system.h"

/* A live, bounded and strongly connected marked graph in which about a quarter of the transitions are
 * immediate. */
PlNet *pl_random_mixed_marked_graph(guint32 seed, guint size);

/* A live and bounded DSSP with weighted arcs, races, choices, loops, and immediates next to its buffers. The
 * nodes of process i have names that start with "mi_", and its buffer is "bi". */
PlNet *pl_random_dssp(guint32 seed, guint n_machines);

/* The places between random groups of transitions, which keep the processes of pl_random_dssp() whole. Never
 * empty. */
GArray *pl_random_cut(const PlSystem *system, guint32 seed);

/* From names with spaces between them. */
GArray *pl_test_cut(const PlSystem *system, const char *names);
