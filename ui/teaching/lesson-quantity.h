/* The quantity of a Goal or a Value: a measure, a transition's throughput, a formula, an expression of
 * parameters, "bound T", "tangible" or "vanishing". Private to ui/teaching. */
#pragma once

#include "analysis/base/job.h"
#include "analysis/net/net.h"
#include "analysis/study/figure.h"

/* Whether the text means something in the net, without analysing it. */
gboolean pl_lesson_quantity_check(const PlNet *net, const char *text, GError **error);

/* The best figure in `net`, which has a range. A measure has the formula that `set`, the lecturer's net,
 * gives it, and the measures of `net` are ignored. Fails when no method gives a figure. */
gboolean pl_lesson_quantity_evaluate(const PlNet *set, const PlNet *net, const char *text, PlFigure *figure,
                                     PlJob *job, GError **error);

/* A copy of the net with no measure. */
PlNet *pl_net_without_measures(const PlNet *net);
