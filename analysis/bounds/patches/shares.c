#include "analysis/bounds/patches/shares.h"

#include <math.h>

#include "analysis/system/node-set.h"

/* One patch under one end's certificate and the other end's solution. */
typedef struct {
    const PlPatch *patch;
    const double *prices, *potential, *primal;
} Slack;

/* Adds to the transitions that a variable drives, unless the patch owns them. */
static gboolean blame(const PlPatch *patch, const PlVariable *variable, double slack, double *slacks)
{
    const guint32 n = variable[1].first_move - variable->first_move;
    if (n == 0 || pl_patch_owns(patch, patch->moves[variable->first_move].transition))
        return FALSE;
    for (guint32 m = variable->first_move; m < variable[1].first_move; m++)
        slacks[pl_nodes_position(patch->transitions, patch->moves[m].transition)] += slack / n;
    return TRUE;
}

/* Adds to `slacks`, beside the patch's transitions. Returns the slack that lies at no border. */
static double add_slacks(Slack self, double *slacks)
{
    const PlPatch *patch = self.patch;
    g_autofree double *cost = g_new0(double, patch->n_states), *time = g_new0(double, patch->n_states);
    g_autofree double *least_free = g_new(double, patch->n_states);
    g_autofree const PlVariable **cheapest_free = g_new0(const PlVariable *, patch->n_states);
    double elsewhere = 0, least = INFINITY;
    for (guint32 v = 0; v < patch->n_variables; v++) {
        const PlVariable *variable = &patch->variables[v];
        const guint32 s = variable->state;
        const double reduced = pl_reduced_cost(patch, variable, self.prices[v], self.potential);
        double slack = fmax(reduced, 0) * self.primal[v];
        if (variable->kind == PL_VARIABLE_TIME) {
            cost[s] = reduced;
            time[s] = self.primal[v];
            continue;
        }
        if (variable->kind == PL_VARIABLE_LIMITED && reduced < 0) {
            cost[s] += reduced * variable->limit;
            slack = -reduced * fmax(variable->limit * time[s] - self.primal[v], 0);
        } else if (variable->kind == PL_VARIABLE_FREE && (!cheapest_free[s] || reduced < least_free[s])) {
            cheapest_free[s] = variable;
            least_free[s] = reduced;
        }
        elsewhere += blame(patch, variable, slack, slacks) ? 0 : slack;
    }
    for (const PlVariable *variable = patch->variables; variable->state != PL_NONE; variable++)
        if (variable->kind == PL_VARIABLE_TIME)
            least = fmin(least, cost[variable->state]);
    /* Time costs more than the least where the certificate would rather have fired an immediate. */
    for (guint32 s = 0; s < patch->n_states; s++) {
        const double slack = time[s] * (cost[s] - least);
        elsewhere += cheapest_free[s] && blame(patch, cheapest_free[s], slack, slacks) ? 0 : slack;
    }
    return elsewhere;
}

static guint find_neighbour(const PlRelaxation *relaxation, const PlPatch *patch, guint32 t)
{
    guint best = PL_NONE, most = 0;
    for (guint i = 0; i < relaxation->patches_at[t].n; i++) {
        const PlPatch *other = pl_relaxation_patch(relaxation, relaxation->patches_at[t].at[i]);
        if (!pl_patch_owns(other, t))
            continue;
        guint common = 1;
        for (guint k = 0; k < patch->places.n; k++)
            common += pl_nodes_position(other->places, patch->places.at[k]) != PL_NONE;
        if (common > most) {
            best = relaxation->patches_at[t].at[i];
            most = common;
        }
    }
    return best;
}

static void add_borders(GArray *borders, const PlOptimiser *const ends[2], double *const prices[2],
                        guint index)
{
    const PlRelaxation *relaxation = ends[0]->program->relaxation;
    const PlPatch *patch = pl_relaxation_patch(relaxation, index);
    g_autofree double *slacks = g_new0(double, patch->transitions.n + 1);
    const guint32 column = relaxation->first_column[index];
    double elsewhere = 0, n_borders = 0;
    for (guint end = 0; end < 2; end++)
        elsewhere += add_slacks((Slack){patch, prices[end] + column,
                                        ends[end]->certificate->potential + relaxation->first_state[index],
                                        ends[!end]->primal + column},
                                slacks);
    for (guint i = 0; i < patch->transitions.n; i++)
        n_borders += !patch->owned[i];
    for (guint i = 0; i < patch->transitions.n; i++) {
        const guint32 t = patch->transitions.at[i];
        if (patch->owned[i])
            continue;
        const double slack = slacks[i] + elsewhere / n_borders;
        const PlPatchBorder border = {index, t, find_neighbour(relaxation, patch, t),
                                      isfinite(slack) ? fmax(slack, 0) : 0};
        g_array_append_val(borders, border);
    }
}

static gint by_falling_share(gconstpointer left, gconstpointer right)
{
    const PlPatchBorder *a = left, *b = right;
    return (a->share < b->share) - (a->share > b->share);
}

PlPatchCover *pl_patch_cover_new(const PlOptimiser *lower, const PlOptimiser *upper)
{
    const PlRelaxation *relaxation = lower->program->relaxation;
    g_autofree double *lower_prices = pl_certificate_prices(relaxation, lower->costs, lower->certificate);
    g_autofree double *upper_prices = pl_certificate_prices(relaxation, upper->costs, upper->certificate);
    GArray *borders = g_array_new(FALSE, FALSE, sizeof(PlPatchBorder));
    PlPatchCover *cover = g_new0(PlPatchCover, 1);
    cover->n_patches = relaxation->patches->len;
    cover->patches = g_new(PlPatchSummary, cover->n_patches);
    for (guint i = 0; i < cover->n_patches; i++) {
        const PlPatch *patch = pl_relaxation_patch(relaxation, i);
        cover->patches[i] = (PlPatchSummary){pl_nodes_copy(patch->places), patch->n_tangible};
        add_borders(borders, (const PlOptimiser *[]){lower, upper}, (double *[]){lower_prices, upper_prices},
                    i);
    }
    g_array_sort(borders, by_falling_share);
    cover->n_borders = borders->len;
    cover->borders = (PlPatchBorder *)g_array_free(borders, FALSE);
    double total = 0;
    for (guint i = 0; i < cover->n_borders; i++)
        total += cover->borders[i].share;
    for (guint i = 0; i < cover->n_borders; i++)
        cover->borders[i].share = isnormal(total) ? cover->borders[i].share / total : 0;
    return cover;
}

void pl_patch_cover_free(PlPatchCover *cover)
{
    if (!cover)
        return;
    for (guint i = 0; i < cover->n_patches; i++)
        pl_nodes_clear(&cover->patches[i].places);
    g_free(cover->patches);
    g_free(cover->borders);
    g_free(cover);
}
