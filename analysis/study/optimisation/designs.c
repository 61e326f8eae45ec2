#include "analysis/study/optimisation/designs.h"

#include <math.h>

#include "analysis/net/edit.h"

/* A condition is met to within this share of its limit, which allows for rounding. */
#define CONDITION_TOLERANCE 1e-9

/* Simulated objectives that differ by less than this share are not worth telling apart. */
#define INDIFFERENCE 0.0005

/* Level 1 goes to at most this many designs, and each further level to half as many, down to MIN_SURVIVORS.
 */
#define MAX_SURVIVORS 16u
#define MIN_SURVIVORS 3u

/* Designs evaluated in order of cost between two looks for one that meets the conditions. */
#define TRIED_TOGETHER 8

static void free_design(gpointer data)
{
    PlDesign *design = data;
    g_free(design->position);
    g_free(design->values);
    g_free(design);
}

gboolean pl_designs_init(PlDesigns *designs, const PlProblem *problem, PlExperimentOptions options,
                         GError **error)
{
    *designs = (PlDesigns){.problem = problem,
                           .baseline = pl_problem_case(problem, NULL),
                           .by_position = g_hash_table_new_full(g_bytes_hash, g_bytes_equal,
                                                                (GDestroyNotify)g_bytes_unref, free_design),
                           .evaluated = g_ptr_array_new()};
    designs->system = pl_system_compile(designs->baseline, NULL, error);
    if (designs->system)
        designs->experiment = pl_experiment_new(designs->baseline, designs->system,
                                                (const PlQuantity *)problem->quantities->data,
                                                problem->quantities->len, FALSE, options, error);
    return designs->experiment != NULL;
}

void pl_designs_clear(PlDesigns *designs)
{
    g_clear_pointer(&designs->experiment, pl_experiment_free);
    g_clear_pointer(&designs->system, pl_system_unref);
    g_clear_pointer(&designs->baseline, pl_net_unref);
    g_clear_pointer(&designs->by_position, g_hash_table_unref);
    g_clear_pointer(&designs->evaluated, g_ptr_array_unref);
}

static double plain_value(const PlNet *net, const char *text)
{
    double value;
    return pl_net_evaluate(net, text, &value, NULL) ? value : NAN;
}

static PlFigure plain_figure(double value)
{
    return (PlFigure){value, value, value, isnan(value) ? PL_UNLABELLED : PL_EXACT, PL_BY_SOLUTION, NULL};
}

PlFigure pl_designs_figure(const PlDesigns *designs, const PlDesign *design, PlFormula formula)
{
    const guint variant = design ? design->variant : PL_BASELINE;
    if (formula.quantity == PL_NONE)
        return plain_figure(plain_value(pl_experiment_net(designs->experiment, variant), formula.text));
    return pl_experiment_figure(designs->experiment, variant, formula.quantity, PL_HIGHEST_LEVEL);
}

/* `excess` is the left side less the limit. */
static PlFigure margin_of(PlFigure excess, double limit, PlRelation relation)
{
    const gboolean is_upper =
        relation == PL_AT_MOST || relation == PL_BELOW || (relation == PL_EQUAL_TO && excess.value > 0);
    const double tolerance =
        relation == PL_BELOW || relation == PL_ABOVE ? -CONDITION_TOLERANCE : CONDITION_TOLERANCE;
    const double scale = limit != 0 ? fabs(limit) : 1;
    PlFigure margin = is_upper ? pl_figure_negated(excess) : excess;
    margin.value = margin.value / scale + tolerance;
    margin.low = margin.low / scale + tolerance;
    margin.high = margin.high / scale + tolerance;
    return margin;
}

static double limit_of(const PlDesigns *designs, const PlNet *net, const PlCondition *condition)
{
    return condition->right ? plain_value(net, condition->right)
                            : condition->factor * pl_designs_figure(designs, NULL, condition->left).value;
}

static PlFigure plain_margin(const PlDesigns *designs, const PlNet *net, const PlCondition *condition)
{
    const double limit = limit_of(designs, net, condition);
    return margin_of(plain_figure(plain_value(net, condition->left.text) - limit), limit,
                     condition->relation);
}

PlFigure pl_designs_margin(const PlDesigns *designs, const PlDesign *design, const PlCondition *condition)
{
    const PlNet *net = pl_experiment_net(designs->experiment, design->variant);
    if (condition->left.quantity == PL_NONE)
        return plain_margin(designs, net, condition);
    const double limit = limit_of(designs, net, condition);
    if (!condition->right)
        return margin_of(pl_experiment_difference(designs->experiment, design->variant, PL_BASELINE,
                                                  condition->left.quantity, condition->factor),
                         limit, condition->relation);
    PlFigure excess = pl_designs_figure(designs, design, condition->left);
    excess.value -= limit;
    excess.low -= limit;
    excess.high -= limit;
    return margin_of(excess, limit, condition->relation);
}

