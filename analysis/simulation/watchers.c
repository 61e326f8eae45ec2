#include "analysis/simulation/watchers.h"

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

PlWatchers pl_watchers_of(const PlSystem *system, const PlExpr *const *rewards, guint n_rewards)
{
    g_autoptr(GArray) links = g_array_new(FALSE, FALSE, sizeof(Link));
    for (guint32 t = 0; t < system->n_transitions; t++)
        watch_transition(links, system, t);
    for (guint i = 0; i < n_rewards; i++)
        watch_expression(links, rewards[i],
                         (PlWatcher){.subject = system->n_transitions + i, .patient = TRUE});
    g_array_sort(links, compare_links);

    const PlWatchers watchers = {g_new(PlWatcher, links->len), g_new0(guint32, system->n_places + 1)};
    for (guint i = 0; i < links->len; i++) {
        const Link *link = &g_array_index(links, Link, i);
        watchers.at[i] = link->watcher;
        watchers.first[link->place + 1]++;
    }
    for (guint p = 0; p < system->n_places; p++)
        watchers.first[p + 1] += watchers.first[p];
    return watchers;
}

void pl_watchers_clear(PlWatchers *watchers)
{
    g_free(watchers->at);
    g_free(watchers->first);
}
