/* The colours of a drawing, light and dark. */
#pragma once

#include <cairo.h>
#include <glib.h>

typedef struct {
    double red, green, blue;
} PlColor;

/* What a colour means. A role never carries meaning alone: give it a legend entry or a badge. */
typedef enum {
    PL_ROLE_FOCUS,  /* the answer: orange */
    PL_ROLE_SECOND, /* what it is compared with: blue */
    PL_ROLE_FAULT,  /* red */
    PL_ROLE_GOOD,   /* green */
    PL_ROLE_PLAIN,  /* grey */
    PL_ROLE_SERIES, /* PL_ROLE_SERIES + i is series i, for any i */
} PlRole;

typedef struct {
    gboolean dark;
    PlColor paper;  /* the background, and the inside of nodes */
    PlColor ink;    /* outlines, arcs, tokens and names */
    PlColor muted;  /* rates and other secondary text */
    PlColor rule;   /* hairlines, grids and frames */
    PlColor note;   /* behind a note */
    PlColor accent; /* the selection */
    gboolean grey;  /* the roles differ in lightness alone */
} PlTheme;

const PlTheme *pl_theme(gboolean dark);

/* The same in greyscale, for print. */
const PlTheme *pl_theme_grey(gboolean dark);

/* A role's colour for lines and areas, after the palette of Okabe and Ito (2008), whose colours stay apart
 * for colour-blind readers. Series past the seventh repeat its hues, darker and then lighter. */
PlColor pl_theme_role(const PlTheme *theme, PlRole role);

/* The same hue for text on the paper, with a contrast of at least 4.5 to 1. */
PlColor pl_theme_role_text(const PlTheme *theme, PlRole role);

/* `from` at 0, `to` at 1. */
PlColor pl_color_mix(PlColor from, PlColor to, double fraction);

/* The contrast ratio of WCAG 2, from 1 to 21. */
double pl_color_contrast(PlColor a, PlColor b);

/* Sets the source of `cr`. */
void pl_set_color(cairo_t *cr, PlColor color, double alpha);
