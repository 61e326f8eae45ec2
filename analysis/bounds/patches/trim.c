/* Long-run firings balance at every state, so none lead from one strongly connected component to another. A
 * variable that drives such a move is 0, and so are its other moves, which may split a component in turn. */
#include "analysis/base/strong-components.h"
#include "analysis/bounds/patches/patch.h"

/* Stopping early only leaves variables that could have gone. */
#define MAX_PASSES 12

/* The components of the moves of the variables that are not dropped. */
static gboolean find_components(const PlPatch *patch, const guint8 *dropped, guint32 *component,
                                const PlJob *job)
{
    g_autofree guint32 *first = g_new0(guint32, patch->n_states + 1);
    g_autofree guint32 *head = g_new(guint32, patch->n_moves + 1);
    guint32 n_edges = 0, n_components;
    for (guint32 v = 0; v < patch->n_variables; v++) {
        const PlVariable *variable = &patch->variables[v];
        for (guint32 m = variable->first_move; m < variable[1].first_move && !dropped[v]; m++)
            if (patch->moves[m].target != PL_NONE)
                head[n_edges++] = patch->moves[m].target;
        first[variable->state + 1] = n_edges;
    }
    g_autofree gpointer workspace = g_malloc_n(patch->n_states, PL_STRONG_COMPONENTS_WORKSPACE);
    return pl_strong_components(patch->n_states, first, head, workspace, component, &n_components, job, NULL);
}

static gboolean drop_leaving(const PlPatch *patch, const guint32 *component, guint8 *dropped)
{
    gboolean changed = FALSE;
    guint32 time = 0;
    for (guint32 v = 0; v < patch->n_variables; v++) {
        const PlVariable *variable = &patch->variables[v];
        if (variable->kind == PL_VARIABLE_TIME)
            time = v;
        gboolean zero = variable->kind == PL_VARIABLE_LIMITED && dropped[time];
        for (guint32 m = variable->first_move; m < variable[1].first_move; m++)
            zero |= patch->moves[m].target == PL_NONE ||
                    component[patch->moves[m].target] != component[variable->state];
        changed |= zero && !dropped[v];
        dropped[v] = dropped[v] || zero;
    }
    return changed;
}

/* The new number of each state that a variable or a move still has, or PL_NONE. Moves the markings there. */
static void renumber_states(PlPatch *patch, const guint8 *dropped, guint32 *number)
{
    memset(number, 0, patch->n_states * sizeof *number);
    for (guint32 v = 0; v < patch->n_variables; v++) {
        const PlVariable *variable = &patch->variables[v];
        number[variable->state] |= !dropped[v];
        for (guint32 m = variable->first_move; m < variable[1].first_move && !dropped[v]; m++)
            number[patch->moves[m].target] = TRUE;
    }
    guint32 kept = 0;
    for (guint32 s = 0; s < patch->n_states; s++) {
        if (number[s])
            memmove(patch->markings + (gsize)kept * patch->places.n, pl_patch_marking(patch, s),
                    patch->places.n * sizeof(gint32));
        number[s] = number[s] ? kept++ : PL_NONE;
    }
    patch->n_states = kept;
    patch->markings = g_renew(gint32, patch->markings, (gsize)kept * patch->places.n + 1);
}

static void compact(PlPatch *patch, const guint8 *dropped, const guint32 *number)
{
    guint32 n_variables = 0, n_moves = 0;
    patch->n_tangible = 0;
    for (guint32 v = 0; v < patch->n_variables; v++) {
        const PlVariable old = patch->variables[v];
        const guint32 end = patch->variables[v + 1].first_move;
        if (dropped[v])
            continue;
        patch->variables[n_variables++] = (PlVariable){number[old.state], n_moves, old.limit, old.kind};
        patch->n_tangible += old.kind == PL_VARIABLE_TIME;
        for (guint32 m = old.first_move; m < end; m++) {
            patch->moves[n_moves] = patch->moves[m];
            patch->moves[n_moves++].target = number[patch->moves[m].target];
        }
    }
    patch->variables[n_variables] = (PlVariable){PL_NONE, n_moves, 0, PL_VARIABLE_TIME};
    patch->n_variables = n_variables;
    patch->n_moves = n_moves;
    patch->variables = g_renew(PlVariable, patch->variables, n_variables + 1);
    patch->moves = g_renew(PlPatchMove, patch->moves, n_moves + 1);
}

gboolean pl_patch_trim(PlPatch *patch, const PlJob *job)
{
    g_autofree guint8 *dropped = g_new0(guint8, patch->n_variables);
    g_autofree guint32 *by_state = g_new(guint32, patch->n_states);
    for (guint pass = 0; pass < MAX_PASSES; pass++) {
        if (!find_components(patch, dropped, by_state, job))
            return FALSE;
        if (!drop_leaving(patch, by_state, dropped))
            break;
    }
    renumber_states(patch, dropped, by_state);
    compact(patch, dropped, by_state);
    return TRUE;
}
