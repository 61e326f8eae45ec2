/* Formulas as integers, reals and conditions. */
#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "analysis/formats/greatspn/rewrite.h"

/* GreatSPN computes in 32 bits, so this leaves room for numerators of some 200,000 tokens. */
#define MAX_DENOMINATOR 10000

double pl_rewrite_value(PlRewriter *rewriter, const PlFormula *formula)
{
    g_autofree char *text = pl_formula_print(formula, PL_SPELLING_NATIVE);
    const double value = pl_constant_value(&rewriter->constants, text, NAN);
    if (!isnan(value) && pl_formula_find(formula, PL_OP_PARAMETER))
        pl_notices_add(rewriter->notices, _("expressions are replaced by their present values"),
                       rewriter->owner);
    return value;
}

void pl_rewrite_declare_integers(PlRewriter *rewriter, const PlFormula *formula)
{
    if (formula->op == PL_OP_PARAMETER && !formula->is_real)
        g_hash_table_add(rewriter->integers, g_strdup(formula->name));
    for (guint i = 0; i < pl_op_arity(formula->op); i++)
        pl_rewrite_declare_integers(rewriter, formula->operands[i]);
}

static const PlFormula *integer(PlRewriter *rewriter, gint64 value)
{
    const PlFormula *magnitude = pl_formula_number(rewriter->pool, fabs((double)value), FALSE);
    /* The editor reads -a + b as -(a + b), and the classic solver has no sign at all. */
    return value >= 0 ? magnitude
                      : pl_formula_binary(rewriter->pool, PL_OP_SUBTRACT, integer(rewriter, 0), magnitude);
}

static const PlFormula *times(PlRewriter *rewriter, const PlFormula *formula, gint64 factor)
{
    if (factor == 1)
        return formula;
    if (formula->op == PL_OP_NUMBER)
        return integer(rewriter, (gint64)formula->number * factor);
    return pl_formula_binary(rewriter->pool, PL_OP_MULTIPLY, integer(rewriter, factor), formula);
}

/* Finds the least denominator that gives exactly this double. */
static gboolean to_ratio(double value, gint64 *numerator, gint64 *denominator)
{
    for (gint64 d = 1; d <= MAX_DENOMINATOR && fabs(value * (double)d) <= G_MAXINT32; d++) {
        *numerator = llround(value * (double)d);
        *denominator = d;
        if ((double)*numerator / (double)d == value)
            return TRUE;
    }
    return FALSE;
}

static gboolean constant_fraction(PlRewriter *rewriter, const PlFormula *formula, PlFraction *fraction)
{
    gint64 numerator = 0;
    if (formula->varies || !to_ratio(pl_rewrite_value(rewriter, formula), &numerator, &fraction->denominator))
        return FALSE;
    fraction->numerator = integer(rewriter, numerator);
    return TRUE;
}

/* An operation on two values that is unchanged when both are scaled alike, such as a sum or a comparison. */
static gboolean over_common_denominator(PlRewriter *rewriter, const PlFormula *formula, PlFraction *fraction)
{
    const guint first = formula->op == PL_OP_IF ? 1 : 0;
    PlFraction a, b;
    if (!pl_rewrite_fraction(rewriter, formula->operands[first], &a) ||
        !pl_rewrite_fraction(rewriter, formula->operands[first + 1], &b))
        return FALSE;
    gint64 common = a.denominator;
    while (common % b.denominator != 0)
        common += a.denominator;
    const PlFormula *operands[3] = {0};
    if (formula->op == PL_OP_IF)
        operands[0] = pl_rewrite_condition(rewriter, formula->operands[0]);
    operands[first] = times(rewriter, a.numerator, common / a.denominator);
    operands[first + 1] = times(rewriter, b.numerator, common / b.denominator);
    *fraction = (PlFraction){pl_formula_new(rewriter->pool, formula->op, operands), common};
    return common <= MAX_DENOMINATOR && !fraction->numerator->is_real;
}

