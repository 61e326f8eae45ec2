#include "analysis/formats/notices.h"

#include <glib/gi18n.h>
#include <string.h>

/* A warning lists this many names and counts the rest, so that it fits a line or two. */
#define MAX_SUBJECTS 5U

typedef struct {
    char *sentence;
    GString *subjects;
    char *last_subject;
    guint n_subjects;
} Notice;

struct PlNotices {
    GArray *all;
};

static void notice_clear(gpointer data)
{
    Notice *notice = data;
    g_free(notice->sentence);
    g_free(notice->last_subject);
    g_string_free(notice->subjects, TRUE);
}

PlNotices *pl_notices_new(void)
{
    PlNotices *notices = g_new(PlNotices, 1);
    notices->all = g_array_new(FALSE, FALSE, sizeof(Notice));
    g_array_set_clear_func(notices->all, notice_clear);
    return notices;
}

void pl_notices_free(PlNotices *notices)
{
    g_array_unref(notices->all);
    g_free(notices);
}

static Notice *notice_for(PlNotices *notices, const char *sentence)
{
    guint i = 0;
    while (i < notices->all->len && strcmp(g_array_index(notices->all, Notice, i).sentence, sentence) != 0)
        i++;
    if (i == notices->all->len) {
        Notice fresh = {g_strdup(sentence), g_string_new(NULL), NULL, 0};
        g_array_append_val(notices->all, fresh);
    }
    return &g_array_index(notices->all, Notice, i);
}

void pl_notices_add(PlNotices *notices, const char *sentence, const char *subject)
{
    Notice *notice = notice_for(notices, sentence);
    if (!subject || g_strcmp0(subject, notice->last_subject) == 0)
        return;
    g_free(notice->last_subject);
    notice->last_subject = g_strdup(subject);
    if (++notice->n_subjects <= MAX_SUBJECTS)
        g_string_append_printf(notice->subjects, "%s%s", notice->n_subjects == 1 ? "" : ", ", subject);
}

static char *notice_text(const Notice *notice)
{
    if (notice->n_subjects == 0)
        return g_strdup(notice->sentence);
    if (notice->n_subjects <= MAX_SUBJECTS)
        /* Translators: a warning, then the names that it concerns. */
        return g_strdup_printf(C_("warning", "%s: %s"), notice->sentence, notice->subjects->str);
    const guint more = notice->n_subjects - MAX_SUBJECTS;
    /* Translators: a warning, then some of the names that it concerns. */
    return g_strdup_printf(ngettext("%s: %s and %u more", "%s: %s and %u more", more), notice->sentence,
                           notice->subjects->str, more);
}

void pl_notices_list(const PlNotices *notices, GPtrArray *warnings)
{
    for (guint i = 0; warnings && i < notices->all->len; i++)
        g_ptr_array_add(warnings, notice_text(&g_array_index(notices->all, Notice, i)));
}
