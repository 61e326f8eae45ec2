/* No range, at any step, misses the true value: on seeded random nets of every kind, against the exact
 * solution or, where there is none, a simulation. */
#include <math.h>

#include "analysis/bounds/bottleneck.h"
#include "analysis/bounds/bounds.h"
#include "analysis/markov/steady.h"
#include "analysis/net/builder.h"
#include "analysis/simulation/simulation.h"
#include "tests/support/nets.h"

#define MOST_STATES 1500

/* What each method must have done over a test, lest the test pass by never reaching it. */
typedef struct {
    guint nets, steps[PL_N_BOUND_METHODS];
} Tally;

static gint32 between(GRand *random, gint32 least, gint32 most)
{
    return g_rand_int_range(random, least, most + 1);
}

static void assert_overlap(PlRange proven, PlRange truth, const char *name, guint32 seed)
{
    if (proven.lower <= proven.upper && proven.lower <= truth.upper && truth.lower <= proven.upper)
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
    const PlRange *throughput = truth + system->n_places;
    PlRange before = {0, INFINITY};
    for (guint i = 0; i < bounds->steps->len; i++) {
        const PlBoundStep *step = bounds->steps->pdata[i];
        assert_overlap(step->range, throughput[request->reference], pl_bound_method_info(step->method)->name,
                       seed);
        g_assert_cmpfloat(step->range.upper, <=, before.upper);
        g_assert_cmpfloat(step->range.lower, >=, before.lower * (1 - 1e-9));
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

/* The budget stays below the net's own states, since the exact solution would hide a false subnet. */
static gboolean check_exactly(const PlSystem *system, guint32 seed, Tally *tally)
{
    PlJob job = pl_job_default();
    job.limits.max_states = MOST_STATES;
    const PlSolution *exact = pl_steady_state(system, &job, NULL);
    if (!exact)
        return FALSE;
    g_autofree PlRange *truth = g_new(PlRange, system->n_places + system->n_transitions);
    for (guint i = 0; i < system->n_places + system->n_transitions; i++) {
        const double value = i < system->n_places ? exact->figures.mean_marking[i]
                                                  : exact->figures.throughput[i - system->n_places];
        const double margin = 2e-7 * value + (i < system->n_places ? 1e-8 : 0);
        truth[i] = (PlRange){value - margin, value + margin};
    }
    const PlBoundsRequest request = {.reference = seed % system->n_transitions,
                                     .effort = seed % 5 ? PL_EFFORT_GROW : PL_EFFORT_LP,
                                     .max_states = MAX(pl_space_n_tangible(exact->space), 2) - 1,
                                     .with_markings = TRUE};
    check_bounds(system, &request, truth, seed, tally);
    return TRUE;
}

/* A finite run strays from the long run, so its intervals are widened well past their confidence. */
static void check_by_simulation(const PlSystem *system, guint32 seed, Tally *tally)
{
    PlJob job = pl_job_default();
    job.limits.threads = 1;
    PlSimulationOptions options = pl_simulation_defaults(seed % system->n_transitions);
    options.max_events = 40000;
    const PlSimulation *run = pl_simulate(system, &options, &job, NULL);
    if (!run)
        return;
    g_autofree PlRange *truth = g_new(PlRange, system->n_places + system->n_transitions);
    for (guint i = 0; i < system->n_places + system->n_transitions; i++) {
        const gboolean place = i < system->n_places;
        const PlEstimate value = place ? run->mean_marking[i] : run->throughput[i - system->n_places];
        const double margin =
            2 * (value.high - value.low) + 0.02 * value.mean + (place ? 0.02 : 10 / run->run_length);
        truth[i] = isfinite(margin) && (run->settled || !place)
                       ? (PlRange){value.mean - margin, value.mean + margin}
                       : (PlRange){0, INFINITY};
    }
    const PlBoundsRequest request = {
        .reference = options.reference, .effort = PL_EFFORT_GROW, .max_states = 300, .with_markings = TRUE};
    check_bounds(system, &request, truth, seed, tally);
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
    for (guint32 seed = 1; seed <= pl_test_seeds(300); seed++) {
        g_autoptr(PlSystem) system =
            random_system(seed, seed % 2 ? PL_RANDOM_EVERYTHING : seed / 2 & PL_RANDOM_EVERYTHING);
        check_exactly(system, seed, &tally);
    }
    assert_reached(&tally, 200,
                   (const PlBoundMethod[]){PL_BOUND_COMPONENT, PL_BOUND_LAWS, PL_N_BOUND_METHODS});
}

/* Spoils a well-behaved net in one of the ways that a theorem's conditions are there to catch. */
static void spoil(PlBuilder *builder, const PlSystem *system, GRand *random)
{
    const guint32 p = (guint32)between(random, 0, (gint32)system->n_places - 1);
    const guint32 t = (guint32)between(random, 0, (gint32)system->n_transitions - 1);
    const guint32 u = (guint32)between(random, 0, (gint32)system->n_transitions - 1);
    switch (between(random, 0, 6)) {
    case 0:
        pl_builder_add_arc(builder, PL_ARC_INHIBITOR, p, t, between(random, 1, 2));
        break;
    case 1:
        pl_builder_place(builder, p)->capacity = MAX(system->marking[p], 1);
        break;
    case 2:
        pl_builder_transition(builder, t)->priority += system->transitions[t].timing == PL_IMMEDIATE;
        break;
    case 3:
        pl_builder_add_arc(builder, PL_ARC_INPUT, p, t, 1);
        pl_builder_add_arc(builder, PL_ARC_OUTPUT, p, t, 1);
        break;
    case 4: {
        const guint32 link = pl_builder_add_place(
            builder, &(PlPlace){.name = "link", .id = 1000 + (guint32)between(random, 0, 9999), .tokens = 1});
        pl_builder_add_arc(builder, PL_ARC_INPUT, link, t, 1);
        pl_builder_add_arc(builder, PL_ARC_OUTPUT, link, u, 1);
        break;
    }
    case 5:
        pl_builder_place(builder, p)->tokens = 0;
        break;
    default:
        pl_builder_transition(builder, t)->rate *= pow(10, between(random, -6, 6));
    }
}

static PlSystem *spoiled_system(guint32 seed, guint faults, gboolean delays)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autoptr(PlNet) net =
        seed % 3 ? pl_random_free_choice(seed, 3 + seed % 2) : pl_random_marked_graph(seed, 5);
    g_autoptr(PlSystem) system = pl_test_compile(net);
    g_autoptr(PlBuilder) builder = pl_builder_new_from(system);
    for (guint i = 0; i < faults; i++)
        spoil(builder, system, random);
    for (guint32 t = 0; delays && t < system->n_transitions; t++) {
        PlTransition *transition = pl_builder_transition(builder, t);
        transition->rate = system->transitions[t].rate;
        if (transition->timing == PL_EXPONENTIAL && between(random, 0, 3) > 0)
            transition->timing = PL_DETERMINISTIC;
    }
    return pl_builder_finish(builder, NULL);
}

static void test_free_choice_nets(void)
{
    Tally tally = {0};
    for (guint32 seed = 1; seed <= pl_test_seeds(100); seed++) {
        g_autoptr(PlSystem) system = spoiled_system(seed, seed / 6 % 3, FALSE);
        check_exactly(system, seed, &tally);
    }
    assert_reached(&tally, 70,
                   (const PlBoundMethod[]){PL_BOUND_COMPONENT, PL_BOUND_GROWTH, PL_BOUND_SEQUENTIAL,
                                           PL_BOUND_LIVENESS, PL_N_BOUND_METHODS});
}

/* Adds a place from one or two transitions to another, weighted so that `visits` balance it. */
static void add_balanced_place(PlBuilder *builder, GRand *random, const gint32 *visits, const guint32 ends[3],
                               guint32 id)
{
    const gboolean merges = ends[2] != ends[0] && between(random, 0, 2) == 0;
    const gint32 arriving = visits[ends[0]] + (merges ? visits[ends[2]] : 0), leaving = visits[ends[1]];
    const gint32 common = arriving % leaving == 0 ? leaving : leaving % arriving == 0 ? arriving : 1;
    const gint32 in = leaving / common, out = arriving / common;
    g_autofree char *name = g_strdup_printf("p%u", id);
    const PlPlace place = {
        .name = name, .id = id, .tokens = between(random, 0, 1) * between(random, out, 2 * out + in)};
    const guint32 p = pl_builder_add_place(builder, &place);
    pl_builder_add_arc(builder, PL_ARC_OUTPUT, p, ends[0], in);
    pl_builder_add_arc(builder, PL_ARC_OUTPUT, p, ends[2], merges ? in : 0);
    pl_builder_add_arc(builder, PL_ARC_INPUT, p, ends[1], out);
}

/* A consistent, choice-free net with weights and merging places: persistent, and often without P-components.
 */
static PlSystem *weighted_system(guint32 seed, PlTiming timing)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autoptr(PlBuilder) builder = pl_builder_new();
    gint32 visits[5];
    const guint32 n = (guint32)between(random, 2, 5);
    for (guint32 t = 0; t < n; t++) {
        g_autofree char *name = g_strdup_printf("t%u", t);
        const gboolean immediate = t > 0 && between(random, 0, 4) == 0;
        const PlTransition transition = {.name = name,
                                         .id = t + 1,
                                         .timing = immediate ? PL_IMMEDIATE : timing,
                                         .priority = immediate,
                                         .rate = between(random, 1, 12) / 4.0,
                                         .servers = between(random, 0, 2)};
        pl_builder_add_transition(builder, &transition);
        visits[t] = between(random, 1, 2 + (seed % 3 == 0));
    }
    for (guint32 p = 0, count = n + (guint32)between(random, 0, 2); p < count; p++) {
        const guint32 from = p < n ? p : (guint32)between(random, 0, (gint32)n - 1);
        const guint32 to = p < n ? (p + 1) % n : (guint32)between(random, 0, (gint32)n - 1);
        add_balanced_place(builder, random, visits,
                           (const guint32[]){from, to, (guint32)between(random, 0, (gint32)n - 1)}, 10 + p);
    }
    return pl_builder_finish(builder, NULL);
}

