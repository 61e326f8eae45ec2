#include "analysis/system/timing.h"

#include "analysis/system/features.h"

/* A timing without a row must not compile, whatever the build's options. */
#pragma GCC diagnostic error "-Wswitch"

const PlTimingInfo *pl_timing_info(PlTiming timing)
{
    static const PlTimingInfo exponential = {
        .name = "exponential",
        .feature = PL_FEATURE_EXPONENTIAL,
        .value = PL_VALUE_RATE,
        .timed = TRUE,
        .memoryless = TRUE,
        .value_may_vary = TRUE,
    };
    static const PlTimingInfo immediate = {
        .name = "immediate",
        .feature = PL_FEATURE_IMMEDIATE,
        .value = PL_VALUE_WEIGHT,
        .memoryless = TRUE,
        .value_may_vary = TRUE,
    };
    static const PlTimingInfo deterministic = {
        .name = "deterministic",
        .feature = PL_FEATURE_DETERMINISTIC,
        .value = PL_VALUE_TIME,
        .timed = TRUE,
        .needs_clocks = TRUE,
    };
    static const PlTimingInfo general = {
        .name = "general",
        .feature = PL_FEATURE_GENERAL,
        .value = PL_VALUE_TIME,
        .timed = TRUE,
        .needs_clocks = TRUE,
    };
    static const PlTimingInfo untimed = {
        .name = "untimed",
        .feature = PL_FEATURE_UNTIMED,
        .value = PL_VALUE_TIME,
        .timed = TRUE,
    };
    switch (timing) {
    case PL_EXPONENTIAL:
        return &exponential;
    case PL_IMMEDIATE:
        return &immediate;
    case PL_DETERMINISTIC:
        return &deterministic;
    case PL_GENERAL:
        return &general;
    case PL_UNTIMED:
        return &untimed;
    }
    return NULL;
}

PlValueKind pl_value_kind(const PlNode *transition)
{
    const PlValueKind kind = pl_timing_info(transition->timing)->value;
    return kind == PL_VALUE_RATE && transition->value_is_mean ? PL_VALUE_TIME : kind;
}
