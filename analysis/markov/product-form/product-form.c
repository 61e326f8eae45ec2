#include "analysis/markov/product-form/product-form.h"

#include <float.h>
#include <math.h>

#include "analysis/markov/averages.h"
#include "analysis/markov/product-form/marginals.h"
#include "analysis/system/builder.h"
#include "analysis/system/firing.h"
#include "analysis/system/timing.h"

/* An error in a visit ratio grows with the population, so they are solved as closely as an iteration can. */
#define VISITS_ACCURACY 1e-12

/* The roundings through which a term of a marginal passes, for each customer and each station. */
#define ROUNDINGS 8

#define MAX_SMALL_CHAIN 50000 /* tangible markings: solved in a tenth of a second */
#define TERMS_PER_MARKING 100 /* as costly as solving one marking of a chain */

typedef struct {
    const PlNetworkStation *station;
    guint population;
    double *probability; /* of 0 to `population` customers */
} Marginal;

typedef struct {
    PlSolution solution;
    const PlNetwork *network;
    GArray *marginals; /* of Marginal, for the stations of all closed networks */
} ProductForm;

static void clear_marginal(gpointer marginal)
{
    g_free(((Marginal *)marginal)->probability);
}

static void product_form_free(ProductForm *self)
{
    pl_figures_clear(&self->solution.figures);
    g_array_unref(self->marginals);
    g_free(self);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ProductForm, product_form_free)

static double total_rate(const PlSystem *system, guint32 place)
{
    const PlRow consumers = system->places[place].consumers;
    double total = 0;
    for (guint i = 0; i < consumers.n; i++)
        total += system->transitions[consumers.at[i].node].rate;
    return total;
}

/* One customer alone, who stays a unit of time in each place. Its throughputs are the visit ratios. `index`
 * is room for an index by place. */
static PlSystem *routing_chain(const PlSystem *system, const PlNetwork *network,
                               const PlClosedNetwork *closed, guint32 *index)
{
    g_autoptr(PlBuilder) builder = pl_builder_new();
    for (guint i = 0; i < closed->places.n; i++) {
        index[closed->places.at[i]] = pl_builder_copy_place(builder, system, closed->places.at[i]);
        pl_builder_place(builder, i)->tokens = i == 0;
    }
    for (guint i = 0; i < closed->transitions.n; i++) {
        const guint32 t = closed->transitions.at[i];
        const PlTransition move = {.name = system->transitions[t].name,
                                   .timing = PL_EXPONENTIAL,
                                   .rate =
                                       system->transitions[t].rate / total_rate(system, network->from[t])};
        pl_builder_add_transition(builder, &move);
        pl_builder_set_parent(builder, PL_TRANSITION, i, system, t);
        pl_builder_add_arc(builder, PL_ARC_INPUT, index[network->from[t]], i, 1);
        pl_builder_add_arc(builder, PL_ARC_OUTPUT, index[network->to[t]], i, 1);
    }
    return pl_builder_finish(builder, NULL);
}

/* Gives a place the distribution of its tokens, from that of its station's customers. */
static void set_place(PlFigures *figures, const Marginal *marginal, guint32 place, gint32 *marking)
{
    pl_station_mark(marginal->station, 0, marking);
    const gint32 when_idle = marking[place];
    pl_station_mark(marginal->station, marginal->population, marking);
    const guint n_levels = figures->n_levels[place] = (guint)MAX(when_idle, marking[place]) + 1;
    double *distribution = n_levels > PL_MAX_LEVELS ? NULL : g_new0(double, n_levels);
    g_free(figures->distribution[place]);
    figures->distribution[place] = distribution;
    for (guint n = 0; n <= marginal->population; n++) {
        pl_station_mark(marginal->station, n, marking);
        figures->mean_marking[place] += marginal->probability[n] * marking[place];
        if (distribution)
            distribution[marking[place]] += marginal->probability[n];
    }
}

static void set_station(PlFigures *figures, const PlSystem *system, const Marginal *marginal, gint32 *marking)
{
    const PlNetworkStation *station = marginal->station;
    set_place(figures, marginal, station->service, marking);
    if (station->resource != PL_NONE) {
        set_place(figures, marginal, station->queue, marking);
        set_place(figures, marginal, station->resource, marking);
    }
    const PlRow consumers = system->places[station->service].consumers;
    for (guint n = 1; n <= marginal->population; n++) {
        pl_station_mark(station, n, marking);
        for (guint i = 0; i < consumers.n; i++) {
            const guint32 t = consumers.at[i].node;
            figures->utilisation[t] += marginal->probability[n];
            figures->mean_enabling[t] +=
                marginal->probability[n] * pl_enabling_degree(system, &system->transitions[t], marking);
        }
    }
}

