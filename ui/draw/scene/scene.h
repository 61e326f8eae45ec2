/* A net and an overlay laid out for drawing: arcs routed, labels and badges placed. The canvas, the exports
 * and the thumbnails all paint a scene. Everything is in the net's coordinates: the caller's transformation
 * of `cr` sets the zoom. A scene may be used on any thread, by one at a time. */
#pragma once

#include "ui/draw/lettering.h"
#include "ui/draw/overlay.h"
#include "ui/draw/scene/damage.h"

typedef struct PlScene PlScene;

/* Keeps references to both. `overlay` may be NULL. */
PlScene *pl_scene_new(const PlNet *net, const PlOverlay *overlay);
void pl_scene_free(PlScene *scene);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlScene, pl_scene_free)

/* Moves on to another snapshot or overlay, and returns all that looks different. Under the same overlay, only
 * the elements whose pointers changed and their surroundings are laid out again. */
PlDamage pl_scene_update(PlScene *scene, const PlNet *net, const PlOverlay *overlay);

/* Lays the whole scene out again, unless the lettering is the same. Returns whether it did. */
gboolean pl_scene_set_lettering(PlScene *scene, const PlLettering *lettering);

/* While another overlay is on its way, which will place all labels again, updates place only those near an
 * edit. */
void pl_scene_set_provisional(PlScene *scene, gboolean provisional);

/* Moves on to another overlay on the same net, and returns all that looks different.
 * With `dimming_changes` that includes all that looks different when it is stale. */
PlDamage pl_scene_change_overlay(PlScene *scene, const PlOverlay *overlay, gboolean dimming_changes);

/* Holds all that is painted. Empty for an empty net. */
PlBox pl_scene_bounds(const PlScene *scene);

/* Paints what meets the clip of `cr`, with no background, and with less detail when the zoom is small. The
 * pixels do not depend on the clip. A `stale` overlay is dimmed. */
void pl_scene_paint(const PlScene *scene, cairo_t *cr, const PlTheme *theme, gboolean stale);

/* Whether painting on `cr` includes labels and badges. */
gboolean pl_scene_shows_text(const PlScene *scene, cairo_t *cr);

/* Paints the bands and rings of a second overlay, translucent, over a painted scene. */
void pl_scene_paint_highlight(const PlScene *scene, cairo_t *cr, const PlTheme *theme,
                              const PlOverlay *highlight);

typedef enum {
    PL_PART_NONE,
    PL_PART_NODE,
    PL_PART_NAME,   /* of a node */
    PL_PART_DETAIL, /* a transition's rate, a place's capacity or an arc's weight */
    PL_PART_BADGE,  /* `index` is into the overlay's badges */
    PL_PART_BEND,   /* `index` is into the arc's bends */
    PL_PART_ARC,    /* `index` is where a new bend at the point belongs among the bends */
    PL_PART_NOTE,
} PlPart;

typedef struct {
    PlPart part;
    PlId id;
    guint index;
} PlHit;

/* What is at a point or within `tolerance` of it. Ghosts are never hit. Linear time. */
PlHit pl_scene_hit(const PlScene *scene, PlPoint point, double tolerance);

/* PlId: the nodes and notes that meet the box, and the arcs that lie wholly in it. */
GArray *pl_scene_within(const PlScene *scene, PlBox box);

/* The box of a node's shape, an arc's line or a note. Empty for any other id. */
PlBox pl_scene_box(const PlScene *scene, PlId id);

/* The box of an element's PL_PART_NAME or PL_PART_DETAIL. Empty when it shows none. */
PlBox pl_scene_label_box(const PlScene *scene, PlId id, PlPart part);

/* Adds to the path of `cr` the outline of a node or note grown by `margin`, or an arc's line. */
void pl_scene_trace(const PlScene *scene, cairo_t *cr, PlId id, double margin);

/* The point of an arc's line at a fraction of its length, from the tail at 0 to the head at 1. */
PlPoint pl_scene_arc_point(const PlScene *scene, PlId arc, double fraction);

/* The width and height of the overlay's legend, both 0 when `overlay` is NULL or has none. Entries share a
 * line while they fit in the width `room`, so 0 gives a column. */
PlPoint pl_legend_size(const PlOverlay *overlay, double room);

/* Paints the legend as a card with its top left corner at a point. */
void pl_legend_paint(const PlOverlay *overlay, cairo_t *cr, const PlTheme *theme, PlPoint corner,
                     double room);

PlNet *pl_net_without_notes(const PlNet *net);

/* Paints a net without its notes, centred in a box and shrunk to fit it, for thumbnails and panels. Paints no
 * background and no legend. `overlay` may be NULL. */
void pl_paint_fitted(const PlNet *net, const PlOverlay *overlay, cairo_t *cr, const PlTheme *theme,
                     PlBox box);
