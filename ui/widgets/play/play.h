/* The token game: a side panel that plays a net on a canvas. It never edits the document.
 *
 * Signal: "observed" (double throughput), the reference transition's firings for each unit of time so far;
 * NaN when there is none to show. */
#pragma once

#include "analysis/system/system.h"
#include "ui/widgets/canvas/canvas.h"

#define PL_TYPE_PLAY_PANEL (pl_play_panel_get_type())
G_DECLARE_FINAL_TYPE(PlPlayPanel, pl_play_panel, PL, PLAY_PANEL, GtkBox)

/* Keeps a reference to the canvas. It scrolls by itself. */
PlPlayPanel *pl_play_panel_new(PlCanvas *canvas);

/* Starts a game at the initial marking, and puts the canvas in play mode. Until the game stops, the canvas's
 * overlay and painter are the panel's. `system` is compiled from `net`; when it is NULL, the panel says that
 * the net is unfinished. `reference` is a transition, or PL_NO_ID for the first. */
void pl_play_panel_start(PlPlayPanel *self, const PlNet *net, const PlSystem *system, PlId reference);
void pl_play_panel_set_reference(PlPlayPanel *self, PlId reference);

/* Ends the game, if there is one, and leaves the canvas editable and with no overlay. */
void pl_play_panel_stop(PlPlayPanel *self);

/* Plays a sequence of transitions from the initial marking of the game that was started. The user can pause
 * it, step through it and go back. */
void pl_play_panel_replay(PlPlayPanel *self, const PlId *transitions, const guint32 *instances, guint count);
