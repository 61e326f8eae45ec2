/* A sparse LU factorization of the vanishing part of the chain, without subtraction. The states are ranked so
 * that arcs lead forwards wherever there is no loop, so only loops cause fill. */
#include "analysis/markov/vanishing.h"

#include "analysis/states/graph.h"

typedef struct {
    guint32 state;
    double value;
} Term;

/* Its terms are those from `first` to the next row's: up to `forward` the earlier states that it passes
 * through, with their occupancies; then the rates to the later states where it arrives, which sum to `exit`.
 */
typedef struct {
    guint32 state;
    guint first, forward;
    double exit;
} Row;

struct PlVanishing {
    guint32 n;
    Row *rows; /* by rank, and one more to end the last */
    GArray *terms;
};

/* A row being reduced. */
typedef struct {
    guint32 *rank;   /* by state; PL_NONE for a tangible one */
    double *value;   /* by state */
    guint8 *present; /* by state */
    GArray *earlier, *later;
} Work;

static void work_clear(Work *work)
{
    g_free(work->rank);
    g_free(work->value);
    g_free(work->present);
    g_array_unref(work->earlier);
    g_array_unref(work->later);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Work, work_clear)

/* Ranks in the reverse of the order in which a depth-first search leaves them. */
static void rank_states(PlVanishing *v, const PlSpace *space, guint32 *rank)
{
    g_autofree guint32 *stack = g_new(guint32, v->n);
    g_autofree guint32 *arcs = g_new(guint32, v->n);
    memset(rank, 0xff, space->n_states * sizeof *rank);
    for (guint32 root = 0, next = v->n, depth = 0; root < space->n_states; root++) {
        for (guint32 found = root;;) {
            if (rank[found] == PL_NONE && !pl_graph_is_tangible(space, found)) {
                rank[found] = 0;
                stack[depth] = found;
                arcs[depth++] = space->start[found];
            }
            for (; depth > 0 && arcs[depth - 1] == space->start[stack[depth - 1] + 1]; depth--) {
                rank[stack[depth - 1]] = --next;
                v->rows[next].state = stack[depth - 1];
            }
            if (depth == 0)
                break;
            found = space->target[arcs[depth - 1]++];
        }
    }
}

static void add(Work *work, guint32 own_rank, guint32 state, double value)
{
    if (work->rank[state] == own_rank)
        return;
    if (!work->present[state])
        g_array_append_val(work->rank[state] < own_rank ? work->earlier : work->later, state);
    work->present[state] = TRUE;
    work->value[state] += value;
}

static Term take(Work *work, guint32 state)
{
    const Term term = {state, work->value[state]};
    work->value[state] = 0;
    work->present[state] = FALSE;
    return term;
}

static Term take_earliest(Work *work)
{
    const guint32 *states = &g_array_index(work->earlier, guint32, 0);
    guint best = 0;
    for (guint i = 1; i < work->earlier->len; i++)
        if (work->rank[states[i]] < work->rank[states[best]])
            best = i;
    const Term term = take(work, states[best]);
    g_array_remove_index_fast(work->earlier, best);
    return term;
}

static void reduce_row(PlVanishing *v, const PlChain *chain, Work *work, guint32 rank)
{
    Row *row = &v->rows[rank];
    for (guint32 arc = chain->start[row->state]; arc < chain->start[row->state + 1]; arc++)
        add(work, rank, chain->target[arc], pl_chain_rate(chain, arc));
    while (work->earlier->len > 0) {
        Term through = take_earliest(work);
        const Row *other = &v->rows[work->rank[through.state]];
        through.value /= other->exit;
        for (guint i = other->forward; i < other[1].first; i++) {
            const Term term = g_array_index(v->terms, Term, i);
            add(work, rank, term.state, through.value * term.value);
        }
        g_array_append_val(v->terms, through);
    }
    row->forward = v->terms->len;
    for (guint i = 0; i < work->later->len; i++) {
        const Term term = take(work, g_array_index(work->later, guint32, i));
        row->exit += term.value;
        g_array_append_val(v->terms, term);
    }
    g_array_set_size(work->later, 0);
    row[1].first = v->terms->len;
}

PlVanishing *pl_vanishing_new(const PlSpace *space, const PlChain *chain, PlBudget *budget, const PlJob *job,
                              GError **error)
{
    g_autoptr(PlVanishing) v = g_new0(PlVanishing, 1);
    v->n = space->n_states - space->n_tangible;
    v->terms = g_array_new(FALSE, FALSE, sizeof(Term));
    g_auto(Work) work = {.earlier = g_array_new(FALSE, FALSE, sizeof(guint32)),
                         .later = g_array_new(FALSE, FALSE, sizeof(guint32))};
    PlBudget scratch = *budget;
    if (!(v->rows = pl_block_new(budget, v->n + 1, sizeof(Row), error)) ||
        !(work.rank = pl_block_new(&scratch, space->n_states, sizeof(guint32), error)) ||
        !(work.value = pl_block_new(&scratch, space->n_states, sizeof(double), error)) ||
        !(work.present = pl_block_new(&scratch, space->n_states, 1, error)))
        return NULL;
    rank_states(v, space, work.rank);
    for (guint32 rank = 0; rank < v->n; rank++) {
        reduce_row(v, chain, &work, rank);
        if (!pl_budget_take(budget, (v->terms->len - v->rows[rank].first) * sizeof(Term), error) ||
            !pl_job_continues(job, error))
            return NULL;
    }
    return g_steal_pointer(&v);
}

void pl_vanishing_free(PlVanishing *v)
{
    g_free(v->rows);
    g_array_unref(v->terms);
    g_free(v);
}

static void spread(const PlVanishing *v, guint first, guint end, double share, double *x)
{
    for (guint i = first; i < end; i++)
        x[g_array_index(v->terms, Term, i).state] += share * g_array_index(v->terms, Term, i).value;
}

void pl_vanishing_drain(const PlVanishing *v, double *x)
{
    for (const Row *row = v->rows; row < v->rows + v->n; row++) {
        spread(v, row->forward, row[1].first, x[row->state] / row->exit, x);
        x[row->state] = 0;
    }
}

void pl_vanishing_occupy(const PlVanishing *v, double *x)
{
    for (const Row *row = v->rows; row < v->rows + v->n; row++) {
        x[row->state] /= row->exit;
        spread(v, row->forward, row[1].first, x[row->state], x);
    }
    for (guint32 rank = v->n; rank-- > 0;)
        spread(v, v->rows[rank].first, v->rows[rank].forward, x[v->rows[rank].state], x);
}
