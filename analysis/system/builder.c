#include "analysis/system/builder.h"

#include <string.h>

#include "analysis/base/counting-sort.h"
#include "analysis/system/distribution.h"
#include "analysis/system/features.h"
#include "analysis/system/origins.h"
#include "analysis/system/store.h"
#include "analysis/system/timing.h"

/* One sparse matrix for each PlArcKind, the incidence matrix C = Post - Pre, and V (see PlPlace.varying). */
enum { CHANGE = PL_ARC_INHIBITOR + 1, VARYING, N_MATRICES };

typedef struct {
    guint32 ends[2]; /* by PlKind: the place, the transition */
    gint32 weight;
} Cell;

struct PlBuilder {
    PlStore *store;
    GArray *cells[N_MATRICES];
    GArray *varying; /* of PlVaryingArc */
};

PlBuilder *pl_builder_new(void)
{
    PlBuilder *builder = g_new(PlBuilder, 1);
    builder->store = pl_store_new();
    builder->varying = g_array_new(FALSE, FALSE, sizeof(PlVaryingArc));
    for (guint m = 0; m < N_MATRICES; m++)
        builder->cells[m] = g_array_new(FALSE, FALSE, sizeof(Cell));
    return builder;
}

PlBuilder *pl_builder_new_from(const PlSystem *system)
{
    PlBuilder *builder = pl_builder_new();
    for (guint32 p = 0; p < system->n_places; p++)
        pl_builder_copy_place(builder, system, p);
    for (guint32 t = 0; t < system->n_transitions; t++) {
        pl_builder_copy_transition(builder, system, t);
        for (guint i = 0; i < system->transitions[t].n_varying; i++)
            pl_builder_add_varying_arc(builder, system->transitions[t].varying[i]);
        for (PlArcKind kind = PL_ARC_INPUT; kind <= PL_ARC_INHIBITOR; kind++) {
            const PlRow arcs = pl_transition_arcs(&system->transitions[t], kind);
            for (guint i = 0; i < arcs.n; i++)
                pl_builder_add_arc(builder, kind, arcs.at[i].node, t, arcs.at[i].weight);
        }
    }
    return builder;
}

void pl_builder_free(PlBuilder *builder)
{
    if (builder->store)
        pl_system_unref(&builder->store->system);
    for (guint m = 0; m < N_MATRICES; m++)
        g_array_unref(builder->cells[m]);
    g_array_unref(builder->varying);
    g_free(builder);
}

static const char *keep_name(PlBuilder *builder, const char *name)
{
    return g_string_chunk_insert(builder->store->names, name ? name : "");
}

static void keep_expression(PlBuilder *builder, const PlExpr *expr)
{
    if (expr)
        g_ptr_array_add(builder->store->expressions, pl_expr_ref(expr));
}

static void add_origin(PlBuilder *builder, PlKind kind)
{
    const PlOrigin origin = {.id = PL_NO_ID, .parent = PL_NONE};
    g_array_append_val(builder->store->origins[kind].origins, origin);
}

static void set_origin(PlBuilder *builder, PlKind kind, guint32 index, PlOrigin origin)
{
    origin.label = origin.label ? keep_name(builder, origin.label) : NULL;
    g_array_index(builder->store->origins[kind].origins, PlOrigin, index) = origin;
}

void pl_builder_set_parent(PlBuilder *builder, PlKind kind, guint32 index, const PlSystem *parent,
                           guint32 parent_index)
{
    PlOrigin origin = pl_origin(parent, kind, parent_index);
    origin.parent = parent_index;
    set_origin(builder, kind, index, origin);
}

void pl_builder_set_drawn(PlBuilder *builder, PlKind kind, guint32 index, PlId id, guint32 instance)
{
    set_origin(builder, kind, index, (PlOrigin){id, instance, PL_NONE, NULL});
}

void pl_builder_set_instance(PlBuilder *builder, PlKind kind, guint32 index, PlId id, guint32 instance,
                             const char *label)
{
    set_origin(builder, kind, index, (PlOrigin){id, instance, PL_NONE, label});
}

