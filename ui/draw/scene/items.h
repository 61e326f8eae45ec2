/* The inside of a scene, shared by the files that lay it out and those that paint it. */
#pragma once

#include "analysis/net/aliases.h"
#include "ui/draw/caption.h"
#include "ui/draw/colour-caption.h"
#include "ui/draw/scene/route.h"
#include "ui/draw/scene/scene.h"
#include "ui/draw/typeset.h"

/* No band, ring or arrowhead reaches further than this from its element's box. */
#define PL_DECORATION_REACH 20.0

/* Past this many nodes a scene takes short cuts: it places labels again only near an edit, and is sketched
 * when the zoom is small. */
#define PL_LARGE_NET 400

typedef struct {
    char *text; /* NULL: no label */
    PlFont font;
    PlPoint size;
    PlBox box;        /* from its item's anchor, so that it moves with the item; empty unless it is placed */
    gboolean pending; /* to be placed */
    struct {
        guint64 key; /* a hash of all that it depended on */
        PlBox best;
        double cost;
    } last_search;
} PlLabel;

/* What the overlay says about one element. */
typedef struct {
    gboolean lit; /* not faded */
    gboolean badged;
    guint lanes; /* the bands that pass */
    const PlTag *ring, *shade, *flow, *tokens;
    const PlGhost *ghost; /* of a ghost place and of its arcs */
} PlLook;

/* An alias as it is drawn: its place, whose strings it borrows, under its own id and position. */
typedef struct {
    PlNode node;
    const PlNode *alias, *place;
} PlAliasPicture;

typedef struct {
    const PlElement *element; /* NULL when the id is of nothing that is drawn */
    PlBox reach;              /* holds the element, its labels and its decoration, badges apart */
    PlLook look;
    guint changed;     /* the number of the update that last laid it out */
    PlBox box;         /* of the shape alone */
    PlPoint anchor;    /* a node's centre or an arc's middle */
    gboolean is_stack; /* a node of several instances */
    PlLine line;
    gboolean blocked;        /* an arc's own line would run through a node */
    PlLine detour;           /* the bends that it is then drawn with, unless it has no way round */
    PlAliasPicture *picture; /* holds the element of an alias */
    PlLabel name, detail;
} PlItem;

/* A badge, or a region's title. */
typedef struct {
    PlId node;
    PlRole role;
    PlLabel label;
    guint region; /* the index of a title's region */
} PlBadge;

typedef struct {
    PlId id;
    guint lane;
} PlMember;

/* A band or a region as it lies on this net. */
typedef struct {
    PlRole role;
    GArray *nodes, *arcs; /* PlMember */
    GArray *hull;         /* PlPoint: a region's convex hull, when that holds no other node; else NULL */
} PlSceneSubnet;

struct PlScene {
    PlNet *source;
    PlNet *net;            /* the source and the overlay's ghosts */
    PlOverlay *overlay;    /* an empty one when none was given */
    PlCopies *copies;      /* of the source; NULL without colours */
    PlLettering lettering; /* holds a reference to its array */
    gboolean has_overlay;
    gboolean provisional;
    guint updates;

    PlItem *items; /* by id */
    double *bows;  /* by id */
    PlId n_items;
    PlId source_limit; /* ids from here on are of ghosts */

    GArray *badges;          /* PlBadge: one for each of the overlay's, then the titles */
    GArray *bands, *regions; /* PlSceneSubnet */
    GArray *cut;             /* PlPoint, a pair for each segment */
    guint most_lanes;
    gboolean fades;
    gboolean is_tangle; /* see arcs.c */
    double arc_extent;  /* the sum over the arcs of the longer side of their boxes */
    PlBox bounds;
};

/* NULL when the net has nothing of that id that is drawn. A ghost is no part of the net, though it may have
 * taken the id of an element that is gone. */
static inline PlItem *pl_scene_item(const PlScene *scene, PlId id)
{
    return id < scene->source_limit && scene->items[id].element ? &scene->items[id] : NULL;
}

/* An item's element when it is of that kind, or NULL. `item` may be NULL. */
static inline const PlNode *pl_item_node(const PlItem *item)
{
    return item && item->element && item->element->kind <= PL_TRANSITION ? (const PlNode *)item->element
                                                                         : NULL;
}

static inline const PlArc *pl_item_arc(const PlItem *item)
{
    return item && item->element && item->element->kind == PL_ARC ? (const PlArc *)item->element : NULL;
}

static inline const PlNote *pl_item_note(const PlItem *item)
{
    return item && item->element && item->element->kind == PL_NOTE ? (const PlNote *)item->element : NULL;
}

/* Where a label stands. Empty when there is none. */
static inline PlBox pl_label_box(const PlItem *item, const PlLabel *label)
{
    return label->text ? pl_box_shift(label->box, item->anchor) : PL_EMPTY_BOX;
}

static inline PlBox pl_badge_box(const PlScene *scene, const PlBadge *badge)
{
    const PlItem *item = pl_scene_item(scene, badge->node);
    return pl_item_node(item) ? pl_label_box(item, &badge->label) : PL_EMPTY_BOX;
}

static inline gboolean pl_scene_is_large(const PlScene *scene)
{
    return pl_net_n_nodes(scene->net) > PL_LARGE_NET;
}

/* arcs.c: lays out the arcs that changed, those whose ends did, and those that pass the box `disturbed`,
 * where nodes came or went. Marks as changed all that look different, and adds where they were to `damage`.
 */
void pl_lay_out_arcs(PlScene *scene, gboolean arcs_changed, PlBox disturbed, PlDamage *damage);

/* ghosts.c: a copy of the net with the overlay's ghosts as places and arcs, each in a free spot near its
 * transitions. The ghosts are its last places, in order. */
PlNet *pl_add_ghosts(const PlNet *net, const PlOverlay *overlay);

/* looks.c: sets the looks, bands and regions of the scene from its overlay. */
void pl_apply_overlay(PlScene *scene);

/* looks.c: PlSceneSubnet for each PlGroup, with lanes counted from 0 on each element. */
GArray *pl_find_subnets(const PlScene *scene, const GArray *groups);

/* outlines.c: finds the hulls of the regions and the line of the cut. */
void pl_outline_regions(PlScene *scene);
void pl_outline_cut(PlScene *scene);

/* placement.c: places the pending labels and badges. Adds to `damage` those that moved, before and after. */
void pl_place_labels(PlScene *scene, PlDamage *damage);
