#include "analysis/structure/semiflows/echelon.h"

#include <gmp.h>
#include <math.h>

#include "analysis/base/heap.h"

/* 2^62 - 57. A Mersenne prime would make 2^61 equal to 1, which a chain of weights of 2 reaches. */
#define PRIME ((guint64)4611686018427387847)

typedef struct {
    guint32 column;
    guint64 residue;
    mpf_t value; /* unused without precision */
} Entry;

typedef struct {
    Entry *at;
    guint n, room;
    gboolean done; /* then its first entry is its pivot, and the rest are divided by it */
} Row;

struct PlEchelon {
    guint n_rows, n_columns, bits;
    Row *rows;
    PlNodes *rows_of; /* by column: the rows that have had an entry there */
    guint32 *count;   /* by column: its entries in rows that are not done */
    guint32 *slot;    /* by column: its position in the row being filled, or in the pivot row */
    guint32 *met;     /* by column: the last subtraction in which both rows had it */
    guint32 subtractions;
    PlNodes pivots; /* rows, in the order of elimination */
    gboolean lost;  /* rounding made a pivot 0 */
    mpf_t factor, term;
};

/* The product modulo PRIME of two residues. */
static guint64 multiply(guint64 a, guint64 b)
{
#ifdef __SIZEOF_INT128__
    return (guint64)((unsigned __int128)a * b % PRIME);
#else
    /* By doubling and adding: the sum of two residues fits in 63 bits. */
    guint64 product = 0;
    for (; b != 0; b /= 2) {
        if (b % 2)
            product = product + a >= PRIME ? product + a - PRIME : product + a;
        a = 2 * a >= PRIME ? 2 * a - PRIME : 2 * a;
    }
    return product;
#endif
}

static guint64 subtract(guint64 a, guint64 b)
{
    return a >= b ? a - b : a + PRIME - b;
}

static guint64 invert(guint64 a)
{
    gint64 x = 0, next_x = 1;
    for (guint64 b = PRIME; a != 0;) {
        const guint64 quotient = b / a, rest = b % a;
        const gint64 later_x = x - (gint64)quotient * next_x;
        b = a;
        a = rest;
        x = next_x;
        next_x = later_x;
    }
    return (guint64)(x < 0 ? x + (gint64)PRIME : x);
}

/* A positive double is an integer times a power of two. */
static guint64 residue_of(double value)
{
    if (value < 0x1p53 && value == floor(value))
        return (guint64)value;
    int exponent;
    guint64 residue = (guint64)ldexp(frexp(value, &exponent), 53);
    exponent -= 53;
    guint64 base = exponent < 0 ? (PRIME + 1) / 2 : 2;
    for (int left = ABS(exponent); left; left /= 2) {
        if (left % 2)
            residue = multiply(residue, base);
        base = multiply(base, base);
    }
    return residue;
}

PlEchelon *pl_echelon_new(guint n_rows, guint n_columns, guint bits)
{
    PlEchelon *echelon = g_new(PlEchelon, 1);
    *echelon = (PlEchelon){.n_rows = n_rows,
                           .n_columns = n_columns,
                           .bits = bits,
                           .rows = g_new0(Row, n_rows),
                           .rows_of = g_new0(PlNodes, n_columns),
                           .count = g_new0(guint32, n_columns),
                           .slot = g_new0(guint32, n_columns),
                           .met = g_new0(guint32, n_columns)};
    mpf_init2(echelon->factor, MAX(bits, 64));
    mpf_init2(echelon->term, MAX(bits, 64));
    return echelon;
}

void pl_echelon_free(PlEchelon *echelon)
{
    for (guint r = 0; r < echelon->n_rows; r++) {
        for (guint i = 0; echelon->bits && i < echelon->rows[r].n; i++)
            mpf_clear(echelon->rows[r].at[i].value);
        g_free(echelon->rows[r].at);
    }
    for (guint c = 0; c < echelon->n_columns; c++)
        pl_nodes_clear(&echelon->rows_of[c]);
    mpf_clear(echelon->factor);
    mpf_clear(echelon->term);
    pl_nodes_clear(&echelon->pivots);
    g_free(echelon->rows);
    g_free(echelon->rows_of);
    g_free(echelon->count);
    g_free(echelon->slot);
    g_free(echelon->met);
    g_free(echelon);
}

