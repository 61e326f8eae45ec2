#include "ui/view/reachability/picture.h"

#include "ui/draw/export/export.h"
#include "ui/draw/scene/shapes.h"
#include "ui/draw/typeset.h"
#include <glib/gi18n.h>

#define PANEL_WIDTH 320.0
#define MAX_HEIGHT 2400.0
#define MAX_ZOOM 1.8

#define LEGIBLE_ZOOM 0.7
#define LARGEST_SCREEN ((PlPoint){2560, 1440})

enum { CURVE_POINTS = 14, MAX_MARKINGS = 200, MAX_MARKINGS_IN_FULL = 40 };

typedef struct {
    const PlGraphLayout *layout;
    const PlSpace *space;
    guint32 chosen;
} Picture;

typedef struct {
    GPtrArray *layouts; /* the panel's, then ever larger ones for an enlarged picture */
    PlGraphLayout
        *in_full; /* the whole graph with its markings and rates; NULL when no screen could hold it */
    const PlSpace *space;
    guint32 chosen;
} Graph;

PlAction *pl_action_choose_marking(guint32 state)
{
    PlAction *action = pl_action_set_number(PL_MARKING_KEY, state);
    action->kind = PL_ACTION_REQUEST;
    return action;
}

static gboolean is_legible(const PlGraphLayout *layout, PlPoint room)
{
    return LEGIBLE_ZOOM * pl_box_width(layout->box) <= room.x &&
           LEGIBLE_ZOOM * pl_box_height(layout->box) <= room.y;
}

/* An enlarged picture shows as much as can be read at its size. */
static Picture picture_at(const Graph *graph, PlPoint room)
{
    const gboolean is_enlarged = room.x > 1.5 * PANEL_WIDTH;
    if (is_enlarged && graph->in_full && is_legible(graph->in_full, room))
        return (Picture){graph->in_full, graph->space, graph->chosen};
    guint index = is_enlarged ? graph->layouts->len - 1 : 0;
    while (index > 0 && !is_legible(graph->layouts->pdata[index], room))
        index--;
    return (Picture){graph->layouts->pdata[index], graph->space, graph->chosen};
}

static cairo_matrix_t fit(PlBox box, double width, double height)
{
    const double zoom = MIN(MAX_ZOOM, MIN(width / pl_box_width(box), height / pl_box_height(box)));
    const PlPoint centre = pl_box_centre(box);
    return (cairo_matrix_t){zoom, 0, 0, zoom, width / 2 - zoom * centre.x, height / 2 - zoom * centre.y};
}

/* Where a link meets a vertex. At a marking it is shifted towards the other end, which keeps the links apart.
 * The two links of a firing that stays in its layer both meet the top of its name, so they are shifted as
 * well. */
static PlPoint port(const PlLayoutVertex *vertex, const PlLayoutVertex *other, double shift)
{
    const double x = pl_box_centre(vertex->box).x, room = MAX(pl_box_width(vertex->box) / 2 - 7, 0);
    const double offset = vertex->state == PL_NONE ? 0 : room * tanh((pl_box_centre(other->box).x - x) / 50);
    return (PlPoint){x + offset + shift, other->rank > vertex->rank ? vertex->box.bottom : vertex->box.top};
}

static double port_offset(const PlGraphLayout *layout, guint index)
{
    const PlLink *link = &g_array_index(layout->links, PlLink, index);
    const gboolean is_first = pl_graph_vertex(layout, link->from)->state != PL_NONE;
    const PlLink *first = is_first ? link : link - 1;
    const PlLayoutVertex *source = pl_graph_vertex(layout, first->from),
                         *target = pl_graph_vertex(layout, first[1].to);
    if (source->state == PL_NONE || target->state == PL_NONE || source->rank != target->rank)
        return 0;
    return (source->box.left <= target->box.left) == is_first ? -4 : 4;
}

