#include "analysis/bounds/lower/laws.h"

#include "analysis/bounds/interruption.h"
#include "analysis/bounds/rounding.h"
#include "analysis/structure/liveness/enabling.h"

/* For all pivoting in rationals on this program: about a fifth of a second. Past it, a bound is dropped. */
#define MAX_EXACT_WORK 2e6

gboolean pl_obeys_enabling_law(const PlSystem *system, guint32 transition)
{
    const PlTransition *t = &system->transitions[transition];
    if (t->rate_expr || fpclassify(t->rate) == FP_SUBNORMAL)
        return FALSE;
    return !pl_may_lose_work(system, transition);
}

static void clear_law(gpointer law)
{
    g_array_unref(((PlLaw *)law)->terms);
}

static PlLaw *add_law(GArray *laws, double height)
{
    const PlLaw law = {height, g_array_new(FALSE, FALSE, sizeof(PlLawTerm))};
    g_array_append_val(laws, law);
    return &g_array_index(laws, PlLaw, laws->len - 1);
}

static void add_term(PlLaw *law, guint32 place, double origin, double divisor)
{
    const PlLawTerm term = {place, origin, divisor};
    g_array_append_val(law->terms, term);
}

/* height·(1 - Σ lack - Σ excess). An input's lack falls from 1, when it is one token short of `level`
 * firings, to 0 when it is full. A blocker's excess rises from 0, when it is empty, to 1 when it blocks. None
 * is ever negative, so one that reaches 1 makes the whole at most 0. */
static void add_product_law(GArray *laws, const PlSystem *system, guint32 transition, const double *most,
                            double level, double height)
{
    PlLaw *law = add_law(laws, height);
    const PlRow inputs = system->transitions[transition].inputs;
    for (guint i = 0; i < inputs.n; i++) {
        const double full = most[inputs.at[i].node];
        add_term(law, inputs.at[i].node, full, full - level * inputs.at[i].weight + 1);
    }
    g_auto(PlNodes) blockers = pl_blocking_places(system, transition);
    for (guint i = 0; i < blockers.n; i++)
        add_term(law, blockers.at[i], 0, -(pl_blocking_threshold(system, blockers.at[i], transition) + 1));
}

GArray *pl_throughput_laws(const PlSystem *system, guint32 transition, const double *most)
{
    GArray *laws = g_array_new(FALSE, FALSE, sizeof(PlLaw));
    g_array_set_clear_func(laws, clear_law);
    const PlTransition *t = &system->transitions[transition];
    g_auto(PlNodes) blockers = pl_blocking_places(system, transition);
    gboolean possible = !t->guard, bounded = TRUE;
    for (guint i = 0; i < blockers.n; i++)
        possible &= pl_blocking_threshold(system, blockers.at[i], transition) >= 0;

    /* `top` servers can be busy. A line from the first token up to `ramp` stays under every step between. */
    const gboolean unlimited = !pl_is_timed(t) || t->servers == PL_INFINITE;
    double top = t->inputs.n == 0 || !pl_is_timed(t) ? 1 : t->servers, ramp = top;
    for (guint i = 0; i < t->inputs.n; i++) {
        const double full = most[t->inputs.at[i].node], weight = t->inputs.at[i].weight;
        top = fmin(top, floor(full / weight));
        ramp = fmin(ramp, fmax(1, pl_quotient_below(full - weight + 1, weight)));
        bounded &= full < 0x1p52; /* so that sums with it are exact */
    }
    if (!possible || top < 1)
        return laws;
    if (bounded)
        add_product_law(laws, system, transition, most, 1, ramp); /* properties 8.3, 8.6 and 8.7, corrected */
    if (bounded && top > 1)
        add_product_law(laws, system, transition, most, top, top); /* property 8.5 */
    if (!bounded && unlimited && t->inputs.n == 1 && blockers.n == 0) {
        const double weight = t->inputs.at[0].weight;
        add_term(add_law(laws, 1), t->inputs.at[0].node, 2 * weight - 1, weight); /* property 8.3 */
    }
    return laws;
}

/* `one` is a column fixed at 1, through which the constant terms enter without rounding. */
static void impose(PlProgram *program, guint32 transition, const PlLaw *law, guint one)
{
    const guint row = pl_lp_add_rows(program->lp, 1, 0, INFINITY);
    pl_program_add_busy(program, row, transition, 1);
    pl_lp_add(program->lp, row, one, -law->height);
    for (guint i = 0; i < law->terms->len; i++) {
        const PlLawTerm term = g_array_index(law->terms, PlLawTerm, i);
        pl_lp_add_fraction(program->lp, row, one, law->height,
                           term.origin - program->system->marking[term.place], term.divisor);
        pl_program_add_marking(program, row, term.place, -law->height, term.divisor);
    }
}

