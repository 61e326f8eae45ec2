/* Breadth-first search over packed markings. Successors are made a batch at a time and looked up afterwards,
 * so that the misses of the cache overlap. */
#include "analysis/base/text.h"

#include "analysis/base/vectorize.h"
#include "analysis/states/graph.h"
#include "analysis/system/firing.h"
#include "analysis/system/origins.h"
#include "analysis/system/timing.h"
#include <glib/gi18n.h>

#define GOLDEN                                                                                               \
    G_GUINT64_CONSTANT(0x9e3779b97f4a7c15) /* 2^64 over the golden ratio, for Fibonacci hashing              \
                                            */
#define MAX_STATES (G_MAXINT32 / 4 * 3)    /* that a table of 2^31 slots holds when three quarters full */

enum {
    BATCH = 192, /* successors whose slots are prefetched together */
    GROWTH = 8,  /* the factor by which an array grows */
    FIRST_TABLE_SIZE = 1024,
    FIRST_GROWTH_CHECK = 256, /* states; the search for unboundedness is repeated at each fourfold size */
    BATCHES_PER_REPORT = 64,
    VANISHING_PER_TANGIBLE = 200,   /* that a limit on states allows */
    MIN_LIMIT_FOR_VANISHING = 1000, /* a lower limit on states allows as many as this one */

    /* Markings that may be repacked, for each state and in all, before every field is widened together. */
    REPACKS_PER_STATE = 8,
    FREE_REPACKS = 100000,
};

const PlMethod pl_method_reachability = {
    N_("reachability analysis"),
    PL_FEATURES_DSPN | PL_FEATURES_GENERAL_TIMES | PL_FEATURE_UNTIMED | PL_FEATURE_VARYING_ARC, NULL};

typedef struct {
    PlSpace *space;
    PlJob *job;
    PlEnablingIndex *enabling;
    PlUnpacked marking;
    PlEntry *change; /* room for pl_firing_change() */
    guint32 n_expanded;
    guint64 state_capacity, arc_capacity;
    guint64 repacked; /* markings moved to a wider packing so far */

    /* Open addressing. Under `mask` a slot holds a state plus one, and above it bits of the hash. */
    guint32 *slots, mask;

    /* Likewise for labels, without the bits of the hash. */
    guint32 *label_slots, label_mask;

    /* The successors of the batch, which are the last arcs. */
    guint n_pending, pending_capacity;
    guint64 *pending, *hashes;
} Explorer;

static void explorer_clear(Explorer *x)
{
    pl_space_free(x->space);
    pl_enabling_index_free(x->enabling);
    pl_unpacked_clear(&x->marking);
    g_free(x->change);
    g_free(x->slots);
    g_free(x->label_slots);
    g_free(x->pending);
    g_free(x->hashes);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Explorer, explorer_clear)

PL_INLINE guint64 hash_words(const guint64 *words, guint n_words)
{
    guint64 hash = 0, key = GOLDEN;
    for (guint w = 0; w < n_words; w++, key += GOLDEN << 1) {
        const guint64 product = (words[w] ^ (words[w] >> 31)) * key;
        hash += product ^ (product >> 32);
    }
    hash *= GOLDEN;
    return hash ^ (hash >> 32);
}

PL_INLINE guint32 tag_of(guint64 hash, guint32 mask)
{
    return (guint32)(hash >> 32) & ~mask;
}

