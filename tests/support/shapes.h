/* Seeded random nets that put the theorems of structure to the test. Many are dead or unbounded. */
#pragma once

#include "tests/support/nets.h"

/* Any arcs at all, with weights up to `heaviest`. Each transition gives as many tokens as it takes, unless
 * `leaky`. */
PlSystem *pl_random_arcs(guint32 seed, guint n_places, guint n_transitions, gint32 heaviest, gboolean leaky);

/* Transitions that share an input have the same inputs, and each set has up to `widest` of them. With
 * `timed` some are immediate or deterministic. */
PlSystem *pl_random_equal_conflict(guint32 seed, guint widest, gint32 heaviest, gboolean timed);

/* A net of any of these kinds or of those of nets.h, by its seed. */
PlSystem *pl_random_system(guint32 seed);

/* The nodes of a row as a set of bits, for brute force on small nets. */
guint32 pl_test_bits(PlRow row);
