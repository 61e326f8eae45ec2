#include "ui/document/drafts.h"

#include <fcntl.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#include "ui/document/pending.h"

#define DELAY_MILLISECONDS 700 /* edits within this time share one write */
#define RETRY_MILLISECONDS 2000
#define NET_SUFFIX ".pnml"
#define OWNER_SUFFIX ".owner"

struct PlDraft {
    PlDocument *document;
    guint timer, retry_timer;
    GThreadPool *writer; /* one thread, so that writes and removals keep their order */
    char *stem;
    int lock;      /* the writer's; -1 while there is no draft */
    gint failed;   /* atomic */
    gint n_queued; /* atomic: writes that have not ended */
};

/* For the writer. No net means that the draft is to go. */
typedef struct {
    PlNet *net;
    char *owner; /* the title, the version of the file and its path, with line breaks between */
} Request;

static void remove_files(const char *stem)
{
    g_autofree char *net = g_strconcat(stem, NET_SUFFIX, NULL);
    g_autofree char *owner = g_strconcat(stem, OWNER_SUFFIX, NULL);
    g_unlink(net);
    g_unlink(owner);
}

/* The open companion file, or -1 when another editor holds it. */
static int take_lock(const char *stem, int flags)
{
    g_autofree char *path = g_strconcat(stem, OWNER_SUFFIX, NULL);
    const int file = g_open(path, O_RDWR | O_CLOEXEC | flags, 0600);
    if (file < 0 || flock(file, LOCK_EX | LOCK_NB) == 0)
        return file;
    close(file);
    return -1;
}

static gboolean write_draft(PlDraft *draft, const Request *request)
{
    g_autofree char *folder = g_path_get_dirname(draft->stem);
    if (draft->lock < 0 && g_mkdir_with_parents(folder, 0700) == 0)
        draft->lock = take_lock(draft->stem, O_CREAT);
    const gssize length = (gssize)strlen(request->owner);
    if (draft->lock < 0 || pwrite(draft->lock, request->owner, (gsize)length, 0) != length ||
        ftruncate(draft->lock, length) != 0)
        return FALSE;
    g_autofree char *path = g_strconcat(draft->stem, NET_SUFFIX, NULL);
    return pl_write_file(request->net, path, NULL, NULL);
}

static void serve_request(gpointer data, gpointer owner)
{
    PlDraft *draft = owner;
    g_autofree Request *request = data;
    if (request->net) {
        g_atomic_int_set(&draft->failed, !write_draft(draft, request));
        g_atomic_int_add(&draft->n_queued, -1);
        pl_net_unref(request->net);
        g_free(request->owner);
        return;
    }
    g_atomic_int_set(&draft->failed, FALSE);
    if (draft->lock >= 0) {
        remove_files(draft->stem);
        close(draft->lock);
        draft->lock = -1;
    }
}

static void queue_write(PlDraft *draft)
{
    g_autofree char *title = g_strdelimit(g_strdup(pl_document_title(draft->document)), "\n", ' ');
    const char *version = pl_document_version(draft->document);
    const Request request = {
        pl_document_with_pending(draft->document),
        g_strconcat(title, "\n", version ? version : "", "\n", pl_document_path(draft->document), NULL)};
    g_atomic_int_inc(&draft->n_queued);
    g_thread_pool_push(draft->writer, g_memdup2(&request, sizeof request), NULL);
}

/* Runs from a write until one has succeeded: a full disk may have room again before the next edit. */
static gboolean retry(gpointer data)
{
    PlDraft *draft = data;
    if (g_atomic_int_get(&draft->n_queued) > 0)
        return G_SOURCE_CONTINUE;
    if (pl_draft_has_failed(draft)) {
        queue_write(draft);
        return G_SOURCE_CONTINUE;
    }
    draft->retry_timer = 0;
    return G_SOURCE_REMOVE;
}

static gboolean write_and_retry(gpointer data)
{
    PlDraft *draft = data;
    queue_write(draft);
    if (!draft->retry_timer)
        draft->retry_timer = g_timeout_add(RETRY_MILLISECONDS, retry, draft);
    draft->timer = 0;
    return G_SOURCE_REMOVE;
}

static void queue_removal(PlDraft *draft)
{
    g_clear_handle_id(&draft->timer, g_source_remove);
    g_clear_handle_id(&draft->retry_timer, g_source_remove);
    g_thread_pool_push(draft->writer, g_new0(Request, 1), NULL);
}

