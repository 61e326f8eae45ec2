/* Two rays of opposite sign give an extreme ray exactly when no third has its support within the union of
 * theirs. Supports are sets of variables: the rays that this stage starts from.
 *
 * Past the limits some variables are fixed at 0. What remains is a face of the cone, whose extreme rays are
 * extreme in the whole, so every semiflow found is still minimal. */
#include "analysis/structure/semiflows/tableau.h"

/* A unit of work is about one comparison of sketches. Storing a number costs more, which bounds the memory.
 */
enum {
    PAIRS_PER_RAY = 400,
    WORK_PER_RAY = 15000,
    WORK_PER_NUMBER = 100,
    SAMPLE_ROOM = 50000,
    SMALL_ROOM = 5000
};

/* A set of variables folded into 128 bits. */
typedef struct {
    guint64 low, high;
} Sketch;

typedef struct {
    guint32 *at; /* NULL once the ray is gone */
    guint n;
    guint32 shelf;
    Sketch sketch;
} Support;

typedef struct {
    Sketch sketch;
    guint32 ray;
} Shelved;

typedef struct {
    PlTableau *tableau;
    guint n_variables;
    GArray *supports; /* of Support, by ray */
    GArray **shelves; /* of Shelved, by variable: each ray is under one variable of its support */
    guint64 *mark;    /* by variable: the last pair whose union held it */
    guint64 n_pairs, work, most_work, room;
    guint64 n_open;  /* rays that are not finished */
    guint n_solved;  /* equations */
    guint32 *merged; /* the union of the current pair */
    guint n_merged;
    guint32 last_third; /* the ray that refuted the last pair; it often refutes the next */
    PlNodes adjacent;   /* pairs of rays */
    PlNodes untidy;     /* shelves */
} Cone;

static Support *support_of(const Cone *cone, guint32 ray)
{
    return &g_array_index(cone->supports, Support, ray);
}

static void add_support(Cone *cone, guint32 ray, const guint32 *variables, guint count)
{
    Support support = {g_memdup2(variables, count * sizeof *variables), count, variables[0], {0, 0}};
    for (guint i = 0; i < count; i++) {
        const guint32 v = variables[i];
        *(v / 64 % 2 ? &support.sketch.high : &support.sketch.low) |= (guint64)1 << v % 64;
        if (cone->shelves[v]->len < cone->shelves[support.shelf]->len)
            support.shelf = v;
    }
    g_array_set_size(cone->supports, MAX(cone->supports->len, ray + 1));
    *support_of(cone, ray) = support;
    const Shelved shelved = {support.sketch, ray};
    g_array_append_val(cone->shelves[support.shelf], shelved);
    cone->work += WORK_PER_NUMBER * (guint64)(count + pl_tableau_ray(cone->tableau, ray)->n);
    cone->n_open += pl_tableau_ray(cone->tableau, ray)->n > 0;
}

static void remove_ray(Cone *cone, guint32 ray)
{
    Support *support = support_of(cone, ray);
    if (!support->at)
        return;
    cone->n_open -= pl_tableau_ray(cone->tableau, ray)->n > 0;
    pl_tableau_drop(cone->tableau, ray);
    g_clear_pointer(&support->at, g_free);
    support->n = 0;
    pl_nodes_add(&cone->untidy, support->shelf);
}

static void tidy_shelves(Cone *cone)
{
    pl_nodes_sort(&cone->untidy);
    for (guint k = 0; k < cone->untidy.n; k++) {
        GArray *shelf = cone->shelves[cone->untidy.at[k]];
        for (guint i = shelf->len; i-- > 0;)
            if (!support_of(cone, g_array_index(shelf, Shelved, i).ray)->at)
                g_array_remove_index_fast(shelf, i);
    }
    cone->untidy.n = 0;
}