/* Makes the table of states anew, with `size` slots. */
static gboolean index_states(Explorer *x, guint64 size, GError **error)
{
    const PlSpace *space = x->space;
    PlBudget budget = pl_graph_budget(space, x->n_expanded, x->job);
    g_free(x->slots);
    x->slots = pl_block_new(&budget, size, sizeof *x->slots, error);
    if (!x->slots)
        return FALSE;
    const guint32 mask = x->mask = (guint32)(size - 1);
    for (guint32 first = 0; first < space->n_states; first += BATCH) {
        const guint32 count = MIN(BATCH, space->n_states - first);
        guint64 hashes[BATCH];
        for (guint32 i = 0; i < count; i++) {
            hashes[i] = hash_words(pl_graph_words(space, first + i), space->packing->n_words);
            __builtin_prefetch(&x->slots[hashes[i] & mask]);
        }
        for (guint32 i = 0; i < count; i++) {
            guint32 slot = (guint32)hashes[i] & mask;
            while (x->slots[slot])
                slot = (slot + 1) & mask;
            x->slots[slot] = tag_of(hashes[i], mask) | (first + i + 1);
        }
        if (!pl_job_continues(x->job, error))
            return FALSE;
    }
    return TRUE;
}

PL_INLINE guint32 *label_slot(const Explorer *x, PlArcLabel label)
{
    guint64 bits;
    memcpy(&bits, &label.factor, sizeof bits);
    guint32 slot = (guint32)(((bits ^ (bits >> 40)) * GOLDEN) >> 32) + label.transition;
    for (;; slot += 97) {
        guint32 *found = &x->label_slots[slot & x->label_mask];
        if (!*found || (x->space->labels[*found - 1].transition == label.transition &&
                        x->space->labels[*found - 1].factor == label.factor))
            return found;
    }
}

/* Makes the table of labels anew, with room for a quarter as many labels as slots. */
static gboolean index_labels(Explorer *x, guint32 size, GError **error)
{
    PlSpace *space = x->space;
    if (!pl_block_resize(&x->label_slots, size, sizeof *x->label_slots, error) ||
        !pl_block_resize(&space->labels, size / 4, sizeof *space->labels, error))
        return FALSE;
    memset(x->label_slots, 0, size * sizeof *x->label_slots);
    x->label_mask = size - 1;
    for (guint32 i = 0; i < space->n_labels; i++) {
        *label_slot(x, space->labels[i]) = i + 1;
        if (!pl_pass_continues(x->job, i, error))
            return FALSE;
    }
    return TRUE;
}

/* Returns the new label plus one, or 0. The arcs before `arc` have their labels. */
static guint32 add_label(Explorer *x, PlArcLabel label, guint32 arc, GError **error)
{
    PlSpace *space = x->space;
    if (space->n_labels == PL_NARROW_LABELS) {
        if (!pl_block_resize(&space->wide, x->arc_capacity, sizeof *space->wide, error))
            return 0;
        for (guint32 i = 0; i < arc; i++)
            space->wide[i] = space->narrow[i];
        g_clear_pointer(&space->narrow, g_free);
    }
    if (space->n_labels > x->label_mask / 4 && !index_labels(x, 2 * (x->label_mask + 1), error))
        return 0;
    space->labels[space->n_labels++] = label;
    return *label_slot(x, label) = space->n_labels;
}

static gboolean resize_states(Explorer *x, guint64 room, GError **error)
{
    PlSpace *space = x->space;
    x->state_capacity = room;
    return pl_block_resize(&space->markings, room * space->packing->n_words, sizeof(guint64), error) &&
           pl_block_resize(&space->start, room + 1, sizeof *space->start, error);
}

static gboolean resize_arcs(Explorer *x, guint64 room, GError **error)
{
    PlSpace *space = x->space;
    x->arc_capacity = room;
    return pl_block_resize(&space->target, room, sizeof *space->target, error) &&
           (space->wide ? pl_block_resize(&space->wide, room, sizeof *space->wide, error)
                        : pl_block_resize(&space->narrow, room, sizeof *space->narrow, error));
}

/* Room that is never touched costs nothing, while moving an array breaks up its huge pages. So arrays grow in
 * great steps, up to what the limit on memory would let them use. */
static guint64 grown(const Explorer *x, guint64 count, gsize size)
{
    return MAX(count + count / 8, MIN(GROWTH * count, x->job->limits.max_memory / size));
}

