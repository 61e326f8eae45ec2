#include "analysis/markov/solvers/multilevel.h"

#include "analysis/markov/solvers/aggregate.h"
#include "analysis/markov/solvers/gauss-seidel.h"

/* A level is the last when eliminating it costs at most the first for each arc of the finest chain, plus the
 * second. */
#define ELIMINATION_PER_ARC 2.0
#define CHEAP_ELIMINATION 1e4

/* A level is cycled twice when it is this much smaller than the last one that was. */
#define SHRINKAGE 3.0

struct PlLevel {
    PlAggregation *aggregation;
    PlGaussSeidel gauss_seidel;
    double *x;
    guint cycles;
    PlLevel *next; /* NULL for the last */
};

static double count_arcs(const PlChain *chain)
{
    return chain->start[chain->n];
}

static PlLevel *build(const PlChain *fine, const double *x, double affordable, double arcs_above,
                      PlSolver *solver, GError **error)
{
    g_autoptr(PlLevel) level = g_new0(PlLevel, 1);
    if (!pl_job_continues(solver->job, error) ||
        !(level->aggregation =
              pl_aggregation_new(fine, x, PL_GROUP_NEIGHBOURS, &solver->budget, solver->job, error)))
        return NULL;
    const PlChain *coarse = &level->aggregation->coarse;
    if (!(level->x = pl_block_new(&solver->budget, coarse->n, sizeof(double), error)))
        return NULL;
    if (coarse->n == 1 || pl_elimination_cost(coarse, solver->budget, solver->job) <= affordable)
        return g_steal_pointer(&level);
    level->cycles = SHRINKAGE * count_arcs(coarse) <= arcs_above ? 2 : 1;
    if (level->cycles > 1) {
        arcs_above = count_arcs(coarse);
        affordable = MAX(affordable / 2, CHEAP_ELIMINATION);
    }
    if (!pl_gauss_seidel_init(&level->gauss_seidel, coarse, &solver->budget, solver->job, error) ||
        !(level->next = build(coarse, level->aggregation->mass, affordable, arcs_above, solver, error)))
        return NULL;
    return g_steal_pointer(&level);
}

PlLevel *pl_levels_new(const PlChain *chain, const double *x, PlSolver *solver, GError **error)
{
    return build(chain, x, CHEAP_ELIMINATION + ELIMINATION_PER_ARC * count_arcs(chain), count_arcs(chain),
                 solver, error);
}

void pl_levels_free(PlLevel *level)
{
    g_clear_pointer(&level->next, pl_levels_free);
    g_clear_pointer(&level->aggregation, pl_aggregation_free);
    pl_gauss_seidel_clear(&level->gauss_seidel);
    g_free(level->x);
    g_free(level);
}

static void smooth(PlLevel *level)
{
    pl_gauss_seidel_load(&level->gauss_seidel, level->x);
    pl_gauss_seidel_sweep(&level->gauss_seidel, level->x);
}

static gboolean cycle(PlLevel *level, const PlSolver *solver, GError **error)
{
    const guint32 n = level->aggregation->coarse.n;
    memcpy(level->x, level->aggregation->mass, n * sizeof(double));
    pl_gauss_seidel_update(&level->gauss_seidel);
    smooth(level);
    for (guint i = 0; i < level->cycles; i++) {
        if (!pl_job_continues(solver->job, error) || !pl_levels_correct(level->next, level->x, solver, error))
            return FALSE;
        smooth(level);
    }
    pl_normalize(level->x, n);
    return pl_job_continues(solver->job, error);
}

gboolean pl_levels_correct(PlLevel *level, double *x, const PlSolver *solver, GError **error)
{
    if (!pl_aggregate(level->aggregation, x, solver->job, error))
        return FALSE;
    if (level->next
            ? !cycle(level, solver, error)
            : !pl_eliminate(&level->aggregation->coarse, level->x, solver->budget, solver->job, error))
        return FALSE;
    pl_disaggregate(level->aggregation, level->x, x);
    return TRUE;
}
