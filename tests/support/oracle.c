#include "tests/support/oracle.h"

#include <math.h>

#include "analysis/system/firing.h"

enum { SQUARINGS = 32 };

static guint find_or_add(PlOracle *oracle, const gint32 *marking)
{
    const gsize size = oracle->system->n_places * sizeof(gint32);
    for (guint i = 0; i < oracle->markings->len; i++)
        if (memcmp(oracle->markings->pdata[i], marking, size) == 0)
            return i;
    g_ptr_array_add(oracle->markings, g_memdup2(marking, size));
    return oracle->markings->len - 1;
}

static void close_reach(PlOracle *oracle)
{
    const guint n = oracle->n;
    oracle->reaches = g_new0(guint8, n * n);
    for (guint i = 0; i < n; i++)
        oracle->reaches[i * n + i] = TRUE;
    for (guint i = 0; i < oracle->arcs->len; i++) {
        const PlOracleArc arc = g_array_index(oracle->arcs, PlOracleArc, i);
        oracle->reaches[arc.from * n + arc.to] = TRUE;
    }
    for (guint k = 0; k < n; k++)
        for (guint i = 0; i < n; i++)
            for (guint j = 0; oracle->reaches[i * n + k] && j < n; j++)
                oracle->reaches[i * n + j] |= oracle->reaches[k * n + j];
}

PlOracle *pl_oracle_new(const PlSystem *system, guint most)
{
    g_autoptr(PlOracle) oracle = g_new(PlOracle, 1);
    *oracle = (PlOracle){system,
                         0,
                         g_ptr_array_new_with_free_func(g_free),
                         g_array_new(FALSE, FALSE, sizeof(PlOracleArc)),
                         g_new0(guint8, most),
                         NULL};
    g_autofree PlChoice *choices = g_new(PlChoice, system->n_transitions);
    find_or_add(oracle, system->marking);
    for (guint count; oracle->n < oracle->markings->len; oracle->n++) {
        const gint32 *marking = oracle->markings->pdata[oracle->n];
        if (oracle->n == most || !pl_choices(system, marking, choices, &count, NULL))
            return NULL;
        for (guint i = 0; i < count; i++) {
            const PlTransition *transition = &system->transitions[choices[i].transition];
            g_autofree gint32 *next = g_memdup2(marking, system->n_places * sizeof(gint32));
            pl_fire(transition, next);
            const PlOracleArc arc = {oracle->n, find_or_add(oracle, next), choices[i].transition,
                                     choices[i].rate};
            g_array_append_val(oracle->arcs, arc);
            oracle->vanishing[oracle->n] = transition->timing == PL_IMMEDIATE;
        }
    }
    close_reach(oracle);
    return g_steal_pointer(&oracle);
}

void pl_oracle_free(PlOracle *oracle)
{
    g_ptr_array_unref(oracle->markings);
    g_array_unref(oracle->arcs);
    g_free(oracle->vanishing);
    g_free(oracle->reaches);
    g_free(oracle);
}

gboolean pl_oracle_has_trap(const PlOracle *oracle)
{
    for (guint i = 0; i < oracle->n; i++) {
        gboolean escapes = FALSE;
        for (guint j = 0; j < oracle->n; j++)
            escapes |= oracle->reaches[i * oracle->n + j] && !oracle->vanishing[j];
        if (!escapes)
            return TRUE;
    }
    return FALSE;
}

/* Replaces `a`, which has `rows` rows, with its product with the square matrix `b`. */
static void multiply(double *a, guint rows, const double *b, guint n)
{
    g_autofree double *product = g_new0(double, rows *n);
    for (guint i = 0; i < rows; i++)
        for (guint k = 0; k < n; k++)
            for (guint j = 0; a[i * n + k] != 0 && j < n; j++)
                product[i * n + j] += a[i * n + k] * b[k * n + j];
    memcpy(a, product, rows * n * sizeof *a);
}

static double sum_row(const double *row, guint n)
{
    double sum = 0;
    for (guint j = 0; j < n; j++)
        sum += row[j];
    return sum;
}

static void normalize_rows(double *matrix, guint n)
{
    for (guint i = 0; i < n; i++) {
        const double sum = sum_row(matrix + i * n, n);
        for (guint j = 0; j < n; j++)
            matrix[i * n + j] /= sum;
    }
}

static void square_repeatedly(double *matrix, guint n)
{
    for (guint i = 0; i < SQUARINGS; i++) {
        multiply(matrix, n, matrix, n);
        normalize_rows(matrix, n);
    }
}

/* The rates out of the vanishing markings, or out of the tangible ones. */
static double *rate_matrix(const PlOracle *oracle, gboolean vanishing)
{
    double *matrix = g_new0(double, oracle->n * oracle->n);
    for (guint i = 0; i < oracle->arcs->len; i++) {
        const PlOracleArc arc = g_array_index(oracle->arcs, PlOracleArc, i);
        matrix[arc.from * oracle->n + arc.to] += oracle->vanishing[arc.from] == vanishing ? arc.rate : 0;
    }
    return matrix;
}

static double *find_distribution(const PlOracle *oracle, double time)
{
    const guint n = oracle->n;
    g_autofree double *settle = rate_matrix(oracle, TRUE), *step = rate_matrix(oracle, FALSE);
    for (guint i = 0; i < n; i++)
        settle[i * n + i] += !oracle->vanishing[i];
    normalize_rows(settle, n);
    square_repeatedly(settle, n);
    multiply(step, n, settle, n);
    const double interval = isfinite(time) ? ldexp(time, -SQUARINGS) : 1 / (1 + sum_row(step, n * n));
    for (guint i = 0; i < n * n; i++)
        step[i] *= interval;
    for (guint i = 0; i < n; i++)
        step[i * n + i] += 1 - sum_row(step + i * n, n);
    square_repeatedly(step, n);
    multiply(settle, 1, step, n);
    return g_steal_pointer(&settle);
}

void pl_oracle_figures(const PlOracle *oracle, double time, double *throughput, double *mean_marking)
{
    const guint n = oracle->n;
    g_autofree double *x = find_distribution(oracle, time), *weights = rate_matrix(oracle, TRUE);
    memset(mean_marking, 0, oracle->system->n_places * sizeof *mean_marking);
    memset(throughput, 0, oracle->system->n_transitions * sizeof *throughput);
    for (guint i = 0; i < n; i++)
        for (guint p = 0; p < oracle->system->n_places; p++)
            mean_marking[p] += x[i] * ((const gint32 *)oracle->markings->pdata[i])[p];

    /* Follows the flow of the timed firings through the immediate ones until none is left. */
    while (sum_row(x, n) > 1e-15) {
        g_autofree double *from = g_steal_pointer(&x);
        x = g_new0(double, n);
        for (guint i = 0; i < oracle->arcs->len; i++) {
            const PlOracleArc arc = g_array_index(oracle->arcs, PlOracleArc, i);
            const double flow = from[arc.from] * arc.rate;
            throughput[arc.transition] += flow;
            x[arc.to] += oracle->vanishing[arc.to] ? flow / sum_row(weights + arc.to * n, n) : 0;
        }
    }
}
