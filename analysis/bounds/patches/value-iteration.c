#include "analysis/bounds/patches/value-iteration.h"

#include <math.h>

/* Without damping, the sweeps of a periodic process do not converge. */
#define DAMPING 0.9

/* The sweeps at the end that only make the reduced costs of the free variables positive, and by how much, in
 * proportion to the potential: enough to survive outward rounding. */
#define FINAL_SWEEPS 3
#define MARGIN 1e-11

typedef struct {
    const PlPatch *patch;
    const double *prices, *primal;
    double *potential;
    guint32 *first; /* by state: its first variable */
} Process;

static double total_factor(const PlPatch *patch, const PlVariable *variable)
{
    double total = 0;
    for (guint32 m = variable->first_move; m < variable[1].first_move; m++)
        total += patch->moves[m].target != variable->state ? patch->moves[m].factor : 0;
    return total;
}

typedef struct {
    double cost;    /* of a unit of time, under the cheapest choice */
    double outflow; /* the rate at which the state can be left */
    double room;    /* how far the potential can rise before a free variable's reduced cost is negative */
} State;

static State evaluate(const Process *self, guint32 s)
{
    State state = {0, 0, INFINITY};
    for (guint32 v = self->first[s]; self->patch->variables[v].state == s; v++) {
        const PlVariable *variable = &self->patch->variables[v];
        const double reduced = pl_reduced_cost(self->patch, variable, self->prices[v], self->potential);
        const double total = total_factor(self->patch, variable);
        if (variable->kind == PL_VARIABLE_TIME) {
            state.cost += reduced;
            state.outflow += total;
        } else if (variable->kind == PL_VARIABLE_LIMITED) {
            state.cost += variable->limit * MIN(reduced, 0);
            state.outflow += variable->limit * total;
        } else if (total > 0) {
            state.room = MIN(state.room, reduced / total - MARGIN * (1 + fabs(self->potential[s])));
        }
    }
    return state;
}

static gboolean is_tangible(const Process *self, guint32 s)
{
    const PlVariable *variable = &self->patch->variables[self->first[s]];
    return variable->state == s && variable->kind == PL_VARIABLE_TIME;
}

/* Moves each state's cost towards `gain`, unless that is NaN. Returns the mean of the costs that it met. */
static double sweep(const Process *self, double gain, gboolean backwards)
{
    double cost = 0, time = 0;
    for (guint32 i = 0; i < self->patch->n_states; i++) {
        const guint32 s = backwards ? self->patch->n_states - 1 - i : i;
        const State state = evaluate(self, s);
        double change = state.room;
        if (is_tangible(self, s)) {
            const double weight = self->primal[self->first[s]];
            cost += weight * state.cost;
            time += weight;
            if (isnan(gain))
                change = MIN(change, 0);
            else if (state.outflow > 0)
                change = MIN(change, DAMPING * (state.cost - gain) / state.outflow);
        }
        if (isfinite(change))
            self->potential[s] += change;
    }
    return time > 0 ? cost / time : NAN;
}

void pl_iterate_values(const PlRelaxation *relaxation, const double *costs, const double *primal,
                       PlCertificate *certificate, guint sweeps, const PlJob *job)
{
    g_autofree double *prices = pl_certificate_prices(relaxation, costs, certificate);
    for (guint i = 0; i < relaxation->patches->len; i++) {
        const PlPatch *patch = pl_relaxation_patch(relaxation, i);
        g_autofree guint32 *first = g_new0(guint32, patch->n_states);
        for (guint32 v = patch->n_variables; v-- > 0;)
            first[patch->variables[v].state] = v;
        const Process process = {patch, prices + relaxation->first_column[i],
                                 primal + relaxation->first_column[i],
                                 certificate->potential + relaxation->first_state[i], first};
        double gain = NAN;
        for (guint k = 0; k <= sweeps && pl_job_continues(job, NULL); k++)
            gain = sweep(&process, gain, k % 2 == 0);
        for (guint k = 0; k < FINAL_SWEEPS && patch->n_variables > patch->n_tangible; k++)
            sweep(&process, NAN, k % 2 == 0);
    }
}
