#include <math.h>

#include "ui/draw/plot/plot-frame.h"

/* Whatever the range, the ticks are few, inside it, ascending and labelled apart. */
static void test_ticks(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (guint i = 0; i < 3000; i++) {
        const double least = pow(10, g_rand_double_range(random, -12, 12)) * (i % 5 == 0 ? -1 : 1);
        const double most = least + (i % 7 ? fabs(least) * pow(10, g_rand_double_range(random, -12, 8)) : 0);
        const PlAxisFlags flags = (PlAxisFlags)g_rand_int_range(random, 0, 8);
        const PlPlotAxis axis = pl_axis_over(least, most, flags, 2 + i % 9, TRUE);
        g_assert_cmpuint(axis.n_ticks, >=, 2);
        g_assert_cmpuint(axis.n_ticks, <=, 4 + i % 9);
        g_assert_cmpfloat(pl_axis_fraction(&axis, least), >=, -1e-6);
        g_assert_cmpfloat(pl_axis_fraction(&axis, most), <=, 1 + 1e-6);
        for (guint tick = 1; tick < axis.n_ticks; tick++) {
            const PlNumber before = pl_axis_label(&axis, tick - 1), label = pl_axis_label(&axis, tick);
            g_assert_cmpfloat(axis.ticks[tick - 1], <, axis.ticks[tick]);
            g_assert_cmpstr(before.text, !=, label.text);
        }
    }
}

static void test_round_ticks(void)
{
    const PlPlotAxis tenths = pl_axis_over(0.03, 0.3, PL_AXIS_FROM_ZERO, 4, TRUE);
    const PlNumber last = pl_axis_label(&tenths, 3);
    g_assert_cmpuint(tenths.n_ticks, ==, 4);
    g_assert_cmpstr(last.text, ==, "0.3");
    g_assert_cmpuint(pl_axis_over(1, 3, PL_AXIS_WHOLE, 10, FALSE).n_ticks, ==, 3);
    const PlPlotAxis decades = pl_axis_over(0.01, 100, PL_AXIS_LOGARITHMIC, 10, FALSE);
    g_assert_cmpuint(decades.n_ticks, ==, 5);
    g_assert_cmpfloat_with_epsilon(pl_axis_fraction(&decades, 1), 0.5, 1e-12);
}

/* Squares in every style, with a gap at 3. */
static PlPlot *crowded_plot(guint n_series)
{
    PlPlot *plot =
        pl_plot_new("x <b>&", "A title that is far too long to stand beside the axis of a small plot");
    for (guint s = 0; s < n_series; s++) {
        const guint series =
            pl_plot_add_series(plot, "a <long> name", (PlSeriesStyle)(s % 4), PL_ROLE_SERIES + s);
        for (guint x = 1; x <= 6; x++)
            pl_plot_add_point(plot, series, x, x == 3 ? NAN : x * x + 40.0 * s);
    }
    pl_plot_add_mark(plot, 2.5, "here");
    pl_plot_add_mark(plot, 99, NULL);
    pl_plot_set_cursor(plot, 4);
    return plot;
}

static void test_nearest(void)
{
    g_autoptr(PlPlot) plot = crowded_plot(2), empty = pl_plot_new(NULL, NULL);
    g_auto(PlPlotFrame) frame = pl_plot_frame(plot, 320, 220);
    const PlPoint at = {pl_plot_frame_x(&frame, 5) + 3, pl_plot_frame_y(&frame, 65) - 2};
    PlPlotPoint point;
    g_assert_true(pl_plot_nearest(plot, 320, 220, at, &point));
    g_assert_cmpuint(point.series, ==, 1);
    g_assert_cmpuint(point.index, ==, 4);
    g_assert_cmpfloat(point.y, ==, 65);
    g_assert_false(pl_plot_nearest(empty, 320, 220, at, &point));
}

static void test_a_long_legend_leaves_room(void)
{
    g_autoptr(PlPlot) plot = crowded_plot(30);
    g_auto(PlPlotFrame) frame = pl_plot_frame(plot, 320, 220);
    g_assert_cmpuint(frame.unlisted, >, 0);
    g_assert_cmpfloat(frame.bottom - frame.top, >, 90);
}

static void test_export(void)
{
    static const char *const formats[][2] = {{"a.svg", "<?xml"}, {"a.PDF", "%PDF"}, {"a.png", "\x89PNG"}};
    for (guint i = 0; i < G_N_ELEMENTS(formats); i++) {
        g_autoptr(PlPlot) plot = crowded_plot(4 * i);
        g_autoptr(GBytes) bytes = pl_plot_export(plot, formats[i][0], 320, 220, pl_theme(i == 1), NULL);
        g_assert_true(memcmp(g_bytes_get_data(bytes, NULL), formats[i][1], strlen(formats[i][1])) == 0);
    }
    g_autoptr(PlPlot) plot = crowded_plot(1);
    g_autoptr(GError) error = NULL;
    g_assert_null(pl_plot_export(plot, "a.tex", 320, 220, pl_theme(FALSE), &error));
    g_assert_error(error, PL_ERROR, PL_ERROR_USAGE);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/plot/ticks", test_ticks);
    g_test_add_func("/plot/round-ticks", test_round_ticks);
    g_test_add_func("/plot/nearest", test_nearest);
    g_test_add_func("/plot/a-long-legend-leaves-room", test_a_long_legend_leaves_room);
    g_test_add_func("/plot/export", test_export);
    return g_test_run();
}
