#include "ui/widgets/panels/lesson-bar.h"

#include <glib/gi18n.h>

#include "analysis/base/text.h"
#include "ui/teaching/checker.h"
#include "ui/teaching/submission.h"
#include "ui/widgets/panels/dialogs.h"
#include "ui/widgets/panels/widgets.h"

#define DRAFT_DELAY_MS 400 /* so that typing does not write a file for each key */

struct _PlLessonBar {
    GtkBox parent;
    PlScheduler *scheduler;
    PlLesson *lesson;
    guint position;
    PlRunner *checker;
    PlSubmission *submission; /* of an exercise, once the student has given a name */
    gboolean following;       /* the document and the entry hold the student's work on the step */
    guint draft_timer;
    GtkLabel *title, *text, *task, *feedback, *answer, *prompt;
    GtkWidget *solve, *again, *back, *next, *reply, *entry, *check;
};

G_DEFINE_FINAL_TYPE(PlLessonBar, pl_lesson_bar, GTK_TYPE_BOX)

static PlWork checking;

static const PlLessonStep *current_step(PlLessonBar *self)
{
    return self->lesson->steps->pdata[self->position];
}

static PlDocument *document_of(PlLessonBar *self)
{
    return pl_scheduler_document(self->scheduler);
}

static gboolean awaits_name(PlLessonBar *self)
{
    return self->lesson->is_exercise && !self->submission;
}

static char *typed_text(PlLessonBar *self)
{
    char *text = NULL;
    pl_set_text(&text, gtk_editable_get_text(GTK_EDITABLE(self->entry)));
    return text;
}

static void show_answer(PlLessonBar *self, gboolean shown)
{
    const PlLessonStep *step = current_step(self);
    const gboolean offers = !step->criteria.hides_solutions;
    g_autofree char *task = !step->task ? NULL
                                        : g_strdup_printf(shown                       ? "✓ %s"
                                                          : self->lesson->is_exercise ? _("Task: %s")
                                                                                      : _("Try it: %s"),
                                                          step->task);
    pl_label_show(self->task, task);
    pl_set_class(self->task, "done", shown);
    pl_label_show(self->feedback, NULL);
    pl_label_show(self->answer, !shown ? NULL : offers && step->answer ? step->answer : _("That is right."));
    gtk_button_set_label(GTK_BUTTON(self->solve), step->solution ? _("Show Me") : _("Show Answer"));
    gtk_widget_set_visible(self->solve, !shown && offers && step->answer);
}

/* What the lesson asked for is not worth saving, unless the student has given the net a file. */
static void accept_net(PlDocument *document)
{
    if (!pl_document_path(document))
        pl_document_accept(document);
}

/* Keeping the work of an exercise. */

/* A net that the draft holds needs no file of its own. */
static void write_draft(PlLessonBar *self)
{
    g_clear_handle_id(&self->draft_timer, g_source_remove);
    if (!self->submission || !self->following)
        return;
    g_autofree char *typed = typed_text(self);
    g_autofree char *path = pl_submission_draft_path(self->lesson, pl_submission_student(self->submission));
    pl_submission_set(self->submission, current_step(self), pl_document_committed(document_of(self)), typed);
    if (pl_submission_write(self->submission, path, NULL))
        accept_net(document_of(self));
    else
        pl_label_show(self->feedback,
                      _("Your work cannot be kept for later. Use Hand In before you close the window."));
}

static gboolean on_draft_due(gpointer data)
{
    PlLessonBar *self = data;
    self->draft_timer = 0;
    write_draft(self);
    return G_SOURCE_REMOVE;
}

static void plan_draft(PlLessonBar *self)
{
    if (self->submission && self->following && !self->draft_timer)
        self->draft_timer = g_timeout_add(DRAFT_DELAY_MS, on_draft_due, self);
}

static void save_if_chosen(gpointer data, const char *path)
{
    g_autoptr(PlLessonBar) self = data;
    g_autoptr(GError) error = NULL;
    if (!path || !self->checker)
        return;
    if (!pl_submission_write(self->submission, path, &error)) {
        pl_show_error(self, _("Cannot Save the Answers"), path, error);
        return;
    }
    g_autofree char *name = g_filename_display_basename(path);
    g_autofree char *text =
        g_strdup_printf(_("“%s” holds your work on every step. Send that file to your lecturer."), name);
    pl_label_show(self->feedback, text);
}

