#include "ui/draw/plot/plot-frame.h"

#include <math.h>

typedef struct {
    const PlPlotFrame *frame;
    const PlTheme *theme;
    cairo_t *cr;
} Painter;

/* Shows the frame's text with its middle at `y`. */
static void show_text(const Painter *painter, double x, double y, PlColor color)
{
    int height;
    pango_layout_get_size(painter->frame->text, NULL, &height);
    pl_set_color(painter->cr, color, 1);
    cairo_move_to(painter->cr, x, y - pango_units_to_double(height) / 2);
    pango_cairo_show_layout(painter->cr, painter->frame->text);
    cairo_new_path(painter->cr);
}

/* The middle of a pixel, where a hairline is sharp. */
static double sharp(double position)
{
    return floor(position) + 0.5;
}

static void hairline(const Painter *painter, PlPoint from, PlPoint to, PlColor color, double alpha)
{
    pl_set_color(painter->cr, color, alpha);
    cairo_set_line_width(painter->cr, 1);
    cairo_move_to(painter->cr, sharp(from.x), sharp(from.y));
    cairo_line_to(painter->cr, sharp(to.x), sharp(to.y));
    cairo_stroke(painter->cr);
}

static void paint_axes(const Painter *painter)
{
    const PlPlotFrame *frame = painter->frame;
    const PlTheme *theme = painter->theme;
    for (guint i = 0; i < frame->y.n_ticks; i++) {
        const double y = pl_plot_frame_y(frame, frame->y.ticks[i]);
        const double width = pl_plot_frame_set_text(frame, pl_axis_label(&frame->y, i).text, frame->width);
        hairline(painter, (PlPoint){frame->left, y}, (PlPoint){frame->right, y}, theme->rule, 0.6);
        show_text(painter, frame->left - 0.6 * frame->em - width, y, theme->muted);
    }
    for (guint i = 0; i < frame->x.n_ticks; i++) {
        const double x = pl_plot_frame_x(frame, frame->x.ticks[i]);
        const double width = pl_plot_frame_set_text(frame, pl_axis_label(&frame->x, i).text, frame->width);
        hairline(painter, (PlPoint){x, frame->bottom}, (PlPoint){x, frame->bottom + 3}, theme->muted, 1);
        show_text(painter, x - width / 2, frame->bottom + 0.85 * frame->line, theme->muted);
    }
    const PlPoint origin = {frame->left, frame->bottom};
    hairline(painter, origin, (PlPoint){frame->right, frame->bottom}, theme->muted, 1);
    hairline(painter, origin, (PlPoint){frame->left, frame->top}, theme->muted, 1);
}

/* Where the frame's text starts when it is centred on `middle`, as far as fits between `from` and `to`. */
static double centre_text(const PlPlotFrame *frame, const char *text, double middle, double from, double to)
{
    const double width = pl_plot_frame_set_text(frame, text, to - from);
    return MAX(from, MIN(middle - width / 2, to - width));
}

static void paint_titles(const Painter *painter)
{
    const PlPlotFrame *frame = painter->frame;
    const double x =
        centre_text(frame, frame->plot->x_title, (frame->left + frame->right) / 2, 0, frame->width);
    show_text(painter, x, frame->height - 0.6 * frame->line, painter->theme->ink);

    cairo_save(painter->cr);
    cairo_rotate(painter->cr, -G_PI / 2);
    const double y = centre_text(frame, frame->plot->y_title, -(frame->top + frame->bottom) / 2,
                                 -frame->height, frame->line / 2 - frame->top);
    show_text(painter, y, 0.6 * frame->line, painter->theme->ink);
    cairo_restore(painter->cr);
}

static gboolean is_inside(const PlPlotFrame *frame, double x)
{
    return x >= frame->left - 1 && x <= frame->right + 1;
}

/* A label stands at the top of its line, to the right when there is room. On the left it gets an
 * arrow, since it speaks of what follows the line. It is left out when its neighbours leave it no room. */
static void paint_marks(const Painter *painter)
{
    const PlPlotFrame *frame = painter->frame;
    const GArray *marks = frame->plot->marks;
    const double gap = frame->em / 3;
    double taken = frame->left;
    for (guint i = 0; i < marks->len; i++) {
        const PlPlotMark *mark = &g_array_index(marks, PlPlotMark, i);
        const double x = pl_plot_frame_x(frame, mark->x);
        if (!is_inside(frame, x))
            continue;
        const double next = i + 1 < marks->len ? pl_plot_frame_x(frame, mark[1].x) : INFINITY;
        const double right = (next > x ? MIN(next, frame->width) : frame->width) - x - 2 * gap;
        const double left = x - taken - 2 * gap;
        const gboolean leftwards =
            mark->label && left > right && pl_plot_frame_set_text(frame, mark->label, frame->width) > right;
        const double room = leftwards ? left : right;
        const gboolean labelled = mark->label && x >= taken - 1 && room >= 2.5 * frame->em;

        cairo_set_dash(painter->cr, (const double[]){2, 3}, 2, 0);
        hairline(painter, (PlPoint){x, frame->top - (labelled ? 1.2 * frame->line : 0)},
                 (PlPoint){x, frame->bottom}, painter->theme->muted, 1);
        cairo_set_dash(painter->cr, NULL, 0, 0);
        if (!labelled)
            continue;
        const double top = frame->top - 0.8 * frame->line;
        const double arrow = leftwards ? pl_plot_frame_set_text(frame, " →", room) : 0;
        if (leftwards)
            show_text(painter, x - gap - arrow, top, painter->theme->muted);
        const double width = pl_plot_frame_set_text(frame, mark->label, room - arrow) + arrow;
        show_text(painter, leftwards ? x - gap - width : x + gap, top, painter->theme->muted);
        taken = leftwards ? x : x + gap + width;
    }
}

