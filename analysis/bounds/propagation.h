/* From the reference transition's range to those of the other transitions and of the mean markings. */
#pragma once

#include "analysis/bounds/proven-ranges.h"

/* Costs nothing where the visits are fixed. Otherwise up to a linear program for each end of each range; the
 * lower ends need `laws`, which may be NULL. */
gboolean pl_propagate_to_transitions(PlProvenRanges *ledger, PlProgram *laws, GError **error);

/* Up to two linear programs for each place, under the ranges of all throughputs. */
gboolean pl_propagate_to_markings(PlProvenRanges *ledger, PlProgram *laws, GError **error);
