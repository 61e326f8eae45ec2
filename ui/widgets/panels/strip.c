#include "ui/widgets/panels/strip.h"

#include <glib/gi18n.h>

#include "ui/document/runner.h"
#include "ui/view/strip-summary.h"
#include "ui/widgets/panels/aim-chooser.h"

/* The lens has the cores to itself for this long after the first bound. */
#define HEAD_START_MILLISECONDS 30

/* A longer headline, as of a measure with a long name, is cut short in the middle. */
#define MAX_HEADLINE_CHARS 34

struct _PlStrip {
    GtkBox parent;
    PlScheduler *scheduler;
    const PlHost *host;
    PlRunner *runner;
    gboolean run_again; /* the lens ended while the summary was under way */
    PlStripSummary *summary;
    double observed;
    guint32 pointed_at; /* a mark, or PL_NONE */

    /* To show how an edit moved the figure. The headlines are unlabelled while there is none. */
    GtkWidget *chooser;
    const char *latest_subject; /* that of the latest summary */
    char *subject;              /* the net's name and the aim */
    PlSystem *system;           /* that `latest` is about */
    PlHeadline latest, before;

    GtkBox *results;
    GtkWidget *area;
    GtkLabel *headline, *movement, *caption;
};

G_DEFINE_FINAL_TYPE(PlStrip, pl_strip, GTK_TYPE_BOX)

typedef struct {
    PlNet *net;
    PlSystem *system;
    PlLensCall call;
    gboolean step_by_step;
} Question;

static void free_question(gpointer data)
{
    Question *question = data;
    pl_net_unref(question->net);
    pl_system_unref(question->system);
    g_free(question);
}

typedef struct {
    PlRun *run;
    const PlJob *job;
    guint published;
} Publisher;

static void publish_partial(PlStripSummary *summary, gpointer data)
{
    Publisher *publisher = data;
    pl_run_publish(publisher->run, summary);
    if (publisher->published++ == 0)
        pl_job_pause(publisher->job, HEAD_START_MILLISECONDS);
}

static void work(PlRun *run, PlJob *job, gconstpointer input)
{
    const Question *question = input;
    PlLensCall call = question->call;
    call.job = job;
    PlStripSummary *summary =
        pl_strip_summary(&call, question->step_by_step ? publish_partial : NULL, &(Publisher){run, job, 0});
    if (summary)
        pl_run_publish(run, summary);
}

static PlNumberLine current_line(PlStrip *self)
{
    PlNumberLine line = self->summary ? self->summary->line : (PlNumberLine){0};
    if (self->summary && !line.of_measure && !isnan(self->observed))
        line.marks[line.n_marks++] =
            (PlMark){.kind = PL_MARK_ESTIMATE, .label = _("observed"), .value = self->observed};
    return line;
}

static void show_movement(PlStrip *self, gboolean minimise)
{
    int sign = 0;
    g_autofree char *movement =
        self->summary ? pl_headline_movement(&self->before, &self->summary->headline, &sign) : NULL;
    pl_label_show(self->movement, movement);
    pl_set_class(self->movement, "better", sign == (minimise ? -1 : 1));
    pl_set_class(self->movement, "worse", sign == (minimise ? 1 : -1));
    pl_set_class(self->movement, "muted", sign == 0);
}

static void show_summary(PlStrip *self)
{
    const PlLensCall question = pl_scheduler_question(self->scheduler);
    const PlNumberLine line = current_line(self);
    const char *subject = self->summary ? self->summary->subject : NULL;
    g_autofree char *caption = NULL;
    g_autofree char *headline =
        self->summary
            ? pl_headline_equation(&self->summary->headline, subject ? subject : question.measure, &caption)
            : NULL;
    show_movement(self, subject || question.minimise);
    if (self->chooser)
        gtk_widget_set_visible(self->chooser, !subject);
    g_autoptr(GString) marks = g_string_new(_("Number line"));
    for (guint i = 0; i < line.n_marks; i++) {
        g_autofree char *text = pl_mark_text(&line, i);
        g_string_append_printf(marks, "; %s", text);
    }
    pl_label_show(self->headline, headline);
    pl_label_show(self->caption, caption);
    gtk_widget_set_tooltip_text(GTK_WIDGET(self->headline), self->summary ? self->summary->failure : NULL);
    pl_set_accessible_name(self->area, marks->str);
    gtk_widget_queue_draw(self->area);
}

