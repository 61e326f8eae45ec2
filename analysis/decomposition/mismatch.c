#include "analysis/decomposition/mismatch.h"

#include <math.h>

/* The other sides are made this much faster: enough to stand clear of the iteration's tolerance. */
#define SPEED_UP 1.2

/* The iteration leaves throughputs as uncertain as this anyway. */
#define ACCURACY 1e-3

/* Solves a part with the rates of one side times `own`, and those of the rest times `others`. */
static gboolean solve_scaled(PlPartSolver *part, const PlDecomposition *decomposition, const double *rates,
                             guint side, double own, double others, double *throughput, PlJob *job,
                             GError **error)
{
    g_autofree double *scaled = g_new(double, decomposition->n_aggregates);
    for (guint a = 0; a < decomposition->n_aggregates; a++)
        scaled[a] = rates[a] * (decomposition->aggregates[a].side == side ? own : others);
    part->accuracy = ACCURACY;
    return pl_part_solve(part, scaled, throughput, job, error);
}

gboolean pl_mismatch_add_side(PlMismatch *mismatch, const PlDecomposition *decomposition, guint side,
                              PlPartSolver *subsystem, PlPartSolver *skeleton, const double *rates,
                              const PlIterationStep *step, double skeleton_throughput, PlJob *job,
                              GError **error)
{
    double unscaled, faster_skeleton, faster_subsystem;
    if (!solve_scaled(skeleton, decomposition, rates, side, 1 / step->scale, 1, &unscaled, job, error) ||
        !solve_scaled(skeleton, decomposition, rates, side, 1, SPEED_UP, &faster_skeleton, job, error) ||
        !solve_scaled(subsystem, decomposition, rates, side, 1, SPEED_UP, &faster_subsystem, job, error))
        return FALSE;
    mismatch->level += fabs(log(skeleton_throughput / unscaled));
    mismatch->slope +=
        fabs(log(faster_subsystem / step->throughput) - log(faster_skeleton / skeleton_throughput)) /
        log(SPEED_UP);
    return TRUE;
}
