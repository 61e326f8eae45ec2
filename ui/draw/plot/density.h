/* A small picture of a general transition's firing time: its density, its atoms as stems, and its mean. */
#pragma once

#include "analysis/net/net.h"
#include "ui/draw/theme.h"

#define PL_DENSITY_HEIGHT 60

/* Paints the rectangle from (0, 0), leaving its background alone. Paints nothing when the time is not valid.
 */
void pl_density_paint(const PlNet *net, const PlNode *transition, cairo_t *cr, double width, double height,
                      const PlTheme *theme);

/* "mean 2, CV 0.5"; or NULL when the time is not valid. */
char *pl_density_summary(const PlNet *net, const PlNode *transition);
