#include "analysis/markov/solvers/gauss-seidel.h"

enum { GROUP = 4 };

gboolean pl_gauss_seidel_init(PlGaussSeidel *sweeper, const PlChain *chain, PlBudget *budget, GError **error)
{
    *sweeper = (PlGaussSeidel){.chain = chain};
    return (sweeper->stay = pl_block_new(budget, chain->n, sizeof(double), error)) &&
           (sweeper->flow = pl_block_new(budget, chain->n, sizeof(double), error));
}

void pl_gauss_seidel_clear(PlGaussSeidel *sweeper)
{
    g_free(sweeper->stay);
    g_free(sweeper->flow);
}

void pl_gauss_seidel_update(PlGaussSeidel *sweeper)
{
    for (guint32 i = 0; i < sweeper->chain->n; i++)
        sweeper->stay[i] = 1 / pl_chain_exit_rate(sweeper->chain, i);
}

void pl_gauss_seidel_load(PlGaussSeidel *sweeper, const double *x)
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

void pl_gauss_seidel_sweep(PlGaussSeidel *sweeper, double *x)
{
    pl_gauss_seidel_sweep_states(sweeper, 0, sweeper->chain->n, x);
}

/* Reads the arcs of a group before it writes to their targets. That is about an eighth faster than taking
 * them one by one. */
PL_INLINE void push_group(const PlChain *chain, gsize arc, guint count, double share, double *restrict flow)
{
    guint32 targets[GROUP];
    double flows[GROUP];
    for (guint k = 0; k < count; k++) {
        targets[k] = chain->target[arc + k];
        flows[k] = share * pl_chain_rate(chain, arc + k);
    }
    for (guint k = 0; k < count; k++)
        flow[targets[k]] += flows[k];
}

PL_INLINE void sweep_states(const PlChain chain, const PlGaussSeidel *sweeper, guint32 first, guint32 end,
                            double *x)
{
    const double *stay = sweeper->stay;
    double *restrict flow = sweeper->flow;
    for (gsize i = first, arc = chain.start[first]; i < end; i++) {
        const double share = flow[i] * stay[i];
        const gsize next = chain.start[i + 1];
        pl_chain_read_ahead(&chain, arc);
        for (; arc + GROUP <= next; arc += GROUP)
            push_group(&chain, arc, GROUP, share, flow);
        for (; arc < next; arc++)
            push_group(&chain, arc, 1, share, flow);
        flow[i] = 0; /* last, to drop what a loop brought back */
        if (x)
            x[i] = MAX(share, PL_LEAST_PROBABILITY);
    }
}

/* The compiler makes a version for each way of holding the rates. */
void pl_gauss_seidel_sweep_states(PlGaussSeidel *sweeper, guint32 first, guint32 end, double *x)
{
    const PlChain chain = *sweeper->chain;
    if (chain.label)
        sweep_states(chain, sweeper, first, end, x);
    else
        sweep_states((PlChain){chain.n, chain.start, chain.target, .rate = chain.rate}, sweeper, first, end,
                     x);
}
