/* A P-component as a closed queueing network, solved by Buzen's convolution for each population. */
#include "analysis/bounds/interruption.h"
#include "analysis/bounds/slowest/lp-bound.h"
#include "analysis/bounds/subnets/subnet.h"
#include "analysis/markov/product-form/convolution.h"
#include "analysis/structure/classes/visit-ratios.h"
#include "analysis/structure/liveness/enabling.h"
#include "analysis/structure/semiflows/components.h"
#include "analysis/system/builder.h"
#include "analysis/system/node-set.h"
#include "ui/view/marks.h"
#include "ui/view/working/private.h"

typedef struct {
    const PlSystem *system;
    const PlService *services;
    const PlJob *job;
    PlNodes places, transitions;
    guint customers;
    guint32 counted;     /* the transition whose visit ratio is 1 */
    double *visits;      /* by transition of the system */
    GPtrArray *stations; /* PlSheetLine * */
    GPtrArray *factors;  /* by station: PlScaled f(0) to f(customers) */
} Network;

static void network_clear(Network *network)
{
    pl_nodes_clear(&network->places);
    pl_nodes_clear(&network->transitions);
    g_free(network->visits);
    g_ptr_array_unref(network->stations);
    g_ptr_array_unref(network->factors);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Network, network_clear)

/* The position of the one place of the component among these arcs. */
static guint32 end_within(const Network *network, PlRow arcs)
{
    guint32 position = PL_NONE;
    for (guint i = 0; i < arcs.n && position == PL_NONE; i++)
        position = pl_nodes_position(network->places, arcs.at[i].node);
    return position;
}

/* The conditions under which the network is a bound: see subnet.h. */
static gboolean check_conditions(const Network *network, GError **error)
{
    const PlSystem *system = network->system;
    for (guint i = 0; i < network->places.n; i++)
        if (!pl_keeps_routing(system, network->services, network->places.at[i]))
            return pl_fail_because(
                error, PL_ERROR_NOT_APPLICABLE, "not-equal-conflict",
                _("the outputs of %s are no equal conflict, so this component has no routing "
                  "of its own and is no queueing network"),
                system->places[network->places.at[i]].name);
    for (guint i = 0; i < network->transitions.n; i++) {
        const guint32 t = network->transitions.at[i];
        if (!network->services[t].fires || !pl_has_least_delay(system, t))
            return pl_fail_because(
                error, PL_ERROR_NOT_APPLICABLE, "no-station",
                _("%s never fires or can be interrupted, so it is no station of a queueing "
                  "network"),
                system->transitions[t].name);
    }
    return TRUE;
}

/* The visit ratios of the component alone, for a net that has none. */
static gboolean find_own_visits(Network *network, PlJob *job, GError **error)
{
    g_autoptr(PlBuilder) builder = pl_builder_new();
    for (guint i = 0; i < network->places.n; i++)
        pl_builder_place(builder, pl_builder_copy_place(builder, network->system, network->places.at[i]))
            ->capacity = PL_INFINITE;
    for (guint i = 0; i < network->transitions.n; i++) {
        const PlTransition *original = &network->system->transitions[network->transitions.at[i]];
        const PlTransition routing = {.name = original->name,
                                      .timing = PL_IMMEDIATE,
                                      .rate = original->rate,
                                      .servers = 1,
                                      .priority = 1};
        pl_builder_set_parent(builder, PL_TRANSITION, pl_builder_add_transition(builder, &routing),
                              network->system, network->transitions.at[i]);
        pl_builder_add_arc(builder, PL_ARC_INPUT, end_within(network, original->inputs), i, 1);
        pl_builder_add_arc(builder, PL_ARC_OUTPUT, end_within(network, original->outputs), i, 1);
    }
    g_autoptr(PlSystem) alone = pl_builder_finish(builder, NULL);
    const PlVisitRatios *ratios = pl_visit_ratios(alone, job, error);
    if (!ratios)
        return FALSE;
    if (!ratios->all_positive)
        return pl_fail_because(
            error, PL_ERROR_NOT_APPLICABLE, "no-visit-ratios",
            _("the tokens of this component leave a part of it for good, so it is no closed "
              "queueing network"));
    const guint32 position = pl_nodes_position(network->transitions, network->counted);
    const guint32 unit = position == PL_NONE ? 0 : position;
    network->counted = network->transitions.at[unit];
    network->visits = g_new0(double, network->system->n_transitions);
    for (guint i = 0; i < network->transitions.n; i++)
        network->visits[network->transitions.at[i]] = ratios->ratio[i] / ratios->ratio[unit];
    return TRUE;
}

