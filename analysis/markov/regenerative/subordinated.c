/* Uniformization. After k steps the chain has the distribution v(k). With N steps during the clock's time,
 * the clock fires from the sum of P(N = k) v(k), and the time spent is the sum of P(N > k) v(k) over the
 * rate. No time passes for a clock that is held, so those states are eliminated as vanishing ones are (Bobbio
 * & Telek 1995). */
#include "analysis/markov/regenerative/subordinated.h"

#include <float.h>
#include <glib/gi18n.h>
#include <math.h>

#include "analysis/base/counting-sort.h"
#include "analysis/base/text.h"
#include "analysis/system/origins.h"

#define SLACK 1.05       /* the uniform rate over the greatest exit rate, so that the steps settle */
#define TRUNCATION 1e-15 /* the relative error in any one state that ending the sums may cause */
#define MAX_WORK 2e10    /* arcs followed in one series: about a minute */
#define MAX_ERROR 1e-5   /* beyond which a result is not worth the name of exact */

enum {
    FIRST_TABLE = 256,
    TABLE_GROWTH = 4,
    MAX_STEPS = 1 << 24, /* whose table takes 400 MB */
    STEPS_PER_CHECK = 4,
    TYPICAL_TAIL = 30, /* steps beyond the mean and its deviations */
};

static void subordinated_free(PlSubordinated *sub)
{
    g_free(sub->states);
    pl_chain_clear(&sub->chain);
    g_clear_pointer(&sub->held, pl_vanishing_free);
    pl_mixed_poisson_clear(&sub->steps);
    g_free(sub->idle);
    g_free(sub->now);
    g_free(sub->next);
    g_free(sub->time);
    g_free(sub->fired);
    g_free(sub);
}

static const PlTransition *transition_of(const PlSubordinated *sub)
{
    return &sub->process->system->transitions[sub->clock];
}

/* Without the clock's firings, and without loops. */
static gboolean copy_arcs(PlSubordinated *sub, const guint32 *local, PlSolver *solver, GError **error)
{
    const PlProcess *process = sub->process;
    const PlChain *whole = &process->chain;
    guint64 n_arcs = 0;
    for (guint32 k = 0; k < sub->n; k++)
        n_arcs += whole->start[sub->states[k] + 1] - whole->start[sub->states[k]];
    if (!pl_chain_init(&sub->chain, sub->n + 1, n_arcs, &solver->budget, error))
        return FALSE;
    guint32 count = 0;
    for (guint32 k = 0; k < sub->n; k++) {
        const guint32 i = sub->states[k];
        for (guint32 arc = whole->start[i]; arc < whole->start[i + 1]; arc++) {
            if (arc == process->firing[i] || whole->target[arc] == i)
                continue;
            sub->chain.target[count] =
                pl_process_regenerates(process, i, arc) ? sub->n : local[whole->target[arc]];
            sub->chain.rate[count++] = whole->rate[arc];
        }
        sub->chain.start[k + 1] = count;
        if (!pl_pass_continues(solver->job, k, error))
            return FALSE;
    }
    sub->chain.start[sub->n + 1] = count;
    return TRUE;
}

static gboolean eliminate_held(PlSubordinated *sub, PlSolver *solver, GError **error)
{
    g_autofree guint8 *running = pl_block_new(&solver->budget, (guint64)sub->n + 1, 1, error);
    if (!running)
        return FALSE;
    memset(running, TRUE, sub->n_running);
    running[sub->n] = TRUE;
    sub->held = pl_vanishing_of_chain(&sub->chain, running, &solver->budget, solver->job, error);
    return sub->held != NULL;
}

static gboolean uniformize(PlSubordinated *sub, PlBudget *budget, GError **error)
{
    double **vectors[] = {&sub->idle, &sub->now, &sub->next, &sub->time, &sub->fired};
    for (gsize i = 0; i < G_N_ELEMENTS(vectors); i++)
        if (!(*vectors[i] = pl_block_new(budget, (guint64)sub->n + 1, sizeof(double), error)))
            return FALSE;
    for (guint32 k = 0; k < sub->n_running; k++) {
        sub->idle[k] = pl_chain_exit_rate(&sub->chain, k);
        sub->rate = MAX(sub->rate, SLACK * sub->idle[k]);
    }
    sub->rate = sub->rate > 0 ? sub->rate : transition_of(sub)->rate;
    for (guint32 k = 0; k < sub->n_running; k++)
        sub->idle[k] = 1 - sub->idle[k] / sub->rate;
    return TRUE;
}

