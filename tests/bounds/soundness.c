/* No range, at any step, misses the true value: on seeded random nets of every kind, against the exact
 * solution or, where there is none, a simulation. */
#include <math.h>

#include "analysis/bounds/bounds.h"
#include "analysis/bounds/slowest/bottleneck.h"
#include "analysis/bounds/slowest/lp-bound.h"
#include "analysis/bounds/slowest/slowest-semiflow.h"
#include "analysis/bounds/subnets/queueing.h"
#include "analysis/markov/steady.h"
#include "analysis/simulation/simulation.h"
#include "analysis/states/behaviour.h"
#include "analysis/structure/semiflows/components.h"
#include "analysis/system/builder.h"
#include "tests/support/distributions.h"
#include "tests/support/nets.h"
#include "tests/support/tricky.h"

#define MAX_STATES 1500

/* What each method must have done over a test, lest the test pass by never reaching it. */
typedef struct {
    guint nets, steps[PL_N_BOUND_METHODS];
} Tally;

static gboolean overlap(PlRange a, PlRange b)
{
    return a.lower <= a.upper && a.lower <= b.upper && b.lower <= a.upper;
}

static void assert_overlap(PlRange proven, PlRange truth, const char *name, guint32 seed)
{
    if (overlap(proven, truth))
        return;
    g_test_message("seed %u: %s is in [%.12g, %.12g], but [%.12g, %.12g] was proven", seed, name, truth.lower,
                   truth.upper, proven.lower, proven.upper);
    g_test_fail();
}

/* `truth` is by place, then by transition. */
static void check_bounds(const PlSystem *system, const PlBoundsRequest *request, const PlRange *truth,
                         guint32 seed, Tally *tally)
{
    PlJob job = pl_job_default();
    g_autoptr(GError) error = NULL;
    const PlBounds *bounds = pl_bounds(system, request, &job, &error);
    if (error)
        g_error("seed %u: %s", seed, error->message);
    if (bounds->contradicted)
        g_test_fail_printf("seed %u: two proofs contradict each other", seed);
    const PlRange *throughput = truth + system->n_places;
    PlRange before = {0, INFINITY};
    for (guint i = 0; i < bounds->steps->len; i++) {
        const PlBoundStep *step = bounds->steps->pdata[i];
        assert_overlap(step->range, throughput[request->reference], pl_bound_method_info(step->method)->name,
                       seed);
        g_assert_cmpfloat(step->range.upper, <=, before.upper);
        g_assert_cmpfloat(step->range.lower, >=, before.lower);
        g_assert_cmpuint(step->states, <=, request->max_states);
        before = step->range;
        tally->steps[step->method]++;
    }
    for (guint32 t = 0; t < system->n_transitions; t++)
        assert_overlap(bounds->throughput[t], throughput[t], system->transitions[t].name, seed);
    for (guint32 p = 0; p < system->n_places; p++)
        assert_overlap(bounds->mean_marking[p], truth[p], system->places[p].name, seed);

    const PlBottleneck *bottleneck = pl_bottleneck(system, request->reference, &job, NULL);
    if (isnormal(bottleneck->upper))
        g_assert_cmpfloat_with_epsilon(bottleneck->supply / bottleneck->demand / bottleneck->upper, 1, 1e-7);
    else
        g_assert_true(bottleneck->where.text &&
                      bottleneck->where.places.n + bottleneck->where.transitions.n > 0);
    const GPtrArray *runners_up =
        seed % 4 == 0 ? pl_runners_up(system, request->reference, &job, NULL) : NULL;
    for (guint i = 0; runners_up && i < runners_up->len; i++)
        g_assert_cmpfloat(((const PlBottleneck *)runners_up->pdata[i])->upper, >=,
                          bottleneck->upper * (1 - 1e-8));
    tally->nets++;
}

static const PlSolution *solve(const PlSystem *system)
{
    PlJob job = pl_job_default();
    job.limits.max_states = MAX_STATES;
    return pl_steady_state(system, &job, NULL);
}

