/* The pages of the working, against the laws that they must obey and the analyses that they explain. */
#include "analysis/bounds/bounds.h"
#include "analysis/markov/steady.h"
#include "analysis/structure/classes/visit-ratios.h"
#include "analysis/structure/liveness/enabling.h"
#include "tests/support/nets.h"
#include "ui/lenses/lenses.h"
#include "ui/view/working/pages.h"

static const PlSheet *work(const PlSystem *system, PlWorkingPage page, guint component)
{
    PlJob job = pl_job_default();
    return pl_working(system, (PlWorkingRequest){page, 0, component}, &job, NULL);
}

static double value_at(const PlSheet *sheet, const char *key, guint row, guint column)
{
    return pl_sheet_cell(pl_sheet_find(sheet, key), row, column).value;
}

static void assert_near(double a, double b)
{
    if (a != b)
        g_assert_cmpfloat_with_epsilon(a, b, 1e-6 * fmax(1e-3, fmin(fabs(a), fabs(b))));
}

static void check_flows(const PlSystem *system, const PlSheetTable *flows, PlKind kind, guint rank)
{
    g_assert_cmpuint(flows->rows->len + rank, ==, flows->columns->len - 1);
    for (guint k = 0; k < flows->rows->len; k++) {
        for (guint32 i = 0; i < (kind == PL_PLACE ? system->n_transitions : system->n_places); i++) {
            const PlRow change = kind == PL_PLACE ? system->transitions[i].change : system->places[i].change;
            double sum = 0;
            for (guint j = 0; j < change.n; j++)
                sum += change.at[j].weight * pl_sheet_cell(flows, k, 1 + change.at[j].node).value;
            g_assert_cmpfloat(sum, ==, 0);
        }
    }
}

static void test_flows(void)
{
    for (guint32 seed = 0; seed < pl_test_seeds(100); seed++) {
        g_autoptr(PlNet) net = pl_random_net(seed, PL_RANDOM_EVERYTHING | PL_RANDOM_SELF_LOOPS);
        g_autoptr(PlSystem) system = pl_test_compile(net);
        PlJob job = pl_job_default();
        const guint rank = pl_rank_condition(system, &job, NULL)->rank;
        const PlSheet *flows = work(system, PL_WORKING_FLOWS, 0),
                      *matrices = work(system, PL_WORKING_MATRICES, 0);
        check_flows(system, pl_sheet_find(flows, "p-weights"), PL_PLACE, rank);
        check_flows(system, pl_sheet_find(flows, "t-weights"), PL_TRANSITION, rank);
        for (guint p = 0; p < system->n_places; p++)
            for (guint t = 1; t <= system->n_transitions; t++)
                g_assert_cmpfloat(value_at(matrices, "post", p, t) - value_at(matrices, "pre", p, t), ==,
                                  value_at(matrices, "incidence", p, t));
    }
}

static void test_chain(void)
{
    guint with_vanishing = 0;
    for (guint32 seed = 0; seed < pl_test_seeds(150); seed++) {
        g_autoptr(PlNet) net = pl_random_net(seed, PL_RANDOM_EVERYTHING & ~PL_RANDOM_OPEN);
        g_autoptr(PlSystem) system = pl_test_compile(net);
        const PlSheet *sheet = work(system, PL_WORKING_CHAIN, 0);
        if (!sheet)
            continue;
        with_vanishing += pl_sheet_find(sheet, "vanishing") != NULL;
        const guint n = (guint)sheet->value;
        g_autofree double *flow = g_new0(double, n), *rows = g_new0(double, n);
        for (guint i = 0; i < sheet->generator->len; i++) {
            const PlSheetEntry entry = g_array_index(sheet->generator, PlSheetEntry, i);
            flow[entry.column] += value_at(sheet, "markings", entry.row, 1) * entry.value;
            rows[entry.row] += entry.value;
        }
        double total = 0;
        for (guint i = 0; i < n; i++) {
            g_assert_cmpfloat_with_epsilon(flow[i], 0, 1e-7);
            g_assert_cmpfloat_with_epsilon(rows[i], 0, 1e-10);
            total += value_at(sheet, "markings", i, 1);
        }
        assert_near(total, 1);
    }
    g_assert_cmpuint(with_vanishing, >, 10);
}

/* The optima are equal, and the dual solution meets the dual's constraints and signs. */
static void check_duality(const PlSheet *sheet)
{
    if (pl_sheet_find(sheet, "primal")->columns->len == 1)
        return;
    assert_near(value_at(sheet, "primal", 0, 1), value_at(sheet, "dual", 0, 1));
    const PlLpListing *program = sheet->program;
    for (guint j = 0, row = 1; j < program->n_columns; j++)
        if (!program->is_zero[j])
            g_assert_cmpfloat(value_at(sheet, "dual", row++, 1), >=, program->cost[j] - 1e-9);
    for (guint i = 0; i < program->n_rows; i++)
        if (program->relation[i] != PL_LP_EQUAL)
            g_assert_cmpfloat(value_at(sheet, "dual-solution", i, 2) *
                                  (program->relation[i] == PL_LP_AT_MOST ? 1 : -1),
                              >=, 0);
}

