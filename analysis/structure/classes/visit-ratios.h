/* Visit ratios: the proportions in which transitions fire, where the structure and the routing fix them. */
#pragma once

#include "analysis/base/text.h"
#include "analysis/system/system.h"

typedef struct {
    /* By transition, not negative. The first that is not 0 is 1. A ratio of exactly 0 belongs to a transition
     * that fires finitely often. */
    double *ratio;
    gboolean all_positive;
} PlVisitRatios;

/* The one solution of C·v = 0 and the proportions of pl_equal_conflicts(), with v = 0 at a rate of 0.
 * The throughputs of the net are a multiple of it, which may be 0, under
 * any priorities, inhibitors, guards, capacities and marking-dependent rates. The relative error is below
 * 1e-14. A system and its normal form have the same ratios on the nodes that they share.
 *
 * Fails with PL_ERROR_NOT_APPLICABLE, blaming nodes, when there are several solutions or none, or when tokens
 * may pile up so that C·v = 0 need not hold. Costs a sparse elimination, near linear on drawn nets. */
const PlVisitRatios *pl_visit_ratios(const PlSystem *system, PlJob *job, GError **error);

/* A ratio for people: "2/3" where a fraction with a denominator up to 1,000 gives it, and else a decimal. */
PlNumber pl_ratio_text(double ratio);

/* The numbers of the rank condition rank(C) = m - δ - 1, on the arcs alone. */
typedef struct {
    guint rank;        /* of C */
    guint transitions; /* m */
    guint choices;     /* δ: m less the number of sets of pl_input_conflicts() */
    gboolean holds;
} PlRankCondition;

const PlRankCondition *pl_rank_condition(const PlSystem *system, PlJob *job, GError **error);
