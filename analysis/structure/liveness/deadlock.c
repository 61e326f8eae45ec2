#include "analysis/structure/liveness/deadlock.h"

#include "analysis/structure/liveness/siphons.h"
#include "analysis/structure/liveness/state-equation.h"
#include "analysis/structure/method.h"
#include "analysis/structure/net-graph.h"
#include "analysis/system/features.h"
#include "analysis/system/timing.h"
#include <glib/gi18n.h>

/* Linear programs in one proof: it runs on every edit. */
enum { MAX_PROGRAMS = 400 };

/* Tokens this close to a whole number count as whole. It only steers the branching: every case is closed by
 * an infeasibility that is proven in rationals. */
#define INTEGRALITY_TOLERANCE 1e-6

guint8 *pl_potentially_firable(const PlSystem *system, const gint64 *marking)
{
    guint8 *firable = g_new0(guint8, system->n_transitions);
    g_autofree guint8 *rises = g_new0(guint8, system->n_places);
    g_autofree guint32 *lacking = g_new0(guint32, system->n_transitions);
    g_auto(PlNodes) ready = {0};
    for (guint32 t = 0; t < system->n_transitions; t++) {
        const PlRow inputs = system->transitions[t].inputs;
        lacking[t] = system->transitions[t].rate == 0;
        for (guint i = 0; i < inputs.n; i++)
            lacking[t] += marking[inputs.at[i].node] < inputs.at[i].weight;
        if (lacking[t] == 0)
            pl_nodes_add(&ready, t);
    }
    while (ready.n) {
        const guint32 t = ready.at[--ready.n];
        const PlRow change = system->transitions[t].change;
        firable[t] = TRUE;
        for (guint i = 0; i < change.n; i++) {
            const PlPlace *place = &system->places[change.at[i].node];
            if (change.at[i].weight < 0 || rises[change.at[i].node])
                continue;
            rises[change.at[i].node] = TRUE;
            for (guint k = 0; k < place->consumers.n; k++) {
                const PlEntry arc = place->consumers.at[k];
                if (marking[change.at[i].node] < arc.weight && --lacking[arc.node] == 0)
                    pl_nodes_add(&ready, arc.node);
            }
        }
    }
    return firable;
}

/* A small unmarked siphon that has output transitions, or no places. Within the largest, each place is
 * related to one input of each of its producers; a strong component of that relation with no way out is a
 * siphon. */
static PlNodes find_unmarked_siphon(const PlSystem *system)
{
    g_auto(PlNodes) empty = {0};
    for (guint32 p = 0; p < system->n_places; p++)
        if (system->marking[p] == 0 && system->places[p].consumers.n)
            pl_nodes_add(&empty, p);
    g_auto(PlNodes) largest = pl_largest_set(system, PL_SIPHON, empty);
    g_autofree guint32 *position = g_new0(guint32, system->n_places); /* in `largest`, from 1 */
    for (guint32 i = 0; i < largest.n; i++)
        position[largest.at[i]] = i + 1;

    g_autoptr(GArray) edges = g_array_new(FALSE, FALSE, sizeof(PlEdge));
    for (guint32 i = 0; i < largest.n; i++) {
        const PlRow producers = system->places[largest.at[i]].producers;
        for (guint k = 0; k < producers.n; k++) {
            const PlEntry *input = system->transitions[producers.at[k].node].inputs.at;
            while (!position[input->node])
                input++;
            const PlEdge edge = {i, position[input->node] - 1};
            g_array_append_val(edges, edge);
        }
    }
    g_autoptr(PlDigraph) graph = pl_digraph_new(largest.n, (const PlEdge *)edges->data, edges->len);
    guint n_components;
    g_autofree guint32 *component = pl_digraph_components(graph, &n_components);
    PlNodes siphon = {0};
    for (guint32 i = 0; i < largest.n; i++)
        if (component[i] == 0)
            pl_nodes_add(&siphon, largest.at[i]);
    return siphon;
}

static gboolean is_p_semiflow(const PlSystem *system, PlNodes places)
{
    g_autofree gint64 *sum = g_new0(gint64, system->n_transitions);
    for (guint i = 0; i < places.n; i++) {
        const PlRow change = system->places[places.at[i]].change;
        for (guint k = 0; k < change.n; k++)
            sum[change.at[k].node] += change.at[k].weight;
    }
    for (guint32 t = 0; t < system->n_transitions; t++)
        if (sum[t])
            return FALSE;
    return TRUE;
}

