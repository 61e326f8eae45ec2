#include "analysis/decomposition/cut-range.h"

#include "analysis/base/union-find.h"
#include "analysis/bounds/tightening.h"

/* The places that have an arc of any kind to or from a transition. */
static PlNodes places_of(const PlTransition *transition)
{
    PlNodes places = {0};
    pl_nodes_add_row(&places, transition->inputs);
    pl_nodes_add_row(&places, transition->outputs);
    pl_nodes_add_row(&places, transition->inhibitors);
    for (guint i = 0; i < transition->n_varying; i++)
        pl_nodes_add(&places, transition->varying[i].place);
    return places;
}

/* Disjoint sets of the transitions, and after them the places. */
static guint32 *join_nodes(const PlSystem *system, const guint8 *in_cut)
{
    guint32 *sets = pl_sets_new(system->n_transitions + system->n_places);
    for (guint32 t = 0; t < system->n_transitions; t++) {
        g_auto(PlNodes) places = places_of(&system->transitions[t]);
        for (guint i = 0; i < places.n; i++)
            if (!in_cut[places.at[i]])
                pl_sets_join(sets, t, system->n_transitions + places.at[i]);
    }
    return sets;
}

PlCutSides *pl_cut_sides_new(const PlSystem *system, PlNodes cut)
{
    g_autofree guint8 *in_cut = g_new0(guint8, system->n_places + 1);
    for (guint i = 0; i < cut.n; i++)
        in_cut[cut.at[i]] = TRUE;
    g_autofree guint32 *sets = join_nodes(system, in_cut);
    g_autofree guint32 *side_of = g_new0(guint32, system->n_transitions + 1);
    PlCutSides *self = g_new0(PlCutSides, 1);
    self->sides = g_new0(PlWitness, system->n_transitions + 1);
    self->patches = g_new0(PlNodes, system->n_transitions + 1);
    for (guint32 t = 0; t < system->n_transitions; t++) {
        const guint32 first = pl_sets_find(sets, t);
        const guint32 side = side_of[t] = first == t ? self->n++ : side_of[first];
        pl_nodes_add(&self->sides[side].transitions, t);
        g_auto(PlNodes) places = places_of(&system->transitions[t]);
        for (guint i = 0; i < places.n; i++) {
            pl_nodes_add(&self->patches[side], places.at[i]);
            if (!in_cut[places.at[i]])
                pl_nodes_add(&self->sides[side].places, places.at[i]);
        }
    }
    for (guint side = 0; side < self->n; side++) {
        pl_nodes_sort(&self->sides[side].places);
        pl_nodes_sort(&self->patches[side]);
    }
    return self;
}

void pl_cut_sides_free(PlCutSides *sides)
{
    for (guint side = 0; side < sides->n; side++) {
        pl_witness_clear(&sides->sides[side]);
        pl_nodes_clear(&sides->patches[side]);
    }
    g_free(sides->sides);
    g_free(sides->patches);
    g_free(sides);
}

const PlBounds *pl_cut_range(const PlSystem *system, const PlCutSides *sides, guint32 reference,
                             double seconds, double max_work, PlJob *job, GError **error)
{
    PlBoundsRequest request = {
        .reference = reference, .effort = PL_EFFORT_COMPONENTS, .reference_only = TRUE};
    const PlBounds *subnets = pl_bounds(system, &request, job, error);
    if (!subnets || subnets->contradicted || !pl_range_is_open(subnets->throughput[reference]))
        return subnets;
    request.patches = (PlPatchOptions){.seconds = seconds,
                                       .max_work = seconds > 0 ? 0 : max_work,
                                       .first = sides->patches,
                                       .n_first = sides->n,
                                       .resume = subnets};
    return pl_tighten(system, &request, 0, job, error);
}
