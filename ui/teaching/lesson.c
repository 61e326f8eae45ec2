#include "ui/teaching/lesson.h"

#include <math.h>
#include <string.h>

#include "analysis/net/aim.h"
#include "analysis/net/edit.h"
#include "analysis/system/features.h"
#include "analysis/system/firing-time.h"
#include "ui/teaching/lesson-changes.h"
#include "ui/teaching/lesson-file.h"
#include "ui/teaching/library.h"
#include "ui/teaching/variation.h"
#include <glib/gi18n.h>

/* Rates this close, relative to their size, are one number written two ways, such as 1/3 and a mean of 3. */
#define RATE_TOLERANCE 1e-9

static void free_step(gpointer data)
{
    PlLessonStep *step = data;
    pl_criteria_clear(&step->criteria);
    g_free(step->name);
    g_free(step->text);
    g_free(step->task);
    g_free(step->answer);
    g_clear_pointer(&step->net, pl_net_unref);
    g_clear_pointer(&step->solution, pl_net_unref);
    g_hash_table_unref(step->settings);
    g_array_unref(step->selection);
    g_free(step);
}

static void clear_lesson(gpointer data)
{
    PlLesson *lesson = data;
    g_object_unref(lesson->file);
    g_free(lesson->id);
    g_free(lesson->title);
    g_free(lesson->summary);
    g_ptr_array_unref(lesson->steps);
}

PlLesson *pl_lesson_ref(PlLesson *lesson)
{
    return g_atomic_rc_box_acquire(lesson);
}

void pl_lesson_free(PlLesson *lesson)
{
    g_atomic_rc_box_release_full(lesson, clear_lesson);
}

typedef gboolean (*PairFunc)(gpointer data, const char *name, const char *value, GError **error);

/* Goes through "NAME=VALUE; NAME=VALUE" in order. */
static gboolean read_pairs(GKeyFile *keys, const char *group, const char *key, PairFunc take, gpointer data,
                           GError **error)
{
    g_autofree char *text = pl_lesson_inherited(keys, group, key);
    g_auto(GStrv) words = pl_lesson_split(text, ";");
    for (char **word = words; *word; word++) {
        char *equals = strchr(*word, '=');
        if (!equals)
            return pl_fail(error, PL_ERROR_INVALID, _("%s takes NAME=VALUE, not “%s”"), key, *word);
        *equals = '\0';
        if (!take(data, g_strstrip(*word), g_strstrip(equals + 1), error))
            return FALSE;
    }
    return TRUE;
}

static gboolean read_flag(GKeyFile *keys, const char *group, const char *key, gboolean *flag, GError **error)
{
    g_autofree char *text = pl_lesson_inherited(keys, group, key);
    if (!text)
        return TRUE;
    *flag = pl_is_keyword(g_strstrip(text), "true");
    return *flag || pl_is_keyword(text, "false") ||
           pl_fail(error, PL_ERROR_INVALID, _("%s is true or false, not “%s”"), key, text);
}

static gboolean apply_change(gpointer net, const char *name, const char *value, GError **error)
{
    return pl_lesson_change(net, name, value, error);
}

/* A changed copy of the net, which is known to compile. */
static PlNet *changed(const PlNet *net, GKeyFile *keys, const char *group, const char *key, GError **error)
{
    g_autoptr(PlNet) copy = pl_net_copy(net);
    if (!read_pairs(keys, group, key, apply_change, copy, error))
        return NULL;
    g_autoptr(PlSystem) system = pl_system_compile(copy, NULL, error);
    return system ? g_steal_pointer(&copy) : NULL;
}

static void remove_notes(PlNet *net)
{
    while (pl_net_count(net, PL_NOTE) > 0)
        pl_net_remove(net, &(PlId){pl_net_note_at(net, 0)->element.id}, 1);
}

/* A lesson written where file names ignore case may spell the name of its net otherwise than the folder does.
 */
