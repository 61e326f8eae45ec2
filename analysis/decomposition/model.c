#include "analysis/decomposition/model.h"

#include "analysis/structure/classes/arc-classes.h"
#include "analysis/structure/classes/dssp.h"
#include "analysis/structure/culprits.h"
#include "analysis/structure/net-graph.h"
#include "analysis/system/timing.h"
#include <glib/gi18n.h>

guint32 *pl_new_indices(guint count)
{
    guint32 *indices = g_new(guint32, count);
    for (guint i = 0; i < count; i++)
        indices[i] = PL_NONE;
    return indices;
}

gboolean pl_place_is_between(const PlPlace *place, const guint32 *labels)
{
    for (guint i = 1; i < pl_n_neighbours(place); i++)
        if (labels[pl_neighbour(place, i)] != labels[pl_neighbour(place, 0)])
            return TRUE;
    return FALSE;
}

static void model_free(gpointer data)
{
    PlCutModel *model = data;
    for (guint c = 0; c < model->n_components; c++)
        pl_nodes_clear(&model->members[c]);
    g_free(model->members);
    g_free(model->place_machine);
    g_free(model->transition_machine);
    g_free(model->transition_component);
    g_free(model->place_component);
    g_free(model->position);
    g_free(model);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlCutModel, model_free)

/* In a process, the transitions from one state are enabled together, so only those of the top priority fire.
 */
static gboolean check_choices(const PlSystem *system, const PlCutModel *model, GError **error)
{
    g_auto(PlWitness) why = {0};
    for (guint32 p = 0; p < system->n_places; p++) {
        const PlRow consumers = model->place_machine[p] == PL_NONE ? (PlRow){0} : system->places[p].consumers;
        gint64 top = G_MININT64;
        for (guint pass = 0; pass < 2; pass++) {
            for (guint i = 0; i < consumers.n; i++) {
                const PlTransition *transition = &system->transitions[consumers.at[i].node];
                const gint64 rank = pl_is_timed(transition) ? G_MININT64 : transition->priority;
                top = MAX(top, rank);
                if (pass == 1 && rank < top)
                    pl_nodes_add(&why.transitions, consumers.at[i].node);
            }
        }
    }
    if (why.transitions.n == 0)
        return TRUE;
    g_autofree char *names = pl_nodes_names(system, PL_TRANSITION, why.transitions);
    pl_witness_explain(&why, "preempted-transition",
                       _("decomposition needs a live net: an immediate of higher priority always fires "
                         "instead of %s; use the bounds or the simulation"),
                       names);
    return pl_witness_fail(&why, system, error);
}

static gboolean fail_neither_class(const PlSystem *system, const PlWitness *no_graph, const GError *no_dssp,
                                   GError **error)
{
    g_auto(PlWitness) why = {0};
    pl_witness_copy(&why, no_graph);
    pl_witness_from_error(&why, system, no_dssp);
    pl_witness_explain(
        &why, "not-marked-graph-or-dssp",
        _("the net is no marked graph: %s. Nor is it made of sequential processes and buffers: %s; "
          "use the bounds or the simulation"),
        no_graph->text, no_dssp->message);
    return pl_witness_fail(&why, system, error);
}

static gboolean find_class(const PlSystem *system, PlCutModel *model, PlJob *job, GError **error)
{
    g_auto(PlWitness) no_graph = {0};
    if (pl_is_marked_graph(system, &no_graph)) {
        model->method = PL_DECOMPOSE_MARKED_GRAPH;
        model->place_machine = pl_new_indices(system->n_places);
        model->transition_machine = pl_new_indices(system->n_transitions);
        return TRUE;
    }

    g_autoptr(GError) no_dssp = NULL;
    const PlDssp *dssp = pl_dssp(system, job, &no_dssp);
    if (!dssp)
        return pl_job_continues(job, error) && fail_neither_class(system, &no_graph, no_dssp, error);
    model->method = PL_DECOMPOSE_DSSP;
    model->n_machines = dssp->n_machines;
    model->place_machine = g_memdup2(dssp->machine_of_place, system->n_places * sizeof(guint32));
    model->transition_machine =
        g_memdup2(dssp->machine_of_transition, system->n_transitions * sizeof(guint32));
    return check_choices(system, model, error);
}

