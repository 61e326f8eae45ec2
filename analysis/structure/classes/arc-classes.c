#include "analysis/structure/classes/arc-classes.h"

#include "analysis/structure/method.h"
#include "analysis/structure/net-graph.h"
#include "analysis/system/features.h"
#include <glib/gi18n.h>

/* These two fill in `why`, which may be NULL, with a node that should have one input or one output, and with
 * its neighbours on that side. They return FALSE. */
static gboolean refute_place_degree(const PlPlace *place, guint32 p, gboolean inputs, PlWitness *why)
{
    if (!why)
        return FALSE;
    const PlRow row = inputs ? place->producers : place->consumers;
    pl_nodes_add(&why->places, p);
    pl_nodes_add_row(&why->transitions, row);
    if (row.n == 0 && inputs)
        pl_witness_explain(why, "source-place", _("%s has no input transition"), place->name);
    else if (row.n == 0)
        pl_witness_explain(why, "sink-place", _("%s has no output transition"), place->name);
    else if (inputs)
        pl_witness_explain(why, "attribution",
                           ngettext("%s has %u input transition", "%s has %u input transitions", row.n),
                           place->name, row.n);
    else
        pl_witness_explain(why, "choice",
                           ngettext("%s has %u output transition", "%s has %u output transitions", row.n),
                           place->name, row.n);
    return FALSE;
}

static gboolean refute_transition_degree(const PlTransition *transition, guint32 t, gboolean inputs,
                                         PlWitness *why)
{
    if (!why)
        return FALSE;
    const PlRow row = inputs ? transition->inputs : transition->outputs;
    pl_nodes_add(&why->transitions, t);
    pl_nodes_add_row(&why->places, row);
    if (row.n == 0 && inputs)
        pl_witness_explain(why, "source-transition", _("%s has no input place"), transition->name);
    else if (row.n == 0)
        pl_witness_explain(why, "sink-transition", _("%s has no output place"), transition->name);
    else if (inputs)
        pl_witness_explain(why, "join", ngettext("%s has %u input place", "%s has %u input places", row.n),
                           transition->name, row.n);
    else
        pl_witness_explain(why, "fork", ngettext("%s has %u output place", "%s has %u output places", row.n),
                           transition->name, row.n);
    return FALSE;
}

/* The classes are defined for constant arcs. */
static gboolean has_constant_arcs(const PlSystem *system, PlWitness *why)
{
    return pl_system_uses_only(system, ~(PlFeatures)PL_FEATURE_VARYING_ARC, why);
}

static const PlEntry *weighted_arc(PlRow row)
{
    for (guint i = 0; i < row.n; i++)
        if (row.at[i].weight != 1)
            return &row.at[i];
    return NULL;
}

gboolean pl_is_ordinary(const PlSystem *system, PlWitness *why)
{
    if (!has_constant_arcs(system, why))
        return FALSE;
    for (guint32 t = 0; t < system->n_transitions; t++) {
        const PlTransition *transition = &system->transitions[t];
        const PlEntry *arc = weighted_arc(transition->inputs);
        if (!arc)
            arc = weighted_arc(transition->outputs);
        if (arc && why) {
            pl_nodes_add(&why->places, arc->node);
            pl_nodes_add(&why->transitions, t);
            pl_witness_explain(why, "weighted-arc", _("an arc between %s and %s has weight %d"),
                               system->places[arc->node].name, transition->name, arc->weight);
        }
        if (arc)
            return FALSE;
    }
    return TRUE;
}

gboolean pl_is_state_machine(const PlSystem *system, PlWitness *why)
{
    if (!has_constant_arcs(system, why))
        return FALSE;
    for (guint32 t = 0; t < system->n_transitions; t++) {
        const PlTransition *transition = &system->transitions[t];
        if (transition->inputs.n != 1 || transition->outputs.n != 1)
            return refute_transition_degree(transition, t, transition->inputs.n != 1, why);
    }
    return pl_is_ordinary(system, why);
}

gboolean pl_is_marked_graph(const PlSystem *system, PlWitness *why)
{
    if (!has_constant_arcs(system, why))
        return FALSE;
    for (guint32 p = 0; p < system->n_places; p++) {
        const PlPlace *place = &system->places[p];
        if (place->producers.n != 1 || place->consumers.n != 1)
            return refute_place_degree(place, p, place->consumers.n == 1, why);
    }
    return pl_is_ordinary(system, why);
}

gboolean pl_is_choice_free(const PlSystem *system, PlWitness *why)
{
    if (!has_constant_arcs(system, why))
        return FALSE;
    for (guint32 p = 0; p < system->n_places; p++)
        if (system->places[p].consumers.n > 1)
            return refute_place_degree(&system->places[p], p, FALSE, why);
    return TRUE;
}

gboolean pl_is_equal_conflict(const PlSystem *system, PlWitness *why)
{
    if (!has_constant_arcs(system, why))
        return FALSE;
    /* It is enough that each transition agrees with the first consumer of each of its inputs. */
    for (guint32 t = 0; t < system->n_transitions; t++) {
        const PlRow inputs = system->transitions[t].inputs;
        guint32 agreed = t;
        for (guint i = 0; i < inputs.n; i++) {
            const PlPlace *place = &system->places[inputs.at[i].node];
            const guint32 first = place->consumers.at[0].node;
            if (first == agreed || pl_row_equal(inputs, system->transitions[first].inputs)) {
                agreed = first;
                continue;
            }
            if (why) {
                pl_nodes_add(&why->transitions, first);
                pl_nodes_add_row(&why->places, inputs);
                pl_nodes_add_row(&why->places, system->transitions[first].inputs);
                pl_nodes_sort(&why->places);
                pl_nodes_add(&why->transitions, t);
                pl_witness_explain(why, "unequal-conflict",
                                   _("%s and %s compete for %s, but their inputs differ"),
                                   system->transitions[first].name, system->transitions[t].name, place->name);
            }
            return FALSE;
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
    if (!has_constant_arcs(system, why))
        return FALSE;
    g_autoptr(PlDigraph) graph = pl_net_graph(system);
    guint n_components;
    g_autofree guint32 *component = pl_digraph_components(graph, &n_components);
    if (n_components <= 1 || !why)
        return n_components <= 1;

    guint32 inside = 0, outside = 0;
    while (component[inside] != 0)
        inside++;
    while (component[outside] == 0)
        outside++;
    for (guint32 v = 0; v < graph->n_vertices; v++) {
        if (component[v] == 0 && v < system->n_places)
            pl_nodes_add(&why->places, v);
        else if (component[v] == 0)
            pl_nodes_add(&why->transitions, v - system->n_places);
    }
    pl_witness_explain(why, "not-strongly-connected", _("no path leads from %s to %s"),
                       vertex_name(system, inside), vertex_name(system, outside));
    return FALSE;
}

gboolean pl_is_plain(const PlSystem *system, PlWitness *why)
{
    return pl_system_uses_only(system, PL_FEATURES_PLAIN_ANY_TIMING, why);
}
