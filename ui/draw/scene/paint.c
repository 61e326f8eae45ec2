/* Paints a scene with Cairo, layer by layer: regions, bands, notes, arcs, nodes, labels, badges. */
#include "ui/draw/scene/shapes.h"

#define SMALLEST_TEXT_ZOOM 0.4 /* below it text cannot be read */
#define THINNEST_LINE 0.7      /* in pixels of the device */
#define OVERHANG 3.0           /* of an outline or a letter over its box */
#define NOTE_RADIUS 5.0

typedef struct {
    const PlScene *scene;
    cairo_t *cr;
    PlStyle style;
    double zoom;
    PlBox view;
} Painter;

static Painter start_painting(const PlScene *scene, cairo_t *cr, const PlTheme *theme, gboolean stale)
{
    cairo_save(cr);
    cairo_new_path(cr);
    cairo_set_dash(cr, NULL, 0, 0);
    cairo_set_line_cap(cr, CAIRO_LINE_CAP_BUTT);
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
    PlPoint unit = {1, 0};
    cairo_user_to_device_distance(cr, &unit.x, &unit.y);
    Painter painter = {scene, cr, {theme, stale}, hypot(unit.x, unit.y), PL_EMPTY_BOX};
    cairo_clip_extents(cr, &painter.view.left, &painter.view.top, &painter.view.right, &painter.view.bottom);
    painter.view = pl_box_grow(painter.view, 2 / painter.zoom);
    return painter;
}

static gboolean is_vector(const Painter *painter)
{
    const cairo_surface_type_t type = cairo_surface_get_type(cairo_get_target(painter->cr));
    return type == CAIRO_SURFACE_TYPE_PDF || type == CAIRO_SURFACE_TYPE_SVG;
}

/* A vector picture can be magnified, so it keeps its text and its fine lines at any scale. */
static gboolean keeps_detail(const Painter *painter)
{
    return is_vector(painter) && !pl_scene_is_large(painter->scene);
}

static gboolean shows_text(const Painter *painter)
{
    return painter->zoom * pl_lettering_scale(&painter->scene->lettering) >= SMALLEST_TEXT_ZOOM ||
           keeps_detail(painter);
}

gboolean pl_scene_shows_text(const PlScene *scene, cairo_t *cr)
{
    const Painter painter = start_painting(scene, cr, NULL, FALSE);
    cairo_restore(cr);
    return shows_text(&painter);
}

static gboolean is_sketched(const Painter *painter)
{
    return !shows_text(painter) && pl_scene_is_large(painter->scene);
}

static PlPen pen_of(const Painter *painter, const PlItem *item)
{
    PlPen pen = pl_style_item(&painter->style, painter->scene, item);
    if (!keeps_detail(painter))
        pen.width = MAX(pen.width, MIN(THINNEST_LINE / painter->zoom, 3));
    return pen;
}

static void paint_note(const Painter *painter, const PlItem *item)
{
    const PlNote *note = pl_item_note(item);
    const PlTheme *theme = painter->style.theme;
    if (!note)
        return;
    pl_trace_rounded_box(painter->cr, item->box, NOTE_RADIUS);
    pl_set_color(painter->cr, theme->note, 1);
    cairo_fill(painter->cr);
    if (!shows_text(painter))
        return;
    pl_set_color(painter->cr, pl_color_mix(theme->ink, theme->muted, 0.6), 1);
    cairo_move_to(painter->cr, note->at.x + PL_NOTE_PADDING, note->at.y + PL_NOTE_PADDING);
    pango_cairo_show_layout(painter->cr, pl_note_layout(note));
    cairo_new_path(painter->cr);
}

static void paint_arc(const Painter *painter, const PlItem *item, gboolean lit)
{
    const PlArc *arc = pl_item_arc(item);
    if (!arc || item->look.lit != lit)
        return;
    if (item->line.count == 2 &&
        pl_segment_inside(item->line.points[0], item->line.points[1], pl_box_grow(painter->view, 8)) == 0)
        return;
    PlPen pen = pen_of(painter, item);
    pl_paint_arc(painter->cr, item->line, arc->kind == PL_ARC_INHIBITOR, &pen);
}

static void paint_unlit_arc(const Painter *painter, const PlItem *item)
{
    paint_arc(painter, item, FALSE);
}

static void paint_lit_arc(const Painter *painter, const PlItem *item)
{
    paint_arc(painter, item, TRUE);
}

static void paint_ring(const Painter *painter, const PlItem *item)
{
    if (!pl_item_node(item) || !item->look.ring)
        return;
    pl_trace_node(painter->cr, pl_item_node(item), PL_RING_MARGIN);
    pl_set_color(painter->cr, pl_style_tint(&painter->style, item->look.ring->role, 1), 1);
    cairo_set_line_width(painter->cr, PL_RING_WIDTH);
    cairo_stroke(painter->cr);
}

