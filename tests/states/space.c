/* The reachability graph and the behaviour that it shows. */
#include "analysis/states/behaviour.h"
#include "analysis/system/firing.h"
#include "tests/support/nets.h"
#include "tests/support/oracle.h"

static const PlBehaviour *behaviour_of(const PlSystem *system)
{
    PlJob job = pl_job_default();
    g_autoptr(GError) error = NULL;
    const PlBehaviour *behaviour = pl_behaviour(system, &job, &error);
    g_assert_no_error(error);
    return behaviour;
}

static PlOracleArc arc_at(const PlOracle *oracle, guint index)
{
    return g_array_index(oracle->arcs, PlOracleArc, index);
}

static gint32 degree_at(const PlOracle *oracle, PlOracleArc arc)
{
    return pl_enabling_degree(oracle->system, &oracle->system->transitions[arc.transition],
                              oracle->markings->pdata[arc.from]);
}

static void check_bounds(const PlOracle *oracle, const PlBehaviour *b)
{
    for (guint p = 0; p < oracle->system->n_places; p++) {
        gint32 most = 0;
        for (guint i = 0; i < oracle->n; i++)
            most = MAX(most, ((const gint32 *)oracle->markings->pdata[i])[p]);
        g_assert_cmpint(b->place_bounds[p], ==, most);
    }
    gboolean live = TRUE;
    for (guint t = 0; t < oracle->system->n_transitions; t++) {
        gint32 always = G_MAXINT32;
        for (guint i = 0; i < oracle->n; i++) {
            gint32 most = 0;
            for (guint k = 0; k < oracle->arcs->len; k++)
                if (arc_at(oracle, k).transition == t &&
                    oracle->reaches[i * oracle->n + arc_at(oracle, k).from])
                    most = MAX(most, degree_at(oracle, arc_at(oracle, k)));
            always = MIN(always, most);
            g_assert_true(i > 0 || b->enabling_bounds[t] == most);
        }
        g_assert_cmpint(b->liveness_bounds[t], ==, always);
        live &= always > 0;
    }
    g_assert_cmpint(b->live, ==, live);
}

static void check_classes(const PlOracle *oracle, const PlBehaviour *b)
{
    const guint n = oracle->n;
    guint homes = 0, classes = 0, tangible = 0;
    for (guint i = 0; i < n; i++) {
        gboolean home = TRUE, leads_class = TRUE;
        for (guint j = 0; j < n; j++) {
            home &= oracle->reaches[j * n + i];
            leads_class &= !oracle->reaches[i * n + j] || (oracle->reaches[j * n + i] && j >= i);
        }
        g_assert_true(i > 0 || b->reversible == home);
        homes += (guint)home;
        classes += (guint)leads_class;
        tangible += !oracle->vanishing[i];
    }
    g_assert_cmpuint(b->n_home_states, ==, homes);
    g_assert_cmpuint(b->n_recurrent_classes, ==, classes);
    g_assert_cmpuint(pl_space_n_tangible(b->space), ==, tangible);
    g_assert_cmpint(b->timeless_trap_length > 0, ==, pl_oracle_has_trap(oracle));
}

static void check_persistence(const PlOracle *oracle, const PlBehaviour *b)
{
    gboolean persistent = TRUE;
    for (guint i = 0; i < oracle->arcs->len; i++) {
        const gint32 *after = oracle->markings->pdata[arc_at(oracle, i).to];
        for (guint k = 0; k < oracle->arcs->len; k++) {
            const PlTransition *other = &oracle->system->transitions[arc_at(oracle, k).transition];
            if (k != i && arc_at(oracle, k).from == arc_at(oracle, i).from)
                persistent &=
                    pl_firing_rate(other, pl_enabling_degree(oracle->system, other, after), after) != 0;
        }
    }
    g_assert_cmpint(b->persistent, ==, persistent);
}

