#include "analysis/markov/product-form/network.h"

#include <glib/gi18n.h>
#include <math.h>

#include "analysis/base/digraph.h"
#include "analysis/system/firing.h"
#include "analysis/system/origins.h"
#include "analysis/system/timing.h"

/* A time that is not exponential is taken only where no customer waits, since only its mean matters there
 * (Baskett, Chandy, Muntz & Palacios 1975). */
const PlMethod pl_method_product_form = {
    N_("the product form"), PL_FEATURES_DSPN_TIMINGS | PL_FEATURES_GENERAL_TIMES | PL_FEATURE_MARKING_RATE,
    NULL};

/* The places of a row that are not constant. */
typedef struct {
    guint32 at[2];
    guint n;
} Ends;

typedef struct {
    const PlSystem *system;
    PlNetwork *network;
    Ends *inputs, *outputs; /* by transition */
    guint32
        *take_of; /* by place: the immediate that took the resource which its customers hold, or PL_NONE */
    guint32 *resource_of; /* by transition: the resource that it takes or returns, or PL_NONE */
    gint32 *resources;    /* by place: all the tokens of a resource, and 0 for any other place */
} Finder;

static void finder_clear(Finder *self)
{
    g_free(self->inputs);
    g_free(self->outputs);
    g_free(self->take_of);
    g_free(self->resource_of);
    g_free(self->resources);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Finder, finder_clear)

static gboolean refuse(const Finder *self, PlKind kind, guint32 node, GError **error)
{
    pl_fail_because(error, PL_ERROR_NOT_APPLICABLE, "not-product-form",
                    _("the net is not a closed product-form queueing network, because of %s"),
                    pl_system_node_name(self->system, kind, node));
    pl_error_blame_node(error, self->system, kind, node);
    return FALSE;
}

static gboolean is_constant(const PlSystem *system, guint32 place)
{
    return system->places[place].change.n == 0;
}

static const PlTransition *first_consumer(const PlSystem *system, guint32 place)
{
    const PlRow consumers = system->places[place].consumers;
    return consumers.n > 0 ? &system->transitions[consumers.at[0].node] : NULL;
}

static gboolean is_service(const PlSystem *system, guint32 place)
{
    const PlTransition *consumer = first_consumer(system, place);
    return consumer && pl_is_timed(consumer);
}

static gboolean find_ends(const PlSystem *system, PlRow row, Ends *ends)
{
    for (guint i = 0; i < row.n; i++) {
        if (is_constant(system, row.at[i].node))
            continue;
        if (row.at[i].weight != 1 || ends->n == G_N_ELEMENTS(ends->at))
            return FALSE;
        ends->at[ends->n++] = row.at[i].node;
    }
    return ends->n > 0;
}

static guint32 other_end(Ends ends, guint32 place)
{
    return ends.at[0] == place ? ends.at[1] : ends.at[0];
}

/* The transition's own servers, and no more than its constant input places allow. */
static gint32 count_servers(const PlSystem *system, const PlTransition *transition)
{
    gint32 servers = transition->rate_expr ? PL_INFINITE : transition->servers;
    for (guint i = 0; i < transition->inputs.n; i++) {
        const PlEntry input = transition->inputs.at[i];
        if (is_constant(system, input.node))
            servers = MIN(servers, system->places[input.node].tokens / input.weight);
    }
    return servers;
}

/* Follows a customer from `take` to the transitions that return the resource, which it adds to `exits`. The
 * customer must pass through one timed place, at once, and through nothing that it could wait at. */
static gboolean follow_holder(Finder *self, guint32 take, PlNodes *held, PlNodes *exits)
{
    const PlSystem *system = self->system;
    pl_nodes_add(held, self->outputs[take].at[0]);
    self->take_of[held->at[0]] = take;
    for (guint i = 0; i < held->n; i++) {
        const PlRow consumers = system->places[held->at[i]].consumers;
        if (is_service(system, held->at[i]) != (i == 0))
            return FALSE;
        for (guint j = 0; j < consumers.n; j++) {
            const guint32 t = consumers.at[j].node, next = self->outputs[t].at[0];
            if (self->inputs[t].n > 1)
                return FALSE;
            if (self->outputs[t].n > 1) {
                pl_nodes_add(exits, t);
            } else if (self->take_of[next] == PL_NONE) {
                self->take_of[next] = take;
                pl_nodes_add(held, next);
            } else if (self->take_of[next] != take) {
                return FALSE;
            }
        }
    }
    return TRUE;
}

