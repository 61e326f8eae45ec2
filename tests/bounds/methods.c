/* Each method against published values and closed forms. */
#include "analysis/bounds/lower/laws.h"
#include "analysis/bounds/subnets/queueing.h"
#include "analysis/markov/steady.h"
#include "analysis/net/edit.h"
#include "analysis/system/firing.h"
#include "tests/support/nets.h"

#define assert_near(value, expected) g_assert_cmpfloat_with_epsilon((value) / (expected), 1, 1e-7)

static const PlBounds *bounds_of(const PlSystem *system, const char *reference, PlEffort effort)
{
    PlJob job = pl_job_default();
    const PlBoundsRequest request = {
        .reference = pl_test_transition(system, reference), .effort = effort, .with_markings = TRUE};
    const PlBounds *bounds = pl_bounds(system, &request, &job, NULL);
    g_assert_nonnull(bounds);
    return bounds;
}

static PlRange range_of(const PlSystem *system, const char *reference, PlEffort effort)
{
    const PlBounds *bounds = bounds_of(system, reference, effort);
    return bounds->throughput[bounds->reference];
}

static const PlBoundStep *step_by(const PlBounds *bounds, PlBoundMethod method)
{
    for (guint i = 0; i < bounds->steps->len; i++)
        if (((const PlBoundStep *)bounds->steps->pdata[i])->method == method)
            return bounds->steps->pdata[i];
    return NULL;
}

static PlSystem *example(const char *name, const char *jobs)
{
    g_autoptr(PlNet) original = pl_test_example(name);
    g_autoptr(PlNet) net = pl_net_copy(original);
    g_assert_true(!jobs || pl_net_assign(net, "N", jobs, NULL));
    return pl_test_compile(net);
}

static void test_table_2(void)
{
    static const struct {
        const char *jobs;
        double lp, component;
    } rows[] = {{"1", 30, 30}, {"2", 15, 20},  {"3", 11, 50 / 3.0},  {"4", 11, 15},
                {"5", 11, 14}, {"10", 11, 12}, {"15", 11, 34 / 3.0}, {"10000", 11, 11}};
    for (gsize i = 0; i < G_N_ELEMENTS(rows); i++) {
        g_autoptr(PlSystem) system = example("three-machines", rows[i].jobs);
        assert_near(1 / range_of(system, "t1", PL_EFFORT_LP).upper, rows[i].lp);
        assert_near(1 / range_of(system, "t1", PL_EFFORT_COMPONENTS).upper, rows[i].component);
    }
}

/* The paper's ring gives 10, as LPP1 does here. A circuit through both rings gives more. */
static void test_figure_6(void)
{
    g_autoptr(PlSystem) system = example("two-rings", NULL);
    assert_near(1 / range_of(system, "t1", PL_EFFORT_LP).upper, 10);
    assert_near(1 / range_of(system, "t1", PL_EFFORT_COMPONENTS).upper, 11.8);
    g_assert_cmpfloat_with_epsilon(1 / range_of(system, "t1", PL_EFFORT_GROW).upper, 13.144, 5e-4);
}

static void test_figure_7(void)
{
    g_autoptr(PlSystem) system = example("hidden-circuit", NULL);
    const PlBounds *bounds = bounds_of(system, "t1", PL_EFFORT_GROW);
    assert_near(1 / step_by(bounds, PL_BOUND_LP)->range.upper, 2.5);
    assert_near(1 / step_by(bounds, PL_BOUND_IMPLICIT)->range.upper, 10 / 3.0);
    const PlBoundStep *component = step_by(bounds, PL_BOUND_COMPONENT);
    assert_near(1 / component->range.upper, 3.75);
    g_assert_cmpuint(component->subnet.n_implicit_places, ==, 1);
    g_assert_cmpint(component->subnet.implicit_places[0].tokens, ==, 1);
    g_assert_cmpuint(component->subnet.implicit_places[0].n_arcs, ==, 3);
    assert_near(1 / step_by(bounds, PL_BOUND_WHOLE_NET)->range.lower, 4);
}

/* The only semiflow has weights, and too many states; a place that closes the path gives a P-component. */
static void test_covering_places(void)
{
    g_autoptr(PlSystem) system = pl_test_system(
        "a = 3; t: a -> b c, exp 1, k 1; u: b -> d, exp 1, k 1; v: c -> d, exp 5; w: 2*d -> a, exp 9");
    PlJob job = pl_job_default();
    const PlBounds *bounds =
        pl_bounds(system, &(PlBoundsRequest){.effort = PL_EFFORT_COMPONENTS, .max_states = 1}, &job, NULL);
    g_assert_cmpint(bounds->slowest->method, ==, PL_BOUND_COMPONENT);
    g_assert_cmpuint(bounds->slowest->subnet.n_implicit_places, ==, 1);
    g_assert_cmpfloat(bounds->throughput[0].upper, <, 0.9);
    g_assert_cmpfloat(bounds->throughput[0].upper, >=,
                      pl_steady_state(system, &job, NULL)->figures.throughput[0]);
}

