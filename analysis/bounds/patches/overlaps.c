/* The rows by which overlapping patches agree.
 *
 * What two patches both know is the intersection of the spans of their rows of C. A random member of it,
 * modulo a prime, is a *key* that either patch computes from its own places, and that tells apart the values
 * of all the others. Two values that collide only weaken the rows. */
#include "analysis/bounds/patches/relaxation.h"
#include "analysis/bounds/patches/span.h"
#include "analysis/system/node-set.h"

/* Of the patches that share a transition, each is compared with so many of the next. */
#define MAX_NEIGHBOURS 40

typedef struct {
    guint32 patch[2];
    guint rank;          /* of what both know */
    guint64 *weights[2]; /* of the key, beside each patch's places */
} Overlap;

typedef struct {
    PlRelaxation *relaxation;
    const PlSystem *system;
    GRand *random;
    GPtrArray *spans; /* by patch: of its rows of C, by position in its transitions */
    PlNodes *earlier; /* by patch: those that it agrees with so far, ascending */
} Linker;

static void clear_overlap(gpointer data)
{
    g_free(((Overlap *)data)->weights[0]);
    g_free(((Overlap *)data)->weights[1]);
}

static Overlap find_overlap(const Linker *self, guint32 first, guint32 second)
{
    const PlPatch *a = pl_relaxation_patch(self->relaxation, first);
    const PlPatch *b = pl_relaxation_patch(self->relaxation, second);
    g_auto(PlNodes) transitions = pl_nodes_union(a->transitions, b->transitions);
    const guint n_places = a->places.n + b->places.n;
    Overlap overlap = {{first, second}, 0, {g_new0(guint64, a->places.n), g_new0(guint64, b->places.n)}};
    g_autoptr(PlSpan) both = pl_span_new(transitions.n, n_places);
    g_autoptr(PlSpan) of_b = pl_span_new(transitions.n, 0);
    g_autofree guint64 *vector = g_new(guint64, transitions.n + n_places);
    guint64 *combination = vector + transitions.n;
    for (guint i = 0; i < n_places; i++) {
        const gboolean in_b = i >= a->places.n;
        const guint32 place = in_b ? b->places.at[i - a->places.n] : a->places.at[i];
        if (in_b && pl_place_residues(self->system, place, transitions, vector) && !pl_span_add(of_b, vector))
            continue;
        pl_place_residues(self->system, place, transitions, vector);
        memset(combination, 0, n_places * sizeof *combination);
        combination[i] = 1;
        if (pl_span_add(both, vector) || !in_b)
            continue;
        /* The combination's rows cancel, so its part in one patch is minus its part in the other. */
        const guint64 factor = (guint64)g_rand_int(self->random) << 28 | g_rand_int(self->random) | 1;
        for (guint k = 0; k < n_places; k++) {
            const gboolean side = k >= a->places.n;
            guint64 *weight = &overlap.weights[side][side ? k - a->places.n : k];
            *weight = pl_residue_add_product(*weight, side ? PL_SPAN_PRIME - factor : factor, combination[k]);
        }
        overlap.rank++;
    }
    return overlap;
}

/* How a firing changes the key, as one of the two patches sees it. */
static guint64 key_change(const Linker *self, const Overlap *overlap, guint side, guint32 t)
{
    const PlNodes places = pl_relaxation_patch(self->relaxation, overlap->patch[side])->places;
    const PlRow change = self->system->transitions[t].change;
    guint64 sum = 0;
    for (guint i = 0; i < change.n; i++) {
        const guint32 position = pl_nodes_position(places, change.at[i].node);
        if (position != PL_NONE)
            sum = pl_residue_add_product(sum, overlap->weights[side][position],
                                         pl_residue(change.at[i].weight));
    }
    return sum;
}

/* Both keys start at 0. So they are equal in every reachable marking if each firing changes them alike. */
static gboolean keys_agree(const Linker *self, const Overlap *overlap)
{
    for (guint side = 0; side < 2; side++) {
        const PlNodes transitions = pl_relaxation_patch(self->relaxation, overlap->patch[side])->transitions;
        for (guint i = 0; i < transitions.n; i++)
            if (key_change(self, overlap, 0, transitions.at[i]) !=
                key_change(self, overlap, 1, transitions.at[i]))
                return FALSE;
    }
    return TRUE;
}