/* Whether the exits, and only they, give a token to the place. */
static gboolean is_returned_by(const PlSystem *system, guint32 place, PlNodes exits)
{
    const PlRow producers = system->places[place].producers;
    for (guint i = 0; i < exits.n; i++)
        if (pl_row_weight(producers, exits.at[i]) == 0)
            return FALSE;
    return producers.n == exits.n;
}

/* Whether a customer gets to a place of `held` only by `take`, or from another such place without an exit. */
static gboolean is_entered_only_by(const Finder *self, guint32 take, PlNodes held)
{
    for (guint i = 0; i < held.n; i++) {
        const PlRow producers = self->system->places[held.at[i]].producers;
        for (guint j = 0; j < producers.n; j++) {
            const guint32 t = producers.at[j].node;
            if (t != take && (self->outputs[t].n > 1 || self->take_of[self->inputs[t].at[0]] != take))
                return FALSE;
        }
    }
    return TRUE;
}

/* Fuses the resource that a transition of two inputs takes. */
static gboolean fuse_resource(Finder *self, guint32 take)
{
    const PlSystem *system = self->system;
    const Ends inputs = self->inputs[take];
    g_auto(PlNodes) held = {0}, exits = {0};
    if (pl_is_timed(&system->transitions[take]) || self->outputs[take].n > 1 ||
        self->take_of[self->outputs[take].at[0]] != PL_NONE || system->places[inputs.at[0]].consumers.n > 1 ||
        system->places[inputs.at[1]].consumers.n > 1 || !follow_holder(self, take, &held, &exits) ||
        !is_entered_only_by(self, take, held))
        return FALSE;
    const guint32 resource = is_returned_by(system, inputs.at[0], exits) ? inputs.at[0] : inputs.at[1];
    gint64 tokens = system->places[resource].tokens;
    for (guint i = 0; i < held.n; i++)
        tokens += system->places[held.at[i]].tokens;
    if (!is_returned_by(system, resource, exits) || tokens == 0 || tokens > PL_MAX_TOKENS)
        return FALSE;
    self->resources[resource] = (gint32)tokens;
    self->resource_of[take] = resource;
    for (guint i = 0; i < exits.n; i++)
        self->resource_of[exits.at[i]] = resource;
    return TRUE;
}

/* Fills in `from` and `to`. */
static gboolean find_moves(Finder *self, GError **error)
{
    const PlSystem *system = self->system;
    for (guint32 t = 0; t < system->n_transitions; t++) {
        const PlTransition *transition = &system->transitions[t];
        if (!find_ends(system, transition->inputs, &self->inputs[t]) ||
            !find_ends(system, transition->outputs, &self->outputs[t]) ||
            count_servers(system, transition) == 0)
            return refuse(self, PL_TRANSITION, t, error);
    }
    for (guint32 t = 0; t < system->n_transitions; t++)
        if (self->inputs[t].n > 1 && !fuse_resource(self, t))
            return refuse(self, PL_TRANSITION, t, error);
    for (guint32 t = 0; t < system->n_transitions; t++) {
        const Ends inputs = self->inputs[t], outputs = self->outputs[t];
        const guint32 resource = self->resource_of[t];
        if (outputs.n > 1 && resource == PL_NONE)
            return refuse(self, PL_TRANSITION, t, error);
        self->network->from[t] = inputs.n > 1 ? other_end(inputs, resource) : inputs.at[0];
        self->network->to[t] = outputs.n > 1 ? other_end(outputs, resource) : outputs.at[0];
    }
    return TRUE;
}

/* Whether the consumers of a place choose in fixed proportions: as immediates of one priority, or in a race
 * of exponential transitions with the same servers. */
