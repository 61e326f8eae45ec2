/* All that is known, or cheap to find, about one transition's throughput: the content of the strip. */
#pragma once

#include "ui/draw/plot/number-line.h"
#include "ui/view/view.h"

/* What stands behind a mark. */
typedef struct {
    const char *about;
    PlOverlay *subnet; /* may be NULL */
    PlAction *action;  /* shows it in its lens */
} PlMarkSource;

typedef struct {
    PlNumberLine line;
    PlMarkSource sources[PL_MAX_MARKS];
    char *failure; /* why there is no figure at all, or NULL */
} PlStripSummary;

void pl_strip_summary_free(PlStripSummary *summary);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlStripSummary, pl_strip_summary_free)

/* Takes the summary. */
typedef void (*PlStripSummaryFunc)(PlStripSummary *summary, gpointer data);

/* Finds the bounds, the exact value of a small net and the estimate of a saved cut, with less effort the
 * larger the net, and adds whatever the lenses have left on the system. `partial` (may be NULL) sees each
 * improvement. NULL when the job is cancelled. */
PlStripSummary *pl_strip_summary(const PlNet *net, const PlSystem *system, guint32 reference, PlJob *job,
                                 PlStripSummaryFunc partial, gpointer data);

/* The proven interval: "0.033 ≤ X ≤ 0.05", "X ≤ 0.05", "20 ≤ Γ ≤ 30" or "no bound". */
char *pl_strip_summary_interval(const PlNumberLine *line);

/* The best that is known: the exact value, or else the interval. `caption` gets what kind of figure that is,
 * with the interval when the exact value leads; or NULL. The caller frees both. */
char *pl_strip_summary_headline(const PlNumberLine *line, char **caption);