static gboolean product_fraction(PlRewriter *rewriter, const PlFormula *left, const PlFormula *right,
                                 PlFraction *fraction)
{
    PlFraction a, b;
    if (!pl_rewrite_fraction(rewriter, left, &a) || !pl_rewrite_fraction(rewriter, right, &b))
        return FALSE;
    *fraction = (PlFraction){pl_formula_binary(rewriter->pool, PL_OP_MULTIPLY, a.numerator, b.numerator),
                             a.denominator * b.denominator};
    return fraction->denominator <= MAX_DENOMINATOR;
}

static gboolean quotient_fraction(PlRewriter *rewriter, const PlFormula *formula, PlFraction *fraction)
{
    const PlFormula *divisor = formula->operands[1];
    gint64 above = 0, below = 1;
    if (divisor->varies || !to_ratio(pl_rewrite_value(rewriter, divisor), &above, &below) || above == 0 ||
        !pl_rewrite_fraction(rewriter, formula->operands[0], fraction))
        return FALSE;
    fraction->numerator = times(rewriter, fraction->numerator, above < 0 ? -below : below);
    fraction->denominator *= ABS(above);
    return fraction->denominator <= MAX_DENOMINATOR;
}

/* Integer division rounds towards 0, so it serves only where nothing is negative. */
static gboolean rounded_fraction(PlRewriter *rewriter, const PlFormula *formula, PlFraction *fraction)
{
    const PlFormula *operand = formula->operands[0];
    const gboolean is_nonnegative = pl_formula_is_nonnegative(operand);
    if (formula->op == PL_OP_FLOOR && operand->op == PL_OP_DIVIDE && is_nonnegative) {
        if (!over_common_denominator(rewriter, operand, fraction))
            return FALSE;
        fraction->denominator = 1;
        return TRUE;
    }
    if (!pl_rewrite_fraction(rewriter, operand, fraction))
        return FALSE;
    const gint64 d = fraction->denominator;
    if (d == 1)
        return TRUE;
    const PlFormula *dividend = fraction->numerator;
    if (formula->op != PL_OP_FLOOR)
        dividend = pl_formula_binary(rewriter->pool, PL_OP_ADD, dividend,
                                     integer(rewriter, formula->op == PL_OP_CEIL ? d - 1 : d / 2));
    *fraction =
        (PlFraction){pl_formula_binary(rewriter->pool, PL_OP_DIVIDE, dividend, integer(rewriter, d)), 1};
    return is_nonnegative;
}

static const PlFormula *indicator(PlRewriter *rewriter, const PlFormula *condition)
{
    const PlFormula *operands[] = {pl_rewrite_condition(rewriter, condition), integer(rewriter, 1),
                                   integer(rewriter, 0)};
    return pl_formula_new(rewriter->pool, PL_OP_IF, operands);
}

static const PlFormula *zero_minus(PlRewriter *rewriter, const PlFormula *formula)
{
    return pl_formula_binary(rewriter->pool, PL_OP_SUBTRACT, integer(rewriter, 0), formula);
}

gboolean pl_rewrite_fraction(PlRewriter *rewriter, const PlFormula *formula, PlFraction *fraction)
{
    const PlFormula *const *operands = formula->operands;
    if (pl_formula_is_condition(formula)) {
        *fraction = (PlFraction){indicator(rewriter, formula), 1};
        return TRUE;
    }
    switch (formula->op) {
    case PL_OP_TOKENS:
    case PL_OP_PARAMETER:
        if (formula->is_real)
            break;
        pl_rewrite_declare_integers(rewriter, formula);
        *fraction = (PlFraction){formula, 1};
        return TRUE;
    case PL_OP_NEGATE:
        return pl_rewrite_fraction(rewriter, zero_minus(rewriter, operands[0]), fraction);
    case PL_OP_ABS:
    case PL_OP_FACTORIAL:
        if (!pl_rewrite_fraction(rewriter, operands[0], fraction))
            return FALSE;
        fraction->numerator = pl_formula_unary(rewriter->pool, formula->op, fraction->numerator);
        return formula->op == PL_OP_ABS || fraction->denominator == 1;
    case PL_OP_ADD:
    case PL_OP_SUBTRACT:
    case PL_OP_MOD:
    case PL_OP_MIN:
    case PL_OP_MAX:
    case PL_OP_IF:
        return over_common_denominator(rewriter, formula, fraction);
    case PL_OP_BINOMIAL:
        return over_common_denominator(rewriter, formula, fraction) && fraction->denominator == 1;
    case PL_OP_MULTIPLY:
        return product_fraction(rewriter, operands[0], operands[1], fraction);
    case PL_OP_POW:
        if (operands[0]->op == PL_OP_TOKENS && operands[1]->op == PL_OP_NUMBER && operands[1]->number == 2)
            return product_fraction(rewriter, operands[0], operands[0], fraction);
        break;
    case PL_OP_DIVIDE:
        return quotient_fraction(rewriter, formula, fraction);
    case PL_OP_FLOOR:
    case PL_OP_CEIL:
    case PL_OP_ROUND:
        return rounded_fraction(rewriter, formula, fraction);
    default:
        break;
    }
    return constant_fraction(rewriter, formula, fraction);
}

