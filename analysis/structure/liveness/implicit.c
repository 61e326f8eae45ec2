#include "analysis/structure/liveness/implicit.h"

#include "analysis/structure/liveness/state-equation.h"
#include "analysis/structure/method.h"
#include <glib/gi18n.h>

/* A minimum must clear its limit by this much, so that a tie never counts as a proof. */
#define MARGIN 1e-6

static void mark_read(const PlExpr *expr, guint8 *excluded)
{
    guint count = 0;
    const guint32 *places = expr ? pl_expr_places(expr, &count) : NULL;
    for (guint i = 0; i < count; i++)
        excluded[places[i]] = TRUE;
}

/* By place: it acts otherwise than as an input, or it is all that holds back a transition that drains it. */
static guint8 *find_excluded(const PlSystem *system)
{
    guint8 *excluded = g_new(guint8, system->n_places);
    for (guint32 p = 0; p < system->n_places; p++)
        excluded[p] = system->places[p].capacity != PL_INFINITE || system->places[p].inhibited.n;
    for (guint32 t = 0; t < system->n_transitions; t++) {
        const PlTransition *transition = &system->transitions[t];
        mark_read(transition->guard, excluded);
        mark_read(transition->rate_expr, excluded);
        if (transition->inputs.n == 1 && pl_row_weight(transition->change, transition->inputs.at[0].node) < 0)
            excluded[transition->inputs.at[0].node] = TRUE;
    }
    return excluded;
}

static gboolean stays_above(const PlLp *lp, PlLpStatus status, double limit)
{
    return status == PL_LP_INFEASIBLE || (status == PL_LP_OPTIMAL && pl_lp_objective(lp) > limit + MARGIN);
}

/* With the place's own row set free: whether m[p] - k·Pre[p,t] > -1 for each of its transitions, whenever
 * their other inputs allow k firings, for 1 ≤ k ≤ `degree`. */
static gboolean never_lacks(const PlSystem *system, PlLp *lp, guint32 p, double degree, gboolean *holds,
                            PlJob *job, GError **error)
{
    const PlRow consumers = system->places[p].consumers;
    const double limit = -1.0 - system->marking[p];
    *holds = TRUE;
    for (guint i = 0; i < consumers.n && *holds; i++) {
        const guint column = system->n_transitions + consumers.at[i].node;
        pl_lp_set_column_bounds(lp, column, 1, degree);
        pl_lp_set_cost(lp, column, -consumers.at[i].weight);
        PlLpStatus status = pl_lp_solve(lp, PL_LP_MINIMISE, job, error);
        if (stays_above(lp, status, limit))
            status = pl_lp_solve_checked(lp, PL_LP_MINIMISE, job, error);
        if (status == PL_LP_FAILED)
            return FALSE;
        *holds = stays_above(lp, status, limit);
        pl_lp_set_column_bounds(lp, column, 0, 0);
    }
    return TRUE;
}

static gboolean test_place(const PlSystem *system, PlLp *lp, guint32 p, PlImplicit *implicit, PlJob *job,
                           GError **error)
{
    const PlRow change = system->places[p].change;
    pl_lp_clear_costs(lp);
    for (guint i = 0; i < change.n; i++)
        pl_lp_set_cost(lp, change.at[i].node, change.at[i].weight);
    pl_lp_set_row_bounds(lp, p, -INFINITY, INFINITY);

    gboolean once, always = FALSE;
    if (!never_lacks(system, lp, p, 1, &once, job, error) ||
        (once && !never_lacks(system, lp, p, INFINITY, &always, job, error)))
        return FALSE;
    if (once)
        pl_nodes_add(&implicit->places, p);
    implicit->keeps_degrees[p] = (guint8)always;
    pl_lp_set_row_bounds(lp, p, -system->marking[p], INFINITY);
    return TRUE;
}

static void implicit_free(gpointer data)
{
    PlImplicit *implicit = data;
    pl_nodes_clear(&implicit->places);
    g_free(implicit->keeps_degrees);
    g_free(implicit);
}

static gpointer find_implicit(const PlSystem *system, G_GNUC_UNUSED guint64 argument, PlJob *job,
                              GError **error)
{
    g_autofree guint8 *excluded = find_excluded(system);
    g_autoptr(PlLp) lp = pl_state_equation(system);
    for (guint32 t = 0; t < system->n_transitions; t++)
        pl_state_equation_demand(lp, system->transitions[t].inputs);

    PlImplicit *implicit = g_new0(PlImplicit, 1);
    implicit->keeps_degrees = g_new0(guint8, system->n_places);
    for (guint32 p = 0; p < system->n_places; p++) {
        pl_job_report(job, (double)p / system->n_places, "%s", _("Looking for implicit places"));
        if (!excluded[p] && !test_place(system, lp, p, implicit, job, error)) {
            implicit_free(implicit);
            return NULL;
        }
    }
    return implicit;
}

const PlImplicit *pl_implicit_places(const PlSystem *system, PlJob *job, GError **error)
{
    static const PlAnalysis analysis = {PL_SCOPE_ALL, find_implicit, implicit_free};
    return pl_structure_result(system, &analysis, 0, job, error);
}
