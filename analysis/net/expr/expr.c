/* Compiles parsed expressions to a stack machine, and runs it. */
#include "analysis/net/expr/expr.h"

#include <glib/gi18n.h>
#include <math.h>

#include "analysis/base/index.h"
#include "analysis/base/unconst.h"
#include "analysis/net/expr/interval.h"
#include "analysis/net/expr/syntax.h"
#include "analysis/net/net.h"

typedef struct {
    PlOp op;
    guint32 index; /* of a place or a term */
    double number;
} Step;

struct PlExpr {
    GArray *steps, *places, *terms;
};

static gboolean is_count(double x)
{
    return isfinite(x) && x >= 0 && x == floor(x);
}

/* NaN unless n is a whole number from 0. The product overflows, and the loop ends, at n = 171. */
static double factorial(double n)
{
    if (!is_count(n))
        return NAN;
    double product = 1;
    for (guint i = 2; i <= n && isfinite(product); i++)
        product *= i;
    return product;
}

/* NaN unless n is a whole number from 0 and k is whole; 0 when k is not from 0 to n. Each step gives a
 * binomial coefficient, so small results are exact, and at least doubles it, so the loop is short. */
static double binomial(double n, double k)
{
    if (!is_count(n) || !is_count(fabs(k)))
        return NAN;
    if (k < 0 || k > n)
        return 0;
    const double steps = MIN(k, n - k);
    double result = 1;
    for (guint i = 1; i <= steps && isfinite(result); i++) {
        const double factor = n - steps + i;
        result = isfinite(result * factor) ? result * factor / i : result / i * factor;
    }
    return result;
}

static double apply(PlOp op, const double *x)
{
    switch (op) {
    case PL_OP_PROBABILITY:
        return x[0] != 0;
    case PL_OP_NEGATE:
        return -x[0];
    case PL_OP_NOT:
        return x[0] == 0;
    case PL_OP_ABS:
        return fabs(x[0]);
    case PL_OP_EXP:
        return exp(x[0]);
    case PL_OP_LOG:
        return log(x[0]);
    case PL_OP_SQRT:
        return sqrt(x[0]);
    case PL_OP_CEIL:
        return ceil(x[0]);
    case PL_OP_FLOOR:
        return floor(x[0]);
    case PL_OP_ROUND:
        return round(x[0]);
    case PL_OP_FACTORIAL:
        return factorial(x[0]);
    case PL_OP_SIN:
        return sin(x[0]);
    case PL_OP_COS:
        return cos(x[0]);
    case PL_OP_TAN:
        return tan(x[0]);
    case PL_OP_ASIN:
        return asin(x[0]);
    case PL_OP_ACOS:
        return acos(x[0]);
    case PL_OP_ATAN:
        return atan(x[0]);
    case PL_OP_ADD:
        return x[0] + x[1];
    case PL_OP_SUBTRACT:
        return x[0] - x[1];
    case PL_OP_MULTIPLY:
        return x[0] * x[1];
    case PL_OP_DIVIDE:
        return x[0] / x[1];
    case PL_OP_MOD:
        return fmod(x[0], x[1]);
    case PL_OP_POW:
        return pow(x[0], x[1]);
    case PL_OP_BINOMIAL:
        return binomial(x[0], x[1]);
    case PL_OP_MIN:
        return MIN(x[0], x[1]);
    case PL_OP_MAX:
        return MAX(x[0], x[1]);
    case PL_OP_EQUAL:
        return x[0] == x[1];
    case PL_OP_UNEQUAL:
        return x[0] != x[1];
    case PL_OP_LESS:
        return x[0] < x[1];
    case PL_OP_AT_MOST:
        return x[0] <= x[1];
    case PL_OP_GREATER:
        return x[0] > x[1];
    case PL_OP_AT_LEAST:
        return x[0] >= x[1];
    case PL_OP_AND:
        return x[0] != 0 && x[1] != 0;
    case PL_OP_OR:
        return x[0] != 0 || x[1] != 0;
    case PL_OP_IF:
        return x[0] != 0 ? x[1] : x[2];
    default:
        return x[0];
    }
}

