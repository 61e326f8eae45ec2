/* Times the way from an edit of a net file to the slowest-subnet lens's first view and to its last, and
 * prints the medians as JSON, in milliseconds of CPU. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "analysis/base/text.h"
#include "analysis/formats/formats.h"
#include "ui/lenses/lens.h"

#define EDITS 7

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return 1e3 * (double)time.tv_sec + 1e-6 * (double)time.tv_nsec;
}

typedef struct {
    double time;
    GCancellable *stop; /* NULL to let the lens finish */
} FirstView;

static void on_view(const PlView *view G_GNUC_UNUSED, gpointer data)
{
    FirstView *first = data;
    first->time = now();
    g_cancellable_cancel(first->stop);
}

/* Changes a rate; and renames a place when no result of the last system may carry over, as after a new arc.
 */
static PlNet *edit(const PlNet *net, guint round, gboolean structure)
{
    PlNet *copy = pl_net_copy(net);
    guint t = round * pl_net_count(net, PL_TRANSITION) / EDITS;
    while (t + 1 < pl_net_count(net, PL_TRANSITION) && pl_net_transition_at(net, t)->timing == PL_IMMEDIATE)
        t++;
    pl_set_text(&pl_net_edit_node(copy, pl_net_transition_at(net, t)->element.id)->value, "0.75");
    if (structure)
        pl_set_text(&pl_net_edit_node(copy, pl_net_place_at(net, 0)->element.id)->name, "renamed");
    return copy;
}

static double time_edit(const PlNet *net, const PlSystem *previous, guint round, gboolean structure,
                        gboolean whole)
{
    g_autoptr(GCancellable) stop = g_cancellable_new();
    PlJob job = pl_job_default();
    job.cancellable = stop;
    FirstView first = {0, whole ? NULL : stop};
    const double start = now();
    g_autoptr(PlNet) edited = edit(net, round, structure);
    g_autoptr(PlSystem) system = pl_system_compile(edited, previous, NULL);
    const PlLensCall call = {
        .net = edited, .system = system, .job = &job, .publish = on_view, .publish_data = &first};
    g_autoptr(PlView) view = pl_lens_run(pl_lens_find("slowest"), &call);
    return (whole && view ? now() : first.time) - start;
}

static int by_time(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

int main(int argc, char **argv)
{
    g_autoptr(PlImport) import = argc == 2 ? pl_read_file(argv[1], NULL, NULL) : NULL;
    g_autoptr(PlSystem) system = import ? pl_system_compile(import->net, NULL, NULL) : NULL;
    if (!system)
        return EXIT_FAILURE;
    printf("{\"nodes\": %u", system->n_places + system->n_transitions);
    for (guint structure = 0; structure < 2; structure++) {
        double times[EDITS];
        for (guint round = 0; round < EDITS; round++)
            times[round] = time_edit(import->net, system, round, (gboolean)structure, FALSE);
        qsort(times, EDITS, sizeof *times, by_time);
        printf(", \"%s\": %.3f", structure ? "arc" : "rate", times[EDITS / 2]);
    }
    printf(", \"advice\": %.3f}\n", time_edit(import->net, system, 0, FALSE, TRUE));
    return EXIT_SUCCESS;
}
