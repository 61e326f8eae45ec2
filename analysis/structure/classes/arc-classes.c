#include "analysis/structure/classes/arc-classes.h"

#include "analysis/structure/net-graph.h"

/* Fills in the witness with a place and a transition, either of which may be PL_NONE, and returns FALSE. */
G_GNUC_PRINTF(4, 5)
static gboolean refute(PlWitness *why, guint32 place, guint32 transition, const char *format, ...)
{
    if (!why)
        return FALSE;
    va_list arguments;
    va_start(arguments, format);
    g_free(why->text);
    why->text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    if (place != PL_NONE)
        pl_nodes_add(&why->places, place);
    if (transition != PL_NONE)
        pl_nodes_add(&why->transitions, transition);
    return FALSE;
}

/* Refutes with a node and its neighbours on one side, of which it should have one. */
static gboolean refute_degree(const PlSystem *system, PlKind kind, guint32 node, gboolean inputs,
                              PlWitness *why)
{
    if (!why)
        return FALSE;
    PlRow row;
    if (kind == PL_PLACE)
        row = inputs ? system->places[node].producers : system->places[node].consumers;
    else
        row = inputs ? system->transitions[node].inputs : system->transitions[node].outputs;
    pl_nodes_add(kind == PL_PLACE ? &why->places : &why->transitions, node);
    pl_nodes_add_row(kind == PL_PLACE ? &why->transitions : &why->places, row);

    const char *name = kind == PL_PLACE ? system->places[node].name : system->transitions[node].name;
    const char *side = inputs ? "input" : "output", *other = kind == PL_PLACE ? "transition" : "place";
    if (row.n == 0)
        pl_witness_say(why, "%s has no %s %s", name, side, other);
    else
        pl_witness_say(why, "%s has %u %s %ss", name, row.n, side, other);
    return FALSE;
}

static const PlEntry *heavy_arc(PlRow row)
{
    for (guint i = 0; i < row.n; i++)
        if (row.at[i].weight != 1)
            return &row.at[i];
    return NULL;
}

gboolean pl_is_ordinary(const PlSystem *system, PlWitness *why)
{
    for (guint32 t = 0; t < system->n_transitions; t++) {
        const PlTransition *transition = &system->transitions[t];
        const PlEntry *arc = heavy_arc(transition->inputs);
        if (!arc)
            arc = heavy_arc(transition->outputs);
        if (arc)
            return refute(why, arc->node, t, "an arc between %s and %s has weight %d",
                          system->places[arc->node].name, transition->name, arc->weight);
    }
    return TRUE;
}

gboolean pl_is_state_machine(const PlSystem *system, PlWitness *why)
{
    for (guint32 t = 0; t < system->n_transitions; t++) {
        const PlTransition *transition = &system->transitions[t];
        if (transition->inputs.n != 1 || transition->outputs.n != 1)
            return refute_degree(system, PL_TRANSITION, t, transition->inputs.n != 1, why);
    }
    return pl_is_ordinary(system, why);
}

gboolean pl_is_marked_graph(const PlSystem *system, PlWitness *why)
{
    for (guint32 p = 0; p < system->n_places; p++) {
        const PlPlace *place = &system->places[p];
        if (place->producers.n != 1 || place->consumers.n != 1)
            return refute_degree(system, PL_PLACE, p, place->consumers.n == 1, why);
    }
    return pl_is_ordinary(system, why);
}

gboolean pl_is_choice_free(const PlSystem *system, PlWitness *why)
{
    for (guint32 p = 0; p < system->n_places; p++)
        if (system->places[p].consumers.n > 1)
            return refute_degree(system, PL_PLACE, p, FALSE, why);
    return TRUE;
}

gboolean pl_is_equal_conflict(const PlSystem *system, PlWitness *why)
{
    /* It is enough that each transition agrees with the first consumer of each of its inputs. */
    for (guint32 t = 0; t < system->n_transitions; t++) {
        const PlRow inputs = system->transitions[t].inputs;
        guint32 agreed = t;
        for (guint i = 0; i < inputs.n; i++) {
            const PlPlace *place = &system->places[inputs.at[i].node];
            const guint32 rival = place->consumers.at[0].node;
            if (rival == agreed || pl_row_equal(inputs, system->transitions[rival].inputs)) {
                agreed = rival;
                continue;
            }
            if (why) {
                pl_nodes_add(&why->transitions, rival);
                pl_nodes_add_row(&why->places, inputs);
                pl_nodes_add_row(&why->places, system->transitions[rival].inputs);
                pl_nodes_sort(&why->places);
            }
            return refute(why, PL_NONE, t, "%s and %s compete for %s, but their inputs differ",
                          system->transitions[rival].name, system->transitions[t].name, place->name);
        }
    }
    return TRUE;
}

gboolean pl_is_free_choice(const PlSystem *system, PlWitness *why)
{
    return pl_is_equal_conflict(system, why) && pl_is_ordinary(system, why);
}

static const char *vertex_name(const PlSystem *system, guint32 vertex)
{
    return vertex < system->n_places ? system->places[vertex].name
                                     : system->transitions[vertex - system->n_places].name;
}

gboolean pl_is_strongly_connected(const PlSystem *system, PlWitness *why)
{
    g_autoptr(PlDigraph) graph = pl_net_graph(system);
    guint n_components;
    g_autofree guint32 *component = pl_digraph_components(graph, &n_components);
    if (n_components <= 1 || !why)
        return n_components <= 1;

    guint32 inside = 0, outside = 0;
    for (guint32 v = graph->n_vertices; v-- > 0;)
        *(component[v] == 0 ? &inside : &outside) = v;
    for (guint32 v = 0; v < graph->n_vertices; v++) {
        if (component[v] == 0 && v < system->n_places)
            pl_nodes_add(&why->places, v);
        else if (component[v] == 0)
            pl_nodes_add(&why->transitions, v - system->n_places);
    }
    return refute(why, PL_NONE, PL_NONE, "no path leads from %s to %s", vertex_name(system, inside),
                  vertex_name(system, outside));
}

gboolean pl_is_plain(const PlSystem *system, PlWitness *why)
{
    for (guint32 t = 0; t < system->n_transitions; t++) {
        const PlTransition *transition = &system->transitions[t];
        if (transition->inhibitors.n)
            return refute(why, transition->inhibitors.at[0].node, t, "%s has an inhibitor arc",
                          transition->name);
        if (transition->guard)
            return refute(why, PL_NONE, t, "%s has a guard", transition->name);
        if (transition->rate_expr || transition->rate == 0)
            return refute(why, PL_NONE, t, "the %s of %s %s",
                          transition->timing == PL_IMMEDIATE ? "weight" : "rate", transition->name,
                          transition->rate_expr ? "depends on the marking" : "is 0");
    }
    for (guint32 p = 0; p < system->n_places; p++)
        if (system->places[p].capacity != PL_INFINITE)
            return refute(why, p, PL_NONE, "%s has a capacity", system->places[p].name);
    return TRUE;
}
