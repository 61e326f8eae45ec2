/* Overlapping patches: no certificate proves a false bound, whatever the patches and the multipliers, and
 * good ones close the range. */
#include <math.h>

#include "analysis/bounds/bounds.h"
#include "analysis/bounds/patches/optimiser.h"
#include "analysis/markov/steady.h"
#include "analysis/states/space.h"
#include "tests/support/distributions.h"
#include "tests/support/nets.h"
#include "tests/support/tricky.h"

#define MAX_STATES 1500
#define EXACT 2e-7 /* the relative error of a solution */

static const PlSolution *solve(const PlSystem *system, guint64 max_states)
{
    PlJob job = pl_job_default();
    job.limits.max_states = max_states;
    job.limits.threads = 1;
    return pl_steady_state(system, &job, NULL);
}

static gboolean holds(PlRange range, double truth, double noise)
{
    const double margin = EXACT * fabs(truth) + noise;
    return range.lower <= truth + margin && truth - margin <= range.upper;
}

static void assert_holds(PlRange range, double truth, double noise, const char *name, guint32 seed)
{
    if (!holds(range, truth, noise))
        g_test_fail_printf("seed %u: %s is %.12g, but [%.12g, %.12g] was proven", seed, name, truth,
                           range.lower, range.upper);
}

static PlBounds *bound(const PlSystem *system, PlBoundsRequest request, guint threads)
{
    PlJob job = pl_job_default();
    job.limits.threads = threads;
    request.effort = PL_EFFORT_PATCHES;
    g_autoptr(GError) error = NULL;
    PlBounds *bounds = pl_bounds_until(system, &request, &job, &error);
    g_assert_no_error(error);
    return bounds;
}

static void assert_sound(const PlSystem *system, const PlBounds *bounds, const PlSolution *exact,
                         guint32 seed)
{
    if (bounds->contradicted)
        g_test_fail_printf("seed %u: two proofs contradict each other", seed);
    for (guint32 t = 0; t < system->n_transitions; t++)
        assert_holds(bounds->throughput[t], exact->figures.throughput[t], 0, system->transitions[t].name,
                     seed);
    for (guint32 p = 0; p < system->n_places && bounds->mean_marking; p++)
        assert_holds(bounds->mean_marking[p], exact->figures.mean_marking[p], 1e-8, system->places[p].name,
                     seed);
    for (guint m = 0; m < system->n_measures; m++)
        assert_holds(bounds->measures[m], exact->figures.measures[m], 1e-8, system->measures[m].name, seed);
}

/* Nets with races, priorities, conditions, weights, several recurrent classes, any times and stiff rates. */
static PlSystem *random_system(guint32 seed)
{
    const guint32 draw = seed / 10;
    switch (seed % 10) {
    case 0:
        return pl_random_spoiled(draw, draw % 3, FALSE);
    case 1:
        return pl_random_weighted(draw, PL_EXPONENTIAL);
    case 2:
        return draw % 4 == 0   ? pl_random_turns(draw)
               : draw % 4 == 1 ? pl_random_interrupted(draw)
                               : pl_random_forking(draw);
    case 9:
        if (draw % 2) {
            g_autoptr(PlSystem) plain = pl_random_spoiled(draw, draw % 3, FALSE);
            return pl_random_distributions(plain, draw);
        }
        break;
    default:
        break;
    }
    const guint extra[] = {PL_RANDOM_DETERMINISTIC, PL_RANDOM_SELF_LOOPS, PL_RANDOM_STIFF, 0, 0, 0, 0};
    const guint features = seed % 10 > 6 ? PL_RANDOM_EVERYTHING : draw & PL_RANDOM_EVERYTHING;
    g_autoptr(PlNet) net = pl_random_net(seed, (PlRandomFeatures)(features | extra[seed % 10 - 3]));
    return pl_test_compile(net);
}

