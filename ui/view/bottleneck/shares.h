/* Sensitivities in a view. For a throughput they are shares that add up to 100%, and for a measure
 * elasticities. */
#pragma once

#include "analysis/study/sensitivity.h"
#include "ui/view/lens-call.h"

/* Those of the aim, within the budget of the strip. `on_progress` may be NULL. Fails as pl_sensitivity()
 * does. */
const PlSensitivity *pl_find_shares(const PlLensCall *call, PlSensitivityFunc on_progress, gpointer data,
                                    GError **error);

/* Shades the timed transitions by their shares, and rings and badges at most `max_badges` of the greatest. A
 * share that cannot be told from 0 is left out. */
void pl_draw_shares(PlView *view, const PlLensCall *call, const PlSensitivity *shares, guint max_badges);

/* The timed transitions, or the immediates, the greatest first. With a `most` below G_MAXUINT, only so many
 * of those that matter. Returns the number of rows. */
guint pl_list_shares(PlView *view, const PlLensCall *call, const PlSensitivity *shares, gboolean timed,
                     guint most);

/* A sentence on how to read them, and how they were found. */
void pl_explain_shares(PlView *view, const PlLensCall *call, const PlSensitivity *shares);

/* The share of the timed transitions among these drawn ids, which are ascending. */
PlEstimate pl_share_within(const PlSensitivity *shares, const PlId *ids, guint count);

/* The timed transition with the greatest share, or NULL. */
const PlElasticity *pl_greatest_share(const PlSensitivity *shares);
