/* A figure as a LaTeX document in which each place and transition is a named TikZ node. */
#pragma once

#include "ui/draw/scene/scene.h"

typedef struct {
    const PlScene *scene;
    const PlOverlay *overlay; /* may be NULL */
    const PlTheme *theme;
    PlBox page;
    PlPoint legend; /* its top left corner */
} PlFigureLayout;

/* Fails with PL_ERROR_LIMIT when the page is larger than TeX can measure. */
GBytes *pl_write_tikz(const PlFigureLayout *figure, GError **error);