/* The sequence can fire, ends dead, and no dead marking is nearer. */
static void check_deadlock(const PlOracle *oracle, const PlBehaviour *b)
{
    g_autofree guint *depth = g_new0(guint, oracle->n), *exits = g_new0(guint, oracle->n);
    guint at = 0, fired = 0, deadlocks = 0;
    for (guint k = 0; k < oracle->arcs->len; k++) {
        const PlOracleArc arc = arc_at(oracle, k);
        exits[arc.from]++;
        if (arc.to > 0 && depth[arc.to] == 0)
            depth[arc.to] = depth[arc.from] + 1;
        if (fired < b->deadlock_length && arc.from == at && arc.transition == b->deadlock_sequence[fired]) {
            at = arc.to;
            fired++;
        }
    }
    for (guint i = 0; i < oracle->n; i++) {
        deadlocks += exits[i] == 0;
        g_assert_true(exits[i] > 0 || depth[i] >= b->deadlock_length);
    }
    g_assert_cmpuint(pl_space_n_deadlocks(b->space), ==, deadlocks);
    g_assert_cmpuint(fired, ==, b->deadlock_length);
    g_assert_cmpint(exits[at] == 0, ==, b->deadlock != PL_NONE);
}

static void test_against_oracle(void)
{
    guint compared = 0;
    for (guint32 seed = 0; seed < pl_test_seeds(400); seed++) {
        g_autoptr(PlNet) net = pl_random_net(seed, seed % (PL_RANDOM_EVERYTHING + 1));
        g_autoptr(PlSystem) system = pl_test_compile(net);
        g_autoptr(PlOracle) oracle = pl_oracle_new(system, 60);
        if (!oracle)
            continue;
        const PlBehaviour *b = behaviour_of(system);
        g_assert_cmpuint(pl_space_n_states(b->space), ==, oracle->n);
        g_assert_cmpuint(pl_space_n_firings(b->space), ==, oracle->arcs->len);
        check_bounds(oracle, b);
        check_classes(oracle, b);
        check_persistence(oracle, b);
        check_deadlock(oracle, b);
        compared++;
    }
    g_assert_cmpuint(compared, >, 150);
}

static GError *failure_of(const char *text, PlJob job)
{
    g_autoptr(PlSystem) system = pl_test_system(text);
    GError *error = NULL;
    g_assert_null(pl_space_explore(system, &job, &error));
    return error;
}

static void test_unbounded(void)
{
    static const char *const nets[] = {
        "make: -> heap;",
        "make: -> heap, imm 1;",
        "a = 1; go: a -> b heap; back: b -> a;",
        "idle = 1; arrive: -> heap; start: heap idle -> busy, imm 1; end: busy -> idle, exp 9;",
        "a = 1; go: a !stop -> b heap, if #b = 0; back: b -> a; halt: a -> stop;",
        "fuse = 3000; burn: fuse -> ash, k 1; make: 3000*ash -> 3000*ash heap;",
    };
    for (gsize i = 0; i < G_N_ELEMENTS(nets); i++) {
        PlJob job = pl_job_default();
        job.limits.max_states = 20000;
        g_autoptr(GError) error = failure_of(nets[i], job);
        g_assert_error(error, PL_ERROR, PL_ERROR_UNBOUNDED);
        g_assert_nonnull(strstr(error->message, "in heap;"));
        guint count;
        pl_error_culprits(error, &count);
        g_assert_cmpuint(count, ==, 1);
    }
}

