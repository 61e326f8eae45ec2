/* The pivots follow Markowitz: an unknown that stands in one equation only, or else the rarest unknown of the
 * shortest equation. */
#include "analysis/base/lp/elimination.h"

#include "analysis/base/heap.h"
#include "analysis/base/index.h"

/* A node of an unknown's list of the equations in which it stands, or once stood. */
typedef struct {
    guint equation, next;
} Occurrence;

/* An equation, and the position in it of the unknown that it determines. */
typedef struct {
    guint equation, position;
} Pivot;

struct PlEquations {
    guint n_equations;
    GArray **rows; /* by equation: a sparse vector, or NULL */
    guint8 *used;  /* by equation: it has given a pivot */

    GArray *occurrences;
    guint *first_occurrence; /* by unknown, counting from 1 */
    guint *count;            /* by unknown: the unused equations in which it stands */
    guint *position;         /* by unknown, counting from 1: where it stands in the equation being changed */

    GArray *singletons; /* unknowns whose count has been 1 */
    PlHeap by_length;   /* equations, under each length that they have had */
};

PlEquations *pl_equations_new(guint n_equations, guint n_unknowns)
{
    PlEquations *equations = g_new(PlEquations, 1);
    *equations = (PlEquations){
        .n_equations = n_equations,
        .rows = g_new0(GArray *, n_equations),
        .used = g_new0(guint8, n_equations),
        .occurrences = g_array_new(FALSE, FALSE, sizeof(Occurrence)),
        .first_occurrence = g_new0(guint, n_unknowns),
        .count = g_new0(guint, n_unknowns),
        .position = g_new0(guint, n_unknowns),
        .singletons = g_array_new(FALSE, FALSE, sizeof(guint)),
    };
    return equations;
}

void pl_equations_free(PlEquations *equations)
{
    for (guint i = 0; i < equations->n_equations; i++)
        g_clear_pointer(&equations->rows[i], g_array_unref);
    g_free(equations->rows);
    g_free(equations->used);
    g_array_unref(equations->occurrences);
    g_free(equations->first_occurrence);
    g_free(equations->count);
    g_free(equations->position);
    g_array_unref(equations->singletons);
    pl_heap_clear(&equations->by_length);
    g_free(equations);
}

static PlRationalEntry *entry_at(const GArray *row, guint position)
{
    return &g_array_index(row, PlRationalEntry, position);
}

static mpq_ptr add_entry(PlEquations *equations, guint equation, guint unknown)
{
    const Occurrence occurrence = {equation, equations->first_occurrence[unknown]};
    g_array_append_val(equations->occurrences, occurrence);
    equations->first_occurrence[unknown] = equations->occurrences->len;
    if (++equations->count[unknown] == 1)
        g_array_append_val(equations->singletons, unknown);
    return pl_sparse_rationals_add(equations->rows[equation], unknown);
}

static void count_one_less(PlEquations *equations, guint unknown)
{
    if (--equations->count[unknown] == 1)
        g_array_append_val(equations->singletons, unknown);
}

void pl_equations_set(PlEquations *equations, guint equation, guint unknown, mpq_srcptr value)
{
    if (!equations->rows[equation])
        equations->rows[equation] = pl_sparse_rationals_new();
    mpq_set(add_entry(equations, equation, unknown), value);
}

/* Takes from an unknown's list the next unused equation in which it stands; or PL_NONE. */
static Pivot take_occurrence(PlEquations *equations, guint unknown)
{
    while (equations->first_occurrence[unknown] > 0) {
        const Occurrence occurrence =
            g_array_index(equations->occurrences, Occurrence, equations->first_occurrence[unknown] - 1);
        equations->first_occurrence[unknown] = occurrence.next;
        const GArray *row = equations->rows[occurrence.equation];
        for (guint i = 0; !equations->used[occurrence.equation] && i < row->len; i++)
            if (entry_at(row, i)->index == unknown)
                return (Pivot){occurrence.equation, i};
    }
    return (Pivot){PL_NONE, 0};
}

