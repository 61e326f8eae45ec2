/* Results on a system with several instances of each drawn node, as the drawing shows them. */
#include "ui/view/projection.h"

#include "analysis/study/comparison/experiment.h"
#include "analysis/study/sweep-default.h"
#include "analysis/system/builder.h"
#include "tests/support/nets.h"
#include "tests/support/overlays.h"
#include "ui/lenses/batch.h"

#define RING "a = 1; t: a -> b, exp 1; u: b -> a, exp 3;"

enum { COPIES = 2 };

/* Disjoint copies of the net, whose instances of a node are not adjacent. Copy c has c + 1 times the tokens.
 */
static PlSystem *unfold(const PlNet *net)
{
    g_autoptr(PlSystem) one = pl_test_compile(net);
    g_autoptr(PlBuilder) builder = pl_builder_new();
    g_autoptr(GStringChunk) names = g_string_chunk_new(64);
    for (guint32 copy = 0; copy < COPIES; copy++) {
        for (guint32 p = 0; p < one->n_places; p++) {
            PlPlace place = one->places[p];
            g_autofree char *name = g_strdup_printf("%s%u", place.name, copy);
            place.name = g_string_chunk_insert(names, name);
            place.tokens *= (gint32)copy + 1;
            pl_builder_set_drawn(builder, PL_PLACE, pl_builder_add_place(builder, &place),
                                 pl_project_node(one, PL_PLACE, p), copy);
        }
        for (guint32 t = 0; t < one->n_transitions; t++) {
            PlTransition transition = one->transitions[t];
            g_autofree char *name = g_strdup_printf("%s%u", transition.name, copy);
            transition.name = g_string_chunk_insert(names, name);
            const guint32 index = pl_builder_add_transition(builder, &transition);
            pl_builder_set_drawn(builder, PL_TRANSITION, index, pl_project_node(one, PL_TRANSITION, t), copy);
            for (PlArcKind kind = PL_ARC_INPUT; kind <= PL_ARC_OUTPUT; kind++) {
                const PlRow row = pl_transition_arcs(&one->transitions[t], kind);
                for (guint i = 0; i < row.n; i++)
                    pl_builder_add_arc(builder, kind, copy * one->n_places + row.at[i].node, index,
                                       row.at[i].weight);
            }
        }
    }
    return pl_builder_finish(builder, NULL);
}

static PlId id_of(const PlNet *net, const char *name)
{
    return pl_net_find_node(net, name)->element.id;
}

/* `settings` is "key=value;key=value". */
static PlView *view_of(const PlNet *net, const PlLens *lens, const char *settings, const char *selected)
{
    g_autoptr(PlSystem) system = unfold(net);
    g_autoptr(GHashTable) table = g_uri_parse_params(settings, -1, ";", G_URI_PARAMS_NONE, NULL);
    const PlId id = selected ? id_of(net, selected) : PL_NO_ID;
    PlJob job = pl_job_default();
    const PlLensCall call = {
        net, system, .selection = &id, .n_selected = selected != NULL, .settings = table, .job = &job};
    return pl_lens_run_batch(lens, &call, NULL);
}

static void test_reductions(void)
{
    g_autoptr(PlNet) net = pl_test_net(RING);
    g_autoptr(PlSystem) system = unfold(net);
    g_auto(PlProjection) places = pl_project_all(system, PL_PLACE);
    const double values[] = {1, 20, 300, 4};
    g_assert_cmpuint(places.n, ==, 2);
    g_assert_cmpuint(places.at[0].id, ==, id_of(net, "a"));
    g_assert_cmpfloat(pl_drawn_sum(places.at[0], values), ==, 301);
    g_assert_cmpfloat(pl_drawn_maximum(places.at[1], values), ==, 20);
    g_assert_cmpint(pl_drawn_count(places.at[0], system->marking), ==, 3);

    guint32 some[] = {3, 1, 3};
    g_auto(PlProjection) part = pl_project(system, PL_PLACE, (PlNodes){some, 3});
    g_assert_cmpuint(part.n, ==, 1);
    g_assert_cmpuint(part.at[0].id, ==, id_of(net, "b"));
    g_assert_cmpfloat(pl_drawn_sum(part.at[0], values), ==, 24);
    g_assert_cmpuint(pl_instance_key(system, PL_PLACE, 1), !=, pl_instance_key(system, PL_PLACE, 3));

    const PlId ids[] = {id_of(net, "t"), id_of(net, "b")};
    g_auto(PlNodes) selected = pl_selected_instances(system, PL_PLACE, ids, 2);
    g_assert_cmpuint(selected.n, ==, 2);
    g_assert_cmpuint(selected.at[0], ==, 1);
    g_assert_cmpuint(selected.at[1], ==, 3);
    g_assert_cmpfloat(
        pl_project_flow(system, pl_net_find_arc(net, PL_ARC_INPUT, ids[1], id_of(net, "u")), values), ==, 24);
}

static void test_added_nodes(void)
{
    g_autoptr(PlNet) net = pl_test_net(RING);
    g_autoptr(PlSystem) whole = unfold(net);
    g_autoptr(PlBuilder) builder = pl_builder_new_from(whole);
    guint32 added = pl_builder_add_place(builder, &(PlPlace){.name = "added"});
    g_autoptr(PlSystem) system = pl_builder_finish(builder, NULL);
    g_autoptr(GArray) ids = pl_project_ids(system, PL_PLACE, (PlNodes){&added, 1});
    g_auto(PlProjection) places = pl_project_all(system, PL_PLACE);
    g_assert_cmpuint(ids->len, ==, 0);
    g_assert_cmpuint(places.n, ==, 2);
}

