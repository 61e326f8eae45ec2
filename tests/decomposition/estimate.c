/* The choice of cut, the iteration and its refusals. */
#include <math.h>

#include "analysis/decomposition/iteration.h"
#include "analysis/decomposition/mismatch.h"
#include "analysis/decomposition/parts.h"
#include "analysis/decomposition/rates.h"
#include "analysis/decomposition/warnings.h"
#include "tests/support/cuts.h"
#include "tests/support/nets.h"

#define RING                                                                                                 \
    "p1 = 3; t1: p1 -> p2, exp 1, k 1; t2: p2 -> p3, exp 2; t3: p3 -> p4, exp 3; t4: p4 -> p5, exp 2; t5: "  \
    "p5 -> p6, exp 4; t6: p6 -> p1, exp 2, k 1;"
#define PROCESSES "i = 1; j = 1; take: i 2*in -> a; give: a -> i 2*out; get: j 3*out -> b; put: b -> j 3*in;"

static const PlApproximation *approximate(const PlSystem *system, const GArray *cut)
{
    PlJob job = pl_job_default();
    g_autoptr(GError) error = NULL;
    const PlApproximation *approximation = pl_approximate(system, cut, &job, &error);
    g_assert_no_error(error);
    return approximation;
}

static const PlSolution *solve(const PlSystem *system)
{
    PlJob job = pl_job_default();
    return pl_steady_state(system, &job, NULL);
}

static double worst_error(const PlSystem *system, const PlApproximation *approximation)
{
    double worst = 0;
    for (guint32 t = 0; t < system->n_transitions; t++)
        worst = MAX(worst, fabs(approximation->throughput[t] / solve(system)->figures.throughput[t] - 1));
    return worst;
}

static PlNet *random_net(guint32 seed)
{
    return seed % 2 ? pl_random_dssp(seed, 2 + seed % 3) : pl_random_mixed_marked_graph(seed, 6 + seed % 5);
}

static void test_accuracy(void)
{
    guint n_close = 0, n_fair = 0;
    const guint n_seeds = pl_test_seeds(60);
    for (guint32 seed = 0; seed < n_seeds; seed++) {
        g_autoptr(PlNet) net = random_net(seed);
        g_autoptr(PlSystem) system = pl_test_compile(net);
        g_autoptr(GArray) cut = seed % 3 == 0 ? pl_random_cut(system, seed) : NULL;
        const PlApproximation *approximation = approximate(system, cut);
        const double error = worst_error(system, approximation);
        g_assert_cmpfloat(error, <, 0.08);
        g_assert_cmpuint(approximation->n_rounds, <=, 10);
        n_close += error < 0.005;
        n_fair += error < 0.03;
    }
    g_assert_cmpfloat(n_close, >=, 0.75 * n_seeds);
    g_assert_cmpfloat(n_fair, >=, 0.97 * n_seeds);
}

static void test_any_order(void)
{
    for (guint32 seed = 0; seed < pl_test_seeds(20); seed++) {
        g_autoptr(PlNet) net = random_net(seed);
        g_autoptr(PlNet) shuffled = pl_test_shuffle(net, seed);
        g_autoptr(PlSystem) one = pl_test_compile(net);
        g_autoptr(PlSystem) other = pl_test_compile(shuffled);
        const PlApproximation *first = approximate(one, NULL), *second = approximate(other, NULL);
        g_assert_cmpuint(first->decomposition->n_cut, ==, second->decomposition->n_cut);
        for (guint i = 0; i < first->decomposition->n_cut; i++) {
            const guint32 place = pl_test_place(other, one->places[first->decomposition->cut[i]].name);
            g_assert_cmpuint(second->decomposition->place_side[place], ==, PL_NONE);
        }
        for (guint32 t = 0; t < one->n_transitions; t++)
            g_assert_cmpfloat_with_epsilon(
                second->throughput[pl_test_transition(other, one->transitions[t].name)] /
                    first->throughput[t],
                1, 2e-3);
    }
}

