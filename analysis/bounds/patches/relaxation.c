#include "analysis/bounds/patches/relaxation.h"

#include <math.h>

#include "analysis/base/unconst.h"
#include "analysis/system/firing.h"
#include "analysis/system/node-set.h"

guint32 pl_relaxation_add_row(PlRelaxation *relaxation, gboolean inequality, double magnitude)
{
    g_array_append_val(relaxation->rows, ((PlCouplingRow){inequality, magnitude}));
    return relaxation->rows->len - 1;
}

/* The largest patch that owns the transition; or, unless `must_own`, the largest that has it; or PL_NONE. */
static guint32 patch_for_transition(const PlRelaxation *self, guint32 t, gboolean must_own)
{
    guint32 best = PL_NONE;
    double best_size = 0;
    for (guint i = 0; i < self->patches_at[t].n; i++) {
        const PlPatch *patch = pl_relaxation_patch(self, self->patches_at[t].at[i]);
        const gboolean owns = pl_patch_owns(patch, t);
        const double size = patch->n_states + (owns ? (double)G_MAXUINT32 : 0);
        if ((owns || !must_own) && size > best_size) {
            best = self->patches_at[t].at[i];
            best_size = size;
        }
    }
    return best;
}

/* Whether a firing can stop a server of the transition before it has finished. */
static gboolean can_be_interrupted(const PlPatch *patch, guint32 t, const gint32 *busy)
{
    for (const PlVariable *variable = patch->variables; variable->state != PL_NONE; variable++)
        for (guint32 m = variable->first_move; m < variable[1].first_move; m++)
            if (busy[patch->moves[m].target] < busy[variable->state] - (patch->moves[m].transition == t))
                return TRUE;
    return FALSE;
}

/* Little's law for a time that is not exponential: the throughput is the rate times the busy servers, if no
 * firing is interrupted. Otherwise it is at most that for a fixed delay and under age memory. Any other time
 * may gain by starting afresh, and has no law. */
static void add_littles_law(PlRelaxation *self, guint32 t, gint32 *marking)
{
    const PlSystem *system = self->surroundings->system;
    const PlTransition *transition = &system->transitions[t];
    const guint32 index = patch_for_transition(self, t, TRUE);
    if (index == PL_NONE)
        return;
    const PlPatch *patch = pl_relaxation_patch(self, index);
    g_autofree gint32 *busy = g_new(gint32, patch->n_states);
    for (guint32 s = 0; s < patch->n_states; s++) {
        pl_patch_load(patch, s, marking);
        busy[s] = MIN(pl_enabling_degree(system, transition, marking), transition->servers);
    }
    const gboolean interrupted = can_be_interrupted(patch, t, busy);
    if (interrupted && !(transition->features & (PL_FEATURE_DETERMINISTIC | PL_FEATURE_AGE_MEMORY)))
        return;
    const guint32 row = pl_relaxation_add_row(self, interrupted, 1);
    for (guint32 v = 0; v < patch->n_variables; v++) {
        const PlVariable *variable = &patch->variables[v];
        pl_relaxation_add(self, index, v, row,
                          variable->kind == PL_VARIABLE_TIME ? -transition->rate * busy[variable->state]
                                                             : pl_variable_factor(patch, variable, t));
    }
}

/* The geometric mean of the timed transitions' rates. */
static double typical_rate(const PlSystem *system)
{
    double sum = 0, count = 0;
    for (guint32 t = 0; t < system->n_transitions; t++)
        if (pl_is_timed(&system->transitions[t]) && system->transitions[t].rate > 0) {
            sum += log(system->transitions[t].rate);
            count++;
        }
    return count > 0 ? exp(sum / count) : 1;
}

