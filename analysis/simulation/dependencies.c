#include "analysis/simulation/dependencies.h"

#include "analysis/base/unconst.h"
#include "analysis/system/features.h"
#include "analysis/system/timing.h"
#include "analysis/system/varying-arcs.h"

typedef struct {
    guint32 place;
    PlDependent dependent;
} Link;

PlScheduling pl_scheduling_of(const PlTransition *transition)
{
    const PlTimingInfo *timing = pl_timing_info(transition->timing);
    if (timing->needs_clocks)
        return PL_SCHEDULE_BY_CLOCKS;
    return timing->timed ? PL_SCHEDULE_BY_RATE : PL_SCHEDULE_BY_WEIGHT;
}

static void add_link(GArray *links, guint32 place, PlDependent dependent, gint64 saturation)
{
    dependent.saturation = (gint32)MIN(saturation, G_MAXINT32);
    const Link link = {place, dependent};
    g_array_append_val(links, link);
}

static void link_expression(GArray *links, const PlExpr *expr, PlDependent dependent)
{
    guint count = 0;
    const guint32 *places = expr ? pl_expr_places(expr, &count) : NULL;
    for (guint i = 0; i < count; i++)
        add_link(links, places[i], dependent, G_MAXINT32);
}

static void link_transition(GArray *links, const PlSystem *system, guint32 t)
{
    const PlTransition *transition = &system->transitions[t];
    const PlDependent dependent = {.updatable = t,
                                   .tangible_only = pl_scheduling_of(transition) == PL_SCHEDULE_BY_RATE};
    const gint64 servers = transition->rate_expr ? 1 : transition->servers;
    for (guint i = 0; i < transition->inputs.n; i++) {
        PlDependent input = dependent;
        input.needs = transition->inputs.at[i].weight;
        add_link(links, transition->inputs.at[i].node, input, servers * input.needs);
    }
    for (guint i = 0; i < transition->inhibitors.n; i++)
        add_link(links, transition->inhibitors.at[i].node, dependent, transition->inhibitors.at[i].weight);
    for (guint i = 0; i < transition->change.n; i++) {
        const PlEntry change = transition->change.at[i];
        if (change.weight > 0 && system->places[change.node].capacity != PL_INFINITE)
            add_link(links, change.node, dependent, G_MAXINT32);
    }
    for (guint i = 0; i < transition->n_varying; i++) {
        add_link(links, transition->varying[i].place, dependent, G_MAXINT32);
        link_expression(links, transition->varying[i].weight, dependent);
    }
    link_expression(links, transition->guard, dependent);
    link_expression(links, transition->rate_expr, dependent);
}

static gint compare_links(gconstpointer left, gconstpointer right)
{
    const Link *a = left, *b = right;
    if (a->place != b->place)
        return a->place < b->place ? -1 : 1;
    return (a->dependent.saturation < b->dependent.saturation) -
           (a->dependent.saturation > b->dependent.saturation);
}

/* Returns where the dependents of each place start, and where those of the last end. */
static guint32 *list_dependents(PlDependencies *dependencies, const PlSystem *system)
{
    g_autoptr(GArray) links = g_array_new(FALSE, FALSE, sizeof(Link));
    for (guint32 t = 0; t < system->n_transitions; t++)
        link_transition(links, system, t);
    for (guint i = 0; i < dependencies->rewards->len; i++)
        link_expression(links, dependencies->rewards->pdata[i],
                        (PlDependent){.updatable = system->n_transitions + i, .tangible_only = TRUE});
    g_array_sort(links, compare_links);

    guint32 *first = g_new0(guint32, system->n_places + 1);
    dependencies->dependents = g_new(PlDependent, links->len + 1);
    for (guint i = 0; i < links->len; i++) {
        const Link *link = &g_array_index(links, Link, i);
        dependencies->dependents[i] = link->dependent;
        first[link->place + 1]++;
    }
    for (guint p = 0; p < system->n_places; p++)
        first[p + 1] += first[p];
    return first;
}

static GPtrArray *list_rewards(const PlSystem *system)
{
    GPtrArray *rewards = g_ptr_array_new();
    for (guint m = 0; m < system->n_measures; m++) {
        guint count;
        const PlTerm *terms = pl_expr_terms(system->measures[m].expr, &count);
        for (guint i = 0; i < count; i++)
            g_ptr_array_add(rewards, terms[i].reward);
    }
    return rewards;
}