static PlRange *exact_truth(const PlSystem *system)
{
    const PlSolution *exact = solve(system);
    PlRange *truth = exact ? g_new(PlRange, system->n_places + system->n_transitions) : NULL;
    for (guint i = 0; exact && i < system->n_places + system->n_transitions; i++) {
        const double value = i < system->n_places ? exact->figures.mean_marking[i]
                                                  : exact->figures.throughput[i - system->n_places];
        const double margin = 2e-7 * value + (i < system->n_places ? 1e-8 : 0);
        truth[i] = (PlRange){value - margin, value + margin};
    }
    return truth;
}

/* A finite run strays from the long run, so its intervals are widened well past their confidence. */
static PlRange *simulated_truth(const PlSystem *system, guint32 seed)
{
    PlJob job = pl_job_default();
    job.limits.threads = 1;
    PlSimulationOptions options = pl_simulation_defaults(seed % system->n_transitions);
    options.max_events = 100000;
    const PlSimulation *run = pl_simulate(system, &options, &job, NULL);
    if (!run || !run->settled)
        return NULL;
    PlRange *truth = g_new(PlRange, system->n_places + system->n_transitions);
    for (guint i = 0; i < system->n_places + system->n_transitions; i++) {
        const gboolean place = i < system->n_places;
        const PlEstimate value = place ? run->mean_marking[i] : run->throughput[i - system->n_places];
        const double margin =
            2 * (value.high - value.low) + 0.02 * value.mean + (place ? 0.02 : 10 / run->run_length);
        truth[i] =
            isfinite(margin) ? (PlRange){value.mean - margin, value.mean + margin} : (PlRange){0, INFINITY};
    }
    return truth;
}

static PlRange *find_truth(const PlSystem *system, guint32 seed)
{
    return pl_check_markovian(system, NULL) ? exact_truth(system) : simulated_truth(system, seed);
}

/* The budget stays below the net's own states, since the exact solution would hide a false subnet. */
static void check(const PlSystem *system, const PlRange *truth, guint32 seed, Tally *tally)
{
    const PlSolution *exact = solve(system);
    const PlBoundsRequest request = {.reference = seed % system->n_transitions,
                                     .effort = seed % 7 ? PL_EFFORT_GROW : PL_EFFORT_LP,
                                     .max_states =
                                         exact ? MAX(pl_space_n_tangible(exact->space), 2) - 1 : 300,
                                     .with_markings = TRUE};
    check_bounds(system, &request, truth, seed, tally);
}

static void check_if_known(const PlSystem *system, guint32 seed, Tally *tally)
{
    g_autofree PlRange *truth = find_truth(system, seed);
    if (truth)
        check(system, truth, seed, tally);
}

static void assert_reached(const Tally *tally, guint least_nets, const PlBoundMethod *methods)
{
    for (PlBoundMethod method = 0; method < PL_N_BOUND_METHODS; method++)
        g_test_message("%u steps by %s", tally->steps[method], pl_bound_method_info(method)->name);
    g_assert_cmpuint(tally->nets, >=, least_nets);
    for (; *methods != PL_N_BOUND_METHODS; methods++)
        g_assert_cmpuint(tally->steps[*methods], >, 0);
}

static PlSystem *random_system(guint32 seed, PlRandomFeatures features)
{
    g_autoptr(PlNet) net = pl_random_net(seed, features);
    return pl_test_compile(net);
}

static void test_wild_nets(void)
{
    Tally tally = {0};
    for (guint32 seed = 1; seed <= pl_test_seeds(200); seed++) {
        g_autoptr(PlSystem) system =
            random_system(seed, seed % 2 ? PL_RANDOM_EVERYTHING : seed / 2 & PL_RANDOM_EVERYTHING);
        check_if_known(system, seed, &tally);
    }
    assert_reached(&tally, 130,
                   (const PlBoundMethod[]){PL_BOUND_COMPONENT, PL_BOUND_LAWS, PL_N_BOUND_METHODS});
}

static void test_free_choice_nets(void)
{
    Tally tally = {0};
    for (guint32 seed = 1; seed <= pl_test_seeds(80); seed++) {
        g_autoptr(PlSystem) system = pl_random_spoiled(seed, seed / 6 % 3, FALSE);
        check_if_known(system, seed, &tally);
    }
    assert_reached(&tally, 60,
                   (const PlBoundMethod[]){PL_BOUND_COMPONENT, PL_BOUND_GROWTH, PL_BOUND_SEQUENTIAL,
                                           PL_BOUND_LIVENESS, PL_N_BOUND_METHODS});
}

