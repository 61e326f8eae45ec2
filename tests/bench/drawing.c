/* Times the scene of a net file, and prints the milliseconds of CPU as JSON. */
#include <stdio.h>
#include <time.h>

#include "analysis/formats/formats.h"
#include "ui/draw/scene/scene.h"

#define WIDTH 1600
#define HEIGHT 1000
#define FRAMES 21

typedef struct {
    PlNet *net;
    PlOverlay *overlay;
    PlScene *scene;
    cairo_surface_t *frame;
    double zoom;
    PlPoint centre;
} Bench;

static double cpu_milliseconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return 1e3 * (double)now.tv_sec + 1e-6 * (double)now.tv_nsec;
}

static gint compare_times(gconstpointer a, gconstpointer b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static void report_median(const char *name, Bench *bench, void (*step)(Bench *bench, guint frame))
{
    double times[FRAMES];
    for (guint i = 0; i < FRAMES; i++) {
        double start = cpu_milliseconds();
        step(bench, i);
        times[i] = cpu_milliseconds() - start;
    }
    qsort(times, FRAMES, sizeof *times, compare_times);
    printf(", \"%s\": %.3f", name, times[FRAMES / 2]);
}

static void repaint(const Bench *bench, PlBox area)
{
    cairo_t *cr = cairo_create(bench->frame);
    PlPoint origin = {WIDTH / 2.0 - bench->zoom * bench->centre.x,
                      HEIGHT / 2.0 - bench->zoom * bench->centre.y};
    cairo_rectangle(cr, floor(origin.x + bench->zoom * area.left), floor(origin.y + bench->zoom * area.top),
                    ceil(bench->zoom * pl_box_width(area)) + 1, ceil(bench->zoom * pl_box_height(area)) + 1);
    cairo_clip(cr);
    pl_set_color(cr, pl_theme(FALSE)->paper, 1);
    cairo_paint(cr);
    cairo_translate(cr, origin.x, origin.y);
    cairo_scale(cr, bench->zoom, bench->zoom);
    pl_scene_paint(bench->scene, cr, pl_theme(FALSE), FALSE);
    cairo_destroy(cr);
}

/* The worst case of a pan or a zoom: nothing of the last frame is kept. */
static void paint_whole_frame(Bench *bench, guint frame)
{
    bench->centre.x += (frame % 2 ? 7 : -7) / bench->zoom;
    repaint(bench, pl_box_around(bench->centre, WIDTH / bench->zoom, HEIGHT / bench->zoom));
}

static void drag_node(Bench *bench, guint frame)
{
    g_autoptr(PlNet) before = bench->net;
    bench->net = pl_net_copy(before);
    const PlNode *node = pl_net_transition_at(before, pl_net_count(before, PL_TRANSITION) / 2 + 7);
    pl_net_edit_node(bench->net, node->element.id)->at.x += frame % 2 ? PL_GRID : -PL_GRID;
    const PlDamage damage = pl_scene_update(bench->scene, bench->net, bench->overlay);
    for (guint i = 0; i < damage.count; i++)
        repaint(bench, damage.boxes[i]);
}

/* A band under half of the net, and a badge on every transition. */
static void change_overlay(Bench *bench, guint frame)
{
    g_clear_pointer(&bench->overlay, pl_overlay_unref);
    bench->overlay = pl_overlay_new();
    guint count = pl_net_id_limit(bench->net);
    g_autoptr(GArray) lit = g_array_new(FALSE, FALSE, sizeof(PlId));
    for (PlId id = 1; id < count; id++) {
        const PlNode *node = pl_net_node(bench->net, id);
        if (node && node->at.y < bench->centre.y)
            g_array_append_val(lit, id);
        if (node && node->element.kind == PL_TRANSITION)
            pl_overlay_badge(bench->overlay, id, PL_ROLE_SECOND, "%u", (id + frame) % 9);
    }
    pl_overlay_band(bench->overlay, PL_ROLE_FOCUS, &g_array_index(lit, PlId, 0), lit->len);
    pl_scene_update(bench->scene, bench->net, bench->overlay);
}

static void hit_test(Bench *bench, guint frame)
{
    pl_scene_hit(bench->scene, (PlPoint){bench->centre.x + frame, bench->centre.y}, 4);
}

int main(int argc, char **argv)
{
    g_autoptr(GError) error = NULL;
    double start = cpu_milliseconds();
    g_autoptr(PlImport) import = argc == 2 ? pl_read_file(argv[1], NULL, &error) : NULL;
    if (!import) {
        fprintf(stderr, "%s\n", error ? error->message : "usage: bench-drawing FILE");
        return 1;
    }
    g_autoptr(PlScene) scene = pl_scene_new(import->net, NULL);
    PlBox bounds = pl_scene_bounds(scene);
    double fit = MIN(WIDTH / pl_box_width(bounds), HEIGHT / pl_box_height(bounds));
    Bench bench = {pl_net_ref(import->net),
                   NULL,
                   scene,
                   cairo_image_surface_create(CAIRO_FORMAT_RGB24, WIDTH, HEIGHT),
                   fit,
                   pl_box_centre(bounds)};
    paint_whole_frame(&bench, 0);
    printf("{\"nodes\": %u, \"open\": %.3f", pl_net_n_nodes(bench.net), cpu_milliseconds() - start);

    report_median("whole", &bench, paint_whole_frame);
    report_median("drag", &bench, drag_node);
    report_median("hit", &bench, hit_test);
    bench.zoom = 1;
    report_median("actual", &bench, paint_whole_frame);
    bench.zoom = 0.5;
    report_median("half", &bench, paint_whole_frame);
    bench.zoom = fit;
    report_median("overlay", &bench, change_overlay);
    report_median("whole_lit", &bench, paint_whole_frame);
    report_median("drag_lit", &bench, drag_node);
    printf("}\n");

    cairo_surface_destroy(bench.frame);
    pl_overlay_unref(bench.overlay);
    pl_net_unref(bench.net);
    return 0;
}
