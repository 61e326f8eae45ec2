/* A large net seen from afar is tens of thousands of marks a few pixels wide. Cairo's cost for each path
 * would fill many frames, so these are blended straight into an image, as discs and straight lines. */
#include "ui/draw/scene/shapes.h"

#define THINNEST_LINE 0.55 /* these are in pixels */
#define THINNEST_BAND 2.5
#define SMALLEST_RADIUS 0.8
#define LONG_ARC 48.0
#define MAX_ARC_PIXELS 1e6
#define MAX_SEGMENT_PIXELS 1e9 /* so that a pixel's coordinate fits an int */
#define MIN_SLOPE 1e-9         /* a flatter line is level, which avoids dividing by its slope */
#define WIDEST_IMAGE 8192
#define ARROWHEAD_ZOOM 0.2
#define VECTOR_DENSITY 4.0 /* pixels to a point of a PDF or SVG page */

typedef struct {
    cairo_t *cr;
    cairo_surface_t *image;
    guint32 *pixels;
    int left, top, right, bottom; /* the pixels of the device that the image covers */
    int stride;
    cairo_matrix_t matrix; /* from the net to those pixels */
    double density;        /* pixels to a unit of the device */
} Sketch;

static PlPoint to_pixels(const Sketch *sketch, PlPoint point)
{
    const cairo_matrix_t *m = &sketch->matrix;
    return (PlPoint){m->xx * point.x + m->x0, m->yy * point.y + m->y0};
}

static int clamp_pixel(double value, int low, int high)
{
    return value > low ? (value < high ? low + (int)(value - low) : high) : low;
}

static double pixel_density(cairo_t *cr)
{
    cairo_surface_t *target = cairo_get_group_target(cr);
    cairo_surface_type_t type = cairo_surface_get_type(target);
    double density, unused;
    cairo_surface_get_device_scale(target, &density, &unused);
    return type == CAIRO_SURFACE_TYPE_PDF || type == CAIRO_SURFACE_TYPE_SVG ? VECTOR_DENSITY : density;
}

static gboolean start_sketch(Sketch *sketch, cairo_t *cr, PlBox view)
{
    *sketch = (Sketch){.cr = cr, .density = pixel_density(cr)};
    cairo_matrix_t user, scale;
    cairo_get_matrix(cr, &user);
    cairo_matrix_init_scale(&scale, sketch->density, sketch->density);
    cairo_matrix_multiply(&sketch->matrix, &user, &scale);

    PlPoint first = to_pixels(sketch, (PlPoint){view.left, view.top}),
            last = to_pixels(sketch, (PlPoint){view.right, view.bottom});
    sketch->left = clamp_pixel(first.x, -WIDEST_IMAGE, WIDEST_IMAGE);
    sketch->top = clamp_pixel(first.y, -WIDEST_IMAGE, WIDEST_IMAGE);
    sketch->right = clamp_pixel(last.x + 1, sketch->left, sketch->left + WIDEST_IMAGE);
    sketch->bottom = clamp_pixel(last.y + 1, sketch->top, sketch->top + WIDEST_IMAGE);
    sketch->image = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, sketch->right - sketch->left,
                                               sketch->bottom - sketch->top);
    sketch->pixels = (guint32 *)(gpointer)cairo_image_surface_get_data(sketch->image);
    sketch->stride = cairo_image_surface_get_stride(sketch->image) / 4;
    if (!sketch->pixels)
        cairo_surface_destroy(sketch->image);
    return sketch->pixels != NULL;
}

static void finish_sketch(Sketch *sketch)
{
    cairo_surface_mark_dirty(sketch->image);
    cairo_identity_matrix(sketch->cr);
    cairo_scale(sketch->cr, 1 / sketch->density, 1 / sketch->density);
    cairo_set_source_surface(sketch->cr, sketch->image, sketch->left, sketch->top);
    cairo_paint(sketch->cr);
    cairo_surface_destroy(sketch->image);
}

static guint32 pack(PlColor color)
{
    return 0xff000000U | (guint32)(color.red * 255) << 16 | (guint32)(color.green * 255) << 8 |
           (guint32)(color.blue * 255);
}

/* `coverage` is out of 256. Two channels are mixed by each multiplication. */
static inline void blend(guint32 *pixel, guint32 color, guint32 coverage)
{
    guint32 rest = 256 - coverage, mask = 0x00ff00ffU;
    *pixel = ((((color & mask) * coverage + (*pixel & mask) * rest) >> 8) & mask) |
             ((((color >> 8) & mask) * coverage + ((*pixel >> 8) & mask) * rest) & ~mask);
}

