/* Panning and zooming: by command, by wheel, by pinch, and at the edge during a drag. */
#include "ui/widgets/canvas/commands.h"

#define MIN_ZOOM 0.002
#define MAX_ZOOM 8.0
#define MAX_FIT_ZOOM 1.5
#define MAX_PRESENTED_ZOOM 3.0
#define MAX_REFITS 3        /* the labels follow the zoom, and the zoom the labels */
#define MARGIN 48.0         /* pixels kept clear round what is fitted or revealed */
#define LIFT 16.0           /* pixels by which a fitted net stands above the middle, to clear the legend */
#define NOTCH_PIXELS 48.0   /* that a notch of the wheel scrolls */
#define NOTCH_ZOOM 1.2      /* and zooms */
#define EDGE 12.0           /* pixels from the edge at which a drag scrolls */
#define EDGE_SPEED 14.0     /* pixels a second, for each pixel past that */
#define ZOOM_SETTLES_MS 150 /* until a large net is painted sharp again */

static void view_changed(PlCanvas *self)
{
    self->view.origin = (PlPoint){round(self->view.origin.x), round(self->view.origin.y)};
    self->keeps_fit = FALSE;
    pl_canvas_update_labels(self);
    if (pl_in_place_is_open(self->in_place))
        gtk_widget_queue_allocate(GTK_WIDGET(self));
    pl_canvas_state_changed(self);
}

void pl_canvas_pan(PlCanvas *self, PlPoint pixels)
{
    self->view.origin.x += pixels.x;
    self->view.origin.y += pixels.y;
    view_changed(self);
}

static gboolean on_zoom_settled(gpointer data)
{
    PlCanvas *self = data;
    self->zoom_timeout = 0;
    gtk_widget_queue_draw(GTK_WIDGET(self));
    return G_SOURCE_REMOVE;
}

/* Shows a point of the net at a pixel. */
static void pin(PlViewport *view, double zoom, PlPoint point, PlPoint pixel)
{
    view->zoom = CLAMP(zoom, MIN_ZOOM, MAX_ZOOM);
    view->origin = (PlPoint){round(pixel.x - point.x * view->zoom), round(pixel.y - point.y * view->zoom)};
}

void pl_canvas_zoom_about(PlCanvas *self, double zoom, PlPoint pixel)
{
    pin(&self->view, zoom, pl_viewport_to_net(&self->view, pixel), pixel);
    g_clear_handle_id(&self->zoom_timeout, g_source_remove);
    if (pl_net_n_nodes(pl_canvas_net(self)) >= PL_MANY_NODES)
        self->zoom_timeout = g_timeout_add(ZOOM_SETTLES_MS, on_zoom_settled, self);
    view_changed(self);
    g_object_notify(G_OBJECT(self), "zoom");
}

/* The pixels by which the top margin grows, to clear what covers the canvas. */
static double extra_margin(const PlCanvas *self)
{
    return MAX(self->covered - (MARGIN - LIFT), 0);
}

static double fitting_zoom(const PlCanvas *self, PlBox box)
{
    const PlViewport *view = &self->view;
    return MIN(MAX(view->width - 2 * MARGIN, MARGIN) / MAX(pl_box_width(box), 1),
               MAX(view->height - 2 * MARGIN - extra_margin(self), MARGIN) / MAX(pl_box_height(box), 1));
}

static void fit(PlCanvas *self, PlBox box, double max_zoom)
{
    PlViewport *view = &self->view;
    if (pl_box_is_empty(box))
        pin(view, 1, (PlPoint){0, 0}, (PlPoint){0, 0});
    else
        pin(view, MIN(fitting_zoom(self, box), max_zoom), pl_box_centre(box),
            (PlPoint){view->width / 2, (view->height + extra_margin(self)) / 2 - LIFT});
}

void pl_canvas_fit_box(PlCanvas *self, PlBox box, double max_zoom)
{
    fit(self, box, max_zoom);
    view_changed(self);
    g_object_notify(G_OBJECT(self), "zoom");
}

static void fit_net(PlCanvas *self)
{
    guint refits = 0;
    do
        fit(self, pl_scene_bounds(self->scene), self->presenting ? MAX_PRESENTED_ZOOM : MAX_FIT_ZOOM);
    while (refits++ < MAX_REFITS && pl_canvas_update_labels(self));
}

