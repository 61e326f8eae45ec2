/* A page of Markdown as widgets. */
#pragma once

#include <gtk/gtk.h>

/* Called with a link's target as written. Returns whether it has followed the link. */
typedef gboolean (*PlLinkFunc)(gpointer data, const char *target);

/* Sets the text of a resource, whose pictures are resources beside it. NULL when there is no such resource.
 */
GtkWidget *pl_markdown_new(const char *resource, PlLinkFunc follow, gpointer data);

/* The heading of a page that a link's fragment names, or NULL. */
GtkWidget *pl_markdown_heading(GtkWidget *page, const char *fragment);