static void test_random_nets(void)
{
    guint nets = 0, narrowed = 0;
    for (guint32 seed = 10; seed < 10 + pl_test_seeds(200); seed++) {
        g_autoptr(PlSystem) system = random_system(seed);
        const PlSolution *exact = solve(system, MAX_STATES);
        if (!exact)
            continue;
        const PlBoundsRequest request = {.reference = seed % system->n_transitions,
                                         .max_states = MAX(pl_space_n_tangible(exact->space) / 4, 2),
                                         .with_markings = seed % 4 == 0,
                                         .patches.max_work = 3e6};
        g_autoptr(PlBounds) bounds = bound(system, request, 1);
        assert_sound(system, bounds, exact, seed);
        const PlBoundStep *last = bounds->steps->pdata[bounds->steps->len - 1];
        g_assert_cmpuint(last->states, <=, request.max_states);
        narrowed += last->method == PL_BOUND_PATCHES;
        nets++;
    }
    g_test_message("%u nets, of which the patches narrowed %u", nets, narrowed);
    g_assert_cmpuint(nets, >=, 120);
    g_assert_cmpuint(narrowed, >=, 25);
}

/* A program on given patches, with nothing from the other methods but a loose limit on each throughput. */
typedef struct {
    PlJob job;
    PlSurroundings *surroundings;
    GPtrArray *patches;
    PlPatchProgram *program;
    double *max_throughput;
} Fixture;

static void clear_fixture(Fixture *fixture)
{
    pl_patch_program_free(fixture->program);
    g_ptr_array_unref(fixture->patches);
    pl_surroundings_free(fixture->surroundings);
    g_free(fixture->max_throughput);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Fixture, clear_fixture)

/* Each patch has each place with some probability. */
static Fixture random_patches(const PlSystem *system, const PlSolution *exact, GRand *random)
{
    Fixture self = {.job = pl_job_default(),
                    .patches = g_ptr_array_new_with_free_func((GDestroyNotify)pl_patch_unref),
                    .max_throughput = g_new(double, system->n_transitions)};
    self.surroundings = pl_surroundings_new(system, &self.job, NULL);
    for (guint32 t = 0; t < system->n_transitions; t++)
        self.max_throughput[t] =
            g_rand_int_range(random, 0, 8) ? 1.01 * exact->figures.throughput[t] : INFINITY;
    for (guint i = 0; i < 5; i++) {
        g_auto(PlNodes) places = {0};
        const double probability = g_rand_double_range(random, 0.2, 0.7);
        for (guint32 p = 0; p < system->n_places; p++)
            if (g_rand_double(random) < probability)
                pl_nodes_add(&places, p);
        double work = 0;
        PlPatch *patch = pl_patch_explore(self.surroundings, places, 60, &self.job, &work);
        if (patch)
            g_ptr_array_add(self.patches, patch);
    }
    self.program = pl_patch_program_new(self.surroundings, self.patches, &self.job);
    return self;
}

static PlOptimiser *optimise(const Fixture *fixture, PlAverage average, double sign, guint iterations)
{
    PlOptimiser *optimiser = pl_optimiser_new(fixture->program, average, sign, fixture->max_throughput);
    if (optimiser)
        pl_optimiser_run(optimiser, iterations, &fixture->job);
    return optimiser;
}

/* No other method hides a false bound here, and no heuristic avoids an awkward patch. */
static void test_random_patches(void)
{
    guint nets = 0, tight = 0;
    for (guint32 seed = 10; seed < 10 + pl_test_seeds(300); seed++) {
        g_autoptr(PlSystem) system = random_system(seed);
        const PlSolution *exact = solve(system, MAX_STATES);
        if (!exact)
            continue;
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        g_auto(Fixture) fixture = random_patches(system, exact, random);
        const guint32 t = seed % system->n_transitions, p = seed % system->n_places;
        const PlAverage average = seed % 3 ? (PlAverage){t, PL_NONE, NULL} : (PlAverage){PL_NONE, p, NULL};
        const double truth = seed % 3 ? exact->figures.throughput[t] : exact->figures.mean_marking[p];
        g_autoptr(PlOptimiser) lower = optimise(&fixture, average, 1, 500);
        g_autoptr(PlOptimiser) upper = optimise(&fixture, average, -1, 500);
        if (!lower)
            continue;
        assert_holds((PlRange){lower->bound, -upper->bound}, truth, seed % 3 ? 0 : 1e-8, "the average", seed);
        tight += truth > 0 && -upper->bound - lower->bound < 0.1 * truth;
        nets++;
    }
    g_test_message("%u nets, %u within 10%%", nets, tight);
    g_assert_cmpuint(nets, >=, 150);
    g_assert_cmpuint(tight, >=, 25);
}

