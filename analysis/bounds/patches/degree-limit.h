/* How often a transition can be enabled at once, for a patch that sees only some of its inputs. */
#pragma once

#include "analysis/bounds/patches/surroundings.h"

typedef struct PlDegreeLimit PlDegreeLimit;

/* Borrows its arguments. */
PlDegreeLimit *pl_degree_limit_new(const PlSurroundings *surroundings, PlNodes places, guint32 transition);
void pl_degree_limit_free(PlDegreeLimit *limit);

/* The greatest enabling degree, in any reachable marking with these tokens in the places; PL_INFINITE for no
 * limit. `local` is beside the places, and `marking` holds the same tokens by place. */
gint32 pl_degree_limit(const PlDegreeLimit *limit, const gint32 *local, const gint32 *marking);
