/* Finds the few elements that look different under another overlay, by a hash of how each is painted. */
#include "ui/draw/hash.h"
#include "ui/draw/scene/items.h"

typedef struct {
    guint64 hash;
    PlBox box;       /* holds the element, its labels and its badges */
    gboolean tinted; /* in a colour that a stale overlay dims */
} Appearance;

static void mix_label(Appearance *appearance, const PlLabel *label)
{
    pl_hash_mix(&appearance->hash, 1);
    for (const char *byte = label->text; byte && *byte; byte++)
        pl_hash_mix(&appearance->hash, (guchar)*byte);
    pl_hash_number(&appearance->hash, label->box.left);
    pl_hash_number(&appearance->hash, label->box.top);
}

static void mix_tag(Appearance *appearance, const PlTag *tag)
{
    pl_hash_mix(&appearance->hash, tag ? tag->role + 2 : 1);
    pl_hash_number(&appearance->hash, tag ? tag->value : 0);
}

static void mix_members(const PlScene *scene, Appearance *appearances, const GArray *members, PlRole role)
{
    for (guint i = 0; i < members->len; i++) {
        Appearance *appearance = &appearances[g_array_index(members, PlMember, i).id];
        pl_hash_mix(&appearance->hash, role + 1);
        pl_hash_mix(&appearance->hash, scene->most_lanes);
        appearance->tinted = TRUE;
    }
}

static Appearance appearance_of(const PlScene *scene, const PlItem *item)
{
    const PlLook *look = &item->look;
    Appearance appearance = {1, item->reach, look->ring || look->shade || look->flow};
    pl_hash_mix(&appearance.hash, scene->fades && !look->lit);
    pl_hash_mix(&appearance.hash, pl_item_arc(item) && look->lit);
    mix_tag(&appearance, look->ring);
    mix_tag(&appearance, look->shade);
    mix_tag(&appearance, look->flow);
    mix_tag(&appearance, look->tokens);
    mix_label(&appearance, &item->name);
    mix_label(&appearance, &item->detail);
    return appearance;
}

/* By id. NULL when the overlay draws something that belongs to no one element of the net. */
static Appearance *hash_appearances(const PlScene *scene)
{
    if (scene->regions->len > 0 || scene->overlay->cut->len > 0 || scene->overlay->ghosts->len > 0)
        return NULL;
    Appearance *appearances = g_new0(Appearance, scene->source_limit);
    for (PlId id = 1; id < scene->source_limit; id++)
        if (scene->items[id].element)
            appearances[id] = appearance_of(scene, &scene->items[id]);
    for (guint i = 0; i < scene->bands->len; i++) {
        const PlSceneSubnet *band = &g_array_index(scene->bands, PlSceneSubnet, i);
        mix_members(scene, appearances, band->nodes, band->role);
        mix_members(scene, appearances, band->arcs, band->role);
    }
    for (guint i = 0; i < scene->badges->len; i++) {
        const PlBadge *badge = &g_array_index(scene->badges, PlBadge, i);
        if (!pl_item_node(pl_scene_item(scene, badge->node)))
            continue;
        Appearance *appearance = &appearances[badge->node];
        pl_hash_mix(&appearance->hash, badge->role + 1);
        mix_label(appearance, &badge->label);
        appearance->box = pl_box_union(appearance->box, pl_box_grow(pl_badge_box(scene, badge), 2));
        appearance->tinted = TRUE;
    }
    return appearances;
}

PlDamage pl_scene_change_overlay(PlScene *scene, const PlOverlay *overlay, gboolean dimming_changes)
{
    g_autofree Appearance *before = hash_appearances(scene);
    const PlBox old_bounds = scene->bounds;
    pl_scene_update(scene, scene->source, overlay);
    g_autofree Appearance *after = before ? hash_appearances(scene) : NULL;
    if (!after)
        return pl_damage_of(pl_box_grow(pl_box_union(old_bounds, scene->bounds), PL_DECORATION_REACH));

    PlDamage damage = {0};
    for (PlId id = 1; id < scene->source_limit; id++)
        if (before[id].hash != after[id].hash || (dimming_changes && after[id].tinted))
            pl_damage_add(&damage, pl_box_union(before[id].box, after[id].box));
    return damage;
}
