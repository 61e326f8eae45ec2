/* The commands, each defined in the file of its name. */
#pragma once

#include "app/cli/command.h"

#define PL_PENDING __attribute__((weak))
extern const PlCommand pl_command_info;
extern const PlCommand pl_command_structure PL_PENDING;
extern const PlCommand pl_command_bounds PL_PENDING;
extern const PlCommand pl_command_advise PL_PENDING;
extern const PlCommand pl_command_states PL_PENDING;
extern const PlCommand pl_command_solve PL_PENDING;
extern const PlCommand pl_command_transient PL_PENDING;
extern const PlCommand pl_command_simulate PL_PENDING;
extern const PlCommand pl_command_approx PL_PENDING;
extern const PlCommand pl_command_sweep PL_PENDING;
extern const PlCommand pl_command_convert PL_PENDING;
extern const PlCommand pl_command_render PL_PENDING;
extern const PlCommand pl_command_report PL_PENDING;
