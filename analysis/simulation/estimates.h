/* The figures of the last round, with intervals that allow for what its runs did not see. */
#pragma once

#include "analysis/simulation/convergence.h"

/* Puts the figures into a result. When `may_grow`, places that rise steeply are taken to grow for ever. */
void pl_estimates_fill(const PlOutput *output, gboolean may_grow, PlSimulation *result);
