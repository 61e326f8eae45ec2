#include "analysis/decomposition/rates.h"

#include <math.h>

#include "analysis/decomposition/model.h"

/* An aggregate that is never busy gets a rate as if it were busy this share of the time. */
#define MIN_UTILISATION 1e-6

/* The factor is sought between this and its inverse. */
#define MAX_SCALE 1e3

/* A relative difference of throughputs that is small beside the tolerance of the iteration. */
#define SCALE_TOLERANCE 2e-5

/* Enough for bisection over the whole range. */
#define MAX_TRIALS 40

/* How fast the bracket grows towards an end that has not been tried. */
#define BRACKET_GROWTH 4

#define STATES_BETWEEN_POLLS 4096

typedef struct {
    const PlDecomposition *decomposition;
    guint side;
    const guint32 *place_in_part;
    double *busy;
} Measurement;

static void add_busy_servers(const Measurement *measurement, const gint32 *marking, double probability)
{
    for (guint s = 0; s < measurement->decomposition->n_aggregates; s++) {
        const PlAggregate *aggregate = &measurement->decomposition->aggregates[s];
        if (aggregate->side != measurement->side)
            continue;
        gint64 busy = aggregate->servers;
        for (guint i = 0; i < aggregate->inputs->len; i++) {
            const GArray *path = aggregate->inputs->pdata[i];
            gint64 tokens = 0;
            for (guint j = 0; j < path->len; j++)
                tokens += marking[measurement->place_in_part[g_array_index(path, guint32, j)]];
            busy = MIN(busy, tokens);
        }
        measurement->busy[s] += probability * (double)busy;
    }
}

gboolean pl_measure_rates(const PlSystem *system, const PlDecomposition *decomposition, guint side,
                          const PlPartSolver *subsystem, double throughput, double *unscaled,
                          const PlJob *job, GError **error)
{
    const PlCutPart *part = subsystem->part;
    g_autofree guint32 *place_in_part = pl_new_indices(system->n_places);
    for (guint32 p = 0; p < part->system->n_places; p++)
        if (pl_part_origin(part, PL_PLACE, p) != PL_NONE)
            place_in_part[pl_part_origin(part, PL_PLACE, p)] = p;

    g_autofree double *busy = g_new0(double, decomposition->n_aggregates);
    Measurement measurement = {decomposition, side, place_in_part, busy};
    g_autofree gint32 *marking = g_new(gint32, part->system->n_places);
    for (guint32 state = 0; state < pl_space_n_states(subsystem->space); state++) {
        if (state % STATES_BETWEEN_POLLS == 0 && !pl_job_continues(job, error))
            return FALSE;
        const double probability = pl_solution_probability(subsystem->solution, state);
        if (probability > 0) {
            pl_space_marking(subsystem->space, state, marking);
            add_busy_servers(&measurement, marking, probability);
        }
    }
    for (guint s = 0; s < decomposition->n_aggregates; s++)
        if (decomposition->aggregates[s].side == side)
            unscaled[s] = throughput / MAX(busy[s], MIN_UTILISATION);
    return TRUE;
}

/* The skeleton's cycle time, over the one wanted, when the side's times are stretched by a factor. It rises
 * with the stretch, and nearly in a straight line. */
typedef struct {
    double stretch, cycle;
} Trial;

/* The secant through the last two trials, or the middle of the bracket when that falls outside it. An end of
 * the bracket that has not been tried has a cycle of NaN. */
static double next_stretch(Trial previous, Trial latest, Trial fast, Trial slow)
{
    const double slope = (latest.cycle - previous.cycle) / (latest.stretch - previous.stretch);
    const double secant = latest.stretch + (1 - latest.cycle) / slope;
    if (secant > fast.stretch && secant < slow.stretch)
        return secant;
    if (isnan(fast.cycle))
        return MAX(latest.stretch / BRACKET_GROWTH, fast.stretch);
    if (isnan(slow.cycle))
        return MIN(latest.stretch * BRACKET_GROWTH, slow.stretch);
    return sqrt(fast.stretch * slow.stretch);
}

gboolean pl_find_scale(const PlDecomposition *decomposition, guint side, PlPartSolver *skeleton,
                       const double *unscaled, double *rates, PlIterationStep *step, PlJob *job,
                       GError **error)
{
    Trial fast = {1 / MAX_SCALE, NAN}, slow = {MAX_SCALE, NAN};
    Trial previous = {0, 0}, latest = {1 / step->scale, NAN};
    for (guint trials = 1;; trials++) {
        for (guint s = 0; s < decomposition->n_aggregates; s++)
            if (decomposition->aggregates[s].side == side)
                rates[s] = unscaled[s] / latest.stretch;
        double throughput;
        if (!pl_part_solve(skeleton, rates, &throughput, job, error))
            return FALSE;
        latest.cycle = step->throughput / throughput;
        if (latest.cycle < 1)
            fast = latest;
        else
            slow = latest;

        step->scale = 1 / latest.stretch;
        step->out_of_reach = fabs(latest.cycle - 1) > SCALE_TOLERANCE;
        if (!step->out_of_reach || fast.stretch >= slow.stretch || trials == MAX_TRIALS)
            return TRUE;
        const double stretch = next_stretch(previous, latest, fast, slow);
        previous = latest;
        latest.stretch = stretch;
    }
}