/* Each gains tokens for a long while, until something that is not monotonic stops it. */
static void test_growth_that_ends(void)
{
    static const char *const nets[] = {
        "heap = 0 cap 2000; make: -> heap;",
        "make: !2000*heap -> heap;",
        "make: -> heap, if #heap < 2000;",
        "make: -> heap, exp 2000 - #heap;",
        "make: -> heap; clear: 2000*heap ->, imm 1;",
        "make: -> heap, imm 1; clear: 2000*heap ->, imm 1, prio 2;",
        "on = 1; make: on -> on heap; stop: on ->, imm 1, if #heap = 2000;",
    };
    for (gsize i = 0; i < G_N_ELEMENTS(nets); i++) {
        g_autoptr(PlSystem) system = pl_test_system(nets[i]);
        g_assert_cmpint(behaviour_of(system)->place_bounds[pl_test_place(system, "heap")], ==, 2000);
    }
}

/* One token walks a ring of 150 places, leaving tokens behind, so fields widen all along the way. */
static void test_wide_markings(void)
{
    g_autoptr(GString) text = g_string_new("at0 = 1;");
    for (guint i = 0; i < 150; i++)
        g_string_append_printf(text, "t%u: at%u -> at%u %u*left%u;", i, i, i + 1, 1 + i * i * i, i);
    g_autoptr(PlSystem) system = pl_test_system(text->str);
    const PlBehaviour *b = behaviour_of(system);
    g_autofree gint32 *marking = g_new(gint32, system->n_places);
    g_autofree gint32 *expected = g_memdup2(system->marking, system->n_places * sizeof(gint32));
    g_assert_cmpuint(b->deadlock_length, ==, 150);
    for (guint32 state = 1; state <= 150; state++) {
        pl_fire(&system->transitions[b->deadlock_sequence[state - 1]], expected);
        pl_space_marking(b->space, state, marking);
        g_assert_true(memcmp(marking, expected, system->n_places * sizeof(gint32)) == 0);
    }
}

static void test_limits(void)
{
    const char *ring = "a = 99; there: a -> b; back: b -> a;";
    PlJob job = pl_job_default();
    job.limits.max_states = 99;
    g_autoptr(GError) states = failure_of(ring, job);
    g_assert_error(states, PL_ERROR, PL_ERROR_LIMIT);

    job.limits.max_states = 100;
    g_autoptr(PlSystem) system = pl_test_system(ring);
    g_assert_nonnull(pl_state_space(system, &job, NULL));

    job.limits.max_memory = 1000;
    g_autoptr(GError) memory = failure_of(ring, job);
    g_assert_error(memory, PL_ERROR, PL_ERROR_LIMIT);

    g_autoptr(GError) tokens = failure_of("a = 3; t: a -> 500000000*b;", pl_job_default());
    g_assert_error(tokens, PL_ERROR, PL_ERROR_LIMIT);

    g_autoptr(GError) rate = failure_of("a = 3; t: a -> b, exp #a - 2.5;", pl_job_default());
    g_assert_error(rate, PL_ERROR, PL_ERROR_INVALID);

    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_cancellable_cancel(cancellable);
    job = pl_job_default();
    job.cancellable = cancellable;
    g_autoptr(GError) cancelled = failure_of(ring, job);
    g_assert_error(cancelled, PL_ERROR, PL_ERROR_CANCELLED);
}

static void test_no_timed_transition(void)
{
    g_autoptr(PlSystem) system = pl_test_system("a = 2; there: a -> b, imm 1; back: b -> a, imm 1;");
    const PlBehaviour *b = behaviour_of(system);
    g_assert_cmpuint(pl_space_n_tangible(b->space), ==, 0);
    g_assert_true(b->live && b->reversible && b->persistent);
    g_assert_cmpint(b->liveness_bounds[0], ==, 2);
    g_assert_cmpuint(b->timeless_trap_length, ==, 2);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/space/against-oracle", test_against_oracle);
    g_test_add_func("/space/unbounded", test_unbounded);
    g_test_add_func("/space/growth-that-ends", test_growth_that_ends);
    g_test_add_func("/space/wide-markings", test_wide_markings);
    g_test_add_func("/space/limits", test_limits);
    g_test_add_func("/space/no-timed-transition", test_no_timed_transition);
    return g_test_run();
}
