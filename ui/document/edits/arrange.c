#include "ui/document/edits/arrange.h"

#include <glib/gi18n.h>

#include "analysis/net/aliases.h"
#include "ui/document/edits/snap.h"

double pl_tidy_coordinate(double value)
{
    /* Adding 0 turns -0 into 0. */
    return round(value * 100) / 100 + 0.0;
}

PlPoint pl_tidy_point(PlPoint point)
{
    return (PlPoint){pl_tidy_coordinate(point.x), pl_tidy_coordinate(point.y)};
}

guint8 *pl_mark_ids(const PlNet *net, const PlId *ids, guint count)
{
    guint8 *marked = g_new0(guint8, pl_net_id_limit(net));
    for (guint i = 0; i < count; i++)
        if (ids[i] < pl_net_id_limit(net))
            marked[ids[i]] = TRUE;
    return marked;
}

gboolean pl_position(const PlNet *net, PlId id, PlPoint *at)
{
    const PlNode *node = pl_net_node(net, id);
    const PlNote *note = pl_net_note(net, id);
    if (node || note)
        *at = node ? node->at : note->at;
    return node || note;
}

PlBox pl_positions_box(const PlNet *net, const PlId *ids, guint count)
{
    PlBox box = PL_EMPTY_BOX;
    PlPoint at;
    for (guint i = 0; i < count; i++)
        if (pl_position(net, ids[i], &at))
            box = pl_box_union(box, pl_box_between(at, at));
    return box;
}

/* The affine map that takes (x, y) to x `right` + y `down` + `shift`. */
typedef struct {
    PlPoint right, down, shift;
} Transform;

static PlPoint transform_point(const Transform *transform, PlPoint p)
{
    return pl_tidy_point((PlPoint){p.x * transform->right.x + p.y * transform->down.x + transform->shift.x,
                                   p.x * transform->right.y + p.y * transform->down.y + transform->shift.y});
}

static void transform_elements(PlNet *net, const PlId *ids, guint count, const Transform *transform)
{
    for (guint i = 0; i < count; i++) {
        PlPoint at;
        if (!pl_position(net, ids[i], &at))
            continue;
        if (pl_net_node(net, ids[i]))
            pl_net_edit_node(net, ids[i])->at = transform_point(transform, at);
        else
            pl_net_edit_note(net, ids[i])->at = transform_point(transform, at);
    }
    g_autofree guint8 *moving = pl_mark_ids(net, ids, count);
    for (guint i = 0; i < pl_net_count(net, PL_ARC); i++) {
        const PlArc *arc = pl_net_arc_at(net, i);
        if (!arc->n_bends ||
            !(moving[arc->element.id] || (moving[pl_arc_drawn_place(arc)] && moving[arc->transition])))
            continue;
        g_autofree PlPoint *bends = g_new(PlPoint, arc->n_bends);
        guint n_bends = arc->n_bends;
        for (guint k = 0; k < n_bends; k++)
            bends[k] = transform_point(transform, arc->bends[k]);
        pl_arc_set_bends(pl_net_edit_arc(net, arc->element.id), bends, n_bends);
    }
}

void pl_arrange_move(PlNet *net, const PlId *ids, guint count, PlPoint by)
{
    if (by.x != 0 || by.y != 0)
        transform_elements(net, ids, count, &(Transform){{1, 0}, {0, 1}, by});
}

/* Gives each transition the angle `sign` times its own plus `degrees`, from 0 up to 180. */
static void set_angles(PlNet *net, const PlId *ids, guint count, double sign, double degrees)
{
    for (guint i = 0; i < count; i++) {
        const PlNode *node = pl_net_node(net, ids[i]);
        if (!node || node->element.kind != PL_TRANSITION)
            continue;
        double angle = fmod(fmod(sign * node->angle + degrees, 180) + 180, 180);
        pl_net_edit_node(net, ids[i])->angle = angle;
    }
}

void pl_arrange_rotate(PlNet *net, const PlId *ids, guint count, double degrees)
{
    set_angles(net, ids, count, 1, degrees);
}

void pl_arrange_flip(PlNet *net, const PlId *ids, guint count, PlAxis axis)
{
    PlBox box = pl_positions_box(net, ids, count);
    if (pl_box_is_empty(box))
        return;
    Transform mirrors[] = {{{-1, 0}, {0, 1}, {box.left + box.right, 0}},
                           {{1, 0}, {0, -1}, {0, box.top + box.bottom}}};
    transform_elements(net, ids, count, &mirrors[axis]);
    set_angles(net, ids, count, -1, 0);
    pl_arrange_reset_labels(net, ids, count);
}

void pl_arrange_quarter_turn(PlNet *net, const PlId *ids, guint count)
{
    PlBox box = pl_positions_box(net, ids, count);
    if (pl_box_is_empty(box))
        return;
    PlPoint centre = pl_snap_to_grid(pl_box_centre(box));
    transform_elements(net, ids, count,
                       &(Transform){{0, 1}, {-1, 0}, {centre.x + centre.y, centre.y - centre.x}});
    set_angles(net, ids, count, 1, 90);
    pl_arrange_reset_labels(net, ids, count);
}

typedef struct {
    PlId id;
    double coordinate;
} Rank;

static gint compare_ranks(gconstpointer a, gconstpointer b)
{
    const Rank *first = a, *second = b;
    return (first->coordinate > second->coordinate) - (first->coordinate < second->coordinate);
}

