/* P(j customers at a station) is in proportion to f(j)·G(N − j), where G has the constants of the network
 * without that station. Taking a station out of G by subtraction would cancel digits, so each G is built up
 * instead. */
#include "analysis/markov/product-form/marginals.h"

#include <glib/gi18n.h>

#include "analysis/base/text.h"
#include "analysis/markov/product-form/convolution.h"
#include "analysis/system/origins.h"

/* For each customer and station: its factors, its marginal, and the distributions of its three places. */
#define BYTES_PER_LEVEL (sizeof(PlScaled) + 4 * sizeof(double))

typedef struct {
    guint population;
    GPtrArray *factors; /* by station: f(0) ... f(population), of PlScaled */
    GArray *tails;      /* by station: the same as PlStationFactors */
    PlNodes queues;     /* the stations that are no delays */
    double *delay;      /* by station: the demand of a delay, or 0 */
    GPtrArray *marginals;
    PlJob *job;
} Convolver;

static void convolver_clear(Convolver *self)
{
    g_ptr_array_unref(self->factors);
    g_array_unref(self->tails);
    pl_nodes_clear(&self->queues);
    g_free(self->delay);
    g_ptr_array_unref(self->marginals);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Convolver, convolver_clear)

/* f(j) = visits^j / (rate(1)·…·rate(j)). */
static gboolean add_factors(Convolver *self, const PlSystem *system, const PlNetworkStation *station,
                            double visits, gint32 *marking, GError **error)
{
    PlScaled *at = g_new(PlScaled, self->population + 1);
    PlStationFactors tail = {at, 1, 0};
    g_ptr_array_add(self->factors, at);
    at[0] = pl_scaled(1, 0);
    for (guint j = 1; j <= self->population; j++) {
        const double ratio = visits / pl_station_rate(station, j, marking);
        if (!(isnormal(ratio) && ratio > 0)) {
            pl_fail_because(error, PL_ERROR_NOT_APPLICABLE, "not-product-form",
                            _("the product form needs a positive rate out of %s at every load"),
                            system->places[station->service].name);
            pl_error_blame_node(error, system, PL_PLACE, station->service);
            return FALSE;
        }
        if (ratio != tail.ratio)
            tail = (PlStationFactors){at, j, ratio};
        at[j] = pl_scaled_product(at[j - 1], pl_scaled(ratio, 0));
    }
    g_array_append_val(self->tails, tail);
    return pl_job_continues(self->job, error);
}

/* A copy of the constants with queues[first] ... queues[end - 1] added. NULL when cancelled. */
static PlScaled *with_queues(const Convolver *self, const PlScaled *constants, guint first, guint end,
                             GError **error)
{
    const guint n = self->population;
    g_autofree PlScaled *before = g_memdup2(constants, (n + 1) * sizeof *constants);
    g_autofree PlScaled *after = g_new(PlScaled, n + 1);
    for (guint i = first; i < end; i++) {
        if (!pl_convolve(before, after, n, g_array_index(self->tails, PlStationFactors, self->queues.at[i]),
                         self->job, error))
            return NULL;
        PlScaled *swap = before;
        before = after;
        after = swap;
    }
    return g_steal_pointer(&before);
}

static void set_marginal(const Convolver *self, guint station, const PlScaled *others)
{
    const guint n = self->population;
    const PlScaled *factors = self->factors->pdata[station];
    double *marginal = self->marginals->pdata[station] = g_new(double, n + 1);
    PlScaled total = {0};
    for (guint j = 0; j <= n; j++)
        total = pl_scaled_sum(total, pl_scaled_product(factors[j], others[n - j]));
    for (guint j = 0; j <= n; j++)
        marginal[j] =
            pl_unscaled(pl_scaled_product(factors[j], others[n - j]), total.exponent) / total.fraction;
    pl_job_report(self->job, -1, _("Solving the queueing network"));
}

/* `others` has every station but queues[first] ... queues[end - 1]. Halving these adds each queue only once
 * for each halving, and not once for each other queue. */
