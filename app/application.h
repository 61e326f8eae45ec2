/* The editor's process: its windows, its preferences and its recent files. */
#pragma once

#include "app/preferences.h"

#define PL_TYPE_APPLICATION (pl_application_get_type())
G_DECLARE_FINAL_TYPE(PlApplication, pl_application, PL, APPLICATION, AdwApplication)

PlApplication *pl_application_new(void);

/* The one that is running. */
PlApplication *pl_application_get(void);

PlPreferences *pl_application_preferences(PlApplication *self);
const char *pl_application_drafts_folder(PlApplication *self);

/* Its items activate "win.open-recent". */
GMenuModel *pl_application_recent_menu(PlApplication *self);
void pl_application_add_recent(PlApplication *self, const char *path);

/* Forgets the recent files that are gone. */
void pl_application_prune_recent(PlApplication *self);
