/* The two pictures that many lenses show: a plot and a net. */
#include "ui/draw/scene/scene.h"
#include "ui/view/view.h"

#define PLOT_HEIGHT 240
#define NET_HEIGHT 180

typedef struct {
    PlPlot *plot;
    char *key;
} PlotPicture;

static void paint_plot(gpointer data, cairo_t *cr, double width, double height, const PlTheme *theme)
{
    pl_plot_paint(((const PlotPicture *)data)->plot, cr, width, height, theme);
}

static PlAction *click_plot(gpointer data, double width, double height, PlPoint at)
{
    const PlotPicture *picture = data;
    PlPlotPoint point;
    return picture->key && pl_plot_nearest(picture->plot, width, height, at, &point)
               ? pl_action_set_number(picture->key, point.x)
               : NULL;
}

static void free_plot(gpointer data)
{
    PlotPicture *picture = data;
    pl_plot_unref(picture->plot);
    g_free(picture->key);
    g_free(picture);
}

void pl_view_plot(PlView *view, const char *name, const PlPlot *plot, const char *key)
{
    static const PlPainter painter = {paint_plot, click_plot, free_plot};
    const PlotPicture picture = {pl_plot_ref(plot), g_strdup(key)};
    pl_view_picture(view, name, PLOT_HEIGHT, &painter, g_memdup2(&picture, sizeof picture));
}

typedef struct {
    PlNet *net;
    PlOverlay *overlay;
} NetPicture;

static void paint_net(gpointer data, cairo_t *cr, double width, double height, const PlTheme *theme)
{
    const NetPicture *picture = data;
    pl_paint_fitted(picture->net, picture->overlay, cr, theme, (PlBox){6, 6, width - 6, height - 6});
}

static void free_net(gpointer data)
{
    NetPicture *picture = data;
    pl_net_unref(picture->net);
    g_clear_pointer(&picture->overlay, pl_overlay_unref);
    g_free(picture);
}

void pl_view_net(PlView *view, const char *name, const PlNet *net, const PlOverlay *overlay)
{
    static const PlPainter painter = {paint_net, NULL, free_net};
    const NetPicture picture = {pl_net_ref(net), overlay ? pl_overlay_ref(overlay) : NULL};
    pl_view_picture(view, name, NET_HEIGHT, &painter, g_memdup2(&picture, sizeof picture));
}