static PlSystem *philosophers(guint seats)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint i = 0; i < seats; i++)
        g_string_append_printf(text, "think%u = 1; fork%u = 1;", i, i);
    for (guint i = 0, next = 1; i < seats; i++, next = (i + 1) % seats)
        g_string_append_printf(text,
                               "hungry%u: think%u -> wait%u; take%u: wait%u fork%u fork%u -> eat%u, imm 1;"
                               "done%u: eat%u -> think%u fork%u fork%u, exp 2;",
                               i, i, i, i, i, i, next, i, i, i, i, i, next);
    g_string_append(text, "both := P{#eat0 = 1 && #eat2 = 1}; delay := E{#wait0} / X{hungry0};");
    return pl_test_system(text->str);
}

static PlSystem *line(guint stations)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint i = 1; i < stations; i++)
        g_string_append_printf(text, "room%u = 2;", i);
    g_string_append(text, "t0: room1 -> part1, k 1;");
    for (guint i = 1; i + 1 < stations; i++)
        g_string_append_printf(text, "t%u: part%u room%u -> room%u part%u, exp 1.%u, k 1;", i, i, i + 1, i,
                               i + 1, i % 3);
    g_string_append_printf(text, "last: part%u -> room%u, k 1;", stations - 1, stations - 1);
    return pl_test_system(text->str);
}

static double width_of(PlRange range)
{
    return (range.upper - range.lower) / range.upper;
}

/* Raising a potential or a multiplier is how a certificate would claim more than is true. */
static void test_corrupted_certificate(void)
{
    g_autoptr(PlSystem) system = philosophers(4);
    const PlSolution *exact = solve(system, MAX_STATES);
    g_autoptr(GRand) random = g_rand_new_with_seed(4);
    g_auto(Fixture) fixture = random_patches(system, exact, random);
    for (guint32 t = 0; t < system->n_transitions; t++)
        fixture.max_throughput[t] = 1;
    g_autoptr(PlOptimiser) good = optimise(&fixture, (PlAverage){0, PL_NONE, NULL}, 1, 4000);
    const PlRelaxation *relaxation = fixture.program->relaxation;
    const double truth = exact->figures.throughput[0];
    g_assert_cmpfloat(good->bound, >, 0.8 * truth);
    g_assert_cmpfloat(
        pl_certificate_check(relaxation, good->costs, good->certificate, fixture.max_throughput), ==,
        good->bound);

    guint worthless = 0;
    const double changes[] = {1e-9, -1e-3, 0.1, 1e3, -1e3, 1e300, INFINITY, NAN};
    for (guint i = 0; i < 50 * G_N_ELEMENTS(changes); i++) {
        const gboolean of_state = g_rand_boolean(random);
        const gint32 at =
            g_rand_int_range(random, 0, (gint32)(of_state ? relaxation->n_states : relaxation->rows->len));
        double *value = of_state ? &good->certificate->potential[at] : &good->certificate->multiplier[at];
        const double before = *value, change = changes[i % G_N_ELEMENTS(changes)];
        *value += change;
        const double proven =
            pl_certificate_check(relaxation, good->costs, good->certificate, fixture.max_throughput);
        *value = before;
        g_assert_cmpfloat(proven, <=, truth);
        /* A state that nothing enters or leaves has no use for its potential. */
        if (!(fabs(change) < 1e3) && proven != good->bound) {
            g_assert_cmpfloat(proven, <, good->bound);
            worthless += proven < 0;
        }
    }
    g_assert_cmpuint(worthless, >, 200);
}

static void test_shared_resources(void)
{
    g_autoptr(PlSystem) system = philosophers(10);
    const PlSolution *exact = solve(system, 100000);
    g_autoptr(PlBounds) bounds = bound(
        system, (PlBoundsRequest){.max_states = 100, .reference_only = TRUE, .patches.max_work = 1e8}, 2);
    assert_sound(system, bounds, exact, 0);
    g_assert_cmpfloat(width_of(bounds->throughput[0]), <, 0.02);

    const PlBoundsRequest request = {.max_states = 100,
                                     .reference_only = TRUE,
                                     .patches = {.max_work = 1e8, .measure = &system->measures[1]}};
    g_autoptr(PlBounds) of_measure = bound(system, request, 2);
    assert_sound(system, of_measure, exact, 0);
    g_assert_cmpfloat(width_of(of_measure->measures[1]), <, 0.1);
}

