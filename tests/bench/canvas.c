/* Times frames of the real canvas on a net file, and prints milliseconds of CPU as JSON. A frame is all that
 * the main thread does from one move of the pointer to the next: the edit, the painting and GTK's rendering.
 */
#include <adwaita.h>
#include <stdio.h>
#include <time.h>

#include "analysis/base/text.h"
#include "ui/document/edits/clipboard.h"
#include "ui/document/edits/navigate.h"
#include "ui/document/scheduler.h"
#include "ui/widgets/canvas/private.h"

#define FRAMES 60
#define EDITS 21
#define QUICK_EDIT_PAUSE 300000 /* microseconds */

typedef enum { SELECT_NONE, SELECT_NODE, SELECT_ALL } Selection;

typedef struct {
    const char *name;
    double zoom; /* 0 to fit the net */
    Selection selection;
    const PlGestureKind *gesture; /* NULL to zoom */
} Scenario;

static const Scenario scenarios[] = {
    {"pan", 0, SELECT_NONE, &pl_drag_pan},
    {"drag", 0, SELECT_NODE, &pl_drag_move},
    {"drag_all", 0, SELECT_ALL, &pl_drag_move},
    {"band", 0, SELECT_NONE, &pl_drag_band},
    {"zoom", 0, SELECT_NONE, NULL},
    {"pan_half", 0.5, SELECT_NONE, &pl_drag_pan},
    {"pan_actual", 1, SELECT_NONE, &pl_drag_pan},
    {"drag_actual", 1, SELECT_NODE, &pl_drag_move},
    {"link_actual", 1, SELECT_NODE, &pl_drag_link},
};

static double cpu_milliseconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return 1e3 * (double)now.tv_sec + 1e-6 * (double)now.tv_nsec;
}

static void set_flag(gboolean *flag)
{
    *flag = TRUE;
}

static void run_frame(PlCanvas *canvas)
{
    gboolean painted = FALSE;
    GdkFrameClock *clock = gtk_widget_get_frame_clock(GTK_WIDGET(canvas));
    gulong handler = g_signal_connect_swapped(clock, "after-paint", G_CALLBACK(set_flag), &painted);
    gtk_widget_queue_draw(GTK_WIDGET(canvas));
    while (!painted)
        g_main_context_iteration(NULL, TRUE);
    g_signal_handler_disconnect(clock, handler);
}

static void prepare(PlCanvas *canvas, const Scenario *scenario)
{
    const PlNet *net = pl_canvas_net(canvas);
    PlId node = pl_nearest_node(net, pl_box_centre(pl_scene_bounds(canvas->scene)), INFINITY);
    g_autoptr(GArray) all = pl_drawn_ids(net);
    if (scenario->zoom > 0)
        pl_canvas_fit_box(canvas, pl_scene_box(canvas->scene, node), scenario->zoom);
    else
        pl_canvas_fit(canvas);
    if (scenario->selection == SELECT_ALL)
        pl_document_select(canvas->document, (const PlId *)all->data, all->len);
    else
        pl_canvas_select_one(canvas, scenario->selection == SELECT_NODE ? node : PL_NO_ID);
    do
        run_frame(canvas);
    while (canvas->zoom_timeout);
    run_frame(canvas);
    PlPoint start = pl_net_node(net, node)->at;
    canvas->pointer.at = pl_viewport_to_widget(&canvas->view, start);
    if (scenario->gesture)
        pl_gesture_begin(canvas, scenario->gesture, (PlTarget){.hit = {PL_PART_NODE, node, 0}}, start);
}

