/* Places that must grow without limit, because tokens provably arrive faster than they can leave. */
#pragma once

#include "analysis/system/witness.h"

typedef struct {
    guint32 place;
    double inflow, outflow; /* the least and the greatest, in tokens for each unit of time */
    PlNodes behind;         /* the transitions that cannot keep up; none when nothing drains the place */
} PlOverload;

/* An array of PlOverload, in the net's order, from the bounds of PL_EFFORT_LP. It is empty, at little cost,
 * for a structurally bounded net and for one of over 500 nodes. Kept on the system. */
const GArray *pl_overloads(const PlSystem *system, PlJob *job, GError **error);

/* "t2 cannot keep up, so p1 grows without limit: …", with no full stop. */
char *pl_overload_describe(const PlSystem *system, const PlOverload *overload);
