/* What the commands that study one quantity share: --measure and --method, and the form of a figure. */
#pragma once

#include <glib/gi18n.h>

#include "analysis/study/figure.h"
#include "analysis/study/quantity.h"
#include "app/cli/command.h"

/* Rows for a command's options. */
#define PL_OPTION_MEASURE                                                                                    \
    {                                                                                                        \
        "measure", 0, "M", N_("A measure's name or a formula, in place of the throughput")                   \
    }
#define PL_OPTION_METHOD                                                                                     \
    {                                                                                                        \
        "method", 0, "NAME", N_("exact or simulate (default: exact where that is quick)")                    \
    }
#define PL_OPTION_SEED                                                                                       \
    {                                                                                                        \
        "seed", 0, "N", N_("The same seed gives the same result (default 1)")                                \
    }

/* The quantity of --measure, or else the throughput of --transition. It borrows from the call. Fails with
 * PL_ERROR_NOT_APPLICABLE on a net without transitions. */
gboolean pl_call_quantity(const PlCall *call, PlQuantity *quantity, GError **error);

/* --method as a mask: PL_BY(PL_BY_SOLUTION), PL_BY(PL_BY_SIMULATION), or 0 when it was not given. */
gboolean pl_call_methods(const PlCall *call, guint *methods, GError **error);

/* --seed, which leaves `seed` alone when it was not given. */
gboolean pl_call_seed(const PlCall *call, guint64 *seed, GError **error);

/* "Throughput of t1", or the measure as it was typed. */
char *pl_call_quantity_title(const PlCall *call, const PlQuantity *quantity);

/* {value, low, high, quality}. A figure that is missing has nulls, and its `reason` if there is one. */
void pl_json_figure(PlJson *json, const char *key, const PlFigure *figure);

/* The method's name for scripts: "exact" or "simulate" as --method takes them, "bounds" or "approx". */
const char *pl_figure_method_name(const PlFigure *figure);

/* For people: "0.5 (exact)", or "71.2 (estimate; 95% interval 70.6 to 71.8)". */
char *pl_figure_text(const PlFigure *figure);
