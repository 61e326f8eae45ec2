#include "analysis/bounds/patches/pdhg.h"

#include <math.h>

#include "analysis/base/vectorize.h"

/* The iteration restarts when its residual has fallen to the first fraction of that at the last restart; or
 * to the second, and is rising; or when it has run for the third fraction of all iterations so far. */
#define SUFFICIENT_DECAY 0.2
#define NECESSARY_DECAY 0.8
#define LONGEST_EPOCH 0.36

/* At a restart the primal weight moves this far, in logarithms, towards a fraction of the ratio of the dual
 * and primal distances. Small dual steps keep the certificates good before the solver has converged. */
#define FIRST_WEIGHT 0.1
#define WEIGHT_BIAS 0.6
#define WEIGHT_SMOOTHING 0.35

/* Shares of time span many orders of magnitude, so steps that follow the solution save most of the
 * iterations. A new magnitude has these parts of the old one and of the first guess, and the rest is
 * observed. */
#define KEPT_MAGNITUDE 0.3f
#define GUESSED_MAGNITUDE 0.1f
#define MOVEMENT_WEIGHT 2

/* Of the greatest step for which the method converges. */
#define STEP_SIZE 0.99f

/* Smaller values are set to 0, since arithmetic on subnormal numbers is slow. */
#define NEGLIGIBLE 1e-25f

/* The columns or the rows of a program, in the order of the sliced matrices. */
typedef struct {
    guint32 n;
    guint32 *position; /* by the caller's index */
    float *magnitude;
    float *floor;           /* of the value: 0 or -INFINITY */
    PlSlicedMatrix *matrix; /* from the other side's values to this side's gradient */
} Axis;

struct PlPdhgProgram {
    Axis columns, rows;
    float *right_side;
};

/* The primal or the dual half of a solver. */
typedef struct {
    const Axis *axis;
    float *constant; /* of the gradient: the costs, or the right sides */
    float *step;
    float *magnitude;
    float *current, *anchor;
    float *reflected; /* twice the result of a plain iteration, less its start */
    float *result;    /* of the last iteration of a step */
    float *product;
} Half;

struct PlPdhg {
    Half primal, dual;
    double weight; /* the primal steps are divided by it, and the dual ones multiplied */
    guint iterations, in_epoch;
    double first_residual, last_residual;
};

static float *new_vector(guint32 count)
{
    return g_new0(float, pl_sliced_length(count));
}

static Axis new_axis(PlTriplet *entries, guint32 n_entries, guint index, guint32 count)
{
    const Axis axis = {count, pl_sliced_order(entries, n_entries, index, count), new_vector(count),
                       new_vector(count), NULL};
    for (guint32 i = 0; i < n_entries; i++)
        entries[i].index[index] = axis.position[entries[i].index[index]];
    return axis;
}

PlPdhgProgram *pl_pdhg_program_new(PlTriplet *entries, guint32 n_entries, const PlPdhgRow *rows,
                                   guint32 n_rows, const float *magnitudes, guint32 n_columns)
{
    PlPdhgProgram *self = g_new(PlPdhgProgram, 1);
    self->rows = new_axis(entries, n_entries, 0, n_rows);
    self->columns = new_axis(entries, n_entries, 1, n_columns);
    self->rows.matrix = pl_sliced_matrix_new(entries, n_entries, 0, n_rows);
    self->columns.matrix = pl_sliced_matrix_new(entries, n_entries, 1, n_columns);
    self->right_side = new_vector(n_rows);
    for (guint32 i = 0; i < n_rows; i++) {
        const guint32 at = self->rows.position[i];
        self->right_side[at] = rows[i].right_side;
        self->rows.magnitude[at] = rows[i].magnitude;
        self->rows.floor[at] = rows[i].inequality ? 0 : -INFINITY;
    }
    for (guint32 j = 0; j < n_columns; j++)
        self->columns.magnitude[self->columns.position[j]] = magnitudes[j];
    return self;
}

