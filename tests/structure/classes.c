/* Classes, equal conflicts and visit ratios. */
#include "analysis/structure/classes/classes.h"

#include <math.h>

#include "analysis/markov/steady.h"
#include "analysis/net/edit.h"
#include "analysis/structure/classes/conflicts.h"
#include "analysis/structure/classes/dssp.h"
#include "analysis/structure/classes/visit-ratios.h"
#include "analysis/structure/semiflows/components.h"
#include "tests/support/shapes.h"

static const PlSolution *solve(const PlSystem *system)
{
    PlJob job = pl_job_default();
    job.limits.max_states = 500;
    job.limits.max_memory = 4 << 20;
    return pl_steady_state(system, &job, NULL);
}

static void assert_close(double a, double b)
{
    g_assert_cmpfloat_with_epsilon(a, b, 1e-6 * fabs(b) + 1e-10);
}

static void test_ratios_against_throughputs(void)
{
    guint running = 0;
    for (guint32 seed = 0; seed < pl_test_seeds(400); seed++) {
        g_test_message("seed %u", seed);
        g_autoptr(PlSystem) system = pl_random_system(seed);
        PlJob job = pl_job_default();
        g_autoptr(GError) error = NULL;
        const PlVisitRatios *visits = pl_visit_ratios(system, &job, &error);
        const gboolean ends_dead = error && strstr(error->message, "ends dead");
        const PlSolution *solution = visits || ends_dead ? solve(system) : NULL;
        if (!solution)
            continue;
        guint32 unit = 0;
        while (visits && visits->ratio[unit] == 0)
            unit++;
        const double *throughput = solution->figures.throughput;
        running += throughput[unit] > 0;
        for (guint32 t = 0; t < system->n_transitions; t++)
            assert_close(throughput[t], visits ? visits->ratio[t] * throughput[unit] : 0);
    }
    g_assert_cmpuint(running, >, 30);
}

/* The ratios as text, or the reason that there are none. */
static char *describe_ratios(const PlSystem *system)
{
    PlJob job = pl_job_default();
    g_autoptr(GError) error = NULL;
    const PlVisitRatios *visits = pl_visit_ratios(system, &job, &error);
    GString *text = g_string_new(error ? error->message : NULL);
    for (guint32 t = 0; visits && t < system->n_transitions; t++)
        g_string_append_printf(text, "%s;", pl_ratio_text(visits->ratio[t]).text);
    return g_string_free(text, FALSE);
}

static void test_known_ratios(void)
{
    static const char *const cases[][2] = {
        {"a: p -> q, imm 3; b: p -> q, imm 1; c: q -> p", "1;1/3;4/3;"},
        {"a: p -> q, exp 0.1; b: p -> q, exp 0.3; c: q -> p", "1;3;4;"},
        {"a: p -> q, imm 0; b: p -> q, imm 1; c: q -> p", "0;1;1;"},
        {"start: s -> p; other: s -> q, k 1; a: p -> q; b: q -> p", "0;0;1;1;"},
        {"p = 0 cap 3; in: -> 2*p; out: p ->", "1;2;"},
        {"in: !3*p -> p; out: p ->", "1;1;"},
        {"a: p -> q, imm 1, if #p<2; b: p -> q, imm 1, if #p<2; c: q -> p", "1;1;2;"},
        {"in: -> p; out: p ->", "pile up in p"},
        {"a: p -> q; b: q -> p r; c: r s -> u; d: u -> s", "pile up in r"},
        {"a: p -> q, imm 1, prio 2; b: p -> q, imm 1; c: q -> p", "tokens of p"},
        {"a: p -> q, k 1; b: p -> q, k 2; c: q -> p", "tokens of p"},
        {"a: p -> q, det 1; b: p -> q, det 1; c: q -> p", "tokens of p"},
        {"a: p !q -> q, imm 1; b: p -> q, imm 1; c: q -> p", "tokens of p"},
        {"a: p -> q, imm 1, if #q=0; b: p -> q, imm 1; c: q -> p", "tokens of p"},
        {"a: p -> q, imm 1+#q; b: p -> q, imm 1; c: q -> p", "tokens of p"},
        {"r = 0 cap 1; a: p -> q, imm 1; b: p -> r, imm 1; c: q -> p; d: r -> p", "tokens of p"},
        {"a: p -> q; b: q -> p; c: r -> s; d: s -> r", "independently"},
        {"a: p -> l, imm 1; b: p -> r, imm 2; join: l r -> 2*p", "ends dead"},
        {"p = 1", "no transition"},
    };
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(PlSystem) system = pl_test_system(cases[i][0]);
        g_autofree char *text = describe_ratios(system);
        g_test_message("%s: %s", cases[i][0], text);
        g_assert_nonnull(strstr(text, cases[i][1]));
    }
}