guint32 pl_builder_add_place(PlBuilder *builder, const PlPlace *model)
{
    PlPlace place = *model;
    place.name = keep_name(builder, model->name);
    place.capacity = model->capacity ? model->capacity : PL_INFINITE;
    add_origin(builder, PL_PLACE);
    return g_array_append_val(builder->store->places, place)->len - 1;
}

guint32 pl_builder_add_transition(PlBuilder *builder, const PlTransition *model)
{
    PlTransition transition = *model;
    transition.name = keep_name(builder, model->name);
    transition.varying = NULL;
    transition.n_varying = 0;
    transition.servers = model->timing == PL_IMMEDIATE ? 1 : model->servers ? model->servers : PL_INFINITE;
    keep_expression(builder, model->rate_expr);
    keep_expression(builder, model->guard);
    if (model->distribution)
        g_ptr_array_add(builder->store->distributions, pl_distribution_ref(model->distribution));
    add_origin(builder, PL_TRANSITION);
    return g_array_append_val(builder->store->transitions, transition)->len - 1;
}

guint32 pl_builder_copy_place(PlBuilder *builder, const PlSystem *parent, guint32 place)
{
    const guint32 index = pl_builder_add_place(builder, &parent->places[place]);
    pl_builder_set_parent(builder, PL_PLACE, index, parent, place);
    return index;
}

guint32 pl_builder_copy_transition(PlBuilder *builder, const PlSystem *parent, guint32 transition)
{
    const guint32 index = pl_builder_add_transition(builder, &parent->transitions[transition]);
    pl_builder_set_parent(builder, PL_TRANSITION, index, parent, transition);
    return index;
}

void pl_builder_add_arc(PlBuilder *builder, PlArcKind kind, guint32 place, guint32 transition, gint32 weight)
{
    const Cell cell = {{place, transition}, weight};
    if (weight != 0)
        g_array_append_val(builder->cells[kind], cell);
}

void pl_builder_add_varying_arc(PlBuilder *builder, PlVaryingArc arc)
{
    keep_expression(builder, arc.weight);
    g_array_append_val(builder->varying, arc);
}

void pl_builder_add_measure(PlBuilder *builder, const char *name, const PlExpr *expr)
{
    const PlMeasure measure = {keep_name(builder, name), expr};
    keep_expression(builder, expr);
    g_array_append_val(builder->store->measures, measure);
}

PlPlace *pl_builder_place(PlBuilder *builder, guint32 place)
{
    return &g_array_index(builder->store->places, PlPlace, place);
}

PlTransition *pl_builder_transition(PlBuilder *builder, guint32 transition)
{
    return &g_array_index(builder->store->transitions, PlTransition, transition);
}

static gpointer allocate(PlStore *store, gsize count, gsize size)
{
    gpointer block = g_malloc0_n(count + 1, size);
    g_ptr_array_add(store->blocks, block);
    return block;
}

/* A stable sort by one end. */
static void sort_cells(GArray *cells, PlKind end, guint n_nodes)
{
    if (cells->len == 0)
        return;
    g_autofree Cell *unsorted = g_memdup2(cells->data, cells->len * sizeof(Cell));
    g_autofree guint32 *first = g_new(guint32, n_nodes + 1), *order = g_new(guint32, cells->len);
    pl_counting_sort(&unsorted->ends[end], sizeof(Cell), cells->len, n_nodes, first, order);
    for (guint i = 0; i < cells->len; i++)
        g_array_index(cells, Cell, i) = unsorted[order[i]];
}

/* Joins the sorted cells that have the same ends, and drops zeros. */
static void merge_cells(GArray *cells, gboolean least_wins)
{
    Cell *all = (Cell *)cells->data;
    guint kept = 0;
    for (guint i = 0; i < cells->len;) {
        Cell cell = all[i];
        gint64 weight = cell.weight;
        while (++i < cells->len && memcmp(all[i].ends, cell.ends, sizeof cell.ends) == 0)
            weight = least_wins ? MIN(weight, all[i].weight) : weight + all[i].weight;
        cell.weight = (gint32)CLAMP(weight, -PL_MAX_TOKENS - 1, PL_MAX_TOKENS + 1);
        if (weight != 0)
            all[kept++] = cell;
    }
    g_array_set_size(cells, kept);
}

