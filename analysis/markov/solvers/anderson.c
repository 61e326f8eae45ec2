#include "analysis/markov/solvers/anderson.h"

#include <float.h>
#include <math.h>

#include "analysis/base/parallel.h"
#include "analysis/base/vectorize.h"

enum {
    /* The steps that are kept: as many as fit in HISTORY_BYTES, within these limits. */
    MIN_DEPTH = 3,
    MAX_DEPTH = 6,
    HISTORY_BYTES = 64 << 20,

    BLOCK = 512, /* entries whose history stays in the first-level cache */
    LANES = 8,   /* floats in a vector register */
};

/* The entries that a thread takes at a time. */
enum { PART = 128 * BLOCK };

/* Below this residual the iteration is close to linear, and its steps tell how slowly it converges. */
#define LINEAR 0.01
#define MIN_GAIN 4.0 /* the ratio of error to residual that is assumed until a greater one is seen */
#define SAFETY 2.0   /* a factor on the estimate, since the greatest ratio may not have been seen */

/* A step that is linearly dependent on the others, but for this share, gets the coefficient 0. */
#define DEPENDENT 1e-6

/* One step over one block of the vector: how the residual changed, and how the output did. */
typedef struct {
    float residual[BLOCK], output[BLOCK];
} Change;

struct PlAnderson {
    guint32 n;
    double floor;
    double *input; /* what the iteration was given */

    /* `depth` slots for each block. Slot `open` holds only the part of its changes that the last step knew.
     */
    Change *history;
    guint depth, used, open;
    double products[MAX_DEPTH][MAX_DEPTH]; /* of the changes of the residual */

    double gain; /* the greatest ratio seen of a change of the input to the change of the residual */
    double last_residual;
};

PlAnderson *pl_anderson_new(const double *vector, guint32 n, double negligible, PlBudget *budget,
                            GError **error)
{
    const guint64 n_blocks = (n + BLOCK - 1) / BLOCK;
    g_autoptr(PlAnderson) a = g_new(PlAnderson, 1);
    *a = (PlAnderson){.n = n, .gain = MIN_GAIN, .last_residual = INFINITY};
    a->depth = (guint)CLAMP(HISTORY_BYTES / sizeof(Change) / n_blocks, MIN_DEPTH, MAX_DEPTH);
    if (!(a->input = pl_block_new(budget, n, sizeof(double), error)) ||
        !(a->history = pl_block_new(budget, n_blocks * a->depth, sizeof(Change), error)))
        return NULL;
    double sum = 0;
    for (guint32 i = 0; i < n; i++)
        sum += a->input[i] = vector[i];
    a->floor = MAX(negligible * sum, DBL_MIN);
    return g_steal_pointer(&a);
}

void pl_anderson_free(PlAnderson *a)
{
    g_free(a->history);
    g_free(a->input);
    g_free(a);
}

/* A block of log(output / input), by the rational function that matches it near 0 and stays within 2. */
PL_INLINE void find_residual(const PlAnderson *a, const double *output, guint32 first,
                             float *restrict residual)
{
    const guint32 count = MIN(BLOCK, a->n - first);
    const double *u = a->input + first, *g = output + first;
    for (guint32 i = 0; i < count; i++)
        residual[i] = (float)(2 * (g[i] - u[i]) / (g[i] + u[i] + a->floor));
    memset(residual + count, 0, (BLOCK - count) * sizeof *residual);
}

/* No wider than AVX2's registers, or GCC keeps it in memory. */
typedef float Lanes __attribute__((vector_size(LANES * sizeof(float)), aligned(sizeof(float)), may_alias));

PL_INLINE double dot(const float *a, const float *b)
{
    const Lanes *x = (const Lanes *)a, *y = (const Lanes *)b;
    Lanes even = {0}, odd = {0};
    for (guint i = 0; i < BLOCK / LANES; i += 2) {
        even += x[i] * y[i];
        odd += x[i + 1] * y[i + 1];
    }
    const Lanes lanes = even + odd;
    double sum = 0;
    for (guint k = 0; k < LANES; k++)
        sum += lanes[k];
    return sum;
}

/* Magnitudes order as their bits do, and a maximum of integers vectorizes where one of floats does not. */
PL_INLINE double largest(const float *values, double so_far)
{
    gint32 most = 0;
    for (guint i = 0; i < BLOCK; i++) {
        gint32 bits;
        memcpy(&bits, &values[i], sizeof bits);
        most = MAX(most, bits & G_MAXINT32);
    }
    float value;
    memcpy(&value, &most, sizeof value);
    return isnan(value) ? INFINITY : MAX(value, so_far);
}

/* What a pass over the vector learns. */
typedef struct {
    double residual, residual_change, input_change; /* the greatest of each */
    double with_newest[MAX_DEPTH],
        with_residual[MAX_DEPTH]; /* products of each slot's change of the residual */
} Reduction;

PL_INLINE void close_slot(Change *restrict newest, const float *residual, Reduction *reduction)
{
    float input[BLOCK];
    for (guint i = 0; i < BLOCK; i++) {
        newest->residual[i] += residual[i];
        newest->output[i] += residual[i];
        input[i] = newest->output[i] - newest->residual[i];
    }
    reduction->residual_change = largest(newest->residual, reduction->residual_change);
    reduction->input_change = largest(input, reduction->input_change);
}

/* What the threads of one step share. */
typedef struct {
    PlAnderson *anderson;
    double *vector;
    Reduction *reductions; /* by part */
    double coefficients[MAX_DEPTH];
} Step;

PL_INLINE guint32 part_end(const PlAnderson *a, guint part)
{
    return MIN((part + 1) * PART, a->n);
}

PL_INLINE Change *slots_at(const PlAnderson *a, guint32 first)
{
    return a->history + (gsize)(first / BLOCK) * a->depth;
}

