#include "ui/view/reachability/layout.h"

#include "analysis/base/text.h"
#include "analysis/system/timing.h"
#include "ui/draw/typeset.h"

#define MARKING_HEIGHT 22.0
#define LINE_HEIGHT 13.0
#define RANK_GAP 17.0
#define VERTEX_GAP 11.0

enum { ORDERING_ROUNDS = 16, ROUNDS = 40, MAX_FIRINGS_SHOWN = 60, MAX_NAME_LENGTH = 18 };

static guint add_vertex(PlGraphLayout *layout, PlLayoutVertex vertex)
{
    double width = vertex.text
                       ? pl_text_size(vertex.state == PL_NONE ? PL_FONT_DETAIL : PL_FONT_BADGE, vertex.text).x
                       : 0;
    if (vertex.detail)
        width = MAX(width, pl_text_size(PL_FONT_DETAIL, vertex.detail).x);
    vertex.box.right = vertex.state == PL_NONE ? width : MAX(width + 12, 38);
    g_array_append_val(layout->vertices, vertex);
    return layout->vertices->len - 1;
}

/* The markings are few, and come first. */
static guint find_marking(const PlGraphLayout *layout, guint32 state)
{
    for (guint i = 0; i < layout->vertices->len && pl_graph_vertex(layout, i)->state != PL_NONE; i++)
        if (pl_graph_vertex(layout, i)->state == state)
            return i;
    return PL_NONE;
}

static guint count_firings(const PlSpace *space, guint32 state)
{
    return MIN(pl_space_n_firings_from(space, state), MAX_FIRINGS_SHOWN);
}

static void add_marking(PlGraphLayout *layout, const PlSpace *space, const PlSolution *solution,
                        guint32 state, guint rank)
{
    PlLayoutVertex vertex = {.rank = rank, .state = state, .text = g_strdup_printf("M%u", state)};
    if (solution && pl_space_is_tangible(solution->space, state))
        vertex.detail = g_strdup(pl_number_digits(pl_solution_probability(solution, state), 3).text);
    if (layout->in_full) {
        g_autofree char *name = vertex.text, *probability = vertex.detail;
        vertex.text = g_strdelimit(pl_space_describe(space, state), "\n", ' ');
        vertex.detail = g_strjoin(": ", name, probability, NULL);
    }
    add_vertex(layout, vertex);
}

/* Returns how many markings, the first, have all their successors in the layout. */
static guint add_markings(PlGraphLayout *layout, const PlSpace *space, const PlSolution *solution,
                          guint32 root, guint most)
{
    add_marking(layout, space, solution, root, 0);
    guint first = 0;
    for (guint rank = 2; first < layout->vertices->len; rank += 2) {
        const guint end = layout->vertices->len;
        for (guint i = first; i < end; i++) {
            const guint32 state = pl_graph_vertex(layout, i)->state;
            for (guint k = 0; k < count_firings(space, state); k++)
                if (find_marking(layout, pl_space_firing(space, state, k).target) == PL_NONE)
                    add_marking(layout, space, solution, pl_space_firing(space, state, k).target, rank);
        }
        if (layout->vertices->len > most && first > 0) {
            layout->with_next_layer = layout->vertices->len;
            g_array_set_size(layout->vertices, end);
            break;
        }
        first = end;
    }
    return first;
}

static char *shorten(const char *name)
{
    g_autofree char *start = g_utf8_substring(name, 0, MIN(g_utf8_strlen(name, -1), MAX_NAME_LENGTH));
    return g_strconcat(g_strdelimit(start, "\n", ' '), strlen(start) < strlen(name) ? "…" : "", NULL);
}

static char *label_with_value(const PlTransition *transition, double value)
{
    g_autofree char *name = shorten(transition->name);
    switch (pl_timing_info(transition->timing)->value) {
    case PL_VALUE_RATE:
        return g_strdup_printf("%s (%s)", name, pl_number(value).text);
    case PL_VALUE_WEIGHT:
        return g_strdup_printf("%s (w = %s)", name, pl_number(value).text);
    case PL_VALUE_TIME:
        break;
    }
    return g_steal_pointer(&name);
}

/* A firing's name stands below its source, unless it leads back up. */
static void add_firing(PlGraphLayout *layout, guint from, guint to, const char *label)
{
    const guint own = pl_graph_vertex(layout, from)->rank, goal = pl_graph_vertex(layout, to)->rank;
    PlLink link = {from, 0, pl_graph_vertex(layout, from)->state};
    for (guint rank = goal < own ? own - 1 : own + 1;; rank--) {
        link.to = add_vertex(layout, (PlLayoutVertex){.rank = rank,
                                                      .state = PL_NONE,
                                                      .text = link.from == from ? g_strdup(label) : NULL});
        g_array_append_val(layout->links, link);
        link.from = link.to;
        if (rank <= goal + 1)
            break;
    }
    link.to = to;
    g_array_append_val(layout->links, link);
}

typedef struct {
    guint vertex;
    double barycentre; /* the mean position of its neighbours */
} Position;

static int compare_barycentres(gconstpointer a, gconstpointer b)
{
    const double x = ((const Position *)a)->barycentre, y = ((const Position *)b)->barycentre;
    return (x > y) - (x < y);
}

/* The barycentre of each vertex of a rank: the mean position of its neighbours in rank `towards`, or in both
 * adjacent ranks when that is its own. */
