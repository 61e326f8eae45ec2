/* What solve and simulate share: --measure, and the tables of results as text or, with --csv, as CSV. */
#pragma once

#include "app/cli/command.h"
#include "ui/view/results/long-run.h"

/* The call's system, with one more measure for each --measure, named by its formula. Fails with
 * PL_ERROR_USAGE on a malformed formula, and on --csv with --json. The caller releases it. */
PlSystem *pl_call_results_system(const PlCall *call, GError **error);

/* With the distributions under --distribution. */
void pl_print_results(const PlCall *call, const PlLongRun *run);