static void add_stations(PlSheet *sheet, Network *network, const double *enabling)
{
    const PlSystem *system = network->system;
    PlSheetTable *table = pl_sheet_table(
        sheet, "stations", _("Stations"),
        _("A station has the demand D = v·s and k servers: no more than the net can keep busy, or one for "
          "everyone if its time is not exponential. Its factors are f(0) = 1 and f(n) = f(n − 1)·D/min(n, "
          "k). "
          "The first of an equal conflict stands for all of it."),
        N_("Station"), NULL);
    for (const char *symbol = "vsDk"; *symbol; symbol++)
        pl_sheet_line(table->columns, "%c", *symbol);
    for (guint i = 0; i < network->transitions.n; i++) {
        const guint32 t = network->transitions.at[i];
        const PlService *service = &network->services[t];
        const double demand = network->visits[t] * service->time;
        if (demand <= 0 || !service->is_representative)
            continue;
        const double servers = pl_is_memoryless(&system->transitions[t])
                                   ? fmax(1, fmin(service->servers, enabling[t]))
                                   : INFINITY;
        PlSheetLine *station = pl_sheet_node_line(network->stations, NULL, system, PL_TRANSITION, t);
        pl_nodes_add(&station->places,
                     network->places.at[end_within(network, system->transitions[t].inputs)]);
        pl_sheet_line_join(pl_sheet_line(table->rows, "%s", station->name), station);
        pl_sheet_number(table, network->visits[t]);
        pl_sheet_number(table, service->time);
        pl_sheet_number(table, demand);
        pl_sheet_number(table, servers);
        PlScaled *f = pl_exponential_series(0, network->customers);
        for (guint n = 1; n <= network->customers; n++)
            f[n] = pl_scaled_product(f[n - 1], pl_scaled(demand / fmin(n, servers), 0));
        g_ptr_array_add(network->factors, f);
    }
}

/* A new array. It is unfinished once the job is cancelled. */
static PlScaled *convolved(const Network *network, const PlScaled *a, const PlScaled *b)
{
    PlScaled *result = g_new0(PlScaled, network->customers + 1);
    pl_convolve(a, result, network->customers, (PlStationFactors){b, network->customers, 0}, network->job,
                NULL);
    return result;
}

/* Entry i holds the constants of the first i stations, or of the last i. */
static GPtrArray *partial_constants(const Network *network, gboolean from_last)
{
    const guint count = network->factors->len;
    GPtrArray *constants = g_ptr_array_new_with_free_func(g_free);
    g_ptr_array_add(constants, pl_exponential_series(0, network->customers));
    for (guint i = 0; i < count; i++)
        g_ptr_array_add(constants, convolved(network, constants->pdata[i],
                                             network->factors->pdata[from_last ? count - 1 - i : i]));
    return constants;
}

/* By station, Σ j·f(j)·g(n − j) over the constants g of the other stations: its mean customers times G(n). */
static GPtrArray *weighted_constants(const Network *network, const GPtrArray *first)
{
    const guint count = network->factors->len;
    g_autoptr(GPtrArray) last = partial_constants(network, TRUE);
    GPtrArray *sums = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < count; i++) {
        g_autofree PlScaled *others = convolved(network, first->pdata[i], last->pdata[count - 1 - i]);
        g_autofree PlScaled *f = g_memdup2(network->factors->pdata[i], (network->customers + 1) * sizeof *f);
        for (guint j = 0; j <= network->customers; j++)
            f[j] = pl_scaled_product(f[j], pl_scaled(j, 0));
        g_ptr_array_add(sums, convolved(network, others, f));
    }
    return sums;
}

static double quotient(PlScaled a, PlScaled b)
{
    return pl_unscaled(a, b.exponent) / b.fraction;
}

/* A row for each population and a column for each station, of its entry in `values` over `divisor`'s. */
static void fill_by_station(PlSheetTable *table, const Network *network, gpointer const *values,
                            const PlScaled *divisor)
{
    pl_sheet_line(table->columns, "n");
    for (guint i = 0; i < network->stations->len; i++) {
        const PlSheetLine *station = network->stations->pdata[i];
        pl_sheet_line_join(pl_sheet_line(table->columns, "%s", station->name), station);
    }
    for (guint n = 0; n <= network->customers; n++) {
        pl_sheet_line(table->rows, "%u", n);
        for (guint i = 0; i < network->stations->len; i++)
            pl_sheet_number(
                table, quotient(((const PlScaled *)values[i])[n], divisor ? divisor[n] : pl_scaled(1, 0)));
    }
}

