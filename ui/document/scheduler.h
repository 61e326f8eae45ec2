/* Keeps a document's analyses current: after each edit it compiles the net and runs the chosen lens on a
 * worker thread. Main thread only; no GTK.
 *
 * Signals:
 *   "question-changed"  the system, the reference transition, the aim, the cut, the limits or the unit
 *   "lens-changed"
 *   "view-changed"      there is another view, or the view has become stale
 *   "progress"          the lens has started, advanced or ended
 *   "summarised"        see pl_scheduler_set_summarised()
 */
#pragma once

#include "ui/document/document.h"
#include "ui/lenses/lens.h"

#define PL_TYPE_SCHEDULER (pl_scheduler_get_type())
G_DECLARE_FINAL_TYPE(PlScheduler, pl_scheduler, PL, SCHEDULER, GObject)

/* Starts on the first lens. */
PlScheduler *pl_scheduler_new(PlDocument *document, const PlLimits *limits);
PlDocument *pl_scheduler_document(PlScheduler *self);

/* The committed net, compiled; NULL when it is unfinished. */
const PlSystem *pl_scheduler_system(PlScheduler *self);

/* Says that the analyses which run unasked have ended, and left on the system what they found. */
void pl_scheduler_set_summarised(PlScheduler *self);
gboolean pl_scheduler_is_summarised(PlScheduler *self);

const PlLimits *pl_scheduler_limits(PlScheduler *self);
void pl_scheduler_set_limits(PlScheduler *self, const PlLimits *limits);

/* The index of the reference transition: the chosen one while it exists, or else the first, or PL_NONE. */
guint32 pl_scheduler_reference(PlScheduler *self);
void pl_scheduler_set_reference(PlScheduler *self, PlId transition);

/* The net, the system, the reference, the unit and the aim, all borrowed until the next change. */
PlLensCall pl_scheduler_question(PlScheduler *self);

/* Aims at a measure, or at the reference's throughput for PL_NO_ID. An aim at a measure is saved with the
 * net, so taking or leaving it is an edit. */
void pl_scheduler_set_aim(PlScheduler *self, PlId measure, gboolean minimise);

gboolean pl_scheduler_as_cycle_time(PlScheduler *self);
void pl_scheduler_set_as_cycle_time(PlScheduler *self, gboolean as_cycle_time);

/* While an exercise hides the results, no lens runs and the view says so. A change is a "question-changed".
 */
gboolean pl_scheduler_hides_results(PlScheduler *self);
void pl_scheduler_set_hides_results(PlScheduler *self, gboolean hides);

const PlLens *pl_scheduler_lens(PlScheduler *self);
void pl_scheduler_set_lens(PlScheduler *self, const PlLens *lens);

/* A setting of the current lens, removed by NULL. A request lasts until Cancel or a change of meaning. */
void pl_scheduler_set(PlScheduler *self, const char *key, const char *value, gboolean is_request);

/* Gives the current lens just these settings, text to text. */
void pl_scheduler_replace_settings(PlScheduler *self, GHashTable *settings);

/* The newest view of the current lens, or NULL. A stale one answers an older question. */
const PlView *pl_scheduler_view(PlScheduler *self);
gboolean pl_scheduler_is_stale(PlScheduler *self);

/* What the lens is doing, or NULL when it is done. `fraction` is negative when the end is unknown. */
const char *pl_scheduler_progress(PlScheduler *self, double *fraction);

/* Stops the lens until the next change, or until pl_scheduler_resume(). */
void pl_scheduler_cancel(PlScheduler *self);
gboolean pl_scheduler_is_cancelled(PlScheduler *self);
void pl_scheduler_resume(PlScheduler *self);
