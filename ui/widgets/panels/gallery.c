#include "ui/widgets/panels/gallery.h"

#include <glib/gi18n.h>

#include "analysis/study/budgets.h"
#include "ui/document/runner.h"
#include "ui/draw/scene/scene.h"
#include "ui/teaching/lesson.h"
#include "ui/teaching/library.h"
#include "ui/widgets/panels/widgets.h"

#define THUMBNAIL_WIDTH 204
#define THUMBNAIL_HEIGHT 118

/* A net, and in a moment the overlay of a lens on it. */
typedef struct {
    PlNet *net;
    PlView *view;
    PlRunner *runner;
    GtkWidget *area;
} Thumbnail;

typedef struct {
    PlNet *net;
    const PlLens *lens;   /* or NULL */
    GHashTable *settings; /* or NULL */
    GArray *selection;    /* or NULL */
} Subject;

static void free_subject(gpointer data)
{
    Subject *subject = data;
    pl_net_unref(subject->net);
    g_clear_pointer(&subject->settings, g_hash_table_unref);
    g_clear_pointer(&subject->selection, g_array_unref);
    g_free(subject);
}

static void run_lens(PlRun *run, PlJob *job, gconstpointer input)
{
    const Subject *subject = input;
    g_autoptr(PlSystem) system = pl_system_compile(subject->net, NULL, NULL);
    PlLensCall call = {
        .net = subject->net, .system = system, .settings = subject->settings, .job = job, .brief = TRUE};
    if (subject->selection) {
        call.selection = (const PlId *)subject->selection->data;
        call.n_selected = subject->selection->len;
    }
    PlView *view = system && subject->lens ? pl_lens_run(subject->lens, &call) : NULL;
    if (view)
        pl_run_publish(run, view);
}

static void receive(gpointer owner, gpointer view)
{
    Thumbnail *thumbnail = owner;
    thumbnail->view = view;
    gtk_widget_queue_draw(thumbnail->area);
}

static void draw(GtkDrawingArea *area G_GNUC_UNUSED, cairo_t *cr, int width, int height, gpointer data)
{
    const Thumbnail *thumbnail = data;
    pl_set_color(cr, pl_current_theme()->paper, 1);
    cairo_paint(cr);
    pl_paint_fitted(thumbnail->net, thumbnail->view ? thumbnail->view->overlay : NULL, cr, pl_current_theme(),
                    (PlBox){8, 8, width - 8, height - 8});
}

static void free_thumbnail(gpointer data)
{
    Thumbnail *thumbnail = data;
    pl_runner_free(thumbnail->runner);
    pl_net_unref(thumbnail->net);
    g_clear_pointer(&thumbnail->view, pl_view_unref);
    g_free(thumbnail);
}

/* Takes what the subject holds. */
static GtkWidget *thumbnail_new(Subject subject)
{
    static const PlWork work = {run_lens, free_subject, (GDestroyNotify)pl_view_unref, receive, NULL, NULL};
    Thumbnail *thumbnail = g_new0(Thumbnail, 1);
    thumbnail->net = pl_net_ref(subject.net);
    thumbnail->area = pl_drawing_new(draw, thumbnail);
    thumbnail->runner = pl_runner_new(&work, thumbnail);
    PlLimits limits = pl_job_default().limits;
    limits.max_states = PL_BUDGET_THUMBNAIL_STATES;
    pl_runner_start(thumbnail->runner, g_memdup2(&subject, sizeof subject), &limits);
    gtk_widget_set_size_request(thumbnail->area, THUMBNAIL_WIDTH, THUMBNAIL_HEIGHT);
    g_object_set_data_full(G_OBJECT(thumbnail->area), "thumbnail", thumbnail, free_thumbnail);
    return thumbnail->area;
}

