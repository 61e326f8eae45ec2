/* From the reference transition's range to those of the other transitions and of the mean markings. */
#pragma once

#include "analysis/bounds/ledger.h"

/* Costs nothing where the visits are fixed. Otherwise up to a linear program for each end of each range; the
 * lower ends need `laws`, which may be NULL. */
gboolean pl_spread_to_transitions(PlLedger *ledger, PlProgram *laws, GError **error);

/* Up to two linear programs for each place, under the ranges of all throughputs. */
gboolean pl_spread_to_markings(PlLedger *ledger, PlProgram *laws, GError **error);
