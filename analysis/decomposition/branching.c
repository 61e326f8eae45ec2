#include "analysis/decomposition/branching.h"

#include "analysis/base/text.h"
#include "analysis/system/timing.h"
#include <glib/gi18n.h>

/* The paths from one node to another: their probability, and their duration weighed by it. */
typedef struct {
    double probability, time;
} Paths;

/* The routing matrix. Its nodes are the entries, then the stations, then the places of the machine. */
typedef struct {
    guint n;
    Paths *at;
    guint32 *entry, *station, *node; /* by place of the net: its nodes, or PL_NONE */
} Routing;

static void routing_clear(Routing *routing)
{
    g_free(routing->at);
    g_free(routing->entry);
    g_free(routing->station);
    g_free(routing->node);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Routing, routing_clear)

static Paths *paths(const Routing *routing, guint from, guint to)
{
    return &routing->at[(gsize)from * routing->n + to];
}

/* The input place, or the output place, that a transition has in its process. */
static guint32 state_among(const PlCutModel *model, PlRow places)
{
    guint i = 0;
    while (model->place_machine[places.at[i].node] == PL_NONE)
        i++;
    return places.at[i].node;
}

/* With one token in the process, a race of timed transitions is a choice by their rates. */
static double total_rate(const PlSystem *system, guint32 place, const gboolean *only)
{
    const PlRow consumers = system->places[place].consumers;
    double total = 0;
    for (guint i = 0; i < consumers.n; i++)
        if (!only || only[consumers.at[i].node])
            total += system->transitions[consumers.at[i].node].rate;
    return total;
}

double pl_share_of_station(const PlSystem *system, const PlCutModel *model, const gboolean *observable,
                           guint32 transition)
{
    const PlTransition *own = &system->transitions[transition];
    return own->rate / total_rate(system, state_among(model, own->inputs), observable);
}

static void enlist(Routing *routing, guint32 *nodes, GArray *list, guint32 place)
{
    if (nodes[place] != PL_NONE)
        return;
    nodes[place] = routing->n++;
    g_array_append_val(list, place);
}

static void number_nodes(const PlSystem *system, const PlCutModel *model, guint machine,
                         const gboolean *observable, Routing *routing, PlBranching *branching)
{
    for (guint32 t = 0; t < system->n_transitions; t++)
        if (model->transition_machine[t] == machine && observable[t])
            enlist(routing, routing->entry, branching->entries,
                   state_among(model, system->transitions[t].outputs));
    for (guint32 p = 0; p < system->n_places; p++) {
        if (model->place_machine[p] != machine || system->marking[p] == 0)
            continue;
        branching->start_recurs = routing->entry[p] != PL_NONE;
        enlist(routing, routing->entry, branching->entries, p);
        branching->start = routing->entry[p];
    }
    for (guint32 t = 0; t < system->n_transitions; t++)
        if (model->transition_machine[t] == machine && observable[t])
            enlist(routing, routing->station, branching->stations,
                   state_among(model, system->transitions[t].inputs));
    for (guint32 p = 0; p < system->n_places; p++)
        if (model->place_machine[p] == machine)
            routing->node[p] = routing->n++;
}

static void add_step(const PlSystem *system, const PlCutModel *model, const gboolean *observable, guint32 t,
                     const Routing *routing)
{
    const PlTransition *transition = &system->transitions[t];
    const guint32 from = state_among(model, transition->inputs);
    const guint32 to = state_among(model, transition->outputs);
    const double total = total_rate(system, from, NULL);

    Paths *step =
        paths(routing, routing->node[from], observable[t] ? routing->station[from] : routing->node[to]);
    step->probability += transition->rate / total;
    if (pl_is_timed(transition))
        step->time += transition->rate / total / total;
    if (observable[t])
        paths(routing, routing->station[from], routing->entry[to])->probability +=
            pl_share_of_station(system, model, observable, t);
}

/* The probability of going on from node k to an earlier one: 1 - p(k,k), without the subtraction. */
static double leaving(const Routing *routing, guint k)
{
    double sum = 0;
    for (guint j = 0; j < k; j++)
        sum += paths(routing, k, j)->probability;
    return sum;
}

/* Eliminates node k from the earlier ones: equation 1 of the paper, with the times carried along. */
static void eliminate_node(const Routing *routing, guint k)
{
    const double leave = leaving(routing, k);
    const double looping_time = paths(routing, k, k)->time / leave;
    for (guint i = 0; i < k; i++) {
        const Paths in = *paths(routing, i, k);
        if (in.probability == 0)
            continue;
        for (guint j = 0; j < k; j++) {
            const Paths out = *paths(routing, k, j);
            Paths *through = paths(routing, i, j);
            through->probability += in.probability * out.probability / leave;
            through->time +=
                (in.time * out.probability + in.probability * (out.time + looping_time * out.probability)) /
                leave;
        }
    }
}

