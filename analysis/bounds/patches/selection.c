#include "analysis/bounds/patches/selection.h"

#include <math.h>

#include "analysis/system/node-set.h"

/* Where the bound has not begun to move, the shares say nothing. So every border counts this much of the mean
 * share besides its own. */
#define SHARE_FLOOR 0.05

/* When a patch grows across a border, this much of its share is expected to move to the new borders. */
#define SHARE_KEPT 0.5

/* One of several missing places is expected to remove this much of its even part of the share. */
#define SINGLE_PLACE_SHARE 0.5

/* Until it is explored, a larger patch is expected to add this multiple of the present one's size. */
#define EXPECTED_GROWTH 1

/* Growth explores candidates of at most this multiple of the size that it may reach. */
#define SEARCH_EFFORT 8
#define MIN_SEARCH_WORK 1e5

struct PlSelection {
    const PlSurroundings *surroundings;
    guint64 max_states;
    GPtrArray *patches;
    GHashTable *too_large; /* from the bytes of a set of places to a limit on states that it exceeds */
    double work;
};

PlSelection *pl_selection_new(const PlSurroundings *surroundings, guint64 max_states)
{
    PlSelection *self = g_new(PlSelection, 1);
    *self = (PlSelection){
        surroundings, MIN(max_states, G_MAXINT32),
        g_ptr_array_new_with_free_func((GDestroyNotify)pl_patch_unref),
        g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL), 0};
    return self;
}

void pl_selection_free(PlSelection *self)
{
    if (!self)
        return;
    g_ptr_array_unref(self->patches);
    g_hash_table_unref(self->too_large);
    g_free(self);
}

const GPtrArray *pl_selection_patches(const PlSelection *self)
{
    return self->patches;
}

double pl_selection_work(const PlSelection *self)
{
    return self->work;
}

static double size_of(const PlPatch *patch)
{
    return (double)patch->n_moves + patch->n_variables;
}

static gboolean can_be_finite(const PlSurroundings *surroundings, guint32 place)
{
    return isfinite(surroundings->place_bounds[place]) ||
           surroundings->system->places[place].inhibited.n > 0 ||
           !pl_system_uses_only(surroundings->system, PL_FEATURES_PLAIN | PL_FEATURE_CAPACITY, NULL);
}

static PlPatch *explore(PlSelection *self, PlNodes places, double max_states, const PlJob *job)
{
    for (guint i = 0; i < places.n; i++)
        if (!can_be_finite(self->surroundings, places.at[i]))
            return NULL;
    g_auto(PlNodes) closure = pl_places_closure(self->surroundings->system, places);
    g_autoptr(GBytes) key = g_bytes_new(closure.at, closure.n * sizeof(guint32));
    const guint limit = (guint)fmin(max_states, (double)self->max_states);
    if (limit <= GPOINTER_TO_UINT(g_hash_table_lookup(self->too_large, key)))
        return NULL;
    PlPatch *patch = pl_patch_explore(self->surroundings, closure, limit, job, &self->work);
    if (!patch)
        g_hash_table_insert(self->too_large, g_steal_pointer(&key), GUINT_TO_POINTER(limit));
    return patch;
}

static gboolean is_within_a_patch(const PlSelection *self, PlNodes places)
{
    for (guint i = 0; i < self->patches->len; i++)
        if (pl_nodes_within(places, ((const PlPatch *)self->patches->pdata[i])->places))
            return TRUE;
    return FALSE;
}

/* Takes the patch, and drops those within it. */
static void insert(PlSelection *self, PlPatch *patch)
{
    for (guint i = self->patches->len; i-- > 0;)
        if (pl_nodes_within(((const PlPatch *)self->patches->pdata[i])->places, patch->places))
            g_ptr_array_remove_index(self->patches, i);
    g_ptr_array_add(self->patches, patch);
}

gboolean pl_selection_add(PlSelection *self, PlNodes places, const PlJob *job)
{
    if (places.n == 0 || is_within_a_patch(self, places))
        return TRUE;
    PlPatch *patch = explore(self, places, INFINITY, job);
    if (patch)
        insert(self, patch);
    return patch != NULL;
}

void pl_selection_complete(PlSelection *self, const PlJob *job)
{
    const PlSystem *system = self->surroundings->system;
    for (guint32 t = 0; t < system->n_transitions && pl_job_continues(job, NULL); t++)
        pl_selection_add(self, self->surroundings->deciding[t], job);
    for (guint32 p = 0; p < system->n_places && pl_job_continues(job, NULL); p++)
        pl_selection_add(self, (PlNodes){&p, 1}, job);
}

/* A way for a patch to grow: by the places that decide a transition on its border, or by one of them. */
typedef struct {
    PlPatch *patch;
    guint32 transition;
    guint32 place; /* PL_NONE for all */
    double share;
    PlPatch *grown; /* NULL until it is explored */
} Candidate;

static void clear_candidate(gpointer data)
{
    Candidate *candidate = data;
    pl_patch_unref(candidate->patch);
    g_clear_pointer(&candidate->grown, pl_patch_unref);
}