/* Elimination along a walk with a drift loses some bits at every step. */
static void test_ratios_of_a_long_walk(void)
{
    enum { STEPS = 200 };
    g_autoptr(GString) text = g_string_new("up0: p0 -> p1;");
    for (guint i = 1; i < STEPS; i++)
        g_string_append_printf(text, "up%u: p%u -> p%u, exp 0.1; down%u: p%u -> p%u, exp 0.7;", i, i, i + 1,
                               i, i, i - 1);
    g_string_append_printf(text, "last: p%u -> p%u", STEPS, STEPS - 1);
    g_autoptr(PlNet) net = pl_test_net(text->str);
    for (guint32 seed = 0; seed < 3; seed++) {
        g_autoptr(PlNet) shuffled = pl_test_shuffle(net, seed);
        g_autoptr(PlSystem) system = pl_test_compile(shuffled);
        PlJob job = pl_job_default();
        const double *ratio = pl_visit_ratios(system, &job, NULL)->ratio;
        const double fall =
            ratio[pl_test_transition(system, "last")] / ratio[pl_test_transition(system, "up0")];
        g_assert_cmpfloat_with_epsilon(fall * pow(7, STEPS - 1), 1, 1e-12);
    }
}

/* The state places that paths lead to from `place`. */
static guint32 reach(const PlSystem *system, guint32 states, guint32 place, gboolean both_ways)
{
    guint32 reached = 1U << place;
    for (guint round = 0; round < system->n_places; round++) {
        for (guint32 t = 0; t < system->n_transitions; t++) {
            const guint32 from = pl_test_bits(system->transitions[t].inputs) & states;
            const guint32 to = pl_test_bits(system->transitions[t].outputs) & states;
            if (reached & (both_ways ? from | to : from))
                reached |= from | to;
        }
    }
    return reached;
}

static gboolean has_one_state(PlRow row, guint32 states)
{
    gint64 weight = 0;
    for (guint i = 0; i < row.n; i++)
        weight += states >> row.at[i].node & 1 ? row.at[i].weight : 0;
    return weight == 1;
}

/* Definition 2.1, word for word, for a set of state places. */
static gboolean is_dssp_with(const PlSystem *system, guint32 states)
{
    for (guint32 t = 0; t < system->n_transitions; t++)
        if (!has_one_state(system->transitions[t].inputs, states) ||
            !has_one_state(system->transitions[t].outputs, states))
            return FALSE;
    for (guint32 p = 0; p < system->n_places; p++) {
        const PlPlace *place = &system->places[p];
        if (place->consumers.n == 0 || place->producers.n == 0)
            return FALSE;
        const PlRow first = system->transitions[place->consumers.at[0].node].inputs;
        const guint32 state = (guint32)g_bit_nth_lsf(pl_test_bits(first) & states, -1);
        const guint32 machine = reach(system, states, state, TRUE);
        gint64 tokens = 0;
        for (guint32 q = 0; q < system->n_places; q++)
            tokens += machine >> q & 1 ? system->marking[q] : 0;
        if (tokens != 1 || reach(system, states, state, FALSE) != machine)
            return FALSE;
        for (guint i = 0; i < place->consumers.n; i++) {
            const PlRow inputs = system->transitions[place->consumers.at[i].node].inputs;
            if (!(pl_test_bits(inputs) & machine) || (p == state && !pl_row_equal(inputs, first)))
                return FALSE;
        }
    }
    return TRUE;
}