PL_VECTORIZED static gboolean reduce_part(guint part, PlJob *job G_GNUC_UNUSED, gpointer data,
                                          GError **error G_GNUC_UNUSED)
{
    const Step *step = data;
    const PlAnderson *a = step->anderson;
    Reduction reduction = {0};
    for (guint32 first = part * PART; first < part_end(a, part); first += BLOCK) {
        Change *slots = slots_at(a, first);
        float residual[BLOCK];
        find_residual(a, step->vector, first, residual);
        reduction.residual = largest(residual, reduction.residual);
        if (a->used)
            close_slot(&slots[a->open], residual, &reduction);
        for (guint j = 0; j < a->used; j++) {
            reduction.with_newest[j] += dot(slots[j].residual, slots[a->open].residual);
            reduction.with_residual[j] += dot(slots[j].residual, residual);
        }
    }
    step->reductions[part] = reduction;
    return TRUE;
}

static Reduction join_reductions(const Reduction *parts, guint count)
{
    Reduction whole = {0};
    for (const Reduction *part = parts; part < parts + count; part++) {
        whole.residual = MAX(whole.residual, part->residual);
        whole.residual_change = MAX(whole.residual_change, part->residual_change);
        whole.input_change = MAX(whole.input_change, part->input_change);
        for (guint j = 0; j < MAX_DEPTH; j++) {
            whole.with_newest[j] += part->with_newest[j];
            whole.with_residual[j] += part->with_residual[j];
        }
    }
    return whole;
}

/* The combination of the steps that best cancels the residual, from the normal equations. */
static void find_coefficients(const PlAnderson *a, const Reduction *reduction, double *coefficients)
{
    double m[MAX_DEPTH][MAX_DEPTH];
    memcpy(m, a->products, sizeof m);
    memcpy(coefficients, reduction->with_residual, sizeof reduction->with_residual);
    for (guint j = 0; j < a->used; j++) {
        if (!(m[j][j] > DEPENDENT * a->products[j][j]))
            m[j][j] = INFINITY;
        for (guint row = j + 1; row < a->used; row++) {
            const double factor = m[row][j] / m[j][j];
            for (guint k = j + 1; k < a->used; k++)
                m[row][k] -= factor * m[j][k];
            coefficients[row] -= factor * coefficients[j];
        }
    }
    for (guint j = a->used; j-- > 0;) {
        for (guint k = j + 1; k < a->used; k++)
            coefficients[j] -= m[j][k] * coefficients[k];
        coefficients[j] /= m[j][j];
    }
}

PL_INLINE guint next_slot(const PlAnderson *a)
{
    return a->used ? (a->open + 1) % a->depth : 0;
}

/* Moves the vector by that combination, though no entry by more than a factor of about 2, and begins the next
 * slot. */
PL_VECTORIZED static gboolean extrapolate_part(guint part, PlJob *job G_GNUC_UNUSED, gpointer data,
                                               GError **error G_GNUC_UNUSED)
{
    const Step *step = data;
    const PlAnderson *a = step->anderson;
    const guint next = next_slot(a);
    for (guint32 first = part * PART; first < part_end(a, part); first += BLOCK) {
        Change *slots = slots_at(a, first);
        float residual[BLOCK], correction[BLOCK] = {0};
        find_residual(a, step->vector, first, residual);
        for (guint j = 0; j < a->used; j++) {
            const float share = (float)step->coefficients[j];
            for (guint i = 0; i < BLOCK; i++)
                correction[i] -= share * slots[j].output[i];
        }
        for (guint i = 0; i < BLOCK; i++) {
            const float limited = correction[i] / (1 + correction[i] * correction[i] / 2);
            slots[next].residual[i] = -residual[i];
            slots[next].output[i] = limited;
            correction[i] = 2 * limited / (2 - limited);
        }
        const guint32 count = MIN(BLOCK, a->n - first);
        double *restrict g = step->vector + first, *restrict u = a->input + first;
        for (guint32 i = 0; i < count; i++)
            u[i] = g[i] += g[i] * correction[i];
    }
    return TRUE;
}

gboolean pl_anderson_step(PlAnderson *a, double *vector, PlProgress *progress, PlJob *job, GError **error)
{
    const guint n_parts = (a->n - 1) / PART + 1;
    g_autofree Reduction *reductions = g_new0(Reduction, n_parts);
    Step step = {.anderson = a, .reductions = reductions};
    step.vector = vector;
    if (!pl_parallel_for(n_parts, reduce_part, &step, job, error))
        return FALSE;
    const Reduction reduction = join_reductions(reductions, n_parts);
    for (guint j = 0; j < a->used; j++)
        a->products[j][a->open] = a->products[a->open][j] = reduction.with_newest[j];
    if (MAX(reduction.residual, a->last_residual) < LINEAR && reduction.residual_change > 16 * DBL_EPSILON)
        a->gain = MAX(a->gain, reduction.input_change / reduction.residual_change);
    a->last_residual = reduction.residual;

    find_coefficients(a, &reduction, step.coefficients);
    if (!pl_parallel_for(n_parts, extrapolate_part, &step, job, error))
        return FALSE;
    a->open = next_slot(a);
    a->used = MIN(a->used + 1, a->depth);
    *progress = (PlProgress){reduction.residual, SAFETY * a->gain * MAX(reduction.residual, 4 * DBL_EPSILON)};
    return TRUE;
}

double pl_anderson_residual(const PlAnderson *a, const double *vector)
{
    double most = 0;
    for (guint32 first = 0; first < a->n; first += BLOCK) {
        float residual[BLOCK];
        find_residual(a, vector, first, residual);
        most = largest(residual, most);
    }
    return most;
}
