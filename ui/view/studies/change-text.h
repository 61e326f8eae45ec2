/* The figures of comparisons as text. */
#pragma once

#include "analysis/study/figure.h"

/* A relative change: "+42.1%", "−3.2% ± 0.4%", or "–" when it is missing. */
char *pl_relative_change_text(PlFigure change);

/* The relative change in the reciprocal of a positive quantity, from that in the quantity. */
PlFigure pl_change_of_reciprocal(PlFigure change);

/* "0.25", "70.6 ± 0.3", or "–" when it is missing; for the reciprocal when `inverted`. */
char *pl_compared_figure_text(PlFigure figure, gboolean inverted);

/* Whether its interval leaves out 0. */
static inline gboolean pl_change_is_significant(PlFigure change)
{
    return change.low > 0 || change.high < 0;
}
