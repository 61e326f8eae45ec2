/* What a lens draws over a net, as plain data: which elements, which role, which text. Its maker fills it in
 * on any thread; once shared it is immutable. Ids that the net does not have are ignored when it is drawn.
 * All text is plain, never markup. */
#pragma once

#include "analysis/net/net.h"
#include "ui/draw/theme.h"

/* A band or a region. */
typedef struct {
    PlRole role;
    char *title; /* regions only; may be NULL */
    PlId *ids;
    guint count;
} PlGroup;

/* A badge, a ring, a hover text, a shade, a flow or a number of tokens. */
typedef struct {
    PlId id;
    PlRole role;
    char *text;
    double value;
} PlTag;

/* A place that an analysis added. */
typedef struct {
    PlRole role;
    char *name;
    gint32 tokens;
} PlGhost;

typedef struct {
    guint ghost; /* an index into `ghosts` */
    PlArcKind kind;
    PlId transition;
    gint32 weight;
} PlGhostArc;

/* The sample beside a line of the legend. */
typedef enum {
    PL_SWATCH_BAND,
    PL_SWATCH_BADGE,
    PL_SWATCH_RING,
    PL_SWATCH_SHADE,
    PL_SWATCH_FLOW,
    PL_SWATCH_REGION,
    PL_SWATCH_CUT,
    PL_SWATCH_GHOST,
} PlSwatch;

typedef struct {
    PlSwatch swatch;
    PlRole role;
    char *text;
} PlLegendEntry;

/* Read the fields freely; fill the arrays through the functions below. */
typedef struct {
    GArray *bands, *regions;                                    /* PlGroup */
    GArray *badges, *rings, *hovers, *shades, *flows, *marking; /* PlTag */
    GArray *cut;                                                /* PlId */
    GArray *ghosts;                                             /* PlGhost */
    GArray *ghost_arcs;                                         /* PlGhostArc */
    GArray *legend;                                             /* PlLegendEntry */
    gboolean keeps_rest; /* set it so that bands do not fade the rest of the net */
} PlOverlay;

PlOverlay *pl_overlay_new(void);
PlOverlay *pl_overlay_ref(const PlOverlay *overlay);
void pl_overlay_unref(PlOverlay *overlay);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlOverlay, pl_overlay_unref)

/* A soft wide band under these nodes and the arcs between them, inhibitors apart. When `ids` names arcs too,
 * just those arcs are lit. Bands that share an arc run side by side. What no band, ring or badge touches is
 * faded. A band of no ids is not added. */
void pl_overlay_band(PlOverlay *overlay, PlRole role, const PlId *ids, guint count);

/* A few characters in a pill beside a node. Several on one node are each placed apart. */
void pl_overlay_badge(PlOverlay *overlay, PlId node, PlRole role, const char *format, ...)
    G_GNUC_PRINTF(4, 5);

/* A ring round a node that marks it: enabled, on an interface, added. */
void pl_overlay_ring(PlOverlay *overlay, PlId node, PlRole role);

/* What pointing at a node, its badges or an arc says. Several for one element are its lines. */
void pl_overlay_hover(PlOverlay *overlay, PlId id, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* Fills a node with the role's colour: not at all at 0, deepest at 1. */
void pl_overlay_shade(PlOverlay *overlay, PlId node, PlRole role, double fraction);

/* Draws an arc in PL_ROLE_SECOND, thin at 0 and thickest at 1. */
void pl_overlay_flow(PlOverlay *overlay, PlId arc, double fraction);

/* Tints the background round these nodes and the arcs between them. `title` may be NULL. */
void pl_overlay_region(PlOverlay *overlay, PlRole role, const char *title, const PlId *ids, guint count);

/* Adds places, in any order, to the cut: a dashed line in PL_ROLE_FAULT through them. */
void pl_overlay_cut(PlOverlay *overlay, const PlId *places, guint count);

/* A dashed place, which the scene puts near its transitions. It joins a band of its role that holds one of
 * them. Returns the index that its arcs take. */
guint pl_overlay_ghost(PlOverlay *overlay, PlRole role, const char *name, gint32 tokens);
void pl_overlay_ghost_arc(PlOverlay *overlay, guint ghost, PlArcKind kind, PlId transition, gint32 weight);

/* Shows this many tokens in a place instead of its initial marking. Give every place, the empty ones too. */
void pl_overlay_tokens(PlOverlay *overlay, PlId place, gint32 tokens);

void pl_overlay_legend(PlOverlay *overlay, PlSwatch swatch, PlRole role, const char *format, ...)
    G_GNUC_PRINTF(4, 5);

/* An element's hover texts, a line each, or NULL. `overlay` may be NULL. Linear time. */
char *pl_overlay_hover_text(const PlOverlay *overlay, PlId id);
