#include "analysis/structure/semiflows/combinations.h"

#include <stdlib.h>

#include "analysis/base/heap.h"
#include "analysis/base/text.h"
#include "analysis/system/witness.h"

typedef struct {
    guint32 left, right;
    PlInteger a, b, divisor; /* a is 0 for a choice */
    PlInteger wanted;        /* while writing out: how many times the semiflow uses it */
} Recipe;

struct PlCombinations {
    guint n_nodes;
    GArray *all; /* of Recipe */
    PlIntegerPool *pool;
    PlJob *job;

    guint64 most_semiflows, most_weights;
    GArray *weights; /* of PlWeight: the semiflows end to end */
    PlNodes ends;    /* by semiflow */
    gboolean stopped, lost;

    PlHeap pending;  /* the wanted recipes, latest first */
    PlNodes choices; /* at each choice met so far: 0 for left, 1 for right */
    PlWeight *found; /* the semiflow being written, filled from the end */
    guint n_found;
};

typedef struct {
    PlSemiflows list;
    PlWeight *weights;
} Gathered;

static Recipe *recipe_at(const PlCombinations *recipes, guint32 index)
{
    return &g_array_index(recipes->all, Recipe, index);
}

PlCombinations *pl_combinations_new(guint n_nodes, guint64 most_semiflows, guint64 most_weights, PlJob *job)
{
    PlCombinations *recipes = g_new(PlCombinations, 1);
    *recipes = (PlCombinations){.n_nodes = n_nodes,
                                .all = g_array_sized_new(FALSE, TRUE, sizeof(Recipe), 2 * n_nodes),
                                .pool = pl_integer_pool_new(),
                                .job = job,
                                .most_semiflows = most_semiflows,
                                .most_weights = MIN(most_weights, G_MAXINT32 / sizeof(PlWeight)),
                                .weights = g_array_new(FALSE, FALSE, sizeof(PlWeight)),
                                .found = g_new(PlWeight, n_nodes)};
    g_array_set_size(recipes->all, n_nodes);
    return recipes;
}

PlIntegerPool *pl_combinations_pool(const PlCombinations *recipes)
{
    return recipes->pool;
}

guint32 pl_combinations_mix(PlCombinations *recipes, PlInteger a, guint32 left, PlInteger b, guint32 right,
                            PlInteger divisor)
{
    const Recipe recipe = {left, right, a, b, divisor, 0};
    g_array_append_val(recipes->all, recipe);
    return recipes->all->len - 1;
}

guint32 pl_combinations_either(PlCombinations *recipes, guint32 left, guint32 right)
{
    return pl_combinations_mix(recipes, 0, left, 0, right, 1);
}

static void want(PlCombinations *recipes, guint32 index, PlInteger times, PlInteger factor)
{
    Recipe *recipe = recipe_at(recipes, index);
    if (recipe->wanted == 0)
        pl_heap_push(&recipes->pending, -(gint64)index, index);
    recipe->wanted = pl_integer_combine(recipes->pool, 1, recipe->wanted, times, factor);
}

/* Returns times / divisor, after scaling the whole vector so that this is an integer. No unit vector is
 * written yet, since those come last. */
static PlInteger divide_evenly(PlCombinations *recipes, PlInteger times, PlInteger divisor)
{
    if (divisor == 1)
        return times;
    const PlInteger common = pl_integer_gcd(recipes->pool, times, divisor);
    const PlInteger scale = pl_integer_divide(recipes->pool, divisor, common);
    for (guint i = 0; scale != 1 && i < recipes->pending.n; i++) {
        Recipe *recipe = recipe_at(recipes, recipes->pending.at[i].item);
        recipe->wanted = pl_integer_combine(recipes->pool, scale, recipe->wanted, 0, 0);
    }
    return pl_integer_divide(recipes->pool, times, common);
}

