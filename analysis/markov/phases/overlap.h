/* General clocks, and the condition on them of a Markov regenerative solution: at most one at a time. */
#pragma once

#include "analysis/system/features.h"

/* The timings that are neither exponential nor phase-type. */
enum { PL_FEATURES_GENERAL_CLOCKS = PL_FEATURE_DETERMINISTIC | PL_FEATURE_GENERAL };

static inline gboolean pl_has_general_clock(const PlTransition *transition)
{
    return (transition->features & PL_FEATURES_GENERAL_CLOCKS) != 0;
}

/* The servers that are busy in a marking, whether it is tangible or vanishing. */
gint32 pl_busy_servers(const PlSystem *system, guint32 transition, const gint32 *marking);

/* Fails with PL_ERROR_NOT_APPLICABLE and the reason "overlapping-clocks", naming the transitions and the
 * marking, when a tangible marking has more than one general clock. `suspended` is a transition with age
 * memory whose clock has run and has not ended, or PL_NONE. Linear in the net. */
gboolean pl_check_one_clock(const PlSystem *system, const gint32 *marking, guint32 suspended, GError **error);

/* The same check along a random walk of about a millisecond, which spares most nets that fail it the
 * exploration. Success proves nothing. */
gboolean pl_probe_clocks(const PlSystem *system, GError **error);
