/* How a transition of each timing is drawn, on the canvas and in every export. */
#pragma once

#include "analysis/net/net.h"

#define PL_TIMED_WIDTH 14.0
#define PL_IMMEDIATE_WIDTH 4.0

typedef struct {
    double width; /* across the bar */
    gboolean filled;
    const char *tikz_style; /* defined in export/tikz.c */
} PlTimingLook;

static inline PlTimingLook pl_timing_look(PlTiming timing)
{
    switch (timing) {
    case PL_UNTIMED:
    case PL_EXPONENTIAL:
        return (PlTimingLook){PL_TIMED_WIDTH, FALSE, "timed"};
    case PL_IMMEDIATE:
        return (PlTimingLook){PL_IMMEDIATE_WIDTH, TRUE, "immediate"};
    case PL_GENERAL:
    case PL_DETERMINISTIC:
        return (PlTimingLook){PL_TIMED_WIDTH, TRUE, "deterministic"};
    }
    g_assert_not_reached();
}
