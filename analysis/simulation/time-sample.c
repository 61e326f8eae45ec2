#include "analysis/simulation/time-sample.h"

#include <gsl/gsl_randist.h>
#include <math.h>

#include "analysis/system/firing-time.h"

/* Up to this many stages, one logarithm of a product is cheaper than the rejection method. */
#define MAX_MULTIPLIED_STAGES 12

static unsigned long next_word(void *random)
{
    return (unsigned long)(pl_random_bits(random) >> 32);
}

static double next_unit(void *random)
{
    return pl_random_unit(random);
}

/* With scale 1. */
static double sample_gamma(double shape, PlRandom *random)
{
    if (shape <= MAX_MULTIPLIED_STAGES && shape == floor(shape)) {
        double product = 1;
        for (int stage = (int)shape; stage > 0; stage--)
            product *= pl_random_unit(random);
        return -log(product);
    }
    static const gsl_rng_type type = {"xoshiro256++", G_MAXUINT32, 0,        sizeof(PlRandom),
                                      NULL,           next_word,   next_unit};
    return gsl_ran_gamma(&(gsl_rng){&type, random}, shape, 1);
}

static double sample_mixture(const PlDistribution *distribution, PlRandom *random)
{
    const PlBranch *branch = distribution->branches, *last = branch + distribution->n_branches - 1;
    double left = branch < last ? pl_random_unit(random) : 0;
    for (; branch < last && left >= branch->probability; branch++)
        left -= branch->probability;
    return branch->scale * sample_gamma(branch->shape, random);
}

static double sample_phases(const PlDistribution *distribution, PlRandom *random)
{
    double time = 0;
    for (const PlPhase *phase = distribution->phases;; phase++) {
        time -= log(pl_random_unit(random)) / phase->rate;
        if (phase->onward == 0 || pl_random_unit(random) >= phase->onward)
            return time;
    }
}

double pl_time_sample(const PlTransition *transition, PlRandom *random)
{
    const PlDistribution *distribution = transition->distribution;
    if (transition->timing == PL_DETERMINISTIC)
        return pl_mean_time(transition);
    if (!distribution || distribution->n_branches + distribution->n_phases == 0)
        return pl_time_inverse_survival(transition, pl_random_unit(random));
    return (distribution->n_branches > 0 ? sample_mixture : sample_phases)(distribution, random) /
           (distribution->mean * transition->rate);
}
