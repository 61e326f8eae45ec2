#include "analysis/passage/measure.h"

#include <glib/gi18n.h>
#include <math.h>

#include "analysis/system/builder.h"

enum { MAX_SIMULATED_TERMS = 16 }; /* the range takes a value for each choice of their ends */

static gboolean find_passage_term(const PlSystem *system, const PlTerm *term, const PlPassageRequest *how,
                                  PlEstimate *value, guint64 *events, PlJob *job, GError **error)
{
    guint count;
    const guint32 *places = pl_expr_places(term->region, &count);
    g_auto(PlNodes) region = {0};
    for (guint i = 0; i < count; i++)
        pl_nodes_add(&region, places[i]);
    PlPassageRequest request = *how;
    request.kind = PL_PASSAGE_THROUGH;
    request.places = region;
    request.sampling.level = term->is_quantile ? term->argument : request.sampling.level;
    g_autoptr(PlPassage) passage = pl_passage(system, &request, job, error);
    if (!passage)
        return FALSE;
    *value = term->is_quantile ? pl_passage_quantile(passage, term->argument)
                               : pl_passage_cdf(passage, term->argument);
    *events += passage->sampling.events;
    return TRUE;
}

static gboolean find_average(const PlSystem *system, const PlTerm *term, const PlPassageRequest *how,
                             PlEstimate *value, guint64 *events, PlJob *job, GError **error)
{
    g_autoptr(PlExpr) alone = pl_expr_of_term(term);
    if (how->method == PL_PASSAGE_EXACT) {
        const PlSolution *solution = pl_steady_state(system, job, error);
        value->mean = value->low = value->high = solution ? pl_solution_measure(solution, alone) : NAN;
        return solution != NULL;
    }
    g_autoptr(PlBuilder) builder = pl_builder_new_from(system);
    pl_builder_add_measure(builder, "term", alone);
    g_autoptr(PlSystem) measured = pl_builder_finish(builder, NULL);
    PlSimulationOptions options = pl_simulation_defaults(term->reward ? 0 : term->transition);
    options.seed = how->sampling.seed;
    options.precision = how->sampling.precision;
    options.max_events = how->sampling.max_events;
    const PlSimulation *simulation = pl_simulate(measured, &options, job, error);
    if (!simulation)
        return FALSE;
    *value = simulation->measures[0];
    *events += simulation->events;
    return TRUE;
}

gboolean pl_passage_measure(const PlSystem *system, const PlExpr *measure, const PlPassageRequest *how,
                            PlEstimate *value, guint64 *events, PlJob *job, GError **error)
{
    g_return_val_if_fail(how->method != PL_PASSAGE_BEST, FALSE);
    guint count;
    const PlTerm *terms = pl_expr_terms(measure, &count);
    const gboolean simulated = how->method == PL_PASSAGE_SIMULATED;
    if (simulated && count > MAX_SIMULATED_TERMS)
        return pl_fail(error, PL_ERROR_LIMIT,
                       _("a simulated measure with a response time has at most %d terms"),
                       MAX_SIMULATED_TERMS);
    g_autofree PlEstimate *estimates = g_new(PlEstimate, count);
    g_autofree double *values = g_new(double, count);
    *events = 0;
    for (guint i = 0; i < count; i++) {
        if (!(terms[i].region ? find_passage_term : find_average)(system, &terms[i], how, &estimates[i],
                                                                  events, job, error))
            return FALSE;
        values[i] = estimates[i].mean;
    }
    value->mean = value->low = value->high = pl_expr_combine(measure, values);
    for (guint corner = 0; simulated && corner < 1u << count; corner++) {
        for (guint i = 0; i < count; i++)
            values[i] = corner >> i & 1 ? estimates[i].high : estimates[i].low;
        value->low = fmin(value->low, pl_expr_combine(measure, values));
        value->high = fmax(value->high, pl_expr_combine(measure, values));
    }
    return TRUE;
}