static double run(const PlExpr *expr, const gint32 *marking, const double *terms)
{
    double stack[PL_MAX_STACK];
    guint top = 0;
    stack[0] = 0;
    for (guint i = 0; i < expr->steps->len; i++, top++) {
        const Step *step = &g_array_index(expr->steps, Step, i);
        top -= pl_op_arity(step->op);
        stack[top] = step->op == PL_OP_NUMBER   ? step->number
                     : step->op == PL_OP_TOKENS ? marking[step->index]
                     : step->op == PL_OP_TERM   ? terms[step->index]
                                                : apply(step->op, &stack[top]);
    }
    return stack[0];
}

double pl_expr_eval(const PlExpr *expr, const gint32 *marking)
{
    return run(expr, marking, NULL);
}

double pl_expr_combine(const PlExpr *measure, const double *terms)
{
    return run(measure, NULL, terms);
}

PlRange pl_expr_range(const PlExpr *expr, const PlRange *operands)
{
    PlRange stack[PL_MAX_STACK];
    guint top = 0;
    stack[0] = (PlRange){0, 0};
    for (guint i = 0; i < expr->steps->len; i++, top++) {
        const Step *step = &g_array_index(expr->steps, Step, i);
        top -= pl_op_arity(step->op);
        stack[top] = step->op == PL_OP_NUMBER ? (PlRange){step->number, step->number}
                     : step->op == PL_OP_TOKENS || step->op == PL_OP_TERM
                         ? operands[step->index]
                         : pl_op_range(step->op, &stack[top]);
    }
    return stack[0];
}

gboolean pl_expr_is_linear(const PlExpr *expr)
{
    gboolean varies[PL_MAX_STACK] = {0};
    guint top = 0;
    for (guint i = 0; i < expr->steps->len; i++, top++) {
        const PlOp op = g_array_index(expr->steps, Step, i).op;
        const guint arity = pl_op_arity(op);
        top -= arity;
        guint n_varying = 0;
        for (guint j = 0; j < arity; j++)
            n_varying += varies[top + j] ? 1 : 0;
        const gboolean is_additive =
            op == PL_OP_ADD || op == PL_OP_SUBTRACT || op == PL_OP_NEGATE || op == PL_OP_MEAN;
        const gboolean scales =
            n_varying == 1 && (op == PL_OP_MULTIPLY || (op == PL_OP_DIVIDE && varies[top]));
        if (n_varying > 0 && !is_additive && !scales)
            return FALSE;
        varies[top] = op == PL_OP_TOKENS || op == PL_OP_TERM || n_varying > 0;
    }
    return TRUE;
}

static void clear_term(gpointer term)
{
    g_clear_pointer(&((PlTerm *)term)->reward, pl_expr_unref);
    g_clear_pointer(&((PlTerm *)term)->region, pl_expr_unref);
}

static PlExpr *expr_new(void)
{
    PlExpr *expr = g_atomic_rc_box_new(PlExpr);
    expr->steps = g_array_new(FALSE, FALSE, sizeof(Step));
    expr->places = g_array_new(FALSE, FALSE, sizeof(guint32));
    expr->terms = g_array_new(FALSE, FALSE, sizeof(PlTerm));
    g_array_set_clear_func(expr->terms, clear_term);
    return expr;
}

PlExpr *pl_expr_ref(const PlExpr *expr)
{
    return g_atomic_rc_box_acquire((PlExpr *)pl_unconst(expr));
}

static void clear(gpointer data)
{
    const PlExpr *expr = data;
    g_array_unref(expr->steps);
    g_array_unref(expr->places);
    g_array_unref(expr->terms);
}

void pl_expr_unref(PlExpr *expr)
{
    g_atomic_rc_box_release_full(expr, clear);
}

