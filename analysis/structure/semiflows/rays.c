/* Two rays of opposite sign give an extreme ray exactly when no third has its support within the union of
 * theirs. Supports are sets of variables: the rays that this stage starts from.
 *
 * Past the limits some variables are fixed at 0. What remains is a face of the cone, whose extreme rays are
 * extreme in the whole, so every semiflow found is still minimal. */
#include "analysis/structure/semiflows/tableau.h"

/* A unit of work is about one comparison of signatures. */
enum {
    PAIRS_PER_RAY = 400,      /* candidate pairs in one equation, for each ray that is allowed */
    WORK_PER_RAY = 15000,     /* in all, for each ray that is allowed */
    WORK_PER_NUMBER = 100,    /* storing a number counts as much, so that work bounds memory too */
    SAMPLE_RAYS = 50000,      /* the rays allowed once the list cannot be complete */
    SMALL_SAMPLE_RAYS = 5000, /* and once the work is spent too */
    PAIRS_BETWEEN_POLLS = 256,
};

/* A set of variables folded into 128 bits. */
typedef struct {
    guint64 low, high;
} Signature;

typedef struct {
    guint32 *at; /* NULL once the ray is gone */
    guint n;
    guint32 bucket;
    Signature signature;
} Support;

typedef struct {
    Signature signature;
    guint32 ray;
} BucketEntry;

typedef struct {
    PlTableau *tableau;
    guint n_variables;
    GArray *supports; /* of Support, by ray */
    GArray **buckets; /* of BucketEntry, by variable: each ray is under one variable of its support */
    guint64 *mark;    /* by variable: the last pair whose union held it */
    guint64 n_pairs, work, max_work, max_rays;
    PlListLimit work_limit; /* the one that set `max_work` */
    guint64 n_open;         /* rays that are not finished */
    guint n_solved;         /* equations */
    guint32 *merged;        /* the union of the current pair */
    guint n_merged;
    guint32 last_third; /* the ray that refuted the last pair; it often refutes the next */
    PlNodes adjacent;   /* pairs of rays */
    PlNodes dirty;      /* buckets */
} Cone;

static Support *support_of(const Cone *cone, guint32 ray)
{
    return &g_array_index(cone->supports, Support, ray);
}

static void add_support(Cone *cone, guint32 ray, const guint32 *variables, guint count)
{
    Support support = {g_memdup2(variables, count * sizeof *variables), count, variables[0], {0, 0}};
    for (guint i = 0; i < count; i++) {
        const guint32 v = variables[i];
        if (v / 64 % 2)
            support.signature.high |= (guint64)1 << v % 64;
        else
            support.signature.low |= (guint64)1 << v % 64;
        if (cone->buckets[v]->len < cone->buckets[support.bucket]->len)
            support.bucket = v;
    }
    g_array_set_size(cone->supports, MAX(cone->supports->len, ray + 1));
    *support_of(cone, ray) = support;
    const BucketEntry entry = {support.signature, ray};
    g_array_append_val(cone->buckets[support.bucket], entry);
    cone->work += WORK_PER_NUMBER * (guint64)(count + pl_tableau_ray(cone->tableau, ray)->n);
    cone->n_open += pl_tableau_ray(cone->tableau, ray)->n > 0;
    /* The entries are in arrays that double, and are never given back. */
    pl_combinations_count_bytes(cone->tableau->combinations,
                                (gint64)(count * sizeof *variables + 2 * (sizeof support + sizeof entry)));
}

static void remove_ray(Cone *cone, guint32 ray)
{
    Support *support = support_of(cone, ray);
    if (!support->at)
        return;
    cone->n_open -= pl_tableau_ray(cone->tableau, ray)->n > 0;
    pl_tableau_drop(cone->tableau, ray);
    g_clear_pointer(&support->at, g_free);
    pl_combinations_count_bytes(cone->tableau->combinations, -(gint64)(support->n * sizeof *support->at));
    support->n = 0;
    pl_nodes_add(&cone->dirty, support->bucket);
}

static void compact_buckets(Cone *cone)
{
    pl_nodes_sort(&cone->dirty);
    for (guint k = 0; k < cone->dirty.n; k++) {
        GArray *bucket = cone->buckets[cone->dirty.at[k]];
        for (guint i = bucket->len; i-- > 0;)
            if (!support_of(cone, g_array_index(bucket, BucketEntry, i).ray)->at)
                g_array_remove_index_fast(bucket, i);
    }
    cone->dirty.n = 0;
}

