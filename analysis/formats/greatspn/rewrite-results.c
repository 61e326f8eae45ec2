/* Marking-dependent rates and measures, in the forms that most of GreatSPN's programs read. */
#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "analysis/base/text.h"
#include "analysis/formats/greatspn/rewrite.h"

/* The classic solver reads the digits on each side of the point as a 32-bit integer. */
#define MAX_CLASSIC_DIGITS 9

static gboolean is_leaf(const PlFormula *formula)
{
    return pl_op_arity(formula->op) == 0;
}

/* Whether the classic solver reads a rewritten value or condition. */
static gboolean is_classic(const PlFormula *formula)
{
    const PlFormula *const *operands = formula->operands;
    if (pl_formula_is_comparison(formula))
        return operands[0]->op == PL_OP_TOKENS && is_leaf(operands[1]) && !operands[1]->is_real;
    switch (formula->op) {
    case PL_OP_NUMBER:
    case PL_OP_PARAMETER:
    case PL_OP_TOKENS:
        return TRUE;
    case PL_OP_MEAN:
        return operands[0]->op == PL_OP_TOKENS;
    case PL_OP_PROBABILITY:
    case PL_OP_NOT:
        return is_classic(operands[0]);
    case PL_OP_ADD:
    case PL_OP_SUBTRACT:
    case PL_OP_MULTIPLY:
    case PL_OP_DIVIDE:
    case PL_OP_AND:
        return is_classic(operands[0]) && is_classic(operands[1]);
    default:
        return FALSE;
    }
}

/* The editor hands "not" to the solvers as !, where the classic one wants ~. */
static gboolean reaches_classic(const PlRewriter *rewriter, const PlFormula *formula)
{
    return is_classic(formula) &&
           (rewriter->spelling == PL_SPELLING_DEF || !pl_formula_find(formula, PL_OP_NOT));
}

/* The classic solver takes 0.05 for 0.5 in an expression, but reads a parameter's value rightly. */
static const PlFormula *safe_number(PlRewriter *rewriter, const PlFormula *number)
{
    g_autofree char *digits = pl_plain_decimal(number->number, number->is_real);
    const char *point = strchr(digits, '.');
    if (!point || (point - digits <= MAX_CLASSIC_DIGITS && strlen(point + 1) <= MAX_CLASSIC_DIGITS &&
                   (point[1] != '0' || !point[2])))
        return number;
    const char *name = pl_name_set_claim(rewriter->names, "number");
    pl_net_add_definition(rewriter->net, PL_PARAMETER, name, digits);
    pl_notices_add(rewriter->notices,
                   _("numbers that GreatSPN's classic solver would misread become parameters"),
                   rewriter->owner);
    return pl_formula_name(rewriter->pool, PL_OP_PARAMETER, name);
}

static const PlFormula *with_safe_numbers(PlRewriter *rewriter, const PlFormula *formula)
{
    if (is_leaf(formula))
        return formula->op == PL_OP_NUMBER ? safe_number(rewriter, formula) : formula;
    const PlFormula *operands[3] = {0};
    for (guint i = 0; i < pl_op_arity(formula->op); i++)
        operands[i] = with_safe_numbers(rewriter, formula->operands[i]);
    return pl_formula_new(rewriter->pool, formula->op, operands);
}

static const PlFormula *substitute(GPtrArray *pool, const PlFormula *formula, const PlFormula *part,
                                   const PlFormula *by)
{
    if (formula == part || is_leaf(formula))
        return formula == part ? by : formula;
    const PlFormula *operands[3] = {0};
    for (guint i = 0; i < pl_op_arity(formula->op); i++)
        operands[i] = substitute(pool, formula->operands[i], part, by);
    return pl_formula_new(pool, formula->op, operands);
}

static const PlFormula *always_true(PlRewriter *rewriter, const PlFormula *tokens)
{
    return pl_formula_binary(rewriter->pool, PL_OP_AT_LEAST, tokens,
                             pl_formula_number(rewriter->pool, 0, FALSE));
}

/* A rate as "when condition : value; ever otherwise;", the one form that the editor and both solvers read.
 * The editor makes it of an If. */
typedef struct {
    const PlFormula *condition, *value, *otherwise;
} Cases;

