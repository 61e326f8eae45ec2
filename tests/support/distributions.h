/* Random general times for property tests. */
#pragma once

#include "analysis/system/system.h"

/* A copy in which about two in three timed transitions with a constant rate keep their mean time, and take a
 * distribution of any family, often a very variable one, and either memory. */
PlSystem *pl_random_distributions(const PlSystem *system, guint32 seed);
