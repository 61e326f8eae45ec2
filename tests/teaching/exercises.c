/* Work on an exercise is judged by what it achieves, within the limits that the lecturer set. */
#include <locale.h>
#include <string.h>

#include "analysis/formats/formats.h"
#include "analysis/markov/equivalence.h"
#include "analysis/net/edit.h"
#include "tests/support/files.h"
#include "tests/support/nets.h"
#include "ui/teaching/judge.h"
#include "ui/teaching/lesson-changes.h"
#include "ui/teaching/submission.h"

#define QUEUE_WITH(arrive, serve)                                                                            \
    "K := 3; room = K; arrive: room -> queue, " arrive "; serve: queue -> room, " serve ";"
#define QUEUE QUEUE_WITH("exp 2, k 1", "exp 3, k 1")
#define RESPONSE "response := E{#queue} / X{serve};"

/* An exercise on QUEUE with one step. */
static PlLesson *read_exercise(const char *head, const char *step, const char *student, GError **error)
{
    g_autofree char *net_path = pl_test_scratch_path("queue.pnml"),
                    *path = pl_test_scratch_path("own.lesson");
    g_autoptr(PlNet) net = pl_test_net(QUEUE RESPONSE);
    g_assert_true(pl_write_file(net, net_path, NULL, NULL));
    g_autofree char *text =
        g_strdup_printf("[Exercise]\nTitle=Own\nNet=queue.pnml\n%s\n[One]\nText=T\nTry=T\n%s\n", head, step);
    g_assert_true(g_file_set_contents(path, text, -1, NULL));
    g_autoptr(GFile) file = g_file_new_for_path(path);
    return pl_lesson_read_for(file, student, error);
}

static PlJudgement *judge(const char *keys, const char *net_text, const char *typed)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(PlLesson) exercise = read_exercise("", keys, "", &error);
    g_assert_no_error(error);
    g_autoptr(PlNet) net = net_text ? pl_test_net(net_text) : NULL;
    PlJob job = pl_job_default();
    return pl_judge(exercise->steps->pdata[0], net, typed, &job);
}

static void assert_like(const char *text, const char *pattern)
{
    if (!pattern || !text || !g_pattern_match_simple(pattern, text))
        g_assert_cmpstr(text, ==, pattern);
}