static const PlFormula *typed_real(PlRewriter *rewriter, const PlFormula *formula)
{
    if (formula->is_real)
        return formula;
    if (formula->op == PL_OP_NUMBER)
        return pl_formula_number(rewriter->pool, formula->number, TRUE);
    return pl_formula_binary(rewriter->pool, PL_OP_MULTIPLY, pl_formula_number(rewriter->pool, 1, TRUE),
                             formula);
}

/* The operation on its operands as reals, typed so that no program takes it for one on integers. */
static const PlFormula *on_reals(PlRewriter *rewriter, const PlFormula *formula)
{
    const PlFormula *left = pl_rewrite_real(rewriter, formula->operands[0]);
    const PlFormula *right = pl_rewrite_real(rewriter, formula->operands[1]);
    if (!left->is_real && right->op == PL_OP_NUMBER)
        right = typed_real(rewriter, right);
    return pl_formula_binary(rewriter->pool, formula->op, right->is_real ? left : typed_real(rewriter, left),
                             right);
}

const PlFormula *pl_rewrite_real(PlRewriter *rewriter, const PlFormula *formula)
{
    GPtrArray *pool = rewriter->pool;
    if (pl_op_arity(formula->op) == 0)
        return formula;
    if (pl_formula_is_condition(formula))
        return indicator(rewriter, formula);
    if (formula->op == PL_OP_NEGATE)
        return zero_minus(rewriter, pl_rewrite_real(rewriter, formula->operands[0]));
    if (formula->op == PL_OP_DIVIDE)
        return on_reals(rewriter, formula);
    const gboolean is_arithmetic =
        formula->op == PL_OP_ADD || formula->op == PL_OP_SUBTRACT || formula->op == PL_OP_MULTIPLY;
    const double value = formula->varies || is_arithmetic ? NAN : pl_rewrite_value(rewriter, formula);
    if (!isnan(value)) {
        const PlFormula *magnitude = pl_formula_number(pool, fabs(value), FALSE);
        return value < 0 ? zero_minus(rewriter, magnitude) : magnitude;
    }

    const PlFormula *operands[3] = {0};
    for (guint i = 0; i < pl_op_arity(formula->op); i++)
        operands[i] = formula->op == PL_OP_IF && i == 0 ? pl_rewrite_condition(rewriter, formula->operands[i])
                                                        : pl_rewrite_real(rewriter, formula->operands[i]);

    if (formula->op != PL_OP_ROUND)
        return pl_formula_new(pool, formula->op, operands);
    /* The solvers lack Round. */
    if (!pl_formula_is_nonnegative(formula->operands[0]))
        pl_notices_add(rewriter->notices, _("negative halves are rounded up, not away from 0"),
                       rewriter->owner);
    return pl_formula_unary(
        pool, PL_OP_FLOOR,
        pl_formula_binary(pool, PL_OP_ADD, operands[0], pl_formula_number(pool, 0.5, TRUE)));
}

