#include "analysis/structure/semiflows/semiflows.h"

#include "analysis/structure/method.h"
#include "analysis/structure/semiflows/tableau.h"
#include "analysis/system/varying-arcs.h"
#include <glib/gi18n.h>

/* "Few" semiflows are this many more than the net has nodes. */
#define FEW 1000

/* The mean size of a support at which a list stops before its count does. */
#define WEIGHTS_PER_FEW 32
#define WEIGHTS_PER_SEMIFLOW 100

/* The double description method may hold this many rays however short the list is. */
#define MIN_RAYS 500

/* Keeps indices within 32 bits. */
#define MAX_SEMIFLOWS ((guint64)1 << 28)

static PlSemiflows *enumerate(const PlSystem *system, PlKind kind, guint64 max_count, guint64 max_weights,
                              guint64 max_rays, PlJob *job, GError **error)
{
    const guint n_nodes = kind == PL_PLACE ? system->n_places : system->n_transitions;
    PlCombinations *combinations = pl_combinations_new(n_nodes, max_count, max_weights, job);
    g_auto(PlTableau) tableau = {0};
    pl_tableau_init(&tableau, system, kind, combinations);
    pl_tableau_reduce(&tableau);
    if (pl_tableau_next_equation(&tableau) != PL_NONE && !pl_combinations_stopped(combinations) &&
        !pl_tableau_emit_circuits(&tableau))
        pl_tableau_emit_extreme_rays(&tableau, max_rays, PL_LIST_MEMORY(job->limits.max_memory));

    PlSemiflows *semiflows = pl_combinations_finish(combinations, kind);
    if (!pl_job_continues(job, error))
        g_clear_pointer(&semiflows, pl_semiflows_free);
    return semiflows;
}

/* The argument is twice the limit, plus 1 for transitions. */
static gpointer find_all(const PlSystem *system, guint64 argument, PlJob *job, GError **error)
{
    const guint64 max_count = argument / 2;
    const guint64 max_weights = WEIGHTS_PER_SEMIFLOW * (max_count + system->n_places + system->n_transitions);
    return enumerate(system, argument % 2 ? PL_TRANSITION : PL_PLACE, max_count, max_weights,
                     MIN_RAYS + 2 * max_count, job, error);
}

static gpointer find_few(const PlSystem *system, guint64 kind, PlJob *job, GError **error)
{
    const guint64 max_count = FEW + (guint64)system->n_places + system->n_transitions;
    return enumerate(system, (PlKind)kind, max_count, WEIGHTS_PER_FEW * max_count, MIN_RAYS, job, error);
}

static const PlAnalysis all_analysis = {PL_SCOPE_ARCS, find_all, (GDestroyNotify)pl_semiflows_free};
static const PlAnalysis few_analysis = {PL_SCOPE_ARCS, find_few, (GDestroyNotify)pl_semiflows_free};

static guint64 argument_for(PlKind kind, const PlJob *job)
{
    return 2 * MIN(job->limits.max_semiflows, MAX_SEMIFLOWS) + (kind == PL_TRANSITION);
}

/* Under varying arcs the P-semiflows are those that every weight keeps, and T-semiflows are refused. */
static const PlSystem *system_for(const PlSystem *system, PlKind kind)
{
    return kind == PL_PLACE ? pl_constant_relaxation(system) : system;
}

const PlSemiflows *pl_semiflows_peek(const PlSystem *system, PlKind kind, const PlJob *job)
{
    const PlSemiflows *few = pl_system_peek(system_for(system, kind), &few_analysis, kind);
    if (few && few->complete && few->n <= job->limits.max_semiflows)
        return few;
    return pl_system_peek(system_for(system, kind), &all_analysis, argument_for(kind, job));
}

const PlSemiflows *pl_semiflows(const PlSystem *system, PlKind kind, PlJob *job, GError **error)
{
    const PlSemiflows *known = pl_semiflows_peek(system, kind, job);
    return known ? known
                 : pl_structure_result(system_for(system, kind), &all_analysis, argument_for(kind, job), job,
                                       error);
}

const PlSemiflows *pl_few_semiflows(const PlSystem *system, PlKind kind, PlJob *job, GError **error)
{
    return pl_structure_result(system_for(system, kind), &few_analysis, kind, job, error);
}

int pl_semiflow_compare(const void *left, const void *right)
{
    const PlSemiflow *a = left, *b = right;
    for (guint i = 0; i < a->n && i < b->n; i++)
        if (a->at[i].node != b->at[i].node)
            return a->at[i].node < b->at[i].node ? -1 : 1;
    return 0;
}

PlInteger pl_semiflow_weight(PlSemiflow semiflow, guint32 node)
{
    guint low = 0, high = semiflow.n;
    while (low < high) {
        const guint middle = (low + high) / 2;
        if (semiflow.at[middle].node < node)
            low = middle + 1;
        else
            high = middle;
    }
    return low < semiflow.n && semiflow.at[low].node == node ? semiflow.at[low].weight : 0;
}

PlInteger pl_semiflow_tokens(const PlSystem *system, PlSemiflow semiflow, PlIntegerPool *pool)
{
    PlInteger sum = 0;
    for (guint i = 0; i < semiflow.n; i++)
        if (system->marking[semiflow.at[i].node])
            sum =
                pl_integer_combine(pool, 1, sum, semiflow.at[i].weight, system->marking[semiflow.at[i].node]);
    return sum;
}

char *pl_semiflow_describe(const PlSystem *system, PlKind kind, PlSemiflow semiflow, guint most)
{
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < MIN(semiflow.n, most); i++) {
        const PlWeight term = semiflow.at[i];
        if (i > 0)
            g_string_append(text, " + ");
        if (term.weight != 1) {
            pl_integer_append(text, term.weight);
            g_string_append(text, "·");
        }
        g_string_append(text, kind == PL_PLACE ? system->places[term.node].name
                                               : system->transitions[term.node].name);
    }
    if (semiflow.n > most)
        g_string_append_printf(text, ngettext(" + … (%u more)", " + … (%u more)", semiflow.n - most),
                               semiflow.n - most);
    if (kind == PL_PLACE) {
        g_autoptr(PlIntegerPool) pool = pl_integer_pool_new();
        g_string_append(text, " = ");
        pl_integer_append(text, pl_semiflow_tokens(system, semiflow, pool));
    }
    return g_string_free(text, FALSE);
}
