/* Sets a document from top to bottom over A4 pages, in the light theme. Sizes are pixels of the screen. */
#pragma once

#include <pango/pango.h>

#include "ui/draw/geometry.h"
#include "ui/draw/theme.h"

#define PL_PAGE_SIZE ((PlPoint){793, 1122})

typedef enum {
    PL_TYPE_TITLE,
    PL_TYPE_SECTION,
    PL_TYPE_HEADING,
    PL_TYPE_BODY,
    PL_TYPE_NOTE,
    PL_TYPE_FORMULA,
    PL_TYPE_WARNING,
    PL_TYPE_FAULT,
    PL_TYPE_FIGURE, /* a headline result */
} PlType;

typedef struct PlPages PlPages;

struct PlPages {
    cairo_t *cr;
    const char *footer;
    guint number;
    gboolean turned;                      /* this page lies on its side */
    double y;                             /* where the next thing goes */
    void (*at_next_page)(PlPages *pages); /* sets `held` at the top of the next page, once; may be NULL */
    gconstpointer held;
};

/* `cr` draws on a PDF. `footer` stands with the number at the foot of each page. */
PlPages pl_pages_start(cairo_t *cr, const char *footer, gboolean turned);

/* Starts a page that lies on its side, for a wide figure. Text keeps its width, and the next page is upright.
 */
void pl_pages_turn(PlPages *pages);

/* The size of a page within its margins. */
PlPoint pl_pages_room(gboolean turned);

/* Starts a new page unless so much height is left on this one. */
void pl_pages_reserve(PlPages *pages, double height);

/* Whether so much height is left on this page. */
gboolean pl_pages_fits(const PlPages *pages, double height);

/* Sets what is held for the next page, if anything. */
void pl_pages_flush(PlPages *pages);

/* Takes a box as wide as the text, on one page. */
PlBox pl_pages_take(PlPages *pages, double height);
double pl_pages_width(void);

/* Plain text, wrapped, and broken over pages when it must be. */
void pl_pages_text(PlPages *pages, PlType type, const char *text);

/* The same with attributes, which may be NULL. */
void pl_pages_styled_text(PlPages *pages, PlType type, const char *text, PangoAttrList *attributes);

/* A ruled row of a list. All but the title may be NULL. */
void pl_pages_row(PlPages *pages, const PlColor *swatch, const char *title, const char *subtitle,
                  const char *value);

/* `count` names, each followed in `cells` by its figure, down several columns. FALSE, with nothing set, when
 * they are too wide. */
gboolean pl_pages_pairs(PlPages *pages, char *const *cells, guint count);

/* A table of `count` cells, row by row with the headings first; these are repeated on each page. */
void pl_pages_table(PlPages *pages, guint columns, char *const *cells, guint count);
