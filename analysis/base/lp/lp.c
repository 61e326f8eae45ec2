#include "analysis/base/lp/lp.h"

#include <glib/gi18n.h>

#include "analysis/base/lp/certificate.h"
#include "analysis/base/lp/exact-simplex.h"
#include "analysis/base/lp/float-simplex.h"
#include "analysis/base/lp/listing.h"
#include "analysis/base/lp/residuals.h"

struct PlLp {
    PlLpModel model;
    PlFloatSimplex float_simplex;
    double exact_work; /* what is left for the exact simplex method */
};

/* What the caller needs proven of an optimum. */
typedef enum { PROVE_NOTHING, PROVE_DUAL, PROVE_PRIMAL, PROVE_BOTH } Proof;

PlLp *pl_lp_new(void)
{
    PlLp *lp = g_new0(PlLp, 1);
    pl_lp_model_init(&lp->model);
    lp->exact_work = INFINITY;
    return lp;
}

void pl_lp_free(PlLp *lp)
{
    if (!lp)
        return;
    pl_float_simplex_clear(&lp->float_simplex);
    pl_lp_model_clear(&lp->model);
    g_free(lp);
}

static guint add_variables(GArray *variables, guint count, double lower, double upper, PlLpState state)
{
    const guint first = variables->len;
    g_array_set_size(variables, first + count);
    for (guint i = first; i < variables->len; i++)
        g_array_index(variables, PlLpVariable, i) =
            (PlLpVariable){.lower = lower, .upper = upper, .state = state, .changed = TRUE};
    return first;
}

guint pl_lp_add_columns(PlLp *lp, guint count, double lower, double upper)
{
    return add_variables(lp->model.columns, count, lower, upper, PL_LP_AT_LOWER);
}

guint pl_lp_add_rows(PlLp *lp, guint count, double lower, double upper)
{
    lp->model.terms_changed = TRUE;
    return add_variables(lp->model.rows, count, lower, upper, PL_LP_BASIC);
}

void pl_lp_add_fraction(PlLp *lp, guint row, guint column, double factor, double weight, double divisor)
{
    g_assert(row < lp->model.rows->len && column < lp->model.columns->len);
    const PlLpTerm term = {row, column, factor, weight, divisor};
    g_array_append_val(lp->model.terms, term);
    lp->model.terms_changed = lp->model.matrix_changed = TRUE;
}

void pl_lp_add(PlLp *lp, guint row, guint column, double value)
{
    pl_lp_add_fraction(lp, row, column, value, 1, 1);
}

static void set_bounds(PlLpVariable *variable, double lower, double upper)
{
    variable->lower = lower;
    variable->upper = upper;
    variable->changed = TRUE;
}

void pl_lp_set_column_bounds(PlLp *lp, guint column, double lower, double upper)
{
    set_bounds(pl_lp_column(&lp->model, column), lower, upper);
}

void pl_lp_set_row_bounds(PlLp *lp, guint row, double lower, double upper)
{
    set_bounds(pl_lp_row(&lp->model, row), lower, upper);
}

void pl_lp_set_cost(PlLp *lp, guint column, double cost)
{
    PlLpVariable *variable = pl_lp_column(&lp->model, column);
    if (variable->cost != cost)
        variable->changed = lp->model.costs_changed = TRUE;
    variable->cost = cost;
}

void pl_lp_set_constant(PlLp *lp, double constant)
{
    lp->model.constant = constant;
}

void pl_lp_clear_costs(PlLp *lp)
{
    lp->model.constant = 0;
    for (guint column = 0; column < lp->model.columns->len; column++)
        pl_lp_set_cost(lp, column, 0);
}

/* What can be said without solving: PL_LP_OPTIMAL when nothing is wrong with the program. */
static PlLpStatus validate(PlLpModel *model)
{
    if (!pl_lp_model_prepare(model))
        return PL_LP_FAILED;
    for (guint i = 0; i < pl_lp_n_variables(model); i++) {
        const PlLpVariable *variable = pl_lp_variable(model, i);
        if (isnan(variable->lower) || isnan(variable->upper) || !isfinite(variable->cost))
            return PL_LP_FAILED;
        if (variable->lower > variable->upper || variable->lower == INFINITY || variable->upper == -INFINITY)
            return PL_LP_INFEASIBLE;
    }
    return PL_LP_OPTIMAL;
}

/* Whether the floating-point optimum's own basis gives the proof, as it nearly always does. */
static gboolean certify(PlLpModel *model, Proof proof, const PlJob *job)
{
    PlWorkLimit limit = {.job = job, .left = INFINITY};
    return pl_lp_residuals_are_small(model) && (proof == PROVE_DUAL ? pl_certify_dual_basis(model, &limit)
                                                                    : pl_certify_primal_basis(model, &limit));
}

static PlLpStatus run_solvers(PlLp *lp, Proof proof, const PlJob *job)
{
    PlLpStatus status = pl_float_simplex_solve(&lp->float_simplex, &lp->model, job);
    if (proof == PROVE_NOTHING && status != PL_LP_FAILED)
        return status;
    if (proof != PROVE_BOTH && status == PL_LP_OPTIMAL && certify(&lp->model, proof, job))
        return status;
    if (!pl_job_continues(job, NULL))
        return PL_LP_FAILED;

    PlWorkLimit limit = {.job = job, .left = lp->exact_work};
    status = pl_exact_simplex(&lp->model, &limit);
    if (pl_job_continues(job, NULL))
        lp->exact_work = limit.left;
    return status;
}