static void receive(gpointer owner, gpointer summary)
{
    PlStrip *self = owner;
    g_clear_pointer(&self->summary, pl_strip_summary_free);
    self->summary = summary;
    if (summary &&
        self->summary->subject != self->latest_subject) { /* a time is not compared with a throughput */
        self->latest_subject = self->summary->subject;
        self->before = self->latest = (PlHeadline){.quality = PL_UNLABELLED};
    }
    if (summary && self->summary->headline.quality != PL_UNLABELLED)
        self->latest = self->summary->headline;
    pl_set_class(self->results, "stale", FALSE);
    show_summary(self);
}

static void start(PlStrip *self, gboolean step_by_step)
{
    const guint32 reference = pl_scheduler_reference(self->scheduler);
    self->run_again = FALSE;
    pl_set_accessible_busy(self->results, reference != PL_NONE);
    if (reference == PL_NONE) {
        pl_runner_cancel(self->runner);
        receive(self, NULL);
        return;
    }
    const Question question = {pl_net_ref(pl_document_committed(pl_scheduler_document(self->scheduler))),
                               pl_system_ref(pl_scheduler_system(self->scheduler)),
                               pl_scheduler_question(self->scheduler), step_by_step};
    pl_runner_start(self->runner, g_memdup2(&question, sizeof question),
                    pl_scheduler_limits(self->scheduler));
}

static void finished(gpointer owner)
{
    PlStrip *self = owner;
    pl_set_accessible_busy(self->results, FALSE);
    pl_scheduler_set_summarised(self->scheduler);
    if (self->run_again)
        start(self, FALSE);
}

/* A lens that has ended may have left an exact value or an estimate on the system. */
static void follow_lens(PlStrip *self)
{
    double fraction;
    if (pl_scheduler_progress(self->scheduler, &fraction))
        return;
    self->run_again = TRUE;
    if (!pl_runner_is_busy(self->runner))
        start(self, FALSE);
}

static void follow_view(PlStrip *self)
{
    const PlView *view = pl_scheduler_view(self->scheduler);
    const gboolean aside = view && view->is_of_another_net;
    pl_set_class(self->results, "aside", aside);
    gtk_widget_set_tooltip_text(GTK_WIDGET(self->results),
                                aside ? _("These figures are for the net as drawn") : NULL);
}

/* An edit keeps the last figure for comparison, and another aim or net forgets it. */
static void remember_figure(PlStrip *self, const PlLensCall *question)
{
    const PlQuantity aim = pl_lens_aim(question);
    g_autofree char *subject = aim.measure
                                   ? g_strdup_printf("%s\n%s", pl_net_name(question->net), aim.measure)
                                   : g_strdup_printf("%s\n\n%u", pl_net_name(question->net), aim.transition);
    if (g_strcmp0(subject, self->subject) != 0) {
        self->before.quality = self->latest.quality = PL_UNLABELLED;
        g_free(self->subject);
        self->subject = g_steal_pointer(&subject);
    } else if (self->system != question->system && self->latest.quality != PL_UNLABELLED) {
        self->before = self->latest;
    }
    g_clear_pointer(&self->system, pl_system_unref);
    self->system = pl_system_ref(question->system);
}

static void follow_question(PlStrip *self)
{
    gtk_widget_set_visible(GTK_WIDGET(self), !pl_scheduler_hides_results(self->scheduler));
    const PlLensCall question = pl_scheduler_question(self->scheduler);
    if (question.system)
        remember_figure(self, &question);
    pl_set_class(self->results, "stale", TRUE);
    start(self, TRUE);
}

