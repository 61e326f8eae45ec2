#include "app/workspace.h"

#include <glib/gi18n.h>

#include "analysis/system/origins.h"
#include "app/application.h"
#include "app/exports.h"
#include "ui/document/drafts.h"
#include "ui/widgets/panels/dialogs.h"
#include "ui/widgets/panels/inspector.h"
#include "ui/widgets/panels/lens-panel.h"
#include "ui/widgets/panels/lesson-bar.h"
#include "ui/widgets/panels/notice.h"
#include "ui/widgets/panels/strip.h"
#include "ui/widgets/play/play.h"

#define SIDE_WIDTH 350

struct _PlWorkspace {
    GtkBox parent;
    PlDocument *document;
    PlScheduler *scheduler;
    PlCanvas *canvas;
    PlDraft *draft;
    PlHost host;
    GtkBox *bars, *analysis;
    GtkStack *side;
    PlInspector *inspector;
    PlPlayPanel *play;
    GtkWidget *strip_holder, *banner;
    GtkWidget *disk_notice;  /* while the file on disk is not ours */
    GtkWidget *gone_notice;  /* while there is none */
    GtkWidget *draft_notice; /* while drafts cannot be written */
    guint disk_timer;
};

G_DEFINE_FINAL_TYPE(PlWorkspace, pl_workspace, GTK_TYPE_BOX)

PlScheduler *pl_workspace_scheduler(PlWorkspace *self)
{
    return self->scheduler;
}

PlCanvas *pl_workspace_canvas(PlWorkspace *self)
{
    return self->canvas;
}

const PlHost *pl_workspace_host(PlWorkspace *self)
{
    return &self->host;
}

gboolean pl_workspace_flush_draft(PlWorkspace *self)
{
    return pl_draft_flush(self->draft);
}

void pl_workspace_add_bar(PlWorkspace *self, GtkWidget *bar)
{
    gtk_box_append(self->bars, bar);
}

static PlWindow *window_of(PlWorkspace *self)
{
    return PL_WINDOW(gtk_widget_get_root(GTK_WIDGET(self)));
}

gboolean pl_workspace_is_playing(PlWorkspace *self)
{
    return gtk_stack_get_visible_child(self->side) != GTK_WIDGET(self->analysis);
}

static void show_overlay(PlWorkspace *self)
{
    const PlView *view = pl_scheduler_view(self->scheduler);
    if (!pl_workspace_is_playing(self))
        pl_canvas_set_overlay(self->canvas, view ? view->overlay : NULL,
                              view && pl_scheduler_is_stale(self->scheduler));
    pl_canvas_set_has_knife(self->canvas, pl_scheduler_lens(self->scheduler)->cut != NULL);
}

static PlId reference_id(PlWorkspace *self)
{
    const guint32 t = pl_scheduler_reference(self->scheduler);
    return t == PL_NONE ? PL_NO_ID : pl_origin(pl_scheduler_system(self->scheduler), PL_TRANSITION, t).id;
}

static void follow_reference(PlWorkspace *self)
{
    if (pl_workspace_is_playing(self))
        pl_play_panel_set_reference(self->play, reference_id(self));
}

void pl_workspace_set_playing(PlWorkspace *self, gboolean playing)
{
    if (playing == pl_workspace_is_playing(self))
        return;
    gtk_stack_set_visible_child(self->side, playing ? GTK_WIDGET(self->play) : GTK_WIDGET(self->analysis));
    if (playing) {
        pl_play_panel_start(self->play, pl_document_committed(self->document),
                            pl_scheduler_system(self->scheduler), reference_id(self));
    } else {
        pl_play_panel_stop(self->play);
        show_overlay(self);
    }
    gtk_widget_grab_focus(GTK_WIDGET(self->canvas));
}

static void stop_playing(PlWorkspace *self)
{
    pl_workspace_set_playing(self, FALSE);
}

void pl_workspace_show_lens(PlWorkspace *self, const PlLens *lens)
{
    stop_playing(self);
    pl_scheduler_set_lens(self->scheduler, lens);
}

void pl_workspace_focus_inspector(PlWorkspace *self)
{
    stop_playing(self);
    pl_inspector_focus(self->inspector);
}

static void tell_of_undo(PlWorkspace *self)
{
    pl_window_toast(window_of(self), _("The step has its own net. Undo brings back your changes."));
}

