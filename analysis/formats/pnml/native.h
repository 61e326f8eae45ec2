/* The words of the native format, which docs/formats.md describes. */
#pragma once

#include "analysis/net/net.h"

#define PL_NATIVE_TOOL "petrilens"
#define PL_NATIVE_VERSION "1"

static inline const char *pl_native_timing(PlTiming timing)
{
    return timing == PL_IMMEDIATE       ? "immediate"
           : timing == PL_DETERMINISTIC ? "deterministic"
                                        : "exponential";
}