static void draw(GtkDrawingArea *area G_GNUC_UNUSED, cairo_t *cr, int width, int height G_GNUC_UNUSED,
                 gpointer self)
{
    const PlNumberLine line = current_line(self);
    /* The line starts at 0, and a measure may lie below that. */
    if (PL_STRIP(self)->summary && !(PL_STRIP(self)->summary->headline.figure.mean < 0))
        pl_number_line_paint(&line, cr, width, pl_current_theme());
}

/* The mark whose text is over or under a point. */
static guint32 mark_at(PlStrip *self, double x, double y)
{
    const PlNumberLine line = current_line(self);
    PlBox boxes[PL_MAX_MARKS];
    pl_number_line_boxes(&line, gtk_widget_get_width(self->area), boxes);
    for (guint i = 0; self->summary && i < self->summary->line.n_marks; i++)
        if (x >= boxes[i].left && x <= boxes[i].right &&
            fabs(y - (boxes[i].top + boxes[i].bottom) / 2) < PL_NUMBER_LINE_HEIGHT / 2.0 - 2)
            return i;
    return PL_NONE;
}

static void point_at(PlStrip *self, double x, double y)
{
    const guint32 mark = self->scheduler ? mark_at(self, x, y) : PL_NONE;
    if (mark == self->pointed_at || !self->scheduler)
        return;
    self->pointed_at = mark;
    gtk_widget_set_cursor_from_name(self->area, mark == PL_NONE ? NULL : "pointer");
    gtk_widget_set_tooltip_text(self->area, mark == PL_NONE ? NULL : self->summary->sources[mark].about);
    self->host->highlight(self->host->data, mark == PL_NONE ? NULL : self->summary->sources[mark].subnet);
}

static void point_away(PlStrip *self)
{
    point_at(self, -INFINITY, 0);
}

static void click(PlStrip *self, int presses G_GNUC_UNUSED, double x, double y)
{
    const guint32 mark = mark_at(self, x, y);
    g_autoptr(PlAction) action =
        mark == PL_NONE ? NULL : pl_action_borrow(self->summary->sources[mark].action);
    self->host->highlight(self->host->data, NULL);
    self->host->perform(self->host->data, NULL, action);
}

void pl_strip_set_observed(PlStrip *self, double throughput)
{
    self->observed = throughput;
    if (self->scheduler)
        show_summary(self);
}

static void name_aim(GtkLabel *label, PlScheduler *scheduler)
{
    const PlLensCall question = pl_scheduler_question(scheduler);
    g_autofree char *aim =
        question.system && question.reference != PL_NONE ? pl_lens_aim_label(&question) : NULL;
    gtk_label_set_label(label, aim);
}

static void repeat_label(GtkBox *box, gpointer label, const char *classes)
{
    GtkLabel *copy = pl_append(box, pl_line_new(NULL, classes));
    g_object_bind_property(label, "label", copy, "label", G_BINDING_SYNC_CREATE);
    g_object_bind_property(label, "visible", copy, "visible", G_BINDING_SYNC_CREATE);
}

GtkWidget *pl_strip_banner_new(PlStrip *self)
{
    GtkBox *banner = pl_row_new(0), *line = pl_append(banner, pl_row_new(28));
    pl_add_classes(banner, "banner");
    g_object_set(line, "hexpand", TRUE, "halign", GTK_ALIGN_CENTER, NULL);
    g_object_bind_property(self->results, "css-classes", line, "css-classes", G_BINDING_DEFAULT);
    g_object_bind_property(self, "visible", line, "visible", G_BINDING_SYNC_CREATE);
    repeat_label(line, self->headline, "headline numeric");
    GtkBox *words = pl_append(line, pl_column_new(0));
    gtk_widget_set_valign(GTK_WIDGET(words), GTK_ALIGN_CENTER);
    GtkLabel *aim = pl_append(words, pl_line_new(NULL, NULL));
    repeat_label(words, self->caption, "muted numeric");
    g_signal_connect_object(self->scheduler, "question-changed", G_CALLBACK(name_aim), aim,
                            G_CONNECT_SWAPPED);
    name_aim(aim, self->scheduler);
    return GTK_WIDGET(banner);
}

