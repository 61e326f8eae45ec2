#include "ui/draw/export/export.h"

#include <cairo-pdf.h>
#include <cairo-svg.h>
#include <glib/gi18n.h>

#include "analysis/formats/replace.h"
#include "ui/draw/export/tikz.h"

#define MARGIN 12.0
#define POINTS_PER_PIXEL 0.75
#define LONGEST_PAGE 14400.0 /* in points: what PDF readers accept */
#define PNG_DENSITY 2.0
#define LONGEST_PNG 8000.0
#define MAX_PNG_PIXELS 24e6

gboolean pl_figure_format(const char *path, PlFigureFormat *format, GError **error)
{
    static const struct {
        const char *extension;
        PlFigureFormat format;
    } known[] = {{".svg", PL_FIGURE_SVG},
                 {".pdf", PL_FIGURE_PDF},
                 {".png", PL_FIGURE_PNG},
                 {".tex", PL_FIGURE_TIKZ},
                 {".tikz", PL_FIGURE_TIKZ}};
    g_autofree char *lower = g_ascii_strdown(path, -1);
    for (guint i = 0; i < G_N_ELEMENTS(known); i++) {
        if (g_str_has_suffix(lower, known[i].extension)) {
            *format = known[i].format;
            return TRUE;
        }
    }
    return pl_fail(error, PL_ERROR_USAGE,
                   _("the name %s gives no figure format; end it with .svg, .pdf, .png or .tex"), path);
}

static cairo_status_t append_bytes(void *bytes, const unsigned char *data, unsigned int length)
{
    g_byte_array_append(bytes, data, length);
    return CAIRO_STATUS_SUCCESS;
}

/* Units of the surface to a pixel of the picture. */
static double surface_scale(PlFigureFormat format, PlPoint size)
{
    double longest = MAX(size.x, size.y);
    if (format == PL_FIGURE_PNG)
        return fmin(fmin(PNG_DENSITY, LONGEST_PNG / longest), sqrt(MAX_PNG_PIXELS / (size.x * size.y)));
    return MIN(POINTS_PER_PIXEL, LONGEST_PAGE / longest);
}

static cairo_surface_t *new_surface(PlFigureFormat format, double width, double height, GByteArray *bytes)
{
    if (format == PL_FIGURE_PNG)
        return cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)width, (int)height);
    if (format == PL_FIGURE_PDF) {
        cairo_surface_t *surface = cairo_pdf_surface_create_for_stream(append_bytes, bytes, width, height);
        cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_CREATOR, "PetriLens");
        return surface;
    }
    cairo_surface_t *surface = cairo_svg_surface_create_for_stream(append_bytes, bytes, width, height);
    cairo_svg_surface_set_document_unit(surface, CAIRO_SVG_UNIT_PT);
    return surface;
}

GBytes *pl_export_picture(PlFigureFormat format, PlPoint size, const PlTheme *theme, PlPictureFunc paint,
                          gconstpointer data, GError **error)
{
    g_return_val_if_fail(format != PL_FIGURE_TIKZ, NULL);
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    double scale = surface_scale(format, size);
    cairo_surface_t *surface =
        new_surface(format, fmax(ceil(size.x * scale), 1), fmax(ceil(size.y * scale), 1), bytes);
    cairo_t *cr = cairo_create(surface);
    pl_set_color(cr, theme->paper, 1);
    cairo_paint(cr);
    cairo_scale(cr, scale, scale);
    paint(cr, data);
    cairo_status_t status = cairo_status(cr);
    cairo_destroy(cr);

    if (status == CAIRO_STATUS_SUCCESS && format == PL_FIGURE_PNG)
        status = cairo_surface_write_to_png_stream(surface, append_bytes, bytes);
    cairo_surface_finish(surface);
    if (status == CAIRO_STATUS_SUCCESS)
        status = cairo_surface_status(surface);
    cairo_surface_destroy(surface);
    if (status != CAIRO_STATUS_SUCCESS) {
        pl_fail(error, PL_ERROR_LIMIT,
                _("the picture cannot be drawn: %s; move distant nodes closer, or try another format"),
                cairo_status_to_string(status));
        return NULL;
    }
    return g_byte_array_free_to_bytes(g_steal_pointer(&bytes));
}

