#include "analysis/decomposition/skeleton.h"

#include <math.h>

#include "analysis/decomposition/implicit.h"
#include "analysis/decomposition/reduction.h"

static const char *fresh_name(PlSkeleton *skeleton, const char *letter)
{
    for (guint number = 1;; number++) {
        g_autofree char *name = g_strdup_printf("%s%u", letter, number);
        if (!g_hash_table_contains(skeleton->names, name)) {
            g_hash_table_add(skeleton->names, name);
            return g_steal_pointer(&name);
        }
    }
}

static guint32 append_place(PlSkeleton *skeleton, const PlPlace *model, guint32 origin)
{
    const double merged = 1;
    g_array_append_val(skeleton->merged, merged);
    g_array_append_val(skeleton->place_origin, origin);
    return pl_builder_add_place(skeleton->builder, model);
}

guint32 pl_skeleton_keep_place(PlSkeleton *skeleton, guint32 place, gint32 tokens)
{
    if (skeleton->kept_place[place] == PL_NONE) {
        PlPlace model = skeleton->original->places[place];
        model.tokens = tokens;
        skeleton->kept_place[place] = append_place(skeleton, &model, place);
    }
    return skeleton->kept_place[place];
}

guint32 pl_skeleton_add_place(PlSkeleton *skeleton, guint group, gint32 tokens)
{
    static const char *const letters[] = {"α", "β", "γ", "δ", "ε", "ζ", "η", "θ"};
    const PlPlace model = {.name = fresh_name(skeleton, letters[group % G_N_ELEMENTS(letters)]),
                           .tokens = tokens};
    return append_place(skeleton, &model, PL_NONE);
}

static guint32 append_transition(PlSkeleton *skeleton, const PlTransition *model, guint32 origin,
                                 guint32 owner)
{
    PlSkeletonSource source = {origin, owner, PL_NONE};
    if (model->timing != PL_IMMEDIATE) {
        const PlStandIn stand_in = {
            .name = g_strdup(model->name),
            .origin = origin,
            .side = skeleton->sides->side[owner],
            .servers = model->servers,
            .first_rate = model->rate,
            .inputs = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref),
        };
        source.stand_in = skeleton->stand_ins->len;
        g_array_append_val(skeleton->stand_ins, stand_in);
    }
    g_array_append_val(skeleton->sources, source);
    return pl_builder_add_transition(skeleton->builder, model);
}

guint32 pl_skeleton_keep_transition(PlSkeleton *skeleton, guint32 transition, const PlTransition *timing)
{
    PlTransition model = *timing;
    model.name = skeleton->original->transitions[transition].name;
    model.id = skeleton->original->transitions[transition].id;
    return append_transition(skeleton, &model, transition, transition);
}

guint32 pl_skeleton_add_transition(PlSkeleton *skeleton, guint32 owner, const char *letter,
                                   const PlTransition *timing)
{
    PlTransition model = *timing;
    model.name = fresh_name(skeleton, letter);
    model.id = PL_NO_ID;
    return append_transition(skeleton, &model, PL_NONE, owner);
}

void pl_stand_in_clear(PlStandIn *stand_in)
{
    g_free(stand_in->name);
    g_ptr_array_unref(stand_in->inputs);
}

PlSkeleton *pl_skeleton_new(const PlSystem *system, const PlCutModel *model, const PlSides *sides, PlJob *job,
                            GError **error)
{
    g_autoptr(PlSkeleton) skeleton = g_new(PlSkeleton, 1);
    *skeleton = (PlSkeleton){
        .original = system,
        .model = model,
        .sides = sides,
        .builder = pl_builder_new(),
        .names = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
        .kept_place = pl_new_indices(system->n_places),
        .place_origin = g_array_new(FALSE, FALSE, sizeof(guint32)),
        .merged = g_array_new(FALSE, FALSE, sizeof(double)),
        .sources = g_array_new(FALSE, FALSE, sizeof(PlSkeletonSource)),
        .stand_ins = g_array_new(FALSE, FALSE, sizeof(PlStandIn)),
    };
    g_array_set_clear_func(skeleton->stand_ins, (GDestroyNotify)pl_stand_in_clear);
    for (guint32 p = 0; p < system->n_places; p++)
        g_hash_table_add(skeleton->names, g_strdup(system->places[p].name));
    for (guint32 t = 0; t < system->n_transitions; t++)
        g_hash_table_add(skeleton->names, g_strdup(system->transitions[t].name));

    if (model->method == PL_DECOMPOSE_DSSP ? !pl_reduce_machines(skeleton, job, error)
                                           : !pl_reduce_marked_graph(skeleton, job, error))
        return NULL;
    skeleton->system = pl_builder_finish(skeleton->builder, NULL);
    return g_steal_pointer(&skeleton);
}

