/* The document's file: reading it again, saving, and noticing what other programs do to it. */
#include <glib/gi18n.h>
#include <glib/gstdio.h>

#include "analysis/formats/replace.h"
#include "ui/document/document-private.h"
#include "ui/document/file-version.h"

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
    if (self->title)
        return self->title;
    return *pl_net_name(self->net) ? pl_net_name(self->net) : _("Untitled net");
}

gboolean pl_is_same_file(const char *first, const char *second)
{
    GStatBuf a, b;
    return first && second && g_stat(first, &a) == 0 && g_stat(second, &b) == 0 && a.st_dev == b.st_dev &&
           a.st_ino == b.st_ino;
}

/* The file at `path` holds the current snapshot. Takes its digest. */
static void set_source(PlDocument *self, const char *path, gboolean is_native, char *digest)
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
    self->version = digest;
    g_clear_pointer(&self->checked_status, g_free);
    pl_document_accept(self);
}

/* A net that is one of several in its file has its own name in the title. */
static void set_import(PlDocument *self, const PlImport *import, const char *path)
{
    set_source(self, path, import->native, pl_file_digest(path));
    if (import->net_names->len > 1) {
        g_autofree char *file_name = self->title;
        /* Translators: the name of a net, and of the file that holds it. */
        self->title = g_strdup_printf(_("%s in %s"), pl_net_name(self->net), file_name);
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
        g_autofree char *time_and_size = pl_file_time_and_size(path);
        const gboolean same_time_and_size = version && g_strcmp0(version, time_and_size) == 0;
        set_source(self, path, TRUE, same_time_and_size ? pl_file_digest(path) : g_strdup(version));
    }
    g_clear_pointer(&self->saved, pl_net_unref);
    return self;
}

const char *pl_document_version(PlDocument *self)
{
    return self->version;
}

gboolean pl_document_seems_changed_on_disk(PlDocument *self)
{
    g_autofree char *status = self->source ? pl_file_status(self->source) : NULL;
    if (!status)
        return FALSE;
    if (g_strcmp0(status, self->checked_status) != 0) {
        g_free(self->checked_status);
        g_free(self->checked_digest);
        self->checked_status = g_steal_pointer(&status);
        self->checked_digest = pl_file_digest(self->source);
    }
    return self->checked_digest && g_strcmp0(self->checked_digest, self->version) != 0;
}

gboolean pl_document_changed_on_disk(PlDocument *self)
{
    g_clear_pointer(&self->checked_status, g_free);
    return pl_document_seems_changed_on_disk(self);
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
    pl_document_commit(self, net, _("Reload"));
    set_import(self, import, self->source);
    return TRUE;
}

gboolean pl_document_save(PlDocument *self, const char *path, GError **error)
{
    if (pl_is_same_file(self->imported, path))
        return pl_fail(error, PL_ERROR_FILE,
                       _("this is the file of another tool that the net was read from; choose another name"));
    g_autoptr(GBytes) bytes = pl_write_native(self->net);
    g_autoptr(PlReplacement) replacement = pl_replacement_prepare(path, bytes, error);
    if (!replacement || !pl_replacement_commit(replacement, error))
        return FALSE;
    set_source(self, path, TRUE, pl_bytes_digest(bytes));
    return TRUE;
}
