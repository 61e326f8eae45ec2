#include "ui/document/edits/sketch.h"

#include <glib/gi18n.h>

#include "analysis/base/text.h"
#include "analysis/net/aliases.h"
#include "analysis/net/edit.h"
#include "analysis/system/system.h"
#include "ui/document/edits/detour.h"
#include "ui/document/edits/free-space.h"
#include "ui/document/edits/navigate.h"
#include "ui/document/edits/repeat.h"
#include "ui/document/edits/snap.h"

#define CLEARANCE (PL_PLACE_RADIUS + PL_GRID)

static PlKind other_kind(const PlNode *node)
{
    return node->element.kind == PL_PLACE ? PL_TRANSITION : PL_PLACE;
}

PlId pl_sketch_node(PlNet *net, PlKind kind, PlTiming timing, PlPoint at)
{
    g_autofree char *name = pl_net_fresh_name(net, kind == PL_PLACE ? "p" : "t");
    PlNode *node = pl_net_add_node(net, kind, name, at);
    if (kind == PL_TRANSITION)
        node->timing = timing;
    return node->element.id;
}

PlPoint pl_sketch_free_spot(const PlNet *net, PlPoint at, PlPoint step)
{
    while (pl_nearest_node(net, at, CLEARANCE) != PL_NO_ID)
        at = (PlPoint){at.x + step.x, at.y + step.y};
    return at;
}

static gboolean has_arc(const PlNet *net, PlId transition)
{
    for (guint i = 0; i < pl_net_count(net, PL_ARC); i++)
        if (pl_net_arc_at(net, i)->transition == transition)
            return TRUE;
    return FALSE;
}

/* Lays a transition's bar across a flow that runs between two points. */
static void turn_across(PlNet *net, PlId transition, PlPoint from, PlPoint to)
{
    pl_net_edit_node(net, transition)->angle = fabs(to.y - from.y) > fabs(to.x - from.x) ? 90 : 0;
}

static void reverse_bends(PlArc *arc)
{
    g_autofree PlPoint *bends = g_new(PlPoint, arc->n_bends);
    for (guint i = 0; i < arc->n_bends; i++)
        bends[i] = arc->bends[arc->n_bends - 1 - i];
    pl_arc_set_bends(arc, bends, arc->n_bends);
}

/* The arc that drawing one again would add weight to: not one that goes to a neighbouring copy. */
static const PlArc *find_same_arc(const PlNet *net, PlArcKind kind, PlId place, PlId transition)
{
    g_autoptr(PlCopies) copies = pl_copies_new(net);
    for (guint i = 0; i < pl_net_count(net, PL_ARC); i++) {
        const PlArc *arc = pl_net_arc_at(net, i);
        if (arc->kind != kind || arc->place != pl_net_resolve(net, place) || arc->transition != transition)
            continue;
        const PlCopyTarget target = pl_copies_read_arc(copies, arc, NULL);
        if (target != PL_COPY_NEXT && target != PL_COPY_PREVIOUS)
            return arc;
    }
    return NULL;
}

/* Joins nodes of different kinds. */
static PlId add_arc(PlNet *net, PlId from, PlId to, const PlArcPen *pen, GError **error)
{
    gboolean from_place = pl_net_node(net, from)->element.kind == PL_PLACE;
    PlId place = from_place ? from : to, transition = from_place ? to : from;
    PlArcKind ordinary = from_place ? PL_ARC_INPUT : PL_ARC_OUTPUT;
    PlArcKind kind = pen->inhibitor ? PL_ARC_INHIBITOR : ordinary;

    const PlArc *present = find_same_arc(net, kind, place, transition);
    if (present) {
        PlId id = present->element.id;
        return pl_sketch_count(net, &id, 1, 1, error) ? id : PL_NO_ID;
    }
    if (pl_net_node(net, transition)->angle == 0 && !has_arc(net, transition)) {
        PlPoint next =
            pen->n_bends ? pen->bends[from_place ? pen->n_bends - 1 : 0] : pl_net_node(net, place)->at;
        turn_across(net, transition, pl_net_node(net, transition)->at, next);
    }
    PlArc *arc = pl_net_add_arc(net, kind, place, transition);
    PlPoint detour[2];
    if (pen->n_bends == 0 && pl_find_detour(net, from, to, detour))
        pl_arc_set_bends(arc, detour, G_N_ELEMENTS(detour));
    else
        pl_arc_set_bends(arc, pen->bends, pen->n_bends);
    if (pl_arc_drawn_tail(arc) != from)
        reverse_bends(arc);
    return arc->element.id;
}