static void test_proposal_is_small(void)
{
    for (guint32 seed = 0; seed < pl_test_seeds(10); seed++) {
        g_autoptr(PlNet) net = pl_random_marked_graph(seed, 12);
        g_autoptr(PlSystem) system = pl_test_compile(net);
        PlJob job = pl_job_default();
        const double proposed = pl_largest_subsystem(pl_decompose(system, NULL, &job, NULL));
        for (guint32 attempt = 0; attempt < 10; attempt++) {
            g_autoptr(GArray) cut = pl_random_cut(system, attempt);
            const PlDecomposition *rival = pl_decompose(system, cut, &job, NULL);
            if (rival->n_sides == 2)
                g_assert_cmpfloat(proposed, <=, 1.5 * pl_largest_subsystem(rival));
        }
    }
}

static void test_examples(void)
{
    static const char *const names[] = {"assembly-line", "factory"};
    for (gsize i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autoptr(PlNet) net = pl_test_example(names[i]);
        g_autoptr(PlSystem) system = pl_test_compile(net);
        g_autoptr(GArray) cut = pl_saved_cut(net, system);
        g_assert_cmpuint(cut->len, ==, 4);
        const PlApproximation *approximation = approximate(system, cut);
        g_assert_cmpfloat(worst_error(system, approximation), <, 0.03);
        g_assert_cmpfloat(approximation->mismatch, <, PL_POOR_CUT_MISMATCH);
        for (guint side = 0; side < approximation->decomposition->n_sides; side++)
            g_assert_cmpuint(10 * approximation->subsystem_states[side], <=,
                             pl_space_n_tangible(solve(system)->space));
    }
}

/* The second side is all interface, so the first subsystem is the net itself. */
static void test_exact_when_nothing_is_hidden(void)
{
    g_autoptr(PlSystem) system = pl_test_system(RING);
    g_autoptr(GArray) cut = pl_test_cut(system, "p5 p1");
    g_assert_cmpfloat(worst_error(system, approximate(system, cut)), <, 1e-3);
}

static void test_kept_for_each_cut(void)
{
    g_autoptr(PlSystem) system = pl_test_system(RING);
    g_autoptr(GArray) cut = pl_test_cut(system, "p1 p4");
    g_autoptr(GArray) same = pl_test_cut(system, "p4 p1 p4");
    g_autoptr(GArray) other = pl_test_cut(system, "p1 p3 p5");
    g_assert_null(pl_approximation_peek(system, cut));
    const PlApproximation *approximation = approximate(system, cut);
    g_assert_true(pl_approximation_peek(system, same) == approximation);
    g_assert_cmpuint(approximation->decomposition->n_sides, ==, 2);
    g_assert_cmpuint(approximate(system, other)->decomposition->n_sides, ==, 3);
}

/* A part that is opened as a net has the throughput that the iteration ended with. */
static void test_parts_as_nets(void)
{
    for (guint32 seed = 0; seed < pl_test_seeds(12); seed++) {
        g_autoptr(PlNet) net = random_net(seed);
        g_autoptr(PlSystem) system = pl_test_compile(net);
        const PlApproximation *approximation = approximate(system, NULL);
        for (guint i = 0; i < pl_n_parts(approximation->decomposition); i++) {
            g_autoptr(PlNet) drawn = pl_part_to_net(net, approximation->decomposition, approximation, i);
            g_autoptr(PlSystem) part = pl_test_compile(drawn);
            g_assert_cmpfloat(pl_space_n_tangible(solve(part)->space), ==,
                              pl_part_states(approximation->decomposition, approximation, i));
            for (guint32 t = 0; t < part->n_transitions; t++) {
                const PlNode *original = pl_net_find_node(net, part->transitions[t].name);
                if (!original)
                    continue;
                const double estimate = approximation->throughput[pl_test_transition(system, original->name)];
                g_assert_cmpfloat_with_epsilon(solve(part)->figures.throughput[t] / estimate, 1, 2e-3);
                g_assert_cmpfloat(pl_net_transition_at(drawn, t)->at.x, ==, original->at.x);
                g_assert_cmpfloat(pl_net_transition_at(drawn, t)->at.y, ==, original->at.y);
            }
        }
    }
}

