/* The parts of `transient` beside the exact instants: accumulated figures, and simulated curves. */
#pragma once

#include "analysis/markov/steady.h"
#include "app/cli/command.h"

/* Each average times the period, as a table or as the member `accumulated`. Does nothing for NULL. */
void pl_print_accumulated(const PlCall *call, const PlFigures *averages, double horizon);

/* The whole output of --method simulate. A horizon of 0 asks for the default. */
gboolean pl_print_simulated_curves(const PlCall *call, double horizon, guint steps, GError **error);
