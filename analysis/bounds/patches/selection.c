#include "analysis/bounds/patches/selection.h"

#include <math.h>

#include "analysis/system/node-set.h"

/* Where the bound has not begun to move, the shares say nothing. So every border counts this much of the mean
 * share besides its own; and far more when the patches are to grow evenly. */
#define SHARE_FLOOR 0.2
#define EVEN_SHARE_FLOOR 20

/* When a patch grows across a border, this much of its share is expected to move to the new borders. */
#define SHARE_KEPT 0.5

/* One of several missing places is expected to remove this much of its even part of the share. */
#define SINGLE_PLACE_SHARE 0.5

/* A longer P-semiflow is not taken as one process; and a part of a process removes this much of a share. */
#define MAX_PROCESS_PLACES 12
#define PARTIAL_SHARE 0.1

/* The weights of the candidates of add_overlap_candidates(). Growing across a border only moves it, so seeing
 * more of the patch counts for more. */
#define UNSEEN_SHARE 2.5
#define SPANNING_SHARE 1.5

/* A round may exceed the size that it aims at by this factor; and by so many times more while nothing fits.
 */
#define OVERSHOOT 1.4
#define WIDENING 3

/* Once the first patches have so many moves and variables, further ones get only so many states. */
#define MAX_FIRST_SIZE 2.5e6
#define FEW_STATES 100

/* Until it is explored, a larger patch is expected to add this multiple of the present one's size. One that
 * adds less than the second multiple counts as adding that. */
#define EXPECTED_GROWTH 0.7
#define LEAST_ADDED 0.25

/* Growth explores candidates of at most this multiple of the size that it may reach. */
#define SEARCH_EFFORT 8
#define MIN_SEARCH_WORK 1e5

struct PlSelection {
    const PlSurroundings *surroundings;
    guint64 max_states;
    GPtrArray *patches;
    GHashTable *too_large; /* from the bytes of a set of places to a limit on states that it exceeds */
    double work;
    double share_floor;
    gboolean lacked_room; /* a candidate was turned down that may be within `max_states` */
};

PlSelection *pl_selection_new(const PlSurroundings *surroundings, guint64 max_states)
{
    PlSelection *self = g_new(PlSelection, 1);
    *self =
        (PlSelection){surroundings,
                      MIN(max_states, G_MAXINT32),
                      g_ptr_array_new_with_free_func((GDestroyNotify)pl_patch_unref),
                      g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL),
                      0,
                      SHARE_FLOOR,
                      FALSE};
    return self;
}

void pl_selection_free(PlSelection *selection)
{
    if (!selection)
        return;
    g_ptr_array_unref(selection->patches);
    g_hash_table_unref(selection->too_large);
    g_free(selection);
}

const GPtrArray *pl_selection_patches(const PlSelection *selection)
{
    return selection->patches;
}

double pl_selection_work(const PlSelection *selection)
{
    return selection->work;
}

void pl_selection_set_even(PlSelection *selection, gboolean even)
{
    selection->share_floor = even ? EVEN_SHARE_FLOOR : SHARE_FLOOR;
}

static double size_of(const PlPatch *patch)
{
    return (double)patch->n_moves + patch->n_variables;
}

