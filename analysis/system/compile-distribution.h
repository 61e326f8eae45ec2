/* From the arguments of a general transition, as typed, to its distribution. Private to analysis/system. */
#pragma once

#include "analysis/net/expr/scope.h"
#include "analysis/system/distribution.h"

/* Fails with PL_ERROR_INVALID, naming the transition, the argument at fault and the cause. */
PlDistribution *pl_compile_distribution(PlNames *names, const PlNode *transition, GError **error);

/* Checks one argument, and that all of them fit together if the others can be read. */
gboolean pl_compile_argument(PlNames *names, const PlNode *transition, guint index, GError **error);
