/* One pass of uniformization (Jensen 1953) records what each step absorbs, which gives the distribution at
 * any time. A rare event would take too many steps, but the chain soon reaches its quasi-stationary
 * distribution (Darroch & Seneta 1967), from which the tail is geometric. That tail is accepted only when it
 * reproduces the mean, which a linear system gives independently. */
#include "analysis/passage/absorption.h"

#include <glib/gi18n.h>
#include <math.h>

#include "analysis/base/text.h"
#include "analysis/markov/vanishing.h"

#define SLACK 1.02 /* the uniform rate over the greatest exit rate, which makes the steps aperiodic */
#define NEGLIGIBLE_MASS 1e-15   /* lost in rounding beside 1 */
#define NEGLIGIBLE_ENTRY 1e-200 /* smaller probabilities would soon be denormal, and slow */
#define STEADY_HAZARD 1e-8      /* the relative change over a doubling of the steps that counts as none */
#define MEAN_AGREEMENT 1e-6     /* a hundred times the accuracy of the linear system */
#define POISSON_DEVIATIONS 9    /* from the mean, where the weights are negligible */

enum {
    REACHED, /* stands for every target; its own arcs hold the initial distribution */
    MISSED,  /* stands for every state from which no target can be reached */
    N_SINKS,
};

enum {
    STEP_OVERHEAD = 32,  /* the fixed cost of a step, in arcs */
    MAX_STEPS = 1 << 23, /* whose record takes 64 MB */
    BISECTIONS = 60,     /* as many as a double has bits */
};

/* The states on a way from the start to a target, after the two sinks. MISSED leads to REACHED and that to
 * the start, so the chain is irreducible. */
typedef struct {
    PlChain chain;
    guint8 *tangible;
    gboolean can_miss;
} Cycle;

static void cycle_clear(Cycle *cycle)
{
    pl_chain_clear(&cycle->chain);
    g_free(cycle->tangible);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Cycle, cycle_clear)

void pl_absorbing_chain_clear(PlAbsorbingChain *chain)
{
    pl_chain_clear(&chain->chain);
    g_clear_pointer(&chain->kind, g_free);
    g_clear_pointer(&chain->start, g_free);
}

/* Flags what the flagged states lead to, without going on from a target unless `from_targets`. */
static gboolean spread(const PlAbsorbingChain *whole, const guint32 *first, const guint32 *head,
                       gboolean from_targets, guint8 *flags, guint32 *stack, const PlJob *job, GError **error)
{
    guint32 depth = 0;
    for (guint32 i = 0; i < whole->chain.n; i++)
        if (flags[i])
            stack[depth++] = i;
    for (guint32 steps = 0; depth > 0; steps++) {
        const guint32 i = stack[--depth];
        for (guint32 arc = first[i]; arc < first[i + 1]; arc++)
            if (!flags[head[arc]] && (from_targets || whole->kind[i] != PL_STATE_TARGET)) {
                flags[head[arc]] = TRUE;
                stack[depth++] = head[arc];
            }
        if (!pl_pass_continues(job, steps, error))
            return FALSE;
    }
    return TRUE;
}

/* Gives each state its number in the cycle, and returns how many that has; 0 on failure. */
static guint32 number_states(const PlAbsorbingChain *whole, guint32 *number, PlBudget budget,
                             const PlJob *job, GError **error)
{
    const PlChain *chain = &whole->chain;
    const guint32 n = chain->n;
    g_autofree guint8 *flags = pl_block_new(&budget, n, 2, error);
    g_autofree guint32 *first = flags ? pl_block_new(&budget, n + 2, sizeof *first, error) : NULL;
    g_autofree guint32 *tail = first ? pl_block_new(&budget, chain->start[n] + 1, sizeof *tail, error) : NULL;
    if (!tail)
        return 0;
    guint8 *entered = flags, *leads = flags + n;
    for (guint32 arc = 0; arc < chain->start[n]; arc++)
        first[chain->target[arc] + 2]++;
    for (guint32 i = 0; i < n; i++)
        first[i + 2] += first[i + 1];
    for (guint32 i = 0; i < n; i++) {
        entered[i] = whole->start[i] > 0;
        leads[i] = whole->kind[i] == PL_STATE_TARGET;
        for (guint32 arc = chain->start[i]; arc < chain->start[i + 1]; arc++)
            tail[first[chain->target[arc] + 1]++] = i;
        if (!pl_pass_continues(job, i, error))
            return 0;
    }
    if (!spread(whole, chain->start, chain->target, FALSE, entered, number, job, error) ||
        !spread(whole, first, tail, TRUE, leads, number, job, error))
        return 0;
    guint32 count = N_SINKS;
    for (guint32 i = 0; i < n; i++)
        number[i] = whole->kind[i] == PL_STATE_TARGET ? REACHED : entered[i] && leads[i] ? count++ : MISSED;
    return count;
}

