#include "ui/draw/scene/underlay.h"

#define BAND_WIDTH 14.0
#define WIDEST_HALO 14.0
#define WIDEST_BUNDLE 24.0

typedef struct {
    const PlScene *scene;
    PlBox view;
    PlStrokeFunc draw;
    gpointer data;
} Visit;

double pl_halo_margin(const PlScene *scene, guint lanes)
{
    return scene->most_lanes > 1 ? MIN(4.5 * lanes, WIDEST_HALO) : BAND_WIDTH / 2;
}

static double lane_width(const PlScene *scene, guint lanes)
{
    return scene->most_lanes > 1 ? MIN(scene->most_lanes > 3 ? 6 : 7.5, WIDEST_BUNDLE / lanes) : BAND_WIDTH;
}

static void draw_halo(const Visit *visit, const PlItem *item, double margin, PlColor color)
{
    const PlNode *node = pl_item_node(item);
    if (!pl_box_meets(pl_box_grow(item->box, margin + 4), visit->view))
        return;
    PlPoint points[2] = {node->at};
    PlStroke stroke = {.line = {points, 1}, .width = 2 * (PL_PLACE_RADIUS + margin), .color = color};
    if (node->element.kind == PL_TRANSITION) {
        double width = pl_transition_width(node), along = PL_TRANSITION_LENGTH / 2 - width / 2.2;
        points[0] = pl_transition_point(node, 0, -along);
        points[1] = pl_transition_point(node, 0, along);
        stroke.line.count = 2;
        stroke.width = width + 2 * margin;
    }
    visit->draw(&stroke, visit->data);
}

static void draw_lane(const Visit *visit, const PlItem *item, double offset, double width, PlColor color)
{
    if (!pl_box_meets(pl_box_grow(item->box, fabs(offset) + width), visit->view))
        return;
    PlStroke stroke = {.line = item->line, .width = width, .color = color};
    g_autofree PlPoint *points = NULL;
    if (offset != 0) {
        stroke.line.points = points = g_new(PlPoint, item->line.count);
        pl_line_offset(item->line, offset, points);
    }
    visit->draw(&stroke, visit->data);
}

static const PlItem *member_item(const Visit *visit, const GArray *members, guint index)
{
    return &visit->scene->items[g_array_index(members, PlMember, index).id];
}

static void draw_subnet(const Visit *visit, const PlSceneSubnet *subnet, double width, double margin,
                        PlColor color)
{
    for (guint i = 0; i < subnet->arcs->len; i++)
        draw_lane(visit, member_item(visit, subnet->arcs, i), 0, width, color);
    for (guint i = 0; i < subnet->nodes->len; i++)
        draw_halo(visit, member_item(visit, subnet->nodes, i), margin, color);
}

static void draw_region(const Visit *visit, const PlSceneSubnet *region, PlColor color)
{
    if (!region->hull) {
        draw_subnet(visit, region, 3 * PL_REGION_MARGIN, PL_REGION_MARGIN, color);
        return;
    }
    PlLine hull = {&g_array_index(region->hull, PlPoint, 0), region->hull->len};
    visit->draw(&(PlStroke){hull, 2 * (PL_PLACE_RADIUS + PL_REGION_MARGIN), color, .filled = TRUE},
                visit->data);
}

static void draw_band_arcs(const Visit *visit, const PlSceneSubnet *band, PlColor color)
{
    for (guint i = 0; i < band->arcs->len; i++) {
        const PlItem *item = member_item(visit, band->arcs, i);
        double width = lane_width(visit->scene, item->look.lanes);
        double lane = g_array_index(band->arcs, PlMember, i).lane - (item->look.lanes - 1) / 2.0;
        draw_lane(visit, item, lane * width, width, color);
    }
}

/* Bands that share a node circle it, the first outermost. */
static void draw_band_nodes(const Visit *visit, const PlSceneSubnet *band, PlColor color)
{
    for (guint i = 0; i < band->nodes->len; i++) {
        const PlItem *item = member_item(visit, band->nodes, i);
        double inside = 1 - (double)g_array_index(band->nodes, PlMember, i).lane / item->look.lanes;
        draw_halo(visit, item, inside * pl_halo_margin(visit->scene, item->look.lanes), color);
    }
}

void pl_visit_regions(const PlScene *scene, const PlStyle *style, PlBox view, PlStrokeFunc draw,
                      gpointer data)
{
    Visit visit = {scene, view, draw, data};
    for (guint i = 0; i < scene->regions->len; i++) {
        const PlSceneSubnet *region = &g_array_index(scene->regions, PlSceneSubnet, i);
        draw_region(&visit, region, pl_style_region(style, region->role));
    }
}

void pl_visit_bands(const PlScene *scene, const PlStyle *style, PlBox view, PlStrokeFunc draw, gpointer data)
{
    Visit visit = {scene, view, draw, data};
    for (guint i = 0; i < scene->bands->len; i++) {
        const PlSceneSubnet *band = &g_array_index(scene->bands, PlSceneSubnet, i);
        draw_band_arcs(&visit, band, pl_style_band(style, band->role, scene->most_lanes));
    }
    for (guint i = 0; i < scene->bands->len; i++) {
        const PlSceneSubnet *band = &g_array_index(scene->bands, PlSceneSubnet, i);
        draw_band_nodes(&visit, band, pl_style_band(style, band->role, scene->most_lanes));
    }
    for (guint i = 0; i < scene->cut->len; i += 2) {
        PlLine segment = {&g_array_index(scene->cut, PlPoint, i), 2};
        draw(&(PlStroke){segment, PL_RING_WIDTH, pl_style_tint(style, PL_ROLE_FAULT, 1), .dashed = TRUE},
             data);
    }
}

void pl_visit_highlight(const PlScene *scene, const PlStyle *style, const PlOverlay *highlight, PlBox view,
                        PlStrokeFunc draw, gpointer data)
{
    Visit visit = {scene, view, draw, data};
    g_autoptr(GArray) bands = pl_find_subnets(scene, highlight->bands);
    for (guint i = 0; i < bands->len; i++) {
        const PlSceneSubnet *band = &g_array_index(bands, PlSceneSubnet, i);
        draw_subnet(&visit, band, BAND_WIDTH + 4, BAND_WIDTH / 2 + 2, pl_style_tint(style, band->role, 1));
    }
    for (guint i = 0; i < highlight->rings->len; i++) {
        const PlTag *ring = &g_array_index(highlight->rings, PlTag, i);
        const PlColor color = pl_style_tint(style, ring->role, 1);
        if (pl_net_node(scene->source, ring->id))
            draw_halo(&visit, &scene->items[ring->id], BAND_WIDTH / 2 + 2, color);
        for (guint k = 0; k < pl_net_n_aliases(scene->source); k++)
            if (pl_net_alias_at(scene->source, k)->alias_of == ring->id)
                draw_halo(&visit, &scene->items[pl_net_alias_at(scene->source, k)->element.id],
                          BAND_WIDTH / 2 + 2, color);
    }
}
