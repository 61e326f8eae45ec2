/* Keeps a scene in step with the snapshots of a net. */
#include <glib/gi18n.h>
#include <string.h>

#include "ui/draw/scene/items.h"

#define NEIGHBOURHOOD 96.0 /* labels this near to a changed node are placed again */
#define FEW_CHANGES 32
#define REGION_REACH 16.0 /* beyond PL_DECORATION_REACH */

/* What one update has done so far. */
typedef struct {
    PlDamage damage;
    gboolean arcs_changed;
    guint changed_nodes;
    PlBox near[2 * FEW_CHANGES]; /* round the first of them, before and after */
    guint n_near;
    PlBox disturbed;   /* holds them all, before and after */
    PlPoint shift;     /* how far the first of them moved */
    gboolean deformed; /* they did not all move alike */
} Update;

/* Takes `text`. A label whose text is the same keeps its place. */
static void set_label(const PlScene *scene, PlLabel *label, PlFont font, char *text)
{
    if (g_strcmp0(label->text, text) == 0) {
        g_free(text);
        return;
    }
    g_free(label->text);
    *label = (PlLabel){.text = text, .font = font, .box = PL_EMPTY_BOX, .pending = text != NULL};
    const double scale = pl_lettering_scale(&scene->lettering);
    const PlPoint size = text ? pl_text_size(font, text) : (PlPoint){0, 0};
    label->size = (PlPoint){scale * size.x, scale * size.y};
}

static void clear_item(PlItem *item)
{
    g_free(item->line.points);
    g_free(item->detour.points);
    g_free(item->picture);
    g_free(item->name.text);
    g_free(item->detail.text);
    *item = (PlItem){0};
}

static void clear_badge(gpointer data)
{
    g_free(((PlBadge *)data)->label.text);
}

static void grow_items(PlScene *scene, PlId count)
{
    if (count <= scene->n_items)
        return;
    scene->items = g_renew(PlItem, scene->items, count);
    scene->bows = g_renew(double, scene->bows, count);
    memset(scene->items + scene->n_items, 0, (count - scene->n_items) * sizeof *scene->items);
    memset(scene->bows + scene->n_items, 0, (count - scene->n_items) * sizeof *scene->bows);
    scene->n_items = count;
}

/* Either node may be NULL. */
static void note_changed_node(Update *update, const PlNode *before, const PlNode *after)
{
    const PlNode *both[] = {before, after};
    for (guint i = 0; i < 2; i++)
        update->disturbed = pl_box_union(update->disturbed, both[i] ? pl_node_box(both[i]) : PL_EMPTY_BOX);
    for (guint i = 0; i < 2; i++)
        if (both[i] && update->n_near < G_N_ELEMENTS(update->near))
            update->near[update->n_near++] = pl_box_around(both[i]->at, 2 * NEIGHBOURHOOD, 2 * NEIGHBOURHOOD);

    PlPoint shift =
        before && after ? (PlPoint){after->at.x - before->at.x, after->at.y - before->at.y} : (PlPoint){0, 0};
    if (update->changed_nodes++ == 0)
        update->shift = shift;
    if (pl_distance(shift, update->shift) > 0.01 || (shift.x == 0 && shift.y == 0))
        update->deformed = TRUE;
}

/* The list may be older than the net. */
static gboolean says_infinite_servers(const PlScene *scene, const PlNode *node)
{
    const GArray *ids = scene->lettering.infinite_servers;
    return ids && node && !node->servers && node->timing != PL_IMMEDIATE &&
           pl_ids_contain((const PlId *)(gconstpointer)ids->data, ids->len, node->element.id);
}

static char *caption_of(const PlScene *scene, const PlItem *item)
{
    if (item->picture)
        return pl_caption_detail(item->element, NULL);
    if (scene->lettering.hides_rates && item->element->kind == PL_TRANSITION)
        return NULL;
    g_autofree char *text =
        pl_caption_coloured(item->element, item->look.tokens ? NULL : scene->net, scene->copies);
    return text && says_infinite_servers(scene, pl_item_node(item))
               ? g_strjoin("\n", text, _("∞ servers"), NULL)
               : g_steal_pointer(&text);
}

static gboolean is_stack(const PlScene *scene, const PlNode *node)
{
    return pl_copies_is_coloured(scene->copies, pl_net_resolve(scene->net, node->element.id));
}

static void lay_out_node(const PlScene *scene, PlItem *item, const PlNode *node)
{
    item->is_stack = is_stack(scene, node);
    const PlNode last = pl_stack_layer(node, item->is_stack ? PL_STACK_DEPTH : 0);
    item->box = pl_box_union(pl_node_box(node), pl_node_box(&last));
    item->anchor = node->at;
    set_label(scene, &item->name, PL_FONT_NAME, pl_caption_name(node));
    set_label(scene, &item->detail, PL_FONT_DETAIL, caption_of(scene, item));
}

