/* The one way out of a fault in GLPK, or of a cancelled solution, is to jump out and drop all that it holds
 * on the thread. That loses only bases, since each program is kept in its model and copied in again. */
#include "analysis/base/lp/float-simplex.h"

#include <glpk.h>
#include <setjmp.h>

/* On the scaled program. GLPK's default of 1e-7 would leave more bases for the exact method to correct. */
#define TOLERANCE 1e-9
#define POLL_MILLISECONDS 10

/* The method takes a few pivots for each variable, so this many mean that it has stalled. */
#define SPARE_PIVOTS 1000
#define PIVOTS_PER_VARIABLE 20

/* GLPK's own state is per thread, and this goes with it. */
static _Thread_local struct {
    guint generation, n_problems;
} environment;

static void drop_environment(void)
{
    glp_free_env();
    environment.generation++;
    environment.n_problems = 0;
}

static gboolean has_problem(const PlFloatSimplex *simplex)
{
    return simplex->problem && simplex->generation == environment.generation;
}

void pl_float_simplex_clear(PlFloatSimplex *simplex)
{
    if (!has_problem(simplex))
        return;
    glp_delete_prob(g_steal_pointer(&simplex->problem));
    if (--environment.n_problems == 0)
        drop_environment();
}

static int bound_type(const PlLpVariable *variable)
{
    if (variable->lower == variable->upper)
        return GLP_FX;
    if (isinf(variable->lower))
        return isinf(variable->upper) ? GLP_FR : GLP_UP;
    return isinf(variable->upper) ? GLP_LO : GLP_DB;
}

static void load_matrix(glp_prob *problem, const GArray *coefficients)
{
    const int count = (int)coefficients->len;
    int *rows = glp_alloc(count + 1, sizeof(int)), *columns = glp_alloc(count + 1, sizeof(int));
    double *values = glp_alloc(count + 1, sizeof(double));
    for (int i = 1; i <= count; i++) {
        const PlLpCoefficient *coefficient = &g_array_index(coefficients, PlLpCoefficient, i - 1);
        rows[i] = (int)coefficient->row + 1;
        columns[i] = (int)coefficient->column + 1;
        values[i] = coefficient->value;
    }
    glp_load_matrix(problem, count, rows, columns, values);
    glp_free(rows);
    glp_free(columns);
    glp_free(values);
    glp_scale_prob(problem, GLP_SF_GM | GLP_SF_EQ | GLP_SF_2N | GLP_SF_SKIP);
}

static void load_basis(glp_prob *problem, const PlLpModel *model)
{
    static const int status[] = {[PL_LP_BASIC] = GLP_BS,
                                 [PL_LP_AT_LOWER] = GLP_NL,
                                 [PL_LP_AT_UPPER] = GLP_NU,
                                 [PL_LP_AT_ZERO] = GLP_NF};
    for (guint i = 0; i < model->rows->len; i++)
        glp_set_row_stat(problem, (int)i + 1, status[pl_lp_row(model, i)->state]);
    for (guint i = 0; i < model->columns->len; i++)
        glp_set_col_stat(problem, (int)i + 1, status[pl_lp_column(model, i)->state]);
}

/* GLPK needs a row and a column, so an empty program gets a free row and a column fixed at 0. */
static void load(glp_prob *problem, PlLpModel *model, gboolean fresh)
{
    const int new_rows = (int)MAX(model->rows->len, 1) - glp_get_num_rows(problem);
    const int new_columns = (int)MAX(model->columns->len, 1) - glp_get_num_cols(problem);
    if (new_rows > 0)
        glp_add_rows(problem, new_rows);
    if (new_columns > 0)
        glp_add_cols(problem, new_columns);
    for (guint i = 0; i < model->rows->len; i++) {
        PlLpVariable *row = pl_lp_row(model, i);
        if (fresh || row->changed)
            glp_set_row_bnds(problem, (int)i + 1, bound_type(row), row->lower, row->upper);
        row->changed = FALSE;
    }
    for (guint i = 0; i < model->columns->len; i++) {
        PlLpVariable *column = pl_lp_column(model, i);
        if (fresh || column->changed) {
            glp_set_col_bnds(problem, (int)i + 1, bound_type(column), column->lower, column->upper);
            glp_set_obj_coef(problem, (int)i + 1, column->cost);
        }
        column->changed = FALSE;
    }
    if (fresh || model->matrix_changed)
        load_matrix(problem, model->coefficients);
    if (model->basis_changed)
        load_basis(problem, model);
    else if (fresh)
        glp_adv_basis(problem, 0);
    model->matrix_changed = model->costs_changed = model->basis_changed = FALSE;
}