static gboolean has_badge(const PlOverlay *overlay, PlRole role)
{
    for (guint i = 0; i < overlay->badges->len; i++)
        if (g_array_index(overlay->badges, PlTag, i).role == role)
            return TRUE;
    return FALSE;
}

PlOverlay *pl_figure_legend(const PlOverlay *overlay, gboolean with_text)
{
    PlOverlay *legend = pl_overlay_new();
    for (guint i = 0; overlay && i < overlay->legend->len; i++) {
        const PlLegendEntry *entry = &g_array_index(overlay->legend, PlLegendEntry, i);
        if (entry->swatch != PL_SWATCH_BADGE || (with_text && has_badge(overlay, entry->role)))
            pl_overlay_legend(legend, entry->swatch, entry->role, "%s", entry->text);
    }
    return legend;
}

/* The legend stands under the net, at the left. */
static PlFigureLayout arrange_figure(const PlScene *scene, const PlOverlay *overlay, const PlTheme *theme)
{
    PlBox drawn = pl_box_is_empty(pl_scene_bounds(scene)) ? (PlBox){0, 0, 0, 0} : pl_scene_bounds(scene);
    PlPoint corner = {floor(drawn.left), ceil(drawn.bottom + MARGIN)}, legend = pl_legend_size(overlay, 0);
    if (legend.y > 0)
        drawn = pl_box_union(drawn, pl_box_shift((PlBox){0, 0, legend.x, legend.y}, corner));
    PlBox page = {floor(drawn.left), floor(drawn.top), ceil(drawn.right), ceil(drawn.bottom)};
    return (PlFigureLayout){scene, overlay, theme, pl_box_grow(page, MARGIN), corner};
}

static void paint_figure(cairo_t *cr, gconstpointer data)
{
    const PlFigureLayout *figure = data;
    cairo_translate(cr, -figure->page.left, -figure->page.top);
    pl_scene_paint(figure->scene, cr, figure->theme, FALSE);
    g_autoptr(PlOverlay) legend = pl_figure_legend(figure->overlay, pl_scene_shows_text(figure->scene, cr));
    pl_legend_paint(legend, cr, figure->theme, figure->legend, 0);
}

GBytes *pl_export_figure(const PlNet *net, const PlOverlay *overlay, const PlLettering *lettering,
                         const PlTheme *theme, PlFigureFormat format, GError **error)
{
    g_autoptr(PlScene) scene = pl_scene_new(net, overlay);
    if (lettering)
        pl_scene_set_lettering(scene, lettering);
    PlFigureLayout figure = arrange_figure(scene, overlay, theme);
    if (format == PL_FIGURE_TIKZ)
        return pl_write_tikz(&figure, error);
    PlPoint size = {pl_box_width(figure.page), pl_box_height(figure.page)};
    return pl_export_picture(format, size, theme, paint_figure, &figure, error);
}

gboolean pl_export_write(GBytes *bytes, const char *path, GError **error)
{
    g_autoptr(PlReplacement) replacement = pl_replacement_prepare(path, bytes, error);
    return replacement && pl_replacement_commit(replacement, error);
}

gboolean pl_export_file(const PlNet *net, const PlOverlay *overlay, const PlLettering *lettering,
                        const PlTheme *theme, const char *path, GError **error)
{
    PlFigureFormat format = PL_FIGURE_PNG;
    if (!pl_figure_format(path, &format, error))
        return FALSE;
    g_autoptr(GBytes) bytes = pl_export_figure(net, overlay, lettering, theme, format, error);
    return bytes && pl_export_write(bytes, path, error);
}

gboolean pl_picture_format(const char *path, PlFigureFormat *format, GError **error)
{
    return (pl_figure_format(path, format, NULL) && *format != PL_FIGURE_TIKZ) ||
           pl_fail(error, PL_ERROR_USAGE,
                   _("a plot or graph cannot be saved as “%s”; end the name with .svg, .pdf or .png"), path);
}