void pl_canvas_fit(PlCanvas *self)
{
    fit_net(self);
    view_changed(self);
    g_object_notify(G_OBJECT(self), "zoom");
    self->keeps_fit = TRUE;
}

static gboolean encloses(PlBox outer, PlBox inner)
{
    return pl_box_holds(outer, (PlPoint){inner.left, inner.top}) &&
           pl_box_holds(outer, (PlPoint){inner.right, inner.bottom});
}

/* The view stays as it is when the cover goes, since that may be at the start of a drag. */
void pl_canvas_set_covered(PlCanvas *self, double pixels)
{
    self->covered = pixels;
    const PlBox bounds = pl_scene_bounds(self->scene), view = pl_viewport_box(&self->view);
    const double hidden = view.top + pl_canvas_pixels(self, pixels) - bounds.top;
    if (!encloses(view, bounds) || hidden <= 0)
        return;
    if (bounds.bottom + hidden + pl_canvas_pixels(self, MARGIN) <= view.bottom)
        pl_canvas_pan(self, (PlPoint){0, ceil(hidden * self->view.zoom)});
    else
        pl_canvas_fit_box(self, bounds, self->view.zoom);
}

static gboolean announce_size(gpointer data)
{
    g_signal_emit_by_name(data, "legend-changed");
    g_object_notify(data, "zoom");
    return G_SOURCE_REMOVE;
}

void pl_canvas_resize_view(PlCanvas *self, int width, int height)
{
    if (width == self->view.width && height == self->view.height)
        return;
    self->view.width = width;
    self->view.height = height;
    if (self->keeps_fit)
        fit_net(self);
    /* Listeners resize their labels, which they must not do during an allocation. */
    g_idle_add_full(G_PRIORITY_DEFAULT, announce_size, g_object_ref(self), g_object_unref);
}

PlBox pl_canvas_box_of(PlCanvas *self, const PlId *ids, guint count)
{
    PlBox box = PL_EMPTY_BOX;
    for (guint i = 0; i < count; i++)
        box = pl_box_union(box, pl_scene_box(self->scene, ids[i]));
    return box;
}

void pl_canvas_reveal(PlCanvas *self, const PlId *ids, guint count)
{
    PlBox box = pl_canvas_box_of(self, ids, count), view = pl_viewport_box(&self->view);
    view.top += pl_canvas_pixels(self, self->covered);
    if (pl_box_is_empty(box) || self->view.width == 0 || encloses(view, box))
        return;
    if (fitting_zoom(self, box) < self->view.zoom || !pl_box_meets(pl_box_grow(view, PL_PITCH), box)) {
        pl_canvas_fit_box(self, box, self->view.zoom);
        return;
    }
    view = pl_box_grow(view, -pl_canvas_pixels(self, MARGIN));
    PlPoint by = {MAX(view.left - box.left, 0) + MIN(view.right - box.right, 0),
                  MAX(view.top - box.top, 0) + MIN(view.bottom - box.bottom, 0)};
    pl_canvas_pan(self, (PlPoint){by.x * self->view.zoom, by.y * self->view.zoom});
}

static double edge_push(double position, double size)
{
    return CLAMP(MAX(EDGE - position, 0) + MIN(size - EDGE - position, 0), -100, 100);
}

static gboolean on_autoscroll(GtkWidget *widget, GdkFrameClock *clock, gpointer data G_GNUC_UNUSED)
{
    PlCanvas *self = PL_CANVAS(widget);
    gint64 now = gdk_frame_clock_get_frame_time(clock);
    double seconds = CLAMP((double)(now - self->autoscroll_time) / G_USEC_PER_SEC, 0, 0.05);
    self->autoscroll_time = now;
    pl_canvas_pan(self, (PlPoint){edge_push(self->pointer.at.x, self->view.width) * EDGE_SPEED * seconds,
                                  edge_push(self->pointer.at.y, self->view.height) * EDGE_SPEED * seconds});
    self->gesture.kind->move(self);
    return G_SOURCE_CONTINUE;
}

/* While on, the view scrolls when the pointer is at or past an edge. */
void pl_canvas_set_autoscroll(PlCanvas *self, gboolean on)
{
    on = on && (edge_push(self->pointer.at.x, self->view.width) != 0 ||
                edge_push(self->pointer.at.y, self->view.height) != 0);
    if (on && !self->autoscroll_tick) {
        self->autoscroll_time = g_get_monotonic_time();
        self->autoscroll_tick = gtk_widget_add_tick_callback(GTK_WIDGET(self), on_autoscroll, NULL, NULL);
    } else if (!on && self->autoscroll_tick) {
        gtk_widget_remove_tick_callback(GTK_WIDGET(self), self->autoscroll_tick);
        self->autoscroll_tick = 0;
    }
}

