/* The reachability graph, and the tangible Markov chain that is left when vanishing markings are eliminated.
 */
#include "analysis/markov/vanishing.h"
#include "ui/view/working/private.h"

#define MAX_FIRINGS 50000 /* arcs of the graph, and rates of the chain */
#define MAX_GRAPH_BYTES 64000000
#define MAX_DENSE 200 /* markings for which the generator is also written out in full */

typedef struct {
    const PlSystem *system;
    const PlSpace *space;
    const PlSolution *solution;
    GPtrArray *states; /* PlSheetLine *: M0, M1… are tangible and V0, V1… vanishing */
    PlNodes tangible;  /* their states */
} Chain;

static const PlSheetLine *tangible_line(const Chain *chain, guint index)
{
    return chain->states->pdata[chain->tangible.at[index]];
}

static double probability(const Chain *chain, guint index)
{
    return pl_solution_probability(chain->solution, chain->tangible.at[index]);
}

static void name_states(Chain *chain)
{
    g_autofree gint32 *marking = g_new(gint32, chain->system->n_places);
    for (guint32 state = 0; state < pl_space_n_states(chain->space); state++) {
        const gboolean tangible = pl_space_is_tangible(chain->space, state);
        PlSheetLine *line = pl_sheet_line(chain->states, "%c%u", tangible ? 'M' : 'V',
                                          tangible ? chain->tangible.n : state - chain->tangible.n);
        if (tangible)
            pl_nodes_add(&chain->tangible, state);
        pl_space_marking(chain->space, state, marking);
        for (guint32 p = 0; p < chain->system->n_places; p++)
            if (marking[p] > 0)
                pl_nodes_add(&line->places, p);
    }
}

static void add_markings(PlSheetTable *table, const Chain *chain, gboolean tangible)
{
    for (guint32 state = 0; state < chain->states->len; state++) {
        if (!pl_space_is_tangible(chain->space, state) != !tangible)
            continue;
        const PlSheetLine *line = chain->states->pdata[state];
        g_autofree char *marking = pl_space_describe(chain->space, state);
        pl_sheet_line_join(pl_sheet_line(table->rows, "%s: %s", line->name, marking), line);
        if (tangible)
            pl_sheet_number(table, pl_solution_probability(chain->solution, state));
    }
}

static void add_firings(PlSheet *sheet, const Chain *chain)
{
    PlSheetTable *table = pl_sheet_table(
        sheet, "firings", _("Reachability graph"),
        _("A firing from a tangible marking (M) has a rate. One from a vanishing marking (V) has a "
          "probability: its weight over the sum of the weights."),
        N_("Firing"), N_("Rate or probability"), NULL);
    for (guint32 state = 0; state < chain->states->len; state++) {
        const PlSheetLine *from = chain->states->pdata[state];
        const guint count = pl_space_n_firings_from(chain->space, state);
        double total = 0;
        for (guint i = 0; i < count; i++)
            total += pl_space_firing(chain->space, state, i).rate;
        for (guint i = 0; i < count; i++) {
            const PlFiring firing = pl_space_firing(chain->space, state, i);
            const PlSheetLine *to = chain->states->pdata[firing.target];
            PlSheetLine *row = pl_sheet_line(table->rows, "%s → %s: %s", from->name, to->name,
                                             chain->system->transitions[firing.transition].name);
            pl_nodes_add(&pl_sheet_line_join(row, from)->transitions, firing.transition);
            pl_sheet_number(table, firing.rate / (pl_space_is_tangible(chain->space, state) ? 1 : total));
        }
    }
}

static gboolean refuse(GError **error)
{
    return pl_fail_because(
        error, PL_ERROR_LIMIT, "too-large-to-show",
        _("the chain is shown for at most %s tangible markings and %s firings or rates, and "
          "this one has more; try fewer tokens"),
        pl_count(PL_WORKING_MAX_MARKINGS).text, pl_count(MAX_FIRINGS).text);
}

/* Adds the row of a tangible marking, given its rate into each state. */
static void add_generator_row(GArray *generator, const Chain *chain, guint32 row, double *rates)
{
    double leaving = 0;
    for (guint32 j = 0; j < chain->tangible.n; j++)
        leaving += j == row ? 0 : rates[chain->tangible.at[j]];
    rates[chain->tangible.at[row]] = -leaving;
    for (guint32 j = 0; j < chain->tangible.n; j++) {
        const PlSheetEntry entry = {row, j, rates[chain->tangible.at[j]]};
        if (entry.value != 0)
            g_array_append_val(generator, entry);
    }
}

static gboolean find_generator(PlSheet *sheet, const Chain *chain, const PlJob *job, GError **error)
{
    PlBudget budget = {.limit = job->limits.max_memory};
    g_auto(PlChain) arcs = {0};
    if (!pl_chain_init_from(&arcs, chain->space, NULL, &budget, error))
        return FALSE;
    g_autoptr(PlVanishing) vanishing = pl_vanishing_new(chain->space, &arcs, &budget, job, error);
    if (!vanishing)
        return FALSE;
    sheet->generator = g_array_new(FALSE, FALSE, sizeof(PlSheetEntry));
    for (guint32 i = 0; i < chain->tangible.n; i++) {
        const guint32 state = chain->tangible.at[i];
        g_autofree double *rates = g_new0(double, arcs.n);
        for (guint32 arc = arcs.start[state]; arc < arcs.start[state + 1]; arc++)
            rates[arcs.target[arc]] += pl_chain_rate(&arcs, arc);
        pl_vanishing_drain(vanishing, rates);
        add_generator_row(sheet->generator, chain, i, rates);
        if (sheet->generator->len > MAX_FIRINGS + chain->tangible.n)
            return refuse(error);
        if (!pl_job_continues(job, error))
            return FALSE;
    }
    return TRUE;
}

