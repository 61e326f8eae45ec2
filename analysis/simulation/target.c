#include "analysis/simulation/target.h"

#include <math.h>
#include <string.h>

#include "analysis/simulation/trajectory.h"

/* Relative. Small enough for 1 / (1 - A) at an availability of six nines, and it leaves eight digits. */
#define STEP 0x1p-27

static guint count_terms(const PlSystem *system, guint32 measure)
{
    guint count;
    pl_expr_terms(system->measures[measure].expr, &count);
    return count;
}

guint pl_target_n_terms(const PlTarget *target)
{
    return target->measure == PL_NONE ? 1 : count_terms(target->system, target->measure);
}

void pl_target_terms(const PlTarget *target, const double *averages, double *terms)
{
    if (target->measure == PL_NONE) {
        terms[0] = 0;
        for (guint i = 0; i < target->transitions.n; i++)
            terms[0] += averages[target->transitions.at[i]];
        return;
    }
    guint first = pl_averages_of(target->system).terms;
    for (guint32 m = 0; m < target->measure; m++)
        first += count_terms(target->system, m);
    memcpy(terms, averages + first, pl_target_n_terms(target) * sizeof *terms);
}

double pl_target_value(const PlTarget *target, const double *terms)
{
    return target->measure == PL_NONE
               ? terms[0]
               : pl_expr_combine(target->system->measures[target->measure].expr, terms);
}

void pl_target_gradient(const PlTarget *target, const double *terms, double *gradient)
{
    const guint count = pl_target_n_terms(target);
    g_autofree double *moved = g_new0(double, count + 1);
    memcpy(moved, terms, count * sizeof *terms);
    for (guint i = 0; i < count; i++) {
        const double above = terms[i] * (1 + STEP), below = terms[i] * (1 - STEP);
        moved[i] = above;
        const double high = pl_target_value(target, moved);
        moved[i] = below;
        const double slope = (high - pl_target_value(target, moved)) / (above - below);
        gradient[i] = isfinite(slope) ? slope : 0;
        moved[i] = terms[i];
    }
}