static gboolean has_fixed_routing(const PlSystem *system, guint32 place, gint32 most_servers)
{
    const PlRow consumers = system->places[place].consumers;
    const PlTransition *first = first_consumer(system, place);
    for (guint i = 0; consumers.n > 1 && i < consumers.n; i++) {
        const PlTransition *other = &system->transitions[consumers.at[i].node];
        if (!pl_transition_uses_only(other, PL_FEATURES_GSPN_TIMINGS) || other->timing != first->timing ||
            other->priority != first->priority ||
            MIN(count_servers(system, other), most_servers) !=
                MIN(count_servers(system, first), most_servers))
            return FALSE;
    }
    return first != NULL;
}

static gboolean add_station(const Finder *self, PlClosedNetwork *closed, guint32 place)
{
    const PlSystem *system = self->system;
    const PlTransition *first = first_consumer(system, place);
    const guint32 take = self->take_of[place];
    PlNetworkStation station = {place, PL_NONE, PL_NONE, PL_INFINITE, 0, 0, first->rate_expr};
    if (take != PL_NONE) {
        station.queue = self->network->from[take];
        station.resource = self->resource_of[take];
        station.resources = self->resources[station.resource];
    }
    const gint32 most_servers = MIN(station.resources, (gint32)closed->population);
    station.servers = MIN(count_servers(system, first), most_servers);
    const PlRow consumers = system->places[place].consumers;
    for (guint i = 0; i < consumers.n; i++)
        station.rate += system->transitions[consumers.at[i].node].rate;
    g_array_append_val(closed->stations, station);
    return has_fixed_routing(system, place, most_servers) &&
           (!station.rate_expr || pl_station_determines(&station, system, station.rate_expr)) &&
           (pl_timing_info(first->timing)->memoryless || pl_station_is_delay(&station, closed->population));
}

/* One exponential station keeps customers with fixed delays from moving in step for ever. */
static gboolean has_exponential_station(const PlSystem *system, const PlClosedNetwork *closed)
{
    for (guint i = 0; i < closed->stations->len; i++) {
        const guint32 place = g_array_index(closed->stations, PlNetworkStation, i).service;
        if (pl_timing_info(first_consumer(system, place)->timing)->memoryless)
            return TRUE;
    }
    return FALSE;
}

static gboolean find_stations(const Finder *self, PlClosedNetwork *closed, GError **error)
{
    const PlSystem *system = self->system;
    gint64 population = 0;
    for (guint i = 0; i < closed->places.n; i++)
        population += system->places[closed->places.at[i]].tokens;
    if (population == 0 || population > PL_MAX_TOKENS)
        return refuse(self, PL_PLACE, closed->places.at[0], error);
    closed->population = (guint)population;
    for (guint i = 0; i < closed->places.n; i++) {
        const guint32 p = closed->places.at[i];
        if (!(is_service(system, p) ? add_station(self, closed, p) : has_fixed_routing(system, p, 1)))
            return refuse(self, PL_PLACE, p, error);
    }
    return has_exponential_station(system, closed) || refuse(self, PL_PLACE, closed->places.at[0], error);
}

static void clear_closed(gpointer data)
{
    PlClosedNetwork *closed = data;
    pl_nodes_clear(&closed->places);
    pl_nodes_clear(&closed->transitions);
    g_array_unref(closed->stations);
}

