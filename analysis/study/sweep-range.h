/* The values that a sweep goes through, as the user types them. */
#pragma once

#include "analysis/base/error.h"

#define PL_MAX_SWEEP_VALUES 2000

/* A list, separated by commas, of numbers and ranges:
 *
 *   1..15          whole numbers; between other ends, ten equal steps
 *   0.5..2:0.25    by a step
 *   0.01..100*10   by a factor
 *   1..5, 10, 15
 *
 * Returns doubles, ascending and each once. Fails with PL_ERROR_USAGE. */
GArray *pl_range_parse(const char *text, GError **error);
