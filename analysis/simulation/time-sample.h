/* Random firing times. */
#pragma once

#include "analysis/simulation/random.h"
#include "analysis/system/system.h"

/* One firing time of a transition, as firing-time.h describes it. The numbers taken from `random` do not
 * depend on the rate, so runs on common random numbers stay in step when a transition is made faster. */
double pl_time_sample(const PlTransition *transition, PlRandom *random);
