#include "ui/document/document.h"

#include <glib/gstdio.h>

#include "ui/draw/export/export.h"

/* Snapshots share their elements, so a step costs 16 bytes an element. The history is cut to this many. */
#define MAX_ELEMENTS_IN_HISTORY 30000000
#define LEAST_STEPS 50

typedef struct {
    PlNet *net; /* on the far side of the step */
    char *label;
} Step;

struct _PlDocument {
    GObject parent;
    PlNet *net, *preview;
    PlNet *saved; /* NULL when no snapshot is safe on disk */
    GQueue undo, redo;
    gboolean may_repeat;
    GArray *selection;
    char *source, *title;
    gboolean source_is_native, source_is_gone;
    char *version;  /* of the source on disk */
    char *imported; /* the file of another format that it was read from, even after a save elsewhere */
};

G_DEFINE_FINAL_TYPE(PlDocument, pl_document, G_TYPE_OBJECT)

static void free_step(gpointer data)
{
    Step *step = data;
    pl_net_unref(step->net);
    g_free(step->label);
    g_free(step);
}

static void finalize(GObject *object)
{
    PlDocument *self = PL_DOCUMENT(object);
    pl_net_unref(self->net);
    g_clear_pointer(&self->preview, pl_net_unref);
    g_clear_pointer(&self->saved, pl_net_unref);
    g_queue_clear_full(&self->undo, free_step);
    g_queue_clear_full(&self->redo, free_step);
    g_array_unref(self->selection);
    g_free(self->source);
    g_free(self->title);
    g_free(self->version);
    g_free(self->imported);
    G_OBJECT_CLASS(pl_document_parent_class)->finalize(object);
}

