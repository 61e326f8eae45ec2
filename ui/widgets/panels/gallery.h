/* The start page: the examples and the lessons, with thumbnails. */
#pragma once

#include <gtk/gtk.h>

/* A card activates "win.open-file" with its URI. */
GtkWidget *pl_gallery_new(void);
