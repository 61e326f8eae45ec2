#include "analysis/structure/semiflows/combinations.h"

#include <stdlib.h>

#include "analysis/base/heap.h"
#include "analysis/base/text.h"
#include "analysis/system/witness.h"
#include <glib/gi18n.h>

/* What a member of the list costs beside its weights: its end, in an array that doubles; its entry; and a
 * copy of that, first for qsort() and then as a P-component. */
#define BYTES_PER_SEMIFLOW (2 * sizeof(guint32) + 2 * sizeof(PlSemiflow))

#define SEMIFLOWS_BETWEEN_REPORTS 1024

typedef struct {
    guint32 left, right;
    PlInteger a, b, divisor; /* a is 0 for an alternative */
    PlInteger multiplicity;  /* while expanding: how many times the semiflow uses it */
} Combination;

struct PlCombinations {
    guint n_nodes;
    GArray *all; /* of Combination */
    PlIntegerPool *pool;
    PlJob *job;

    guint64 max_semiflows, max_weights;
    PlWeight *weights; /* the semiflows end to end */
    guint n_weights, capacity;
    PlNodes ends;        /* by semiflow */
    gint64 search_bytes; /* of the tableau and the cone */
    gboolean stopped;
    PlListLimit limit;

    PlHeap pending;  /* the combinations that have a multiplicity, latest first */
    PlNodes choices; /* at each alternative met so far: 0 for left, 1 for right */
    PlWeight *found; /* the semiflow being written, filled from the end */
    guint n_found;
};

typedef struct {
    PlSemiflows list;
    PlWeight *weights;
} OwnedList;

static Combination *combination_at(const PlCombinations *combinations, guint32 index)
{
    return &g_array_index(combinations->all, Combination, index);
}

PlCombinations *pl_combinations_new(guint n_nodes, guint64 max_semiflows, guint64 max_weights, PlJob *job)
{
    PlCombinations *combinations = g_new(PlCombinations, 1);
    *combinations = (PlCombinations){.n_nodes = n_nodes,
                                     .all = g_array_sized_new(FALSE, TRUE, sizeof(Combination), 2 * n_nodes),
                                     .pool = pl_integer_pool_new(),
                                     .job = job,
                                     .max_semiflows = max_semiflows,
                                     .max_weights = MIN(max_weights, G_MAXINT32 / sizeof(PlWeight)),

                                     .found = g_new(PlWeight, n_nodes)};
    g_array_set_size(combinations->all, n_nodes);
    return combinations;
}

PlIntegerPool *pl_combinations_pool(const PlCombinations *combinations)
{
    return combinations->pool;
}

guint32 pl_combinations_add(PlCombinations *combinations, PlInteger a, guint32 left, PlInteger b,
                            guint32 right, PlInteger divisor)
{
    const Combination combination = {left, right, a, b, divisor, 0};
    g_array_append_val(combinations->all, combination);
    return combinations->all->len - 1;
}

guint32 pl_combinations_add_alternative(PlCombinations *combinations, guint32 left, guint32 right)
{
    return pl_combinations_add(combinations, 0, left, 0, right, 1);
}

static void add_multiple(PlCombinations *combinations, guint32 index, PlInteger times, PlInteger factor)
{
    Combination *combination = combination_at(combinations, index);
    if (combination->multiplicity == 0)
        pl_heap_push(&combinations->pending, -(gint64)index, index);
    combination->multiplicity =
        pl_integer_combine(combinations->pool, 1, combination->multiplicity, times, factor);
}

/* Returns times / divisor, after scaling the whole vector so that this is an integer. No unit vector is
 * written yet, since those come last. */
static PlInteger divide_evenly(PlCombinations *combinations, PlInteger times, PlInteger divisor)
{
    if (divisor == 1)
        return times;
    const PlInteger common = pl_integer_gcd(combinations->pool, times, divisor);
    const PlInteger scale = pl_integer_divide(combinations->pool, divisor, common);
    for (guint i = 0; scale != 1 && i < combinations->pending.n; i++) {
        Combination *combination = combination_at(combinations, combinations->pending.at[i].item);
        combination->multiplicity =
            pl_integer_combine(combinations->pool, scale, combination->multiplicity, 0, 0);
    }
    return pl_integer_divide(combinations->pool, times, common);
}