typedef gboolean (*ResizeFunc)(Explorer *x, guint64 room, GError **error);

/* Under a limit on address space untouched room does count, so a small step is tried when a great one fails.
 */
static gboolean grow(Explorer *x, ResizeFunc resize, guint64 count, gsize size, GError **error)
{
    return resize(x, grown(x, count, size), NULL) || resize(x, count + count / 8, error);
}

static gboolean resize_pending(Explorer *x, GError **error)
{
    return pl_block_resize(&x->pending, (guint64)x->pending_capacity * x->space->packing->n_words,
                           sizeof *x->pending, error);
}

/* Makes room for one more batch. */
static gboolean reserve(Explorer *x, GError **error)
{
    const guint64 states = (guint64)x->space->n_states + x->pending_capacity;
    const guint64 arcs = (guint64)x->space->start[x->n_expanded] + x->pending_capacity;
    if (states > MAX_STATES || arcs > G_MAXUINT32)
        return pl_fail(
            error, PL_ERROR_LIMIT,
            _("the reachability graph has more markings or firings than can be numbered; use bounds, "
              "a decomposition or simulation instead"));
    guint64 size = (guint64)x->mask + 1;
    while (states > size / 4 * 3)
        size *= 2;
    return (states <= x->state_capacity ||
            grow(x, resize_states, states, sizeof(guint64) * x->space->packing->n_words, error)) &&
           (arcs <= x->arc_capacity || grow(x, resize_arcs, arcs, sizeof(guint32), error)) &&
           (size == (guint64)x->mask + 1 || index_states(x, size, error));
}

static gboolean fail_too_many_tokens(const PlSystem *system, guint32 place, GError **error)
{
    pl_fail(error, PL_ERROR_LIMIT, _("%s comes to hold more than %s tokens; give it a capacity"),
            system->places[place].name, pl_count(PL_MAX_TOKENS).text);
    pl_error_blame_node(error, system, PL_PLACE, place);
    return FALSE;
}

/* Moves to a packing in which `transition` can fire from the unpacked marking. When that has cost more than
 * the search itself, it widens every field rather than one at a time. */
static gboolean widen(Explorer *x, const PlTransition *transition, GError **error)
{
    PlSpace *space = x->space;
    const PlSystem *system = space->system;
    g_autofree gint32 *needed = g_memdup2(x->marking.tokens, system->n_places * sizeof(gint32));
    pl_fire(transition, needed);
    gint32 common = 0;
    for (guint p = 0; p < system->n_places; p++) {
        if (needed[p] > PL_MAX_TOKENS)
            return fail_too_many_tokens(system, p, error);
        if ((guint32)needed[p] > space->packing->fields[p].most &&
            x->repacked > REPACKS_PER_STATE * (guint64)space->n_states + FREE_REPACKS)
            common = MAX(common, needed[p]);
    }
    for (guint p = 0; p < system->n_places; p++)
        needed[p] = MAX(MAX(needed[p], common), (gint32)space->packing->fields[p].most);

    g_autoptr(PlPacking) old = space->packing;
    space->packing = pl_packing_new(system->n_places, needed);
    PlBudget budget = pl_graph_budget(space, x->n_expanded, x->job);
    if (!pl_budget_take(&budget, 0, error) ||
        !(resize_states(x, x->state_capacity, NULL) || resize_states(x, space->n_states, error)) ||
        !pl_repack(old, space->packing, space->markings, space->n_states, x->job, error) ||
        !resize_pending(x, error))
        return FALSE;
    x->repacked += space->n_states;
    return index_states(x, (guint64)x->mask + 1, error);
}

