/* What to optimise when the user has not said. */
#pragma once

#include "analysis/system/system.h"

/* Names to vary, ending with NULL: the parameters that count tokens, slots or servers if they size any
 * resource, and otherwise the resources themselves, which are the marked places that only immediates take
 * from. Failing those it is such parameters, or the marked places. `system` is that of `net`. */
GStrv pl_problem_suggest_names(const PlNet *net, const PlSystem *system);

/* A range for pl_range_parse() that holds the present value. A count goes from 1 to about twice that. */
char *pl_problem_suggest_values(const PlNet *net, const char *name);
