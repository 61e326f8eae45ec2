/* Product-form networks: against the Markov chain, and against closed forms at large populations. */
#include <math.h>

#include "analysis/markov/product-form/product-form.h"
#include "tests/support/nets.h"

#define TOLERANCE 1e-7 /* of the chain's solution, with room to spare */

static void assert_close(double got, double wanted)
{
    if (isfinite(wanted))
        g_assert_cmpfloat_with_epsilon(got, wanted, TOLERANCE * fabs(wanted) + 1e-13);
    else
        g_assert_false(isfinite(got));
}

static void assert_same_figures(const PlSolution *got, const PlSolution *wanted)
{
    const PlSystem *system = got->system;
    const PlFigures *a = &got->figures, *b = &wanted->figures;
    g_assert_cmpfloat(got->n_tangible, ==, wanted->n_tangible);
    for (guint t = 0; t < system->n_transitions; t++) {
        assert_close(a->throughput[t], b->throughput[t]);
        assert_close(a->utilisation[t], b->utilisation[t]);
        assert_close(a->mean_enabling[t], b->mean_enabling[t]);
    }
    for (guint p = 0; p < system->n_places; p++) {
        assert_close(a->mean_marking[p], b->mean_marking[p]);
        assert_close(a->residence_time[p], b->residence_time[p]);
        g_assert_cmpuint(a->n_levels[p], ==, b->n_levels[p]);
        for (guint n = 0; n < a->n_levels[p]; n++)
            assert_close(a->distribution[p][n], b->distribution[p][n]);
    }
    for (guint m = 0; m < system->n_measures; m++)
        assert_close(a->measures[m], b->measures[m]);
}

/* Customers arrive at q<i>, and go on to the next station or to any. */
static void add_station(GString *text, GRand *random, int i, int n_stations)
{
    const int next = (i + 1) % n_stations, any = g_rand_int_range(random, 0, n_stations);
    const int rate = g_rand_int_range(random, 1, 6), k = g_rand_int_range(random, 1, 4);
    g_autofree char *station = NULL;
    switch (g_rand_int_range(random, 0, 7)) {
    case 0: /* a delay */
        station = g_strdup("a@: q@ -> qN, exp R;");
        break;
    case 1: /* a race */
        station = g_strdup("a@: q@ -> qN, exp R, k K; b@: q@ -> qA, exp 2, k K;");
        break;
    case 2: /* a choice by immediates */
        station = g_strdup("a@: q@ -> c@, exp R, k K; b@: c@ -> qN, imm 2; d@: c@ -> qA, imm 3;");
        break;
    case 3: /* a resource */
        station = g_strdup("r@ = K; a@: r@ q@ -> s@, imm 1; b@: s@ -> qN r@, exp R;");
        break;
    case 4: /* a resource that is held through rework, with one token in use */
        station = g_strdup("s@ = 1; r@ = K; a@: q@ r@ -> s@, imm 1, prio 2; b@: s@ -> c@, exp R, k 2;"
                           "d@: c@ -> s@, imm 1; e@: c@ -> r@ qN, imm 2; f@: c@ -> r@ qA, imm 1;");
        break;
    case 5: /* servers as a constant place */
        station = g_strdup("r@ = K; a@: q@ r@ -> qN r@, exp R;");
        break;
    default: /* a load-dependent rate */
        station = g_strdup("a@: q@ -> qN, exp R + sqrt(#q@);");
    }
    for (const char *c = station; *c; c++) {
        const char *const fields = "@NARK", *field = strchr(fields, *c);
        if (field)
            g_string_append_printf(text, "%d", (const int[]){i, next, any, rate, k}[field - fields]);
        else
            g_string_append_c(text, *c);
    }
}

static PlNet *random_network(guint32 seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autoptr(GString) text = g_string_new("busy := P{#q0 > 1}; both := E{2*#q0 - #q1/3 + 1} / X{a0};");
    const int n_stations = g_rand_int_range(random, 2, 5);
    g_string_append_printf(text, "q0 = %d;", g_rand_int_range(random, 1, 6));
    for (int i = 0; i < n_stations; i++)
        add_station(text, random, i, n_stations);
    if (seed % 4 == 0)
        g_string_append(text, "x = 2; go: x -> y, exp 3; back: y -> x, k 1;");
    return pl_test_net(text->str);
}

