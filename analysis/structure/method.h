/* The features that the structural analyses support. */
#pragma once

#include "analysis/system/features.h"

/* A plain net with any timing. What holds for fixed delays, which can only forbid orders of firing, holds for
 * these. */
#define PL_FEATURES_PLAIN_ANY_TIMING (PL_FEATURES_PLAIN | PL_FEATURES_GENERAL_TIMES | PL_FEATURE_UNTIMED)

/* They rest on constant arcs, and on features that can only forbid firings. A theorem that needs more checks
 * for it itself, as with pl_is_plain(). */
extern const PlMethod pl_method_structure;

/* pl_system_result(), after refusing a system with any other feature. */
gconstpointer pl_structure_result(const PlSystem *system, const PlAnalysis *analysis, guint64 argument,
                                  PlJob *job, GError **error);
