/* Nets that end by design, as workflows do. A source is a place that firings only drain, and a sink one that
 * no transition takes from. A dead marking is a proper end when no work is left in it: every source is empty,
 * and every other place but a sink is empty or, like a resource, holds its initial tokens; and a source was
 * drained or a sink gained tokens. Any other dead marking is a deadlock. */
#pragma once

#include "analysis/system/witness.h"

/* For a dead marking. Linear in the size of the net. */
gboolean pl_is_proper_end(const PlSystem *system, const gint32 *marking);

typedef enum {
    PL_ENDS_NEVER,     /* no proper end was found */
    PL_ENDS_SOMETIMES, /* it may also deadlock, or go on for ever */
    PL_ENDS_ALWAYS,
} PlEnds;

typedef struct {
    PlEnds ends;
    gboolean explored; /* from all the markings; otherwise from some simulated runs, which prove nothing */
    gboolean goes_on;  /* it may never stop */
    GPtrArray *finals; /* gint32 *: the markings of the first few proper ends */
    PlNodes stuck;     /* the places where one deadlock has work left; empty when none was found */
} PlEnding;

/* How a net ends. Takes a moment at most, and linear time for a net with no source or sink. Kept on the
 * system. Fails only when cancelled. */
const PlEnding *pl_ending(const PlSystem *system, PlJob *job, GError **error);

/* A copy of a net that ends, in which each finished case starts again at once and a new parameter gives the
 * number of cases. NULL when no final marking shows what one case takes and leaves. */
PlNet *pl_close_loop(const PlNet *net, const PlSystem *system, const PlEnding *ending);