/* Of 2^30 circuits LPP1 prefers those of slow, roomy stations; the queues at single servers are slower. */
static void test_selection(void)
{
    g_autoptr(GString) text = g_string_new("f0a = 40; f0b = 40;");
    for (guint i = 0; i < 30; i++)
        g_string_append_printf(text,
                               "a%u: f%ua -> j%ua, mean 1.2; b%u: f%ub -> j%ub, mean 1, k 1; j%u: j%ua j%ub "
                               "-> f%ua f%ub, imm 1;",
                               i, i, i, i, i, i, i, i, i, (i + 1) % 30, (i + 1) % 30);
    g_autoptr(PlSystem) system = pl_test_system(text->str);
    assert_near(range_of(system, "a0", PL_EFFORT_COMPONENTS).upper, 40.0 / (40 + 30 - 1));
}

static void test_convolution(void)
{
    const PlJob job = pl_job_default();
    double terms = 0;
    const PlStation balanced[] = {{10, 1}, {10, 1}, {10, 1}};
    const double rounded_up = pl_network_throughput(balanced, 3, 100000, &terms, &job);
    g_assert_cmpfloat(rounded_up, >=, 100000 / 1000020.0);
    g_assert_cmpfloat_with_epsilon(rounded_up, 100000 / 1000020.0, 1e-11);

    /* Mean value analysis loses every digit here. The repair model has a birth-death chain to compare with.
     */
    enum { CUSTOMERS = 5000, SERVERS = 200 };
    const PlStation repair[] = {{1, SERVERS}, {24, INFINITY}};
    long double weight = 1, total = 0, busy = 0;
    for (guint n = 0; n <= CUSTOMERS; n++) {
        total += weight;
        busy += weight * MIN(n, SERVERS);
        weight *= (CUSTOMERS - n) / 24.0L / MIN(n + 1, SERVERS);
    }
    g_assert_cmpfloat_with_epsilon(pl_network_throughput(repair, 2, CUSTOMERS, &terms, &job),
                                   (double)(busy / total), 1e-8);
}

static void test_lost_routing(void)
{
    g_autoptr(PlSystem) system = pl_test_system("jobs = 2; ta = 1; x: jobs ta -> qa tb, imm 1; y: jobs tb -> "
                                                "qb ta, imm 1; a: qa -> jobs; b: qb -> jobs");
    const PlBounds *bounds = bounds_of(system, "a", PL_EFFORT_COMPONENTS);
    const PlBoundNote *note = &g_array_index(bounds->notes, PlBoundNote, bounds->notes->len - 1);
    g_assert_cmpint(note->method, ==, PL_BOUND_COMPONENT);
    g_assert_true(g_str_has_prefix(note->why.text, "x and y share jobs"));
}

/* Two tokens must both pass u before t can fire again, which LPP1 does not see. */
static void test_persistent_cycle(void)
{
    const char *const timings[] = {"mean", "det"};
    for (guint fixed = 0; fixed < 2; fixed++) {
        g_autofree char *text = g_strdup_printf("a = 2; t: 2*a -> 2*b, %s 3; u: b -> a, %s 1, k 1",
                                                timings[fixed], timings[fixed]);
        g_autoptr(PlSystem) system = pl_test_system(text);
        const PlBounds *bounds = bounds_of(system, "t", PL_EFFORT_COMPONENTS);
        assert_near(1 / step_by(bounds, PL_BOUND_LP)->range.upper, 4);
        assert_near(1 / step_by(bounds, PL_BOUND_PERSISTENT)->range.upper, 5);
    }
    g_autoptr(PlSystem) ring = pl_test_system("a = 2; t: a -> b, det 3; u: b -> a, det 1, k 1");
    assert_near(range_of(ring, "t", PL_EFFORT_COMPONENTS).lower, 0.5);
}

