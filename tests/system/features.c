/* Every method against every feature. A method either refuses the feature, with its reason code and the node
 * that uses it, or agrees with the oracle. */
#include "analysis/system/features.h"

#include <math.h>

#include "analysis/bounds/bounds.h"
#include "analysis/bounds/slowest/advice.h"
#include "analysis/bounds/slowest/bottleneck.h"
#include "analysis/decomposition/decomposition.h"
#include "analysis/markov/transient.h"
#include "analysis/passage/passage.h"
#include "analysis/simulation/game.h"
#include "analysis/simulation/simulation.h"
#include "analysis/states/behaviour.h"
#include "analysis/structure/classes/visit-ratios.h"
#include "analysis/structure/liveness/enabling.h"
#include "analysis/structure/liveness/liveness.h"
#include "analysis/system/timing.h"
#include "tests/support/nets.h"
#include "tests/support/oracle.h"

#define EXACT 1e-6     /* relative error of a numerical solution */
#define ESTIMATED 0.05 /* relative error of a simulation or a decomposition */

enum { N_NODES = 6, MAX_MARKINGS = 100, GAME_FIRINGS = 100000 };

/* A circuit with three tokens, in which transition u and its output place c have the feature. With infinite
 * servers its long-run averages depend on the mean times alone, so the oracle, which takes every time as
 * exponential, is right for any distribution. */
static const struct Sample {
    const char *reason;
    PlFeatures features; /* of u; the lowest is the one under test */
    const char *u, *c;   /* as pl_test_net() reads them */
    const char *culprit;
} samples[] = {
    {"exponential-transition", PL_FEATURE_EXPONENTIAL, "b -> c, exp 2", "0", "u"},
    {"immediate-transition", PL_FEATURE_IMMEDIATE, "b -> c, imm 2", "0", "u"},
    {"deterministic-transition", PL_FEATURE_DETERMINISTIC, "b -> c, det 2", "0", "u"},
    {"phase-type-time", PL_FEATURE_PHASE_TYPE, "b -> c, mean 2, gen moments(1.5)", "0", "u"},
    {"general-time", PL_FEATURE_GENERAL, "b -> c, gen uniform(1, 4)", "0", "u"},
    {"age-memory", PL_FEATURE_AGE_MEMORY | PL_FEATURE_PHASE_TYPE, "b -> c, mean 2, gen erlang(2), age", "0",
     "u"},
    {"no-timing", PL_FEATURE_UNTIMED, "b -> c, gen untimed", "0", "u"},
    {"inhibitor-arc", PL_FEATURE_INHIBITOR | PL_FEATURE_EXPONENTIAL, "b !c -> c, exp 2", "0", "u"},
    {"guard", PL_FEATURE_GUARD | PL_FEATURE_EXPONENTIAL, "b -> c, exp 2, if #c = 0", "0", "u"},
    {"capacity", PL_FEATURE_CAPACITY | PL_FEATURE_EXPONENTIAL, "b -> c, exp 2, k 1", "0 cap 1", "c"},
    {"marking-dependent-rate", PL_FEATURE_MARKING_RATE | PL_FEATURE_EXPONENTIAL, "b -> c, exp 20 * #b", "0",
     "u"},
    {"marking-dependent-weight", PL_FEATURE_MARKING_WEIGHT | PL_FEATURE_IMMEDIATE, "b -> c, imm #c = 0", "0",
     "u"},
    {"marking-dependent-arc", PL_FEATURE_VARYING_ARC | PL_FEATURE_EXPONENTIAL, "#b*b -> #b*c, exp 2", "0",
     "u"},
    {"zero-rate", PL_FEATURE_ZERO_RATE | PL_FEATURE_EXPONENTIAL, "b -> c, exp 0", "0", "u"},
};
typedef struct Sample Sample;

static PlNet *net_of(const Sample *sample)
{
    g_autofree char *text =
        g_strdup_printf("a = 3; b = 0; c = %s; t: a -> b; u: %s; v: c -> d, exp 0.25; w: d -> e, exp 3;"
                        "x: e -> f, exp 4; y: f -> a, exp 5;",
                        sample->c, sample->u);
    return pl_test_net(text);
}

/* A system with what the oracle says of it. Transition 0 is the reference. */
typedef struct {
    const PlSystem *system;
    const PlOracle *oracle;
    double throughput[N_NODES], mean_marking[N_NODES];
    PlJob job;
} Trial;

