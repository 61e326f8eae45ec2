/* A basis of the flows, from the reduced row echelon form in exact rationals. */
#include <gmp.h>

#include "analysis/structure/method.h"
#include "ui/view/working/private.h"

/* The equations of the flows of one kind of node: a column for each such node. */
typedef struct {
    guint n_rows, n_columns, rank;
    mpq_t *at;
    guint32 *pivot_row; /* by column, or PL_NONE */
} Equations;

static mpq_ptr entry(const Equations *equations, guint row, guint column)
{
    return equations->at[(gsize)row * equations->n_columns + column];
}

static Equations equations_new(const PlSystem *system, PlKind kind)
{
    const guint n_rows = kind == PL_PLACE ? system->n_transitions : system->n_places,
                n_columns = kind == PL_PLACE ? system->n_places : system->n_transitions;
    const Equations equations = {n_rows, n_columns, 0, g_new(mpq_t, (gsize)n_rows * n_columns),
                                 g_new(guint32, n_columns)};
    for (guint row = 0; row < n_rows; row++) {
        const PlRow change = kind == PL_PLACE ? system->transitions[row].change : system->places[row].change;
        for (guint column = 0; column < n_columns; column++) {
            mpq_init(entry(&equations, row, column));
            mpq_set_si(entry(&equations, row, column), pl_row_weight(change, column), 1);
        }
    }
    return equations;
}

static void equations_clear(Equations *equations)
{
    for (gsize i = 0; i < (gsize)equations->n_rows * equations->n_columns; i++)
        mpq_clear(equations->at[i]);
    g_free(equations->at);
    g_free(equations->pivot_row);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Equations, equations_clear)

/* Subtracts the multiple of the pivot row that clears a row's entry in the pivot's column. */
static void eliminate(const Equations *equations, guint row, guint pivot_row, guint column)
{
    mpq_t factor, term;
    mpq_inits(factor, term, NULL);
    mpq_div(factor, entry(equations, row, column), entry(equations, pivot_row, column));
    for (guint j = column; j < equations->n_columns; j++) {
        if (mpq_sgn(entry(equations, pivot_row, j)) == 0)
            continue;
        mpq_mul(term, factor, entry(equations, pivot_row, j));
        mpq_sub(entry(equations, row, j), entry(equations, row, j), term);
    }
    mpq_clears(factor, term, NULL);
}

static gboolean reduce(Equations *equations, const PlJob *job, GError **error)
{
    for (guint column = 0; column < equations->n_columns; column++) {
        guint found = equations->rank;
        while (found < equations->n_rows && mpq_sgn(entry(equations, found, column)) == 0)
            found++;
        equations->pivot_row[column] = found < equations->n_rows ? equations->rank : PL_NONE;
        if (found == equations->n_rows)
            continue;
        const guint pivot_row = equations->rank++;
        for (guint j = column; j < equations->n_columns; j++)
            mpq_swap(entry(equations, found, j), entry(equations, pivot_row, j));
        for (guint row = 0; row < equations->n_rows; row++) {
            if (row == pivot_row || mpq_sgn(entry(equations, row, column)) == 0)
                continue;
            if (!pl_job_continues(job, error))
                return FALSE;
            eliminate(equations, row, pivot_row, column);
        }
    }
    return TRUE;
}

/* A weight of the flow in which one free unknown is 1 and the others are 0. */
static void find_weight(mpq_ptr weight, const Equations *equations, guint unknown, guint column)
{
    const guint32 row = equations->pivot_row[column];
    mpq_set_ui(weight, column == unknown, 1);
    if (row != PL_NONE) {
        mpq_div(weight, entry(equations, row, unknown), entry(equations, row, column));
        mpq_neg(weight, weight);
    }
}

static char *digits_of(mpz_srcptr value)
{
    return mpz_get_str(g_malloc(mpz_sizeinbase(value, 10) + 2), 10, value);
}

static void add_term(GString *sum, const char *digits, const char *name)
{
    const gboolean negative = digits[0] == '-', unit = g_str_equal(digits + negative, "1");
    g_autofree char *term = unit ? g_strdup(name) : g_strdup_printf("%s·%s", digits + negative, name);
    pl_sum_add(sum, negative ? -1 : 1, term);
}