static void test_not_strongly_connected(void)
{
    g_autoptr(PlSystem) system = pl_test_system(
        "source: -> a, exp 3, k 2; pair: a -> b, exp 1, k 2; many: b -> c, exp 0.01; at_once: c -> d, imm 1;"
        "free = 1; load: d free -> busy, exp 1; unload: busy -> free e, exp 1; sink: e ->, exp 9, k 1;"
        "own = 2; apart: own -> own, exp 4;");
    static const double wanted[] = {3, 2, 2, 2, 0.5, 0.5, 0.5, 8};
    const PlApproximation *approximation = approximate(system, NULL);
    g_assert_cmpuint(approximation->decomposition->n_components, ==, 7);
    g_assert_true(isinf(approximation->decomposition->expected_states));
    for (guint32 t = 0; t < system->n_transitions; t++)
        g_assert_cmpfloat_with_epsilon(approximation->throughput[t], wanted[t], 1e-6);
}

static void test_cut_in_one_component(void)
{
    g_autoptr(PlSystem) alone = pl_test_system(RING);
    g_autoptr(PlSystem) system = pl_test_system(
        "p1 = 3; t1: p1 in -> p2, exp 1, k 1; t2: p2 -> p3 out, exp 2; t3: p3 -> p4, exp 3; t4: p4 -> p5, "
        "exp 2;"
        "t5: p5 -> p6, exp 4; t6: p6 -> p1, exp 2, k 1; source: -> in, exp 5; sink: out ->, exp 5;");
    g_autoptr(GArray) ring_cut = pl_test_cut(alone, "p1 p4");
    g_autoptr(GArray) cut = pl_test_cut(system, "p1 p4 out");
    const PlApproximation *approximation = approximate(system, cut);
    g_assert_cmpuint(approximation->decomposition->n_sides, ==, 4);
    g_assert_cmpfloat_with_epsilon(approximation->throughput[pl_test_transition(system, "sink")],
                                   approximate(alone, ring_cut)->throughput[0], 1e-9);
    g_assert_cmpfloat(approximation->throughput[pl_test_transition(system, "source")], ==, 5);
}

static void test_separate_processes(void)
{
    g_autoptr(PlSystem) system = pl_test_system(
        "in = 4;" PROCESSES "x = 1; left: x -> y, exp 1; right: x -> y, exp 3; back: y -> x, exp 4;");
    g_autoptr(GArray) cut = pl_test_cut(system, "in out");
    g_assert_cmpfloat(worst_error(system, approximate(system, cut)), <, 1e-3);
    g_assert_cmpfloat(worst_error(system, approximate(system, NULL)), <, 1e-3);
}

typedef struct {
    const char *net, *cut;
    PlErrorCode code;
    const char *says, *blames;
} Refusal;