static void paint_link(const Picture *picture, cairo_t *cr, guint index, const PlTheme *theme)
{
    const PlLink link = g_array_index(picture->layout->links, PlLink, index);
    const PlLayoutVertex *from = pl_graph_vertex(picture->layout, link.from),
                         *to = pl_graph_vertex(picture->layout, link.to);
    const double shift = port_offset(picture->layout, index);
    const PlPoint a = port(from, to, shift), b = port(to, from, shift);
    const gboolean arrives = to->state != PL_NONE, lit = link.source == picture->chosen;
    PlPoint points[CURVE_POINTS + 1];
    for (guint i = 0; i < CURVE_POINTS; i++) {
        const double s = i / (CURVE_POINTS - 1.0), across = arrives ? s * s * (2 - s) : s * s * (3 - 2 * s);
        points[i] = (PlPoint){a.x + (b.x - a.x) * across, a.y + (b.y - a.y) * s};
    }
    points[CURVE_POINTS] = (PlPoint){b.x, to->rank > from->rank ? to->box.bottom : to->box.top};
    const PlPen pen = {.line = lit ? pl_theme_role(theme, PL_ROLE_FOCUS) : theme->muted,
                       .width = lit ? 1.5 : 0.9};
    if (arrives) {
        pl_paint_arc(cr, (PlLine){points, CURVE_POINTS}, FALSE, &pen);
        return;
    }
    pl_paint_stroke(&(PlStroke){.line = {points, to->text ? CURVE_POINTS : CURVE_POINTS + 1},
                                .color = pen.line,
                                .width = pen.width},
                    cr);
}

static void paint_marking(const Picture *picture, cairo_t *cr, const PlLayoutVertex *vertex,
                          const PlTheme *theme)
{
    const gboolean tangible = pl_space_is_tangible(picture->space, vertex->state);
    const gboolean dead = pl_space_n_firings_from(picture->space, vertex->state) == 0;
    const gboolean chosen = vertex->state == picture->chosen;
    const PlColor tint = pl_theme_role(theme, chosen ? PL_ROLE_FOCUS : dead ? PL_ROLE_FAULT : PL_ROLE_SECOND);
    pl_trace_rounded_box(cr, vertex->box, dead ? 0.5 : tangible ? 6 : 11);
    pl_paint_path(cr, &(PlPen){.line = chosen || dead ? tint
                                       : tangible     ? theme->ink
                                                      : theme->muted,
                               .fill = pl_color_mix(theme->paper, tint,
                                                    chosen     ? 0.3
                                                    : tangible ? 0.12
                                                               : 0),
                               .width = chosen || dead ? 2 : 1,
                               .dashed = !tangible});
    const PlBox box = vertex->box;
    const double middle = pl_box_centre(box).y;
    pl_set_color(cr, theme->ink, 1);
    pl_text_paint(cr, PL_FONT_BADGE, vertex->text,
                  vertex->detail ? (PlBox){box.left, box.top + 3, box.right, middle} : box, 0.5);
    if (vertex->detail)
        pl_text_paint(cr, PL_FONT_DETAIL, vertex->detail,
                      (PlBox){box.left, middle, box.right, box.bottom - 3}, 0.5);
}

static void paint_picture(const Picture *picture, cairo_t *cr, double width, double height,
                          const PlTheme *theme)
{
    const cairo_matrix_t matrix = fit(picture->layout->box, width, height);
    cairo_save(cr);
    cairo_transform(cr, &matrix);
    for (guint i = 0; i < picture->layout->links->len; i++)
        paint_link(picture, cr, i, theme);
    for (guint i = 0; i < picture->layout->vertices->len; i++) {
        const PlLayoutVertex *vertex = pl_graph_vertex(picture->layout, i);
        pl_set_color(cr, theme->ink, 1);
        if (vertex->state != PL_NONE)
            paint_marking(picture, cr, vertex, theme);
        else if (vertex->text)
            pl_text_paint(cr, PL_FONT_DETAIL, vertex->text, vertex->box, 0.5);
    }
    cairo_restore(cr);
}

static void paint(gpointer data, cairo_t *cr, double width, double height, const PlTheme *theme)
{
    const Picture picture = picture_at(data, (PlPoint){width, height});
    paint_picture(&picture, cr, width, height, theme);
}

