/* For given multipliers of the coupling rows, each patch is a Markov decision process, in which the rest of
 * the net chooses when the transitions on the border fire. The best potentials are its relative values. */
#pragma once

#include "analysis/bounds/patches/certificate.h"

/* Moves the potentials towards those values by Gauss-Seidel sweeps. A certificate is as weak as its worst
 * state, and this evens the states out. `primal` is a rough solution by column, which weighs the states. */
void pl_iterate_values(const PlRelaxation *relaxation, const double *costs, const double *primal,
                       PlCertificate *certificate, guint sweeps, const PlJob *job);