static void mark_changed(const PlScene *scene, PlItem *item, Update *update)
{
    if (item->element)
        pl_damage_add(&update->damage, item->reach);
    item->changed = scene->updates;
}

/* What an item is to show. When an alias needs a new picture, that is returned in `fresh`. */
static const PlElement *shown_element(const PlScene *scene, PlId id, PlAliasPicture **fresh)
{
    const PlElement *element = pl_net_element(scene->net, id);
    const PlNode *alias = (const PlNode *)element;
    if (pl_net_n_aliases(scene->net) == 0 || !element || element->kind != PL_PLACE ||
        alias->alias_of == PL_NO_ID)
        return element;
    const PlNode *place = pl_net_node(scene->net, alias->alias_of);
    const PlAliasPicture *known = scene->items[id].picture;
    if (known && known->alias == alias && known->place == place)
        return &known->node.element;
    PlAliasPicture *picture = *fresh = g_new(PlAliasPicture, 1);
    *picture = (PlAliasPicture){*place, alias, place};
    picture->node.element = alias->element;
    picture->node.alias_of = alias->alias_of;
    picture->node.at = alias->at;
    picture->node.label = alias->label;
    picture->node.label_moved = alias->label_moved;
    return &picture->node.element;
}

/* Takes over the elements that differ, and lays out all but the lines of the arcs among them. */
static void replace_elements(PlScene *scene, Update *update)
{
    for (PlId id = 1; id < scene->n_items; id++) {
        PlItem *item = &scene->items[id];
        PlAliasPicture *picture = NULL;
        const PlElement *element = shown_element(scene, id, &picture);
        if (!picture && (element == item->element || (!item->element && element->kind > PL_NOTE)))
            continue;

        const PlNode *before = pl_item_node(item),
                     *after = picture ? &picture->node : pl_net_node(scene->net, id);
        if (before || after)
            note_changed_node(update, before, after);
        update->arcs_changed |= pl_item_arc(item) || pl_net_arc(scene->net, id);
        mark_changed(scene, item, update);
        if (!element || (item->element && item->element->kind != element->kind))
            clear_item(item);
        g_free(item->picture);
        item->picture = picture;
        if (!element || element->kind > PL_NOTE)
            continue;

        item->element = element;
        item->changed = scene->updates;
        if (after)
            lay_out_node(scene, item, after);
        else if (element->kind == PL_NOTE)
            item->box = pl_note_box(pl_item_note(item));
        else
            set_label(scene, &item->detail, PL_FONT_WEIGHT, caption_of(scene, item));
    }
}

/* What a place says of its marking also depends on the parameters and on the overlay. */
static void caption_marked_places(PlScene *scene, Update *update)
{
    for (guint i = 0, count = pl_net_count(scene->net, PL_PLACE); i < count; i++) {
        const PlNode *place = pl_net_place_at(scene->net, i);
        if (!place->tokens || (g_ascii_isdigit(place->tokens[0]) && !place->tokens[1]))
            continue;
        PlItem *item = &scene->items[place->element.id];
        char *text = caption_of(scene, item);
        if (g_strcmp0(text, item->detail.text) != 0 && item->changed != scene->updates)
            mark_changed(scene, item, update);
        set_label(scene, &item->detail, PL_FONT_DETAIL, text);
    }
}

/* How a coloured element looks also depends on its neighbours and on the classes. */
static void caption_colours(PlScene *scene, Update *update)
{
    for (PlId id = 1; id < scene->n_items; id++) {
        PlItem *item = &scene->items[id];
        const PlNode *node = pl_item_node(item);
        if ((!node && !pl_item_arc(item)) || item->changed == scene->updates)
            continue;
        g_autofree char *text = caption_of(scene, item);
        if (g_strcmp0(text, item->detail.text) == 0 && (!node || item->is_stack == is_stack(scene, node)))
            continue;
        mark_changed(scene, item, update);
        if (node)
            lay_out_node(scene, item, node);
        else
            set_label(scene, &item->detail, PL_FONT_WEIGHT, g_steal_pointer(&text));
    }
}

static void add_badge(PlScene *scene, PlBadge badge, PlFont font, const char *text)
{
    set_label(scene, &badge.label, font, g_utf8_make_valid(text, -1));
    const double scale = pl_lettering_scale(&scene->lettering);
    if (font == PL_FONT_BADGE)
        badge.label.size =
            (PlPoint){MAX(badge.label.size.x + 10 * scale, 17 * scale), badge.label.size.y + 4 * scale};
    g_array_append_val(scene->badges, badge);
}

