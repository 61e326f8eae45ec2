/* Counts the markings of a live marked graph without listing them. */
#pragma once

#include "analysis/decomposition/distances.h"

/* The number of ways in which these transitions of one component, which it reorders, can be ahead of each
 * other. Exact up to `samples`, and sampled beyond. Costs `samples` times the square of `n`. */
double pl_count_vectors(const PlDistances *distances, guint32 *transitions, guint n, guint samples);
