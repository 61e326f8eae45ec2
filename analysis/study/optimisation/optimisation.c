#include "analysis/study/optimisation/optimisation.h"

#include <glib/gi18n.h>
#include <math.h>

#include "analysis/base/text.h"
#include "analysis/base/unconst.h"
#include "analysis/study/optimisation/designs.h"

/* About half a minute on two cores. */
static const PlExperimentBudget BUDGET = {1000000, 20000000, 400000000};

/* The most combinations that are listed to find those that meet the conditions which need no analysis. */
#define MAX_LISTED 100000

/* Trying every design at the first level may take this share of the budget. */
#define EXHAUSTIVE_DIVISOR 3

/* A local search stops moving at this share of the budget, and leaves the rest for the final choice. */
#define LOCAL_SHARE 0.7

/* A local search starts with steps of up to this share of the longest range. */
#define FIRST_STEP_DIVISOR 4

/* The highest level of simulation in a move, and in the final choice. */
#define MOVE_LEVEL 2
#define FINAL_LEVEL 4

/* The net as it is may be too large to solve where the designs are not. Its figures are then from this level.
 */
#define BASELINE_LEVEL 2

/* The relative half-width to which the winner's figures are taken. */
#define FINAL_PRECISION 0.005

typedef struct {
    PlDesigns designs;
    guint n; /* variables */
    const PlExperimentBudget *budget;
    gboolean exhaustive, converged;
    PlOptimumFunc on_progress;
    gpointer data;
    PlJob *caller;
} Search;

static guint n_values(const Search *self, guint variable)
{
    return g_array_index(self->designs.problem->variables, PlDesignVariable, variable).values->len;
}

static PlOptimum *summarise(const Search *self, const PlDesign *best)
{
    const PlDesigns *designs = &self->designs;
    const PlProblem *problem = designs->problem;
    PlOptimum *optimum = g_new(PlOptimum, 1);
    *optimum = (PlOptimum){.values = g_memdup2(best->values, self->n * sizeof(double)),
                           .figure = pl_designs_figure(designs, best, problem->objective),
                           .before = pl_designs_figure(designs, NULL, problem->objective),
                           .conditions = g_new(PlConditionResult, problem->conditions->len + 1),
                           .feasible = best->violation == 0,
                           .exhaustive = self->exhaustive,
                           .converged = self->converged,
                           .n_evaluated = designs->evaluated->len,
                           .events = pl_experiment_events(designs->experiment)};
    for (guint i = 0; i < designs->evaluated->len; i++) {
        const guint variant = ((const PlDesign *)designs->evaluated->pdata[i])->variant;
        optimum->simulated |= !pl_experiment_is_solved(designs->experiment, variant) &&
                              !pl_experiment_failure(designs->experiment, variant);
    }
    const double share = (optimum->figure.value - optimum->before.value) / fabs(optimum->before.value);
    optimum->change =
        problem->objective.quantity == PL_NONE
            ? (PlFigure){share,          share, share, isfinite(share) ? PL_EXACT : PL_UNLABELLED,
                         PL_BY_SOLUTION, NULL}
            : pl_experiment_change(designs->experiment, best->variant, PL_BASELINE,
                                   problem->objective.quantity);
    for (guint c = 0; c < problem->conditions->len; c++) {
        const PlCondition *condition = &g_array_index(problem->conditions, PlCondition, c);
        const PlFigure margin = pl_designs_margin(designs, best, condition);
        optimum->conditions[c] = (PlConditionResult){pl_designs_figure(designs, best, condition->left),
                                                     pl_designs_figure(designs, NULL, condition->left),
                                                     margin.value >= 0, margin.low >= 0};
    }
    return optimum;
}

void pl_optimum_free(PlOptimum *optimum)
{
    g_free(optimum->values);
    g_free(optimum->conditions);
    g_free(optimum);
}

/* Exhaustive search. */

/* How many designs the budget can try, each once. */
static guint64 count_affordable(const Search *self)
{
    const PlExperiment *experiment = self->designs.experiment;
    const guint64 solvable = pl_experiment_is_solved(experiment, PL_BASELINE)
                                 ? self->budget->total_states / MAX(pl_experiment_states(experiment), 1)
                                 : 0;
    return MAX(solvable, pl_experiment_affordable(experiment, 0) / EXHAUSTIVE_DIVISOR);
}

