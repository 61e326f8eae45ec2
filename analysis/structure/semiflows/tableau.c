#include "analysis/structure/semiflows/tableau.h"

/* What the allocator adds to a block. */
#define BLOCK_OVERHEAD 16

static PlInteger residue_at(const PlRay *ray, guint32 equation)
{
    return pl_semiflow_weight((PlSemiflow){ray->residue, ray->n}, equation);
}

/* Records that a ray's residue in an equation changes. */
static void recount(PlTableau *tableau, guint32 ray, guint32 index, PlInteger before, PlInteger after)
{
    PlEquation *equation = &tableau->equations[index];
    equation->n_positive += (guint32)((after > 0) - (before > 0));
    equation->n_negative += (guint32)((after < 0) - (before < 0));
    if (before == 0) {
        pl_nodes_add(&equation->rays, ray);
        pl_combinations_count_bytes(tableau->combinations, 2 * sizeof ray); /* the list doubles */
    }
    if (!equation->changed)
        pl_nodes_add(&tableau->changed, index);
    equation->changed = TRUE;
}

void pl_tableau_init(PlTableau *tableau, const PlSystem *system, PlKind kind, PlCombinations *combinations)
{
    const guint n_rays = kind == PL_PLACE ? system->n_places : system->n_transitions;
    const guint n_equations = kind == PL_PLACE ? system->n_transitions : system->n_places;
    *tableau = (PlTableau){.combinations = combinations,
                           .rays = g_array_sized_new(FALSE, FALSE, sizeof(PlRay), n_rays),
                           .equations = g_new0(PlEquation, n_equations),
                           .n_equations = n_equations};
    for (guint32 node = 0; node < n_rays; node++) {
        const PlRow change =
            kind == PL_PLACE ? system->places[node].change : system->transitions[node].change;
        const PlRay ray = {g_new(PlWeight, change.n), change.n, node, 0};
        for (guint i = 0; i < change.n; i++) {
            ray.residue[i] = (PlWeight){change.at[i].node, change.at[i].weight};
            recount(tableau, node, change.at[i].node, 0, change.at[i].weight);
        }
        g_array_append_val(tableau->rays, ray);
        if (ray.n == 0)
            pl_combinations_emit(combinations, &ray.combination, 1);
    }
}

void pl_tableau_clear(PlTableau *tableau)
{
    for (guint32 r = 0; r < tableau->rays->len; r++)
        g_free(pl_tableau_ray(tableau, r)->residue);
    for (guint32 e = 0; e < tableau->n_equations; e++)
        pl_nodes_clear(&tableau->equations[e].rays);
    g_array_unref(tableau->rays);
    g_free(tableau->equations);
    pl_heap_clear(&tableau->by_cost);
    pl_nodes_clear(&tableau->changed);
    pl_nodes_clear(&tableau->positive);
    pl_nodes_clear(&tableau->negative);
}

static gboolean is_simple(const PlEquation *equation)
{
    return MIN(equation->n_positive, equation->n_negative) <= 1;
}

/* The simple equations come first, shortest first. 0 when no ray has a residue. */
static gint64 cost(const PlEquation *equation)
{
    const gint64 positive = equation->n_positive, negative = equation->n_negative;
    if (is_simple(equation))
        return positive && negative ? positive + negative : positive || negative;
    return G_MAXUINT32 + positive * negative - positive - negative;
}

guint32 pl_tableau_next_equation(PlTableau *tableau)
{
    for (guint i = 0; i < tableau->changed.n; i++) {
        PlEquation *equation = &tableau->equations[tableau->changed.at[i]];
        equation->changed = FALSE;
        if (cost(equation))
            pl_heap_push(&tableau->by_cost, cost(equation), tableau->changed.at[i]);
    }
    tableau->changed.n = 0;
    while (tableau->by_cost.n) {
        const PlHeapEntry top = tableau->by_cost.at[0];
        if (top.key == cost(&tableau->equations[top.item]))
            return top.item;
        pl_heap_pop(&tableau->by_cost);
    }
    return PL_NONE;
}

void pl_tableau_select(PlTableau *tableau, guint32 equation)
{
    PlNodes *rays = &tableau->equations[equation].rays;
    pl_nodes_sort(rays);
    tableau->positive.n = tableau->negative.n = 0;
    for (guint i = 0; i < rays->n; i++) {
        const PlInteger residue = residue_at(pl_tableau_ray(tableau, rays->at[i]), equation);
        if (residue != 0)
            pl_nodes_add(residue > 0 ? &tableau->positive : &tableau->negative, rays->at[i]);
    }
}

/* The residue of a·x + b·y. When it replaces y's, only the equations of x can change their counts. */
static PlRay merge(PlTableau *tableau, PlInteger a, PlRay x, PlInteger b, PlRay y, guint32 index,
                   gboolean replace)
{
    PlIntegerPool *pool = pl_combinations_pool(tableau->combinations);
    PlRay sum = {.residue = g_new(PlWeight, x.n + y.n),
                 .bytes = (x.n + y.n) * (guint)sizeof(PlWeight) + BLOCK_OVERHEAD};
    for (guint i = 0, j = 0; i < x.n || j < y.n;) {
        const guint32 in_x = i < x.n ? x.residue[i].node : PL_NONE,
                      in_y = j < y.n ? y.residue[j].node : PL_NONE;
        const guint32 equation = MIN(in_x, in_y);
        const PlInteger of_x = in_x == equation ? x.residue[i++].weight : 0;
        const PlInteger of_y = in_y == equation ? y.residue[j++].weight : 0;
        const PlInteger value = pl_integer_combine(pool, a, of_x, b, of_y);
        if (replace ? of_x != 0 : value != 0)
            recount(tableau, index, equation, replace ? of_y : 0, value);
        if (value != 0)
            sum.residue[sum.n++] = (PlWeight){equation, value};
    }
    return sum;
}