static gboolean blame_siphon(const PlSystem *system, PlWitness *why)
{
    why->places = find_unmarked_siphon(system);
    if (why->places.n == 0)
        return FALSE;
    for (guint i = 0; i < why->places.n; i++)
        pl_nodes_add_row(&why->transitions, system->places[why->places.at[i]].consumers);
    pl_nodes_sort(&why->transitions);
    g_autofree char *places = pl_nodes_names(system, PL_PLACE, why->places);
    g_autofree char *transitions = pl_nodes_names(system, PL_TRANSITION, why->transitions);
    if (is_p_semiflow(system, why->places))
        pl_witness_explain(why, "unmarked-p-semiflow",
                           _("the P-semiflow of %s holds no token and never gets one, so %s can never fire"),
                           places, transitions);
    else
        pl_witness_explain(why, "unmarked-siphon",
                           _("the siphon of %s holds no token and never gets one, so %s can never fire"),
                           places, transitions);
    return TRUE;
}

gboolean pl_find_dead_transitions(const PlSystem *system, PlWitness *why)
{
    g_autofree gint64 *marking = pl_wide_marking(system);
    g_autofree guint8 *firable = pl_potentially_firable(system, marking);
    g_auto(PlNodes) dead = pl_nodes_where(firable, system->n_transitions, FALSE);
    if (dead.n == 0 || blame_siphon(system, why))
        return dead.n > 0;

    for (guint i = 0; i < dead.n; i++) {
        const PlTransition *transition = &system->transitions[dead.at[i]];
        if (transition->rate == 0) {
            pl_nodes_add(&why->transitions, dead.at[i]);
            pl_witness_explain(why, "zero-rate",
                               pl_is_timed(transition) ? _("the rate of %s is 0, so it never fires")
                                                       : _("the weight of %s is 0, so it never fires"),
                               transition->name);
            return TRUE;
        }
    }
    for (guint i = 0; i < dead.n; i++) {
        const PlRow inputs = system->transitions[dead.at[i]].inputs;
        for (guint k = 0; k < inputs.n; k++)
            if (system->marking[inputs.at[k].node] < inputs.at[k].weight)
                pl_nodes_add(&why->places, inputs.at[k].node);
    }
    pl_nodes_sort(&why->places);
    why->transitions = pl_nodes_copy(dead);
    g_autofree char *names = pl_nodes_names(system, PL_TRANSITION, dead);
    pl_witness_explain(why, "dead-transition", _("there are never enough tokens for %s to fire"), names);
    return TRUE;
}

/* The tokens of a place are at most, or else at least, a number. */
typedef struct {
    guint32 place;
    gboolean at_most;
    double tokens;
} Condition;

typedef struct {
    double least, most;
} Range;

typedef struct {
    const PlSystem *system;
    PlLp *lp;
    Range *ranges; /* by place */
    guint programs;
    PlJob *job;
} Prover;

/* A guard or a rate can disable a transition in any marking, for all that is known here. */
static gboolean may_be_disabled_anywhere(const PlTransition *transition)
{
    return !pl_transition_uses_only(transition, PL_FEATURES_PLAIN_ANY_TIMING | PL_FEATURE_INHIBITOR |
                                                    PL_FEATURE_CAPACITY);
}

static gboolean may_hold(const Prover *prover, Condition condition)
{
    const Range range = prover->ranges[condition.place];
    return condition.at_most ? range.least <= condition.tokens : range.most >= condition.tokens;
}

static void add_if_possible(const Prover *prover, GArray *conditions, Condition condition)
{
    if (may_hold(prover, condition))
        g_array_append_val(conditions, condition);
}

/* The conditions, still open, of which each disables the transition. */
static void list_reasons(const Prover *prover, const PlTransition *transition, GArray *reasons)
{
    g_array_set_size(reasons, 0);
    for (guint i = 0; i < transition->inputs.n; i++)
        add_if_possible(
            prover, reasons,
            (Condition){transition->inputs.at[i].node, TRUE, transition->inputs.at[i].weight - 1});
    for (guint i = 0; i < transition->inhibitors.n; i++)
        add_if_possible(
            prover, reasons,
            (Condition){transition->inhibitors.at[i].node, FALSE, transition->inhibitors.at[i].weight});
    for (guint i = 0; i < transition->change.n; i++) {
        const PlEntry change = transition->change.at[i];
        const gint32 capacity = prover->system->places[change.node].capacity;
        if (change.weight > 0 && capacity != PL_INFINITE)
            add_if_possible(prover, reasons, (Condition){change.node, FALSE, capacity - change.weight + 1.0});
    }
}

static void set_range(Prover *prover, guint32 place, Range range)
{
    const double initial = prover->system->marking[place];
    prover->ranges[place] = range;
    pl_lp_set_row_bounds(prover->lp, place, range.least - initial, range.most - initial);
}

static void impose(Prover *prover, Condition condition)
{
    Range range = prover->ranges[condition.place];
    if (condition.at_most)
        range.most = MIN(range.most, condition.tokens);
    else
        range.least = MAX(range.least, condition.tokens);
    set_range(prover, condition.place, range);
}

static double tokens_in(const Prover *prover, guint32 place)
{
    return prover->system->marking[place] + pl_lp_activity(prover->lp, place);
}

