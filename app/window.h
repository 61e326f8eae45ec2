/* A window: the header, and under it either the start page or one document's workspace. */
#pragma once

#include "app/workspace.h"

#define PL_TYPE_WINDOW (pl_window_get_type())
G_DECLARE_FINAL_TYPE(PlWindow, pl_window, PL, WINDOW, AdwApplicationWindow)

/* Empty, and not yet shown. */
PlWindow *pl_window_new(void);

/* PlWindow *: all of them, the one last used first. */
GPtrArray *pl_windows(void);

/* NULL until the window has had a document. */
PlWorkspace *pl_window_workspace(PlWindow *self);
PlDocument *pl_window_document(PlWindow *self);

/* Shows the document: in `self` (may be NULL) if that holds nothing the user would miss, or else in a new
 * window. Returns the window. */
PlWindow *pl_window_show_document(PlWindow *self, PlDocument *document);

/* The same in `self`, whatever it holds. */
PlWindow *pl_window_replace_document(PlWindow *self, PlDocument *document);

/* Shows the start page, or goes back to the document. */
void pl_window_show_gallery(PlWindow *self, gboolean shown);
gboolean pl_window_shows_gallery(PlWindow *self);

/* A short message that goes by itself. The toast belongs to the window. */
AdwToast *pl_window_toast(PlWindow *self, const char *text);
