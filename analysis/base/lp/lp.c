/* The program is kept here and copied into GLPK when it is solved. So GLPK runs only under run_guarded(),
 * and losing its state, which is the one way out of a fault or a cancelled solution, loses only the basis. */
#include "analysis/base/lp/lp.h"

#include <glpk.h>
#include <setjmp.h>

#include "analysis/base/lp/certificate.h"

#define TOLERANCE 1e-9
#define POLL_MILLISECONDS 10
#define FIRST_EXACT_SLICE 16

struct PlLp {
    GArray *rows, *columns; /* of PlLpLine */
    GArray *coefficients;
    gboolean matrix_changed, costs_changed;
    double objective;
    double patience; /* what is left for the exact solver, in pivots times rows */

    glp_prob *problem;
    guint generation; /* of the thread's GLPK, when `problem` was made */
};

/* GLPK's own state is per thread, and this goes with it. */
static _Thread_local struct {
    guint generation, n_problems;
} environment;

PlLp *pl_lp_new(void)
{
    PlLp *lp = g_new0(PlLp, 1);
    lp->patience = INFINITY;
    lp->rows = g_array_new(FALSE, FALSE, sizeof(PlLpLine));
    lp->columns = g_array_new(FALSE, FALSE, sizeof(PlLpLine));
    lp->coefficients = g_array_new(FALSE, FALSE, sizeof(PlLpCoefficient));
    return lp;
}

static void drop_environment(void)
{
    glp_free_env();
    environment.generation++;
    environment.n_problems = 0;
}

static gboolean has_problem(const PlLp *lp)
{
    return lp->problem && lp->generation == environment.generation;
}

void pl_lp_free(PlLp *lp)
{
    if (!lp)
        return;
    if (has_problem(lp)) {
        glp_delete_prob(lp->problem);
        if (--environment.n_problems == 0)
            drop_environment();
    }
    g_array_unref(lp->rows);
    g_array_unref(lp->columns);
    g_array_unref(lp->coefficients);
    g_free(lp);
}

static PlLpLine *line_at(const GArray *lines, guint index)
{
    g_assert(index < lines->len);
    return &g_array_index(lines, PlLpLine, index);
}

static guint add_lines(GArray *lines, guint count, double lower, double upper)
{
    guint first = lines->len;
    g_array_set_size(lines, first + count);
    for (guint i = first; i < lines->len; i++)
        *line_at(lines, i) = (PlLpLine){.lower = lower, .upper = upper, .changed = TRUE};
    return first;
}

guint pl_lp_add_columns(PlLp *lp, guint count, double lower, double upper)
{
    return add_lines(lp->columns, count, lower, upper);
}

guint pl_lp_add_rows(PlLp *lp, guint count, double lower, double upper)
{
    return add_lines(lp->rows, count, lower, upper);
}

void pl_lp_add(PlLp *lp, guint row, guint column, double value)
{
    g_assert(row < lp->rows->len && column < lp->columns->len);
    PlLpCoefficient coefficient = {row, column, value};
    g_array_append_val(lp->coefficients, coefficient);
    lp->matrix_changed = TRUE;
}

static void set_bounds(PlLpLine *line, double lower, double upper)
{
    line->lower = lower;
    line->upper = upper;
    line->changed = TRUE;
}

void pl_lp_set_column_bounds(PlLp *lp, guint column, double lower, double upper)
{
    set_bounds(line_at(lp->columns, column), lower, upper);
}

void pl_lp_set_row_bounds(PlLp *lp, guint row, double lower, double upper)
{
    set_bounds(line_at(lp->rows, row), lower, upper);
}

void pl_lp_set_cost(PlLp *lp, guint column, double cost)
{
    PlLpLine *line = line_at(lp->columns, column);
    if (line->cost != cost)
        line->changed = lp->costs_changed = TRUE;
    line->cost = cost;
}

void pl_lp_clear_costs(PlLp *lp)
{
    for (guint column = 0; column < lp->columns->len; column++)
        pl_lp_set_cost(lp, column, 0);
}

static int compare_coefficients(gconstpointer first, gconstpointer second)
{
    const PlLpCoefficient *a = first, *b = second;
    if (a->row != b->row)
        return a->row < b->row ? -1 : 1;
    return (a->column > b->column) - (a->column < b->column);
}

