/* The built-in lessons say only what the analyses confirm, and a broken lesson says what is wrong with it.
 * docs/reference/lessons.md lists the claims of Check and CheckSolution. */
#include <locale.h>
#include <math.h>
#include <string.h>

#include "analysis/decomposition/decomposition.h"
#include "analysis/markov/steady.h"
#include "analysis/net/edit.h"
#include "analysis/simulation/simulation.h"
#include "analysis/structure/classes/visit-ratios.h"
#include "analysis/structure/liveness/enabling.h"
#include "analysis/study/evaluation.h"
#include "analysis/system/checked-edit.h"
#include "tests/support/files.h"
#include "tests/support/nets.h"
#include "ui/teaching/judge.h"
#include "ui/view/projection.h"

static const char *data_folder;

/* A step's net, before or after its change. */
typedef struct {
    const PlLessonStep *step;
    const PlNet *net;
    const PlSystem *system;
    guint32 reference;
    PlJob *job;
} Scene;

/* Asserts that an analysis gave a result. */
static gconstpointer found(gconstpointer result)
{
    g_assert_nonnull(result);
    return result;
}

static double in_unit(const Scene *scene, double throughput)
{
    return scene->step->as_cycle_time ? 1 / throughput : throughput;
}

/* The figure of one method for a transition's throughput. */
static PlFigure figure_by(const Scene *scene, PlEvaluationMethod method, guint32 t)
{
    const PlEvaluationRequest request = {.quantity = {pl_project_node(scene->system, PL_TRANSITION, t), NULL},
                                         .methods = PL_BY(method)};
    g_autoptr(PlEvaluation) evaluation = pl_evaluate(scene->net, scene->system, &request, scene->job, NULL);
    const PlFigure figure = ((const PlEvaluation *)found(evaluation))->figures[method];
    g_assert_no_error(figure.reason);
    return figure;
}

static const PlApproximation *approximation_of(const Scene *scene)
{
    g_autoptr(GArray) cut = pl_saved_cut(scene->net, scene->system);
    return found(pl_approximate(scene->system, cut, scene->job, NULL));
}

static double largest_subsystem(const PlApproximation *approximation)
{
    guint64 most = 0;
    for (guint side = 0; side < approximation->decomposition->n_sides; side++)
        most = MAX(most, approximation->subsystem_states[side]);
    return (double)most;
}

/* The last bound that a method gives, rounded outwards as the window prints it. */
static PlNumber bound(const Scene *scene, const char *method, guint32 t)
{
    const PlEvaluationRequest request = {.quantity = {pl_project_node(scene->system, PL_TRANSITION, t), NULL},
                                         .methods = PL_BY(PL_BY_GROWTH)};
    g_autoptr(PlEvaluation) evaluation = pl_evaluate(scene->net, scene->system, &request, scene->job, NULL);
    const GPtrArray *steps = ((const PlEvaluation *)found(evaluation))->steps;
    for (guint i = steps->len; i-- > 0;) {
        const PlBoundStep *step = steps->pdata[i];
        if (!g_str_equal(pl_bound_method_info(step->method)->name, method))
            continue;
        const gboolean lower = step->side == PL_SIDE_LOWER;
        const double value = in_unit(scene, lower ? step->range.lower : step->range.upper);
        return (lower == !scene->step->as_cycle_time ? pl_number_below : pl_number_above)(value, 4);
    }
    return (PlNumber){"not given"};
}

/* A simulated measure or throughput to the decimals of `figure`, if its whole interval rounds alike. That
 * needs a higher precision than an evaluation has. */
