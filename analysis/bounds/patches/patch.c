#include "analysis/bounds/patches/patch.h"

#include <math.h>

#include "analysis/base/unconst.h"
#include "analysis/bounds/patches/degree-limit.h"
#include "analysis/system/firing.h"
#include "analysis/system/node-set.h"

/* An exploration also meets states that trimming drops, and vanishing ones: many, where immediates spread a
 * large initial marking. It gives up at these multiples of the limit, plus the spare states. */
#define TANGIBLE_ALLOWANCE 2
#define STATE_ALLOWANCE 8
#define SPARE_TANGIBLE 100
#define SPARE_STATES 50000
#define MAX_STORED_TOKENS 5e7 /* 200 MB */

#define POLL_INTERVAL 256

typedef struct {
    const PlSurroundings *surroundings;
    PlPatch *patch;
    GPtrArray *limits;   /* beside the transitions: a PlDegreeLimit, or NULL for one that is owned */
    PlNodes by_conflict; /* positions of the transitions, with each equal conflict together */

    GArray *markings, *variables, *moves;
    guint32 *table; /* open addressing: a state plus 1, or 0 */
    gsize table_size;

    /* Of the state that is being expanded. */
    guint32 state;
    gint32 *local, *successor, *marking;
    gint32 *degree; /* beside the transitions; 0 for one that cannot fire */
    double *rate;   /* beside them: an owned transition's rate or weight, or else NaN */
} Explorer;

static guint32 *find_slot(const Explorer *self, const gint32 *local)
{
    const guint n = self->patch->places.n;
    guint64 hash = 0;
    for (guint i = 0; i < n; i++)
        hash = (hash + (guint32)local[i]) * G_GUINT64_CONSTANT(0x9e3779b97f4a7c15);
    for (gsize slot = hash >> 32;; slot++) {
        guint32 *entry = &self->table[slot & (self->table_size - 1)];
        if (*entry == 0 || memcmp(&g_array_index(self->markings, gint32, (gsize)(*entry - 1) * n), local,
                                  n * sizeof *local) == 0)
            return entry;
    }
}

static guint32 find_state(Explorer *self, const gint32 *local)
{
    PlPatch *patch = self->patch;
    if (2 * (gsize)patch->n_states >= self->table_size) {
        self->table_size = MAX(4 * self->table_size, 64);
        g_free(self->table);
        self->table = g_new0(guint32, self->table_size);
        for (guint32 s = 0; s < patch->n_states; s++)
            *find_slot(self, &g_array_index(self->markings, gint32, (gsize)s * patch->places.n)) = s + 1;
    }
    guint32 *entry = find_slot(self, local);
    if (*entry == 0) {
        g_array_append_vals(self->markings, local, patch->places.n);
        *entry = ++patch->n_states;
    }
    return *entry - 1;
}

static const PlTransition *transition_at(const Explorer *self, guint position)
{
    return &self->surroundings->system->transitions[self->patch->transitions.at[position]];
}

static void add_variable(Explorer *self, PlVariableKind kind, gint32 limit)
{
    g_array_append_val(self->variables, ((PlVariable){self->state, self->moves->len, limit, kind}));
}

/* Adds a move to the last variable. FALSE when the tokens would overflow. */
static gboolean add_move(Explorer *self, guint position, double factor)
{
    const PlNodes places = self->patch->places;
    const PlRow change = transition_at(self, position)->change;
    gboolean possible = TRUE;
    memcpy(self->successor, self->local, places.n * sizeof(gint32));
    for (guint i = 0; i < change.n; i++) {
        const guint32 at = pl_nodes_position(places, change.at[i].node);
        if (at == PL_NONE)
            continue;
        self->successor[at] += change.at[i].weight;
        possible &= self->successor[at] <= self->surroundings->place_bounds[change.at[i].node];
        if (self->successor[at] > PL_MAX_TOKENS)
            return FALSE;
    }
    const PlPatchMove move = {self->patch->transitions.at[position],
                              possible ? find_state(self, self->successor) : PL_NONE, factor};
    g_array_append_val(self->moves, move);
    return TRUE;
}

static gint64 rank_of(const PlTransition *transition)
{
    return pl_is_timed(transition) ? G_MININT64 : transition->priority;
}

/* Fills in `degree` and `rate`, and returns the highest rank of a transition that is surely enabled. A rate
 * that is not valid counts as unknown: the marking may be one that the net never reaches. */
