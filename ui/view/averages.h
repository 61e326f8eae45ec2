/* Long-run averages drawn on the net, whether solved or simulated. */
#pragma once

#include "ui/view/view.h"

/* Shades each place by its mean tokens, and makes each arc as thick as its flow of tokens, with a legend. The
 * arrays are by transition and by place of the view's system. An infinite mean gets the deepest shade. */
void pl_view_averages(PlView *view, const double *throughput, const double *mean_marking);