/* Sorts by row and sums repeated entries. FALSE when one is not finite. */
static gboolean merge_coefficients(GArray *coefficients)
{
    g_array_sort(coefficients, compare_coefficients);
    PlLpCoefficient *all = (PlLpCoefficient *)coefficients->data;
    guint kept = 0;
    gboolean finite = TRUE;
    for (guint i = 0; i < coefficients->len; i++) {
        if (kept > 0 && compare_coefficients(&all[kept - 1], &all[i]) == 0)
            all[kept - 1].value += all[i].value;
        else
            all[kept++] = all[i];
        finite = finite && isfinite(all[kept - 1].value);
    }
    g_array_set_size(coefficients, kept);
    return finite;
}

/* What can be said of the lines without solving: PL_LP_OPTIMAL when nothing is wrong with them. */
static PlLpStatus check_lines(const GArray *lines)
{
    for (guint i = 0; i < lines->len; i++) {
        const PlLpLine *line = line_at(lines, i);
        if (isnan(line->lower) || isnan(line->upper) || !isfinite(line->cost))
            return PL_LP_FAILED;
        if (line->lower > line->upper || line->lower == INFINITY || line->upper == -INFINITY)
            return PL_LP_INFEASIBLE;
    }
    return PL_LP_OPTIMAL;
}

static int bound_type(const PlLpLine *line)
{
    if (line->lower == line->upper)
        return GLP_FX;
    if (isinf(line->lower))
        return isinf(line->upper) ? GLP_FR : GLP_UP;
    return isinf(line->upper) ? GLP_LO : GLP_DB;
}

static void load_matrix(PlLp *lp)
{
    int count = (int)lp->coefficients->len;
    int *rows = glp_alloc(count + 1, sizeof(int)), *columns = glp_alloc(count + 1, sizeof(int));
    double *values = glp_alloc(count + 1, sizeof(double));
    for (int i = 1; i <= count; i++) {
        const PlLpCoefficient *coefficient = &g_array_index(lp->coefficients, PlLpCoefficient, i - 1);
        rows[i] = (int)coefficient->row + 1;
        columns[i] = (int)coefficient->column + 1;
        values[i] = coefficient->value;
    }
    glp_load_matrix(lp->problem, count, rows, columns, values);
    glp_free(rows);
    glp_free(columns);
    glp_free(values);
    glp_scale_prob(lp->problem, GLP_SF_GM | GLP_SF_EQ | GLP_SF_2N | GLP_SF_SKIP);
}

/* GLPK needs a row and a column, so an empty program gets a free row and a column fixed at 0. */
static void load(PlLp *lp, gboolean fresh)
{
    int new_rows = (int)MAX(lp->rows->len, 1) - glp_get_num_rows(lp->problem);
    int new_columns = (int)MAX(lp->columns->len, 1) - glp_get_num_cols(lp->problem);
    if (new_rows > 0)
        glp_add_rows(lp->problem, new_rows);
    if (new_columns > 0)
        glp_add_cols(lp->problem, new_columns);
    for (guint i = 0; i < lp->rows->len; i++) {
        PlLpLine *row = line_at(lp->rows, i);
        if (fresh || row->changed)
            glp_set_row_bnds(lp->problem, (int)i + 1, bound_type(row), row->lower, row->upper);
        row->changed = FALSE;
    }
    for (guint i = 0; i < lp->columns->len; i++) {
        PlLpLine *column = line_at(lp->columns, i);
        if (fresh || column->changed) {
            glp_set_col_bnds(lp->problem, (int)i + 1, bound_type(column), column->lower, column->upper);
            glp_set_obj_coef(lp->problem, (int)i + 1, column->cost);
        }
        column->changed = FALSE;
    }
    if (fresh || lp->matrix_changed)
        load_matrix(lp);
    if (fresh)
        glp_adv_basis(lp->problem, 0);
    lp->matrix_changed = lp->costs_changed = FALSE;
}