static void test_weighted_nets(void)
{
    Tally tally = {0};
    for (guint32 seed = 1; seed <= pl_test_seeds(200); seed++) {
        g_autoptr(PlSystem) system = weighted_system(seed, PL_EXPONENTIAL);
        check_exactly(system, seed, &tally);
    }
    assert_reached(&tally, 150,
                   (const PlBoundMethod[]){PL_BOUND_PERSISTENT, PL_BOUND_SUBNET, PL_N_BOUND_METHODS});
}

/* A choice whose branches each fork, then wait for different things before one join: the shape that hides a
 * circuit from the semiflows. */
static PlSystem *forking_system(guint32 seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_append_printf(text, "start = %d; x = %d; y = 0; join: x y -> start, %s 2;",
                           between(random, 1, 4), between(random, 0, 3) / 3,
                           between(random, 0, 1) ? "imm" : "exp");
    const char *choice = between(random, 0, 1) ? "imm" : "exp";
    for (gint32 i = 0, count = between(random, 2, 3); i < count; i++) {
        const gboolean left = (i + between(random, 0, 4) / 4) % 2;
        g_string_append_printf(text, "c%d: start -> a%d %s, %s %d; w%d: a%d -> %s, exp %d/8, k %d;", i, i,
                               left ? "x" : "y", choice, between(random, 1, 4), i, i, left ? "y" : "x",
                               between(random, 1, 8), between(random, 1, 4));
    }
    return pl_test_system(text->str);
}

