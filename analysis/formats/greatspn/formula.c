#include "analysis/formats/greatspn/formula.h"

#include <float.h>
#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "analysis/base/text.h"

/* A sum of n terms is n deep, and trees are visited recursively, on threads with small stacks too. */
#define MAX_DEPTH 1000U

enum { BINDS_ATOM, BINDS_SIGN, BINDS_PRODUCT, BINDS_SUM, BINDS_COMPARISON, BINDS_AND, BINDS_OR };

/* Each @ is the next operand, or the name. An operand that binds more loosely than the operation is
 * bracketed. */
static const struct {
    const char *pattern;
    guint binding;
    gboolean gives_real; /* even of integers */
    const char *in_def;  /* the pattern there, if it differs */
} operations[] = {
    [PL_OP_PARAMETER] = {"@"},
    [PL_OP_TOKENS] = {"#@"},
    [PL_OP_CAPACITY] = {"cap(@)"},
    [PL_OP_THROUGHPUT] = {"X{@}", BINDS_ATOM, TRUE},
    [PL_OP_MEAN] = {"E{@}", BINDS_ATOM, TRUE},
    [PL_OP_PROBABILITY] = {"P{@}", BINDS_ATOM, TRUE},
    [PL_OP_NEGATE] = {"-@", BINDS_SIGN},
    [PL_OP_NOT] = {"!(@)", BINDS_ATOM, FALSE, "~(@)"},
    [PL_OP_ABS] = {"Abs[@]"},
    [PL_OP_EXP] = {"Exp[@]", BINDS_ATOM, TRUE},
    [PL_OP_LOG] = {"Log[@]", BINDS_ATOM, TRUE},
    [PL_OP_SQRT] = {"Sqrt[@]", BINDS_ATOM, TRUE},
    [PL_OP_CEIL] = {"Ceil[@]"},
    [PL_OP_FLOOR] = {"Floor[@]"},
    [PL_OP_ROUND] = {"Round[@]"},
    [PL_OP_FACTORIAL] = {"Factorial[@]"},
    [PL_OP_SIN] = {"Sin[@]", BINDS_ATOM, TRUE},
    [PL_OP_COS] = {"Cos[@]", BINDS_ATOM, TRUE},
    [PL_OP_TAN] = {"Tan[@]", BINDS_ATOM, TRUE},
    [PL_OP_ASIN] = {"Asin[@]", BINDS_ATOM, TRUE},
    [PL_OP_ACOS] = {"Acos[@]", BINDS_ATOM, TRUE},
    [PL_OP_ATAN] = {"Atan[@]", BINDS_ATOM, TRUE},
    [PL_OP_ADD] = {"@ + @", BINDS_SUM},
    [PL_OP_SUBTRACT] = {"@ - @", BINDS_SUM},
    [PL_OP_MULTIPLY] = {"@ * @", BINDS_PRODUCT},
    [PL_OP_DIVIDE] = {"@ / @", BINDS_PRODUCT},
    [PL_OP_MOD] = {"Mod[@, @]"},
    [PL_OP_POW] = {"Pow[@, @]"},
    [PL_OP_BINOMIAL] = {"Binomial[@, @]"},
    [PL_OP_MIN] = {"Min[@, @]"},
    [PL_OP_MAX] = {"Max[@, @]"},
    [PL_OP_EQUAL] = {"@ == @", BINDS_COMPARISON, FALSE, "@ = @"},
    [PL_OP_UNEQUAL] = {"@ != @", BINDS_COMPARISON, FALSE, "@ /= @"},
    [PL_OP_LESS] = {"@ < @", BINDS_COMPARISON},
    [PL_OP_AT_MOST] = {"@ <= @", BINDS_COMPARISON},
    [PL_OP_GREATER] = {"@ > @", BINDS_COMPARISON},
    [PL_OP_AT_LEAST] = {"@ >= @", BINDS_COMPARISON},
    [PL_OP_AND] = {"@ && @", BINDS_AND, FALSE, "@ & @"},
    [PL_OP_OR] = {"@ || @", BINDS_OR, FALSE, "@ | @"},
    [PL_OP_IF] = {"If[@, @, @]"},
};