static PlNumber simulated(const Scene *scene, const char *name, const char *figure)
{
    PlSimulationOptions options = pl_simulation_defaults(scene->reference);
    options.precision = 0.001;
    const PlSimulation *simulation = found(pl_simulate(scene->system, &options, scene->job, NULL));
    guint m = 0;
    while (m < scene->system->n_measures && !g_str_equal(scene->system->measures[m].name, name))
        m++;
    PlEstimate estimate;
    if (m < scene->system->n_measures) {
        estimate = simulation->measures[m];
    } else {
        estimate = simulation->throughput[pl_test_transition(scene->system, name)];
        estimate = (PlEstimate){.low = in_unit(scene, estimate.low), .high = in_unit(scene, estimate.high)};
    }
    const char *point = strchr(figure, '.');
    const double scale = pow(10, point ? (double)strlen(point + 1) : 0);
    const double low = round(estimate.low * scale) / scale, high = round(estimate.high * scale) / scale;
    PlNumber text = pl_number(low);
    if (low != high)
        g_snprintf(text.text, sizeof text.text, "from %.5g to %.5g", estimate.low, estimate.high);
    return text;
}

static double exact_measure(const Scene *scene, const char *name)
{
    const PlEvaluationRequest request = {.quantity = {pl_project_node(scene->system, PL_TRANSITION, 0), name},
                                         .methods = PL_BY(PL_BY_SOLUTION)};
    g_autoptr(PlEvaluation) evaluation = pl_evaluate(scene->net, scene->system, &request, scene->job, NULL);
    return evaluation ? evaluation->figures[PL_BY_SOLUTION].value : NAN;
}

/* The number that a node is written with, or the value of an expression. */
static double given(const Scene *scene, const char *name)
{
    const PlNode *node = pl_net_find_node(scene->net, name);
    const char *text = !node ? name : node->element.kind == PL_PLACE ? node->tokens : node->value;
    double value = node && node->element.kind == PL_TRANSITION ? 1 : 0;
    g_assert_true(!text || pl_net_evaluate(scene->net, text, &value, NULL));
    return value;
}

static PlNumber evaluate(const Scene *scene, const char *quantity, const char *name, const char *figure)
{
    const PlSystem *system = scene->system;
    if (g_str_equal(quantity, "given"))
        return pl_number(given(scene, name));
    if (g_str_equal(quantity, "simulated"))
        return simulated(scene, name, figure);
    if (g_str_equal(quantity, "measure"))
        return pl_number(exact_measure(scene, name));
    if (g_str_equal(quantity, "states"))
        return pl_count(pl_space_n_tangible(found(pl_state_space(system, scene->job, NULL))));
    if (g_str_equal(quantity, "subsystem"))
        return pl_count((guint64)largest_subsystem(approximation_of(scene)));
    if (g_str_equal(quantity, "rounds"))
        return pl_count(approximation_of(scene)->n_rounds);

    const guint32 t = *name ? pl_test_transition(system, name) : scene->reference;
    if (g_str_equal(quantity, "exact"))
        return pl_number(in_unit(scene, figure_by(scene, PL_BY_SOLUTION, t).value));
    if (g_str_equal(quantity, "estimate"))
        return pl_number(in_unit(scene, figure_by(scene, PL_BY_DECOMPOSITION, t).value));
    if (g_str_equal(quantity, "enabling"))
        return pl_number(((const double *)found(pl_enabling_bounds(system, scene->job, NULL)))[t]);
    if (g_str_equal(quantity, "visits")) {
        const PlVisitRatios *visits = found(pl_visit_ratios(system, scene->job, NULL));
        return pl_ratio_text(visits->ratio[t] / visits->ratio[scene->reference]);
    }
    return bound(scene, quantity, t);
}

/* Runs the step's lens, which must not fail, and gives what its panel says. */
static char *panel_text(const Scene *scene)
{
    const PlLessonStep *step = scene->step;
    const PlLensCall call = {.net = scene->net,
                             .system = scene->system,
                             .reference = scene->reference,
                             .as_cycle_time = step->as_cycle_time,
                             .selection = (const PlId *)step->selection->data,
                             .n_selected = step->selection->len,
                             .settings = step->settings,
                             .job = scene->job};
    g_autoptr(PlView) view = pl_view_new(scene->net, scene->system);
    g_autoptr(GError) error = NULL;
    const gboolean shown = step->lens->show(&call, view, &error);
    g_assert_no_error(error);
    g_assert_true(shown);
    return pl_view_to_text(view);
}