guint32 pl_tableau_combine(PlTableau *tableau, guint32 equation, guint32 first, guint32 second,
                           gboolean replace)
{
    PlIntegerPool *pool = pl_combinations_pool(tableau->combinations);
    const PlRay x = *pl_tableau_ray(tableau, first), y = *pl_tableau_ray(tableau, second);
    const PlInteger of_x = residue_at(&x, equation), of_y = residue_at(&y, equation);
    const PlInteger common = pl_integer_gcd(pool, of_x, of_y);
    const PlInteger a = pl_integer_divide(pool, ABS(of_y), common);
    const PlInteger b = pl_integer_divide(pool, ABS(of_x), common);
    const guint32 index = replace ? second : tableau->rays->len;
    PlRay sum = merge(tableau, a, x, b, y, index, replace);

    PlInteger divisor = sum.n ? 0 : 1;
    for (guint i = 0; i < sum.n && divisor != 1; i++)
        divisor = pl_integer_gcd(pool, divisor, sum.residue[i].weight);
    for (guint i = 0; i < sum.n && divisor != 1; i++)
        sum.residue[i].weight = pl_integer_divide(pool, sum.residue[i].weight, divisor);
    sum.combination = pl_combinations_add(tableau->combinations, a, x.combination, b, y.combination, divisor);

    if (replace) {
        g_free(y.residue);
        pl_combinations_count_bytes(tableau->combinations, (gint64)sum.bytes - y.bytes);
    } else {
        g_array_set_size(tableau->rays, index + 1);
        pl_combinations_count_bytes(tableau->combinations, (gint64)(sum.bytes + 2 * sizeof sum));
    }
    *pl_tableau_ray(tableau, index) = sum;
    if (sum.n == 0)
        pl_combinations_emit(tableau->combinations, &sum.combination, 1);
    return index;
}

void pl_tableau_drop(PlTableau *tableau, guint32 ray)
{
    PlRay *dropped = pl_tableau_ray(tableau, ray);
    for (guint i = 0; i < dropped->n; i++)
        recount(tableau, ray, dropped->residue[i].node, dropped->residue[i].weight, 0);
    g_clear_pointer(&dropped->residue, g_free);
    pl_combinations_count_bytes(tableau->combinations, -(gint64)dropped->bytes);
    dropped->n = dropped->bytes = 0;
}

static gboolean same_residue(const PlRay *a, const PlRay *b)
{
    if (a->n != b->n)
        return FALSE;
    for (guint i = 0; i < a->n; i++)
        if (a->residue[i].node != b->residue[i].node || a->residue[i].weight != b->residue[i].weight)
            return FALSE;
    return TRUE;
}

/* Merges a ray into one with the same residue. `seen` maps the hash of a residue to the last ray, from 1,
 * that had it. */
static void merge_parallel(PlTableau *tableau, GHashTable *seen, guint32 index)
{
    const PlRay *ray = pl_tableau_ray(tableau, index);
    if (ray->n == 0)
        return;
    gsize hash = 0;
    for (guint i = 0; i < ray->n; i++)
        hash = hash * 1000003U + (((gsize)ray->residue[i].weight << 20) + ray->residue[i].node);
    const guint32 last = GPOINTER_TO_UINT(g_hash_table_lookup(seen, GSIZE_TO_POINTER(hash)));
    PlRay *parallel = last && last - 1 != index ? pl_tableau_ray(tableau, last - 1) : NULL;
    if (parallel && same_residue(ray, parallel)) {
        parallel->combination =
            pl_combinations_add_alternative(tableau->combinations, parallel->combination, ray->combination);
        pl_tableau_drop(tableau, index);
    } else {
        g_hash_table_insert(seen, GSIZE_TO_POINTER(hash), GUINT_TO_POINTER(index + 1));
    }
}

static void substitute(PlTableau *tableau, guint32 equation, GHashTable *seen)
{
    pl_tableau_select(tableau, equation);
    PlNodes alone = tableau->positive, others = tableau->negative;
    if (alone.n > others.n || (alone.n == others.n && pl_tableau_ray(tableau, alone.at[0])->n >
                                                          pl_tableau_ray(tableau, others.at[0])->n)) {
        alone = tableau->negative;
        others = tableau->positive;
    }
    for (guint i = 0; i < others.n && !pl_combinations_stopped(tableau->combinations); i++) {
        if (alone.n)
            merge_parallel(tableau, seen,
                           pl_tableau_combine(tableau, equation, alone.at[0], others.at[i], TRUE));
        else
            pl_tableau_drop(tableau, others.at[i]);
    }
    if (alone.n)
        pl_tableau_drop(tableau, alone.at[0]);
}

void pl_tableau_reduce(PlTableau *tableau)
{
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    for (guint32 r = 0; r < tableau->rays->len; r++)
        merge_parallel(tableau, seen, r);
    for (;;) {
        const guint32 equation = pl_tableau_next_equation(tableau);
        if (equation == PL_NONE || !is_simple(&tableau->equations[equation]) ||
            pl_combinations_stopped(tableau->combinations))
            return;
        substitute(tableau, equation, seen);
    }
}