static const PlFormula *keep(GPtrArray *pool, PlFormula formula)
{
    if (formula.name) {
        char *name = g_strdup(formula.name);
        g_ptr_array_add(pool, name);
        formula.name = name;
    }
    formula.varies |= formula.op == PL_OP_TOKENS || formula.op == PL_OP_THROUGHPUT;
    PlFormula *kept = g_memdup2(&formula, sizeof formula);
    g_ptr_array_add(pool, kept);
    return kept;
}

const PlFormula *pl_formula_number(GPtrArray *pool, double number, gboolean is_real)
{
    is_real |= number != floor(number) || fabs(number) > G_MAXINT32;
    return keep(pool, (PlFormula){.op = PL_OP_NUMBER, .number = number, .is_real = is_real});
}

const PlFormula *pl_formula_name(GPtrArray *pool, PlOp op, const char *name)
{
    return keep(pool, (PlFormula){.op = op, .name = name});
}

const PlFormula *pl_formula_new(GPtrArray *pool, PlOp op, const PlFormula *const operands[3])
{
    PlFormula formula = {.op = op,
                         .is_real = operations[op].gives_real,
                         .varies = op == PL_OP_MEAN || op == PL_OP_PROBABILITY};
    for (guint i = 0; i < pl_op_arity(op); i++) {
        formula.operands[i] = operands[i];
        formula.is_real |= operands[i]->is_real;
        formula.varies |= operands[i]->varies;
        formula.depth = MAX(formula.depth, operands[i]->depth + 1);
    }
    if (op == PL_OP_CEIL || op == PL_OP_FLOOR || op == PL_OP_ROUND || pl_formula_is_condition(&formula))
        formula.is_real = FALSE;
    return keep(pool, formula);
}

const PlFormula *pl_formula_unary(GPtrArray *pool, PlOp op, const PlFormula *operand)
{
    return pl_formula_new(pool, op, (const PlFormula *[3]){operand, operand, operand});
}

const PlFormula *pl_formula_binary(GPtrArray *pool, PlOp op, const PlFormula *left, const PlFormula *right)
{
    return pl_formula_new(pool, op, (const PlFormula *[3]){left, right, right});
}

static const PlFormula *new_leaf(GPtrArray *pool, const char *text, const PlSyntax *syntax,
                                 PlLeafFunc complete, gpointer data)
{
    if (syntax->op == PL_OP_NUMBER)
        return pl_formula_number(pool, syntax->number,
                                 memchr(text + syntax->start, '.', syntax->end - syntax->start) != NULL);
    PlFormula leaf = {.op = syntax->op, .name = syntax->name};
    if (complete)
        complete(&leaf, data);
    return keep(pool, leaf);
}

const PlFormula *pl_formula_parse(GPtrArray *pool, const char *text, PlExprLevel level, PlLeafFunc complete,
                                  gpointer data, GError **error)
{
    g_autoptr(GArray) parsed = pl_syntax_parse(text, level, error);
    if (!parsed)
        return NULL;
    const PlFormula *stack[PL_MAX_STACK + 2] = {0};
    guint top = 0;
    for (guint i = 0; i < parsed->len; i++, top++) {
        const PlSyntax *syntax = &g_array_index(parsed, PlSyntax, i);
        top -= pl_op_arity(syntax->op);
        stack[top] = pl_op_arity(syntax->op) == 0 ? new_leaf(pool, text, syntax, complete, data)
                                                  : pl_formula_new(pool, syntax->op, &stack[top]);
        if (stack[top]->depth > MAX_DEPTH) {
            pl_fail(error, PL_ERROR_INVALID,
                    _("the expression chains more than %u operations; group them in brackets"), MAX_DEPTH);
            return NULL;
        }
    }
    return stack[0];
}

const PlFormula *pl_formula_find(const PlFormula *formula, PlOp op)
{
    const PlFormula *found = formula->op == op ? formula : NULL;
    for (guint i = 0; !found && i < pl_op_arity(formula->op); i++)
        found = pl_formula_find(formula->operands[i], op);
    return found;
}