static PlLpState state_of(int status)
{
    switch (status) {
    case GLP_BS:
        return PL_LP_BASIC;
    case GLP_NU:
        return PL_LP_AT_UPPER;
    case GLP_NF:
        return PL_LP_AT_ZERO;
    default:
        return PL_LP_AT_LOWER;
    }
}

static PlLpStatus read_solution(glp_prob *problem, PlLpModel *model)
{
    model->objective = glp_get_obj_val(problem) + model->constant;
    for (guint i = 0; i < model->rows->len; i++) {
        PlLpVariable *row = pl_lp_row(model, i);
        row->state = state_of(glp_get_row_stat(problem, (int)i + 1));
        row->value = glp_get_row_prim(problem, (int)i + 1);
        row->dual = glp_get_row_dual(problem, (int)i + 1);
    }
    for (guint i = 0; i < model->columns->len; i++) {
        PlLpVariable *column = pl_lp_column(model, i);
        column->state = state_of(glp_get_col_stat(problem, (int)i + 1));
        column->value = glp_get_col_prim(problem, (int)i + 1);
        column->dual = glp_get_col_dual(problem, (int)i + 1);
    }
    switch (glp_get_status(problem)) {
    case GLP_OPT:
        return PL_LP_OPTIMAL;
    case GLP_NOFEAS:
        return PL_LP_INFEASIBLE;
    case GLP_UNBND:
        return PL_LP_UNBOUNDED;
    default:
        return PL_LP_FAILED;
    }
}

/* Tries the basis at hand, and after a singular basis or a stall the slack basis with GLPK's tolerances. */
static gboolean run_simplex(glp_prob *problem, guint n_variables, int method)
{
    glp_smcp defaults;
    glp_init_smcp(&defaults);
    defaults.msg_lev = GLP_MSG_ON;
    defaults.out_frq = POLL_MILLISECONDS;
    defaults.it_lim = (int)MIN(SPARE_PIVOTS + PIVOTS_PER_VARIABLE * (guint64)n_variables, G_MAXINT);

    glp_smcp strict = defaults;
    strict.meth = method;
    strict.tol_bnd = strict.tol_dj = TOLERANCE;
    if (glp_simplex(problem, &strict) == 0 && glp_get_status(problem) != GLP_INFEAS)
        return TRUE;
    glp_std_basis(problem);
    return glp_simplex(problem, &defaults) == 0;
}

static PlLpStatus run(PlFloatSimplex *simplex, PlLpModel *model)
{
    const gboolean fresh = !has_problem(simplex);
    if (fresh) {
        *simplex = (PlFloatSimplex){glp_create_prob(), environment.generation};
        environment.n_problems++;
    }
    glp_prob *problem = simplex->problem;
    const int direction = model->sense == PL_LP_MAXIMISE ? GLP_MAX : GLP_MIN;
    const gboolean dual_feasible = !fresh && !model->costs_changed && glp_get_obj_dir(problem) == direction &&
                                   glp_get_dual_stat(problem) == GLP_FEAS;
    glp_set_obj_dir(problem, direction);
    load(problem, model, fresh);
    const gboolean solved =
        run_simplex(problem, pl_lp_n_variables(model), dual_feasible ? GLP_DUALP : GLP_PRIMAL);
    const PlLpStatus status = read_solution(problem, model);
    return solved ? status : PL_LP_FAILED;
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

PlLpStatus pl_float_simplex_solve(PlFloatSimplex *simplex, PlLpModel *model, const PlJob *job)
{
    Guard guard = {.job = job};
    if (setjmp(guard.exit)) {
        drop_environment();
        return PL_LP_FAILED;
    }
    glp_error_hook(on_fault, &guard);
    glp_term_hook(on_output, &guard);
    glp_term_out(GLP_ON);
    const PlLpStatus status = run(simplex, model);
    glp_term_hook(NULL, NULL);
    glp_error_hook(NULL, NULL);
    return status;
}