static gboolean any_holds(const Prover *prover, const GArray *conditions)
{
    for (guint i = 0; i < conditions->len; i++) {
        const Condition condition = g_array_index(conditions, Condition, i);
        const double excess = tokens_in(prover, condition.place) - condition.tokens;
        if (condition.at_most ? excess <= INTEGRALITY_TOLERANCE : excess >= -INTEGRALITY_TOLERANCE)
            return TRUE;
    }
    return FALSE;
}

/* Cases that cover every dead marking but not the present solution, or NULL when that is a dead marking. */
static GArray *find_cases(const Prover *prover)
{
    const PlSystem *system = prover->system;
    g_autoptr(GArray) reasons = g_array_new(FALSE, FALSE, sizeof(Condition));
    g_autoptr(GArray) cases = NULL;
    for (guint32 t = 0; t < system->n_transitions; t++) {
        list_reasons(prover, &system->transitions[t], reasons);
        if (!may_be_disabled_anywhere(&system->transitions[t]) && (!cases || reasons->len < cases->len) &&
            !any_holds(prover, reasons)) {
            g_clear_pointer(&cases, g_array_unref);
            cases = g_array_copy(reasons);
        }
    }
    for (guint32 p = 0; p < system->n_places && !cases; p++) {
        const double tokens = tokens_in(prover, p);
        if (fabs(tokens - round(tokens)) > INTEGRALITY_TOLERANCE) {
            cases = g_array_new(FALSE, FALSE, sizeof(Condition));
            add_if_possible(prover, cases, (Condition){p, TRUE, floor(tokens)});
            add_if_possible(prover, cases, (Condition){p, FALSE, ceil(tokens)});
        }
    }
    return g_steal_pointer(&cases);
}

/* When the solution empties a marked trap, rules that out for good (Esparza & Melzer 2000). */
static gboolean add_trap(Prover *prover)
{
    const PlSystem *system = prover->system;
    g_auto(PlNodes) empty = {0};
    for (guint32 p = 0; p < system->n_places; p++)
        if (tokens_in(prover, p) < 0.5)
            pl_nodes_add(&empty, p);
    g_auto(PlNodes) trap = pl_largest_set(system, PL_TRAP, empty);
    if (!pl_places_marked(system, trap))
        return FALSE;
    const guint row = pl_lp_add_rows(prover->lp, 1, 0, INFINITY);
    double tokens = 0;
    for (guint i = 0; i < trap.n; i++) {
        const PlPlace *place = &system->places[trap.at[i]];
        tokens += place->tokens;
        for (guint k = 0; k < place->change.n; k++)
            pl_lp_add(prover->lp, row, place->change.at[k].node, place->change.at[k].weight);
    }
    pl_lp_set_row_bounds(prover->lp, row, 1 - tokens, INFINITY);
    return TRUE;
}

/* Whether no dead marking lies within the present ranges. */
static gboolean refute(Prover *prover)
{
    if (++prover->programs > MAX_PROGRAMS)
        return FALSE;
    PlLpStatus status = pl_lp_solve(prover->lp, PL_LP_MINIMISE, prover->job, NULL);
    if (status == PL_LP_INFEASIBLE)
        status = pl_lp_solve_exactly(prover->lp, PL_LP_MINIMISE, prover->job, NULL);
    if (status != PL_LP_OPTIMAL)
        return status == PL_LP_INFEASIBLE;

    g_autoptr(GArray) cases = find_cases(prover);
    if (!cases)
        return add_trap(prover) && refute(prover);
    for (guint i = 0; i < cases->len; i++) {
        const Condition condition = g_array_index(cases, Condition, i);
        const Range before = prover->ranges[condition.place];
        impose(prover, condition);
        if (!refute(prover))
            return FALSE;
        set_range(prover, condition.place, before);
    }
    return TRUE;
}

gboolean pl_prove_deadlock_free(const PlSystem *system, gboolean *proven, PlJob *job, GError **error)
{
    g_autoptr(PlLp) lp = pl_state_equation(system);
    g_autofree Range *ranges = g_new(Range, system->n_places);
    Prover prover = {system, lp, ranges, 0, job};
    for (guint32 p = 0; p < system->n_places; p++) {
        const gint32 capacity = system->places[p].capacity;
        set_range(&prover, p, (Range){0, capacity == PL_INFINITE ? (double)INFINITY : capacity});
    }

    g_autoptr(GArray) reasons = g_array_new(FALSE, FALSE, sizeof(Condition));
    *proven = FALSE;
    for (guint32 t = 0; t < system->n_transitions && !*proven; t++) {
        if (may_be_disabled_anywhere(&system->transitions[t]))
            continue;
        list_reasons(&prover, &system->transitions[t], reasons);
        *proven = reasons->len == 0;
        if (reasons->len == 1)
            impose(&prover, g_array_index(reasons, Condition, 0));
    }
    *proven = *proven || refute(&prover);
    return pl_job_continues(job, error);
}
