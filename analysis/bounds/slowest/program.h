/* The general program: what the throughputs X and the mean marking m = m0 + C·σ of any net obey.
 *
 *   C·X ≥ 0, which implies equality on every structurally bounded place, and C·X = 0 under a place limit
 *   X in the proportions of each equal conflict
 *   X·s ≤ k, and m[p] ≥ Pre[p,t]·s·X[t] for each input arc
 *   limit - m[p] ≥ (limit - threshold)·s·X[t]/k where a full place blocks t */
#pragma once

#include "analysis/base/lp/lp.h"
#include "analysis/bounds/service.h"
#include "analysis/bounds/slowest/bottleneck.h"

/* For one thread. Column t is X[t], column n_transitions + t is σ[t], and row p is the flow of place p. */
typedef struct {
    const PlSystem *system;
    const PlService *services;
    PlLp *lp;
    GArray *limits; /* the rows that weigh a supply against a demand */
} PlProgram;

PlProgram *pl_program_new(const PlSystem *system, const PlService *services);
void pl_program_free(PlProgram *program);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlProgram, pl_program_free)

/* What a limit's row is about. The limits follow the rows of the places, in order. After them comes a row for
 * each transition that is not the first of its equal conflict. */
typedef struct {
    PlSupplyKind kind;
    guint32 node;
    guint32 transition; /* that draws on the supply, or PL_NONE */
} PlProgramLimit;

PlProgramLimit pl_program_limit(const PlProgram *program, guint index);

/* Adds factor·(m[place] - m0[place]) / divisor to a row, with no rounding. */
void pl_program_add_marking(PlProgram *program, guint row, guint32 place, double factor, double divisor);

/* Adds weight·s·X[transition] to a row, with no rounding. s·X is the mean number of busy servers. */
void pl_program_add_busy(PlProgram *program, guint row, guint32 transition, double weight);

/* Leaves out the limits that are flagged, by pl_limit_index(), and puts the others back. */
void pl_program_leave_out(PlProgram *program, const guint8 *left_out);

/* The least or greatest throughput of a transition, or mean marking of a place, proven by its dual and
 * rounded outward. Where no optimum is found that is 0 or INFINITY. Fails only when cancelled. */
gboolean pl_program_optimise(PlProgram *program, PlKind kind, guint32 node, PlLpSense sense, double *value,
                             const PlJob *job, GError **error);

/* A throughput or mean marking in the last optimum found. */
double pl_program_value(const PlProgram *program, PlKind kind, guint32 node);

/* Maximises a throughput, and reads the reason for the result from the dual solution. */
PlBottleneck *pl_program_bottleneck(PlProgram *program, guint32 reference, const PlJob *job, GError **error);
