/* What a reader must know about an estimate before trusting it. */
#pragma once

#include "analysis/bounds/step.h"
#include "analysis/decomposition/decomposition.h"

typedef struct {
    PlRange range;       /* the proven bounds on the reference transition */
    gboolean outside;    /* some transition's estimate is outside its own */
    gboolean poor_cut;   /* the mismatch is above PL_POOR_CUT_MISMATCH */
    GPtrArray *warnings; /* sentences that start in lower case and have no final full stop */
} PlEstimateWarnings;

/* Holds the estimate against the bounds from linear programs and single components, at their cost. Fails only
 * when it is cancelled. */
PlEstimateWarnings *pl_estimate_warnings_new(const PlSystem *system, const PlApproximation *approximation,
                                             guint32 reference, PlJob *job, GError **error);

/* Takes a narrower range of the reference. Since that may be all but exact, it warns only of an estimate that
 * lies well outside. */
void pl_estimate_warnings_narrow(PlEstimateWarnings *warnings, const char *name, double estimate,
                                 PlRange range);
void pl_estimate_warnings_free(PlEstimateWarnings *warnings);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlEstimateWarnings, pl_estimate_warnings_free)

/* "marked graph" or "sequential processes", translated. */
const char *pl_decomposition_class(const PlDecomposition *decomposition);
