/* The widget in which a document's net is seen and drawn.
 *
 * Signals:
 *   "cut" (const PlPoint *points, guint count)   a stroke of the knife, in net coordinates
 *   "cut-node" (PlId node)                       a tap of the knife on a node
 *   "node-activated" (PlId node)                 a click or Enter on a node, while playing
 *   "message" (const char *text)                 a sentence for a toast: why a command did nothing
 *
 * Properties: "zoom" (double, 1 at 100%; read-only), "playing" (boolean), "has-knife" (boolean). */
#pragma once

#include <gtk/gtk.h>

#include "ui/document/document.h"
#include "ui/draw/scene/scene.h"

#define PL_TYPE_CANVAS (pl_canvas_get_type())
G_DECLARE_FINAL_TYPE(PlCanvas, pl_canvas, PL, CANVAS, GtkWidget)

/* Keeps a reference to the document, follows the light or dark style, and fits the net when first shown. */
PlCanvas *pl_canvas_new(PlDocument *document);

/* The whole editing area, which becomes the canvas's ancestor: the tool palette, the zoom controls, the find
 * bar, the legend and the hints. */
GtkWidget *pl_canvas_area_new(PlCanvas *canvas);

/* The lens's overlay, or NULL. A stale one belongs to an older snapshot, and is dimmed. The canvas keeps its
 * own reference. */
void pl_canvas_set_overlay(PlCanvas *self, const PlOverlay *overlay, gboolean stale);

/* Bands and rings shown over the lens's overlay until set to NULL: the nodes of a row under the pointer. */
void pl_canvas_set_highlight(PlCanvas *self, const PlOverlay *highlight);

/* Scrolls, and zooms out if it must, until the nodes, arcs and notes are in view. */
void pl_canvas_reveal(PlCanvas *self, const PlId *ids, guint count);
void pl_canvas_fit(PlCanvas *self);

/* The size of the labels at 100%, and which are shown. The list of transitions in it is not read. */
void pl_canvas_set_lettering(PlCanvas *self, const PlLettering *lettering);

/* Takes the transitions (PlId, ascending) that are to say "∞ servers". */
void pl_canvas_set_infinite_servers(PlCanvas *self, GArray *transitions);

/* While presenting, the area hides its tools and hints, and a small net is fitted larger. */
void pl_canvas_set_presenting(PlCanvas *self, gboolean presenting);

/* Lays out, in the background, a net that was read without positions. That alone leaves it unmodified. */
void pl_canvas_lay_out_import(PlCanvas *self);

/* Offers the knife tool, or takes it away. */
void pl_canvas_set_has_knife(PlCanvas *self, gboolean has_knife);

/* While playing nothing can be edited, and nodes emit "node-activated". */
void pl_canvas_set_playing(PlCanvas *self, gboolean playing);

/* Paints over the net, in net coordinates, on every frame; gtk_widget_queue_draw() asks for one, and does not
 * repaint the net. `paint` may be NULL. */
typedef void (*PlCanvasPaintFunc)(PlCanvas *canvas, cairo_t *cr, gpointer data);
void pl_canvas_set_painter(PlCanvas *self, PlCanvasPaintFunc paint, gpointer data);

/* What is shown, for a painter to follow the arcs. It lasts as long as the canvas. */
const PlScene *pl_canvas_scene(PlCanvas *self);

/* The group to insert on the window as "canvas", so that its menus reach the commands. Borrowed. */
GActionGroup *pl_canvas_actions(PlCanvas *self);

/* The edit, arrange and view commands, as submenus. */
GMenuModel *pl_canvas_menu_new(void);

/* A row of the shortcuts window. Rows of one group are adjacent. Its texts are marked with N_(). */
typedef struct {
    const char *group;
    const char *title;
    const char *accelerator; /* as GtkShortcutsShortcut takes it */
} PlShortcut;

const PlShortcut *pl_canvas_shortcuts(guint *count);
