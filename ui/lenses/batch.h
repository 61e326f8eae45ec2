/* Running a lens for a file, where nobody can press its buttons. */
#pragma once

#include "ui/lenses/lens.h"

/* As pl_lens_run(). When the lens has nothing to show but a button that requests long work, that work is done
 * too, within the job's limits. Fails when the job is cancelled. */
PlView *pl_lens_run_batch(const PlLens *lens, const PlLensCall *call, GError **error);

/* Whether the overlay changes the picture of the net. */
gboolean pl_view_marks_net(const PlView *view);

/* A copy of `settings`, which may be NULL, with one more. */
GHashTable *pl_settings_with(GHashTable *settings, const char *key, const char *value);
