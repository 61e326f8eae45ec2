#include "analysis/bounds/slowest/lp-bound.h"

#include "analysis/bounds/slowest/program.h"
#include "analysis/bounds/slowest/slowest-semiflow.h"
#include "analysis/bounds/slowest/sum.h"
#include "analysis/structure/classes/arc-classes.h"
#include "analysis/structure/classes/visit-ratios.h"
#include "analysis/system/node-set.h"

/* With fixed visit ratios the general program is the dual of LPP1, which is smaller. */
struct PlLpBound {
    const PlSystem *system;
    const PlService *services;
    guint32 reference;
    double *visits;
    PlSearch *search;
    PlProgram *program;
};

gboolean pl_fixed_visits(const PlSystem *system, guint32 reference, double **visits, PlJob *job,
                         GError **error)
{
    const gboolean all_one = pl_is_marked_graph(system, NULL) && pl_is_strongly_connected(system, NULL);
    const PlVisitRatios *ratios = all_one ? NULL : pl_visit_ratios(system, job, NULL);
    *visits = NULL;
    if (!all_one && (!ratios || !ratios->all_positive))
        return pl_job_continues(job, error);
    g_autofree double *scaled = g_new(double, system->n_transitions);
    for (guint32 t = 0; t < system->n_transitions; t++) {
        scaled[t] = all_one ? 1 : ratios->ratio[t] / ratios->ratio[reference];
        if (!isnormal(scaled[t]))
            return TRUE;
    }
    *visits = g_steal_pointer(&scaled);
    return TRUE;
}

/* Whether only semiflows and servers limit the net, and something takes time. */
static gboolean suits_lpp1(const PlSystem *system, const PlService *services)
{
    gboolean timed = FALSE;
    for (guint32 t = 0; t < system->n_transitions; t++) {
        if (!services[t].fires)
            return FALSE;
        timed |= services[t].time > 0;
    }
    for (guint32 p = 0; p < system->n_places; p++)
        if (isfinite(pl_place_limit(system, p)))
            return FALSE;
    return timed;
}

PlLpBound *pl_lp_bound_new(const PlSystem *system, guint32 reference, PlJob *job, GError **error)
{
    if (!pl_bounds_apply(system, reference, error))
        return NULL;
    g_autoptr(PlLpBound) lp_bound = g_new0(PlLpBound, 1);
    lp_bound->system = system;
    lp_bound->reference = reference;
    lp_bound->services = pl_services(system, job, error);
    if (!lp_bound->services)
        return NULL;
    if (lp_bound->services[reference].fires &&
        !pl_fixed_visits(system, reference, &lp_bound->visits, job, error))
        return NULL;
    if (lp_bound->visits && suits_lpp1(system, lp_bound->services))
        lp_bound->search = pl_search_new(system);
    else
        lp_bound->program = pl_program_new(system, lp_bound->services);
    return g_steal_pointer(&lp_bound);
}

void pl_lp_bound_free(PlLpBound *lp_bound)
{
    g_clear_pointer(&lp_bound->search, pl_search_free);
    g_clear_pointer(&lp_bound->program, pl_program_free);
    g_free(lp_bound->visits);
    g_free(lp_bound);
}

static PlDemand demand_of(const PlLpBound *lp_bound, guint32 t, double weight)
{
    return (PlDemand){t, weight, lp_bound->visits[t], lp_bound->services[t].time};
}

static PlBottleneck *slowest_semiflow(PlLpBound *lp_bound, const guint8 *left_out, const PlJob *job,
                                      GError **error)
{
    const PlSystem *system = lp_bound->system;
    g_autofree guint32 *holder = g_new(guint32, system->n_places);
    g_autofree double *demand = pl_place_demands(system, lp_bound->services, lp_bound->visits, NULL, holder);
    for (guint32 p = 0; p < system->n_places; p++)
        if (left_out[p])
            demand[p] = -1;
    g_autofree double *weights = pl_search_slowest(lp_bound->search, demand, job, error);
    if (!weights)
        return NULL;

    PlBottleneck *bottleneck = pl_bottleneck_new(PL_BOTTLENECK_NONE);
    for (guint32 p = 0; p < system->n_places; p++) {
        if (weights[p] <= 0)
            continue;
        pl_bottleneck_add_supply(bottleneck, (PlSupply){PL_SUPPLY_TOKENS, p, weights[p], system->marking[p]});
        if (demand[p] > 0)
            pl_bottleneck_add_demand(
                bottleneck, demand_of(lp_bound, holder[p],
                                      weights[p] * pl_row_weight(system->places[p].consumers, holder[p])));
    }
    if (bottleneck->demands->len > 0)
        pl_bottleneck_finish(bottleneck, system);
    return bottleneck;
}