static void test_agrees_with_the_chain(void)
{
    for (guint32 seed = 0; seed < pl_test_seeds(200); seed++) {
        PlJob job = pl_job_default();
        g_autoptr(GError) error = NULL;
        g_autoptr(PlNet) drawn = random_network(seed);
        g_autoptr(PlNet) net = pl_test_shuffle(drawn, seed);
        g_autoptr(PlSystem) system = pl_test_compile(net);
        const PlSolution *solution = pl_product_form(system, &job, &error);
        g_assert_no_error(error);
        assert_same_figures(solution, pl_steady_state(system, &job, NULL));
    }
}

/* One more arc usually breaks the product form. Whatever is still accepted must be right. */
static void test_near_misses_are_refused_or_right(void)
{
    guint refused = 0, accepted = 0;
    for (guint32 seed = 0; seed < pl_test_seeds(1500); seed++) {
        PlJob job = pl_job_default();
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        g_autoptr(PlNet) net = random_network(seed / 5);
        const PlId place = pl_net_place_at(net, g_rand_int(random) % pl_net_count(net, PL_PLACE))->element.id;
        const PlId arc = pl_net_arc_at(net, g_rand_int(random) % pl_net_count(net, PL_ARC))->element.id;
        if (seed % 3 == 0)
            pl_net_add_arc(net, pl_net_arc(net, arc)->kind, place, pl_net_arc(net, arc)->transition);
        else
            pl_net_edit_arc(net, arc)->place = place;
        g_autoptr(PlSystem) system = pl_test_compile(net);
        const PlSolution *solution = pl_product_form(system, &job, NULL);
        if (solution)
            assert_same_figures(solution, pl_steady_state(system, &job, NULL));
        refused += solution == NULL;
        accepted += solution != NULL;
    }
    g_assert_cmpuint(refused, >, 100);
    g_assert_cmpuint(accepted, >, 100);
}

static void test_refusals(void)
{
    static const char *const NETS[] = {
        "p = 3; a: p -> q, k 1; b: p -> q, k 2; c: q -> p;",                    /* unequal servers race */
        "p = 3; a: p -> q, det 1, k 1; b: q -> p;",                             /* a queue with fixed times */
        "p = 3; r = 1; a: p r -> q, imm 1; b: q -> s; c: s -> u r; d: u -> p;", /* two phases hold a resource
                                                                                 */
        "p = 3; a: p -> q, exp #p + #q; b: q -> s; c: s -> p;",                 /* reads another station */
        "a: -> p; b: p ->, exp 2;",                                             /* open */
    };
    for (gsize i = 0; i < G_N_ELEMENTS(NETS); i++) {
        PlJob job = pl_job_default();
        g_autoptr(GError) error = NULL;
        g_autoptr(PlSystem) system = pl_test_system(NETS[i]);
        g_assert_null(pl_product_form(system, &job, &error));
        g_assert_cmpstr(pl_error_reason(error), ==, "not-product-form");
    }
}

/* M equal single servers with N customers: X = N / (N + M − 1), and each holds N / M. */
static void test_large_population(void)
{
    PlJob job = pl_job_default();
    g_autoptr(PlSystem) system = pl_test_system("p = 60000; a: p -> q, k 1; b: q -> r, k 1; c: r -> p, k 1;"
                                                "joint := P{#p > #q};");
    const PlSolution *solution = pl_product_form(system, &job, NULL);
    g_assert_cmpfloat_with_epsilon(solution->figures.throughput[0], 60000.0 / 60002,
                                   solution->error_estimate);
    assert_close(solution->figures.mean_marking[1], 20000);
    g_assert_cmpfloat(solution->error_estimate, <, 1e-9);
    g_assert_cmpfloat(solution->n_tangible, ==, 60002.0 * 60001 / 2);
    g_assert_true(isnan(solution->figures.measures[0]));
}

/* The machine repairman: the server is idle with Erlang's B probability, whatever the distribution of the
 * delay. */
static void test_a_delay_is_insensitive(void)
{
    PlJob job = pl_job_default();
    g_autoptr(PlSystem) system =
        pl_test_system("up = 500; fail: up -> down, det 480; mend: down -> up, k 1;");
    double idle = 1;
    for (int n = 1; n <= 500; n++)
        idle = 480 * idle / (n + 480 * idle);
    assert_close(pl_product_form(system, &job, NULL)->figures.throughput[1], 1 - idle);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/product-form/agrees-with-the-chain", test_agrees_with_the_chain);
    g_test_add_func("/product-form/near-misses-are-refused-or-right", test_near_misses_are_refused_or_right);
    g_test_add_func("/product-form/refusals", test_refusals);
    g_test_add_func("/product-form/large-population", test_large_population);
    g_test_add_func("/product-form/a-delay-is-insensitive", test_a_delay_is_insensitive);
    return g_test_run();
}
