#include "ui/teaching/judge.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "analysis/base/text.h"
#include "analysis/markov/equivalence.h"
#include "analysis/net/edit.h"
#include "ui/teaching/differences.h"
#include "ui/teaching/lesson-quantity.h"

/* Relative. An exact figure that misses a goal by less than the solver's error meets it. */
#define ROUNDING 1e-9

/* Relative, for the rates of two nets that behave alike. It accepts 0.3333 for 1/3. */
#define RATE_TOLERANCE 1e-3

#define DIGITS 6

void pl_judgement_free(PlJudgement *judgement)
{
    g_free(judgement->feedback);
    g_free(judgement->reason);
    g_free(judgement);
}

gboolean pl_lesson_step_is_judged(const PlLessonStep *step)
{
    return step->solution || step->criteria.value || pl_criteria_judge_net(&step->criteria);
}

/* Takes the reason, which is also the feedback when that is NULL. */
static PlJudgement *judged(PlWorkOutcome outcome, const char *feedback, char *reason)
{
    PlJudgement *judgement = g_new(PlJudgement, 1);
    *judgement = (PlJudgement){outcome, g_strdup(feedback ? feedback : reason), reason};
    return judgement;
}

/* A fault of the net makes the work wrong. A limit of the analysis says nothing about it. */
static PlJudgement *failed(const GError *error)
{
    const gboolean at_limit =
        error->code == PL_ERROR_LIMIT || error->code == PL_ERROR_NUMERIC || error->code == PL_ERROR_CANCELLED;
    return judged(at_limit ? PL_WORK_UNDECIDED : PL_WORK_WRONG, NULL, g_strdup(error->message));
}

/* Each check gives NULL when the work passes it. */

static PlJudgement *check_difference(const GArray *allowances, const PlDifference *difference)
{
    gboolean may_restructure = FALSE;
    for (guint i = 0; i < allowances->len; i++) {
        const PlAllowance *allowance = &g_array_index(allowances, PlAllowance, i);
        may_restructure |= g_str_equal(allowance->name, PL_ALLOW_STRUCTURE);
        if (!g_str_equal(allowance->name, difference->name) ||
            (difference->structural && isnan(difference->value)))
            continue;
        const double slack = ROUNDING * fabs(difference->value);
        if ((isinf(allowance->least) && isinf(allowance->most)) ||
            (difference->value >= allowance->least - slack && difference->value <= allowance->most + slack))
            return NULL;
        return judged(PL_WORK_WRONG, NULL,
                      g_strdup_printf(_("“%s” must stay between %s and %s"), difference->name,
                                      pl_number(allowance->least).text, pl_number(allowance->most).text));
    }
    if (difference->structural && may_restructure)
        return NULL;
    return judged(PL_WORK_WRONG, NULL,
                  g_strdup_printf(difference->structural && isnan(difference->value)
                                      ? _("“%s” may not be added, deleted or renamed")
                                      : _("“%s” may not be changed"),
                                  difference->name));
}

static PlJudgement *check_limits(const PlLessonStep *step, const PlNet *net)
{
    const PlCriteria *criteria = &step->criteria;
    g_autoptr(GArray) differences = pl_net_differences(step->net, net);
    for (guint i = 0; criteria->allowances && i < differences->len; i++) {
        PlJudgement *fault =
            check_difference(criteria->allowances, &g_array_index(differences, PlDifference, i));
        if (fault)
            return fault;
    }
    if (differences->len <= criteria->max_changes)
        return NULL;
    return judged(PL_WORK_WRONG, NULL,
                  g_strdup_printf(ngettext("at most %u thing may be changed, not %u",
                                           "at most %u things may be changed, not %u", criteria->max_changes),
                                  criteria->max_changes, differences->len));
}

static double tolerance_at(const PlCriteria *criteria, double value)
{
    return criteria->tolerance * (criteria->tolerance_is_relative ? fabs(value) : 1) + ROUNDING * fabs(value);
}

static PlRange accepted_by(const PlCriteria *criteria, const PlGoal *goal)
{
    const double target = goal->target, slack = fmax(ROUNDING * fabs(target), G_MINDOUBLE);
    switch (goal->relation) {
    case PL_GOAL_AT_LEAST:
        return (PlRange){target - slack, INFINITY};
    case PL_GOAL_AT_MOST:
        return (PlRange){-INFINITY, target + slack};
    case PL_GOAL_ABOVE:
        return (PlRange){target + slack, INFINITY};
    case PL_GOAL_BELOW:
        return (PlRange){-INFINITY, target - slack};
    case PL_GOAL_EQUAL:
        break;
    }
    return (PlRange){target - tolerance_at(criteria, target), target + tolerance_at(criteria, target)};
}

static char *describe(const PlFigure *figure)
{
    if (figure->quality == PL_EXACT)
        return g_strdup(pl_number_digits(figure->value, DIGITS).text);
    return g_strdup_printf(figure->quality == PL_BOUND ? _("%s to %s (bound)") : _("%s to %s (estimate)"),
                           pl_number_below(figure->low, 4).text, pl_number_above(figure->high, 4).text);
}