static void clear_axis(Axis *axis)
{
    g_free(axis->position);
    g_free(axis->magnitude);
    g_free(axis->floor);
    pl_sliced_matrix_free(axis->matrix);
}

void pl_pdhg_program_free(PlPdhgProgram *program)
{
    if (!program)
        return;
    clear_axis(&program->rows);
    clear_axis(&program->columns);
    g_free(program->right_side);
    g_free(program);
}

static Half new_half(const Axis *axis)
{
    const guint32 n = axis->n;
    return (Half){axis,          new_vector(n), new_vector(n), g_memdup2(axis->magnitude, n * sizeof(float)),
                  new_vector(n), new_vector(n), new_vector(n), new_vector(n),
                  new_vector(n)};
}

static void clear_half(Half *half)
{
    float *vectors[] = {half->constant, half->step,      half->magnitude, half->current,
                        half->anchor,   half->reflected, half->result,    half->product};
    for (gsize i = 0; i < G_N_ELEMENTS(vectors); i++)
        g_free(vectors[i]);
}

/* By Schur's test, these steps converge for any positive magnitudes. */
static void set_steps(Half *half, const Half *other)
{
    pl_sliced_multiply_absolute(half->axis->matrix, other->magnitude, half->product);
    for (guint32 i = 0; i < half->axis->n; i++)
        half->step[i] = half->product[i] > 0 ? STEP_SIZE * half->magnitude[i] / half->product[i] : 0;
}

PlPdhg *pl_pdhg_new(const PlPdhgProgram *program, const double *costs)
{
    PlPdhg *self = g_new(PlPdhg, 1);
    *self = (PlPdhg){
        .primal = new_half(&program->columns), .dual = new_half(&program->rows), .weight = FIRST_WEIGHT};
    for (guint32 j = 0; j < program->columns.n; j++)
        self->primal.constant[program->columns.position[j]] = (float)costs[j];
    for (guint32 i = 0; i < program->rows.n; i++)
        self->dual.constant[i] = -program->right_side[i];
    set_steps(&self->primal, &self->dual);
    set_steps(&self->dual, &self->primal);
    return self;
}

void pl_pdhg_free(PlPdhg *solver)
{
    if (!solver)
        return;
    clear_half(&solver->primal);
    clear_half(&solver->dual);
    g_free(solver);
}

/* A projected gradient step, reflected, and then averaged with the anchor. */
PL_VECTORIZED PL_UNSANITIZED static void update(const Half *half, float scale, float pull)
{
    const float *restrict constant = half->constant, *restrict product = half->product;
    const float *restrict step = half->step, *restrict floor = half->axis->floor,
                          *restrict anchor = half->anchor;
    float *restrict current = half->current, *restrict reflected = half->reflected;
    const guint32 n = half->axis->n;
#pragma GCC ivdep
    for (guint32 i = 0; i < n; i++) {
        const float moved = current[i] + scale * step[i] * (constant[i] + product[i]);
        const float mirror = 2 * (moved > floor[i] ? moved : floor[i]) - current[i];
        const float next = mirror + pull * (anchor[i] - mirror);
        reflected[i] = mirror;
        current[i] = fabsf(next) > NEGLIGIBLE ? next : 0;
    }
}

static void iterate(PlPdhg *self)
{
    const float pull = 1 / (float)(self->in_epoch + 2);
    pl_sliced_multiply(self->primal.axis->matrix, self->dual.current, self->primal.product);
    update(&self->primal, (float)(-1 / self->weight), pull);
    pl_sliced_multiply(self->dual.axis->matrix, self->primal.reflected, self->dual.product);
    update(&self->dual, (float)self->weight, pull);
    self->in_epoch++;
    self->iterations++;
}

