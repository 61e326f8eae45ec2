/* The chain embedded at the regenerations, with sparse rows. A state without a clock keeps its arcs. One
 * where a clock starts gets the probabilities of the next regeneration for rates, so that its occupancy is
 * the number of starts. */
#include <glib/gi18n.h>

#include "analysis/markov/regenerative/stationary.h"

typedef struct {
    const PlRegenerations *regenerations;
    PlSolver *solver;
    PlChain chain;
    guint64 room;
    guint32 n_arcs;
    guint32 *number;           /* by state of the process: its state in the chain */
    guint32 *position;         /* by state of the chain: its latest arc, plus one */
    PlSubordinated **by_clock; /* by transition */
} Embedded;

static void embedded_clear(Embedded *e)
{
    pl_chain_clear(&e->chain);
    g_free(e->number);
    g_free(e->position);
    g_free(e->by_clock);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Embedded, embedded_clear)

static gboolean is_embedded(const PlRegenerations *r, guint32 state)
{
    return r->is_start[state] || r->process->clock[state] == PL_NONE;
}

static gboolean add_rate(Embedded *e, guint32 row, guint32 target, double rate, GError **error)
{
    if (rate == 0)
        return TRUE;
    if (e->position[target] > e->chain.start[row]) {
        e->chain.rate[e->position[target] - 1] += rate;
        return TRUE;
    }
    if (e->n_arcs == e->room) {
        if (e->room > G_MAXINT32)
            return pl_fail(error, PL_ERROR_LIMIT,
                           _("the embedded chain is too dense; simulate the net instead"));
        if (!pl_budget_take(&e->solver->budget, e->room * (sizeof(guint32) + sizeof(double)), error) ||
            !pl_block_resize(&e->chain.target, e->room *= 2, sizeof(guint32), error) ||
            !pl_block_resize(&e->chain.rate, e->room, sizeof(double), error))
            return FALSE;
    }
    e->chain.target[e->n_arcs] = target;
    e->chain.rate[e->n_arcs++] = rate;
    e->position[target] = e->n_arcs;
    return TRUE;
}

static gboolean add_regenerations(Embedded *e, guint32 row, guint32 state, GError **error)
{
    const PlProcess *process = e->regenerations->process;
    for (guint32 arc = process->chain.start[state]; arc < process->chain.start[state + 1]; arc++)
        if (pl_process_regenerates(process, state, arc) &&
            !add_rate(e, row, e->number[process->chain.target[arc]], pl_process_flow(process, state, arc),
                      error))
            return FALSE;
    return TRUE;
}

static gboolean add_row(Embedded *e, guint32 state, GError **error)
{
    const PlRegenerations *r = e->regenerations;
    const guint32 row = e->number[state];
    if (!r->is_start[state]) {
        r->process->occupancy[state] = 1;
        return add_regenerations(e, row, state, error);
    }
    PlSubordinated *sub = e->by_clock[r->process->clock[state]];
    pl_job_report(e->solver->job, (double)row / e->chain.n, _("Building the embedded chain"));
    r->starts[state] = 1;
    if (!pl_subordinated_follow(sub, r->starts, e->solver, error))
        return FALSE;
    r->starts[state] = 0;
    for (guint32 k = 0; k < sub->n; k++)
        if (!add_regenerations(e, row, sub->states[k], error))
            return FALSE;
    return pl_job_continues(e->solver->job, error);
}

static gboolean build(Embedded *e, GError **error)
{
    const PlRegenerations *r = e->regenerations;
    const guint32 n = r->process->chain.n;
    PlBudget *budget = &e->solver->budget;
    for (guint c = 0; c < r->chains->len; c++)
        e->by_clock[((const PlSubordinated *)r->chains->pdata[c])->clock] = r->chains->pdata[c];
    if (!(e->number = pl_block_new(budget, n, sizeof(guint32), error)))
        return FALSE;
    guint32 size = 0;
    for (guint32 i = 0; i < n; i++) {
        e->number[i] = is_embedded(r, i) ? size++ : PL_NONE;
        r->starts[i] = 0;
    }
    e->room = size;
    if (!(e->position = pl_block_new(budget, size, sizeof(guint32), error)) ||
        !pl_chain_init(&e->chain, size, e->room, budget, error))
        return FALSE;
    for (guint32 i = 0; i < n; i++) {
        if (!is_embedded(r, i))
            continue;
        if (!add_row(e, i, error) || !pl_pass_continues(e->solver->job, i, error))
            return FALSE;
        e->chain.start[e->number[i] + 1] = e->n_arcs;
    }
    return TRUE;
}

gboolean pl_solve_embedded(const PlRegenerations *r, PlSolver *solver, GError **error)
{
    g_auto(Embedded) e = {.regenerations = r,
                          .solver = solver,
                          .by_clock = g_new0(PlSubordinated *, r->process->system->n_transitions)};
    g_autofree double *x = build(&e, error) ? pl_stationary(&e.chain, NULL, solver, error) : NULL;
    if (!x)
        return FALSE;
    for (guint32 i = 0; i < r->process->chain.n; i++)
        if (is_embedded(r, i))
            (r->is_start[i] ? r->starts : r->process->occupancy)[i] = x[e.number[i]];
    return pl_regenerations_follow(r, solver, error);
}
