/* The figures of an experiment, and the paired intervals of their differences. */
#include "analysis/study/comparison/experiment-private.h"

#include <math.h>

#include "analysis/simulation/statistics.h"

#define CONFIDENCE 0.95

/* Exact figures that differ by less than this share are equal: it is the solver's accuracy, with a margin. */
#define EXACT_TIE 1e-7

static const PlFigure MISSING = {NAN, NAN, NAN, PL_UNLABELLED, PL_BY_SIMULATION, NULL};

static PlFigure exactly(double value)
{
    return isnan(value) ? MISSING : (PlFigure){value, value, value, PL_EXACT, PL_BY_SOLUTION, NULL};
}

static PlFigure about(double value, double half_width)
{
    if (isnan(value) || isnan(half_width))
        return MISSING;
    return (PlFigure){value, value - half_width, value + half_width, PL_ESTIMATE, PL_BY_SIMULATION, NULL};
}

/* The mean of a − factor·b over the runs. */
static PlFigure contrast(const PlRunValues *a, const PlRunValues *b, double factor)
{
    PlMoments moments = {0};
    for (guint r = 0; r < PL_PAIRED_RUNS; r++)
        pl_moments_add(&moments, a->run[r] - factor * b->run[r]);
    return about(moments.mean,
                 pl_student_quantile(CONFIDENCE, PL_PAIRED_RUNS - 1) * pl_moments_error(moments));
}

static PlFigure mean_of(const PlRunValues *samples)
{
    return contrast(samples, samples, 0);
}

/* An exact value stands for each run, and a missing one is NaN. */
static PlRunValues samples_of(const PlVariant *variant, guint quantity, guint level)
{
    if (!variant->exact && !variant->failure) {
        if (level < PL_N_LEVELS && variant->levels[level])
            return variant->levels[level][quantity];
        for (guint highest = PL_N_LEVELS; highest-- > 0;)
            if (variant->levels[highest])
                return variant->levels[highest][quantity];
    }
    PlRunValues constant;
    for (guint r = 0; r < PL_PAIRED_RUNS; r++)
        constant.run[r] = variant->exact ? variant->exact[quantity] : NAN;
    return constant;
}

/* From the highest level that both have run at, or else each from its own best. */
static void pair(const PlVariant *a, const PlVariant *b, guint quantity, PlRunValues *of_a, PlRunValues *of_b)
{
    for (guint level = PL_N_LEVELS; level-- > 0 && !a->failure && !b->failure;) {
        if (a->levels[level] && b->levels[level]) {
            *of_a = a->levels[level][quantity];
            *of_b = b->levels[level][quantity];
            return;
        }
    }
    *of_a = samples_of(a, quantity, PL_HIGHEST_LEVEL);
    *of_b = samples_of(b, quantity, PL_HIGHEST_LEVEL);
}

PlFigure pl_experiment_figure(const PlExperiment *experiment, guint variant, guint quantity, guint level)
{
    const PlVariant *data = pl_experiment_variant(experiment, variant);
    if (data->exact)
        return exactly(data->exact[quantity]);
    const PlRunValues samples = samples_of(data, quantity, level);
    return mean_of(&samples);
}

PlFigure pl_experiment_difference(const PlExperiment *experiment, guint variant, guint base, guint quantity,
                                  double factor)
{
    const PlVariant *a = pl_experiment_variant(experiment, variant),
                    *b = pl_experiment_variant(experiment, base);
    if (a->exact && b->exact) {
        const double difference = a->exact[quantity] - factor * b->exact[quantity];
        return exactly(fabs(difference) < EXACT_TIE * fabs(b->exact[quantity]) ? 0 : difference);
    }
    PlRunValues of_a, of_b;
    pair(a, b, quantity, &of_a, &of_b);
    return contrast(&of_a, &of_b, factor);
}

PlFigure pl_experiment_change(const PlExperiment *experiment, guint variant, guint base, guint quantity)
{
    const PlVariant *a = pl_experiment_variant(experiment, variant),
                    *b = pl_experiment_variant(experiment, base);
    if (a->exact && b->exact)
        return exactly(pl_experiment_difference(experiment, variant, base, quantity, 1).value /
                       fabs(b->exact[quantity]));
    PlRunValues of_a, of_b;
    pair(a, b, quantity, &of_a, &of_b);
    const PlFigure after = mean_of(&of_a), before = mean_of(&of_b);
    if (before.value == 0)
        return MISSING;
    /* The delta method for a ratio. Runs that never saw an event would give it no width, and take the base's.
     */
    const PlFigure residual = after.value == 0 ? before : contrast(&of_a, &of_b, after.value / before.value);
    return about((after.value - before.value) / fabs(before.value),
                 pl_figure_half_width(residual) / fabs(before.value));
}

PlFigure pl_figure_negated(PlFigure figure)
{
    return (PlFigure){0 - figure.value, 0 - figure.high, 0 - figure.low, figure.quality, figure.method, NULL};
}
