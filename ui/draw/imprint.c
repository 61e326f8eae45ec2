/* Finds the few elements that look different under another overlay, by a hash of how each is painted. */
#include <string.h>

#include "ui/draw/items.h"

#define MOST_BOXES 256 /* past that, one box round them all is painted sooner */

typedef struct {
    guint64 hash;
    PlBox box;       /* holds the element, its labels and its badges */
    gboolean tinted; /* in a colour that a stale overlay dims */
} Imprint;

static void mix(Imprint *imprint, guint64 value)
{
    imprint->hash = (imprint->hash ^ value) * G_GUINT64_CONSTANT(0x9E3779B97F4A7C15);
    imprint->hash ^= imprint->hash >> 29;
}

static void mix_number(Imprint *imprint, double number)
{
    guint64 bits;
    memcpy(&bits, &number, sizeof bits);
    mix(imprint, bits);
}

static void mix_label(Imprint *imprint, const PlLabel *label)
{
    mix(imprint, 1);
    for (const char *byte = label->text; byte && *byte; byte++)
        mix(imprint, (guchar)*byte);
    mix_number(imprint, label->box.left);
    mix_number(imprint, label->box.top);
}

static void mix_tag(Imprint *imprint, const PlTag *tag)
{
    mix(imprint, tag ? tag->role + 2 : 1);
    mix_number(imprint, tag ? tag->value : 0);
}

static void mix_members(const PlScene *scene, Imprint *imprints, const GArray *members, PlRole role)
{
    for (guint i = 0; i < members->len; i++) {
        Imprint *imprint = &imprints[g_array_index(members, PlMember, i).id];
        mix(imprint, role + 1);
        mix(imprint, scene->most_lanes);
        imprint->tinted = TRUE;
    }
}

static Imprint imprint_of(const PlScene *scene, const PlItem *item)
{
    const PlLook *look = &item->look;
    Imprint imprint = {1, item->reach, look->ring || look->shade || look->flow};
    mix(&imprint, scene->fades && !look->lit);
    mix(&imprint, pl_item_arc(item) && look->lit);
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
        const PlSubnet *band = &g_array_index(scene->bands, PlSubnet, i);
        mix_members(scene, imprints, band->nodes, band->role);
        mix_members(scene, imprints, band->arcs, band->role);
    }
    for (guint i = 0; i < scene->badges->len; i++) {
        const PlBadge *badge = &g_array_index(scene->badges, PlBadge, i);
        if (!pl_item_node(pl_scene_item(scene, badge->node)))
            continue;
        Imprint *imprint = &imprints[badge->node];
        mix(imprint, badge->role + 1);
        mix_label(imprint, &badge->label);
        imprint->box = pl_box_union(imprint->box, pl_box_grow(pl_badge_box(scene, badge), 2));
        imprint->tinted = TRUE;
    }
    return imprints;
}

GArray *pl_scene_change_overlay(PlScene *scene, const PlOverlay *overlay, gboolean dimming_changes)
{
    const PlBox old_bounds = scene->bounds;
    g_autofree Imprint *before = take_imprints(scene);
    pl_scene_update(scene, scene->source, overlay);
    g_autofree Imprint *after = before ? take_imprints(scene) : NULL;

    GArray *boxes = g_array_new(FALSE, FALSE, sizeof(PlBox));
    for (PlId id = 1; after && id < scene->source_limit && boxes->len <= MOST_BOXES; id++) {
        const PlBox box = pl_box_union(before[id].box, after[id].box);
        if (before[id].hash != after[id].hash || (dimming_changes && after[id].tinted))
            g_array_append_val(boxes, box);
    }
    if (!after || boxes->len > MOST_BOXES) {
        const PlBox all = pl_box_grow(pl_box_union(old_bounds, scene->bounds), PL_DECORATION_REACH);
        g_array_append_val(g_array_set_size(boxes, 0), all);
    }
    return boxes;
}
