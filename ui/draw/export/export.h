/* Figures: a net with its overlay and legend, cropped to what is drawn. */
#pragma once

#include "ui/draw/lettering.h"
#include "ui/draw/overlay.h"

typedef enum {
    PL_FIGURE_SVG,
    PL_FIGURE_PDF,
    PL_FIGURE_PNG,  /* two pixels to each of the screen's, or fewer for a very large net */
    PL_FIGURE_TIKZ, /* a LaTeX document */
} PlFigureFormat;

/* By the extension: .svg, .pdf, .png, .tex or .tikz, in either case. Fails with PL_ERROR_USAGE. */
gboolean pl_figure_format(const char *path, PlFigureFormat *format, GError **error);

/* The same for pl_export_picture(), which writes no TikZ. */
gboolean pl_picture_format(const char *path, PlFigureFormat *format, GError **error);

/* `overlay` and `lettering` may be NULL. Safe on any thread. Fails with PL_ERROR_LIMIT on a net too wide for
 * TeX. */
GBytes *pl_export_figure(const PlNet *net, const PlOverlay *overlay, const PlLettering *lettering,
                         const PlTheme *theme, PlFigureFormat format, GError **error);

/* Writes the figure atomically, in the format of the path's extension. */
gboolean pl_export_file(const PlNet *net, const PlOverlay *overlay, const PlLettering *lettering,
                        const PlTheme *theme, const char *path, GError **error);

/* An overlay with only a legend: that of `overlay`, which may be NULL, less the entries for badges that are
 * not drawn. None are in a picture without text. */
PlOverlay *pl_figure_legend(const PlOverlay *overlay, gboolean with_text);

/* Any picture as SVG, PDF or PNG: `paint` draws on a page of that size, in pixels of the screen, which is
 * filled with the theme's paper. In a PDF it may call cairo_show_page() to start another. */
typedef void (*PlPictureFunc)(cairo_t *cr, gconstpointer data);
GBytes *pl_export_picture(PlFigureFormat format, PlPoint size, const PlTheme *theme, PlPictureFunc paint,
                          gconstpointer data, GError **error);

/* Writes a file atomically. Fails with PL_ERROR_FILE. */
gboolean pl_export_write(GBytes *bytes, const char *path, GError **error);
