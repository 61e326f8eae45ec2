#include "app/cli/solution-output.h"

#include <math.h>

#include "analysis/base/text.h"
#include "app/cli/table.h"

static void write_values(PlJson *json, const char *key, const PlSystem *system, PlKind kind,
                         const double *values)
{
    pl_json_object(json, key);
    for (guint p = 0; kind == PL_PLACE && p < system->n_places; p++)
        pl_json_number(json, system->places[p].name, values[p]);
    for (guint t = 0; kind == PL_TRANSITION && t < system->n_transitions; t++)
        pl_json_number(json, system->transitions[t].name, values[t]);
    for (guint m = 0; kind == PL_MEASURE && m < system->n_measures; m++)
        pl_json_number(json, system->measures[m].name, values[m]);
    pl_json_end(json);
}

void pl_json_figures(PlJson *json, const PlSystem *system, const PlFigures *figures)
{
    write_values(json, "throughput", system, PL_TRANSITION, figures->throughput);
    write_values(json, "utilisation", system, PL_TRANSITION, figures->utilisation);
    write_values(json, "mean_enabling", system, PL_TRANSITION, figures->mean_enabling);
    write_values(json, "mean_marking", system, PL_PLACE, figures->mean_marking);
    write_values(json, "measures", system, PL_MEASURE, figures->measures);
}

void pl_json_long_run(PlJson *json, const PlSolution *solution)
{
    pl_json_integer(json, "tangible", pl_space_n_tangible(solution->space));
    pl_json_integer(json, "vanishing",
                    pl_space_n_states(solution->space) - pl_space_n_tangible(solution->space));
    pl_json_integer(json, "deadlocks", pl_space_n_deadlocks(solution->space));
    pl_json_integer(json, "recurrent_classes", solution->n_recurrent_classes);
    pl_json_number(json, "deadlock_probability", solution->deadlock_probability);
    pl_json_number(json, "mean_time_to_deadlock", solution->time_to_deadlock);
}

void pl_print_long_run(const PlSolution *solution)
{
    if (isfinite(solution->time_to_deadlock))
        pl_print("The net ends dead, after a mean time of %s.\n",
                 pl_number_digits(solution->time_to_deadlock, 6).text);
    else if (solution->deadlock_probability > 0)
        pl_print("The net ends dead with probability %s.\n",
                 pl_number_digits(solution->deadlock_probability, 6).text);
    if (solution->n_recurrent_classes > 1)
        pl_print("It has %s recurrent classes, each weighed by the probability of reaching it.\n",
                 pl_count(solution->n_recurrent_classes).text);
}
