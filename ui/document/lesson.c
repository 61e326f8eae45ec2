#include "ui/document/lesson.h"

#include <math.h>
#include <string.h>

#include "analysis/net/edit.h"
#include "ui/document/library.h"

#define HEAD "Lesson"

static void free_step(gpointer data)
{
    PlLessonStep *step = data;
    g_free(step->text);
    g_free(step->task);
    g_free(step->answer);
    g_clear_pointer(&step->net, pl_net_unref);
    g_clear_pointer(&step->solution, pl_net_unref);
    g_hash_table_unref(step->settings);
    g_array_unref(step->selection);
    g_free(step);
}

void pl_lesson_free(PlLesson *lesson)
{
    g_free(lesson->title);
    g_free(lesson->summary);
    g_ptr_array_unref(lesson->steps);
    g_free(lesson);
}

/* A step's value, or else the lesson's. */
static char *inherited(GKeyFile *keys, const char *group, const char *key)
{
    return g_key_file_get_string(keys, g_key_file_has_key(keys, group, key, NULL) ? group : HEAD, key, NULL);
}

/* The words between semicolons; none for NULL. */
static GStrv split_list(const char *text)
{
    return text && *text ? g_regex_split_simple("\\s*;\\s*(?=.)", text, 0, 0) : g_new0(char *, 1);
}

static gboolean read_pairs(GKeyFile *keys, const char *group, const char *key, GHashTable *pairs,
                           GError **error)
{
    g_autofree char *text = inherited(keys, group, key);
    g_auto(GStrv) words = split_list(text);
    for (char **word = words; *word; word++) {
        const char *equals = strchr(*word, '=');
        if (!equals)
            return pl_fail(error, PL_ERROR_INVALID, "%s takes NAME=VALUE, not “%s”", key, *word);
        g_hash_table_insert(pairs, g_strstrip(g_strndup(*word, (gsize)(equals - *word))),
                            g_strstrip(g_strdup(equals + 1)));
    }
    return TRUE;
}

/* NAME=VALUE as for --set; also "t.servers=2" and "t.timing=deterministic". */
static gboolean apply_change(PlNet *net, const char *name, const char *value, GError **error)
{
    static const char *const timings[] = {"exponential", "immediate", "deterministic"};
    const char *dot = strrchr(name, '.');
    g_autofree char *owner = dot ? g_strndup(name, (gsize)(dot - name)) : NULL;
    const PlNode *node = owner ? pl_net_find_node(net, owner) : NULL;
    if (!node || node->element.kind != PL_TRANSITION)
        return pl_net_assign(net, name, value, error);
    if (g_str_equal(dot, ".servers"))
        return pl_net_set_attribute(net, node->element.id, PL_ATTRIBUTE_SERVERS, value, error);
    for (PlTiming timing = 0; timing < G_N_ELEMENTS(timings); timing++) {
        if (g_str_equal(dot, ".timing") && g_str_equal(value, timings[timing])) {
            pl_net_set_timing(net, node->element.id, timing);
            return TRUE;
        }
    }
    return pl_fail(error, PL_ERROR_INVALID, "“%s=%s” is no change that a lesson can make", name, value);
}

static PlNet *changed(const PlNet *net, GKeyFile *keys, const char *group, const char *key, GError **error)
{
    g_autoptr(GHashTable) changes = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    g_autoptr(PlNet) copy = pl_net_copy(net);
    if (!read_pairs(keys, group, key, changes, error))
        return NULL;
    /* In this order a transition's value is set before its timing, which keeps the mean. */
    g_autoptr(GList) names = g_list_sort(g_hash_table_get_keys(changes), (GCompareFunc)strcmp);
    for (const GList *name = names; name; name = name->next)
        if (!apply_change(copy, name->data, g_hash_table_lookup(changes, name->data), error))
            return NULL;
    return g_steal_pointer(&copy);
}

static gboolean read_nets(PlLessonStep *step, GFile *file, GKeyFile *keys, const char *group, GError **error)
{
    g_autofree char *path = inherited(keys, group, "Net");
    if (!path)
        return pl_fail(error, PL_ERROR_INVALID, "it names no Net");
    g_autoptr(GFile) folder = g_file_get_parent(file);
    g_autoptr(GFile) net_file = g_file_resolve_relative_path(folder, path);
    g_autoptr(PlNet) net = pl_library_read_net(net_file, error);
    if (!net || !(step->net = changed(net, keys, group, "Set", error)))
        return FALSE;
    return !g_key_file_has_key(keys, group, "Solution", NULL) ||
           (step->solution = changed(step->net, keys, group, "Solution", error)) != NULL;
}

