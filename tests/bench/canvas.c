/* Times frames of the real canvas on a net file, and prints milliseconds of CPU as JSON. A frame is all that
 * the main thread does from one move of the pointer to the next: the edit, the painting and GTK's rendering.
 */
#include <adwaita.h>
#include <stdio.h>
#include <time.h>

#include "ui/canvas/private.h"
#include "ui/document/clipboard.h"
#include "ui/document/navigate.h"

#define FRAMES 60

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
    qsort(times, FRAMES, sizeof *times, compare_times);
    printf(", \"%s\": {\"median\": %.2f, \"p95\": %.2f}", scenario->name, times[FRAMES / 2],
           times[FRAMES * 95 / 100]);
}

int main(int argc, char **argv)
{
    gtk_disable_setlocale();
    adw_init();
    double start = cpu_milliseconds();
    g_autoptr(GError) error = NULL;
    g_autoptr(PlImport) import = argc == 2 ? pl_read_file(argv[1], NULL, &error) : NULL;
    if (!import) {
        g_printerr("%s\n", error ? error->message : "usage: bench-canvas FILE");
        return 2;
    }
    g_autoptr(PlDocument) document = pl_document_new(import->net);
    PlCanvas *canvas = pl_canvas_new(document);
    GtkWindow *window = g_object_new(GTK_TYPE_WINDOW, "child", pl_canvas_area_new(canvas), "decorated", FALSE,
                                     "default-width", 1600, "default-height", 1000, NULL);
    gtk_window_present(window);
    run_frame(canvas);
    printf("{\"nodes\": %u, \"open\": %.1f", pl_net_n_nodes(import->net), cpu_milliseconds() - start);
    for (guint i = 0; i < G_N_ELEMENTS(scenarios); i++)
        time_scenario(canvas, &scenarios[i]);
    printf("}\n");
    gtk_window_destroy(window);
    return 0;
}