/* The numbers in a text: not the digits of a name such as t7, nor the year of a citation. */
static GStrv numbers_in(const char *text)
{
    g_autoptr(GRegex) number = g_regex_new("\\(\\d{4}\\)(*SKIP)(*F)|(?<![\\w.])\\d+([.,/]\\d+)*", 0, 0, NULL);
    g_autoptr(GStrvBuilder) numbers = g_strv_builder_new();
    g_autoptr(GMatchInfo) match = NULL;
    for (g_regex_match(number, text, 0, &match); g_match_info_matches(match);
         g_match_info_next(match, NULL)) {
        g_autofree char *digits = g_match_info_fetch(match, 0);
        g_strv_builder_add(numbers, digits);
    }
    return g_strv_builder_end(numbers);
}

static void check_claim(const Scene *scene, const char *panel, const char *claim, GString *faults)
{
    if (g_str_has_prefix(claim, "shows ")) {
        g_autofree char *words = g_regex_escape_string(claim + strlen("shows "), -1);
        g_autofree char *pattern = g_strdup_printf("(?<![\\w.])%s(?![.,]?\\w)", words);
        if (!g_regex_match_simple(pattern, panel, 0, 0))
            g_string_append_printf(faults, "“%s” is false: the panel says\n%s", claim, panel);
        return;
    }
    g_auto(GStrv) parts = g_regex_split_simple("^(\\S+) ?(.*) = (\\S+)$", claim, 0, 0);
    g_assert_cmpuint(g_strv_length(parts), ==, 5);
    const PlNumber value = evaluate(scene, parts[1], parts[2], parts[3]);
    if (!g_str_equal(value.text, parts[3]))
        g_string_append_printf(faults, "“%s” is false: it is %s\n", claim, value.text);
}

/* The interval that the step's lens has simulated holds the exact value, which the strip shows beside it. */
static void check_intervals(const Scene *scene, GString *faults)
{
    const PlSimulation *simulation = pl_simulation_peek(scene->system);
    const PlSolution *solution = simulation ? pl_steady_state(scene->system, scene->job, NULL) : NULL;
    if (!solution)
        return;
    const PlEstimate estimate = simulation->throughput[scene->reference];
    const double exact = solution->figures.throughput[scene->reference];
    if (exact < estimate.low || exact > estimate.high)
        g_string_append_printf(faults, "the interval from %g to %g misses %g\n", estimate.low, estimate.high,
                               exact);
}

static void check_claims(const PlLessonStep *step, const PlNet *net, const char *claims, GString *faults)
{
    g_autoptr(PlSystem) system = pl_test_compile(net);
    PlJob job = pl_job_default();
    const Scene scene = {step, net, system,
                         step->reference ? pl_first_instance(system, PL_TRANSITION, step->reference) : 0,
                         &job};
    g_autofree char *panel = panel_text(&scene);
    check_intervals(&scene, faults);
    g_auto(GStrv) list = g_strsplit(claims, ";", -1);
    for (char **claim = list; *claim; claim++)
        check_claim(&scene, panel, g_strstrip(*claim), faults);
}

static void check_covered(const char *text, const char *claims, GString *faults)
{
    g_auto(GStrv) numbers = numbers_in(text);
    g_auto(GStrv) covered = numbers_in(claims);
    for (char **number = numbers; *number; number++)
        if (!g_strv_contains((const char *const *)covered, *number))
            g_string_append_printf(faults, "no claim covers %s\n", *number);
}

static char *value_of(GKeyFile *keys, const char *group, const char *key)
{
    char *value = g_key_file_get_string(keys, group, key, NULL);
    return value ? value : g_strdup("");
}

