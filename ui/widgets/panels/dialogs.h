/* Questions and messages over a window. All text is plain. */
#pragma once

#include <adwaita.h>

/* A dialog with no response yet, to be presented. It is destroyed with its parent. */
AdwMessageDialog *pl_dialog_new(gpointer parent, const char *heading, const char *body);

/* Says the file's name, the line and the cause under a heading; `path` may be NULL. */
void pl_show_error(gpointer parent, const char *heading, const char *path, const GError *error);

/* Shows sentences (char *), scrolling when they are many. */
void pl_show_list(gpointer parent, const char *heading, const GPtrArray *sentences);

/* Holds a dialog's extra child at that width, and scrolls it when it is tall. */
GtkWidget *pl_dialog_scroller_new(gpointer child, int width);

/* A kind of file to offer when saving. */
typedef struct {
    const char *label; /* marked with N_() */
    const char *suffix;
} PlFileKind;

/* Whether the name ends in a suffix of `kinds`, which ends with {0}, in either case. */
gboolean pl_is_of_kinds(const char *name, const PlFileKind *kinds);

/* `path` is NULL when the user gave up. */
typedef void (*PlPathFunc)(gpointer data, const char *path);

/* `folder` may be NULL. */
void pl_choose_open(gpointer parent, const char *folder, PlPathFunc chosen, gpointer data);

/* Further questions in a file chooser. Each function gets the `data` of the PlPathFunc. */
typedef struct {
    void (*offer)(gpointer data, GtkFileChooser *chooser);
    void (*read)(gpointer data, GtkFileChooser *chooser); /* only when a file was chosen */
} PlFileOptions;

/* As pl_choose_save(). `options` is static, and may be NULL. */
void pl_choose_save_with(gpointer parent, const char *title, const char *folder, const char *name,
                         const PlFileKind *kinds, const PlFileOptions *options, PlPathFunc chosen,
                         gpointer data);

/* `kinds` ends with {0}, and may be NULL. A name without one of their suffixes gets that of the chosen kind.
 * `folder` may be NULL. */
void pl_choose_save(gpointer parent, const char *title, const char *folder, const char *name,
                    const PlFileKind *kinds, PlPathFunc chosen, gpointer data);