static void paint_page(cairo_t *cr, gconstpointer picture)
{
    const PlBox box = ((const Picture *)picture)->layout->box;
    paint_picture(picture, cr, pl_box_width(box), pl_box_height(box), pl_theme(FALSE));
}

static GBytes *export_graph(gpointer data, const char *path, GError **error)
{
    const Graph *graph = data;
    const Picture picture = {graph->in_full ? graph->in_full : graph->layouts->pdata[graph->layouts->len - 1],
                             graph->space, graph->chosen};
    const PlPoint size = {pl_box_width(picture.layout->box), pl_box_height(picture.layout->box)};
    PlFigureFormat format;
    return pl_picture_format(path, &format, error)
               ? pl_export_picture(format, size, pl_theme(FALSE), paint_page, &picture, error)
               : NULL;
}

static PlAction *click(gpointer data, double width, double height, PlPoint at)
{
    const PlGraphLayout *layout = picture_at(data, (PlPoint){width, height}).layout;
    cairo_matrix_t matrix = fit(layout->box, width, height);
    cairo_matrix_invert(&matrix);
    cairo_matrix_transform_point(&matrix, &at.x, &at.y);
    for (guint i = 0; i < layout->vertices->len; i++) {
        const PlLayoutVertex *vertex = pl_graph_vertex(layout, i);
        if (vertex->state != PL_NONE && pl_box_holds(pl_box_grow(vertex->box, 3), at))
            return pl_action_choose_marking(vertex->state);
    }
    return NULL;
}

static void clear_graph(gpointer data)
{
    Graph *graph = data;
    g_ptr_array_unref(graph->layouts);
    g_clear_pointer(&graph->in_full, pl_graph_layout_free);
}

static void release_graph(gpointer graph)
{
    g_atomic_rc_box_release_full(graph, clear_graph);
}

/* Adds a layer of markings at a time, while a screen could hold them. */
static void add_larger_layouts(GPtrArray *layouts, const PlSpace *space, const PlSolution *solution)
{
    const PlGraphLayout *last = layouts->pdata[0];
    while (last->with_next_layer > 0 && last->with_next_layer <= MAX_MARKINGS &&
           is_legible(last, LARGEST_SCREEN)) {
        PlGraphLayout *larger = pl_graph_layout_new(space, solution, pl_graph_vertex(last, 0)->state,
                                                    last->with_next_layer, FALSE);
        g_ptr_array_add(layouts, larger);
        last = larger;
    }
}

static PlGraphLayout *lay_out_in_full(const PlSpace *space, const PlSolution *solution)
{
    const guint32 n = pl_space_n_states(space);
    PlGraphLayout *layout =
        n <= MAX_MARKINGS_IN_FULL ? pl_graph_layout_new(space, solution, 0, n, TRUE) : NULL;
    if (layout && !is_legible(layout, LARGEST_SCREEN))
        g_clear_pointer(&layout, pl_graph_layout_free);
    return layout;
}

void pl_view_reachability(PlView *view, PlGraphLayout *layout, const PlSpace *space,
                          const PlSolution *solution, guint32 chosen)
{
    static const PlPainter painter = {paint, click, release_graph};
    Graph graph = {g_ptr_array_new_with_free_func((GDestroyNotify)pl_graph_layout_free),
                   lay_out_in_full(space, solution), space, chosen};
    g_ptr_array_add(graph.layouts, layout);
    add_larger_layouts(graph.layouts, space, solution);
    const double height = pl_box_height(layout->box) * MIN(1, PANEL_WIDTH / pl_box_width(layout->box));
    Graph *kept = g_atomic_rc_box_dup(sizeof graph, &graph);
    pl_view_picture(view, _("Reachability graph"), MIN(height, MAX_HEIGHT), &painter, kept);
    pl_view_button(view, _("Export Graph…"),
                   pl_action_save("graph.svg", export_graph, g_atomic_rc_box_acquire(kept), release_graph));
}