static gint64 find_enabled(Explorer *self)
{
    gint64 highest = G_MININT64;
    for (guint i = 0; i < self->patch->transitions.n; i++) {
        const PlTransition *transition = transition_at(self, i);
        self->rate[i] = NAN;
        if (!self->patch->owned[i]) {
            self->degree[i] = transition->rate > 0
                                  ? pl_degree_limit(self->limits->pdata[i], self->local, self->marking)
                                  : 0;
            continue;
        }
        self->degree[i] = pl_enabling_degree(self->surroundings->system, transition, self->marking);
        const double rate = pl_firing_rate(transition, self->degree[i], self->marking);
        if (rate == 0) {
            self->degree[i] = 0;
        } else if (pl_rate_is_valid(rate)) {
            self->rate[i] = rate;
            highest = MAX(highest, rank_of(transition));
        }
    }
    return highest;
}

/* Whether the patch knows the transition's rate or weight, and that decides how often it fires. */
static gboolean is_determined(const Explorer *self, guint position)
{
    const PlTiming timing = transition_at(self, position)->timing;
    return !isnan(self->rate[position]) && (timing == PL_EXPONENTIAL || timing == PL_IMMEDIATE);
}

/* Starts the variable of a transition that is not determined, and returns the factor of its move. */
static double start_undetermined(Explorer *self, guint position)
{
    const PlTransition *transition = transition_at(self, position);
    const PlService *service = &self->surroundings->services[self->patch->transitions.at[position]];
    gint32 busy = PL_INFINITE;
    double factor = transition->rate;
    if (transition->timing == PL_EXPONENTIAL && !transition->rate_expr) {
        busy = MIN(self->degree[position], transition->servers);
    } else if (transition->timing == PL_EXPONENTIAL && service->time > 0 && service->rate > 0) {
        busy = (gint32)fmin(self->degree[position], ceil(service->servers));
        factor = service->rate;
    }
    add_variable(self, busy == PL_INFINITE ? PL_VARIABLE_FREE : PL_VARIABLE_LIMITED, busy);
    return factor;
}

static gboolean expand(Explorer *self)
{
    PlPatch *patch = self->patch;
    const gint64 highest = find_enabled(self);
    add_variable(self, highest == G_MININT64 ? PL_VARIABLE_TIME : PL_VARIABLE_FREE, 0);
    patch->n_tangible += highest == G_MININT64;
    for (guint i = 0; i < patch->transitions.n; i++)
        if (is_determined(self, i) && rank_of(transition_at(self, i)) == highest &&
            !add_move(self, i, self->rate[i]))
            return FALSE;

    /* The members of an equal conflict share a variable. */
    guint32 open_set = PL_NONE;
    for (guint k = 0; k < patch->transitions.n; k++) {
        const guint32 i = self->by_conflict.at[k];
        const PlTransition *transition = transition_at(self, i);
        if (self->degree[i] == 0 || is_determined(self, i) || rank_of(transition) < highest)
            continue;
        const guint32 set = self->surroundings->conflicts->set_of[patch->transitions.at[i]];
        if (!add_move(self, i, set == open_set ? transition->rate : start_undetermined(self, i)))
            return FALSE;
        open_set = set;
    }
    return TRUE;
}

static void find_transitions(Explorer *self)
{
    const PlSurroundings *surroundings = self->surroundings;
    PlPatch *patch = self->patch;
    g_auto(PlNodes) near = pl_nodes_next_to(surroundings->system, patch->places);
    for (guint i = 0; i < patch->places.n; i++)
        pl_nodes_add_row(&patch->transitions, surroundings->system->places[patch->places.at[i]].change);
    for (guint i = 0; i < near.n; i++)
        if (pl_nodes_within(surroundings->deciding[near.at[i]], patch->places))
            pl_nodes_add(&patch->transitions, near.at[i]);
    pl_nodes_sort(&patch->transitions);

    patch->owned = g_new(guint8, patch->transitions.n + 1);
    g_autofree guint8 *listed = g_new0(guint8, patch->transitions.n + 1);
    for (guint i = 0; i < patch->transitions.n; i++) {
        const guint32 t = patch->transitions.at[i];
        patch->owned[i] = (guint8)pl_nodes_within(surroundings->deciding[t], patch->places);
        g_ptr_array_add(self->limits,
                        patch->owned[i] ? NULL : pl_degree_limit_new(surroundings, patch->places, t));
        if (listed[i])
            continue;
        const PlNodes members =
            pl_conflict_members(surroundings->conflicts, surroundings->conflicts->set_of[t]);
        for (guint k = 0; k < members.n; k++) {
            const guint32 position = pl_nodes_position(patch->transitions, members.at[k]);
            if (position != PL_NONE) {
                listed[position] = TRUE;
                pl_nodes_add(&self->by_conflict, position);
            }
        }
    }
}

