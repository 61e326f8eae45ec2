/* A sweep over two variables: one sweep of the first for each value of the second. */
#pragma once

#include "analysis/study/sweep.h"

/* More curves than this cannot be told apart. */
#define PL_MAX_FAMILY 12

typedef struct {
    char *name;        /* the second variable */
    GArray *values;    /* of double */
    GPtrArray *sweeps; /* of PlSweep, one for each value */
} PlSweepFamily;

/* Fails as pl_sweep_run() does, and with PL_ERROR_USAGE when both variables are the same or the second has
 * too many values. */
PlSweepFamily *pl_sweep_family_run(const PlNet *net, const PlSweepRequest *request, const char *name,
                                   const GArray *values, PlJob *job, GError **error);
void pl_sweep_family_free(PlSweepFamily *family);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlSweepFamily, pl_sweep_family_free)

/* The rows of pl_sweep_csv() for all members, after a column for the second variable. */
char *pl_sweep_family_csv(const PlSweepFamily *family, gboolean cycle_time);
