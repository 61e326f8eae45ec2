#include "analysis/markov/equivalence.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "analysis/markov/vanishing.h"
#include "analysis/states/graph.h"

/* Partial maps of labels that are tried. Symmetric nets of a dozen transitions need a few hundred. */
#define MAX_TRIALS 20000

typedef struct {
    guint32 label, target;
    double rate;
} Move;

/* Both tangible chains side by side, the model's first. Each begins with a state of its own, whose moves have
 * the label START and are the initial distribution. */
typedef struct {
    GArray *moves, *first; /* the moves of state s are first[s] to first[s + 1] - 1 */
    guint32 n_states, n_labels;
    guint32 candidate_state, candidate_label; /* the first of each */
    guint32 *image;                           /* by label: what it counts as */
    guint32 *block;                           /* by state: its class in the last partition */
    guint8 *fires;                            /* by label: whether it has a move */
    guint8 *fits; /* by label, then by the model's label: whether the one may map to the other */
    double tolerance;
    guint trials;
    PlJob *job;
    GError *failure;
} Comparison;

enum { START, UNMAPPED, FIRST_LABEL };

static void clear_comparison(Comparison *self)
{
    g_array_unref(self->moves);
    g_array_unref(self->first);
    g_free(self->image);
    g_free(self->block);
    g_free(self->fires);
    g_free(self->fits);
    g_clear_error(&self->failure);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Comparison, clear_comparison)

typedef struct {
    const PlSpace *space;
    const PlVanishing *vanishing; /* NULL when every marking is tangible */
    guint32 *number;              /* by marking: its state in the comparison, or PL_NONE */
    double *flow;
} Source;

static void add_moves(Comparison *self, const Source *source, guint32 from, Move firing)
{
    const guint32 n = pl_space_n_states(source->space);
    if (source->number[firing.target] != PL_NONE) {
        if (firing.target != from)
            g_array_append_vals(self->moves,
                                &(Move){firing.label, source->number[firing.target], firing.rate}, 1);
        return;
    }
    memset(source->flow, 0, n * sizeof *source->flow);
    source->flow[firing.target] = firing.rate;
    pl_vanishing_drain(source->vanishing, source->flow);
    for (guint32 s = 0; s < n; s++)
        if (s != from && source->number[s] != PL_NONE && source->flow[s] > 0)
            g_array_append_vals(self->moves, &(Move){firing.label, source->number[s], source->flow[s]}, 1);
}

static gboolean add_states(Comparison *self, const PlSpace *space, const PlVanishing *vanishing,
                           GError **error)
{
    const guint32 n = pl_space_n_states(space);
    g_autofree guint32 *number = g_new(guint32, n);
    g_autofree double *flow = g_new(double, n);
    const Source source = {space, vanishing, number, flow};
    self->n_states++;
    for (guint32 s = 0; s < n; s++)
        number[s] = pl_space_is_tangible(space, s) ? self->n_states++ : PL_NONE;
    add_moves(self, &source, PL_NONE, (Move){START, 0, 1});
    g_array_append_val(self->first, self->moves->len);
    for (guint32 s = 0; s < n; s++) {
        if (number[s] == PL_NONE)
            continue;
        for (guint i = 0; i < pl_space_n_firings_from(space, s); i++) {
            const PlFiring firing = pl_space_firing(space, s, i);
            if (!pl_job_continues(self->job, error))
                return FALSE;
            add_moves(self, &source, s,
                      (Move){self->n_labels + firing.transition, firing.target, firing.rate});
        }
        g_array_append_val(self->first, self->moves->len);
    }
    self->n_labels += pl_space_system(space)->n_transitions;
    return TRUE;
}

static gboolean add_net(Comparison *self, const PlSystem *system, GError **error)
{
    if (!pl_system_uses_only(system, PL_FEATURES_GSPN | PL_FEATURE_VARYING_ARC, NULL))
        return pl_fail(error, PL_ERROR_NOT_APPLICABLE,
                       _("every transition must be exponential or immediate"));
    PlJob job = *self->job;
    job.limits.max_states = PL_EQUIVALENCE_MAX_STATES;
    g_autoptr(PlSpace) space = pl_space_explore(system, &job, error);
    if (!space)
        return FALSE;
    if (space->n_tangible == space->n_states)
        return add_states(self, space, NULL, error);
    g_autoptr(GArray) trap = pl_graph_timeless_trap(space, &job, error);
    if (!trap)
        return FALSE;
    if (trap->len > 0)
        return pl_fail(error, PL_ERROR_NOT_APPLICABLE, _("immediate transitions can fire for ever"));
    PlBudget budget = pl_graph_budget(space, space->n_states, &job);
    g_auto(PlChain) chain = {0};
    if (!pl_chain_init_from(&chain, space, NULL, &budget, error))
        return FALSE;
    g_autoptr(PlVanishing) vanishing = pl_vanishing_new(space, &chain, &budget, &job, error);
    return vanishing && add_states(self, space, vanishing, error);
}

