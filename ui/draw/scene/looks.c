/* Finds what an overlay means for each element of a scene. */
#include "ui/draw/scene/items.h"

static void clear_subnet(gpointer data)
{
    PlSceneSubnet *subnet = data;
    g_array_unref(subnet->nodes);
    g_array_unref(subnet->arcs);
    g_clear_pointer(&subnet->hull, g_array_unref);
}

/* By id: the number of the last group that holds the element, and how many hold it. */
typedef struct {
    guint group, lanes;
} Tally;

static void add_member(GArray *members, Tally *tallies, PlId id, guint group)
{
    if (tallies[id].group == group)
        return;
    tallies[id].group = group;
    PlMember member = {id, tallies[id].lanes++};
    g_array_append_val(members, member);
}

static void add_ghosts(const PlScene *scene, PlSceneSubnet *subnet, guint number, Tally *tallies)
{
    for (guint i = pl_net_count(scene->source, PL_ARC); i < pl_net_count(scene->net, PL_ARC); i++) {
        const PlArc *arc = pl_net_arc_at(scene->net, i);
        if (tallies[arc->transition].group == number &&
            scene->items[arc->place].look.ghost->role == subnet->role) {
            add_member(subnet->nodes, tallies, arc->place, number);
            add_member(subnet->arcs, tallies, arc->element.id, number);
        }
    }
}

static PlSceneSubnet find_subnet(const PlScene *scene, const PlGroup *group, guint number, Tally *tallies)
{
    PlSceneSubnet subnet = {group->role, g_array_new(FALSE, FALSE, sizeof(PlMember)),
                            g_array_new(FALSE, FALSE, sizeof(PlMember)), NULL};
    for (guint i = 0; i < group->count; i++) {
        const PlItem *item = pl_scene_item(scene, group->ids[i]);
        if (pl_item_node(item) || pl_item_arc(item))
            add_member(pl_item_arc(item) ? subnet.arcs : subnet.nodes, tallies, group->ids[i], number);
    }
    for (guint i = 0; i < pl_net_n_aliases(scene->source); i++) {
        const PlNode *alias = pl_net_alias_at(scene->source, i);
        if (tallies[alias->alias_of].group == number)
            add_member(subnet.nodes, tallies, alias->element.id, number);
    }
    if (subnet.arcs->len > 0 || subnet.nodes->len < 2)
        return subnet;
    for (guint i = 0, count = pl_net_count(scene->source, PL_ARC); i < count; i++) {
        const PlArc *arc = pl_net_arc_at(scene->source, i);
        if (tallies[arc->place].group == number && tallies[arc->transition].group == number &&
            (arc->kind != PL_ARC_INHIBITOR ||
             group->role == PL_ROLE_FAULT)) /* it holds no token, but can be to blame */
            add_member(subnet.arcs, tallies, arc->element.id, number);
    }
    return subnet;
}

GArray *pl_find_subnets(const PlScene *scene, const GArray *groups)
{
    GArray *subnets = g_array_new(FALSE, FALSE, sizeof(PlSceneSubnet));
    g_array_set_clear_func(subnets, clear_subnet);
    g_autofree Tally *tallies = g_new0(Tally, groups->len > 0 ? scene->n_items : 0);
    for (guint i = 0; i < groups->len; i++) {
        PlSceneSubnet subnet = find_subnet(scene, &g_array_index(groups, PlGroup, i), i + 1, tallies);
        add_ghosts(scene, &subnet, i + 1, tallies);
        g_array_append_val(subnets, subnet);
    }
    return subnets;
}

static void light_members(PlScene *scene, const GArray *members)
{
    for (guint i = 0; i < members->len; i++) {
        PlLook *look = &scene->items[g_array_index(members, PlMember, i).id].look;
        look->lit = TRUE;
        look->lanes++;
        scene->most_lanes = MAX(scene->most_lanes, look->lanes);
    }
}

/* Points the field of PlLook at `offset` to each tag. */
static void attach_tags(PlScene *scene, const GArray *tags, glong offset)
{
    for (guint i = 0; i < tags->len; i++) {
        const PlTag *tag = &g_array_index(tags, PlTag, i);
        PlItem *item = pl_scene_item(scene, tag->id);
        if (item)
            G_STRUCT_MEMBER(const PlTag *, &item->look, offset) = tag;
    }
}

static void light_tagged(PlScene *scene, const GArray *tags)
{
    for (guint i = 0; i < tags->len; i++) {
        PlItem *item = pl_scene_item(scene, g_array_index(tags, PlTag, i).id);
        if (item) {
            item->look.lit = TRUE;
            item->look.badged |= tags == scene->overlay->badges;
        }
    }
}

static void mark_ghosts(PlScene *scene)
{
    guint first = pl_net_count(scene->source, PL_PLACE);
    for (guint i = 0; i < scene->overlay->ghosts->len; i++)
        scene->items[pl_net_place_at(scene->net, first + i)->element.id].look =
            (PlLook){.lit = TRUE, .ghost = &g_array_index(scene->overlay->ghosts, PlGhost, i)};
    for (guint i = pl_net_count(scene->source, PL_ARC); i < pl_net_count(scene->net, PL_ARC); i++) {
        const PlArc *arc = pl_net_arc_at(scene->net, i);
        scene->items[arc->element.id].look = scene->items[arc->place].look;
    }
}

/* An alias looks as its place does, but has no badges. */
static void share_looks(PlScene *scene)
{
    for (guint i = 0; i < pl_net_n_aliases(scene->source); i++) {
        const PlNode *alias = pl_net_alias_at(scene->source, i);
        scene->items[alias->element.id].look = scene->items[alias->alias_of].look;
        scene->items[alias->element.id].look.badged = FALSE;
    }
}

void pl_apply_overlay(PlScene *scene)
{
    const PlOverlay *overlay = scene->overlay;
    for (PlId id = 0; id < scene->n_items; id++)
        scene->items[id].look = (PlLook){0};
    mark_ghosts(scene);

    g_clear_pointer(&scene->bands, g_array_unref);
    g_clear_pointer(&scene->regions, g_array_unref);
    scene->bands = pl_find_subnets(scene, overlay->bands);
    scene->regions = pl_find_subnets(scene, overlay->regions);
    scene->most_lanes = 0;
    for (guint i = 0; i < scene->bands->len; i++) {
        light_members(scene, g_array_index(scene->bands, PlSceneSubnet, i).nodes);
        light_members(scene, g_array_index(scene->bands, PlSceneSubnet, i).arcs);
    }
    scene->fades = scene->most_lanes > 0 && !overlay->keeps_rest;

    attach_tags(scene, overlay->rings, G_STRUCT_OFFSET(PlLook, ring));
    attach_tags(scene, overlay->shades, G_STRUCT_OFFSET(PlLook, shade));
    attach_tags(scene, overlay->flows, G_STRUCT_OFFSET(PlLook, flow));
    attach_tags(scene, overlay->marking, G_STRUCT_OFFSET(PlLook, tokens));
    light_tagged(scene, overlay->rings);
    light_tagged(scene, overlay->badges);
    share_looks(scene);
}
