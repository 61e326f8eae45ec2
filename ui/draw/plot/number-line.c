#include "ui/draw/plot/number-line.h"

#include <glib/gi18n.h>

#include "analysis/base/text.h"
#include "ui/draw/typeset.h"

#define LINE_Y (PL_NUMBER_LINE_HEIGHT / 2.0)
#define LEFT 16.0
#define HALF_BAND 6.0
#define TEXT_HEIGHT 16.0
#define TEXT_GAP 12.0
#define SAME_VALUE 1e-6 /* a relative difference that no printed figure shows */
#define FONT PL_FONT_TITLE

static double shown(const PlNumberLine *line, double throughput)
{
    return line->as_cycle_time ? 1 / throughput : throughput;
}

static double x_of(const PlNumberLine *line, double width, double throughput)
{
    double greatest = 0;
    for (guint i = 0; i < line->n_marks; i++)
        if (isfinite(shown(line, line->marks[i].value)))
            greatest = MAX(greatest, shown(line, line->marks[i].value));
    const double fraction = shown(line, throughput) / (greatest > 0 ? 1.1 * greatest : 1);
    return round(LEFT + (width - LEFT - 2) * CLAMP(fraction, 0, 1));
}

const PlMark *pl_number_line_exact(const PlNumberLine *line)
{
    for (guint i = 0; i < line->n_marks; i++)
        if (line->marks[i].kind == PL_MARK_EXACT)
            return &line->marks[i];
    return NULL;
}

static gboolean same(double a, double b)
{
    return MIN(a, b) >= MAX(a, b) * (1 - SAME_VALUE);
}

/* The value that a mark stands for when it is no mere bound, or NaN. */
static double point_of(const PlNumberLine *line, const PlMark *mark)
{
    const PlMark *exact = pl_number_line_exact(line);
    if (mark->kind > PL_MARK_UPPER)
        return mark->value;
    if (exact)
        return same(mark->value, exact->value) ? exact->value : NAN;
    if (!same(line->lower, line->upper) || !same(mark->value, line->upper))
        return NAN;
    return line->as_cycle_time ? line->lower : line->upper;
}

char *pl_mark_text(const PlNumberLine *line, guint mark)
{
    const PlMark *it = &line->marks[mark];
    const gboolean rounds_up = (it->kind == PL_MARK_UPPER) != (line->as_cycle_time != FALSE);
    const double value = shown(line, it->value), point = point_of(line, it);
    const PlNumber rounded = rounds_up ? pl_number_above(value, 4) : pl_number_below(value, 4);
    const PlNumber figure = isnan(point) ? rounded : pl_number(shown(line, point));
    const char *label = it->kind == PL_MARK_LOWER && line->as_cycle_time ? C_("mark", "upper") : it->label;
    /* Rounded outwards, bounds that meet would seem apart; rounded alike, one of them would be false. */
    if (it->kind <= PL_MARK_UPPER && !isnan(point))
        return g_strdup(label);
    return g_strdup_printf("%s %s", label, figure.text);
}

static gboolean is_above(const PlMark *mark)
{
    return mark->kind <= PL_MARK_UPPER;
}

static void shift(PlBox *box, double by)
{
    box->left += by;
    box->right += by;
}

/* Moves each box left by half of what would remove its overlap with the boxes to its right. */
static void shift_overlaps_left(PlBox **row, guint count)
{
    double limit = INFINITY;
    for (guint i = count; i-- > 0;) {
        const double push = MAX(0, row[i]->right - limit);
        limit = row[i]->left - push - TEXT_GAP;
        shift(row[i], -push / 2);
    }
}

/* Keeps the order of a row's boxes: pushes them apart to both sides, then back inside from the right. */
static void separate_boxes(PlBox **row, guint count, double width)
{
    for (guint i = 1; i < count; i++) {
        for (guint j = i; j > 0 && row[j]->left + row[j]->right < row[j - 1]->left + row[j - 1]->right; j--) {
            PlBox *swapped = row[j];
            row[j] = row[j - 1];
            row[j - 1] = swapped;
        }
    }
    shift_overlaps_left(row, count);
    for (guint i = 0; i < count; i++)
        shift(row[i], MAX(0, (i ? row[i - 1]->right + TEXT_GAP : 0) - row[i]->left));
    for (guint i = count; i-- > 0;)
        shift(row[i], -MAX(0, row[i]->right - (i + 1 < count ? row[i + 1]->left - TEXT_GAP : width)));
    for (guint i = 0; i < count; i++)
        if (row[i]->left < -0.5)
            *row[i] = PL_EMPTY_BOX;
}

