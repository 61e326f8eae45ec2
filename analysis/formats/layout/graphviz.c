#include "analysis/formats/layout/graphviz.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "analysis/base/text.h"
#include "analysis/formats/layout/geometry.h"

#define INCH 72.0
#define MAX_SECONDS 15
#define POLL_MICROSECONDS 5000
/* A route that lies within this many pixels of a straight line is straightened. */
#define MAX_DEVIATION 14.0

static void put_node(GString *graph, const PlNode *node)
{
    double width = CLAMP(2 * pl_geometry_half_name_width(node), 40, 160);
    g_string_append_printf(graph, "%u[width=%s]\n", node->element.id, pl_number(width / INCH).text);
}

/* Nodes go by id, so that no name reaches Graphviz; an edge's colour carries the arc's id through it. dot
 * breaks cycles at the nodes that it meets first, which should be the marked places. */
static GString *describe(const PlNet *net, PlGraphvizStyle style)
{
    GString *graph = g_string_new("digraph{node[shape=box fixedsize=true label=\"\" height=0.75]\n");
    g_string_append(graph, style == PL_GRAPHVIZ_LAYERS
                               ? "rankdir=LR splines=polyline nodesep=0.3 ranksep=0.45 nslimit=20\n"
                               : "overlap=prism sep=\"+14\" splines=false\n");
    g_string_append(graph, "edge[arrowhead=none]\n");
    for (int marked = 1; marked >= 0; marked--)
        for (guint i = 0; i < pl_net_n_nodes(net); i++)
            if ((pl_net_node_at(net, i)->tokens != NULL) == marked)
                put_node(graph, pl_net_node_at(net, i));
    for (guint i = 0; i < pl_net_count(net, PL_ARC); i++) {
        const PlArc *arc = pl_net_arc_at(net, i);
        g_string_append_printf(graph, "%u->%u[color=\"#%06x\"%s]\n", pl_arc_tail(arc), pl_arc_head(arc), i,
                               arc->kind == PL_ARC_INHIBITOR ? " weight=0" : "");
    }
    g_string_append(graph, "}\n");
    return graph;
}

static gboolean await(GPid child, PlJob *job, GError **error)
{
    gint64 deadline = g_get_monotonic_time() + MAX_SECONDS * G_TIME_SPAN_SECOND;
    while (waitpid(child, NULL, WNOHANG) == 0) {
        gboolean goes_on = pl_job_continues(job, error);
        if (goes_on && g_get_monotonic_time() > deadline)
            goes_on = pl_fail(error, PL_ERROR_NOT_APPLICABLE, _("Graphviz took too long"));
        if (!goes_on) {
            kill(child, SIGKILL);
            waitpid(child, NULL, 0);
            return FALSE;
        }
        pl_job_report(job, -1, _("Laying out the net"));
        g_usleep(POLL_MICROSECONDS);
    }
    return TRUE;
}

/* An open file without a name, or -1. Files stand in for pipes, which would need reading and writing at once.
 */
static int open_scratch_file(void)
{
#ifdef __linux__
    return memfd_create("graphviz", MFD_CLOEXEC);
#else
    g_autofree char *path = NULL;
    const int descriptor = g_file_open_tmp(NULL, &path, NULL);
    if (descriptor >= 0)
        g_unlink(path);
    return descriptor;
#endif
}

static gboolean run(const char *program, const GString *graph, int input, int output, PlJob *job,
                    GError **error)
{
    if (input < 0 || output < 0 || pwrite(input, graph->str, graph->len, 0) != (gssize)graph->len)
        return pl_fail(error, PL_ERROR_NOT_APPLICABLE, _("Graphviz cannot be run (%s)"), g_strerror(errno));
    g_auto(GStrv) environment = g_environ_setenv(g_get_environ(), "LC_ALL", "C", TRUE);
    const char *arguments[] = {program, "-Tplain", NULL};
    GPid child = 0;
    if (!g_spawn_async_with_pipes_and_fds(
            NULL, arguments, (const char *const *)environment,
            G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD | G_SPAWN_STDERR_TO_DEV_NULL, NULL, NULL, input,
            output, -1, NULL, NULL, 0, &child, NULL, NULL, NULL, NULL))
        return pl_fail(error, PL_ERROR_NOT_APPLICABLE, _("Graphviz is not installed"));
    return await(child, job, error);
}