static Entry *append_zero(PlEchelon *echelon, guint32 r, guint32 column)
{
    Row *row = &echelon->rows[r];
    if (row->n == row->room) {
        row->room = MAX(2, 2 * row->room);
        row->at = g_renew(Entry, row->at, row->room);
    }
    Entry *entry = &row->at[row->n++];
    *entry = (Entry){.column = column};
    if (echelon->bits)
        mpf_init2(entry->value, echelon->bits);
    pl_nodes_add(&echelon->rows_of[column], r);
    echelon->count[column]++;
    return entry;
}

/* The last entry takes its position. */
static void remove_entry(PlEchelon *echelon, Row *row, guint position)
{
    echelon->count[row->at[position].column]--;
    if (echelon->bits)
        mpf_clear(row->at[position].value);
    row->at[position] = row->at[--row->n];
}

/* The entry of a column in the row that `slot` describes, or NULL. */
static Entry *entry_at(const PlEchelon *echelon, const Row *row, guint32 column)
{
    const guint32 slot = echelon->slot[column];
    return slot < row->n && row->at[slot].column == column ? &row->at[slot] : NULL;
}

void pl_echelon_add(PlEchelon *echelon, guint32 row, guint32 column, gint32 weight, double factor)
{
    Entry *entry = entry_at(echelon, &echelon->rows[row], column);
    if (!entry) {
        echelon->slot[column] = echelon->rows[row].n;
        entry = append_zero(echelon, row, column);
    }
    const guint64 size = multiply(residue_of(factor), (guint64)ABS(weight));
    entry->residue = subtract(entry->residue, weight < 0 ? size : subtract(0, size));
    if (echelon->bits) {
        mpf_set_d(echelon->term, weight < 0 ? -factor : factor);
        mpf_mul_ui(echelon->term, echelon->term, (gulong)ABS(weight));
        mpf_add(entry->value, entry->value, echelon->term);
    }
}

/* Moves the entry in the sparsest column to the front, and divides the others by it. */
static void make_pivot(PlEchelon *echelon, Row *row)
{
    guint best = 0;
    for (guint i = 1; i < row->n; i++)
        if (echelon->count[row->at[i].column] < echelon->count[row->at[best].column])
            best = i;
    const Entry pivot = row->at[best];
    row->at[best] = row->at[0];
    row->at[0] = pivot;
    row->done = TRUE;

    echelon->lost |= echelon->bits && mpf_sgn(pivot.value) == 0;
    const guint64 inverse = invert(pivot.residue);
    for (guint i = 0; i < row->n; i++) {
        Entry *entry = &row->at[i];
        echelon->count[entry->column]--;
        echelon->slot[entry->column] = i;
        entry->residue = multiply(entry->residue, inverse);
        if (i > 0 && echelon->bits && !echelon->lost)
            mpf_div(entry->value, entry->value, pivot.value);
    }
}

static void subtract_entry(PlEchelon *echelon, Entry *entry, guint64 factor, const Entry *from_pivot)
{
    entry->residue = subtract(entry->residue, multiply(factor, from_pivot->residue));
    if (echelon->bits && entry->residue) {
        mpf_mul(echelon->term, echelon->factor, from_pivot->value);
        mpf_sub(entry->value, entry->value, echelon->term);
    }
}

