/* Measures and paints the text of a drawing. Sizes do not depend on the zoom. Each thread keeps its own cache
 * of shaped text. */
#pragma once

#include <pango/pangocairo.h>

#include "ui/draw/geometry.h"

/* The families for everything but names. */
#define PL_SANS "Cantarell, sans-serif"

typedef enum {
    PL_FONT_NAME, /* sets a subscript by pl_name_subscript() */
    PL_FONT_SUBSCRIPT,
    PL_FONT_DETAIL,
    PL_FONT_WEIGHT,
    PL_FONT_TOKENS,
    PL_FONT_BADGE,
    PL_FONT_TITLE,
    PL_FONT_NOTE,
    PL_N_FONTS,
} PlFont;

/* The width and height of a label of one or more lines. Latin and Greek text is measured without shaping it.
 */
PlPoint pl_text_size(PlFont font, const char *text);

/* Paints a label in the current source, centred in the box's height. `align` is 0 for left, 0.5 for centred
 * and 1 for right. */
void pl_text_paint(cairo_t *cr, PlFont font, const char *text, PlBox box, double align);

/* A new layout whose size does not depend on the surface or the zoom. */
PangoLayout *pl_text_layout(PlFont font);
PlPoint pl_pango_size(PangoLayout *layout);

#define PL_NOTE_PADDING 8.0

/* A note's wrapped text, owned by the cache and good until the next call of any function here. */
PangoLayout *pl_note_layout(const PlNote *note);
PlBox pl_note_box(const PlNote *note);
