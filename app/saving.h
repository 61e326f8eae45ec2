/* Saving a window's document, and the question before its changes are lost. */
#pragma once

#include "app/window.h"
#include "ui/widgets/panels/dialogs.h"

void pl_save(PlWindow *window);
void pl_save_as(PlWindow *window);

/* TRUE when the window must stay for now; it is destroyed once the user has saved or given up the changes. */
gboolean pl_ask_before_closing(PlWindow *window);

/* The window whose document is saved in that file, under whatever name, or NULL. `path` may be NULL. */
PlWindow *pl_window_saving_to(const char *path);

/* Refuses a file that an open net was imported from, or that a window other than `owner` saves to. */
gboolean pl_check_destination(const char *path, PlWindow *owner, GError **error);

/* Where a file made from the document belongs: its folder, or NULL; and its name without the extension,
 * which differs from the imported file's if that would be of one of the `kinds` (may be NULL). */
char *pl_suggest_folder(PlDocument *document);
char *pl_suggest_name(PlDocument *document, const PlFileKind *kinds);
