#include "analysis/markov/anderson.h"

#include <float.h>
#include <math.h>

static double knob(const char *n, double d)
{
    const char *v = getenv(n);
    return v ? atof(v) : d;
}
enum { DEEPEST = 10, BLOCK = 512, LANES = 8, HISTORY_BYTES = 72 << 20 };

/* Below this residual the iteration is close to linear, and its steps tell how slowly it converges. */
#define LINEAR 0.01
#define LEAST_GAIN 4.0
#define SAFETY 2.0

struct PlAnderson {
    guint32 n;
    double negligible, floor;
    double *input; /* what the iteration was given */

    /* From step to step: how the residual changed, and how the output did. Slot `open` holds only the part
     * of these that the last step knew. */
    guint depth, used, open;
    float *residuals[DEEPEST], *outputs[DEEPEST];

    double gain; /* the greatest ratio seen of a change of the input to the change of the residual */
    double last_residual;
    double power;
};

PlAnderson *pl_anderson_new(guint32 n, double negligible, PlBudget *budget, GError **error)
{
    g_autoptr(PlAnderson) a = g_new0(PlAnderson, 1);
    a->n = n;
    a->negligible = negligible;
    a->depth = CLAMP(HISTORY_BYTES / 8 / n, 3, DEEPEST);
    a->depth = (guint)knob("DEPTH", a->depth);
    a->power = knob("POWER", 1);
    if (!(a->input = pl_block_new(budget, n, sizeof(double), error)))
        return NULL;
    for (guint j = 0; j < a->depth; j++)
        if (!(a->residuals[j] = pl_block_new(budget, n + BLOCK, sizeof(float), error)) ||
            !(a->outputs[j] = pl_block_new(budget, n + BLOCK, sizeof(float), error)))
            return NULL;
    return g_steal_pointer(&a);
}

void pl_anderson_free(PlAnderson *a)
{
    for (guint j = 0; j < a->depth; j++) {
        g_free(a->residuals[j]);
        g_free(a->outputs[j]);
    }
    g_free(a->input);
    g_free(a);
}

void pl_anderson_start(PlAnderson *a, const double *vector)
{
    double sum = 0;
    for (guint32 i = 0; i < a->n; i++)
        sum += a->input[i] = vector[i];
    a->floor = MAX(a->negligible * sum, DBL_MIN);
    a->used = a->open = 0;
    a->gain = LEAST_GAIN;
    a->last_residual = INFINITY;
}

/* A block of log(output / input), by the rational function that matches it near 0 and stays within 2. */
static void find_residual(const PlAnderson *a, const double *output, guint32 first, float *restrict residual)
{
    const guint32 count = MIN(BLOCK, a->n - first);
    const double *u = a->input + first, *g = output + first;
    for (guint32 i = 0; i < count; i++)
        residual[i] = (float)(2 * (g[i] - u[i]) / (g[i] + u[i] + a->floor));
    memset(residual + count, 0, (BLOCK - count) * sizeof *residual);
}

static double dot(const float *a, const float *b)
{
    float lanes[LANES] = {0};
    for (guint i = 0; i < BLOCK; i += LANES)
        for (guint k = 0; k < LANES; k++)
            lanes[k] += a[i + k] * b[i + k];
    double sum = 0;
    for (guint k = 0; k < LANES; k++)
        sum += lanes[k];
    return sum;
}

/* Magnitudes order as their bits do, and a maximum of integers vectorizes where one of floats does not. */
static double largest(const float *values, double so_far)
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

/* The normal equations of the least-squares problem: column `used` is the right-hand side. */
typedef double Equations[DEEPEST][DEEPEST + 1];

typedef struct {
    double residual, residual_change, input_change;
} Sizes;

static void close_slot(PlAnderson *a, guint32 first, const float *residual, Sizes *sizes)
{
    float *restrict change = a->residuals[a->open] + first, *restrict output = a->outputs[a->open] + first;
    float input[BLOCK];
    for (guint i = 0; i < BLOCK; i++) {
        change[i] += residual[i];
        output[i] += residual[i];
        input[i] = output[i] - change[i];
    }
    sizes->residual_change = largest(change, sizes->residual_change);
    sizes->input_change = largest(input, sizes->input_change);
}

