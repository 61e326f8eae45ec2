#include "ui/draw/plot/plot-frame.h"

#include "ui/draw/typeset.h"

static gboolean fits_axis(double value, PlAxisFlags flags)
{
    return fabs(value) < 1e300 && (value > 0 || !(flags & PL_AXIS_LOGARITHMIC));
}

gboolean pl_plot_shows(const PlPlot *plot, const PlSample *sample)
{
    return fits_axis(sample->x, plot->x_flags) && fits_axis(sample->y, plot->y_flags) &&
           fits_axis(sample->high, plot->y_flags);
}

static PangoLayout *new_text(double em)
{
    PangoLayout *text = pl_text_layout(PL_FONT_DETAIL);
    PangoFontDescription *font = pango_font_description_from_string(PL_SANS);
    pango_font_description_set_absolute_size(font, em * PANGO_SCALE);
    pango_layout_set_font_description(text, font);
    pango_font_description_free(font);
    pango_layout_set_single_paragraph_mode(text, TRUE);
    pango_layout_set_ellipsize(text, PANGO_ELLIPSIZE_END);
    return text;
}

double pl_plot_frame_set_text(const PlPlotFrame *frame, const char *text, double room)
{
    int width;
    pango_layout_set_width(frame->text, pango_units_from_double(MAX(room, 0)));
    pango_layout_set_text(frame->text, text, -1);
    pango_layout_get_size(frame->text, &width, NULL);
    return pango_units_to_double(width);
}

double pl_plot_frame_name_room(const PlPlotFrame *frame)
{
    return frame->width - (PL_LEGEND_SAMPLE + 5) * frame->em;
}

/* Flows the entries over at most a third of the height, and returns the height that they take. */
static double place_legend(PlPlotFrame *frame)
{
    const double margin = frame->em / 2, pitch = frame->line * 1.1;
    PlPoint at = {margin, margin / 2};
    for (guint i = 0; i < frame->plot->series->len; i++) {
        const char *name = pl_plot_series(frame->plot, i)->name;
        frame->legend[i] = (PlPoint){NAN, NAN};
        if (!name)
            continue;
        const double width = PL_LEGEND_SAMPLE * frame->em +
                             pl_plot_frame_set_text(frame, name, pl_plot_frame_name_room(frame));
        const gboolean on_last_row = at.y + 2 * pitch > frame->height / 3;
        /* The last row may end in a count, and a panel has its Enlarge button in the corner of the first. */
        const double room = frame->width - margin - (on_last_row || at.y < pitch ? 3 * frame->em : 0);
        const gboolean overflows = at.x > margin && at.x + width > room;
        if (frame->unlisted || (overflows && on_last_row)) {
            frame->unlisted++;
            continue;
        }
        if (overflows)
            at = (PlPoint){margin, at.y + pitch};
        frame->legend[i] = at;
        at.x += width + frame->em;
    }
    frame->after_legend = at;
    return at.x > margin ? at.y + pitch : 0;
}

static void find_extent(const PlPlot *plot, PlPoint *least, PlPoint *most)
{
    *least = (PlPoint){INFINITY, INFINITY};
    *most = (PlPoint){-INFINITY, -INFINITY};
    for (guint s = 0; s < plot->series->len; s++) {
        const PlSeries *series = pl_plot_series(plot, s);
        const double reach = series->style == PL_SERIES_BARS ? 0.5 : 0;
        for (guint i = 0; i < series->samples->len; i++) {
            const PlSample *sample = pl_series_sample(series, i);
            if (fits_axis(sample->x, plot->x_flags)) {
                least->x = MIN(least->x, sample->x - reach);
                most->x = MAX(most->x, sample->x + reach);
            }
            if (pl_plot_shows(plot, sample)) {
                least->y = MIN(least->y, sample->y);
                most->y = MAX(most->y, sample->high);
            }
        }
    }
}

static double widest_label(const PlPlotFrame *frame, const PlPlotAxis *axis)
{
    double widest = 0;
    for (guint i = 0; i < axis->n_ticks; i++)
        widest = fmax(widest, pl_plot_frame_set_text(frame, pl_axis_label(axis, i).text, frame->width));
    return widest;
}

static gboolean has_labelled_mark(const PlPlot *plot)
{
    for (guint i = 0; i < plot->marks->len; i++)
        if (g_array_index(plot->marks, PlPlotMark, i).label)
            return TRUE;
    return FALSE;
}

/* Takes fewer ticks until their labels stay apart. */
static void place_x_axis(PlPlotFrame *frame, double least, double most)
{
    for (guint intervals = 10; intervals >= 2; intervals--) {
        frame->x = pl_axis_over(least, most, frame->plot->x_flags, intervals, FALSE);
        const double label = widest_label(frame, &frame->x);
        frame->right = MAX(floor(frame->width - MAX(frame->em, label / 2 + 2)), frame->left + 1);
        if (frame->x.n_ticks * (label + 1.2 * frame->em) <= frame->right - frame->left)
            return;
    }
}

PlPlotFrame pl_plot_frame(const PlPlot *plot, double width, double height)
{
    PlPlotFrame frame = {.plot = plot, .width = width, .height = height};
    frame.em = CLAMP(7 + MIN(width / 320, height / 220) * 3.5, 11, 22);
    frame.line = frame.em * 1.3;
    frame.text = new_text(frame.em);
    frame.legend = g_new(PlPoint, plot->series->len);
    frame.top = ceil(place_legend(&frame) + (has_labelled_mark(plot) ? 1.4 : 0.6) * frame.line);
    frame.bottom = MAX(floor(height - 2.5 * frame.line), frame.top + 1);

    PlPoint least, most;
    find_extent(plot, &least, &most);
    const guint rows = (guint)MIN((frame.bottom - frame.top) / (1.7 * frame.line), 8);
    frame.y = pl_axis_over(least.y, most.y, plot->y_flags, rows, TRUE);
    frame.left = ceil(1.3 * frame.line + widest_label(&frame, &frame.y) + 0.6 * frame.em);
    place_x_axis(&frame, least.x, most.x);
    return frame;
}

void pl_plot_frame_clear(PlPlotFrame *frame)
{
    g_free(frame->legend);
    g_object_unref(frame->text);
}

double pl_plot_frame_x(const PlPlotFrame *frame, double x)
{
    return frame->left + pl_axis_fraction(&frame->x, x) * (frame->right - frame->left);
}

double pl_plot_frame_y(const PlPlotFrame *frame, double y)
{
    return frame->bottom - pl_axis_fraction(&frame->y, y) * (frame->bottom - frame->top);
}

gboolean pl_plot_nearest(const PlPlot *plot, double width, double height, PlPoint position,
                         PlPlotPoint *point)
{
    g_auto(PlPlotFrame) frame = pl_plot_frame(plot, width, height);
    double nearest = INFINITY;
    for (guint s = 0; s < plot->series->len; s++) {
        const PlSeries *series = pl_plot_series(plot, s);
        for (guint i = 0; i < series->samples->len; i++) {
            const PlSample *sample = pl_series_sample(series, i);
            const double y = (sample->y + sample->high) / 2;
            const PlPoint at = {pl_plot_frame_x(&frame, sample->x), pl_plot_frame_y(&frame, y)};
            const double distance = fabs(at.x - position.x) + fabs(at.y - position.y) / height;
            if (pl_plot_shows(plot, sample) && distance < nearest) {
                nearest = distance;
                *point = (PlPlotPoint){s, i, series->name, sample->x, y, at};
            }
        }
    }
    return nearest < INFINITY;
}
