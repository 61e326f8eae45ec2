#include "ui/teaching/submission.h"

#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <string.h>

#include "analysis/base/text.h"
#include "analysis/formats/formats.h"
#include "analysis/formats/replace.h"
#include "analysis/formats/source.h"
#include "ui/teaching/variation.h"

#define HEAD "Submission"
#define MAX_MEGABYTES 16 /* tens of thousands of nodes */

struct PlSubmission {
    GKeyFile *keys;
    char *student;
};

void pl_submission_free(PlSubmission *self)
{
    g_key_file_unref(self->keys);
    g_free(self->student);
    g_free(self);
}

PlSubmission *pl_submission_new(const PlLesson *exercise, const char *student)
{
    PlSubmission *self = g_new(PlSubmission, 1);
    *self = (PlSubmission){g_key_file_new(), g_strdup(student)};
    g_key_file_set_string(self->keys, HEAD, "Exercise", exercise->id);
    g_key_file_set_string(self->keys, HEAD, "Student", student);
    return self;
}

static char *read_text(const char *path, GError **error)
{
    GStatBuf status;
    if (g_stat(path, &status) == 0 && (!S_ISREG(status.st_mode) || status.st_size > MAX_MEGABYTES << 20)) {
        pl_fail(error, PL_ERROR_FILE, _("a submission is an ordinary file of at most %d MB"), MAX_MEGABYTES);
        return NULL;
    }
    GBytes *bytes = pl_source_load(path, error);
    g_autoptr(PlNotices) notices = pl_notices_new();
    return bytes ? pl_source_decode(bytes, notices, error) : NULL;
}

PlSubmission *pl_submission_read(const PlLesson *exercise, const char *path, GError **error)
{
    g_autofree char *text = read_text(path, error);
    if (!text)
        return NULL;
    g_autoptr(PlSubmission) self = g_new0(PlSubmission, 1);
    self->keys = g_key_file_new();
    const gboolean parsed = g_key_file_load_from_data(self->keys, text, strlen(text), G_KEY_FILE_NONE, NULL);
    g_autofree char *id = g_key_file_get_string(self->keys, HEAD, "Exercise", NULL);
    self->student = g_key_file_get_string(self->keys, HEAD, "Student", NULL);
    if (!parsed || !id || !self->student)
        pl_fail(error, PL_ERROR_INVALID, _("the file is damaged, or was not saved with Hand In"));
    else if (!g_str_equal(id, exercise->id))
        pl_fail(error, PL_ERROR_INVALID, _("the file answers another exercise, “%s”"), id);
    else
        return g_steal_pointer(&self);
    return NULL;
}

gboolean pl_submission_write(PlSubmission *self, const char *path, GError **error)
{
    gsize size;
    char *text = g_key_file_to_data(self->keys, &size, NULL);
    g_autoptr(GBytes) bytes = g_bytes_new_take(text, size);
    g_autoptr(PlReplacement) replacement = pl_replacement_prepare(path, bytes, error);
    return replacement && pl_replacement_commit(replacement, error);
}

const char *pl_submission_student(const PlSubmission *self)
{
    return self->student;
}

static char *group_of(const PlLessonStep *step)
{
    return g_strconcat("Step ", step->name, NULL);
}

void pl_submission_set(PlSubmission *self, const PlLessonStep *step, const PlNet *net, const char *typed)
{
    g_autofree char *group = group_of(step);
    g_autofree char *answer = NULL;
    pl_set_text(&answer, typed);
    g_key_file_remove_group(self->keys, group, NULL);
    if (answer)
        g_key_file_set_string(self->keys, group, "Value", answer);
    if (!net || pl_net_equal(net, step->net))
        return;
    g_autoptr(GBytes) bytes = pl_write_native(net);
    g_autofree char *text = g_strndup(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
    g_key_file_set_string(self->keys, group, "Net", text);
}

PlNet *pl_submission_net(const PlSubmission *self, const PlLessonStep *step, GError **error)
{
    g_autofree char *group = group_of(step);
    char *text = g_key_file_get_string(self->keys, group, "Net", NULL);
    if (!text)
        return NULL;
    g_autoptr(GBytes) bytes = g_bytes_new_take(text, strlen(text));
    g_autoptr(PlImport) import = pl_read_bytes(bytes, NULL, error);
    return import ? pl_net_ref(import->net) : NULL;
}

char *pl_submission_typed(const PlSubmission *self, const PlLessonStep *step)
{
    g_autofree char *group = group_of(step);
    return g_key_file_get_string(self->keys, group, "Value", NULL);
}

char *pl_submission_draft_path(const PlLesson *exercise, const char *student)
{
    g_autofree char *folder = g_build_filename(g_get_user_state_dir(), "petrilens", "exercises", NULL);
    g_autofree char *key = pl_student_key(student);
    g_autofree char *both = g_strconcat(key, "\n", exercise->id, NULL);
    g_autofree char *hash = g_compute_checksum_for_string(G_CHECKSUM_SHA256, both, -1);
    g_mkdir_with_parents(folder, 0700);
    return g_strconcat(folder, G_DIR_SEPARATOR_S, hash, PL_SUBMISSION_SUFFIX, NULL);
}