static PlPoint point_at(char **fields)
{
    return pl_geometry_point(g_ascii_strtod(fields[0], NULL), -g_ascii_strtod(fields[1], NULL), INCH);
}

/* Douglas and Peucker: appends the points strictly between `first` and `last` that the route needs. */
static void simplify(const PlPoint *first, const PlPoint *last, GArray *bends)
{
    double dx = last->x - first->x, dy = last->y - first->y, most = MAX_DEVIATION * hypot(dx, dy);
    const PlPoint *farthest = NULL;
    for (const PlPoint *point = first + 1; point < last; point++) {
        double deviation = fabs(dx * (point->y - first->y) - dy * (point->x - first->x));
        if (deviation > most) {
            most = deviation;
            farthest = point;
        }
    }
    if (!farthest)
        return;
    simplify(first, farthest, bends);
    g_array_append_vals(bends, farthest, 1);
    simplify(farthest, last, bends);
}

/* "edge tail head n x y … style colour": every third point of the spline is a corner. */
static void read_edge(PlNet *net, char **fields, guint n_fields)
{
    guint64 n_points = g_ascii_strtoull(fields[3], NULL, 10);
    const char *colour = strchr(fields[n_fields - 1], '#');
    guint64 index = colour ? g_ascii_strtoull(colour + 1, NULL, 16) : G_MAXUINT64;
    if (index >= pl_net_count(net, PL_ARC) || n_points > (n_fields - 4) / 2)
        return;
    PlArc *arc = pl_net_edit_arc(net, pl_net_at(net, PL_ARC, (guint)index)->id);
    g_autofree PlPoint *route = g_new(PlPoint, n_points + 2);
    guint last = 0;
    route[0] = pl_net_node(net, pl_arc_tail(arc))->at;
    for (guint k = 3; k + 1 < n_points; k += 3)
        route[++last] = point_at(fields + 4 + 2 * k);
    route[++last] = pl_net_node(net, pl_arc_head(arc))->at;
    g_autoptr(GArray) bends = g_array_new(FALSE, FALSE, sizeof(PlPoint));
    simplify(route, route + last, bends);
    pl_arc_set_bends(arc, (const PlPoint *)bends->data, bends->len);
}

static gboolean read_plain(PlNet *net, PlGraphvizStyle style, int output, GError **error)
{
    g_autoptr(GMappedFile) file = g_mapped_file_new_from_fd(output, FALSE, NULL);
    gsize length = file ? g_mapped_file_get_length(file) : 0;
    g_autofree char *text = g_strndup(length > 0 ? g_mapped_file_get_contents(file) : "", length);
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    guint n_placed = 0;
    for (char **line = lines; *line; line++) {
        g_auto(GStrv) fields = g_strsplit(*line, " ", -1);
        guint n_fields = g_strv_length(fields);
        PlId id = n_fields > 4 ? (PlId)g_ascii_strtoull(fields[1], NULL, 10) : PL_NO_ID;
        if (!pl_net_node(net, id))
            continue;
        if (strcmp(fields[0], "node") == 0) {
            pl_net_edit_node(net, id)->at = point_at(fields + 2);
            n_placed++;
        } else if (strcmp(fields[0], "edge") == 0 && style == PL_GRAPHVIZ_LAYERS) {
            read_edge(net, fields, n_fields);
        }
    }
    return n_placed == pl_net_n_nodes(net) || pl_fail(error, PL_ERROR_NOT_APPLICABLE, _("Graphviz failed"));
}

gboolean pl_graphviz_arrange(PlNet *net, PlGraphvizStyle style, PlJob *job, GError **error)
{
    g_autoptr(GString) graph = describe(net, style);
    int input = open_scratch_file(), output = open_scratch_file();
    gboolean done = run(style == PL_GRAPHVIZ_LAYERS ? "dot" : "sfdp", graph, input, output, job, error) &&
                    read_plain(net, style, output, error);
    close(input);
    close(output);
    return done;
}