static void test_lower_bounds(void)
{
    g_autoptr(PlSystem) system =
        pl_test_system("a = 3; b = 3; t: a b -> c d, mean 1; u: c -> a, mean 2; v: d -> b, mean 3, k 2");
    const PlBounds *bounds = bounds_of(system, "t", PL_EFFORT_LP);
    assert_near(1 / step_by(bounds, PL_BOUND_SEQUENTIAL)->range.lower, 6);
    assert_near(1 / step_by(bounds, PL_BOUND_LIVENESS)->range.lower, 1 / 3.0 + 2 / 3.0 + 1.5);

    g_autoptr(PlSystem) guarded =
        pl_test_system("a = 2; t: a -> b, mean 1, if #b < 1; u: b -> a, mean 3, if #a < 2");
    bounds = bounds_of(guarded, "t", PL_EFFORT_LP);
    g_assert_cmpfloat(bounds->throughput[0].lower, ==, 0);
    assert_near(bounds->conditional_lower, 0.25);
}

static void test_mean_markings(void)
{
    g_autoptr(PlSystem) system = pl_test_system("a = 4; t: a -> b, mean 1; u: b -> a, mean 3");
    const PlRange *markings = bounds_of(system, "t", PL_EFFORT_LP)->mean_marking;
    assert_near(markings[1].lower, 3);
    assert_near(markings[1].upper, 3);
}

/* Jackson's network: the first queue keeps up, and the second is overloaded. */
static void test_open_queues(void)
{
    g_autoptr(PlSystem) system = pl_test_system(
        "in: -> q, exp 2; on: q -> r, exp 3, k 1; again: q -> q, exp 1, k 1; out: r ->, exp 1.5, k 1");
    const PlRange *ranges = bounds_of(system, "out", PL_EFFORT_LP)->throughput;
    const double expected[] = {2, 2, 2 / 3.0, 1.5};
    for (guint t = 0; t < G_N_ELEMENTS(expected); t++) {
        assert_near(ranges[t].lower, expected[t]);
        assert_near(ranges[t].upper, expected[t]);
    }
}

static void test_marking_dependent_rate(void)
{
    g_autoptr(PlSystem) system = pl_test_system("a = 6; t: a -> b, exp 0.5 * min(#a, 2); u: b -> a, exp 1");
    assert_near(range_of(system, "t", PL_EFFORT_LP).upper, 1);
    PlJob job = pl_job_default();
    assert_near(range_of(system, "t", PL_EFFORT_COMPONENTS).upper,
                pl_steady_state(system, &job, NULL)->figures.throughput[0]);
}

/* The unit of time changes nothing, and neither does one transition far faster than the rest. */
static void test_extreme_rates(void)
{
    for (int power = -12; power <= 12; power += 4) {
        g_autofree char *text =
            g_strdup_printf("s := 1e%d; a = 1; c = 1; r = 1; t: a r -> b, exp 1e9 * s; u: b -> a r, exp s; "
                            "v: c r -> d, exp s; w: d -> c r, exp s / 4;"
                            "e = 5; x: e -> f, exp 1e-9 * s, k 1; y: f -> e, exp s",
                            power);
        g_autoptr(PlSystem) system = pl_test_system(text);
        const PlRange *ranges = bounds_of(system, "t", PL_EFFORT_LP)->throughput;
        assert_near(ranges[0].upper, pow(10, power));
        assert_near(ranges[2].upper, pow(10, power) / 5);
        assert_near(ranges[5].upper, pow(10, power - 9));
    }
}

/* Whether a law holds in every marking of three places within `most`. */
static gboolean law_holds(const PlSystem *system, double constant, const double *factors, const double *most)
{
    const PlTransition *t = &system->transitions[0];
    for (gint32 i = 0; i < 7 * 7 * 7; i++) {
        const gint32 m[] = {i % 7, i / 7 % 7, i / 49};
        const double promised = constant + factors[0] * m[0] + factors[1] * m[1] + factors[2] * m[2];
        if (m[0] <= most[0] && m[1] <= most[1] && m[2] <= most[2] &&
            promised > MIN(pl_enabling_degree(system, t, m), t->servers) + 1e-9)
            return FALSE;
    }
    return TRUE;
}

