#include "analysis/bounds/patches/targets.h"

#include <math.h>

/* The solver works in single precision. */
#define NARROWEST 1e-5

static void add_target(GArray *targets, PlAverage average, PlPatchTargetRank rank, PlRange *range)
{
    for (guint i = 0; i < targets->len && rank != PL_TARGET_NODE; i++) {
        PlPatchTarget *known = &g_array_index(targets, PlPatchTarget, i);
        if (known->range == range) {
            known->rank = MIN(known->rank, rank);
            return;
        }
    }
    g_array_append_val(targets, ((PlPatchTarget){average, rank, range, {-INFINITY, -INFINITY}, FALSE}));
}

static void add_throughput(GArray *targets, PlProvenRanges *proven, guint32 t, PlPatchTargetRank rank)
{
    /* Fixed visit ratios carry the reference's range to every transition. */
    if (proven->fixed)
        t = proven->request->reference;
    add_target(targets, (PlAverage){t, PL_NONE, NULL}, rank, &proven->bounds->throughput[t]);
}

static void add_terms(GArray *targets, PlProvenRanges *proven, const PlSurroundings *surroundings)
{
    const PlSystem *system = proven->system;
    g_autofree PlRange *tokens = g_new(PlRange, system->n_places + 1);
    for (guint32 p = 0; p < system->n_places; p++)
        tokens[p] = (PlRange){0, surroundings->place_bounds[p]};
    PlRange *range = proven->bounds->terms;
    for (guint32 m = 0; m < system->n_measures; m++) {
        const PlPatchTargetRank rank =
            proven->request->patches.measure == &system->measures[m] ? PL_TARGET_FOCUS : PL_TARGET_TERM;
        guint count;
        const PlTerm *terms = pl_expr_terms(system->measures[m].expr, &count);
        for (guint i = 0; i < count; i++, range++) {
            if (terms[i].reward)
                pl_proven_ranges_intersect(proven, range, pl_expr_range(terms[i].reward, tokens));
            if (rank == PL_TARGET_TERM && proven->request->reference_only)
                continue;
            if (terms[i].reward)
                add_target(targets, (PlAverage){PL_NONE, PL_NONE, terms[i].reward}, rank, range);
            else
                add_throughput(targets, proven, terms[i].transition, rank);
        }
    }
}

GArray *pl_targets_new(PlProvenRanges *proven, const PlSurroundings *surroundings)
{
    const PlBoundsRequest *request = proven->request;
    GArray *targets = g_array_new(FALSE, FALSE, sizeof(PlPatchTarget));
    add_throughput(targets, proven, request->reference,
                   request->patches.measure ? PL_TARGET_TERM : PL_TARGET_FOCUS);
    add_terms(targets, proven, surroundings);
    for (guint32 t = 0; t < proven->system->n_transitions && !proven->fixed && !request->reference_only; t++)
        if (t != request->reference)
            add_throughput(targets, proven, t, PL_TARGET_NODE);
    for (guint32 p = 0; p < proven->system->n_places && proven->bounds->mean_marking; p++)
        add_target(targets, (PlAverage){PL_NONE, p, NULL}, PL_TARGET_NODE, &proven->bounds->mean_marking[p]);
    return targets;
}

double pl_target_openness(const PlPatchTarget *target)
{
    const PlRange range = *target->range;
    const double scale = fmax(fabs(range.lower), fabs(range.upper));
    const double openness = isinf(scale) ? 2 : (range.upper - range.lower) / scale;
    /* A mean marking or a probability near 0 has no digits of its own to gain. */
    const gboolean tiny = target->average.transition == PL_NONE && scale < NARROWEST * NARROWEST;
    return openness > NARROWEST && !tiny ? openness : 0;
}

void pl_target_prove(const PlPatchTarget *target, PlProvenRanges *proven, PlRange range)
{
    if (target->average.transition != PL_NONE)
        pl_proven_ranges_prove(proven, target->average.transition,
                               (PlRange){fmax(range.lower, 0), range.upper});
    else
        pl_proven_ranges_intersect(proven, target->range, range);
}

void pl_combine_measures(PlProvenRanges *proven)
{
    PlBounds *bounds = proven->bounds;
    PlRange *ranges = bounds->terms;
    for (guint32 m = 0; m < proven->system->n_measures && bounds->measures; m++) {
        guint count;
        const PlTerm *terms = pl_expr_terms(proven->system->measures[m].expr, &count);
        for (guint i = 0; i < count; i++)
            if (!terms[i].reward)
                ranges[i] = bounds->throughput[terms[i].transition];
        bounds->measures[m] = bounds->contradicted ? (PlRange){-INFINITY, INFINITY}
                                                   : pl_expr_range(proven->system->measures[m].expr, ranges);
        ranges += count;
    }
}