static void dispose(GObject *object)
{
    PlStrip *self = PL_STRIP(object);
    if (self->scheduler)
        g_signal_handlers_disconnect_by_data(self->scheduler, self);
    g_clear_object(&self->scheduler);
    g_clear_pointer(&self->runner, pl_runner_free);
    g_clear_pointer(&self->summary, pl_strip_summary_free);
    g_clear_pointer(&self->system, pl_system_unref);
    g_clear_pointer(&self->subject, g_free);
    G_OBJECT_CLASS(pl_strip_parent_class)->dispose(object);
}

static void pl_strip_class_init(PlStripClass *class)
{
    G_OBJECT_CLASS(class)->dispose = dispose;
}

static void add_results(PlStrip *self)
{
    self->results = pl_append(GTK_BOX(self), pl_row_new(16));
    self->area = pl_append(self->results, pl_drawing_new(draw, self));
    g_object_set(self->area, "content-height", PL_NUMBER_LINE_HEIGHT, "content-width", 200, "hexpand", TRUE,
                 NULL);
    GtkEventController *motion = gtk_event_controller_motion_new();
    GtkGesture *clicks = gtk_gesture_click_new();
    g_signal_connect_swapped(motion, "motion", G_CALLBACK(point_at), self);
    g_signal_connect_swapped(motion, "leave", G_CALLBACK(point_away), self);
    g_signal_connect_swapped(clicks, "released", G_CALLBACK(click), self);
    gtk_widget_add_controller(self->area, motion);
    gtk_widget_add_controller(self->area, GTK_EVENT_CONTROLLER(clicks));

    GtkBox *figures = pl_append(self->results, pl_column_new(0));
    g_object_set(figures, "valign", GTK_ALIGN_CENTER, "width-request", 220, NULL);
    GtkBox *first_line = pl_append(figures, pl_row_new(12));
    gtk_widget_set_halign(GTK_WIDGET(first_line), GTK_ALIGN_END);
    self->movement = pl_append(first_line, pl_line_new(NULL, "caption numeric"));
    gtk_widget_set_tooltip_text(GTK_WIDGET(self->movement), _("How the last edit moved the figure"));
    self->headline = pl_append(first_line, g_object_new(GTK_TYPE_LABEL, "ellipsize", PANGO_ELLIPSIZE_MIDDLE,
                                                        "max-width-chars", MAX_HEADLINE_CHARS, NULL));
    self->caption = pl_append(figures, g_object_new(GTK_TYPE_LABEL, "xalign", 1.0, NULL));
    pl_add_classes(self->headline, "title-4 numeric");
    pl_add_classes(self->caption, "caption muted numeric");
}

static void pl_strip_init(PlStrip *self)
{
    static const PlWork summarise = {work,    free_question, (GDestroyNotify)pl_strip_summary_free,
                                     receive, NULL,          finished};
    self->runner = pl_runner_new(&summarise, self);
    self->observed = NAN;
    self->pointed_at = PL_NONE;
    gtk_box_set_spacing(GTK_BOX(self), 16);
    pl_add_classes(self, "strip");
    add_results(self);
}

GtkWidget *pl_strip_new(PlScheduler *scheduler, const PlHost *host)
{
    PlStrip *self = g_object_new(PL_TYPE_STRIP, NULL);
    self->scheduler = g_object_ref(scheduler);
    self->host = host;
    self->chooser = pl_aim_chooser_new(scheduler);
    gtk_box_prepend(GTK_BOX(self), self->chooser);
    g_signal_connect_swapped(scheduler, "question-changed", G_CALLBACK(follow_question), self);
    g_signal_connect_swapped(scheduler, "progress", G_CALLBACK(follow_lens), self);
    g_signal_connect_swapped(scheduler, "view-changed", G_CALLBACK(follow_view), self);
    follow_question(self);
    return GTK_WIDGET(self);
}
