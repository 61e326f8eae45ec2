/* --maximise and --minimise, for the commands that look for something better. */
#pragma once

#include "analysis/study/comparison/experiment.h"
#include "app/cli/study-options.h"

#define PL_OPTION_MAXIMISE                                                                                   \
    {                                                                                                        \
        "maximise", 0, "M", N_("Make this measure or formula greater (default: the throughput)")             \
    }
#define PL_OPTION_MINIMISE                                                                                   \
    {                                                                                                        \
        "minimise", 0, "M", N_("Make this measure or formula smaller")                                       \
    }

/* The measure or formula of --maximise, --minimise or --measure, which is maximised; NULL when none was
 * given. Fails with PL_ERROR_USAGE on more than one. */
gboolean pl_call_aim(const PlCall *call, const char **formula, gboolean *minimise, GError **error);

/* --method and --seed. */
gboolean pl_call_experiment_options(const PlCall *call, PlExperimentOptions *options, GError **error);

/* The drawn transition of --transition, or else the first, in a net that need not compile. */
const PlNode *pl_call_drawn_reference(const PlCall *call, GError **error);

/* Splits "NAME=VALUES" at its last sign: returns the name, and points `values` into `text`. */
char *pl_split_variable(const char *text, const char **values, GError **error);
