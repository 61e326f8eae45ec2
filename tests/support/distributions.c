#include "tests/support/distributions.h"

#include "analysis/system/builder.h"
#include "analysis/system/timing.h"
#include "tests/support/nets.h"

/* Heavier tails than these would need longer simulations than a test can afford. */
static const char *const phrases[] = {
    "moments(0)",
    "moments(0.4)",
    "moments(3)",
    "erlang(3)",
    "hyperexponential(0.02| 2, 0.7)",
    "coxian(0.05| 3, 0.3)",
    "coxian(1| 0.2| 0.5, 0.5)",
    "uniform(0, 1)",
    "uniform(2, 3)",
    "triangular(1, 1, 4)",
    "normal(1, 1)",
    "lognormal(2)",
    "gamma(0.15)",
    "gamma(2.5)",
    "weibull(0.5, 1)",
    "weibull(3, 1)",
    "pareto(1, 3)",
    "truncated-exponential(1, 1)",
    "empirical(0| 0.01| 0.02| 5)",
    "empirical(2| 3| 4)",
};

PlSystem *pl_random_distributions(const PlSystem *system, guint32 seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autoptr(GPtrArray) models = g_ptr_array_new_with_free_func((GDestroyNotify)pl_system_unref);
    g_autoptr(PlBuilder) drawn = pl_builder_new_from(system);
    for (guint32 t = 0; t < system->n_transitions; t++) {
        PlTransition *transition = pl_builder_transition(drawn, t);
        if (!pl_is_timed(transition) || transition->rate_expr || transition->rate == 0 ||
            g_rand_int_range(random, 0, 3) == 0)
            continue;
        g_autofree char *text =
            g_strdup_printf("t: -> a, gen %s", phrases[g_rand_int_range(random, 0, G_N_ELEMENTS(phrases))]);
        PlSystem *model = pl_test_system(text);
        g_ptr_array_add(models, model);
        transition->timing = model->transitions->timing;
        transition->distribution = model->transitions->distribution;
        transition->age_memory = g_rand_int_range(random, 0, 3) == 0;
    }
    /* A builder keeps the distributions of the transitions that it copies. */
    g_autoptr(PlSystem) borrowing = pl_builder_finish(drawn, NULL);
    g_autoptr(PlBuilder) owning = pl_builder_new_from(borrowing);
    return pl_builder_finish(owning, NULL);
}
