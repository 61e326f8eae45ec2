#include "ui/draw/scene/style.h"

#define FADED 0.54 /* of the way to the paper */
#define FADED_IN_THE_DARK 0.46
#define STALE 0.45 /* of the strength */

PlColor pl_style_tint(const PlStyle *style, PlRole role, double strength)
{
    return pl_color_mix(style->theme->paper, pl_theme_role(style->theme, role),
                        style->stale ? STALE * strength : strength);
}

/* Narrow bands need a stronger colour to be told apart. */
PlColor pl_style_band(const PlStyle *style, PlRole role, guint most_lanes)
{
    return pl_style_tint(style, role, most_lanes > 1 ? 0.56 : 0.4);
}

PlColor pl_style_region(const PlStyle *style, PlRole role)
{
    return pl_style_tint(style, role, style->theme->dark ? 0.17 : 0.13);
}

PlColor pl_style_shade(const PlStyle *style, PlRole role, double fraction)
{
    return pl_style_tint(style, role, fraction * (style->theme->dark ? 0.6 : 0.7));
}

double pl_flow_width(double fraction)
{
    return 0.7 + 3.3 * fraction;
}

static PlColor role_text(const PlStyle *style, PlRole role)
{
    return pl_color_mix(style->theme->paper, pl_theme_role_text(style->theme, role),
                        style->stale ? STALE : 1);
}

PlPen pl_style_item(const PlStyle *style, const PlScene *scene, const PlItem *item)
{
    const PlTheme *theme = style->theme;
    const PlLook *look = &item->look;
    const PlNode *node = pl_item_node(item);
    PlPen pen = {theme->ink, theme->paper, theme->ink, theme->muted, node ? PL_OUTLINE_WIDTH : PL_ARC_WIDTH,
                 FALSE};
    pen.dashed = item->picture != NULL;
    if (look->ghost) {
        pen.line = pen.text = role_text(style, look->ghost->role);
        pen.fill = pl_style_tint(style, look->ghost->role, 0.1);
        pen.dashed = TRUE;
    }
    if (look->flow && !node) {
        pen.line = pl_style_tint(style, look->flow->role, 0.85);
        pen.width = pl_flow_width(look->flow->value);
    }
    if (look->shade && node)
        pen.fill = pl_style_shade(style, look->shade->role, look->shade->value);
    if (scene->fades && !look->lit) {
        const double faded = theme->dark ? FADED_IN_THE_DARK : FADED;
        pen.line = pl_color_mix(pen.line, theme->paper, faded + 0.06);
        pen.text = pl_color_mix(pen.text, theme->paper, faded - 0.12);
        pen.detail = pl_color_mix(pen.detail, theme->paper, faded - 0.28);
    }
    if (node && node->element.kind == PL_TRANSITION && pl_timing_look(node->timing).filled)
        pen.fill = pen.line;
    if (!node)
        pen.detail = pen.text;
    return pen;
}

PlPen pl_style_badge(const PlStyle *style, PlRole role)
{
    PlColor text = role_text(style, role);
    return (PlPen){pl_style_tint(style, role, 0.8), pl_style_tint(style, role, 0.12), text, text, 1, FALSE};
}

PlTokens pl_item_tokens(const PlItem *item)
{
    return item->look.tokens ? pl_caption_count(item->look.tokens->value)
                             : pl_caption_tokens(pl_item_node(item));
}

gboolean pl_badge_leader(const PlScene *scene, const PlBadge *badge, PlPoint ends[2])
{
    const PlNode *node = pl_item_node(&scene->items[badge->node]);
    ends[0] = pl_box_nearest(pl_box_grow(pl_badge_box(scene, badge), -4), node->at);
    ends[1] = pl_node_anchor(node, ends[0]);
    return pl_distance(ends[0], ends[1]) > 15;
}

double pl_label_align(const PlLabel *label)
{
    return label->box.left > 0 ? 0 : label->box.right < 0 ? 1 : 0.5;
}
