#include "analysis/markov/sweep.h"

gboolean pl_sweeper_init(PlSweeper *sweeper, const PlChain *chain, PlBudget *budget, GError **error)
{
    *sweeper = (PlSweeper){.chain = chain};
    return (sweeper->stay = pl_block_new(budget, chain->n, sizeof(double), error)) &&
           (sweeper->flow = pl_block_new(budget, chain->n, sizeof(double), error));
}

void pl_sweeper_clear(PlSweeper *sweeper)
{
    g_free(sweeper->stay);
    g_free(sweeper->flow);
}

void pl_sweeper_update(PlSweeper *sweeper)
{
    for (guint32 i = 0; i < sweeper->chain->n; i++)
        sweeper->stay[i] = 1 / pl_chain_exit_rate(sweeper->chain, i);
}

void pl_sweeper_load(PlSweeper *sweeper, const double *x)
{
    const PlChain chain = *sweeper->chain;
    double *restrict flow = sweeper->flow;
    for (guint32 i = 0; i < chain.n; i++) {
        pl_chain_read_ahead(&chain, chain.start[i]);
        for (guint32 arc = chain.start[i]; arc < chain.start[i + 1]; arc++)
            flow[chain.target[arc]] += x[i] * pl_chain_rate(&chain, arc);
        flow[i] = 0; /* forgets the forward arcs, which the next sweep follows */
    }
}

void pl_sweep(PlSweeper *sweeper, double *x)
{
    pl_sweep_states(sweeper, 0, sweeper->chain->n, x);
}

void pl_sweep_states(PlSweeper *sweeper, guint32 first, guint32 end, double *x)
{
    const PlChain chain = *sweeper->chain;
    const double *stay = sweeper->stay;
    double *restrict flow = sweeper->flow;
    for (gsize i = first, arc = chain.start[first]; i < end; i++) {
        const double share = flow[i] * stay[i];
        const gsize next = chain.start[i + 1];
        pl_chain_read_ahead(&chain, arc);
        if (chain.label)
            for (; arc < next; arc++)
                flow[chain.target[arc]] += share * chain.rate[chain.label[arc]];
        else
            for (; arc < next; arc++)
                flow[chain.target[arc]] += share * chain.rate[arc];
        flow[i] = 0; /* last, to drop what a loop brought back */
        if (x)
            x[i] = MAX(share, PL_LEAST_PROBABILITY);
    }
}