void pl_number_line_boxes(const PlNumberLine *line, double width, PlBox boxes[PL_MAX_MARKS])
{
    PlBox *rows[2][PL_MAX_MARKS];
    guint counts[2] = {0, 0};
    for (guint i = 0; i < line->n_marks; i++) {
        const PlMark *mark = &line->marks[i];
        boxes[i] = PL_EMPTY_BOX;
        if (!isfinite(shown(line, mark->value)))
            continue;
        g_autofree char *text = pl_mark_text(line, i);
        /* Of two bounds that meet, the one that limits from the left is written on the left. */
        const double lean = (mark->kind == PL_MARK_LOWER) != (line->as_cycle_time != FALSE) ? -0.25 : 0;
        const double x = x_of(line, width, mark->value) + lean, half = pl_text_size(FONT, text).x / 2;
        const double top = is_above(mark) ? 0 : PL_NUMBER_LINE_HEIGHT - TEXT_HEIGHT;
        boxes[i] = (PlBox){x - half, top, x + half, top + TEXT_HEIGHT};
        rows[is_above(mark)][counts[is_above(mark)]++] = &boxes[i];
    }
    separate_boxes(rows[0], counts[0], width);
    separate_boxes(rows[1], counts[1], width);
}

static void stroke(cairo_t *cr, double thickness, double x0, double y0, double x1, double y1)
{
    cairo_set_line_width(cr, thickness);
    cairo_move_to(cr, x0, y0);
    cairo_line_to(cr, x1, y1);
    cairo_stroke(cr);
}

/* A bound is a bar, the exact value a dot and an estimate a hollow diamond. */
static void paint_symbol(cairo_t *cr, PlMarkKind kind, double x, const PlTheme *theme)
{
    if (kind == PL_MARK_EXACT) {
        cairo_arc(cr, x, LINE_Y, 4.5, 0, 2 * G_PI);
        cairo_fill(cr);
    } else if (kind == PL_MARK_ESTIMATE) {
        cairo_move_to(cr, x - 6, LINE_Y);
        cairo_line_to(cr, x, LINE_Y - 6);
        cairo_line_to(cr, x + 6, LINE_Y);
        cairo_line_to(cr, x, LINE_Y + 6);
        cairo_close_path(cr);
        cairo_set_line_width(cr, 3);
        cairo_stroke_preserve(cr);
        pl_set_color(cr, theme->paper, 1);
        cairo_fill(cr);
    } else {
        stroke(cr, 2, x, LINE_Y - HALF_BAND - 1, x, LINE_Y + HALF_BAND + 1);
    }
}

static void paint_mark(const PlNumberLine *line, guint i, PlBox box, cairo_t *cr, double width,
                       const PlTheme *theme)
{
    static const PlRole roles[] = {PL_ROLE_SECOND, PL_ROLE_FOCUS, PL_ROLE_GOOD, PL_ROLE_PLAIN};
    const PlMark *mark = &line->marks[i];
    const double x = x_of(line, width, mark->value);
    g_autofree char *text = pl_mark_text(line, i);
    pl_set_color(cr, pl_theme_role_text(theme, roles[mark->kind]), 1);
    if (!pl_box_is_empty(box)) {
        pl_text_paint(cr, FONT, text, box, 0.5);
        stroke(cr, 1, x, LINE_Y + (is_above(mark) ? -HALF_BAND : HALF_BAND),
               CLAMP(x, box.left + 6, box.right - 6), is_above(mark) ? box.bottom + 1 : box.top - 1);
    }
    if (mark->high > mark->low)
        stroke(cr, 3, x_of(line, width, MAX(mark->low, 0)), LINE_Y, x_of(line, width, mark->high), LINE_Y);
    paint_symbol(cr, mark->kind, x, theme);
}

void pl_number_line_paint(const PlNumberLine *line, cairo_t *cr, double width, const PlTheme *theme)
{
    pl_set_color(cr, theme->muted, 1);
    pl_text_paint(cr, FONT, "0", (PlBox){0, LINE_Y - 8, LEFT - 8, LINE_Y + 8}, 1);
    stroke(cr, 1, LEFT, LINE_Y + 0.5, width, LINE_Y + 0.5);
    stroke(cr, 1, LEFT + 0.5, LINE_Y - 4, LEFT + 0.5, LINE_Y + 5);
    pl_set_color(cr, pl_theme_role(theme, PL_ROLE_FOCUS), 0.35);
    if (!line->of_measure || isfinite(line->upper) || line->lower > 0)
        stroke(cr, 2 * HALF_BAND, x_of(line, width, line->lower), LINE_Y, x_of(line, width, line->upper),
               LINE_Y);

    PlBox boxes[PL_MAX_MARKS];
    pl_number_line_boxes(line, width, boxes);
    static const PlMarkKind BOTTOM_TO_TOP[] = {PL_MARK_LOWER, PL_MARK_UPPER, PL_MARK_ESTIMATE, PL_MARK_EXACT};
    for (gsize layer = 0; layer < G_N_ELEMENTS(BOTTOM_TO_TOP); layer++) {
        const PlMarkKind kind = BOTTOM_TO_TOP[layer];
        for (guint i = 0; i < line->n_marks; i++)
            if (line->marks[i].kind == kind && isfinite(shown(line, line->marks[i].value)))
                paint_mark(line, i, boxes[i], cr, width, theme);
    }
}
