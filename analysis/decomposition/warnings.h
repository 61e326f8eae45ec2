/* What a reader must know about an estimate before trusting it. */
#pragma once

#include "analysis/bounds/step.h"
#include "analysis/decomposition/decomposition.h"

typedef struct {
    PlRange range;       /* the proven bounds on the reference transition */
    gboolean outside;    /* some transition's estimate is outside its own */
    GPtrArray *warnings; /* sentences that start in lower case and have no final full stop */
} PlRemarks;

/* Holds the estimate against the bounds from linear programs and single components, at their cost. Fails only
 * when it is cancelled. */
PlRemarks *pl_remarks_new(const PlSystem *system, const PlApproximation *approximation, guint32 reference,
                          PlJob *job, GError **error);
void pl_remarks_free(PlRemarks *remarks);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlRemarks, pl_remarks_free)

/* "marked graph" or "sequential processes". */
const char *pl_decomposition_class(const PlDecomposition *decomposition);