/* Clears the pivot's column in row r. FALSE when it has no entry there. */
static gboolean subtract_pivot(PlEchelon *echelon, guint32 r, const Row *pivot)
{
    Row *row = &echelon->rows[r];
    guint position = 0;
    while (position < row->n && row->at[position].column != pivot->at[0].column)
        position++;
    if (position == row->n)
        return FALSE;
    const guint64 factor = row->at[position].residue;
    if (echelon->bits)
        mpf_set(echelon->factor, row->at[position].value);
    remove_entry(echelon, row, position);

    const guint32 stamp = ++echelon->subtractions;
    for (guint i = row->n; i-- > 0;) {
        const Entry *from_pivot = entry_at(echelon, pivot, row->at[i].column);
        if (!from_pivot)
            continue;
        echelon->met[from_pivot->column] = stamp;
        subtract_entry(echelon, &row->at[i], factor, from_pivot);
        if (row->at[i].residue == 0)
            remove_entry(echelon, row, i);
    }
    for (guint i = 1; i < pivot->n; i++)
        if (echelon->met[pivot->at[i].column] != stamp)
            subtract_entry(echelon, append_zero(echelon, r, pivot->at[i].column), factor, &pivot->at[i]);
    return TRUE;
}

gboolean pl_echelon_reduce(PlEchelon *echelon, const PlJob *job, GError **error)
{
    g_auto(PlHeap) shortest = {0};
    for (guint32 r = 0; r < echelon->n_rows; r++) {
        Row *row = &echelon->rows[r];
        for (guint i = row->n; i-- > 0;)
            if (row->at[i].residue == 0)
                remove_entry(echelon, row, i);
        pl_heap_push(&shortest, row->n, r);
    }
    while (shortest.n) {
        const PlHeapEntry next = pl_heap_pop(&shortest);
        Row *pivot = &echelon->rows[next.item];
        if (pivot->done || pivot->n == 0 || pivot->n != next.key)
            continue;
        make_pivot(echelon, pivot);
        pl_nodes_add(&echelon->pivots, next.item);
        const PlNodes others = echelon->rows_of[pivot->at[0].column];
        for (guint i = 0; i < others.n; i++) {
            if (!pl_job_continues(job, error))
                return FALSE;
            const Row *row = &echelon->rows[others.at[i]];
            const guint before = row->n;
            if (!row->done && subtract_pivot(echelon, others.at[i], pivot) && row->n && row->n != before)
                pl_heap_push(&shortest, row->n, others.at[i]);
        }
    }
    return TRUE;
}

guint pl_echelon_rank(const PlEchelon *echelon)
{
    return echelon->pivots.n;
}

static long double to_long_double(mpf_t value, mpf_t scratch)
{
    long exponent;
    const double high = mpf_get_d_2exp(&exponent, value);
    if (exponent >= 0)
        mpf_div_2exp(value, value, (mp_bitcnt_t)exponent);
    else
        mpf_mul_2exp(value, value, (mp_bitcnt_t)-exponent);
    mpf_set_d(scratch, high);
    mpf_sub(value, value, scratch);
    return scalblnl((long double)high + mpf_get_d(value), exponent);
}

long double *pl_echelon_solve(const PlEchelon *echelon)
{
    g_autofree Entry *x = g_new(Entry, echelon->n_columns);
    mpf_t term;
    mpf_init2(term, echelon->bits);
    for (guint c = 0; c < echelon->n_columns; c++) {
        x[c].residue = 1;
        mpf_init2(x[c].value, echelon->bits);
        mpf_set_ui(x[c].value, 1);
    }
    for (guint k = echelon->pivots.n; k-- > 0;) {
        const Row *row = &echelon->rows[echelon->pivots.at[k]];
        Entry *unknown = &x[row->at[0].column];
        unknown->residue = 0;
        mpf_set_ui(unknown->value, 0);
        for (guint i = 1; i < row->n; i++) {
            const Entry *known = &x[row->at[i].column];
            if (known->residue == 0)
                continue;
            unknown->residue = subtract(unknown->residue, multiply(row->at[i].residue, known->residue));
            mpf_mul(term, row->at[i].value, known->value);
            mpf_sub(unknown->value, unknown->value, term);
        }
    }

    long double *solution = g_new0(long double, echelon->n_columns);
    for (guint c = 0; c < echelon->n_columns; c++) {
        if (x[c].residue) {
            const long double value = to_long_double(x[c].value, term);
            solution[c] = value == 0 || echelon->lost ? NAN : value;
        }
        mpf_clear(x[c].value);
    }
    mpf_clear(term);
    return solution;
}
