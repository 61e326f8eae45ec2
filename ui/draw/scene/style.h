/* The colours and widths of everything in a scene, the same for each way of painting it. */
#pragma once

#include "ui/draw/scene/items.h"

#define PL_OUTLINE_WIDTH 1.4
#define PL_ARC_WIDTH 1.15
#define PL_RING_MARGIN 4.0
#define PL_RING_WIDTH 2.4
#define PL_INHIBITOR_RADIUS 3.8

typedef struct {
    const PlTheme *theme;
    gboolean stale;
} PlStyle;

typedef struct {
    PlColor line, fill, text, detail;
    double width;
    gboolean dashed;
} PlPen;

/* The paper tinted with a role's colour: all the way at a `strength` of 1, and less when stale. */
PlColor pl_style_tint(const PlStyle *style, PlRole role, double strength);

PlColor pl_style_band(const PlStyle *style, PlRole role, guint most_lanes);
PlColor pl_style_region(const PlStyle *style, PlRole role);
PlColor pl_style_shade(const PlStyle *style, PlRole role, double fraction);
double pl_flow_width(double fraction);

/* For a node or an arc. */
PlPen pl_style_item(const PlStyle *style, const PlScene *scene, const PlItem *item);
PlPen pl_style_badge(const PlStyle *style, PlRole role);

/* What a place shows, under the overlay's marking if it has one. */
PlTokens pl_item_tokens(const PlItem *item);

/* The ends of the line that ties a far badge to its node. FALSE when the badge is near enough without. */
gboolean pl_badge_leader(const PlScene *scene, const PlBadge *badge, PlPoint ends[2]);

/* Lines of a label are set flush towards their node: 0 for left, 0.5 for centred, 1 for right. */
double pl_label_align(const PlLabel *label);