static void draw_disc(const Sketch *sketch, PlPoint centre, double radius, guint32 color)
{
    int left = clamp_pixel(centre.x - radius, sketch->left, sketch->right);
    int right = clamp_pixel(centre.x + radius + 1, sketch->left, sketch->right);
    int bottom = clamp_pixel(centre.y + radius + 1, sketch->top, sketch->bottom);
    for (int y = clamp_pixel(centre.y - radius, sketch->top, sketch->bottom); y < bottom; y++) {
        guint32 *row = sketch->pixels + (gssize)(y - sketch->top) * sketch->stride;
        for (int x = left; x < right; x++) {
            double coverage = radius + 0.5 - pl_distance(centre, (PlPoint){x + 0.5, y + 0.5});
            if (coverage > 0)
                blend(&row[x - sketch->left], color, (guint32)(256 * MIN(coverage, 1)));
        }
    }
}

/* One axis of the image. */
typedef struct {
    int low, high;
    gssize step;
} Axis;

/* Steps along x, which is the line's longer direction, and covers its thickness in y, in 256ths of a pixel.
 */
static void draw_shallow(guint32 *pixels, Axis along, Axis across, PlPoint a, PlPoint b, double width,
                         guint32 color)
{
    double slope = (b.y - a.y) / (b.x - a.x), half = width * sqrt(1 + slope * slope) / 2;
    double from = MIN(a.x, b.x), to = MAX(a.x, b.x);
    if (fabs(slope) > MIN_SLOPE) {
        double enter = a.x + (across.low - half - 1 - a.y) / slope,
               leave = a.x + (across.high + half + 1 - a.y) / slope;
        from = MAX(from, MIN(enter, leave) - 1);
        to = MIN(to, MAX(enter, leave) + 1);
    } else if (a.y < across.low - half || a.y > across.high + half) {
        return;
    }
    int limit = 256 * (across.high - across.low), thickness = (int)(512 * half);
    int last = clamp_pixel(to + 1, along.low, along.high);
    double start = 256 * (a.y - half - across.low + slope * (0.5 - a.x)) + thickness + 1024,
           rise = 256 * slope;
    for (int x = clamp_pixel(from, along.low, along.high); x < last; x++) {
        int high = (int)(start + rise * x) - 1024, low = MAX(high - thickness, 0);
        int share = x >= from && x + 1 <= to ? 256 : (int)(256 * (MIN(x + 1, to) - MAX(x, from)));
        guint32 *column = pixels + (x - along.low) * along.step;
        for (high = MIN(high, limit); low < high && share > 0; low = (low | 255) + 1)
            blend(column + (low >> 8) * across.step, color,
                  (guint32)((MIN((low | 255) + 1, high) - low) * share) >> 8);
    }
}

static void draw_segment(const Sketch *sketch, PlPoint a, PlPoint b, double width, guint32 color)
{
    Axis x = {sketch->left, sketch->right, 1}, y = {sketch->top, sketch->bottom, sketch->stride};
    double dx = fabs(b.x - a.x), dy = fabs(b.y - a.y);
    if (!(dx + dy > PL_SAME_POINT && dx + dy < MAX_SEGMENT_PIXELS))
        return;
    if (dx >= dy)
        draw_shallow(sketch->pixels, x, y, a, b, width, color);
    else
        draw_shallow(sketch->pixels, y, x, (PlPoint){a.y, a.x}, (PlPoint){b.y, b.x}, width, color);
}

/* Leaves out the points of a curve that are too close to see. */
static void draw_line(const Sketch *sketch, PlLine line, double width, guint32 color)
{
    PlPoint from = to_pixels(sketch, line.points[0]);
    for (guint i = 1; i < line.count; i++) {
        PlPoint to = to_pixels(sketch, line.points[i]);
        if (i + 1 < line.count && fabs(to.x - from.x) + fabs(to.y - from.y) < 2)
            continue;
        draw_segment(sketch, from, to, width, color);
        from = to;
    }
}

static void draw_stroke(const PlStroke *stroke, gpointer data)
{
    const Sketch *sketch = data;
    double width = MAX(stroke->width * sketch->matrix.xx, THINNEST_BAND);
    if (stroke->filled)
        pl_paint_stroke(stroke, sketch->cr);
    else if (stroke->line.count == 1)
        draw_disc(sketch, to_pixels(sketch, stroke->line.points[0]), MAX(width / 2, THINNEST_BAND),
                  pack(stroke->color));
    else
        draw_line(sketch, stroke->line, width, pack(stroke->color));
}

static void draw_arc(const Sketch *sketch, const PlItem *item, PlPen pen)
{
    double zoom = sketch->matrix.xx;
    draw_line(sketch, item->line, MAX(pen.width * zoom, THINNEST_LINE * (zoom < 0.1 ? 0.6 : 1)),
              pack(pen.line));
    if (zoom < ARROWHEAD_ZOOM)
        return;
    PlPoint tip = item->line.points[item->line.count - 1], before = item->line.points[item->line.count - 2];
    draw_segment(sketch, to_pixels(sketch, pl_point_towards(tip, before, 9)),
                 to_pixels(sketch, pl_point_towards(tip, before, 3)), 5 * zoom, pack(pen.line));
}