/* The keys, the student's net, and the reason; NULL when the work is right. */
static void test_nets(void)
{
    static const char *const cases[][3] = {
        {"Goal=serve >= 1.9", QUEUE_WITH("exp 2, k 1", "exp 6, k 1"), NULL},
        {"Goal=serve >= 1.9", QUEUE_WITH("exp 2, k 1", "exp 3, k 3"), NULL},
        {"Goal=serve >= 1.9", QUEUE, "the goal is serve ≥ 1.9, and the net gives 1.75385"},
        {"Goal=serve >= 114/65; serve <= 114/65; serve = 1.75", QUEUE, NULL},
        {"Goal=serve > 114/65", QUEUE, "the goal is*"},
        {"Goal=P{#room = 0} < 0.13; tangible = 4; K <= 3", QUEUE, NULL},
        {"Goal=response < 0.5", QUEUE "response := 0 * E{#queue};", "*the net gives 0.578947"},
        {"Goal=serve > 0", "a = 1; t: a -> a", "*no transition named “serve”"},
        {"Goal=serve > 0\nMayChange=serve=3..6", QUEUE_WITH("mean 1/2, k 1", "mean 0.2, k 1"), NULL},
        {"Goal=serve > 0\nMayChange=serve=3..6", QUEUE_WITH("exp 2, k 1", "mean 0.1, k 1"),
         "“serve” must stay between 3 and 6"},
        {"Goal=serve > 0\nMayChange=serve.servers=1..2", QUEUE_WITH("exp 2, k 1", "exp 3"),
         "“serve.servers” must stay*"},
        {"Goal=serve > 0\nMayChange=serve", QUEUE_WITH("exp 2, k 1", "det 1/3, k 1"),
         "“serve.timing” may not be changed"},
        {"Goal=serve > 0\nMayChange=serve", QUEUE_WITH("exp 2, k 1, if #queue < 2", "exp 3, k 1"),
         "“arrive.guard” may not*"},
        {"Goal=serve > 0\nMayChange=serve", QUEUE "more: queue -> room;", "“more” may not be added*"},
        {"Goal=serve > 0\nMayChange=structure", QUEUE "more: queue -> room;", NULL},
        {"Goal=serve > 0\nMayChange=structure", QUEUE_WITH("exp 9, k 1", "exp 3, k 1"),
         "“arrive” may not be changed"},
        {"Goal=serve > 0\nMaxChanges=1", QUEUE_WITH("exp 9, k 1", "exp 9, k 1"),
         "at most 1 thing may be changed, not 2"},

        {"Like=queue.pnml", "b: x -> , exp 3, k 1; a: !3*x -> x, exp 2", NULL},
        {"Like=queue.pnml",
         "f = 3; i = 1; a: f -> w, exp 2, k 1; s: w i -> b, imm 1; d: b -> i f, mean 0.3333", NULL},
        {"Like=queue.pnml",
         "a: -> n, exp 2; in: n -> q, imm 1, if #q < 3; out: n -> , imm 1, if #q = 3; s: q -> , exp 3, k 1",
         NULL},
        {"Like=queue.pnml\nLikeSet=serve.servers=2",
         "f = 3; i = 1; j = 1; a: f -> w, exp 2, k 1; s: w i -> b, imm 1; t: w j -> c, imm 4; d: b -> i f, "
         "exp 3; e: c -> j f, exp 3",
         NULL},
        {"Like=queue.pnml", QUEUE_WITH("exp 2", "exp 3"), "*right number of states*"},
        {"Like=queue.pnml", QUEUE_WITH("exp 3, k 1", "exp 2, k 1"), "*right number of states*"},
        {"Like=queue.pnml", "f = 4; a: f -> q, exp 2, k 1; s: q -> f, exp 3, k 1",
         "the net has 5 states *should have 4"},
        {"Like=queue.pnml", QUEUE_WITH("exp 2, k 1", "det 1/3, k 1"), "*must be exponential or immediate"},
        {"Like=queue.pnml", "a = 1; t: a -> b, imm 1; u: b -> a, imm 1", "*for ever"},
        {"Like=queue.pnml", "a = 1", "the net has 1 state *"},
        {"Like=queue.pnml", NULL, "not answered"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_test_message("%s: %s", cases[i][0], cases[i][1] ? cases[i][1] : "");
        g_autoptr(PlJudgement) judgement = judge(cases[i][0], cases[i][1], NULL);
        assert_like(judgement->reason, cases[i][2]);
        g_assert_cmpint(judgement->outcome == PL_WORK_RIGHT, ==, cases[i][2] == NULL);
    }
}

static void test_typed(void)
{
    static const char *const cases[][3] = {
        {"Value=serve", "1.75", NULL},
        {"Value=serve", " 1,75 ", NULL},
        {"Value=serve\nTolerance=0", "114/65", NULL},
        {"Value=serve\nTolerance=0.1%", "1.75", "the answer is 1.75, and the value is 1.75385"},
        {"Value=serve\nTolerance=0.06", "1.7", NULL},
        {"Value=P{#room = 0}", "12.3%", NULL},
        {"Value=bound serve", "2", NULL},
        {"Value=K", "K", "“K” is not a number"},
        {"Value=K", "1/0", "*is not a number"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(PlJudgement) judgement = judge(cases[i][0], NULL, cases[i][1]);
        assert_like(judgement->reason, cases[i][2]);
    }
}

static void test_feedback_hides(void)
{
    g_autoptr(PlJudgement) typed = judge("Value=serve", NULL, "2");
    g_autoptr(PlJudgement) goal = judge("Goal=serve >= 2\nHide=results", QUEUE, NULL);
    g_assert_cmpstr(typed->feedback, ==, "that is not the value");
    g_assert_cmpstr(goal->feedback, ==, "the goal serve ≥ 2 is not met");
}

static gboolean are_equivalent(const PlNet *a, const PlNet *b, gboolean *equivalent)
{
    g_autoptr(PlSystem) x = pl_test_compile(a);
    g_autoptr(PlSystem) y = pl_test_compile(b);
    PlJob job = pl_job_default();
    PlEquivalence result = {0};
    const gboolean compared = pl_compare_behaviour(x, y, 1e-6, &result, &job, NULL);
    *equivalent = result.equivalent;
    return compared;
}

static void test_equivalence(void)
{
    guint compared = 0;
    gboolean equivalent;
    for (guint32 seed = 1; seed <= pl_test_seeds(60); seed++) {
        g_autoptr(PlNet) net = pl_random_net(seed, PL_RANDOM_EVERYTHING & ~PL_RANDOM_OPEN);
        g_autoptr(PlNet) shuffled = pl_test_shuffle(net, seed);
        if (are_equivalent(net, shuffled, &equivalent)) {
            g_assert_true(equivalent);
            compared++;
        }
    }
    g_assert_cmpuint(compared, >, 20);

    /* All three fire at the same instants, and only the labels tell them apart. */
    g_autoptr(PlNet) two = pl_test_net("a = 1; t: a -> b; u: b -> a");
    g_autoptr(PlNet) three = pl_test_net("a = 1; t: a -> b; u: b -> c; v: c -> a");
    g_autoptr(PlNet) four = pl_test_net("a = 1; t: a -> b; u: b -> c; v: c -> d; w: d -> a");
    g_assert_true(are_equivalent(two, three, &equivalent) && !equivalent);
    g_assert_true(are_equivalent(three, two, &equivalent) && !equivalent);
    g_assert_true(are_equivalent(two, four, &equivalent) && equivalent);
}

static char *numbers_of(const char *student)
{
    g_autoptr(PlLesson) exercise =
        read_exercise("Vary=a=0.1..0.3 by 0.1; k=2, 7", "Set=K=${k}\nAnswer=${2 * a} ${k}", student, NULL);
    const PlLessonStep *step = exercise->steps->pdata[0];
    g_assert_true(g_str_has_suffix(step->answer, pl_net_find_parameter(step->net, "K")->expression));
    return g_strdup(step->answer);
}

static void test_variation(void)
{
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (guint i = 0; i < 40; i++) {
        g_autofree char *name = g_strdup_printf("Número %u", i), *alike = g_strdup_printf(" NÚMERO   %u", i);
        g_autofree char *numbers = numbers_of(name), *again = numbers_of(alike);
        g_assert_cmpstr(numbers, ==, again);
        g_assert_true(g_regex_match_simple("^0\\.[246] [27]$", numbers, 0, 0));
        g_hash_table_add(seen, g_steal_pointer(&numbers));
    }
    g_assert_cmpuint(g_hash_table_size(seen), ==, 6);
}

static void test_translated(void)
{
    g_setenv("LANGUAGE", "es_AR", TRUE);
    g_autoptr(PlLesson) exercise =
        read_exercise("Vary=k=4\ntitle[es]=Propio", "Text[es]=Hay ${k}\nTry[fr]=Non", "", NULL);
    g_unsetenv("LANGUAGE");
    const PlLessonStep *step = exercise->steps->pdata[0];
    g_assert_cmpstr(exercise->title, ==, "Propio");
    g_assert_cmpstr(exercise->id, ==, "Own");
    g_assert_cmpstr(step->text, ==, "Hay 4");
    g_assert_cmpstr(step->task, ==, "T");
}

static void test_broken(void)
{
    static const char *const cases[][3] = {
        {"", "Goal=serve", "in [One], a Goal compares*"},
        {"", "Goal=sirve > 1", "in [One], *sirve*"},
        {"", "Value=E{#cue}", "in [One], *cue*"},
        {"", "MayChange=serve.colour", "*nothing named “serve.colour”*"},
        {"", "MayChange=K=3", "*NAME=LEAST..MOST*"},
        {"", "Tolerance=-1%", "*Tolerance takes a number*"},
        {"", "Hide=all", "*Hide takes*"},
        {"", "Like=queue.pnml\nLikeSet=serve.timing=deterministic", "*only exponential and immediate*"},
        {"Vary=a=3..1", "", "Vary takes*"},
        {"Vary=a=1..3", "Answer=${b}", "in [One], *b*"},
        {"Vary=a=1..3", "Answer=${a", "*is not closed"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        g_assert_null(read_exercise(cases[i][0], cases[i][1], "", &error));
        assert_like(error->message, cases[i][2]);
    }
}

static PlLesson *read_built_in(const char *name, const char *student)
{
    g_autofree char *data = pl_test_sample_path("../../../data");
    g_autoptr(GFile) file = g_file_new_build_filename(data, name, NULL);
    g_autoptr(GError) error = NULL;
    PlLesson *lesson = pl_lesson_read_for(file, student, &error);
    g_assert_no_error(error);
    return lesson;
}

/* The step's Solution adds room. Faster service gives 0.3895. */
static void test_another_way(void)
{
    g_autoptr(PlLesson) lesson = read_built_in("lessons/00d-measures.lesson", "");
    const PlLessonStep *step = lesson->steps->pdata[2];
    g_autoptr(PlNet) net = pl_net_copy(step->net);
    g_assert_true(pl_lesson_change(net, "serve", "1.178", NULL));
    PlJob job = pl_job_default();
    g_autoptr(PlJudgement) judgement = pl_judge(step, net, NULL, &job);
    g_assert_cmpint(judgement->outcome, ==, PL_WORK_RIGHT);
}

/* Whatever the numbers, no goal is met at the start, each solution passes after saving, and each value
 * exists. */
static void check_solvable(const PlLesson *exercise, const PlLessonStep *step)
{
    PlJob job = pl_job_default();
    g_autoptr(PlJudgement) idle = pl_judge(step, step->net, "-1", &job);
    g_assert_cmpint(idle->outcome, ==, PL_WORK_WRONG);
    if (!step->solution)
        return;
    g_autoptr(PlSubmission) submission = pl_submission_new(exercise, "A");
    pl_submission_set(submission, step, step->solution, NULL);
    g_autoptr(PlNet) net = pl_submission_net(submission, step, NULL);
    g_autoptr(PlJudgement) judgement = pl_judge(step, net, NULL, &job);
    g_assert_cmpstr(judgement->reason, ==, NULL);
}

static void test_built_in(void)
{
    g_autofree char *path = pl_test_sample_path("../../../data/exercises");
    g_autoptr(GDir) folder = g_dir_open(path, 0, NULL);
    guint count = 0;
    for (const char *name; (name = g_dir_read_name(folder));) {
        g_autofree char *relative = g_build_filename("exercises", name, NULL);
        count += pl_is_lesson_name(name) ? 1 : 0;
        for (guint32 seed = 0; pl_is_lesson_name(name) && seed < pl_test_seeds(15); seed++) {
            g_autofree char *student = g_strdup_printf("%u", seed);
            g_autoptr(PlLesson) exercise = read_built_in(relative, student);
            g_test_message("%s for %s", name, student);
            for (guint i = 0; i < exercise->steps->len; i++)
                check_solvable(exercise, exercise->steps->pdata[i]);
        }
    }
    g_assert_cmpuint(count, >=, 5);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    setlocale(LC_CTYPE, "C.UTF-8");
    g_test_add_func("/nets", test_nets);
    g_test_add_func("/typed", test_typed);
    g_test_add_func("/feedback-hides", test_feedback_hides);
    g_test_add_func("/equivalence", test_equivalence);
    g_test_add_func("/variation", test_variation);
    g_test_add_func("/translated", test_translated);
    g_test_add_func("/broken", test_broken);
    g_test_add_func("/another-way", test_another_way);
    g_test_add_func("/built-in", test_built_in);
    return g_test_run();
}
