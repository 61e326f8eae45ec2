#include "ui/draw/export/page-figure.h"

#include "ui/draw/export/export.h"
#include "ui/draw/scene/scene.h"

#define SPACE 10.0
#define HEADING_HEIGHT 110.0
#define USUAL_HEIGHT 400.0
#define MAX_ZOOM 0.85
#define LEGIBLE_ZOOM 0.62      /* a rate is then about five points high */
#define MIN_LANDSCAPE_GAIN 1.2 /* in zoom, for a figure to get a landscape page */

static double legend_height(const PlOverlay *overlay, gboolean turned)
{
    const double height = pl_legend_size(overlay, pl_pages_room(turned).x).y;
    return height > 0 ? height + SPACE : 0;
}

static double zoom_to_fill(PlBox bounds, const PlOverlay *overlay, gboolean turned)
{
    const PlPoint room = pl_pages_room(turned);
    const double height = fmax(room.y - HEADING_HEIGHT - 2 * SPACE - legend_height(overlay, turned), SPACE);
    return fmin(MAX_ZOOM, fmin(room.x / pl_box_width(bounds), height / pl_box_height(bounds)));
}

PlPageFigure pl_page_figure(const PlNet *net, const PlOverlay *overlay)
{
    g_autoptr(PlScene) scene = pl_scene_new(net, overlay);
    const PlBox bounds = pl_scene_bounds(scene);
    PlPageFigure figure = {.net = net, .overlay = overlay};
    if (pl_box_is_empty(bounds))
        return figure;
    const double upright = zoom_to_fill(bounds, overlay, FALSE), turned = zoom_to_fill(bounds, overlay, TRUE);
    figure.turned = upright < LEGIBLE_ZOOM && turned > MIN_LANDSCAPE_GAIN * upright;
    figure.zoom =
        figure.turned ? turned : fmin(upright, fmax(LEGIBLE_ZOOM, USUAL_HEIGHT / pl_box_height(bounds)));
    figure.height = figure.zoom * pl_box_height(bounds) + 2 * SPACE + legend_height(overlay, figure.turned);
    return figure;
}

void pl_pages_prepare(PlPages *pages, const PlPageFigure *figure)
{
    if (figure->turned)
        pl_pages_turn(pages);
    else
        pl_pages_reserve(pages, 2 * HEADING_HEIGHT);
}

static void set_held(PlPages *pages)
{
    pl_pages_figure(pages, pages->held);
}

void pl_pages_float(PlPages *pages, const PlPageFigure *figure)
{
    if (figure->turned || pl_pages_fits(pages, figure->height)) {
        pl_pages_figure(pages, figure);
        return;
    }
    pages->held = figure;
    pages->at_next_page = set_held;
}

void pl_pages_figure(PlPages *pages, const PlPageFigure *figure)
{
    if (!(figure->zoom > PL_MIN_ZOOM))
        return;
    g_autoptr(PlScene) scene = pl_scene_new(figure->net, figure->overlay);
    const PlBox bounds = pl_scene_bounds(scene), box = pl_pages_take(pages, figure->height);
    const double width = pl_pages_room(pages->turned).x;
    const double zoom = fmin(figure->zoom, width / pl_box_width(bounds));
    cairo_t *cr = pages->cr;
    cairo_save(cr);
    cairo_rectangle(cr, box.left, box.top, width, figure->height);
    cairo_clip(cr);
    cairo_translate(cr, box.left + width / 2, box.top + SPACE);
    cairo_scale(cr, zoom, zoom);
    cairo_translate(cr, -pl_box_centre(bounds).x, -bounds.top);
    pl_scene_paint(scene, cr, pl_theme(FALSE), FALSE);
    g_autoptr(PlOverlay) legend = pl_figure_legend(figure->overlay, pl_scene_shows_text(scene, cr));
    cairo_restore(cr);
    pl_legend_paint(legend, cr, pl_theme(FALSE),
                    (PlPoint){box.left, box.top + zoom * pl_box_height(bounds) + 2 * SPACE}, width);
}
