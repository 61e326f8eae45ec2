/* The shapes of a drawing in Cairo, for the scene and the legend. */
#pragma once

#include "ui/draw/scene/underlay.h"

/* These add to the path. */
void pl_trace_line(cairo_t *cr, PlLine line);
void pl_trace_circle(cairo_t *cr, PlPoint centre, double radius);
void pl_trace_rounded_box(cairo_t *cr, PlBox box, double radius);
void pl_trace_node(cairo_t *cr, const PlNode *node, double margin);

/* Fills the path and strokes its outline. */
void pl_paint_path(cairo_t *cr, const PlPen *pen);

/* A line that ends in an arrowhead, or in a circle for an inhibitor. */
void pl_paint_arc(cairo_t *cr, PlLine line, gboolean inhibitor, const PlPen *pen);

/* A PlStrokeFunc whose data is a cairo_t. */
void pl_paint_stroke(const PlStroke *stroke, gpointer cr);

/* overview.c: paints a large scene at a small zoom, without text, straight into pixels. */
void pl_sketch_scene(const PlScene *scene, cairo_t *cr, const PlStyle *style, PlBox view);
void pl_sketch_highlight(const PlScene *scene, cairo_t *cr, const PlStyle *style, const PlOverlay *highlight,
                         PlBox view);
