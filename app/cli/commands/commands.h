/* The commands, each defined in the file of its name. */
#pragma once

#include "app/cli/command.h"

extern const PlCommand pl_command_info;
extern const PlCommand pl_command_structure;
extern const PlCommand pl_command_estimate;
extern const PlCommand pl_command_sensitivity;
extern const PlCommand pl_command_bounds;
extern const PlCommand pl_command_advise;
extern const PlCommand pl_command_states;
extern const PlCommand pl_command_solve;
extern const PlCommand pl_command_transient;
extern const PlCommand pl_command_passage;
extern const PlCommand pl_command_working;
extern const PlCommand pl_command_simulate;
extern const PlCommand pl_command_approx;
extern const PlCommand pl_command_sweep;
extern const PlCommand pl_command_compare;
extern const PlCommand pl_command_optimise;
extern const PlCommand pl_command_convert;
extern const PlCommand pl_command_render;
extern const PlCommand pl_command_report;
extern const PlCommand pl_command_mark;

/* All of them in the order of the help, then NULL. */
extern const PlCommand *const pl_commands[];