static const Refusal refusals[] = {
    {"p = 1;", NULL, PL_ERROR_NOT_APPLICABLE, "no transition", ""},
    {"p = 1; t: p -> p;", NULL, PL_ERROR_NOT_APPLICABLE, "single transition", ""},
    {"p = 1; t: p -> q; u: p -> q; v: q -> p;", NULL, PL_ERROR_NOT_APPLICABLE, "single sequential process",
     ""},
    {"p = 2; t: p -> q; u: p -> q; v: q -> p;", NULL, PL_ERROR_NOT_APPLICABLE, "the bounds or the simulation",
     "p"},
    {"p = 1; t: p -> q, det 1; u: q -> p;", NULL, PL_ERROR_NOT_APPLICABLE, "t is deterministic", "t"},
    {"p = 1; t: p !q -> q; u: q -> p;", NULL, PL_ERROR_NOT_APPLICABLE, "inhibitor", "t"},
    {"p = 1; t: p r -> q; u: q -> p r;", NULL, PL_ERROR_NOT_APPLICABLE, "has no token", "q r t u"},
    {"t: -> p, imm 1; u: p ->;", NULL, PL_ERROR_NOT_APPLICABLE, "no time passes", "t"},
    {"p = 1; t: p -> q, imm 1; u: q -> p, imm 1;", NULL, PL_ERROR_NOT_APPLICABLE, "no time passes", "t"},
    {RING, "p2", PL_ERROR_NOT_APPLICABLE, "still joined through p1, p6, p5, p4 and p3",
     "t1 p1 p6 p5 p4 p3 t2"},
    {"s = 1; p = 1; t: p s -> q s; u: q -> p;", "p q s", PL_ERROR_NOT_APPLICABLE, "back to the same", "s"},
    {"in = 4;" PROCESSES, "in a", PL_ERROR_NOT_APPLICABLE, "only buffers", "a"},
    {"in = 4;" PROCESSES, "in", PL_ERROR_NOT_APPLICABLE, "still joined", "out"},
    {"in = 3;" PROCESSES, NULL, PL_ERROR_NOT_APPLICABLE, "can deadlock", "in out"},
    {"in = 4; skip: a -> i 2*out, imm 1;" PROCESSES, NULL, PL_ERROR_NOT_APPLICABLE, "instead of give",
     "give"},
    {"in = 4; more: a -> i 5*out;" PROCESSES, NULL, PL_ERROR_NOT_APPLICABLE, "pile up", "out"},
    {"i = 1; j = 1; make: i -> i 2*b; use: j b -> j;", NULL, PL_ERROR_NOT_APPLICABLE, "bounded buffers", "b"},
    {"p1 = 1000000; t1: p1 -> p2; t2: p2 -> p3; t3: p3 -> p4; t4: p4 -> p1;", NULL, PL_ERROR_LIMIT,
     "does not fit", ""},
};

static gboolean blames(const GError *error, PlId id)
{
    guint count;
    const PlId *culprits = pl_error_culprits(error, &count);
    for (guint i = 0; i < count; i++)
        if (culprits[i] == id)
            return TRUE;
    return FALSE;
}

static void test_refusals(void)
{
    for (gsize i = 0; i < G_N_ELEMENTS(refusals); i++) {
        const Refusal *refusal = &refusals[i];
        g_autoptr(PlNet) net = pl_test_net(refusal->net);
        g_autoptr(PlSystem) system = pl_test_compile(net);
        g_autoptr(GArray) cut = refusal->cut ? pl_test_cut(system, refusal->cut) : NULL;
        PlJob job = pl_job_default();
        g_autoptr(GError) error = NULL;
        g_assert_null(pl_approximate(system, cut, &job, &error));
        g_test_message("%s", error->message);
        g_assert_error(error, PL_ERROR, (gint)refusal->code);
        g_assert_nonnull(strstr(error->message, refusal->says));
        if (strstr(error->message, "the simulation"))
            g_assert_true(pl_decomposition_error_suggests_other_method(error));
        else
            g_assert_false(pl_decomposition_error_suggests_other_method(error));
        g_auto(GStrv) names = g_strsplit(refusal->blames, " ", 0);
        for (GStrv name = names; *name; name++)
            g_assert_true(blames(error, pl_net_find_node(net, *name)->element.id));
    }
}

