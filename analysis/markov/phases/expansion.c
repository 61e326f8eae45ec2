/* Breadth-first search over the product of a reachability graph and the state of the clocks. As in the
 * simulator, every marking counts for a clock, vanishing ones too. */
#include "analysis/markov/phases/expansion.h"

#include <glib/gi18n.h>

#include "analysis/base/text.h"
#include "analysis/markov/phases/overlap.h"
#include "analysis/markov/phases/servers.h"
#include "analysis/states/graph.h"
#include "analysis/system/firing-time.h"

#define MAX_ARCS (G_MAXINT32 / 2) /* and so states: what the solvers can number */

typedef struct {
    PlArcLabel label;
    gboolean silent;
} Label;

typedef struct {
    const PlSpace *markings;
    const PlSystem *system;
    PlJob *job;
    PlBudget budget;
    PlSpace *space;
    guint64 n_arcs, start_room, target_room, label_room;

    PlStateTable *table;
    GHashTable *labels;    /* from a Label of a phase to its index plus one */
    guint8 *ordered;       /* by transition */
    GHashTable *resumable; /* see resumable_key() */

    PlPhaseState from;      /* the state being expanded, whose servers are in `servers` */
    GArray *servers, *next; /* PlServer */
    PlUnpacked marking;
} Expander;

static void expander_clear(Expander *x)
{
    pl_space_free(x->space);
    pl_state_table_free(x->table);
    g_hash_table_unref(x->labels);
    g_hash_table_unref(x->resumable);
    g_free(x->ordered);
    g_array_unref(x->servers);
    g_array_unref(x->next);
    pl_unpacked_clear(&x->marking);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Expander, expander_clear)

/* Labels. Those of the graph of markings keep their indices. */

static guint hash_label(gconstpointer data)
{
    const Label *key = data;
    guint64 bits;
    memcpy(&bits, &key->label.factor, sizeof bits);
    return (guint)(bits ^ (bits >> 32)) + 2 * key->label.transition + (guint)key->silent;
}

static gboolean labels_equal(gconstpointer left, gconstpointer right)
{
    const Label *a = left, *b = right;
    return a->label.transition == b->label.transition && a->label.factor == b->label.factor &&
           a->silent == b->silent;
}

static guint32 phase_label(Expander *x, Label key)
{
    guint32 found = GPOINTER_TO_UINT(g_hash_table_lookup(x->labels, &key));
    if (!found) {
        found = x->markings->n_labels + g_hash_table_size(x->labels) + 1;
        g_hash_table_insert(x->labels, g_memdup2(&key, sizeof key), GUINT_TO_POINTER(found));
    }
    return found - 1;
}

static gboolean finish_labels(Expander *x, GError **error)
{
    PlSpace *space = x->space;
    space->n_labels = x->markings->n_labels + g_hash_table_size(x->labels);
    space->labels = g_new0(PlArcLabel, space->n_labels + 1);
    space->silent = g_new0(guint8, space->n_labels + 1);
    for (guint32 i = 0; i < x->markings->n_labels; i++)
        space->labels[i] = x->markings->labels[i];
    GHashTableIter iter;
    g_hash_table_iter_init(&iter, x->labels);
    for (gpointer key, index; g_hash_table_iter_next(&iter, &key, &index);) {
        space->labels[GPOINTER_TO_UINT(index) - 1] = ((const Label *)key)->label;
        space->silent[GPOINTER_TO_UINT(index) - 1] = (guint8)((const Label *)key)->silent;
    }
    if (space->n_labels > PL_NARROW_LABELS)
        return TRUE;
    if (!(space->narrow = pl_block_new(&x->budget, x->n_arcs + 1, sizeof *space->narrow, error)))
        return FALSE;
    for (guint64 arc = 0; arc < x->n_arcs; arc++)
        space->narrow[arc] = (guint8)space->wide[arc];
    g_clear_pointer(&space->wide, g_free);
    return TRUE;
}

/* General clocks. */

/* A member of `resumable`: a general transition with age memory, and a component in which it can fire. */
static gpointer resumable_key(const Expander *x, guint32 marking, guint32 transition)
{
    return GSIZE_TO_POINTER((gsize)pl_graph_component(x->markings, marking) * x->system->n_transitions +
                            transition + 1);
}

static gboolean find_resumable(Expander *x, GError **error)
{
    const PlSpace *markings = x->markings;
    for (guint32 i = 0; i < markings->n_states; i++) {
        for (guint32 arc = markings->start[i]; arc < markings->start[i + 1]; arc++) {
            const guint32 t = pl_graph_transition(markings, arc);
            if (x->system->transitions[t].age_memory && pl_has_general_clock(&x->system->transitions[t]))
                g_hash_table_add(x->resumable, resumable_key(x, i, t));
        }
        if (!pl_pass_continues(x->job, i, error))
            return FALSE;
    }
    return TRUE;
}

