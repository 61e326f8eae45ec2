/* Any linear program and its dual, line by line, with their solutions. */
#include "ui/view/working/private.h"

/* A sum this small beside its terms is their rounding. */
#define CANCELLATION 1e-13

/* The program by rows, or its dual by columns. */
typedef struct {
    const PlSheet *sheet;
    gboolean is_dual;
    const GPtrArray *unknowns, *lines;
    double *values; /* by unknown; NULL when there is no optimum */
} Side;

static double coefficient(const Side *side, guint line, guint unknown)
{
    return pl_lp_listed(side->sheet->program, side->is_dual ? unknown : line, side->is_dual ? line : unknown);
}

static const char *name_at(const GPtrArray *lines, guint index)
{
    return ((const PlSheetLine *)lines->pdata[index])->name;
}

static const char *relation_text(PlLpRelation relation)
{
    return relation == PL_LP_EQUAL ? "=" : relation == PL_LP_AT_MOST ? "≤" : "≥";
}

static void add_objective(PlSheetTable *table, const Side *side)
{
    const PlLpListing *program = side->sheet->program;
    g_autoptr(GString) sum = g_string_new(NULL);
    PlSheetLine *row = pl_sheet_line(table->rows, "%s", side->is_dual ? "min" : "max");
    double total = 0;
    for (guint j = 0; j < side->unknowns->len; j++) {
        const double cost = side->is_dual ? program->right[j] : program->cost[j];
        pl_sum_add(sum, cost, name_at(side->unknowns, j));
        if (cost != 0)
            pl_sheet_line_join(row, side->unknowns->pdata[j]);
        total += cost * (side->values ? side->values[j] : NAN);
    }
    g_autofree char *sense = row->name;
    row->name = g_strdup_printf("%s %s", sense, pl_sum_text(sum));
    if (side->values)
        pl_sheet_number(table, total);
}

static void add_constraint(PlSheetTable *table, const Side *side, guint i)
{
    const PlLpListing *program = side->sheet->program;
    g_autoptr(GString) sum = g_string_new(NULL);
    double total = 0, size = 0;
    for (guint j = 0; j < side->unknowns->len; j++) {
        const double term = coefficient(side, i, j) * (side->values ? side->values[j] : 0);
        pl_sum_add(sum, coefficient(side, i, j), name_at(side->unknowns, j));
        total += term;
        size += fabs(term);
    }
    const double right = side->is_dual ? program->cost[i] : program->right[i];
    PlSheetLine *row = pl_sheet_line(table->rows, "%s: %s %s %s%s", name_at(side->lines, i), pl_sum_text(sum),
                                     relation_text(side->is_dual ? PL_LP_AT_LEAST : program->relation[i]),
                                     right < 0 ? "−" : "", pl_sheet_number_text(fabs(right)).text);
    pl_sheet_line_join(row, side->lines->pdata[i]);
    for (guint j = 0; j < side->unknowns->len; j++)
        if (coefficient(side, i, j) != 0)
            pl_sheet_line_join(row, side->unknowns->pdata[j]);
    if (side->values)
        pl_sheet_number(table, fabs(total) <= CANCELLATION * size ? 0 : total);
}

static const char *range_text(const Side *side, guint j)
{
    const PlLpListing *program = side->sheet->program;
    if (!side->is_dual)
        return program->is_zero[j] ? "= 0" : "≥ 0";
    return program->relation[j] == PL_LP_EQUAL ? "±" : program->relation[j] == PL_LP_AT_MOST ? "≥ 0" : "≤ 0";
}

static void add_side(PlSheet *sheet, const Side *side)
{
    PlSheetTable *table = pl_sheet_table(
        sheet, side->is_dual ? "dual" : "primal", side->is_dual ? _("Dual program") : _("Program"),
        side->is_dual ? _("It has a variable for each constraint of the program, and a constraint for each "
                          "variable. The two optima are equal.")
                      : _("Each constraint is named after its dual variable."),
        N_("Objective and constraints"), side->values ? N_("Left side") : NULL, NULL);
    add_objective(table, side);
    for (guint i = 0; i < side->lines->len; i++)
        if (!side->is_dual || !sheet->program->is_zero[i])
            add_constraint(table, side, i);

    table = pl_sheet_table(sheet, side->is_dual ? "dual-solution" : "solution",
                           side->is_dual ? _("Dual solution") : _("Solution"),
                           side->values ? _("Other values may reach the same optimum.")
                                        : _("The program is unbounded, so its dual has no solution."),
                           N_("Variable"), N_("Sign"), side->values ? N_("Value") : NULL, NULL);
    for (guint j = 0; j < side->unknowns->len; j++) {
        pl_sheet_line_join(pl_sheet_line(table->rows, "%s", name_at(side->unknowns, j)),
                           side->unknowns->pdata[j]);
        pl_sheet_text(table, range_text(side, j), NAN);
        if (side->values)
            pl_sheet_number(table, side->values[j]);
    }
}

gboolean pl_work_program(PlSheet *sheet, PlLp *lp, double *optimum, const PlJob *job, GError **error)
{
    const PlLpStatus status = pl_lp_solve_exactly(lp, PL_LP_MAXIMISE, job, error);
    if (status == PL_LP_FAILED)
        return FALSE;
    const gboolean solved = status == PL_LP_OPTIMAL;
    *optimum = solved ? pl_lp_objective(lp) : INFINITY;
    sheet->program = pl_lp_list(lp);
    g_autofree double *values = solved ? g_new0(double, sheet->variables->len + 1) : NULL;
    g_autofree double *duals = solved ? g_new0(double, sheet->constraints->len + 1) : NULL;
    for (guint j = 0; solved && j < sheet->variables->len; j++)
        values[j] = pl_lp_value(lp, j);
    for (guint i = 0; solved && i < sheet->constraints->len; i++)
        duals[i] = pl_lp_dual(lp, i);
    add_side(sheet, &(Side){sheet, FALSE, sheet->variables, sheet->constraints, values});
    add_side(sheet, &(Side){sheet, TRUE, sheet->constraints, sheet->variables, duals});
    return TRUE;
}
