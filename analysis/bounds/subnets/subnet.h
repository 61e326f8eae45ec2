/* A subnet in isolation, as an upper bound (Campos & Silva 1991, theorem 3.2).
 *
 * The subnet must keep the routing: what shares one of its places is an equal conflict of the whole net. Give
 * both nets the same sequence of outcomes in each conflict. Then a transition that has fired as often in the
 * net as in the subnet is enabled no more often in the net, so it never gets ahead. Leaving out places,
 * inhibitors, guards, capacities and priorities, or speeding a transition up, only widens that lead. */
#pragma once

#include "analysis/bounds/proven-ranges.h"

/* Whether all that ever takes tokens from the place is one transition or one equal conflict. */
gboolean pl_keeps_routing(const PlSystem *system, const PlService *services, guint32 place);

/* Solves the subnet of `places` with the server limits of `proven`: as a queueing network if it is a state
 * machine, and otherwise as a Markov chain. `system` is that of `proven`, or that with implicit places added.
 *
 * The transitions of `instant`, which holds whole equal conflicts, fire in no time.
 *
 * NULL when it does not keep the routing, has too many states or cannot be solved, when it is a queueing
 * network that cannot give less than `to_beat`, and once the job is cancelled. */
PlSubnetBound *pl_solve_subnet(PlProvenRanges *proven, const PlSystem *system, PlNodes places,
                               PlNodes instant, double to_beat);

/* Enters the exact solution, with its mean markings, if the whole net is a Markov chain within the budget. */
gboolean pl_solve_whole_net(PlProvenRanges *proven, GError **error);

/* The same for a product-form network whose chain is too large for that. */
gboolean pl_solve_product_form(PlProvenRanges *proven, GError **error);

/* The job of `proven`, within its budget of states for a system of this size, and without progress reports.
 */
PlJob pl_step_job(const PlProvenRanges *proven, const PlSystem *system);