static void add_rates(PlSheet *sheet, const Chain *chain)
{
    PlSheetTable *table = pl_sheet_table(
        sheet, "rates", _("Tangible chain"),
        _("Each rate adds up the timed firings from one marking, each times the probability that it comes to "
          "rest in the other."),
        N_("Markings"), N_("Rate"), NULL);
    for (guint i = 0; i < sheet->generator->len; i++) {
        const PlSheetEntry entry = g_array_index(sheet->generator, PlSheetEntry, i);
        if (entry.row == entry.column)
            continue;
        const PlSheetLine *from = tangible_line(chain, entry.row), *to = tangible_line(chain, entry.column);
        pl_sheet_line_join(
            pl_sheet_line_join(pl_sheet_line(table->rows, "%s → %s", from->name, to->name), from), to);
        pl_sheet_number(table, entry.value);
    }
}

static void add_balance(PlSheetTable *table, const Chain *chain, const double *dense, guint j)
{
    const guint n = chain->tangible.n;
    g_autoptr(GString) out = g_string_new(NULL), in = g_string_new(NULL);
    for (guint i = 0; i < n; i++) {
        g_autofree char *name = g_strdup_printf("π%u", i);
        pl_sum_add(i == j ? out : in, fabs(dense[i * n + j]), name);
    }
    const PlSheetLine *state = tangible_line(chain, j);
    pl_sheet_line_join(
        pl_sheet_line(table->rows, "%s: %s = %s", state->name, pl_sum_text(out), pl_sum_text(in)), state);
    pl_sheet_number(table, -dense[j * n + j] * probability(chain, j));
}

static void add_dense(PlSheet *sheet, const Chain *chain)
{
    const guint n = chain->tangible.n;
    g_autofree double *dense = g_new0(double, (gsize)n *n);
    for (guint i = 0; i < sheet->generator->len; i++) {
        const PlSheetEntry entry = g_array_index(sheet->generator, PlSheetEntry, i);
        dense[entry.row * n + entry.column] = entry.value;
    }
    PlSheetTable *table = pl_sheet_table(sheet, "generator", _("Generator Q"),
                                         _("The diagonal makes each row add up to 0."), N_("From"), NULL);
    PlSheetTable *balance = pl_sheet_table(sheet, "balance", _("Balance equations, π·Q = 0"),
                                           _("The flow out of each marking equals the flow into it."),
                                           N_("Equation"), N_("Each side"), NULL);
    for (guint i = 0; i < n; i++) {
        const PlSheetLine *state = tangible_line(chain, i);
        pl_sheet_line_join(pl_sheet_line(table->columns, "%s", state->name), state);
        pl_sheet_line_join(pl_sheet_line(table->rows, "%s", state->name), state);
        for (guint j = 0; j < n; j++)
            pl_sheet_number(table, dense[i * n + j]);
        add_balance(balance, chain, dense, i);
    }
}

static PlSpace *explore(const PlWorkingCall *call, GError **error)
{
    PlJob job = *call->job;
    job.limits.max_states = MIN(job.limits.max_states, PL_WORKING_MAX_MARKINGS);
    job.limits.max_memory = MIN(job.limits.max_memory, MAX_GRAPH_BYTES);
    g_autoptr(GError) why = NULL;
    g_autoptr(PlSpace) space = pl_space_explore(call->system, &job, &why);
    if (space && pl_space_n_firings(space) <= MAX_FIRINGS)
        return g_steal_pointer(&space);
    if (space || (why->code == PL_ERROR_LIMIT && job.limits.max_states == PL_WORKING_MAX_MARKINGS))
        refuse(error);
    else
        g_propagate_error(error, g_steal_pointer(&why));
    return NULL;
}

gboolean pl_work_chain(const PlWorkingCall *call, PlSheet *sheet, GError **error)
{
    g_autoptr(PlSpace) space = pl_check_markovian(call->system, error) ? explore(call, error) : NULL;
    g_autoptr(PlSolution) solution = space ? pl_solve(space, NULL, call->job, error) : NULL;
    if (!solution)
        return FALSE;
    g_autoptr(GPtrArray) states = pl_sheet_lines_new();
    Chain chain = {call->system, space, solution, states, {0}};
    name_states(&chain);
    g_auto(PlNodes) tangible = chain.tangible;
    if (!find_generator(sheet, &chain, call->job, error))
        return FALSE;

    pl_sheet_result(sheet, g_strdup(_("Tangible markings")), tangible.n, PL_EXACT);
    sheet->summary = g_strdup_printf(
        solution->n_recurrent_classes > 1
            ? _("The net starts in %s. The chain has several recurrent classes, so π·Q = 0 has many "
                "solutions. This one weighs each class by the probability of reaching it.")
            : _("The net starts in %s. The probabilities π solve π·Q = 0 and add up to 1."),
        ((const PlSheetLine *)states->pdata[0])->name);
    add_markings(pl_sheet_table(sheet, "markings", _("Tangible markings"), NULL, N_("Marking"),
                                N_("Probability"), NULL),
                 &chain, TRUE);
    if (tangible.n < states->len)
        add_markings(pl_sheet_table(sheet, "vanishing", _("Vanishing markings"),
                                    _("An immediate transition is enabled, so no time is spent in these."),
                                    N_("Marking"), NULL),
                     &chain, FALSE);
    add_firings(sheet, &chain);
    add_rates(sheet, &chain);
    if (tangible.n <= MAX_DENSE)
        add_dense(sheet, &chain);
    return TRUE;
}