static void follow(PlDraft *draft)
{
    if (!pl_document_is_modified(draft->document))
        queue_removal(draft);
    else if (!draft->timer)
        draft->timer = g_timeout_add(DELAY_MILLISECONDS, write_and_retry, draft);
}

PlDraft *pl_draft_new(PlDocument *document, const char *folder)
{
    g_autofree char *name = g_uuid_string_random();
    PlDraft *draft = g_new0(PlDraft, 1);
    draft->document = g_object_ref(document);
    g_signal_connect_swapped(document, "pending-changed", G_CALLBACK(follow), draft);
    g_signal_connect_swapped(document, "file-changed", G_CALLBACK(follow), draft);
    draft->writer = g_thread_pool_new(serve_request, draft, 1, FALSE, NULL);
    draft->stem = g_build_filename(folder, name, NULL);
    draft->lock = -1;
    follow(draft);
    return draft;
}

gboolean pl_draft_has_failed(const PlDraft *draft)
{
    return g_atomic_int_get(&draft->failed);
}

gboolean pl_draft_flush(PlDraft *draft)
{
    /* Even with no write due, since the last attempt may have failed. */
    g_clear_handle_id(&draft->timer, g_source_remove);
    if (pl_document_is_modified(draft->document))
        write_and_retry(draft);
    g_thread_pool_free(draft->writer, FALSE, TRUE);
    draft->writer = g_thread_pool_new(serve_request, draft, 1, FALSE, NULL);
    return !pl_draft_has_failed(draft);
}

void pl_draft_free(PlDraft *draft)
{
    queue_removal(draft);
    g_thread_pool_free(draft->writer, FALSE, TRUE);
    g_signal_handlers_disconnect_by_data(draft->document, draft);
    g_object_unref(draft->document);
    g_free(draft->stem);
    g_free(draft);
}

static void free_lost(gpointer data)
{
    PlLostDraft *lost = data;
    close(lost->lock);
    g_free(lost->title);
    g_free(lost->path);
    g_free(lost->version);
    g_free(lost->stem);
    g_free(lost);
}

static PlLostDraft *claim(const char *stem)
{
    /* A draft that has lost its companion is still somebody's work. */
    const int lock = take_lock(stem, O_CREAT);
    if (lock < 0)
        return NULL;
    /* Its editor may have removed it since the folder was listed. */
    g_autofree char *net = g_strconcat(stem, NET_SUFFIX, NULL);
    if (!g_file_test(net, G_FILE_TEST_IS_REGULAR)) {
        remove_files(stem);
        close(lock);
        return NULL;
    }
    g_autofree char *path = g_strconcat(stem, OWNER_SUFFIX, NULL);
    g_autofree char *owner = NULL;
    g_file_get_contents(path, &owner, NULL, NULL);
    g_auto(GStrv) lines = g_strsplit(owner ? owner : "", "\n", 3);
    const gboolean has_file = g_strv_length(lines) == 3 && g_path_is_absolute(lines[2]);
    const PlLostDraft lost = {.title =
                                  g_utf8_make_valid(lines[0] && *lines[0] ? lines[0] : _("Untitled net"), -1),
                              .path = has_file ? g_strdup(lines[2]) : NULL,
                              .version = has_file ? g_strdup(lines[1]) : NULL,
                              .stem = g_strdup(stem),
                              .lock = lock};
    return g_memdup2(&lost, sizeof lost);
}

GPtrArray *pl_drafts_find_lost(const char *folder)
{
    GPtrArray *found = g_ptr_array_new_with_free_func(free_lost);
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    for (const char *name; listing && (name = g_dir_read_name(listing));) {
        if (*name == '.' || !g_str_has_suffix(name, NET_SUFFIX))
            continue;
        g_autofree char *stem = g_build_filename(folder, name, NULL);
        stem[strlen(stem) - strlen(NET_SUFFIX)] = '\0';
        PlLostDraft *lost = claim(stem);
        if (lost)
            g_ptr_array_add(found, lost);
    }
    return found;
}

PlDocument *pl_lost_draft_open(const PlLostDraft *lost, GError **error)
{
    g_autofree char *path = g_strconcat(lost->stem, NET_SUFFIX, NULL);
    g_autoptr(PlImport) import = pl_read_file(path, NULL, error);
    return import ? pl_document_new_recovered(import->net, lost->path, lost->version) : NULL;
}

void pl_lost_draft_remove(const PlLostDraft *lost)
{
    remove_files(lost->stem);
}