static GFile *find_file(GFile *folder, const char *path)
{
    g_autoptr(GFile) file = g_file_resolve_relative_path(folder, path);
    g_autoptr(GFile) parent = g_file_get_parent(file);
    if (!parent || !g_file_is_native(file) || g_file_query_exists(file, NULL))
        return g_steal_pointer(&file);
    g_autofree char *wanted = g_file_get_basename(file);
    g_autoptr(GDir) entries = g_dir_open(g_file_peek_path(parent), 0, NULL);
    const char *match = NULL;
    g_autoptr(GFile) found = NULL;
    while (entries && (match = g_dir_read_name(entries))) {
        if (g_ascii_strcasecmp(match, wanted) != 0)
            continue;
        if (found)
            return g_steal_pointer(&file);
        found = g_file_get_child(parent, match);
    }
    return g_object_ref(found ? found : file);
}

/* A blank path gives an empty net. */
static PlNet *read_net(GFile *lesson, const char *path, GError **error)
{
    if (!*path)
        return pl_net_new();
    g_autoptr(GFile) folder = g_file_get_parent(lesson);
    g_autoptr(GFile) file = find_file(folder, path);
    g_autoptr(GError) failure = NULL;
    PlNet *net = pl_library_read_net(file, &failure);
    if (!net) {
        g_autofree char *cause = pl_error_locate(failure, path);
        pl_fail(error, PL_ERROR_INVALID, "%s", cause);
    }
    return net;
}

/* The net to imitate is also what Show Me draws, unless the step has a Solution. */
static gboolean read_like(PlLessonStep *step, GFile *file, GKeyFile *keys, const char *group, GError **error)
{
    g_autofree char *path = g_key_file_get_string(keys, group, "Like", NULL);
    if (!path)
        return TRUE;
    g_autoptr(PlNet) net = read_net(file, g_strstrip(path), error);
    if (!net || !(step->criteria.like = changed(net, keys, group, "LikeSet", error)))
        return FALSE;
    g_autoptr(PlSystem) system = pl_system_compile(step->criteria.like, NULL, NULL);
    if (!pl_system_uses_only(system, PL_FEATURES_GSPN | PL_FEATURE_VARYING_ARC, NULL))
        return pl_fail(error, PL_ERROR_INVALID,
                       _("the net of Like may have only exponential and immediate transitions"));
    if (!step->solution)
        step->solution = pl_net_copy(step->criteria.like);
    return TRUE;
}

static gboolean read_nets(PlLessonStep *step, GFile *file, GKeyFile *keys, const char *group, GError **error)
{
    g_autofree char *path = pl_lesson_inherited(keys, group, "Net");
    if (!path)
        return pl_fail(error, PL_ERROR_INVALID, _("there is no Net"));
    g_autoptr(PlNet) net = read_net(file, g_strstrip(path), error);
    if (!net)
        return FALSE;
    gboolean with_notes = TRUE;
    if (!read_flag(keys, group, "Notes", &with_notes, error) ||
        !(step->net = changed(net, keys, group, "Set", error)))
        return FALSE;
    if (!with_notes)
        remove_notes(step->net);
    if (!g_key_file_has_key(keys, group, "Solution", NULL))
        return TRUE;
    return (step->solution = changed(step->net, keys, group, "Solution", error)) != NULL &&
           (!pl_lesson_step_is_solved(step, step->net) ||
            pl_fail(error, PL_ERROR_INVALID, _("the Solution changes nothing")));
}

static gboolean add_setting(gpointer settings, const char *name, const char *value,
                            GError **error G_GNUC_UNUSED)
{
    /* Keys and values are keywords, but for these values and what follows a dot, which come from the net. */
    static const char *const naming[] = {"vary", "measure", NULL};
    const size_t length = strcspn(name, ".");
    g_autofree char *word = g_ascii_strdown(name, (gssize)length);
    const gboolean keeps_case = name[length] || g_strv_contains(naming, word);
    g_hash_table_insert(settings, g_strconcat(word, name + length, NULL),
                        keeps_case ? g_strdup(value) : g_ascii_strdown(value, -1));
    return TRUE;
}

