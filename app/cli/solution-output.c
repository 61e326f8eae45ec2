#include "app/cli/solution-output.h"

#include <glib/gi18n.h>
#include <math.h>

#include "analysis/base/text.h"
#include "app/cli/output.h"
#include "ui/view/projection.h"
#include "ui/view/results/markings.h"

static void write_mean(PlJson *json, const char *name, PlNodes nodes, gconstpointer values)
{
    pl_json_number(json, name, pl_drawn_sum((PlDrawnNode){PL_NO_ID, nodes}, values) / nodes.n);
}

void pl_json_figures(PlJson *json, const PlNet *net, const PlSystem *system, const PlFigures *figures)
{
    pl_json_by_node(json, "throughput", net, system, PL_TRANSITION, figures->throughput);
    pl_json_per_node(json, "utilisation", net, system, PL_TRANSITION, write_mean, figures->utilisation);
    pl_json_by_node(json, "mean_enabling", net, system, PL_TRANSITION, figures->mean_enabling);
    pl_json_by_node(json, "mean_marking", net, system, PL_PLACE, figures->mean_marking);
    pl_json_object(json, "measures");
    for (guint m = 0; m < system->n_measures; m++)
        pl_json_number(json, system->measures[m].name, figures->measures[m]);
    pl_json_end(json);
}

void pl_json_long_run(PlJson *json, const PlSolution *solution)
{
    const PlSpace *space = solution->space;
    if (solution->n_tangible < 0x1p53) /* up to here a double holds every whole number */
        pl_json_integer(json, "tangible", (gint64)solution->n_tangible);
    else
        pl_json_number(json, "tangible", solution->n_tangible);
    pl_json_integer(json, "vanishing", space ? pl_space_n_states(space) - pl_space_n_tangible(space) : 0);
    pl_json_integer(json, "deadlocks", space ? pl_space_n_deadlocks(space) : 0);
    pl_json_integer(json, "recurrent_classes", solution->n_recurrent_classes);
    pl_json_number(json, "deadlock_probability", solution->deadlock_probability);
    pl_json_number(json, "mean_time_to_deadlock", solution->time_to_deadlock);
}

void pl_print_long_run(const PlSolution *solution)
{
    if (isfinite(solution->time_to_deadlock))
        pl_print(_("The net ends dead, after a mean time of %s.\n"),
                 pl_number_digits(solution->time_to_deadlock, PL_PRINTED_DIGITS).text);
    else if (solution->deadlock_probability > 0)
        pl_print(_("The net ends dead with probability %s.\n"),
                 pl_number_digits(solution->deadlock_probability, PL_PRINTED_DIGITS).text);
    g_autofree char *classes = pl_recurrent_classes_text(solution);
    if (classes)
        pl_print("%s\n", classes);
}