static void hand_in(PlLessonBar *self)
{
    static const PlFileKind kinds[] = {{N_("Answers to an exercise"), PL_SUBMISSION_SUFFIX}, {0}};
    write_draft(self);
    g_autofree char *name = g_strconcat(pl_submission_student(self->submission), " - ", self->lesson->title,
                                        PL_SUBMISSION_SUFFIX, NULL);
    pl_choose_save(self, _("Hand In"), NULL, g_strdelimit(name, "/\\:", '-'), kinds, save_if_chosen,
                   g_object_ref(self));
}

/* Judging. */

static void receive_judgement(gpointer owner, gpointer result)
{
    PlLessonBar *self = owner;
    g_autoptr(PlJudgement) judgement = result;
    show_answer(self, judgement->outcome == PL_WORK_RIGHT);
    pl_set_accessible_busy(self, FALSE);
    if (judgement->outcome == PL_WORK_RIGHT && !self->submission)
        accept_net(document_of(self));
    if (judgement->outcome != PL_WORK_WRONG && judgement->outcome != PL_WORK_UNDECIDED)
        return;
    g_autofree char *text = g_strdup_printf(
        judgement->outcome == PL_WORK_WRONG ? _("Not yet: %s.") : _("This cannot be judged: %s."),
        judgement->feedback);
    pl_label_show(self->feedback, text);
}

static void check_work(PlLessonBar *self)
{
    const PlLessonStep *step = current_step(self);
    const PlNet *net = pl_document_committed(document_of(self));
    if (!self->following || step->criteria.hides_marks || !pl_lesson_step_is_judged(step))
        return;
    /* In a lesson, the answer to a prescribed change stays while the student explores further. */
    if (!self->submission && !step->criteria.value && !pl_criteria_judge_net(&step->criteria)) {
        if (pl_lesson_step_is_solved(step, net)) {
            accept_net(document_of(self));
            show_answer(self, TRUE);
        }
        return;
    }
    g_autofree char *typed = typed_text(self);
    pl_set_accessible_busy(self, TRUE);
    pl_checker_start(self->checker, self->lesson, self->position, pl_net_equal(net, step->net) ? NULL : net,
                     typed, pl_scheduler_limits(self->scheduler));
}

static void on_question_changed(PlLessonBar *self)
{
    if (current_step(self)->solution || pl_criteria_judge_net(&current_step(self)->criteria))
        check_work(self);
}

static void stop_checking(PlLessonBar *self)
{
    pl_runner_cancel(self->checker);
    pl_set_accessible_busy(self, FALSE);
}

/* A verdict on other text is withdrawn. */
static void on_typed(PlLessonBar *self)
{
    if (!self->following)
        return;
    stop_checking(self);
    show_answer(self, FALSE);
    plan_draft(self);
}

static void solve(PlLessonBar *self)
{
    const PlNet *solution = current_step(self)->solution;
    if (solution) {
        pl_document_commit(document_of(self), solution, _("Show the answer"));
        g_signal_emit_by_name(self, "net-replaced");
    }
    stop_checking(self);
    if (!self->submission && solution)
        accept_net(document_of(self));
    show_answer(self, TRUE);
    gtk_widget_grab_focus(self->next);
}

/* Going from step to step. */

static void set_up_analysis(PlScheduler *scheduler, const PlLessonStep *step, const PlNet *net)
{
    PlDocument *document = pl_scheduler_document(scheduler);
    pl_document_commit(document, net, _("Lesson step"));
    accept_net(document);
    pl_document_select(document, (const PlId *)step->selection->data,
                       net == step->net ? step->selection->len : 0);
    const PlNode *reference = pl_net_node(step->net, step->reference);
    reference = reference ? pl_net_find_node(net, reference->name) : NULL;
    pl_scheduler_set_reference(scheduler, reference ? reference->element.id : PL_NO_ID);
    pl_scheduler_set_as_cycle_time(scheduler, step->as_cycle_time);
    pl_scheduler_set_lens(scheduler, step->lens);
    pl_scheduler_replace_settings(scheduler, step->settings);
    pl_scheduler_set_hides_results(scheduler, step->criteria.hides_results);
}

