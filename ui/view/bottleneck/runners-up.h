/* Names for the limits that are next in line. */
#pragma once

#include "analysis/bounds/slowest/bottleneck.h"

/* As pl_bottleneck_name(). Where another of the runners-up, or the slowest, would read the same, the places
 * that fewest of them share come first. */
char *pl_runner_up_name(const PlSystem *system, const PlBottleneck *slowest, const GPtrArray *runners_up,
                        guint index);
