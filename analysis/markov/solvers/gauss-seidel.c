#include "analysis/markov/solvers/gauss-seidel.h"

enum { GROUP = 4 }; /* arcs that are read together */

gboolean pl_gauss_seidel_init(PlGaussSeidel *gauss_seidel, const PlChain *chain, PlBudget *budget,
                              const PlJob *job, GError **error)
{
    *gauss_seidel = (PlGaussSeidel){.chain = chain, .job = job};
    return (gauss_seidel->holding_time = pl_block_new(budget, chain->n, sizeof(double), error)) &&
           (gauss_seidel->flow = pl_block_new(budget, chain->n, sizeof(double), error));
}

void pl_gauss_seidel_clear(PlGaussSeidel *gauss_seidel)
{
    g_free(gauss_seidel->holding_time);
    g_free(gauss_seidel->flow);
}

void pl_gauss_seidel_update(PlGaussSeidel *gauss_seidel)
{
    for (guint32 i = 0; i < gauss_seidel->chain->n && pl_pass_continues(gauss_seidel->job, i, NULL); i++)
        gauss_seidel->holding_time[i] = 1 / pl_chain_exit_rate(gauss_seidel->chain, i);
}

void pl_gauss_seidel_load(PlGaussSeidel *gauss_seidel, const double *x)
{
    const PlChain chain = *gauss_seidel->chain;
    double *restrict flow = gauss_seidel->flow;
    for (guint32 i = 0; i < chain.n && pl_pass_continues(gauss_seidel->job, i, NULL); i++) {
        pl_chain_read_ahead(&chain, chain.start[i]);
        for (guint32 arc = chain.start[i]; arc < chain.start[i + 1]; arc++)
            flow[chain.target[arc]] += x[i] * pl_chain_rate(&chain, arc);
        flow[i] = 0; /* forgets the forward arcs, which the next sweep follows */
    }
}

void pl_gauss_seidel_sweep(PlGaussSeidel *gauss_seidel, double *x)
{
    const guint32 n = gauss_seidel->chain->n;
    for (guint32 first = 0; first < n && pl_job_continues(gauss_seidel->job, NULL);
         first += PL_STATES_PER_POLL)
        pl_gauss_seidel_sweep_states(gauss_seidel, first, MIN(first + PL_STATES_PER_POLL, n), x);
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

PL_INLINE void sweep_states(const PlChain chain, const PlGaussSeidel *gauss_seidel, guint32 first,
                            guint32 end, double *x)
{
    const double *holding_time = gauss_seidel->holding_time;
    double *restrict flow = gauss_seidel->flow;
    for (gsize i = first, arc = chain.start[first]; i < end; i++) {
        const double share = flow[i] * holding_time[i];
        const gsize next = chain.start[i + 1];
        pl_chain_read_ahead(&chain, arc);
        for (; arc + GROUP <= next; arc += GROUP)
            push_group(&chain, arc, GROUP, share, flow);
        for (; arc < next; arc++)
            push_group(&chain, arc, 1, share, flow);
        flow[i] = 0; /* last, to drop what a loop brought back */
        if (x)
            x[i] = MAX(share, PL_MIN_PROBABILITY);
    }
}

/* The compiler makes a version for each way of holding the rates. */
void pl_gauss_seidel_sweep_states(PlGaussSeidel *gauss_seidel, guint32 first, guint32 end, double *x)
{
    const PlChain chain = *gauss_seidel->chain;
    if (chain.label)
        sweep_states(chain, gauss_seidel, first, end, x);
    else
        sweep_states((PlChain){chain.n, chain.start, chain.target, .rate = chain.rate}, gauss_seidel, first,
                     end, x);
}
