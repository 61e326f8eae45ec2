/* Which nodes some semiflow covers, and which places no marking can make unbounded, without listing
 * semiflows. */
#pragma once

#include "analysis/system/witness.h"

typedef enum {
    PL_COVER_CONSERVATIVE, /* places in some y ≥ 0 with y·C = 0 */
    PL_COVER_BOUNDED,      /* places in some y ≥ 0 with y·C ≤ 0: bounded from every initial marking */
    PL_COVER_CONSISTENT,   /* transitions in some x ≥ 0 with C·x = 0 */
    PL_COVER_REPETITIVE,   /* transitions in some x ≥ 0 with C·x ≥ 0: the others fire finitely often */
} PlCoverKind;

typedef struct {
    guint8 *covered;   /* by node */
    PlNodes uncovered; /* empty when the net is conservative, structurally bounded, and so on */
    gboolean complete; /* FALSE when some of `uncovered` may be covered after all */
} PlCover;

/* Reads the arcs alone. Near linear for nets that meet the rank condition or have few semiflows; one linear
 * program for the rest. */
const PlCover *pl_cover(const PlSystem *system, PlCoverKind kind, PlJob *job, GError **error);

/* The same, but a net of thousands of nodes gets no linear program, and then the result is not complete. */
const PlCover *pl_quick_cover(const PlSystem *system, PlCoverKind kind, PlJob *job, GError **error);
