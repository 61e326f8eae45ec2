#include "ui/widgets/canvas/tiles.h"

#define SIDE 256
#define SPILL 8.0 /* pixels by which strokes of a fixed width on screen may leave a box */

/* Rectangles are in pixels from the net's origin. */
typedef struct {
    cairo_rectangle_int_t area;
    cairo_region_t *dirty;
    cairo_surface_t *surface;
    GskRenderNode *node; /* shows the surface at (0, 0) */
} Tile;

struct PlTiles {
    PlTilePaintFunc paint;
    gpointer data;
    GPtrArray *tiles;
    double zoom;
    int density;
};

static void free_tile(gpointer data)
{
    Tile *tile = data;
    cairo_region_destroy(tile->dirty);
    cairo_surface_destroy(tile->surface);
    g_clear_pointer(&tile->node, gsk_render_node_unref);
    g_free(tile);
}

PlTiles *pl_tiles_new(PlTilePaintFunc paint, gpointer data)
{
    PlTiles *tiles = g_new(PlTiles, 1);
    *tiles = (PlTiles){paint, data, g_ptr_array_new_with_free_func(free_tile), 1, 1};
    return tiles;
}

void pl_tiles_free(PlTiles *tiles)
{
    g_ptr_array_unref(tiles->tiles);
    g_free(tiles);
}

static int to_pixel(double value)
{
    return (int)CLAMP(value, -1e9, 1e9);
}

static cairo_rectangle_int_t pixels_of(const PlTiles *tiles, PlBox box)
{
    if (pl_box_is_empty(box))
        return (cairo_rectangle_int_t){0};
    int left = to_pixel(box.left * tiles->zoom - SPILL), top = to_pixel(box.top * tiles->zoom - SPILL);
    return (cairo_rectangle_int_t){left, top, to_pixel(box.right * tiles->zoom + SPILL) - left,
                                   to_pixel(box.bottom * tiles->zoom + SPILL) - top};
}

void pl_tiles_invalidate(PlTiles *tiles, PlBox box)
{
    cairo_rectangle_int_t changed = pixels_of(tiles, box), part;
    for (guint i = 0; i < tiles->tiles->len; i++) {
        Tile *tile = tiles->tiles->pdata[i];
        if (gdk_rectangle_intersect(&tile->area, &changed, &part))
            cairo_region_union_rectangle(tile->dirty, &part);
    }
}

static Tile *find_tile(PlTiles *tiles, int x, int y)
{
    for (guint i = 0; i < tiles->tiles->len; i++) {
        Tile *tile = tiles->tiles->pdata[i];
        if (tile->area.x == x && tile->area.y == y)
            return tile;
    }
    Tile *tile = g_new0(Tile, 1);
    tile->area = (cairo_rectangle_int_t){x, y, SIDE, SIDE};
    tile->dirty = cairo_region_create_rectangle(&tile->area);
    tile->surface =
        cairo_image_surface_create(CAIRO_FORMAT_ARGB32, SIDE * tiles->density, SIDE * tiles->density);
    cairo_surface_set_device_scale(tile->surface, tiles->density, tiles->density);
    g_ptr_array_add(tiles->tiles, tile);
    return tile;
}

static void repaint(const PlTiles *tiles, Tile *tile, const cairo_rectangle_int_t *part)
{
    cairo_t *cr = cairo_create(tile->surface);
    cairo_translate(cr, -tile->area.x, -tile->area.y);
    gdk_cairo_rectangle(cr, part);
    cairo_clip(cr);
    cairo_set_operator(cr, CAIRO_OPERATOR_CLEAR);
    cairo_paint(cr);
    cairo_set_operator(cr, CAIRO_OPERATOR_OVER);
    cairo_scale(cr, tiles->zoom, tiles->zoom);
    tiles->paint(cr, tiles->data);
    cairo_destroy(cr);
    cairo_region_subtract_rectangle(tile->dirty, part);
    g_clear_pointer(&tile->node, gsk_render_node_unref);
}

