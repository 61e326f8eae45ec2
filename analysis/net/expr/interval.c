#include "analysis/net/expr/interval.h"

#include <math.h>

static const PlRange whole_line = {-INFINITY, INFINITY};

/* Allows for one rounding, or with `steps` above 1 for the error of a function of the C library. */
static PlRange widened(double lower, double upper, guint steps)
{
    if (isnan(lower) || isnan(upper))
        return whole_line;
    for (guint i = 0; i < steps; i++) {
        lower = lower == 0 && !signbit(lower) ? 0 : nextafter(lower, -INFINITY);
        upper = nextafter(upper, INFINITY);
    }
    return (PlRange){lower, upper};
}

/* An infinite end stands for any large number, so its product with 0 is 0. */
static double product(double a, double b)
{
    return a == 0 || b == 0 ? 0 : a * b;
}

/* For a function that is monotone in each operand. */
static PlRange of_corners(double (*function)(double, double), PlRange a, PlRange b, guint steps)
{
    const double corners[] = {function(a.lower, b.lower), function(a.lower, b.upper),
                              function(a.upper, b.lower), function(a.upper, b.upper)};
    PlRange range = {INFINITY, -INFINITY};
    for (gsize i = 0; i < G_N_ELEMENTS(corners); i++) {
        if (isnan(corners[i]))
            return whole_line;
        range.lower = corners[i] < range.lower || (corners[i] == range.lower && signbit(corners[i]))
                          ? corners[i]
                          : range.lower;
        range.upper = fmax(range.upper, corners[i]);
    }
    return widened(range.lower, range.upper, steps);
}

static PlRange quotient(PlRange a, PlRange b)
{
    if (b.lower <= 0 && b.upper >= 0)
        return whole_line;
    return of_corners(product, a, widened(1 / b.upper, 1 / b.lower, 1), 1);
}

static PlRange truth(gboolean always, gboolean never)
{
    return (PlRange){always ? 1 : 0, never ? 0 : 1};
}

static PlRange is_true(PlRange x)
{
    return truth(x.lower > 0 || x.upper < 0, x.lower == 0 && x.upper == 0);
}

static PlRange negation(PlRange truth_value)
{
    return (PlRange){1 - truth_value.upper, 1 - truth_value.lower};
}

static PlRange is_less(PlRange a, PlRange b)
{
    return truth(a.upper < b.lower, a.lower >= b.upper);
}

static PlRange is_equal(PlRange a, PlRange b)
{
    return truth(a.lower == b.upper && a.upper == b.lower, a.upper < b.lower || b.upper < a.lower);
}

static PlRange smaller(PlRange a, PlRange b)
{
    return (PlRange){fmin(a.lower, b.lower), fmin(a.upper, b.upper)};
}

static PlRange larger(PlRange a, PlRange b)
{
    return (PlRange){fmax(a.lower, b.lower), fmax(a.upper, b.upper)};
}

static PlRange choice(PlRange condition, PlRange yes, PlRange no)
{
    if (condition.lower == condition.upper)
        return condition.lower > 0 ? yes : no;
    return (PlRange){fmin(yes.lower, no.lower), fmax(yes.upper, no.upper)};
}

PlRange pl_op_range(PlOp op, const PlRange *x)
{
    const guint library = 4;
    switch (op) {
    case PL_OP_PROBABILITY:
        return is_true(x[0]);
    case PL_OP_NOT:
        return negation(is_true(x[0]));
    case PL_OP_NEGATE:
        return (PlRange){-x[0].upper, -x[0].lower};
    case PL_OP_ABS:
        return (PlRange){fmax(0, fmax(x[0].lower, -x[0].upper)), fmax(-x[0].lower, x[0].upper)};
    case PL_OP_EXP:
        return widened(exp(x[0].lower), exp(x[0].upper), library);
    case PL_OP_LOG:
        return widened(log(x[0].lower), log(x[0].upper), library);
    case PL_OP_SQRT:
        return widened(sqrt(x[0].lower), sqrt(x[0].upper), 1);
    case PL_OP_CEIL:
        return (PlRange){ceil(x[0].lower), ceil(x[0].upper)};
    case PL_OP_FLOOR:
        return (PlRange){floor(x[0].lower), floor(x[0].upper)};
    case PL_OP_ROUND:
        return (PlRange){round(x[0].lower), round(x[0].upper)};
    case PL_OP_ADD:
        return widened(x[0].lower + x[1].lower, x[0].upper + x[1].upper, 1);
    case PL_OP_SUBTRACT:
        return widened(x[0].lower - x[1].upper, x[0].upper - x[1].lower, 1);
    case PL_OP_MULTIPLY:
        return of_corners(product, x[0], x[1], 1);
    case PL_OP_DIVIDE:
        return quotient(x[0], x[1]);
    case PL_OP_POW:
        return x[0].lower > 0 || (x[0].lower == 0 && x[1].lower > 0) ? of_corners(pow, x[0], x[1], library)
                                                                     : whole_line;
    case PL_OP_MIN:
        return smaller(x[0], x[1]);
    case PL_OP_MAX:
        return larger(x[0], x[1]);
    case PL_OP_EQUAL:
        return is_equal(x[0], x[1]);
    case PL_OP_UNEQUAL:
        return negation(is_equal(x[0], x[1]));
    case PL_OP_LESS:
        return is_less(x[0], x[1]);
    case PL_OP_AT_MOST:
        return negation(is_less(x[1], x[0]));
    case PL_OP_GREATER:
        return is_less(x[1], x[0]);
    case PL_OP_AT_LEAST:
        return negation(is_less(x[0], x[1]));
    case PL_OP_AND:
        return smaller(is_true(x[0]), is_true(x[1]));
    case PL_OP_OR:
        return larger(is_true(x[0]), is_true(x[1]));
    case PL_OP_IF:
        return choice(is_true(x[0]), x[1], x[2]);
    default:
        return whole_line;
    }
}