/* Whether a clock outlasts a step to the unpacked marking. One that can never resume is forgotten. */
static gboolean clock_survives(const Expander *x, guint32 clock, guint32 marking)
{
    if (!x->system->transitions[clock].age_memory)
        return pl_busy_servers(x->system, clock, x->marking.tokens) > 0;
    return !x->markings->recurrent[pl_graph_component(x->markings, marking)] ||
           g_hash_table_contains(x->resumable, resumable_key(x, marking, clock));
}

/* Starts the general clock of a state's marking, unless it has begun already. */
static gboolean start_clock(Expander *x, PlPhaseState *state, GError **error)
{
    const PlSpace *markings = x->markings;
    for (guint32 arc = markings->start[state->marking]; arc < markings->start[state->marking + 1]; arc++) {
        const PlArcLabel label = markings->labels[pl_graph_label(markings, arc)];
        if (!pl_has_general_clock(&x->system->transitions[label.transition]))
            continue;
        if (label.factor > 1 || (state->clock != PL_NONE && state->clock != label.transition)) {
            const gboolean waits = state->clock != PL_NONE && x->system->transitions[state->clock].age_memory;
            pl_unpack(markings->packing, pl_graph_words(markings, state->marking), &x->marking);
            return pl_check_one_clock(x->system, x->marking.tokens, waits ? state->clock : PL_NONE, error);
        }
        state->clock = label.transition;
    }
    return TRUE;
}

/* Arcs. Each leads to a state whose servers are in `next`. */

static void reset_next(Expander *x)
{
    g_array_append_vals(g_array_set_size(x->next, 0), x->servers->data, x->servers->len);
}

static gboolean add_arc(Expander *x, guint32 label, PlPhaseState to, GError **error)
{
    PlSpace *space = x->space;
    to.n_servers = x->next->len;
    to.servers = (gconstpointer)x->next->data;
    const guint32 target = pl_state_table_add(x->table, to, &x->budget, error);
    if (target == PL_NONE ||
        !pl_block_reserve(&space->target, &x->target_room, x->n_arcs + 1, sizeof(guint32), &x->budget,
                          error) ||
        !pl_block_reserve(&space->wide, &x->label_room, x->n_arcs + 1, sizeof(guint32), &x->budget, error))
        return FALSE;
    space->target[x->n_arcs] = target;
    space->wide[x->n_arcs++] = label;
    return TRUE;
}

/* `arc` is of the graph of markings. */
static gboolean add_firing(Expander *x, guint32 arc, guint32 label, GError **error)
{
    const PlSpace *markings = x->markings;
    PlPhaseState to = {.marking = markings->target[arc],
                       .clock =
                           x->from.clock == pl_graph_transition(markings, arc) ? PL_NONE : x->from.clock};
    if (x->next->len > 0 || to.clock != PL_NONE)
        pl_unpack(markings->packing, pl_graph_words(markings, to.marking), &x->marking);
    pl_servers_interrupt(x->next, x->system, x->marking.tokens);
    if (to.clock != PL_NONE && !clock_survives(x, to.clock, to.marking))
        to.clock = PL_NONE;
    return start_clock(x, &to, error) && add_arc(x, label, to, error);
}

/* The ends of a phase for `alike` servers, of which the first is at `position`. */
static gboolean add_phase(Expander *x, guint32 arc, guint position, guint alike, guint32 index,
                          GError **error)
{
    const guint32 t = pl_graph_transition(x->markings, arc);
    const PlTransition *transition = &x->system->transitions[t];
    const PlPhase phase = pl_time_phase(transition, index);
    const double factor = alike * phase.rate / transition->rate;
    if (phase.onward > 0) {
        reset_next(x);
        pl_servers_advance(x->next, t, position, x->ordered[t]);
        if (!add_arc(x, phase_label(x, (Label){{t, factor * phase.onward}, TRUE}), x->from, error))
            return FALSE;
    }
    if (phase.onward >= 1)
        return TRUE;
    reset_next(x);
    pl_servers_finish(x->next, t, position);
    return add_firing(x, arc, phase_label(x, (Label){{t, factor * (1 - phase.onward)}, FALSE}), error);
}

static gboolean add_phases(Expander *x, guint32 arc, GError **error)
{
    const PlArcLabel label = x->markings->labels[pl_graph_label(x->markings, arc)];
    const guint busy = (guint)label.factor;
    guint count;
    const guint first = pl_servers_find(x->servers, label.transition, &count);
    const PlServer *list = (gconstpointer)x->servers->data;
    for (guint position = 0, end; position < busy; position = end) {
        const guint32 phase = position < count ? list[first + position].phase : 0;
        end = position < count || x->ordered[label.transition] ? position + 1 : busy;
        while (!x->ordered[label.transition] && end < MIN(count, busy) && list[first + end].phase == phase)
            end++;
        if (!add_phase(x, arc, position, end - position, phase, error) ||
            !pl_pass_continues(x->job, position + 1, error))
            return FALSE;
    }
    return TRUE;
}