static PlLpStatus read_solution(PlLp *lp)
{
    switch (glp_get_status(lp->problem)) {
    case GLP_OPT:
        break;
    case GLP_NOFEAS:
        return PL_LP_INFEASIBLE;
    case GLP_UNBND:
        return PL_LP_UNBOUNDED;
    default:
        return PL_LP_FAILED;
    }
    lp->objective = glp_get_obj_val(lp->problem);
    for (guint i = 0; i < lp->rows->len; i++) {
        line_at(lp->rows, i)->value = glp_get_row_prim(lp->problem, (int)i + 1);
        line_at(lp->rows, i)->dual = glp_get_row_dual(lp->problem, (int)i + 1);
    }
    for (guint i = 0; i < lp->columns->len; i++) {
        line_at(lp->columns, i)->value = glp_get_col_prim(lp->problem, (int)i + 1);
        line_at(lp->columns, i)->dual = glp_get_col_dual(lp->problem, (int)i + 1);
    }
    return PL_LP_OPTIMAL;
}

/* Tries the basis at hand, and after a singular basis or a stall the slack basis with GLPK's tolerances. */
static gboolean run_simplex(PlLp *lp, int method)
{
    glp_smcp defaults;
    glp_init_smcp(&defaults);
    defaults.msg_lev = GLP_MSG_ON;
    defaults.out_frq = POLL_MILLISECONDS;
    defaults.it_lim = (int)MIN(1000 + 20 * (guint64)(lp->rows->len + lp->columns->len), G_MAXINT);

    glp_smcp strict = defaults;
    strict.meth = method;
    strict.tol_bnd = strict.tol_dj = TOLERANCE;
    if (glp_simplex(lp->problem, &strict) == 0 && glp_get_status(lp->problem) != GLP_INFEAS)
        return TRUE;
    glp_std_basis(lp->problem);
    return glp_simplex(lp->problem, &defaults) == 0;
}

/* The exact solver allocates through GMP, so it is not jumped out of but run in growing slices. */
static gboolean run_exact(PlLp *lp, const PlJob *job)
{
    glp_smcp options;
    glp_init_smcp(&options);
    options.msg_lev = GLP_MSG_OFF;
    options.it_lim = FIRST_EXACT_SLICE;
    glp_term_out(GLP_OFF);
    int code = GLP_EITLIM;
    for (; code == GLP_EITLIM && lp->patience > 0 && pl_job_continues(job, NULL);
         options.it_lim += options.it_lim / 2) {
        const int before = glp_get_it_cnt(lp->problem);
        code = glp_exact(lp->problem, &options);
        lp->patience -= (1.0 + glp_get_it_cnt(lp->problem) - before) * lp->rows->len;
        if ((code == GLP_EBADB || code == GLP_ESING) && options.it_lim == FIRST_EXACT_SLICE) {
            glp_std_basis(lp->problem);
            code = GLP_EITLIM;
        }
    }
    return code == 0;
}

typedef struct {
    jmp_buf exit;
    const PlJob *job;
} Guard;

static void on_fault(void *data)
{
    longjmp(((Guard *)data)->exit, 1);
}

/* GLPK's progress lines are the one place where it hands back control without losing its pricing. */
static int on_output(void *data, const char *text G_GNUC_UNUSED)
{
    if (!pl_job_continues(((Guard *)data)->job, NULL))
        on_fault(data);
    return 1;
}

static PlLpStatus run(PlLp *lp, PlLpSense sense, gboolean exactly, const PlJob *job)
{
    gboolean fresh = !has_problem(lp);
    if (fresh) {
        lp->problem = glp_create_prob();
        lp->generation = environment.generation;
        environment.n_problems++;
    }
    int direction = sense == PL_LP_MAXIMISE ? GLP_MAX : GLP_MIN;
    gboolean dual_feasible = !fresh && !lp->costs_changed && glp_get_obj_dir(lp->problem) == direction &&
                             glp_get_dual_stat(lp->problem) == GLP_FEAS;
    glp_set_obj_dir(lp->problem, direction);
    load(lp, fresh);
    gboolean solved = run_simplex(lp, dual_feasible ? GLP_DUALP : GLP_PRIMAL);
    if (exactly || !solved)
        solved = run_exact(lp, job);
    return solved ? read_solution(lp) : PL_LP_FAILED;
}