/* Once every node is eliminated, the columns give the visits to each entry, and the rows of the entries still
 * hold their paths to the stations. */
static void read_results(const Routing *routing, PlBranching *branching)
{
    const guint n_entries = branching->entries->len;
    const guint n_stations = branching->stations->len;
    g_autofree double *visits = g_new0(double, n_entries);
    visits[0] = 1;
    for (guint k = 1; k < n_entries; k++) {
        for (guint i = 0; i < k; i++)
            visits[k] += visits[i] * paths(routing, i, k)->probability;
        visits[k] /= leaving(routing, k);
    }

    branching->probability = g_new(double, (gsize)n_entries *n_stations);
    branching->time = g_new(double, n_stations);
    for (guint s = 0; s < n_stations; s++) {
        Paths all = {0, 0};
        for (guint e = 0; e < n_entries; e++) {
            const Paths *these = paths(routing, e, n_entries + s);
            branching->probability[(gsize)e * n_stations + s] = these->probability;
            all.probability += visits[e] * these->probability;
            all.time += visits[e] * these->time;
        }
        branching->time[s] = all.time / all.probability;
    }
}

/* The row of an eliminated place leads only to stations and earlier places. */
static void count_hidden(const PlSystem *system, const Routing *routing, PlBranching *branching,
                         const PlJob *job)
{
    const guint n_stations = branching->stations->len, first = branching->entries->len;
    g_autofree double *chance = g_new0(double, (gsize)routing->n *n_stations);
    branching->hidden = g_new0(double, n_stations);
    for (guint s = 0; s < n_stations; s++)
        chance[(gsize)(first + s) * n_stations + s] = 1;
    for (guint32 p = 0; p < system->n_places && pl_job_continues(job, NULL); p++) {
        const guint32 k = routing->node[p];
        if (k == PL_NONE)
            continue;
        double *own = &chance[(gsize)k * n_stations];
        const double leave = leaving(routing, k);
        for (guint j = first; j < k; j++)
            for (guint s = 0; s < n_stations && paths(routing, k, j)->probability > 0; s++)
                own[s] += paths(routing, k, j)->probability / leave * chance[(gsize)j * n_stations + s];
        if (routing->station[p] == PL_NONE && pl_is_timed(&system->transitions[pl_consumer(system, p)]))
            for (guint s = 0; s < n_stations; s++)
                branching->hidden[s] += own[s];
    }
}

PlBranching *pl_branching_new(const PlSystem *system, const PlCutModel *model, guint machine,
                              const gboolean *observable, PlJob *job, GError **error)
{
    g_autoptr(PlBranching) branching = g_new0(PlBranching, 1);
    branching->entries = g_array_new(FALSE, FALSE, sizeof(guint32));
    branching->stations = g_array_new(FALSE, FALSE, sizeof(guint32));
    g_auto(Routing) routing = {
        .entry = pl_new_indices(system->n_places),
        .station = pl_new_indices(system->n_places),
        .node = pl_new_indices(system->n_places),
    };
    number_nodes(system, model, machine, observable, &routing, branching);
    if ((guint64)routing.n * routing.n > job->limits.max_memory / sizeof(Paths)) {
        pl_fail_because(error, PL_ERROR_LIMIT, "too-large",
                        _("a sequential process of about %s places is too large to reduce; raise the memory "
                          "limit, or use the simulation"),
                        pl_count(routing.n).text);
        return NULL;
    }

    routing.at = g_new0(Paths, (gsize)routing.n * routing.n);
    for (guint e = 0; e < branching->entries->len; e++)
        paths(&routing, e, routing.node[g_array_index(branching->entries, guint32, e)])->probability = 1;
    for (guint32 t = 0; t < system->n_transitions; t++)
        if (model->transition_machine[t] == machine)
            add_step(system, model, observable, t, &routing);
    for (guint k = routing.n - 1; k > 0; k--) {
        if (!pl_job_continues(job, error))
            return NULL;
        eliminate_node(&routing, k);
    }
    read_results(&routing, branching);
    count_hidden(system, &routing, branching, job);
    return pl_job_continues(job, error) ? g_steal_pointer(&branching) : NULL;
}

void pl_branching_free(PlBranching *branching)
{
    g_array_unref(branching->entries);
    g_array_unref(branching->stations);
    g_free(branching->probability);
    g_free(branching->time);
    g_free(branching->hidden);
    g_free(branching);
}
