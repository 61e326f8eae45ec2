/* The firing sequence that a persistent net repeats for ever, whatever its timing. */
#pragma once

#include "analysis/system/witness.h"

typedef struct {
    gint32 *marking;  /* from which it starts, and to which it returns */
    PlNodes sequence; /* of transitions; empty when the net ends dead */
    guint *count;     /* by transition: its firings in the sequence */
} PlPeriod;

/* Fires all that is enabled, step after step, until a marking repeats. The net must be plain. NULL when one
 * firing disables another, after a fixed amount of work, and once the job is cancelled. That it returns a
 * period does not prove the net persistent. */
PlPeriod *pl_find_period(const PlSystem *system, const PlJob *job);
void pl_period_free(PlPeriod *period);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlPeriod, pl_period_free)