static Pivot choose_pivot(PlEquations *equations)
{
    while (equations->singletons->len > 0) {
        const guint unknown = g_array_index(equations->singletons, guint, equations->singletons->len - 1);
        g_array_set_size(equations->singletons, equations->singletons->len - 1);
        if (equations->count[unknown] == 1)
            return take_occurrence(equations, unknown);
    }
    while (equations->by_length.n > 0) {
        const PlHeapEntry shortest = pl_heap_pop(&equations->by_length);
        const GArray *row = equations->rows[shortest.item];
        if (equations->used[shortest.item] || row->len != shortest.key || row->len == 0)
            continue;
        guint rarest = 0;
        for (guint i = 1; i < row->len; i++)
            if (equations->count[entry_at(row, i)->index] < equations->count[entry_at(row, rarest)->index])
                rarest = i;
        return (Pivot){shortest.item, rarest};
    }
    return (Pivot){PL_NONE, 0};
}

/* Subtracts factor·source from an equation's coefficients, and returns the work done. */
static gsize subtract_row(PlEquations *equations, guint equation, const GArray *source, mpq_srcptr factor)
{
    GArray *row = equations->rows[equation];
    for (guint i = 0; i < row->len; i++)
        equations->position[entry_at(row, i)->index] = i + 1;
    gsize work = row->len / 16; /* a pass over the indices is that much cheaper than arithmetic */
    for (guint i = 0; i < source->len; i++) {
        const PlRationalEntry *entry = entry_at(source, i);
        const guint position = equations->position[entry->index];
        mpq_ptr value =
            position > 0 ? entry_at(row, position - 1)->value : add_entry(equations, equation, entry->index);
        work += pl_rational_subtract_product(value, entry->value, factor);
    }
    for (guint i = row->len; i-- > 0;) {
        equations->position[entry_at(row, i)->index] = 0;
        if (mpq_sgn(entry_at(row, i)->value) == 0) {
            count_one_less(equations, entry_at(row, i)->index);
            g_array_remove_index_fast(row, i);
        }
    }
    pl_heap_push(&equations->by_length, row->len, equation);
    return work;
}

/* Removes the pivot's unknown from all other unused equations. */
static gboolean eliminate(PlEquations *equations, Pivot pivot, mpq_t *right, mpq_ptr factor,
                          PlWorkLimit *limit)
{
    const GArray *source = equations->rows[pivot.equation];
    const PlRationalEntry *lead = entry_at(source, pivot.position);
    equations->used[pivot.equation] = TRUE;
    for (guint i = 0; i < source->len; i++)
        count_one_less(equations, entry_at(source, i)->index);
    while (equations->count[lead->index] > 0) {
        const Pivot other = take_occurrence(equations, lead->index);
        mpq_div(factor, entry_at(equations->rows[other.equation], other.position)->value, lead->value);
        const gsize work = subtract_row(equations, other.equation, source, factor) +
                           pl_rational_subtract_product(right[other.equation], factor, right[pivot.equation]);
        if (!pl_work_spend(limit, work))
            return FALSE;
    }
    return TRUE;
}

static gboolean substitute(const PlEquations *equations, Pivot pivot, mpq_t *right, mpq_t *solution,
                           PlWorkLimit *limit)
{
    const GArray *row = equations->rows[pivot.equation];
    gsize work = 1;
    for (guint i = 0; i < row->len; i++)
        work += pl_rational_subtract_product(right[pivot.equation], entry_at(row, i)->value,
                                             solution[entry_at(row, i)->index]);
    const PlRationalEntry *lead = entry_at(row, pivot.position);
    mpq_div(solution[lead->index], right[pivot.equation], lead->value);
    return pl_work_spend(limit, work);
}

gint pl_equations_solve(PlEquations *equations, mpq_t *right, mpq_t *solution, PlWorkLimit *limit)
{
    for (guint i = 0; i < equations->n_equations; i++)
        if (equations->rows[i])
            pl_heap_push(&equations->by_length, equations->rows[i]->len, i);
    g_autoptr(GArray) pivots = g_array_new(FALSE, FALSE, sizeof(Pivot));
    g_autoptr(PlRationals) factor = pl_rationals_new(1);
    for (Pivot pivot = choose_pivot(equations); pivot.equation != PL_NONE; pivot = choose_pivot(equations)) {
        if (!eliminate(equations, pivot, right, factor->at[0], limit))
            return -1;
        g_array_append_val(pivots, pivot);
    }
    for (guint i = pivots->len; i-- > 0;)
        if (!substitute(equations, g_array_index(pivots, Pivot, i), right, solution, limit))
            return -1;
    return (gint)pivots->len;
}