/* The copies hold 1 and 2 tokens, each of which goes round 0.75 times in a unit of time. */
static void test_badges(void)
{
    static const char *const cases[][4] = {
        {"steady", "", "t", "2.25"},  {"steady", "tab=places", "b", "0.75"}, {"states", "", "a", "≤ 3"},
        {"liveness", "", "t", "≤ 3"}, {"liveness", "", "b", "≤ 3"},          {"semiflows", "", "a", "×1"},
    };
    g_autoptr(PlNet) net = pl_test_net(RING);
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(PlView) view = view_of(net, pl_lens_find(cases[i][0]), cases[i][1], NULL);
        g_assert_cmpstr(pl_overlay_find(view->overlay->badges, id_of(net, cases[i][2]))->text, ==,
                        cases[i][3]);
    }
}

static void test_studies_sum_the_instances(void)
{
    g_autoptr(PlNet) net = pl_test_net(RING);
    g_autoptr(PlSystem) system = unfold(net);
    g_assert_cmpstr(pl_sweep_suggest_name(net, system), ==, "a");
    g_autoptr(PlView) sweep = view_of(net, pl_lens_find("sweep"), "", NULL);
    g_autofree char *panel = pl_view_to_text(sweep);
    g_assert_true(g_pattern_match_simple("*1..15*Export CSV*", panel));

    PlJob job = pl_job_default();
    const PlQuantity quantity = {id_of(net, "t"), NULL};
    const PlEvaluationRequest request = {.quantity = quantity, .methods = PL_BY_MEASURE_METHODS};
    g_autoptr(PlEvaluation) evaluation = pl_evaluate(net, system, &request, &job, NULL);
    g_assert_cmpfloat_with_epsilon(evaluation->figures[PL_BY_SOLUTION].value, 2.25, 1e-9);
    g_assert_cmpfloat_with_epsilon(evaluation->figures[PL_BY_SIMULATION].value, 2.25, 0.05);

    const guint baseline = PL_BASELINE;
    g_autoptr(PlExperiment) experiment =
        pl_experiment_new(net, system, &quantity, 1, TRUE, (PlExperimentOptions){0}, NULL);
    g_assert_true(pl_experiment_run(experiment, &baseline, 1, 0, &job, NULL));
    g_assert_cmpfloat_with_epsilon(pl_experiment_figure(experiment, baseline, 2, 0).value, 0.75,
                                   1e-9); /* b */
}

static void test_marking_and_selection(void)
{
    g_autoptr(PlNet) net = pl_test_net(RING);
    g_autoptr(PlView) states = view_of(net, pl_lens_find("states"), "marking=0", NULL);
    g_assert_cmpfloat(pl_overlay_find(states->overlay->marking, id_of(net, "a"))->value, ==, 3);

    g_autoptr(PlView) steady = view_of(net, pl_lens_find("steady"), "", "t");
    g_autofree char *panel = pl_view_to_text(steady);
    g_autofree char *hover = pl_overlay_hover_text(steady->overlay, id_of(net, "t"));
    g_assert_true(g_pattern_match_simple("*\nt | 2.25 *\nt0 |*\nt1 |*2 of 4 transitions*", panel));
    g_assert_true(
        g_pattern_match_simple("Throughput 2.25 *t0: Throughput 0.75 *t1: Throughput 1.5 *", hover));

    g_autoptr(PlView) semiflows = view_of(net, pl_lens_find("semiflows"), "", "a");
    g_autofree char *list = pl_view_to_text(semiflows);
    g_assert_true(g_pattern_match_simple("*2 of 2 pass through a.*", list));
}

static void assert_one_for_each_node(const GArray *tags)
{
    for (guint i = 0; i < tags->len; i++)
        g_assert_true(pl_overlay_find(tags, g_array_index(tags, PlTag, i).id) ==
                      &g_array_index(tags, PlTag, i));
}

static void test_no_lens_repeats_a_tag(void)
{
    static const char *const pages[] = {"", "page=conflicts;tab=places;kind=places;show=tokens",
                                        "page=implicit;marking=1"};
    g_autoptr(PlNet) net = pl_test_net(RING "v: a -> b, exp 2;");
    for (guint i = 0; pl_lens_at(i); i++) {
        if (g_str_equal(pl_lens_at(i)->id, "sweep")) /* it compiles its own systems from the net */
            continue;
        for (gsize page = 0; page < G_N_ELEMENTS(pages); page++) {
            g_autoptr(PlView) view = view_of(net, pl_lens_at(i), pages[page], NULL);
            assert_one_for_each_node(view->overlay->shades);
            assert_one_for_each_node(view->overlay->marking);
            assert_one_for_each_node(view->overlay->rings);
            /* These give both a range and the servers, or both the work and the share. */
            if (!g_str_equal(pl_lens_at(i)->id, "throughput") && !g_str_equal(pl_lens_at(i)->id, "slowest"))
                assert_one_for_each_node(view->overlay->badges);
        }
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/reductions", test_reductions);
    g_test_add_func("/added-nodes", test_added_nodes);
    g_test_add_func("/badges", test_badges);
    g_test_add_func("/marking-and-selection", test_marking_and_selection);
    g_test_add_func("/no-lens-repeats-a-tag", test_no_lens_repeats_a_tag);
    g_test_add_func("/projection/studies-sum-the-instances", test_studies_sum_the_instances);
    return g_test_run();
}