PlRelaxation *pl_relaxation_new(const PlSurroundings *surroundings, const GPtrArray *patches,
                                const PlJob *job)
{
    const PlSystem *system = surroundings->system;
    g_autoptr(PlRelaxation) self = g_new(PlRelaxation, 1);
    *self = (PlRelaxation){.surroundings = surroundings,
                           .patches = g_ptr_array_new_with_free_func((GDestroyNotify)pl_patch_unref),
                           .first_column = g_new0(guint32, patches->len + 1),
                           .first_state = g_new0(guint32, patches->len + 1),
                           .patches_at = g_new0(PlNodes, system->n_transitions),
                           .rate = typical_rate(system),
                           .rows = g_array_new(FALSE, FALSE, sizeof(PlCouplingRow)),
                           .coefficients = g_array_new(FALSE, FALSE, sizeof(PlCoefficient))};
    for (guint32 i = 0; i < patches->len; i++) {
        const PlPatch *patch = patches->pdata[i];
        g_ptr_array_add(self->patches, pl_patch_ref(patch));
        self->first_column[i + 1] = self->n_columns += patch->n_variables;
        self->first_state[i + 1] = self->n_states += patch->n_states;
        for (guint k = 0; k < patch->transitions.n; k++)
            pl_nodes_add(&self->patches_at[patch->transitions.at[k]], i);
    }
    g_autofree gint32 *marking = g_new0(gint32, system->n_places + 1);
    for (guint32 t = 0; t < system->n_transitions; t++)
        if (!pl_is_memoryless(&system->transitions[t]) && !system->transitions[t].rate_expr)
            add_littles_law(self, t, marking);
    const gboolean done = pl_relaxation_add_overlaps(self, job) && pl_relaxation_add_invariants(self, job);
    return done ? g_steal_pointer(&self) : NULL;
}

void pl_relaxation_free(PlRelaxation *relaxation)
{
    if (!relaxation)
        return;
    for (guint32 t = 0; t < relaxation->surroundings->system->n_transitions; t++)
        pl_nodes_clear(&relaxation->patches_at[t]);
    g_free(relaxation->patches_at);
    g_ptr_array_unref(relaxation->patches);
    g_free(relaxation->first_column);
    g_free(relaxation->first_state);
    g_array_unref(relaxation->rows);
    g_array_unref(relaxation->coefficients);
    g_free(relaxation);
}

static guint32 patch_for_average(const PlRelaxation *self, PlAverage average)
{
    if (average.transition != PL_NONE)
        return patch_for_transition(self, average.transition, FALSE);
    PlNodes read = {&average.place, 1};
    if (average.reward)
        read.at = pl_unconst(pl_expr_places(average.reward, &read.n));
    guint32 best = PL_NONE;
    for (guint32 i = 0; i < self->patches->len; i++) {
        const PlPatch *patch = pl_relaxation_patch(self, i);
        if (pl_nodes_within(read, patch->places) &&
            (best == PL_NONE || patch->n_states > pl_relaxation_patch(self, best)->n_states))
            best = i;
    }
    return best;
}

double *pl_relaxation_costs(const PlRelaxation *relaxation, PlAverage average, double sign)
{
    const guint32 index = patch_for_average(relaxation, average);
    if (index == PL_NONE)
        return NULL;
    const PlPatch *patch = pl_relaxation_patch(relaxation, index);
    g_autofree double *costs = g_new0(double, relaxation->n_columns);
    g_autofree gint32 *marking = g_new0(gint32, relaxation->surroundings->system->n_places);
    for (guint32 v = 0; v < patch->n_variables; v++) {
        const PlVariable *variable = &patch->variables[v];
        double cost = 0;
        if (average.transition != PL_NONE) {
            cost = pl_variable_factor(patch, variable, average.transition);
        } else if (variable->kind == PL_VARIABLE_TIME) {
            pl_patch_load(patch, variable->state, marking);
            cost = average.reward ? pl_expr_eval(average.reward, marking) : marking[average.place];
        }
        if (!isfinite(cost))
            return NULL;
        costs[relaxation->first_column[index] + v] = sign * cost;
    }
    return g_steal_pointer(&costs);
}
