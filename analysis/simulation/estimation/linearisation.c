#include "analysis/simulation/estimation/linearisation.h"

#include <math.h>

void pl_linearise(PlLinearisation *linear, const PlTarget *target, const double *terms,
                  const PlEstimator *estimator)
{
    const guint n_terms = pl_target_n_terms(target), n_transitions = target->system->n_transitions;
    pl_linearisation_clear(linear);
    *linear = (PlLinearisation){target, n_terms, g_new0(double, n_terms + 1), g_new0(double, n_terms + 1),
                                g_new0(double, n_transitions + 1)};
    const double value = pl_target_value(target, terms);
    pl_target_gradient(target, terms, linear->slopes);
    for (guint i = 0; i < n_terms; i++) {
        linear->means[i] = terms[i];
        linear->slopes[i] /= value;
    }
    for (guint t = 0; estimator->runs && t < n_transitions; t++) {
        const PlControls *controls = &estimator->runs->controls;
        if (controls->column[t] != PL_NONE)
            linear->responses[t] =
                estimator->fit.coefficients[controls->column[t]] * controls->weight[t] / value;
    }
}

void pl_linearisation_clear(PlLinearisation *linear)
{
    g_free(linear->means);
    g_free(linear->slopes);
    g_free(linear->responses);
}

double pl_linear_change(const PlLinearisation *linear, const double *terms)
{
    double change = 0;
    for (guint i = 0; i < linear->n_terms; i++)
        change += linear->slopes[i] * (terms[i] - linear->means[i]);
    return change;
}

PlEstimate pl_elasticity_interval(PlMoments samples, double confidence)
{
    const double half_width =
        pl_student_quantile(confidence, (guint)samples.count - 1) * pl_moments_error(samples);
    return (PlEstimate){samples.mean, samples.mean - half_width, samples.mean + half_width};
}

double pl_elasticity_need(PlEstimate elasticity, double precision)
{
    return pow((elasticity.high - elasticity.mean) / (precision * MAX(fabs(elasticity.mean), 1)), 2);
}