static PlJudgement *check_goal(const PlLessonStep *step, const PlGoal *goal, const PlNet *net, PlJob *job)
{
    g_autoptr(GError) error = NULL;
    PlFigure figure;
    if (!pl_lesson_quantity_evaluate(step->net, net, goal->quantity, &figure, job, &error))
        return failed(error);
    const PlRange accepted = accepted_by(&step->criteria, goal);
    if (figure.low >= accepted.lower && figure.high <= accepted.upper)
        return NULL;
    const gboolean misses = figure.high < accepted.lower || figure.low > accepted.upper;
    g_autofree char *wanted =
        g_strdup_printf("%s %s %s", goal->quantity, pl_goal_relation_symbol(goal->relation),
                        pl_number_digits(goal->target, DIGITS).text);
    g_autofree char *found = describe(&figure);
    g_autofree char *discreet =
        g_strdup_printf(misses ? _("the goal %s is not met") : _("the goal %s is too close to call"), wanted);
    return judged(misses ? PL_WORK_WRONG : PL_WORK_UNDECIDED, step->criteria.hides_results ? discreet : NULL,
                  g_strdup_printf(_("the goal is %s, and the net gives %s"), wanted, found));
}

static PlJudgement *check_behaviour(const PlNet *like, const PlNet *net, PlJob *job)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(PlNet) bare = pl_net_without_measures(net);
    g_autoptr(PlSystem) model = pl_system_compile(like, NULL, &error);
    g_autoptr(PlSystem) candidate = model ? pl_system_compile(bare, NULL, &error) : NULL;
    PlEquivalence result;
    if (!candidate || !pl_compare_behaviour(model, candidate, RATE_TOLERANCE, &result, job, &error))
        return failed(error);
    if (result.equivalent)
        return NULL;
    if (result.model_classes == result.candidate_classes)
        return judged(PL_WORK_WRONG, NULL,
                      g_strdup(_("the net has the right number of states, but its rates, servers, arcs or "
                                 "initial marking differ")));
    return judged(
        PL_WORK_WRONG, NULL,
        g_strdup_printf(ngettext("the net has %u state that its timing tells apart, and should have %u",
                                 "the net has %u states that its timing tells apart, and should have %u",
                                 result.candidate_classes),
                        result.candidate_classes, result.model_classes));
}

static PlJudgement *check_net(const PlLessonStep *step, const PlNet *net, PlJob *job)
{
    const PlCriteria *criteria = &step->criteria;
    if (!pl_criteria_judge_net(criteria))
        return !step->solution || pl_lesson_step_is_solved(step, net)
                   ? NULL
                   : judged(PL_WORK_WRONG, NULL,
                            g_strdup(_("the net does not have just the change that was asked for")));
    PlJudgement *fault = check_limits(step, net);
    for (guint i = 0; !fault && i < criteria->goals->len; i++)
        fault = check_goal(step, &g_array_index(criteria->goals, PlGoal, i), net, job);
    return !fault && criteria->like ? check_behaviour(criteria->like, net, job) : fault;
}

/* A number, a percentage, or arithmetic such as 2/3. It cannot name the net's parameters. */
static gboolean parse_answer(const char *typed, double *value)
{
    g_autoptr(PlNet) empty = pl_net_new();
    g_autofree char *text = g_strstrip(g_strdup(typed));
    const gboolean is_percentage = g_str_has_suffix(text, "%");
    if (is_percentage)
        text[strlen(text) - 1] = '\0';
    if (!pl_net_evaluate(empty, text, value, NULL) || !isfinite(*value))
        return FALSE;
    *value /= is_percentage ? 100 : 1;
    return TRUE;
}

/* The value is that of the lecturer's net, after any change that the step asks for. Against an estimate, the
 * tolerance reaches out from the ends of its interval. */
static PlJudgement *check_typed(const PlLessonStep *step, const char *typed, PlJob *job)
{
    const PlCriteria *criteria = &step->criteria;
    double value;
    if (!parse_answer(typed, &value))
        return judged(PL_WORK_WRONG, NULL, g_strdup_printf(_("“%s” is not a number"), typed));
    g_autoptr(GError) error = NULL;
    PlFigure figure;
    if (!pl_lesson_quantity_evaluate(step->net, step->solution ? step->solution : step->net, criteria->value,
                                     &figure, job, &error))
        return judged(PL_WORK_UNDECIDED, NULL, g_strdup(error->message));
    const gboolean near = value >= figure.low - tolerance_at(criteria, figure.low) &&
                          value <= figure.high + tolerance_at(criteria, figure.high);
    if (near && figure.quality != PL_BOUND)
        return NULL;
    g_autofree char *right = describe(&figure);
    return judged(near ? PL_WORK_UNDECIDED : PL_WORK_WRONG,
                  near ? _("the value is not known closely enough") : _("that is not the value"),
                  g_strdup_printf(_("the answer is %s, and the value is %s"),
                                  pl_number_digits(value, DIGITS).text, right));
}

PlJudgement *pl_judge(const PlLessonStep *step, const PlNet *net, const char *typed, PlJob *job)
{
    const gboolean needs_net = step->solution || pl_criteria_judge_net(&step->criteria);
    if ((needs_net && !net) || (step->criteria.value && !typed))
        return judged(PL_WORK_MISSING, NULL, g_strdup(_("not answered")));
    PlJudgement *fault = needs_net ? check_net(step, net, job) : NULL;
    if (!fault && step->criteria.value)
        fault = check_typed(step, typed, job);
    return fault ? fault : judged(PL_WORK_RIGHT, NULL, NULL);
}
