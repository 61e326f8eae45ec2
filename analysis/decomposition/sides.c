#include "analysis/decomposition/sides.h"
#include <glib/gi18n.h>

/* Places named in a message about a path. */
#define MAX_NAMES 12

/* A breadth-first search over transitions, along arcs in either direction, that does not cross the cut. */
typedef struct {
    const PlSystem *system;
    const PlCutModel *model;
    const gboolean *in_cut;
    guint32 *queue;
    guint n_queued;
    guint32 *label;   /* by transition; PL_NONE until it is reached */
    guint32 *through; /* by transition: the place that led to it */
    guint32 *from;    /* by place: the transition that led to it */
} Search;

static Search search_new(const PlSystem *system, const PlCutModel *model, const gboolean *in_cut)
{
    return (Search){
        .system = system,
        .model = model,
        .in_cut = in_cut,
        .queue = pl_new_indices(system->n_transitions),
        .label = pl_new_indices(system->n_transitions),
        .through = pl_new_indices(system->n_transitions),
        .from = pl_new_indices(system->n_places),
    };
}

static void search_clear(Search *search)
{
    g_free(search->queue);
    g_free(search->label);
    g_free(search->through);
    g_free(search->from);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Search, search_clear)

static void visit_places(Search *search, guint32 transition, PlRow places)
{
    for (guint i = 0; i < places.n; i++) {
        const guint32 p = places.at[i].node;
        if (search->in_cut[p] || search->model->place_component[p] == PL_NONE || search->from[p] != PL_NONE)
            continue;
        search->from[p] = transition;
        const PlPlace *place = &search->system->places[p];
        for (guint j = 0; j < pl_n_neighbours(place); j++) {
            const guint32 next = pl_neighbour(place, j);
            if (search->label[next] != PL_NONE)
                continue;
            search->label[next] = search->label[transition];
            search->through[next] = p;
            search->queue[search->n_queued++] = next;
        }
    }
}

static void search_from(Search *search, guint32 start, guint32 label)
{
    search->label[start] = label;
    search->queue[0] = start;
    search->n_queued = 1;
    for (guint i = 0; i < search->n_queued; i++) {
        const guint32 t = search->queue[i];
        visit_places(search, t, search->system->transitions[t].outputs);
        visit_places(search, t, search->system->transitions[t].inputs);
    }
}

/* A marked graph's skeleton keeps the transitions next to the cut, and a DSSP's those next to any buffer. */
static void mark_interface(const PlSystem *system, const PlCutModel *model, const gboolean *in_cut,
                           PlSides *sides)
{
    for (guint32 p = 0; p < system->n_places; p++) {
        const guint32 component = model->place_component[p];
        const gboolean kept =
            model->method == PL_DECOMPOSE_DSSP ? model->place_machine[p] == PL_NONE : in_cut[p];
        if (!kept || component == PL_NONE || sides->n_sides[component] == 1)
            continue;
        for (guint i = 0; i < pl_n_neighbours(&system->places[p]); i++)
            sides->interface[pl_neighbour(&system->places[p], i)] = TRUE;
    }
}

PlSides *pl_sides_new(const PlSystem *system, const PlCutModel *model, const gboolean *in_cut)
{
    PlSides *sides = g_new0(PlSides, 1);
    sides->component = pl_new_indices(system->n_transitions);
    sides->n_sides = g_new0(guint, model->n_components);
    sides->interface = g_new0(gboolean, system->n_transitions);

    g_auto(Search) search = search_new(system, model, in_cut);
    for (guint32 t = 0; t < system->n_transitions; t++) {
        if (search.label[t] != PL_NONE)
            continue;
        sides->component[sides->n] = model->transition_component[t];
        sides->n_sides[model->transition_component[t]]++;
        search_from(&search, t, sides->n++);
    }
    sides->side = g_steal_pointer(&search.label);
    mark_interface(system, model, in_cut, sides);
    return sides;
}