static void test_weighted_nets(void)
{
    Tally tally = {0};
    for (guint32 seed = 1; seed <= pl_test_seeds(120); seed++) {
        g_autoptr(PlSystem) system = pl_random_weighted(seed, PL_EXPONENTIAL);
        check_if_known(system, seed, &tally);
    }
    assert_reached(&tally, 100,
                   (const PlBoundMethod[]){PL_BOUND_PERSISTENT, PL_BOUND_SUBNET, PL_N_BOUND_METHODS});
}

static void test_forks_and_turns(void)
{
    Tally tally = {0};
    for (guint32 seed = 1; seed <= pl_test_seeds(40); seed++) {
        g_autoptr(PlSystem) system = seed % 4 ? pl_random_forking(seed) : pl_random_turns(seed);
        check_if_known(system, seed, &tally);
    }
    assert_reached(&tally, 40, (const PlBoundMethod[]){PL_BOUND_IMPLICIT, PL_N_BOUND_METHODS});
}

static void test_open_nets(void)
{
    Tally tally = {0};
    for (guint32 seed = 1; seed <= pl_test_seeds(64); seed++) {
        g_autoptr(PlSystem) system = seed % 8
                                         ? random_system(seed, PL_RANDOM_OPEN | (seed & PL_RANDOM_EVERYTHING))
                                         : pl_random_queues(seed);
        g_autofree PlRange *truth = solve(system) ? NULL : simulated_truth(system, seed);
        if (truth)
            check(system, truth, seed, &tally);
    }
    assert_reached(&tally, 10, (const PlBoundMethod[]){PL_BOUND_LAWS, PL_N_BOUND_METHODS});
}

static void test_fixed_delays(void)
{
    Tally tally = {0};
    for (guint32 seed = 1; seed <= pl_test_seeds(48); seed++) {
        g_autoptr(PlSystem) system =
            seed % 4 == 0
                ? random_system(seed, (PL_RANDOM_EVERYTHING & ~PL_RANDOM_OPEN) | PL_RANDOM_DETERMINISTIC)
            : seed % 12 == 2 ? pl_random_interrupted(seed)
            : seed % 4 == 1  ? pl_random_spoiled(seed, seed / 4 % 2, TRUE)
                             : pl_random_weighted(seed, PL_DETERMINISTIC);
        check_if_known(system, seed, &tally);
    }
    assert_reached(&tally, 36,
                   (const PlBoundMethod[]){PL_BOUND_PERSISTENT, PL_BOUND_SEQUENTIAL, PL_N_BOUND_METHODS});
}

static PlSystem *general_system(guint32 seed)
{
    g_autoptr(PlSystem) base = seed % 6 < 2    ? random_system(seed, PL_RANDOM_EVERYTHING & ~PL_RANDOM_OPEN)
                               : seed % 6 == 2 ? pl_random_interrupted(seed)
                               : seed % 6 == 3 ? pl_random_spoiled(seed, seed / 6 % 2, FALSE)
                               : seed % 6 == 4 ? pl_random_forking(seed)
                                               : pl_random_weighted(seed, PL_EXPONENTIAL);
    return pl_random_distributions(base, seed);
}

static void test_general_times(void)
{
    Tally tally = {0};
    for (guint32 seed = 1; seed <= pl_test_seeds(90); seed++) {
        g_autoptr(PlSystem) system = general_system(seed);
        g_autofree PlRange *truth = simulated_truth(system, seed);
        const PlBoundsRequest request = {.reference = seed % system->n_transitions,
                                         .effort = PL_EFFORT_GROW,
                                         .max_states = 100,
                                         .with_markings = TRUE};
        if (truth)
            check_bounds(system, &request, truth, seed, &tally);
    }
    assert_reached(
        &tally, 60,
        (const PlBoundMethod[]){PL_BOUND_COMPONENT, PL_BOUND_SEQUENTIAL, PL_BOUND_LAWS, PL_N_BOUND_METHODS});
}