/* Adds to a running sum, and takes the whole part out of it. */
static double take_whole(double *sum, double more)
{
    double whole;
    *sum = modf(*sum + more, &whole);
    return whole;
}

static gboolean points_at_selected_place(PlCanvas *self)
{
    PlHit hit = self->pointer.hovered.hit;
    const PlNode *node = hit.part == PL_PART_NODE ? pl_net_node(pl_canvas_net(self), hit.id) : NULL;
    return node && node->element.kind == PL_PLACE && pl_document_is_selected(self->document, hit.id) &&
           !self->playing && !self->gesture.kind && !pl_in_place_is_open(self->in_place);
}

static gboolean on_scroll(GtkEventControllerScroll *controller, double dx, double dy, PlCanvas *self)
{
    GdkModifierType held = gtk_event_controller_get_current_event_state(GTK_EVENT_CONTROLLER(controller));
    gboolean wheel = gtk_event_controller_scroll_get_unit(controller) == GDK_SCROLL_UNIT_WHEEL;
    PlPoint notches = wheel ? (PlPoint){dx, dy} : (PlPoint){dx / NOTCH_PIXELS * 2, dy / NOTCH_PIXELS * 2};
    PlPointer *pointer = &self->pointer;
    if (held & GDK_CONTROL_MASK) {
        pl_canvas_zoom_about(self, self->view.zoom * pow(NOTCH_ZOOM, -notches.y), pointer->at);
    } else if (dx == 0 && !(held & GDK_SHIFT_MASK) && points_at_selected_place(self)) {
        pl_canvas_count(self, &pointer->hovered.hit.id, 1, (gint32)take_whole(&pointer->notches, -notches.y));
    } else {
        if (held & GDK_SHIFT_MASK && dx == 0)
            notches = (PlPoint){notches.y, 0};
        pl_canvas_pan(self, (PlPoint){take_whole(&pointer->wheel.x, -notches.x * NOTCH_PIXELS),
                                      take_whole(&pointer->wheel.y, -notches.y * NOTCH_PIXELS)});
        /* A place that scrolls under the pointer must not start taking tokens. */
        if (!self->gesture.kind) {
            pointer->hovered = (PlTarget){0};
            return TRUE;
        }
    }
    pl_canvas_follow_pointer(self);
    return TRUE;
}

static PlPoint pinch_centre(GtkGesture *pinch, PlCanvas *self)
{
    PlPoint centre = self->pointer.at;
    gtk_gesture_get_bounding_box_center(pinch, &centre.x, &centre.y);
    return centre;
}

static void on_pinch_begin(GtkGesture *pinch, GdkEventSequence *sequence G_GNUC_UNUSED, PlCanvas *self)
{
    pl_gesture_end(self);
    self->pointer.consumed = TRUE;
    self->pointer.pinch_centre = pinch_centre(pinch, self);
    self->pointer.pinch_scale = 1;
}

static void on_pinch(GtkGesture *pinch, double scale, PlCanvas *self)
{
    PlPointer *pointer = &self->pointer;
    PlPoint centre = pinch_centre(pinch, self);
    pl_canvas_pan(self, (PlPoint){centre.x - pointer->pinch_centre.x, centre.y - pointer->pinch_centre.y});
    pl_canvas_zoom_about(self, self->view.zoom * scale / pointer->pinch_scale, centre);
    pointer->pinch_centre = centre;
    pointer->pinch_scale = scale;
}

void pl_canvas_add_view_controllers(PlCanvas *self)
{
    GtkEventController *scroll = gtk_event_controller_scroll_new(GTK_EVENT_CONTROLLER_SCROLL_BOTH_AXES);
    g_signal_connect(scroll, "scroll", G_CALLBACK(on_scroll), self);
    gtk_widget_add_controller(GTK_WIDGET(self), scroll);

    GtkGesture *pinch = gtk_gesture_zoom_new();
    g_signal_connect(pinch, "begin", G_CALLBACK(on_pinch_begin), self);
    g_signal_connect(pinch, "scale-changed", G_CALLBACK(on_pinch), self);
    gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(pinch));
}
