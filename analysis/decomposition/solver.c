#include "analysis/decomposition/solver.h"

#include "analysis/base/text.h"
#include <glib/gi18n.h>

/* Well below the tolerance to which a scale factor is fitted. */
#define ACCURACY 1e-6

/* How far the expected states may be over the limit for the exploration to be worth trying. */
#define SIZE_MARGIN 2

static gboolean fail_too_large(guint32 side, const PlJob *job, GError **error)
{
    const PlNumber states = pl_count(job->limits.max_states),
                   megabytes = pl_count(job->limits.max_memory >> 20);
    if (side == PL_NONE)
        return pl_fail_because(error, PL_ERROR_LIMIT, "too-large",
                               _("the skeleton does not fit in the limits of %s states and %s MB; raise "
                                 "them, choose another cut, or use the bounds or the simulation"),
                               states.text, megabytes.text);
    return pl_fail_because(error, PL_ERROR_LIMIT, "too-large",
                           _("subsystem %u does not fit in the limits of %s states and %s MB; raise them, "
                             "choose another cut, or use the bounds or the simulation"),
                           side + 1, states.text, megabytes.text);
}

/* The part's firing sequences are the net's, projected, so the net can deadlock too. The buffers at fault are
 * the missing inputs of transitions that have all their other inputs. */
static gboolean fail_deadlock(const PlSpace *space, GError **error)
{
    const PlSystem *system = pl_space_system(space);
    guint32 state = 0;
    while (pl_space_n_firings_from(space, state) > 0)
        state++;
    g_autofree gint32 *marking = g_new(gint32, system->n_places);
    pl_space_marking(space, state, marking);

    g_auto(PlWitness) why = {0};
    for (guint32 p = 0; p < system->n_places; p++) {
        const PlRow consumers = system->places[p].consumers;
        gboolean awaited = FALSE;
        for (guint i = 0; i < consumers.n; i++) {
            const PlRow inputs = system->transitions[consumers.at[i].node].inputs;
            for (guint j = 0; j < inputs.n && marking[p] < consumers.at[i].weight; j++)
                awaited |= marking[inputs.at[j].node] >= inputs.at[j].weight;
        }
        if (awaited)
            pl_nodes_add(&why.places, p);
    }
    g_autofree char *names = pl_nodes_names(system, PL_PLACE, why.places);
    pl_witness_explain(
        &why, "deadlock",
        _("the net can deadlock for want of tokens in %s, and decomposition needs a live net; add tokens"),
        names);
    return pl_witness_fail(&why, system, error);
}

gboolean pl_part_solver_open(PlPartSolver *solver, const PlCutPart *part, guint32 reference, guint32 side,
                             PlJob *job, GError **error)
{
    if (part->expected_states > SIZE_MARGIN * (double)job->limits.max_states)
        return fail_too_large(side, job, error);

    g_autoptr(GError) failure = NULL;
    solver->part = part;
    solver->accuracy = ACCURACY;
    solver->space = pl_space_explore(part->system, job, &failure);
    if (g_error_matches(failure, PL_ERROR, PL_ERROR_LIMIT))
        return fail_too_large(side, job, error);
    if (failure) {
        g_propagate_error(error, g_steal_pointer(&failure));
        return FALSE;
    }
    while (pl_part_origin(part, PL_TRANSITION, solver->reference) != reference)
        solver->reference++;
    return pl_space_n_deadlocks(solver->space) == 0 || fail_deadlock(solver->space, error);
}

void pl_part_solver_clear(PlPartSolver *solver)
{
    g_clear_pointer(&solver->solution, pl_solution_free);
    g_clear_pointer(&solver->space, pl_space_free);
}

gboolean pl_part_solve(PlPartSolver *solver, const double *rates, double *throughput, PlJob *job,
                       GError **error)
{
    const PlCutPart *part = solver->part;
    g_autofree double *own_rates = g_new(double, part->system->n_transitions);
    for (guint32 t = 0; t < part->system->n_transitions; t++)
        own_rates[t] =
            part->aggregate[t] == PL_NONE ? part->system->transitions[t].rate : rates[part->aggregate[t]];

    const PlSolveOptions options = {own_rates, solver->solution, solver->accuracy};
    PlSolution *solution = pl_solve(solver->space, &options, job, error);
    if (!solution)
        return FALSE;
    g_clear_pointer(&solver->solution, pl_solution_free);
    solver->solution = solution;
    *throughput = solution->figures.throughput[solver->reference];
    return TRUE;
}
