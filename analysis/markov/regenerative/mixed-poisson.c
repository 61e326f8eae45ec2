/* Gauss-Legendre quadrature turns the density into atoms, and each atom adds a Poisson distribution. The
 * panels are narrow enough for the Poisson probabilities, and are halved where the density needs it. */
#include "analysis/markov/regenerative/mixed-poisson.h"

#include <float.h>
#include <gsl/gsl_integration.h>
#include <math.h>

#include "analysis/system/firing-time.h"

#define POISSON_DEVIATIONS 38  /* below the mean, where a Poisson probability underflows */
#define LOST_IN_SUM 1e-18      /* a term of a sum of about 1 that changes nothing */
#define PANEL_TOLERANCE 1e-13  /* the relative difference between a panel and its halves */
#define SHORTEST 1e-17         /* of the mean time and the time between events: all below is one atom */
#define LONGEST 1e30           /* mean times, beyond which only a heavy tail has a share of the mean */
#define HEAVY_TAIL_SHARE 1e-12 /* of the mean: a smaller deficit is rounding */

enum {
    NODES = 20, /* GSL has these tabulated to full precision */
    MAX_HALVINGS = 6,
    MAX_DEVIATIONS =
        64, /* panels end at 1, 2, 4, ... standard deviations from the mean, so that no peak is missed */
};

typedef struct {
    PlMixedPoisson *table;
    const PlTransition *transition;
    double rate;
    const gsl_integration_glfixed_table *rule;
    double mass, mean;     /* of the atoms so far */
    double beyond, excess; /* P(N ≥ n) and E[max(N - n, 0)] */
} Quadrature;

static gboolean is_past_table(const Quadrature *q, double events)
{
    return events - POISSON_DEVIATIONS * sqrt(events) > q->table->n;
}

static void add_count(Quadrature *q, guint32 k, double probability)
{
    if (k < q->table->n) {
        q->table->exactly[k] += probability;
    } else {
        q->beyond += probability;
        q->excess += probability * (k - q->table->n);
    }
}

/* The Poisson probability of the mode, as 1 over the sum of all relative to it. */
static double mode_probability(double events, guint32 mode)
{
    double sum = 1, term = 1;
    for (guint32 k = mode; k > 0 && term > LOST_IN_SUM; k--)
        sum += term *= k / events;
    term = 1;
    for (guint32 k = mode + 1; term > LOST_IN_SUM; k++)
        sum += term *= events / k;
    return 1 / sum;
}

static void add_atom(Quadrature *q, double time, double probability)
{
    const double events = q->rate * time;
    if (!(probability > PL_NEGLIGIBLE_PROBABILITY))
        return;
    q->mass += probability;
    q->mean += probability * time;
    if (is_past_table(q, events)) {
        q->beyond += probability;
        q->excess += probability * (events - q->table->n);
        return;
    }
    const guint32 mode = (guint32)events;
    const double peak = probability * mode_probability(events, mode);
    double term = peak;
    for (guint32 k = mode; term > PL_NEGLIGIBLE_PROBABILITY; k++) {
        add_count(q, k, term);
        term *= events / (k + 1);
    }
    term = peak;
    for (guint32 k = mode; k > 0 && term > PL_NEGLIGIBLE_PROBABILITY; k--)
        add_count(q, k - 1, term *= k / events);
}

/* Fills in the atoms of a panel, and returns their probability. */
static double sample_panel(const Quadrature *q, double from, double to, PlAtom atoms[NODES])
{
    double sum = 0;
    for (guint i = 0; i < NODES; i++) {
        gsl_integration_glfixed_point(from, to, i, &atoms[i].time, &atoms[i].probability, q->rule);
        sum += atoms[i].probability *= pl_time_density(q->transition, atoms[i].time);
    }
    return sum;
}

static void add_panel(Quadrature *q, double from, double to, guint halvings)
{
    PlAtom atoms[NODES];
    const double middle = (from + to) / 2;
    const double halves = sample_panel(q, from, middle, atoms) + sample_panel(q, middle, to, atoms);
    const double whole = sample_panel(q, from, to, atoms);
    if (halvings < MAX_HALVINGS &&
        fabs(whole - halves) > PANEL_TOLERANCE * halves + PL_NEGLIGIBLE_PROBABILITY) {
        add_panel(q, from, middle, halvings + 1);
        add_panel(q, middle, to, halvings + 1);
        return;
    }
    for (guint i = 0; i < NODES; i++)
        add_atom(q, atoms[i].time, atoms[i].probability);
}

