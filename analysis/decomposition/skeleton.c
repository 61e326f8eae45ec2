#include "analysis/decomposition/skeleton.h"

#include <math.h>

#include "analysis/base/unconst.h"
#include "analysis/decomposition/dssp-reduction.h"
#include "analysis/decomposition/marked-graph-reduction.h"
#include "analysis/system/timing.h"

/* `letter` is a static string. */
static char *fresh_name(PlSkeleton *skeleton, const char *letter)
{
    guint number = GPOINTER_TO_UINT(g_hash_table_lookup(skeleton->last_numbers, letter));
    g_autofree char *name = NULL;
    do {
        g_free(name);
        name = g_strdup_printf("%s%u", letter, ++number);
    } while (g_hash_table_contains(skeleton->names, name));
    g_hash_table_insert(skeleton->last_numbers, pl_unconst(letter), GUINT_TO_POINTER(number));
    return g_steal_pointer(&name);
}

static guint32 append_place(PlSkeleton *skeleton, const char *name, gint32 tokens)
{
    const double merged = 1;
    g_array_append_val(skeleton->merged, merged);
    return pl_builder_add_place(skeleton->builder, &(PlPlace){.name = name, .tokens = tokens});
}

guint32 pl_skeleton_keep_place(PlSkeleton *skeleton, guint32 place, gint32 tokens)
{
    if (skeleton->kept_place[place] == PL_NONE) {
        skeleton->kept_place[place] = append_place(skeleton, skeleton->original->places[place].name, tokens);
        pl_builder_set_parent(skeleton->builder, PL_PLACE, skeleton->kept_place[place], skeleton->original,
                              place);
    }
    return skeleton->kept_place[place];
}

guint32 pl_skeleton_add_place(PlSkeleton *skeleton, guint group, gint32 tokens)
{
    static const char *const letters[] = {"α", "β", "γ", "δ", "ε", "ζ", "η", "θ"};
    g_autofree char *name = fresh_name(skeleton, letters[group % G_N_ELEMENTS(letters)]);
    return append_place(skeleton, name, tokens);
}

static guint32 append_transition(PlSkeleton *skeleton, const char *name, const PlTransition *timing,
                                 guint32 origin, guint32 owner)
{
    const PlTransition *model = &(PlTransition){.name = name,
                                                .timing = timing->timing,
                                                .rate = timing->rate,
                                                .servers = timing->servers,
                                                .priority = timing->priority};
    PlSkeletonSource source = {owner, PL_NONE};
    if (pl_is_timed(model)) {
        const PlAggregate aggregate = {
            .name = g_strdup(model->name),
            .origin = origin,
            .side = skeleton->sides->side[owner],
            .servers = model->servers,
            .first_rate = model->rate,
            .inputs = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref),
        };
        source.aggregate = skeleton->aggregates->len;
        g_array_append_val(skeleton->aggregates, aggregate);
    }
    g_array_append_val(skeleton->sources, source);
    return pl_builder_add_transition(skeleton->builder, model);
}

guint32 pl_skeleton_keep_transition(PlSkeleton *skeleton, guint32 transition, const PlTransition *timing)
{
    const PlSystem *original = skeleton->original;
    const guint32 index =
        append_transition(skeleton, original->transitions[transition].name, timing, transition, transition);
    pl_builder_set_parent(skeleton->builder, PL_TRANSITION, index, original, transition);
    return index;
}

guint32 pl_skeleton_add_transition(PlSkeleton *skeleton, guint32 owner, const char *letter,
                                   const PlTransition *timing)
{
    g_autofree char *name = fresh_name(skeleton, letter);
    return append_transition(skeleton, name, timing, PL_NONE, owner);
}