/* The designs that meet the conditions which need no analysis; NULL when they are too many, or on a cancel.
 */
static GPtrArray *list_all(Search *self, const PlJob *job)
{
    double combinations = 1;
    for (guint i = 0; i < self->n; i++)
        combinations *= n_values(self, i);
    if (combinations > MAX_LISTED)
        return NULL;
    const guint64 most = count_affordable(self);
    g_autoptr(GPtrArray) all = g_ptr_array_new();
    g_autofree guint *position = g_new0(guint, self->n);
    for (guint k = 0; k < (guint)combinations; k++) {
        PlDesign *design = pl_designs_at(&self->designs, position);
        if (design->plain_violation == 0)
            g_ptr_array_add(all, design);
        if (all->len > most || !pl_job_continues(job, NULL))
            return NULL;
        for (guint i = self->n; i-- > 0 && ++position[i] == n_values(self, i);)
            position[i] = 0;
    }
    return g_steal_pointer(&all);
}

/* Local search. */

/* The design `step` values further in one variable, as far as its range goes; NULL at the end of the range.
 */
static PlDesign *shifted(Search *self, const PlDesign *from, guint variable, gint step)
{
    g_autofree guint *position = g_memdup2(from->position, self->n * sizeof(guint));
    position[variable] = (guint)CLAMP((gint)position[variable] + step, 0, (gint)n_values(self, variable) - 1);
    return position[variable] == from->position[variable] ? NULL : pl_designs_at(&self->designs, position);
}

static PlDesign *nearest_to_present(Search *self)
{
    g_autofree guint *position = g_new0(guint, self->n);
    for (guint i = 0; i < self->n; i++) {
        const PlDesignVariable *variable =
            &g_array_index(self->designs.problem->variables, PlDesignVariable, i);
        const double present = pl_assignable_value(self->designs.problem->net, variable->name);
        const double *values = (const double *)variable->values->data;
        for (guint k = 1; k < variable->values->len; k++)
            if (fabs(values[k] - present) < fabs(values[position[i]] - present))
                position[i] = k;
    }
    return pl_designs_at(&self->designs, position);
}

/* Steps towards the conditions which need no analysis. The variables take turns, so that a sum is spread
 * evenly. */
static PlDesign *repair(Search *self, PlDesign *design, const PlJob *job)
{
    for (guint i = 0, idle = 0; design->plain_violation > 0 && idle < self->n && pl_job_continues(job, NULL);
         i = (i + 1) % self->n) {
        idle++;
        for (gint step = -1; step <= 1; step += 2) {
            PlDesign *next = shifted(self, design, i, step);
            if (next && next->plain_violation < design->plain_violation) {
                design = next;
                idle = 0;
                break;
            }
        }
    }
    return design;
}

static void offer(GPtrArray *pool, PlDesign *design)
{
    if (design && design->plain_violation == 0 && !design->was_centre &&
        !g_ptr_array_find(pool, design, NULL))
        g_ptr_array_add(pool, design);
}

static void offer_steps(Search *self, const PlDesign *centre, gint step, GPtrArray *pool)
{
    for (guint i = 0; i < self->n; i++) {
        offer(pool, shifted(self, centre, i, step));
        offer(pool, shifted(self, centre, i, -step));
    }
}

/* Lowers a variable by `least` values or more: by the fewest that meet the conditions which need no analysis
 * and, where the cost needs none either, cost at most `ceiling`. So a weighted sum is respected. */
static PlDesign *give_back(Search *self, const PlDesign *raised, guint variable, gint least, double ceiling)
{
    for (gint step = least; step <= (gint)raised->position[variable]; step++) {
        PlDesign *design = shifted(self, raised, variable, -step);
        if (design->plain_violation == 0 && (isnan(design->plain_objective) || design->cost <= ceiling))
            return design;
    }
    return NULL;
}