/* Writes the wanted recipes out into `found`, under the current choices and to the left at any new one. */
static void write_out(PlCombinations *recipes)
{
    guint n_choices = 0;
    recipes->n_found = 0;
    while (recipes->pending.n) {
        const guint32 index = pl_heap_pop(&recipes->pending).item;
        Recipe *recipe = recipe_at(recipes, index);
        PlInteger times = recipe->wanted;
        recipe->wanted = 0;
        if (index < recipes->n_nodes) {
            recipes->found[recipes->n_nodes - ++recipes->n_found] = (PlWeight){index, times};
        } else if (recipe->a == 0) {
            if (n_choices == recipes->choices.n)
                pl_nodes_add(&recipes->choices, 0);
            want(recipes, recipes->choices.at[n_choices++] ? recipe->right : recipe->left, times, 1);
        } else {
            times = divide_evenly(recipes, times, recipe->divisor);
            want(recipes, recipe->left, times, recipe->a);
            want(recipes, recipe->right, times, recipe->b);
        }
    }
}

static gboolean next_choices(PlNodes *choices)
{
    while (choices->n && choices->at[choices->n - 1])
        choices->n--;
    if (choices->n)
        choices->at[choices->n - 1] = 1;
    return choices->n > 0;
}

static void keep_found(PlCombinations *recipes)
{
    const guint n = recipes->n_found;
    if (recipes->ends.n >= recipes->most_semiflows || recipes->weights->len + n > recipes->most_weights) {
        recipes->stopped = TRUE;
        return;
    }
    PlWeight *found = recipes->found + recipes->n_nodes - n;
    PlInteger common = 0;
    for (guint i = 0; i < n && common != 1; i++)
        common = pl_integer_gcd(recipes->pool, common, found[i].weight);
    for (guint i = 0; i < n && common != 1; i++)
        found[i].weight = pl_integer_divide(recipes->pool, found[i].weight, common);
    g_array_append_vals(recipes->weights, found, n);
    pl_nodes_add(&recipes->ends, recipes->weights->len);
    if (recipes->ends.n % 1024 == 0)
        pl_job_report(recipes->job, -1, "Found %s semiflows", pl_count(recipes->ends.n).text);
}

void pl_combinations_gather(PlCombinations *recipes, const guint32 *sum, guint count)
{
    while (!pl_combinations_stopped(recipes)) {
        for (guint i = 0; i < count; i++)
            want(recipes, sum[i], 1, 1);
        write_out(recipes);
        keep_found(recipes);
        if (!next_choices(&recipes->choices))
            return;
    }
}

gboolean pl_combinations_stopped(PlCombinations *recipes)
{
    const gsize bytes = pl_integer_pool_bytes(recipes->pool) + recipes->all->len * sizeof(Recipe);
    recipes->stopped |= bytes > recipes->job->limits.max_memory / 4 || !pl_job_continues(recipes->job, NULL);
    return recipes->stopped;
}

void pl_combinations_lose(PlCombinations *recipes)
{
    recipes->lost = TRUE;
}

PlSemiflows *pl_combinations_finish(PlCombinations *recipes, PlKind kind)
{
    const guint n = recipes->ends.n;
    Gathered *gathered = g_new(Gathered, 1);
    gathered->weights = (PlWeight *)g_array_free(recipes->weights, FALSE);
    gathered->list =
        (PlSemiflows){kind, g_new(PlSemiflow, n + 1), n, !recipes->stopped && !recipes->lost, recipes->pool};
    for (guint k = 0, start = 0; k < n; start = recipes->ends.at[k++])
        gathered->list.at[k] = (PlSemiflow){gathered->weights + start, recipes->ends.at[k] - start};
    qsort(gathered->list.at, n, sizeof(PlSemiflow), pl_semiflow_compare);

    g_array_unref(recipes->all);
    pl_nodes_clear(&recipes->ends);
    pl_nodes_clear(&recipes->choices);
    pl_heap_clear(&recipes->pending);
    g_free(recipes->found);
    g_free(recipes);
    return &gathered->list;
}

void pl_semiflows_free(PlSemiflows *semiflows)
{
    g_free(((Gathered *)semiflows)->weights);
    g_free(semiflows->at);
    pl_integer_pool_free(semiflows->pool);
    g_free(semiflows);
}
