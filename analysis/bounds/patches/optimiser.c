#include "analysis/bounds/patches/optimiser.h"

#include <math.h>

#include "analysis/bounds/patches/value-iteration.h"

/* Updating a row or a column costs as much as this many entries of the matrix. */
#define ENTRIES_PER_UPDATE 1.5

/* A sweep of value iteration costs a few iterations, so these take about a tenth of the time. */
#define ITERATIONS_PER_SWEEP 24

/* The first guesses at the size of a potential, and of the multiplier of a limit, beside those of the
 * coupling rows. They are the fastest that were measured. */
#define POTENTIAL_MAGNITUDE 8
#define LIMIT_MAGNITUDE 0.5

/* The solver's rows are the balance equations by state, then the coupling rows, then the rest. It measures
 * time in the unit of the relaxation's typical rate, so that single precision has the range. */
typedef struct {
    GArray *entries, *rows;
    float *magnitudes;
} Assembly;

static guint32 add_row(const Assembly *self, double right_side, double magnitude, gboolean inequality)
{
    g_array_append_val(self->rows, ((PlPdhgRow){(float)right_side, (float)magnitude, inequality}));
    return self->rows->len - 1;
}

static void add_entry(const Assembly *self, guint32 row, guint32 column, double value)
{
    if (value != 0)
        g_array_append_val(self->entries, ((PlTriplet){{row, column}, (float)value}));
}

static void add_patch(const Assembly *self, const PlRelaxation *relaxation, guint index)
{
    const PlPatch *patch = pl_relaxation_patch(relaxation, index);
    const guint32 first_state = relaxation->first_state[index], total_time = add_row(self, 1, 1, FALSE);
    const double time = 1.0 / patch->n_tangible, limit_magnitude = LIMIT_MAGNITUDE;
    guint32 time_column = 0;
    for (guint32 v = 0; v < patch->n_variables; v++) {
        const PlVariable *variable = &patch->variables[v];
        const guint32 column = relaxation->first_column[index] + v;
        double outflow = 0, firings = 0;
        for (guint32 m = variable->first_move; m < variable[1].first_move; m++) {
            const double factor = patch->moves[m].factor / relaxation->rate;
            firings += factor;
            if (patch->moves[m].target == variable->state)
                continue;
            add_entry(self, first_state + patch->moves[m].target, column, factor);
            outflow += factor;
        }
        add_entry(self, first_state + variable->state, column, -outflow);
        self->magnitudes[column] = (float)(variable->kind == PL_VARIABLE_FREE ? time / firings : time);
        if (variable->kind == PL_VARIABLE_TIME) {
            time_column = column;
            add_entry(self, total_time, column, 1);
        } else if (variable->kind == PL_VARIABLE_LIMITED) {
            const guint32 row = add_row(self, 0, limit_magnitude * firings, TRUE);
            add_entry(self, row, column, 1);
            add_entry(self, row, time_column, -variable->limit);
        }
    }
}

PlPatchProgram *pl_patch_program_new(const PlSurroundings *surroundings, const GPtrArray *patches,
                                     const PlJob *job)
{
    g_autoptr(PlRelaxation) relaxation = pl_relaxation_new(surroundings, patches, job);
    if (!relaxation)
        return NULL;
    g_autoptr(GArray) entries = g_array_new(FALSE, FALSE, sizeof(PlTriplet));
    g_autoptr(GArray) rows = g_array_new(FALSE, FALSE, sizeof(PlPdhgRow));
    g_autofree float *magnitudes = g_new(float, relaxation->n_columns + 1);
    const Assembly assembly = {entries, rows, magnitudes};
    const double potential = POTENTIAL_MAGNITUDE;
    for (guint32 s = 0; s < relaxation->n_states; s++)
        add_row(&assembly, 0, potential, FALSE);
    for (guint r = 0; r < relaxation->rows->len; r++) {
        const PlCouplingRow row = g_array_index(relaxation->rows, PlCouplingRow, r);
        add_row(&assembly, 0, row.magnitude, row.inequality);
    }
    for (guint i = 0; i < relaxation->coefficients->len; i++) {
        const PlCoefficient entry = g_array_index(relaxation->coefficients, PlCoefficient, i);
        add_entry(&assembly, relaxation->n_states + entry.row, entry.column, entry.value / relaxation->rate);
    }
    for (guint i = 0; i < patches->len; i++)
        add_patch(&assembly, relaxation, i);
    if (!pl_job_continues(job, NULL))
        return NULL;

    PlPatchProgram *program = g_new(PlPatchProgram, 1);
    program->size = entries->len + ENTRIES_PER_UPDATE * (rows->len + relaxation->n_columns);
    program->program =
        pl_pdhg_program_new((PlTriplet *)entries->data, entries->len, (const PlPdhgRow *)rows->data,
                            rows->len, magnitudes, relaxation->n_columns);
    program->relaxation = g_steal_pointer(&relaxation);
    return program;
}