/* A region's title belongs to its highest node. */
static PlId highest_node(const PlScene *scene, const PlGroup *region)
{
    const PlNode *highest = NULL;
    for (guint i = 0; i < region->count; i++) {
        const PlNode *node = pl_net_node(scene->source, region->ids[i]);
        if (node && (!highest || node->at.y + node->at.x / 64 < highest->at.y + highest->at.x / 64))
            highest = node;
    }
    return highest ? highest->element.id : PL_NO_ID;
}

static void make_badges(PlScene *scene)
{
    const PlOverlay *overlay = scene->overlay;
    g_array_set_size(scene->badges, 0);
    for (guint i = 0; i < overlay->badges->len; i++) {
        const PlTag *tag = &g_array_index(overlay->badges, PlTag, i);

        add_badge(scene, (PlBadge){.node = tag->id, .role = tag->role}, PL_FONT_BADGE, tag->text);
    }
    for (guint i = 0; i < overlay->regions->len; i++) {
        const PlGroup *region = &g_array_index(overlay->regions, PlGroup, i);
        if (region->title)
            add_badge(scene, (PlBadge){highest_node(scene, region), region->role, .region = i}, PL_FONT_TITLE,
                      region->title);
    }
}

/* A small net is labelled afresh each time, so that it looks the same however it came about. In a large one,
 * labels stay as they are when many nodes move together. */
static gboolean needs_labelling(const PlScene *scene, const PlItem *item, const Update *update)
{
    if (!pl_scene_is_large(scene) && !scene->provisional)
        return TRUE;
    if (update->changed_nodes > FEW_CHANGES)
        return update->deformed && item->changed == scene->updates;
    for (guint i = 0; i < update->n_near; i++)
        if (pl_box_holds(update->near[i], item->anchor))
            return TRUE;
    return item->changed == scene->updates;
}

static void choose_pending(PlScene *scene, const Update *update)
{
    for (PlId id = 1; id < scene->n_items; id++) {
        PlItem *item = &scene->items[id];
        if ((item->name.text || item->detail.text) && needs_labelling(scene, item, update)) {
            item->name.pending = item->name.text != NULL;
            item->detail.pending = item->detail.text != NULL;
        }
    }
    for (guint i = 0; i < scene->badges->len; i++) {
        PlBadge *badge = &g_array_index(scene->badges, PlBadge, i);
        const PlItem *item = pl_scene_item(scene, badge->node);
        badge->label.pending =
            pl_item_node(item) && (badge->label.pending || needs_labelling(scene, item, update));
    }
}

/* The badges of the nodes that changed, with the lines that lead to them. */
static void add_changed_badges(const PlScene *scene, const PlNet *net, PlDamage *damage)
{
    for (guint i = 0; i < scene->badges->len; i++) {
        const PlBadge *badge = &g_array_index(scene->badges, PlBadge, i);
        const PlItem *item = pl_scene_item(scene, badge->node);
        if (item && (item->changed == scene->updates || item->element != pl_net_element(net, badge->node)))
            pl_damage_add(damage, pl_box_grow(pl_box_union(item->box, pl_badge_box(scene, badge)), 2));
    }
}

static void measure(PlScene *scene, Update *update)
{
    double margin = scene->regions->len > 0 ? PL_DECORATION_REACH + REGION_REACH / 2
                    : scene->most_lanes > 1 ? 16
                                            : 8;
    PlBox bounds = PL_EMPTY_BOX;
    scene->arc_extent = 0;
    for (PlId id = 1; id < scene->n_items; id++) {
        PlItem *item = &scene->items[id];
        if (!item->element)
            continue;
        PlBox labels =
            pl_box_grow(pl_box_union(pl_label_box(item, &item->name), pl_label_box(item, &item->detail)), 3);
        if (item->line.count > 0)
            scene->arc_extent += MAX(pl_box_width(item->box), pl_box_height(item->box));
        item->reach = pl_box_union(pl_box_grow(item->box, PL_DECORATION_REACH), labels);
        bounds = pl_box_union(bounds,
                              pl_box_union(pl_box_grow(item->box, pl_item_note(item) ? 1 : margin), labels));
        if (item->changed == scene->updates)
            pl_damage_add(&update->damage, item->reach);
    }
    for (guint i = 0; i < scene->badges->len; i++)
        bounds = pl_box_union(bounds,
                              pl_box_grow(pl_badge_box(scene, &g_array_index(scene->badges, PlBadge, i)), 2));
    PlLine cut = {(PlPoint *)(gpointer)scene->cut->data, scene->cut->len};
    scene->bounds = pl_box_union(bounds, pl_box_grow(pl_line_box(cut), 2));
}