static void pl_document_class_init(PlDocumentClass *class)
{
    static const char *const signals[] = {"changed", "selection-changed", "file-changed"};
    G_OBJECT_CLASS(class)->finalize = finalize;
    for (gsize i = 0; i < G_N_ELEMENTS(signals); i++)
        g_signal_new(signals[i], PL_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void pl_document_init(PlDocument *self)
{
    self->selection = g_array_new(FALSE, FALSE, sizeof(PlId));
}

PlDocument *pl_document_new(const PlNet *net)
{
    PlDocument *self = g_object_new(PL_TYPE_DOCUMENT, NULL);
    self->net = net ? pl_net_ref(net) : pl_net_new();
    self->saved = pl_net_ref(self->net);
    return self;
}

const PlNet *pl_document_net(PlDocument *self)
{
    return self->preview ? self->preview : self->net;
}

const PlNet *pl_document_committed(PlDocument *self)
{
    return self->net;
}

static void set_net(PlNet **slot, const PlNet *net)
{
    g_autoptr(PlNet) old = *slot;
    *slot = net ? pl_net_ref(net) : NULL;
}

/* Keeps the ids that the net has, and says whether that changed the selection. */
static gboolean set_selection(PlDocument *self, const PlId *ids, guint count)
{
    g_autoptr(GArray) old = self->selection;
    self->selection = g_array_sized_new(FALSE, FALSE, sizeof(PlId), count);
    for (guint i = 0; i < count; i++)
        if (pl_net_element(pl_document_net(self), ids[i]))
            g_array_append_val(self->selection, ids[i]);
    pl_ids_sort(self->selection);
    return !pl_ids_equal(old, self->selection);
}

static void announce(PlDocument *self, gboolean committed)
{
    const gboolean deselected =
        set_selection(self, (const PlId *)self->selection->data, self->selection->len);
    g_signal_emit_by_name(self, "changed");
    if (deselected)
        g_signal_emit_by_name(self, "selection-changed");
    if (committed)
        g_signal_emit_by_name(self, "file-changed");
}

static void push_step(GQueue *steps, const PlNet *net, const char *label)
{
    const Step step = {pl_net_ref(net), g_strdup(label)};
    g_queue_push_head(steps, g_memdup2(&step, sizeof step));
    while (steps->length > MAX(LEAST_STEPS, MAX_ELEMENTS_IN_HISTORY / pl_net_id_limit(net)))
        free_step(g_queue_pop_tail(steps));
}

static gboolean commit(PlDocument *self, const PlNet *edited, const char *label, gboolean repeats)
{
    if (pl_net_equal(edited, self->net)) {
        pl_document_cancel_preview(self);
        return FALSE;
    }
    const Step *last = g_queue_peek_head(&self->undo);
    const gboolean joins = repeats && self->may_repeat && last && g_str_equal(last->label, label);
    self->may_repeat = repeats;
    if (!joins) {
        push_step(&self->undo, self->net, label);
    } else if (pl_net_equal(edited, last->net)) {
        free_step(g_queue_pop_head(&self->undo));
        self->may_repeat = FALSE;
    }
    g_queue_clear_full(&self->redo, free_step);
    set_net(&self->net, edited);
    set_net(&self->preview, NULL);
    announce(self, TRUE);
    return TRUE;
}

gboolean pl_document_commit(PlDocument *self, const PlNet *edited, const char *label)
{
    return commit(self, edited, label, FALSE);
}

gboolean pl_document_commit_repeat(PlDocument *self, const PlNet *edited, const char *label)
{
    return commit(self, edited, label, TRUE);
}

void pl_document_preview(PlDocument *self, const PlNet *edited)
{
    set_net(&self->preview, edited);
    announce(self, FALSE);
}

void pl_document_cancel_preview(PlDocument *self)
{
    if (self->preview)
        pl_document_preview(self, NULL);
}

static const char *next_label(GQueue *steps)
{
    const Step *step = g_queue_peek_head(steps);
    return step ? step->label : NULL;
}

const char *pl_document_undo_label(PlDocument *self)
{
    return next_label(&self->undo);
}

const char *pl_document_redo_label(PlDocument *self)
{
    return next_label(&self->redo);
}

static void travel(PlDocument *self, GQueue *from, GQueue *to)
{
    Step *step = g_queue_pop_head(from);
    if (!step) {
        pl_document_cancel_preview(self);
        return;
    }
    PlNet *left = self->net;
    self->net = step->net;
    step->net = left;
    g_queue_push_head(to, step);
    self->may_repeat = FALSE;
    set_net(&self->preview, NULL);
    announce(self, TRUE);
}

void pl_document_undo(PlDocument *self)
{
    travel(self, &self->undo, &self->redo);
}

void pl_document_redo(PlDocument *self)
{
    travel(self, &self->redo, &self->undo);
}

const PlId *pl_document_selection(PlDocument *self, guint *count)
{
    *count = self->selection->len;
    return (const PlId *)self->selection->data;
}

gboolean pl_document_is_selected(PlDocument *self, PlId id)
{
    return pl_ids_contain((const PlId *)self->selection->data, self->selection->len, id);
}

void pl_document_select(PlDocument *self, const PlId *ids, guint count)
{
    if (set_selection(self, ids, count)) {
        self->may_repeat = FALSE;
        g_signal_emit_by_name(self, "selection-changed");
    }
}

const char *pl_document_path(PlDocument *self)
{
    return self->source_is_native ? self->source : NULL;
}

const char *pl_document_source(PlDocument *self)
{
    return self->source;
}

const char *pl_document_title(PlDocument *self)
{
    return self->title ? self->title : *pl_net_name(self->net) ? pl_net_name(self->net) : "Untitled net";
}

gboolean pl_document_is_modified(PlDocument *self)
{
    return !self->saved || self->source_is_gone ||
           (self->saved != self->net && !pl_net_equal(self->saved, self->net));
}

void pl_document_accept(PlDocument *self)
{
    set_net(&self->saved, self->net);
    self->may_repeat = FALSE;
    g_signal_emit_by_name(self, "file-changed");
}

/* The size is part of it because some file systems keep times only to the second. */
static char *version_on_disk(const char *path)
{
    GStatBuf status;
    if (g_stat(path, &status) != 0)
        return NULL;
    return g_strdup_printf("%" G_GINT64_FORMAT ".%09ld %" G_GINT64_FORMAT, (gint64)status.st_mtim.tv_sec,
                           status.st_mtim.tv_nsec, (gint64)status.st_size);
}

gboolean pl_is_same_file(const char *first, const char *second)
{
    GStatBuf a, b;
    return first && second && g_stat(first, &a) == 0 && g_stat(second, &b) == 0 && a.st_dev == b.st_dev &&
           a.st_ino == b.st_ino;
}

/* The file at `path` now holds the current snapshot. */
static void set_source(PlDocument *self, const char *path, gboolean is_native)
{
    g_autofree char *old = self->source;
    self->source = g_canonicalize_filename(path, NULL);
    self->source_is_native = is_native;
    self->source_is_gone = FALSE;
    if (!is_native || pl_is_same_file(self->imported, self->source)) {
        g_free(self->imported);
        self->imported = is_native ? NULL : g_strdup(self->source);
    }
    g_free(self->title);
    self->title = g_filename_display_basename(self->source);
    g_free(self->version);
    self->version = version_on_disk(self->source);
    pl_document_accept(self);
}

/* A net that is one of several in its file has its own name in the title. */
static void set_import(PlDocument *self, const PlImport *import, const char *path)
{
    set_source(self, path, import->native);
    if (import->net_names->len > 1) {
        g_autofree char *file_name = self->title;
        self->title = g_strdup_printf("%s in %s", pl_net_name(self->net), file_name);
        g_signal_emit_by_name(self, "file-changed");
    }
}

const char *pl_document_imported(PlDocument *self)
{
    return self->imported;
}

PlDocument *pl_document_new_from_import(const PlImport *import, const char *path)
{
    PlDocument *self = pl_document_new(import->net);
    set_import(self, import, path);
    return self;
}

PlDocument *pl_document_new_recovered(const PlNet *net, const char *path, const char *version)
{
    PlDocument *self = pl_document_new(net);
    if (path) {
        set_source(self, path, TRUE);
        g_free(self->version);
        self->version = g_strdup(version);
    }
    set_net(&self->saved, NULL);
    return self;
}

const char *pl_document_version(PlDocument *self)
{
    return self->version;
}

gboolean pl_document_changed_on_disk(PlDocument *self)
{
    g_autofree char *version = self->source ? version_on_disk(self->source) : NULL;
    return version && g_strcmp0(version, self->version) != 0;
}

gboolean pl_document_check_file_gone(PlDocument *self)
{
    const gboolean gone = self->source_is_native && !g_file_test(self->source, G_FILE_TEST_EXISTS);
    if (gone != self->source_is_gone) {
        self->source_is_gone = gone;
        g_signal_emit_by_name(self, "file-changed");
    }
    return gone;
}

/* Of several nets in a file, another is taken only when the document's own is no longer there. */
static PlImport *read_again(PlDocument *self, GError **error)
{
    g_autoptr(GError) failure = NULL;
    PlImport *import =
        pl_read_file(self->source, self->source_is_native ? NULL : pl_net_name(self->net), &failure);
    if (g_error_matches(failure, PL_ERROR, PL_ERROR_USAGE))
        return pl_read_file(self->source, NULL, error);
    if (!import)
        g_propagate_error(error, g_steal_pointer(&failure));
    return import;
}

/* For a file that has no positions: its nodes stay where those of the same names are. */
static void keep_positions(PlNet *net, const PlNet *old)
{
    g_autoptr(GHashTable) by_name = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < pl_net_n_nodes(old); i++)
        g_hash_table_insert(by_name, pl_net_node_at(old, i)->name,
                            GUINT_TO_POINTER(pl_net_node_at(old, i)->element.id));
    for (guint i = 0; i < pl_net_n_nodes(net); i++) {
        PlNode *node = pl_net_edit_node(net, pl_net_node_at(net, i)->element.id);
        const PlNode *known = pl_net_node(old, GPOINTER_TO_UINT(g_hash_table_lookup(by_name, node->name)));
        if (known) {
            node->at = known->at;
            node->angle = known->angle;
        }
    }
}

gboolean pl_document_reload(PlDocument *self, GError **error)
{
    g_autoptr(PlImport) import = read_again(self, error);
    if (!import)
        return FALSE;
    pl_document_select(self, NULL, 0);
    g_autoptr(PlNet) net = pl_net_copy(import->net);
    if (import->needs_layout)
        keep_positions(net, pl_document_committed(self));
    pl_document_commit(self, net, "Reload");
    set_import(self, import, self->source);
    return TRUE;
}

gboolean pl_document_save(PlDocument *self, const char *path, GError **error)
{
    if (pl_is_same_file(self->imported, path))
        return pl_fail(error, PL_ERROR_FILE,
                       "this is the file of another tool that the net was read from; choose another name");
    g_autoptr(GBytes) bytes = pl_write_native(self->net);
    if (!pl_export_write(bytes, path, error))
        return FALSE;
    set_source(self, path, TRUE);
    return TRUE;
}