static void check_step(const PlLessonStep *step, GKeyFile *keys, const char *group, GString *faults)
{
    g_autofree char *before = value_of(keys, group, "Check"), *after = value_of(keys, group, "CheckSolution");
    g_autofree char *change = value_of(keys, group, "Solution");
    g_autofree char *asked = g_strjoin(" ", before, change, NULL), *all = g_strjoin(" ", asked, after, NULL);
    check_claims(step, step->net, before, faults);
    g_assert_false(pl_lesson_step_is_solved(step, step->net));
    g_assert_cmpint(step->solution != NULL, ==, *after != '\0');
    if (step->solution) {
        check_claims(step, step->solution, after, faults);
        PlJob job = pl_job_default();
        g_autoptr(PlJudgement) judgement = pl_judge(step, step->solution, NULL, &job);
        g_assert_cmpstr(judgement->reason, ==, NULL);
    }
    check_covered(step->text, before, faults);
    check_covered(step->task ? step->task : "", asked, faults);
    check_covered(step->answer ? step->answer : "", all, faults);
}

/* The numbers and the ${expressions} of a text, sorted, without repeats. */
static char *figures_of(const char *text)
{
    g_auto(GStrv) parts = g_regex_split_simple("(\\$\\{[^}]*\\})", text, 0, 0);
    g_autoptr(GPtrArray) figures = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; parts[i]; i++) {
        g_auto(GStrv) found_here = i % 2 ? g_strsplit(parts[i], "\n", 1) : numbers_in(parts[i]);
        for (char **figure = found_here; *figure; figure++) {
            guint at = 0;
            while (at < figures->len && strcmp(figures->pdata[at], *figure) < 0)
                at++;
            if (at == figures->len || !g_str_equal(figures->pdata[at], *figure))
                g_ptr_array_insert(figures, (gint)at, g_strdup(*figure));
        }
    }
    g_ptr_array_add(figures, NULL);
    return g_strjoinv(" ", (char **)figures->pdata);
}

/* A translation quotes just the figures of its original, so the same claims cover it. */
static char *translation_faults_of(const char *path)
{
    g_autoptr(GKeyFile) keys = g_key_file_new();
    g_assert_true(g_key_file_load_from_file(keys, path, G_KEY_FILE_KEEP_TRANSLATIONS, NULL));
    GString *faults = g_string_new(NULL);
    g_auto(GStrv) groups = g_key_file_get_groups(keys, NULL);
    for (char **group = groups; *group; group++) {
        g_auto(GStrv) names = g_key_file_get_keys(keys, *group, NULL, NULL);
        for (char **name = names; *name; name++) {
            g_autofree char *stem = g_strndup(*name, strcspn(*name, "["));
            g_autofree char *original = value_of(keys, *group, stem), *text = value_of(keys, *group, *name);
            g_autofree char *wanted = figures_of(original), *quoted = figures_of(text);
            if (!g_str_equal(wanted, quoted))
                g_string_append_printf(faults, "[%s] %s has “%s”, not “%s”\n", *group, *name, quoted, wanted);
        }
    }
    return g_string_free(faults, FALSE);
}

static PlLesson *read_lesson(const char *path, GError **error)
{
    g_autoptr(GFile) file = g_file_new_for_path(path);
    return pl_lesson_read(file, error);
}

/* What is false or unchecked in a lesson, a line each, under the names of its steps. */
static char *faults_of(const char *path)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(PlLesson) lesson = read_lesson(path, &error);
    g_assert_no_error(error);
    g_autoptr(GKeyFile) keys = g_key_file_new();
    g_assert_true(g_key_file_load_from_file(keys, path, G_KEY_FILE_NONE, NULL));
    g_assert_true(g_key_file_remove_group(keys, "Lesson", NULL));
    g_auto(GStrv) groups = g_key_file_get_groups(keys, NULL);
    GString *faults = g_string_new(NULL);
    for (guint i = 0; i < lesson->steps->len; i++) {
        g_autoptr(GString) own = g_string_new(NULL);
        check_step(lesson->steps->pdata[i], keys, groups[i], own);
        if (own->len > 0)
            g_string_append_printf(faults, "[%s]\n%s", groups[i], own->str);
    }
    return g_string_free(faults, FALSE);
}