void pl_patch_program_free(PlPatchProgram *program)
{
    if (!program)
        return;
    pl_relaxation_free(program->relaxation);
    pl_pdhg_program_free(program->program);
    g_free(program);
}

PlOptimiser *pl_optimiser_new(const PlPatchProgram *program, PlAverage average, double sign,
                              const double *max_throughput)
{
    const guint32 n_columns = program->relaxation->n_columns;
    double *costs = pl_relaxation_costs(program->relaxation, average, sign);
    if (!costs)
        return NULL;
    PlOptimiser *self = g_new(PlOptimiser, 1);
    *self = (PlOptimiser){.program = program,
                          .max_throughput = max_throughput,
                          .costs = costs,
                          .unit = DBL_MIN,
                          .bound = -INFINITY,
                          .gap = INFINITY,
                          .certificate = pl_certificate_new(program->relaxation),
                          .primal = g_new0(double, n_columns)};
    for (guint32 j = 0; j < n_columns; j++)
        self->unit = fmax(self->unit, fabs(costs[j]));
    g_autofree double *scaled = g_new(double, n_columns);
    for (guint32 j = 0; j < n_columns; j++)
        scaled[j] = costs[j] / self->unit;
    self->solver = pl_pdhg_new(program->program, scaled);
    return self;
}

void pl_optimiser_free(PlOptimiser *optimiser)
{
    if (!optimiser)
        return;
    g_free(optimiser->costs);
    g_free(optimiser->primal);
    pl_pdhg_free(optimiser->solver);
    pl_certificate_free(optimiser->certificate);
    g_free(optimiser);
}

static void keep_if_better(PlOptimiser *self, const PlCertificate *certificate)
{
    const PlRelaxation *relaxation = self->program->relaxation;
    const double bound = pl_certificate_check(relaxation, self->costs, certificate, self->max_throughput);
    if (bound <= self->bound)
        return;
    self->bound = bound;
    memcpy(self->certificate->potential, certificate->potential, relaxation->n_states * sizeof(double));
    memcpy(self->certificate->multiplier, certificate->multiplier, relaxation->rows->len * sizeof(double));
}

void pl_optimiser_run(PlOptimiser *optimiser, guint iterations, const PlJob *job)
{
    for (guint done = 0; done < iterations; done += PL_PDHG_STEP) {
        if (!pl_job_continues(job, NULL))
            return;
        pl_pdhg_step(optimiser->solver);
        optimiser->iterations += PL_PDHG_STEP;
    }
    const PlRelaxation *relaxation = optimiser->program->relaxation;
    const double last_objective = optimiser->objective, last_bound = optimiser->bound;
    optimiser->objective = 0;
    for (guint32 j = 0; j < relaxation->n_columns; j++) {
        optimiser->primal[j] = pl_pdhg_value(optimiser->solver, j);
        optimiser->objective += optimiser->costs[j] * optimiser->primal[j];
    }
    g_autoptr(PlCertificate) certificate = pl_certificate_new(relaxation);
    const double scale = optimiser->unit / relaxation->rate;
    for (guint32 s = 0; s < relaxation->n_states; s++)
        certificate->potential[s] = scale * pl_pdhg_multiplier(optimiser->solver, s);
    for (guint32 r = 0; r < relaxation->rows->len; r++)
        certificate->multiplier[r] = scale * pl_pdhg_multiplier(optimiser->solver, relaxation->n_states + r);
    keep_if_better(optimiser, certificate);
    pl_iterate_values(relaxation, optimiser->costs, optimiser->primal, certificate,
                      (guint)(iterations / ITERATIONS_PER_SWEEP), job);
    keep_if_better(optimiser, certificate);
    optimiser->gap = isfinite(last_bound)
                         ? fmax(fabs(optimiser->objective - optimiser->bound),
                                fmax(fabs(last_objective - optimiser->bound), optimiser->bound - last_bound))
                         : INFINITY;
}
