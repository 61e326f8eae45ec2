/* The headline: the best figure for the aim, with its proven range. The strip and the panels word it alike.
 */
#pragma once

#include "analysis/study/evaluation.h"
#include "ui/view/lens-call.h"

typedef struct {
    PlQuality quality; /* PL_EXACT or PL_ESTIMATE; PL_UNLABELLED while there is only the range */
    PlEstimate figure; /* its ends are NaN for an estimate that has no interval */
    PlRange range;     /* from 0 to infinity when nothing is proven */
    gboolean of_measure;
    gboolean inverted;  /* a throughput that is shown as a cycle time */
    gboolean pending;   /* a better figure may still come */
    gboolean unsettled; /* the simulation had not forgotten its start */
} PlHeadline;

/* With no figure yet. */
PlHeadline pl_headline_of_range(const PlLensCall *call, PlRange range, gboolean pending);

PlHeadline pl_headline_of(const PlLensCall *call, const PlEvaluation *evaluation, gboolean pending);

typedef enum {
    PL_AIM_FIGURE, /* the figure, with whatever bounds are at hand */
    PL_AIM_BOUNDS, /* also the slower bounds */
} PlAimEffort;

/* The best figure within the budget of the strip. `on_progress` may be NULL. Fails as pl_evaluate() does. */
PlEvaluation *pl_evaluate_aim(const PlLensCall *call, PlAimEffort effort, PlEvaluationFunc on_progress,
                              gpointer data, GError **error);

/* The figure in large type, with the range in a note. A mere range leads only once nothing better will come.
 */
void pl_view_headline(PlView *view, const PlLensCall *call, const PlHeadline *headline);

/* The proven range: "0.033 ≤ X ≤ 0.05", "X ≤ 0.05", "20 ≤ Γ ≤ 30" or "no bound". */
char *pl_headline_range(const PlHeadline *headline);

/* "X = 0.0475", "R ≈ 1.83 ± 0.02" or else the range. `measure` is NULL for a throughput. `caption` gets what
 * kind of figure that is, with the range; or NULL. The caller frees both. */
char *pl_headline_equation(const PlHeadline *headline, const char *measure, char **caption);

/* How the figure moved: "+4.2% from 0.0475", "no clear change from 70.6" or "unchanged"; NULL when the two
 * cannot be compared. `sign` gets 1 when the quantity rose and −1 when it fell, whether or not it is shown
 * inverted. It gets 0 unless the intervals are disjoint, so that noise is not taken for a change. */
char *pl_headline_movement(const PlHeadline *before, const PlHeadline *after, int *sign);
