/* Simulated times, in independent groups. Times within a group may be correlated: every interval comes from
 * the spread between the groups, at 95% confidence. */
#pragma once

#include "analysis/simulation/random.h"
#include "analysis/simulation/simulation.h"

enum { PL_SAMPLE_GROUPS = 20 };

typedef struct {
    GArray *times;    /* double: a uniform sample of those added; infinite for one that never ends */
    guint64 count;    /* of all that were added */
    guint64 n_finite; /* of those that end */
    double sum;       /* of those that end */
    double exposure;  /* the group weighs `count` over this; 1 unless set */
} PlSampleGroup;

typedef struct {
    PlSampleGroup groups[PL_SAMPLE_GROUPS];
} PlSamples;

PlSamples *pl_samples_new(void);
void pl_samples_free(PlSamples *samples);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlSamples, pl_samples_free)

void pl_sample_group_reset(PlSampleGroup *group);
void pl_sample_group_add(PlSampleGroup *group, double time, PlRandom *random);

/* Call it after adding, before any of the estimates below. */
void pl_sample_group_sort(PlSampleGroup *group);

guint64 pl_samples_count(const PlSamples *samples);

/* The mean of the finite times; NaN when there is none. */
PlEstimate pl_samples_mean(const PlSamples *samples);

/* The share of the times that are finite and at most `time`. */
PlEstimate pl_samples_cdf(const PlSamples *samples, double time);

/* The least time at which that share is `level`. Its interval inverts that of the share (Woodruff 1952). */
PlEstimate pl_samples_quantile(const PlSamples *samples, double level);
