/* The time until a Markov chain first enters a target state: a phase-type distribution, perhaps defective. */
#pragma once

#include "analysis/markov/solvers/chain.h"

typedef enum { PL_STATE_TANGIBLE, PL_STATE_VANISHING, PL_STATE_TARGET } PlStateKind;

typedef struct {
    PlChain chain;
    guint8 *kind;  /* by state: its PlStateKind */
    double *start; /* by state; sums to 1 */
} PlAbsorbingChain;

void pl_absorbing_chain_clear(PlAbsorbingChain *chain);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PlAbsorbingChain, pl_absorbing_chain_clear)

typedef struct {
    double probability; /* of ever entering a target; 1 only when that is certain */
    double mean;        /* given that it does; NaN when it never does */
    guint32 n_states;   /* the tangible states on the way */

    /* The uniformized chain makes steps at `rate`. After the last of `absorbed`, the share `hazard` of `tail`
     * enters a target in each step. */
    double rate, tail, hazard;
    GArray *absorbed; /* double: the probability of having entered a target after 0, 1, … steps */
} PlAbsorption;

/* Fails as pl_stationary() does, and with PL_ERROR_LIMIT when the chain is so stiff that its distribution
 * would take more than `max_work` arcs followed. */
PlAbsorption *pl_absorption_new(const PlAbsorbingChain *whole, double max_work, PlBudget budget, PlJob *job,
                                GError **error);
void pl_absorption_free(PlAbsorption *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlAbsorption, pl_absorption_free)

/* The probability of having entered a target by `time`. */
double pl_absorption_cdf(const PlAbsorption *self, double time);

/* The least time by which that probability is `level`; infinite when there is none. */
double pl_absorption_quantile(const PlAbsorption *self, double level);