static double shortfall(double margin)
{
    return isnan(margin) ? INFINITY : fmax(-margin, 0);
}

static const PlCondition *condition_at(const PlDesigns *designs, guint index)
{
    return &g_array_index(designs->problem->conditions, PlCondition, index);
}

static PlDesign *new_design(const PlDesigns *designs, const guint *position)
{
    const PlProblem *problem = designs->problem;
    const guint n = problem->variables->len;
    PlDesign *design = g_new(PlDesign, 1);
    *design = (PlDesign){.position = g_memdup2(position, n * sizeof *position),
                         .values = g_new(double, n),
                         .plain_objective = NAN,
                         .variant = PL_NONE};
    for (guint i = 0; i < n; i++)
        design->values[i] =
            g_array_index(g_array_index(problem->variables, PlDesignVariable, i).values, double, position[i]);
    g_autoptr(PlNet) net = pl_problem_case(problem, design->values);
    for (guint c = 0; c < problem->conditions->len; c++)
        if (condition_at(designs, c)->left.quantity == PL_NONE)
            design->plain_violation += shortfall(plain_margin(designs, net, condition_at(designs, c)).value);
    if (problem->objective.quantity == PL_NONE)
        design->plain_objective = plain_value(net, problem->objective.text);
    design->cost = problem->minimise ? design->plain_objective : -design->plain_objective;
    return design;
}

PlDesign *pl_designs_at(PlDesigns *designs, const guint *position)
{
    g_autoptr(GBytes) key = g_bytes_new(position, designs->problem->variables->len * sizeof *position);
    PlDesign *design = g_hash_table_lookup(designs->by_position, key);
    if (!design) {
        design = new_design(designs, position);
        g_hash_table_insert(designs->by_position, g_steal_pointer(&key), design);
    }
    return design;
}

/* Objectives come from one level, so that they share its random numbers. */
static void score(const PlDesigns *designs, PlDesign *design, guint level)
{
    const PlProblem *problem = designs->problem;
    if (problem->objective.quantity != PL_NONE)
        design->cost =
            (problem->minimise ? 1 : -1) *
            pl_experiment_figure(designs->experiment, design->variant, problem->objective.quantity, level)
                .value;
    const gboolean failed =
        isnan(design->cost) || pl_experiment_failure(designs->experiment, design->variant);
    design->violation = design->least_violation = design->most_violation =
        failed ? INFINITY : design->plain_violation;
    design->slack = INFINITY;
    for (guint c = 0; c < problem->conditions->len; c++) {
        if (condition_at(designs, c)->left.quantity == PL_NONE)
            continue;
        const PlFigure margin = pl_designs_margin(designs, design, condition_at(designs, c));
        design->violation += shortfall(margin.value);
        design->least_violation += shortfall(margin.high);
        design->most_violation += shortfall(margin.low);
        design->slack = fmin(design->slack, margin.value);
    }
}

static gboolean evaluate(PlDesigns *designs, gpointer *pool, guint count, guint level, PlJob *job,
                         GError **error)
{
    g_autofree guint *variants = g_new(guint, count + 1);
    for (guint i = 0; i < count; i++) {
        PlDesign *design = pool[i];
        if (design->variant == PL_NONE) {
            g_autoptr(PlNet) net = pl_problem_case(designs->problem, design->values);
            design->variant = pl_experiment_add(designs->experiment, net);
            g_ptr_array_add(designs->evaluated, design);
        }
        design->n_levels = MAX(design->n_levels, level + 1);
        variants[i] = design->variant;
    }
    if (!pl_experiment_run(designs->experiment, variants, count, level, job, error))
        return FALSE;
    for (guint i = 0; i < count; i++)
        score(designs, pool[i], level);
    return TRUE;
}

gboolean pl_designs_refine(PlDesigns *designs, PlDesign *design, guint level, PlJob *job, GError **error)
{
    gpointer pool = design;
    return evaluate(designs, &pool, 1, level, job, error);
}

/* NaN is the greatest. */
static gint compare(double a, double b)
{
    return isnan(a) || isnan(b) ? !isnan(b) - !isnan(a) : (a > b) - (a < b);
}

static gint by_cost(gconstpointer left, gconstpointer right)
{
    return compare((*(PlDesign *const *)left)->cost, (*(PlDesign *const *)right)->cost);
}

/* Of two designs that cost the same, the one with more slack is better, and may lead to a cheaper one. */
static gint by_merit(gconstpointer left, gconstpointer right)
{
    const PlDesign *a = *(PlDesign *const *)left, *b = *(PlDesign *const *)right;
    if (a->violation != b->violation)
        return compare(a->violation, b->violation);
    return by_cost(left, right) ? by_cost(left, right) : compare(b->slack, a->slack);
}