static PlLpStatus solve(PlLp *lp, PlLpSense sense, Proof proof, const PlJob *job, GError **error)
{
    if (!pl_job_continues(job, error))
        return PL_LP_FAILED;
    lp->model.sense = sense;
    PlLpStatus status = validate(&lp->model);
    if (status == PL_LP_OPTIMAL)
        status = run_solvers(lp, proof, job);
    if (status == PL_LP_FAILED && pl_job_continues(job, error))
        pl_fail(
            error, PL_ERROR_NUMERIC,
            _("a linear program could not be solved; look for very large or very small rates and weights"));
    return status;
}

PlLpStatus pl_lp_solve(PlLp *lp, PlLpSense sense, const PlJob *job, GError **error)
{
    return solve(lp, sense, PROVE_NOTHING, job, error);
}

PlLpStatus pl_lp_solve_checked(PlLp *lp, PlLpSense sense, const PlJob *job, GError **error)
{
    return solve(lp, sense, PROVE_DUAL, job, error);
}

PlLpStatus pl_lp_solve_feasibly(PlLp *lp, PlLpSense sense, const PlJob *job, GError **error)
{
    return solve(lp, sense, PROVE_PRIMAL, job, error);
}

PlLpStatus pl_lp_solve_exactly(PlLp *lp, PlLpSense sense, const PlJob *job, GError **error)
{
    return solve(lp, sense, PROVE_BOTH, job, error);
}

void pl_lp_limit_exact_work(PlLp *lp, double work)
{
    lp->exact_work = work;
}

double pl_lp_objective(const PlLp *lp)
{
    return lp->model.objective;
}

double pl_lp_value(const PlLp *lp, guint column)
{
    return pl_lp_column(&lp->model, column)->value;
}

double pl_lp_reduced_cost(const PlLp *lp, guint column)
{
    return pl_lp_column(&lp->model, column)->dual;
}

double pl_lp_activity(const PlLp *lp, guint row)
{
    return pl_lp_row(&lp->model, row)->value;
}

double pl_lp_dual(const PlLp *lp, guint row)
{
    return pl_lp_row(&lp->model, row)->dual;
}

/* Copies the variables with every finite bound moved to 0, which leaves the cone of unbounded directions. */
static void add_homogeneous(GArray *to, const GArray *from, PlLpState state)
{
    for (guint i = 0; i < from->len; i++) {
        const PlLpVariable *variable = &g_array_index(from, PlLpVariable, i);
        add_variables(to, 1, isinf(variable->lower) ? variable->lower : 0,
                      isinf(variable->upper) ? variable->upper : 0, state);
        g_array_index(to, PlLpVariable, i).cost = variable->cost;
    }
}

double *pl_lp_find_ray(const PlLp *lp, PlLpSense sense, const PlJob *job, GError **error)
{
    const PlLpModel *model = &lp->model;
    g_autoptr(PlLp) cone = pl_lp_new();
    add_homogeneous(cone->model.rows, model->rows, PL_LP_BASIC);
    add_homogeneous(cone->model.columns, model->columns, PL_LP_AT_LOWER);
    g_array_append_vals(cone->model.terms, model->terms->data, model->terms->len);
    const guint gain = pl_lp_add_rows(cone, 1, -1, 1);
    for (guint column = 0; column < model->columns->len; column++)
        pl_lp_add(cone, gain, column, pl_lp_column(model, column)->cost);

    const PlLpStatus status = pl_lp_solve_exactly(cone, sense, job, error);
    if (status == PL_LP_FAILED)
        return NULL;
    if (status != PL_LP_OPTIMAL || pl_lp_objective(cone) == 0) {
        pl_fail(error, PL_ERROR_NUMERIC, _("a linear program seemed unbounded, but only through rounding"));
        return NULL;
    }
    double *ray = g_new(double, model->columns->len);
    for (guint column = 0; column < model->columns->len; column++)
        ray[column] = pl_lp_value(cone, column);
    return ray;
}

PlLpListing *pl_lp_list(const PlLp *lp)
{
    const PlLpModel *model = &lp->model;
    const guint m = model->rows->len, n = model->columns->len;
    PlLpListing *listing = g_new(PlLpListing, 1);
    *listing = (PlLpListing){m,
                             n,
                             g_new0(double, (gsize)m *n),
                             g_new(PlLpRelation, m),
                             g_new(double, m),
                             g_new(double, n),
                             g_new(guint8, n)};
    for (guint i = 0; i < m; i++) {
        const PlLpVariable *row = pl_lp_row(model, i);
        listing->relation[i] = row->lower == row->upper ? PL_LP_EQUAL
                               : isfinite(row->upper)   ? PL_LP_AT_MOST
                                                        : PL_LP_AT_LEAST;
        listing->right[i] = isfinite(row->upper) ? row->upper : row->lower;
    }
    for (guint j = 0; j < n; j++) {
        listing->cost[j] = pl_lp_column(model, j)->cost;
        listing->is_zero[j] = pl_lp_column(model, j)->upper == 0;
    }
    for (guint k = 0; k < model->terms->len; k++) {
        const PlLpTerm *term = &g_array_index(model->terms, PlLpTerm, k);
        listing->matrix[(gsize)term->row * n + term->column] += term->factor * term->weight / term->divisor;
    }
    return listing;
}

void pl_lp_listing_free(PlLpListing *listing)
{
    g_free(listing->matrix);
    g_free(listing->relation);
    g_free(listing->right);
    g_free(listing->cost);
    g_free(listing->is_zero);
    g_free(listing);
}
