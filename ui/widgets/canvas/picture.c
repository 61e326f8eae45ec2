/* The frame: cached layers for the net, the highlight and the selection, and over them what changes with
 * every move of the pointer. */
#include "ui/widgets/canvas/private.h"

#define OUTLINE_MARGIN 4.0
#define HIGHLIGHT_MARGIN 32.0
#define DOT_SPACING (5 * PL_GRID)
#define MIN_DOT_ZOOM 0.45
#define MIN_OUTLINE_ZOOM 0.2 /* below it a node is a few pixels, and a square marks it as well */

static PlBox clip_of(cairo_t *cr)
{
    PlBox clip;
    cairo_clip_extents(cr, &clip.left, &clip.top, &clip.right, &clip.bottom);
    return clip;
}

static void paint_dots(PlCanvas *self, cairo_t *cr)
{
    double pixel = pl_canvas_pixels(self, 1);
    PlBox clip = pl_box_grow(clip_of(cr), 2 * pixel);
    for (gint64 row = (gint64)ceil(clip.top / DOT_SPACING); (double)row * DOT_SPACING < clip.bottom; row++)
        for (gint64 column = (gint64)ceil(clip.left / DOT_SPACING); (double)column * DOT_SPACING < clip.right;
             column++)
            cairo_rectangle(cr, (round((double)column * DOT_SPACING / pixel) - 1) * pixel,
                            (round((double)row * DOT_SPACING / pixel) - 1) * pixel, 2 * pixel, 2 * pixel);
    pl_set_color(cr, self->theme->ink, 0.11);
    cairo_fill(cr);
}

static void paint_net(cairo_t *cr, gpointer data)
{
    PlCanvas *self = data;
    pl_set_color(cr, self->theme->paper, 1);
    cairo_paint(cr);
    if (self->snaps && !self->presenting && self->view.zoom >= MIN_DOT_ZOOM)
        paint_dots(self, cr);
    pl_scene_paint(self->scene, cr, self->theme, self->stale);
}

static void paint_highlight(cairo_t *cr, gpointer data)
{
    PlCanvas *self = data;
    pl_scene_paint_highlight(self->scene, cr, self->theme, self->highlight);
}

void pl_canvas_paint_outline(PlCanvas *self, cairo_t *cr, PlId id, double strength)
{
    pl_scene_trace(self->scene, cr, id, MAX(OUTLINE_MARGIN, pl_canvas_pixels(self, 3)));
    if (pl_net_arc(pl_canvas_net(self), id)) {
        pl_set_color(cr, self->theme->accent, 0.45 * strength);
        cairo_set_line_width(cr, CLAMP(6, pl_canvas_pixels(self, 3), pl_canvas_pixels(self, 10)));
    } else {
        pl_set_color(cr, self->theme->accent, 0.12 * strength);
        cairo_fill_preserve(cr);
        pl_set_color(cr, self->theme->accent, strength);
        cairo_set_line_width(cr, pl_canvas_pixels(self, 2));
    }
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
    cairo_stroke(cr);
}

static void paint_selection(cairo_t *cr, gpointer data)
{
    PlCanvas *self = data;
    PlBox clip = pl_box_grow(clip_of(cr), OUTLINE_MARGIN + pl_canvas_pixels(self, 6));
    gboolean squares = self->view.zoom < MIN_OUTLINE_ZOOM && self->outlined->len > 100;
    pl_set_color(cr, self->theme->accent, 0.7);
    for (guint i = 0; i < self->outlined->len; i++) {
        PlId id = g_array_index(self->outlined, PlId, i);
        PlBox box = pl_scene_box(self->scene, id);
        if (!pl_box_meets(box, clip))
            continue;
        if (!squares) {
            pl_canvas_paint_outline(self, cr, id, 1);
        } else if (!pl_net_arc(pl_canvas_net(self), id)) {
            box = pl_box_grow(box, pl_canvas_pixels(self, 0.5));
            cairo_rectangle(cr, box.left, box.top, pl_box_width(box), pl_box_height(box));
            cairo_fill(cr);
        }
    }
}