static void paint_cursor(const Painter *painter)
{
    const PlPlotFrame *frame = painter->frame;
    const double x = pl_plot_frame_x(frame, frame->plot->cursor);
    if (!is_inside(frame, x))
        return;
    pl_set_color(painter->cr, painter->theme->accent, 0.22);
    cairo_rectangle(painter->cr, x - frame->em / 2, frame->top, frame->em, frame->bottom - frame->top);
    cairo_fill(painter->cr);
}

/* Markers are hollow, so that those of series with the same value show through each other. */
static void paint_marker(const Painter *painter, guint series, PlPoint at)
{
    static const struct {
        int corners;
        double turn, radius;
    } shapes[] = {{24, 0, 0.24},   {4, 0.125, 0.34}, {3, 0.75, 0.36}, {4, 0, 0.36},
                  {3, 0.25, 0.36}, {5, 0.75, 0.32},  {24, 0, 0.38}};
    const guint look = pl_plot_series(painter->frame->plot, series)->look,
                shape = look % G_N_ELEMENTS(shapes);
    const double radius = shapes[shape].radius * painter->frame->em;
    for (int i = 0; i < shapes[shape].corners; i++) {
        const double angle = 2 * G_PI * (shapes[shape].turn + (double)i / shapes[shape].corners);
        cairo_line_to(painter->cr, at.x + radius * cos(angle), at.y + radius * sin(angle));
    }
    cairo_close_path(painter->cr);
    if (look == 0)
        cairo_fill_preserve(painter->cr);
    cairo_set_line_width(painter->cr, painter->frame->em / 9);
    cairo_stroke(painter->cr);
}

static void stroke_series(const Painter *painter, guint series)
{
    /* In widths of the line. */
    static const double patterns[][4] = {
        {4, 2, 4, 2}, {1, 1.5, 1, 1.5}, {5, 1.5, 1, 1.5}, {8, 2, 8, 2}, {2, 3, 2, 3}};
    const double width = painter->frame->em / 7;
    const guint pattern = pl_plot_series(painter->frame->plot, series)->look % (G_N_ELEMENTS(patterns) + 2);
    if (pattern > 0 && pattern <= G_N_ELEMENTS(patterns)) {
        double dashes[G_N_ELEMENTS(patterns[0])];
        for (guint i = 0; i < G_N_ELEMENTS(dashes); i++)
            dashes[i] = patterns[pattern - 1][i] * width;
        cairo_set_dash(painter->cr, dashes, G_N_ELEMENTS(dashes), 0);
    }
    cairo_set_line_width(painter->cr, width);
    cairo_stroke(painter->cr);
    cairo_set_dash(painter->cr, NULL, 0, 0);
}

static gboolean has_markers(const PlPlotFrame *frame, const PlSeries *series)
{
    return series->style == PL_SERIES_MARKERS ||
           (series->style == PL_SERIES_LINE &&
            series->samples->len * frame->em <= frame->right - frame->left);
}

static PlPoint place_sample(const PlPlotFrame *frame, const PlSeries *series, guint index, gboolean high)
{
    const PlSample *sample = pl_series_sample(series, index);
    return (PlPoint){pl_plot_frame_x(frame, sample->x),
                     pl_plot_frame_y(frame, high ? sample->high : sample->y)};
}

static void fill_band(const Painter *painter, const PlSeries *series)
{
    const PlColor color = pl_theme_role(painter->theme, series->role);
    pl_set_color(painter->cr, color, 0.25);
    cairo_fill_preserve(painter->cr);
    pl_set_color(painter->cr, color, 0.6);
    cairo_set_line_width(painter->cr, 1);
    cairo_stroke(painter->cr);
}

/* Paints the samples from `first` up to `end`, which have no gap between them. */
static void paint_stretch(const Painter *painter, guint index, guint first, guint end)
{
    const PlSeries *series = pl_plot_series(painter->frame->plot, index);
    PlPoint previous = place_sample(painter->frame, series, first, FALSE);
    for (guint i = first; i < end && series->style != PL_SERIES_MARKERS; i++) {
        const PlPoint at = place_sample(painter->frame, series, i, FALSE);
        if (series->style == PL_SERIES_STEPS)
            cairo_line_to(painter->cr, at.x, previous.y);
        cairo_line_to(painter->cr, at.x, at.y);
        previous = at;
    }
    if (series->style == PL_SERIES_BAND) {
        for (guint i = end; i > first; i--) {
            const PlPoint at = place_sample(painter->frame, series, i - 1, TRUE);
            cairo_line_to(painter->cr, at.x, at.y);
        }
        cairo_close_path(painter->cr);
        fill_band(painter, series);
        return;
    }
    pl_set_color(painter->cr, pl_theme_role(painter->theme, series->role), 1);
    stroke_series(painter, index);
    if (has_markers(painter->frame, series) || end == first + 1)
        for (guint i = first; i < end; i++)
            paint_marker(painter, index, place_sample(painter->frame, series, i, FALSE));
}

