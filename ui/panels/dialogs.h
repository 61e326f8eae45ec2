/* Questions and messages over a window. All text is plain. */
#pragma once

#include <adwaita.h>

/* A dialog with no response yet, to be presented. It is destroyed with its parent. */
AdwMessageDialog *pl_dialog_new(gpointer parent, const char *heading, const char *body);

/* Says "FILE:LINE: cause" under a heading; `path` may be NULL. */
void pl_show_error(gpointer parent, const char *heading, const char *path, const GError *error);

/* Shows sentences (char *), scrolling when they are many. */
void pl_show_list(gpointer parent, const char *heading, const GPtrArray *sentences);

/* A kind of file to offer when saving. */
typedef struct {
    const char *label, *suffix;
} PlFileKind;

/* `path` is NULL when the user gave up. */
typedef void (*PlPathFunc)(gpointer data, const char *path);

void pl_choose_open(gpointer parent, PlPathFunc chosen, gpointer data);

/* `kinds` ends with {0}, and may be NULL. A name without one of their suffixes gets that of the chosen kind.
 * `folder` may be NULL. */
void pl_choose_save(gpointer parent, const char *title, const char *folder, const char *name,
                    const PlFileKind *kinds, PlPathFunc chosen, gpointer data);
