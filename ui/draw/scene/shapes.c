#include "ui/draw/scene/shapes.h"

void pl_trace_line(cairo_t *cr, PlLine line)
{
    cairo_move_to(cr, line.points[0].x, line.points[0].y);
    for (guint i = 1; i < line.count; i++)
        cairo_line_to(cr, line.points[i].x, line.points[i].y);
}

void pl_trace_circle(cairo_t *cr, PlPoint centre, double radius)
{
    cairo_new_sub_path(cr);
    cairo_arc(cr, centre.x, centre.y, radius, 0, 2 * G_PI);
    cairo_close_path(cr);
}

void pl_trace_rounded_box(cairo_t *cr, PlBox box, double radius)
{
    PlBox inner = pl_box_grow(box, -radius);
    cairo_new_sub_path(cr);
    cairo_arc(cr, inner.right, inner.top, radius, -G_PI / 2, 0);
    cairo_arc(cr, inner.right, inner.bottom, radius, 0, G_PI / 2);
    cairo_arc(cr, inner.left, inner.bottom, radius, G_PI / 2, G_PI);
    cairo_arc(cr, inner.left, inner.top, radius, G_PI, 3 * G_PI / 2);
    cairo_close_path(cr);
}

void pl_trace_node(cairo_t *cr, const PlNode *node, double margin)
{
    if (node->element.kind == PL_PLACE) {
        pl_trace_circle(cr, node->at, PL_PLACE_RADIUS + margin);
        return;
    }
    PlPoint corners[4];
    pl_transition_corners(node, MIN(margin, 0), corners);
    if (margin > 0) {
        cairo_new_sub_path(cr);
        for (guint i = 0; i < 4; i++) {
            double start = (node->angle / 180 + 1 + i / 2.0) * G_PI;
            cairo_arc(cr, corners[i].x, corners[i].y, margin, start, start + G_PI / 2);
        }
    } else {
        pl_trace_line(cr, (PlLine){corners, 4});
    }
    cairo_close_path(cr);
}

static void stroke_path(cairo_t *cr, PlColor color, double width, gboolean dashed)
{
    const double dashes[] = {2.6 * width + 1, 2.2 * width};
    pl_set_color(cr, color, 1);
    cairo_set_line_width(cr, width);
    if (dashed)
        cairo_set_dash(cr, dashes, G_N_ELEMENTS(dashes), 0);
    cairo_stroke(cr);
    if (dashed)
        cairo_set_dash(cr, NULL, 0, 0);
}

void pl_paint_path(cairo_t *cr, const PlPen *pen)
{
    pl_set_color(cr, pen->fill, 1);
    cairo_fill_preserve(cr);
    stroke_path(cr, pen->line, pen->width, pen->dashed);
}

static void paint_arrowhead(cairo_t *cr, PlPoint tip, PlPoint back, double half_width)
{
    PlPoint step = pl_point_towards(back, tip, half_width), notch = pl_point_mix(back, tip, 0.22);
    PlPoint across = {step.y - back.y, back.x - step.x};
    PlPoint corners[] = {
        tip, {back.x + across.x, back.y + across.y}, notch, {back.x - across.x, back.y - across.y}};
    pl_trace_line(cr, (PlLine){corners, G_N_ELEMENTS(corners)});
    cairo_fill(cr);
}

void pl_paint_arc(cairo_t *cr, PlLine line, gboolean inhibitor, const PlPen *pen)
{
    double length = pl_line_length(line) - PL_OUTLINE_WIDTH / 2;
    double head = inhibitor ? 2 * PL_INHIBITOR_RADIUS + 1 : 8 + 1.3 * pen->width;
    PlPoint tip = pl_line_point(line, length, NULL), back = pl_line_point(line, length - head, NULL);
    guint last;
    PlPoint end = pl_line_point(line, length - 0.7 * head, &last);
    pl_trace_line(cr, (PlLine){line.points, last + 1});
    cairo_line_to(cr, end.x, end.y);
    stroke_path(cr, pen->line, pen->width, pen->dashed);
    if (inhibitor) {
        pl_trace_circle(cr, pl_point_mix(tip, back, 0.5), PL_INHIBITOR_RADIUS);
        pl_paint_path(cr, &(PlPen){.line = pen->line, .fill = pen->fill, .width = PL_ARC_WIDTH});
    } else {
        paint_arrowhead(cr, tip, back, 2.6 + 0.75 * pen->width);
    }
}

void pl_paint_stroke(const PlStroke *stroke, gpointer cr)
{
    pl_set_color(cr, stroke->color, 1);
    if (stroke->line.count == 1) {
        pl_trace_circle(cr, stroke->line.points[0], stroke->width / 2);
        cairo_fill(cr);
        return;
    }
    pl_trace_line(cr, stroke->line);
    if (stroke->filled) {
        cairo_close_path(cr);
        cairo_fill_preserve(cr);
    }
    cairo_set_line_cap(cr, stroke->dashed ? CAIRO_LINE_CAP_BUTT : CAIRO_LINE_CAP_ROUND);
    stroke_path(cr, stroke->color, stroke->width, stroke->dashed);
    cairo_set_line_cap(cr, CAIRO_LINE_CAP_BUTT);
}