static gboolean explore(Explorer *self, double max_tangible, const PlJob *job)
{
    PlPatch *patch = self->patch;
    const guint n = patch->places.n;
    const double max_states = fmin(STATE_ALLOWANCE * max_tangible + SPARE_STATES, MAX_STORED_TOKENS / n);
    for (guint i = 0; i < n; i++)
        self->local[i] = self->surroundings->system->marking[patch->places.at[i]];
    find_state(self, self->local);
    for (self->state = 0; self->state < patch->n_states; self->state++) {
        if (patch->n_tangible > TANGIBLE_ALLOWANCE * max_tangible + SPARE_TANGIBLE ||
            patch->n_states > max_states ||
            (self->state % POLL_INTERVAL == 0 && !pl_job_continues(job, NULL)))
            return FALSE;
        memcpy(self->local, &g_array_index(self->markings, gint32, (gsize)self->state * n),
               n * sizeof(gint32));
        for (guint i = 0; i < n; i++)
            self->marking[patch->places.at[i]] = self->local[i];
        if (!expand(self))
            return FALSE;
    }
    return TRUE;
}

PlPatch *pl_patch_explore(const PlSurroundings *surroundings, PlNodes places, guint64 max_tangible,
                          const PlJob *job, double *work)
{
    if (places.n == 0)
        return NULL;
    g_autoptr(PlPatch) patch = g_atomic_rc_box_new0(PlPatch);
    patch->places = pl_nodes_copy(places);
    g_autoptr(GPtrArray) limits = g_ptr_array_new_with_free_func((GDestroyNotify)pl_degree_limit_free);
    Explorer self = {.surroundings = surroundings,
                     .patch = patch,
                     .limits = limits,
                     .markings = g_array_new(FALSE, FALSE, sizeof(gint32)),
                     .variables = g_array_new(FALSE, FALSE, sizeof(PlVariable)),
                     .moves = g_array_new(FALSE, FALSE, sizeof(PlPatchMove))};
    find_transitions(&self);
    g_autofree gint32 *local = self.local = g_new(gint32, places.n);
    g_autofree gint32 *successor = self.successor = g_new(gint32, places.n);
    g_autofree gint32 *marking = self.marking = g_new0(gint32, surroundings->system->n_places);
    g_autofree gint32 *degree = self.degree = g_new(gint32, patch->transitions.n + 1);
    g_autofree double *rate = self.rate = g_new(double, patch->transitions.n + 1);
    const gboolean complete = explore(&self, (double)max_tangible, job);

    patch->n_variables = self.variables->len;
    patch->n_moves = self.moves->len;
    add_variable(&self, PL_VARIABLE_TIME, 0);
    patch->markings = (gint32 *)g_array_free(self.markings, FALSE);
    patch->variables = (PlVariable *)g_array_free(self.variables, FALSE);
    patch->moves = (PlPatchMove *)g_array_free(self.moves, FALSE);
    g_free(self.table);
    pl_nodes_clear(&self.by_conflict);
    *work += patch->n_moves;
    const gboolean fits = complete && pl_patch_trim(patch, job) && patch->n_tangible <= max_tangible;
    /* No share of time is left where immediates fire for ever. */
    return fits && patch->n_tangible > 0 ? g_steal_pointer(&patch) : NULL;
}

PlPatch *pl_patch_ref(const PlPatch *patch)
{
    return g_atomic_rc_box_acquire(pl_unconst(patch));
}

static void clear_patch(gpointer data)
{
    PlPatch *patch = data;
    pl_nodes_clear(&patch->places);
    pl_nodes_clear(&patch->transitions);
    g_free(patch->owned);
    g_free(patch->markings);
    g_free(patch->variables);
    g_free(patch->moves);
}

void pl_patch_unref(PlPatch *patch)
{
    g_atomic_rc_box_release_full(patch, clear_patch);
}

gboolean pl_patch_owns(const PlPatch *patch, guint32 transition)
{
    const guint32 position = pl_nodes_position(patch->transitions, transition);
    return position != PL_NONE && patch->owned[position];
}
