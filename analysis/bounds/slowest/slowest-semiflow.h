/* LPP1 of Campos & Silva 1991: the P-semiflow y with the greatest y·demand / y·m0. */
#pragma once

#include "analysis/base/lp/lp.h"
#include "analysis/bounds/service.h"

/* A program with a column y[i] ≥ 0 for each of `places`, under y·C = 0. */
PlLp *pl_semiflow_program(const PlSystem *system, PlNodes places);

/* The demand on each place for one cycle, in a new array: the most that one of its outputs holds there, as
 * weight·visits·time. Outputs that race for a place hold the same tokens, so their demands do not add up.
 * `time` is by transition, or NULL for the services' own. `holder` (may be NULL) gets that output, by place.
 */
double *pl_place_demands(const PlSystem *system, const PlService *services, const double *visits,
                         const double *time, guint32 *holder);

/* Solves it again and again on one system, on one thread. No P-semiflow with a demand may be unmarked. */
typedef struct PlSearch PlSearch;

PlSearch *pl_search_new(const PlSystem *system);
void pl_search_free(PlSearch *search);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlSearch, pl_search_free)

/* The weights of a slowest minimal semiflow, by place and in a new array; all 0 when none has a demand. They
 * are an exact semiflow, rounded to doubles. It avoids places whose demand is negative. */
double *pl_search_slowest(PlSearch *search, const double *demand, const PlJob *job, GError **error);