/* The transition is up half of the time and has the mean 1, but restarts make it fire more often than 1. */
static void test_interrupted_times(void)
{
    static const struct {
        const char *timing;
        double upper;
    } cases[] = {{"gen moments(3), age", 1},
                 {"gen uniform(0, 2)", 1},
                 {"gen hyperexponential(0.1| 1.9)", 5 + 5 / 19.0},
                 {"gen empirical(0.25| 1.75)", 4},
                 {"gen gamma(0.1)", INFINITY}};
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *text = g_strdup_printf(
            "a = 1; up = 1; t: a !down -> a, %s; fail: up -> down, exp 5; mend: down -> up, exp 50",
            cases[i].timing);
        g_autoptr(PlSystem) system = pl_test_system(text);
        PlJob job = pl_job_default();
        const double upper = pl_bottleneck(system, 0, &job, NULL)->upper;
        g_assert_true(upper == cases[i].upper || fabs(upper - cases[i].upper) < 1e-9);
        g_autofree PlRange *truth = simulated_truth(system, 0);
        check(system, truth, 0, &(Tally){0});
        if (i == 2 || i == 4)
            g_assert_cmpfloat(truth[system->n_places].lower, >, 1);
    }
}

static void test_node_order(void)
{
    for (guint32 seed = 1; seed <= pl_test_seeds(30); seed++) {
        g_autoptr(PlNet) net =
            seed % 2 ? pl_random_net(seed, PL_RANDOM_EVERYTHING) : pl_random_free_choice(seed, 6);
        g_autoptr(PlNet) shuffled = pl_test_shuffle(net, seed);
        g_autoptr(PlSystem) a = pl_test_compile(net), b = pl_test_compile(shuffled);
        PlJob job = pl_job_default();
        const PlBoundsRequest request = {.effort = PL_EFFORT_LP};
        const PlBounds *first = pl_bounds(a, &request, &job, NULL),
                       *second = pl_bounds(b, &request, &job, NULL);
        for (guint32 t = 0; t < a->n_transitions; t++) {
            const PlRange x = first->throughput[t],
                          y = second->throughput[pl_test_transition(b, a->transitions[t].name)];
            g_assert_true(x.upper == y.upper || fabs(x.upper / y.upper - 1) < 1e-7);
            g_assert_cmpfloat_with_epsilon(x.lower, y.lower, 1e-7);
        }
    }
}

/* Methods that the papers suggest and that are false. Each gives its claim for transition 0, from the visits.
 */
typedef PlRange (*Claim)(const PlSystem *system, const double *visits, PlJob *job);

static PlRange summed_demands(const PlSystem *system, const double *visits, PlJob *job)
{
    g_autofree double *demand = g_new0(double, system->n_places);
    for (guint32 p = 0; p < system->n_places; p++)
        for (guint i = 0; i < system->places[p].consumers.n; i++) {
            const PlEntry arc = system->places[p].consumers.at[i];
            demand[p] += arc.weight * visits[arc.node] * pl_mean_time(&system->transitions[arc.node]);
        }
    g_autoptr(PlSearch) search = pl_search_new(system);
    g_autofree double *weights = pl_search_slowest(search, demand, job, NULL);
    double work = 0, tokens = 0;
    for (guint32 p = 0; p < system->n_places; p++) {
        work += weights[p] * demand[p];
        tokens += weights[p] * system->marking[p];
    }
    return (PlRange){0, tokens / work};
}

static PlRange any_component(const PlSystem *system, const double *visits, PlJob *job)
{
    const PlComponents *components = pl_p_components(system, job, NULL);
    PlRange claim = {0, INFINITY};
    for (guint i = 0; i < components->n; i++) {
        g_auto(PlNodes) transitions = pl_subnet_transitions(system, components->at[i]);
        g_autofree PlStation *stations = g_new(PlStation, transitions.n);
        guint count = 0;
        for (guint j = 0; j < transitions.n; j++) {
            const PlTransition *t = &system->transitions[transitions.at[j]];
            if (t->timing != PL_IMMEDIATE)
                stations[count++] = (PlStation){visits[transitions.at[j]] / t->rate, t->servers};
        }
        double tokens = 0, terms = 0;
        for (guint j = 0; j < components->at[i].n; j++)
            tokens += system->marking[components->at[i].at[j].node];
        claim.upper = fmin(claim.upper, pl_network_throughput(stations, count, tokens, &terms, job));
    }
    return claim;
}