static void test_dssp_against_brute_force(void)
{
    guint found = 0;
    for (guint32 seed = 0; seed < pl_test_seeds(400); seed++) {
        g_autoptr(PlSystem) system =
            seed % 2 ? pl_random_system(seed / 2) : pl_random_arcs(seed, 6, 4, 1, FALSE);
        if (system->n_places > 10)
            continue;
        PlJob job = pl_job_default();
        const PlDssp *dssp = pl_dssp(system, &job, NULL);
        guint32 states = 0;
        for (guint32 p = 0; dssp && p < system->n_places; p++)
            states |= (guint32)(dssp->machine_of_place[p] != PL_NONE) << p;
        found += dssp != NULL;
        g_assert_true(!dssp || is_dssp_with(system, states));
        for (states = 0; !dssp && states < 1U << system->n_places; states++)
            g_assert_false(is_dssp_with(system, states));
    }
    g_assert_cmpuint(found, >, 5);
}

static void test_witnesses(void)
{
    static const struct {
        const char *net;
        PlClass class;
        const char *places, *transitions;
    } cases[] = {
        {"a: 2*p -> q; b: q -> p", PL_CLASS_ORDINARY, "p", "a"},
        {"a: p -> q r; b: q r -> p", PL_CLASS_STATE_MACHINE, "q and r", "a"},
        {"a: p -> q; b: p -> q; c: q -> p", PL_CLASS_MARKED_GRAPH, "p", "a and b"},
        {"a: p -> q; b: p r -> q r; c: q -> p", PL_CLASS_FREE_CHOICE, "p and r", "a and b"},
        {"a: p -> q r; b: q -> p", PL_CLASS_STRUCTURALLY_BOUNDED, "r", ""},
        {"s: i -> p; a: p -> q; b: q -> p", PL_CLASS_CONSISTENT, "", "s"},
        {"a: p -> q; b: q -> p r", PL_CLASS_STRONGLY_CONNECTED, "r", ""},
        {"a: p r -> q; b: q -> p r; c: s r -> u; d: u -> s r", PL_CLASS_FRT, "r", "a and c"},
        {"p = 1; s = 1; r = 2; a: p r -> q; b: q -> p r; c: s r -> u; d: u -> s r", PL_CLASS_DSSP, "r",
         "a and c"},
        {"p = 1; r = 2; a: p r -> q; b: p -> q; c: q -> p r", PL_CLASS_DSSP, "p", "a and b"},
    };
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(PlSystem) system = pl_test_system(cases[i].net);
        PlJob job = pl_job_default();
        const PlMembership *membership = pl_class_membership(system, cases[i].class, &job, NULL);
        g_autofree char *places = pl_nodes_names(system, PL_PLACE, membership->why_not.places);
        g_autofree char *transitions = pl_nodes_names(system, PL_TRANSITION, membership->why_not.transitions);
        g_test_message("%s: %s", cases[i].net, membership->why_not.text);
        g_assert_false(membership->holds);
        g_assert_cmpstr(places, ==, cases[i].places);
        g_assert_cmpstr(transitions, ==, cases[i].transitions);
    }
}

/* Table 2 of Campos & Silva (1991): the jobs take 30 / N, and each machine 11. */
static void test_cycle_times(void)
{
    g_autoptr(PlNet) net = pl_test_example("three-machines");
    g_assert_true(pl_net_assign(net, "N", "2", NULL));
    g_autoptr(PlSystem) system = pl_test_compile(net);
    PlJob job = pl_job_default();
    const PlTimedComponents *components =
        pl_timed_components(system, pl_test_transition(system, "t1"), &job, NULL);
    g_assert_true(components->common_reference);
    g_assert_cmpuint(components->n, ==, 4);
    for (guint k = 0; k < components->n; k++) {
        assert_close(components->at[k].cycle_time, k ? 11 : 15);
        g_assert_cmpint(components->at[k].tokens, ==, k ? 1 : 2);
    }

    /* With infinite servers a state machine is its own component, races included. */
    g_autoptr(PlSystem) race =
        pl_test_system("p = 3; a: p -> q, exp 3; b: p -> r; c: q -> p, exp 7; d: r -> p, exp 2");
    assert_close(pl_timed_components(race, 0, &job, NULL)->at[0].cycle_time,
                 1 / solve(race)->figures.throughput[0]);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/visits/against-throughputs", test_ratios_against_throughputs);
    g_test_add_func("/visits/known", test_known_ratios);
    g_test_add_func("/visits/long-walk", test_ratios_of_a_long_walk);
    g_test_add_func("/classes/dssp-against-brute-force", test_dssp_against_brute_force);
    g_test_add_func("/classes/witnesses", test_witnesses);
    g_test_add_func("/components/cycle-times", test_cycle_times);
    return g_test_run();
}
