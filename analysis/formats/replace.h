/* Replaces files atomically, in two steps, so that several can be written before any is replaced. */
#pragma once

#include <glib.h>

typedef struct PlReplacement PlReplacement;

/* Writes the bytes to the disk beside `path`, or beside the file that it links to (which need not exist),
 * with that file's permissions. Fails with PL_ERROR_FILE, for a read-only file too. */
PlReplacement *pl_replacement_prepare(const char *path, GBytes *bytes, GError **error);

/* Puts the new file in place. One with several hard links is overwritten instead, so that all its names show
 * the new content; that alone is not atomic. */
gboolean pl_replacement_commit(PlReplacement *replacement, GError **error);

/* Removes the temporary file, if one is left. */
void pl_replacement_free(PlReplacement *replacement);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlReplacement, pl_replacement_free)