static void paint_bars(const Painter *painter, guint index)
{
    const PlPlotFrame *frame = painter->frame;
    const PlSeries *series = pl_plot_series(frame->plot, index);
    const double filled = 0.8, width = filled / frame->plot->series->len; /* of the step between two bars */
    for (guint i = 0; i < series->samples->len; i++) {
        const PlSample *sample = pl_series_sample(series, i);
        if (!pl_plot_shows(frame->plot, sample))
            continue;
        const double from = sample->x - filled / 2 + index * width;
        const double left = pl_plot_frame_x(frame, from), top = pl_plot_frame_y(frame, sample->y);
        cairo_rectangle(painter->cr, left, top, fmax(pl_plot_frame_x(frame, from + width) - left, 1),
                        pl_plot_frame_y(frame, 0) - top);
    }
    pl_set_color(painter->cr, pl_theme_role(painter->theme, series->role), 1);
    cairo_fill(painter->cr);
}

static void paint_series(const Painter *painter, guint index)
{
    const PlPlot *plot = painter->frame->plot;
    const PlSeries *series = pl_plot_series(plot, index);
    if (series->style == PL_SERIES_BARS) {
        paint_bars(painter, index);
        return;
    }
    guint first = 0;
    for (guint i = 0; i <= series->samples->len; i++) {
        if (i < series->samples->len && pl_plot_shows(plot, pl_series_sample(series, i)))
            continue;
        if (i > first)
            paint_stretch(painter, index, first, i);
        first = i + 1;
    }
}

static void paint_legend_entry(const Painter *painter, guint index)
{
    const PlPlotFrame *frame = painter->frame;
    const PlSeries *series = pl_plot_series(frame->plot, index);
    const PlPoint at = {frame->legend[index].x, frame->legend[index].y + frame->line / 2};
    const double length = (PL_LEGEND_SAMPLE - 0.4) * frame->em;
    pl_set_color(painter->cr, pl_theme_role(painter->theme, series->role), 1);
    if (series->style == PL_SERIES_BAND) {
        cairo_rectangle(painter->cr, at.x, at.y - frame->em / 3, length, 2 * frame->em / 3);
        fill_band(painter, series);
    } else if (series->style == PL_SERIES_BARS) {
        cairo_rectangle(painter->cr, at.x, at.y - frame->em / 3, length, 2 * frame->em / 3);
        cairo_fill(painter->cr);
    } else if (series->style != PL_SERIES_MARKERS) {
        cairo_move_to(painter->cr, at.x, at.y);
        cairo_rel_line_to(painter->cr, length, 0);
        stroke_series(painter, index);
    }
    if (has_markers(frame, series))
        paint_marker(painter, index, (PlPoint){at.x + length / 2, at.y});
    pl_plot_frame_set_text(frame, series->name, pl_plot_frame_name_room(frame));
    show_text(painter, at.x + PL_LEGEND_SAMPLE * frame->em, at.y, painter->theme->ink);
}

static void paint_legend(const Painter *painter)
{
    const PlPlotFrame *frame = painter->frame;
    for (guint i = 0; i < frame->plot->series->len; i++)
        if (!isnan(frame->legend[i].x))
            paint_legend_entry(painter, i);
    if (frame->unlisted) {
        g_autofree char *more = g_strdup_printf("+%u", frame->unlisted);
        pl_plot_frame_set_text(frame, more, frame->width);
        show_text(painter, frame->after_legend.x, frame->after_legend.y + frame->line / 2,
                  painter->theme->muted);
    }
}

void pl_plot_paint(const PlPlot *plot, cairo_t *cr, double width, double height, const PlTheme *theme)
{
    g_auto(PlPlotFrame) frame = pl_plot_frame(plot, width, height);
    const Painter painter = {&frame, theme, cr};
    cairo_save(cr);
    cairo_new_path(cr);
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
    paint_axes(&painter);
    paint_titles(&painter);
    paint_cursor(&painter);
    paint_marks(&painter);

    /* Bands lie under lines, and the first series lies on top. */
    for (guint i = 0; i < plot->series->len; i++)
        if (pl_plot_series(plot, i)->style == PL_SERIES_BAND)
            paint_series(&painter, i);
    for (guint i = plot->series->len; i > 0; i--)
        if (pl_plot_series(plot, i - 1)->style != PL_SERIES_BAND)
            paint_series(&painter, i - 1);
    paint_legend(&painter);
    cairo_restore(cr);
}
