/* How often 95% intervals hold the exact value: bench-coverage FILE SEEDS PRECISION [MEASURE]
 *
 * Prints, as percentages, the coverage of the target, of the other throughputs and of the mean markings, then
 * the mean number of firings. A precision below 0 asks for that of the elasticities instead. */
#include <math.h>
#include <stdio.h>

#include "analysis/simulation/estimation/estimation.h"
#include "analysis/study/sensitivity.h"
#include "tests/support/files.h"
#include "tests/support/nets.h"

typedef struct {
    double hits, intervals;
} Count;

/* An interval of no width, or of a rare event, says nothing of the method. */
static void count(Count *count, double low, double high, double exact)
{
    if (low < high && low != 0) {
        count->intervals++;
        count->hits += low <= exact && exact <= high;
    }
}

static double try_estimate(const PlNet *net, const PlEvaluationRequest *request, const PlEvaluation *exact,
                           Count *counts)
{
    g_autoptr(PlSystem) system = pl_test_compile(net);
    PlJob job = pl_job_default();
    g_autoptr(PlEvaluation) found = pl_evaluate(net, system, request, &job, NULL);
    const PlFigure figure = found->figures[PL_BY_SIMULATION];
    const PlSimulation *run = found->simulation;
    const PlFigures *figures = &exact->solution->figures;
    count(&counts[0], figure.low, figure.high, exact->figures[PL_BY_SOLUTION].value);
    for (guint t = 0; t < system->n_transitions; t++)
        count(&counts[1], run->throughput[t].low, run->throughput[t].high, figures->throughput[t]);
    for (guint p = 0; p < system->n_places; p++)
        count(&counts[2], run->mean_marking[p].low, run->mean_marking[p].high, figures->mean_marking[p]);
    return (double)found->events;
}

static double try_sensitivity(const PlNet *net, const PlSensitivityRequest *request,
                              const PlSensitivity *exact, Count *counts)
{
    g_autoptr(PlSystem) system = pl_test_compile(net);
    PlJob job = pl_job_default();
    const PlSensitivity *found = pl_sensitivity(net, system, request, &job, NULL);
    for (guint i = 0; i < found->n_elasticities; i++)
        count(counts, found->elasticities[i].elasticity.low, found->elasticities[i].elasticity.high,
              exact->elasticities[i].elasticity.value);
    return (double)found->events;
}

int main(int argc, char **argv)
{
    g_assert_cmpint(argc, >=, 4);
    g_autoptr(PlImport) import = pl_test_read_file(argv[1]);
    const PlNet *net = import->net;
    const guint64 seeds = g_ascii_strtoull(argv[2], NULL, 10);
    const double precision = g_ascii_strtod(argv[3], NULL);
    const PlQuantity quantity = {.transition = pl_net_transition_at(net, 0)->element.id, .measure = argv[4]};
    g_autoptr(PlSystem) system = pl_test_compile(net);
    PlJob job = pl_job_default();
    PlEvaluationRequest value = {
        .quantity = quantity, .methods = PL_BY(PL_BY_SOLUTION), .precision = precision};
    PlSensitivityRequest slopes = {.quantity = quantity, .methods = value.methods, .precision = -precision};
    g_autoptr(PlEvaluation) exact = pl_evaluate(net, system, &value, &job, NULL);
    const PlSensitivity *exact_slopes =
        precision < 0 ? pl_sensitivity(net, system, &slopes, &job, NULL) : NULL;

    Count counts[3] = {0};
    double events = 0;
    value.methods = slopes.methods = PL_BY(PL_BY_SIMULATION);
    for (guint64 seed = 1; seed <= seeds; seed++) {
        value.seed = slopes.seed = seed;
        events += exact_slopes ? try_sensitivity(net, &slopes, exact_slopes, counts)
                               : try_estimate(net, &value, exact, counts);
    }
    for (gsize i = 0; i < G_N_ELEMENTS(counts); i++)
        printf("%.1f ", 100 * counts[i].hits / fmax(counts[i].intervals, 1));
    printf("%.0f\n", events / (double)seeds);
    return 0;
}
