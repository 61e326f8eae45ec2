#include "ui/teaching/lesson.h"

#include <math.h>
#include <string.h>

#include "analysis/net/edit.h"
#include "analysis/system/checked-edit.h"
#include "ui/teaching/library.h"

#define HEAD "Lesson"
#define DELETED "deleted"
#define BYTE_ORDER_MARK "\xEF\xBB\xBF"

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

/* The words between separators, without the blank ones. `text` may be NULL. */
static GStrv split(const char *text, const char *separator)
{
    g_auto(GStrv) words = g_strsplit(text ? text : "", separator, -1);
    g_autoptr(GStrvBuilder) kept = g_strv_builder_new();
    for (char **word = words; *word; word++)
        if (*g_strstrip(*word))
            g_strv_builder_add(kept, *word);
    return g_strv_builder_end(kept);
}

typedef gboolean (*PairFunc)(gpointer data, const char *name, const char *value, GError **error);

/* Goes through "NAME=VALUE; NAME=VALUE" in order. */
static gboolean read_pairs(GKeyFile *keys, const char *group, const char *key, PairFunc take, gpointer data,
                           GError **error)
{
    g_autofree char *text = inherited(keys, group, key);
    g_auto(GStrv) words = split(text, ";");
    for (char **word = words; *word; word++) {
        char *equals = strchr(*word, '=');
        if (!equals)
            return pl_fail(error, PL_ERROR_INVALID, "%s takes NAME=VALUE, not “%s”", key, *word);
        *equals = '\0';
        if (!take(data, g_strstrip(*word), g_strstrip(equals + 1), error))
            return FALSE;
    }
    return TRUE;
}

static gboolean read_flag(GKeyFile *keys, const char *group, const char *key, gboolean *flag, GError **error)
{
    g_autofree char *text = inherited(keys, group, key);
    if (!text)
        return TRUE;
    *flag = g_str_equal(g_strstrip(text), "true");
    return *flag || g_str_equal(text, "false") ||
           pl_fail(error, PL_ERROR_INVALID, "%s is true or false, not “%s”", key, text);
}

/* `kind` is PL_PLACE, PL_TRANSITION, or PL_N_KINDS for either. */
static const PlNode *find_node(const PlNet *net, const char *name, PlKind kind, GError **error)
{
    const PlNode *node = pl_net_find_node(net, name);
    if (node && (kind == PL_N_KINDS || kind == node->element.kind))
        return node;
    pl_fail(error, PL_ERROR_INVALID, "the net has no %s named “%s”",
            kind == PL_PLACE        ? "place"
            : kind == PL_TRANSITION ? "transition"
                                    : "node",
            name);
    return NULL;
}

static gboolean find_nodes(const PlNet *net, GStrv names, PlKind kind, GArray *ids, GError **error)
{
    for (char **name = names; *name; name++) {
        const PlNode *node = find_node(net, *name, kind, error);
        if (!node)
            return FALSE;
        g_array_append_val(ids, node->element.id);
    }
    pl_ids_sort(ids);
    return TRUE;
}

static gboolean set_cut(PlNet *net, const char *value, GError **error)
{
    g_auto(GStrv) names = split(value, ",");
    g_autoptr(GArray) ids = g_array_new(FALSE, FALSE, sizeof(PlId));
    if (!find_nodes(net, names, PL_PLACE, ids, error))
        return FALSE;
    for (guint p = 0; p < pl_net_count(net, PL_PLACE); p++) {
        const PlId id = pl_net_place_at(net, p)->element.id;
        pl_net_edit_node(net, id)->place_in_cut = pl_ids_contain((const PlId *)ids->data, ids->len, id);
    }
    return TRUE;
}

static gboolean set_arc(PlNet *net, const char *from, const char *to, const char *value, GError **error)
{
    const PlNode *tail = find_node(net, from, PL_N_KINDS, error);
    const PlNode *head = tail ? find_node(net, to, PL_N_KINDS, error) : NULL;
    if (!head)
        return FALSE;
    const PlArc *arc = tail->element.kind == PL_PLACE
                           ? pl_net_find_arc(net, PL_ARC_INPUT, tail->element.id, head->element.id)
                           : pl_net_find_arc(net, PL_ARC_OUTPUT, head->element.id, tail->element.id);
    if (!arc)
        return pl_fail(error, PL_ERROR_INVALID, "the net has no arc from “%s” to “%s”", from, to);
    const PlId id = arc->element.id;
    if (!g_str_equal(value, DELETED))
        return pl_net_set_attribute(net, id, PL_ATTRIBUTE_VALUE, value, error);
    pl_net_remove(net, &id, 1);
    return TRUE;
}