void pl_aggregate_clear(PlAggregate *aggregate)
{
    g_free(aggregate->name);
    g_ptr_array_unref(aggregate->inputs);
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
        .last_numbers = g_hash_table_new(g_str_hash, g_str_equal),
        .merged = g_array_new(FALSE, FALSE, sizeof(double)),
        .sources = g_array_new(FALSE, FALSE, sizeof(PlSkeletonSource)),
        .aggregates = g_array_new(FALSE, FALSE, sizeof(PlAggregate)),
    };
    g_array_set_clear_func(skeleton->aggregates, (GDestroyNotify)pl_aggregate_clear);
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
    g_hash_table_unref(skeleton->last_numbers);
    g_array_unref(skeleton->merged);
    g_array_unref(skeleton->sources);
    g_array_unref(skeleton->aggregates);
    g_free(skeleton);
}

/* A part has the places that its transitions touch. One that the skeleton keeps is the same place whether the
 * transition comes from the net or from the skeleton. */
typedef struct {
    const PlSkeleton *skeleton;
    PlBuilder *builder;
    GHashTable *places; /* a place of the net, or one that the skeleton added, to its index here */
    GArray *aggregate;
} Assembly;

/* `source` is the net or the skeleton. */
static guint32 origin_in_net(const PlSkeleton *skeleton, const PlSystem *source, PlKind kind, guint32 node)
{
    return source == skeleton->original ? node : pl_origin(source, kind, node).parent;
}

static void copy_arcs(Assembly *assembly, const PlSystem *source, PlRow row, PlArcKind kind,
                      guint32 transition)
{
    const PlSkeleton *skeleton = assembly->skeleton;
    for (guint i = 0; i < row.n; i++) {
        const guint32 p = row.at[i].node;
        const guint32 origin = origin_in_net(skeleton, source, PL_PLACE, p);
        if (origin != PL_NONE && skeleton->model->place_component[origin] == PL_NONE)
            continue;
        gpointer key = GUINT_TO_POINTER(origin != PL_NONE ? origin : skeleton->original->n_places + p);
        gpointer index;
        if (!g_hash_table_lookup_extended(assembly->places, key, NULL, &index)) {
            index = GUINT_TO_POINTER(pl_builder_add_place(assembly->builder, &source->places[p]));
            g_hash_table_insert(assembly->places, key, index);
            if (origin != PL_NONE)
                pl_builder_set_parent(assembly->builder, PL_PLACE, GPOINTER_TO_UINT(index),
                                      skeleton->original, origin);
        }
        pl_builder_add_arc(assembly->builder, kind, GPOINTER_TO_UINT(index), transition, row.at[i].weight);
    }
}

static void copy_transition(Assembly *assembly, const PlSystem *source, guint32 t, guint32 aggregate)
{
    const PlTransition *transition = &source->transitions[t];
    const guint32 index = pl_builder_add_transition(assembly->builder, transition);
    const guint32 origin = origin_in_net(assembly->skeleton, source, PL_TRANSITION, t);
    if (origin != PL_NONE)
        pl_builder_set_parent(assembly->builder, PL_TRANSITION, index, assembly->skeleton->original, origin);
    g_array_append_val(assembly->aggregate, aggregate);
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
        .aggregate = g_array_new(FALSE, FALSE, sizeof(guint32)),
    };
    const PlNodes *members = &skeleton->model->members[component];
    for (guint i = 0; i < members->n; i++) {
        const guint32 t = members->at[i];
        if (skeleton->sides->side[t] == own)
            copy_transition(&assembly, skeleton->original, t, PL_NONE);
    }
    for (guint32 t = 0; t < skeleton->sources->len; t++) {
        const PlSkeletonSource source = g_array_index(skeleton->sources, PlSkeletonSource, t);
        const guint32 side = skeleton->sides->side[source.owner];
        if (side != own && skeleton->sides->component[side] == component)
            copy_transition(&assembly, skeleton->system, t, source.aggregate);
    }
    return (PlCutPart){
        .system = pl_builder_finish(builder, NULL),
        .expected_states = NAN,
        .component = component,
        .aggregate = (gpointer)g_array_free(assembly.aggregate, FALSE),
    };
}

void pl_part_clear(PlCutPart *part)
{
    pl_system_unref(part->system);
    g_free(part->aggregate);
}
