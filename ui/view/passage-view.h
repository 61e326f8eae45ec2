/* A passage time in a panel, and the answer for a net that ends. */
#pragma once

#include "analysis/passage/passage.h"
#include "ui/view/lens-call.h"

/* A request within the limits on unasked work. */
PlPassageRequest pl_unasked_passage(PlPassageKind kind);

/* The mean under `title`, the percentiles, the plot and the deadline. What exceeds the limits on unasked work
 * is offered by a button. Returns whether there was an answer; if not, the view says why. */
gboolean pl_view_passage(const PlLensCall *call, PlView *view, PlPassageRequest request, const char *title);

/* Whether the completion time takes the place of the throughput: the net always stops, can end properly, and
 * is aimed at no measure. */
gboolean pl_aims_at_completion(const PlLensCall *call);

/* For a net that can end properly: its completion time, its slowest path, and the offer to close the loop.
 * Returns FALSE for any other net, and leaves the view alone. */
gboolean pl_view_completion(const PlLensCall *call, PlView *view);
