/* What each timing means. Code that depends on the timing reads this table, or has a `switch` without
 * `default`, so that a new timing is never taken for an old one. */
#pragma once

#include "analysis/system/system.h"

/* What the value of a transition stands for. */
typedef enum { PL_VALUE_RATE, PL_VALUE_WEIGHT, PL_VALUE_TIME } PlValueKind;

typedef struct {
    const char *name;        /* in JSON and on the command line; never translated */
    PlFeatures feature;      /* the flag that a method lists to support it; but see PL_FEATURE_PHASE_TYPE */
    PlValueKind value;       /* see also pl_value_kind() */
    gboolean timed;          /* firing takes time */
    gboolean memoryless;     /* the marking alone decides what follows, so the net stays a Markov chain */
    gboolean needs_clocks;   /* each busy server has a firing instant to remember */
    gboolean value_may_vary; /* the value may depend on the marking */
} PlTimingInfo;

/* NULL for a number that is no timing. In inner loops test PlTransition.features instead. */
const PlTimingInfo *pl_timing_info(PlTiming timing);

/* The timing's kind of value, but PL_VALUE_TIME for a rate that is entered as a mean time. */
PlValueKind pl_value_kind(const PlNode *transition);

/* Whether firing takes time. PL_IMMEDIATE is the one timing for which it does not. */
static inline gboolean pl_is_timed(const PlTransition *transition)
{
    return transition->timing != PL_IMMEDIATE;
}
