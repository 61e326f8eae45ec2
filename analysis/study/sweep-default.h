/* What to sweep when the user has not said. */
#pragma once

#include "analysis/system/system.h"

/* A range for pl_range_parse() near the present value of a parameter, place or transition, cut to the values
 * that the net can take. It is left uncut when fewer than two of them remain. */
char *pl_sweep_suggest_values(const PlNet *net, const char *name);

/* A parameter, or else a marked place, any place or a transition: the first that has such a range. The net
 * compiles to `system`, and has a transition. */
const char *pl_sweep_suggest_name(const PlNet *net, const PlSystem *system);
