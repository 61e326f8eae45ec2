#include "analysis/states/behaviour.h"

#include <glib/gi18n.h>

#include "analysis/states/graph.h"
#include "analysis/system/features.h"
#include "analysis/system/firing.h"

enum { MANY_FIRINGS = 64 }; /* from one state, after which the job is polled at once */

typedef struct {
    PlBehaviour *behaviour;
    const PlSpace *space;
    PlUnpacked marking;
    guint8 *may_disable; /* by transition: whether the structure lets it disable another */

    /* By transition: its greatest degree in the recurrent class at hand, and in how many classes it fires. */
    gint32 *class_degree;
    guint32 *n_classes;
    GArray *fired; /* guint32: the transitions with a class degree */
} Scan;

static void scan_clear(Scan *s)
{
    pl_unpacked_clear(&s->marking);
    g_free(s->may_disable);
    g_free(s->class_degree);
    g_free(s->n_classes);
    g_array_unref(s->fired);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Scan, scan_clear)

static void behaviour_free(PlBehaviour *behaviour)
{
    g_free(behaviour->deadlock_sequence);
    g_free(behaviour->timeless_trap);
    g_free(behaviour->place_bounds);
    g_free(behaviour->enabling_bounds);
    g_free(behaviour->liveness_bounds);
    g_free(behaviour);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlBehaviour, behaviour_free)

static void mark_read(const PlExpr *expr, guint8 *read)
{
    guint count = 0;
    const guint32 *places = expr ? pl_expr_places(expr, &count) : NULL;
    for (guint i = 0; i < count; i++)
        read[places[i]] = TRUE;
}

static guint8 *find_disablers(const PlSystem *system)
{
    g_autofree guint8 *read = g_new0(guint8, system->n_places);
    for (guint t = 0; t < system->n_transitions; t++) {
        mark_read(system->transitions[t].guard, read);
        mark_read(system->transitions[t].rate_expr, read);
    }
    guint8 *may_disable = g_new0(guint8, system->n_transitions);
    if (system->features & PL_FEATURE_VARYING_ARC)
        return memset(may_disable, TRUE, system->n_transitions);
    for (guint p = 0; p < system->n_places; p++) {
        const PlPlace *place = &system->places[p];
        const gboolean gain_matters = place->inhibited.n > 0 || place->capacity != PL_INFINITE;
        for (guint i = 0; i < place->change.n; i++)
            if (read[p] || (place->change.at[i].weight > 0 ? gain_matters : place->consumers.n > 1))
                may_disable[place->change.at[i].node] = TRUE;
    }
    return may_disable;
}

static void check_persistence(Scan *s, guint32 state, guint32 fired)
{
    const PlSpace *space = s->space;
    const PlSystem *system = space->system;
    const PlTransition *transition = &system->transitions[fired];
    gint32 *tokens = s->marking.tokens;
    pl_fire(transition, tokens);
    for (guint32 arc = space->start[state]; s->behaviour->persistent && arc < space->start[state + 1];
         arc++) {
        const guint32 t = pl_graph_transition(space, arc);
        const PlTransition *other = &system->transitions[t];
        if (t != fired && pl_firing_rate(other, pl_enabling_degree(system, other, tokens), tokens) == 0) {
            s->behaviour->persistent = FALSE;
            s->behaviour->conflict_state = state;
            s->behaviour->disabler = fired;
            s->behaviour->disabled = t;
        }
    }
    for (guint i = 0; i < transition->change.n; i++)
        tokens[transition->change.at[i].node] -= transition->change.at[i].weight;
    for (guint i = 0; i < transition->n_varying; i++) {
        const guint32 p = transition->varying[i].place;
        tokens[p] = pl_field_read(space->packing->fields[p], pl_graph_words(space, state));
    }
}

static void scan_state(Scan *s, guint32 state, gboolean recurrent)
{
    const PlSpace *space = s->space;
    const PlSystem *system = space->system;
    PlBehaviour *b = s->behaviour;
    pl_unpack(space->packing, pl_graph_words(space, state), &s->marking);
    for (guint i = 0; i < s->marking.n_marked; i++) {
        const guint32 p = s->marking.marked[i];
        b->place_bounds[p] = MAX(b->place_bounds[p], s->marking.tokens[p]);
    }
    for (guint32 arc = space->start[state]; arc < space->start[state + 1]; arc++) {
        const guint32 t = pl_graph_transition(space, arc);
        const gint32 degree = pl_enabling_degree(system, &system->transitions[t], s->marking.tokens);
        b->enabling_bounds[t] = MAX(b->enabling_bounds[t], degree);
        if (recurrent && degree > s->class_degree[t]) {
            if (s->class_degree[t] == 0)
                g_array_append_val(s->fired, t);
            s->class_degree[t] = degree;
        }
        if (b->persistent && s->may_disable[t])
            check_persistence(s, state, t);
    }
    if (pl_graph_is_dead(space, state))
        b->deadlock = MIN(b->deadlock, state);
}

