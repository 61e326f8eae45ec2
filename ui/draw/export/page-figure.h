/* A net with its legend on the pages of a document, as large as it needs to be read. */
#pragma once

#include "ui/draw/export/pages.h"
#include "ui/draw/overlay.h"

typedef struct {
    const PlNet *net;
    const PlOverlay *overlay; /* may be NULL */
    gboolean turned;          /* it wants a page on its side */
    double zoom;
    double height; /* with the legend; 0 for an empty net */
} PlPageFigure;

/* Leaves room on its page for a heading and a few lines. Borrows the net, which has no notes, and the
 * overlay. */
PlPageFigure pl_page_figure(const PlNet *net, const PlOverlay *overlay);

/* Starts a page of the kind that the figure wants, unless this one has room for its heading and some text. */
void pl_pages_prepare(PlPages *pages, const PlPageFigure *figure);

void pl_pages_figure(PlPages *pages, const PlPageFigure *figure);

/* Sets the figure here if it fits, and otherwise lets the text fill the page and sets it at the top of the
 * next. The figure must last until pl_pages_flush(). */
void pl_pages_float(PlPages *pages, const PlPageFigure *figure);