static PlId extend(PlNet *net, PlId from, PlPoint at, const PlArcPen *pen)
{
    PlId node = pl_sketch_node(net, other_kind(pl_net_node(net, from)), pen->timing, at);
    add_arc(net, from, node, pen, NULL);
    return node;
}

PlId pl_sketch_extend(PlNet *net, PlId from, PlPoint at, const PlArcPen *pen)
{
    const PlId first_new = pl_net_id_limit(net), node = extend(net, from, at, pen);
    pl_repeat_adopt(net, first_new);
    return node;
}

/* Half way, or aside from there when that is taken; above a node that is joined to itself. */
static PlPoint spot_between(const PlNet *net, PlPoint from, PlPoint to)
{
    gboolean upright = fabs(to.y - from.y) > fabs(to.x - from.x);
    double aside = 8 * PL_GRID;
    PlPoint middle = pl_point_mix(from, to, 0.5);
    if (from.x != to.x && from.y != to.y)
        middle = pl_snap_to_grid(middle);
    return pl_sketch_free_spot(net, middle, upright ? (PlPoint){aside, 0} : (PlPoint){0, -aside});
}

/* The node between takes the place of the middle bend, if there is one. */
static PlId join_alike(PlNet *net, PlId from, PlId to, const PlArcPen *pen)
{
    PlPoint start = pl_net_node(net, from)->at, end = pl_net_node(net, to)->at;
    PlArcPen before = *pen, after = *pen;
    PlPoint at;
    if (pen->n_bends) {
        before.n_bends = pen->n_bends / 2;
        after.bends += before.n_bends + 1;
        after.n_bends -= before.n_bends + 1;
        at = pen->bends[before.n_bends];
    } else {
        at = spot_between(net, start, end);
    }
    PlId between = extend(net, from, at, &before);
    add_arc(net, between, to, &after, NULL);
    if (from != to && !pen->n_bends && pl_net_node(net, between)->element.kind == PL_TRANSITION)
        turn_across(net, between, start, end);
    return between;
}

PlId pl_sketch_join(PlNet *net, PlId from, PlId to, const PlArcPen *pen, GError **error)
{
    const gboolean alike = pl_net_node(net, from)->element.kind == pl_net_node(net, to)->element.kind;
    if (alike && pen->inhibitor) {
        pl_fail(error, PL_ERROR_USAGE, _("an inhibitor arc goes from a place to a transition"));
        return PL_NO_ID;
    }
    const PlId first_new = pl_net_id_limit(net);
    const PlId made = alike ? join_alike(net, from, to, pen) : add_arc(net, from, to, pen, error);
    pl_repeat_adopt(net, first_new);
    return made;
}

/* Of the aliases `made`, the one at which another arc joins the same place and transition; or PL_NO_ID. */
static PlId alias_for_same_ends(const PlNet *net, const PlArc *arc, const GArray *made)
{
    for (PlArcKind kind = PL_ARC_INPUT; kind <= PL_ARC_INHIBITOR; kind++) {
        const PlArc *other = pl_net_find_arc(net, kind, arc->place, arc->transition);
        if (other && pl_ids_contain((const PlId *)made->data, made->len, other->alias))
            return other->alias;
    }
    return PL_NO_ID;
}

static void move_to_alias(PlNet *net, PlId id, GArray *made)
{
    PlArc *arc = pl_net_edit_arc(net, id);
    PlId alias = alias_for_same_ends(net, arc, made);
    if (alias == PL_NO_ID) {
        const PlPoint towards = pl_net_node(net, pl_arc_drawn_place(arc))->at;
        /* The arc goes first, so that the space under it counts as free. */
        const PlPoint at = pl_net_node(net, arc->transition)->at;
        pl_arc_set_bends(arc, NULL, 0);
        alias = pl_net_add_alias(net, arc->place, at)->element.id;
        pl_arc_attach(net, arc, alias);
        const PlPoint spot = pl_free_spot_near(net, at, towards);
        pl_net_edit_node(net, alias)->at = spot;
        g_array_append_val(made, alias);
    }
    pl_arc_attach(net, arc, alias);
    pl_arc_set_bends(arc, NULL, 0);
}