/* Aims the step's nets. Without Maximise, Minimise and Transition they keep the aim of their file. */
static gboolean read_aim(PlLessonStep *step, GKeyFile *keys, const char *group, GError **error)
{
    static const char *const aiming[] = {"Maximise", "Minimise", "Transition"};
    const char *const groups[] = {group, PL_LESSON_HEAD};
    for (gsize g = 0; g < G_N_ELEMENTS(groups); g++) {
        for (gsize k = 0; k < G_N_ELEMENTS(aiming); k++) {
            g_autofree char *name = g_key_file_get_string(keys, groups[g], aiming[k], NULL);
            if (!name)
                continue;
            const gboolean is_measure = !g_str_equal(aiming[k], "Transition");
            const PlDefinition *measure =
                is_measure ? pl_net_measure_named(step->net, g_strstrip(name)) : NULL;
            if (is_measure && !measure)
                return pl_fail(error, PL_ERROR_INVALID, _("the net has no measure named “%s”"), name);
            const PlId id = measure ? measure->element.id : PL_NO_ID;
            const gboolean minimise = g_str_equal(aiming[k], "Minimise");
            pl_net_set_aim(step->net, id, minimise);
            if (step->solution)
                pl_net_set_aim(step->solution, id, minimise);
            return TRUE;
        }
    }
    return TRUE;
}

static gboolean read_lens(PlLessonStep *step, GKeyFile *keys, const char *group, GError **error)
{
    g_autofree char *lens = pl_lesson_inherited(keys, group, "Lens");
    g_autofree char *transition = pl_lesson_inherited(keys, group, "Transition");
    g_autofree char *selected = pl_lesson_inherited(keys, group, "Select");
    g_auto(GStrv) names = pl_lesson_split(selected, ";");
    g_autofree char *id = lens ? g_ascii_strdown(g_strstrip(lens), -1) : NULL;
    step->lens = id ? pl_lens_find(id) : pl_lens_at(0);
    if (!step->lens)
        return pl_fail(error, PL_ERROR_INVALID, _("there is no lens “%s”"), lens);
    if (transition) {
        const PlNode *node = pl_lesson_find_node(step->net, g_strstrip(transition), PL_TRANSITION, error);
        if (!node)
            return FALSE;
        step->reference = node->element.id;
    }
    return read_flag(keys, group, "CycleTime", &step->as_cycle_time, error) &&
           read_pairs(keys, group, "Options", add_setting, step->settings, error) &&
           pl_lesson_find_nodes(step->net, names, PL_N_KINDS, step->selection, error);
}

static gboolean read_step(PlLessonStep *step, const PlLesson *lesson, GKeyFile *keys, const char *group,
                          GError **error)
{
    step->name = g_strdup(group);
    step->text = g_key_file_get_locale_string(keys, group, "Text", NULL, NULL);
    step->task = g_key_file_get_locale_string(keys, group, "Try", NULL, NULL);
    step->answer = g_key_file_get_locale_string(keys, group, "Answer", NULL, NULL);
    if (!step->text)
        return pl_fail(error, PL_ERROR_INVALID, _("there is no Text"));
    if (!step->task && step->answer)
        return pl_fail(error, PL_ERROR_INVALID, _("an Answer needs a Try"));
    if (!step->answer && !lesson->is_exercise && g_key_file_has_key(keys, group, "Solution", NULL))
        return pl_fail(error, PL_ERROR_INVALID, _("a Solution needs an Answer"));
    return read_nets(step, lesson->file, keys, group, error) && read_lens(step, keys, group, error) &&
           read_aim(step, keys, group, error) &&
           pl_criteria_read(&step->criteria, step->net, keys, group, error) &&
           read_like(step, lesson->file, keys, group, error);
}

static PlLessonStep *add_step(PlLesson *lesson)
{
    PlLessonStep *step = g_new0(PlLessonStep, 1);
    step->settings = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    step->selection = g_array_new(FALSE, FALSE, sizeof(PlId));
    g_ptr_array_add(lesson->steps, step);
    return step;
}

gboolean pl_is_lesson_name(const char *name)
{
    const char *extension = strrchr(name, '.');
    return extension && pl_is_keyword(extension, PL_LESSON_SUFFIX);
}

