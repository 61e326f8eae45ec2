/* From the reference transition's range to those of the other transitions and of the mean markings. */
#pragma once

#include "analysis/bounds/proven-ranges.h"

/* What the server limits and fixed visits give. Takes linear time, and uses whatever `proven` has so far. */
void pl_propagate_without_programs(PlProvenRanges *proven);

/* That, and where the visits are not fixed up to a linear program for each end of each range. The lower ends
 * need `laws`, which may be NULL. */
gboolean pl_propagate_to_transitions(PlProvenRanges *proven, PlProgram *laws, GError **error);

/* Up to two linear programs for each place, under the ranges of all throughputs. */
gboolean pl_propagate_to_markings(PlProvenRanges *proven, PlProgram *laws, GError **error);
