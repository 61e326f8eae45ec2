#include "analysis/passage/samples.h"

#include <math.h>
#include <stdlib.h>

#include "analysis/simulation/statistics.h"

#define CONFIDENCE 0.95
#define NORMAL_QUANTILE 1.96 /* at that confidence */
#define SAME_TIME 1e-9       /* relative: a sum of fixed delays meets a deadline that it misses by rounding */

/* Times kept of a group. Those of all groups place a 99th percentile to about 0.3%. */
enum { MAX_KEPT = 1 << 15 };

PlSamples *pl_samples_new(void)
{
    PlSamples *samples = g_new(PlSamples, 1);
    for (guint g = 0; g < PL_SAMPLE_GROUPS; g++)
        samples->groups[g] = (PlSampleGroup){g_array_new(FALSE, FALSE, sizeof(double)), .exposure = 1};
    return samples;
}

void pl_samples_free(PlSamples *samples)
{
    for (guint g = 0; g < PL_SAMPLE_GROUPS; g++)
        g_array_unref(samples->groups[g].times);
    g_free(samples);
}

void pl_sample_group_reset(PlSampleGroup *group)
{
    *group = (PlSampleGroup){g_array_set_size(group->times, 0), .exposure = 1};
}

/* Reservoir sampling (Vitter 1985, algorithm R). */
void pl_sample_group_add(PlSampleGroup *group, double time, PlRandom *random)
{
    group->count++;
    if (isfinite(time)) {
        group->n_finite++;
        group->sum += time;
    }
    if (group->times->len < MAX_KEPT) {
        g_array_append_val(group->times, time);
        return;
    }
    const guint64 slot = pl_random_bits(random) % group->count;
    if (slot < MAX_KEPT)
        g_array_index(group->times, double, slot) = time;
}

static int compare_times(gconstpointer a, gconstpointer b)
{
    const double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

void pl_sample_group_sort(PlSampleGroup *group)
{
    g_array_sort(group->times, compare_times);
}

guint64 pl_samples_count(const PlSamples *samples)
{
    guint64 count = 0;
    for (guint g = 0; g < PL_SAMPLE_GROUPS; g++)
        count += samples->groups[g].count;
    return count;
}

/* The ratio of two sums over the groups, with the interval of the delta method. */
static PlEstimate ratio(const double *above, const double *below)
{
    double top = 0, bottom = 0;
    for (guint g = 0; g < PL_SAMPLE_GROUPS; g++) {
        top += above[g];
        bottom += below[g];
    }
    if (bottom == 0)
        return (PlEstimate){NAN, NAN, NAN};
    PlMoments residuals = {0};
    for (guint g = 0; g < PL_SAMPLE_GROUPS; g++)
        pl_moments_add(&residuals, (above[g] - top / bottom * below[g]) * PL_SAMPLE_GROUPS / bottom);
    const double half = pl_student_quantile(CONFIDENCE, PL_SAMPLE_GROUPS - 1) * pl_moments_error(residuals);
    return (PlEstimate){top / bottom, MAX(top / bottom - half, 0), top / bottom + half};
}

PlEstimate pl_samples_mean(const PlSamples *samples)
{
    double sums[PL_SAMPLE_GROUPS], counts[PL_SAMPLE_GROUPS];
    for (guint g = 0; g < PL_SAMPLE_GROUPS; g++) {
        const PlSampleGroup *group = &samples->groups[g];
        sums[g] = group->sum / group->exposure;
        counts[g] = (double)group->n_finite / group->exposure;
    }
    return ratio(sums, counts);
}

static guint count_up_to(const GArray *times, double time)
{
    guint low = 0, high = times->len;
    while (low < high) {
        const guint middle = low + (high - low) / 2;
        if (g_array_index(times, double, middle) <= time)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* Groups that all saw the same have no spread, so the interval is at least that of independent times (Wilson
 * 1927). */
static PlEstimate share_up_to(const PlSamples *samples, double time)
{
    double within[PL_SAMPLE_GROUPS], weights[PL_SAMPLE_GROUPS], n = 0;
    for (guint g = 0; g < PL_SAMPLE_GROUPS; g++) {
        const PlSampleGroup *group = &samples->groups[g];
        weights[g] = (double)group->count / group->exposure;
        within[g] = weights[g] * ((double)count_up_to(group->times, time) / MAX(group->times->len, 1));
        n += group->times->len;
    }
    const PlEstimate share = ratio(within, weights);
    const double p = share.mean, c = NORMAL_QUANTILE * NORMAL_QUANTILE / n;
    const double centre = (p + c / 2) / (1 + c), half = sqrt(c * p * (1 - p) + c * c / 4) / (1 + c);
    return (PlEstimate){p, MAX(MIN(share.low, centre - half), 0), MIN(MAX(share.high, centre + half), 1)};
}

PlEstimate pl_samples_cdf(const PlSamples *samples, double time)
{
    return share_up_to(samples, MIN(time * (1 + SAME_TIME), G_MAXDOUBLE));
}

/* Bisects over the bits of a double, which are in the order of the non-negative numbers. */
static double invert(const PlSamples *samples, double level)
{
    union {
        double time;
        guint64 bits;
    } low = {0}, high = {INFINITY}, middle;
    while (low.bits < high.bits) {
        middle.bits = low.bits + (high.bits - low.bits) / 2;
        if (share_up_to(samples, middle.time).mean >= level)
            high = middle;
        else
            low.bits = middle.bits + 1;
    }
    return high.time;
}

PlEstimate pl_samples_quantile(const PlSamples *samples, double level)
{
    const double time = invert(samples, level);
    const PlEstimate share = pl_samples_cdf(samples, time);
    const double half = MAX(share.high - share.mean, share.mean - share.low);
    return (PlEstimate){time, invert(samples, level - half), invert(samples, level + half)};
}
