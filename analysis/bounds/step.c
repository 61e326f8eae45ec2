#include "analysis/bounds/step.h"

#include <glib/gi18n.h>

#include "analysis/base/unconst.h"
#include "analysis/system/origins.h"
#include "analysis/system/timing.h"

static const PlBoundMethodInfo methods[PL_N_BOUND_METHODS] = {
    [PL_BOUND_LP] = {"lp", NC_("bound mark", "LP"), N_("Slowest subnet"),
                     N_("Campos & Silva 1991, theorem 2.1"),
                     N_("A bound by linear programming: the tokens of the slowest subnet must do all its "
                        "work, even if they never wait.")},
    [PL_BOUND_IMPLICIT] = {"implicit", NC_("bound mark", "implicit"),
                           N_("Slowest subnet with implicit places"),
                           N_("Campos & Silva 1991, theorem 2.1 and section 4.1"),
                           N_("A bound from the slowest subnet, after adding places that change no "
                              "behaviour but reveal a slower circuit.")},
    [PL_BOUND_PERSISTENT] = {"persistent", NC_("bound mark", "persistent"), N_("Cycle of a persistent net"),
                             N_("Campos, Chiola & Silva 1991, section 5.2"),
                             N_("A bound from one round of firings, in which each must wait for those that "
                                "always come before it.")},
    [PL_BOUND_COMPONENT] = {"component", NC_("bound mark", "component"),
                            N_("P-component as a queueing network"), N_("Campos & Silva 1991, theorem 3.2"),
                            N_("A bound from one P-component, solved alone as a queueing network: it counts "
                               "the time that tokens wait for a server.")},
    [PL_BOUND_SUBNET] = {"subnet", NC_("bound mark", "subnet"), N_("Subnet as a Markov chain"),
                         N_("Campos & Silva 1991, theorem 3.2"),
                         N_("A bound from one subnet, solved exactly on its own: the rest of the net can "
                            "only slow it down.")},
    [PL_BOUND_GROWTH] = {"growth", NC_("bound mark", "grown"), N_("Grown subnet"),
                         N_("Campos & Silva 1991, theorem 3.2, on a union of subnets"),
                         N_("A bound from the slowest subnet grown by its neighbours and solved exactly: it "
                            "also counts the time they wait for one another.")},
    [PL_BOUND_WHOLE_NET] = {"whole-net", NC_("bound mark", "exact"), N_("The whole net"),
                            N_("Its Markov chain, solved exactly"),
                            N_("The exact value, from the Markov chain of the whole net.")},
    [PL_BOUND_PRODUCT_FORM] =
        {"product-form", NC_("bound mark", "exact"), N_("The whole net as a queueing network"),
         N_("Gordon & Newell 1967"),
         N_("The exact value: the whole net is a closed queueing network with a product form.")},
    [PL_BOUND_SEQUENTIAL] =
        {"sequential", NC_("bound mark", "lower"), N_("One activity at a time"),
         N_("Campos, Chiola & Silva 1991, property 6.1"),
         N_("A bound from the worst case, in which only one activity is ever under way.")},
    [PL_BOUND_LIVENESS] = {"liveness", NC_("bound mark", "lower"),
                           N_("One activity at a time, with all its servers"),
                           N_("Campos, Chiola & Silva 1991, section 6, for free-choice nets"),
                           N_("A bound from the worst case, in which only one transition works at a time, "
                              "with all the servers it can use.")},
    [PL_BOUND_LAWS] = {"laws", NC_("bound mark", "laws"), N_("Minimum throughput laws"),
                       N_("Chiola, Anglano, Campos, Colom & Silva 1993"),
                       N_("A bound by linear programming, from the rule that a transition with enough "
                          "tokens must be working.")},
    [PL_BOUND_PATCHES] = {"patches", NC_("bound mark", "patches"), N_("Overlapping patches"),
                          N_("A linear relaxation of the balance equations"),
                          N_("A bound from small overlapping parts of the net, each followed marking by "
                             "marking, that must agree wherever they overlap.")},
};

const PlBoundMethodInfo *pl_bound_method_info(PlBoundMethod method)
{
    static _Thread_local PlBoundMethodInfo translated[PL_N_BOUND_METHODS];
    const PlBoundMethodInfo *info = &methods[method];
    translated[method] = (PlBoundMethodInfo){info->name, g_dpgettext2(NULL, "bound mark", info->label),
                                             _(info->title), _(info->theorem), _(info->about)};
    return &translated[method];
}

static PlImplicitPlace describe_implicit(const PlPlace *place)
{
    PlImplicitPlace implicit = {.name = g_strdup(place->name), .tokens = place->tokens};
    implicit.arcs = g_new(PlImplicitArc, place->consumers.n + place->producers.n);
    for (PlArcKind kind = PL_ARC_INPUT; kind <= PL_ARC_OUTPUT; kind++) {
        const PlRow arcs = kind == PL_ARC_INPUT ? place->consumers : place->producers;
        for (guint i = 0; i < arcs.n; i++)
            implicit.arcs[implicit.n_arcs++] = (PlImplicitArc){kind, arcs.at[i].node, arcs.at[i].weight};
    }
    return implicit;
}

PlBoundStep *pl_bound_step_new(PlBoundMethod method, const PlSystem *base, const PlSystem *system,
                               PlNodes places, PlNodes transitions, const double *servers)
{
    PlBoundStep *step = g_atomic_rc_box_new0(PlBoundStep);
    step->method = method;
    PlSubnet *subnet = &step->subnet;

    for (guint i = 0; i < places.n; i++) {
        const PlPlace *place = &system->places[places.at[i]];
        const guint32 parent =
            system == base ? places.at[i] : pl_origin(system, PL_PLACE, places.at[i]).parent;
        if (parent != PL_NONE) {
            pl_nodes_add(&subnet->places, parent);
            continue;
        }
        subnet->implicit_places =
            g_renew(PlImplicitPlace, subnet->implicit_places, subnet->n_implicit_places + 1);
        subnet->implicit_places[subnet->n_implicit_places++] = describe_implicit(place);
    }
    subnet->transitions = pl_nodes_copy(transitions);
    subnet->servers = g_new(gint32, transitions.n);
    for (guint i = 0; i < transitions.n; i++) {
        const PlTransition *transition = &system->transitions[transitions.at[i]];
        const double limit = servers ? servers[transitions.at[i]] : transition->servers;

        subnet->servers[i] = pl_is_timed(transition) ? (gint32)MIN(limit, PL_INFINITE) : PL_INFINITE;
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
    for (guint i = 0; i < subnet->n_implicit_places; i++) {
        g_free(subnet->implicit_places[i].name);
        g_free(subnet->implicit_places[i].arcs);
    }
    g_free(subnet->implicit_places);
    pl_nodes_clear(&subnet->places);
    pl_nodes_clear(&subnet->transitions);
    g_free(subnet->servers);
}

void pl_bound_step_unref(PlBoundStep *step)
{
    g_atomic_rc_box_release_full(step, clear_step);
}
