#include "analysis/markov/transient.h"

#include <glib/gi18n.h>
#include <math.h>

#include "analysis/base/text.h"
#include "analysis/markov/averages.h"
#include "analysis/markov/uniformization.h"
#include "analysis/states/graph.h"

/* The distance from the steady state at which a plot has shown what there is to see. */
#define NEARLY_SETTLED 0.02
#define SAME_MEASURE 1e-6 /* a relative distance that may be the solver's error */
#define UNRESOLVED 1e-9   /* the distance near which uniformization stops stepping */

enum {
    CACHED_INTERVALS = 100, /* enough for a smooth plot */
    MAX_DOUBLINGS = 100,    /* thirty decades of time */
};

double pl_round_horizon(double value)
{
    const double power = pow(10, floor(log10(value))), lead = value / power;
    if (lead <= 2)
        return power * (lead <= 1 ? 1 : 2);
    return power * (lead <= 5 ? 5 : 10);
}

/* A measure of a rare event moves long after the probabilities have nearly settled, so each is judged by its
 * own greatest distance from the long run so far, in `distances`. */
static gboolean check_measures(PlUniformized *chain, const PlSolution *limit, double *distances,
                               gboolean *settled, const PlJob *job, GError **error)
{
    const guint n_measures = limit->space->system->n_measures;
    PlFigures now = {0};
    const gboolean found =
        n_measures == 0 ||
        pl_figures_init(&now, limit->space, pl_uniformized_occupancy(chain), NULL, job, error);
    for (guint m = 0; found && m < n_measures; m++) {
        const double value = limit->figures.measures[m], distance = fabs(now.measures[m] - value);
        if (!isfinite(distance) || distance <= SAME_MEASURE * fabs(value))
            continue;
        distances[m] = MAX(distances[m], distance);
        *settled &= distance <= NEARLY_SETTLED * distances[m];
    }
    pl_figures_clear(&now);
    return found;
}

static gboolean find_horizon(PlUniformized *chain, const PlSolution *limit, double *horizon, PlJob *job,
                             GError **error)
{
    g_autofree double *distances = g_new0(double, limit->space->system->n_measures);
    double reached = pl_uniformized_step_time(chain);
    if (!pl_uniformized_advance(chain, reached, error))
        return FALSE;
    for (guint i = 0; i < MAX_DOUBLINGS; i++) {
        const double distance = pl_uniformized_distance(chain);
        gboolean settled = distance <= NEARLY_SETTLED;
        if (!check_measures(chain, limit, distances, &settled, job, error))
            return FALSE;
        if (settled || distance <= UNRESOLVED + 2 * limit->error_estimate)
            break;
        pl_job_report(job, -1, _("Finding how long the net takes to settle: over %s"),
                      pl_number(reached).text);
        if (!pl_uniformized_advance(chain, reached, error))
            return FALSE;
        reached *= 2;
    }
    pl_uniformized_restart(chain);
    *horizon = pl_round_horizon(0.75 * reached);
    return TRUE;
}

static gboolean record(PlInstant *instant, const PlSpace *space, PlUniformized *chain, const PlJob *job,
                       GError **error)
{
    const double *occupancy = pl_uniformized_occupancy(chain);
    for (guint32 i = 0; space->n_deadlocks && i < space->n_states; i++)
        instant->deadlock_probability += pl_graph_is_dead(space, i) ? occupancy[i] : 0;
    return pl_memory_check_headroom(error) &&
           pl_figures_init(&instant->figures, space, occupancy, NULL, job, error);
}

PlTransient *pl_transient(const PlSystem *system, double horizon, guint intervals, PlJob *job, GError **error)
{
    g_return_val_if_fail(horizon >= 0 && intervals > 0, NULL);
    if (!pl_method_check(&pl_method_phase_type, system, error))
        return NULL;
    const PlSolution *steady = pl_steady_state(system, job, error), *limit = pl_solution_chain(steady, error);
    g_autoptr(PlUniformized) chain = limit ? pl_uniformized_new(limit, job, error) : NULL;
    if (!chain || (horizon == 0 && !find_horizon(chain, limit, &horizon, job, error)))
        return NULL;
    g_autoptr(PlTransient) transient = g_new(PlTransient, 1);
    *transient = (PlTransient){.limit = steady};
    PlBudget unlimited = {0, G_MAXUINT64};
    if (!(transient->instants = pl_block_new(&unlimited, (guint64)intervals + 1, sizeof(PlInstant), error)))
        return NULL;
    transient->n_instants = intervals + 1;
    for (guint i = 0; i <= intervals; i++) {
        PlInstant *instant = &transient->instants[i];
        instant->time = horizon * i / intervals;
        pl_job_report(job, (double)i / intervals, _("Following the net to time %s"),
                      pl_number(instant->time).text);
        if ((i > 0 && !pl_uniformized_advance(chain, horizon / intervals, error)) ||
            !record(instant, limit->space, chain, job, error))
            return NULL;
    }
    transient->error_estimate = intervals * PL_ADVANCE_ERROR + pl_uniformized_detection_error(chain);
    return g_steal_pointer(&transient);
}

void pl_transient_free(PlTransient *transient)
{
    if (!transient)
        return;
    for (guint i = 0; i < transient->n_instants; i++)
        pl_figures_clear(&transient->instants[i].figures);
    g_free(transient->instants);
    g_free(transient);
}

static gpointer compute(const PlSystem *system, guint64 argument, PlJob *job, GError **error)
{
    double horizon;
    memcpy(&horizon, &argument, sizeof horizon);
    return pl_transient(system, horizon, CACHED_INTERVALS, job, error);
}

const PlTransient *pl_transient_cached(const PlSystem *system, double horizon, PlJob *job, GError **error)
{
    static const PlAnalysis analysis = {PL_SCOPE_ALL, compute, (GDestroyNotify)pl_transient_free};
    guint64 argument;
    memcpy(&argument, &horizon, sizeof argument);
    return pl_system_result(system, &analysis, argument, job, error);
}
