/* The part of the plane that a widget shows. */
#pragma once

#include "ui/draw/geometry.h"

typedef struct {
    PlPoint origin; /* where the net's (0, 0) is in the widget, in whole pixels */
    double zoom;
    double width, height;
} PlViewport;

static inline PlPoint pl_viewport_to_net(const PlViewport *view, PlPoint point)
{
    return (PlPoint){(point.x - view->origin.x) / view->zoom, (point.y - view->origin.y) / view->zoom};
}

static inline PlPoint pl_viewport_to_widget(const PlViewport *view, PlPoint point)
{
    return (PlPoint){point.x * view->zoom + view->origin.x, point.y * view->zoom + view->origin.y};
}

/* What is in view, in net coordinates. */
static inline PlBox pl_viewport_box(const PlViewport *view)
{
    return pl_box_between(pl_viewport_to_net(view, (PlPoint){0, 0}),
                          pl_viewport_to_net(view, (PlPoint){view->width, view->height}));
}
