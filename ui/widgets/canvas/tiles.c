#include "ui/widgets/canvas/tiles.h"

#define SIDE 256
#define OVERHANG 8.0 /* pixels by which strokes of a fixed width on screen may leave a box */

/* Rectangles are in tile pixels from the net's origin. A tile pixel is `density` device pixels wide: it is
 * the widget's pixel at a whole scale, and somewhat larger at a fractional one. */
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
    double zoom; /* tile pixels to the net's unit */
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
    int left = to_pixel(box.left * tiles->zoom - OVERHANG), top = to_pixel(box.top * tiles->zoom - OVERHANG);
    return (cairo_rectangle_int_t){left, top, to_pixel(box.right * tiles->zoom + OVERHANG) - left,
                                   to_pixel(box.bottom * tiles->zoom + OVERHANG) - top};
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

PlDeviceGrid pl_device_grid(GtkWidget *widget)
{
    GtkNative *native = gtk_widget_get_native(widget);
    GdkSurface *surface = native ? gtk_native_get_surface(native) : NULL;
    PlDeviceGrid grid = {.scale = gtk_widget_get_scale_factor(widget)};
    graphene_point_t corner;
    if (!surface ||
        !gtk_widget_compute_point(widget, GTK_WIDGET(native), &GRAPHENE_POINT_INIT(0, 0), &corner))
        return grid;
    /* Looked up by name, since the program also runs on a GTK that has no such property. */
    if (g_object_class_find_property(G_OBJECT_GET_CLASS(surface), "scale"))
        g_object_get(surface, "scale", &grid.scale, NULL);
    gtk_native_get_surface_transform(native, &grid.offset.x, &grid.offset.y);
    grid.offset.x += corner.x;
    grid.offset.y += corner.y;
    return grid;
}

/* The widget's coordinate of the device pixel at `distance` from `origin`. The two are rounded apart, so that
 * all tiles come out equally wide. */
static double on_grid(double origin, double distance, double offset, double scale)
{
    return (round((origin + offset) * scale) + round(distance * scale)) / scale - offset;
}

static void show(const PlTiles *tiles, Tile *tile, GtkSnapshot *snapshot, const PlViewport *view,
                 PlDeviceGrid grid)
{
    double stretch = view->zoom / tiles->zoom;
    double left = on_grid(view->origin.x, tile->area.x * stretch, grid.offset.x, grid.scale);
    double top = on_grid(view->origin.y, tile->area.y * stretch, grid.offset.y, grid.scale);
    double right = on_grid(view->origin.x, (tile->area.x + SIDE) * stretch, grid.offset.x, grid.scale);
    double bottom = on_grid(view->origin.y, (tile->area.y + SIDE) * stretch, grid.offset.y, grid.scale);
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

/* `ratio` is tile pixels to the widget's pixel. Below 1 the origin is rounded, which may uncover one more. */
static cairo_rectangle_int_t visible_pixels(const PlViewport *view, double ratio)
{
    const int margin = ratio < 1 ? 1 : 0;
    const int left = to_pixel(floor(-view->origin.x * ratio)) - margin;
    const int top = to_pixel(floor(-view->origin.y * ratio)) - margin;
    return (cairo_rectangle_int_t){left, top, (int)ceil(view->width * ratio) + 3 * margin,
                                   (int)ceil(view->height * ratio) + 3 * margin};
}

void pl_tiles_snapshot(PlTiles *tiles, GtkSnapshot *snapshot, const PlViewport *view, PlDeviceGrid grid,
                       PlBox extent)
{
    const int density = (int)ceil(grid.scale);
    const double ratio = grid.scale / density, zoom = view->zoom * ratio;
    if (zoom != tiles->zoom || density != tiles->density)
        g_ptr_array_set_size(tiles->tiles, 0);
    tiles->zoom = zoom;
    tiles->density = density;

    cairo_rectangle_int_t visible = visible_pixels(view, ratio);
    cairo_rectangle_int_t content = pixels_of(tiles, extent), shown;
    evict(tiles, &visible);
    if (!gdk_rectangle_intersect(&visible, &content, &shown))
        return;
    for (int y = tile_start(shown.y); y < shown.y + shown.height; y += SIDE) {
        for (int x = tile_start(shown.x); x < shown.x + shown.width; x += SIDE) {
            Tile *tile = find_tile(tiles, x, y);
            refresh(tiles, tile, &visible);
            show(tiles, tile, snapshot, view, grid);
        }
    }
}

void pl_tiles_snapshot_stretched(PlTiles *tiles, GtkSnapshot *snapshot, const PlViewport *view,
                                 PlDeviceGrid grid)
{
    for (guint i = 0; i < tiles->tiles->len; i++)
        show(tiles, tiles->tiles->pdata[i], snapshot, view, grid);
}