/* Whether a third patch knows the key too. */
static gboolean knows_key(const Linker *self, guint32 third, PlNodes shared, const guint64 *changes)
{
    const PlNodes transitions = pl_relaxation_patch(self->relaxation, third)->transitions;
    g_autofree guint64 *vector = g_new0(guint64, transitions.n + 1);
    for (guint i = 0; i < shared.n; i++) {
        const guint32 position = pl_nodes_position(transitions, shared.at[i]);
        if (position != PL_NONE)
            vector[position] = changes[i];
        else if (changes[i] != 0)
            return FALSE;
    }
    return pl_span_reduce(self->spans->pdata[third], vector);
}

/* The events on which the two do not agree yet through a third patch that knows all that they share. */
static PlNodes events_to_link(const Linker *self, const Overlap *overlap)
{
    const PlPatch *a = pl_relaxation_patch(self->relaxation, overlap->patch[0]);
    const PlPatch *b = pl_relaxation_patch(self->relaxation, overlap->patch[1]);
    g_auto(PlNodes) shared = {0};
    for (guint i = 0; i < a->transitions.n; i++)
        if (pl_nodes_position(b->transitions, a->transitions.at[i]) != PL_NONE)
            pl_nodes_add(&shared, a->transitions.at[i]);
    g_autofree guint64 *changes = g_new(guint64, shared.n);
    PlNodes events = {0};
    guint32 last_set = PL_NONE;
    for (guint i = 0; i < shared.n; i++) {
        const guint32 t = shared.at[i], set = self->relaxation->surroundings->conflicts->set_of[t];
        changes[i] = key_change(self, overlap, 0, t);
        /* The time decides the firings of an exponential that both own, and one member those of a conflict.
         */
        if (set != last_set && (self->system->transitions[t].timing != PL_EXPONENTIAL ||
                                !pl_patch_owns(a, t) || !pl_patch_owns(b, t)))
            pl_nodes_add(&events, t);
        last_set = set;
    }
    if (overlap->rank > 0)
        pl_nodes_add(&events, PL_TIME_EVENT);

    const PlNodes thirds = self->earlier[overlap->patch[0]];
    for (guint k = 0; k < thirds.n && events.n > 0; k++) {
        if (pl_nodes_position(self->earlier[overlap->patch[1]], thirds.at[k]) == PL_NONE ||
            !knows_key(self, thirds.at[k], shared, changes))
            continue;
        const PlNodes seen = pl_relaxation_patch(self->relaxation, thirds.at[k])->transitions;
        guint kept = 0;
        for (guint i = 0; i < events.n; i++)
            if (events.at[i] != PL_TIME_EVENT && pl_nodes_position(seen, events.at[i]) == PL_NONE)
                events.at[kept++] = events.at[i];
        events.n = kept;
    }
    return events;
}

/* Numbers the keys as they come, and gives each state that of its own. `keys` stores them. */
static guint32 *classify(const Linker *self, const Overlap *overlap, guint side, GHashTable *classes,
                         guint64 *keys)
{
    const PlPatch *patch = pl_relaxation_patch(self->relaxation, overlap->patch[side]);
    guint32 *class_of = g_new(guint32, patch->n_states);
    for (guint32 s = 0; s < patch->n_states; s++) {
        guint64 *key = &keys[g_hash_table_size(classes)];
        *key = 0;
        for (guint i = 0; i < patch->places.n; i++)
            if (overlap->weights[side][i] != 0)
                *key = pl_residue_add_product(
                    *key, overlap->weights[side][i],
                    pl_residue(pl_patch_marking(patch, s)[i] - self->system->marking[patch->places.at[i]]));
        const guint64 *found = g_hash_table_lookup(classes, key);
        if (!found)
            g_hash_table_add(classes, key);
        class_of[s] = (guint32)((found ? found : key) - keys);
    }
    return class_of;
}