static void offer_exchanges(Search *self, const PlDesign *centre, gint step, GPtrArray *pool,
                            const PlJob *job)
{
    const double ceiling = centre->violation == 0 ? centre->cost : INFINITY;
    for (guint i = 0; i < self->n && pl_job_continues(job, NULL); i++) {
        const PlDesign *raised = shifted(self, centre, i, step), *by_one = shifted(self, centre, i, 1);
        for (guint j = 0; raised && j < self->n; j++) {
            if (j == i)
                continue;
            offer(pool,
                  give_back(self, raised, j, (gint)(raised->position[i] - centre->position[i]), ceiling));
            /* An even exchange only gains slack. An uneven one lowers a cost. */
            if (!isnan(centre->plain_objective))
                offer(pool, give_back(self, by_one, j, step + 1, ceiling));
            else
                offer(pool, give_back(self, raised, j, 1, ceiling));
        }
    }
}

/* The best of the centre and its neighbours at this step: by single steps, or if none is better by exchanges.
 */
static PlDesign *move(Search *self, PlDesign *centre, gint step, PlJob *job, GError **error)
{
    PlDesign *best = centre;
    for (guint pass = 0; pass < 2 && best == centre; pass++) {
        g_autoptr(GPtrArray) pool = g_ptr_array_new();
        g_ptr_array_add(pool, centre);
        if (pass == 0)
            offer_steps(self, centre, step, pool);
        else
            offer_exchanges(self, centre, step, pool, job);
        best = pl_designs_select(&self->designs, pool, centre, MOVE_LEVEL, job, error);
    }
    return best;
}

static gint first_step(const Search *self)
{
    guint step = 1;
    for (guint i = 0; i < self->n; i++)
        while (2 * step <= n_values(self, i) / FIRST_STEP_DIVISOR)
            step *= 2;
    return (gint)step;
}

static void show_progress(const Search *self, const PlDesign *best)
{
    g_autoptr(PlOptimum) so_far = self->on_progress ? summarise(self, best) : NULL;
    if (so_far)
        self->on_progress(so_far, self->data);
}

/* A pattern search (Hooke & Jeeves 1961) that halves its step whenever no neighbour is better. It never
 * returns to a centre, so noise cannot make it circle. */
static PlDesign *search_locally(Search *self, PlDesign *centre, PlJob *job, GError **error)
{
    for (gint step = first_step(self); step > 0;) {
        if ((double)pl_experiment_events(self->designs.experiment) >
            LOCAL_SHARE * (double)self->budget->events) {
            self->converged = FALSE;
            break;
        }
        centre->was_centre = TRUE;
        PlDesign *best = move(self, centre, step, job, error);
        if (!best)
            return NULL;
        if (best == centre)
            step /= 2;
        centre = best;
        show_progress(self, centre);
    }
    return centre;
}

/* The final choice. */

static gboolean needs_longer_runs(const Search *self, const PlDesign *design)
{
    const PlExperiment *experiment = self->designs.experiment;
    if (pl_experiment_is_solved(experiment, design->variant) ||
        pl_experiment_failure(experiment, design->variant) ||
        pl_experiment_affordable(experiment, design->n_levels) == 0)
        return FALSE;
    gboolean needs =
        !pl_experiment_is_settled(experiment, design->variant) && pl_experiment_can_settle(experiment);
    for (guint q = 0; q < self->designs.problem->quantities->len; q++) {
        const PlFigure figure = pl_experiment_figure(experiment, design->variant, q, PL_HIGHEST_LEVEL);
        needs |= pl_figure_half_width(figure) > FINAL_PRECISION * fabs(figure.value);
    }
    return needs;
}

/* Longer runs may show that the winner misses a condition after all, and then the choice is made again. */
static PlDesign *choose(Search *self, const GPtrArray *among, PlDesign *best, PlJob *job, GError **error)
{
    for (gboolean again = TRUE; again;) {
        g_autoptr(GPtrArray) pool = g_ptr_array_new();
        g_ptr_array_extend(pool, pl_unconst(among), NULL, NULL);
        best = pl_designs_select(&self->designs, pool, best, FINAL_LEVEL, job, error);
        if (!best)
            return NULL;
        show_progress(self, best);
        const gboolean seemed_feasible = best->violation == 0;
        while ((best->violation == 0) == seemed_feasible && needs_longer_runs(self, best))
            if (!pl_designs_refine(&self->designs, best, best->n_levels, job, error))
                return NULL;
        again = seemed_feasible && best->violation > 0;
    }
    return best;
}