/* A state's class so far, and its total rate into each class under each label, in order. */
typedef struct {
    guint32 block;
    guint n;
    Move *at;
    double tolerance;
} Signature;

static int compare_moves(const void *a, const void *b)
{
    const Move *x = a, *y = b;
    return x->label != y->label ? (x->label > y->label) - (x->label < y->label)
                                : (x->target > y->target) - (x->target < y->target);
}

/* Without the rates, which are equal only within the tolerance. */
static guint hash_signature(gconstpointer data)
{
    const Signature *signature = data;
    guint hash = signature->block;
    for (guint i = 0; i < signature->n; i++)
        hash = (hash * 31 + signature->at[i].label) * 8191 + signature->at[i].target;
    return hash;
}

static gboolean same_signature(gconstpointer a, gconstpointer b)
{
    const Signature *x = a, *y = b;
    if (x->block != y->block || x->n != y->n)
        return FALSE;
    for (guint i = 0; i < x->n; i++)
        if (compare_moves(&x->at[i], &y->at[i]) != 0 ||
            fabs(x->at[i].rate - y->at[i].rate) > x->tolerance * fmax(x->at[i].rate, y->at[i].rate))
            return FALSE;
    return TRUE;
}

/* `room` has a slot for every move of the comparison. */
static Signature signature_of(const Comparison *self, guint32 state, Move *room)
{
    const guint first = g_array_index(self->first, guint, state);
    const guint count = g_array_index(self->first, guint, state + 1) - first;
    Signature signature = {self->block[state], 0, room + first, self->tolerance};
    for (guint i = 0; i < count; i++) {
        const Move move = g_array_index(self->moves, Move, first + i);
        signature.at[i] = (Move){self->image[move.label], self->block[move.target], move.rate};
    }
    qsort(signature.at, count, sizeof(Move), compare_moves);
    for (guint i = 0; i < count; i++) {
        if (signature.n > 0 && compare_moves(&signature.at[signature.n - 1], &signature.at[i]) == 0)
            signature.at[signature.n - 1].rate += signature.at[i].rate;
        else
            signature.at[signature.n++] = signature.at[i];
    }
    return signature;
}

/* Refines `block` to the coarsest bisimulation under `image`, and tells whether the two starts are in one
 * class. */
static gboolean is_bisimilar(Comparison *self)
{
    g_autofree Signature *signatures = g_new(Signature, self->n_states);
    g_autofree Move *room = g_new(Move, self->moves->len);
    memset(self->block, 0, self->n_states * sizeof *self->block);
    for (guint n_before = 0, n_blocks = 1; n_blocks > n_before;) {
        if (self->failure || !pl_job_continues(self->job, &self->failure))
            return FALSE;
        for (guint32 s = 0; s < self->n_states; s++)
            signatures[s] = signature_of(self, s, room);
        g_autoptr(GHashTable) seen = g_hash_table_new(hash_signature, same_signature);
        n_before = n_blocks;
        n_blocks = 0;
        for (guint32 s = 0; s < self->n_states; s++) {
            const Signature *twin = g_hash_table_lookup(seen, &signatures[s]);
            self->block[s] = twin ? self->block[twin - signatures] : n_blocks++;
            if (!twin)
                g_hash_table_add(seen, &signatures[s]);
        }
    }
    return self->block[0] == self->block[self->candidate_state];
}

static guint count_classes(const Comparison *self, guint32 from, guint32 to)
{
    g_autoptr(GArray) blocks =
        g_array_append_vals(g_array_new(FALSE, FALSE, sizeof(guint32)), self->block + from, to - from);
    pl_ids_sort(blocks);
    return blocks->len;
}

/* A label fits one of the model's if that joins every pair of classes that it joins, while labels are
 * ignored. */
