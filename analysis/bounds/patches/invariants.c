/* The rows for the P-semiflows that no single patch holds. A semiflow holds in every marking, so it holds on
 * average over time, and on average over the markings from which any one transition fires. */
#include <math.h>

#include "analysis/bounds/patches/relaxation.h"
#include "analysis/bounds/patches/span.h"
#include "analysis/system/node-set.h"

/* The test for independent semiflows is dense in the places. */
#define MAX_PLACES 2000

/* The patch that has most of the places whose weight is not 0, and the smallest of those. */
static guint32 best_patch(const PlRelaxation *self, PlNodes patches, PlRow weights, guint *count)
{
    guint32 best = PL_NONE;
    *count = 0;
    for (guint i = 0; i < patches.n; i++) {
        const PlPatch *patch = pl_relaxation_patch(self, patches.at[i]);
        guint covered = 0;
        for (guint k = 0; k < weights.n; k++)
            covered +=
                weights.at[k].weight != 0 && pl_nodes_position(patch->places, weights.at[k].node) != PL_NONE;
        if (covered > *count || (covered > 0 && covered == *count &&
                                 patch->n_states < pl_relaxation_patch(self, best)->n_states)) {
            best = patches.at[i];
            *count = covered;
        }
    }
    return best;
}

/* The weighted tokens of each state. Sets the weights of the patch's places to 0. */
static double *take_tokens(const PlPatch *patch, PlEntry *weights, guint n)
{
    double *tokens = g_new0(double, patch->n_states);
    for (guint k = 0; k < n; k++) {
        const guint32 position = pl_nodes_position(patch->places, weights[k].node);
        if (position == PL_NONE)
            continue;
        for (guint32 s = 0; s < patch->n_states; s++)
            tokens[s] += (double)weights[k].weight * pl_patch_marking(patch, s)[position];
        weights[k].weight = 0;
    }
    return tokens;
}

/* All the patches count the same total of the event, so each may take a part of the semiflow's tokens. Whole
 * and even parts keep the coefficients exact and small. */
static void add_row(PlRelaxation *self, const PlInvariant *invariant, PlNodes patches, guint32 event)
{
    const guint n = invariant->weights.n;
    g_autofree PlEntry *rest = g_memdup2(invariant->weights.at, n * sizeof(PlEntry));
    const guint32 row = pl_relaxation_add_row(
        self, FALSE, (event == PL_TIME_EVENT ? self->rate : 1) / (double)MAX(invariant->tokens, 1));
    double tokens_left = (double)invariant->tokens;
    for (guint places_left = n, count; places_left > 0; places_left -= count) {
        const guint32 index = best_patch(self, patches, (PlRow){rest, n}, &count);
        const PlPatch *patch = pl_relaxation_patch(self, index);
        g_autofree double *tokens = take_tokens(patch, rest, n);
        const double part = count == places_left ? tokens_left : floor(tokens_left * count / places_left);
        tokens_left -= part;
        for (guint32 v = 0; v < patch->n_variables; v++)
            pl_relaxation_add(self, index, v, row,
                              pl_event_factor(patch, &patch->variables[v], event) *
                                  (tokens[patch->variables[v].state] - part));
    }
}

/* Writes the weights by position in `places`. FALSE when the semiflow has a place elsewhere. */
static gboolean to_residues(PlRow weights, PlNodes places, guint64 *vector)
{
    for (guint k = 0; k < weights.n; k++)
        if (pl_nodes_position(places, weights.at[k].node) == PL_NONE)
            return FALSE;
    memset(vector, 0, places.n * sizeof *vector);
    for (guint k = 0; k < weights.n; k++)
        vector[pl_nodes_position(places, weights.at[k].node)] = (guint64)weights.at[k].weight;
    return TRUE;
}

/* A row for each semiflow in these patches that is no combination of earlier ones and those in one patch. */
static gboolean add_rows(PlRelaxation *self, PlNodes patches, guint32 event, const PlJob *job)
{
    g_auto(PlNodes) places = {0};
    for (guint i = 0; i < patches.n; i++)
        for (guint k = 0; k < pl_relaxation_patch(self, patches.at[i])->places.n; k++)
            pl_nodes_add(&places, pl_relaxation_patch(self, patches.at[i])->places.at[k]);
    pl_nodes_sort(&places);
    if (patches.n < 2 || places.n > MAX_PLACES)
        return TRUE;
    g_autoptr(PlSpan) span = pl_span_new(places.n, 0);
    g_autofree guint64 *vector = g_new(guint64, places.n);
    g_auto(PlNodes) spread = {0};
    for (guint32 i = 0; i < self->surroundings->invariants->len; i++) {
        const PlRow weights = pl_invariant(self->surroundings, i)->weights;
        if (!to_residues(weights, places, vector))
            continue;
        if (!pl_job_continues(job, NULL))
            return FALSE;
        guint count;
        best_patch(self, patches, weights, &count);
        if (count == weights.n)
            pl_span_add(span, vector);
        else
            pl_nodes_add(&spread, i);
    }
    for (guint i = 0; i < spread.n && pl_job_continues(job, NULL); i++) {
        const PlInvariant *invariant = pl_invariant(self->surroundings, spread.at[i]);
        if (to_residues(invariant->weights, places, vector) && pl_span_add(span, vector))
            add_row(self, invariant, patches, event);
    }
    return pl_job_continues(job, NULL);
}

gboolean pl_relaxation_add_invariants(PlRelaxation *relaxation, const PlJob *job)
{
    const PlConflicts *conflicts = relaxation->surroundings->conflicts;
    g_auto(PlNodes) all = pl_nodes_all(relaxation->patches->len);
    if (!add_rows(relaxation, all, PL_TIME_EVENT, job))
        return FALSE;
    for (guint32 t = 0; t < relaxation->surroundings->system->n_transitions; t++) {
        const guint32 leader = pl_conflict_members(conflicts, conflicts->set_of[t]).at[0];
        if ((t == leader || !pl_nodes_within(relaxation->patches_at[t], relaxation->patches_at[leader])) &&
            !add_rows(relaxation, relaxation->patches_at[t], t, job))
            return FALSE;
    }
    return TRUE;
}
