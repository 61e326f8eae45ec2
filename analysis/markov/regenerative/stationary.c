/* Chooses between the embedded chain, which costs a series for each state where a clock starts, and
 * iteration, which costs one for each step. */
#include "analysis/markov/regenerative/stationary.h"

/* Multiplications for the rows of the embedded chain: before any iteration, and after one has failed. */
#define CHEAP_COST 2e7
#define AFFORDABLE_COST 1e11

enum {
    TYPICAL_ITERATIONS = 20,

    /* A relative error in each row can grow by the number of states (O'Cinneide 1993), but in fact grows by
     * the number of regenerations on the way across the process, which is rarely more than this. */
    MAX_AMPLIFICATION = 1000,
};

static void regenerations_clear(PlRegenerations *regenerations)
{
    g_clear_pointer(&regenerations->chains, g_ptr_array_unref);
    g_free(regenerations->is_start);
    g_free(regenerations->starts);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PlRegenerations, regenerations_clear)

gboolean pl_regenerations_follow(const PlRegenerations *regenerations, PlSolver *solver, GError **error)
{
    for (guint c = 0; c < regenerations->chains->len; c++)
        if (!pl_subordinated_follow(regenerations->chains->pdata[c], regenerations->starts, solver, error))
            return FALSE;
    return TRUE;
}

static gboolean prepare(PlRegenerations *r, PlSolver *solver, GError **error)
{
    const PlProcess *process = r->process;
    const PlChain *chain = &process->chain;
    if (!(r->chains = pl_subordinated_chains(r->process, solver, error)) ||
        !(r->is_start = pl_block_new(&solver->budget, chain->n, sizeof *r->is_start, error)) ||
        !(r->starts = pl_block_new(&solver->budget, chain->n, sizeof *r->starts, error)))
        return FALSE;
    for (guint32 i = 0; i < chain->n; i++) {
        for (guint32 arc = chain->start[i]; arc < chain->start[i + 1]; arc++)
            if (pl_process_regenerates(process, i, arc) && process->clock[chain->target[arc]] != PL_NONE)
                r->is_start[chain->target[arc]] = TRUE;
        if (!pl_pass_continues(solver->job, i, error))
            return FALSE;
    }
    return TRUE;
}

static gboolean solve(const PlRegenerations *r, PlRegenerativeMethod method, PlSolver *solver, GError **error)
{
    double rows = 0, iteration = 0;
    for (guint c = 0; c < r->chains->len; c++) {
        const PlSubordinated *sub = r->chains->pdata[c];
        const double cost = pl_subordinated_cost(sub);
        iteration += cost;
        for (guint32 k = 0; k < sub->n_running; k++)
            rows += r->is_start[sub->states[k]] * cost;
    }
    const gboolean is_cheap = rows <= MAX(CHEAP_COST, TYPICAL_ITERATIONS * iteration);
    if (r->chains->len == 0 || method == PL_REGENERATIVE_EMBEDDED ||
        (method == PL_REGENERATIVE_BEST && is_cheap))
        return pl_solve_embedded(r, solver, error);
    g_autoptr(GError) failure = NULL;
    if (pl_solve_matrix_free(r, solver, &failure))
        return TRUE;
    if (method == PL_REGENERATIVE_BEST && g_error_matches(failure, PL_ERROR, PL_ERROR_NUMERIC) &&
        rows <= AFFORDABLE_COST)
        return pl_solve_embedded(r, solver, error);
    g_propagate_error(error, g_steal_pointer(&failure));
    return FALSE;
}

gboolean pl_process_solve(PlProcess *process, PlRegenerativeMethod method, PlSolver *solver, GError **error)
{
    g_auto(PlRegenerations) regenerations = {.process = process};
    if (!prepare(&regenerations, solver, error) || !solve(&regenerations, method, solver, error))
        return FALSE;
    double most = 0;
    for (guint c = 0; c < regenerations.chains->len; c++)
        most = MAX(most, ((const PlSubordinated *)regenerations.chains->pdata[c])->error);
    solver->error += most * MIN(process->chain.n, MAX_AMPLIFICATION);
    return TRUE;
}
