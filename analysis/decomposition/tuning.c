#include "analysis/decomposition/tuning.h"

#include <math.h>

#include "analysis/decomposition/model.h"

/* A stand-in that is never busy gets a rate as if it were busy this share of the time. */
#define LEAST_BUSY 1e-6

#define MAX_SCALE 1e3
#define MATCH 2e-5
#define MAX_TRIES 40

typedef struct {
    const PlDecomposition *decomposition;
    guint side;
    const guint32 *place_in_part;
    double *busy;
} Reading;

static void add_busy_servers(const gint32 *marking, double probability, gpointer data)
{
    const Reading *reading = data;
    for (guint s = 0; s < reading->decomposition->n_stand_ins; s++) {
        const PlStandIn *stand_in = &reading->decomposition->stand_ins[s];
        if (stand_in->side != reading->side)
            continue;
        gint64 busy = stand_in->servers;
        for (guint i = 0; i < stand_in->inputs->len; i++) {
            const GArray *path = stand_in->inputs->pdata[i];
            gint64 tokens = 0;
            for (guint j = 0; j < path->len; j++)
                tokens += marking[reading->place_in_part[g_array_index(path, guint32, j)]];
            busy = MIN(busy, tokens);
        }
        reading->busy[s] += probability * (double)busy;
    }
}

void pl_read_rates(const PlSystem *system, const PlDecomposition *decomposition, guint side,
                   const PlPartSolver *subsystem, double throughput, double *unscaled)
{
    const PlCutPart *part = subsystem->part;
    g_autofree guint32 *place_in_part = pl_new_indices(system->n_places);
    for (guint32 p = 0; p < part->system->n_places; p++)
        if (part->place_origin[p] != PL_NONE)
            place_in_part[part->place_origin[p]] = p;

    g_autofree double *busy = g_new0(double, decomposition->n_stand_ins);
    Reading reading = {decomposition, side, place_in_part, busy};
    pl_solution_foreach(subsystem->solution, add_busy_servers, &reading);
    for (guint s = 0; s < decomposition->n_stand_ins; s++)
        if (decomposition->stand_ins[s].side == side)
            unscaled[s] = throughput / MAX(busy[s], LEAST_BUSY);
}

/* The skeleton's cycle time, over the one wanted, when the side's times are stretched by a factor. It rises
 * with the stretch, and nearly in a straight line. */
typedef struct {
    double stretch, cycle;
} Try;

/* The secant through the last two tries, or the middle of the bracket when that falls outside it. An end of
 * the bracket that has not been tried has a cycle of NaN. */
static double next_stretch(Try previous, Try latest, Try fast, Try slow)
{
    const double slope = (latest.cycle - previous.cycle) / (latest.stretch - previous.stretch);
    const double secant = latest.stretch + (1 - latest.cycle) / slope;
    if (secant > fast.stretch && secant < slow.stretch)
        return secant;
    if (isnan(fast.cycle))
        return MAX(latest.stretch / 4, fast.stretch);
    if (isnan(slow.cycle))
        return MIN(latest.stretch * 4, slow.stretch);
    return sqrt(fast.stretch * slow.stretch);
}

gboolean pl_find_scale(const PlDecomposition *decomposition, guint side, PlPartSolver *skeleton,
                       const double *unscaled, double *rates, PlTurn *step, PlJob *job, GError **error)
{
    Try fast = {1 / MAX_SCALE, NAN}, slow = {MAX_SCALE, NAN};
    Try previous = {0, 0}, latest = {1 / step->scale, NAN};
    for (guint tries = 1;; tries++) {
        for (guint s = 0; s < decomposition->n_stand_ins; s++)
            if (decomposition->stand_ins[s].side == side)
                rates[s] = unscaled[s] / latest.stretch;
        double throughput;
        if (!pl_part_solve(skeleton, rates, &throughput, job, error))
            return FALSE;
        latest.cycle = step->throughput / throughput;
        *(latest.cycle < 1 ? &fast : &slow) = latest;

        step->scale = 1 / latest.stretch;
        step->out_of_reach = fabs(latest.cycle - 1) > MATCH;
        if (!step->out_of_reach || fast.stretch >= slow.stretch || tries == MAX_TRIES)
            return TRUE;
        const double stretch = next_stretch(previous, latest, fast, slow);
        previous = latest;
        latest.stretch = stretch;
    }
}
