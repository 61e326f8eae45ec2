#include "analysis/structure/semiflows/components.h"

#include <math.h>
#include <stdlib.h>

#include "analysis/structure/classes/visit-ratios.h"
#include "analysis/structure/method.h"
#include "analysis/system/builder.h"
#include "analysis/system/timing.h"

/* With weights of 1 a transition gives back what it takes, so it is enough that each takes one token. `seen`
 * holds, by transition, the stamp of the last semiflow from which it took one. */
static gboolean is_state_machine(const PlSystem *system, PlSemiflow semiflow, guint32 *seen, guint32 stamp)
{
    for (guint i = 0; i < semiflow.n; i++) {
        const PlRow consumers = system->places[semiflow.at[i].node].consumers;
        if (semiflow.at[i].weight != 1)
            return FALSE;
        for (guint k = 0; k < consumers.n; k++) {
            if (consumers.at[k].weight != 1 || seen[consumers.at[k].node] == stamp)
                return FALSE;
            seen[consumers.at[k].node] = stamp;
        }
    }
    return TRUE;
}

static gpointer find_components(const PlSystem *system, G_GNUC_UNUSED guint64 limit, PlJob *job,
                                GError **error)
{
    const PlSemiflows *semiflows = pl_semiflows(system, PL_PLACE, job, error);
    if (!semiflows)
        return NULL;
    g_autofree guint32 *seen = g_new0(guint32, system->n_transitions);
    PlComponents *components = g_new(PlComponents, 1);
    *components = (PlComponents){g_new(PlSemiflow, semiflows->n), 0, semiflows->complete, semiflows->limit};
    for (guint32 k = 0; k < semiflows->n; k++)
        if (is_state_machine(system, semiflows->at[k], seen, k + 1))
            components->at[components->n++] = semiflows->at[k];
    return components;
}

static void components_free(gpointer data)
{
    PlComponents *components = data;
    g_free(components->at);
    g_free(components);
}

const PlComponents *pl_p_components(const PlSystem *system, PlJob *job, GError **error)
{
    static const PlAnalysis analysis = {PL_SCOPE_ARCS, find_components, components_free};
    return pl_structure_result(system, &analysis, job->limits.max_semiflows, job, error);
}

PlNodes pl_subnet_transitions(const PlSystem *system, PlSemiflow semiflow)
{
    PlNodes transitions = {0};
    for (guint i = 0; i < semiflow.n; i++)
        pl_nodes_add_row(&transitions, system->places[semiflow.at[i].node].consumers);
    pl_nodes_sort(&transitions);
    return transitions;
}

/* The service that a place's tokens get. Transitions that race serve the same token at once, so the longest
 * counts; in an equal conflict all come to the same. */
static double demand_at(const PlSystem *system, const double *ratio, guint32 place)
{
    const PlRow consumers = system->places[place].consumers;
    double demand = 0;
    for (guint i = 0; i < consumers.n; i++) {
        const guint32 t = consumers.at[i].node;
        if (system->transitions[t].features & PL_FEATURE_MARKING_RATE)
            return NAN;
        if (ratio[t] > 0)
            demand = MAX(demand, ratio[t] * pl_mean_time(&system->transitions[t]));
    }
    return demand;
}

static PlSystem *isolate(const PlSystem *system, PlSemiflow places, PlNodes transitions, guint32 *index_of)
{
    g_autoptr(PlBuilder) builder = pl_builder_new();
    for (guint i = 0; i < transitions.n; i++) {
        PlTransition model = system->transitions[transitions.at[i]];
        if (model.rate_expr)
            return NULL;
        model.guard = NULL;
        model.servers = pl_is_timed(&model) ? PL_INFINITE : 1;
        index_of[transitions.at[i]] = pl_builder_add_transition(builder, &model);
    }
    for (guint32 p = 0; p < places.n; p++) {
        const PlPlace *place = &system->places[places.at[p].node];
        pl_builder_add_place(builder, &(PlPlace){.name = place->name});
        for (guint i = 0; i < place->consumers.n; i++)
            pl_builder_add_arc(builder, PL_ARC_INPUT, p, index_of[place->consumers.at[i].node], 1);
        for (guint i = 0; i < place->producers.n; i++)
            pl_builder_add_arc(builder, PL_ARC_OUTPUT, p, index_of[place->producers.at[i].node], 1);
    }
    return pl_builder_finish(builder, NULL);
}