void pl_sides_free(PlSides *sides)
{
    g_free(sides->side);
    g_free(sides->component);
    g_free(sides->n_sides);
    g_free(sides->interface);
    g_free(sides);
}

/* A producer of a place that a cut could part from its consumers, or PL_NONE. */
static guint32 separable_producer(const PlCutModel *model, const PlPlace *place)
{
    const guint32 consumer = place->consumers.at[0].node;
    for (guint i = 0; i < place->producers.n; i++) {
        const guint32 t = place->producers.at[i].node;
        if (model->method == PL_DECOMPOSE_DSSP
                ? model->transition_machine[t] != model->transition_machine[consumer]
                : t != consumer)
            return t;
    }
    return PL_NONE;
}

static gboolean fail_still_joined(const PlSystem *system, const PlCutModel *model, const gboolean *in_cut,
                                  guint32 p, guint32 producer, GError **error)
{
    const guint32 consumer = pl_consumer(system, p);
    g_auto(Search) search = search_new(system, model, in_cut);
    search_from(&search, consumer, 0);

    g_autoptr(GArray) places = g_array_new(FALSE, FALSE, sizeof(guint32));
    for (guint32 t = producer; t != consumer; t = search.from[search.through[t]])
        g_array_append_val(places, search.through[t]);
    g_autofree char *names =
        pl_system_list_names(system, PL_PLACE, &g_array_index(places, guint32, 0), places->len, MAX_NAMES);
    pl_fail_because(error, PL_ERROR_NOT_APPLICABLE, "not-a-cut",
                    model->method == PL_DECOMPOSE_DSSP
                        ? _("this is no cut: %s and %s, at the two ends of %s, are still joined through %s; "
                            "cut a buffer on that path too, or take %s out of the cut")
                        : _("this is no cut: %s and %s, at the two ends of %s, are still joined through %s; "
                            "cut a place on that path too, or take %s out of the cut"),
                    system->transitions[producer].name, system->transitions[consumer].name,
                    system->places[p].name, names, system->places[p].name);

    for (guint32 t = producer; t != consumer; t = search.from[search.through[t]]) {
        pl_error_blame_node(error, system, PL_TRANSITION, t);
        pl_error_blame_node(error, system, PL_PLACE, search.through[t]);
    }
    pl_error_blame_node(error, system, PL_TRANSITION, consumer);
    return FALSE;
}

static gboolean fail_at_place(const PlSystem *system, const PlCutModel *model, guint32 p, GError **error)
{
    pl_fail_because(
        error, PL_ERROR_NOT_APPLICABLE, "not-a-cut",
        model->place_machine[p] != PL_NONE ? _("this is no cut: %s is a state of a sequential process, and "
                                               "only buffers can be cut; take it out of the cut")
        : model->method == PL_DECOMPOSE_DSSP
            ? _("this is no cut: %s leads from a process back to the same one; take it out of the cut")
            : _("this is no cut: %s leads from a transition back to the same one; take it out of the cut"),
        system->places[p].name);
    pl_error_blame_node(error, system, PL_PLACE, p);
    return FALSE;
}

gboolean pl_check_cut(const PlSystem *system, const PlCutModel *model, const gboolean *in_cut,
                      const PlSides *sides, GError **error)
{
    for (guint32 p = 0; p < system->n_places; p++)
        if (in_cut[p] && model->place_machine[p] != PL_NONE)
            return fail_at_place(system, model, p, error);

    for (guint32 p = 0; p < system->n_places; p++) {
        const PlPlace *place = &system->places[p];
        if (!in_cut[p] || pl_place_is_between(place, sides->side))
            continue;
        const guint32 producer = separable_producer(model, place);
        if (producer != PL_NONE)
            return fail_still_joined(system, model, in_cut, p, producer, error);
        return fail_at_place(system, model, p, error);
    }
    return TRUE;
}