static void test_built_in(gconstpointer name)
{
    g_autofree char *path = g_build_filename(data_folder, name, NULL);
    /* An exercise quotes no result, and exercises.c solves it. */
    g_autofree char *faults = g_str_has_prefix(name, "lessons") ? faults_of(path) : g_strdup("");
    g_autofree char *mistranslated = translation_faults_of(path);
    if (*faults || *mistranslated) {
        g_test_message("%s%s", faults, mistranslated);
        g_test_fail();
    }
    g_autofree char *list = g_build_filename(data_folder, "..", "app", "petrilens.gresource.xml", NULL);
    g_autofree char *resources = pl_test_file_text(list);
    g_assert_nonnull(strstr(resources, name));
}

/* Writes a lesson on the example "A race", whose head ends where `steps` starts. */
static char *write_lesson(const char *steps)
{
    char *path = pl_test_scratch_path("own.lesson");
    g_autofree char *text = g_strdup_printf(
        "\xEF\xBB\xBF[Lesson]\r\nTitle=Own\nNet=%s/examples/race.pnml\n%s", data_folder, steps);
    g_assert_true(g_file_set_contents(path, text, -1, NULL));
    return path;
}

static void test_false_claims(void)
{
    g_autofree char *path = pl_test_scratch_path("false.lesson");
    g_autofree char *text = g_strdup_printf("[Lesson]\nTitle=False\nNet=%s/examples/race.pnml\n"
                                            "[One]\nText=t7 gives 2.143, 1.25 or 3, says Nobody (1991).\n"
                                            "Check=exact = 2.143; lp = 1.25\n",
                                            data_folder);
    g_assert_true(g_file_set_contents(path, text, -1, NULL));
    g_autofree char *faults = faults_of(path);
    g_assert_cmpstr(faults, ==, "[One]\n“lp = 1.25” is false: it is 2.143\nno claim covers 3\n");
}

static void test_false_translation(void)
{
    g_autofree char *path =
        write_lesson("[One]\nText=2.5 or ${a}\nText[es]=${a} o 2.5\nText[fr]=2.6 ou ${a}\n");
    g_autofree char *text = pl_test_file_text(path);
    g_assert_true(g_file_set_contents(path, strchr(text, '['), -1, NULL));
    g_autofree char *faults = translation_faults_of(path);
    g_assert_cmpstr(faults, ==, "[One] Text[fr] has “${a} 2.6”, not “${a} 2.5”\n");
}

static void test_changes(void)
{
    g_autofree char *path =
        write_lesson("Notes=false\n[One]\nText=T\nTry=T\nAnswer=A\n"
                     "Set=start = 2; fast.timing=deterministic; fast=4; slow.servers=1;\n"
                     "Solution=left=deleted; back_r > start=2; start>slow=deleted; cut=right\n");
    g_autoptr(PlLesson) lesson = read_lesson(path, NULL);
    const PlLessonStep *step = ((const PlLesson *)found(lesson))->steps->pdata[0];
    g_autofree char *before = pl_test_describe(step->net), *after = pl_test_describe(step->solution);
    g_assert_cmpstr(before, ==,
                    "left; right; start = 2; fast: start -> left, det 4; slow: start -> right, exp 1, k 1; "
                    "back_l: left -> start, exp 10; back_r: right -> start, exp 10; ");
    g_assert_cmpstr(after, ==,
                    "right; start = 2; fast: start ->, det 4; slow: -> right, exp 1, k 1; "
                    "back_l: -> start, exp 10; back_r: right -> 2*start, exp 10; ");
    g_assert_true(pl_net_find_node(step->solution, "right")->place_in_cut);
    g_assert_cmpuint(pl_net_count(step->net, PL_NOTE), ==, 0);
}

