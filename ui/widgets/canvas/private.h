/* What the files of the canvas share. Points are in net coordinates unless they are said to be pixels. */
#pragma once

#include "ui/document/edits/sketch.h"
#include "ui/document/edits/snap.h"
#include "ui/widgets/canvas/canvas.h"
#include "ui/widgets/canvas/tiles.h"

typedef enum {
    PL_TOOL_SELECT,
    PL_TOOL_PLACE,
    PL_TOOL_EXPONENTIAL,
    PL_TOOL_IMMEDIATE,
    PL_TOOL_DETERMINISTIC,
    PL_TOOL_ARC,
    PL_TOOL_INHIBITOR,
    PL_TOOL_NOTE,
    PL_TOOL_KNIFE,
    PL_N_TOOLS
} PlTool;

typedef struct {
    const char *name;  /* the target of the action "tool" */
    const char *title; /* this and the hint are marked with N_() */
    const char *key;
    const char *hint;
} PlToolInfo;

extern const PlToolInfo pl_tools[PL_N_TOOLS];

static inline gboolean pl_tool_adds_nodes(PlTool tool)
{
    return tool >= PL_TOOL_PLACE && tool <= PL_TOOL_DETERMINISTIC;
}

/* Of the transitions that a tool makes. */
static inline PlTiming pl_tool_timing(PlTool tool)
{
    return tool == PL_TOOL_IMMEDIATE       ? PL_IMMEDIATE
           : tool == PL_TOOL_DETERMINISTIC ? PL_DETERMINISTIC
                                           : PL_EXPONENTIAL;
}

/* The handles that the canvas adds to the scene. */
typedef enum { PL_GRIP_NONE, PL_GRIP_NEXT, PL_GRIP_TAIL, PL_GRIP_HEAD, PL_GRIP_NOTE_EDGE } PlGrip;

/* What is under the pointer. On a grip, `hit` has the id of its owner and no part. */
typedef struct {
    PlHit hit;
    PlGrip grip;
    PlId handle_owner; /* the node whose handle for the next node is shown, if any */
    PlPoint handle_side;
} PlTarget;

/* What a kind of gesture does. Any member but `move` may be NULL. */
typedef struct {
    void (*begin)(PlCanvas *self);
    void (*move)(PlCanvas *self);
    void (*finish)(PlCanvas *self);
    void (*paint)(PlCanvas *self, cairo_t *cr);
    const char *cursor;
    const char *hint; /* marked with N_() */
} PlGestureKind;

/* The gesture under way. Its previews are all made from `base`, so it commits as one step or not at all. */
typedef struct {
    const PlGestureKind *kind; /* NULL when there is none */
    PlNet *base;
    PlTarget target;
    PlPoint start;
    PlPoint anchor;   /* where the dragged thing was at the start */
    GArray *ids;      /* PlId: the selection at the start */
    PlBox anchor_box; /* what a move disturbs, at the start */
    GArray *points;   /* PlPoint: bends, the knife's stroke, or the ends of stretched arcs */
    PlSnap snap;
    gboolean previewing;
    gboolean outlines_only; /* too much moves to preview, so only the outlines of the selection follow the
                               pointer */
    gboolean sticky;        /* an arc that goes on with no button held */
    gboolean by_keys;
    gboolean inhibitor;
    gboolean from_new; /* an arc whose first node was added to `base` */
    PlId aim;          /* the node that an arc would end on */
} PlGesture;

/* The pointer, in pixels. */
typedef struct {
    PlPoint at, pressed_at;
    GdkModifierType modifiers;
    gboolean inside;
    gboolean space_held;
    guint button;      /* that is held, or 0 */
    gboolean consumed; /* the press has started a gesture, or is to do nothing more */
    PlTarget pressed, hovered;
    PlPoint clicked_at; /* with `clicked_time`, the click that a second would double */
    guint32 clicked_time;
    PlPoint wheel; /* fractions of a notch and of a pixel that are still to be used */
    double notches;
    PlPoint pinch_centre;
    double pinch_scale;
} PlPointer;

typedef enum { PL_LAYER_NET, PL_LAYER_HIGHLIGHT, PL_LAYER_SELECTION, PL_N_LAYERS } PlLayer;

typedef struct PlInPlace PlInPlace;

/* Beside those of canvas.h, it has the signals "state-changed" (the hint may be another),
 * "legend-changed" and "find" for its area. */
struct _PlCanvas {
    GtkWidget parent_instance;

    PlDocument *document;
    PlScene *scene;
    PlOverlay *overlay, *highlight;
    gboolean stale;
    const PlTheme *theme;
    PlLettering lettering; /* as chosen; the scene's also follows the zoom */
    gboolean presenting;
    PlTiles *layers[PL_N_LAYERS];
    GArray *outlined; /* PlId: the selection, or what the rubber band would make it */
    PlBox outlined_box;
    PlCanvasPaintFunc painter;
    gpointer painter_data;

    PlViewport view;
    gboolean keeps_fit; /* the view is untouched since it was fitted, so it follows the widget's size */
    double covered;     /* pixels at the top that the find bar hides */
    guint zoom_timeout, autoscroll_tick;
    gint64 autoscroll_time;

    PlTool tool;
    gboolean has_knife, playing, snaps;
    PlId cursor; /* the node or note that the keys go on from */
    PlPointer pointer;
    PlGesture gesture;
    gboolean editing; /* the document's "changed" is the canvas's own doing */