static gboolean expand(Expander *x, guint32 state, GError **error)
{
    const PlSpace *markings = x->markings;
    x->from = pl_state_table_get(x->table, state);
    g_array_append_vals(g_array_set_size(x->servers, 0), x->from.servers, x->from.n_servers);
    for (guint32 arc = markings->start[x->from.marking]; arc < markings->start[x->from.marking + 1]; arc++) {
        reset_next(x);
        const gboolean has_phases = (x->system->transitions[pl_graph_transition(markings, arc)].features &
                                     PL_FEATURE_PHASE_TYPE) != 0;
        if (!(has_phases ? add_phases(x, arc, error)
                         : add_firing(x, arc, pl_graph_label(markings, arc), error)))
            return FALSE;
    }
    x->space->n_tangible += pl_graph_is_tangible(markings, x->from.marking) ? 1 : 0;
    x->space->n_deadlocks += pl_graph_is_dead(markings, x->from.marking) ? 1 : 0;
    return TRUE;
}

static gboolean within_limits(const Expander *x, GError **error)
{
    if (x->space->n_tangible <= x->job->limits.max_states && x->n_arcs <= MAX_ARCS)
        return TRUE;
    return pl_fail(
        error, PL_ERROR_LIMIT,
        _("with the phases of its firing times the net has more than %s states; raise the limit on states, "
          "use fewer phases, or simulate it instead"),
        pl_count(x->space->n_tangible - 1).text);
}

static gboolean search(Expander *x, GError **error)
{
    PlSpace *space = x->space;
    PlPhaseState initial = {.clock = PL_NONE};
    if (!start_clock(x, &initial, error) ||
        pl_state_table_add(x->table, initial, &x->budget, error) == PL_NONE)
        return FALSE;
    for (guint32 i = 0; i < pl_state_table_count(x->table); i++) {
        if (!pl_block_reserve(&space->start, &x->start_room, (guint64)i + 2, sizeof(guint32), &x->budget,
                              error))
            return FALSE;
        space->start[i] = (guint32)x->n_arcs;
        if (!expand(x, i, error) || !within_limits(x, error) || !pl_pass_continues(x->job, i, error))
            return FALSE;
        space->start[i + 1] = (guint32)x->n_arcs;
        if (i % PL_STATES_PER_POLL == 0)
            pl_job_report(x->job, -1,
                          ngettext("Following the clocks: %s state", "Following the clocks: %s states", i),
                          pl_count(i).text);
    }
    space->n_states = pl_state_table_count(x->table);
    return TRUE;
}

static gboolean finish_states(Expander *x, GError **error)
{
    PlSpace *space = x->space;
    const gsize n_words = space->packing->n_words;
    if (!(space->origin = pl_block_new(&x->budget, space->n_states, sizeof(guint32), error)) ||
        !(space->markings = pl_block_new(&x->budget, space->n_states * n_words, sizeof(guint64), error)) ||
        ((x->system->features & PL_FEATURES_GENERAL_CLOCKS) &&
         !(space->clock = pl_block_new(&x->budget, space->n_states, sizeof(guint32), error))))
        return FALSE;
    for (guint32 i = 0; i < space->n_states; i++) {
        const PlPhaseState state = pl_state_table_get(x->table, i);
        space->origin[i] = state.marking;
        memcpy(space->markings + i * n_words, pl_graph_words(x->markings, state.marking),
               n_words * sizeof(guint64));
        if (space->clock)
            space->clock[i] = state.clock;
        if (!pl_pass_continues(x->job, i, error))
            return FALSE;
    }
    return TRUE;
}

PlSpace *pl_space_expand(const PlSpace *markings, PlJob *job, GError **error)
{
    g_auto(Expander) x = {
        .markings = markings,
        .system = markings->system,
        .job = job,
        .budget = pl_graph_budget(markings, markings->n_states, job),
        .space = g_new(PlSpace, 1),
        .table = pl_state_table_new(),
        .labels = g_hash_table_new_full(hash_label, labels_equal, g_free, NULL),
        .resumable = g_hash_table_new(NULL, NULL),
        .servers = g_array_new(FALSE, FALSE, sizeof(PlServer)),
        .next = g_array_new(FALSE, FALSE, sizeof(PlServer)),
        .marking = pl_unpacked_new(markings->system->n_places),
    };
    *x.space = (PlSpace){.system = markings->system, .packing = markings->packing, .parent = markings};
    if (!(x.ordered = pl_servers_find_ordered(markings, job, error)) || !find_resumable(&x, error) ||
        !search(&x, error) || !finish_states(&x, error) || !finish_labels(&x, error) ||
        !pl_graph_find_components(x.space, job, error))
        return NULL;
    return g_steal_pointer(&x.space);
}
