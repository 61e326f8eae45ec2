/* Whether two GSPNs behave alike, whatever their names, places and immediate transitions. */
#pragma once

#include "analysis/system/system.h"

/* The most tangible markings of a net that is compared. */
#define PL_EQUIVALENCE_MAX_STATES 2000

typedef struct {
    gboolean equivalent;
    /* The classes of each net's tangible markings that the timing of its firings tells apart. */
    guint model_classes, candidate_classes;
} PlEquivalence;

/* Compares the tangible Markov chains, with each arc labelled by the timed transition that starts it. Firings
 * that lead back to their own marking are left out. The two are equivalent when some map from the candidate's
 * labels onto the model's makes their initial distributions Markovian bisimilar (Hillston 1996; Buchholz
 * 1994), with rates equal within the relative `tolerance`.
 *
 * Fails as pl_space_explore() does; with PL_ERROR_NOT_APPLICABLE on a time that is not exponential, or a
 * timeless trap; and with PL_ERROR_LIMIT when the search for the map, exponential at worst, is too long. */
gboolean pl_compare_behaviour(const PlSystem *model, const PlSystem *candidate, double tolerance,
                              PlEquivalence *result, PlJob *job, GError **error);
