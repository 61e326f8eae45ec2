#include "analysis/formats/layout/legibility.h"

#include <math.h>

#include "analysis/formats/layout/geometry.h"

#define BORDER 96.0 /* for the outermost nodes and their names */
#define N_ANGLES 36

typedef struct {
    PlPoint from, to;
    const PlArc *arc;
} Segment;

static double zoom_for(PlExtent extent)
{
    return fmin(PL_VIEW_WIDTH / (extent.most.x - extent.least.x + BORDER),
                PL_VIEW_HEIGHT / (extent.most.y - extent.least.y + BORDER));
}

static GArray *segments_of(const PlNet *net)
{
    GArray *segments = g_array_new(FALSE, FALSE, sizeof(Segment));
    for (guint i = 0; i < pl_net_count(net, PL_ARC); i++) {
        const PlArc *arc = pl_net_arc_at(net, i);
        Segment segment = {.to = pl_net_node(net, pl_arc_tail(arc))->at, .arc = arc};
        for (guint k = 0; k <= arc->n_bends; k++) {
            segment.from = segment.to;
            segment.to = k < arc->n_bends ? arc->bends[k] : pl_net_node(net, pl_arc_head(arc))->at;
            g_array_append_val(segments, segment);
        }
    }
    return segments;
}

PlLegibility pl_legibility(const PlNet *net)
{
    PlLegibility result = {.zoom = fmin(zoom_for(pl_geometry_extent(net)), 1)};
    g_autoptr(GArray) segments = segments_of(net);
    for (guint i = 0; i < segments->len; i++) {
        const Segment *one = &g_array_index(segments, Segment, i);
        for (guint k = 0; k < i; k++) {
            const Segment *other = &g_array_index(segments, Segment, k);
            result.crossings += pl_layout_crossings(one->from, one->to, other->from, other->to);
        }
        for (guint k = 0; k < pl_net_n_nodes(net); k++) {
            const PlNode *node = pl_net_node_at(net, k);
            result.overlaps += node->element.id != one->arc->place &&
                               node->element.id != one->arc->transition &&
                               pl_layout_touches_node(one->from, one->to, node->at);
        }
    }
    return result;
}

static void turn(PlNet *net, double angle)
{
    const double cosine = cos(angle), sine = sin(angle);
    for (guint i = 0; i < pl_net_n_nodes(net); i++) {
        PlPoint *at = &pl_net_edit_node(net, pl_net_node_at(net, i)->element.id)->at;
        *at = (PlPoint){cosine * at->x - sine * at->y, sine * at->x + cosine * at->y};
    }
}

void pl_turn_to_fill_view(PlNet *net)
{
    const double step = G_PI / N_ANGLES;
    double largest = 0, best = 0;
    for (guint k = 0; k < N_ANGLES; k++) {
        const double zoom = zoom_for(pl_geometry_extent(net));
        if (zoom > largest) {
            largest = zoom;
            best = step * k;
        }
        turn(net, step);
    }
    turn(net, best - G_PI);
}