static void paint_tokens(const Painter *painter, const PlItem *item, PlColor color)
{
    cairo_t *cr = painter->cr;
    PlTokens tokens = pl_item_tokens(item);
    if (tokens.dots == 0 && !tokens.text[0])
        return;
    cairo_save(cr);
    cairo_translate(cr, item->anchor.x, item->anchor.y);
    pl_set_color(cr, color, 1);
    for (guint i = 0; i < tokens.dots; i++)
        pl_trace_circle(cr, pl_token_offset(tokens.dots, i), PL_TOKEN_RADIUS);
    cairo_fill(cr);
    if (tokens.text[0]) {
        PlPoint size = pl_text_size(PL_FONT_TOKENS, tokens.text);
        double scale = MIN(1, 1.65 * PL_PLACE_RADIUS / size.x);
        cairo_scale(cr, scale, scale);
        pl_text_paint(cr, PL_FONT_TOKENS, tokens.text, pl_box_around((PlPoint){0, 0}, size.x, size.y), 0.5);
    }
    cairo_restore(cr);
}

static void paint_disc(cairo_t *cr, PlPoint centre, double radius, PlColor color)
{
    pl_trace_circle(cr, centre, radius);
    pl_set_color(cr, color, 1);
    cairo_fill(cr);
}

static void paint_stack(const Painter *painter, const PlItem *item)
{
    for (guint layer = item->is_stack ? PL_STACK_DEPTH : 0; layer > 0; layer--) {
        const PlNode behind = pl_stack_layer(pl_item_node(item), layer);
        PlPen pen = pen_of(painter, item);
        pen.fill = painter->style.theme->paper;
        pen.width *= PL_STACK_LINE;
        pl_trace_node(painter->cr, &behind, 0);
        pl_paint_path(painter->cr, &pen);
    }
}

static void paint_node(const Painter *painter, const PlItem *item)
{
    const PlNode *node = pl_item_node(item);
    if (!node || !pl_box_meets(pl_box_grow(item->box, OVERHANG), painter->view))
        return;
    PlPen pen = pen_of(painter, item);
    const double margin = node->element.kind == PL_TRANSITION ? -PL_OUTLINE_WIDTH / 4 : 0;
    if (pen.dashed || node->element.kind == PL_TRANSITION || is_vector(painter)) {
        pl_trace_node(painter->cr, node, margin);
        pl_paint_path(painter->cr, &pen);
    } else { /* two discs are painted sooner than a disc and its outline */
        paint_disc(painter->cr, node->at, PL_PLACE_RADIUS + pen.width / 2, pen.line);
        paint_disc(painter->cr, node->at, PL_PLACE_RADIUS - pen.width / 2, pen.fill);
    }
    if (node->element.kind == PL_PLACE)
        paint_tokens(painter, item, pen.text);
}

static void paint_text(const Painter *painter, const PlLabel *label, PlBox box, double align)
{
    const double scale = pl_lettering_scale(&painter->scene->lettering);
    cairo_save(painter->cr);
    cairo_scale(painter->cr, scale, scale);
    pl_text_paint(painter->cr, label->font, label->text,
                  (PlBox){box.left / scale, box.top / scale, box.right / scale, box.bottom / scale}, align);
    cairo_restore(painter->cr);
}

static void paint_label(const Painter *painter, const PlItem *item, const PlLabel *label, PlColor color)
{
    if (!pl_box_meets(pl_box_grow(pl_label_box(item, label), OVERHANG), painter->view))
        return;
    pl_set_color(painter->cr, color, 1);
    paint_text(painter, label, pl_label_box(item, label), pl_label_align(label));
}

static void paint_labels(const Painter *painter, const PlItem *item)
{
    if (!item->name.text && !item->detail.text)
        return;
    PlPen pen = pen_of(painter, item);
    paint_label(painter, item, &item->name, pen.text);
    paint_label(painter, item, &item->detail, pen.detail);
}

static void paint_badge(const Painter *painter, const PlBadge *badge)
{
    cairo_t *cr = painter->cr;
    PlBox box = pl_badge_box(painter->scene, badge);
    if (pl_box_is_empty(box) ||
        !pl_box_meets(pl_box_union(pl_box_grow(box, 2), painter->scene->items[badge->node].box),
                      painter->view))
        return;
    PlPen pen = pl_style_badge(&painter->style, badge->role);
    if (badge->label.font == PL_FONT_BADGE) {
        PlPoint leader[2];
        if (pl_badge_leader(painter->scene, badge, leader))
            pl_paint_stroke(&(PlStroke){.line = {leader, 2}, .width = pen.width, .color = pen.line}, cr);
        pl_trace_rounded_box(cr, box, 8 * pl_lettering_scale(&painter->scene->lettering));
        pl_paint_path(cr, &pen);
    }
    pl_set_color(cr, pen.text, 1);
    paint_text(painter, &badge->label, box, 0.5);
}