/* Below this the oracle's figure is 0. */
#define NEGLIGIBLE 1e-9

static gboolean is_live(const Trial *trial)
{
    return trial->throughput[0] > NEGLIGIBLE;
}

static void assert_close(double value, double truth, double tolerance)
{
    g_assert_cmpfloat_with_epsilon(value, truth, tolerance * truth + NEGLIGIBLE);
}

static void assert_within(PlRange range, double truth)
{
    g_assert_cmpfloat(range.lower, <=, truth * (1 + EXACT) + NEGLIGIBLE);
    g_assert_cmpfloat(range.upper, >=, truth * (1 - EXACT) - NEGLIGIBLE);
}

/* Each of these runs a method, and holds what it gives against the oracle. */

static void try_reachability(Trial *trial, GError **error)
{
    const PlBehaviour *behaviour = pl_behaviour(trial->system, &trial->job, error);
    if (!behaviour)
        return;
    g_assert_cmpuint(pl_space_n_states(behaviour->space), ==, trial->oracle->n);
    g_assert_cmpint(!behaviour->live, ==, !is_live(trial));
}

static void try_steady_state(Trial *trial, GError **error)
{
    const PlSolution *solution = pl_steady_state(trial->system, &trial->job, error);
    if (trial->system->features & (PL_FEATURE_DETERMINISTIC | PL_FEATURE_GENERAL)) {
        /* The servers of u run together. tests/markov/general.c has nets in which they do not. */
        g_assert_cmpstr(pl_error_reason(*error), ==, "overlapping-clocks");
        g_clear_error(error);
    }
    for (guint i = 0; solution && i < N_NODES; i++) {
        assert_close(solution->figures.throughput[i], trial->throughput[i], EXACT);
        assert_close(solution->figures.mean_marking[i], trial->mean_marking[i], EXACT);
    }
}

static void try_transient(Trial *trial, GError **error)
{
    /* Only the long run is that of the oracle's exponential times. */
    const double horizon = trial->system->features & PL_FEATURE_PHASE_TYPE ? 300 : 2;
    double throughput[N_NODES], mean_marking[N_NODES];
    g_autoptr(PlTransient) transient = pl_transient(trial->system, horizon, 1, &trial->job, error);
    pl_oracle_figures(trial->oracle, horizon, throughput, mean_marking);
    for (guint p = 0; transient && p < N_NODES; p++)
        g_assert_cmpfloat_with_epsilon(transient->instants[1].figures.mean_marking[p], mean_marking[p],
                                       10 * EXACT);
}

static void try_simulation(Trial *trial, GError **error)
{
    const PlSimulationOptions options = pl_simulation_defaults(0);
    const PlSimulation *simulation = pl_simulate(trial->system, &options, &trial->job, error);
    if (simulation)
        assert_close(simulation->throughput[0].mean, trial->throughput[0], ESTIMATED);
}

/* The mean time in place d, by Little's law. No token arrives in a dead net, which is not a matter of
 * features. */
static void try_passage(Trial *trial, GError **error)
{
    guint32 place = pl_test_place(trial->system, "d");
    PlPassageRequest request = pl_passage_defaults(PL_PASSAGE_THROUGH);
    request.places = (PlNodes){&place, 1};
    g_autoptr(PlPassage) passage =
        is_live(trial) ? pl_passage(trial->system, &request, &trial->job, error) : NULL;
    if (passage)
        assert_close(pl_passage_mean(passage).mean, trial->mean_marking[place] / trial->throughput[0],
                     passage->exact ? EXACT : ESTIMATED);
    else if (!is_live(trial))
        pl_method_check(&pl_method_passage, trial->system, error);
}

static void try_token_game(Trial *trial, GError **error)
{
    g_autoptr(PlGame) game = pl_game_new(trial->system, 1, error);
    if (!game || !pl_game_draw(game, INFINITY, GAME_FIRINGS, error))
        return;
    guint n_enabled;
    pl_game_enabled(game, &n_enabled);
    g_assert_cmpint(n_enabled > 0, ==, is_live(trial));
    if (n_enabled > 0)
        assert_close(pl_game_throughput(game, 0), trial->throughput[0], ESTIMATED);
}

