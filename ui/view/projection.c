#include "ui/view/projection.h"

#include <math.h>

#include "analysis/system/node-set.h"
#include "analysis/system/origins.h"

typedef struct {
    PlId id;
    guint32 node;
} Instance;

static guint count_of(const PlSystem *system, PlKind kind)
{
    return kind == PL_PLACE ? system->n_places : system->n_transitions;
}

PlId pl_project_node(const PlSystem *system, PlKind kind, guint32 node)
{
    return pl_origin(system, kind, node).id;
}

static int compare_instances(const void *first, const void *second)
{
    const Instance *a = first, *b = second;
    if (a->id != b->id)
        return a->id < b->id ? -1 : 1;
    return (a->node > b->node) - (a->node < b->node);
}

static int compare_first_instances(const void *first, const void *second)
{
    const guint32 a = ((const PlDrawnNode *)first)->instances.at[0];
    const guint32 b = ((const PlDrawnNode *)second)->instances.at[0];
    return (a > b) - (a < b);
}

PlProjection pl_project(const PlSystem *system, PlKind kind, PlNodes nodes)
{
    g_autofree Instance *instances = g_new(Instance, nodes.n + 1);
    guint count = 0;
    gboolean is_sorted = TRUE; /* as it is for most nets, which then take linear time */
    for (guint i = 0; i < nodes.n; i++) {
        const Instance next = {pl_project_node(system, kind, nodes.at[i]), nodes.at[i]};
        if (next.id == PL_NO_ID)
            continue;
        if (count > 0 && (next.id < instances[count - 1].id || next.node < instances[count - 1].node))
            is_sorted = FALSE;
        instances[count++] = next;
    }
    if (!is_sorted)
        qsort(instances, count, sizeof *instances, compare_instances);

    PlProjection projection = {g_new(PlDrawnNode, count + 1), 0, g_new(guint32, count + 1)};
    for (guint i = 0, stored = 0; i < count; i++) {
        if (i > 0 && instances[i].node == instances[i - 1].node)
            continue;
        if (i == 0 || instances[i].id != instances[i - 1].id)
            projection.at[projection.n++] = (PlDrawnNode){instances[i].id, {&projection.storage[stored], 0}};
        projection.storage[stored++] = instances[i].node;
        projection.at[projection.n - 1].instances.n++;
    }
    if (!is_sorted)
        qsort(projection.at, projection.n, sizeof *projection.at, compare_first_instances);
    return projection;
}

PlProjection pl_project_all(const PlSystem *system, PlKind kind)
{
    g_auto(PlNodes) all = pl_nodes_all(count_of(system, kind));
    return pl_project(system, kind, all);
}

void pl_projection_clear(PlProjection *projection)
{
    g_free(projection->at);
    g_free(projection->storage);
    *projection = (PlProjection){0};
}

double pl_drawn_sum(PlDrawnNode node, const double *values)
{
    double sum = 0;
    for (guint i = 0; i < node.instances.n; i++)
        sum += values[node.instances.at[i]];
    return sum;
}

double pl_drawn_maximum(PlDrawnNode node, const double *values)
{
    double maximum = -INFINITY;
    for (guint i = 0; i < node.instances.n; i++)
        maximum = fmax(maximum, values[node.instances.at[i]]);
    return maximum;
}

gint64 pl_drawn_count(PlDrawnNode node, const gint32 *counts)
{
    gint64 sum = 0;
    for (guint i = 0; i < node.instances.n; i++)
        sum += counts[node.instances.at[i]];
    return sum;
}

static void append_ids(GArray *ids, const PlSystem *system, PlKind kind, PlNodes nodes)
{
    g_auto(PlProjection) drawn = pl_project(system, kind, nodes);
    for (guint i = 0; i < drawn.n; i++)
        g_array_append_val(ids, drawn.at[i].id);
}

GArray *pl_project_ids(const PlSystem *system, PlKind kind, PlNodes nodes)
{
    GArray *ids = g_array_sized_new(FALSE, FALSE, sizeof(PlId), nodes.n);
    append_ids(ids, system, kind, nodes);
    return ids;
}

GArray *pl_witness_ids(const PlSystem *system, const PlWitness *witness)
{
    GArray *ids = pl_project_ids(system, PL_PLACE, witness->places);
    append_ids(ids, system, PL_TRANSITION, witness->transitions);
    return ids;
}

guint64 pl_instance_key(const PlSystem *system, PlKind kind, guint32 node)
{
    const PlOrigin origin = pl_origin(system, kind, node);
    return (guint64)origin.instance << 32 | origin.id;
}

GArray *pl_project_sequence(const PlSystem *system, const guint32 *transitions, guint count)
{
    GArray *ids = g_array_sized_new(FALSE, FALSE, sizeof(PlId), count);
    for (guint i = 0; i < count; i++) {
        const PlId id = pl_project_node(system, PL_TRANSITION, transitions[i]);
        if (id != PL_NO_ID)
            g_array_append_val(ids, id);
    }
    return ids;
}

PlNodes pl_selected_instances(const PlSystem *system, PlKind kind, const PlId *ids, guint count)
{
    PlNodes nodes = {0};
    for (guint i = 0; i < count; i++) {
        const PlInstances instances = pl_instances(system, kind, ids[i]);
        for (guint j = 0; j < instances.n; j++)
            pl_nodes_add(&nodes, instances.at[j]);
    }
    pl_nodes_sort(&nodes);
    return nodes;
}

double pl_project_flow(const PlSystem *system, const PlArc *arc, const double *throughput)
{
    if (arc->kind == PL_ARC_INHIBITOR)
        return 0;
    const PlInstances transitions = pl_instances(system, PL_TRANSITION, arc->transition);
    const PlInstances places = pl_instances(system, PL_PLACE, arc->place);
    double flow = 0;
    for (guint i = 0; i < transitions.n; i++) {
        const PlRow row = pl_transition_arcs(&system->transitions[transitions.at[i]], arc->kind);
        for (guint j = 0; j < places.n; j++)
            flow += throughput[transitions.at[i]] * pl_row_weight(row, places.at[j]);
    }
    return flow;
}

void pl_project_marking(PlOverlay *overlay, const PlSystem *system, const gint32 *marking)
{
    g_auto(PlProjection) places = pl_project_all(system, PL_PLACE);
    for (guint i = 0; i < places.n; i++) {
        const gint64 tokens = pl_drawn_count(places.at[i], marking);
        pl_overlay_tokens(overlay, places.at[i].id, (gint32)MIN(tokens, G_MAXINT32));
    }
}

void pl_project_hover(PlOverlay *overlay, const PlSystem *system, PlKind kind, guint32 node,
                      const char *format, ...)
{
    const PlId id = pl_project_node(system, kind, node);
    if (id == PL_NO_ID)
        return;
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    const PlInstances instances = pl_instances(system, kind, id);
    if (instances.n > 1)
        pl_overlay_hover(overlay, id, "%s: %s", pl_system_node_name(system, kind, node), text);
    else
        pl_overlay_hover(overlay, id, "%s", text);
}