static gboolean set_timing(PlNet *net, PlId transition, const char *value, GError **error)
{
    static const char *const timings[] = {"exponential", "immediate", "deterministic"};
    for (PlTiming timing = 0; timing < G_N_ELEMENTS(timings); timing++) {
        if (g_str_equal(value, timings[timing])) {
            pl_net_set_timing(net, transition, timing);
            return TRUE;
        }
    }
    return pl_fail(error, PL_ERROR_INVALID, "a timing is exponential, immediate or deterministic, not “%s”",
                   value);
}

/* A name in the net goes before the forms "cut", "p>t", "t.timing" and "t.servers". */
static gboolean apply_change(gpointer net, const char *name, const char *value, GError **error)
{
    const PlNode *node = pl_net_find_node(net, name);
    if (node && g_str_equal(value, DELETED)) {
        pl_net_remove(net, &(PlId){node->element.id}, 1);
        return TRUE;
    }
    if (node || pl_net_find_parameter(net, name))
        return pl_net_assign(net, name, value, error);
    if (g_str_equal(name, "cut"))
        return set_cut(net, value, error);
    g_auto(GStrv) ends = split(name, ">");
    if (g_strv_length(ends) == 2)
        return set_arc(net, ends[0], ends[1], value, error);

    const gboolean is_timing = g_str_has_suffix(name, ".timing");
    if (!is_timing && !g_str_has_suffix(name, ".servers"))
        return pl_fail(error, PL_ERROR_INVALID, "the net has no parameter or node named “%s”", name);
    g_autofree char *owner = g_strndup(name, (gsize)(strrchr(name, '.') - name));
    node = find_node(net, owner, PL_TRANSITION, error);
    return node &&
           (is_timing ? set_timing(net, node->element.id, value, error)
                      : pl_net_set_attribute(net, node->element.id, PL_ATTRIBUTE_SERVERS, value, error));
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

static gboolean read_nets(PlLessonStep *step, GFile *file, GKeyFile *keys, const char *group, GError **error)
{
    g_autofree char *path = inherited(keys, group, "Net");
    if (!path)
        return pl_fail(error, PL_ERROR_INVALID, "there is no Net");
    g_autoptr(GFile) folder = g_file_get_parent(file);
    g_autoptr(GFile) net_file = g_file_resolve_relative_path(folder, g_strstrip(path));
    g_autoptr(GError) failure = NULL;
    g_autoptr(PlNet) net = pl_library_read_net(net_file, &failure);
    if (!net) {
        g_autofree char *cause = pl_error_locate(failure, path);
        return pl_fail(error, PL_ERROR_INVALID, "%s", cause);
    }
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
            pl_fail(error, PL_ERROR_INVALID, "the Solution changes nothing"));
}

static gboolean add_setting(gpointer settings, const char *name, const char *value,
                            GError **error G_GNUC_UNUSED)
{
    g_hash_table_insert(settings, g_strdup(name), g_strdup(value));
    return TRUE;
}

static gboolean read_lens(PlLessonStep *step, GKeyFile *keys, const char *group, GError **error)
{
    g_autofree char *lens = inherited(keys, group, "Lens");
    g_autofree char *transition = inherited(keys, group, "Transition");
    g_autofree char *selected = inherited(keys, group, "Select");
    g_auto(GStrv) names = split(selected, ";");
    step->lens = lens ? pl_lens_find(g_strstrip(lens)) : pl_lens_at(0);
    if (!step->lens)
        return pl_fail(error, PL_ERROR_INVALID, "there is no lens “%s”", lens);
    if (transition) {
        const PlNode *node = find_node(step->net, g_strstrip(transition), PL_TRANSITION, error);
        if (!node)
            return FALSE;
        step->reference = node->element.id;
    }
    return read_flag(keys, group, "CycleTime", &step->as_cycle_time, error) &&
           read_pairs(keys, group, "Options", add_setting, step->settings, error) &&
           find_nodes(step->net, names, PL_N_KINDS, step->selection, error);
}

static gboolean read_step(PlLessonStep *step, GFile *file, GKeyFile *keys, const char *group, GError **error)
{
    step->text = g_key_file_get_string(keys, group, "Text", NULL);
    step->task = g_key_file_get_string(keys, group, "Try", NULL);
    step->answer = g_key_file_get_string(keys, group, "Answer", NULL);
    if (!step->text)
        return pl_fail(error, PL_ERROR_INVALID, "there is no Text");
    if (!step->task && step->answer)
        return pl_fail(error, PL_ERROR_INVALID, "an Answer needs a Try");
    if (!step->answer && g_key_file_has_key(keys, group, "Solution", NULL))
        return pl_fail(error, PL_ERROR_INVALID, "a Solution needs an Answer");
    return read_nets(step, file, keys, group, error) && read_lens(step, keys, group, error);
}