void pl_skeleton_free(PlSkeleton *skeleton)
{
    pl_builder_free(skeleton->builder);
    g_hash_table_unref(skeleton->names);
    g_free(skeleton->kept_place);
    g_clear_pointer(&skeleton->system, pl_system_unref);
    g_array_unref(skeleton->place_origin);
    g_array_unref(skeleton->merged);
    g_array_unref(skeleton->sources);
    g_array_unref(skeleton->stand_ins);
    g_free(skeleton);
}

/* A part has the places that its transitions touch. One that the skeleton keeps is the same place whether the
 * transition comes from the net or from the skeleton. */
typedef struct {
    const PlSkeleton *skeleton;
    PlBuilder *builder;
    GHashTable *places; /* a place of the net, or one that the skeleton added, to its index here */
    GArray *place_origin, *origin, *stand_in;
} Assembly;

static void copy_arcs(Assembly *assembly, const PlSystem *source, PlRow row, PlArcKind kind,
                      guint32 transition)
{
    const PlSkeleton *skeleton = assembly->skeleton;
    for (guint i = 0; i < row.n; i++) {
        const guint32 p = row.at[i].node;
        const guint32 origin =
            source == skeleton->original ? p : g_array_index(skeleton->place_origin, guint32, p);
        if (origin != PL_NONE && skeleton->model->place_component[origin] == PL_NONE)
            continue;
        gpointer key = GUINT_TO_POINTER(origin != PL_NONE ? origin : skeleton->original->n_places + p);
        gpointer index;
        if (!g_hash_table_lookup_extended(assembly->places, key, NULL, &index)) {
            index = GUINT_TO_POINTER(pl_builder_add_place(assembly->builder, &source->places[p]));
            g_hash_table_insert(assembly->places, key, index);
            g_array_append_val(assembly->place_origin, origin);
        }
        pl_builder_add_arc(assembly->builder, kind, GPOINTER_TO_UINT(index), transition, row.at[i].weight);
    }
}

static void copy_transition(Assembly *assembly, const PlSystem *source, guint32 t, guint32 origin,
                            guint32 stand_in)
{
    const PlTransition *transition = &source->transitions[t];
    const guint32 index = pl_builder_add_transition(assembly->builder, transition);
    g_array_append_val(assembly->origin, origin);
    g_array_append_val(assembly->stand_in, stand_in);
    copy_arcs(assembly, source, transition->inputs, PL_ARC_INPUT, index);
    copy_arcs(assembly, source, transition->outputs, PL_ARC_OUTPUT, index);
}

PlCutPart pl_part_assemble(const PlSkeleton *skeleton, guint component, guint32 own)
{
    g_autoptr(PlBuilder) builder = pl_builder_new();
    g_autoptr(GHashTable) places = g_hash_table_new(NULL, NULL);
    Assembly assembly = {
        .skeleton = skeleton,
        .builder = builder,
        .places = places,
        .place_origin = g_array_new(FALSE, FALSE, sizeof(guint32)),
        .origin = g_array_new(FALSE, FALSE, sizeof(guint32)),
        .stand_in = g_array_new(FALSE, FALSE, sizeof(guint32)),
    };
    const PlNodes *members = &skeleton->model->members[component];
    for (guint i = 0; i < members->n; i++) {
        const guint32 t = members->at[i];
        if (skeleton->sides->side[t] == own)
            copy_transition(&assembly, skeleton->original, t, t, PL_NONE);
    }
    for (guint32 t = 0; t < skeleton->sources->len; t++) {
        const PlSkeletonSource source = g_array_index(skeleton->sources, PlSkeletonSource, t);
        const guint32 side = skeleton->sides->side[source.owner];
        if (side != own && skeleton->sides->component[side] == component)
            copy_transition(&assembly, skeleton->system, t, source.origin, source.stand_in);
    }
    return (PlCutPart){
        .system = pl_builder_finish(builder, NULL),
        .expected_states = NAN,
        .component = component,
        .place_origin = (gpointer)g_array_free(assembly.place_origin, FALSE),
        .origin = (gpointer)g_array_free(assembly.origin, FALSE),
        .stand_in = (gpointer)g_array_free(assembly.stand_in, FALSE),
    };
}

void pl_part_clear(PlCutPart *part)
{
    pl_system_unref(part->system);
    g_free(part->place_origin);
    g_free(part->origin);
    g_free(part->stand_in);
}