void pl_canvas_create_layers(PlCanvas *self)
{
    self->layers[PL_LAYER_NET] = pl_tiles_new(paint_net, self);
    self->layers[PL_LAYER_HIGHLIGHT] = pl_tiles_new(paint_highlight, self);
    self->layers[PL_LAYER_SELECTION] = pl_tiles_new(paint_selection, self);
}

static void measure_outlines(PlCanvas *self)
{
    PlBox box = pl_canvas_box_of(self, (const PlId *)self->outlined->data, self->outlined->len);
    self->outlined_box = pl_box_grow(box, 2 * OUTLINE_MARGIN);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

void pl_canvas_invalidate(PlCanvas *self, const PlBox *boxes, guint count)
{
    for (guint i = 0; i < count; i++) {
        pl_tiles_invalidate(self->layers[PL_LAYER_NET], boxes[i]);
        pl_tiles_invalidate(self->layers[PL_LAYER_HIGHLIGHT], pl_box_grow(boxes[i], HIGHLIGHT_MARGIN));
        pl_tiles_invalidate(self->layers[PL_LAYER_SELECTION], pl_box_grow(boxes[i], 2 * OUTLINE_MARGIN));
    }
    measure_outlines(self);
}

void pl_canvas_outline(PlCanvas *self, const PlId *ids, guint count)
{
    g_array_set_size(self->outlined, 0);
    g_array_append_vals(self->outlined, ids, count);
    pl_tiles_invalidate(self->layers[PL_LAYER_SELECTION], PL_WHOLE_PLANE);
    measure_outlines(self);
}

static void paint_guides(PlCanvas *self, cairo_t *cr, const PlSnap *snap)
{
    double dash = pl_canvas_pixels(self, 4), overshoot = 2 * PL_PLACE_RADIUS;
    for (guint i = 0; i < G_N_ELEMENTS(snap->guides); i++) {
        PlPoint from = snap->guides[i].from, to = snap->guides[i].to;
        if (!snap->guides[i].shown || pl_distance(from, to) == 0)
            continue;
        PlPoint start = pl_point_towards(from, to, -overshoot), end = pl_point_towards(to, from, -overshoot);
        cairo_move_to(cr, start.x, start.y);
        cairo_line_to(cr, end.x, end.y);
    }
    cairo_save(cr);
    pl_set_color(cr, self->theme->accent, 0.8);
    cairo_set_line_width(cr, pl_canvas_pixels(self, 1));
    cairo_set_dash(cr, &dash, 1, 0);
    cairo_stroke(cr);
    cairo_restore(cr);
}

/* The node that a click would add. */
static void paint_node_preview(PlCanvas *self, cairo_t *cr)
{
    PlSnap snap = pl_canvas_snap_new_node(self, pl_canvas_pointer(self));
    paint_guides(self, cr, &snap);
    if (self->tool == PL_TOOL_PLACE) {
        cairo_arc(cr, snap.at.x, snap.at.y, PL_PLACE_RADIUS, 0, 2 * G_PI);
    } else {
        double width = pl_tool_timing(self->tool) == PL_IMMEDIATE ? PL_IMMEDIATE_WIDTH : PL_TIMED_WIDTH;
        cairo_rectangle(cr, snap.at.x - width / 2, snap.at.y - PL_TRANSITION_LENGTH / 2, width,
                        PL_TRANSITION_LENGTH);
    }
    pl_set_color(cr, self->theme->ink, 0.3);
    if (self->tool == PL_TOOL_IMMEDIATE || self->tool == PL_TOOL_DETERMINISTIC)
        cairo_fill(cr);
    cairo_set_line_width(cr, 1.5);
    cairo_stroke(cr);
}

static void paint_pointer_marks(PlCanvas *self, cairo_t *cr)
{
    const PlPointer *pointer = &self->pointer;
    PlId hovered = pointer->hovered.hit.id;
    if (self->gesture.kind) {
        paint_guides(self, cr, &self->gesture.snap);
        if (self->gesture.kind->paint)
            self->gesture.kind->paint(self, cr);
        return;
    }
    if (pl_in_place_is_open(self->in_place) || self->menu)
        return;
    if (hovered != PL_NO_ID && !pl_document_is_selected(self->document, hovered))
        pl_canvas_paint_outline(self, cr, hovered, 0.4);
    if (hovered == PL_NO_ID && pointer->inside && !pointer->space_held && pl_tool_adds_nodes(self->tool))
        paint_node_preview(self, cr);
    pl_canvas_paint_grips(self, cr);
}

/* The marks are recorded first to learn their extent, which is all that the renderer then redraws. */
static void snapshot_marks(PlCanvas *self, GtkSnapshot *snapshot)
{
    cairo_rectangle_t area = {0, 0, self->view.width, self->view.height};
    cairo_surface_t *record = cairo_recording_surface_create(CAIRO_CONTENT_COLOR_ALPHA, &area);
    cairo_t *cr = cairo_create(record);
    cairo_translate(cr, self->view.origin.x, self->view.origin.y);
    cairo_scale(cr, self->view.zoom, self->view.zoom);
    cairo_save(cr);
    paint_pointer_marks(self, cr);
    cairo_restore(cr);
    if (self->painter)
        self->painter(self, cr, self->painter_data);
    cairo_destroy(cr);

    cairo_recording_surface_ink_extents(record, &area.x, &area.y, &area.width, &area.height);
    if (area.width > 0 && area.height > 0) {
        cr = gtk_snapshot_append_cairo(snapshot, &GRAPHENE_RECT_INIT((float)area.x, (float)area.y,
                                                                     (float)area.width, (float)area.height));
        cairo_set_source_surface(cr, record, 0, 0);
        cairo_paint(cr);
        cairo_destroy(cr);
    }
    cairo_surface_destroy(record);
}

static void snapshot_layers(PlCanvas *self, GtkSnapshot *snapshot)
{
    const PlDeviceGrid grid = pl_device_grid(GTK_WIDGET(self));
    pl_tiles_snapshot(self->layers[PL_LAYER_NET], snapshot, &self->view, grid, PL_WHOLE_PLANE);
    if (self->highlight)
        pl_tiles_snapshot(self->layers[PL_LAYER_HIGHLIGHT], snapshot, &self->view, grid,
                          pl_box_grow(pl_scene_bounds(self->scene), HIGHLIGHT_MARGIN));
    PlViewport view = self->view;
    if (self->gesture.outlines_only) {
        view.origin.x += round((self->gesture.snap.at.x - self->gesture.anchor.x) * view.zoom);
        view.origin.y += round((self->gesture.snap.at.y - self->gesture.anchor.y) * view.zoom);
    }
    pl_tiles_snapshot(self->layers[PL_LAYER_SELECTION], snapshot, &view, grid, self->outlined_box);
}

void pl_canvas_snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    PlCanvas *self = PL_CANVAS(widget);
    if (self->zoom_timeout) {
        PlColor paper = self->theme->paper;
        gtk_snapshot_append_color(
            snapshot, &(GdkRGBA){(float)paper.red, (float)paper.green, (float)paper.blue, 1},
            &GRAPHENE_RECT_INIT(0, 0, (float)self->view.width, (float)self->view.height));
        pl_tiles_snapshot_stretched(self->layers[PL_LAYER_NET], snapshot, &self->view,
                                    pl_device_grid(widget));
    } else {
        snapshot_layers(self, snapshot);
    }
    snapshot_marks(self, snapshot);
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child;
         child = gtk_widget_get_next_sibling(child))
        gtk_widget_snapshot_child(widget, child, snapshot);
}