/* Takes the rate's first If, Min or Max outwards. FALSE if the result is beyond the classic solver. */
static gboolean to_cases(PlRewriter *rewriter, const PlFormula *rate, Cases *cases)
{
    static const PlOp choices[] = {PL_OP_IF, PL_OP_MIN, PL_OP_MAX};
    const PlFormula *choice = NULL;
    for (gsize i = 0; !choice && i < G_N_ELEMENTS(choices); i++)
        choice = pl_formula_find(rate, choices[i]);
    if (!choice) {
        const PlFormula *tokens = pl_formula_find(rate, PL_OP_TOKENS);
        *cases = (Cases){always_true(rewriter, tokens), rate, rate};
        return is_classic(rate);
    }
    const PlFormula *const *branches = choice->operands;
    if (choice->op == PL_OP_IF) {
        cases->condition = *branches++;
    } else {
        if (!is_leaf(branches[0]) || !is_leaf(branches[1]) || choice->is_real)
            return FALSE;
        cases->condition = pl_rewrite_condition(
            rewriter,
            pl_formula_new(rewriter->pool, choice->op == PL_OP_MIN ? PL_OP_LESS : PL_OP_GREATER, branches));
    }
    cases->value = substitute(rewriter->pool, rate, choice, branches[0]);
    cases->otherwise = substitute(rewriter->pool, rate, choice, branches[1]);
    return reaches_classic(rewriter, cases->condition) && is_classic(cases->value) &&
           is_classic(cases->otherwise);
}

/* The editor reads these functions, and hands them on in spellings that no solver reads. */
static void notice_functions(PlRewriter *rewriter, const PlFormula *formula)
{
    static const PlOp not_handed_on[] = {PL_OP_ABS,       PL_OP_EXP,      PL_OP_SQRT, PL_OP_CEIL, PL_OP_FLOOR,
                                         PL_OP_FACTORIAL, PL_OP_BINOMIAL, PL_OP_SIN,  PL_OP_COS,  PL_OP_TAN,
                                         PL_OP_ASIN,      PL_OP_ACOS,     PL_OP_ATAN};
    if (pl_formula_find(formula, PL_OP_LOG))
        pl_notices_add(rewriter->notices,
                       _("GreatSPN's editor rejects logarithms; DSPN-Tool solves them from a .net file"),
                       rewriter->owner);
    for (gsize i = 0; rewriter->spelling == PL_SPELLING_PROJECT && i < G_N_ELEMENTS(not_handed_on); i++)
        if (pl_formula_find(formula, not_handed_on[i]))
            pl_notices_add(rewriter->notices,
                           _("GreatSPN's editor hands its solvers no functions but Min, Max, Mod, Pow and "
                             "If; write a .net file for DSPN-Tool"),
                           rewriter->owner);
}

char *pl_rewrite_rate(PlRewriter *rewriter, const PlFormula *formula)
{
    const PlFormula *rate = pl_rewrite_real(rewriter, formula);
    notice_functions(rewriter, rate);
    Cases cases;
    if (!to_cases(rewriter, rate, &cases)) {
        pl_notices_add(rewriter->notices, _("GreatSPN's classic solver misreads these rates; use DSPN-Tool"),
                       rewriter->owner);
        return pl_formula_print(rate, rewriter->spelling);
    }
    g_autofree char *condition = pl_formula_print(cases.condition, rewriter->spelling);
    g_autofree char *value = pl_formula_print(with_safe_numbers(rewriter, cases.value), rewriter->spelling);
    g_autofree char *otherwise =
        cases.otherwise == cases.value
            ? g_strdup(value)
            : pl_formula_print(with_safe_numbers(rewriter, cases.otherwise), rewriter->spelling);
    if (rewriter->spelling == PL_SPELLING_PROJECT)
        return g_strdup_printf("If[%s, %s, %s]", condition, value, otherwise);
    return g_strdup_printf("when %s : %s; ever %s;", condition, value, otherwise);
}

typedef struct {
    double coefficient;
    const PlFormula *term; /* E{}, P{} or X{} */
} Summand;

typedef struct {
    PlRewriter *rewriter;
    GArray *summands;
    double constant;
} Sum;

static gboolean add_term(Sum *sum, double coefficient, const PlFormula *term)
{
    g_array_append_vals(sum->summands, &(Summand){coefficient, term}, 1);
    return isfinite(coefficient);
}

static const PlFormula *probability(PlRewriter *rewriter, const PlFormula *condition)
{
    return pl_formula_unary(rewriter->pool, PL_OP_PROBABILITY, pl_rewrite_condition(rewriter, condition));
}