static void add_arc(Cycle *cycle, guint32 *count, guint32 target, double rate)
{
    cycle->chain.target[*count] = target;
    cycle->chain.rate[(*count)++] = rate;
    cycle->can_miss |= target == MISSED;
}

static gboolean cycle_init(Cycle *cycle, const PlAbsorbingChain *whole, PlBudget *budget, const PlJob *job,
                           GError **error)
{
    const PlChain *chain = &whole->chain;
    g_autofree guint32 *number = pl_block_new(budget, chain->n, sizeof *number, error);
    const guint32 n = number ? number_states(whole, number, *budget, job, error) : 0;
    if (n == 0 || !(cycle->tangible = pl_block_new(budget, n, 1, error)) ||
        !pl_chain_init(&cycle->chain, n, (guint64)chain->start[chain->n] + chain->n + N_SINKS, budget, error))
        return FALSE;
    guint32 count = 0;
    add_arc(cycle, &count, MISSED, 1); /* keeps it in the cycle, and is no part of the initial distribution */
    cycle->can_miss = FALSE;
    for (guint32 i = 0; i < chain->n; i++)
        if (whole->start[i] > 0)
            add_arc(cycle, &count, number[i], whole->start[i]);
    cycle->chain.start[MISSED] = count;
    add_arc(cycle, &count, REACHED, 1);
    cycle->tangible[REACHED] = cycle->tangible[MISSED] = TRUE;
    for (guint32 i = 0; i < chain->n; i++) {
        if (number[i] < N_SINKS)
            continue;
        cycle->chain.start[number[i]] = count;
        cycle->tangible[number[i]] = whole->kind[i] == PL_STATE_TANGIBLE;
        for (guint32 arc = chain->start[i]; arc < chain->start[i + 1]; arc++)
            if (chain->target[arc] != i)
                add_arc(cycle, &count, number[chain->target[arc]], pl_chain_rate(chain, arc));
        if (!pl_pass_continues(job, number[i], error))
            return FALSE;
    }
    cycle->chain.start[n] = count;
    return TRUE;
}

/* The mean time until either sink. */
static gboolean find_lifetime(const Cycle *cycle, double *lifetime, PlBudget budget, PlJob *job,
                              GError **error)
{
    PlSolver solver = {.job = job, .budget = budget, .accuracy = PL_DEFAULT_ACCURACY};
    g_autofree double *x = pl_stationary(&cycle->chain, NULL, &solver, error);
    *lifetime = 0;
    for (guint32 i = N_SINKS; x && i < cycle->chain.n; i++)
        *lifetime += cycle->tangible[i] ? x[i] / x[REACHED] : 0;
    return x != NULL;
}

typedef struct {
    const Cycle *cycle;
    const PlVanishing *vanishing;
    double rate;
    const double *idle; /* by state: the probability that a step leaves it where it is */
    double *now, *next; /* the sinks hold what the last step brought them */
} Stepper;

/* Returns the probability that was outside the sinks before the step. */
static double step(Stepper *stepper)
{
    const PlChain *chain = &stepper->cycle->chain;
    double *from = stepper->now, *to = stepper->next, alive = 0;
    for (guint32 i = 0; i < chain->n; i++)
        to[i] = from[i] * stepper->idle[i];
    for (guint32 i = N_SINKS; i < chain->n; i++) {
        if (from[i] < NEGLIGIBLE_ENTRY) {
            to[i] -= from[i] * stepper->idle[i];
            continue;
        }
        const double share = from[i] / stepper->rate;
        alive += from[i];
        for (guint32 arc = chain->start[i]; arc < chain->start[i + 1]; arc++)
            to[chain->target[arc]] += share * chain->rate[arc];
    }
    pl_vanishing_drain(stepper->vanishing, to);
    stepper->now = to;
    stepper->next = from;
    return alive;
}

static gboolean agrees(double a, double b, double tolerance)
{
    return fabs(a - b) <= tolerance * fabs(b);
}