static void merge_supports(Cone *cone, guint32 a, guint32 b)
{
    const Support *both[] = {support_of(cone, a), support_of(cone, b)};
    cone->n_pairs++;
    cone->n_merged = 0;
    for (guint k = 0; k < G_N_ELEMENTS(both); k++) {
        for (guint i = 0; i < both[k]->n; i++) {
            const guint32 v = both[k]->at[i];
            if (cone->mark[v] != cone->n_pairs)
                cone->merged[cone->n_merged++] = v;
            cone->mark[v] = cone->n_pairs;
        }
    }
    cone->work += 2 * cone->n_merged;
}

static gboolean refutes(Cone *cone, guint32 third, guint32 a, guint32 b)
{
    const Support *support = support_of(cone, third);
    if (third == a || third == b || !support->at)
        return FALSE;
    guint i = 0;
    while (i < support->n && cone->mark[support->at[i]] == cone->n_pairs)
        i++;
    cone->work += 8 + i;
    return i == support->n;
}

static gboolean are_adjacent(Cone *cone, guint32 a, guint32 b)
{
    const Sketch x = support_of(cone, a)->sketch, y = support_of(cone, b)->sketch;
    const Sketch outside = {~(x.low | y.low), ~(x.high | y.high)};

    /* An extreme ray has at most one more variable than there are equations. */
    cone->work += 4;
    if ((guint)(__builtin_popcountll(~outside.low) + __builtin_popcountll(~outside.high)) >
        cone->n_solved + 2)
        return FALSE;
    merge_supports(cone, a, b);
    if (cone->n_merged > cone->n_solved + 2 || refutes(cone, cone->last_third, a, b))
        return FALSE;

    for (guint k = 0; k < cone->n_merged; k++) {
        const GArray *shelf = cone->shelves[cone->merged[k]];
        const Shelved *at = (const Shelved *)shelf->data;
        cone->work += shelf->len;
        for (guint i = 0, n = shelf->len; i < n; i++) {
            if (((at[i].sketch.low & outside.low) | (at[i].sketch.high & outside.high)) == 0 &&
                refutes(cone, at[i].ray, a, b)) {
                cone->last_third = at[i].ray;
                return FALSE;
            }
        }
    }
    return TRUE;
}

/* The variable in the most open rays, short of half of them: one in nearly all may be in every semiflow. */
static guint32 choose_sacrifice(const Cone *cone)
{
    g_autofree guint32 *uses = g_new0(guint32, cone->n_variables);
    for (guint32 ray = 0; ray < cone->supports->len; ray++) {
        const Support *support = support_of(cone, ray);
        for (guint i = 0; pl_tableau_ray(cone->tableau, ray)->n && i < support->n; i++)
            uses[support->at[i]]++;
    }
    guint32 best = 0;
    guint64 best_score = 0;
    for (guint32 v = 0; v < cone->n_variables; v++) {
        const guint64 score = 2 * (guint64)uses[v] <= cone->n_open ? 2 * (guint64)uses[v] : 1;
        if (score > best_score) {
            best = v;
            best_score = score;
        }
    }
    return best;
}

static void fix_a_variable(Cone *cone)
{
    const guint32 variable = choose_sacrifice(cone);
    for (guint32 ray = 0; ray < cone->supports->len; ray++) {
        const Support *support = support_of(cone, ray);
        for (guint i = 0; i < support->n; i++)
            if (support->at[i] == variable)
                remove_ray(cone, ray);
    }
    tidy_shelves(cone);

    guint kept = 0;
    for (guint i = 0; i < cone->adjacent.n; i += 2) {
        const guint32 a = cone->adjacent.at[i], b = cone->adjacent.at[i + 1];
        if (support_of(cone, a)->at && support_of(cone, b)->at) {
            cone->adjacent.at[kept++] = a;
            cone->adjacent.at[kept++] = b;
        }
    }
    cone->adjacent.n = kept;
    pl_combinations_lose(cone->tableau->recipes);
}

/* The list cannot be completed, so the rest of the search only has to find a fair sample, quickly. */
static void give_up_on_all(Cone *cone)
{
    const guint64 sample = cone->work > cone->most_work ? SMALL_ROOM : SAMPLE_ROOM;
    cone->room = MIN(cone->room, sample + 2 * (guint64)cone->n_variables);
}

