/* The distribution is a sum of exponentials, whose fast parts die out early. So it is integrated by Boole's
 * rule on steps that double as the time does, from a first stretch no longer than the fastest holding time.
 */
#include "analysis/markov/accumulated.h"

#include <glib/gi18n.h>
#include <math.h>

#include "analysis/markov/averages.h"
#include "analysis/markov/uniformization.h"

enum { STEPS = 32 }; /* in each stretch, which integrates any decaying exponential to about 1e-10 */

/* Adds `share` times the average occupancy over the next `length` of time. */
static gboolean integrate(PlUniformized *chain, double length, double share, double *sum, guint32 n,
                          GError **error)
{
    static const double boole[] = {14, 32, 12, 32};
    for (guint i = 0; i <= STEPS; i++) {
        if (i > 0 && !pl_uniformized_advance(chain, length / STEPS, error))
            return FALSE;
        const double weight = (i % STEPS == 0 ? boole[0] / 2 : boole[i % 4]) * 2 / 45 / STEPS;
        pl_add_multiple(sum, pl_uniformized_occupancy(chain), share * weight, n);
    }
    return TRUE;
}

static void figures_free(gpointer figures)
{
    pl_figures_clear(figures);
    g_free(figures);
}

static gpointer compute(const PlSystem *system, guint64 argument, PlJob *job, GError **error)
{
    double horizon;
    memcpy(&horizon, &argument, sizeof horizon);
    const PlSolution *limit = pl_solution_chain(pl_steady_state(system, job, error), error);
    g_autoptr(PlUniformized) chain = limit ? pl_uniformized_new(limit, job, error) : NULL;
    PlBudget budget = {0, job->limits.max_memory};
    const guint32 n = chain ? pl_space_n_states(limit->space) : 0;
    g_autofree double *sum = chain ? pl_block_new(&budget, n, sizeof *sum, error) : NULL;
    if (!sum)
        return NULL;
    int doublings = 0;
    while (ldexp(horizon, -doublings) > pl_uniformized_step_time(chain))
        doublings++;
    for (int i = 0; i <= doublings; i++) {
        const double share = ldexp(1, MAX(i - 1, 0) - doublings);
        pl_job_report(job, share, _("Accumulating the figures over the period"));
        if (!integrate(chain, share * horizon, share, sum, n, error))
            return NULL;
    }
    PlFigures *figures = g_new0(PlFigures, 1);
    if (!pl_figures_init(figures, limit->space, sum, NULL, job, error))
        g_clear_pointer(&figures, figures_free);
    return figures;
}

const PlFigures *pl_period_averages(const PlSystem *system, double horizon, PlJob *job, GError **error)
{
    static const PlAnalysis analysis = {PL_SCOPE_ALL, compute, figures_free};
    guint64 argument;
    memcpy(&argument, &horizon, sizeof argument);
    return pl_system_result(system, &analysis, argument, job, error);
}