static gboolean find_nodes(const PlNet *net, const char *names, GArray *ids, GError **error)
{
    g_auto(GStrv) words = split_list(names);
    for (char **word = words; *word; word++) {
        const PlNode *node = pl_net_find_node(net, *word);
        if (!node)
            return pl_fail(error, PL_ERROR_INVALID, "the net has no node named “%s”", *word);
        g_array_append_val(ids, node->element.id);
    }
    pl_ids_sort(ids);
    return TRUE;
}

static gboolean read_step(PlLessonStep *step, GFile *file, GKeyFile *keys, const char *group, GError **error)
{
    g_autofree char *lens = inherited(keys, group, "Lens");
    g_autofree char *unit = inherited(keys, group, "CycleTime");
    g_autofree char *transition = inherited(keys, group, "Transition");
    g_autofree char *selected = inherited(keys, group, "Select");
    g_autoptr(GArray) reference = g_array_new(TRUE, FALSE, sizeof(PlId));
    step->text = g_key_file_get_string(keys, group, "Text", NULL);
    step->task = g_key_file_get_string(keys, group, "Try", NULL);
    step->answer = g_key_file_get_string(keys, group, "Answer", NULL);
    step->lens = lens ? pl_lens_find(lens) : pl_lens_at(0);
    step->as_cycle_time = g_strcmp0(unit, "true") == 0;
    if (!step->text)
        return pl_fail(error, PL_ERROR_INVALID, "it has no Text");
    if (!step->lens)
        return pl_fail(error, PL_ERROR_INVALID, "there is no lens “%s”", lens);
    if (!read_nets(step, file, keys, group, error) ||
        !read_pairs(keys, group, "Options", step->settings, error) ||
        !find_nodes(step->net, selected, step->selection, error) ||
        !find_nodes(step->net, transition, reference, error))
        return FALSE;
    step->reference = g_array_index(reference, PlId, 0);
    return TRUE;
}

PlLesson *pl_lesson_read(GFile *file, GError **error)
{
    g_autoptr(GKeyFile) keys = g_key_file_new();
    g_autoptr(GBytes) bytes = g_file_load_bytes(file, NULL, NULL, error);
    if (!bytes || !g_key_file_load_from_bytes(keys, bytes, G_KEY_FILE_NONE, error))
        return NULL;
    g_autoptr(PlLesson) lesson = g_new(PlLesson, 1);
    *lesson = (PlLesson){g_key_file_get_string(keys, HEAD, "Title", NULL),
                         g_key_file_get_string(keys, HEAD, "Summary", NULL),
                         g_ptr_array_new_with_free_func(free_step)};
    g_auto(GStrv) groups = g_key_file_get_groups(keys, NULL);
    for (char **group = groups; *group; group++) {
        if (g_str_equal(*group, HEAD))
            continue;
        PlLessonStep *step = g_new0(PlLessonStep, 1);
        step->settings = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
        step->selection = g_array_new(FALSE, FALSE, sizeof(PlId));
        g_ptr_array_add(lesson->steps, step);
        if (!read_step(step, file, keys, *group, error)) {
            g_prefix_error(error, "in [%s], ", *group);
            return NULL;
        }
    }
    if (!lesson->title || lesson->steps->len == 0) {
        pl_fail(error, PL_ERROR_INVALID, "a lesson needs a Title under [" HEAD "], and a step");
        return NULL;
    }
    return g_steal_pointer(&lesson);
}

gboolean pl_lesson_step_is_solved(const PlLessonStep *step, const PlSystem *system)
{
    g_autoptr(PlSystem) wanted = step->solution ? pl_system_compile(step->solution, NULL, NULL) : NULL;
    if (!wanted || !system || wanted->n_places != system->n_places ||
        wanted->n_transitions != system->n_transitions)
        return FALSE;
    for (guint32 t = 0; t < system->n_transitions; t++) {
        const PlTransition *a = &wanted->transitions[t], *b = &system->transitions[t];
        if (a->timing != b->timing || a->servers != b->servers || fabs(a->rate - b->rate) > 1e-9 * a->rate ||
            !pl_row_equal(a->inputs, b->inputs) || !pl_row_equal(a->outputs, b->outputs))
            return FALSE;
    }
    return memcmp(wanted->marking, system->marking, system->n_places * sizeof *system->marking) == 0;
}
