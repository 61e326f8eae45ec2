/* Bounds hold with rates sixteen decades apart and with weighted self-loops. The true values come from the
 * elimination of Grassmann, Taksar & Heyman (1985), which never subtracts, so the tolerance is relative. */
#include <math.h>

#include "analysis/bounds/bounds.h"
#include "analysis/system/builder.h"
#include "tests/support/nets.h"
#include "tests/support/oracle.h"
#include "tests/support/tricky.h"

#define MAX_STATES 120
#define ORACLE_ERROR 1e-14

/* Takes state k out of the chain of the states that are left, and returns its rate of leaving. The matrix has
 * a row more, for the start. Column k stays as it was. */
static long double eliminate(long double *rates, guint n, guint k, guint8 *left)
{
    left[k] = FALSE;
    long double out = 0;
    for (guint j = 0; j < n; j++)
        out += left[j] ? rates[k * n + j] : 0;
    for (guint i = 0; i <= n; i++)
        for (guint j = 0; left[i] && rates[i * n + k] > 0 && j < n; j++)
            if (left[j])
                rates[i * n + j] += rates[i * n + k] * rates[k * n + j] / out;
    return out;
}

/* The first state of the recurrent class of a state, or PL_NONE for a transient one. */
static guint class_of(const PlOracle *oracle, guint state)
{
    guint first = state;
    for (guint j = 0; j < oracle->n; j++) {
        if (j == state || !oracle->reaches[state * oracle->n + j])
            continue;
        if (!oracle->reaches[j * oracle->n + state])
            return PL_NONE;
        first = MIN(first, j);
    }
    return first;
}

/* By state: the share of time. A vanishing state gets the number that turns its weights into rates of firing.
 */
static long double *occupancy(const PlOracle *oracle)
{
    const gsize n = oracle->n;
    g_autofree long double *rates = g_new0(long double, (n + 1) * n), *out = g_new0(long double, n);
    g_autofree long double *time = g_new0(long double, n);
    g_autofree guint8 *left = g_new(guint8, n + 1);
    g_autofree guint *class = g_new(guint, n);
    memset(left, TRUE, n + 1);
    rates[n * n] = 1;
    for (guint i = 0; i < oracle->arcs->len; i++) {
        const PlOracleArc arc = g_array_index(oracle->arcs, PlOracleArc, i);
        rates[arc.from * n + arc.to] += arc.rate;
    }
    for (guint k = oracle->n; k-- > 0;) {
        class[k] = class_of(oracle, k);
        if (class[k] != k)
            out[k] = eliminate(rates, oracle->n, k, left);
    }
    long double *share = g_new0(long double, n);
    for (guint k = 0; k < n; k++) {
        if (class[k] == PL_NONE)
            continue;
        share[k] = class[k] == k;
        for (guint i = 0; class[k] != k && i < k; i++)
            share[k] += share[i] * rates[i * n + k] / out[k];
        time[class[k]] += oracle->vanishing[k] ? 0 : share[k];
    }
    for (guint k = 0; k < n; k++)
        if (class[k] != PL_NONE)
            share[k] *= rates[n * n + class[k]] / time[class[k]];
    return share;
}

/* The mean markings, then the throughputs. */
static long double *true_values(const PlOracle *oracle)
{
    const guint n_places = oracle->system->n_places;
    g_autofree long double *share = occupancy(oracle);
    long double *values = g_new0(long double, n_places + oracle->system->n_transitions);
    for (guint k = 0; k < oracle->n; k++)
        for (guint32 p = 0; !oracle->vanishing[k] && p < n_places; p++)
            values[p] += share[k] * ((const gint32 *)oracle->markings->pdata[k])[p];
    for (guint i = 0; i < oracle->arcs->len; i++) {
        const PlOracleArc arc = g_array_index(oracle->arcs, PlOracleArc, i);
        values[n_places + arc.transition] += share[arc.from] * arc.rate;
    }
    return values;
}

static void assert_within(PlRange range, long double value, const char *name, guint32 seed)
{
    if (range.lower <= value * (1 + ORACLE_ERROR) && value * (1 - ORACLE_ERROR) <= range.upper)
        return;
    g_test_message("seed %u: %s is %.17Lg, but [%.17g, %.17g] was proven", seed, name, value, range.lower,
                   range.upper);
    g_test_fail();
}