static gint compare_priorities(gconstpointer left, gconstpointer right, gpointer data)
{
    const PlTransition *transitions = data;
    const gint32 a = transitions[*(const guint32 *)left].priority;
    const gint32 b = transitions[*(const guint32 *)right].priority;
    return (a > b) - (a < b);
}

static void number_levels(PlDependencies *dependencies, const PlSystem *system)
{
    const PlTransition *transitions = system->transitions;
    g_autoptr(GArray) immediates = g_array_new(FALSE, FALSE, sizeof(guint32));
    for (guint32 t = 0; t < system->n_transitions; t++)
        if (!pl_is_timed(&transitions[t]))
            g_array_append_val(immediates, t);
    g_array_sort_with_data(immediates, compare_priorities, pl_unconst(transitions));
    for (guint i = 0; i < immediates->len; i++) {
        const guint32 *t = &g_array_index(immediates, guint32, i);
        dependencies->n_levels += i == 0 || transitions[t[-1]].priority != transitions[*t].priority;
        dependencies->updatables[*t].level = dependencies->n_levels - 1;
    }
}

static PlUpdatable updatable_of(const PlSystem *system, const PlTransition *transition)
{
    PlUpdatable updatable = {
        .inputs = transition->inputs.at,
        .rate = transition->rate,
        .n_inputs = transition->inputs.n,
        .servers = transition->inputs.n ? transition->servers : 1,
        .scheduling = (guint8)pl_scheduling_of(transition),
        .varies = transition->n_varying > 0,
        .plain = (guint8)pl_transition_uses_only(transition, PL_FEATURES_PLAIN | PL_FEATURES_GENERAL_TIMES)};
    for (guint i = 0; i < transition->inputs.n; i++)
        updatable.unmet += system->marking[transition->inputs.at[i].node] < transition->inputs.at[i].weight;
    return updatable;
}

static void list_effects(PlDependencies *dependencies, const PlSystem *system)
{
    g_autofree guint32 *first = list_dependents(dependencies, system);
    gsize count = 0;
    for (guint t = 0; t < system->n_transitions; t++)
        count += system->transitions[t].change.n + system->transitions[t].n_varying;
    g_autofree PlEntry *room = g_new(PlEntry, system->n_places);
    PlEffect *effect = dependencies->effects = g_new(PlEffect, count + 1);
    for (guint t = 0; t < system->n_transitions; t++) {
        const PlRow change = pl_firing_change(&system->transitions[t], system->marking, room);
        dependencies->updatables[t].effects = effect;
        dependencies->updatables[t].n_effects = change.n;
        for (guint i = 0; i < change.n; i++) {
            const guint32 p = change.at[i].node;
            *effect++ = (PlEffect){p, change.at[i].weight, first[p], first[p + 1]};
        }
    }
}

static gpointer compute(const PlSystem *system, G_GNUC_UNUSED guint64 argument, G_GNUC_UNUSED PlJob *job,
                        G_GNUC_UNUSED GError **error)
{
    PlDependencies *dependencies = g_new0(PlDependencies, 1);
    dependencies->rewards = list_rewards(system);
    dependencies->n_updatables = system->n_transitions + dependencies->rewards->len;
    dependencies->updatables = g_new0(PlUpdatable, dependencies->n_updatables);
    for (guint t = 0; t < system->n_transitions; t++)
        dependencies->updatables[t] = updatable_of(system, &system->transitions[t]);
    number_levels(dependencies, system);
    list_effects(dependencies, system);
    return dependencies;
}

static void free_dependencies(gpointer data)
{
    PlDependencies *dependencies = data;
    g_ptr_array_unref(dependencies->rewards);
    g_free(dependencies->updatables);
    g_free(dependencies->dependents);
    g_free(dependencies->effects);
    g_free(dependencies);
}

const PlDependencies *pl_dependencies(const PlSystem *system)
{
    static const PlAnalysis analysis = {PL_SCOPE_ALL, compute, free_dependencies};
    PlJob job = pl_job_default();
    return pl_system_result(system, &analysis, 0, &job, NULL);
}