/* A misspelt key would otherwise pass unseen. The tests read Check and CheckSolution. */
static gboolean check_keys(GKeyFile *keys, const char *group, GError **error)
{
    static const char *const of_head[] = {"Title", "Summary", NULL};
    static const char *const of_step[] = {"Text",  "Try",           "Solution", "Answer",
                                          "Check", "CheckSolution", NULL};
    static const char *const of_both[] = {"Net",    "Notes",      "Set",       "Lens", "Options",
                                          "Select", "Transition", "CycleTime", NULL};
    g_auto(GStrv) names = g_key_file_get_keys(keys, group, NULL, NULL);
    for (char **name = names; *name; name++) {
        if (!g_strv_contains(of_both, *name) &&
            !g_strv_contains(g_str_equal(group, HEAD) ? of_head : of_step, *name))
            return pl_fail(error, PL_ERROR_INVALID, "“%s” is not a key of this group", *name);
        g_autoptr(GError) failure = NULL;
        g_free(g_key_file_get_string(keys, group, *name, &failure));
        if (failure)
            return pl_fail(error, PL_ERROR_INVALID, "%s must be UTF-8 text, with each backslash doubled",
                           *name);
    }
    return TRUE;
}

/* GKeyFile merges groups of one name, which would swallow a step. */
static gboolean check_group_is_single(GStrv lines, const char *group, GError **error)
{
    g_autofree char *heading = g_strdup_printf("[%s]", group);
    guint count = 0;
    for (char **line = lines; *line; line++)
        count += g_str_equal(*line, heading);
    return count < 2 || pl_fail(error, PL_ERROR_INVALID, "the name is used twice; give each step its own");
}

static PlLessonStep *add_step(PlLesson *lesson)
{
    PlLessonStep *step = g_new0(PlLessonStep, 1);
    step->settings = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    step->selection = g_array_new(FALSE, FALSE, sizeof(PlId));
    g_ptr_array_add(lesson->steps, step);
    return step;
}

PlLesson *pl_lesson_read(GFile *file, GError **error)
{
    g_autofree char *content = NULL;
    if (!g_file_load_contents(file, NULL, &content, NULL, NULL, error))
        return NULL;
    const char *text = content + (g_str_has_prefix(content, BYTE_ORDER_MARK) ? strlen(BYTE_ORDER_MARK) : 0);
    g_autoptr(GKeyFile) keys = g_key_file_new();
    if (!g_key_file_load_from_data(keys, text, strlen(text), G_KEY_FILE_NONE, error))
        return NULL;
    g_autoptr(PlLesson) lesson = g_new(PlLesson, 1);
    *lesson = (PlLesson){g_key_file_get_string(keys, HEAD, "Title", NULL),
                         g_key_file_get_string(keys, HEAD, "Summary", NULL),
                         g_ptr_array_new_with_free_func(free_step)};
    g_auto(GStrv) lines = split(text, "\n");
    g_auto(GStrv) groups = g_key_file_get_groups(keys, NULL);
    for (char **group = groups; *group; group++) {
        if (!check_group_is_single(lines, *group, error) || !check_keys(keys, *group, error) ||
            (!g_str_equal(*group, HEAD) && !read_step(add_step(lesson), file, keys, *group, error))) {
            pl_error_set_line(error, 0); /* it would be a line of the net's file */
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

static gboolean same_transition(const PlTransition *a, const PlTransition *b)
{
    return a->timing == b->timing && a->servers == b->servers && a->priority == b->priority &&
           fabs(a->rate - b->rate) <= 1e-9 * a->rate && pl_expr_equal(a->rate_expr, b->rate_expr) &&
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
    if (!system)
        return FALSE;
    for (guint32 p = 0; p < system->n_places; p++)
        if (wanted->marking[p] != system->marking[p] ||
            wanted->places[p].capacity != system->places[p].capacity ||
            !pl_net_place_at(step->solution, p)->place_in_cut != !pl_net_place_at(net, p)->place_in_cut)
            return FALSE;
    for (guint32 t = 0; t < system->n_transitions; t++)
        if (!same_transition(&wanted->transitions[t], &system->transitions[t]))
            return FALSE;
    return TRUE;
}
