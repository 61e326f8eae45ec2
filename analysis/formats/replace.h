/* Replaces files atomically, in two steps, so that several can be written before any is replaced. */
#pragma once

#include <glib.h>

typedef struct PlReplacement PlReplacement;

/* Writes the bytes to the disk beside `path`, or beside the file that it links to, with that file's
 * permissions. Fails with PL_ERROR_FILE, for a read-only file too. */
PlReplacement *pl_replacement_prepare(const char *path, GBytes *bytes, GError **error);

gboolean pl_replacement_commit(PlReplacement *replacement, GError **error);

/* Removes what was written, unless it was committed. */
void pl_replacement_free(PlReplacement *replacement);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlReplacement, pl_replacement_free)
