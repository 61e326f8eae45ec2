/* Resources: marked places that others borrow tokens from and return them to. */
#pragma once

#include "analysis/system/witness.h"

/* The places, ascending, that are the only marked place of a P-semiflow, so that their initial marking is
 * their number of units, and whose tokens are taken or returned together with others. A place whose tokens
 * only wait out a delay of their own, as thinking users do, is none. A net with very many semiflows may have
 * more than are found. Kept on the system. Fails as pl_semiflows() does. */
const PlNodes *pl_resources(const PlSystem *system, PlJob *job, GError **error);