/* Every marking leads to some recurrent class, so L(t) is the least over them of t's greatest degree. */
static void close_class(Scan *s)
{
    gint32 *bounds = s->behaviour->liveness_bounds;
    for (guint i = 0; i < s->fired->len; i++) {
        const guint32 t = g_array_index(s->fired, guint32, i);
        bounds[t] = s->n_classes[t]++ ? MIN(bounds[t], s->class_degree[t]) : s->class_degree[t];
        s->class_degree[t] = 0;
    }
    g_array_set_size(s->fired, 0);
}

static gboolean scan_graph(PlBehaviour *b, PlJob *job, GError **error)
{
    const PlSpace *space = b->space;
    const PlSystem *system = space->system;
    g_auto(Scan) s = {b,
                      space,
                      pl_unpacked_new(system->n_places),
                      find_disablers(system),
                      g_new0(gint32, system->n_transitions),
                      g_new0(guint32, system->n_transitions),
                      g_array_new(FALSE, FALSE, sizeof(guint32))};
    g_auto(PlMembers) members = {0};
    PlBudget budget = pl_graph_budget(space, space->n_states, job);
    if (!pl_graph_members(space, &members, &budget, error))
        return FALSE;
    pl_job_report(job, -1, _("Checking liveness and bounds"));
    for (guint32 c = 0; c < space->n_components; c++) {
        for (guint32 m = members.first[c]; m < members.first[c + 1]; m++) {
            scan_state(&s, members.states[m], space->recurrent[c]);
            /* Persistence costs the square of the firings from a state. */
            const gboolean costly = pl_space_n_firings_from(space, members.states[m]) > MANY_FIRINGS;
            if (!(costly ? pl_job_continues(job, error) : pl_pass_continues(job, m, error)))
                return FALSE;
        }
        close_class(&s);
    }
    b->live = space->n_deadlocks == 0;
    for (guint t = 0; t < system->n_transitions; t++) {
        if (s.n_classes[t] < space->n_recurrent) {
            b->liveness_bounds[t] = 0;
            b->live = FALSE;
        }
        b->ignores_delays |= !pl_timing_info(system->transitions[t].timing)->memoryless;
    }
    if (space->n_recurrent == 1) {
        b->n_home_states = members.first[1];
        b->home_state = members.states[0];
    }
    return TRUE;
}

static gpointer compute(const PlSystem *system, G_GNUC_UNUSED guint64 argument, PlJob *job, GError **error)
{
    const PlSpace *space = pl_state_space(system, job, error);
    if (!space)
        return NULL;
    g_autoptr(PlBehaviour) b = g_new(PlBehaviour, 1);
    *b = (PlBehaviour){
        .space = space,
        .deadlock = PL_NONE,
        .reversible = space->n_components == 1,
        .n_recurrent_classes = space->n_recurrent,
        .home_state = PL_NONE,
        .persistent = TRUE,
        .conflict_state = PL_NONE,
        .disabler = PL_NONE,
        .disabled = PL_NONE,
        .place_bounds = g_new0(gint32, system->n_places),
        .enabling_bounds = g_new0(gint32, system->n_transitions),
        .liveness_bounds = g_new0(gint32, system->n_transitions),
    };
    if (!scan_graph(b, job, error))
        return NULL;
    if (b->deadlock != PL_NONE &&
        !(b->deadlock_sequence = pl_graph_path(space, b->deadlock, &b->deadlock_length, job, error)))
        return NULL;
    GArray *trap = pl_graph_timeless_trap(space, job, error);
    if (!trap)
        return NULL;
    b->timeless_trap_length = trap->len;
    b->timeless_trap = (gpointer)g_array_free(trap, FALSE);
    return g_steal_pointer(&b);
}

static const PlAnalysis analysis = {PL_SCOPE_ALL, compute, (GDestroyNotify)behaviour_free};

const PlBehaviour *pl_behaviour(const PlSystem *system, PlJob *job, GError **error)
{
    return pl_system_result(system, &analysis, 0, job, error);
}

const PlBehaviour *pl_behaviour_peek(const PlSystem *system)
{
    return pl_system_peek(system, &analysis, 0);
}
