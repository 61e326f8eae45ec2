/* Linear programs, solved by GLPK's simplex method and proven in rationals. Every number
 * that is given counts as exact. No input makes it abort or print.
 *
 * A program may be changed at will between solutions, and each starts from the basis of the last. It is
 * solved and freed on one thread, which keeps nothing of GLPK once its last program is freed. */
#pragma once

#include <math.h>

#include "analysis/base/job.h"

typedef struct PlLp PlLp;

typedef enum { PL_LP_MINIMISE, PL_LP_MAXIMISE } PlLpSense;

typedef enum {
    PL_LP_FAILED, /* the error is set: PL_ERROR_CANCELLED or PL_ERROR_NUMERIC */
    PL_LP_OPTIMAL,
    PL_LP_INFEASIBLE,
    PL_LP_UNBOUNDED,
} PlLpStatus;

PlLp *pl_lp_new(void);
void pl_lp_free(PlLp *lp);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlLp, pl_lp_free)

/* Add `count` variables, or constraints lower ≤ row·x ≤ upper, and return the index of the first; indices
 * count from 0. A missing bound is ±INFINITY. */
guint pl_lp_add_columns(PlLp *lp, guint count, double lower, double upper);
guint pl_lp_add_rows(PlLp *lp, guint count, double lower, double upper);

/* Adds to a coefficient, so the two entries of a self-loop may be given one after the other. */
void pl_lp_add(PlLp *lp, guint row, guint column, double value);

/* Adds factor·weight / divisor, with no rounding. */
void pl_lp_add_fraction(PlLp *lp, guint row, guint column, double factor, double weight, double divisor);

void pl_lp_set_column_bounds(PlLp *lp, guint column, double lower, double upper);
void pl_lp_set_row_bounds(PlLp *lp, guint row, double lower, double upper);

/* The objective's coefficients and its constant term, which start at 0. */
void pl_lp_set_cost(PlLp *lp, guint column, double cost);
void pl_lp_set_constant(PlLp *lp, double constant);
void pl_lp_clear_costs(PlLp *lp);

/* Solves in floating point, with tolerances of 1e-9 on the scaled program. For heuristics only: neither the
 * status nor the optimum is proven. An optimum is a vertex. Fails on a coefficient that is not finite. */
PlLpStatus pl_lp_solve(PlLp *lp, PlLpSense sense, const PlJob *job, GError **error);

/* The same, then confirmed or corrected in rationals. The status is certain, the values and dual values are
 * the exact ones rounded to nearest, and the objective is rounded outward: no solution does better. */
PlLpStatus pl_lp_solve_exactly(PlLp *lp, PlLpSense sense, const PlJob *job, GError **error);

/* As pl_lp_solve_exactly(), but only the dual values are exact. They prove that no solution does better than
 * the objective, and the values nearly reach it. Costs little more than pl_lp_solve() where few dual values
 * differ from 0. */
PlLpStatus pl_lp_solve_checked(PlLp *lp, PlLpSense sense, const PlJob *job, GError **error);

/* The converse: only the values are exact. They meet every constraint, and are nearly optimal. The objective
 * is theirs, but for its last bit. */
PlLpStatus pl_lp_solve_feasibly(PlLp *lp, PlLpSense sense, const PlJob *job, GError **error);

/* Limits all further pivoting in rationals to about `work` operations on machine words, of which a second
 * holds some ten million. What needs more then fails. For a program whose results are not worth a long wait.
 */
void pl_lp_limit_exact_work(PlLp *lp, double work);

/* After PL_LP_OPTIMAL. A row's dual value, like a column's reduced cost, is the change of the objective for
 * each unit by which its active bound rises. */
double pl_lp_objective(const PlLp *lp);
double pl_lp_value(const PlLp *lp, guint column);
double pl_lp_reduced_cost(const PlLp *lp, guint column);
double pl_lp_activity(const PlLp *lp, guint row);
double pl_lp_dual(const PlLp *lp, guint row);

/* After PL_LP_UNBOUNDED: a direction, one value for each column, that stays feasible for ever and improves
 * the objective by 1. Costs one exact solution. Free it with g_free(). */
double *pl_lp_find_ray(const PlLp *lp, PlLpSense sense, const PlJob *job, GError **error);