static double station_throughput(const Marginal *marginal, gint32 *marking)
{
    double throughput = 0;
    for (guint n = 1; n <= marginal->population; n++)
        throughput += marginal->probability[n] * pl_station_rate(marginal->station, n, marking);
    return throughput;
}

/* `index` and `marking` are working room, by place. */
static gboolean solve_closed(ProductForm *self, const PlClosedNetwork *closed, guint32 *index,
                             gint32 *marking, PlJob *job, GError **error)
{
    PlSolution *solution = &self->solution;
    PlJob routing_job = *job;
    routing_job.limits.max_states = closed->places.n;
    g_autoptr(PlSystem) chain = routing_chain(solution->system, self->network, closed, index);
    g_autoptr(PlSpace) space = pl_space_explore(chain, &routing_job, error);
    g_autoptr(PlSolution) routing =
        space ? pl_solve(space, &(PlSolveOptions){.accuracy = VISITS_ACCURACY}, job, error) : NULL;
    if (!routing)
        return FALSE;
    const guint n_stations = closed->stations->len;
    const PlNetworkStation *stations = &g_array_index(closed->stations, PlNetworkStation, 0);
    g_autofree double *visits = g_new(double, n_stations);
    for (guint i = 0; i < n_stations; i++)
        visits[i] = routing->figures.mean_marking[index[stations[i].service]];
    g_autoptr(GPtrArray) probabilities = pl_marginals(solution->system, closed, visits, job, error);
    if (!probabilities)
        return FALSE;

    double cycles = 0; /* the throughput for a visit ratio of 1 */
    for (guint i = 0; i < n_stations; i++) {
        const Marginal marginal = {&stations[i], closed->population,
                                   g_steal_pointer(&probabilities->pdata[i])};
        g_array_append_val(self->marginals, marginal);
        if (!pl_job_continues(job, error))
            return FALSE;
        set_station(&solution->figures, solution->system, &marginal, marking);
        if (i == 0)
            cycles = station_throughput(&marginal, marking) / visits[i];
    }
    for (guint i = 0; i < closed->transitions.n; i++)
        solution->figures.throughput[closed->transitions.at[i]] = cycles * routing->figures.throughput[i];
    solution->error_estimate = fmax(solution->error_estimate,
                                    (closed->population + 1.0) * routing->error_estimate +
                                        ROUNDINGS * DBL_EPSILON * ((double)closed->population + n_stations));
    return TRUE;
}

/* A constant place holds its tokens always. Any other starts as one that is always empty. */
static void start_figures(PlFigures *figures, const PlSystem *system)
{
    pl_figures_allocate(figures, system);
    for (guint32 p = 0; p < system->n_places; p++) {
        const guint tokens = system->places[p].change.n == 0 ? (guint)system->places[p].tokens : 0;
        figures->mean_marking[p] = tokens;
        figures->n_levels[p] = tokens + 1;
        g_clear_pointer(&figures->distribution[p], g_free);
        if (tokens < PL_MAX_LEVELS) {
            figures->distribution[p] = g_new0(double, tokens + 1);
            figures->distribution[p][tokens] = 1;
        }
    }
}

static void set_residence_times(PlFigures *figures, const PlSystem *system)
{
    for (guint32 p = 0; p < system->n_places; p++) {
        const PlRow consumers = system->places[p].consumers;
        double leaving = 0;
        for (guint i = 0; i < consumers.n; i++)
            leaving += consumers.at[i].weight * figures->throughput[consumers.at[i].node];
        figures->residence_time[p] = figures->mean_marking[p] / leaving;
    }
}

static gpointer compute(const PlSystem *system, G_GNUC_UNUSED guint64 argument, PlJob *job, GError **error)
{
    const PlNetwork *network = pl_network(system, job, error);
    if (!network)
        return NULL;
    g_autoptr(ProductForm) self = g_new(ProductForm, 1);
    *self = (ProductForm){{.system = system,
                           .n_tangible = pl_network_count_markings(network),
                           .process = PL_PROCESS_PRODUCT_FORM,
                           .n_recurrent_classes = 1,
                           .time_to_deadlock = INFINITY},
                          network,
                          g_array_new(FALSE, FALSE, sizeof(Marginal))};
    g_array_set_clear_func(self->marginals, clear_marginal);
    PlFigures *figures = &self->solution.figures;
    start_figures(figures, system);
    g_autofree guint32 *index = g_new(guint32, system->n_places);
    g_autofree gint32 *marking = g_memdup2(system->marking, system->n_places * sizeof *marking);
    for (guint i = 0; i < network->closed->len; i++)
        if (!solve_closed(self, &g_array_index(network->closed, PlClosedNetwork, i), index, marking, job,
                          error))
            return NULL;
    set_residence_times(figures, system);
    for (guint m = 0; m < system->n_measures; m++)
        figures->measures[m] = pl_product_form_measure(&self->solution, system->measures[m].expr);
    return g_steal_pointer(&self);
}