static void add_populations(PlSheet *sheet, const Network *network)
{
    g_autoptr(GPtrArray) first = partial_constants(network, FALSE), sums = weighted_constants(network, first);
    const PlScaled *g = first->pdata[first->len - 1];
    PlSheetTable *table =
        pl_sheet_table(sheet, "populations", _("Throughput by population"),
                       _("With n customers the throughput is X(n) = G(n − 1)/G(n), and G(0) = 1."), NULL);
    const char *const symbols[] = {"n", "G(n)", "X(n)"};
    for (gsize i = 0; i < G_N_ELEMENTS(symbols); i++)
        pl_sheet_line(table->columns, "%s", symbols[i]);
    for (guint n = 1; n <= network->customers; n++) {
        pl_sheet_line(table->rows, "%u", n)->places = pl_nodes_copy(network->places);
        pl_sheet_number(table, pl_unscaled(g[n], 0));
        pl_sheet_number(table, quotient(g[n - 1], g[n]));
    }
    pl_work_throughput_bound(sheet, &network->system->transitions[network->counted],
                             quotient(g[network->customers - 1], g[network->customers]));
    fill_by_station(pl_sheet_table(sheet, "convolution", _("Convolution"),
                                   _("Each column adds a station: g(n) is the sum over j of its f(j) times "
                                     "g(n − j) of the column before. The last column is G."),
                                   NULL),
                    network, first->pdata + 1, NULL);
    fill_by_station(pl_sheet_table(sheet, "customers", _("Mean customers at each station"),
                                   _("Mean value analysis gives the same figures."), NULL),
                    network, sums->pdata, g);
}

static const PlTimedComponent *choose(const PlWorkingCall *call, GError **error)
{
    const PlTimedComponents *all = pl_timed_components(call->system, call->reference, call->job, error);
    if (!all)
        return NULL;
    if (all->n == 0)
        pl_fail_because(error, PL_ERROR_NOT_APPLICABLE, "no-component",
                        _("the net has no P-component, so it holds no closed queueing network"));
    else if (call->component >= all->n)
        pl_fail(error, PL_ERROR_USAGE, _("the last P-component is number %u"), all->n);
    else if (all->at[call->component].tokens == 0)
        pl_fail_because(error, PL_ERROR_NOT_APPLICABLE, "never-enabled",
                        _("this component has no token, so its throughput is 0"));
    else if (all->at[call->component].tokens > PL_WORKING_MAX_CUSTOMERS)
        pl_fail_because(error, PL_ERROR_LIMIT, "too-large-to-show",
                        _("a network is shown for at most %s customers, and this one has %s"),
                        pl_count(PL_WORKING_MAX_CUSTOMERS).text,
                        pl_count((guint64)all->at[call->component].tokens).text);
    else
        return &all->at[call->component];
    return NULL;
}

gboolean pl_work_network(const PlWorkingCall *call, PlSheet *sheet, GError **error)
{
    const PlSystem *system = call->system;
    const PlTimedComponent *component =
        pl_bounds_apply(system, call->reference, error) ? choose(call, error) : NULL;
    const PlService *services = component ? pl_services(system, call->job, error) : NULL;
    const double *enabling = services ? pl_enabling_bounds(system, call->job, error) : NULL;
    if (!enabling)
        return FALSE;
    g_auto(Network) network = {.system = system,
                               .services = services,
                               .job = call->job,
                               .transitions = pl_subnet_transitions(system, component->places),
                               .customers = (guint)component->tokens,
                               .counted = call->reference,
                               .stations = pl_sheet_lines_new(),
                               .factors = g_ptr_array_new_with_free_func(g_free)};
    pl_semiflow_nodes(component->places, &network.places);
    if (!check_conditions(&network, error) ||
        !pl_fixed_visits(system, call->reference, &network.visits, call->job, error) ||
        (!network.visits && !find_own_visits(&network, call->job, error)))
        return FALSE;
    add_stations(sheet, &network, enabling);
    if (network.stations->len == 0)
        return pl_fail_because(error, PL_ERROR_NOT_APPLICABLE, "no-station",
                               _("nothing in this component takes a known time, so it has no station"));
    add_populations(sheet, &network);
    g_autofree char *names = pl_nodes_names(system, PL_PLACE, network.places);
    sheet->summary =
        g_strdup_printf(_("The tokens of %s are the customers of a closed queueing network. They "
                          "wait for nothing outside it, so the net is no faster."),
                        names);
    return pl_job_continues(call->job, error);
}
