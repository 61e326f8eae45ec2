/* The figures of a Markov chain in JSON, for the commands that solve one. */
#pragma once

#include "analysis/markov/steady.h"
#include "app/cli/json.h"

/* Members of the open object: a map by name for each kind of figure. */
void pl_json_figures(PlJson *json, const PlNet *net, const PlSystem *system, const PlFigures *figures);

/* The members that say how large the chain is and how it ends. */
void pl_json_long_run(PlJson *json, const PlSolution *solution);

/* The lines for people on how it ends; none for a net that has one recurrent class and no deadlock. */
void pl_print_long_run(const PlSolution *solution);
