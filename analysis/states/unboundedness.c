/* Proves a net unbounded by a firing sequence that leads from a marking to a greater one. Inhibitors,
 * capacities, guards and priorities can stop such a sequence from repeating, so it counts only when none of
 * them can notice the tokens gained. */
#include "analysis/states/graph.h"

#include "analysis/system/firing.h"
#include "analysis/system/origins.h"
#include <glib/gi18n.h>

enum {
    PATHS = 24,         /* back from the frontier, in one check */
    BASE_WORK = 100000, /* beside what is proportional to the graph: under a millisecond */
    MAX_NAMES = 6,
};

typedef struct {
    const PlSpace *space;
    const PlSystem *system;
    const PlJob *job;
    gint64 work; /* what is left, in places and transitions looked at */

    /* From a new state back towards the initial one. */
    guint32 *path;
    guint length;

    gint32 *high, *marking;
    guint8 *grows;
} Search;

/* Whether to go on at this step of a loop. A cancelled job leaves no work. */
static gboolean continues(Search *s, guint step)
{
    if (pl_pass_continues(s->job, step, NULL))
        return TRUE;
    s->work = 0;
    return FALSE;
}

static gboolean reads_growth(const Search *s, const PlExpr *expr)
{
    guint count = 0;
    const guint32 *places = expr ? pl_expr_places(expr, &count) : NULL;
    for (guint i = 0; i < count; i++)
        if (s->grows[places[i]])
            return TRUE;
    return FALSE;
}

/* Whether more tokens in the growing places may change a weight, or reach that of a varying inhibitor arc. */
static gboolean arcs_notice_growth(const Search *s, const PlTransition *transition)
{
    for (guint i = 0; i < transition->n_varying; i++) {
        const PlVaryingArc *arc = &transition->varying[i];
        if (reads_growth(s, arc->weight) || (arc->kind != PL_ARC_OUTPUT && s->grows[arc->place]))
            return TRUE;
    }
    return FALSE;
}

/* Whether a transition that can fire in the marking still can with more tokens in the growing places. */
static gboolean stays_enabled(const Search *s, const PlTransition *transition)
{
    for (guint i = 0; i < transition->inhibitors.n; i++)
        if (s->grows[transition->inhibitors.at[i].node])
            return FALSE;
    return !reads_growth(s, transition->guard) && !reads_growth(s, transition->rate_expr) &&
           !arcs_notice_growth(s, transition);
}

/* Whether one that cannot fire in the marking still cannot. */
static gboolean stays_disabled(const Search *s, const PlTransition *transition)
{
    gboolean waits_for_growth = FALSE;
    for (guint i = 0; i < transition->inputs.n; i++) {
        const PlEntry input = transition->inputs.at[i];
        if (s->marking[input.node] < input.weight) {
            if (!s->grows[input.node])
                return TRUE;
            waits_for_growth = TRUE;
        }
    }
    for (guint i = 0; i < transition->inhibitors.n; i++)
        if (s->marking[transition->inhibitors.at[i].node] >= transition->inhibitors.at[i].weight)
            return TRUE;
    if (transition->guard && !reads_growth(s, transition->guard) &&
        pl_expr_eval(transition->guard, s->marking) == 0)
        return TRUE;
    return transition->rate == 0 ||
           (!waits_for_growth && !arcs_notice_growth(s, transition) && !reads_growth(s, transition->guard) &&
            !reads_growth(s, transition->rate_expr));
}

static gboolean goes_before(const PlTransition *a, const PlTransition *b)
{
    return !pl_is_timed(a) && (pl_is_timed(b) || a->priority > b->priority);
}

static gboolean repeats(Search *s, guint end, guint begin)
{
    const PlSystem *system = s->system;
    for (guint i = begin; i > end; i--) {
        const PlTransition *fired = &system->transitions[pl_graph_step(s->space, s->path[i], s->path[i - 1])];
        s->work -= system->n_places + system->n_transitions;
        pl_space_marking(s->space, s->path[i], s->marking);
        if (!continues(s, i) || !stays_enabled(s, fired))
            return FALSE;
        for (guint t = 0; t < system->n_transitions; t++)
            if (goes_before(&system->transitions[t], fired) && !stays_disabled(s, &system->transitions[t]))
                return FALSE;
    }
    return TRUE;
}