static gboolean record_steps(PlAbsorption *self, Stepper *stepper, double lifetime, double max_work,
                             PlJob *job, GError **error)
{
    const PlChain *chain = &stepper->cycle->chain;
    const double max_steps = MIN(max_work / (chain->start[chain->n] + (double)STEP_OVERHEAD), MAX_STEPS);
    double absorbed = stepper->now[REACHED], lived = 0, moment = 0, earlier_hazard = 0, earlier_flux = 0;
    g_array_append_val(self->absorbed, absorbed);
    for (guint k = 1; k <= max_steps; k++) {
        const double alive = step(stepper), flux = stepper->now[REACHED];
        const double hazard = alive > 0 ? (flux + stepper->now[MISSED]) / alive : 1;
        absorbed += flux;
        lived += alive;
        moment += k * flux;
        g_array_append_val(self->absorbed, absorbed);
        gboolean ends = alive <= NEGLIGIBLE_MASS * absorbed || alive == 0;
        if (!ends && (k & (k - 1)) == 0) {
            ends = flux > 0 && hazard < 1 && agrees(earlier_hazard, hazard, STEADY_HAZARD) &&
                   agrees(earlier_flux, flux / alive, STEADY_HAZARD) &&
                   agrees(lived + alive * (1 - hazard) / hazard, lifetime * self->rate, MEAN_AGREEMENT);
            self->hazard = ends ? hazard : 0;
            self->tail = ends ? flux * (1 - hazard) / hazard : 0;
            moment += ends ? self->tail * (k + 1 / hazard) : 0;
            earlier_hazard = hazard;
            earlier_flux = flux / alive;
        }
        if (ends) {
            self->probability = stepper->cycle->can_miss ? MIN(absorbed + self->tail, nextafter(1, 0)) : 1;
            self->mean = stepper->cycle->can_miss ? moment / self->rate / self->probability : lifetime;
            return TRUE;
        }
        pl_job_report(job, absorbed, _("Finding the distribution of the time"));
        if (!pl_job_continues(job, error))
            return FALSE;
    }
    return pl_fail_because(
        error, PL_ERROR_LIMIT, "too-stiff",
        _("the distribution takes more than %s passes over %s states; simulate it, or make "
          "the fastest transitions immediate"),
        pl_count((guint64)max_steps).text, pl_count(self->n_states).text);
}

PlAbsorption *pl_absorption_new(const PlAbsorbingChain *whole, double max_work, PlBudget budget, PlJob *job,
                                GError **error)
{
    g_auto(Cycle) cycle = {0};
    double lifetime;
    if (!cycle_init(&cycle, whole, &budget, job, error) ||
        !find_lifetime(&cycle, &lifetime, budget, job, error))
        return NULL;
    const PlChain *chain = &cycle.chain;
    g_autoptr(PlVanishing) vanishing = pl_vanishing_of_chain(chain, cycle.tangible, &budget, job, error);
    g_autofree double *idle = vanishing ? pl_block_new(&budget, chain->n, 3 * sizeof *idle, error) : NULL;
    if (!idle)
        return NULL;
    g_autoptr(PlAbsorption) self = g_new(PlAbsorption, 1);
    *self = (PlAbsorption){.absorbed = g_array_new(FALSE, FALSE, sizeof(double))};
    for (guint32 i = N_SINKS; i < chain->n; i++) {
        idle[i] = cycle.tangible[i] ? pl_chain_exit_rate(chain, i) : 0;
        self->rate = MAX(self->rate, SLACK * idle[i]);
        self->n_states += cycle.tangible[i];
    }
    self->rate = self->rate > 0 ? self->rate : 1;
    for (guint32 i = N_SINKS; i < chain->n; i++)
        idle[i] = 1 - idle[i] / self->rate;
    Stepper stepper = {&cycle, vanishing, self->rate, idle, idle + chain->n, idle + 2 * (gsize)chain->n};
    for (guint32 arc = 1; arc < chain->start[MISSED]; arc++)
        stepper.now[chain->target[arc]] += chain->rate[arc];
    pl_vanishing_drain(vanishing, stepper.now);
    return record_steps(self, &stepper, lifetime, max_work, job, error) ? g_steal_pointer(&self) : NULL;
}

void pl_absorption_free(PlAbsorption *self)
{
    g_array_unref(self->absorbed);
    g_free(self);
}

static double absorbed_after(const PlAbsorption *self, guint steps)
{
    const guint last = self->absorbed->len - 1;
    const double recorded = g_array_index(self->absorbed, double, MIN(steps, last));
    return steps <= last ? recorded : recorded - self->tail * expm1((steps - last) * log1p(-self->hazard));
}

double pl_absorption_cdf(const PlAbsorption *self, double time)
{
    if (time < 0 || isinf(time))
        return time < 0 ? 0 : self->probability;
    const guint last = self->absorbed->len - 1;
    const double mean = time * self->rate, first = floor(MAX(0, mean - POISSON_DEVIATIONS * sqrt(mean)));
    double sum = 0, total = 0, weight = 1;
    if (first > last)
        return MIN(self->probability,
                   absorbed_after(self, last) -
                       self->tail * expm1(-(last * log1p(-self->hazard)) - mean * self->hazard));
    for (guint k = (guint)first; k <= mean || weight > NEGLIGIBLE_MASS * total; k++) {
        sum += weight * absorbed_after(self, k);
        total += weight;
        weight *= mean / (k + 1);
    }
    return MIN(self->probability, sum / total);
}

double pl_absorption_quantile(const PlAbsorption *self, double level)
{
    if (pl_absorption_cdf(self, 0) >= level)
        return 0;
    if (level >= self->probability)
        return INFINITY;
    double high = 1 / self->rate;
    while (pl_absorption_cdf(self, high) < level)
        high *= 2;
    double low = 0;
    for (guint i = 0; i < BISECTIONS && isfinite(high); i++) {
        const double middle = (low + high) / 2;
        if (pl_absorption_cdf(self, middle) < level)
            low = middle;
        else
            high = middle;
    }
    return high;
}