static PlLpStatus run_guarded(PlLp *lp, PlLpSense sense, gboolean exactly, const PlJob *job)
{
    Guard guard = {.job = job};
    if (setjmp(guard.exit)) {
        drop_environment();
        return PL_LP_FAILED;
    }
    glp_error_hook(on_fault, &guard);
    glp_term_hook(on_output, &guard);
    glp_term_out(GLP_ON);
    PlLpStatus status = run(lp, sense, exactly, job);
    glp_term_hook(NULL, NULL);
    glp_error_hook(NULL, NULL);
    return status;
}

static PlLpStatus solve(PlLp *lp, PlLpSense sense, gboolean exactly, const PlJob *job, GError **error)
{
    if (!pl_job_continues(job, error))
        return PL_LP_FAILED;
    PlLpStatus status = check_lines(lp->rows);
    if (status == PL_LP_OPTIMAL)
        status = check_lines(lp->columns);
    if (lp->matrix_changed && !merge_coefficients(lp->coefficients))
        status = PL_LP_FAILED;
    if (status == PL_LP_OPTIMAL)
        status = run_guarded(lp, sense, exactly, job);
    if (status == PL_LP_FAILED && pl_job_continues(job, error))
        pl_fail(error, PL_ERROR_NUMERIC,
                "a linear program could not be solved; look for very large or very small rates and weights");
    return status;
}

PlLpStatus pl_lp_solve(PlLp *lp, PlLpSense sense, const PlJob *job, GError **error)
{
    return solve(lp, sense, FALSE, job, error);
}

PlLpStatus pl_lp_solve_exactly(PlLp *lp, PlLpSense sense, const PlJob *job, GError **error)
{
    return solve(lp, sense, TRUE, job, error);
}

PlLpStatus pl_lp_solve_checked(PlLp *lp, PlLpSense sense, const PlJob *job, GError **error)
{
    PlLpStatus status = pl_lp_solve(lp, sense, job, error);
    if (status == PL_LP_FAILED ||
        (status == PL_LP_OPTIMAL &&
         pl_lp_certify(lp->rows, lp->columns, lp->coefficients, sense, &lp->objective)))
        return status;
    return pl_lp_solve_exactly(lp, sense, job, error);
}

void pl_lp_set_patience(PlLp *lp, double work)
{
    lp->patience = work;
}

double pl_lp_objective(const PlLp *lp)
{
    return lp->objective;
}

double pl_lp_value(const PlLp *lp, guint column)
{
    return line_at(lp->columns, column)->value;
}

double pl_lp_reduced_cost(const PlLp *lp, guint column)
{
    return line_at(lp->columns, column)->dual;
}

double pl_lp_activity(const PlLp *lp, guint row)
{
    return line_at(lp->rows, row)->value;
}

double pl_lp_dual(const PlLp *lp, guint row)
{
    return line_at(lp->rows, row)->dual;
}

/* Copies the lines with every finite bound moved to 0, which leaves the cone of unbounded directions. */
static void add_homogeneous(GArray *to, const GArray *from)
{
    for (guint i = 0; i < from->len; i++) {
        const PlLpLine *line = line_at(from, i);
        add_lines(to, 1, isinf(line->lower) ? line->lower : 0, isinf(line->upper) ? line->upper : 0);
        line_at(to, i)->cost = line->cost;
    }
}

double *pl_lp_find_ray(const PlLp *lp, PlLpSense sense, const PlJob *job, GError **error)
{
    g_autoptr(PlLp) cone = pl_lp_new();
    add_homogeneous(cone->rows, lp->rows);
    add_homogeneous(cone->columns, lp->columns);
    g_array_append_vals(cone->coefficients, lp->coefficients->data, lp->coefficients->len);
    guint gain = pl_lp_add_rows(cone, 1, -1, 1);
    for (guint column = 0; column < lp->columns->len; column++)
        pl_lp_add(cone, gain, column, line_at(lp->columns, column)->cost);

    PlLpStatus status = pl_lp_solve_exactly(cone, sense, job, error);
    if (status == PL_LP_FAILED)
        return NULL;
    if (status != PL_LP_OPTIMAL || cone->objective == 0) {
        pl_fail(error, PL_ERROR_NUMERIC, "a linear program seemed unbounded, but only through rounding");
        return NULL;
    }
    double *ray = g_new(double, lp->columns->len);
    for (guint column = 0; column < lp->columns->len; column++)
        ray[column] = pl_lp_value(cone, column);
    return ray;
}