static void test_hidden_circuits(void)
{
    Tally tally = {0};
    for (guint32 seed = 1; seed <= pl_test_seeds(40); seed++) {
        g_autoptr(PlSystem) system = forking_system(seed);
        check_exactly(system, seed, &tally);
    }
    assert_reached(&tally, 40, (const PlBoundMethod[]){PL_BOUND_IMPLICIT, PL_N_BOUND_METHODS});
}

static void test_open_nets(void)
{
    Tally tally = {0};
    for (guint32 seed = 1; seed <= pl_test_seeds(100); seed++) {
        g_autoptr(PlSystem) system = random_system(seed, PL_RANDOM_OPEN | (seed & PL_RANDOM_EVERYTHING));
        if (!check_exactly(system, seed, &(Tally){0}))
            check_by_simulation(system, seed, &tally);
    }
    assert_reached(&tally, 10, (const PlBoundMethod[]){PL_BOUND_LAWS, PL_N_BOUND_METHODS});
}

static void test_fixed_delays(void)
{
    Tally tally = {0};
    for (guint32 seed = 1; seed <= pl_test_seeds(60); seed++) {
        g_autoptr(PlSystem) system =
            seed % 4 == 0
                ? random_system(seed, (PL_RANDOM_EVERYTHING & ~PL_RANDOM_OPEN) | PL_RANDOM_DETERMINISTIC)
            : seed % 4 == 1 ? spoiled_system(seed, seed / 4 % 2, TRUE)
                            : weighted_system(seed, PL_DETERMINISTIC);
        check_by_simulation(system, seed, &tally);
    }
    assert_reached(&tally, 40,
                   (const PlBoundMethod[]){PL_BOUND_PERSISTENT, PL_BOUND_SEQUENTIAL, PL_N_BOUND_METHODS});
}

static void test_node_order(void)
{
    for (guint32 seed = 1; seed <= pl_test_seeds(60); seed++) {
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

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/soundness/wild-nets", test_wild_nets);
    g_test_add_func("/soundness/free-choice-nets", test_free_choice_nets);
    g_test_add_func("/soundness/weighted-nets", test_weighted_nets);
    g_test_add_func("/soundness/hidden-circuits", test_hidden_circuits);
    g_test_add_func("/soundness/open-nets", test_open_nets);
    g_test_add_func("/soundness/fixed-delays", test_fixed_delays);
    g_test_add_func("/soundness/node-order", test_node_order);
    return g_test_run();
}