/* Expands the pending combinations into `found`, under the current choices and to the left at any new one. */
static void expand(PlCombinations *combinations)
{
    guint n_choices = 0;
    combinations->n_found = 0;
    while (combinations->pending.n) {
        const guint32 index = pl_heap_pop(&combinations->pending).item;
        Combination *combination = combination_at(combinations, index);
        PlInteger times = combination->multiplicity;
        combination->multiplicity = 0;
        if (index < combinations->n_nodes) {
            combinations->found[combinations->n_nodes - ++combinations->n_found] = (PlWeight){index, times};
        } else if (combination->a == 0) {
            if (n_choices == combinations->choices.n)
                pl_nodes_add(&combinations->choices, 0);
            add_multiple(combinations,
                         combinations->choices.at[n_choices++] ? combination->right : combination->left,
                         times, 1);
        } else {
            times = divide_evenly(combinations, times, combination->divisor);
            add_multiple(combinations, combination->left, times, combination->a);
            add_multiple(combinations, combination->right, times, combination->b);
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

static gboolean stop(PlCombinations *combinations, PlListLimit limit)
{
    if (!combinations->stopped)
        combinations->limit = limit;
    combinations->stopped = TRUE;
    return FALSE;
}

/* Makes room in the list for a semiflow of n weights, or stops the search. */
static gboolean reserve(PlCombinations *combinations, guint n)
{
    const guint64 needed = (guint64)combinations->n_weights + n;
    if (combinations->ends.n >= combinations->max_semiflows || needed > combinations->max_weights)
        return stop(combinations, PL_LIST_LIMIT_COUNT);
    const guint64 max_bytes = PL_LIST_MEMORY(combinations->job->limits.max_memory);
    if (needed * sizeof(PlWeight) + (combinations->ends.n + (guint64)1) * BYTES_PER_SEMIFLOW > max_bytes)
        return stop(combinations, PL_LIST_LIMIT_MEMORY);
    if (needed <= combinations->capacity)
        return TRUE;

    const guint64 capacity = MIN(2 * needed, MIN(combinations->max_weights, max_bytes / sizeof(PlWeight)));
    PlWeight *weights = g_try_renew(PlWeight, combinations->weights, (gsize)capacity);
    if (!weights)
        return stop(combinations, PL_LIST_LIMIT_MEMORY);
    combinations->weights = weights;
    combinations->capacity = (guint)capacity;
    return TRUE;
}

static void keep_found(PlCombinations *combinations)
{
    const guint n = combinations->n_found;
    if (!reserve(combinations, n))
        return;
    PlWeight *found = combinations->found + combinations->n_nodes - n;
    PlInteger common = 0;
    for (guint i = 0; i < n && common != 1; i++)
        common = pl_integer_gcd(combinations->pool, common, found[i].weight);
    for (guint i = 0; i < n && common != 1; i++)
        found[i].weight = pl_integer_divide(combinations->pool, found[i].weight, common);
    memcpy(combinations->weights + combinations->n_weights, found, n * sizeof *found);
    combinations->n_weights += n;
    pl_nodes_add(&combinations->ends, combinations->n_weights);
    const guint count = combinations->ends.n;
    if (count % SEMIFLOWS_BETWEEN_REPORTS == 0)
        pl_job_report(combinations->job, -1, ngettext("Found %s semiflow", "Found %s semiflows", count),
                      pl_count(count).text);
}

void pl_combinations_emit(PlCombinations *combinations, const guint32 *sum, guint count)
{
    while (!pl_combinations_stopped(combinations)) {
        for (guint i = 0; i < count; i++)
            add_multiple(combinations, sum[i], 1, 1);
        expand(combinations);
        keep_found(combinations);
        if (!next_choices(&combinations->choices))
            return;
    }
}

void pl_combinations_count_bytes(PlCombinations *combinations, gint64 bytes)
{
    combinations->search_bytes += bytes;
}

gboolean pl_combinations_stopped(PlCombinations *combinations)
{
    /* A GArray takes up to twice its length. */
    const guint64 bytes = (guint64)combinations->search_bytes + pl_integer_pool_bytes(combinations->pool) +
                          2 * (guint64)combinations->all->len * sizeof(Combination);
    if (bytes > 2 * PL_LIST_MEMORY(combinations->job->limits.max_memory))
        stop(combinations, PL_LIST_LIMIT_MEMORY);
    combinations->stopped |= !pl_job_continues(combinations->job, NULL);
    return combinations->stopped;
}

void pl_combinations_mark_incomplete(PlCombinations *combinations, PlListLimit limit)
{
    if (combinations->limit == PL_LIST_LIMIT_NONE)
        combinations->limit = limit;
}

PlSemiflows *pl_combinations_finish(PlCombinations *combinations, PlKind kind)
{
    const guint n = combinations->ends.n;
    OwnedList *owned = g_new(OwnedList, 1);
    owned->weights = g_renew(PlWeight, combinations->weights, combinations->n_weights);
    owned->list =
        (PlSemiflows){.kind = kind,
                      .at = g_new(PlSemiflow, n + 1),
                      .n = n,
                      .complete = !combinations->stopped && combinations->limit == PL_LIST_LIMIT_NONE,
                      .limit = combinations->limit,
                      .pool = combinations->pool};
    for (guint k = 0, start = 0; k < n; start = combinations->ends.at[k++])
        owned->list.at[k] = (PlSemiflow){owned->weights + start, combinations->ends.at[k] - start};
    if (pl_job_continues(combinations->job, NULL))
        qsort(owned->list.at, n, sizeof(PlSemiflow), pl_semiflow_compare);

    g_array_unref(combinations->all);
    pl_nodes_clear(&combinations->ends);
    pl_nodes_clear(&combinations->choices);
    pl_heap_clear(&combinations->pending);
    g_free(combinations->found);
    g_free(combinations);
    return &owned->list;
}

void pl_semiflows_free(PlSemiflows *semiflows)
{
    g_free(((OwnedList *)semiflows)->weights);
    g_free(semiflows->at);
    pl_integer_pool_free(semiflows->pool);
    g_free(semiflows);
}