/* Adds the mean of a reward that is not itself a weighted sum. */
static gboolean add_mean(Sum *sum, double factor, const PlFormula *reward)
{
    PlFraction fraction;
    if (pl_formula_is_condition(reward))
        return add_term(sum, factor, probability(sum->rewriter, reward));
    return pl_rewrite_fraction(sum->rewriter, reward, &fraction) &&
           add_term(sum, factor / (double)fraction.denominator,
                    pl_formula_unary(sum->rewriter->pool, PL_OP_MEAN, fraction.numerator));
}

/* Adds a multiple of a measure or, `in_mean`, of the mean of a reward. FALSE when that is no weighted sum. */
static gboolean add_multiple(Sum *sum, double factor, const PlFormula *formula, gboolean in_mean)
{
    PlRewriter *rewriter = sum->rewriter;
    const PlFormula *left = formula->operands[0], *right = formula->operands[1];
    if (!formula->varies) {
        sum->constant += factor * pl_rewrite_value(rewriter, formula);
        return isfinite(sum->constant);
    }
    switch (formula->op) {
    case PL_OP_THROUGHPUT:
        return add_term(sum, factor, formula);
    case PL_OP_PROBABILITY:
        return add_term(sum, factor, probability(rewriter, left));
    case PL_OP_MEAN:
        return add_multiple(sum, factor, left, TRUE);
    case PL_OP_NEGATE:
        return add_multiple(sum, -factor, left, in_mean);
    case PL_OP_ADD:
    case PL_OP_SUBTRACT:
        return add_multiple(sum, factor, left, in_mean) &&
               add_multiple(sum, formula->op == PL_OP_ADD ? factor : -factor, right, in_mean);
    case PL_OP_MULTIPLY:
        if (!left->varies)
            return add_multiple(sum, factor * pl_rewrite_value(rewriter, left), right, in_mean);
        if (!right->varies)
            return add_multiple(sum, factor * pl_rewrite_value(rewriter, right), left, in_mean);
        break;
    case PL_OP_DIVIDE:
        if (!right->varies)
            return add_multiple(sum, factor / pl_rewrite_value(rewriter, right), left, in_mean);
        break;
    default:
        break;
    }
    return in_mean && add_mean(sum, factor, formula);
}

static void put_summand(PlRewriter *rewriter, const Summand *summand, GString *out)
{
    if (out->len > 0)
        g_string_append(out, summand->coefficient < 0 ? " - " : " + ");
    if (fabs(summand->coefficient) != 1) {
        const PlFormula *number = pl_formula_number(rewriter->pool, fabs(summand->coefficient), FALSE);
        g_autofree char *coefficient = pl_formula_print(safe_number(rewriter, number), rewriter->spelling);
        g_string_append_printf(out, "%s ", coefficient);
    }
    g_autofree char *term = pl_formula_print(summand->term, rewriter->spelling);
    g_string_append(out, term);
    notice_functions(rewriter, summand->term);
    if (!reaches_classic(rewriter, summand->term))
        pl_notices_add(
            rewriter->notices,
            _("GreatSPN's classic solver cannot read these measures, and stops at them; use DSPN-Tool"),
            rewriter->owner);
}

char *pl_rewrite_measure(PlRewriter *rewriter, const PlFormula *formula)
{
    g_autoptr(GArray) summands = g_array_new(FALSE, FALSE, sizeof(Summand));
    Sum sum = {rewriter, summands, 0};
    if (!add_multiple(&sum, 1, formula, FALSE))
        return NULL;
    /* GreatSPN has neither a constant summand nor a leading sign, so a multiple of a sure event stands in. */
    if (sum.constant != 0 || summands->len == 0 || g_array_index(summands, Summand, 0).coefficient < 0) {
        if (pl_net_count(rewriter->net, PL_PLACE) == 0)
            return NULL;
        const PlFormula *tokens =
            pl_formula_name(rewriter->pool, PL_OP_TOKENS, pl_net_place_at(rewriter->net, 0)->name);
        const PlFormula *sure = probability(rewriter, always_true(rewriter, tokens));
        if (sum.constant < 0)
            add_term(&sum, sum.constant, sure);
        if (sum.constant > 0 || summands->len == 0 || g_array_index(summands, Summand, 0).coefficient < 0)
            g_array_prepend_vals(summands, &((Summand){MAX(sum.constant, 0), sure}), 1);
    }
    GString *out = g_string_new(NULL);
    for (guint i = 0; i < summands->len; i++)
        put_summand(rewriter, &g_array_index(summands, Summand, i), out);
    return g_string_free(out, FALSE);
}
