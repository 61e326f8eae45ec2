#include "analysis/structure/liveness/state-equation.h"

PlLp *pl_state_equation(const PlSystem *system)
{
    PlLp *lp = pl_lp_new();
    pl_lp_add_columns(lp, system->n_transitions, 0, INFINITY);
    for (guint32 p = 0; p < system->n_places; p++) {
        const PlRow change = system->places[p].change;
        pl_lp_add_rows(lp, 1, -system->marking[p], INFINITY);
        for (guint i = 0; i < change.n; i++)
            pl_lp_add(lp, p, change.at[i].node, change.at[i].weight);
    }
    return lp;
}

guint pl_state_equation_demand(PlLp *lp, PlRow tokens)
{
    const guint column = pl_lp_add_columns(lp, 1, 0, 0);
    for (guint i = 0; i < tokens.n; i++)
        pl_lp_add(lp, tokens.at[i].node, column, -tokens.at[i].weight);
    return column;
}