static void test_every_range(void)
{
    g_autoptr(PlSystem) system = philosophers(6);
    g_autoptr(PlBounds) bounds =
        bound(system, (PlBoundsRequest){.max_states = 40, .with_markings = TRUE, .patches.max_work = 2e8}, 2);
    assert_sound(system, bounds, solve(system, MAX_STATES), 0);
    PlJob job = pl_job_default();
    const PlBounds *grown = pl_bounds(
        system, &(PlBoundsRequest){.effort = PL_EFFORT_GROW, .max_states = 40, .with_markings = TRUE}, &job,
        NULL);
    for (guint32 t = 0; t < system->n_transitions; t++)
        g_assert_cmpfloat(width_of(bounds->throughput[t]), <, 0.6 * width_of(grown->throughput[t]));
    for (guint32 p = 0; p < system->n_places; p++)
        g_assert_cmpfloat(width_of(bounds->mean_marking[p]), <, 0.8 * width_of(grown->mean_marking[p]));
    g_assert_cmpfloat(bounds->measures[0].upper - bounds->measures[0].lower, <, 0.1);
}

static void test_cover_and_resume(void)
{
    g_autoptr(PlSystem) system = line(9);
    const PlSolution *exact = solve(system, 10000);
    g_auto(PlNodes) side = {0};
    for (const char *const *name = (const char *const[]){"part1", "part2", "part8", NULL}; *name; name++)
        pl_nodes_add(&side, pl_test_place(system, *name));
    PlBoundsRequest request = {.max_states = 250, .patches = {.max_work = 3e6, .first = &side, .n_first = 1}};
    g_autoptr(PlBounds) first = bound(system, request, 2);
    g_autoptr(PlBounds) on_one_thread = bound(system, request, 1);
    g_assert_cmpfloat(first->throughput[0].lower, ==, on_one_thread->throughput[0].lower);

    const PlPatchCover *cover = first->patches;
    gboolean has_side = FALSE;
    for (guint i = 0; i < cover->n_patches; i++)
        has_side |= pl_nodes_within(side, cover->patches[i].places);
    g_assert_true(has_side && !cover->exhausted);
    double total = 0;
    for (guint i = 0; i < cover->n_borders; i++) {
        g_assert_cmpfloat(cover->borders[i].share, <=, cover->borders[i ? i - 1 : 0].share);
        g_assert_cmpuint(cover->borders[i].neighbour, <, cover->n_patches);
        total += cover->borders[i].share;
    }
    g_assert_cmpfloat_with_epsilon(total, 1, 1e-9);

    request.patches = (PlPatchOptions){.max_work = 1e9, .resume = first};
    g_autoptr(PlBounds) second = bound(system, request, 2);
    assert_sound(system, second, exact, 0);
    g_assert_cmpfloat(width_of(second->throughput[0]), <, MIN(0.06, width_of(first->throughput[0]) / 2));
    g_assert_true(second->patches->exhausted);
    for (guint i = 1; i < first->steps->len; i++)
        g_assert_true(second->steps->pdata[i] == first->steps->pdata[i]);
}

static void cancel_at_patches(const PlBoundStep *step, gpointer cancellable)
{
    if (step->method == PL_BOUND_PATCHES)
        g_cancellable_cancel(cancellable);
}

static void test_cancel(void)
{
    g_autoptr(PlSystem) system = line(9);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    PlJob job = pl_job_default();
    job.cancellable = cancellable;
    const PlBoundsRequest request = {
        .effort = PL_EFFORT_PATCHES, .max_states = 250, .on_step = cancel_at_patches, .data = cancellable};
    g_autoptr(PlBounds) bounds = pl_bounds_until(system, &request, &job, NULL);
    g_assert_true(bounds->stopped);
    g_assert_nonnull(bounds->patches);
    assert_sound(system, bounds, solve(system, 10000), 0);
}

