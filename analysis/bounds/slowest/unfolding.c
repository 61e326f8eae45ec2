#include "analysis/bounds/slowest/unfolding.h"

#include <glib/gi18n.h>

#include "analysis/states/behaviour.h"
#include "analysis/structure/classes/arc-classes.h"
#include "analysis/system/builder.h"

static PlSystem *without_timing(const PlSystem *system)
{
    g_autoptr(PlBuilder) builder = pl_builder_new_from(system);
    for (guint32 t = 0; t < system->n_transitions; t++) {
        PlTransition *transition = pl_builder_transition(builder, t);
        transition->timing = PL_EXPONENTIAL;
        transition->priority = 0;
    }
    return pl_builder_finish(builder, NULL);
}

/* Clears `ordered` for each place that two transitions enabled together both take from, or both add to. */
static void find_overtaking(const PlSystem *system, const PlSpace *space, guint8 *ordered)
{
    g_autofree guint32 *last_seen = g_new0(guint32, 2 * system->n_places);
    for (guint32 state = 0; state < pl_space_n_states(space); state++)
        for (guint i = 0; i < 2 * pl_space_n_firings_from(space, state); i++) {
            const PlTransition *transition =
                &system->transitions[pl_space_firing(space, state, i / 2).transition];
            const PlRow arcs = i % 2 ? transition->outputs : transition->inputs;
            for (guint j = 0; j < arcs.n; j++) {
                guint32 *seen = &last_seen[2 * arcs.at[j].node + i % 2];
                ordered[arcs.at[j].node] &= *seen != state + 1;
                *seen = state + 1;
            }
        }
}

guint8 *pl_find_ordered_places(const PlSystem *system, PlJob *job)
{
    g_autofree guint8 *ordered = g_new0(guint8, system->n_places + 1);
    gboolean plain_order = TRUE;
    for (guint32 p = 0; p < system->n_places; p++) {
        ordered[p] = system->places[p].producers.n <= 1 && system->places[p].consumers.n <= 1;
        plain_order &= ordered[p];
    }
    if (plain_order)
        return g_steal_pointer(&ordered);

    g_autoptr(PlSystem) untimed = without_timing(system);
    const PlBehaviour *behaviour = pl_behaviour(untimed, job, NULL);
    if (behaviour) {
        memset(ordered, TRUE, system->n_places);
        find_overtaking(system, behaviour->space, ordered);
    }
    return (behaviour ? behaviour->persistent : pl_is_choice_free(system, NULL)) ? g_steal_pointer(&ordered)
                                                                                 : NULL;
}

PlNodes *pl_firings_by_transition(const PlSystem *system, const PlPeriod *period)
{
    PlNodes *by_transition = g_new0(PlNodes, system->n_transitions + 1);
    for (guint32 firing = 0; firing < period->sequence.n; firing++)
        pl_nodes_add(&by_transition[period->sequence.at[firing]], firing);
    return by_transition;
}

static PlNodes firings_of(PlRow transitions, const PlNodes *by_transition)
{
    PlNodes firings = {0};
    for (guint i = 0; i < transitions.n; i++)
        for (guint j = 0; j < by_transition[transitions.at[i].node].n; j++)
            pl_nodes_add(&firings, by_transition[transitions.at[i].node].at[j]);
    pl_nodes_sort(&firings);
    return firings;
}

/* Each firing that takes from the place waits for the one that brings the last token it needs. */
static void add_waits(const PlSystem *system, const PlPeriod *period, guint32 p, const PlNodes *by_transition,
                      GArray *waits)
{
    const PlPlace *place = &system->places[p];
    const guint32 *transition_of = period->sequence.at;
    g_auto(PlNodes) producers = firings_of(place->producers, by_transition);
    g_auto(PlNodes) consumers = firings_of(place->consumers, by_transition);
    gint64 flow = 0;
    for (guint i = 0; i < producers.n; i++)
        flow += pl_row_weight(place->producers, transition_of[producers.at[i]]);
    if (flow == 0)
        return;

    /* Counting starts so many periods back that every token now in the place has its producer. */
    gint64 periods = period->marking[p] / flow + 1;
    gint64 tokens = period->marking[p] - periods * flow;
    guint next = 0;
    for (guint i = 0; i < consumers.n; i++) {
        tokens -= pl_row_weight(place->consumers, transition_of[consumers.at[i]]);
        for (; tokens < 0; next++) {
            if (next == producers.n) {
                next = 0;
                periods--;
            }
            tokens += pl_row_weight(place->producers, transition_of[producers.at[next]]);
        }
        g_array_append_val(waits, ((PlWait){producers.at[next - 1], consumers.at[i], p, periods}));
    }
}