static void test_programs(void)
{
    for (guint32 seed = 0; seed < pl_test_seeds(90); seed++) {
        g_autoptr(PlNet) net =
            seed % 3 ? pl_random_net(seed, PL_RANDOM_EVERYTHING) : pl_random_free_choice(seed, 6);
        g_autoptr(PlSystem) system = pl_test_compile(net);
        PlJob job = pl_job_default();
        const PlSheet *general = work(system, PL_WORKING_GENERAL, 0),
                      *enabling = work(system, PL_WORKING_ENABLING, 0);
        g_assert_cmpuint(general->constraints->len, ==, general->program->n_rows);
        check_duality(general);
        check_duality(enabling);
        assert_near(general->value, pl_bottleneck(system, 0, &job, NULL)->upper);
        assert_near(enabling->value, pl_enabling_bounds(system, &job, NULL)[0]);
        if (seed % 3 == 0) {
            check_duality(work(system, PL_WORKING_SLOWEST, 0));
            assert_near(work(system, PL_WORKING_SLOWEST, 0)->value, general->value);
        }
    }
}

static void test_network(void)
{
    guint compared = 0;
    for (guint32 seed = 0; seed < pl_test_seeds(40); seed++) {
        g_autoptr(PlNet) net = seed % 2 ? pl_random_marked_graph(seed, 4) : pl_random_free_choice(seed, 4);
        g_autoptr(PlSystem) system = pl_test_compile(net);
        PlJob job = pl_job_default();
        double least = INFINITY;
        for (guint k = 0; k < 100; k++) {
            const PlSheet *sheet = work(system, PL_WORKING_NETWORK, k);
            if (!sheet)
                continue;
            const PlSheetTable *customers = pl_sheet_find(sheet, "customers");
            const guint last = customers->rows->len - 1;
            double total = 0;
            for (guint i = 1; i < customers->columns->len; i++)
                total += pl_sheet_cell(customers, last, i).value;
            assert_near(total, last);
            assert_near(value_at(sheet, "populations", last - 1, 2), sheet->value);
            least = fmin(least, sheet->value);
        }
        const PlBounds *bounds =
            pl_bounds(system, &(PlBoundsRequest){.effort = PL_EFFORT_COMPONENTS}, &job, NULL);
        g_assert_cmpfloat(least, >=, bounds->throughput[0].upper * (1 - 1e-6));
        compared += isfinite(least) != 0;
    }
    g_assert_cmpuint(compared, >, 30);
}

static void test_last_population(void)
{
    for (guint jobs = 2; jobs < 6; jobs++) {
        g_autofree char *text = g_strdup_printf(
            "a = %u; c = 50; t: a c -> b d, exp 2, k 1; u: b -> a, exp 3, k 2; v: d -> c, exp 9;", jobs);
        g_autoptr(PlSystem) system = pl_test_system(text);
        PlJob job = pl_job_default();
        const PlBounds *bounds =
            pl_bounds(system, &(PlBoundsRequest){.effort = PL_EFFORT_COMPONENTS}, &job, NULL);
        g_assert_cmpint(bounds->slowest->method, ==, PL_BOUND_COMPONENT);
        assert_near(value_at(work(system, PL_WORKING_NETWORK, 0), "populations", jobs - 1, 2),
                    bounds->throughput[0].upper);
    }
}

/* A net that is one component is solved exactly, also with a race and a choice. */
static void test_network_is_exact(void)
{
    g_autoptr(PlSystem) system =
        pl_test_system("a = 4; t: a -> b, exp 2, k 2; u: a -> c, exp 3, k 2; v: b -> d, exp 1, k 1;"
                       "w: c -> a, exp 5; x: d -> a, imm 1; y: d -> c, imm 3;");
    PlJob job = pl_job_default();
    assert_near(work(system, PL_WORKING_NETWORK, 0)->value,
                pl_steady_state(system, &job, NULL)->figures.throughput[0]);
}

static void test_lens(void)
{
    g_autoptr(PlNet) net = pl_test_net("a = 2; t: a -> b, exp 2; u: b -> a, exp 3;");
    g_autoptr(PlSystem) system = pl_test_compile(net);
    PlJob job = pl_job_default();
    g_autoptr(PlView) view =
        pl_lens_run(&pl_lens_working, &(PlLensCall){.net = net, .system = system, .job = &job});
    guint tables = 0;
    for (guint i = 0; i < view->blocks->len; i++) {
        const PlBlock *block = view->blocks->pdata[i];
        for (guint k = 0; block->kind == PL_BLOCK_TABLE && k < block->cells->len; k++) {
            g_auto(PlListRow) cell = {0};
            block->fill_row(block->data, k, &cell);
            g_assert_nonnull(cell.highlight);
        }
        tables += block->kind == PL_BLOCK_TABLE;
    }
    g_assert_cmpuint(tables, ==, 4);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/working/flows", test_flows);
    g_test_add_func("/working/chain", test_chain);
    g_test_add_func("/working/programs", test_programs);
    g_test_add_func("/working/network", test_network);
    g_test_add_func("/working/network-is-exact", test_network_is_exact);
    g_test_add_func("/working/last-population", test_last_population);
    g_test_add_func("/working/lens", test_lens);
    return g_test_run();
}
