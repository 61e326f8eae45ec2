#include "analysis/bounds/patches/surroundings.h"

#include "analysis/base/unconst.h"
#include "analysis/bounds/patches/span.h"
#include "analysis/structure/liveness/enabling.h"
#include "analysis/structure/semiflows/semiflows.h"
#include "analysis/system/node-set.h"

/* So that a weight times the tokens of a place or an arc, summed over a semiflow, fits an integer and the
 * part that a marking can hold fits a double. */
#define MAX_WEIGHT 10000
#define MAX_TOKENS 1e14

static void add_read_places(PlNodes *places, const PlExpr *expr)
{
    guint count = 0;
    const guint32 *read = expr ? pl_expr_places(expr, &count) : NULL;
    for (guint i = 0; i < count; i++)
        pl_nodes_add(places, read[i]);
}

static PlNodes deciding_places(const PlSystem *system, guint32 t)
{
    const PlTransition *transition = &system->transitions[t];
    PlNodes places = pl_blocking_places(system, t);
    pl_nodes_add_row(&places, transition->inputs);
    add_read_places(&places, transition->guard);
    add_read_places(&places, transition->rate_expr);
    pl_nodes_sort(&places);
    return places;
}

static void add_invariant(PlSurroundings *self, PlSemiflow semiflow)
{
    g_autofree PlEntry *weights = g_new(PlEntry, semiflow.n);
    gint64 tokens = 0;
    for (guint i = 0; i < semiflow.n; i++) {
        if (semiflow.at[i].weight > MAX_WEIGHT || (double)tokens > MAX_TOKENS)
            return;
        weights[i] = (PlEntry){semiflow.at[i].node, (gint32)semiflow.at[i].weight};
        tokens += semiflow.at[i].weight * self->system->marking[semiflow.at[i].node];
    }
    const PlInvariant invariant = {{g_steal_pointer(&weights), semiflow.n}, tokens};
    g_array_append_val(self->invariants, invariant);
}

static void clear_invariant(gpointer invariant)
{
    g_free(pl_unconst(((PlInvariant *)invariant)->weights.at));
}

static gint by_tokens(gconstpointer left, gconstpointer right)
{
    const PlInvariant *a = left, *b = right;
    return (a->tokens > b->tokens) - (a->tokens < b->tokens);
}

PlSurroundings *pl_surroundings_new(const PlSystem *system, PlJob *job, GError **error)
{
    const PlService *services = pl_services(system, job, error);
    const double *place_bounds = services ? pl_place_bounds(system, job, error) : NULL;
    const PlSemiflows *semiflows = place_bounds ? pl_few_semiflows(system, PL_PLACE, job, error) : NULL;
    if (!semiflows)
        return NULL;
    PlSurroundings *self = g_new(PlSurroundings, 1);
    *self = (PlSurroundings){.system = system,
                             .services = services,
                             .conflicts = pl_equal_conflicts(system),
                             .place_bounds = place_bounds,
                             .deciding = g_new(PlNodes, system->n_transitions),
                             .invariants = g_array_new(FALSE, FALSE, sizeof(PlInvariant)),
                             .invariants_at = g_new0(PlNodes, system->n_places + 1)};
    for (guint32 t = 0; t < system->n_transitions; t++)
        self->deciding[t] = deciding_places(system, t);
    g_array_set_clear_func(self->invariants, clear_invariant);
    for (guint i = 0; i < semiflows->n; i++)
        add_invariant(self, semiflows->at[i]);
    g_array_sort(self->invariants, by_tokens);
    for (guint32 i = 0; i < self->invariants->len; i++)
        for (guint k = 0; k < pl_invariant(self, i)->weights.n; k++)
            pl_nodes_add(&self->invariants_at[pl_invariant(self, i)->weights.at[k].node], i);
    return self;
}

void pl_surroundings_free(PlSurroundings *surroundings)
{
    if (!surroundings)
        return;
    for (guint32 t = 0; t < surroundings->system->n_transitions; t++)
        pl_nodes_clear(&surroundings->deciding[t]);
    for (guint32 p = 0; p < surroundings->system->n_places; p++)
        pl_nodes_clear(&surroundings->invariants_at[p]);
    g_free(surroundings->deciding);
    g_free(surroundings->invariants_at);
    g_array_unref(surroundings->invariants);
    g_free(surroundings);
}

gboolean pl_place_residues(const PlSystem *system, guint32 place, PlNodes transitions, guint64 *vector)
{
    const PlRow change = system->places[place].change;
    memset(vector, 0, transitions.n * sizeof *vector);
    for (guint i = 0; i < change.n; i++) {
        const guint32 position = pl_nodes_position(transitions, change.at[i].node);
        if (position == PL_NONE)
            return FALSE;
        vector[position] = pl_residue(change.at[i].weight);
    }
    return TRUE;
}

PlNodes pl_places_closure(const PlSystem *system, PlNodes places)
{
    g_auto(PlNodes) transitions = pl_nodes_next_to(system, places);
    g_auto(PlNodes) near = {0};
    for (guint i = 0; i < transitions.n; i++) {
        pl_nodes_add_row(&near, system->transitions[transitions.at[i]].inputs);
        pl_nodes_add_row(&near, system->transitions[transitions.at[i]].outputs);
    }
    pl_nodes_sort(&near);
    g_autoptr(PlSpan) span = pl_span_new(transitions.n, 0);
    g_autofree guint64 *vector = g_new(guint64, transitions.n + 1);
    for (guint i = 0; i < places.n; i++)
        if (pl_place_residues(system, places.at[i], transitions, vector))
            pl_span_add(span, vector);
    PlNodes closure = pl_nodes_copy(places);
    for (guint i = 0; i < near.n; i++)
        if (pl_place_residues(system, near.at[i], transitions, vector) && pl_span_reduce(span, vector))
            pl_nodes_add(&closure, near.at[i]);
    pl_nodes_sort(&closure);
    return closure;
}

gboolean pl_nodes_within(PlNodes part, PlNodes whole)
{
    for (guint i = 0; i < part.n; i++)
        if (pl_nodes_position(whole, part.at[i]) == PL_NONE)
            return FALSE;
    return TRUE;
}