static PlRow *row_of(PlBuilder *builder, PlKind kind, guint32 node, guint matrix)
{
    if (kind == PL_PLACE) {
        PlPlace *p = pl_builder_place(builder, node);
        PlRow *const rows[N_MATRICES] = {&p->consumers, &p->producers, &p->inhibited, &p->change,
                                         &p->varying};
        return rows[matrix];
    }
    PlTransition *t = pl_builder_transition(builder, node);
    PlRow *const rows[VARYING] = {&t->inputs, &t->outputs, &t->inhibitors, &t->change};
    return rows[matrix];
}

/* The cells are sorted by the end of this kind, then by the other. */
static void fill_rows(PlBuilder *builder, guint matrix, PlKind kind, guint n_nodes)
{
    const GArray *cells = builder->cells[matrix];
    const Cell *all = (const Cell *)cells->data;
    PlEntry *entries = allocate(builder->store, cells->len, sizeof(PlEntry));
    for (guint node = 0, i = 0; node < n_nodes; node++) {
        const guint first = i;
        for (; i < cells->len && all[i].ends[kind] == node; i++)
            entries[i] = (PlEntry){all[i].ends[kind == PL_PLACE ? PL_TRANSITION : PL_PLACE], all[i].weight};
        *row_of(builder, kind, node, matrix) = (PlRow){entries + first, i - first};
    }
}

static void build_matrix(PlBuilder *builder, guint matrix)
{
    const guint n_places = builder->store->places->len, n_transitions = builder->store->transitions->len;
    GArray *cells = builder->cells[matrix];
    /* C takes the arcs as given, because merging clamps the sum of parallel arcs. */
    for (guint i = 0; matrix <= PL_ARC_OUTPUT && i < cells->len; i++) {
        Cell cell = g_array_index(cells, Cell, i);
        cell.weight *= matrix == PL_ARC_INPUT ? -1 : 1;
        g_array_append_val(builder->cells[CHANGE], cell);
    }
    sort_cells(cells, PL_PLACE, n_places);
    sort_cells(cells, PL_TRANSITION, n_transitions);
    merge_cells(cells, matrix == PL_ARC_INHIBITOR);
    fill_rows(builder, matrix, PL_TRANSITION, n_transitions);
    sort_cells(cells, PL_PLACE, n_places);
    fill_rows(builder, matrix, PL_PLACE, n_places);
}

static gint compare_varying_arcs(gconstpointer left, gconstpointer right)
{
    const PlVaryingArc *a = left, *b = right;
    if (a->transition != b->transition)
        return a->transition < b->transition ? -1 : 1;
    return (a->place > b->place) - (a->place < b->place);
}

/* Enters the arcs of a transition in V, whose columns from `n_terms` on are free. Returns the new count. */
static guint add_varying_terms(GArray *cells, const PlTransition *transition, guint n_terms)
{
    g_autofree const PlExpr **weights = g_new(const PlExpr *, transition->n_varying);
    guint n_weights = 0;
    for (guint i = 0; i < transition->n_varying; i++) {
        const PlVaryingArc *arc = &transition->varying[i];
        if (arc->kind == PL_ARC_INHIBITOR)
            continue;
        guint term = 0;
        while (term < n_weights && !pl_expr_equal(weights[term], arc->weight))
            term++;
        if (term == n_weights)
            weights[n_weights++] = arc->weight;
        const Cell cell = {{arc->place, n_terms + term}, arc->kind == PL_ARC_INPUT ? -1 : 1};
        g_array_append_val(cells, cell);
    }
    return n_terms + n_weights;
}