gboolean pl_formula_is_comparison(const PlFormula *formula)
{
    return operations[formula->op].binding == BINDS_COMPARISON;
}

gboolean pl_formula_is_condition(const PlFormula *formula)
{
    return operations[formula->op].binding >= BINDS_COMPARISON || formula->op == PL_OP_NOT;
}

gboolean pl_formula_is_nonnegative(const PlFormula *formula)
{
    switch (formula->op) {
    case PL_OP_NUMBER:
        return formula->number >= 0;
    case PL_OP_PARAMETER:
        return !formula->is_real && formula->number >= 0;
    case PL_OP_TOKENS:
    case PL_OP_ABS:
        return TRUE;
    case PL_OP_CEIL:
    case PL_OP_FLOOR:
    case PL_OP_ROUND:
    case PL_OP_MOD:
        return pl_formula_is_nonnegative(formula->operands[0]);
    case PL_OP_ADD:
    case PL_OP_MULTIPLY:
    case PL_OP_DIVIDE:
    case PL_OP_MIN:
    case PL_OP_MAX:
        return pl_formula_is_nonnegative(formula->operands[0]) &&
               pl_formula_is_nonnegative(formula->operands[1]);
    default:
        return FALSE;
    }
}

char *pl_plain_decimal(double number, gboolean is_real)
{
    const PlNumber shortest = pl_number_exact(number);
    const char *exponent = strchr(shortest.text, 'e'), *point = strchr(shortest.text, '.');
    if (!exponent)
        return g_strconcat(shortest.text, is_real && !point ? ".0" : "", NULL);
    const gint64 n_decimals = (point ? exponent - point - 1 : 0) - g_ascii_strtoll(exponent + 1, NULL, 10);
    g_autofree char *format = g_strdup_printf("%%.%df", (int)MAX(n_decimals, is_real ? 1 : 0));
    char digits[2 * DBL_MAX_10_EXP];
    return g_strdup(g_ascii_formatd(digits, sizeof digits, format, number));
}

static gboolean needs_brackets(const PlFormula *formula, guint index)
{
    const PlFormula *operand = formula->operands[index];
    const guint outer = operations[formula->op].binding;
    /* A negation reaches as far to its right as a comparison, whatever brackets its operand has. */
    const guint inner = operand->op == PL_OP_NOT ? BINDS_COMPARISON : operations[operand->op].binding;
    /* In E{a / b}, GreatSPN may take b for a condition. */
    if (formula->op == PL_OP_MEAN)
        return inner != BINDS_ATOM && pl_formula_find(operand, PL_OP_DIVIDE);
    if (outer == BINDS_ATOM || inner < outer)
        return FALSE;
    return inner > outer || index > 0 || outer == BINDS_COMPARISON || outer == BINDS_SIGN;
}

static void print(const PlFormula *formula, PlSpelling spelling, GString *out)
{
    if (formula->op == PL_OP_NUMBER) {
        g_autofree char *digits = pl_plain_decimal(formula->number, formula->is_real);
        g_string_append(out, digits);
        return;
    }
    const char *pattern = operations[formula->op].pattern;
    if (spelling == PL_SPELLING_DEF && operations[formula->op].in_def)
        pattern = operations[formula->op].in_def;
    for (guint next = 0; *pattern; pattern++) {
        if (*pattern != '@') {
            g_string_append_c(out, *pattern);
        } else if (formula->name) {
            g_autofree char *quoted = pl_expr_quote(formula->name);
            g_string_append(out, spelling == PL_SPELLING_NATIVE ? quoted : formula->name);
        } else {
            const gboolean bracketed = needs_brackets(formula, next);
            g_string_append(out, bracketed ? "(" : "");
            print(formula->operands[next++], spelling, out);
            g_string_append(out, bracketed ? ")" : "");
        }
    }
}

char *pl_formula_print(const PlFormula *formula, PlSpelling spelling)
{
    GString *out = g_string_new(NULL);
    print(formula, spelling, out);
    return g_string_free(out, FALSE);
}