static Sizes gather(PlAnderson *a, const double *output, Equations equations)
{
    Sizes sizes = {0};
    for (guint32 first = 0; first < a->n; first += BLOCK) {
        float residual[BLOCK], weight[BLOCK] = {0}, weighted[BLOCK];
        find_residual(a, output, first, residual);
        sizes.residual = largest(residual, sizes.residual);
        if (a->used)
            close_slot(a, first, residual, &sizes);
        const guint32 count = MIN(BLOCK, a->n - first);
        for (guint32 i = 0; i < count; i++) {
            double w = output[first + i] * a->negligible / a->floor;
            weight[i] = (float)(1e10 * (a->power == 1    ? w
                                        : a->power == 0  ? 1
                                        : a->power == .5 ? sqrt(w)
                                                         : pow(w, a->power)));
        }
        for (guint j = 0; j < a->used; j++) {
            for (guint i = 0; i < BLOCK; i++)
                weighted[i] = weight[i] * a->residuals[j][first + i];
            for (guint k = j; k < a->used; k++)
                equations[j][k] += dot(weighted, a->residuals[k] + first);
            equations[j][a->used] += dot(weighted, residual);
        }
    }
    return sizes;
}

/* Elimination on the upper triangle. A step that the others nearly repeat gets no share of the mixture. */
static void solve_equations(Equations equations, guint count, double *mixture)
{
    double least[DEEPEST];
    for (guint j = 0; j < count; j++) {
        least[j] = 1e-6 * equations[j][j];
        equations[j][j] *= 1 + 1e-6;
    }
    for (guint j = 0; j < count; j++)
        for (guint row = j + 1; row < count && equations[j][j] > least[j]; row++)
            for (guint k = row; k <= count; k++)
                equations[row][k] -= equations[j][row] / equations[j][j] * equations[j][k];
    for (guint j = count; j-- > 0;) {
        double rest = equations[j][count];
        for (guint k = j + 1; k < count; k++)
            rest -= equations[j][k] * mixture[k];
        mixture[j] = equations[j][j] > least[j] ? rest / equations[j][j] : 0;
    }
}

/* Moves the vector by the mixture of earlier steps, and opens the next slot. */
static void extrapolate(PlAnderson *a, const double *mixture, double *vector)
{
    const guint next = a->used ? (a->open + 1) % a->depth : 0;
    for (guint32 first = 0; first < a->n; first += BLOCK) {
        float residual[BLOCK], leap[BLOCK] = {0};
        find_residual(a, vector, first, residual);
        for (guint j = 0; j < a->used; j++) {
            const float share = (float)mixture[j];
            for (guint i = 0; i < BLOCK; i++)
                leap[i] -= share * a->outputs[j][first + i];
        }
        for (guint i = 0; i < BLOCK; i++) {
            leap[i] /= 1 + leap[i] * leap[i] / 2;
            a->residuals[next][first + i] = -residual[i];
            a->outputs[next][first + i] = leap[i];
        }
        const guint32 count = MIN(BLOCK, a->n - first);
        double *restrict g = vector + first, *restrict u = a->input + first;
        for (guint32 i = 0; i < count; i++)
            u[i] = g[i] += g[i] * (2 * leap[i] / (2 - leap[i]));
    }
    a->open = next;
    a->used = MIN(a->used + 1, a->depth);
}

PlProgress pl_anderson_step(PlAnderson *a, double *vector)
{
    Equations equations = {{0}};
    double mixture[DEEPEST];
    const Sizes sizes = gather(a, vector, equations);
    if (MAX(sizes.residual, a->last_residual) < LINEAR && sizes.residual_change > 16 * DBL_EPSILON)
        a->gain = MAX(a->gain, sizes.input_change / sizes.residual_change);
    a->last_residual = sizes.residual;
    solve_equations(equations, a->used, mixture);
    extrapolate(a, mixture, vector);
    return (PlProgress){sizes.residual, SAFETY * a->gain * MAX(sizes.residual, 4 * DBL_EPSILON)};
}
