/* Passes probability through the vanishing markings at once, loops included, without listing paths. */
#pragma once

#include "analysis/markov/solvers/chain.h"

typedef struct PlVanishing PlVanishing;

/* The space has no timeless trap. Linear in the graph, but for what loops of immediates fill in. */
PlVanishing *pl_vanishing_new(const PlSpace *space, const PlChain *chain, PlBudget *budget, const PlJob *job,
                              GError **error);

/* The same for any chain, with a flag for each tangible state. */
PlVanishing *pl_vanishing_of_chain(const PlChain *chain, const guint8 *tangible, PlBudget *budget,
                                   const PlJob *job, GError **error);
void pl_vanishing_free(PlVanishing *vanishing);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlVanishing, pl_vanishing_free)

/* Moves what `x` has in vanishing states on to the tangible ones where it comes to rest. */
void pl_vanishing_drain(const PlVanishing *vanishing, double *x);

/* Replaces what enters each vanishing state from tangible ones with its occupancy, as pl_figures_init() takes
 * it. Spoils the tangible entries. */
void pl_vanishing_occupy(const PlVanishing *vanishing, double *x);