/* The demand under the component's own routing. `index_of` is room for a number for each transition. */
static double demand_in_isolation(const PlSystem *system, PlTimedComponent *component, guint32 *index_of,
                                  PlJob *job)
{
    g_auto(PlNodes) transitions = pl_subnet_transitions(system, component->places);
    g_autoptr(PlSystem) alone = isolate(system, component->places, transitions, index_of);
    const PlVisitRatios *visits = alone ? pl_visit_ratios(alone, job, NULL) : NULL;
    guint unit = 0;
    for (guint i = 0; i < transitions.n; i++)
        if (transitions.at[i] == component->transition)
            unit = i;
    component->transition = transitions.n ? transitions.at[unit] : PL_NONE;
    if (!visits || visits->ratio[unit] == 0)
        return NAN;
    double demand = 0;
    for (guint32 p = 0; p < alone->n_places; p++)
        demand += demand_at(alone, visits->ratio, p);
    return demand / visits->ratio[unit];
}

static int compare_cycle_times(const void *left, const void *right)
{
    const PlTimedComponent *a = left, *b = right;
    const double x = isnan(a->cycle_time) ? -1 : a->cycle_time, y = isnan(b->cycle_time) ? -1 : b->cycle_time;
    if (x != y)
        return x > y ? -1 : 1;
    return pl_semiflow_compare(&a->places, &b->places);
}

static void timed_components_free(gpointer data)
{
    PlTimedComponents *timed = data;
    g_free(timed->at);
    g_free(timed);
}

/* The argument holds the limit above the reference transition. */
static gpointer find_timed_components(const PlSystem *system, guint64 argument, PlJob *job, GError **error)
{
    const guint32 reference = (guint32)argument;
    const PlComponents *components = pl_p_components(system, job, error);
    if (!components)
        return NULL;
    const PlVisitRatios *visits = pl_visit_ratios(system, job, NULL);
    PlTimedComponents *timed = g_new(PlTimedComponents, 1);
    *timed = (PlTimedComponents){g_new(PlTimedComponent, components->n + 1), components->n,
                                 components->complete, visits && visits->ratio[reference] > 0};
    g_autofree guint32 *index_of = g_new(guint32, system->n_transitions);
    g_autofree double *demands = g_new0(double, system->n_places);
    for (guint32 p = 0; timed->common_reference && p < system->n_places; p++)
        demands[p] = demand_at(system, visits->ratio, p) / visits->ratio[reference];

    for (guint k = 0; k < components->n && pl_job_continues(job, NULL); k++) {
        PlTimedComponent *component = &timed->at[k];
        *component = (PlTimedComponent){.places = components->at[k], .transition = reference};
        double demand = timed->common_reference ? 0 : demand_in_isolation(system, component, index_of, job);
        for (guint i = 0; i < component->places.n; i++) {
            component->tokens += system->marking[component->places.at[i].node];
            demand += demands[component->places.at[i].node];
        }
        const gboolean isolated = system->places[component->places.at[0].node].consumers.n == 0;
        component->cycle_time = isolated            ? NAN
                                : component->tokens ? demand / (double)component->tokens
                                                    : INFINITY;
    }
    if (!pl_job_continues(job, error)) {
        timed_components_free(timed);
        return NULL;
    }
    qsort(timed->at, timed->n, sizeof *timed->at, compare_cycle_times);
    return timed;
}

const PlTimedComponents *pl_timed_components(const PlSystem *system, guint32 reference, PlJob *job,
                                             GError **error)
{
    static const PlAnalysis analysis = {PL_SCOPE_ALL, find_timed_components, timed_components_free};
    return pl_structure_result(system, &analysis, job->limits.max_semiflows << 32 | reference, job, error);
}