static void add_rows(const Linker *self, const Overlap *overlap, PlNodes events)
{
    PlRelaxation *relaxation = self->relaxation;
    const PlPatch *patches[] = {pl_relaxation_patch(relaxation, overlap->patch[0]),
                                pl_relaxation_patch(relaxation, overlap->patch[1])};
    g_autofree guint64 *keys = g_new(guint64, (gsize)patches[0]->n_states + patches[1]->n_states);
    g_autoptr(GHashTable) classes = g_hash_table_new(g_int64_hash, g_int64_equal);
    g_autofree guint32 *first = classify(self, overlap, 0, classes, keys);
    g_autofree guint32 *second = classify(self, overlap, 1, classes, keys);
    g_autofree guint32 *row_of = g_new(guint32, g_hash_table_size(classes));
    for (guint e = 0; e < events.n; e++) {
        memset(row_of, 0xff, g_hash_table_size(classes) * sizeof *row_of);
        for (guint side = 0; side < 2; side++)
            for (guint32 v = 0; v < patches[side]->n_variables; v++) {
                const PlVariable *variable = &patches[side]->variables[v];
                const double factor = pl_event_factor(patches[side], variable, events.at[e]);
                if (factor == 0)
                    continue;
                guint32 *row = &row_of[(side ? second : first)[variable->state]];
                if (*row == PL_NONE)
                    *row = pl_relaxation_add_row(relaxation, FALSE,
                                                 events.at[e] == PL_TIME_EVENT ? relaxation->rate : 1);
                pl_relaxation_add(relaxation, overlap->patch[side], v, *row, side ? -factor : factor);
            }
    }
}

static gint by_falling_rank(gconstpointer left, gconstpointer right)
{
    return (gint)((const Overlap *)right)->rank - (gint)((const Overlap *)left)->rank;
}

static gboolean find_overlaps(const Linker *self, GArray *overlaps, const PlJob *job)
{
    for (guint32 i = 0; i < self->relaxation->patches->len; i++) {
        const PlPatch *patch = pl_relaxation_patch(self->relaxation, i);
        PlSpan *span = pl_span_new(patch->transitions.n, 0);
        g_ptr_array_add(self->spans, span);
        g_autofree guint64 *vector = g_new(guint64, patch->transitions.n + 1);
        for (guint k = 0; k < patch->places.n; k++)
            if (pl_place_residues(self->system, patch->places.at[k], patch->transitions, vector))
                pl_span_add(span, vector);

        g_auto(PlNodes) neighbours = {0};
        for (guint k = 0; k < patch->transitions.n; k++) {
            const PlNodes sharing = self->relaxation->patches_at[patch->transitions.at[k]];
            const guint32 position = pl_nodes_position(sharing, i);
            for (guint next = position + 1; next < sharing.n && next <= position + MAX_NEIGHBOURS; next++)
                pl_nodes_add(&neighbours, sharing.at[next]);
        }
        pl_nodes_sort(&neighbours);
        for (guint k = 0; k < neighbours.n; k++) {
            if (!pl_job_continues(job, NULL))
                return FALSE;
            const Overlap overlap = find_overlap(self, i, neighbours.at[k]);
            g_array_append_val(overlaps, overlap);
        }
    }
    g_array_sort(overlaps, by_falling_rank);
    return TRUE;
}

gboolean pl_relaxation_add_overlaps(PlRelaxation *relaxation, const PlJob *job)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autoptr(GPtrArray) spans = g_ptr_array_new_with_free_func((GDestroyNotify)pl_span_free);
    g_autofree PlNodes *earlier = g_new0(PlNodes, relaxation->patches->len + 1);
    const Linker self = {relaxation, relaxation->surroundings->system, random, spans, earlier};
    g_autoptr(GArray) overlaps = g_array_new(FALSE, FALSE, sizeof(Overlap));
    g_array_set_clear_func(overlaps, clear_overlap);
    gboolean continues = find_overlaps(&self, overlaps, job);
    for (guint i = 0; i < overlaps->len && continues; i++) {
        const Overlap *overlap = &g_array_index(overlaps, Overlap, i);
        g_auto(PlNodes) events = events_to_link(&self, overlap);
        if (events.n > 0 && keys_agree(&self, overlap))
            add_rows(&self, overlap, events);
        for (guint side = 0; side < 2; side++) {
            pl_nodes_add(&earlier[overlap->patch[side]], overlap->patch[!side]);
            pl_nodes_sort(&earlier[overlap->patch[side]]);
        }
        continues = pl_job_continues(job, NULL);
    }
    for (guint i = 0; i < relaxation->patches->len; i++)
        pl_nodes_clear(&earlier[i]);
    return continues;
}