static void test_solved(void)
{
    g_autofree char *path = write_lesson("[One]\nText=T\nTry=T\nAnswer=A\nSolution=slow=0.5\n");
    g_autoptr(PlLesson) lesson = read_lesson(path, NULL);
    const PlLessonStep *step = ((const PlLesson *)found(lesson))->steps->pdata[0];
    const PlId slow = pl_net_find_node(step->net, "slow")->element.id;
    const PlId left = pl_net_find_node(step->net, "left")->element.id;
    g_autoptr(PlNet) net = pl_net_copy(step->net);
    g_assert_true(pl_net_set_value_is_mean(net, slow, TRUE, NULL));
    g_assert_true(pl_net_assign(net, "slow", "1 + 1", NULL));
    g_assert_true(pl_net_rename(net, left, "home", NULL));
    g_assert_true(pl_lesson_step_is_solved(step, net));

    const struct {
        PlId id;
        PlAttribute attribute;
        const char *text;
    } extras[] = {{slow, PL_ATTRIBUTE_VALUE, "3"},
                  {slow, PL_ATTRIBUTE_GUARD, "#right = 0"},
                  {slow, PL_ATTRIBUTE_SERVERS, "1"},
                  {left, PL_ATTRIBUTE_TOKENS, "1"},
                  {left, PL_ATTRIBUTE_CAPACITY, "1"}};
    for (gsize i = 0; i < G_N_ELEMENTS(extras); i++) {
        g_autoptr(PlNet) other = pl_net_copy(net);
        g_assert_true(pl_net_set_attribute(other, extras[i].id, extras[i].attribute, extras[i].text, NULL));
        g_assert_false(pl_lesson_step_is_solved(step, other));
    }
    g_assert_true(pl_net_assign(net, "slow", "unknown", NULL));
    g_assert_false(pl_lesson_step_is_solved(step, net));
}

/* One lesson in Windows-1252 and in UTF-16, with its words in other letter cases. */
static void test_other_forms(void)
{
    static const char *const encodings[] = {"UTF-8", "WINDOWS-1252", "UTF-16"};
    g_autofree char *path = pl_test_scratch_path("OWN.LESSON");
    g_autofree char *text = g_strdup_printf(
        "[LESSON]\r\ntitle=Café – “x”\r\nNET=%s/examples/Race.PNML\r\n[One]\r\ntext=T\r\nlens=Semiflows\r\n"
        "CYCLETIME=True\r\noptions=Kind=Transitions; Vary=N; Values.N=1..M\r\nTransition=SLOW\r\n"
        "set=Fast.Timing=Deterministic; left=DELETED; Cut=right\r\n",
        data_folder);
    g_assert_true(pl_is_lesson_name(path));
    for (gsize i = 0; i < G_N_ELEMENTS(encodings); i++) {
        gsize size;
        g_autofree char *bytes = g_convert(text, -1, encodings[i], "UTF-8", NULL, &size, NULL);
        g_assert_true(g_file_set_contents(path, bytes, (gssize)size, NULL));
        g_autoptr(GError) error = NULL;
        g_autoptr(PlLesson) lesson = read_lesson(path, &error);
        g_assert_no_error(error);
        const PlLessonStep *step = lesson->steps->pdata[0];
        g_assert_cmpstr(lesson->title, ==, "Café – “x”");
        g_assert_cmpstr(step->lens->id, ==, "semiflows");
        g_assert_true(step->as_cycle_time);
        g_assert_cmpstr(g_hash_table_lookup(step->settings, "kind"), ==, "transitions");
        g_assert_cmpstr(g_hash_table_lookup(step->settings, "vary"), ==, "N");
        g_assert_cmpstr(g_hash_table_lookup(step->settings, "values.N"), ==, "1..M");
        g_assert_cmpstr(pl_net_node(step->net, step->reference)->name, ==, "slow");
        g_assert_cmpint(pl_net_find_node(step->net, "fast")->timing, ==, PL_DETERMINISTIC);
        g_assert_null(pl_net_find_node(step->net, "left"));
        g_assert_true(pl_net_find_node(step->net, "right")->place_in_cut);
    }
}

