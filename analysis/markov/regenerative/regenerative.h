/* The long run of a net in which at most one general clock runs at a time (Choi, Kulkarni & Trivedi 1994). */
#pragma once

#include "analysis/markov/regenerative/stationary.h"

/* Fills in a solution whose space is an expanded one with general clocks and no timeless trap. */
gboolean pl_regenerative_long_run(PlSolution *solution, PlRegenerativeMethod method, PlSolver *solver,
                                  GError **error);
