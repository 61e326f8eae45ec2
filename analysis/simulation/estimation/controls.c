#include "analysis/simulation/estimation/controls.h"

#include "analysis/system/timing.h"

#define SHARED_COLUMNS 32

/* A breadth-first search over arcs in both directions. */
typedef struct {
    const PlSystem *system;
    guint32 *order;
    guint count;
    guint8 *has_transition, *has_place;
} Search;

static void add_transition(Search *search, guint32 t)
{
    if (!search->has_transition[t])
        search->order[search->count++] = t;
    search->has_transition[t] = TRUE;
}

static void add_place(Search *search, guint32 p)
{
    if (search->has_place[p])
        return;
    search->has_place[p] = TRUE;
    const PlRow rows[] = {search->system->places[p].producers, search->system->places[p].consumers};
    for (gsize side = 0; side < G_N_ELEMENTS(rows); side++)
        for (guint i = 0; i < rows[side].n; i++)
            add_transition(search, rows[side].at[i].node);
}

static void add_target(Search *search, const PlTarget *target)
{
    if (target->measure == PL_NONE) {
        for (guint i = 0; i < target->transitions.n; i++)
            add_transition(search, target->transitions.at[i]);
        return;
    }
    guint n_terms;
    const PlTerm *terms = pl_expr_terms(target->system->measures[target->measure].expr, &n_terms);
    for (guint i = 0; i < n_terms; i++) {
        guint n_places = 0;
        const guint32 *places = terms[i].reward ? pl_expr_places(terms[i].reward, &n_places) : NULL;
        for (guint k = 0; k < n_places; k++)
            add_place(search, places[k]);
        if (!terms[i].reward)
            add_transition(search, terms[i].transition);
    }
}

/* All the transitions, the nearest to the target first. */
static guint32 *order_by_distance(const PlTarget *target)
{
    const PlSystem *system = target->system;
    g_autofree guint8 *seen = g_new0(guint8, system->n_transitions + system->n_places + 1);
    Search search = {system, g_new0(guint32, system->n_transitions + 1), 0, seen,
                     seen + system->n_transitions};
    add_target(&search, target);
    for (guint32 next = 0, root = 0; next < system->n_transitions; next++) {
        while (next == search.count)
            add_transition(&search, root++);
        const PlTransition *transition = &system->transitions[search.order[next]];
        for (guint i = 0; i < transition->inputs.n; i++)
            add_place(&search, transition->inputs.at[i].node);
        for (guint i = 0; i < transition->outputs.n; i++)
            add_place(&search, transition->outputs.at[i].node);
    }
    return search.order;
}

/* An immediate that shares no input place seldom decides anything but the order of firings. */
static gboolean is_random(const PlSystem *system, const PlTransition *transition)
{
    if (pl_is_timed(transition))
        return transition->timing != PL_DETERMINISTIC;
    for (guint i = 0; i < transition->inputs.n; i++)
        if (system->places[transition->inputs.at[i].node].consumers.n > 1)
            return TRUE;
    return FALSE;
}

void pl_controls_init(PlControls *controls, const PlTarget *target)
{
    const PlSystem *system = target->system;
    const guint n = system->n_transitions;
    *controls = (PlControls){n, 0, g_new(guint32, n + 1), g_new0(double, n + 1)};
    g_autofree guint32 *order = order_by_distance(target);
    guint count = 0;
    for (guint i = 0; i < n; i++) {
        controls->column[order[i]] = PL_NONE;
        if (is_random(system, &system->transitions[order[i]]))
            order[count++] = order[i];
    }
    const guint own = count <= PL_MAX_CONTROLS ? count : PL_MAX_CONTROLS - SHARED_COLUMNS;
    controls->n_columns = MIN(count, PL_MAX_CONTROLS);
    for (guint i = 0; i < count; i++) {
        const guint32 t = order[i];
        const PlTransition *transition = &system->transitions[t];
        if (i < own) {
            controls->column[t] = i;
            controls->weight[t] = 1;
        } else if (pl_is_timed(transition) && transition->rate > 0) {
            /* Shared columns add up the time that firings saved. The controls of a choice would cancel. */
            controls->column[t] = own + (guint32)((guint64)(i - own) * SHARED_COLUMNS / (count - own));
            controls->weight[t] = pl_mean_time(transition);
        }
    }
}

void pl_controls_clear(PlControls *controls)
{
    g_free(controls->column);
    g_free(controls->weight);
}

void pl_controls_combine(const PlControls *controls, const double *by_transition, double *columns)
{
    for (guint c = 0; c < controls->n_columns; c++)
        columns[c] = 0;
    for (guint t = 0; t < controls->n_transitions; t++)
        if (controls->column[t] != PL_NONE)
            columns[controls->column[t]] += controls->weight[t] * by_transition[t];
}