static void test_laws_hold_in_every_marking(void)
{
    guint n_laws = 0;
    for (guint32 seed = 1; seed <= pl_test_seeds(300); seed++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        g_autoptr(GString) text = g_string_new(NULL), inputs = g_string_new(NULL),
                           outputs = g_string_new(NULL);
        double most[3];
        for (guint p = 0; p < 3; p++) {
            const gint32 bound = g_rand_int_range(random, 1, 7), role = g_rand_int_range(random, 0, 6);
            most[p] = bound;
            g_string_append_printf(text, "p%u = 0 cap %d;", p, bound);
            if (role > 0)
                g_string_append_printf(role == 1 ? outputs : inputs, " %s%d*p%u", role == 2 ? "!" : "",
                                       g_rand_int_range(random, 1, 4), p);
        }
        g_string_append_printf(text, "t:%s ->%s, exp 1, k %d", inputs->str, outputs->str,
                               g_rand_int_range(random, 1, 8));
        g_autoptr(PlSystem) system = pl_test_system(text->str);
        g_autoptr(GArray) laws = pl_throughput_laws(system, 0, most);
        for (guint i = 0; i < laws->len; i++, n_laws++) {
            const PlLaw *law = &g_array_index(laws, PlLaw, i);
            double factors[3] = {0};
            double constant = law->height;
            for (guint j = 0; j < law->terms->len; j++) {
                const PlLawTerm term = g_array_index(law->terms, PlLawTerm, j);
                factors[term.place] += law->height / term.divisor;
                constant -= law->height * term.origin / term.divisor;
            }
            g_assert_true(law_holds(system, constant, factors, most));
        }
    }
    g_assert_cmpuint(n_laws, >, 200);
}

/* The same test refutes the laws as printed, outside the conditions that they leave unsaid. */
static void test_printed_laws_fail(void)
{
    static const struct {
        const char *transition;
        double most[3], constant, factors[3];
    } laws[] = {
        {"t: a ->, k 1", {3, 0, 0}, 0, {1, 0, 0}},     /* 8.3 with a server limit */
        {"t: a !b ->", {3, 1, 0}, 0, {1, 0, 0}},       /* 8.3 with an inhibitor */
        {"t: a b ->", {2, 1, 0}, -2, {1, 2, 0}},       /* 8.6 with b1 > b2 */
        {"t: a b c ->", {1, 1, 1}, -1, {1, 0.5, 0.5}}, /* 8.7, at equal f */
        {"t: a 2*b ->", {3, 3, 0}, -4.5, {1, 1.5, 0}}, /* 8.7 with Σ f, and weights */
    };
    for (gsize i = 0; i < G_N_ELEMENTS(laws); i++) {
        g_autofree char *text = g_strconcat("a = 0; b = 0; c = 0;", laws[i].transition, NULL);
        g_autoptr(PlSystem) system = pl_test_system(text);
        g_assert_false(law_holds(system, laws[i].constant, laws[i].factors, laws[i].most));
    }
    g_autoptr(PlSystem) join = pl_test_system("a = 1; c = 1; t: a -> b; u: b -> a; never: a b c -> a b c");
    g_assert_cmpfloat(range_of(join, "never", PL_EFFORT_LP).lower, ==, 0);
}

typedef struct {
    GPtrArray *steps;
    GCancellable *cancellable; /* cancelled at the first grown subnet */
} Observer;

static void on_step(const PlBoundStep *step, gpointer data)
{
    Observer *observer = data;
    g_ptr_array_add(observer->steps, pl_bound_step_ref(step));
    if (step->method == PL_BOUND_GROWTH)
        g_cancellable_cancel(observer->cancellable);
}

/* Stopped before the first linear program, it proves nothing false. A limit of 0 leaves out only the subnets.
 */
static void test_stop_at_once(void)
{
    g_autoptr(PlSystem) system = example("three-machines", "4");
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    const PlBoundsRequest request = {.effort = PL_EFFORT_GROW, .with_markings = TRUE};
    PlJob job = pl_job_default();
    job.cancellable = cancellable;
    g_cancellable_cancel(cancellable);
    g_autoptr(PlBounds) none = pl_bounds_until(system, &request, &job, NULL);
    g_assert_true(none->stopped && !none->bottleneck && none->steps->len == 1);
    g_assert_true(none->throughput[0].lower == 0 && isinf(none->throughput[0].upper));

    job.cancellable = NULL;
    pl_job_limit_time(&job, 0);
    g_autoptr(PlBounds) late = pl_bounds_until(system, &request, &job, NULL);
    g_assert_true(late->stopped);
    g_assert_cmpint(late->slowest->method, ==, PL_BOUND_LP);
}

static void test_contradiction(void)
{
    g_autoptr(PlSystem) system = example("three-machines", "4");
    const PlBoundsRequest request = {.effort = PL_EFFORT_LP};
    PlJob job = pl_job_default();
    g_autoptr(PlProvenRanges) proven = pl_proven_ranges_new(system, &request, &job);
    g_assert_true(pl_proven_ranges_start(proven, NULL));
    const PlRange above = {nextafter(proven->range->upper, INFINITY), INFINITY};
    g_assert_true(pl_proven_ranges_narrow(proven, PL_BOUND_SEQUENTIAL, above, NULL));
    g_autoptr(PlBounds) bounds = pl_proven_ranges_finish(proven);
    g_assert_true(bounds->contradicted && !bounds->bottleneck);
    g_assert_true(bounds->throughput[0].lower == 0 && isinf(bounds->throughput[0].upper));
    g_assert_true(isinf(bounds->slowest->range.upper));
    g_assert_cmpstr(g_array_index(bounds->notes, PlBoundNote, 0).why.reason, ==, "contradicting-proofs");
}

