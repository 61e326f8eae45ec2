#include "ui/teaching/lesson-quantity.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "analysis/net/aim.h"
#include "analysis/net/edit.h"
#include "analysis/study/evaluation.h"
#include "ui/teaching/lesson-changes.h"

#define BOUND_PREFIX "bound "

typedef enum { THROUGHPUT, BOUND, FORMULA, CONSTANT, TANGIBLE, VANISHING } Kind;

typedef struct {
    Kind kind;
    const char *text; /* the transition's name, or the expression */
} Meaning;

/* A name in the net goes before a keyword. */
static Meaning meaning_of(const PlNet *set, const char *text)
{
    const PlDefinition *measure = pl_net_measure_named(set, text);
    const PlNode *node = pl_net_find_node(set, text);
    if (measure && measure->expression)
        text = measure->expression;
    else if (pl_net_find_parameter(set, text))
        return (Meaning){CONSTANT, text};
    else if (node)
        return (Meaning){THROUGHPUT, text};
    else if (g_str_has_prefix(text, BOUND_PREFIX))
        return (Meaning){BOUND, text + strlen(BOUND_PREFIX)};
    else if (g_str_equal(text, "tangible"))
        return (Meaning){TANGIBLE, text};
    else if (g_str_equal(text, "vanishing"))
        return (Meaning){VANISHING, text};
    return (Meaning){strchr(text, '{') ? FORMULA : CONSTANT, text};
}

static gboolean find_quantity(const PlNet *net, Meaning meaning, PlQuantity *quantity, GError **error)
{
    if (pl_net_count(net, PL_TRANSITION) == 0)
        return pl_fail(error, PL_ERROR_INVALID, _("the net has no transition"));
    const PlNode *transition = meaning.kind == FORMULA
                                   ? pl_net_transition_at(net, 0)
                                   : pl_lesson_find_node(net, meaning.text, PL_TRANSITION, error);
    if (transition)
        *quantity = (PlQuantity){transition->element.id, meaning.kind == FORMULA ? meaning.text : NULL};
    return transition != NULL;
}

gboolean pl_lesson_quantity_check(const PlNet *net, const char *text, GError **error)
{
    const Meaning meaning = meaning_of(net, text);
    double value;
    if (meaning.kind == TANGIBLE || meaning.kind == VANISHING)
        return TRUE;
    if (meaning.kind == CONSTANT)
        return pl_net_evaluate(net, meaning.text, &value, error);
    PlQuantity quantity = {0};
    g_auto(PlCompiledQuantity) compiled = {0};
    g_autoptr(PlSystem) system = pl_system_compile(net, NULL, error);
    return system && find_quantity(net, meaning, &quantity, error) &&
           pl_quantity_compile(&quantity, net, system, &compiled, error);
}

PlNet *pl_net_without_measures(const PlNet *net)
{
    g_autoptr(GArray) ids = g_array_new(FALSE, FALSE, sizeof(PlId));
    for (guint i = 0; i < pl_net_count(net, PL_MEASURE); i++)
        g_array_append_val(ids, pl_net_measure_at(net, i)->element.id);
    PlNet *copy = pl_net_copy(net);
    pl_net_remove(copy, (const PlId *)ids->data, ids->len);
    return copy;
}

static gboolean exactly(double value, PlFigure *figure)
{
    *figure = (PlFigure){.value = value, .low = value, .high = value, .quality = PL_EXACT};
    return TRUE;
}

static gboolean explain_no_figure(const PlEvaluation *evaluation, GError **error)
{
    for (PlEvaluationMethod method = PL_N_EVALUATION_METHODS; method-- > 0;) {
        if (evaluation->figures[method].reason) {
            g_propagate_error(error, g_error_copy(evaluation->figures[method].reason));
            return FALSE;
        }
    }
    return pl_fail(error, PL_ERROR_LIMIT, _("no method gives a figure"));
}

static gboolean evaluate(const PlNet *net, const PlSystem *system, Meaning meaning, PlFigure *figure,
                         PlJob *job, GError **error)
{
    PlEvaluationRequest request = {.budget = &pl_budget_asked, .figure_only = TRUE};
    if (meaning.kind == BOUND)
        request = (PlEvaluationRequest){.methods = PL_BY(PL_BY_SLOWEST_SUBNET)};
    if (!find_quantity(net, meaning, &request.quantity, error))
        return FALSE;
    g_autoptr(PlEvaluation) evaluation = pl_evaluate(net, system, &request, job, error);
    if (!evaluation)
        return FALSE;
    const PlFigure *best = pl_evaluation_best(evaluation);
    if (!best)
        return explain_no_figure(evaluation, error);
    if (best->method == PL_BY_SIMULATION &&
        !(evaluation->simulation ? evaluation->simulation->settled : TRUE))
        return pl_fail(error, PL_ERROR_NUMERIC, _("the simulation does not settle"));
    if (meaning.kind == BOUND)
        return exactly(best->high, figure);
    *figure = *best;
    return TRUE;
}

gboolean pl_lesson_quantity_evaluate(const PlNet *set, const PlNet *net, const char *text, PlFigure *figure,
                                     PlJob *job, GError **error)
{
    const Meaning meaning = meaning_of(set, text);
    double value;
    if (meaning.kind == CONSTANT)
        return pl_net_evaluate(net, meaning.text, &value, error) && exactly(value, figure);
    g_autoptr(PlNet) bare = pl_net_without_measures(net);
    g_autoptr(PlSystem) system = pl_system_compile(bare, NULL, error);
    if (!system)
        return FALSE;
    if (meaning.kind != TANGIBLE && meaning.kind != VANISHING)
        return evaluate(bare, system, meaning, figure, job, error);
    const PlSpace *space = pl_state_space(system, job, error);
    if (!space)
        return FALSE;
    const guint32 tangible = pl_space_n_tangible(space);
    return exactly(meaning.kind == TANGIBLE ? tangible : pl_space_n_states(space) - tangible, figure);
}
