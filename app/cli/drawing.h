/* What the commands that draw have in common. */
#pragma once

#include "app/cli/command.h"
#include "ui/lenses/lens.h"

/* The value of --output. Fails with PL_ERROR_USAGE when it is missing. */
const char *pl_call_output(const PlCall *call, const char *example, GError **error);

/* The net of the call, laid out first when its file has no positions. */
PlNet *pl_call_drawn_net(const PlCall *call, GError **error);

/* Fails with PL_ERROR_USAGE and the list of lenses. */
const PlLens *pl_call_lens(const char *id, GError **error);

/* The values of --option, text to text. Fails with PL_ERROR_USAGE. */
GHashTable *pl_call_settings(const PlCall *call, GError **error);

/* With nothing selected. */
PlLensCall pl_call_for_lens(const PlCall *call, const PlNet *net, GHashTable *settings);

/* Aims a lens by --maximise, --minimise or --measure; without them, --transition and --cycle-time, as the net
 * is aimed. Fails with PL_ERROR_USAGE. */
gboolean pl_call_aim_lens(const PlCall *call, PlLensCall *lens_call, GError **error);