GArray *pl_find_waits(const PlSystem *system, const PlPeriod *period, const guint8 *ordered,
                      const PlNodes *by_transition)
{
    GArray *waits = g_array_new(FALSE, FALSE, sizeof(PlWait));
    for (guint32 p = 0; p < system->n_places; p++)
        if (ordered[p])
            add_waits(system, period, p, by_transition, waits);
    return waits;
}

/* Takes the builder's transition i for firing i of the period. */
typedef struct {
    PlBuilder *builder;
    GHashTable *names;
} Graph;

/* "name_1", or the next number that is free. The graph owns it. */
static const char *fresh_name(Graph *graph, const char *name, guint number)
{
    char *fresh = g_strdup_printf("%s_%u", name, number);
    while (g_hash_table_contains(graph->names, fresh)) {
        g_free(fresh);
        fresh = g_strdup_printf("%s_%u", name, ++number);
    }
    g_hash_table_add(graph->names, fresh);
    return fresh;
}

static void add_place(Graph *graph, const char *name, guint32 from, guint32 to, gint64 tokens)
{
    const guint32 place =
        pl_builder_add_place(graph->builder, &(PlPlace){.name = name, .tokens = (gint32)tokens});
    pl_builder_add_arc(graph->builder, PL_ARC_OUTPUT, place, from, 1);
    pl_builder_add_arc(graph->builder, PL_ARC_INPUT, place, to, 1);
}

/* With k servers, each firing waits for the one k before it. */
static void add_servers(Graph *graph, const PlTransition *transition, PlNodes firings)
{
    const gint32 servers = transition->inputs.n > 0 ? transition->servers : 1;
    if (firings.n < 2 || servers == PL_INFINITE || transition->timing == PL_IMMEDIATE)
        return;
    g_autofree char *name = g_strconcat(transition->name, "_server", NULL);
    for (guint i = 0; i < firings.n; i++) {
        const gint64 later = (gint64)i + servers;
        add_place(graph, fresh_name(graph, name, i + 1), firings.at[i], firings.at[later % firings.n],
                  later / firings.n);
    }
}

static PlSystem *build_graph(const PlSystem *system, const PlPeriod *period, const guint8 *ordered)
{
    g_autoptr(PlBuilder) builder = pl_builder_new();
    g_autoptr(GHashTable) names = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    Graph graph = {builder, names};
    g_autofree guint *fired = g_new0(guint, system->n_transitions),
                     *copies = g_new0(guint, system->n_places + 1);
    for (guint firing = 0; firing < period->sequence.n; firing++) {
        PlTransition copy = system->transitions[period->sequence.at[firing]];
        copy.name = fresh_name(&graph, copy.name, ++fired[period->sequence.at[firing]]);
        pl_builder_add_transition(builder, &copy);
    }
    g_autofree PlNodes *by_transition = pl_firings_by_transition(system, period);
    g_autoptr(GArray) waits = pl_find_waits(system, period, ordered, by_transition);
    for (guint i = 0; i < waits->len; i++) {
        const PlWait wait = g_array_index(waits, PlWait, i);
        add_place(&graph, fresh_name(&graph, system->places[wait.place].name, ++copies[wait.place]),
                  wait.from, wait.to, wait.periods);
    }
    for (guint32 t = 0; t < system->n_transitions; t++) {
        add_servers(&graph, &system->transitions[t], by_transition[t]);
        pl_nodes_clear(&by_transition[t]);
    }
    return pl_builder_finish(builder, NULL);
}

static const PlMethod method = {N_("unfolding into a marked graph"),
                                PL_FEATURES_PLAIN | PL_FEATURES_GENERAL_TIMES | PL_FEATURE_UNTIMED, NULL};

PlSystem *pl_unfold_persistent(const PlSystem *system, PlNodes *left_out, PlJob *job, GError **error)
{
    if (!pl_method_check(&method, system, error))
        return NULL;
    g_autofree guint8 *ordered = pl_find_ordered_places(system, job);
    g_autoptr(PlPeriod) period = ordered && system->n_transitions > 0 ? pl_find_period(system, job) : NULL;
    if (!pl_job_continues(job, error))
        return NULL;
    if (!ordered)
        pl_fail_because(error, PL_ERROR_NOT_APPLICABLE, "not-persistent",
                        _("only a persistent net unfolds into a marked graph, and this one is not proven "
                          "persistent when times and priorities are ignored"));
    else if (!period || period->sequence.n == 0)
        pl_fail_because(
            error, PL_ERROR_NOT_APPLICABLE, "no-period",
            _("no firing sequence was found that the net repeats, so there is nothing to unfold"));
    else if (period->sequence.n > PL_MAX_UNFOLDED_FIRINGS)
        pl_fail(error, PL_ERROR_LIMIT, _("one period of this net has too many firings to draw"));
    else {
        *left_out = pl_nodes_where(ordered, system->n_places, FALSE);
        return build_graph(system, period, ordered);
    }
    return NULL;
}