#define STEP "[One]\nText=T\n[Two]\nText=T\n"

static void test_broken(void)
{
    static const char *const cases[][2] = {
        {"", "a lesson needs a Title under [Lesson], and a step"},
        {"Text=T\n" STEP, "in [Lesson], “Text” is not a key of this group"},
        {"[One]\nTry=T\n", "in [One], there is no Text"},
        {STEP "[One]\nText=Again\n", "in [One], the name is used twice*"},
        {STEP "a stray line\n", "*a stray line*"},
        {STEP "Anwser=A\n", "in [Two], “Anwser” is not a key of this group"},
        {STEP "Try=\\lambda\n", "in [Two], Try must be *each backslash doubled"},
        {STEP "Answer=A\n", "in [Two], an Answer needs a Try"},
        {STEP "Try=T\nSolution=start=2\n", "in [Two], a Solution needs an Answer"},
        {STEP "Try=T\nAnswer=A\nSolution=start=1\n", "in [Two], the Solution changes nothing"},
        {STEP "Net=missing.pnml\n", "in [Two], missing.pnml: *"},
        {STEP "Lens=fisheye\n", "in [Two], there is no lens “fisheye”"},
        {STEP "Options=visits\n", "in [Two], Options takes NAME=VALUE, not “visits”"},
        {STEP "CycleTime=yes\n", "in [Two], CycleTime is true or false, not “yes”"},
        {STEP "Transition=start\n", "in [Two], the net has no transition named “start”"},
        {STEP "Select=start; stop\n", "in [Two], the net has no node named “stop”"},
        {STEP "Set=N=2\n", "in [Two], the net has no parameter or node named “N”"},
        {STEP "Set=start=-1\n", "in [Two], *start*"},
        {STEP "Set=fast>right=2\n", "in [Two], the net has no arc from “fast” to “right”"},
        {STEP "Set=fast.timing=cauchy\n", "in [Two], a timing is *, not “cauchy”"},
        {STEP "Set=cut=fast\n", "in [Two], the net has no place named “fast”"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *path = write_lesson(cases[i][0]);
        g_autoptr(GError) error = NULL;
        g_assert_null(read_lesson(path, &error));
        g_assert_cmpuint(pl_error_line(error), ==, 0);
        if (!g_pattern_match_simple(cases[i][1], error->message))
            g_assert_cmpstr(error->message, ==, cases[i][1]);
    }
}

static void add_built_in(const char *folder_name)
{
    g_autofree char *folder_path = g_build_filename(data_folder, folder_name, NULL);
    g_autoptr(GDir) folder = g_dir_open(folder_path, 0, NULL);
    g_assert_nonnull(folder);
    for (const char *name; (name = g_dir_read_name(folder));) {
        g_autofree char *path = g_strconcat("/built-in/", name, NULL);
        if (g_str_has_suffix(name, PL_LESSON_SUFFIX))
            g_test_add_data_func_full(path, g_build_filename(folder_name, name, NULL), test_built_in, g_free);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    setlocale(LC_CTYPE, "C.UTF-8");
    g_setenv("LANGUAGE", "C", TRUE);
    g_autofree char *samples = pl_test_sample_path("");
    g_autofree char *data = g_canonicalize_filename("../../../data", samples);
    data_folder = data;
    add_built_in("lessons");
    add_built_in("exercises");
    g_test_add_func("/false-translation", test_false_translation);
    g_test_add_func("/false-claims", test_false_claims);
    g_test_add_func("/changes", test_changes);
    g_test_add_func("/other-forms", test_other_forms);
    g_test_add_func("/solved", test_solved);
    g_test_add_func("/broken", test_broken);
    return g_test_run();
}