/* The squared distance, in the norm that the steps define. */
static double distance(const Half *half, const float *a, const float *b)
{
    double sum = 0;
    for (guint32 i = 0; i < half->axis->n; i++)
        if (half->step[i] > 0)
            sum += (double)(a[i] - b[i]) * (a[i] - b[i]) / half->step[i];
    return sum;
}

/* `result` holds the start of the last iteration. Makes it the result, and returns the squared residual. */
static double finish_step(const Half *half)
{
    for (guint32 i = 0; i < half->axis->n; i++)
        half->result[i] = MAX((half->result[i] + half->reflected[i]) / 2, half->axis->floor[i]);
    return distance(half, half->result, half->reflected);
}

/* Revises each magnitude from its value and from how far that has moved, and keeps their weighted total. */
static void adapt_magnitudes(const Half *half)
{
    const float *guess = half->axis->magnitude;
    double guessed = 0, observed = 0;
    for (guint32 i = 0; i < half->axis->n; i++) {
        half->product[i] =
            fabsf(half->result[i]) + MOVEMENT_WEIGHT * fabsf(half->result[i] - half->anchor[i]);
        const double weight = half->step[i] > 0 ? half->magnitude[i] / half->step[i] : 0;
        guessed += weight * guess[i];
        observed += weight * half->product[i];
    }
    const float scale = (float)(guessed / observed), kept = KEPT_MAGNITUDE, guess_weight = GUESSED_MAGNITUDE;
    for (guint32 i = 0; i < half->axis->n && isnormal(scale); i++)
        half->magnitude[i] = kept * half->magnitude[i] + guess_weight * guess[i] +
                             (1 - kept - guess_weight) * scale * half->product[i];
}

/* Balances the primal and dual steps by how far each half has moved, and starts again from the result. */
static void restart(PlPdhg *self)
{
    const double primal = distance(&self->primal, self->primal.result, self->primal.anchor);
    const double dual = distance(&self->dual, self->dual.result, self->dual.anchor);
    if (isnormal(dual / primal))
        self->weight *= pow(WEIGHT_BIAS * sqrt(dual / primal) / self->weight, WEIGHT_SMOOTHING);
    adapt_magnitudes(&self->primal);
    adapt_magnitudes(&self->dual);
    set_steps(&self->primal, &self->dual);
    set_steps(&self->dual, &self->primal);
    Half *halves[] = {&self->primal, &self->dual};
    for (gsize i = 0; i < G_N_ELEMENTS(halves); i++) {
        memcpy(halves[i]->current, halves[i]->result, halves[i]->axis->n * sizeof(float));
        memcpy(halves[i]->anchor, halves[i]->result, halves[i]->axis->n * sizeof(float));
    }
    self->in_epoch = 0;
}

void pl_pdhg_step(PlPdhg *solver)
{
    for (guint i = 1; i < PL_PDHG_STEP; i++)
        iterate(solver);
    memcpy(solver->primal.result, solver->primal.current, solver->primal.axis->n * sizeof(float));
    memcpy(solver->dual.result, solver->dual.current, solver->dual.axis->n * sizeof(float));
    iterate(solver);
    const double residual =
        sqrt(solver->weight * finish_step(&solver->primal) + finish_step(&solver->dual) / solver->weight);
    if (solver->in_epoch == PL_PDHG_STEP)
        solver->first_residual = solver->last_residual = residual;
    const gboolean stalled =
        residual <= NECESSARY_DECAY * solver->first_residual && residual > solver->last_residual;
    solver->last_residual = residual;
    if (residual <= SUFFICIENT_DECAY * solver->first_residual || stalled ||
        solver->in_epoch >= LONGEST_EPOCH * solver->iterations)
        restart(solver);
}

double pl_pdhg_value(const PlPdhg *solver, guint32 column)
{
    return solver->primal.result[solver->primal.axis->position[column]];
}

double pl_pdhg_multiplier(const PlPdhg *solver, guint32 row)
{
    return solver->dual.result[solver->dual.axis->position[row]];
}