static void add_candidates(const PlSelection *self, GArray *candidates, const PlPatch *patch, guint32 t,
                           double share)
{
    g_array_append_val(candidates, ((Candidate){pl_patch_ref(patch), t, PL_NONE, share, NULL}));
    g_auto(PlNodes) missing = {0};
    const PlNodes deciding = self->surroundings->deciding[t];
    for (guint i = 0; i < deciding.n; i++)
        if (pl_nodes_position(patch->places, deciding.at[i]) == PL_NONE)
            pl_nodes_add(&missing, deciding.at[i]);
    for (guint i = 0; i < missing.n && missing.n > 1; i++)
        g_array_append_val(candidates, ((Candidate){pl_patch_ref(patch), t, missing.at[i],
                                                    SINGLE_PLACE_SHARE * share / missing.n, NULL}));
}

/* The share that a candidate removes, for the size that it adds. */
static double merit(const Candidate *candidate)
{
    const double size = size_of(candidate->patch);
    const double added =
        candidate->grown ? fmax(size_of(candidate->grown) - size, size / 4) : EXPECTED_GROWTH * size;
    return candidate->share / added;
}

static guint best_candidate(const GArray *candidates)
{
    guint best = 0;
    double most = 0;
    for (guint i = 0; i < candidates->len; i++) {
        const double value = merit(&g_array_index(candidates, Candidate, i));
        if (value > most) {
            best = i;
            most = value;
        }
    }
    return best;
}

/* Replaces the candidates of the patches within `grown` by its own, which inherit their shares. */
static void inherit(const PlSelection *self, GArray *candidates, const PlPatch *grown, double removed_share)
{
    g_autofree double *shares = g_new0(double, grown->transitions.n);
    for (guint i = candidates->len; i-- > 0;) {
        const Candidate *candidate = &g_array_index(candidates, Candidate, i);
        if (!pl_nodes_within(candidate->patch->places, grown->places))
            continue;
        if (candidate->place == PL_NONE)
            shares[pl_nodes_position(grown->transitions, candidate->transition)] += candidate->share;
        g_array_remove_index_fast(candidates, i);
    }
    double n_new = 0;
    for (guint i = 0; i < grown->transitions.n; i++)
        n_new += !grown->owned[i] && shares[i] == 0;
    for (guint i = 0; i < grown->transitions.n; i++)
        if (!grown->owned[i])
            add_candidates(self, candidates, grown, grown->transitions.at[i],
                           shares[i] > 0 ? shares[i] : SHARE_KEPT * removed_share / n_new);
}

static double total_size(const PlSelection *self)
{
    double size = 0;
    for (guint i = 0; i < self->patches->len; i++)
        size += size_of(self->patches->pdata[i]);
    return size;
}

/* Explores the candidate. FALSE when it would add more than `room`, or another patch holds it. */
static gboolean try_candidate(PlSelection *self, Candidate *candidate, double room, const PlJob *job)
{
    const PlPatch *patch = candidate->patch;
    g_auto(PlNodes) places = pl_nodes_union(
        patch->places, candidate->place == PL_NONE ? self->surroundings->deciding[candidate->transition]
                                                   : (PlNodes){&candidate->place, 1});
    if (!is_within_a_patch(self, places))
        candidate->grown = explore(self, places, patch->n_tangible * (1 + room / size_of(patch)), job);
    return candidate->grown != NULL;
}

gboolean pl_selection_grow(PlSelection *self, const PlPatchCover *cover, double factor, double max_factor,
                           const PlJob *job)
{
    g_autoptr(GArray) candidates = g_array_new(FALSE, FALSE, sizeof(Candidate));
    g_array_set_clear_func(candidates, clear_candidate);
    for (guint i = 0; i < cover->n_borders; i++) {
        const PlPatchBorder *border = &cover->borders[i];
        add_candidates(self, candidates, self->patches->pdata[border->patch], border->transition,
                       border->share + SHARE_FLOOR / cover->n_borders);
    }
    double size = total_size(self);
    const double wanted = factor * size, most = max_factor * size;
    const double max_work = self->work + SEARCH_EFFORT * wanted + MIN_SEARCH_WORK;
    gboolean grew = FALSE;
    while (candidates->len > 0 && size < wanted && pl_job_continues(job, NULL)) {
        const guint best = best_candidate(candidates);
        Candidate *candidate = &g_array_index(candidates, Candidate, best);
        if (!candidate->grown) {
            if ((grew && self->work > max_work) || !try_candidate(self, candidate, most - size, job))
                g_array_remove_index_fast(candidates, best);
        } else if (size + size_of(candidate->grown) - size_of(candidate->patch) > most ||
                   is_within_a_patch(self, candidate->grown->places)) {
            g_array_remove_index_fast(candidates, best);
        } else {
            PlPatch *grown = g_steal_pointer(&candidate->grown);
            inherit(self, candidates, grown, candidate->share);
            insert(self, grown);
            size = total_size(self);
            grew = TRUE;
        }
    }
    return grew;
}