static void test_any_net(void)
{
    for (guint32 seed = 0; seed < pl_test_seeds(200); seed++) {
        g_autoptr(PlNet) net =
            pl_random_net(seed, seed % 4 ? PL_RANDOM_IMMEDIATES | PL_RANDOM_OPEN : PL_RANDOM_EVERYTHING);
        g_autoptr(PlSystem) system = pl_test_compile(net);
        PlJob job = pl_job_default();
        job.limits.max_states = 5000;
        g_autoptr(GError) error = NULL;
        const PlApproximation *approximation = pl_approximate(system, NULL, &job, &error);
        g_assert_true((approximation == NULL) == (error != NULL));
        if (approximation && pl_steady_state(system, &job, NULL))
            g_assert_cmpfloat(worst_error(system, approximation), <, 0.08);
    }
}

static void test_cancelled(void)
{
    g_autoptr(PlSystem) system = pl_test_system(RING);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_cancellable_cancel(cancellable);
    PlJob job = pl_job_default();
    job.cancellable = cancellable;
    g_autoptr(GError) error = NULL;
    g_assert_null(pl_approximate(system, NULL, &job, &error));
    g_assert_error(error, PL_ERROR, PL_ERROR_CANCELLED);
    g_assert_cmpfloat(worst_error(system, approximate(system, NULL)), <, 0.03);
}

/* The second side has a single server of rate 2, so no speed of the first brings the skeleton above 2. */
static void test_scale_search(void)
{
    g_autoptr(PlSystem) system = pl_test_system(RING);
    g_autoptr(GArray) cut = pl_test_cut(system, "p1 p4");
    PlJob job = pl_job_default();
    const PlDecomposition *decomposition = pl_decompose(system, cut, &job, NULL);
    PlPartSolver skeleton = {0};
    g_assert_true(pl_part_solver_open(&skeleton, &decomposition->skeletons[0], 0, PL_NONE, &job, NULL));
    double first[4], rates[4];
    g_assert_cmpuint(decomposition->n_aggregates, ==, G_N_ELEMENTS(first));
    for (gsize s = 0; s < G_N_ELEMENTS(first); s++)
        first[s] = rates[s] = decomposition->aggregates[s].first_rate;

    static const double targets[] = {1e-6, 0.05, 1, 1.8, 2.5};
    for (gsize i = 0; i < G_N_ELEMENTS(targets); i++) {
        PlIterationStep turn = {.throughput = targets[i], .scale = 1};
        g_assert_true(pl_find_scale(decomposition, 0, &skeleton, first, rates, &turn, &job, NULL));
        g_assert_cmpint(turn.out_of_reach, ==, targets[i] < 1e-3 || targets[i] > 2);
        if (!turn.out_of_reach)
            g_assert_cmpfloat_with_epsilon(skeleton.solution->figures.throughput[0] / targets[i], 1, 1e-4);
    }
    pl_part_solver_clear(&skeleton);
}

/* Subsystems whose aggregates ignore the rates found can never agree. */
static void test_no_convergence(void)
{
    g_autoptr(PlSystem) system = pl_test_system(RING);
    g_autoptr(GArray) cut = pl_test_cut(system, "p1 p4");
    PlJob job = pl_job_default();
    PlDecomposition deaf = *pl_decompose(system, cut, &job, NULL);
    guint32 none[] = {PL_NONE, PL_NONE, PL_NONE, PL_NONE, PL_NONE};
    PlCutPart subsystems[] = {deaf.subsystems[0], deaf.subsystems[1]};
    subsystems[0].aggregate = subsystems[1].aggregate = none;
    deaf.subsystems = subsystems;
    g_autoptr(GError) error = NULL;
    g_assert_null(pl_iterate(system, &deaf, &job, &error));
    g_assert_error(error, PL_ERROR, PL_ERROR_NUMERIC);
}