static void show_step(PlLessonBar *self)
{
    const PlLessonStep *step = current_step(self);
    const guint count = self->lesson->steps->len, number = self->position + 1;
    g_autofree char *title =
        self->submission ? g_strdup_printf(_("%s · step %u of %u · %s"), self->lesson->title, number, count,
                                           pl_submission_student(self->submission))
                         : g_strdup_printf(_("%s · step %u of %u"), self->lesson->title, number, count);
    gtk_label_set_label(self->title, title);
    gtk_label_set_label(self->text, step->text);
    gtk_widget_show(self->again);
    gtk_widget_show(self->back);
    gtk_widget_show(self->next);
    gtk_widget_set_sensitive(self->back, self->position > 0);
    gtk_button_set_label(GTK_BUTTON(self->next), number < count     ? _("Next")
                                                 : self->submission ? _("Hand In…")
                                                                    : _("Finish"));
    gtk_widget_set_visible(self->reply, step->criteria.value != NULL);
    gtk_label_set_label(self->prompt, _("Your answer"));
    pl_set_accessible_name(self->entry, _("Your answer"));
    gtk_button_set_label(GTK_BUTTON(self->check), _("Check"));
    gtk_widget_set_visible(self->check, !step->criteria.hides_marks);
    show_answer(self, FALSE);
}

/* An exercise brings back the work on the step, unless it starts `afresh`. */
static void go_to(PlLessonBar *self, guint position, gboolean afresh)
{
    write_draft(self);
    stop_checking(self);
    self->following = FALSE;
    self->position = position;
    const PlLessonStep *step = current_step(self);
    const gboolean resumes = self->submission && !afresh;
    g_autoptr(PlNet) kept = resumes ? pl_submission_net(self->submission, step, NULL) : NULL;
    g_autofree char *typed = resumes ? pl_submission_typed(self->submission, step) : NULL;
    const gboolean had_changes = pl_document_is_modified(document_of(self));
    set_up_analysis(self->scheduler, step, kept ? kept : step->net);
    if (had_changes)
        g_signal_emit_by_name(self, "changes-replaced");
    gtk_editable_set_text(GTK_EDITABLE(self->entry), typed ? typed : "");
    show_step(self);
    g_signal_emit_by_name(self, "net-replaced");
    self->following = TRUE;
    plan_draft(self);
    if (kept || typed)
        check_work(self);
}

static void ask_for_name(PlLessonBar *self)
{
    gtk_label_set_label(self->title, self->lesson->title);
    gtk_label_set_label(
        self->text,
        _("Type your name or student number as your lecturer asks. It goes into the file that you hand in, "
          "and "
          "may decide your numbers. The same name brings back your earlier work on this computer."));
    gtk_label_set_label(self->prompt, _("Your name"));
    pl_set_accessible_name(self->entry, _("Your name"));
    gtk_button_set_label(GTK_BUTTON(self->check), _("Start"));
    GtkWidget *const unused[] = {self->solve,
                                 self->again,
                                 self->back,
                                 self->next,
                                 GTK_WIDGET(self->task),
                                 GTK_WIDGET(self->feedback),
                                 GTK_WIDGET(self->answer)};
    for (gsize i = 0; i < G_N_ELEMENTS(unused); i++)
        gtk_widget_hide(unused[i]);
    pl_scheduler_set_hides_results(self->scheduler, TRUE);
}

static void start_exercise(PlLessonBar *self)
{
    g_autofree char *student = typed_text(self);
    g_autoptr(GError) error = NULL;
    PlLesson *own = student ? pl_lesson_read_for(self->lesson->file, g_strstrip(student), &error) : NULL;
    if (error)
        pl_show_error(self, _("Cannot Open the File"), NULL, error);
    if (!own) {
        gtk_widget_grab_focus(self->entry);
        return;
    }
    pl_lesson_free(self->lesson);
    self->lesson = own;
    g_autofree char *path = pl_submission_draft_path(own, student);
    self->submission = pl_submission_read(own, path, NULL);
    if (!self->submission)
        self->submission = pl_submission_new(own, student);
    go_to(self, 0, FALSE);
    if (!current_step(self)->criteria.value)
        pl_focus_canvas(self);
}

static void take_reply(PlLessonBar *self)
{
    if (awaits_name(self))
        start_exercise(self);
    else
        check_work(self);
}

static void start_again(PlLessonBar *self)
{
    go_to(self, self->position, TRUE);
}

static void go_back(PlLessonBar *self)
{
    go_to(self, self->position - 1, FALSE);
}

static void go_on(PlLessonBar *self)
{
    if (self->position + 1 < self->lesson->steps->len)
        go_to(self, self->position + 1, FALSE);
    else if (self->submission)
        hand_in(self);
    else
        gtk_widget_activate_action(GTK_WIDGET(self), "win.gallery", NULL);
}