GArray *pl_sketch_aliases(PlNet *net, const PlId *ids, guint count)
{
    GArray *made = g_array_new(FALSE, FALSE, sizeof(PlId));
    for (guint i = 0; i < count; i++) {
        const PlNode *place = pl_net_node(net, ids[i]);
        if (!place || place->element.kind != PL_PLACE)
            continue;
        const PlPoint at = pl_free_spot_near(net, place->at, (PlPoint){place->at.x, place->at.y + 1});
        g_array_append_val(made, pl_net_add_alias(net, ids[i], at)->element.id);
    }
    if (made->len > 0)
        return made;
    for (guint i = 0; i < count; i++)
        if (pl_net_arc(net, ids[i]))
            move_to_alias(net, ids[i], made);
    return made;
}

static gboolean check_absent(const PlNet *net, PlArcKind kind, PlId place, PlId transition, GError **error)
{
    if (!pl_net_find_arc(net, kind, place, transition))
        return TRUE;
    return pl_fail(error, PL_ERROR_USAGE, _("there is already such an arc between %s and %s"),
                   pl_net_node(net, place)->name, pl_net_node(net, transition)->name);
}

gboolean pl_sketch_reconnect(PlNet *net, PlId arc, PlId node, GError **error)
{
    const PlArc *old = pl_net_arc(net, arc);
    gboolean is_place = pl_net_node(net, node)->element.kind == PL_PLACE;
    PlId place = is_place ? node : pl_arc_drawn_place(old), transition = is_place ? old->transition : node;
    if (place == pl_arc_drawn_place(old) && transition == old->transition)
        return TRUE;
    const gboolean same_arc = pl_net_resolve(net, place) == old->place && transition == old->transition;
    if (!same_arc && !check_absent(net, old->kind, place, transition, error))
        return FALSE;
    g_autoptr(PlNet) before = pl_net_copy(net); /* keeps `old` as it is */
    g_autoptr(PlCopies) copies = pl_copies_new(before);
    PlArc *moved = pl_net_edit_arc(net, arc);
    pl_arc_attach(net, moved, place);
    moved->transition = transition;
    pl_repeat_refit(net, copies, old);
    return TRUE;
}

static guint hash_ends(gconstpointer key)
{
    const PlArc *arc = key;
    return (arc->place * 2654435761U + arc->transition) * 3 + arc->kind;
}

static gboolean same_ends(gconstpointer a, gconstpointer b)
{
    const PlArc *first = a, *second = b;
    return first->kind == second->kind && first->place == second->place &&
           first->transition == second->transition;
}

/* Checks that the arcs among `ids` can change between PL_ARC_INPUT and the kind `other`. */
static gboolean check_swap(const PlNet *net, const PlId *ids, guint count, PlArcKind other,
                           const char *refusal, GError **error)
{
    g_autofree PlArc *swapped = g_new(PlArc, count);
    g_autofree gboolean *swapping = g_new0(gboolean, pl_net_id_limit(net));
    g_autoptr(GHashTable) results = g_hash_table_new(hash_ends, same_ends);
    for (guint i = 0; i < count; i++) {
        const PlArc *arc = pl_net_arc(net, ids[i]);
        if (!arc)
            continue;
        if (arc->kind != PL_ARC_INPUT && arc->kind != other)
            return pl_fail(error, PL_ERROR_USAGE, "%s", refusal);
        swapping[ids[i]] = TRUE;
        swapped[i] = *arc;
        swapped[i].kind = arc->kind == other ? PL_ARC_INPUT : other;
        g_hash_table_add(results, &swapped[i]);
    }
    for (guint i = 0; i < pl_net_count(net, PL_ARC); i++) {
        const PlArc *arc = pl_net_arc_at(net, i);
        if (!swapping[arc->element.id] && g_hash_table_contains(results, arc))
            return check_absent(net, arc->kind, arc->place, arc->transition, error);
    }
    return TRUE;
}