/* Fires on a packed marking. FALSE when a place outgrows its field. */
PL_INLINE gboolean fire_packed(const PlBitField *fields, PlRow changes, const gint32 *tokens,
                               const guint64 *from, guint64 *restrict to, guint n_words)
{
    gboolean fits = TRUE;
    memcpy(to, from, n_words * sizeof *to);
    for (guint i = 0; i < changes.n; i++) {
        const PlEntry change = changes.at[i];
        const PlBitField field = fields[change.node];
        to[n_words == 1 ? 0 : field.word] += (guint64)(gint64)change.weight << field.shift;
        fits &= (guint32)(tokens[change.node] + change.weight) <= MIN(field.most, PL_MAX_TOKENS);
    }
    return fits;
}

/* Adds the arcs of the next state to the batch or, when one does not fit the packing, sets `overflowing`. */
PL_INLINE gboolean expand(Explorer *x, guint n_words, const PlTransition **overflowing, GError **error)
{
    PlSpace *space = x->space;
    const PlTransition *transitions = space->system->transitions;
    const guint64 *words = space->markings + (gsize)x->n_expanded * n_words;
    const guint32 first = space->start[x->n_expanded];
    guint count;
    pl_unpack(space->packing, words, &x->marking);
    const PlArcLabel *choices = pl_enabling_index_choices(x->enabling, &x->marking, &count, error);
    if (!choices)
        return FALSE;
    for (guint i = 0; i < count; i++) {
        const PlTransition *transition = &transitions[choices[i].transition];
        guint64 *next = x->pending + (gsize)(x->n_pending + i) * n_words;
        const PlRow change = G_UNLIKELY(transition->n_varying > 0)
                                 ? pl_firing_change(transition, x->marking.tokens, x->change)
                                 : transition->change;
        if (!fire_packed(space->packing->fields, change, x->marking.tokens, words, next, n_words)) {
            *overflowing = transition;
            return TRUE;
        }
        const guint64 hash = x->hashes[x->n_pending + i] = hash_words(next, n_words);
        __builtin_prefetch(&x->slots[hash & x->mask]);
        guint32 label = *label_slot(x, choices[i]);
        if (!label && !(label = add_label(x, choices[i], first + i, error)))
            return FALSE;
        if (space->wide)
            space->wide[first + i] = label - 1;
        else
            space->narrow[first + i] = (guint8)(label - 1);
    }
    x->n_pending += count;
    space->start[++x->n_expanded] = first + count;
    space->n_deadlocks += count == 0;
    space->n_tangible += count == 0 || pl_is_timed(&transitions[choices[0].transition]);
    return TRUE;
}

/* Gives each arc of the batch its target, adding the states that are new. */
PL_INLINE void resolve(Explorer *x, guint n_words)
{
    PlSpace *space = x->space;
    guint32 *targets = space->target + space->start[x->n_expanded] - x->n_pending;
    guint32 *slots = x->slots;
    const guint32 mask = x->mask;
    const guint count = x->n_pending;
    for (guint i = 0; i < count; i++) {
        const guint64 *words = x->pending + (gsize)i * n_words;
        const guint32 tag = tag_of(x->hashes[i], mask);
        guint32 slot = (guint32)x->hashes[i] & mask;
        for (;; slot = (slot + 1) & mask) {
            if (!slots[slot]) {
                memcpy(space->markings + (gsize)space->n_states * n_words, words, n_words * sizeof *words);
                slots[slot] = tag | ++space->n_states;
                break;
            }
            if ((slots[slot] & ~mask) == tag &&
                memcmp(space->markings + (gsize)((slots[slot] & mask) - 1) * n_words, words,
                       n_words * sizeof *words) == 0)
                break;
        }
        targets[i] = (slots[slot] & mask) - 1;
    }
    x->n_pending = 0;
}

PL_INLINE gboolean run_batch_of_width(Explorer *x, guint n_words, GError **error)
{
    const PlTransition *overflowing = NULL;
    while (x->n_expanded < x->space->n_states && x->n_pending < BATCH && !overflowing)
        if (!expand(x, n_words, &overflowing, error))
            return FALSE;
    resolve(x, n_words);
    return !overflowing || widen(x, overflowing, error);
}

