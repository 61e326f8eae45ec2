#include "analysis/bounds/patches/shares.h"

#include <math.h>

#include "analysis/system/node-set.h"

/* Finding a border's unseen place takes a pass over the patch for each place. */
#define LEAST_STUDIED_SHARE 0.01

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
        const PlPatchBorder border = {
            index, t, find_neighbour(relaxation, patch, t), isfinite(slack) ? fmax(slack, 0) : 0, PL_NONE, 0};
        g_array_append_val(borders, border);
    }
}

/* A variable that drives a border's transition. */
typedef struct {
    guint32 state;
    guint64 key; /* a hash of the tokens that the neighbour sees */
    double weight, reduced_cost;
} Sample;

static guint64 mix(guint64 key, gint32 tokens)
{
    return (key + (guint32)tokens + 1) * G_GUINT64_CONSTANT(0x9e3779b97f4a7c15);
}

/* The weighted sum of squares within the groups of samples with the same key and, unless `position` is
 * PL_NONE, the same tokens in that place. Groups that collide in the table count as one. */
static double unexplained(const PlPatch *patch, const GArray *samples, guint32 position)
{
    const guint bits = g_bit_storage(samples->len) + 1;
    g_autofree double *sums = g_new0(double, (gsize)2 << bits);
    double total = 0;
    for (guint i = 0; i < samples->len; i++) {
        const Sample *sample = &g_array_index(samples, Sample, i);
        const gint32 tokens = position == PL_NONE ? 0 : pl_patch_marking(patch, sample->state)[position];
        double *group = &sums[2 * (mix(sample->key, tokens) >> (64 - bits))];
        group[0] += sample->weight;
        group[1] += sample->weight * sample->reduced_cost;
        total += sample->weight * sample->reduced_cost * sample->reduced_cost;
    }
    for (gsize i = 0; i < (gsize)2 << bits; i += 2)
        total -= sums[i] > 0 ? sums[i + 1] * sums[i + 1] / sums[i] : 0;
    return fmax(total, 0);
}

/* The neighbour fixes how often the transition fires for each marking that it sees. So the slack comes from
 * how the reduced cost varies among the states that it cannot tell apart. Finds the place that explains most.
 */
static void find_unseen_place(PlPatchBorder *border, const PlOptimiser *const ends[2], const double *prices)
{
    const PlRelaxation *relaxation = ends[0]->program->relaxation;
    const PlPatch *patch = pl_relaxation_patch(relaxation, border->patch);
    const PlNodes seen = pl_relaxation_patch(relaxation, border->neighbour)->places;
    g_autofree guint8 *is_seen = g_new(guint8, patch->places.n);
    for (guint i = 0; i < patch->places.n; i++)
        is_seen[i] = pl_nodes_position(seen, patch->places.at[i]) != PL_NONE;
    g_autoptr(GArray) samples = g_array_new(FALSE, FALSE, sizeof(Sample));
    for (guint32 v = 0; v < patch->n_variables; v++) {
        const PlVariable *variable = &patch->variables[v];
        const guint32 column = relaxation->first_column[border->patch] + v;
        Sample sample = {variable->state, 0, ends[0]->primal[column] + ends[1]->primal[column], 0};
        if (sample.weight == 0 || pl_variable_factor(patch, variable, border->transition) == 0)
            continue;
        for (guint i = 0; i < patch->places.n; i++)
            sample.key = is_seen[i] ? mix(sample.key, pl_patch_marking(patch, sample.state)[i]) : sample.key;
        sample.reduced_cost =
            pl_reduced_cost(patch, variable, prices[column],
                            ends[0]->certificate->potential + relaxation->first_state[border->patch]);
        g_array_append_val(samples, sample);
    }
    const double before = unexplained(patch, samples, PL_NONE);
    for (guint32 i = 0; i < patch->places.n && isnormal(before); i++) {
        const double part = is_seen[i] ? 0 : 1 - sqrt(unexplained(patch, samples, i) / before);
        if (part > border->unseen_part) {
            border->unseen_place = patch->places.at[i];
            border->unseen_part = part;
        }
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
    for (guint i = 0; i < cover->n_borders && cover->borders[i].share >= LEAST_STUDIED_SHARE; i++)
        if (cover->borders[i].neighbour != PL_NONE)
            find_unseen_place(&cover->borders[i], (const PlOptimiser *[]){lower, upper}, lower_prices);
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