static PlExpr *with_places_listed(PlExpr *expr)
{
    for (guint i = 0; i < expr->steps->len; i++)
        if (g_array_index(expr->steps, Step, i).op == PL_OP_TOKENS)
            g_array_append_val(expr->places, g_array_index(expr->steps, Step, i).index);
    pl_ids_sort(expr->places);
    return expr;
}

static void push(PlExpr *expr, Step step)
{
    g_array_append_val(expr->steps, step);
}

/* Folds the operation into a number when its operands are numbers. */
static void push_operation(PlExpr *expr, PlOp op)
{
    const guint arity = pl_op_arity(op), first = expr->steps->len - arity;
    double operands[3] = {0};
    for (guint i = 0; i < arity; i++) {
        const Step *step = &g_array_index(expr->steps, Step, first + i);
        if (step->op != PL_OP_NUMBER) {
            push(expr, (Step){.op = op});
            return;
        }
        operands[i] = step->number;
    }
    g_array_set_size(expr->steps, first);
    push(expr, (Step){.op = PL_OP_NUMBER, .number = apply(op, operands)});
}

static void push_term(PlExpr *expr, PlTerm term)
{
    push(expr, (Step){.op = PL_OP_TERM, .index = expr->terms->len});
    g_array_append_val(expr->terms, term);
}

/* Moves the last operand out into an expression of its own. */
static PlExpr *pop_operand(PlExpr *expr)
{
    guint first = expr->steps->len;
    for (guint wanted = 1; wanted > 0; wanted--)
        wanted += pl_op_arity(g_array_index(expr->steps, Step, --first).op);
    PlExpr *operand = expr_new();
    g_array_append_vals(operand->steps, &g_array_index(expr->steps, Step, first), expr->steps->len - first);
    g_array_set_size(expr->steps, first);
    return with_places_listed(operand);
}

static gboolean push_passage(PlExpr *expr, gboolean is_quantile, GError **error)
{
    g_autoptr(PlExpr) region = pop_operand(expr);
    g_autoptr(PlExpr) constant = pop_operand(expr);
    const double argument = pl_expr_eval(constant, NULL);
    if (is_quantile && !(argument > 0 && argument < 1))
        return pl_fail(error, PL_ERROR_INVALID,
                       _("the level in Q{…} must lie between 0 and 1, as 0.95 does"));
    if (!(argument >= 0))
        return pl_fail(error, PL_ERROR_INVALID, _("the deadline in W{…} must be 0 or more"));
    push(expr, (Step){.op = PL_OP_NUMBER, .number = NAN});
    push_term(expr, (PlTerm){pop_operand(expr), .region = g_steal_pointer(&region),
                             .is_quantile = is_quantile, .argument = argument});
    return TRUE;
}

static gboolean push_name(PlExpr *expr, const PlSyntax *syntax, PlResolveFunc resolve, gpointer data,
                          GError **error)
{
    const PlNameKind kind = pl_syntax_name_kind(syntax->op);
    GError *failure = NULL;
    double value = 0;
    if (!resolve || !resolve(kind, syntax->name, &value, data, &failure)) {
        if (!failure)
            return pl_fail(error, PL_ERROR_INVALID,
                           kind == PL_NAME_PARAMETER    ? _("there is no parameter named “%s”")
                           : kind == PL_NAME_TRANSITION ? _("there is no transition named “%s”")
                                                        : _("there is no place named “%s”"),
                           syntax->name);
        g_propagate_error(error, failure);
        return FALSE;
    }
    if (kind == PL_NAME_PLACE)
        push(expr, (Step){.op = PL_OP_TOKENS, .index = (guint32)value});
    else if (kind == PL_NAME_TRANSITION)
        push_term(expr, (PlTerm){.transition = (guint32)value});
    else
        push(expr, (Step){.op = PL_OP_NUMBER, .number = value});
    return TRUE;
}

