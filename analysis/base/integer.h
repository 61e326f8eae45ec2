/* Integers of any size that cost no more than a gint64 while they are small. */
#pragma once

#include <glib.h>

/* A value below 2^62 in size is itself. A larger one refers to digits in a pool, and keeps its sign. So
 * negation and comparison with a small number work as on any integer; all else goes through these functions.
 */
typedef gint64 PlInteger;
#define PL_INTEGER_LARGE ((gint64)1 << 62)

static inline gboolean pl_integer_is_small(PlInteger value)
{
    return value > -PL_INTEGER_LARGE && value < PL_INTEGER_LARGE;
}

/* The value, cut to 53 bits; infinite past the range of a double. */
double pl_integer_to_double(PlInteger value);

/* a / b, also where a double holds neither. b is not 0. */
double pl_integer_ratio(PlInteger a, PlInteger b);

/* Appends the decimal digits. */
void pl_integer_append(GString *text, PlInteger value);

/* Owns the digits of the large values made with it. */
typedef struct PlIntegerPool PlIntegerPool;

PlIntegerPool *pl_integer_pool_new(void);
gsize pl_integer_pool_bytes(const PlIntegerPool *pool);
void pl_integer_pool_free(PlIntegerPool *pool);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlIntegerPool, pl_integer_pool_free)

PlInteger pl_integer_combine_large(PlIntegerPool *pool, PlInteger a, PlInteger x, PlInteger b, PlInteger y);

/* a·x + b·y. */
static inline PlInteger pl_integer_combine(PlIntegerPool *pool, PlInteger a, PlInteger x, PlInteger b,
                                           PlInteger y)
{
    if ((ABS(a) | ABS(x) | ABS(b) | ABS(y)) < (1 << 30))
        return a * x + b * y;
    return pl_integer_combine_large(pool, a, x, b, y);
}

/* The greatest common divisor, which is not negative. */
PlInteger pl_integer_gcd(PlIntegerPool *pool, PlInteger a, PlInteger b);

/* a / b, rounded towards 0. */
PlInteger pl_integer_divide(PlIntegerPool *pool, PlInteger a, PlInteger b);