GPtrArray *pl_subordinated_chains(PlProcess *process, PlSolver *solver, GError **error)
{
    const guint32 n = process->chain.n, n_keys = 2 * process->system->n_transitions;
    g_autoptr(GPtrArray) chains = g_ptr_array_new_with_free_func((GDestroyNotify)subordinated_free);
    g_autofree guint32 *first = g_new0(guint32, (gsize)n_keys + 1), *order = NULL, *local = NULL;
    if (!pl_block_resize(&order, n, sizeof *order, error) ||
        !pl_block_resize(&local, n, sizeof *local, error))
        return NULL;
    /* Sorts the states by clock, running before held. `local` holds the keys meanwhile. */
    for (guint32 i = 0; i < n; i++)
        local[i] =
            process->clock[i] == PL_NONE ? PL_NONE : 2 * process->clock[i] + (process->firing[i] == PL_NONE);
    pl_counting_sort(local, sizeof *local, n, n_keys, first, order);
    for (guint32 key = 0; key < n_keys; key += 2) {
        if (first[key] == first[key + 2])
            continue;
        PlSubordinated *sub = g_new(PlSubordinated, 1);
        *sub = (PlSubordinated){.process = process,
                                .clock = key / 2,
                                .n_running = first[key + 1] - first[key],
                                .n = first[key + 2] - first[key]};
        g_ptr_array_add(chains, sub);
        if (!(sub->states = pl_block_new(&solver->budget, sub->n, sizeof(guint32), error)))
            return NULL;
        for (guint32 k = 0; k < sub->n; k++)
            local[sub->states[k] = order[first[key] + k]] = k;
        if (!copy_arcs(sub, local, solver, error) || !eliminate_held(sub, solver, error) ||
            !uniformize(sub, &solver->budget, error))
            return NULL;
    }
    return g_steal_pointer(&chains);
}

static double mean_steps(const PlSubordinated *sub)
{
    return sub->rate * pl_mean_time(transition_of(sub));
}

static double step_cost(const PlSubordinated *sub)
{
    return sub->chain.start[sub->n] + 3.0 * sub->n;
}

double pl_subordinated_cost(const PlSubordinated *sub)
{
    return step_cost(sub) * (2 * mean_steps(sub) + TYPICAL_TAIL);
}

/* Adds the flows out of the running states of `from`, times `scale`, to their targets. */
static void push(const PlSubordinated *sub, const double *from, double scale, double *restrict to)
{
    const PlChain chain = sub->chain;
    for (guint32 k = 0; k < sub->n_running; k++) {
        if (from[k] == 0)
            continue;
        const double share = from[k] * scale;
        for (guint32 arc = chain.start[k]; arc < chain.start[k + 1]; arc++)
            to[chain.target[arc]] += share * chain.rate[arc];
    }
}

PL_VECTORIZED static void step(PlSubordinated *sub)
{
    double *restrict now = sub->now, *restrict next = sub->next;
    const double *idle = sub->idle;
    const gsize n = sub->n_running;
    for (gsize k = 0; k < n; k++) {
        now[k] = now[k] > PL_NEGLIGIBLE_PROBABILITY ? now[k] : 0;
        next[k] = now[k] * idle[k];
    }
    push(sub, now, 1 / sub->rate, next);
    pl_vanishing_drain(sub->held, next);
}

PL_VECTORIZED static void accumulate(PlSubordinated *sub, double firing, double staying)
{
    if (firing > 0)
        pl_add_multiple(sub->fired, sub->now, firing, sub->n_running);
    pl_add_multiple(sub->time, sub->now, staying, sub->n_running);
}

/* Whether the distribution after k steps can stand for all later ones, in every state: because it has stopped
 * changing, or because little of the clock's time is left. That ends the sums of a heavy tail too. */
