/* The legend: a card with a sample and a line of text for each entry. */
#include "ui/draw/scene/shapes.h"

#define PADDING 9.0
#define ROW_HEIGHT 20.0
#define SWATCH_WIDTH 28.0
#define TEXT_LEFT (PADDING + SWATCH_WIDTH + 8)

/* The box of an entry: beside the one before while it fits in `room`, and otherwise on a new line. */
static PlBox next_box(const PlLegendEntry *entry, PlBox before, double bottom, double room)
{
    const PlPoint text = pl_text_size(PL_FONT_NOTE, entry->text);
    const double width = ceil(TEXT_LEFT + text.x + PADDING), height = ceil(fmax(ROW_HEIGHT, text.y + 6));
    const PlPoint at = before.right > 0 && before.right + width <= room ? (PlPoint){before.right, before.top}
                                                                        : (PlPoint){0, bottom};
    return (PlBox){at.x, at.y, at.x + width, at.y + height};
}

PlPoint pl_legend_size(const PlOverlay *overlay, double room)
{
    if (!overlay || overlay->legend->len == 0)
        return (PlPoint){0, 0};
    PlPoint size = {0, 0};
    PlBox box = {0};
    for (guint i = 0; i < overlay->legend->len; i++) {
        box = next_box(&g_array_index(overlay->legend, PlLegendEntry, i), box, size.y, room);
        size = (PlPoint){fmax(size.x, box.right), fmax(size.y, box.bottom)};
    }
    return (PlPoint){size.x, size.y + PADDING};
}

static void paint_sample_place(cairo_t *cr, PlPoint centre, double radius, PlPen pen)
{
    pl_trace_circle(cr, centre, radius);
    pl_paint_path(cr, &pen);
}

static void paint_swatch(cairo_t *cr, const PlStyle *style, const PlLegendEntry *entry, PlPoint centre)
{
    PlRole role = entry->role;
    PlColor strong = pl_style_tint(style, role, 1), paper = style->theme->paper, ink = style->theme->ink;
    PlPoint ends[] = {{centre.x - SWATCH_WIDTH / 2, centre.y}, {centre.x + SWATCH_WIDTH / 2, centre.y}};
    PlPen badge = pl_style_badge(style, role);
    switch (entry->swatch) {
    case PL_SWATCH_BAND:
    case PL_SWATCH_REGION:
        pl_trace_rounded_box(
            cr, pl_box_around(centre, SWATCH_WIDTH, entry->swatch == PL_SWATCH_BAND ? 10 : 15), 5);
        pl_set_color(cr,
                     entry->swatch == PL_SWATCH_BAND ? pl_style_tint(style, role, 0.5)
                                                     : pl_style_tint(style, role, 0.2),
                     1);
        cairo_fill(cr);
        break;
    case PL_SWATCH_BADGE:
        pl_trace_rounded_box(cr, pl_box_around(centre, 22, 13), 6.5);
        pl_paint_path(cr, &badge);
        break;
    case PL_SWATCH_RING:
        paint_sample_place(cr, centre, 7, (PlPen){.line = strong, .fill = paper, .width = 2});
        paint_sample_place(cr, centre, 3.8, (PlPen){.line = ink, .fill = paper, .width = 1});
        break;
    case PL_SWATCH_SHADE:
        for (int i = 0; i < 3; i++)
            paint_sample_place(
                cr, (PlPoint){centre.x + 9 * (i - 1), centre.y}, 5.5,
                (PlPen){.line = ink, .fill = pl_style_shade(style, role, 0.1 + 0.45 * i), .width = 0.8});
        break;
    case PL_SWATCH_FLOW:
        pl_paint_arc(cr, (PlLine){ends, 2}, FALSE, &(PlPen){.line = strong, .width = pl_flow_width(0.5)});
        break;
    case PL_SWATCH_CUT:
        pl_paint_stroke(&(PlStroke){{ends, 2}, 2, pl_style_tint(style, PL_ROLE_FAULT, 1), .dashed = TRUE},
                        cr);
        break;
    case PL_SWATCH_GHOST:
        paint_sample_place(cr, centre, 7,
                           (PlPen){.line = badge.text, .fill = badge.fill, .width = 1.1, .dashed = TRUE});
        break;
    }
}

void pl_legend_paint(const PlOverlay *overlay, cairo_t *cr, const PlTheme *theme, PlPoint corner, double room)
{
    PlPoint size = pl_legend_size(overlay, room);
    if (size.y == 0)
        return;
    cairo_save(cr);
    cairo_new_path(cr);
    cairo_translate(cr, corner.x, corner.y);
    pl_trace_rounded_box(cr, pl_box_grow((PlBox){0, 0, size.x, size.y}, -0.5), 7);
    pl_paint_path(cr, &(PlPen){.line = theme->rule, .fill = theme->paper, .width = 1});
    PlBox box = {0};
    double bottom = PADDING / 2;
    for (guint i = 0; i < overlay->legend->len; i++) {
        const PlLegendEntry *entry = &g_array_index(overlay->legend, PlLegendEntry, i);
        box = next_box(entry, box, bottom, room);
        bottom = fmax(bottom, box.bottom);
        paint_swatch(cr, &(PlStyle){theme, FALSE}, entry,
                     (PlPoint){box.left + PADDING + SWATCH_WIDTH / 2, pl_box_centre(box).y});
        pl_set_color(cr, theme->ink, 1);
        pl_text_paint(cr, PL_FONT_NOTE, entry->text,
                      (PlBox){box.left + TEXT_LEFT, box.top, box.right - PADDING, box.bottom}, 0);
    }
    cairo_restore(cr);
}
