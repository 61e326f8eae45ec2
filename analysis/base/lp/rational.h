/* Private to base/lp: vectors of GMP's rationals, conversions, and the limit on work with them. */
#pragma once

#include <gmp.h>

#include "analysis/base/job.h"

/* A dense vector. */
typedef struct {
    guint n;
    mpq_t at[];
} PlRationals;

/* All 0. */
PlRationals *pl_rationals_new(guint n);
void pl_rationals_free(PlRationals *vector);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlRationals, pl_rationals_free)

void pl_rationals_set_zero(PlRationals *vector);

/* A sparse vector is a GArray of these, in no order and with no index twice. */
typedef struct {
    guint index;
    mpq_t value;
} PlRationalEntry;

GArray *pl_sparse_rationals_new(void);

/* Appends an entry of 0, and returns its value, which moves when the vector changes. */
mpq_ptr pl_sparse_rationals_add(GArray *vector, guint index);

/* Sets a rational to a finite double, exactly. */
void pl_rational_set(mpq_ptr rational, double value);

/* The sign of rational - value. The value may be infinite. */
int pl_rational_compare(mpq_srcptr rational, double value);

/* The nearest double, which is 0 only for 0; and the nearest that is not below it (`up`) or not above it. */
double pl_rational_nearest(mpq_srcptr rational);
double pl_rational_round(mpq_srcptr rational, gboolean up);

/* Subtracts a·b, and returns the work done: about the machine words of the result. */
gsize pl_rational_subtract_product(mpq_ptr from, mpq_srcptr a, mpq_srcptr b);

/* Rationals can grow without limit, so work with them is counted. */
typedef struct {
    const PlJob *job;
    double left;
    gsize since_poll;
} PlWorkLimit;

/* Counts work. FALSE, then and ever after, once the limit is passed or the job is cancelled. */
gboolean pl_work_spend(PlWorkLimit *limit, gsize work);
