#include "analysis/bounds/patches/degree-limit.h"

#include <math.h>

#include "analysis/system/node-set.h"

/* Each is evaluated in every local marking. Those with the fewest tokens come first, and rule out most. */
#define MAX_INEQUALITIES 32

/* From a P-semiflow: weights·local + demand·degree ≤ tokens. */
typedef struct {
    gint64 tokens, demand;
    gint64 weights[];
} Inequality;

/* least ≤ local[position] ≤ most; and for an input, degree ≤ local[position] / least. */
typedef struct {
    guint32 position;
    gint32 least, most;
} Condition;

struct PlDegreeLimit {
    guint n_places;
    gint32 most;         /* whatever the local marking */
    const PlExpr *guard; /* NULL unless the patch sees all that it reads */
    GArray *conditions;
    GPtrArray *inequalities;
};

static gboolean implies(const Inequality *a, const Inequality *b, guint n_places)
{
    for (guint i = 0; i < n_places; i++)
        if (a->weights[i] < b->weights[i])
            return FALSE;
    return a->tokens <= b->tokens && a->demand >= b->demand;
}

static void add_inequality(PlDegreeLimit *limit, const PlInvariant *invariant, PlNodes places, PlRow inputs)
{
    g_autofree Inequality *added = g_malloc0(sizeof(Inequality) + places.n * sizeof(gint64));
    added->tokens = invariant->tokens;
    for (guint i = 0; i < places.n; i++)
        added->weights[i] = pl_row_weight(invariant->weights, places.at[i]);
    for (guint i = 0; i < inputs.n; i++)
        if (pl_nodes_position(places, inputs.at[i].node) == PL_NONE)
            added->demand +=
                (gint64)inputs.at[i].weight * pl_row_weight(invariant->weights, inputs.at[i].node);
    for (guint i = 0; i < limit->inequalities->len; i++)
        if (implies(limit->inequalities->pdata[i], added, places.n))
            return;
    g_ptr_array_add(limit->inequalities, g_steal_pointer(&added));
}

static gboolean sees_guard(PlNodes places, const PlExpr *guard)
{
    guint count;
    const guint32 *read = pl_expr_places(guard, &count);
    for (guint i = 0; i < count; i++)
        if (pl_nodes_position(places, read[i]) == PL_NONE)
            return FALSE;
    return TRUE;
}

PlDegreeLimit *pl_degree_limit_new(const PlSurroundings *surroundings, PlNodes places, guint32 t)
{
    const PlTransition *transition = &surroundings->system->transitions[t];
    PlDegreeLimit *limit = g_new(PlDegreeLimit, 1);
    *limit = (PlDegreeLimit){
        .n_places = places.n,
        .most = transition->inputs.n ? PL_INFINITE : 1,
        .guard = transition->guard && sees_guard(places, transition->guard) ? transition->guard : NULL,
        .conditions = g_array_new(FALSE, FALSE, sizeof(Condition)),
        .inequalities = g_ptr_array_new_with_free_func(g_free)};
    g_auto(PlNodes) invariants = {0};
    for (guint i = 0; i < surroundings->deciding[t].n; i++) {
        const guint32 p = surroundings->deciding[t].at[i], position = pl_nodes_position(places, p);
        const gint32 weight = pl_row_weight(transition->inputs, p);
        if (position != PL_NONE) {
            const double most = fmin(pl_blocking_threshold(surroundings->system, p, t), PL_INFINITE);
            g_array_append_val(limit->conditions, ((Condition){position, weight, (gint32)most}));
        } else if (weight > 0) {
            limit->most = (gint32)fmin(limit->most, floor(surroundings->place_bounds[p] / weight));
            for (guint k = 0; k < surroundings->invariants_at[p].n; k++)
                pl_nodes_add(&invariants, surroundings->invariants_at[p].at[k]);
        }
    }
    pl_nodes_sort(&invariants);
    for (guint i = 0; i < invariants.n && limit->inequalities->len < MAX_INEQUALITIES; i++)
        add_inequality(limit, pl_invariant(surroundings, invariants.at[i]), places, transition->inputs);
    return limit;
}

void pl_degree_limit_free(PlDegreeLimit *limit)
{
    if (!limit)
        return;
    g_array_unref(limit->conditions);
    g_ptr_array_unref(limit->inequalities);
    g_free(limit);
}

gint32 pl_degree_limit(const PlDegreeLimit *limit, const gint32 *local, const gint32 *marking)
{
    gint64 degree = limit->most;
    for (guint i = 0; i < limit->conditions->len; i++) {
        const Condition condition = g_array_index(limit->conditions, Condition, i);
        const gint32 tokens = local[condition.position];
        if (tokens < condition.least || tokens > condition.most)
            return 0;
        if (condition.least > 0)
            degree = MIN(degree, tokens / condition.least);
    }
    for (guint i = 0; i < limit->inequalities->len && degree > 0; i++) {
        const Inequality *inequality = limit->inequalities->pdata[i];
        gint64 rest = inequality->tokens;
        for (guint k = 0; k < limit->n_places; k++)
            rest -= inequality->weights[k] * local[k];
        if (rest / inequality->demand < degree)
            degree = MAX(rest / inequality->demand, 0);
    }
    return limit->guard && pl_expr_eval(limit->guard, marking) == 0 ? 0 : (gint32)degree;
}
