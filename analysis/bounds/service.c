#include "analysis/bounds/service.h"

#include <glib/gi18n.h>
#include <math.h>

#include "analysis/base/digraph.h"
#include "analysis/bounds/interruption.h"
#include "analysis/bounds/rounding.h"
#include "analysis/structure/classes/conflicts.h"
#include "analysis/structure/liveness/enabling.h"
#include "analysis/system/node-set.h"

/* A marking-dependent rate is evaluated in at most this many markings: some milliseconds. */
#define MAX_RATE_MARKINGS 100000

/* A rate like 0.1·m, divided by m, varies in its last bits. That must not count as one more server. */
#define RATE_ROUNDING 1e-14

double pl_service_limit(const PlService *service)
{
    if (!service->fires)
        return 0;
    if (service->time == 0 || isinf(service->servers))
        return INFINITY;
    const double limit = service->servers * service->rate;
    return fma(service->servers, service->rate, -limit) > 0 ? nextafter(limit, INFINITY) : limit;
}

double pl_blocking_threshold(const PlSystem *system, guint32 place, guint32 transition)
{
    const PlTransition *t = &system->transitions[transition];
    const gint32 inhibitor = pl_row_weight(t->inhibitors, place), gain = pl_row_weight(t->change, place);
    const gint32 capacity = system->places[place].capacity;
    return fmin(inhibitor > 0 ? inhibitor - 1.0 : INFINITY,
                gain > 0 && capacity != PL_INFINITE && t->n_varying == 0 ? (double)capacity - gain
                                                                         : INFINITY);
}

PlNodes pl_blocking_places(const PlSystem *system, guint32 transition)
{
    const PlTransition *t = &system->transitions[transition];
    PlNodes places = {0};
    pl_nodes_add_row(&places, t->inhibitors);
    for (guint i = 0; i < t->change.n; i++)
        if (isfinite(pl_blocking_threshold(system, t->change.at[i].node, transition)))
            pl_nodes_add(&places, t->change.at[i].node);
    pl_nodes_sort(&places);
    return places;
}

double pl_place_limit(const PlSystem *system, guint32 place)
{
    const PlPlace *p = &system->places[place];
    if (p->capacity == PL_INFINITE && p->inhibited.n == 0)
        return INFINITY;
    if (p->varying.n > 0)
        return p->capacity == PL_INFINITE ? INFINITY : (double)p->capacity;
    double limit = p->tokens;
    for (guint i = 0; i < p->change.n; i++)
        if (p->change.at[i].weight > 0)
            limit = fmax(limit,
                         pl_blocking_threshold(system, place, p->change.at[i].node) + p->change.at[i].weight);
    return limit;
}

double pl_enabling_limit(const PlSystem *system, guint32 transition)
{
    const PlRow inputs = system->transitions[transition].inputs;
    double limit = inputs.n ? INFINITY : 1;
    for (guint i = 0; i < inputs.n; i++) {
        const guint32 p = inputs.at[i].node;
        const double most = fmin(pl_place_limit(system, p), pl_blocking_threshold(system, p, transition));
        limit = fmin(limit, floor(fmax(most, 0) / inputs.at[i].weight));
    }
    return limit;
}

/* The least enabling degree where the transition is enabled and the places that its rate reads are as in
 * `marking`, which holds just enough for one firing in every other input. */
static gint32 least_degree(const PlTransition *transition, const gint32 *marking)
{
    gint32 degree = transition->inputs.n ? G_MAXINT32 : 1;
    for (guint i = 0; i < transition->inputs.n; i++)
        degree = MIN(degree, marking[transition->inputs.at[i].node] / transition->inputs.at[i].weight);
    return degree;
}

/* Steps through the markings of `places` in lexicographic order. FALSE after the last. */
static gboolean next_marking(gint32 *marking, const guint32 *places, guint count, const double *most)
{
    for (guint i = 0; i < count; i++) {
        if (++marking[places[i]] <= most[places[i]])
            return TRUE;
        marking[places[i]] = 0;
    }
    return FALSE;
}

/* The service that is at least as fast as a marking-dependent rate in every marking under `most`. */
static void cover_rate(const PlSystem *system, const PlTransition *transition, const double *most,
                       PlService *service)
{
    guint count;
    const guint32 *places = pl_expr_places(transition->rate_expr, &count);
    g_autofree gint32 *marking = g_new0(gint32, system->n_places);
    for (guint i = 0; i < transition->inputs.n; i++)
        marking[transition->inputs.at[i].node] = transition->inputs.at[i].weight;
    double markings = 1;
    for (guint i = 0; i < count; i++) {
        markings *= most[places[i]] + 1;
        marking[places[i]] = 0;
    }
    if (markings > MAX_RATE_MARKINGS)
        return;

    double whole = 0, each = 0;
    do {
        const gint32 degree = least_degree(transition, marking);
        const double rate = degree > 0 ? pl_expr_eval(transition->rate_expr, marking) : 0;
        if (rate > 0) {
            whole = fmax(whole, rate);
            each = fmax(each, rate / degree);
        }
    } while (next_marking(marking, places, count, most));
    service->fires = service->fires && whole > 0;
    if (whole > 0 && isfinite(whole)) {
        service->servers = ceil(whole / each * (1 - RATE_ROUNDING));
        service->rate = fmax(pl_above(fmax(each, whole / service->servers), 0), DBL_MIN);
        service->time = 1 / service->rate;
    }
}

