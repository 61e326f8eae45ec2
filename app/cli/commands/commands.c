#include "app/cli/commands/commands.h"

const PlCommand *const pl_commands[] = {
    &pl_command_info,        &pl_command_structure, &pl_command_estimate,
    &pl_command_sensitivity, &pl_command_bounds,    &pl_command_advise,
    &pl_command_states,      &pl_command_solve,     &pl_command_transient,
    &pl_command_passage,     &pl_command_simulate,  &pl_command_approx,
    &pl_command_sweep,       &pl_command_compare,   &pl_command_optimise,
    &pl_command_working,     &pl_command_convert,   &pl_command_render,
    &pl_command_report,      &pl_command_mark,      NULL,
};