PlExpr *pl_expr_compile(const char *text, PlExprLevel level, PlResolveFunc resolve, gpointer data,
                        GError **error)
{
    g_autoptr(GArray) parsed = pl_syntax_parse(text, level, error);
    if (!parsed)
        return NULL;
    g_autoptr(PlExpr) expr = expr_new();
    for (guint i = 0; i < parsed->len; i++) {
        const PlSyntax *syntax = &g_array_index(parsed, PlSyntax, i);
        if (syntax->name) {
            if (!push_name(expr, syntax, resolve, data, error))
                return NULL;
        } else if (syntax->op == PL_OP_NUMBER) {
            push(expr, (Step){.op = PL_OP_NUMBER, .number = syntax->number});
        } else if (syntax->op == PL_OP_QUANTILE || syntax->op == PL_OP_WITHIN) {
            if (!push_passage(expr, syntax->op == PL_OP_QUANTILE, error))
                return NULL;
        } else if (syntax->op != PL_OP_MEAN) {
            push_operation(expr, syntax->op);
        }
        if (syntax->op == PL_OP_MEAN || syntax->op == PL_OP_PROBABILITY)
            push_term(expr, (PlTerm){.reward = pop_operand(expr)});
    }
    return with_places_listed(g_steal_pointer(&expr));
}

gboolean pl_expr_is_constant(const PlExpr *expr)
{
    return expr->places->len == 0 && expr->terms->len == 0;
}

gboolean pl_expr_equal(const PlExpr *a, const PlExpr *b)
{
    if (a == b || !a || !b)
        return a == b;
    if (a->steps->len != b->steps->len || a->terms->len != b->terms->len)
        return FALSE;
    for (guint i = 0; i < a->steps->len; i++) {
        const Step *x = &g_array_index(a->steps, Step, i), *y = &g_array_index(b->steps, Step, i);
        if (x->op != y->op || x->index != y->index ||
            (x->number != y->number && !(isnan(x->number) && isnan(y->number))))
            return FALSE;
    }
    for (guint i = 0; i < a->terms->len; i++) {
        const PlTerm *x = &g_array_index(a->terms, PlTerm, i), *y = &g_array_index(b->terms, PlTerm, i);
        if (x->transition != y->transition || !pl_expr_equal(x->reward, y->reward) ||
            !pl_expr_equal(x->region, y->region) || x->is_quantile != y->is_quantile ||
            x->argument != y->argument)
            return FALSE;
    }
    return TRUE;
}

const guint32 *pl_expr_places(const PlExpr *expr, guint *count)
{
    *count = expr->places->len;
    return (const guint32 *)expr->places->data;
}

PlExpr *pl_expr_remap(const PlExpr *expr, const guint32 *map)
{
    g_return_val_if_fail(expr->terms->len == 0, NULL);
    g_autoptr(PlExpr) mapped = expr_new();
    for (guint i = 0; i < expr->steps->len; i++) {
        Step step = g_array_index(expr->steps, Step, i);
        if (step.op == PL_OP_TOKENS)
            step.index = map[step.index];
        if (step.index == PL_NONE)
            return NULL;
        push(mapped, step);
    }
    return with_places_listed(g_steal_pointer(&mapped));
}

const PlTerm *pl_expr_terms(const PlExpr *measure, guint *count)
{
    *count = measure->terms->len;
    return (const PlTerm *)measure->terms->data;
}

PlExpr *pl_expr_of_term(const PlTerm *term)
{
    PlTerm copy = *term;
    copy.reward = term->reward ? pl_expr_ref(term->reward) : NULL;
    copy.region = term->region ? pl_expr_ref(term->region) : NULL;
    PlExpr *measure = expr_new();
    push_term(measure, copy);
    return measure;
}

gboolean pl_expr_has_passage(const PlExpr *measure)
{
    for (guint i = 0; i < measure->terms->len; i++)
        if (g_array_index(measure->terms, PlTerm, i).region)
            return TRUE;
    return FALSE;
}
