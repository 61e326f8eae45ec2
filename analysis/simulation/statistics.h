/* Means and variances of samples, and Student's distribution. */
#pragma once

#include <glib.h>

/* Of no samples when zero. */
typedef struct {
    double count, mean;
    double squares; /* the sum of squared deviations from the mean */
} PlMoments;

/* Adds the samples of `other`, without the cancellation of a sum of squares (Chan, Golub & LeVeque 1979). */
void pl_moments_merge(PlMoments *moments, PlMoments other);
void pl_moments_add(PlMoments *moments, double sample);

/* The standard error of the mean; infinite under two samples. */
double pl_moments_error(PlMoments moments);

/* The t for which P(|T| <= t) is `confidence`, with `degrees` >= 1 of freedom. More than 1,000 count as
 * 1,000, which errs on the wide side. */
double pl_student_quantile(double confidence, guint degrees);