static void test_steps_arrive_and_stop(void)
{
    g_autoptr(PlSystem) system = example("three-machines", "4");
    g_autoptr(GPtrArray) steps = g_ptr_array_new_with_free_func((GDestroyNotify)pl_bound_step_unref);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    Observer observer = {steps, cancellable};
    const PlBoundsRequest request = {.effort = PL_EFFORT_GROW, .on_step = on_step, .data = &observer};
    PlJob job = pl_job_default();
    job.cancellable = cancellable;
    g_autoptr(PlBounds) stopped = pl_bounds_until(system, &request, &job, NULL);
    g_assert_true(stopped->stopped);
    g_assert_cmpint(stopped->slowest->method, ==, PL_BOUND_GROWTH);
    g_assert_cmpuint(stopped->steps->len, ==, steps->len);

    g_cancellable_reset(cancellable);
    g_autoptr(GError) error = NULL;
    g_assert_null(pl_bounds(system, &request, &job, &error));
    g_assert_error(error, PL_ERROR, PL_ERROR_CANCELLED);

    job.cancellable = NULL;
    for (guint round = 0; round < 2; round++) {
        g_ptr_array_set_size(steps, 0);
        const PlBounds *bounds = pl_bounds(system, &request, &job, NULL);
        g_assert_true(bounds == pl_bounds_peek(system, &request));
        g_assert_cmpuint(steps->len, ==, bounds->steps->len);
        for (guint i = 0; i < steps->len; i++)
            g_assert_true(steps->pdata[i] == bounds->steps->pdata[i]);
        g_assert_cmpint(bounds->slowest->method, ==, PL_BOUND_WHOLE_NET);
    }
}

/* With a tenth of the states, most upper bounds are within 1% of the exact value. */
static void test_growth_closes_in(void)
{
    guint close = 0;
    for (guint32 seed = 1, nets = 0; nets < 7; seed++) {
        g_autoptr(PlNet) net = seed % 2 ? pl_random_marked_graph(seed, 12) : pl_random_free_choice(seed, 8);
        g_autoptr(PlSystem) system = pl_test_compile(net);
        PlJob job = pl_job_default();
        job.limits.max_states = 10000;
        const PlSolution *exact = pl_steady_state(system, &job, NULL);
        if (!exact || pl_space_n_tangible(exact->space) < 3000)
            continue;
        const PlBoundsRequest request = {.effort = PL_EFFORT_GROW,
                                         .max_states = pl_space_n_tangible(exact->space) / 10};
        close += pl_bounds(system, &request, &job, NULL)->throughput[0].upper <
                 1.01 * exact->figures.throughput[0];
        nets++;
    }
    g_assert_cmpuint(close, >=, 4);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/bounds/table-2", test_table_2);
    g_test_add_func("/bounds/figure-6", test_figure_6);
    g_test_add_func("/bounds/figure-7", test_figure_7);
    g_test_add_func("/bounds/covering-places", test_covering_places);
    g_test_add_func("/bounds/selection", test_selection);
    g_test_add_func("/bounds/convolution", test_convolution);
    g_test_add_func("/bounds/lost-routing", test_lost_routing);
    g_test_add_func("/bounds/persistent-cycle", test_persistent_cycle);
    g_test_add_func("/bounds/lower-bounds", test_lower_bounds);
    g_test_add_func("/bounds/mean-markings", test_mean_markings);
    g_test_add_func("/bounds/open-queues", test_open_queues);
    g_test_add_func("/bounds/marking-dependent-rate", test_marking_dependent_rate);
    g_test_add_func("/bounds/extreme-rates", test_extreme_rates);
    g_test_add_func("/bounds/laws-hold-in-every-marking", test_laws_hold_in_every_marking);
    g_test_add_func("/bounds/printed-laws-fail", test_printed_laws_fail);
    g_test_add_func("/bounds/steps-arrive-and-stop", test_steps_arrive_and_stop);
    g_test_add_func("/bounds/growth-closes-in", test_growth_closes_in);
    g_test_add_func("/methods/stop-at-once", test_stop_at_once);
    g_test_add_func("/methods/contradiction", test_contradiction);
    return g_test_run();
}
