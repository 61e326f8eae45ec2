#include "app/saving.h"

#include <glib/gi18n.h>

#include "app/application.h"
#include "ui/document/pending.h"

char *pl_suggest_folder(PlDocument *document)
{
    return pl_document_source(document) ? g_path_get_dirname(pl_document_source(document)) : NULL;
}

char *pl_suggest_name(PlDocument *document, const PlFileKind *kinds)
{
    g_autofree char *name = g_strdup(pl_document_title(document));
    const gboolean is_taken =
        kinds && !pl_document_path(document) && pl_document_imported(document) && pl_is_of_kinds(name, kinds);
    char *dot = pl_document_source(document) ? strrchr(name, '.') : NULL;
    if (dot && dot > name)
        *dot = '\0';
    return g_strconcat(name, is_taken ? "-petrilens" : NULL, NULL);
}

static PlWindow *find_window(const char *(*file_of)(PlDocument *), const char *path)
{
    g_autoptr(GPtrArray) windows = pl_windows();
    for (guint i = 0; i < windows->len; i++) {
        PlDocument *document = pl_window_document(windows->pdata[i]);
        if (document && pl_is_same_file(file_of(document), path))
            return windows->pdata[i];
    }
    return NULL;
}

PlWindow *pl_window_saving_to(const char *path)
{
    return find_window(pl_document_path, path);
}

gboolean pl_check_destination(const char *path, PlWindow *owner, GError **error)
{
    g_autofree char *name = g_filename_display_basename(path);
    if (owner && pl_is_same_file(path, pl_document_path(pl_window_document(owner))))
        return TRUE;
    if (find_window(pl_document_imported, path))
        return pl_fail(error, PL_ERROR_FILE,
                       _("“%s” was imported, and may hold more than PetriLens writes; choose another name"),
                       name);
    return !pl_window_saving_to(path) ||
           pl_fail(error, PL_ERROR_FILE, _("“%s” is open in a window; close that, or choose another name"),
                   name);
}

static gboolean write_document(PlWindow *window, const char *path)
{
    PlDocument *document = pl_window_document(window);
    g_autoptr(GError) error = NULL;
    if (!pl_check_destination(path, window, &error) || !pl_document_save(document, path, &error)) {
        pl_show_error(window, _("Cannot Save the Net"), NULL, error);
        return FALSE;
    }
    pl_application_add_recent(pl_application_get(), pl_document_path(document));
    return TRUE;
}

/* Text that is not valid stays in its entry, and the document stays modified. */
static void write_and_stay(gpointer window, const char *path)
{
    if (!path || !pl_window_document(window) || !write_document(window, path))
        return;
    g_autoptr(GPtrArray) invalid = pl_document_invalid_pending(pl_window_document(window));
    if (invalid->len > 0)
        pl_window_toast(window, invalid->pdata[0]);
}

static void write_and_close(gpointer window, const char *path)
{
    if (!path || !pl_window_document(window))
        return;
    pl_document_keep_pending(pl_window_document(window));
    if (write_document(window, path))
        gtk_window_destroy(window);
}

static void choose_path(PlWindow *window, PlPathFunc write)
{
    static const PlFileKind kinds[] = {{N_("PetriLens net (PNML)"), ".pnml"}, {0}};
    PlDocument *document = pl_window_document(window);
    g_autofree char *folder = pl_suggest_folder(document);
    g_autofree char *name = pl_suggest_name(document, kinds);
    pl_choose_save(window, _("Save"), folder, name, kinds, write, window);
}

static void answer_conflict(GObject *dialog, const char *response, PlWindow *window)
{
    const PlPathFunc write = g_object_get_data(dialog, "closes") ? write_and_close : write_and_stay;
    if (g_str_equal(response, "overwrite"))
        write(window, pl_document_path(pl_window_document(window)));
    else if (g_str_equal(response, "elsewhere"))
        choose_path(window, write);
}

static void save(PlWindow *window, gboolean closes)
{
    PlDocument *document = pl_window_document(window);
    const PlPathFunc write = closes ? write_and_close : write_and_stay;
    if (!pl_document_path(document)) {
        choose_path(window, write);
    } else if (!pl_document_changed_on_disk(document)) {
        write(window, pl_document_path(document));
    } else {
        g_autofree char *body =
            g_strdup_printf(_("Another program has changed “%s”. Saving would lose its changes."),
                            pl_document_title(document));
        AdwMessageDialog *dialog = pl_dialog_new(window, _("Overwrite the Changed File?"), body);
        adw_message_dialog_add_responses(dialog, "close", _("_Cancel"), "elsewhere", _("Save _As…"),
                                         "overwrite", _("_Overwrite"), NULL);
        adw_message_dialog_set_response_appearance(dialog, "overwrite", ADW_RESPONSE_DESTRUCTIVE);
        g_object_set_data(G_OBJECT(dialog), "closes", GINT_TO_POINTER(closes));
        g_signal_connect_object(dialog, "response", G_CALLBACK(answer_conflict), window, 0);
        gtk_window_present(GTK_WINDOW(dialog));
    }
}

void pl_save(PlWindow *window)
{
    save(window, FALSE);
}

void pl_save_as(PlWindow *window)
{
    choose_path(window, write_and_stay);
}

static void answer_closing(PlWindow *window, const char *response)
{
    g_object_set_data(G_OBJECT(window), "asking", NULL);
    if (g_str_equal(response, "discard"))
        gtk_window_destroy(GTK_WINDOW(window));
    else if (g_str_equal(response, "save"))
        save(window, TRUE);
}

static char *describe_unsaved(PlDocument *document)
{
    g_autoptr(GPtrArray) invalid = pl_document_invalid_pending(document);
    GString *text = g_string_new(NULL);
    g_string_printf(text, _("“%s” has changes that will be lost if you do not save them."),
                    pl_document_title(document));
    for (guint i = 0; i < invalid->len; i++)
        g_string_append_printf(text, "\n\n%s", (const char *)invalid->pdata[i]);
    if (invalid->len > 0)
        g_string_append_printf(text, "\n\n%s", _("Saving keeps that text in a note."));
    return g_string_free(text, FALSE);
}

gboolean pl_ask_before_closing(PlWindow *window)
{
    PlDocument *document = pl_window_document(window);
    if (document)
        pl_document_commit_pending(document);
    if (!document || !pl_document_is_modified(document))
        return FALSE;
    if (g_object_get_data(G_OBJECT(window), "asking"))
        return TRUE;
    g_autofree char *body = describe_unsaved(document);
    if (pl_window_shows_gallery(window))
        pl_window_show_gallery(window, FALSE);
    AdwMessageDialog *dialog = pl_dialog_new(window, _("Save Changes?"), body);
    adw_message_dialog_add_responses(dialog, "close", _("_Cancel"), "discard", _("_Discard"), "save",
                                     _("_Save"), NULL);
    adw_message_dialog_set_response_appearance(dialog, "discard", ADW_RESPONSE_DESTRUCTIVE);
    adw_message_dialog_set_response_appearance(dialog, "save", ADW_RESPONSE_SUGGESTED);
    adw_message_dialog_set_default_response(dialog, "save");
    g_object_set_data(G_OBJECT(window), "asking", dialog);
    g_signal_connect_object(dialog, "response", G_CALLBACK(answer_closing), window, G_CONNECT_SWAPPED);
    gtk_window_present(GTK_WINDOW(dialog));
    return TRUE;
}
