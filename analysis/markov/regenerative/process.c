#include "analysis/markov/regenerative/process.h"

#include "analysis/states/graph.h"

gboolean pl_process_init(PlProcess *process, const PlSpace *space, const guint32 *states, guint32 n,
                         const guint32 *local, gboolean outside, PlSolver *solver, GError **error)
{
    const guint32 first = outside ? 1 : 0, size = n + first;
    guint64 n_arcs = first;
    for (guint32 k = 0; k < n; k++)
        n_arcs += pl_space_n_firings_from(space, states[k]);
    PlChain *chain = &process->chain;
    PlBudget *budget = &solver->budget;
    process->system = space->system;
    if (!pl_chain_init(chain, size, n_arcs + 1, budget, error) ||
        !(process->clock = pl_block_new(budget, size, sizeof(guint32), error)) ||
        !(process->firing = pl_block_new(budget, size, sizeof(guint32), error)) ||
        !(process->occupancy = pl_block_new(budget, size, sizeof(double), error)) ||
        !(process->fired = pl_block_new(budget, size, sizeof(double), error)))
        return FALSE;
    process->clock[0] = process->firing[0] = PL_NONE;
    chain->target[0] = 1;
    chain->rate[0] = 1;
    for (guint32 i = first, count = first; i < size; i++) {
        const guint32 state = states[i - first];
        chain->start[i] = count;
        process->clock[i] = space->clock[state];
        process->firing[i] = PL_NONE;
        for (guint32 arc = space->start[state]; arc < space->start[state + 1]; arc++, count++) {
            chain->target[count] = local[space->target[arc]];
            chain->rate[count] = pl_graph_label_rate(space, NULL, pl_graph_label(space, arc));
            if (pl_graph_transition(space, arc) == process->clock[i])
                process->firing[i] = count;
        }
        if (!pl_pass_continues(solver->job, i, error))
            return FALSE;
    }
    chain->start[size] = (guint32)n_arcs;
    return TRUE;
}

void pl_process_clear(PlProcess *process)
{
    pl_chain_clear(&process->chain);
    g_free(process->clock);
    g_free(process->firing);
    g_free(process->occupancy);
    g_free(process->fired);
}
