/* The range that a cut proves, for `approx`. */
#pragma once

#include "analysis/base/range.h"
#include "app/cli/command.h"

/* The range of the reference from patches that start at the cut's sides, within --seconds. */
gboolean pl_find_cut_range(const PlCall *call, PlNodes cut, PlRange *range, GError **error);

/* As the object `bounds`, or as a line of text. */
void pl_output_cut_range(const PlCall *call, PlRange range);

/* All the output for a cut of a net that has no estimate, for the reason `refusal`: its sides and its range.
 */
gboolean pl_output_cut_alone(const PlCall *call, PlNodes cut, const GError *refusal, GError **error);
