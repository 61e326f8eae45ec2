/* Saving a window's document, and the question before its changes are lost. */
#pragma once

#include "app/window.h"

void pl_save(PlWindow *window);
void pl_save_as(PlWindow *window);

/* TRUE when the window must stay for now; it is destroyed once the user has saved or given up the changes. */
gboolean pl_ask_before_closing(PlWindow *window);

/* Where a file made from the document belongs: its folder, or NULL; and its name without the extension. */
char *pl_suggest_folder(PlDocument *document);
char *pl_suggest_name(PlDocument *document);
