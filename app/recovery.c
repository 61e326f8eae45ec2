#include "app/recovery.h"

#include <glib/gi18n.h>

#include "app/application.h"
#include "app/saving.h"
#include "ui/document/drafts.h"
#include "ui/widgets/panels/dialogs.h"

static void recover(PlWindow *window, const PlLostDraft *lost)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(PlDocument) document = pl_lost_draft_open(lost, &error);
    if (!document) {
        pl_show_error(window, _("Cannot Recover the Draft"), lost->title, error);
        return;
    }
    /* A window that was opened on the same file has nothing that the draft lacks. */
    PlWindow *open = pl_window_saving_to(pl_document_path(document));
    PlWindow *shown = open && !pl_document_is_modified(pl_window_document(open))
                          ? pl_window_replace_document(open, document)
                          : pl_window_show_document(window, document);
    if (pl_workspace_flush_draft(pl_window_workspace(shown)))
        pl_lost_draft_remove(lost);
}

static void answer(GObject *dialog, const char *response, PlWindow *window)
{
    g_autoptr(GPtrArray) drafts = g_object_steal_data(dialog, "drafts");
    for (guint i = 0; drafts && i < drafts->len; i++) {
        if (g_str_equal(response, "recover"))
            recover(window, drafts->pdata[i]);
        else if (g_str_equal(response, "discard"))
            pl_lost_draft_remove(drafts->pdata[i]);
    }
}

void pl_offer_recovery(PlWindow *window)
{
    g_autoptr(GPtrArray) drafts = pl_drafts_find_lost(pl_application_drafts_folder(pl_application_get()));
    if (drafts->len == 0)
        return;
    const PlLostDraft *first = drafts->pdata[0];
    const guint others = drafts->len - 1;
    g_autofree char *body =
        others == 0
            ? g_strdup_printf(_("PetriLens ended with unsaved changes to “%s”."), first->title)
            : g_strdup_printf(ngettext("PetriLens ended with unsaved changes to “%s” and %u more.",
                                       "PetriLens ended with unsaved changes to “%s” and %u more.", others),
                              first->title, others);
    AdwMessageDialog *dialog = pl_dialog_new(window, _("Recover Unsaved Work?"), body);
    adw_message_dialog_add_responses(dialog, "close", _("_Later"), "discard", _("_Discard"), "recover",
                                     _("_Recover"), NULL);
    adw_message_dialog_set_response_appearance(dialog, "discard", ADW_RESPONSE_DESTRUCTIVE);
    adw_message_dialog_set_response_appearance(dialog, "recover", ADW_RESPONSE_SUGGESTED);
    adw_message_dialog_set_default_response(dialog, "recover");
    g_object_set_data_full(G_OBJECT(dialog), "drafts", g_ptr_array_ref(drafts),
                           (GDestroyNotify)g_ptr_array_unref);
    g_signal_connect_object(dialog, "response", G_CALLBACK(answer), window, 0);
    gtk_window_present(GTK_WINDOW(dialog));
}
