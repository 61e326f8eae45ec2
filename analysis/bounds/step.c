#include "analysis/bounds/step.h"

#include "analysis/base/unconst.h"

const PlBoundMethodInfo *pl_bound_method_info(PlBoundMethod method)
{
    static const PlBoundMethodInfo methods[PL_N_BOUND_METHODS] = {
        [PL_BOUND_LP] = {"lp", "LP", "Slowest subnet", "Campos & Silva 1991, theorem 2.1",
                         "A bound by linear programming: the tokens of the slowest subnet must do all its "
                         "work, even if they never wait."},
        [PL_BOUND_IMPLICIT] = {"implicit", "implicit", "Slowest subnet with implicit places",
                               "Campos & Silva 1991, theorem 2.1 and section 4.1",
                               "A bound from the slowest subnet, after adding places that change no "
                               "behaviour but reveal a slower circuit."},
        [PL_BOUND_PERSISTENT] = {"persistent", "persistent", "Cycle of a persistent net",
                                 "Campos, Chiola & Silva 1991, section 5.2",
                                 "A bound from one round of firings, in which each must wait for those that "
                                 "always come before it."},
        [PL_BOUND_COMPONENT] = {"component", "component", "P-component as a queueing network",
                                "Campos & Silva 1991, theorem 3.2",
                                "A bound from one P-component, solved alone as a queueing network: it counts "
                                "the time that tokens wait for a server."},
        [PL_BOUND_SUBNET] = {"subnet", "subnet", "Subnet as a Markov chain",
                             "Campos & Silva 1991, theorem 3.2",
                             "A bound from one subnet, solved exactly on its own: the rest of the net can "
                             "only slow it down."},
        [PL_BOUND_GROWTH] = {"growth", "grown", "Grown subnet",
                             "Campos & Silva 1991, theorem 3.2, on a union of subnets",
                             "A bound from the slowest subnet grown by its neighbours and solved exactly: it "
                             "also counts the time they wait for one another."},
        [PL_BOUND_WHOLE_NET] = {"whole-net", "exact", "The whole net", "Its Markov chain, solved exactly",
                                "The exact value, from the Markov chain of the whole net."},
        [PL_BOUND_SEQUENTIAL] =
            {"sequential", "lower", "One activity at a time", "Campos, Chiola & Silva 1991, property 6.1",
             "A bound from the worst case, in which only one activity is ever under way."},
        [PL_BOUND_LIVENESS] = {"liveness", "lower", "One activity at a time, with all its servers",
                               "Campos, Chiola & Silva 1991, section 6, for free-choice nets",
                               "A bound from the worst case, in which only one transition works at a time, "
                               "with all the servers it can use."},
        [PL_BOUND_LAWS] = {"laws", "laws", "Minimum throughput laws",
                           "Chiola, Anglano, Campos, Colom & Silva 1993",
                           "A bound by linear programming, from the rule that a transition with enough "
                           "tokens must be working."},
    };
    return &methods[method];
}

static PlImplicitPlace describe_ghost(const PlSystem *system, const PlPlace *place)
{
    PlImplicitPlace ghost = {.name = g_strdup(place->name), .tokens = place->tokens};
    ghost.arcs = g_new(PlImplicitArc, place->consumers.n + place->producers.n);
    for (PlArcKind kind = PL_ARC_INPUT; kind <= PL_ARC_OUTPUT; kind++) {
        const PlRow arcs = kind == PL_ARC_INPUT ? place->consumers : place->producers;
        for (guint i = 0; i < arcs.n; i++)
            ghost.arcs[ghost.n_arcs++] =
                (PlImplicitArc){kind, system->transitions[arcs.at[i].node].id, arcs.at[i].weight};
    }
    return ghost;
}

PlBoundStep *pl_bound_step_new(PlBoundMethod method, const PlSystem *system, PlNodes places,
                               PlNodes transitions, const double *servers)
{
    PlBoundStep *step = g_atomic_rc_box_new0(PlBoundStep);
    step->method = method;
    PlSubnet *subnet = &step->subnet;
    subnet->places = g_new(PlId, places.n);
    for (guint i = 0; i < places.n; i++) {
        const PlPlace *place = &system->places[places.at[i]];
        if (place->id != PL_NO_ID) {
            subnet->places[subnet->n_places++] = place->id;
            continue;
        }
        subnet->ghosts = g_renew(PlImplicitPlace, subnet->ghosts, subnet->n_ghosts + 1);
        subnet->ghosts[subnet->n_ghosts++] = describe_ghost(system, place);
    }
    subnet->n_transitions = transitions.n;
    subnet->transitions = g_new(PlId, transitions.n);
    subnet->servers = g_new(gint32, transitions.n);
    for (guint i = 0; i < transitions.n; i++) {
        const PlTransition *transition = &system->transitions[transitions.at[i]];
        const double limit = servers ? servers[transitions.at[i]] : transition->servers;
        subnet->transitions[i] = transition->id;
        subnet->servers[i] =
            transition->timing == PL_IMMEDIATE ? PL_INFINITE : (gint32)MIN(limit, PL_INFINITE);
    }
    return step;
}

PlBoundStep *pl_bound_step_ref(const PlBoundStep *step)
{
    return g_atomic_rc_box_acquire(pl_unconst(step));
}

static void clear_step(gpointer data)
{
    PlSubnet *subnet = &((PlBoundStep *)data)->subnet;
    for (guint i = 0; i < subnet->n_ghosts; i++) {
        g_free(subnet->ghosts[i].name);
        g_free(subnet->ghosts[i].arcs);
    }
    g_free(subnet->ghosts);
    g_free(subnet->places);
    g_free(subnet->transitions);
    g_free(subnet->servers);
}

void pl_bound_step_unref(PlBoundStep *step)
{
    g_atomic_rc_box_release_full(step, clear_step);
}
