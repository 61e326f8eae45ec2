#include "analysis/system/features.h"

#include <glib/gi18n.h>

#include "analysis/system/distribution.h"
#include "analysis/system/timing.h"

/* A feature without a sentence must not compile, whatever the build's options. */
#pragma GCC diagnostic error "-Wswitch"

PlFeatures pl_features_find(const PlSystem *system, const PlTransition *transition)
{
    PlFeatures features = pl_timing_info(transition->timing)->feature;
    if (transition->distribution && transition->distribution->n_phases > 0)
        features = PL_FEATURE_PHASE_TYPE;
    if (transition->age_memory)
        features |= PL_FEATURE_AGE_MEMORY;
    if (transition->inhibitors.n > 0)
        features |= PL_FEATURE_INHIBITOR;
    if (transition->n_varying > 0)
        features |= PL_FEATURE_VARYING_ARC;
    if (transition->guard)
        features |= PL_FEATURE_GUARD;
    if (transition->rate_expr)
        features |= pl_is_timed(transition) ? PL_FEATURE_MARKING_RATE : PL_FEATURE_MARKING_WEIGHT;
    else if (transition->rate == 0)
        features |= PL_FEATURE_ZERO_RATE;
    for (guint i = 0; i < transition->change.n; i++) {
        const PlEntry change = transition->change.at[i];
        if (change.weight > 0 && system->places[change.node].capacity != PL_INFINITE)
            features |= PL_FEATURE_CAPACITY;
    }
    return features;
}

/* A capacity is shown by its places, any other feature by its transitions, and an arc by both ends. */
static void find_users(const PlSystem *system, PlFeature feature, PlWitness *why)
{
    if (feature == PL_FEATURE_CAPACITY) {
        for (guint32 p = 0; p < system->n_places; p++)
            if (system->places[p].capacity != PL_INFINITE)
                pl_nodes_add(&why->places, p);
        return;
    }
    for (guint32 t = 0; t < system->n_transitions; t++) {
        if (!(system->transitions[t].features & feature))
            continue;
        pl_nodes_add(&why->transitions, t);
        if (feature == PL_FEATURE_INHIBITOR)
            pl_nodes_add_row(&why->places, system->transitions[t].inhibitors);
        for (guint i = 0; feature == PL_FEATURE_VARYING_ARC && i < system->transitions[t].n_varying; i++)
            pl_nodes_add(&why->places, system->transitions[t].varying[i].place);
    }
    pl_nodes_sort(&why->places);
}

static void explain_zero_rate(const PlSystem *system, const char *names, PlWitness *why)
{
    const guint n = why->transitions.n;
    guint n_timed = 0;
    for (guint i = 0; i < n; i++)
        n_timed += pl_is_timed(&system->transitions[why->transitions.at[i]]) ? 1 : 0;
    pl_witness_explain(why, "zero-rate",
                       n_timed == n   ? ngettext("the rate of %s is 0", "the rates of %s are 0", n)
                       : n_timed == 0 ? ngettext("the weight of %s is 0", "the weights of %s are 0", n)
                                      : _("the rates or weights of %s are 0"),
                       names);
}

static void explain(const PlSystem *system, PlFeature feature, PlWitness *why)
{
    find_users(system, feature, why);
    const PlKind kind = feature == PL_FEATURE_CAPACITY ? PL_PLACE : PL_TRANSITION;
    const PlNodes users = kind == PL_PLACE ? why->places : why->transitions;
    const guint n = users.n;
    g_autofree char *names = pl_nodes_names(system, kind, users);
    switch (feature) {
    case PL_FEATURE_INHIBITOR:
        pl_witness_explain(why, "inhibitor-arc",
                           ngettext("%s has an inhibitor arc", "%s have inhibitor arcs", n), names);
        break;
    case PL_FEATURE_GUARD:
        pl_witness_explain(why, "guard", ngettext("%s has a guard", "%s have guards", n), names);
        break;
    case PL_FEATURE_MARKING_RATE:
        pl_witness_explain(
            why, "marking-dependent-rate",
            ngettext("the rate of %s depends on the marking", "the rates of %s depend on the marking", n),
            names);
        break;
    case PL_FEATURE_MARKING_WEIGHT:
        pl_witness_explain(
            why, "marking-dependent-weight",
            ngettext("the weight of %s depends on the marking", "the weights of %s depend on the marking", n),
            names);
        break;
    case PL_FEATURE_VARYING_ARC:
        pl_witness_explain(why, "marking-dependent-arc",
                           ngettext("%s has an arc whose weight depends on the marking",
                                    "%s have arcs whose weights depend on the marking", n),
                           names);
        break;
    case PL_FEATURE_ZERO_RATE:
        explain_zero_rate(system, names, why);
        break;
    case PL_FEATURE_CAPACITY:
        pl_witness_explain(why, "capacity", ngettext("%s has a capacity", "%s have capacities", n), names);
        break;
    case PL_FEATURE_DETERMINISTIC:
        pl_witness_explain(why, "deterministic-transition",
                           ngettext("%s is deterministic", "%s are deterministic", n), names);
        break;
    case PL_FEATURE_PHASE_TYPE:
        pl_witness_explain(why, "phase-type-time",
                           ngettext("%s has a phase-type time", "%s have phase-type times", n), names);
        break;
    case PL_FEATURE_GENERAL:
        pl_witness_explain(why, "general-time",
                           ngettext("%s has a general distribution", "%s have general distributions", n),
                           names);
        break;
    case PL_FEATURE_AGE_MEMORY:
        pl_witness_explain(why, "age-memory", ngettext("%s has age memory", "%s have age memory", n), names);
        break;
    case PL_FEATURE_UNTIMED:
        pl_witness_explain(why, "no-timing", ngettext("%s has no timing yet", "%s have no timing yet", n),
                           names);
        break;
    case PL_FEATURE_IMMEDIATE:
        pl_witness_explain(why, "immediate-transition", ngettext("%s is immediate", "%s are immediate", n),
                           names);
        break;
    case PL_FEATURE_EXPONENTIAL:
        pl_witness_explain(why, "exponential-transition",
                           ngettext("%s is exponential", "%s are exponential", n), names);
        break;
    }
}

gboolean pl_system_uses_only(const PlSystem *system, PlFeatures allowed, PlWitness *why)
{
    const PlFeatures others = system->features & ~allowed;
    if (others != 0 && why) {
        pl_witness_clear(why);
        explain(system,
                others & PL_FEATURE_UNTIMED ? PL_FEATURE_UNTIMED
                                            : (PlFeature)(1u << g_bit_nth_lsf(others, -1)),
                why);
    }
    return others == 0;
}

gboolean pl_method_check(const PlMethod *method, const PlSystem *system, GError **error)
{
    g_auto(PlWitness) why = {0};
    if (pl_system_uses_only(system, method->supported, &why))
        return TRUE;
    if (method->alternative && !(system->features & PL_FEATURE_UNTIMED))
        /* Translators: a method, the cause ("t1 has a guard"), and what to do instead. */
        pl_witness_explain(&why, why.reason, _("%s does not apply: %s; %s"), _(method->name), why.text,
                           _(method->alternative));
    else
        /* Translators: a method, and the cause ("t1 has a guard"). */
        pl_witness_explain(&why, why.reason, _("%s does not apply: %s"), _(method->name), why.text);
    return pl_witness_fail(&why, system, error);
}