/* The most tokens that can leave a place in a unit of time, if its outputs wait for nothing else; or 0. */
static double drain_of(const PlProvenRanges *proven, guint32 place)
{
    const PlSystem *system = proven->system;
    const PlRow outputs = system->places[place].consumers;
    double drain = 0;
    for (guint i = 0; i < outputs.n; i++) {
        const guint32 t = outputs.at[i].node;
        const PlService *service = &proven->services[t];
        g_auto(PlNodes) blockers = pl_blocking_places(system, t);
        if (system->transitions[t].inputs.n > 1 || system->transitions[t].guard || blockers.n > 0 ||
            !service->fires || !pl_obeys_enabling_law(system, t))
            return 0;
        drain += outputs.at[i].weight * service->servers / service->time;
    }
    return pl_below(drain, pl_sum_error(outputs.n));
}

/* A queue of an open net either passes on all that arrives, or grows and is drained at full speed. So
 * out ≥ min(in, drain), and under the greatest inflow a chord of that is linear. */
static gboolean impose_queue(PlProgram *program, const PlProvenRanges *proven, guint32 p, GError **error)
{
    const PlPlace *place = &proven->system->places[p];
    const double drain = drain_of(proven, p);
    if (drain == 0)
        return TRUE;
    pl_lp_clear_costs(program->lp);
    for (guint i = 0; i < place->producers.n; i++)
        pl_lp_set_cost(program->lp, place->producers.at[i].node, place->producers.at[i].weight);
    if (pl_lp_solve_checked(program->lp, PL_LP_MAXIMISE, proven->job, NULL) != PL_LP_OPTIMAL)
        return pl_job_continues(proven->job, error);
    const double passed = fmin(1, pl_below(drain / pl_lp_objective(program->lp), 0));
    const guint row = pl_lp_add_rows(program->lp, 1, 0, INFINITY);
    for (guint i = 0; i < place->consumers.n; i++)
        pl_lp_add(program->lp, row, place->consumers.at[i].node, place->consumers.at[i].weight);
    for (guint i = 0; i < place->producers.n; i++)
        pl_lp_add_fraction(program->lp, row, place->producers.at[i].node, -passed,
                           place->producers.at[i].weight, 1);
    return TRUE;
}

PlProgram *pl_laws_program(const PlProvenRanges *proven, gboolean always_busy, GError **error)
{
    const PlSystem *system = proven->system;
    const double *structural = pl_place_bounds(system, proven->job, error);
    if (!structural)
        return NULL;
    g_autoptr(PlProgram) program = pl_program_new(system, proven->services);
    pl_lp_limit_exact_work(program->lp, MAX_EXACT_WORK);
    g_autofree double *most = g_new(double, system->n_places + 1);
    for (guint32 p = 0; p < system->n_places; p++) {
        most[p] = fmin(structural[p], pl_place_limit(system, p));
        pl_program_add_marking(
            program, pl_lp_add_rows(program->lp, 1, -INFINITY, most[p] - system->marking[p]), p, 1, 1);
    }
    const guint one = pl_lp_add_columns(program->lp, 1, 1, 1);
    const guint busy = pl_lp_add_rows(program->lp, 1, always_busy ? 1 : 0, INFINITY);
    for (guint32 t = 0; t < system->n_transitions; t++) {
        const PlService *service = &proven->services[t];
        if (!service->fires || !service->is_representative)
            continue;
        pl_program_add_busy(program, busy, t, 1);
        if (proven->servers[t] == 0)
            pl_lp_add(program->lp, pl_lp_add_rows(program->lp, 1, 0, 0), t, 1);
        else if (proven->servers[t] < service->servers)
            pl_program_add_busy(program, pl_lp_add_rows(program->lp, 1, 0, proven->servers[t]), t, 1);
        g_autoptr(GArray) laws =
            pl_obeys_enabling_law(system, t) ? pl_throughput_laws(system, t, most) : NULL;
        for (guint i = 0; laws && i < laws->len; i++)
            impose(program, t, &g_array_index(laws, PlLaw, i), one);
    }
    for (guint32 p = 0; p < system->n_places; p++)
        if (isinf(most[p]) && !impose_queue(program, proven, p, error))
            return NULL;
    return g_steal_pointer(&program);
}
