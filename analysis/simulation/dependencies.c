#include "analysis/simulation/dependencies.h"

#include "analysis/base/unconst.h"

typedef struct {
    guint32 place;
    PlWatcher watcher;
} Link;

static void watch(GArray *links, guint32 place, PlWatcher watcher, gint64 enough)
{
    watcher.enough = (gint32)MIN(enough, G_MAXINT32);
    const Link link = {place, watcher};
    g_array_append_val(links, link);
}

static void watch_expression(GArray *links, const PlExpr *expr, PlWatcher watcher)
{
    guint count = 0;
    const guint32 *places = expr ? pl_expr_places(expr, &count) : NULL;
    for (guint i = 0; i < count; i++)
        watch(links, places[i], watcher, G_MAXINT32);
}

static void watch_transition(GArray *links, const PlSystem *system, guint32 t)
{
    const PlTransition *transition = &system->transitions[t];
    const PlWatcher watcher = {.subject = t, .patient = transition->timing == PL_EXPONENTIAL};
    const gint64 servers = transition->rate_expr ? 1 : transition->servers;
    for (guint i = 0; i < transition->inputs.n; i++) {
        PlWatcher input = watcher;
        input.needs = transition->inputs.at[i].weight;
        watch(links, transition->inputs.at[i].node, input, servers * input.needs);
    }
    for (guint i = 0; i < transition->inhibitors.n; i++)
        watch(links, transition->inhibitors.at[i].node, watcher, transition->inhibitors.at[i].weight);
    for (guint i = 0; i < transition->change.n; i++) {
        const PlEntry change = transition->change.at[i];
        if (change.weight > 0 && system->places[change.node].capacity != PL_INFINITE)
            watch(links, change.node, watcher, G_MAXINT32);
    }
    watch_expression(links, transition->guard, watcher);
    watch_expression(links, transition->rate_expr, watcher);
}

static gint compare_links(gconstpointer left, gconstpointer right)
{
    const Link *a = left, *b = right;
    if (a->place != b->place)
        return a->place < b->place ? -1 : 1;
    return (a->watcher.enough < b->watcher.enough) - (a->watcher.enough > b->watcher.enough);
}

/* Returns where the watchers of each place start, and where those of the last end. */
static guint32 *list_watchers(PlDependencies *wiring, const PlSystem *system)
{
    g_autoptr(GArray) links = g_array_new(FALSE, FALSE, sizeof(Link));
    for (guint32 t = 0; t < system->n_transitions; t++)
        watch_transition(links, system, t);
    for (guint i = 0; i < wiring->rewards->len; i++)
        watch_expression(links, wiring->rewards->pdata[i],
                         (PlWatcher){.subject = system->n_transitions + i, .patient = TRUE});
    g_array_sort(links, compare_links);

    guint32 *first = g_new0(guint32, system->n_places + 1);
    wiring->watchers = g_new(PlWatcher, links->len + 1);
    for (guint i = 0; i < links->len; i++) {
        const Link *link = &g_array_index(links, Link, i);
        wiring->watchers[i] = link->watcher;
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

static void number_levels(PlDependencies *wiring, const PlSystem *system)
{
    const PlTransition *transitions = system->transitions;
    g_autoptr(GArray) immediates = g_array_new(FALSE, FALSE, sizeof(guint32));
    for (guint32 t = 0; t < system->n_transitions; t++)
        if (transitions[t].timing == PL_IMMEDIATE)
            g_array_append_val(immediates, t);
    g_array_sort_with_data(immediates, compare_priorities, pl_unconst(transitions));
    for (guint i = 0; i < immediates->len; i++) {
        const guint32 *t = &g_array_index(immediates, guint32, i);
        wiring->n_levels += i == 0 || transitions[t[-1]].priority != transitions[*t].priority;
        wiring->subjects[*t].level = wiring->n_levels - 1;
    }
}

static PlSubject subject_of(const PlSystem *system, const PlTransition *transition)
{
    PlSubject subject = {.inputs = transition->inputs.at,
                         .rate = transition->rate,
                         .n_inputs = transition->inputs.n,
                         .servers = transition->inputs.n ? transition->servers : 1,
                         .timing = (guint8)transition->timing,
                         .plain =
                             !transition->guard && !transition->rate_expr && transition->inhibitors.n == 0};
    for (guint i = 0; i < transition->inputs.n; i++)
        subject.unmet += system->marking[transition->inputs.at[i].node] < transition->inputs.at[i].weight;
    for (guint i = 0; i < transition->outputs.n; i++)
        subject.plain &= system->places[transition->outputs.at[i].node].capacity == PL_INFINITE;
    return subject;
}

static void list_effects(PlDependencies *wiring, const PlSystem *system)
{
    g_autofree guint32 *first = list_watchers(wiring, system);
    gsize count = 0;
    for (guint t = 0; t < system->n_transitions; t++)
        count += system->transitions[t].change.n;
    PlEffect *effect = wiring->effects = g_new(PlEffect, count + 1);
    for (guint t = 0; t < system->n_transitions; t++) {
        const PlRow change = system->transitions[t].change;
        wiring->subjects[t].effects = effect;
        wiring->subjects[t].n_effects = change.n;
        for (guint i = 0; i < change.n; i++) {
            const guint32 p = change.at[i].node;
            *effect++ = (PlEffect){p, change.at[i].weight, first[p], first[p + 1]};
        }
    }
}

static gpointer wire(const PlSystem *system, G_GNUC_UNUSED guint64 argument, G_GNUC_UNUSED PlJob *job,
                     G_GNUC_UNUSED GError **error)
{
    PlDependencies *wiring = g_new0(PlDependencies, 1);
    wiring->rewards = list_rewards(system);
    wiring->n_subjects = system->n_transitions + wiring->rewards->len;
    wiring->subjects = g_new0(PlSubject, wiring->n_subjects);
    for (guint t = 0; t < system->n_transitions; t++)
        wiring->subjects[t] = subject_of(system, &system->transitions[t]);
    number_levels(wiring, system);
    list_effects(wiring, system);
    return wiring;
}

static void free_wiring(gpointer data)
{
    PlDependencies *wiring = data;
    g_ptr_array_unref(wiring->rewards);
    g_free(wiring->subjects);
    g_free(wiring->watchers);
    g_free(wiring->effects);
    g_free(wiring);
}

const PlDependencies *pl_dependencies(const PlSystem *system)
{
    static const PlAnalysis analysis = {PL_SCOPE_ALL, wire, free_wiring};
    PlJob job = pl_job_default();
    return pl_system_result(system, &analysis, 0, &job, NULL);
}
