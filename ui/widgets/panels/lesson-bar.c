#include "ui/widgets/panels/lesson-bar.h"

#include <glib/gi18n.h>

#include "ui/widgets/panels/widgets.h"

struct _PlLessonBar {
    GtkBox parent;
    PlScheduler *scheduler;
    PlLesson *lesson;
    guint position;
    GtkLabel *title, *text, *task, *answer;
    GtkWidget *solve, *back, *next;
};

G_DEFINE_FINAL_TYPE(PlLessonBar, pl_lesson_bar, GTK_TYPE_BOX)

static const PlLessonStep *current_step(PlLessonBar *self)
{
    return self->lesson->steps->pdata[self->position];
}

static void show_answer(PlLessonBar *self, gboolean shown)
{
    const PlLessonStep *step = current_step(self);
    g_autofree char *task = step->task ? g_strdup_printf(shown ? "✓ %s" : _("Try it: %s"), step->task) : NULL;
    pl_label_show(self->task, task);
    pl_set_class(self->task, "done", shown);
    pl_label_show(self->answer, shown ? step->answer : NULL);
    gtk_button_set_label(GTK_BUTTON(self->solve), step->solution ? _("Show Me") : _("Show Answer"));
    gtk_widget_set_visible(self->solve, !shown && step->answer);
}

/* What the lesson asked for is not worth saving, unless the student has given the net a file. */
static void accept_net(PlDocument *document)
{
    if (!pl_document_path(document))
        pl_document_accept(document);
}

static void check_solution(PlLessonBar *self)
{
    PlDocument *document = pl_scheduler_document(self->scheduler);
    if (pl_lesson_step_is_solved(current_step(self), pl_document_committed(document))) {
        accept_net(document);
        show_answer(self, TRUE);
    }
}

static void solve(PlLessonBar *self)
{
    const PlNet *solution = current_step(self)->solution;
    if (solution) {
        pl_document_commit(pl_scheduler_document(self->scheduler), solution, _("Show the answer"));
        g_signal_emit_by_name(self, "net-replaced");
    }
    show_answer(self, TRUE);
    gtk_widget_grab_focus(self->next);
}

static void set_up_analysis(PlScheduler *scheduler, const PlLessonStep *step)
{
    PlDocument *document = pl_scheduler_document(scheduler);
    pl_document_commit(document, step->net, _("Lesson step"));
    accept_net(document);
    pl_document_select(document, (const PlId *)step->selection->data, step->selection->len);
    pl_scheduler_set_reference(scheduler, step->reference);
    pl_scheduler_set_as_cycle_time(scheduler, step->as_cycle_time);
    pl_scheduler_set_lens(scheduler, step->lens);
    pl_scheduler_replace_settings(scheduler, step->settings);
}

static void go_to(PlLessonBar *self, guint position)
{
    self->position = position;
    const PlLessonStep *step = current_step(self);
    const guint count = self->lesson->steps->len;
    g_autofree char *title =
        g_strdup_printf(_("%s · step %u of %u"), self->lesson->title, position + 1, count);
    gtk_label_set_label(self->title, title);
    gtk_label_set_label(self->text, step->text);
    gtk_widget_set_sensitive(self->back, position > 0);
    gtk_button_set_label(GTK_BUTTON(self->next), position + 1 < count ? _("Next") : _("Finish"));
    const gboolean had_changes = pl_document_is_modified(pl_scheduler_document(self->scheduler));
    set_up_analysis(self->scheduler, step);
    if (had_changes)
        g_signal_emit_by_name(self, "changes-replaced");
    show_answer(self, FALSE);
    g_signal_emit_by_name(self, "net-replaced");
}

static void start_again(PlLessonBar *self)
{
    go_to(self, self->position);
}

static void go_back(PlLessonBar *self)
{
    go_to(self, self->position - 1);
}

static void go_on(PlLessonBar *self)
{
    if (self->position + 1 < self->lesson->steps->len)
        go_to(self, self->position + 1);
    else
        gtk_widget_activate_action(GTK_WIDGET(self), "win.gallery", NULL);
}

static void leave(PlLessonBar *self)
{
    g_signal_handlers_disconnect_by_data(self->scheduler, self);
    gtk_widget_hide(GTK_WIDGET(self));
}

static void finalize(GObject *object)
{
    g_object_unref(PL_LESSON_BAR(object)->scheduler);
    pl_lesson_free(PL_LESSON_BAR(object)->lesson);
    G_OBJECT_CLASS(pl_lesson_bar_parent_class)->finalize(object);
}

static void pl_lesson_bar_class_init(PlLessonBarClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    g_signal_new("net-replaced", PL_TYPE_LESSON_BAR, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
    g_signal_new("changes-replaced", PL_TYPE_LESSON_BAR, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                 0);
}

static GtkWidget *add_button(PlLessonBar *self, GtkBox *box, GtkWidget *button, GCallback clicked)
{
    g_signal_connect_swapped(button, "clicked", clicked, self);
    return pl_append(box, button);
}

static void pl_lesson_bar_init(PlLessonBar *self)
{
    g_object_set(self, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 4, NULL);
    pl_add_classes(self, "lesson");
    GtkBox *top = pl_append(GTK_BOX(self), pl_row_new(6));
    self->title = pl_append(top, pl_line_new(NULL, "heading"));
    gtk_widget_set_hexpand(GTK_WIDGET(self->title), TRUE);
    self->solve = add_button(self, top, gtk_button_new_with_label(_("Show Me")), G_CALLBACK(solve));
    add_button(self, top, pl_icon_button_new("view-refresh-symbolic", _("Start this step again")),
               G_CALLBACK(start_again));
    self->back = add_button(self, top, gtk_button_new_with_label(_("Back")), G_CALLBACK(go_back));
    self->next = add_button(self, top, gtk_button_new_with_label(_("Next")), G_CALLBACK(go_on));
    add_button(self, top, pl_icon_button_new("window-close-symbolic", _("Leave the lesson")),
               G_CALLBACK(leave));
    pl_add_classes(self->next, "suggested-action");
    self->text = pl_append(GTK_BOX(self), pl_label_new(NULL, NULL));
    self->task = pl_append(GTK_BOX(self), pl_label_new(NULL, "task"));
    self->answer = pl_append(GTK_BOX(self), pl_label_new(NULL, "answer"));
}

GtkWidget *pl_lesson_bar_new(PlScheduler *scheduler, PlLesson *lesson)
{
    PlLessonBar *self = g_object_new(PL_TYPE_LESSON_BAR, NULL);
    self->scheduler = g_object_ref(scheduler);
    self->lesson = lesson;
    g_signal_connect_object(scheduler, "question-changed", G_CALLBACK(check_solution), self,
                            G_CONNECT_SWAPPED);
    go_to(self, 0);
    return GTK_WIDGET(self);
}
