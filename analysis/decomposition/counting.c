#include "analysis/decomposition/counting.h"

#include <math.h>

/* Its multiples are evenly distributed modulo 1. */
#define GOLDEN_RATIO 0.6180339887498949

/* A marking of a live marked graph is a vector of firing counts, up to a constant, in which no transition is
 * further ahead of another than their distance. Counts that obey this on some transitions always extend to
 * the rest. So a part's markings are the vectors on its transitions, and its tangible markings those on its
 * timed ones. They form a tree with a level for each transition, and each level is counted on a sample of the
 * one above. */
typedef struct {
    guint n;              /* transitions */
    double *ahead;        /* [i * n + j]: how far i can be ahead of j */
    double *behind;       /* [i * n + j]: how far i can be behind j */
    guint size;           /* of the sample */
    double *counts, *old; /* [vector * n + transition] */
    double *low, *width;  /* by vector: the counts open to the next transition */
} Sample;

/* Each transition after the first is the one most tightly tied to those before it, which keeps the tree even.
 */
static void order_by_slack(const PlDistances *distances, guint32 *transitions, guint n)
{
    g_autofree double *slack = g_new(double, n);
    for (guint i = 0; i < n; i++)
        slack[i] = INFINITY;
    for (guint i = 1; i < n; i++) {
        guint best = i;
        for (guint j = i; j < n; j++) {
            slack[j] = MIN(slack[j], pl_token_distance(distances, transitions[i - 1], transitions[j]) +
                                         pl_token_distance(distances, transitions[j], transitions[i - 1]));
            if (slack[j] < slack[best])
                best = j;
        }
        const guint32 chosen = transitions[best];
        transitions[best] = transitions[i];
        slack[best] = slack[i];
        transitions[i] = chosen;
    }
}

/* Returns how many children the sample has at this level. */
static double open_level(const Sample *sample, guint level)
{
    const double *ahead = &sample->ahead[(gsize)level * sample->n];
    const double *behind = &sample->behind[(gsize)level * sample->n];
    double children = 0;
    for (guint v = 0; v < sample->size; v++) {
        const double *counts = &sample->counts[(gsize)v * sample->n];
        double low = -INFINITY, high = INFINITY;
        for (guint j = 0; j < level; j++) {
            low = MAX(low, counts[j] - behind[j]);
            high = MIN(high, counts[j] + ahead[j]);
        }
        sample->low[v] = low;
        sample->width[v] = high - low + 1;
        children += sample->width[v];
    }
    return children;
}

/* Takes one child from each of `size` equal runs of them, at offsets that follow the golden ratio. */
static void descend(Sample *sample, guint level, double children, guint size)
{
    double *parents = sample->counts;
    sample->counts = sample->old;
    sample->old = parents;

    double passed = 0, offset = level * G_SQRT2;
    for (guint v = 0, parent = 0; v < size; v++) {
        offset += GOLDEN_RATIO;
        offset -= floor(offset);
        const double child = floor((v + offset) * (children / size));
        while (parent + 1 < sample->size && child >= passed + sample->width[parent])
            passed += sample->width[parent++];
        double *counts = &sample->counts[(gsize)v * sample->n];
        memcpy(counts, &parents[(gsize)parent * sample->n], level * sizeof(double));
        counts[level] = sample->low[parent] + child - passed;
    }
    sample->size = size;
}

double pl_count_vectors(const PlDistances *distances, guint32 *transitions, guint n, guint samples)
{
    order_by_slack(distances, transitions, n);
    g_autofree double *ahead = g_new(double, (gsize)n *n);
    g_autofree double *behind = g_new(double, (gsize)n *n);
    for (guint i = 0; i < n; i++) {
        for (guint j = 0; j < i; j++) {
            ahead[(gsize)i * n + j] = pl_token_distance(distances, transitions[j], transitions[i]);
            behind[(gsize)i * n + j] = pl_token_distance(distances, transitions[i], transitions[j]);
        }
    }
    g_autofree double *counts = g_new0(double, (gsize)samples *n);
    g_autofree double *old = g_new(double, (gsize)samples *n);
    g_autofree double *low = g_new(double, samples);
    g_autofree double *width = g_new(double, samples);
    Sample sample = {n, ahead, behind, 1, counts, old, low, width};

    double total = 1;
    for (guint level = 1; level < n && total < PL_MAX_EXPECTED_STATES; level++) {
        const double children = open_level(&sample, level);
        total = total / sample.size * children;
        descend(&sample, level, children, (guint)MIN(children, samples));
    }
    return MIN(round(total), PL_MAX_EXPECTED_STATES);
}