static void find_adjacent_pairs(Cone *cone)
{
    const PlNodes positive = cone->tableau->positive, negative = cone->tableau->negative;
    cone->adjacent.n = 0;
    for (guint i = 0; i < positive.n; i++) {
        const guint32 a = positive.at[i];
        for (guint j = 0; j < negative.n && support_of(cone, a)->at; j++) {
            const guint32 b = negative.at[j];
            if (j % 256 == 0 && pl_combinations_stopped(cone->tableau->recipes))
                return;
            if (support_of(cone, b)->at && are_adjacent(cone, a, b)) {
                pl_nodes_add(&cone->adjacent, a);
                pl_nodes_add(&cone->adjacent, b);
            }
        }
        if (cone->work > cone->most_work)
            give_up_on_all(cone);
        while (cone->n_open + cone->adjacent.n / 2 > cone->room) {
            give_up_on_all(cone);
            fix_a_variable(cone);
        }
    }
}

static void solve_equation(Cone *cone, guint32 equation)
{
    PlTableau *tableau = cone->tableau;
    const PlEquation *counts = &tableau->equations[equation];
    while ((guint64)counts->n_positive * counts->n_negative > PAIRS_PER_RAY * cone->room) {
        give_up_on_all(cone);
        fix_a_variable(cone);
    }
    pl_tableau_select(tableau, equation);
    find_adjacent_pairs(cone);
    for (guint i = 0; i < cone->adjacent.n && !pl_combinations_stopped(tableau->recipes); i += 2) {
        const guint32 a = cone->adjacent.at[i], b = cone->adjacent.at[i + 1];
        merge_supports(cone, a, b);
        add_support(cone, pl_tableau_combine(tableau, equation, a, b, FALSE), cone->merged, cone->n_merged);
    }
    for (guint i = 0; i < tableau->positive.n; i++)
        remove_ray(cone, tableau->positive.at[i]);
    for (guint i = 0; i < tableau->negative.n; i++)
        remove_ray(cone, tableau->negative.at[i]);
    tidy_shelves(cone);
    cone->n_solved++;
}

static void cone_clear(Cone *cone)
{
    for (guint32 ray = 0; ray < cone->supports->len; ray++)
        g_free(support_of(cone, ray)->at);
    for (guint32 v = 0; v < cone->n_variables; v++)
        g_array_unref(cone->shelves[v]);
    g_array_unref(cone->supports);
    g_free(cone->shelves);
    g_free(cone->mark);
    g_free(cone->merged);
    pl_nodes_clear(&cone->adjacent);
    pl_nodes_clear(&cone->untidy);
}

void pl_tableau_gather_rays(PlTableau *tableau, guint64 room, guint64 most_bytes)
{
    const guint n_rays = tableau->rays->len;
    Cone cone = {.tableau = tableau,
                 .supports = g_array_new(FALSE, TRUE, sizeof(Support)),
                 .shelves = g_new(GArray *, n_rays),
                 .mark = g_new0(guint64, n_rays),
                 .merged = g_new(guint32, n_rays)};
    for (guint32 ray = 0; ray < n_rays; ray++) {
        if (pl_tableau_ray(tableau, ray)->n == 0)
            continue;
        const guint32 variable = cone.n_variables++;
        cone.shelves[variable] = g_array_new(FALSE, FALSE, sizeof(Shelved));
        add_support(&cone, ray, &variable, 1);
    }
    cone.room = room + 2 * (guint64)cone.n_variables;

    /* Twice the work allowed ends even the search for a sample. */
    cone.most_work = MIN(WORK_PER_RAY * room, most_bytes / sizeof(PlWeight) * WORK_PER_NUMBER) + cone.work;
    for (guint32 equation; (equation = pl_tableau_cheapest(tableau)) != PL_NONE;) {
        if (cone.work > 2 * cone.most_work || pl_combinations_stopped(tableau->recipes)) {
            pl_combinations_lose(tableau->recipes);
            break;
        }
        solve_equation(&cone, equation);
    }
    cone_clear(&cone);
}
