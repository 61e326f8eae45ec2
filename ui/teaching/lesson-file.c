#include "ui/teaching/lesson-file.h"

#include <glib/gi18n.h>
#include <string.h>

#include "analysis/base/error.h"
#include "analysis/formats/source.h"

GStrv pl_lesson_split(const char *text, const char *separator)
{
    g_auto(GStrv) words = g_strsplit(text ? text : "", separator, -1);
    g_autoptr(GStrvBuilder) kept = g_strv_builder_new();
    for (char **word = words; *word; word++)
        if (*g_strstrip(*word))
            g_strv_builder_add(kept, *word);
    return g_strv_builder_end(kept);
}

char *pl_lesson_inherited(GKeyFile *keys, const char *group, const char *key)
{
    return g_key_file_get_string(keys, g_key_file_has_key(keys, group, key, NULL) ? group : PL_LESSON_HEAD,
                                 key, NULL);
}

void pl_lesson_blame_group(GError **error, const char *group)
{
    pl_error_set_line(error, 0); /* it would be a line of the net's file */
    g_prefix_error(error, _("in [%s], "), group);
}

static const char *find_keyword(const char *const *keywords, const char *word)
{
    for (; *keywords; keywords++)
        if (pl_is_keyword(word, *keywords))
            return *keywords;
    return NULL;
}

/* The manual's spelling of a key, or NULL. Only the tests read Check and CheckSolution. */
static const char *find_key(const char *name, gboolean in_head)
{
    static const char *const of_head[] = {"Title", "Summary", "Vary", NULL};
    static const char *const of_step[] = {"Text", "Try",   "Solution", "Answer",  "Check", "CheckSolution",
                                          "Goal", "Value", "Like",     "LikeSet", NULL};
    static const char *const of_both[] = {
        "Net",      "Notes",    "Set",       "Lens",       "Options",   "Select", "Transition", "CycleTime",
        "Maximise", "Minimise", "MayChange", "MaxChanges", "Tolerance", "Points", "Hide",       NULL};
    const char *key = find_keyword(of_both, name);
    return key ? key : find_keyword(in_head ? of_head : of_step, name);
}

/* `name` is the group's name in `keys`. */
static gboolean copy_group(GKeyFile *written, const char *group, GKeyFile *keys, const char *name,
                           GError **error)
{
    g_auto(GStrv) words = g_key_file_get_keys(written, group, NULL, NULL);
    const gboolean is_head = g_str_equal(name, PL_LESSON_HEAD);
    if (!is_head && !*words)
        return pl_fail(error, PL_ERROR_INVALID, _("there is no Text"));
    for (char **word = words; *word; word++) {
        const char *locale = *word + strcspn(*word, "[");
        g_autofree char *stem = g_strndup(*word, (gsize)(locale - *word));
        const char *key = find_key(stem, is_head);
        if (!key)
            return pl_fail(error, PL_ERROR_INVALID, _("“%s” is not a key of this group"), *word);
        g_autoptr(GError) failure = NULL;
        g_autofree char *value = g_key_file_get_string(written, group, *word, &failure);
        if (failure)
            return pl_fail(error, PL_ERROR_INVALID, _("%s must be written with each backslash doubled"), key);
        g_autofree char *full_key = g_strconcat(key, locale, NULL);
        g_key_file_set_string(keys, name, full_key, g_strchomp(value));
    }
    return TRUE;
}

/* GKeyFile merges groups of one name, which would lose a step. */
static gboolean check_group_is_single(GStrv lines, const char *group, GError **error)
{
    g_autofree char *heading = g_strdup_printf("[%s]", group);
    guint count = 0;
    for (char **line = lines; *line; line++)
        count += g_str_equal(*line, heading);
    return count < 2 || pl_fail(error, PL_ERROR_INVALID, _("the name is used twice; give each step its own"));
}

/* The exact spelling goes first, so that a step may be called "lesson" or "Exercise". */
static const char *find_head(GKeyFile *written, GStrv groups)
{
    const char *head = g_key_file_has_group(written, PL_LESSON_HEAD)
                           ? PL_LESSON_HEAD
                           : find_keyword((const char *const *)groups, PL_LESSON_HEAD);
    return head ? head : find_keyword((const char *const *)groups, PL_EXERCISE_HEAD);
}

GKeyFile *pl_lesson_file_read(GFile *file, gboolean *is_exercise, GError **error)
{
    GBytes *bytes = g_file_is_native(file) ? pl_source_load(g_file_peek_path(file), error)
                                           : g_file_load_bytes(file, NULL, NULL, error);
    g_autoptr(PlNotices) notices = pl_notices_new();
    g_autofree char *text = bytes ? pl_source_decode(bytes, notices, error) : NULL;
    g_autoptr(GKeyFile) written = g_key_file_new();
    if (!text || !g_key_file_load_from_data(written, text, strlen(text), G_KEY_FILE_KEEP_TRANSLATIONS, error))
        return NULL;

    g_autoptr(GKeyFile) keys = g_key_file_new();
    g_auto(GStrv) lines = pl_lesson_split(text, "\n");
    g_auto(GStrv) groups = g_key_file_get_groups(written, NULL);
    const char *head = find_head(written, groups);
    *is_exercise = head && pl_is_keyword(head, PL_EXERCISE_HEAD);
    for (char **group = groups; *group; group++) {
        const char *name = g_strcmp0(*group, head) == 0 ? PL_LESSON_HEAD : *group;
        if (!check_group_is_single(lines, *group, error) || !copy_group(written, *group, keys, name, error)) {
            pl_lesson_blame_group(error, *group);
            return NULL;
        }
    }
    return g_steal_pointer(&keys);
}