static PlDesign *search(Search *self, PlJob *job, GError **error)
{
    const guint baseline = PL_BASELINE;
    if (!pl_experiment_run(self->designs.experiment, &baseline, 1, BASELINE_LEVEL, job, error))
        return NULL;
    g_autoptr(GPtrArray) all = list_all(self, job);
    PlDesign *start = all ? NULL : repair(self, nearest_to_present(self), job);
    if (!pl_job_continues(job, error))
        return NULL;
    if (all ? all->len == 0 : start->plain_violation > 0) {
        pl_fail_because(
            error, PL_ERROR_NOT_APPLICABLE, "infeasible",
            _("no values were found that meet the conditions on the variables; widen their ranges"));
        return NULL;
    }
    self->exhaustive = all != NULL;
    PlDesign *local = all ? NULL : search_locally(self, start, job, error);
    return all || local ? choose(self, all ? all : self->designs.evaluated, local, job, error) : NULL;
}

static void relay_progress(G_GNUC_UNUSED const char *text, double fraction, gpointer data)
{
    const Search *self = data;
    const guint count = self->designs.evaluated->len;
    const double spent =
        (double)pl_experiment_events(self->designs.experiment) / (double)self->budget->events;
    if (count == 0)
        pl_job_report(self->caller, -1, _("Analysing the net as it is"));
    else
        pl_job_report(self->caller,
                      self->exhaustive ? fraction
                      : spent > 0      ? fmin(spent, 1)
                                       : -1,
                      ngettext("Searching among %u design", "Searching among %u designs", count), count);
}

static gboolean check_has_value(const Search *self, const PlDesign *best, GError **error)
{
    if (isfinite(best->violation))
        return TRUE;
    const GError *failure = pl_experiment_failure(self->designs.experiment, best->variant);
    if (!failure)
        return pl_fail_because(error, PL_ERROR_NUMERIC, "undefined-measure",
                               _("a formula is undefined in every design that was tried"));
    g_autofree char *values = pl_problem_describe(self->designs.problem, best->values);
    g_propagate_prefixed_error(error, g_error_copy(failure), _("with %s, "), values);
    return FALSE;
}

PlOptimum *pl_optimise(const PlProblem *problem, PlExperimentOptions options, PlOptimumFunc on_progress,
                       gpointer data, PlJob *job, GError **error)
{
    if (problem->variables->len == 0 || problem->quantities->len == 0) {
        pl_fail(error, PL_ERROR_USAGE, "%s",
                problem->variables->len == 0 ? _("there is nothing to vary")
                                             : _("neither the aim nor a condition depends on how the net "
                                                 "behaves; name a measure or X{t}"));
        return NULL;
    }
    options.budget = options.budget ? options.budget : &BUDGET;
    Search self = {.n = problem->variables->len,
                   .budget = options.budget,
                   .converged = TRUE,
                   .on_progress = on_progress,
                   .data = data,
                   .caller = job};
    PlJob relayed = *job;
    relayed.progress = relay_progress;
    relayed.progress_data = &self;
    const PlDesign *best =
        pl_designs_init(&self.designs, problem, options, error) ? search(&self, &relayed, error) : NULL;
    PlOptimum *optimum = best && check_has_value(&self, best, error) ? summarise(&self, best) : NULL;
    pl_designs_clear(&self.designs);
    return optimum;
}

char *pl_optimum_describe_search(const PlOptimum *optimum)
{
    const guint n = optimum->n_evaluated;
    const PlNumber count = pl_count(n);
    if (optimum->exhaustive && !optimum->simulated)
        return g_strdup_printf(
            ngettext("Exhaustive search: %s design was solved, and no other can be better.",
                     "Exhaustive search: %s designs were solved, and no other can be better.", n),
            count.text);
    if (optimum->exhaustive)
        return g_strdup_printf(
            ngettext("Exhaustive search of %s design, by simulation: another may be better by a little.",
                     "Exhaustive search of %s designs, by simulation: another may be better by a little.", n),
            count.text);
    if (optimum->converged)
        return g_strdup_printf(
            ngettext("Local search of %s design: no neighbour was better, but a distant design may be.",
                     "Local search of %s designs: no neighbour was better, but a distant design may be.", n),
            count.text);
    return g_strdup_printf(
        ngettext(
            "Local search of %s design, stopped at its budget: apply the result and search again to go on.",
            "Local search of %s designs, stopped at its budget: apply the result and search again to go on.",
            n),
        count.text);
}