/* Nets with known averages that no solution gives, each with a trap for a careless relaxation. */
static void test_known_values(void)
{
    static const struct {
        const char *net;
        double throughput, max_width; /* of the first transition */
    } cases[] = {
        /* An unbounded place between two finite parts, of which the second is overloaded. */
        {"a = 1; c = 1; serve: c queue -> d, exp 1; back: d -> c, exp 1; make: a -> b queue, exp 4; rest: b "
         "-> a, exp 4;",
         0.5, INFINITY},
        {"a = 1; c = 1; make: a -> b queue, exp 1; rest: b -> a, exp 3; serve: c queue -> d, exp 9; back: d "
         "-> c, exp 9;",
         0.75, 1e-4},
        /* Two recurrent classes, with throughputs 1 and 3, and a dead end. */
        {"s = 1; t: x -> x, exp #x * (1 + 2 * #fast); a: s -> x; b: s -> x fast; c: s -> dead, exp 2;", 1,
         INFINITY},
        /* Immediates that loop, three times in the mean. */
        {"a = 1; loop: b -> b, imm 3; leave: b -> a, imm 1; t: a -> b, exp 2;", 6, 1e-4},
        /* Fixed delays that end at the same instant, and one that is never allowed to end. */
        {"a = 1; b = 1; t: a -> c, det 2; u: b -> d, det 2; join: c d -> a b, imm 1;", 0.5, INFINITY},
        {"a = 1; slow: a -> a b, det 2; fast: a -> c, det 1; back: c -> a, det 1; drain: b -> , exp 1;", 0,
         INFINITY},
    };
    for (guint32 i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(PlSystem) system = pl_test_system(cases[i].net);
        for (guint64 max_states = 1; max_states <= 3; max_states++) {
            g_autoptr(PlBounds) bounds = bound(
                system,
                (PlBoundsRequest){.max_states = max_states, .with_markings = TRUE, .patches.max_work = 1e7},
                1);
            g_assert_false(bounds->contradicted);
            assert_holds(bounds->throughput[0], cases[i].throughput, 0, "the first transition", i);
            if (max_states > 1 && isfinite(cases[i].max_width))
                g_assert_cmpfloat(width_of(bounds->throughput[0]), <, cases[i].max_width);
        }
    }
}

static void test_timeless_trap(void)
{
    g_autoptr(PlSystem) system = pl_test_system("a = 1; t: a -> b; u: b -> c, imm 1; v: c -> b, imm 1;");
    g_autoptr(PlBounds) bounds =
        bound(system, (PlBoundsRequest){.with_markings = TRUE, .patches.max_work = 1e7}, 1);
    g_assert_cmpfloat(bounds->throughput[0].lower, ==, 0);
    g_assert_true(isinf(bounds->throughput[1].upper));
}

/* The range of a measure holds its value for any values of the terms within theirs. */
static void test_interval_arithmetic(void)
{
    g_autoptr(PlSystem) system = pl_test_system("t: a -> b; m1 := E{#a} * E{#b} - E{#a + #b}; m2 := (E{#a} + "
                                                "1) / E{#b}; m3 := sqrt(abs(E{#a})) ^ E{#b};"
                                                "m4 := if(E{#a} <= E{#b} || E{#a + #b} = 1, min(E{#a}, 0.5), "
                                                "-exp(E{#b})); m5 := floor(E{#a}) + log(E{#b});");
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    guint finite = 0;
    for (guint trial = 0; trial < 5000; trial++) {
        PlRange ranges[8];
        double values[8];
        for (gsize i = 0; i < G_N_ELEMENTS(values); i++) {
            values[i] = g_rand_int_range(random, -8, 9) / 4.0;
            ranges[i] = (PlRange){values[i] - g_rand_int_range(random, 0, 3) / 3.0,
                                  values[i] + g_rand_int_range(random, 0, 3) / 3.0};
        }
        const PlExpr *measure = system->measures[trial % system->n_measures].expr;
        const PlRange range = pl_expr_range(measure, ranges);
        const double value = pl_expr_combine(measure, values);
        g_assert_true(isnan(value) ? isinf(range.upper - range.lower)
                                   : range.lower <= value && value <= range.upper);
        finite += isfinite(range.upper - range.lower) != 0;
    }
    g_assert_cmpuint(finite, >, 3000);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/patches/random-nets", test_random_nets);
    g_test_add_func("/patches/random-patches", test_random_patches);
    g_test_add_func("/patches/corrupted-certificate", test_corrupted_certificate);
    g_test_add_func("/patches/shared-resources", test_shared_resources);
    g_test_add_func("/patches/every-range", test_every_range);
    g_test_add_func("/patches/cover-and-resume", test_cover_and_resume);
    g_test_add_func("/patches/cancel", test_cancel);
    g_test_add_func("/patches/known-values", test_known_values);
    g_test_add_func("/patches/timeless-trap", test_timeless_trap);
    g_test_add_func("/patches/interval-arithmetic", test_interval_arithmetic);
    return g_test_run();
}
