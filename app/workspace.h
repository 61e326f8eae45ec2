/* One document at work: its canvas, side panel and throughput strip, and what joins them. */
#pragma once

#include "ui/document/scheduler.h"
#include "ui/teaching/lesson.h"
#include "ui/widgets/canvas/canvas.h"
#include "ui/widgets/panels/widgets.h"

#define PL_TYPE_WORKSPACE (pl_workspace_get_type())
G_DECLARE_FINAL_TYPE(PlWorkspace, pl_workspace, PL, WORKSPACE, GtkBox)

/* It keeps a draft of the document until it is disposed. */
PlWorkspace *pl_workspace_new(PlDocument *document);

PlScheduler *pl_workspace_scheduler(PlWorkspace *self);
PlCanvas *pl_workspace_canvas(PlWorkspace *self);
const PlHost *pl_workspace_host(PlWorkspace *self);

/* Leaves the token game. */
void pl_workspace_show_lens(PlWorkspace *self, const PlLens *lens);
void pl_workspace_focus_inspector(PlWorkspace *self);

void pl_workspace_set_playing(PlWorkspace *self, gboolean playing);
gboolean pl_workspace_is_playing(PlWorkspace *self);

/* What is shown round the net and on it. */
typedef struct {
    gboolean presenting, hides_panel, hides_strip;
    PlLettering lettering;
} PlDisplay;

void pl_workspace_set_display(PlWorkspace *self, const PlDisplay *display);

/* As a clicker does: forwards shows an answer that is still hidden, and then the next step. FALSE when no
 * lesson is open. */
gboolean pl_workspace_step_lesson(PlWorkspace *self, gboolean forwards);

/* Puts a notice above the canvas. */
void pl_workspace_add_bar(PlWorkspace *self, GtkWidget *bar);

/* Takes the lesson. */
void pl_workspace_start_lesson(PlWorkspace *self, PlLesson *lesson);

/* As pl_draft_flush(). */
gboolean pl_workspace_flush_draft(PlWorkspace *self);