/* Level 0. Where the cost needs no analysis, none is spent on designs dearer than one that surely meets the
 * conditions, and they leave the pool. */
static gboolean evaluate_first(PlDesigns *designs, GPtrArray *pool, PlJob *job, GError **error)
{
    if (designs->problem->objective.quantity != PL_NONE)
        return evaluate(designs, pool->pdata, pool->len, 0, job, error);
    g_ptr_array_sort(pool, by_cost);
    double enough = INFINITY;
    guint done = 0;
    while (done < pool->len && !(((const PlDesign *)pool->pdata[done])->cost > enough)) {
        const guint count = MIN(TRIED_TOGETHER, pool->len - done);
        if (!evaluate(designs, pool->pdata + done, count, 0, job, error))
            return FALSE;
        for (const guint end = done + count; done < end; done++)
            if (((const PlDesign *)pool->pdata[done])->most_violation == 0)
                enough = fmin(enough, ((const PlDesign *)pool->pdata[done])->cost);
    }
    g_ptr_array_set_size(pool, (gint)done);
    return TRUE;
}

static gboolean may_cost_less(const PlDesigns *designs, const PlDesign *design, const PlDesign *leader)
{
    const PlProblem *problem = designs->problem;
    if (problem->objective.quantity == PL_NONE)
        return design->cost < leader->cost;
    const PlFigure change = pl_experiment_difference(designs->experiment, design->variant, leader->variant,
                                                     problem->objective.quantity, 1);
    return (problem->minimise ? -change.low : change.high) > INDIFFERENCE * fabs(leader->cost);
}

/* The designs of a sorted pool that may yet prove best. Those that seem to miss the conditions stand last,
 * and so have half of the places kept for them. */
static GPtrArray *survivors(const PlDesigns *designs, const GPtrArray *pool, guint most)
{
    const PlDesign *leader = pool->pdata[0];
    GPtrArray *kept = g_ptr_array_new();
    g_ptr_array_add(kept, pool->pdata[0]);
    gboolean has_fallback = leader->most_violation == 0;
    for (guint i = 1, n_meeting = 1, n_missing = 0; i < pool->len; i++) {
        const PlDesign *design = pool->pdata[i];
        gboolean keep;
        if (leader->violation > 0)
            keep = design->least_violation < leader->most_violation && ++n_missing < most;
        else if (design->violation > 0)
            keep = design->least_violation == 0 && may_cost_less(designs, design, leader) &&
                   n_missing++ < most / 2;
        else
            keep = (!has_fallback || may_cost_less(designs, design, leader)) && n_meeting++ < most;
        has_fallback |= design->most_violation == 0;
        if (keep)
            g_ptr_array_add(kept, pool->pdata[i]);
    }
    return kept;
}

static gboolean is_decided(const PlDesigns *designs, const GPtrArray *kept)
{
    const PlDesign *leader = kept->pdata[0];
    if (kept->len == 1 && (leader->most_violation == 0 || leader->least_violation > 0))
        return TRUE;
    for (guint i = 0; i < kept->len; i++)
        if (!pl_experiment_is_solved(designs->experiment, ((const PlDesign *)kept->pdata[i])->variant))
            return FALSE;
    return TRUE;
}

static guint count_due(const GPtrArray *pool, guint level)
{
    guint count = 0;
    for (guint i = 0; i < pool->len; i++)
        count += ((const PlDesign *)pool->pdata[i])->n_levels <= level;
    return count;
}

PlDesign *pl_designs_select(PlDesigns *designs, GPtrArray *pool, PlDesign *incumbent, guint top_level,
                            PlJob *job, GError **error)
{
    if (!evaluate_first(designs, pool, job, error))
        return NULL;
    g_ptr_array_sort(pool, by_merit);
    g_autoptr(GPtrArray) running = g_ptr_array_ref(pool);
    for (guint level = 1; level <= top_level; level++) {
        g_autoptr(GPtrArray) kept =
            survivors(designs, running, MAX(MAX_SURVIVORS >> (level - 1), MIN_SURVIVORS));
        /* An incumbent that has won at higher levels is not unseated by shorter runs. */
        const gboolean on_equal_terms = !incumbent || incumbent->n_levels <= level;
        if (on_equal_terms && is_decided(designs, kept))
            break;
        if (incumbent && !g_ptr_array_find(kept, incumbent, NULL))
            g_ptr_array_add(kept, incumbent);
        if (count_due(kept, level) > pl_experiment_affordable(designs->experiment, level))
            break;
        if (!evaluate(designs, kept->pdata, kept->len, level, job, error))
            return NULL;
        g_ptr_array_sort(kept, by_merit);
        g_ptr_array_unref(running);
        running = g_steal_pointer(&kept);
    }
    return running->pdata[0];
}