static void leave(PlLessonBar *self)
{
    write_draft(self);
    stop_checking(self);
    self->following = FALSE;
    pl_scheduler_set_hides_results(self->scheduler, FALSE);
    gtk_widget_hide(GTK_WIDGET(self));
}

gboolean pl_lesson_bar_reveal(PlLessonBar *self)
{
    const gboolean offered = self->following && gtk_widget_get_visible(self->solve);
    if (offered)
        solve(self);
    return offered;
}

gboolean pl_lesson_bar_step(PlLessonBar *self, int offset)
{
    const int position = (int)self->position + offset;
    if (!self->following || position < 0 || position >= (int)self->lesson->steps->len)
        return FALSE;
    go_to(self, (guint)position, FALSE);
    return TRUE;
}

static void dispose(GObject *object)
{
    PlLessonBar *self = PL_LESSON_BAR(object);
    if (self->draft_timer)
        write_draft(self);
    self->following = FALSE;
    g_clear_pointer(&self->checker, pl_runner_free);
    G_OBJECT_CLASS(pl_lesson_bar_parent_class)->dispose(object);
}

static void finalize(GObject *object)
{
    PlLessonBar *self = PL_LESSON_BAR(object);
    g_object_unref(self->scheduler);
    pl_lesson_free(self->lesson);
    g_clear_pointer(&self->submission, pl_submission_free);
    G_OBJECT_CLASS(pl_lesson_bar_parent_class)->finalize(object);
}

static void pl_lesson_bar_class_init(PlLessonBarClass *class)
{
    checking = pl_checker_work(receive_judgement);
    G_OBJECT_CLASS(class)->dispose = dispose;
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

static void add_reply(PlLessonBar *self)
{
    GtkBox *row = pl_row_new(6);
    self->reply = pl_append(GTK_BOX(self), row);
    self->prompt = pl_append(row, pl_line_new(NULL, NULL));
    self->entry = pl_append(row, gtk_entry_new());
    self->check = add_button(self, row, gtk_button_new_with_label(_("Check")), G_CALLBACK(take_reply));
    g_signal_connect_swapped(self->entry, "activate", G_CALLBACK(take_reply), self);
    g_signal_connect_swapped(self->entry, "changed", G_CALLBACK(on_typed), self);
}

static void pl_lesson_bar_init(PlLessonBar *self)
{
    g_object_set(self, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 4, NULL);
    pl_add_classes(self, "lesson");
    self->checker = pl_runner_new(&checking, self);
    GtkBox *top = pl_append(GTK_BOX(self), pl_row_new(6));
    self->title = pl_append(top, pl_line_new(NULL, "heading"));
    gtk_widget_set_hexpand(GTK_WIDGET(self->title), TRUE);
    self->solve = add_button(self, top, gtk_button_new_with_label(_("Show Me")), G_CALLBACK(solve));
    self->again =
        add_button(self, top, pl_icon_button_new("view-refresh-symbolic", _("Start this step again")),
                   G_CALLBACK(start_again));
    self->back = add_button(self, top, gtk_button_new_with_label(_("Back")), G_CALLBACK(go_back));
    self->next = add_button(self, top, gtk_button_new_with_label(_("Next")), G_CALLBACK(go_on));
    add_button(self, top, pl_icon_button_new("window-close-symbolic", _("Leave the lesson")),
               G_CALLBACK(leave));
    pl_add_classes(self->next, "suggested-action");
    self->text = pl_append(GTK_BOX(self), pl_label_new(NULL, NULL));
    self->task = pl_append(GTK_BOX(self), pl_label_new(NULL, "task"));
    add_reply(self);
    self->feedback = pl_append(GTK_BOX(self), pl_label_new(NULL, "feedback"));
    self->answer = pl_append(GTK_BOX(self), pl_label_new(NULL, "answer"));
}

GtkWidget *pl_lesson_bar_new(PlScheduler *scheduler, PlLesson *lesson)
{
    PlLessonBar *self = g_object_new(PL_TYPE_LESSON_BAR, NULL);
    self->scheduler = g_object_ref(scheduler);
    self->lesson = lesson;
    g_signal_connect_object(scheduler, "question-changed", G_CALLBACK(on_question_changed), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(document_of(self), "changed", G_CALLBACK(plan_draft), self, G_CONNECT_SWAPPED);
    if (lesson->is_exercise)
        ask_for_name(self);
    else
        go_to(self, 0, FALSE);
    return GTK_WIDGET(self);
}