static void paint_layer(const Painter *painter, const GPtrArray *items,
                        void (*paint)(const Painter *painter, const PlItem *item))
{
    for (guint i = 0; i < items->len; i++)
        paint(painter, items->pdata[i]);
}

static void paint_in_full(Painter *painter)
{
    const PlScene *scene = painter->scene;
    g_autoptr(GPtrArray) visible = g_ptr_array_new();
    for (PlId id = 1; id < scene->n_items; id++)
        if (scene->items[id].element && pl_box_meets(scene->items[id].reach, painter->view))
            g_ptr_array_add(visible, &scene->items[id]);

    pl_visit_regions(scene, &painter->style, painter->view, pl_paint_stroke, painter->cr);
    pl_visit_bands(scene, &painter->style, painter->view, pl_paint_stroke, painter->cr);
    paint_layer(painter, visible, paint_note);
    paint_layer(painter, visible, paint_stack);
    paint_layer(painter, visible, paint_ring);
    paint_layer(painter, visible, paint_unlit_arc);
    paint_layer(painter, visible, paint_lit_arc);
    paint_layer(painter, visible, paint_node);
    if (!shows_text(painter))
        return;
    paint_layer(painter, visible, paint_labels);
    for (guint i = 0; i < scene->badges->len; i++)
        paint_badge(painter, &g_array_index(scene->badges, PlBadge, i));
}

void pl_scene_paint(const PlScene *scene, cairo_t *cr, const PlTheme *theme, gboolean stale)
{
    Painter painter = start_painting(scene, cr, theme, stale);
    if (is_sketched(&painter))
        pl_sketch_scene(scene, cr, &painter.style, painter.view);
    else
        paint_in_full(&painter);
    cairo_restore(cr);
}

static void clear_notes(const Painter *painter)
{
    const PlScene *scene = painter->scene;
    cairo_set_operator(painter->cr, CAIRO_OPERATOR_CLEAR);
    for (guint i = 0; i < pl_net_count(scene->net, PL_NOTE); i++) {
        const PlBox box = scene->items[pl_net_note_at(scene->net, i)->element.id].box;
        if (pl_box_meets(box, painter->view)) {
            pl_trace_rounded_box(painter->cr, box, NOTE_RADIUS);
            cairo_fill(painter->cr);
        }
    }
}

void pl_scene_paint_highlight(const PlScene *scene, cairo_t *cr, const PlTheme *theme,
                              const PlOverlay *highlight)
{
    Painter painter = start_painting(scene, cr, theme, FALSE);
    cairo_push_group(cr);
    if (is_sketched(&painter))
        pl_sketch_highlight(scene, cr, &painter.style, highlight, painter.view);
    else
        pl_visit_highlight(scene, &painter.style, highlight, painter.view, pl_paint_stroke, cr);
    clear_notes(&painter);
    cairo_pop_group_to_source(cr);
    cairo_paint_with_alpha(cr, 0.33);
    cairo_restore(cr);
}

PlNet *pl_net_without_notes(const PlNet *net)
{
    guint count = pl_net_count(net, PL_NOTE);
    g_autofree PlId *notes = g_new(PlId, count);
    for (guint i = 0; i < count; i++)
        notes[i] = pl_net_note_at(net, i)->element.id;
    PlNet *bare = pl_net_copy(net);
    pl_net_remove(bare, notes, count);
    return bare;
}

void pl_paint_fitted(const PlNet *net, const PlOverlay *overlay, cairo_t *cr, const PlTheme *theme, PlBox box)
{
    g_autoptr(PlNet) bare = pl_net_without_notes(net);
    g_autoptr(PlScene) scene = pl_scene_new(bare, overlay);
    PlBox bounds = scene->bounds;
    double zoom =
        MIN(1, MIN(pl_box_width(box) / pl_box_width(bounds), pl_box_height(box) / pl_box_height(bounds)));
    if (pl_box_is_empty(bounds) || !(zoom > PL_MIN_ZOOM))
        return;
    cairo_save(cr);
    cairo_rectangle(cr, box.left, box.top, pl_box_width(box), pl_box_height(box));
    cairo_clip(cr);
    cairo_translate(cr, pl_box_centre(box).x, pl_box_centre(box).y);
    cairo_scale(cr, zoom, zoom);
    cairo_translate(cr, -pl_box_centre(bounds).x, -pl_box_centre(bounds).y);
    pl_scene_paint(scene, cr, theme, FALSE);
    cairo_restore(cr);
}