static void swap_kinds(PlNet *net, const PlId *ids, guint count, PlArcKind other)
{
    for (guint i = 0; i < count; i++) {
        if (!pl_net_arc(net, ids[i]))
            continue;
        PlArc *arc = pl_net_edit_arc(net, ids[i]);
        arc->kind = arc->kind == other ? PL_ARC_INPUT : other;
        if (other == PL_ARC_OUTPUT)
            reverse_bends(arc);
    }
}

gboolean pl_sketch_reverse(PlNet *net, const PlId *ids, guint count, GError **error)
{
    if (!check_swap(net, ids, count, PL_ARC_OUTPUT, _("an inhibitor arc cannot be reversed"), error))
        return FALSE;
    swap_kinds(net, ids, count, PL_ARC_OUTPUT);
    return TRUE;
}

gboolean pl_sketch_toggle_inhibitor(PlNet *net, const PlId *ids, guint count, GError **error)
{
    if (!check_swap(net, ids, count, PL_ARC_INHIBITOR, _("only an arc from a place can inhibit"), error))
        return FALSE;
    swap_kinds(net, ids, count, PL_ARC_INHIBITOR);
    return TRUE;
}

/* A whole number of an element that can be stepped. The minimum is also the default. */
typedef struct {
    double value, min, max;
} Counter;

static PlAttribute counted(const PlNet *net, PlId id)
{
    return pl_net_arc(net, id) ? PL_ATTRIBUTE_VALUE : PL_ATTRIBUTE_TOKENS;
}

static gboolean read_counter(const PlNet *net, const PlCopies *copies, const PlElement *element,
                             Counter *counter, GError **error)
{
    const PlNode *place = pl_net_node(net, element->id);
    g_autofree char *text = pl_shown_attribute(net, copies, element->id, counted(net, element->id));
    *counter = (Counter){.value = place ? 0 : 1, .min = place ? 0 : 1, .max = PL_MAX_TOKENS};
    if (*text && !pl_parse_number(text, &counter->value)) {
        if (place)
            return pl_fail(error, PL_ERROR_USAGE,
                           _("the tokens of %s are “%s”: edit that, or its parameters"), place->name, text);
        return pl_fail(error, PL_ERROR_USAGE, _("the arc’s weight is “%s”: edit that, or its parameters"),
                       text);
    }
    double capacity;
    if (place && place->capacity && pl_net_evaluate(net, place->capacity, &capacity, NULL) && capacity > 0)
        counter->max = MAX(capacity, counter->value);
    return TRUE;
}

static const PlElement *countable(const PlNet *net, PlId id)
{
    const PlElement *element = pl_net_element(net, id);
    return element && (element->kind == PL_PLACE || element->kind == PL_ARC) ? element : NULL;
}

gboolean pl_sketch_count(PlNet *net, const PlId *drawn, guint n_drawn, gint32 change, GError **error)
{
    g_autoptr(GArray) resolved = pl_net_resolve_all(net, drawn, n_drawn);
    const PlId *ids = (const PlId *)resolved->data;
    const guint count = resolved->len;
    g_autoptr(PlCopies) copies = pl_copies_new(net);
    g_autofree Counter *counters = g_new(Counter, count);
    for (guint i = 0; i < count; i++)
        if (countable(net, ids[i]) && !read_counter(net, copies, countable(net, ids[i]), &counters[i], error))
            return FALSE;
    for (guint i = 0; i < count; i++) {
        if (!countable(net, ids[i]))
            continue;
        double value = CLAMP(round(counters[i].value) + change, counters[i].min, counters[i].max);
        if (value == counters[i].value)
            continue;
        g_autofree char *text = value > counters[i].min ? g_strdup_printf("%d", (int)value) : NULL;
        g_autofree char *spelled = pl_spelled_attribute(net, copies, ids[i], counted(net, ids[i]), text);
        pl_net_put_attribute(net, ids[i], counted(net, ids[i]), spelled);
    }
    return TRUE;
}
