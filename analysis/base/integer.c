#include "analysis/base/integer.h"

#include <gmp.h>
#include <math.h>

/* Limbs have 64 or 32 bits, and so may a long: small values are converted limb by limb. */
G_STATIC_ASSERT(64 % GMP_NUMB_BITS == 0);
enum { SMALL_LIMBS = 64 / GMP_NUMB_BITS };

struct PlIntegerPool {
    GPtrArray *numbers; /* of positive mpz_t */
    gsize bytes;
};

/* Storage for a read-only GMP number that shares the digits of a PlInteger. */
typedef struct {
    mpz_t number;
    mp_limb_t limbs[SMALL_LIMBS];
} View;

static mpz_srcptr view(View *storage, PlInteger value)
{
    const mp_size_t sign = (value > 0) - (value < 0);
    if (pl_integer_is_small(value)) {
        for (int i = 0; i < SMALL_LIMBS; i++)
            storage->limbs[i] = (mp_limb_t)((guint64)ABS(value) >> (i * GMP_NUMB_BITS));
        return mpz_roinit_n(storage->number, storage->limbs,
                            sign * SMALL_LIMBS); /* which drops leading zeros */
    }
    mpz_srcptr large = GSIZE_TO_POINTER(ABS(value) - PL_INTEGER_LARGE);
    return mpz_roinit_n(storage->number, mpz_limbs_read(large), sign * (mp_size_t)mpz_size(large));
}

/* Takes over `number`. */
static PlInteger keep(PlIntegerPool *pool, mpz_t number)
{
    const int sign = mpz_sgn(number);
    if (mpz_sizeinbase(number, 2) <= 62) {
        guint64 magnitude = 0;
        for (int i = 0; i < SMALL_LIMBS; i++)
            magnitude |= (guint64)mpz_getlimbn(number, i) << (i * GMP_NUMB_BITS);
        mpz_clear(number);
        return sign * (PlInteger)magnitude;
    }
    mpz_abs(number, number);
    gpointer kept = g_memdup2(number, sizeof(mpz_t));
    g_ptr_array_add(pool->numbers, kept);
    pool->bytes += 4 * sizeof(mpz_t) + mpz_size(number) * sizeof(mp_limb_t);
    return sign * (PL_INTEGER_LARGE + (gint64)GPOINTER_TO_SIZE(kept));
}

double pl_integer_ratio(PlInteger a, PlInteger b)
{
    if (pl_integer_is_small(a) && pl_integer_is_small(b))
        return (double)a / (double)b;
    View x, y;
    long above, below;
    const double numerator = mpz_get_d_2exp(&above, view(&x, a));
    const double denominator = mpz_get_d_2exp(&below, view(&y, b));
    return scalbln(numerator / denominator, above - below);
}

double pl_integer_to_double(PlInteger value)
{
    return pl_integer_ratio(value, 1);
}

void pl_integer_append(GString *text, PlInteger value)
{
    View storage;
    mpz_srcptr number = view(&storage, value);
    g_autofree char *digits = g_malloc(mpz_sizeinbase(number, 10) + 2);
    g_string_append(text, mpz_get_str(digits, 10, number));
}

static void number_free(gpointer number)
{
    mpz_clear(number);
    g_free(number);
}

PlIntegerPool *pl_integer_pool_new(void)
{
    PlIntegerPool *pool = g_new0(PlIntegerPool, 1);
    pool->numbers = g_ptr_array_new_with_free_func(number_free);
    return pool;
}

gsize pl_integer_pool_bytes(const PlIntegerPool *pool)
{
    return pool->bytes;
}

void pl_integer_pool_free(PlIntegerPool *pool)
{
    g_ptr_array_unref(pool->numbers);
    g_free(pool);
}

PlInteger pl_integer_combine_large(PlIntegerPool *pool, PlInteger a, PlInteger x, PlInteger b, PlInteger y)
{
    View left, right;
    mpz_t sum;
    mpz_init(sum);
    mpz_mul(sum, view(&left, a), view(&right, x));
    mpz_addmul(sum, view(&left, b), view(&right, y));
    return keep(pool, sum);
}

static PlInteger apply(PlIntegerPool *pool, void (*operation)(mpz_ptr, mpz_srcptr, mpz_srcptr), PlInteger a,
                       PlInteger b)
{
    View x, y;
    mpz_t result;
    mpz_init(result);
    operation(result, view(&x, a), view(&y, b));
    return keep(pool, result);
}

PlInteger pl_integer_gcd(PlIntegerPool *pool, PlInteger a, PlInteger b)
{
    if (ABS(a) == 1 || ABS(b) == 1)
        return 1;
    if (!pl_integer_is_small(a) || !pl_integer_is_small(b))
        return apply(pool, mpz_gcd, a, b);
    while (b != 0) {
        const PlInteger rest = a % b;
        a = b;
        b = rest;
    }
    return ABS(a);
}

PlInteger pl_integer_divide(PlIntegerPool *pool, PlInteger a, PlInteger b)
{
    if (b == 1)
        return a;
    return pl_integer_is_small(a) && pl_integer_is_small(b) ? a / b : apply(pool, mpz_tdiv_q, a, b);
}
