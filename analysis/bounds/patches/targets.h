/* The averages that the patches are to bound, and where their ranges are kept. */
#pragma once

#include "analysis/bounds/patches/relaxation.h"
#include "analysis/bounds/proven-ranges.h"

/* In falling order of importance. */
typedef enum {
    PL_TARGET_FOCUS, /* the reference transition, or the terms of the measure that the caller is after */
    PL_TARGET_TERM,  /* of another measure */
    PL_TARGET_NODE,  /* another throughput, or a mean marking */
    PL_N_TARGET_RANKS,
} PlPatchTargetRank;

typedef struct {
    PlAverage average;
    PlPatchTargetRank rank;
    PlRange *range;    /* within the bounds */
    double earlier[2]; /* the lower and minus the upper bound of the last round in which it was the focus */
    gboolean unseen;   /* by the present patches */
} PlPatchTarget;

/* Of PlPatchTarget, for the request of `proven`. Gives the measures' terms their first ranges. */
GArray *pl_targets_new(PlProvenRanges *proven, const PlSurroundings *surroundings);

/* The width over the larger end, from 0 to 2; or 0 when it is too small for the solver to narrow. */
double pl_target_openness(const PlPatchTarget *target);

/* Takes in a proven range. */
void pl_target_prove(const PlPatchTarget *target, PlProvenRanges *proven, PlRange range);

/* Derives the ranges of the measures from those of their terms. */
void pl_combine_measures(PlProvenRanges *proven);