static void add_card(GtkFlowBox *cards, GtkWidget *thumbnail, const char *title, const char *subtitle,
                     GFile *file)
{
    GtkBox *content = pl_column_new(0);
    pl_append(content, thumbnail);
    GtkBox *texts = pl_append(content, pl_column_new(2));
    g_object_set(pl_append(texts, pl_label_new(title, "heading")), "max-width-chars", 10, NULL);
    g_object_set(pl_append(texts, pl_label_new(subtitle, "caption muted")), "max-width-chars", 10, NULL);
    pl_add_classes(texts, "texts");

    g_autofree char *uri = g_file_get_uri(file);
    GtkWidget *card = g_object_new(GTK_TYPE_BUTTON, "child", content, "overflow", GTK_OVERFLOW_HIDDEN, NULL);
    gtk_actionable_set_action_target(GTK_ACTIONABLE(card), "s", uri);
    gtk_actionable_set_action_name(GTK_ACTIONABLE(card), "win.open-file");
    pl_add_classes(card, "card");
    pl_set_accessible_name(card, title);
    gtk_flow_box_append(cards, card);
    gtk_widget_set_focusable(gtk_widget_get_parent(card), FALSE);
}

static void add_example(GtkFlowBox *cards, GFile *file)
{
    g_autoptr(PlNet) net = pl_library_read_net(file, NULL);
    const guint n_places = pl_net_count(net, PL_PLACE), n_transitions = pl_net_count(net, PL_TRANSITION);
    g_autofree char *places = g_strdup_printf(ngettext("%u place", "%u places", n_places), n_places);
    g_autofree char *transitions =
        g_strdup_printf(ngettext("%u transition", "%u transitions", n_transitions), n_transitions);
    g_autofree char *size = g_strdup_printf(C_("places, transitions", "%s, %s"), places, transitions);
    add_card(cards, thumbnail_new((Subject){.net = pl_net_ref(net), .lens = pl_lens_at(0)}), pl_net_name(net),
             size, file);
}

static void add_lesson(GtkFlowBox *cards, GFile *file)
{
    g_autoptr(PlLesson) lesson = pl_lesson_read(file, NULL);
    const PlLessonStep *first = lesson->steps->pdata[0];
    const Subject subject = {pl_net_ref(first->net), first->criteria.hides_results ? NULL : first->lens,
                             g_hash_table_ref(first->settings), g_array_ref(first->selection)};
    add_card(cards, thumbnail_new(subject), lesson->title, lesson->summary, file);
}

static void add_section(GtkBox *page, const char *title, const GPtrArray *files,
                        void (*add)(GtkFlowBox *, GFile *))
{
    pl_append(page, pl_label_new(title, "title-3 section"));
    GtkFlowBox *cards = pl_append(page, g_object_new(GTK_TYPE_FLOW_BOX, "selection-mode", GTK_SELECTION_NONE,
                                                     "homogeneous", TRUE, "row-spacing", 12, "column-spacing",
                                                     12, "max-children-per-line", 5, NULL));
    for (guint i = 0; i < files->len; i++)
        add(cards, files->pdata[i]);
}

static GtkWidget *action_button(const char *label, const char *action, const char *classes)
{
    GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "label", label, "action-name", action, "valign",
                                     GTK_ALIGN_CENTER, NULL);
    pl_add_classes(button, classes);
    return button;
}

GtkWidget *pl_gallery_new(void)
{
    GtkBox *page = pl_column_new(12);
    GtkBox *top = pl_append(page, pl_row_new(12));
    GtkBox *welcome = pl_append(top, pl_column_new(2));
    pl_append(welcome, pl_label_new(_("Draw a net, and see what limits it"), "title-1"));
    pl_append(welcome,
              pl_label_new(_("Start from nothing, open a GreatSPN, PIPE or PNML file, or pick one of these."),
                           "muted"));
    gtk_widget_set_hexpand(GTK_WIDGET(welcome), TRUE);
    pl_append(top, action_button(_("Open…"), "win.open", "pill"));
    pl_append(top, action_button(_("New Net"), "win.new", "pill suggested-action"));

    g_autoptr(GPtrArray) examples = pl_library_examples();
    g_autoptr(GPtrArray) lessons = pl_library_lessons();
    add_section(page, _("Lessons"), lessons, add_lesson);
    add_section(page, _("Examples"), examples, add_example);
    g_autoptr(GPtrArray) exercises = pl_library_exercises();
    add_section(page, _("Exercises"), exercises, add_lesson);
    pl_add_classes(page, "gallery");
    return GTK_WIDGET(pl_scroller_new(g_object_new(ADW_TYPE_CLAMP, "child", page, "maximum-size", 1220,
                                                   "tightening-threshold", 1220, NULL)));
}