/* Adds that flow, in the least integers, as a row of weights and as a sum. */
static void add_flow(PlSheetTable *weights, PlSheetTable *sums, const PlSystem *system, PlKind kind,
                     const Equations *equations, guint unknown)
{
    mpq_t weight;
    mpz_t scale, whole, tokens;
    mpq_init(weight);
    mpz_inits(scale, whole, tokens, NULL);
    mpz_set_ui(scale, 1);
    for (guint node = 0; node < equations->n_columns; node++) {
        find_weight(weight, equations, unknown, node);
        mpz_lcm(scale, scale, mpq_denref(weight));
    }
    PlSheetLine *row =
        pl_sheet_line(weights->rows, "%c%u", kind == PL_PLACE ? 'y' : 'x', sums->rows->len + 1);
    g_autoptr(GString) sum = g_string_new(NULL);
    for (guint node = 0; node < equations->n_columns; node++) {
        find_weight(weight, equations, unknown, node);
        mpz_divexact(whole, scale, mpq_denref(weight));
        mpz_mul(whole, whole, mpq_numref(weight));
        g_autofree char *digits = digits_of(whole);
        pl_sheet_text(weights, digits, g_ascii_strtod(digits, NULL));
        if (mpz_sgn(whole) == 0)
            continue;
        add_term(sum, digits, pl_system_node_name(system, kind, node));
        pl_nodes_add(kind == PL_PLACE ? &row->places : &row->transitions, node);
        if (kind == PL_PLACE)
            mpz_addmul_ui(tokens, whole, (gulong)system->marking[node]);
    }
    pl_sheet_line_join(pl_sheet_line(sums->rows, "%s: %s", row->name, sum->str), row);
    g_autofree char *total = digits_of(tokens);
    if (kind == PL_PLACE)
        pl_sheet_text(sums, total, g_ascii_strtod(total, NULL));
    mpq_clear(weight);
    mpz_clears(scale, whole, tokens, NULL);
}

static gboolean add_basis(const PlWorkingCall *call, PlSheet *sheet, PlKind kind, GError **error)
{
    g_auto(Equations) equations = equations_new(call->system, kind);
    if (!reduce(&equations, call->job, error))
        return FALSE;
    pl_sheet_result(sheet, g_strdup(_("Rank of C")), equations.rank, PL_EXACT);
    PlSheetTable *sums =
        kind == PL_PLACE
            ? pl_sheet_table(sheet, "p-flows", _("P-flows, y·C = 0"),
                             _("Each weighted sum of tokens is the same in every reachable marking."),
                             N_("Flow"), N_("Tokens"), NULL)
            : pl_sheet_table(sheet, "t-flows", _("T-flows, C·x = 0"),
                             _("Each weighted sum of firings leaves the marking as it was."), N_("Flow"),
                             NULL);
    PlSheetTable *weights =
        kind == PL_PLACE
            ? pl_sheet_table(sheet, "p-weights", _("Weights of the P-flows"), NULL, N_("Flow"), NULL)
            : pl_sheet_table(sheet, "t-weights", _("Weights of the T-flows"), NULL, N_("Flow"), NULL);
    for (guint32 node = 0; node < equations.n_columns; node++)
        pl_sheet_node_line(weights->columns, NULL, call->system, kind, node);
    for (guint32 node = 0; node < equations.n_columns; node++) {
        if (!pl_job_continues(call->job, error))
            return FALSE;
        if (equations.pivot_row[node] == PL_NONE)
            add_flow(weights, sums, call->system, kind, &equations, node);
    }
    return TRUE;
}

gboolean pl_work_flows(const PlWorkingCall *call, PlSheet *sheet, GError **error)
{
    sheet->summary =
        g_strdup(_("Gauss–Jordan elimination, in the order of the nodes, gives one flow for each "
                   "free unknown. Weights may be negative. Every flow is a combination of these, "
                   "so another basis may be right too."));
    return pl_method_check(&pl_method_structure, call->system, error) &&
           add_basis(call, sheet, PL_PLACE, error) && add_basis(call, sheet, PL_TRANSITION, error);
}