static gboolean solve_queues(const Convolver *self, const PlScaled *others, guint first, guint end,
                             GError **error)
{
    if (end - first == 1) {
        set_marginal(self, self->queues.at[first], others);
        return TRUE;
    }
    const guint middle = first + (end - first) / 2;
    g_autofree PlScaled *constants = with_queues(self, others, middle, end, error);
    if (!constants || !solve_queues(self, constants, first, middle, error))
        return FALSE;
    g_clear_pointer(&constants, g_free);
    constants = with_queues(self, others, first, middle, error);
    return constants && solve_queues(self, constants, middle, end, error);
}

/* The delays together are one delay. `left_out` may be PL_NONE. */
static PlScaled *delays_without(const Convolver *self, guint32 left_out)
{
    double demand = 0;
    for (guint i = 0; i < self->factors->len; i++)
        demand += i == left_out ? 0 : self->delay[i];
    return pl_exponential_series(demand, self->population);
}

static gboolean solve(const Convolver *self, GError **error)
{
    for (guint i = 0; i < self->factors->len; i++) {
        if (self->delay[i] == 0)
            continue;
        g_autofree PlScaled *delays = delays_without(self, i);
        g_autofree PlScaled *others = with_queues(self, delays, 0, self->queues.n, error);
        if (!others || !pl_job_continues(self->job, error))
            return FALSE;
        set_marginal(self, i, others);
    }
    g_autofree PlScaled *delays = delays_without(self, PL_NONE);
    return self->queues.n == 0 || solve_queues(self, delays, 0, self->queues.n, error);
}

static gboolean check_memory(const PlClosedNetwork *closed, const PlJob *job, GError **error)
{
    const guint n_stations = closed->stations->len;
    const double levels = closed->population + 1.0;
    const double arrays_of_constants = g_bit_storage(n_stations) + 3;
    if (levels * (n_stations * (double)BYTES_PER_LEVEL + arrays_of_constants * sizeof(PlScaled)) <=
        (double)job->limits.max_memory)
        return TRUE;
    return pl_fail(error, PL_ERROR_LIMIT, _("a population of %s needs more memory than the limit allows"),
                   pl_count(closed->population).text);
}

GPtrArray *pl_marginals(const PlSystem *system, const PlClosedNetwork *closed, const double *visits,
                        PlJob *job, GError **error)
{
    if (!check_memory(closed, job, error))
        return NULL;
    const guint n_stations = closed->stations->len;
    g_auto(Convolver) self = {.population = closed->population,
                              .factors = g_ptr_array_new_with_free_func(g_free),
                              .tails = g_array_new(FALSE, FALSE, sizeof(PlStationFactors)),
                              .delay = g_new0(double, n_stations),
                              .marginals = g_ptr_array_new_with_free_func(g_free),
                              .job = job};
    g_ptr_array_set_size(self.marginals, (gint)n_stations);
    g_autofree gint32 *marking = g_memdup2(system->marking, system->n_places * sizeof *marking);
    for (guint i = 0; i < n_stations; i++) {
        const PlNetworkStation *station = &g_array_index(closed->stations, PlNetworkStation, i);
        if (!add_factors(&self, system, station, visits[i], marking, error))
            return NULL;
        if (pl_station_is_delay(station, closed->population))
            self.delay[i] = visits[i] / station->rate;
        else
            pl_nodes_add(&self.queues, i);
    }
    return solve(&self, error) ? g_ptr_array_ref(self.marginals) : NULL;
}

double pl_marginals_cost(const PlClosedNetwork *closed)
{
    enum { PASSES_PER_STATION = 4 }; /* for its factors and its marginal */
    const guint n_stations = closed->stations->len;
    guint n_delays = 0;
    double terms = 0;
    for (guint i = 0; i < n_stations; i++) {
        const PlNetworkStation *station = &g_array_index(closed->stations, PlNetworkStation, i);
        if (pl_station_is_delay(station, closed->population))
            n_delays++;
        else
            terms += 1.0 + (station->rate_expr ? closed->population : (guint)station->servers);
    }
    return closed->population * (terms * (n_delays + g_bit_storage(n_stations - n_delays)) +
                                 (double)PASSES_PER_STATION * n_stations);
}