/* The compiler makes a version without loops for markings of one word, and of two. */
static gboolean run_batch(Explorer *x, GError **error)
{
    const guint n_words = x->space->packing->n_words;
    if (n_words == 1)
        return run_batch_of_width(x, 1, error);
    return n_words == 2 ? run_batch_of_width(x, 2, error) : run_batch_of_width(x, n_words, error);
}

static gboolean within_limits(const Explorer *x, GError **error)
{
    const PlSpace *space = x->space;
    const guint64 most = x->job->limits.max_states;
    const guint32 n_vanishing = x->n_expanded - space->n_tangible;
    const guint64 basis = MAX(most, MIN_LIMIT_FOR_VANISHING);
    if (space->n_tangible > most)
        return pl_fail(error, PL_ERROR_LIMIT,
                       _("the net has more than %s tangible markings; raise the limit on states, or use "
                         "bounds, a decomposition or simulation instead"),
                       pl_count(most).text);
    if (n_vanishing / VANISHING_PER_TANGIBLE > basis)
        return pl_fail(error, PL_ERROR_LIMIT,
                       _("the net has more than %s vanishing markings; raise the limit on states, or use "
                         "bounds, a decomposition or simulation instead"),
                       pl_count(basis * VANISHING_PER_TANGIBLE).text);
    PlBudget budget = pl_graph_budget(space, x->n_expanded, x->job);
    return pl_budget_take(&budget, ((guint64)x->mask + 1) * sizeof *x->slots, error);
}

static gboolean begin(Explorer *x, const PlSystem *system, GError **error)
{
    PlSpace *space = x->space = g_new0(PlSpace, 1);
    space->system = system;
    space->packing = pl_packing_new(system->n_places, system->marking);
    x->enabling = pl_enabling_index_new(system);
    x->marking = pl_unpacked_new(system->n_places);
    x->change = g_new(PlEntry, system->n_places);
    x->pending_capacity = BATCH + system->n_transitions;
    x->hashes = g_new(guint64, x->pending_capacity);
    if (!resize_pending(x, error) || !index_labels(x, FIRST_TABLE_SIZE, error) || !resize_states(x, 1, error))
        return FALSE;
    pl_pack(space->packing, system->marking, space->markings);
    space->n_states = 1;
    space->start[0] = 0;
    return index_states(x, FIRST_TABLE_SIZE, error);
}

static gboolean search(Explorer *x, GError **error)
{
    const PlSpace *space = x->space;
    guint64 next_check = FIRST_GROWTH_CHECK;
    for (guint batch = 0; x->n_expanded < space->n_states; batch++) {
        g_autoptr(GError) limit = NULL;
        if (batch % BATCHES_PER_REPORT == 0)
            pl_job_report(x->job, -1,
                          ngettext("Exploring: %s marking", "Exploring: %s markings", space->n_states),
                          pl_count(space->n_states).text);
        if (!pl_job_continues(x->job, error) || !reserve(x, error) || !run_batch(x, error))
            return FALSE;
        if (!within_limits(x, &limit) || space->n_states >= next_check) {
            next_check *= 4;
            if (!pl_graph_check_growth(space, x->job, error))
                return FALSE;
        }
        if (limit) {
            g_propagate_error(error, g_steal_pointer(&limit));
            return FALSE;
        }
    }
    return TRUE;
}

PlSpace *pl_space_explore(const PlSystem *system, PlJob *job, GError **error)
{
    if (!pl_method_check(&pl_method_reachability, system, error))
        return NULL;
    g_auto(Explorer) x = {.job = job};
    if (!begin(&x, system, error) || !search(&x, error))
        return NULL;
    g_clear_pointer(&x.slots, g_free);
    if (!resize_states(&x, x.space->n_states, error) ||
        !resize_arcs(&x, x.space->start[x.space->n_states], error) ||
        !pl_graph_find_components(x.space, job, error))
        return NULL;
    return g_steal_pointer(&x.space);
}
