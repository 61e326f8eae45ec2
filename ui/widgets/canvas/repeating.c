/* The commands for repeated parts. */
#include <glib/gi18n.h>

#include "ui/document/edits/repeat.h"
#include "ui/view/view.h"
#include "ui/widgets/canvas/commands.h"
#include "ui/widgets/panels/dialogs.h"
#include "ui/widgets/panels/widgets.h"

typedef struct {
    PlCanvas *canvas;
    GArray *ids;
    GtkEditable *count;
    GtkLabel *refusal;
} Question;

static void free_question(gpointer data)
{
    Question *question = data;
    g_object_unref(question->canvas);
    g_array_unref(question->ids);
    g_free(question);
}

static PlNet *repeated_net(const Question *question, GError **error)
{
    g_autoptr(PlNet) net = pl_net_copy(pl_canvas_net(question->canvas));
    return pl_repeat(net, (const PlId *)question->ids->data, question->ids->len,
                     gtk_editable_get_text(question->count), error)
               ? g_steal_pointer(&net)
               : NULL;
}

static void check_count(AdwMessageDialog *dialog)
{
    const Question *question = g_object_get_data(G_OBJECT(dialog), "question");
    g_autoptr(GError) error = NULL;
    g_autoptr(PlNet) net = repeated_net(question, &error);
    g_autofree char *reason = net ? NULL : pl_sentence_about(pl_canvas_net(question->canvas), error->message);
    pl_label_show(question->refusal, reason);
    adw_message_dialog_set_response_enabled(dialog, "repeat", net != NULL);
}

static void answer(const Question *question)
{
    g_autoptr(PlNet) net = question->canvas->document ? repeated_net(question, NULL) : NULL;
    if (!net)
        return;
    pl_canvas_commit(question->canvas, net, _("Repeat"));
    pl_canvas_select_one(question->canvas, PL_NO_ID); /* so that a click on an arc gives that arc's menu */
}

void pl_run_repeat(PlCanvas *self, const PlCanvasCommand *command G_GNUC_UNUSED)
{
    AdwMessageDialog *dialog = pl_dialog_new(
        self, _("Repeat the Selection"),
        _("How many copies? Give a number, or a parameter that you can then sweep. Nodes left outside are "
          "shared by all copies."));
    GArray *ids = pl_canvas_copy_selection(self);
    g_autofree char *count = pl_repeat_suggestion(pl_canvas_net(self), (const PlId *)ids->data, ids->len);
    GtkBox *box = pl_column_new(6);
    GtkWidget *entry =
        pl_append(box, g_object_new(GTK_TYPE_ENTRY, "text", count, "activates-default", TRUE, NULL));
    pl_set_accessible_name(entry, _("copies"));
    Question *question = g_new(Question, 1);
    *question = (Question){g_object_ref(self), ids, GTK_EDITABLE(entry),
                           pl_append(box, pl_label_new(NULL, "caption error"))};
    g_object_set_data_full(G_OBJECT(dialog), "question", question, free_question);
    adw_message_dialog_set_extra_child(dialog, GTK_WIDGET(box));
    adw_message_dialog_add_responses(dialog, "close", _("_Cancel"), "repeat", _("_Repeat"), NULL);
    adw_message_dialog_set_response_appearance(dialog, "repeat", ADW_RESPONSE_SUGGESTED);
    adw_message_dialog_set_default_response(dialog, "repeat");
    g_signal_connect_object(entry, "changed", G_CALLBACK(check_count), dialog, G_CONNECT_SWAPPED);
    g_signal_connect_swapped(dialog, "response::repeat", G_CALLBACK(answer), question);
    check_count(dialog);
    gtk_window_present(GTK_WINDOW(dialog));
    gtk_widget_grab_focus(entry);
}

/* The argument is a PlCopyTarget for the arcs, or PL_COPY_UNKNOWN to stop repeating the nodes. */
void pl_run_change_copies(PlCanvas *self, const PlCanvasCommand *command)
{
    guint count;
    const PlId *ids = pl_document_selection(self->document, &count);
    g_autoptr(PlNet) net = pl_net_copy(pl_canvas_net(self));
    g_autoptr(GError) error = NULL;
    const PlCopyTarget target = (PlCopyTarget)command->argument;
    if (target == PL_COPY_UNKNOWN ? pl_unrepeat(net, ids, count, &error)
                                  : pl_repeat_send(net, ids, count, target, &error))
        pl_canvas_commit(self, net, _(command->label));
    else
        pl_canvas_say(self, error->message);
}

guint pl_canvas_copies_met(PlCanvas *self)
{
    guint count, met = 0;
    const PlId *ids = pl_document_selection(self->document, &count);
    const PlNet *net = pl_canvas_net(self);
    g_autoptr(PlCopies) copies = count > 0 ? pl_copies_new(net) : NULL;
    for (guint i = 0; copies && i < count; i++) {
        const PlArc *arc = pl_net_arc(net, ids[i]);
        const PlRepeatedPart *part = pl_copies_part_of(copies, arc ? arc->place : ids[i]);
        if (part && !arc)
            met |= PL_NEEDS_REPEATED_NODE;
        else if (part && pl_copies_part_of(copies, arc->transition) == part)
            met |= PL_NEEDS_REPEATED_ARC;
    }
    return met;
}
