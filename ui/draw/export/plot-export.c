#include "ui/draw/plot/plot.h"

#include "ui/draw/export/export.h"

typedef struct {
    const PlPlot *plot;
    PlPoint size;
    const PlTheme *theme;
} Page;

static void paint_page(cairo_t *cr, gconstpointer data)
{
    const Page *page = data;
    pl_plot_paint(page->plot, cr, page->size.x, page->size.y, page->theme);
}

GBytes *pl_plot_export(const PlPlot *plot, const char *path, double width, double height,
                       const PlTheme *theme, GError **error)
{
    PlFigureFormat format;
    if (!pl_picture_format(path, &format, error))
        return NULL;
    const Page page = {plot, {width, height}, theme};
    return pl_export_picture(format, page.size, theme, paint_page, &page, error);
}