static const PlAnalysis analysis = {PL_SCOPE_ALL, compute, (GDestroyNotify)product_form_free};

const PlSolution *pl_product_form(const PlSystem *system, PlJob *job, GError **error)
{
    return pl_system_result(system, &analysis, 0, job, error);
}

const PlSolution *pl_product_form_peek(const PlSystem *system)
{
    return pl_system_peek(system, &analysis, 0);
}

gboolean pl_product_form_is_preferred(const PlSystem *system, double max_terms, PlJob *job)
{
    const PlNetwork *network = pl_network(system, job, NULL);
    if (!network)
        return FALSE;
    double terms = 0;
    for (guint i = 0; i < network->closed->len; i++)
        terms += pl_marginals_cost(&g_array_index(network->closed, PlClosedNetwork, i));
    const double n_tangible = pl_network_count_markings(network);
    if (n_tangible > (double)job->limits.max_states || !pl_check_markovian(system, NULL))
        return terms <= max_terms;
    return n_tangible > MAX_SMALL_CHAIN && terms <= fmin(max_terms, TERMS_PER_MARKING * n_tangible);
}

/* The station whose customers fix a reward, or NULL. */
static const PlNetworkStation *station_of(const PlSystem *system, const PlNetwork *network,
                                          const PlExpr *reward)
{
    for (guint i = 0; i < network->closed->len; i++) {
        const GArray *stations = g_array_index(network->closed, PlClosedNetwork, i).stations;
        for (guint j = 0; j < stations->len; j++)
            if (pl_station_determines(&g_array_index(stations, PlNetworkStation, j), system, reward))
                return &g_array_index(stations, PlNetworkStation, j);
    }
    return NULL;
}

static gboolean gives(const PlSystem *system, const PlNetwork *network, const PlExpr *measure)
{
    guint count;
    const PlTerm *terms = pl_expr_terms(measure, &count);
    for (guint i = 0; i < count; i++)
        if (terms[i].reward && !pl_expr_is_linear(terms[i].reward) &&
            !station_of(system, network, terms[i].reward))
            return FALSE;
    return TRUE;
}

gboolean pl_product_form_gives(const PlSystem *system, const PlExpr *measure, PlJob *job)
{
    const PlNetwork *network = pl_network(system, job, NULL);
    return network && gives(system, network, measure);
}

gboolean pl_product_form_gives_all(const PlSystem *system, const PlSystem *measured, PlJob *job)
{
    for (guint m = 0; m < measured->n_measures; m++)
        if (!pl_product_form_gives(system, measured->measures[m].expr, job))
            return FALSE;
    return TRUE;
}

static double mean_of_linear(const PlSolution *solution, const PlExpr *reward)
{
    g_autofree gint32 *marking = g_new0(gint32, solution->system->n_places);
    const double constant = pl_expr_eval(reward, marking);
    double mean = constant;
    guint count;
    const guint32 *places = pl_expr_places(reward, &count);
    for (guint i = 0; i < count; i++) {
        marking[places[i]] = 1;
        mean += (pl_expr_eval(reward, marking) - constant) * solution->figures.mean_marking[places[i]];
        marking[places[i]] = 0;
    }
    return mean;
}

static double mean_of_reward(const ProductForm *self, const PlExpr *reward)
{
    const PlSystem *system = self->solution.system;
    const PlNetworkStation *station = station_of(system, self->network, reward);
    if (!station)
        return pl_expr_is_linear(reward) ? mean_of_linear(&self->solution, reward) : NAN;
    const Marginal *marginal = &g_array_index(self->marginals, Marginal, 0);
    while (marginal->station != station)
        marginal++;
    g_autofree gint32 *marking = g_memdup2(system->marking, system->n_places * sizeof *marking);
    double mean = 0;
    for (guint n = 0; n <= marginal->population; n++) {
        pl_station_mark(station, n, marking);
        if (marginal->probability[n] > 0)
            mean += marginal->probability[n] * pl_expr_eval(reward, marking);
    }
    return mean;
}

double pl_product_form_measure(const PlSolution *solution, const PlExpr *measure)
{
    const ProductForm *self = (const ProductForm *)solution;
    if (!gives(solution->system, self->network, measure))
        return NAN;
    guint count;
    const PlTerm *terms = pl_expr_terms(measure, &count);
    g_autofree double *values = g_new(double, count);
    for (guint i = 0; i < count; i++)
        values[i] = terms[i].reward ? mean_of_reward(self, terms[i].reward)
                                    : solution->figures.throughput[terms[i].transition];
    return pl_expr_combine(measure, values);
}