static void try_bounds(Trial *trial, GError **error)
{
    const PlBoundsRequest request = {.effort = PL_EFFORT_GROW, .with_markings = TRUE};
    const PlBounds *bounds = pl_bounds(trial->system, &request, &trial->job, error);
    for (guint i = 0; bounds && i < bounds->steps->len; i++)
        assert_within(((const PlBoundStep *)bounds->steps->pdata[i])->range, trial->throughput[0]);
    for (guint p = 0; bounds && p < N_NODES; p++)
        assert_within(bounds->mean_marking[p], trial->mean_marking[p]);
}

/* The limit on states keeps each patch to a place or two. */
static void try_patches(Trial *trial, GError **error)
{
    const PlBoundsRequest request = {
        .effort = PL_EFFORT_PATCHES, .max_states = 10, .with_markings = TRUE, .patches.max_work = 1e7};
    g_autoptr(PlBounds) bounds = pl_bounds_until(trial->system, &request, &trial->job, error);
    g_assert_true(!bounds || !bounds->contradicted);
    for (guint i = 0; bounds && i < N_NODES; i++) {
        assert_within(bounds->throughput[i], trial->throughput[i]);
        assert_within(bounds->mean_marking[i], trial->mean_marking[i]);
    }
}

static void try_bottleneck(Trial *trial, GError **error)
{
    const PlBottleneck *bottleneck = pl_bottleneck(trial->system, 0, &trial->job, error);
    if (bottleneck)
        assert_within((PlRange){0, bottleneck->upper}, trial->throughput[0]);
}

/* No change that it advises lowers the bound. */
static void try_advice(Trial *trial, GError **error)
{
    const GArray *advice = pl_advice(trial->system, 0, &trial->job, error);
    for (guint i = 0; advice && i < advice->len; i++)
        assert_within((PlRange){0, g_array_index(advice, PlAdvice, i).upper}, trial->throughput[0]);
}

static void try_decomposition(Trial *trial, GError **error)
{
    const PlApproximation *approximation = pl_approximate(trial->system, NULL, &trial->job, error);
    if (approximation)
        assert_close(approximation->throughput[0], trial->throughput[0], ESTIMATED);
}

static void try_liveness(Trial *trial, GError **error)
{
    const PlLiveness *liveness = pl_liveness(trial->system, &trial->job, error);
    if (!liveness)
        return;
    g_assert_cmpint(liveness->status, !=, is_live(trial) ? PL_LIVENESS_NOT_LIVE : PL_LIVENESS_LIVE);
    g_assert_true(is_live(trial) || !liveness->deadlock_free);
}

static void try_place_bounds(Trial *trial, GError **error)
{
    const double *bounds = pl_place_bounds(trial->system, &trial->job, error);
    for (guint i = 0; bounds && i < trial->oracle->n; i++)
        for (guint p = 0; p < N_NODES; p++)
            g_assert_cmpfloat(((const gint32 *)trial->oracle->markings->pdata[i])[p], <=, bounds[p]);
}

/* A dead net has no visit ratios, which is not a matter of features. */
static void try_visit_ratios(Trial *trial, GError **error)
{
    const PlVisitRatios *visits = is_live(trial) ? pl_visit_ratios(trial->system, &trial->job, error) : NULL;
    for (guint t = 0; visits && t < N_NODES; t++)
        assert_close(visits->ratio[t] * trial->throughput[0], trial->throughput[t], EXACT);
}

#define ANY_TIMES (PL_FEATURES_DSPN | PL_FEATURES_GENERAL_TIMES)

static const struct Method {
    const char *name;
    void (*run)(Trial *trial, GError **error);
    PlFeatures supported;
} methods[] = {
    {"reachability", try_reachability, ANY_TIMES | PL_FEATURE_UNTIMED | PL_FEATURE_VARYING_ARC},
    {"steady-state", try_steady_state, ANY_TIMES | PL_FEATURE_VARYING_ARC},
    {"transient", try_transient,
     PL_FEATURES_GSPN | PL_FEATURE_PHASE_TYPE | PL_FEATURE_AGE_MEMORY | PL_FEATURE_VARYING_ARC},
    {"simulation", try_simulation, ANY_TIMES | PL_FEATURE_VARYING_ARC},
    {"passage", try_passage, ANY_TIMES | PL_FEATURE_VARYING_ARC},
    {"token-game", try_token_game, ANY_TIMES | PL_FEATURE_VARYING_ARC},
    {"bounds", try_bounds, ANY_TIMES | PL_FEATURE_VARYING_ARC},
    {"patches", try_patches, ANY_TIMES | PL_FEATURE_VARYING_ARC},
    {"bottleneck", try_bottleneck, ANY_TIMES | PL_FEATURE_VARYING_ARC},
    {"advice", try_advice, ANY_TIMES | PL_FEATURE_VARYING_ARC},
    {"decomposition", try_decomposition, PL_FEATURES_GSPN_TIMINGS | PL_FEATURE_CAPACITY},
    {"liveness", try_liveness, ANY_TIMES | PL_FEATURE_UNTIMED | PL_FEATURE_VARYING_ARC},
    {"place-bounds", try_place_bounds, ANY_TIMES | PL_FEATURE_UNTIMED | PL_FEATURE_VARYING_ARC},
    {"visit-ratios", try_visit_ratios, ANY_TIMES | PL_FEATURE_UNTIMED},
};
typedef struct Method Method;