static void test_outside_bounds(void)
{
    g_autoptr(PlSystem) system = pl_test_system(RING);
    PlJob job = pl_job_default();
    PlApproximation approximation = *approximate(system, NULL);
    approximation.mismatch = 0;
    double throughput[6];
    approximation.throughput = throughput;
    static const double factors[] = {0.1, 1, 1.5};
    for (gsize i = 0; i < G_N_ELEMENTS(factors); i++) {
        for (guint32 t = 0; t < system->n_transitions; t++)
            throughput[t] = factors[i] * solve(system)->figures.throughput[t];
        g_autoptr(PlEstimateWarnings) remarks =
            pl_estimate_warnings_new(system, &approximation, 0, &job, NULL);
        g_assert_cmpint(remarks->outside, ==, factors[i] != 1);
        g_assert_cmpuint(remarks->warnings->len, ==, factors[i] != 1);
        if (remarks->outside)
            g_assert_nonnull(strstr(remarks->warnings->pdata[0], factors[i] < 1 ? "below" : "above"));
    }
}

/* Two processes hand one token back and forth, and each goes on working after it has handed it over. */
static void test_poor_cut(void)
{
    g_autoptr(GString) text = g_string_new("a0 = 1; b0 = 1; x = 1; s0: a0 x -> a1 y, exp 2; u0: b0 y -> b1 "
                                           "x, exp 150; v0: b0 y -> b1 x, exp 150;");
    for (guint i = 1; i <= 8; i++)
        g_string_append_printf(text, "s%u: a%u -> a%u, exp 6; u%u: b%u -> b%u, exp 4;", i, i, (i + 1) % 9, i,
                               i, (i + 1) % 9);
    g_autoptr(PlSystem) system = pl_test_system(text->str);
    const PlApproximation *approximation = approximate(system, NULL);
    g_assert_cmpfloat(worst_error(system, approximation), >, 0.03);
    PlJob job = pl_job_default();
    g_autoptr(PlEstimateWarnings) warnings = pl_estimate_warnings_new(system, approximation, 0, &job, NULL);
    g_assert_true(warnings->poor_cut);
    g_assert_nonnull(strstr(warnings->warnings->pdata[warnings->warnings->len - 1], "several percent"));
}

/* Estimates without the warning are close, and most estimates are without it. */
static void test_mismatch(void)
{
    const guint n_seeds = pl_test_seeds(60);
    guint n_warned = 0;
    for (guint32 seed = 0; seed < n_seeds; seed++) {
        g_autoptr(PlNet) net = random_net(seed);
        g_autoptr(PlSystem) system = pl_test_compile(net);
        g_autoptr(GArray) cut = pl_random_cut(system, seed);
        const PlApproximation *approximation = approximate(system, cut);
        if (approximation->mismatch > PL_POOR_CUT_MISMATCH)
            n_warned++;
        else
            g_assert_cmpfloat(worst_error(system, approximation), <, 0.04);
    }
    g_assert_cmpuint(n_warned, <, n_seeds / 4);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/estimate/accuracy", test_accuracy);
    g_test_add_func("/estimate/any-order", test_any_order);
    g_test_add_func("/estimate/proposal-is-small", test_proposal_is_small);
    g_test_add_func("/estimate/examples", test_examples);
    g_test_add_func("/estimate/exact-when-nothing-is-hidden", test_exact_when_nothing_is_hidden);
    g_test_add_func("/estimate/kept-for-each-cut", test_kept_for_each_cut);
    g_test_add_func("/estimate/parts-as-nets", test_parts_as_nets);
    g_test_add_func("/estimate/not-strongly-connected", test_not_strongly_connected);
    g_test_add_func("/estimate/cut-in-one-component", test_cut_in_one_component);
    g_test_add_func("/estimate/separate-processes", test_separate_processes);
    g_test_add_func("/estimate/refusals", test_refusals);
    g_test_add_func("/estimate/any-net", test_any_net);
    g_test_add_func("/estimate/cancelled", test_cancelled);
    g_test_add_func("/estimate/scale-search", test_scale_search);
    g_test_add_func("/estimate/no-convergence", test_no_convergence);
    g_test_add_func("/estimate/outside-bounds", test_outside_bounds);
    g_test_add_func("/estimate/poor-cut", test_poor_cut);
    g_test_add_func("/estimate/mismatch", test_mismatch);
    return g_test_run();
}
