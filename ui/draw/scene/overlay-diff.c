/* Finds the few elements that look different under another overlay, by a hash of how each is painted. */
#include "ui/draw/hash.h"
#include "ui/draw/scene/items.h"

typedef struct {
    guint64 hash;
    PlBox box;       /* holds the element, its labels and its badges */
    gboolean tinted; /* in a colour that a stale overlay dims */
} Imprint;

static void mix_label(Imprint *imprint, const PlLabel *label)
{
    pl_hash_mix(&imprint->hash, 1);
    for (const char *byte = label->text; byte && *byte; byte++)
        pl_hash_mix(&imprint->hash, (guchar)*byte);
    pl_hash_number(&imprint->hash, label->box.left);
    pl_hash_number(&imprint->hash, label->box.top);
}

static void mix_tag(Imprint *imprint, const PlTag *tag)
{
    pl_hash_mix(&imprint->hash, tag ? tag->role + 2 : 1);
    pl_hash_number(&imprint->hash, tag ? tag->value : 0);
}

static void mix_members(const PlScene *scene, Imprint *imprints, const GArray *members, PlRole role)
{
    for (guint i = 0; i < members->len; i++) {
        Imprint *imprint = &imprints[g_array_index(members, PlMember, i).id];
        pl_hash_mix(&imprint->hash, role + 1);
        pl_hash_mix(&imprint->hash, scene->most_lanes);
        imprint->tinted = TRUE;
    }
}

static Imprint imprint_of(const PlScene *scene, const PlItem *item)
{
    const PlLook *look = &item->look;
    Imprint imprint = {1, item->reach, look->ring || look->shade || look->flow};
    pl_hash_mix(&imprint.hash, scene->fades && !look->lit);
    pl_hash_mix(&imprint.hash, pl_item_arc(item) && look->lit);
    mix_tag(&imprint, look->ring);
    mix_tag(&imprint, look->shade);
    mix_tag(&imprint, look->flow);
    mix_tag(&imprint, look->tokens);
    mix_label(&imprint, &item->name);
    mix_label(&imprint, &item->detail);
    return imprint;
}

/* By id. NULL when the overlay draws something that belongs to no one element of the net. */
static Imprint *take_imprints(const PlScene *scene)
{
    if (scene->regions->len > 0 || scene->overlay->cut->len > 0 || scene->overlay->ghosts->len > 0)
        return NULL;
    Imprint *imprints = g_new0(Imprint, scene->source_limit);
    for (PlId id = 1; id < scene->source_limit; id++)
        if (scene->items[id].element)
            imprints[id] = imprint_of(scene, &scene->items[id]);
    for (guint i = 0; i < scene->bands->len; i++) {
        const PlSceneSubnet *band = &g_array_index(scene->bands, PlSceneSubnet, i);
        mix_members(scene, imprints, band->nodes, band->role);
        mix_members(scene, imprints, band->arcs, band->role);
    }
    for (guint i = 0; i < scene->badges->len; i++) {
        const PlBadge *badge = &g_array_index(scene->badges, PlBadge, i);
        if (!pl_item_node(pl_scene_item(scene, badge->node)))
            continue;
        Imprint *imprint = &imprints[badge->node];
        pl_hash_mix(&imprint->hash, badge->role + 1);
        mix_label(imprint, &badge->label);
        imprint->box = pl_box_union(imprint->box, pl_box_grow(pl_badge_box(scene, badge), 2));
        imprint->tinted = TRUE;
    }
    return imprints;
}

PlDamage pl_scene_change_overlay(PlScene *scene, const PlOverlay *overlay, gboolean dimming_changes)
{
    g_autofree Imprint *before = take_imprints(scene);
    const PlBox old_bounds = scene->bounds;
    pl_scene_update(scene, scene->source, overlay);
    g_autofree Imprint *after = before ? take_imprints(scene) : NULL;
    if (!after)
        return pl_damage_of(pl_box_grow(pl_box_union(old_bounds, scene->bounds), PL_DECORATION_REACH));

    PlDamage damage = {0};
    for (PlId id = 1; id < scene->source_limit; id++)
        if (before[id].hash != after[id].hash || (dimming_changes && after[id].tinted))
            pl_damage_add(&damage, pl_box_union(before[id].box, after[id].box));
    return damage;
}
