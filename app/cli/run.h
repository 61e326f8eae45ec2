/* One run of a command: reads the file, applies the common options, compiles the net and calls the command.
 */
#pragma once

#include "app/cli/command.h"

/* `call` has its path, output and options. Fails as the command does, or any step before it. */
gboolean pl_command_run(const PlCommand *command, PlCall call, GError **error);