void pl_workspace_start_lesson(PlWorkspace *self, PlLesson *lesson)
{
    GtkWidget *bar = pl_lesson_bar_new(self->scheduler, lesson);
    g_signal_connect_object(bar, "net-replaced", G_CALLBACK(stop_playing), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(bar, "net-replaced", G_CALLBACK(pl_canvas_fit), self->canvas, G_CONNECT_SWAPPED);
    g_signal_connect_object(bar, "changes-replaced", G_CALLBACK(tell_of_undo), self, G_CONNECT_SWAPPED);
    pl_workspace_add_bar(self, bar);
}

gboolean pl_workspace_step_lesson(PlWorkspace *self, gboolean forwards)
{
    GtkWidget *bar = gtk_widget_get_first_child(GTK_WIDGET(self->bars));
    while (bar && !(PL_IS_LESSON_BAR(bar) && gtk_widget_get_visible(bar)))
        bar = gtk_widget_get_next_sibling(bar);
    if (bar && !(forwards && pl_lesson_bar_reveal(PL_LESSON_BAR(bar))))
        pl_lesson_bar_step(PL_LESSON_BAR(bar), forwards ? 1 : -1);
    return bar != NULL;
}

void pl_workspace_set_display(PlWorkspace *self, const PlDisplay *display)
{
    pl_set_class(self, "presenting", display->presenting);
    gtk_widget_set_visible(self->banner, display->presenting);
    gtk_widget_set_visible(GTK_WIDGET(self->side), !display->hides_panel);
    gtk_widget_set_visible(self->strip_holder, !display->hides_strip);
    pl_canvas_set_lettering(self->canvas, &display->lettering);
    pl_canvas_set_presenting(self->canvas, display->presenting);
}

static void edit(PlWorkspace *self, const PlView *view, const PlAction *action)
{
    /* The edit is a whole net, so from an older view it would undo what has been done since. */
    if (view->net == pl_document_committed(self->document))
        pl_document_commit(self->document, action->net, action->key);
    else
        pl_window_toast(window_of(self), _("The net has changed; wait for the new results"));
}

static void open_net(const PlNet *net)
{
    g_autoptr(PlDocument) document = pl_document_new(net);
    pl_window_show_document(NULL, document);
}

static void copy_text(PlWorkspace *self, const PlAction *action)
{
    g_autoptr(GBytes) content = action->content(action->data, NULL, NULL);
    if (!content)
        return;
    g_autofree char *text = g_strndup(g_bytes_get_data(content, NULL), g_bytes_get_size(content));
    gdk_clipboard_set_text(gtk_widget_get_clipboard(GTK_WIDGET(self)), text);
    pl_window_toast(window_of(self), _("Copied to the clipboard"));
}

static void perform(gpointer data, const PlView *view, const PlAction *action)
{
    PlWorkspace *self = data;
    for (; action && self->scheduler; action = action->next) {
        const PlId *ids = action->ids ? (const PlId *)action->ids->data : NULL;
        const guint count = action->ids ? action->ids->len : 0;
        switch (action->kind) {
        case PL_ACTION_SET:
        case PL_ACTION_REQUEST:
            pl_scheduler_set(self->scheduler, action->key, action->value, action->kind == PL_ACTION_REQUEST);
            break;
        case PL_ACTION_EDIT:
            edit(self, view, action);
            break;
        case PL_ACTION_OPEN:
            open_net(action->net);
            break;
        case PL_ACTION_SELECT:
            pl_document_select(self->document, ids, count);
            pl_canvas_reveal(self->canvas, ids, count);
            break;
        case PL_ACTION_LENS:
            pl_workspace_show_lens(self, pl_lens_find(action->key));
            break;
        case PL_ACTION_REPLAY:
            pl_workspace_set_playing(self, TRUE);
            pl_play_panel_replay(self->play, ids, action->data, count);
            break;
        case PL_ACTION_SAVE:
            pl_export_lens_file(window_of(self), view, action);
            break;
        case PL_ACTION_COPY:
            copy_text(self, action);
            break;
        }
    }
}

static void highlight(gpointer data, const PlOverlay *overlay)
{
    PlWorkspace *self = data;
    if (self->scheduler)
        pl_canvas_set_highlight(self->canvas, overlay);
}

static void cut(PlWorkspace *self, const PlPoint *stroke, guint count)
{
    g_autoptr(PlNet) net = pl_net_copy(pl_document_committed(self->document));
    pl_scheduler_lens(self->scheduler)->cut(net, stroke, count);
    pl_document_commit(self->document, net, _("Cut the net"));
}

static void cut_node(PlWorkspace *self, PlId node)
{
    g_autoptr(PlNet) net = pl_net_copy(pl_document_committed(self->document));
    pl_scheduler_lens(self->scheduler)->cut_node(net, node);
    pl_document_commit(self->document, net, _("Change the cut"));
}

static void reload(GtkWidget *notice)
{
    PlWorkspace *self = PL_WORKSPACE(gtk_widget_get_ancestor(notice, PL_TYPE_WORKSPACE));
    g_autoptr(GError) error = NULL;
    if (pl_document_reload(self->document, &error))
        gtk_widget_hide(notice);
    else
        pl_show_error(self, _("Cannot Reload the File"), pl_document_source(self->document), error);
}

/* Takes a notice away when its cause is gone. TRUE when there is a cause and no notice yet. */
static gboolean needs_notice(PlWorkspace *self, GtkWidget **notice, gboolean cause)
{
    if (!cause && *notice)
        gtk_box_remove(self->bars, g_steal_pointer(notice));
    return cause && !*notice;
}

/* Asking the disk works where file monitors do not, as on network mounts. */
static gboolean poll_disk(gpointer data)
{
    PlWorkspace *self = data;
    if (needs_notice(self, &self->disk_notice, pl_document_seems_changed_on_disk(self->document)))
        self->disk_notice = pl_append(
            self->bars, pl_notice_new(_("Another program has changed the file. Reloading can be undone."),
                                      _("Reload"), reload));
    if (needs_notice(self, &self->gone_notice, pl_document_check_file_gone(self->document)))
        self->gone_notice = pl_append(
            self->bars,
            pl_notice_new(_("The file has been deleted or moved. Save the net to keep it."), NULL, NULL));
    if (needs_notice(self, &self->draft_notice, pl_draft_has_failed(self->draft))) {
        g_autofree char *text =
            g_strdup_printf(_("Drafts cannot be written to %s, so a crash would lose what is not saved."),
                            pl_application_drafts_folder(pl_application_get()));
        self->draft_notice = pl_append(self->bars, pl_notice_new(text, NULL, NULL));
    }
    return G_SOURCE_CONTINUE;
}

static void dispose(GObject *object)
{
    PlWorkspace *self = PL_WORKSPACE(object);
    g_clear_handle_id(&self->disk_timer, g_source_remove);
    g_clear_pointer(&self->draft, pl_draft_free);
    if (self->scheduler)
        g_signal_handlers_disconnect_by_data(self->scheduler, self);
    g_clear_object(&self->scheduler);
    G_OBJECT_CLASS(pl_workspace_parent_class)->dispose(object);
}

static void pl_workspace_class_init(PlWorkspaceClass *class)
{
    G_OBJECT_CLASS(class)->dispose = dispose;
}

static void pl_workspace_init(PlWorkspace *self)
{
    gtk_orientable_set_orientation(GTK_ORIENTABLE(self), GTK_ORIENTATION_VERTICAL);
    self->host = (PlHost){perform, highlight, self};
}

static void arrange(PlWorkspace *self)
{
    GtkBox *middle = pl_column_new(0);
    self->bars = pl_append(middle, pl_column_new(0));
    gtk_widget_set_vexpand(pl_append(middle, pl_canvas_area_new(self->canvas)), TRUE);

    self->analysis = pl_column_new(0);
    pl_append(self->analysis, pl_lens_panel_new(self->scheduler, &self->host));
    self->inspector = pl_append(self->analysis, pl_inspector_new(self->scheduler));
    self->side = g_object_new(GTK_TYPE_STACK, "width-request", SIDE_WIDTH, "vhomogeneous", FALSE, NULL);
    gtk_stack_add_child(self->side, GTK_WIDGET(self->analysis));
    self->play = pl_play_panel_new(self->canvas);
    gtk_stack_add_child(self->side, GTK_WIDGET(self->play));
    pl_add_classes(self->side, "side");

    pl_append(GTK_BOX(self), g_object_new(GTK_TYPE_PANED, "start-child", middle, "end-child", self->side,
                                          "resize-end-child", FALSE, "shrink-start-child", FALSE,
                                          "shrink-end-child", FALSE, "vexpand", TRUE, NULL));
    GtkWidget *strip = pl_strip_new(self->scheduler, &self->host);
    self->strip_holder = pl_append(GTK_BOX(self), g_object_new(ADW_TYPE_BIN, "child", strip, NULL));
    gtk_box_prepend(middle, self->banner = pl_strip_banner_new(PL_STRIP(strip)));
    g_signal_connect_object(self->play, "observed", G_CALLBACK(pl_strip_set_observed), strip,
                            G_CONNECT_SWAPPED);
}

PlWorkspace *pl_workspace_new(PlDocument *document)
{
    PlWorkspace *self = g_object_new(PL_TYPE_WORKSPACE, NULL);
    self->document = document;
    self->scheduler = pl_scheduler_new(document, &pl_application_preferences(pl_application_get())->limits);
    self->canvas = pl_canvas_new(document);
    self->draft = pl_draft_new(document, pl_application_drafts_folder(pl_application_get()));
    self->disk_timer = g_timeout_add_seconds(1, poll_disk, self);
    arrange(self);
    g_signal_connect_object(document, "changed", G_CALLBACK(stop_playing), self, G_CONNECT_SWAPPED);
    g_signal_connect_swapped(self->scheduler, "view-changed", G_CALLBACK(show_overlay), self);
    g_signal_connect_swapped(self->scheduler, "question-changed", G_CALLBACK(follow_reference), self);
    g_signal_connect_swapped(self->canvas, "cut", G_CALLBACK(cut), self);
    g_signal_connect_swapped(self->canvas, "cut-node", G_CALLBACK(cut_node), self);
    show_overlay(self);
    return self;
}
