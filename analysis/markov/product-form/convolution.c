#include "analysis/markov/product-form/convolution.h"

#define TERMS_BETWEEN_POLLS 100000

PlScaled *pl_exponential_series(double demand, guint last)
{
    PlScaled *terms = g_new(PlScaled, last + 1);
    terms[0] = pl_scaled(1, 0);
    for (guint j = 1; j <= last; j++)
        terms[j] = pl_scaled_product(terms[j - 1], pl_scaled(demand / j, 0));
    return terms;
}

gboolean pl_convolve(const PlScaled *before, PlScaled *after, guint customers, PlStationFactors factors,
                     const PlJob *job, GError **error)
{
    const PlScaled ratio = pl_scaled(factors.ratio, 0);
    const guint last = factors.last, between_polls = TERMS_BETWEEN_POLLS / last + 1;
    PlScaled tail = {0}; /* the terms with `last` customers or more at the station */
    for (guint n = 0; n <= customers; n++) {
        if (n % between_polls == 0 && !pl_job_continues(job, error))
            return FALSE;
        if (n >= last)
            tail = pl_scaled_sum(pl_scaled_product(tail, ratio),
                                 pl_scaled_product(factors.at[last], before[n - last]));
        after[n] = tail;
        for (guint j = 0; j < last && j <= n; j++)
            after[n] = pl_scaled_sum(after[n], pl_scaled_product(factors.at[j], before[n - j]));
    }
    return TRUE;
}
