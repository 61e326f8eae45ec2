#include "ui/view/reachability/layout.h"

#include "analysis/base/text.h"
#include "ui/draw/typeset.h"

#define MARKING_HEIGHT 22.0
#define LINE_HEIGHT 13.0
#define RANK_GAP 17.0
#define SPOT_GAP 11.0

enum { ORDERING_ROUNDS = 16, ROUNDS = 40, MAX_FIRINGS_SHOWN = 60, LONGEST_NAME = 18 };

static guint add_spot(PlGraphLayout *layout, PlSpot spot)
{
    double width =
        spot.text ? pl_text_size(spot.state == PL_NONE ? PL_FONT_DETAIL : PL_FONT_BADGE, spot.text).x : 0;
    if (spot.detail)
        width = MAX(width, pl_text_size(PL_FONT_DETAIL, spot.detail).x);
    spot.box.right = spot.state == PL_NONE ? width : MAX(width + 12, 38);
    g_array_append_val(layout->spots, spot);
    return layout->spots->len - 1;
}

/* The markings are few, and come first. */
static guint find_marking(const PlGraphLayout *layout, guint32 state)
{
    for (guint i = 0; i < layout->spots->len && pl_graph_spot(layout, i)->state != PL_NONE; i++)
        if (pl_graph_spot(layout, i)->state == state)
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
    PlSpot spot = {.rank = rank, .state = state, .text = g_strdup_printf("M%u", state)};
    if (solution && pl_space_is_tangible(solution->space, state))
        spot.detail = g_strdup(pl_number_digits(pl_solution_probability(solution, state), 3).text);
    if (layout->in_full) {
        g_autofree char *name = spot.text, *probability = spot.detail;
        spot.text = g_strdelimit(pl_space_describe(space, state), "\n", ' ');
        spot.detail = g_strjoin(": ", name, probability, NULL);
    }
    add_spot(layout, spot);
}

/* Returns how many markings, the first, have all their successors in the layout. */
static guint add_markings(PlGraphLayout *layout, const PlSpace *space, const PlSolution *solution,
                          guint32 root, guint most)
{
    add_marking(layout, space, solution, root, 0);
    guint first = 0;
    for (guint rank = 2; first < layout->spots->len; rank += 2) {
        const guint end = layout->spots->len;
        for (guint i = first; i < end; i++) {
            const guint32 state = pl_graph_spot(layout, i)->state;
            for (guint k = 0; k < count_firings(space, state); k++)
                if (find_marking(layout, pl_space_firing(space, state, k).target) == PL_NONE)
                    add_marking(layout, space, solution, pl_space_firing(space, state, k).target, rank);
        }
        if (layout->spots->len > most && first > 0) {
            layout->with_next_layer = layout->spots->len;
            g_array_set_size(layout->spots, end);
            break;
        }
        first = end;
    }
    return first;
}

static char *shorten(const char *name)
{
    g_autofree char *start = g_utf8_substring(name, 0, MIN(g_utf8_strlen(name, -1), LONGEST_NAME));
    return g_strconcat(g_strdelimit(start, "\n", ' '), strlen(start) < strlen(name) ? "…" : "", NULL);
}

/* A firing's name stands below its source, unless it leads back up. */
static void add_firing(PlGraphLayout *layout, guint from, guint to, const char *label)
{
    const guint own = pl_graph_spot(layout, from)->rank, goal = pl_graph_spot(layout, to)->rank;
    PlLink link = {from, 0, pl_graph_spot(layout, from)->state};
    for (guint rank = goal < own ? own - 1 : own + 1;; rank--) {
        link.to = add_spot(
            layout,
            (PlSpot){.rank = rank, .state = PL_NONE, .text = link.from == from ? g_strdup(label) : NULL});
        g_array_append_val(layout->links, link);
        link.from = link.to;
        if (rank <= goal + 1)
            break;
    }
    link.to = to;
    g_array_append_val(layout->links, link);
}

typedef struct {
    guint spot;
    double wish; /* where its neighbours would have it */
} Seat;

static int compare_wishes(gconstpointer a, gconstpointer b)
{
    const double x = ((const Seat *)a)->wish, y = ((const Seat *)b)->wish;
    return (x > y) - (x < y);
}

/* Each spot of a rank wishes for the mean position of its neighbours in rank `towards`, or in both adjacent
 * ranks when that is its own. */
static void make_wishes(const PlGraphLayout *layout, GArray *seats, guint rank, guint towards)
{
    g_autofree double *sum = g_new0(double, layout->spots->len);
    g_autofree guint *count = g_new0(guint, layout->spots->len);
    for (guint i = 0; i < 2 * layout->links->len; i++) {
        const PlLink link = g_array_index(layout->links, PlLink, i / 2);
        const guint own = i % 2 ? link.from : link.to;
        const PlSpot *other = pl_graph_spot(layout, i % 2 ? link.to : link.from);
        if (towards == rank || other->rank == towards) {
            sum[own] += pl_box_centre(other->box).x;
            count[own]++;
        }
    }
    for (guint i = 0; i < seats->len; i++) {
        Seat *seat = &g_array_index(seats, Seat, i);
        seat->wish = count[seat->spot] ? sum[seat->spot] / count[seat->spot]
                                       : pl_box_centre(pl_graph_spot(layout, seat->spot)->box).x;
    }
}

