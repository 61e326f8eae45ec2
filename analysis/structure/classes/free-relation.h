/* The classes of freely related T-semiflows, which define the class FRT. */
#pragma once

#include "analysis/structure/semiflows/semiflows.h"
#include "analysis/system/witness.h"

typedef struct {
    PlNodes semiflows;   /* positions in the list of minimal T-semiflows */
    PlNodes transitions; /* of those semiflows */
    PlNodes places;      /* the inputs of the choices that connect them */
} PlFreeClass;

typedef struct {
    const PlSemiflows *semiflows; /* when the list is incomplete, classes may be missing or split */
    PlFreeClass *at;              /* in the order of their first semiflows */
    guint n;
} PlFreeRelation;

/* Two minimal T-semiflows are freely connected when they hold two different transitions with the same input
 * arcs, one each. The classes are those of the transitive closure. Fails as pl_semiflows() does. */
PlFreeRelation *pl_free_relation_new(const PlSystem *system, PlJob *job, GError **error);
void pl_free_relation_free(PlFreeRelation *relation);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlFreeRelation, pl_free_relation_free)
