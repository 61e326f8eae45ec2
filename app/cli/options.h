/* A command's words, parsed with GOption, and its help. */
#pragma once

#include "app/cli/command.h"

/* Takes the options out of `words` (the command's name first), and returns their values by name. For --help
 * it prints the help as well. */
GHashTable *pl_options_parse(const PlCommand *command, char ***words, GError **error);