/* The positions nearest to the wishes that keep the order and the gaps, by pooling adjacent violators. */
static void place_rank(const PlGraphLayout *layout, const GArray *seats)
{
    g_autofree double *packed = g_new(double, seats->len), *shift = g_new(double, seats->len);
    g_autofree guint *size = g_new(guint, seats->len);
    guint n_pools = 0;
    double right = 0;
    for (guint i = 0; i < seats->len; i++) {
        const Seat seat = g_array_index(seats, Seat, i);
        const double width = pl_box_width(pl_graph_spot(layout, seat.spot)->box);
        packed[i] = right + width / 2;
        right += width + SPOT_GAP;
        shift[n_pools] = seat.wish - packed[i];
        size[n_pools++] = 1;
        for (guint k = n_pools - 1; k > 0 && shift[k - 1] > shift[k]; k--, n_pools--) {
            shift[k - 1] = (shift[k - 1] * size[k - 1] + shift[k] * size[k]) / (size[k - 1] + size[k]);
            size[k - 1] += size[k];
        }
    }
    for (guint pool = 0, i = 0; pool < n_pools; pool++) {
        for (guint k = 0; k < size[pool]; k++, i++) {
            PlBox *box = &pl_graph_spot(layout, g_array_index(seats, Seat, i).spot)->box;
            *box = pl_box_shift(*box, (PlPoint){packed[i] + shift[pool] - pl_box_centre(*box).x, 0});
        }
    }
}

static void arrange(PlGraphLayout *layout)
{
    g_autoptr(GPtrArray) ranks = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    for (guint i = 0; i < layout->spots->len; i++) {
        const Seat seat = {i, 0};
        while (ranks->len <= pl_graph_spot(layout, i)->rank)
            g_ptr_array_add(ranks, g_array_new(FALSE, FALSE, sizeof(Seat)));
        g_array_append_val(ranks->pdata[pl_graph_spot(layout, i)->rank], seat);
    }
    for (guint round = 0; round < ROUNDS; round++) {
        for (guint i = 0; i < ranks->len; i++) {
            const guint rank = round % 2 ? ranks->len - 1 - i : i, before = round % 2 ? rank + 1 : rank - 1;
            make_wishes(layout, ranks->pdata[rank], rank, round < ORDERING_ROUNDS ? before : rank);
            if (round < ORDERING_ROUNDS + 4)
                g_array_sort(ranks->pdata[rank], compare_wishes);
            place_rank(layout, ranks->pdata[rank]);
        }
    }
}

static void set_heights(PlGraphLayout *layout, double marking_height)
{
    const double pitch = (marking_height + LINE_HEIGHT) / 2 + RANK_GAP;
    layout->box = PL_EMPTY_BOX;
    for (guint i = 0; i < layout->spots->len; i++) {
        PlSpot *spot = pl_graph_spot(layout, i);
        spot->box = pl_box_around((PlPoint){pl_box_centre(spot->box).x, spot->rank * pitch},
                                  pl_box_width(spot->box), spot->rank % 2 ? LINE_HEIGHT : marking_height);
        layout->box = pl_box_union(layout->box, pl_box_grow(spot->box, SPOT_GAP));
    }
}

static void clear_spot(gpointer spot)
{
    g_free(((PlSpot *)spot)->text);
    g_free(((PlSpot *)spot)->detail);
}

PlGraphLayout *pl_graph_layout_new(const PlSpace *space, const PlSolution *solution, guint32 root, guint most,
                                   gboolean in_full)
{
    PlGraphLayout *layout = g_new0(PlGraphLayout, 1);
    layout->in_full = in_full;
    layout->spots = g_array_new(FALSE, FALSE, sizeof(PlSpot));
    layout->links = g_array_new(FALSE, FALSE, sizeof(PlLink));
    g_array_set_clear_func(layout->spots, clear_spot);
    const guint n_expanded = add_markings(layout, space, solution, root, most);
    for (guint i = 0; i < n_expanded; i++) {
        const guint32 state = pl_graph_spot(layout, i)->state;
        for (guint k = 0; k < count_firings(space, state); k++) {
            const PlFiring firing = pl_space_firing(space, state, k);
            const PlTransition *transition = &pl_space_system(space)->transitions[firing.transition];
            g_autofree char *name = shorten(transition->name);
            g_autofree char *label =
                in_full && transition->timing != PL_DETERMINISTIC
                    ? g_strdup_printf("%s (%s%s)", name, transition->timing == PL_IMMEDIATE ? "w = " : "",
                                      pl_number(firing.rate).text)
                    : g_strdup(name);
            add_firing(layout, i, find_marking(layout, firing.target), label);
        }
    }
    arrange(layout);
    set_heights(layout, MARKING_HEIGHT + (solution || in_full ? LINE_HEIGHT - 2 : 0));
    return layout;
}

void pl_graph_layout_free(PlGraphLayout *layout)
{
    g_array_unref(layout->spots);
    g_array_unref(layout->links);
    g_free(layout);
}