static gint compare_times(gconstpointer a, gconstpointer b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static void print_times(const char *name, double *times, guint count)
{
    qsort(times, count, sizeof *times, compare_times);
    printf(", \"%s\": {\"median\": %.2f, \"p95\": %.2f}", name, times[count / 2], times[count * 95 / 100]);
}

/* The pointer goes round a circle, about 15 pixels a frame. */
static void time_scenario(PlCanvas *canvas, const Scenario *scenario)
{
    double times[FRAMES];
    prepare(canvas, scenario);
    PlPoint start = canvas->pointer.at;
    for (guint i = 0; i < FRAMES; i++) {
        double before = cpu_milliseconds(), angle = 2 * G_PI * (i + 1) / FRAMES;
        canvas->pointer.at = (PlPoint){start.x + 150 * sin(angle), start.y + 150 * (1 - cos(angle))};
        if (scenario->gesture)
            pl_canvas_follow_pointer(canvas);
        else
            pl_canvas_zoom_about(canvas, canvas->view.zoom * (i < FRAMES / 2 ? 1.03 : 1 / 1.03), start);
        run_frame(canvas);
        times[i] = cpu_milliseconds() - before;
    }
    pl_gesture_end(canvas);
    print_times(scenario->name, times, FRAMES);
}

static void show_overlay(PlScheduler *scheduler, PlCanvas *canvas)
{
    const PlView *view = pl_scheduler_view(scheduler);
    pl_canvas_set_overlay(canvas, view ? view->overlay : NULL, pl_scheduler_is_stale(scheduler));
}

/* A lens that is still at work after `patience` microseconds is left for the next edit to cancel. */
static void run_until_idle(PlScheduler *scheduler, PlCanvas *canvas, gint64 patience)
{
    double fraction;
    const gint64 start = g_get_monotonic_time();
    while (pl_scheduler_progress(scheduler, &fraction) && g_get_monotonic_time() - start < patience)
        if (!g_main_context_iteration(NULL, FALSE))
            g_usleep(1000);
    run_frame(canvas);
    g_usleep(40000); /* so that the frame clock has no reason to hold the next frame back */
}

/* On the clock, from committing a rate that makes another subnet the slowest to the end of the frame that
 * shows it. */
static void time_edits(PlScheduler *scheduler, PlCanvas *canvas, gint64 patience)
{
    g_autoptr(PlNet) first = pl_net_ref(pl_canvas_net(canvas));
    g_signal_connect(scheduler, "view-changed", G_CALLBACK(show_overlay), canvas);
    pl_canvas_select_one(canvas, PL_NO_ID);
    pl_canvas_fit(canvas);
    double times[EDITS], cpu[EDITS];
    for (guint i = 0, t = 0; i < EDITS; i++) {
        run_until_idle(scheduler, canvas, patience);
        const gint64 before = g_get_monotonic_time();
        const clock_t cpu_before = clock();
        g_autoptr(PlNet) net = pl_net_copy(first);
        do
            t = (t + 13) % pl_net_count(net, PL_TRANSITION);
        while (pl_net_transition_at(net, t)->timing == PL_IMMEDIATE);
        pl_set_text(&pl_net_edit_node(net, pl_net_transition_at(net, t)->element.id)->value, "0.001");
        pl_document_commit(canvas->document, net, "Change rate");
        while (pl_scheduler_is_stale(scheduler))
            g_main_context_iteration(NULL, TRUE);
        run_frame(canvas);
        times[i] = (double)(g_get_monotonic_time() - before) / 1e3;
        cpu[i] = 1e3 * (double)(clock() - cpu_before) / CLOCKS_PER_SEC; /* of all threads */
    }
    g_signal_handlers_disconnect_by_data(scheduler, canvas);
    print_times("edit", times, EDITS);
    print_times("edit_cpu", cpu, EDITS);
}

int main(int argc, char **argv)
{
    gtk_disable_setlocale();
    adw_init();
    double start = cpu_milliseconds();
    g_autoptr(GError) error = NULL;
    g_autoptr(PlImport) import = argc >= 2 ? pl_read_file(argv[1], NULL, &error) : NULL;
    if (!import) {
        g_printerr("%s\n", error ? error->message : "usage: bench-canvas FILE [--edits | --quick-edits]");
        return 2;
    }
    g_autoptr(PlDocument) document = pl_document_new(import->net);
    /* Before the canvas, as in the editor, so that the analysis runs while the canvas follows the edit. */
    const PlLimits limits = pl_job_default().limits;
    g_autoptr(PlScheduler) scheduler = argc > 2 ? pl_scheduler_new(document, &limits) : NULL;
    PlCanvas *canvas = pl_canvas_new(document);
    g_autoptr(GdkMonitor) monitor =
        g_list_model_get_item(gdk_display_get_monitors(gdk_display_get_default()), 0);
    GdkRectangle screen;
    gdk_monitor_get_geometry(monitor, &screen);
    GtkWindow *window = g_object_new(GTK_TYPE_WINDOW, "child", pl_canvas_area_new(canvas), "decorated", FALSE,
                                     "default-width", screen.width, "default-height", screen.height, NULL);
    gtk_window_present(window);
    run_frame(canvas);
    printf("{\"nodes\": %u, \"open\": %.1f", pl_net_n_nodes(import->net), cpu_milliseconds() - start);
    if (scheduler)
        time_edits(scheduler, canvas, g_str_equal(argv[2], "--quick-edits") ? QUICK_EDIT_PAUSE : G_MAXINT64);
    for (guint i = 0; !scheduler && i < G_N_ELEMENTS(scenarios); i++)
        time_scenario(canvas, &scenarios[i]);
    printf("}\n");
    gtk_window_destroy(window);
    return 0;
}