static void assert_refusal(const GError *error, const Sample *sample, const PlNet *net)
{
    g_assert_error(error, PL_ERROR, PL_ERROR_NOT_APPLICABLE);
    g_assert_cmpstr(pl_error_reason(error), ==, sample->reason);
    guint count;
    const PlId *culprits = pl_error_culprits(error, &count);
    gboolean blamed = FALSE;
    for (guint i = 0; i < count; i++)
        blamed |= culprits[i] == pl_net_find_node(net, sample->culprit)->element.id;
    g_assert_true(blamed);
}

static void test_pair(gconstpointer data)
{
    const Method *method = &methods[GPOINTER_TO_SIZE(data) / G_N_ELEMENTS(samples)];
    const Sample *sample = &samples[GPOINTER_TO_SIZE(data) % G_N_ELEMENTS(samples)];
    g_autoptr(PlNet) net = net_of(sample);
    g_autoptr(PlSystem) system = pl_test_compile(net);
    g_autoptr(PlOracle) oracle = pl_oracle_new(system, MAX_MARKINGS);
    Trial trial = {.system = system, .oracle = oracle, .job = pl_job_default()};
    pl_oracle_figures(oracle, INFINITY, trial.throughput, trial.mean_marking);

    g_autoptr(GError) error = NULL;
    method->run(&trial, &error);
    if (sample->features & ~method->supported)
        assert_refusal(error, sample, net);
    else
        g_assert_no_error(error);
}

/* Each sample has the features that it claims, and a method that lacks the one under test refuses it. */
static void test_detection(void)
{
    for (gsize i = 0; i < G_N_ELEMENTS(samples); i++) {
        g_autoptr(PlNet) net = net_of(&samples[i]);
        g_autoptr(PlSystem) system = pl_test_compile(net);
        const PlFeatures features = samples[i].features, first = 1u << g_bit_nth_lsf(features, -1);
        g_assert_cmphex(system->features, ==, features | PL_FEATURE_EXPONENTIAL);
        for (guint32 t = 0; t < system->n_transitions; t++)
            g_assert_cmphex(system->transitions[t].features, ==, t == 1 ? features : PL_FEATURE_EXPONENTIAL);

        g_autoptr(GError) error = NULL;
        g_assert_true(pl_method_check(&(PlMethod){"all", system->features, NULL}, system, NULL));
        g_assert_false(pl_method_check(&(PlMethod){"all but one", ~first, NULL}, system, &error));
        assert_refusal(error, &samples[i], net);
    }
}

static void test_samples_are_complete(void)
{
    PlFeatures sampled = 0, known = ANY_TIMES | PL_FEATURE_VARYING_ARC;
    for (gsize i = 0; i < G_N_ELEMENTS(samples); i++)
        sampled |= samples[i].features;
    for (PlTiming timing = 0; timing < PL_N_TIMINGS; timing++)
        known |= pl_timing_info(timing)->feature;
    g_assert_cmphex(sampled, ==, known);
    g_assert_null(pl_timing_info(PL_N_TIMINGS));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/features/samples-are-complete", test_samples_are_complete);
    g_test_add_func("/features/detection", test_detection);
    for (gsize m = 0; m < G_N_ELEMENTS(methods); m++) {
        for (gsize s = 0; s < G_N_ELEMENTS(samples); s++) {
            g_autofree char *path = g_strdup_printf("/features/%s/%s", methods[m].name, samples[s].reason);
            g_test_add_data_func(path, GSIZE_TO_POINTER(m * G_N_ELEMENTS(samples) + s), test_pair);
        }
    }
    return g_test_run();
}