typedef struct {
    const char *name;
    guint32 index;
} Named;

static int compare_names(const void *a, const void *b)
{
    return strcmp(((const Named *)a)->name, ((const Named *)b)->name);
}

void pl_sort_by_name(const PlSystem *system, PlKind kind, guint32 *nodes, guint count)
{
    if (count < 2)
        return;
    g_autofree Named *named = g_new(Named, count);
    for (guint i = 0; i < count; i++)
        named[i] = (Named){pl_system_node_name(system, kind, nodes[i]), nodes[i]};
    qsort(named, count, sizeof(Named), compare_names);
    for (guint i = 0; i < count; i++)
        nodes[i] = named[i].index;
}

static void list_members(const PlSystem *system, PlCutModel *model)
{
    model->members = g_new0(PlNodes, model->n_components);
    model->position = g_new(guint32, system->n_transitions);
    for (guint32 t = 0; t < system->n_transitions; t++)
        pl_nodes_add(&model->members[model->transition_component[t]], t);
    for (guint c = 0; c < model->n_components; c++) {
        const PlNodes members = model->members[c];
        pl_sort_by_name(system, PL_TRANSITION, members.at, members.n);
        for (guint i = 0; i < members.n; i++)
            model->position[members.at[i]] = i;
    }
}

/* Components are numbered by their first transition. A place on no circuit belongs to none. */
static void find_components(const PlSystem *system, PlCutModel *model)
{
    g_autoptr(PlDigraph) graph = pl_net_graph(system);
    guint count;
    g_autofree guint32 *of_vertex = pl_digraph_components(graph, &count);
    g_autofree guint32 *number = pl_new_indices(count);
    model->transition_component = g_new(guint32, system->n_transitions);
    for (guint32 t = 0; t < system->n_transitions; t++) {
        guint32 *component = &number[of_vertex[system->n_places + t]];
        if (*component == PL_NONE)
            *component = model->n_components++;
        model->transition_component[t] = *component;
    }
    model->place_component = g_new(guint32, system->n_places);
    for (guint32 p = 0; p < system->n_places; p++)
        model->place_component[p] = pl_place_is_between(&system->places[p], model->transition_component)
                                        ? PL_NONE
                                        : number[of_vertex[p]];
    list_members(system, model);
}

static gboolean check_feedback(const PlSystem *system, const PlCutModel *model, GError **error)
{
    g_auto(PlWitness) why = {0};
    for (guint32 p = 0; p < system->n_places; p++)
        if (model->place_component[p] == PL_NONE)
            pl_nodes_add(&why.places, p);
    if (why.places.n == 0)
        return TRUE;
    g_autofree char *names = pl_nodes_names(system, PL_PLACE, why.places);
    pl_witness_explain(&why, "unbounded-buffer",
                       _("decomposition needs bounded buffers: no path leads back from the consumer of %s to "
                         "every producer; use the bounds or the simulation"),
                       names);
    return pl_witness_fail(&why, system, error);
}

static gpointer compute_model(const PlSystem *system, G_GNUC_UNUSED guint64 argument, PlJob *job,
                              GError **error)
{
    if (system->n_transitions == 0) {
        pl_fail_because(error, PL_ERROR_NOT_APPLICABLE, "no-transition",
                        _("the net has no transition, so there is nothing to decompose; add some"));
        return NULL;
    }
    g_autoptr(PlCutModel) model = g_new0(PlCutModel, 1);
    if (!pl_method_check(&pl_method_decomposition, system, error) || !find_class(system, model, job, error))
        return NULL;
    find_components(system, model);
    if (model->method == PL_DECOMPOSE_DSSP && !check_feedback(system, model, error))
        return NULL;
    return g_steal_pointer(&model);
}

const PlCutModel *pl_decomposition_model(const PlSystem *system, PlJob *job, GError **error)
{
    static const PlAnalysis analysis = {PL_SCOPE_ALL, compute_model, model_free};
    return pl_system_result(system, &analysis, 0, job, error);
}
