/* All that is known, or cheap to find, about the aim: the content of the strip. */
#pragma once

#include "ui/draw/plot/number-line.h"
#include "ui/view/results/headline.h"

/* What stands behind a mark. */
typedef struct {
    const char *about;
    PlOverlay *subnet; /* may be NULL */
    PlAction *action;  /* shows it in its lens */
} PlMarkSource;

typedef struct {
    PlHeadline headline;
    PlNumberLine line;
    PlMarkSource sources[PL_MAX_MARKS];
    const char *subject; /* what the figure is of, when that is not the aim; or NULL */
    char *failure;       /* why there is no figure at all, or NULL */
} PlStripSummary;

void pl_strip_summary_free(PlStripSummary *summary);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlStripSummary, pl_strip_summary_free)

/* Takes the summary. */
typedef void (*PlStripSummaryFunc)(PlStripSummary *summary, gpointer data);

/* Finds the best figure within the budget of the strip, the bounds and the estimate of a saved cut, and adds
 * whatever the lenses have left on the system. `partial` (may be NULL) sees each improvement. NULL when the
 * call's job is cancelled. */
PlStripSummary *pl_strip_summary(const PlLensCall *call, PlStripSummaryFunc partial, gpointer data);