static void find_fitting_labels(Comparison *self)
{
    g_autoptr(GPtrArray) pairs = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    for (guint32 label = 0; label < self->n_labels; label++)
        g_ptr_array_add(pairs, g_array_new(FALSE, FALSE, sizeof(guint32)));
    for (guint32 s = 0; s < self->n_states; s++) {
        for (guint i = g_array_index(self->first, guint, s); i < g_array_index(self->first, guint, s + 1);
             i++) {
            const Move move = g_array_index(self->moves, Move, i);
            const guint32 pair = self->block[s] * self->n_states + self->block[move.target];
            g_array_append_val(pairs->pdata[move.label], pair);
            self->fires[move.label] = TRUE;
        }
    }
    for (guint32 label = 0; label < self->n_labels; label++)
        pl_ids_sort(pairs->pdata[label]);
    for (guint32 label = self->candidate_label; label < self->n_labels; label++) {
        for (guint32 model = FIRST_LABEL; model < self->candidate_label; model++) {
            const GArray *own = pairs->pdata[label], *its = pairs->pdata[model];
            guint i = 0;
            while (i < own->len &&
                   pl_ids_contain((const PlId *)its->data, its->len, g_array_index(own, guint32, i)))
                i++;
            self->fits[(gsize)label * self->candidate_label + model] = own->len > 0 && i == own->len;
        }
    }
}

static gboolean is_free_for(const Comparison *self, guint32 label, guint32 model)
{
    return self->image[label] == UNMAPPED && self->fits[(gsize)label * self->candidate_label + model];
}

static gboolean map_from(Comparison *self, guint32 model);

/* Maps `count` more labels, from `label` on, to one of the model's. The labels that are still unmapped count
 * as one on both sides, so a partial map that fails cannot be completed. */
static gboolean choose(Comparison *self, guint32 model, guint32 label, guint count)
{
    if (count == 0) {
        if (++self->trials > MAX_TRIALS && !self->failure)
            pl_fail(&self->failure, PL_ERROR_LIMIT, _("there are too many ways to pair the transitions"));
        return is_bisimilar(self) && map_from(self, model + 1);
    }
    for (; label < self->n_labels && !self->failure && pl_job_continues(self->job, &self->failure); label++) {
        if (!is_free_for(self, label, model))
            continue;
        self->image[label] = model;
        if (choose(self, model, label + 1, count - 1))
            return TRUE;
        self->image[label] = UNMAPPED;
    }
    return FALSE;
}

/* Finds the labels that map to each of the model's, from `model` on, trying the smallest sets first. */
static gboolean map_from(Comparison *self, guint32 model)
{
    while (model < self->candidate_label && !self->fires[model])
        model++;
    if (model == self->candidate_label)
        return TRUE;
    guint n_free = 0;
    for (guint32 label = self->candidate_label; label < self->n_labels; label++)
        n_free += is_free_for(self, label, model) ? 1 : 0;
    self->image[model] = model;
    for (guint count = 1; count <= n_free; count++)
        if (choose(self, model, self->candidate_label, count))
            return TRUE;
    self->image[model] = UNMAPPED;
    return FALSE;
}

gboolean pl_compare_behaviour(const PlSystem *model, const PlSystem *candidate, double tolerance,
                              PlEquivalence *result, PlJob *job, GError **error)
{
    g_auto(Comparison) self = {.moves = g_array_new(FALSE, FALSE, sizeof(Move)),
                               .first = g_array_set_size(g_array_new(FALSE, TRUE, sizeof(guint)), 1),
                               .n_labels = FIRST_LABEL,
                               .tolerance = tolerance,
                               .job = job};
    if (!add_net(&self, model, error))
        return FALSE;
    self.candidate_state = self.n_states;
    self.candidate_label = self.n_labels;
    if (!add_net(&self, candidate, error))
        return FALSE;
    self.block = g_new0(guint32, self.n_states);
    self.image = g_new(guint32, self.n_labels);
    self.fires = g_new0(guint8, self.n_labels);
    self.fits = g_new0(guint8, (gsize)self.n_labels * self.candidate_label);
    for (guint32 label = 0; label < self.n_labels; label++)
        self.image[label] = label == START ? START : UNMAPPED;

    const gboolean same_timing = is_bisimilar(&self);
    *result =
        (PlEquivalence){.model_classes = count_classes(&self, 1, self.candidate_state),
                        .candidate_classes = count_classes(&self, self.candidate_state + 1, self.n_states)};
    if (same_timing) {
        find_fitting_labels(&self);
        result->equivalent = map_from(&self, FIRST_LABEL);
    }
    if (!self.failure)
        return TRUE;
    g_propagate_error(error, g_steal_pointer(&self.failure));
    return FALSE;
}