    GSimpleActionGroup *actions;
    PlInPlace *in_place;
    GtkWidget *menu;
    GCancellable *layout; /* of the automatic layout under way, or NULL */
    PlPoint paste_at;
};

/* From this many nodes on, what would repaint the whole net on every frame is shown more cheaply. */
#define PL_MANY_NODES 1500

static inline const PlNet *pl_canvas_net(PlCanvas *self)
{
    return pl_document_net(self->document);
}

static inline PlPoint pl_canvas_pointer(PlCanvas *self)
{
    return pl_viewport_to_net(&self->view, self->pointer.at);
}

/* A length on screen, in net units. */
static inline double pl_canvas_pixels(PlCanvas *self, double pixels)
{
    return pixels / self->view.zoom;
}

/* canvas.c */
void pl_canvas_state_changed(PlCanvas *self);
void pl_canvas_commit(PlCanvas *self, const PlNet *edited, const char *label);
void pl_canvas_say(PlCanvas *self, const char *text);
void pl_canvas_select_one(PlCanvas *self, PlId id); /* PL_NO_ID selects nothing */
void pl_canvas_select_also(PlCanvas *self, PlId id);
PlId pl_canvas_sole_selection(PlCanvas *self);
GArray *pl_canvas_copy_selection(PlCanvas *self);

/* tools.c */
void pl_canvas_set_tool(PlCanvas *self, PlTool tool);
const char *pl_canvas_hint(PlCanvas *self);
PlId pl_canvas_add_with_tool(PlCanvas *self, PlNet *net, PlPoint at);
void pl_canvas_add_node_at(PlCanvas *self, PlPoint at);

/* view.c */
void pl_canvas_add_view_controllers(PlCanvas *self);
void pl_canvas_pan(PlCanvas *self, PlPoint pixels);
void pl_canvas_zoom_about(PlCanvas *self, double zoom, PlPoint pixel);
void pl_canvas_fit_box(PlCanvas *self, PlBox box, double max_zoom);
void pl_canvas_set_covered(PlCanvas *self, double pixels); /* a net that was all in view stays so */
void pl_canvas_resize_view(PlCanvas *self, int width, int height);
void pl_canvas_set_autoscroll(PlCanvas *self, gboolean on);
PlBox pl_canvas_box_of(PlCanvas *self, const PlId *ids, guint count);

/* labels.c: follows the zoom, and returns whether the labels changed. */
gboolean pl_canvas_update_labels(PlCanvas *self);

/* picture.c */
void pl_canvas_create_layers(PlCanvas *self);
void pl_canvas_invalidate(PlCanvas *self, const PlBox *boxes, guint count);
void pl_canvas_outline(PlCanvas *self, const PlId *ids, guint count);
void pl_canvas_snapshot(GtkWidget *widget, GtkSnapshot *snapshot);
void pl_canvas_paint_outline(PlCanvas *self, cairo_t *cr, PlId id, double strength);

/* grips.c */
PlTarget pl_canvas_target_at(PlCanvas *self, PlPoint point);
void pl_canvas_paint_grips(PlCanvas *self, cairo_t *cr);

/* pointer.c */
void pl_canvas_add_pointer_controllers(PlCanvas *self);
void pl_canvas_follow_pointer(PlCanvas *self);

/* gesture.c */
void pl_gesture_begin(PlCanvas *self, const PlGestureKind *kind, PlTarget target, PlPoint start);
void pl_gesture_preview(PlCanvas *self, const PlNet *edited); /* NULL shows the base again */
void pl_gesture_commit(PlCanvas *self, const char *label);    /* the last preview */
void pl_gesture_finish(PlCanvas *self);
void pl_gesture_end(PlCanvas *self); /* drops what was not committed */
PlSnap pl_canvas_snap(PlCanvas *self, const GArray *targets, PlPoint point);
PlSnap pl_canvas_snap_new_node(PlCanvas *self, PlPoint point);

/* drags.c */
extern const PlGestureKind pl_drag_pan, pl_drag_band, pl_drag_move, pl_drag_label, pl_drag_bend,
    pl_drag_note_edge, pl_drag_knife;

/* link.c */
extern const PlGestureKind pl_drag_link, pl_drag_arc_end;
void pl_link_begin_sticky(PlCanvas *self, PlId from, gboolean inhibitor, gboolean by_keys);
void pl_link_click(PlCanvas *self);
void pl_link_aim(PlCanvas *self, PlId node);
void pl_canvas_add_next(PlCanvas *self, PlId from, PlPoint direction);

/* inplace.c */
PlInPlace *pl_in_place_new(PlCanvas *canvas);
void pl_in_place_free(PlInPlace *editor);
void pl_in_place_open(PlInPlace *editor, PlId id, gboolean name); /* the name, or else the value */
void pl_in_place_open_new_note(PlInPlace *editor, PlPoint at);
void pl_in_place_close(PlInPlace *editor, gboolean apply);
gboolean pl_in_place_is_open(const PlInPlace *editor);
const char *pl_in_place_hint(const PlInPlace *editor);
void pl_in_place_allocate(PlInPlace *editor);

/* menus.c */
GMenuModel *pl_canvas_blocks_menu_new(void);
void pl_canvas_show_menu(PlCanvas *self, PlPoint pixel);