/* Avoids "not" where it can, since the editor hands it on in a spelling that a solver rejects. */
static const PlFormula *negation(PlRewriter *rewriter, const PlFormula *condition)
{
    static const PlOp opposite[] = {
        [PL_OP_EQUAL] = PL_OP_UNEQUAL,   [PL_OP_UNEQUAL] = PL_OP_EQUAL,   [PL_OP_LESS] = PL_OP_AT_LEAST,
        [PL_OP_AT_MOST] = PL_OP_GREATER, [PL_OP_GREATER] = PL_OP_AT_MOST, [PL_OP_AT_LEAST] = PL_OP_LESS};
    const PlFormula *const *operands = condition->operands;
    if (pl_formula_is_comparison(condition) && !operands[0]->is_real && !operands[1]->is_real)
        return pl_formula_new(rewriter->pool, opposite[condition->op], operands);
    return condition->op == PL_OP_NOT ? operands[0] : pl_formula_unary(rewriter->pool, PL_OP_NOT, condition);
}

/* The classic solver wants the place on the left. */
static const PlFormula *place_first(PlRewriter *rewriter, const PlFormula *comparison)
{
    static const PlOp mirrored[] = {
        [PL_OP_EQUAL] = PL_OP_EQUAL,      [PL_OP_UNEQUAL] = PL_OP_UNEQUAL, [PL_OP_LESS] = PL_OP_GREATER,
        [PL_OP_AT_MOST] = PL_OP_AT_LEAST, [PL_OP_GREATER] = PL_OP_LESS,    [PL_OP_AT_LEAST] = PL_OP_AT_MOST};
    const PlFormula *left = comparison->operands[0], *right = comparison->operands[1];
    return !left->varies && right->varies
               ? pl_formula_binary(rewriter->pool, mirrored[comparison->op], right, left)
               : comparison;
}

static const PlFormula *comparison(PlRewriter *rewriter, const PlFormula *formula)
{
    PlFraction scaled;
    if (over_common_denominator(rewriter, formula, &scaled))
        return place_first(rewriter, scaled.numerator);
    pl_notices_add(rewriter->notices,
                   _("GreatSPN's solvers compare whole numbers only, and reject these conditions"),
                   rewriter->owner);
    return on_reals(rewriter, formula);
}

const PlFormula *pl_rewrite_condition(PlRewriter *rewriter, const PlFormula *formula)
{
    GPtrArray *pool = rewriter->pool;
    if (pl_formula_is_comparison(formula))
        return comparison(rewriter, formula);
    if (!pl_formula_is_condition(formula))
        return comparison(rewriter, pl_formula_binary(pool, PL_OP_UNEQUAL, formula, integer(rewriter, 0)));
    const PlFormula *left = pl_rewrite_condition(rewriter, formula->operands[0]);
    if (formula->op == PL_OP_NOT)
        return negation(rewriter, left);
    const PlFormula *right = pl_rewrite_condition(rewriter, formula->operands[1]);
    if (formula->op == PL_OP_AND || rewriter->spelling != PL_SPELLING_DEF)
        return pl_formula_binary(pool, formula->op, left, right);
    /* The solvers share no spelling of "or". */
    return negation(rewriter,
                    pl_formula_binary(pool, PL_OP_AND, negation(rewriter, left), negation(rewriter, right)));
}

char *pl_rewrite_guard(PlRewriter *rewriter, const PlFormula *formula)
{
    const PlFormula *guard = pl_rewrite_condition(rewriter, formula);
    char *text = pl_formula_print(guard, rewriter->spelling);
    pl_notices_add(rewriter->notices, _("GreatSPN's classic solver ignores guards; use DSPN-Tool"),
                   rewriter->owner);
    if (rewriter->spelling == PL_SPELLING_PROJECT && strpbrk(text, "!&|"))
        pl_notices_add(rewriter->notices,
                       _("GreatSPN's editor hands !, !=, && and || in guards to DSPN-Tool in a spelling that "
                         "it rejects; write a .net file"),
                       rewriter->owner);
    return text;
}