static void merge_supports(Cone *cone, guint32 a, guint32 b)
{
    const Support *both[] = {support_of(cone, a), support_of(cone, b)};
    cone->n_pairs++;
    cone->n_merged = 0;
    for (guint k = 0; k < G_N_ELEMENTS(both); k++) {
        for (guint i = 0; i < both[k]->n; i++) {
            const guint32 v = both[k]->at[i];
            if (cone->mark[v] != cone->n_pairs)
                cone->merged[cone->n_merged++] = v;
            cone->mark[v] = cone->n_pairs;
        }
    }
    cone->work += 2 * cone->n_merged;
}

static gboolean refutes(Cone *cone, guint32 third, guint32 a, guint32 b)
{
    const Support *support = support_of(cone, third);
    if (third == a || third == b || !support->at)
        return FALSE;
    guint i = 0;
    while (i < support->n && cone->mark[support->at[i]] == cone->n_pairs)
        i++;
    cone->work += 8 + i;
    return i == support->n;
}

static gboolean are_adjacent(Cone *cone, guint32 a, guint32 b)
{
    const Signature x = support_of(cone, a)->signature, y = support_of(cone, b)->signature;
    const Signature outside = {~(x.low | y.low), ~(x.high | y.high)};

    /* An extreme ray has at most one more variable than there are equations. */
    cone->work += 4;
    if ((guint)(__builtin_popcountll(~outside.low) + __builtin_popcountll(~outside.high)) >
        cone->n_solved + 2)
        return FALSE;
    merge_supports(cone, a, b);
    if (cone->n_merged > cone->n_solved + 2 || refutes(cone, cone->last_third, a, b))
        return FALSE;

    for (guint k = 0; k < cone->n_merged; k++) {
        const GArray *bucket = cone->buckets[cone->merged[k]];
        const BucketEntry *at = (const BucketEntry *)bucket->data;
        cone->work += bucket->len;
        for (guint i = 0, n = bucket->len; i < n; i++) {
            if (((at[i].signature.low & outside.low) | (at[i].signature.high & outside.high)) == 0 &&
                refutes(cone, at[i].ray, a, b)) {
                cone->last_third = at[i].ray;
                return FALSE;
            }
        }
    }
    return TRUE;
}

/* The variable in the most open rays, short of half of them: one in nearly all may be in every semiflow. */
static guint32 choose_variable_to_fix(const Cone *cone)
{
    g_autofree guint32 *uses = g_new0(guint32, cone->n_variables);
    for (guint32 ray = 0; ray < cone->supports->len; ray++) {
        const Support *support = support_of(cone, ray);
        for (guint i = 0; pl_tableau_ray(cone->tableau, ray)->n && i < support->n; i++)
            uses[support->at[i]]++;
    }
    guint32 best = 0;
    guint64 best_score = 0;
    for (guint32 v = 0; v < cone->n_variables; v++) {
        const guint64 score = 2 * (guint64)uses[v] <= cone->n_open ? 2 * (guint64)uses[v] : 1;
        if (score > best_score) {
            best = v;
            best_score = score;
        }
    }
    return best;
}

static void fix_a_variable(Cone *cone)
{
    const guint32 variable = choose_variable_to_fix(cone);
    for (guint32 ray = 0; ray < cone->supports->len; ray++) {
        const Support *support = support_of(cone, ray);
        for (guint i = 0; i < support->n; i++)
            if (support->at[i] == variable)
                remove_ray(cone, ray);
    }
    compact_buckets(cone);

    guint kept = 0;
    for (guint i = 0; i < cone->adjacent.n; i += 2) {
        const guint32 a = cone->adjacent.at[i], b = cone->adjacent.at[i + 1];
        if (support_of(cone, a)->at && support_of(cone, b)->at) {
            cone->adjacent.at[kept++] = a;
            cone->adjacent.at[kept++] = b;
        }
    }
    cone->adjacent.n = kept;
    pl_combinations_mark_incomplete(cone->tableau->combinations,
                                    cone->work > cone->max_work ? cone->work_limit : PL_LIST_LIMIT_COUNT);
}

/* The list cannot be completed, so the rest of the search only has to find a fair sample, quickly. */
static void settle_for_sample(Cone *cone)
{
    const guint64 sample = cone->work > cone->max_work ? SMALL_SAMPLE_RAYS : SAMPLE_RAYS;
    cone->max_rays = MIN(cone->max_rays, sample + 2 * (guint64)cone->n_variables);
}