static PlBottleneck *solve_lpp1(PlLpBound *lp_bound, const guint8 *left_out, const PlJob *job, GError **error)
{
    const PlSystem *system = lp_bound->system;
    g_autoptr(PlBottleneck) subnet = slowest_semiflow(lp_bound, left_out, job, error);
    if (!subnet)
        return NULL;
    guint32 busiest = PL_NONE;
    double upper = subnet->upper * (1 - PL_BOUND_TIE); /* in a tie the subnet explains more */
    for (guint32 t = 0; t < system->n_transitions; t++) {
        const PlService *service = &lp_bound->services[t];
        const double most = service->servers / (lp_bound->visits[t] * service->time);
        if (service->is_representative && most < upper &&
            !left_out[pl_limit_index(system, PL_SUPPLY_SERVERS, t)]) {
            busiest = t;
            upper = most;
        }
    }
    if (busiest == PL_NONE)
        return g_steal_pointer(&subnet);
    PlBottleneck *servers = pl_bottleneck_new(PL_BOTTLENECK_SERVERS);
    pl_bottleneck_add_supply(servers,
                             (PlSupply){PL_SUPPLY_SERVERS, busiest, 1, lp_bound->services[busiest].servers});
    pl_bottleneck_add_demand(servers, demand_of(lp_bound, busiest, 1));
    pl_bottleneck_finish(servers, system);
    return servers;
}

static void keep_neighbours(const PlSystem *system, PlRow transitions, const guint8 *supplies,
                            guint8 *left_out, PlNodes *piece)
{
    for (guint i = 0; i < transitions.n; i++) {
        const PlTransition *transition = &system->transitions[transitions.at[i].node];
        const PlRow rows[] = {transition->change, transition->inputs};
        for (gsize r = 0; r < G_N_ELEMENTS(rows); r++) {
            for (guint k = 0; k < rows[r].n; k++) {
                const guint32 p = rows[r].at[k].node;
                if (supplies[p] && left_out[p]) {
                    left_out[p] = FALSE;
                    pl_nodes_add(piece, p);
                }
            }
        }
    }
}

/* When a limit is that of places which fall into several pieces, flags all limits but those of the first. */
static gboolean single_out_a_piece(const PlSystem *system, const PlBottleneck *bottleneck, guint8 *left_out)
{
    g_autofree guint8 *supplies = g_new0(guint8, system->n_places);
    g_auto(PlNodes) piece = {0};
    guint count = 0;
    for (guint i = 0; i < bottleneck->supplies->len; i++) {
        const PlSupply *supply = &g_array_index(bottleneck->supplies, PlSupply, i);
        if (supply->kind == PL_SUPPLY_SERVERS)
            return FALSE;
        count += !supplies[supply->node];
        supplies[supply->node] = TRUE;
    }
    if (count == 0)
        return FALSE;
    memset(left_out, TRUE, system->n_places + system->n_transitions);
    pl_nodes_add(&piece, g_array_index(bottleneck->supplies, PlSupply, 0).node);
    left_out[piece.at[0]] = FALSE;
    for (guint i = 0; i < piece.n; i++) {
        keep_neighbours(system, system->places[piece.at[i]].producers, supplies, left_out, &piece);
        keep_neighbours(system, system->places[piece.at[i]].consumers, supplies, left_out, &piece);
    }
    return piece.n < count;
}

/* Where limits tie, the program may answer with a sum of them. One piece of that says the same more plainly.
 */
static PlBottleneck *solve_program(PlLpBound *lp_bound, guint8 *left_out, const PlJob *job, GError **error)
{
    pl_program_leave_out(lp_bound->program, left_out);
    g_autoptr(PlBottleneck) whole = pl_program_bottleneck(lp_bound->program, lp_bound->reference, job, error);
    if (!whole || whole->kind != PL_BOTTLENECK_SUBNET ||
        !single_out_a_piece(lp_bound->system, whole, left_out))
        return g_steal_pointer(&whole);
    pl_program_leave_out(lp_bound->program, left_out);
    g_autoptr(PlBottleneck) piece = pl_program_bottleneck(lp_bound->program, lp_bound->reference, job, error);
    return piece && !pl_bottleneck_ties(whole, piece->upper) ? g_steal_pointer(&whole)
                                                             : g_steal_pointer(&piece);
}

PlBottleneck *pl_lp_bound_solve(PlLpBound *lp_bound, PlNodes left_out, const PlJob *job, GError **error)
{
    g_autofree guint8 *flags = g_new0(guint8, lp_bound->system->n_places + lp_bound->system->n_transitions);
    for (guint i = 0; i < left_out.n; i++)
        flags[left_out.at[i]] = TRUE;
    PlBottleneck *bottleneck = lp_bound->program ? solve_program(lp_bound, flags, job, error)
                                                 : solve_lpp1(lp_bound, flags, job, error);
    if (bottleneck)
        bottleneck->fixed_ratios = lp_bound->visits != NULL;
    return bottleneck;
}
