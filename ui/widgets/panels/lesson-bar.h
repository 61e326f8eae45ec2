/* Leads through a lesson or an exercise, from above the canvas.
 *
 * Signals: "net-replaced", when a step has brought in another net; "changes-replaced", when the one before
 * had unsaved changes. */
#pragma once

#include <gtk/gtk.h>

#include "ui/document/scheduler.h"
#include "ui/teaching/lesson.h"

#define PL_TYPE_LESSON_BAR (pl_lesson_bar_get_type())
G_DECLARE_FINAL_TYPE(PlLessonBar, pl_lesson_bar, PL, LESSON_BAR, GtkBox)

/* Takes the lesson, and sets up its first step, or asks for the student's name. */
GtkWidget *pl_lesson_bar_new(PlScheduler *scheduler, PlLesson *lesson);

/* Goes `offset` steps on, or back. FALSE, doing nothing, past either end or when no step is shown. */
gboolean pl_lesson_bar_step(PlLessonBar *self, int offset);

/* Shows the answer, as its button does. FALSE when the step has none on offer. */
gboolean pl_lesson_bar_reveal(PlLessonBar *self);