static void find_adjacent_pairs(Cone *cone)
{
    const PlNodes positive = cone->tableau->positive, negative = cone->tableau->negative;
    cone->adjacent.n = 0;
    for (guint i = 0; i < positive.n; i++) {
        const guint32 a = positive.at[i];
        for (guint j = 0; j < negative.n && support_of(cone, a)->at; j++) {
            const guint32 b = negative.at[j];
            if (j % PAIRS_BETWEEN_POLLS == 0 && pl_combinations_stopped(cone->tableau->combinations))
                return;
            if (support_of(cone, b)->at && are_adjacent(cone, a, b)) {
                pl_nodes_add(&cone->adjacent, a);
                pl_nodes_add(&cone->adjacent, b);
            }
        }
        if (cone->work > cone->max_work)
            settle_for_sample(cone);
        while (cone->n_open + cone->adjacent.n / 2 > cone->max_rays &&
               !pl_combinations_stopped(cone->tableau->combinations)) {
            settle_for_sample(cone);
            fix_a_variable(cone);
        }
    }
}

static void solve_equation(Cone *cone, guint32 equation)
{
    PlTableau *tableau = cone->tableau;
    const PlEquation *counts = &tableau->equations[equation];
    while ((guint64)counts->n_positive * counts->n_negative > PAIRS_PER_RAY * cone->max_rays) {
        if (pl_combinations_stopped(tableau->combinations))
            return;
        settle_for_sample(cone);
        fix_a_variable(cone);
    }
    pl_tableau_select(tableau, equation);
    find_adjacent_pairs(cone);
    for (guint i = 0; i < cone->adjacent.n && !pl_combinations_stopped(tableau->combinations); i += 2) {
        const guint32 a = cone->adjacent.at[i], b = cone->adjacent.at[i + 1];
        merge_supports(cone, a, b);
        add_support(cone, pl_tableau_combine(tableau, equation, a, b, FALSE), cone->merged, cone->n_merged);
    }
    for (guint i = 0; i < tableau->positive.n; i++)
        remove_ray(cone, tableau->positive.at[i]);
    for (guint i = 0; i < tableau->negative.n; i++)
        remove_ray(cone, tableau->negative.at[i]);
    compact_buckets(cone);
    cone->n_solved++;
}

static void cone_clear(Cone *cone)
{
    for (guint32 ray = 0; ray < cone->supports->len; ray++)
        g_free(support_of(cone, ray)->at);
    for (guint32 v = 0; v < cone->n_variables; v++)
        g_array_unref(cone->buckets[v]);
    g_array_unref(cone->supports);
    g_free(cone->buckets);
    g_free(cone->mark);
    g_free(cone->merged);
    pl_nodes_clear(&cone->adjacent);
    pl_nodes_clear(&cone->dirty);
}

void pl_tableau_emit_extreme_rays(PlTableau *tableau, guint64 max_rays, guint64 max_bytes)
{
    const guint n_rays = tableau->rays->len;
    Cone cone = {.tableau = tableau,
                 .supports = g_array_new(FALSE, TRUE, sizeof(Support)),
                 .buckets = g_new(GArray *, n_rays),
                 .mark = g_new0(guint64, n_rays),
                 .merged = g_new(guint32, n_rays)};
    for (guint32 ray = 0; ray < n_rays; ray++) {
        if (pl_tableau_ray(tableau, ray)->n == 0)
            continue;
        const guint32 variable = cone.n_variables++;
        cone.buckets[variable] = g_array_new(FALSE, FALSE, sizeof(BucketEntry));
        add_support(&cone, ray, &variable, 1);
    }
    cone.max_rays = max_rays + 2 * (guint64)cone.n_variables;

    const guint64 by_count = WORK_PER_RAY * max_rays,
                  by_memory = max_bytes / sizeof(PlWeight) * WORK_PER_NUMBER;
    cone.max_work = MIN(by_count, by_memory) + cone.work;
    cone.work_limit = by_memory < by_count ? PL_LIST_LIMIT_MEMORY : PL_LIST_LIMIT_COUNT;

    /* Twice the work allowed ends even the search for a sample. */
    for (guint32 equation; (equation = pl_tableau_next_equation(tableau)) != PL_NONE;) {
        if (cone.work > 2 * cone.max_work || pl_combinations_stopped(tableau->combinations)) {
            pl_combinations_mark_incomplete(tableau->combinations, cone.work_limit);
            break;
        }
        solve_equation(&cone, equation);
    }
    cone_clear(&cone);
}
