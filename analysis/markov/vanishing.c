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
    Term *terms;
    guint n_terms, capacity;
};

/* A row being reduced. */
typedef struct {
    guint32 *rank;            /* by state; PL_NONE for a tangible one */
    double *value;            /* by state */
    guint8 *present;          /* by state */
    guint32 *earlier, *later; /* the states present, by their rank beside that of the row */
    guint n_earlier, n_later;
} Work;

static void work_clear(Work *work)
{
    g_free(work->rank);
    g_free(work->value);
    g_free(work->present);
    g_free(work->earlier);
    g_free(work->later);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Work, work_clear)

/* Ranks in the reverse of the order in which a depth-first search leaves them. */
static gboolean rank_states(PlVanishing *v, const PlChain *chain, const guint8 *tangible, Work *work,
                            const PlJob *job, GError **error)
{
    guint32 *rank = work->rank, *stack = work->earlier, *arcs = work->later; /* no row uses those yet */
    guint32 steps = 0;
    memset(rank, 0xff, chain->n * sizeof *rank);
    for (guint32 root = 0, next = v->n, depth = 0; root < chain->n; root++) {
        for (guint32 found = root;;) {
            if (rank[found] == PL_NONE && !tangible[found]) {
                rank[found] = 0;
                stack[depth] = found;
                arcs[depth++] = chain->start[found];
            }
            for (; depth > 0 && arcs[depth - 1] == chain->start[stack[depth - 1] + 1]; depth--) {
                rank[stack[depth - 1]] = --next;
                v->rows[next].state = stack[depth - 1];
            }
            if (!pl_pass_continues(job, steps++, error))
                return FALSE;
            if (depth == 0)
                break;
            found = chain->target[arcs[depth - 1]++];
        }
    }
    return TRUE;
}

static void add(Work *work, guint32 own_rank, guint32 state, double value)
{
    if (work->rank[state] == own_rank)
        return;
    if (!work->present[state]) {
        if (work->rank[state] < own_rank)
            work->earlier[work->n_earlier++] = state;
        else
            work->later[work->n_later++] = state;
    }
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
    guint32 *states = work->earlier;
    guint best = 0;
    for (guint i = 1; i < work->n_earlier; i++)
        if (work->rank[states[i]] < work->rank[states[best]])
            best = i;
    const Term term = take(work, states[best]);
    states[best] = states[--work->n_earlier];
    return term;
}

static gboolean append_term(PlVanishing *v, Term term, GError **error)
{
    if (v->n_terms == v->capacity) {
        v->capacity = (guint)MIN(2 * (guint64)v->capacity + 16, G_MAXUINT);
        if (!pl_block_resize(&v->terms, v->capacity, sizeof term, error))
            return FALSE;
    }
    v->terms[v->n_terms++] = term;
    return TRUE;
}

static gboolean reduce_row(PlVanishing *v, const PlChain *chain, Work *work, guint32 rank, const PlJob *job,
                           GError **error)
{
    Row *row = &v->rows[rank];
    for (guint32 arc = chain->start[row->state]; arc < chain->start[row->state + 1]; arc++)
        add(work, rank, chain->target[arc], pl_chain_rate(chain, arc));
    while (work->n_earlier > 0) {
        Term through = take_earliest(work);
        const Row *other = &v->rows[work->rank[through.state]];
        through.value /= other->exit;
        for (guint i = other->forward; i < other[1].first; i++) {
            const Term term = v->terms[i];
            add(work, rank, term.state, through.value * term.value);
        }
        if (!append_term(v, through, error) || !pl_pass_continues(job, v->n_terms, error))
            return FALSE;
    }
    row->forward = v->n_terms;
    for (guint i = 0; i < work->n_later; i++) {
        const Term term = take(work, work->later[i]);
        row->exit += term.value;
        if (!append_term(v, term, error))
            return FALSE;
    }
    work->n_later = 0;
    row[1].first = v->n_terms;
    return TRUE;
}

PlVanishing *pl_vanishing_of_chain(const PlChain *chain, const guint8 *tangible, PlBudget *budget,
                                   const PlJob *job, GError **error)
{
    g_autoptr(PlVanishing) v = g_new0(PlVanishing, 1);
    for (guint32 i = 0; i < chain->n; i++)
        v->n += !tangible[i];
    g_auto(Work) work = {0};
    PlBudget scratch = *budget;
    if (!(v->rows = pl_block_new(budget, v->n + 1, sizeof(Row), error)) ||
        !(work.rank = pl_block_new(&scratch, chain->n, sizeof(guint32), error)) ||
        !(work.value = pl_block_new(&scratch, chain->n, sizeof(double), error)) ||
        !(work.present = pl_block_new(&scratch, chain->n, 1, error)) ||
        !pl_block_resize(&work.earlier, v->n, sizeof(guint32), error) ||
        !pl_block_resize(&work.later, chain->n, sizeof(guint32), error) ||
        !rank_states(v, chain, tangible, &work, job, error))
        return NULL;
    for (guint32 rank = 0; rank < v->n; rank++) {
        if (!reduce_row(v, chain, &work, rank, job, error) ||
            !pl_budget_take(budget, (v->n_terms - v->rows[rank].first) * sizeof(Term), error) ||
            !pl_job_continues(job, error))
            return NULL;
    }
    return g_steal_pointer(&v);
}

PlVanishing *pl_vanishing_new(const PlSpace *space, const PlChain *chain, PlBudget *budget, const PlJob *job,
                              GError **error)
{
    g_autofree guint8 *tangible = NULL;
    if (!pl_block_resize(&tangible, space->n_states, 1, error))
        return NULL;
    for (guint32 i = 0; i < space->n_states; i++) {
        tangible[i] = (guint8)pl_graph_is_tangible(space, i);
        if (!pl_pass_continues(job, i, error))
            return NULL;
    }
    return pl_vanishing_of_chain(chain, tangible, budget, job, error);
}

void pl_vanishing_free(PlVanishing *v)
{
    g_free(v->rows);
    g_free(v->terms);
    g_free(v);
}

static void add_terms(const PlVanishing *v, guint first, guint end, double share, double *x)
{
    for (guint i = first; i < end; i++)
        x[v->terms[i].state] += share * v->terms[i].value;
}

void pl_vanishing_drain(const PlVanishing *v, double *x)
{
    for (const Row *row = v->rows; row < v->rows + v->n; row++) {
        add_terms(v, row->forward, row[1].first, x[row->state] / row->exit, x);
        x[row->state] = 0;
    }
}

void pl_vanishing_occupy(const PlVanishing *v, double *x)
{
    for (const Row *row = v->rows; row < v->rows + v->n; row++) {
        x[row->state] /= row->exit;
        add_terms(v, row->forward, row[1].first, x[row->state], x);
    }
    for (guint32 rank = v->n; rank-- > 0;)
        add_terms(v, v->rows[rank].first, v->rows[rank].forward, x[v->rows[rank].state], x);
}