static double nearer_end(double from, double end, double candidate)
{
    return candidate > from && candidate < end ? candidate : end;
}

static double panel_end(const Quadrature *q, double from)
{
    const double mean = pl_mean_time(q->transition), deviation = sqrt(pl_time_variance(q->transition));
    const double most = pl_time_most(q->transition);
    double end = MIN(2 * from, most);
    if (!is_past_table(q, q->rate * from))
        end = nearer_end(from, end, from + (sqrt(q->rate * from) + 1) / q->rate);
    /* The mode, if the distribution is triangular. */
    end = nearer_end(from, end, 3 * mean - pl_time_least(q->transition) - most);
    for (guint count = 1; count <= MAX_DEVIATIONS; count *= 2)
        end = nearer_end(from, nearer_end(from, end, mean - count * deviation), mean + count * deviation);
    return end;
}

static gboolean add_density(Quadrature *q, const PlJob *job, GError **error)
{
    const PlTransition *transition = q->transition;
    const double mean = pl_mean_time(transition), shortest = SHORTEST * MIN(mean, 1 / q->rate);
    double from = MAX(pl_time_least(transition), shortest);
    if (from == shortest)
        add_atom(q, 0, pl_time_cdf(transition, shortest) - pl_time_cdf(transition, 0));
    while (from < MIN(pl_time_most(transition), LONGEST * mean) &&
           pl_time_survival(transition, from) > PL_NEGLIGIBLE_PROBABILITY) {
        const double to = panel_end(q, from);
        add_panel(q, from, to, 0);
        from = to;
        if (!pl_job_continues(job, error))
            return FALSE;
    }
    if (from >= LONGEST * mean && mean - q->mean > HEAVY_TAIL_SHARE * mean) {
        q->excess += q->rate * (mean - q->mean);
        q->mean = mean;
    }
    return TRUE;
}

static void sum_tails(const Quadrature *q)
{
    PlMixedPoisson *table = q->table;
    double above = q->beyond / q->mass, excess = q->excess / q->mass;
    for (guint32 k = table->n; k-- > 0;) {
        table->above[k] = above;
        table->excess[k] = excess += above;
        above += table->exactly[k] /= q->mass;
    }
    table->error = fabs(q->mass - 1) + fabs(q->mean / pl_mean_time(q->transition) - 1) + DBL_EPSILON;
}

gboolean pl_mixed_poisson_compute(PlMixedPoisson *table, const PlTransition *transition, double rate,
                                  guint32 n, PlBudget budget, const PlJob *job, GError **error)
{
    pl_mixed_poisson_clear(table);
    if (!(table->exactly = pl_block_new(&budget, n, sizeof(double), error)) ||
        !(table->above = pl_block_new(&budget, n, sizeof(double), error)) ||
        !(table->excess = pl_block_new(&budget, n, sizeof(double), error)))
        return FALSE;
    table->n = n;
    Quadrature q = {.table = table, .transition = transition, .rate = rate};
    for (guint i = 0; i < pl_time_n_atoms(transition); i++) {
        add_atom(&q, pl_time_atom(transition, i).time, pl_time_atom(transition, i).probability);
        if (!pl_job_continues(job, error))
            return FALSE;
    }
    if (!pl_time_is_discrete(transition)) {
        gsl_integration_glfixed_table *rule = gsl_integration_glfixed_table_alloc(NODES);
        q.rule = rule;
        const gboolean done = add_density(&q, job, error);
        gsl_integration_glfixed_table_free(rule);
        if (!done)
            return FALSE;
    }
    sum_tails(&q);
    return TRUE;
}

void pl_mixed_poisson_clear(PlMixedPoisson *table)
{
    g_free(table->exactly);
    g_free(table->above);
    g_free(table->excess);
    *table = (PlMixedPoisson){0};
}