static void draw_bar(const Sketch *sketch, const PlNode *transition, double inset, guint32 color)
{
    double zoom = sketch->matrix.xx, along = PL_TRANSITION_LENGTH / 2 - inset / zoom;
    double width = MAX(pl_transition_width(transition) * zoom, THINNEST_LINE) - 2 * inset;
    if (width > 0)
        draw_segment(sketch, to_pixels(sketch, pl_transition_point(transition, 0, -along)),
                     to_pixels(sketch, pl_transition_point(transition, 0, along)), width, color);
}

static void draw_node(const Sketch *sketch, const PlStyle *style, const PlItem *item, PlPen pen)
{
    const PlNode *node = pl_item_node(item);
    PlPoint centre = to_pixels(sketch, node->at);
    double radius = MAX(PL_PLACE_RADIUS * sketch->matrix.xx, SMALLEST_RADIUS);
    if (item->look.ring)
        draw_disc(sketch, centre, radius * 1.3 + 0.7, pack(pl_style_tint(style, item->look.ring->role, 1)));
    if (node->element.kind == PL_TRANSITION) {
        draw_bar(sketch, node, 0, pack(pen.line));
        draw_bar(sketch, node, THINNEST_LINE, pack(pen.fill));
        return;
    }
    draw_disc(sketch, centre, radius, pack(pen.line));
    draw_disc(sketch, centre, radius - THINNEST_LINE, pack(pen.fill));
    if (radius < 2)
        return;
    PlTokens tokens = pl_item_tokens(item);
    if (tokens.dots > 0 || tokens.text[0])
        draw_disc(sketch, centre, radius * (tokens.dots == 1 ? 0.25 : 0.4), pack(pen.text));
}

/* Long arcs that would cover the picture many times over are only a dark mass. One in so many of them gives
 * the same mass, at a bounded cost. */
static guint long_arc_stride(const PlScene *scene, double zoom)
{
    double extent = scene->arc_extent * zoom;
    double area = pl_box_width(scene->bounds) * pl_box_height(scene->bounds) * zoom * zoom;
    double excess = extent / MAX(area, MAX_ARC_PIXELS);
    return excess > 2 ? 1U << g_bit_storage((gulong)MIN(1.5 * excess, 1e6)) : 1;
}

static gboolean is_thinned_out(const Sketch *sketch, const PlItem *arc, guint thinning)
{
    return (arc->element->id * 2654435761U >> 12) % thinning != 0 && arc->look.lanes == 0 &&
           (pl_box_width(arc->box) + pl_box_height(arc->box)) * sketch->matrix.xx > LONG_ARC;
}

static void draw_note(const Sketch *sketch, const PlStyle *style, const PlItem *item)
{
    pl_trace_rounded_box(sketch->cr, item->box, 5);
    pl_set_color(sketch->cr, style->theme->rule, 0.5);
    cairo_fill(sketch->cr);
}

/* Arcs, then nodes. */
static void draw_items(const Sketch *sketch, const PlScene *scene, const PlStyle *style, PlBox view,
                       gboolean lit)
{
    guint thinning = long_arc_stride(scene, sketch->matrix.xx);
    g_autoptr(GPtrArray) nodes = g_ptr_array_new();
    for (PlId id = 1; id < scene->n_items; id++) {
        PlItem *item = &scene->items[id];
        if (!item->element || item->look.lit != lit || !pl_box_meets(item->reach, view))
            continue;
        if (pl_item_node(item))
            g_ptr_array_add(nodes, item);
        else if (pl_item_note(item))
            draw_note(sketch, style, item);
        else if (!is_thinned_out(sketch, item, thinning))
            draw_arc(sketch, item, pl_style_item(style, scene, item));
    }
    for (guint i = 0; i < nodes->len; i++)
        draw_node(sketch, style, nodes->pdata[i], pl_style_item(style, scene, nodes->pdata[i]));
}

/* Bands go over the rest of the net, which at this size would hide them. */
void pl_sketch_scene(const PlScene *scene, cairo_t *cr, const PlStyle *style, PlBox view)
{
    Sketch sketch;
    if (!start_sketch(&sketch, cr, view))
        return;
    view = pl_box_grow(view, THINNEST_BAND / sketch.matrix.xx);
    pl_visit_regions(scene, style, view, draw_stroke, &sketch);
    draw_items(&sketch, scene, style, view, FALSE);
    pl_visit_bands(scene, style, view, draw_stroke, &sketch);
    draw_items(&sketch, scene, style, view, TRUE);
    finish_sketch(&sketch);
}

void pl_sketch_highlight(const PlScene *scene, cairo_t *cr, const PlStyle *style, const PlOverlay *highlight,
                         PlBox view)
{
    Sketch sketch;
    if (!start_sketch(&sketch, cr, view))
        return;
    pl_visit_highlight(scene, style, highlight, pl_box_grow(view, THINNEST_BAND / sketch.matrix.xx),
                       draw_stroke, &sketch);
    finish_sketch(&sketch);
}
