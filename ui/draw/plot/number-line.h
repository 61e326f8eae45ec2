/* The throughput strip's picture: a number line with the proven interval and a mark for each result. */
#pragma once

#include "ui/draw/geometry.h"
#include "ui/draw/theme.h"

typedef enum {
    PL_MARK_LOWER, /* bounds, named above the line */
    PL_MARK_UPPER,
    PL_MARK_EXACT, /* values, named below it */
    PL_MARK_ESTIMATE,
} PlMarkKind;

/* Values are throughputs, whichever way the line shows them. */
typedef struct {
    PlMarkKind kind;
    const char *label;
    double value;
    double low, high; /* a confidence interval; both 0 for none */
} PlMark;

#define PL_MAX_MARKS 10
#define PL_NUMBER_LINE_HEIGHT 60

typedef struct {
    double lower, upper; /* proven */
    PlMark marks[PL_MAX_MARKS];
    guint n_marks;
    gboolean as_cycle_time;
    gboolean of_measure; /* the values are those of a measure instead, whose interval is drawn only if it has
                            an end */
} PlNumberLine;

/* The mark of the exact value, or NULL. */
const PlMark *pl_number_line_exact(const PlNumberLine *line);

/* A mark's label and figure. A bound is rounded outwards, unless it is the exact value. */
char *pl_mark_text(const PlNumberLine *line, guint mark);

/* The box of each mark's text on a line of this width. No two overlap. A mark that cannot be shown, such as
 * an infinite one, gets an empty box. */
void pl_number_line_boxes(const PlNumberLine *line, double width, PlBox boxes[PL_MAX_MARKS]);

void pl_number_line_paint(const PlNumberLine *line, cairo_t *cr, double width, const PlTheme *theme);