static gboolean can_ever_fire(const PlTransition *transition)
{
    const PlExpr *guard = transition->guard;
    return transition->rate > 0 && !(guard && pl_expr_is_constant(guard) && pl_expr_eval(guard, NULL) == 0);
}

/* A place can gain tokens, or lose them. So it is one obstacle less for each transition of `arcs` that it
 * disables in the initial marking by holding too few, or too many. */
static void release(PlRow arcs, gint32 tokens, gboolean gains, guint *obstacles, PlNodes *ready)
{
    for (guint i = 0; i < arcs.n; i++)
        if ((tokens < arcs.at[i].weight) == gains && --obstacles[arcs.at[i].node] == 0)
            pl_nodes_add(ready, arcs.at[i].node);
}

/* An input that is short, or an inhibitor that is marked, stays so until something changes that place the
 * right way. What this never frees includes the outputs of every unmarked siphon and P-semiflow. */
static void find_idle(const PlSystem *system, PlService *services)
{
    g_autofree guint *obstacles = g_new0(guint, system->n_transitions);
    g_auto(PlNodes) ready = {0};
    for (guint32 t = 0; t < system->n_transitions; t++) {
        const PlRow inputs = system->transitions[t].inputs, inhibitors = system->transitions[t].inhibitors;
        obstacles[t] = !services[t].fires;
        for (guint i = 0; i < inputs.n; i++)
            obstacles[t] += system->marking[inputs.at[i].node] < inputs.at[i].weight;
        for (guint i = 0; i < inhibitors.n; i++)
            obstacles[t] += system->marking[inhibitors.at[i].node] >= inhibitors.at[i].weight;
        if (obstacles[t] == 0)
            pl_nodes_add(&ready, t);
    }
    g_autofree guint8 *changed = g_new0(guint8, 2 * system->n_places);
    for (guint32 p = 0; p < system->n_places; p++) {
        const PlPlace *place = &system->places[p];
        if (place->varying.n == 0)
            continue;
        release(place->consumers, place->tokens, TRUE, obstacles, &ready);
        release(place->inhibited, place->tokens, FALSE, obstacles, &ready);
        memset(&changed[2 * (gsize)p], TRUE, 2);
    }
    for (guint next = 0; next < ready.n; next++) {
        const PlRow change = system->transitions[ready.at[next]].change;
        for (guint i = 0; i < change.n; i++) {
            const PlPlace *place = &system->places[change.at[i].node];
            const gboolean gains = change.at[i].weight > 0;
            guint8 *seen = &changed[2 * change.at[i].node + (guint)gains];
            if (!*seen)
                release(gains ? place->consumers : place->inhibited, place->tokens, gains, obstacles, &ready);
            *seen = TRUE;
        }
    }
    for (guint32 t = 0; t < system->n_transitions; t++)
        services[t].fires = obstacles[t] == 0;
}

static gpointer compute_services(const PlSystem *system, guint64 argument G_GNUC_UNUSED, PlJob *job,
                                 GError **error)
{
    const PlConflicts *conflicts = pl_equal_conflicts(system);
    g_autofree PlService *services = g_new0(PlService, system->n_transitions + 1);
    for (guint32 t = 0; t < system->n_transitions; t++) {
        const PlTransition *transition = &system->transitions[t];
        PlService *service = &services[t];
        service->servers = INFINITY;
        service->fires = can_ever_fire(transition);
        service->is_representative = conflicts->members[conflicts->first[conflicts->set_of[t]]] == t;
        if (!pl_is_timed(transition) || !service->fires)
            continue;
        if (transition->rate_expr) {
            const double *most = pl_place_bounds(system, job, error);
            if (!most || !pl_job_continues(job, error))
                return NULL;
            cover_rate(system, transition, most, service);
            continue;
        }
        const double rate = pl_greatest_rate(system, t);
        if (isinf(rate))
            continue;
        service->rate = fmax(rate, DBL_MIN);
        service->time = 1 / service->rate;
        if (transition->inputs.n == 0 || transition->servers != PL_INFINITE)
            service->servers = transition->inputs.n ? transition->servers : 1;
    }
    find_idle(system, services);
    return g_steal_pointer(&services);
}