static void find_barycentres(const PlGraphLayout *layout, GArray *positions, guint rank, guint towards)
{
    g_autofree double *sum = g_new0(double, layout->vertices->len);
    g_autofree guint *count = g_new0(guint, layout->vertices->len);
    for (guint i = 0; i < 2 * layout->links->len; i++) {
        const PlLink link = g_array_index(layout->links, PlLink, i / 2);
        const guint own = i % 2 ? link.from : link.to;
        const PlLayoutVertex *other = pl_graph_vertex(layout, i % 2 ? link.to : link.from);
        if (towards == rank || other->rank == towards) {
            sum[own] += pl_box_centre(other->box).x;
            count[own]++;
        }
    }
    for (guint i = 0; i < positions->len; i++) {
        Position *position = &g_array_index(positions, Position, i);
        position->barycentre = count[position->vertex]
                                   ? sum[position->vertex] / count[position->vertex]
                                   : pl_box_centre(pl_graph_vertex(layout, position->vertex)->box).x;
    }
}

/* The positions nearest to the barycentres that keep the order and the gaps, by pooling adjacent violators.
 */
static void place_rank(const PlGraphLayout *layout, const GArray *positions)
{
    g_autofree double *packed = g_new(double, positions->len), *shift = g_new(double, positions->len);
    g_autofree guint *size = g_new(guint, positions->len);
    guint n_pools = 0;
    double right = 0;
    for (guint i = 0; i < positions->len; i++) {
        const Position position = g_array_index(positions, Position, i);
        const double width = pl_box_width(pl_graph_vertex(layout, position.vertex)->box);
        packed[i] = right + width / 2;
        right += width + VERTEX_GAP;
        shift[n_pools] = position.barycentre - packed[i];
        size[n_pools++] = 1;
        for (guint k = n_pools - 1; k > 0 && shift[k - 1] > shift[k]; k--, n_pools--) {
            shift[k - 1] = (shift[k - 1] * size[k - 1] + shift[k] * size[k]) / (size[k - 1] + size[k]);
            size[k - 1] += size[k];
        }
    }
    for (guint pool = 0, i = 0; pool < n_pools; pool++) {
        for (guint k = 0; k < size[pool]; k++, i++) {
            PlBox *box = &pl_graph_vertex(layout, g_array_index(positions, Position, i).vertex)->box;
            *box = pl_box_shift(*box, (PlPoint){packed[i] + shift[pool] - pl_box_centre(*box).x, 0});
        }
    }
}

static void arrange(PlGraphLayout *layout)
{
    g_autoptr(GPtrArray) ranks = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    for (guint i = 0; i < layout->vertices->len; i++) {
        const Position position = {i, 0};
        while (ranks->len <= pl_graph_vertex(layout, i)->rank)
            g_ptr_array_add(ranks, g_array_new(FALSE, FALSE, sizeof(Position)));
        g_array_append_val(ranks->pdata[pl_graph_vertex(layout, i)->rank], position);
    }
    for (guint round = 0; round < ROUNDS; round++) {
        for (guint i = 0; i < ranks->len; i++) {
            const guint rank = round % 2 ? ranks->len - 1 - i : i, before = round % 2 ? rank + 1 : rank - 1;
            find_barycentres(layout, ranks->pdata[rank], rank, round < ORDERING_ROUNDS ? before : rank);
            if (round < ORDERING_ROUNDS + 4)
                g_array_sort(ranks->pdata[rank], compare_barycentres);
            place_rank(layout, ranks->pdata[rank]);
        }
    }
}

static void set_heights(PlGraphLayout *layout, double marking_height)
{
    const double pitch = (marking_height + LINE_HEIGHT) / 2 + RANK_GAP;
    layout->box = PL_EMPTY_BOX;
    for (guint i = 0; i < layout->vertices->len; i++) {
        PlLayoutVertex *vertex = pl_graph_vertex(layout, i);
        vertex->box =
            pl_box_around((PlPoint){pl_box_centre(vertex->box).x, vertex->rank * pitch},
                          pl_box_width(vertex->box), vertex->rank % 2 ? LINE_HEIGHT : marking_height);
        layout->box = pl_box_union(layout->box, pl_box_grow(vertex->box, VERTEX_GAP));
    }
}

static void clear_vertex(gpointer vertex)
{
    g_free(((PlLayoutVertex *)vertex)->text);
    g_free(((PlLayoutVertex *)vertex)->detail);
}

PlGraphLayout *pl_graph_layout_new(const PlSpace *space, const PlSolution *solution, guint32 root, guint most,
                                   gboolean in_full)
{
    PlGraphLayout *layout = g_new0(PlGraphLayout, 1);
    layout->in_full = in_full;
    layout->vertices = g_array_new(FALSE, FALSE, sizeof(PlLayoutVertex));
    layout->links = g_array_new(FALSE, FALSE, sizeof(PlLink));
    g_array_set_clear_func(layout->vertices, clear_vertex);
    const guint n_expanded = add_markings(layout, space, solution, root, most);
    for (guint i = 0; i < n_expanded; i++) {
        const guint32 state = pl_graph_vertex(layout, i)->state;
        for (guint k = 0; k < count_firings(space, state); k++) {
            const PlFiring firing = pl_space_firing(space, state, k);
            const PlTransition *transition = &pl_space_system(space)->transitions[firing.transition];
            g_autofree char *label =
                in_full ? label_with_value(transition, firing.rate) : shorten(transition->name);
            add_firing(layout, i, find_marking(layout, firing.target), label);
        }
    }
    arrange(layout);
    set_heights(layout, MARKING_HEIGHT + (solution || in_full ? LINE_HEIGHT - 2 : 0));
    return layout;
}

void pl_graph_layout_free(PlGraphLayout *layout)
{
    g_array_unref(layout->vertices);
    g_array_unref(layout->links);
    g_free(layout);
}