static gboolean has_settled(const PlSubordinated *sub, guint32 k)
{
    const double above = sub->steps.above[k], excess = sub->steps.excess[k];
    const double reaching = sub->steps.exactly[k] + above, horizon = above > 0 ? excess / above : 1;
    for (guint32 i = 0; i < sub->n_running; i++) {
        const double now = sub->now[i];
        const double drift = (fabs(sub->next[i] - now) - 2 * DBL_EPSILON * now) * excess;
        if (drift > PL_NEGLIGIBLE_PROBABILITY * MAX(excess, 1) &&
            (drift > TRUNCATION * (sub->fired[i] + now * reaching) ||
             drift * horizon > TRUNCATION * (sub->time[i] + now * excess)))
            return FALSE;
    }
    return TRUE;
}

static gboolean fail_too_stiff(const PlSubordinated *sub, GError **error)
{
    pl_fail(error, PL_ERROR_LIMIT,
            _("the time of %s is too long beside the fastest transitions, which fire about %s times "
              "meanwhile; make "
              "those immediate, or simulate the net"),
            transition_of(sub)->name, pl_number_digits(mean_steps(sub), 2).text);
    pl_error_blame_node(error, sub->process->system, PL_TRANSITION, sub->clock);
    return FALSE;
}

static gboolean extend_table(PlSubordinated *sub, PlSolver *solver, GError **error)
{
    const guint32 n = sub->steps.n;
    if (n >= MAX_STEPS || n * step_cost(sub) > MAX_WORK)
        return fail_too_stiff(sub, error);
    if (!pl_mixed_poisson_compute(&sub->steps, transition_of(sub), sub->rate,
                                  MAX(FIRST_TABLE, TABLE_GROWTH * n), solver->budget, solver->job, error))
        return FALSE;
    if (sub->steps.error <= MAX_ERROR)
        return TRUE;
    pl_fail(error, PL_ERROR_NUMERIC,
            _("the density of %s cannot be integrated accurately; simulate the net instead"),
            transition_of(sub)->name);
    pl_error_blame_node(error, sub->process->system, PL_TRANSITION, sub->clock);
    return FALSE;
}

static gboolean sum_series(PlSubordinated *sub, PlSolver *solver, GError **error)
{
    guint32 k = 0;
    for (;; k++) {
        if (k == sub->steps.n && !extend_table(sub, solver, error))
            return FALSE;
        step(sub);
        if (k % STEPS_PER_CHECK == 0 && has_settled(sub, k))
            break;
        accumulate(sub, sub->steps.exactly[k], sub->steps.above[k]);
        double *const spare = sub->now;
        sub->now = sub->next;
        sub->next = spare;
        if ((sub->n > PL_STATES_PER_POLL || k % PL_STATES_PER_POLL == 0) &&
            !pl_job_continues(solver->job, error))
            return FALSE;
    }
    accumulate(sub, sub->steps.exactly[k] + sub->steps.above[k], sub->steps.excess[k]);
    /* Each step may round, whether it was taken or stood for. */
    const double rounding = 2 * DBL_EPSILON * mean_steps(sub) + DBL_EPSILON * sqrt(k);
    sub->error = MAX(sub->error, sub->steps.error + TRUNCATION + rounding);
    return rounding <= MAX_ERROR || fail_too_stiff(sub, error);
}

gboolean pl_subordinated_follow(PlSubordinated *sub, const double *starts, PlSolver *solver, GError **error)
{
    for (guint32 k = 0; k <= sub->n; k++) {
        sub->now[k] = k < sub->n_running ? starts[sub->states[k]] : 0;
        sub->next[k] = sub->time[k] = sub->fired[k] = 0;
    }
    if (!sum_series(sub, solver, error))
        return FALSE;
    memset(sub->next, 0, ((gsize)sub->n + 1) * sizeof *sub->next);
    push(sub, sub->time, 1 / sub->rate, sub->next);
    pl_vanishing_occupy(sub->held, sub->next);
    for (guint32 k = 0; k < sub->n; k++) {
        sub->process->occupancy[sub->states[k]] =
            k < sub->n_running ? sub->time[k] / sub->rate : sub->next[k];
        sub->process->fired[sub->states[k]] = sub->fired[k];
    }
    return TRUE;
}