/* Returns whether it is another than the scene had. */
static gboolean take_overlay(PlScene *scene, const PlOverlay *overlay)
{
    if (scene->overlay && (overlay ? overlay == scene->overlay : !scene->has_overlay))
        return FALSE;
    g_clear_pointer(&scene->overlay, pl_overlay_unref);
    scene->overlay = overlay ? pl_overlay_ref(overlay) : pl_overlay_new();
    scene->has_overlay = overlay != NULL;
    return TRUE;
}

PlDamage pl_scene_update(PlScene *scene, const PlNet *net, const PlOverlay *overlay)
{
    gboolean new_overlay = take_overlay(scene, overlay);
    if (!new_overlay && net == scene->source)
        return (PlDamage){0};

    /* The items point into the old net until they are replaced. */
    G_GNUC_UNUSED g_autoptr(PlNet) old_source = scene->source;
    G_GNUC_UNUSED g_autoptr(PlNet) old_net = scene->net;
    scene->source = pl_net_ref(net);
    scene->net = scene->overlay->ghosts->len > 0 ? pl_add_ghosts(net, scene->overlay) : pl_net_ref(net);
    if (scene->lettering.hides_notes) {
        g_autoptr(PlNet) with_notes = scene->net;
        scene->net = pl_net_without_notes(with_notes);
    }
    scene->updates++;

    Update update = {.disturbed = PL_EMPTY_BOX};
    add_changed_badges(scene, net, &update.damage);
    PlBox old_bounds = scene->bounds;
    guint old_lanes = scene->most_lanes;
    grow_items(scene, pl_net_id_limit(scene->net));
    scene->source_limit = pl_net_id_limit(net);
    const gboolean was_coloured = scene->copies != NULL;
    if (net != old_source) {
        pl_copies_free(scene->copies);
        scene->copies = pl_copies_new(net);
    }
    replace_elements(scene, &update);
    if (net != old_source && (was_coloured || scene->copies))
        caption_colours(scene, &update);

    pl_lay_out_arcs(scene, update.arcs_changed, update.disturbed, &update.damage);
    pl_apply_overlay(scene);
    caption_marked_places(scene, &update);
    pl_outline_regions(scene);
    pl_outline_cut(scene);
    if (new_overlay || scene->regions->len > 0)
        make_badges(scene);
    choose_pending(scene, &update);
    pl_place_labels(scene, &update.damage);
    measure(scene, &update);

    if (new_overlay || scene->most_lanes != old_lanes || scene->regions->len > 0 ||
        scene->overlay->cut->len > 0)
        return pl_damage_of(pl_box_grow(pl_box_union(old_bounds, scene->bounds), PL_DECORATION_REACH));
    add_changed_badges(scene, net, &update.damage);
    return update.damage;
}

PlScene *pl_scene_new(const PlNet *net, const PlOverlay *overlay)
{
    PlScene *scene = g_new0(PlScene, 1);
    scene->badges = g_array_new(FALSE, FALSE, sizeof(PlBadge));
    g_array_set_clear_func(scene->badges, clear_badge);
    scene->cut = g_array_new(FALSE, FALSE, sizeof(PlPoint));
    scene->bounds = PL_EMPTY_BOX;
    pl_scene_update(scene, net, overlay);
    return scene;
}

gboolean pl_scene_set_lettering(PlScene *scene, const PlLettering *lettering)
{
    if (pl_lettering_equal(&scene->lettering, lettering))
        return FALSE;
    if (lettering->infinite_servers)
        g_array_ref(lettering->infinite_servers);
    g_clear_pointer(&scene->lettering.infinite_servers, g_array_unref);
    scene->lettering = *lettering;

    g_array_set_size(scene->badges, 0);
    for (PlId id = 0; id < scene->n_items; id++)
        clear_item(&scene->items[id]);
    g_autoptr(PlNet) net = g_steal_pointer(&scene->source);
    g_autoptr(PlOverlay) overlay = g_steal_pointer(&scene->overlay);
    pl_scene_update(scene, net, scene->has_overlay ? overlay : NULL);
    return TRUE;
}

void pl_scene_free(PlScene *scene)
{
    for (PlId id = 0; id < scene->n_items; id++)
        clear_item(&scene->items[id]);
    g_free(scene->items);
    g_free(scene->bows);
    g_clear_pointer(&scene->lettering.infinite_servers, g_array_unref);
    pl_copies_free(scene->copies);
    g_array_unref(scene->badges);
    g_array_unref(scene->bands);
    g_array_unref(scene->regions);
    g_array_unref(scene->cut);
    pl_overlay_unref(scene->overlay);
    pl_net_unref(scene->net);
    pl_net_unref(scene->source);
    g_free(scene);
}

void pl_scene_set_provisional(PlScene *scene, gboolean provisional)
{
    scene->provisional = provisional;
}

PlBox pl_scene_bounds(const PlScene *scene)
{
    return scene->bounds;
}