/* The closed networks are the strongly connected components of the moves, between which none may lead. */
static gboolean find_closed_networks(const Finder *self, GError **error)
{
    const PlSystem *system = self->system;
    PlNetwork *network = self->network;
    g_autofree PlEdge *moves = g_new(PlEdge, system->n_transitions);
    for (guint32 t = 0; t < system->n_transitions; t++)
        moves[t] = (PlEdge){network->from[t], network->to[t]};
    g_autoptr(PlDigraph) graph = pl_digraph_new(system->n_places, moves, system->n_transitions);
    guint n_components;
    g_autofree guint32 *component = pl_digraph_components(graph, &n_components);
    g_autofree guint32 *number = g_new0(guint32, n_components); /* of a component's network, from 1 */
    for (guint32 p = 0; p < system->n_places; p++) {
        if (is_constant(system, p) || self->resources[p] > 0)
            continue;
        if (number[component[p]] == 0) {
            const PlClosedNetwork empty = {.stations = g_array_new(FALSE, FALSE, sizeof(PlNetworkStation))};
            number[component[p]] = g_array_append_val(network->closed, empty)->len;
        }
        PlClosedNetwork *closed = &g_array_index(network->closed, PlClosedNetwork, number[component[p]] - 1);
        pl_nodes_add(&closed->places, p);
        for (guint32 i = graph->first[p]; i < graph->first[p + 1]; i++) {
            if (component[graph->head[i]] != component[p])
                return refuse(self, PL_TRANSITION, graph->edge[i], error);
            pl_nodes_add(&closed->transitions, graph->edge[i]);
        }
    }
    for (guint i = 0; i < network->closed->len; i++)
        if (!find_stations(self, &g_array_index(network->closed, PlClosedNetwork, i), error))
            return FALSE;
    return TRUE;
}

static void network_free(PlNetwork *network)
{
    g_array_unref(network->closed);
    g_free(network->from);
    g_free(network->to);
    g_free(network);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlNetwork, network_free)

static guint32 *new_indices(guint count)
{
    guint32 *indices = g_new(guint32, count);
    for (guint i = 0; i < count; i++)
        indices[i] = PL_NONE;
    return indices;
}

static gpointer compute(const PlSystem *system, G_GNUC_UNUSED guint64 argument, G_GNUC_UNUSED PlJob *job,
                        GError **error)
{
    if (!pl_method_check(&pl_method_product_form, system, error))
        return NULL;
    g_autoptr(PlNetwork) network = g_new(PlNetwork, 1);
    *network = (PlNetwork){g_array_new(FALSE, FALSE, sizeof(PlClosedNetwork)),
                           new_indices(system->n_transitions), new_indices(system->n_transitions)};
    g_array_set_clear_func(network->closed, clear_closed);
    g_auto(Finder) finder = {.system = system,
                             .network = network,
                             .inputs = g_new0(Ends, system->n_transitions),
                             .outputs = g_new0(Ends, system->n_transitions),
                             .take_of = new_indices(system->n_places),
                             .resource_of = new_indices(system->n_transitions),
                             .resources = g_new0(gint32, system->n_places)};
    return find_moves(&finder, error) && find_closed_networks(&finder, error) ? g_steal_pointer(&network)
                                                                              : NULL;
}

static const PlAnalysis analysis = {PL_SCOPE_ALL, compute, (GDestroyNotify)network_free};

const PlNetwork *pl_network(const PlSystem *system, PlJob *job, GError **error)
{
    return pl_system_result(system, &analysis, 0, job, error);
}

void pl_station_mark(const PlNetworkStation *station, guint customers, gint32 *marking)
{
    const gint32 served = MIN((gint32)customers, station->resources);
    marking[station->service] = served;
    if (station->resource != PL_NONE) {
        marking[station->queue] = (gint32)customers - served;
        marking[station->resource] = station->resources - served;
    }
}

double pl_station_rate(const PlNetworkStation *station, guint customers, gint32 *marking)
{
    pl_station_mark(station, customers, marking);
    return station->rate_expr ? pl_expr_eval(station->rate_expr, marking)
                              : station->rate * MIN((gint32)customers, station->servers);
}

gboolean pl_station_determines(const PlNetworkStation *station, const PlSystem *system, const PlExpr *expr)
{
    guint count;
    const guint32 *places = pl_expr_places(expr, &count);
    for (guint i = 0; i < count; i++)
        if (places[i] != station->service && places[i] != station->queue && places[i] != station->resource &&
            !is_constant(system, places[i]))
            return FALSE;
    return TRUE;
}

double pl_network_count_markings(const PlNetwork *network)
{
    double count = 1;
    for (guint i = 0; i < network->closed->len; i++) {
        const PlClosedNetwork *closed = &g_array_index(network->closed, PlClosedNetwork, i);
        for (guint j = 1; j < closed->stations->len; j++)
            count = round(count * ((double)closed->population + j) / j);
    }
    return count;
}