const PlService *pl_services(const PlSystem *system, PlJob *job, GError **error)
{
    static const PlAnalysis analysis = {PL_SCOPE_ALL, compute_services, g_free};
    return pl_system_result(system, &analysis, 0, job, error);
}

/* The transitions that would remove an obstacle: those that change the place in the direction of `sign`. */
static gboolean all_idle(const PlPlace *place, gint32 sign, const PlService *services)
{
    for (guint i = 0; i < place->change.n; i++)
        if (place->change.at[i].weight * sign > 0 && services[place->change.at[i].node].fires)
            return FALSE;
    return place->varying.n == 0;
}

/* A place that blocks an idle transition for good, with weight 1 if it is short and -1 if it inhibits. */
static PlEntry lasting_obstacle(const PlSystem *system, const PlService *services, guint32 transition)
{
    for (gint32 sign = 1; sign >= -1; sign -= 2) {
        const PlTransition *t = &system->transitions[transition];
        const PlRow arcs = sign > 0 ? t->inputs : t->inhibitors;
        for (guint i = 0; i < arcs.n; i++) {
            const PlPlace *place = &system->places[arcs.at[i].node];
            if ((place->tokens < arcs.at[i].weight) == (sign > 0) && all_idle(place, sign, services))
                return (PlEntry){arcs.at[i].node, sign};
        }
    }
    return (PlEntry){PL_NONE, 0};
}

/* Follows each idle transition to those that it waits for, and returns a set that waits for no other. */
static PlNodes find_root_cause(const PlSystem *system, const PlService *services, guint32 transition)
{
    g_autoptr(GArray) edges = g_array_new(FALSE, FALSE, sizeof(PlEdge));
    g_autofree guint8 *seen = g_new0(guint8, system->n_transitions);
    g_auto(PlNodes) waiting = {0};
    pl_nodes_add(&waiting, transition);
    seen[transition] = TRUE;
    for (guint next = 0; next < waiting.n; next++) {
        const PlEntry obstacle = lasting_obstacle(system, services, waiting.at[next]);
        const PlRow change = obstacle.weight ? system->places[obstacle.node].change : (PlRow){0};
        for (guint i = 0; i < change.n; i++) {
            const PlEdge edge = {waiting.at[next], change.at[i].node};
            if (change.at[i].weight * obstacle.weight < 0)
                continue;
            g_array_append_val(edges, edge);
            if (!seen[edge.head])
                pl_nodes_add(&waiting, edge.head);
            seen[edge.head] = TRUE;
        }
    }
    g_autoptr(PlDigraph) graph =
        pl_digraph_new(system->n_transitions, (const PlEdge *)edges->data, edges->len);
    guint last;
    g_autofree guint32 *component = pl_digraph_components(graph, &last);
    for (guint i = 0; i < waiting.n; i++)
        last = MIN(last, component[waiting.at[i]]);
    for (guint32 t = 0; t < system->n_transitions; t++)
        seen[t] = component[t] == last;
    return pl_nodes_where(seen, system->n_transitions, TRUE);
}

void pl_explain_idle(const PlSystem *system, const PlService *services, guint32 transition, PlWitness *why)
{
    why->transitions = find_root_cause(system, services, transition);
    gboolean inhibited = FALSE, marked = FALSE;
    for (guint i = 0; i < why->transitions.n; i++) {
        const PlEntry obstacle = lasting_obstacle(system, services, why->transitions.at[i]);
        if (obstacle.weight == 0)
            continue;
        pl_nodes_add(&why->places, obstacle.node);
        inhibited |= obstacle.weight < 0;
        marked |= system->marking[obstacle.node] > 0;
    }
    pl_nodes_sort(&why->places);

    g_autofree char *places = pl_nodes_names(system, PL_PLACE, why->places);
    g_autofree char *transitions = pl_nodes_names(system, PL_TRANSITION, why->transitions);
    if (why->places.n == 0)
        pl_witness_explain(why, "never-fires", _("%s never fires, since its rate is 0 or its guard is false"),
                           transitions);
    else if (inhibited)
        pl_witness_explain(why, "always-inhibited",
                           _("an inhibitor arc keeps %s from firing, and nothing else changes %s"),
                           transitions, places);
    else if (why->places.n == 1)
        pl_witness_explain(why, "starved-place",
                           marked ? _("%s holds too few tokens for %s, and never gets any more")
                                  : _("%s holds no tokens for %s, and never gets any more"),
                           places, transitions);
    else
        pl_witness_explain(why, "starved-siphon",
                           marked ? _("%s hold too few tokens, and could only get them from one another")
                                  : _("%s hold no tokens, and could only get them from one another"),
                           places);
}
