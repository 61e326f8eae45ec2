/* The reference transition and other drawn nodes as the sets of their instances. */
#pragma once

#include "analysis/simulation/simulation.h"
#include "app/cli/command.h"

/* The drawn name of the call's reference, and its instances, which are borrowed. The call must have one. */
const char *pl_call_reference_name(const PlCall *call);
PlNodes pl_call_reference_instances(const PlCall *call);

/* `weight` times the sum. Its interval holds whenever theirs do. */
PlEstimate pl_sum_of_estimates(const PlEstimate *estimates, PlNodes nodes, double weight);