PlLesson *pl_lesson_read(GFile *file, GError **error)
{
    return pl_lesson_read_for(file, "", error);
}

PlLesson *pl_lesson_read_for(GFile *file, const char *student, GError **error)
{
    gboolean is_exercise = FALSE;
    g_autoptr(GKeyFile) keys = pl_lesson_file_read(file, &is_exercise, error);
    if (!keys)
        return NULL;
    g_autoptr(PlLesson) lesson = g_atomic_rc_box_new0(PlLesson);
    *lesson = (PlLesson){.file = g_object_ref(file),
                         .id = g_key_file_get_string(keys, PL_LESSON_HEAD, "Title", NULL),
                         .is_exercise = is_exercise,
                         .steps = g_ptr_array_new_with_free_func(free_step)};
    if (!pl_lesson_vary(keys, student, error))
        return NULL;
    lesson->title = g_key_file_get_locale_string(keys, PL_LESSON_HEAD, "Title", NULL, NULL);
    lesson->summary = g_key_file_get_locale_string(keys, PL_LESSON_HEAD, "Summary", NULL, NULL);

    g_auto(GStrv) groups = g_key_file_get_groups(keys, NULL);
    for (char **group = groups; *group; group++) {
        if (!g_str_equal(*group, PL_LESSON_HEAD) &&
            !read_step(add_step(lesson), lesson, keys, *group, error)) {
            pl_lesson_blame_group(error, *group);
            return NULL;
        }
    }
    if (!lesson->id || lesson->steps->len == 0) {
        pl_fail(error, PL_ERROR_INVALID, _("a lesson needs a Title under [Lesson], and a step"));
        return NULL;
    }
    return g_steal_pointer(&lesson);
}

/* For two of one timing and one mean. The same family and variance are taken for the same distribution. */
static gboolean same_shape(const PlTransition *a, const PlTransition *b)
{
    if (!a->distribution)
        return TRUE;
    const double x = pl_time_variance(a), y = pl_time_variance(b);
    return a->distribution->family == b->distribution->family &&
           (x == y || fabs(x - y) <= RATE_TOLERANCE * fmin(x, y));
}

static gboolean same_transition(const PlTransition *a, const PlTransition *b)
{
    return a->timing == b->timing && same_shape(a, b) && a->age_memory == b->age_memory &&
           a->servers == b->servers && a->priority == b->priority &&
           fabs(a->rate - b->rate) <= RATE_TOLERANCE * a->rate && pl_expr_equal(a->rate_expr, b->rate_expr) &&
           pl_expr_equal(a->guard, b->guard) && pl_row_equal(a->inputs, b->inputs) &&
           pl_row_equal(a->outputs, b->outputs) && pl_row_equal(a->inhibitors, b->inhibitors);
}

gboolean pl_lesson_step_is_solved(const PlLessonStep *step, const PlNet *net)
{
    if (!step->solution || pl_net_count(net, PL_PLACE) != pl_net_count(step->solution, PL_PLACE) ||
        pl_net_count(net, PL_TRANSITION) != pl_net_count(step->solution, PL_TRANSITION))
        return FALSE;
    g_autoptr(PlSystem) wanted = pl_system_compile(step->solution, NULL, NULL);
    g_autoptr(PlSystem) system = pl_system_compile(net, NULL, NULL);
    if (!system || system->n_places != wanted->n_places || system->n_transitions != wanted->n_transitions)
        return FALSE;
    for (guint32 p = 0; p < system->n_places; p++)
        if (wanted->marking[p] != system->marking[p] ||
            wanted->places[p].capacity != system->places[p].capacity)
            return FALSE;
    for (guint i = 0; i < pl_net_count(net, PL_PLACE); i++)
        if (!pl_net_place_at(step->solution, i)->place_in_cut != !pl_net_place_at(net, i)->place_in_cut)
            return FALSE;
    for (guint32 t = 0; t < system->n_transitions; t++)
        if (!same_transition(&wanted->transitions[t], &system->transitions[t]))
            return FALSE;
    return TRUE;
}