static double total_size(const PlSelection *self)
{
    double size = 0;
    for (guint i = 0; i < self->patches->len; i++)
        size += size_of(self->patches->pdata[i]);
    return size;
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

gboolean pl_selection_add(PlSelection *selection, PlNodes places, const PlJob *job)
{
    if (places.n == 0 || is_within_a_patch(selection, places))
        return TRUE;
    PlPatch *patch =
        explore(selection, places, total_size(selection) < MAX_FIRST_SIZE ? INFINITY : FEW_STATES, job);
    if (patch)
        insert(selection, patch);
    return patch != NULL;
}

/* The places with, for each, the shortest P-semiflow through it that holds one token: the states of a machine
 * or a process. A patch that sees only some of those loses track of it, and saves little. */
static PlNodes with_processes(const PlSurroundings *surroundings, PlNodes places)
{
    PlNodes all = pl_nodes_copy(places);
    for (guint i = 0; i < places.n; i++) {
        const PlNodes covering = surroundings->invariants_at[places.at[i]];
        PlRow shortest = {NULL, (guint)MAX_PROCESS_PLACES + 1};
        for (guint k = 0; k < covering.n && pl_invariant(surroundings, covering.at[k])->tokens <= 1; k++)
            if (pl_invariant(surroundings, covering.at[k])->weights.n < shortest.n)
                shortest = pl_invariant(surroundings, covering.at[k])->weights;
        if (shortest.at)
            pl_nodes_add_row(&all, shortest);
    }
    pl_nodes_sort(&all);
    return all;
}

void pl_selection_complete(PlSelection *selection, const PlJob *job)
{
    const PlSystem *system = selection->surroundings->system;
    for (guint32 t = 0; t < system->n_transitions && pl_job_continues(job, NULL); t++) {
        g_auto(PlNodes) whole = with_processes(selection->surroundings, selection->surroundings->deciding[t]);
        if (!pl_selection_add(selection, whole, job))
            pl_selection_add(selection, selection->surroundings->deciding[t], job);
    }
    for (guint32 p = 0; p < system->n_places && pl_job_continues(job, NULL); p++)
        pl_selection_add(selection, (PlNodes){&p, 1}, job);
}

/* A way for a patch to grow across a transition on its border. */
typedef struct {
    PlPatch *patch;
    guint32 transition;
    PlNodes added;
    double border_share; /* the border's, for one of its candidates; 0 for the others */
    double share;        /* that it is expected to remove */
    PlPatch *grown;      /* NULL until it is explored */
    gboolean is_new;     /* it has the added places alone, and leaves the patch as it is */
} Candidate;

static void clear_candidate(gpointer data)
{
    Candidate *candidate = data;
    pl_patch_unref(candidate->patch);
    pl_nodes_clear(&candidate->added);
    g_clear_pointer(&candidate->grown, pl_patch_unref);
}

/* Takes the places. */
static void add_candidate(GArray *candidates, const PlPatch *patch, guint32 t, PlNodes added,
                          double border_share, double share)
{
    g_array_append_val(candidates,
                       ((Candidate){pl_patch_ref(patch), t, added, border_share, share, NULL, FALSE}));
}

/* The candidates are all the places that the patch lacks to own the transition, and each of them alone. */
static void add_candidates(const PlSelection *self, GArray *candidates, const PlPatch *patch, guint32 t,
                           double share)
{
    g_auto(PlNodes) missing = {0};
    const PlNodes deciding = self->surroundings->deciding[t];
    for (guint i = 0; i < deciding.n; i++)
        if (pl_nodes_position(patch->places, deciding.at[i]) == PL_NONE)
            pl_nodes_add(&missing, deciding.at[i]);
    const PlNodes whole = with_processes(self->surroundings, missing);
    add_candidate(candidates, patch, t, whole, share, share);
    if (whole.n > missing.n)
        add_candidate(candidates, patch, t, pl_nodes_copy(missing), 0, PARTIAL_SHARE * share);
    for (guint i = 0; i < missing.n && missing.n > 1; i++)
        add_candidate(candidates, patch, t, with_processes(self->surroundings, (PlNodes){&missing.at[i], 1}),
                      0, SINGLE_PLACE_SHARE * share / missing.n);
}

/* A border also costs less when its neighbour sees more of the patch; or when a new patch does, which spans
 * the border with what the two have in common. */
static void add_overlap_candidates(const PlSelection *self, GArray *candidates, PlPatchBorder border)
{
    const PlPatch *patch = self->patches->pdata[border.patch],
                  *neighbour = self->patches->pdata[border.neighbour];
    const double share = border.unseen_part * border.share;
    const PlNodes unseen = with_processes(self->surroundings, (PlNodes){&border.unseen_place, 1});
    add_candidate(candidates, neighbour, border.transition, unseen, 0, UNSEEN_SHARE * share);

    g_auto(PlNodes) deciding =
        with_processes(self->surroundings, self->surroundings->deciding[border.transition]);
    PlNodes spanning = pl_nodes_union(unseen, deciding);
    for (guint i = 0; i < patch->places.n; i++)
        if (pl_nodes_position(neighbour->places, patch->places.at[i]) != PL_NONE)
            pl_nodes_add(&spanning, patch->places.at[i]);
    pl_nodes_sort(&spanning);
    add_candidate(candidates, neighbour, border.transition, spanning, 0, SPANNING_SHARE * share);
    g_array_index(candidates, Candidate, candidates->len - 1).is_new = TRUE;
}

static double added_size(const Candidate *candidate)
{
    const double size = size_of(candidate->patch);
    return candidate->grown ? size_of(candidate->grown) - (candidate->is_new ? 0 : size)
                            : EXPECTED_GROWTH * size;
}

/* The share that a candidate removes, for the size that it adds. */
static double merit(const Candidate *candidate)
{
    return candidate->share / fmax(added_size(candidate), LEAST_ADDED * size_of(candidate->patch));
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
        shares[pl_nodes_position(grown->transitions, candidate->transition)] += candidate->border_share;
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

/* Explores the candidate. FALSE when it would add more than `room`, or another patch holds it. */
static gboolean try_candidate(PlSelection *self, Candidate *candidate, double room, const PlJob *job)
{
    const PlPatch *patch = candidate->patch;
    g_auto(PlNodes) places =
        pl_nodes_union(candidate->is_new ? (PlNodes){0} : patch->places, candidate->added);
    if (is_within_a_patch(self, places))
        return FALSE;
    const double max_states = patch->n_tangible * (1 + room / size_of(patch));
    candidate->grown = explore(self, places, max_states, job);
    self->lacked_room |= candidate->grown || max_states < (double)self->max_states;
    return candidate->grown != NULL;
}

static gboolean grow_within(PlSelection *self, const PlPatchCover *cover, double factor, double max_factor,
                            const PlJob *job)
{
    if (cover->n_borders == 0)
        return FALSE;
    g_autoptr(GArray) candidates = g_array_new(FALSE, FALSE, sizeof(Candidate));
    g_array_set_clear_func(candidates, clear_candidate);
    for (guint i = 0; i < cover->n_borders; i++) {
        const PlPatchBorder border = cover->borders[i];
        add_candidates(self, candidates, self->patches->pdata[border.patch], border.transition,
                       border.share + self->share_floor / cover->n_borders);
        if (border.unseen_place != PL_NONE)
            add_overlap_candidates(self, candidates, border);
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
        } else if (size + added_size(candidate) > most || is_within_a_patch(self, candidate->grown->places)) {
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

PlGrowth pl_selection_grow(PlSelection *selection, const PlPatchCover *cover, double factor,
                           double max_factor, const PlJob *job)
{
    /* One large patch must not take the place of many small ones, so the room widens only when nothing fits.
     */
    double most = OVERSHOOT * factor;
    while (pl_job_continues(job, NULL)) {
        selection->lacked_room = FALSE;
        if (grow_within(selection, cover, factor, fmin(most, max_factor), job))
            return PL_PATCHES_GREW;
        if (!selection->lacked_room)
            return PL_PATCHES_AT_LIMIT;
        if (most >= max_factor)
            break;
        most *= WIDENING;
    }
    return PL_PATCHES_LACK_ROOM;
}
