/* What the editor remembers between runs, in a key file in the user's configuration folder. */
#pragma once

#include <adwaita.h>

#include "analysis/base/job.h"

typedef struct {
    PlLimits limits;
    AdwColorScheme style;
    int width, height;
    gboolean maximized;
    GPtrArray *recent; /* char *: paths, the newest first */
} PlPreferences;

/* What is missing or damaged takes its default. */
PlPreferences *pl_preferences_load(void);
void pl_preferences_save(const PlPreferences *preferences);
void pl_preferences_free(PlPreferences *preferences);

void pl_preferences_add_recent(PlPreferences *preferences, const char *path);
void pl_preferences_prune_recent(PlPreferences *preferences);

/* A window that edits the style and the limits, and calls `changed` after each change. */
GtkWindow *pl_preferences_window_new(PlPreferences *preferences, GCallback changed, gpointer data);