/* Not a texture: GTK 4.8's Cairo renderer converts each of a texture's pixels on every frame. */
static GskRenderNode *node_of(Tile *tile)
{
    if (!tile->node) {
        tile->node = gsk_cairo_node_new(&GRAPHENE_RECT_INIT(0, 0, SIDE, SIDE));
        cairo_t *cr = gsk_cairo_node_get_draw_context(tile->node);
        cairo_set_source_surface(cr, tile->surface, 0, 0);
        cairo_set_operator(cr, CAIRO_OPERATOR_SOURCE);
        cairo_paint(cr);
        cairo_destroy(cr);
    }
    return tile->node;
}

static void refresh(const PlTiles *tiles, Tile *tile, const cairo_rectangle_int_t *visible)
{
    cairo_region_t *needed = cairo_region_copy(tile->dirty);
    cairo_region_intersect_rectangle(needed, visible);
    /* Two strips are what a diagonal pan uncovers, and are much less than the box round them. More than two
     * come from the top down, and those that touch in height are painted as one. */
    const int count = cairo_region_num_rectangles(needed);
    for (int i = 0; i < count;) {
        cairo_rectangle_int_t part, next;
        cairo_region_get_rectangle(needed, i++, &part);
        for (; count > 2 && i < count; i++) {
            cairo_region_get_rectangle(needed, i, &next);
            if (next.y > part.y + part.height)
                break;
            gdk_rectangle_union(&part, &next, &part);
        }
        repaint(tiles, tile, &part);
    }
    cairo_region_destroy(needed);
}

static void show(const PlTiles *tiles, Tile *tile, GtkSnapshot *snapshot, const PlViewport *view)
{
    double stretch = view->zoom / tiles->zoom;
    double left = round(view->origin.x + tile->area.x * stretch);
    double top = round(view->origin.y + tile->area.y * stretch);
    double right = round(view->origin.x + (tile->area.x + SIDE) * stretch);
    double bottom = round(view->origin.y + (tile->area.y + SIDE) * stretch);
    gtk_snapshot_save(snapshot);
    gtk_snapshot_translate(snapshot, &GRAPHENE_POINT_INIT((float)left, (float)top));
    gtk_snapshot_scale(snapshot, (float)((right - left) / SIDE), (float)((bottom - top) / SIDE));
    gtk_snapshot_append_node(snapshot, node_of(tile));
    gtk_snapshot_restore(snapshot);
}

/* Keeps a ring of tiles round the view, for a pan that comes back. */
static void evict(PlTiles *tiles, const cairo_rectangle_int_t *visible)
{
    cairo_rectangle_int_t kept = {visible->x - SIDE, visible->y - SIDE, visible->width + 2 * SIDE,
                                  visible->height + 2 * SIDE};
    for (guint i = tiles->tiles->len; i-- > 0;)
        if (!gdk_rectangle_intersect(&((Tile *)tiles->tiles->pdata[i])->area, &kept, NULL))
            g_ptr_array_remove_index_fast(tiles->tiles, i);
}

static int tile_start(int pixel)
{
    return (int)floor((double)pixel / SIDE) * SIDE;
}

void pl_tiles_snapshot(PlTiles *tiles, GtkSnapshot *snapshot, const PlViewport *view, int density,
                       PlBox extent)
{
    if (view->zoom != tiles->zoom || density != tiles->density)
        g_ptr_array_set_size(tiles->tiles, 0);
    tiles->zoom = view->zoom;
    tiles->density = density;

    cairo_rectangle_int_t visible = {to_pixel(-view->origin.x), to_pixel(-view->origin.y), (int)view->width,
                                     (int)view->height};
    cairo_rectangle_int_t content = pixels_of(tiles, extent), shown;
    evict(tiles, &visible);
    if (!gdk_rectangle_intersect(&visible, &content, &shown))
        return;
    for (int y = tile_start(shown.y); y < shown.y + shown.height; y += SIDE) {
        for (int x = tile_start(shown.x); x < shown.x + shown.width; x += SIDE) {
            Tile *tile = find_tile(tiles, x, y);
            refresh(tiles, tile, &visible);
            show(tiles, tile, snapshot, view);
        }
    }
}

void pl_tiles_snapshot_stretched(PlTiles *tiles, GtkSnapshot *snapshot, const PlViewport *view)
{
    for (guint i = 0; i < tiles->tiles->len; i++)
        show(tiles, tiles->tiles->pdata[i], snapshot, view);
}