/* Counts the steps by method. FALSE when the true values are not known. */
static gboolean check(const PlSystem *system, guint32 seed, guint *steps)
{
    g_autoptr(PlOracle) oracle = pl_oracle_new(system, MAX_STATES);
    if (!oracle || pl_oracle_has_trap(oracle))
        return FALSE;
    g_autofree long double *truth = true_values(oracle);
    const long double *throughput = truth + system->n_places;
    guint tangible = 0;
    for (guint k = 0; k < oracle->n; k++)
        tangible += !oracle->vanishing[k];

    /* Mostly the budget is too small for the whole net, whose solution would hide a weak proof. */
    const PlBoundsRequest request = {.reference = seed % system->n_transitions,
                                     .effort = seed % 7 ? PL_EFFORT_GROW : PL_EFFORT_LP,
                                     .max_states = seed % 11 ? MAX(tangible, 2) - 1 : MAX_STATES,
                                     .with_markings = TRUE};
    PlJob job = pl_job_default();
    g_autoptr(GError) error = NULL;
    const PlBounds *bounds = pl_bounds(system, &request, &job, &error);
    if (!bounds || bounds->contradicted) {
        g_test_message("seed %u: %s", seed, error ? error->message : "two proofs contradict each other");
        g_test_fail();
        return TRUE;
    }
    for (guint i = 0; i < bounds->steps->len; i++) {
        const PlBoundStep *step = bounds->steps->pdata[i];
        assert_within(step->range, throughput[request.reference], pl_bound_method_info(step->method)->name,
                      seed);
        steps[step->method]++;
    }
    for (guint32 t = 0; t < system->n_transitions; t++)
        assert_within(bounds->throughput[t], throughput[t], system->transitions[t].name, seed);
    for (guint32 p = 0; p < system->n_places; p++)
        assert_within(bounds->mean_marking[p], truth[p], system->places[p].name, seed);
    return TRUE;
}

static PlSystem *random_system(guint32 seed)
{
    switch (seed % 6) {
    case 0:
        return pl_random_spoiled(seed, seed / 6 % 2, FALSE);
    case 1:
        return pl_random_weighted(seed, PL_EXPONENTIAL);
    case 2:
        return seed % 4 ? pl_random_forking(seed) : pl_random_turns(seed);
    default: {
        g_autoptr(PlNet) net = pl_random_net(seed, seed / 6 & (PL_RANDOM_EVERYTHING & ~PL_RANDOM_OPEN));
        return pl_test_compile(net);
    }
    }
}

static PlSystem *random_stiff_system(guint32 seed)
{
    g_autoptr(PlSystem) system = random_system(seed);
    g_autoptr(PlBuilder) builder = pl_builder_new_from(system);
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    for (guint32 t = 0; t < system->n_transitions; t++)
        if (!system->transitions[t].rate_expr && system->transitions[t].rate > 0)
            pl_builder_transition(builder, t)->rate = pow(10, g_rand_double_range(random, -8, 8));
    for (gint32 loops = g_rand_int_range(random, -1, 3); loops > 0; loops--) {
        const guint32 p = g_rand_int(random) % system->n_places,
                      t = g_rand_int(random) % system->n_transitions;
        const gint32 weight = g_rand_int_range(random, 1, 4);
        pl_builder_add_arc(builder, PL_ARC_INPUT, p, t, weight);
        pl_builder_add_arc(builder, PL_ARC_OUTPUT, p, t, weight);
        PlPlace *place = pl_builder_place(builder, p);
        place->tokens = MIN(MAX(place->tokens, weight), place->capacity);
    }
    return pl_builder_finish(builder, NULL);
}

static void test_random_nets(void)
{
    guint nets = 0, steps[PL_N_BOUND_METHODS] = {0};
    for (guint32 seed = 1; seed <= pl_test_seeds(300); seed++) {
        g_autoptr(PlSystem) system = random_stiff_system(seed);
        nets += (guint)check(system, seed, steps);
    }
    g_test_message("%u nets", nets);
    g_assert_cmpuint(nets, >, 150);
    for (PlBoundMethod method = 0; method < PL_N_BOUND_METHODS; method++)
        g_test_message("%u steps by %s", steps[method], pl_bound_method_info(method)->name);
    g_assert_true(steps[PL_BOUND_COMPONENT] && steps[PL_BOUND_SEQUENTIAL] && steps[PL_BOUND_LAWS]);
}

/* A rare failure with a fast repair, and two tokens that are seldom apart. No bound may be lost in the
 * rounding. */
static void test_rare_events(void)
{
    static const char *const nets[] = {
        "down = 1; up = 1; a: down -> down, exp 1; b: down -> down, exp 1; fail: up -> down, exp 2e-9, k 1;"
        "fix: down -> up, exp 10, k 1",
        "p = 1; q = 1; both: p q -> p q, exp 0.01; fast: p -> q, exp 1e6; slow: q -> p, exp 2e-7",
    };
    for (gsize i = 0; i < G_N_ELEMENTS(nets); i++) {
        g_autoptr(PlSystem) system = pl_test_system(nets[i]);
        guint steps[PL_N_BOUND_METHODS] = {0};
        for (guint32 seed = 0; seed < 28; seed++)
            g_assert_true(check(system, seed, steps));
        PlJob job = pl_job_default();
        const PlBounds *bounds = pl_bounds(system, &(PlBoundsRequest){.effort = PL_EFFORT_GROW}, &job, NULL);
        g_assert_cmpfloat(bounds->throughput[0].lower, >, bounds->throughput[0].upper * (1 - 1e-12));
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/stiff/rare-events", test_rare_events);
    g_test_add_func("/stiff/random-nets", test_random_nets);
    return g_test_run();
}