/* Hands each transition its varying arcs, and builds V. Returns the number of its columns. */
static guint build_varying_arcs(PlBuilder *builder)
{
    const guint count = builder->varying->len, n_places = builder->store->places->len;
    PlVaryingArc *arcs = allocate(builder->store, count, sizeof *arcs);
    GArray *cells = builder->cells[VARYING];
    guint n_terms = 0;
    g_array_sort(builder->varying, compare_varying_arcs);
    for (guint i = 0; i < count; i++)
        arcs[i] = g_array_index(builder->varying, PlVaryingArc, i);
    for (guint i = 0; i < count;) {
        PlTransition *transition = pl_builder_transition(builder, arcs[i].transition);
        transition->servers = 1;
        transition->varying = &arcs[i];
        for (; i < count && arcs[i].transition == transition->varying->transition; i++)
            transition->n_varying++;
        n_terms = add_varying_terms(cells, transition, n_terms);
    }
    sort_cells(cells, PL_TRANSITION, n_terms);
    sort_cells(cells, PL_PLACE, n_places);
    merge_cells(cells, FALSE);
    fill_rows(builder, VARYING, PL_PLACE, n_places);
    return n_terms;
}

static void find_features(PlStore *store)
{
    PlSystem *system = &store->system;
    for (guint32 t = 0; t < system->n_transitions; t++) {
        PlTransition *transition = &g_array_index(store->transitions, PlTransition, t);
        /* A derived system may have changed the timing of a copy. */
        transition->distribution = transition->timing == PL_GENERAL ? transition->distribution : NULL;
        transition->age_memory = transition->age_memory && pl_timing_info(transition->timing)->needs_clocks;
        transition->features = pl_features_find(system, transition);
        system->features |= transition->features;
    }
    for (guint32 p = 0; p < system->n_places; p++)
        if (system->places[p].capacity != PL_INFINITE)
            system->features |= PL_FEATURE_CAPACITY;
}

static gboolean same_node(const PlSystem *a, const PlSystem *b, PlKind kind, guint32 index)
{
    const PlOrigin x = pl_origin(a, kind, index), y = pl_origin(b, kind, index);
    return x.id == y.id && x.instance == y.instance &&
           strcmp(pl_system_node_name(a, kind, index), pl_system_node_name(b, kind, index)) == 0;
}

static gboolean same_arcs(const PlSystem *a, const PlSystem *b)
{
    if (a->n_places != b->n_places || a->n_transitions != b->n_transitions ||
        ((a->features | b->features) & PL_FEATURE_VARYING_ARC))
        return FALSE;
    for (guint32 p = 0; p < a->n_places; p++)
        if (!same_node(a, b, PL_PLACE, p))
            return FALSE;
    for (guint32 t = 0; t < a->n_transitions; t++) {
        const PlTransition *x = &a->transitions[t], *y = &b->transitions[t];
        if (!same_node(a, b, PL_TRANSITION, t) || !pl_row_equal(x->inputs, y->inputs) ||
            !pl_row_equal(x->outputs, y->outputs))
            return FALSE;
    }
    return TRUE;
}

PlSystem *pl_builder_finish(PlBuilder *builder, const PlSystem *previous)
{
    for (guint matrix = 0; matrix <= CHANGE; matrix++)
        build_matrix(builder, matrix);
    const guint n_varying_terms = build_varying_arcs(builder);

    PlStore *store = g_steal_pointer(&builder->store);
    gint32 *marking = allocate(store, store->places->len, sizeof(gint32));
    for (guint32 p = 0; p < store->places->len; p++)
        marking[p] = g_array_index(store->places, PlPlace, p).tokens;
    store->system = (PlSystem){
        .n_places = store->places->len,
        .n_transitions = store->transitions->len,
        .n_measures = store->measures->len,
        .n_varying_terms = n_varying_terms,
        .places = (const PlPlace *)store->places->data,
        .transitions = (const PlTransition *)store->transitions->data,
        .measures = (const PlMeasure *)store->measures->data,
        .marking = marking,
    };
    find_features(store);
    pl_origin_map_index(&store->origins[PL_PLACE]);
    pl_origin_map_index(&store->origins[PL_TRANSITION]);
    store->caches[PL_SCOPE_ALL] = pl_cache_new();
    store->caches[PL_SCOPE_ARCS] = previous && same_arcs(previous, &store->system)
                                       ? pl_cache_ref(((const PlStore *)previous)->caches[PL_SCOPE_ARCS])
                                       : pl_cache_new();
    return &store->system;
}