static PlRange one_at_a_time(const PlSystem *system, const double *visits, const gint32 *liveness)
{
    double cycle = 0;
    for (guint32 t = 0; t < system->n_transitions; t++)
        cycle += visits[t] * pl_mean_time(&system->transitions[t]) /
                 (liveness ? MIN(liveness[t], system->transitions[t].servers) : 1);
    return (PlRange){1 / cycle, INFINITY};
}

static PlRange sequential_unproven(const PlSystem *system, const double *visits, PlJob *job G_GNUC_UNUSED)
{
    return one_at_a_time(system, visits, NULL);
}

static PlRange liveness_in_any_net(const PlSystem *system, const double *visits, PlJob *job)
{
    const PlBehaviour *behaviour = pl_behaviour(system, job, NULL);
    return behaviour && behaviour->live ? one_at_a_time(system, visits, behaviour->liveness_bounds)
                                        : (PlRange){0, INFINITY};
}

static PlRange fixed_delays_are_fastest(const PlSystem *system, const double *visits G_GNUC_UNUSED,
                                        PlJob *job)
{
    g_autoptr(PlBuilder) builder = pl_builder_new_from(system);
    for (guint32 t = 0; t < system->n_transitions; t++)
        if (system->transitions[t].timing == PL_EXPONENTIAL)
            pl_builder_transition(builder, t)->timing = PL_DETERMINISTIC;
    g_autoptr(PlSystem) fixed = pl_builder_finish(builder, NULL);
    return (PlRange){
        0,
        pl_bounds(fixed, &(PlBoundsRequest){.effort = PL_EFFORT_COMPONENTS}, job, NULL)->throughput[0].upper};
}

static PlSystem *spoiled_once(guint32 seed)
{
    return pl_random_spoiled(seed, 1, FALSE);
}

static PlSystem *weighted(guint32 seed)
{
    return pl_random_weighted(seed, PL_EXPONENTIAL);
}

typedef struct {
    const char *path;
    PlSystem *(*make)(guint32 seed);
    Claim claim;
} FalseMethod;

/* The same nets and the same comparison find each false method out, and on that net the product holds. */
static void test_false_method(gconstpointer data)
{
    const FalseMethod *method = data;
    for (guint32 seed = 1; seed <= 400; seed++) {
        g_autoptr(PlSystem) system = method->make(seed);
        PlJob job = pl_job_default();
        job.limits.max_states = MAX_STATES;
        g_autofree double *visits = NULL;
        g_assert_true(pl_fixed_visits(system, 0, &visits, &job, NULL));
        g_autofree PlRange *truth = visits ? find_truth(system, seed) : NULL;
        if (truth && !overlap(method->claim(system, visits, &job), truth[system->n_places])) {
            g_test_message("found out by seed %u", seed);
            check(system, truth, seed * system->n_transitions, &(Tally){0});
            return;
        }
    }
    g_assert_not_reached();
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/soundness/wild-nets", test_wild_nets);
    g_test_add_func("/soundness/free-choice-nets", test_free_choice_nets);
    g_test_add_func("/soundness/weighted-nets", test_weighted_nets);
    g_test_add_func("/soundness/forks-and-turns", test_forks_and_turns);
    g_test_add_func("/soundness/open-nets", test_open_nets);
    g_test_add_func("/soundness/fixed-delays", test_fixed_delays);
    g_test_add_func("/soundness/general-times", test_general_times);
    g_test_add_func("/soundness/interrupted-times", test_interrupted_times);
    g_test_add_func("/soundness/node-order", test_node_order);
    static const FalseMethod methods[] = {
        {"/soundness/false/demands-summed-in-a-race", pl_random_forking, summed_demands},
        {"/soundness/false/component-that-loses-the-routing", pl_random_turns, any_component},
        {"/soundness/false/sequential-without-a-proof", spoiled_once, sequential_unproven},
        {"/soundness/false/liveness-bounds-beyond-free-choice", weighted, liveness_in_any_net},
        {"/soundness/false/fixed-delays-are-fastest", weighted, fixed_delays_are_fastest},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(methods); i++)
        g_test_add_data_func(methods[i].path, &methods[i], test_false_method);
    return g_test_run();
}