/* Whether `high` covers the state and exceeds it only where there is no capacity. Sets `grows`. */
static gboolean exceeds(Search *s, guint32 state)
{
    const guint64 *words = pl_graph_words(s->space, state);
    for (guint p = 0; p < s->system->n_places; p++, s->work--) {
        const gint32 low = pl_field_read(s->space->packing->fields[p], words);
        s->grows[p] = s->high[p] > low;
        if (s->high[p] < low || (s->grows[p] && s->system->places[p].capacity != PL_INFINITE))
            return FALSE;
    }
    return TRUE;
}

static gboolean fail_unbounded(const Search *s, guint end, guint begin, GError **error)
{
    const PlSystem *system = s->system;
    g_autofree guint32 *places = g_new(guint32, system->n_places);
    g_autofree guint32 *transitions = g_new(guint32, system->n_transitions);
    g_autofree guint8 *listed = g_new0(guint8, system->n_transitions);
    guint n_places = 0, n_transitions = 0;
    for (guint p = 0; p < system->n_places; p++)
        if (s->grows[p])
            places[n_places++] = p;
    for (guint i = begin; i > end; i--) {
        const guint32 t = pl_graph_step(s->space, s->path[i], s->path[i - 1]);
        if (!listed[t])
            transitions[n_transitions++] = t;
        listed[t] = TRUE;
    }
    g_autofree char *growing = pl_system_list_names(system, PL_PLACE, places, n_places, MAX_NAMES);
    g_autofree char *firing =
        pl_system_list_names(system, PL_TRANSITION, transitions, n_transitions, MAX_NAMES);
    pl_fail(error, PL_ERROR_UNBOUNDED,
            ngettext("the net is unbounded: %s can fire for ever, piling up tokens in %s; give that place a "
                     "capacity, or simulate the net",
                     "the net is unbounded: %s can fire for ever, piling up tokens in %s; give those places "
                     "a capacity, or simulate the net",
                     n_places),
            firing, growing);
    for (guint i = 0; i < n_places; i++)
        pl_error_blame_node(error, system, PL_PLACE, places[i]);
    return FALSE;
}

/* Compares the states of the path in pairs, from its newest end, while the work lasts. */
static gboolean check_path(Search *s, GError **error)
{
    for (guint end = 0; end < s->length && s->work > 0; end++) {
        pl_space_marking(s->space, s->path[end], s->high);
        s->work -= s->system->n_places;
        for (guint begin = end + 1; begin < s->length && s->work > 0 && continues(s, begin);
             begin++, s->work--)
            if (exceeds(s, s->path[begin]) && repeats(s, end, begin))
                return fail_unbounded(s, end, begin, error);
    }
    return TRUE;
}

static gboolean makes_tokens(const PlSystem *system)
{
    for (guint t = 0; t < system->n_transitions; t++) {
        gint64 gain = 0;
        for (guint i = 0; i < system->transitions[t].change.n; i++)
            gain += system->transitions[t].change.at[i].weight;
        if (gain > 0 || system->transitions[t].n_varying > 0)
            return TRUE;
    }
    return FALSE;
}

gboolean pl_graph_check_growth(const PlSpace *space, const PlJob *job, GError **error)
{
    const PlSystem *system = space->system;
    if (!makes_tokens(system))
        return TRUE;
    const guint32 last = space->n_states - 1;
    g_autofree guint32 *parents = NULL, *path = NULL;
    if (!pl_block_resize(&parents, space->n_states, sizeof *parents, error) ||
        !pl_block_resize(&path, space->n_states, sizeof *path, error) ||
        !pl_graph_parents(space, last, parents, job, error))
        return FALSE;
    g_autofree gint32 *high = g_new(gint32, system->n_places);
    g_autofree gint32 *marking = g_new(gint32, system->n_places);
    g_autofree guint8 *grows = g_new(guint8, system->n_places);
    Search s = {space, system, job, 0, path, 0, high, marking, grows};

    /* The paths end at states evenly spaced over the frontier. */
    const guint32 frontier = last ? last - parents[last] : 0;
    const guint32 n_paths = MIN(PATHS, frontier);
    for (guint32 i = 0; i < n_paths; i++) {
        s.work = (MIN(BASE_WORK, 16 * (gint64)last) + 2 * (gint64)last) / n_paths + 8 * system->n_places;
        s.length = 0;
        for (guint32 at = last - frontier / n_paths * i; at != PL_NONE; at = parents[at])
            path[s.length++] = at;
        if (!check_path(&s, error) || !pl_job_continues(job, error))
            return FALSE;
    }
    return TRUE;
}
