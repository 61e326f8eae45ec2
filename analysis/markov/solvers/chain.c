#include "analysis/markov/solvers/chain.h"

#include "analysis/states/graph.h"

gboolean pl_chain_init_from(PlChain *chain, const PlSpace *space, const double *rates, PlBudget *budget,
                            GError **error)
{
    const guint32 count = space->wide ? pl_space_n_firings(space) : space->n_labels;
    *chain = (PlChain){space->n_states,
                       space->start,
                       space->target,
                       space->narrow,
                       pl_block_new(budget, count, sizeof(double), error),
                       TRUE};
    for (guint32 i = 0; chain->rate && i < count; i++)
        chain->rate[i] = pl_graph_label_rate(space, rates, space->wide ? space->wide[i] : i);
    return chain->rate != NULL;
}

gboolean pl_chain_init(PlChain *chain, guint32 n, guint64 n_arcs, PlBudget *budget, GError **error)
{
    *chain = (PlChain){.n = n};
    return (chain->start = pl_block_new(budget, (guint64)n + 1, sizeof(guint32), error)) &&
           (chain->target = pl_block_new(budget, n_arcs, sizeof(guint32), error)) &&
           (chain->rate = pl_block_new(budget, n_arcs, sizeof(double), error));
}

void pl_chain_clear(PlChain *chain)
{
    if (!chain->borrows_arcs) {
        g_free(chain->start);
        g_free(chain->target);
    }
    g_free(chain->rate);
}

double pl_chain_exit_rate(const PlChain *chain, guint32 state)
{
    double sum = 0;
    pl_chain_read_ahead(chain, chain->start[state]);
    for (guint32 arc = chain->start[state]; arc < chain->start[state + 1]; arc++)
        sum += chain->target[arc] == state ? 0 : pl_chain_rate(chain, arc);
    return sum;
}

void pl_normalize(double *x, guint32 n)
{
    double sum = 0;
    for (guint32 i = 0; i < n; i++)
        sum += x[i];
    const double scale = 1 / sum;
    for (guint32 i = 0; i < n; i++)
        x[i] *= scale;
}