/* Puts the nodes in even steps, in their order, between two fractions of the span that they cover. */
static void space_evenly(PlNet *net, const PlId *ids, guint count, PlAxis axis, double from, double to)
{
    g_autoptr(GArray) ranks = g_array_new(FALSE, FALSE, sizeof(Rank));
    for (guint i = 0; i < count; i++) {
        const PlNode *node = pl_net_node(net, ids[i]);
        if (node)
            g_array_append_val(ranks, ((Rank){ids[i], axis == PL_AXIS_X ? node->at.x : node->at.y}));
    }
    if (ranks->len < 2)
        return;
    g_array_sort(ranks, compare_ranks);
    double least = g_array_index(ranks, Rank, 0).coordinate;
    double span = g_array_index(ranks, Rank, ranks->len - 1).coordinate - least;
    for (guint i = 0; i < ranks->len; i++) {
        double fraction = from + (to - from) * i / (ranks->len - 1);
        PlNode *node = pl_net_edit_node(net, g_array_index(ranks, Rank, i).id);
        *pl_coordinate(&node->at, axis) = pl_tidy_coordinate(least + span * fraction);
    }
}

void pl_arrange_align(PlNet *net, const PlId *ids, guint count, PlAxis axis, double fraction)
{
    space_evenly(net, ids, count, axis, fraction, fraction);
}

static gint compare_positions(gconstpointer a, gconstpointer b)
{
    const PlPoint p = (*(const PlNode *const *)a)->at, q = (*(const PlNode *const *)b)->at;
    return p.x != q.x ? (p.x > q.x) - (p.x < q.x) : (p.y > q.y) - (p.y < q.y);
}

gboolean pl_arrange_check_apart(const PlNet *net, const PlId *ids, guint count, GError **error)
{
    g_autoptr(GArray) nodes = g_array_new(FALSE, FALSE, sizeof(gpointer));
    for (guint i = 0; i < count; i++) {
        const PlNode *node = pl_net_node(net, ids[i]);
        if (node)
            g_array_append_val(nodes, node);
    }
    g_array_sort(nodes, compare_positions);
    for (guint i = 1; i < nodes->len; i++) {
        const PlNode *a = g_array_index(nodes, const PlNode *, i - 1),
                     *b = g_array_index(nodes, const PlNode *, i);
        if (pl_distance(a->at, b->at) < PL_PLACE_RADIUS)
            return pl_fail(error, PL_ERROR_INVALID, _("that would put “%s” on top of “%s”"), b->name,
                           a->name);
    }
    return TRUE;
}

void pl_arrange_distribute(PlNet *net, const PlId *ids, guint count, PlAxis axis)
{
    space_evenly(net, ids, count, axis, 0, 1);
}

void pl_arrange_straighten(PlNet *net, const PlId *ids, guint count)
{
    for (guint i = 0; i < count; i++)
        if (pl_net_arc(net, ids[i]) && pl_net_arc(net, ids[i])->n_bends)
            pl_arc_set_bends(pl_net_edit_arc(net, ids[i]), NULL, 0);
}

void pl_arrange_move_label(PlNet *net, PlId node, PlPoint at)
{
    PlNode *edited = pl_net_edit_node(net, node);
    edited->label = (PlPoint){round(at.x - edited->at.x) + 0.0, round(at.y - edited->at.y) + 0.0};
    edited->label_moved = TRUE;
}

void pl_arrange_reset_labels(PlNet *net, const PlId *ids, guint count)
{
    for (guint i = 0; i < count; i++) {
        if (!pl_net_node(net, ids[i]) || !pl_net_node(net, ids[i])->label_moved)
            continue;
        PlNode *node = pl_net_edit_node(net, ids[i]);
        node->label = (PlPoint){0, 0};
        node->label_moved = FALSE;
    }
}

void pl_arrange_splice_bend(PlNet *net, PlId arc, guint index, guint n_removed, const PlPoint *at)
{
    PlArc *edited = pl_net_edit_arc(net, arc);
    g_autoptr(GArray) bends = g_array_new(FALSE, FALSE, sizeof(PlPoint));
    g_array_append_vals(bends, edited->bends, edited->n_bends);
    g_array_remove_range(bends, index, n_removed);
    if (at)
        g_array_insert_vals(bends, index, at, 1);
    pl_arc_set_bends(edited, (const PlPoint *)bends->data, bends->len);
}

PlPoint pl_bend_neighbour(const PlNet *net, const PlArc *arc, guint index, gboolean after)
{
    if (after)
        return index + 1 < arc->n_bends ? arc->bends[index + 1]
                                        : pl_net_node(net, pl_arc_drawn_head(arc))->at;
    return index > 0 ? arc->bends[index - 1] : pl_net_node(net, pl_arc_drawn_tail(arc))->at;
}

void pl_arrange_adopt(PlNet *net, const PlNet *before, const PlNet *after)
{
    for (PlId id = 1; id < pl_net_id_limit(after); id++) {
        const PlElement *moved = pl_net_element(after, id), *present = pl_net_element(net, id);
        if (!moved || !present || moved->kind != present->kind || moved == pl_net_element(before, id))
            continue;
        const PlNode *node = pl_net_node(after, id);
        const PlArc *arc = pl_net_arc(after, id);
        if (node) {
            PlNode *edited = pl_net_edit_node(net, id);
            edited->at = node->at;
            edited->angle = node->angle;
            edited->label = node->label;
            edited->label_moved = node->label_moved;
        } else if (arc) {
            pl_arc_set_bends(pl_net_edit_arc(net, id), arc->bends, arc->n_bends);
        } else if (moved->kind == PL_NOTE) {
            pl_net_edit_note(net, id)->at = pl_net_note(after, id)->at;
        }
    }
}
