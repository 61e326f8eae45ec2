/* The liveness verdict, and the bounds on enabling degrees and tokens with the semiflows behind them. */
#include "analysis/structure/liveness/liveness.h"

#include <math.h>

#include "analysis/base/text.h"
#include "analysis/bounds/service.h"
#include "analysis/structure/classes/visit-ratios.h"
#include "analysis/structure/liveness/enabling.h"
#include "ui/lenses/lenses.h"
#include "ui/view/health.h"
#include "ui/view/marks.h"

enum { TERMS_IN_FORMULA = 16, NODES_WORTH_AN_EARLY_VIEW = 500 };

typedef struct {
    const PlSystem *system;
    const PlLiveness *liveness;
    const double *enabling, *tokens;
    const PlBehaviour *untimed;   /* NULL unless the net is small; fixed delays may rule out some of it */
    const PlBehaviour *behaviour; /* the same, but NULL with fixed delays */
    gboolean has_delays;
    PlKind listed;
    PlId selected; /* the one node whose bound is explained, or PL_NO_ID */
} Bounds;

typedef enum { BY_STATE_EQUATION, BY_BLOCKING, BY_MARKINGS } Proof;

typedef struct {
    double most; /* may be INFINITY */
    Proof proof;
} Limit;

/* The markings are asked only where the structure sets no limit. */
static Limit limit_of(const Bounds *bounds, PlKind kind, guint32 node)
{
    const gboolean place = kind == PL_PLACE;
    const double structural = (place ? bounds->tokens : bounds->enabling)[node];
    const double blocking = (place ? pl_place_limit : pl_enabling_limit)(bounds->system, node);
    if (blocking < structural)
        return (Limit){blocking, BY_BLOCKING};
    if (isfinite(structural) || !bounds->untimed)
        return (Limit){structural, BY_STATE_EQUATION};
    return (Limit){(place ? bounds->untimed->place_bounds : bounds->untimed->enabling_bounds)[node],
                   BY_MARKINGS};
}

/* A live transition has L(t) ≥ 1. The theorem for free choice is about the net without its timing: an
 * immediate fires before its tokens can gather, and fixed delays may keep them apart. */
static gboolean is_proven_exact(const Bounds *bounds, guint32 t)
{
    if (bounds->liveness->verdict == PL_LIVENESS_LIVE && limit_of(bounds, PL_TRANSITION, t).most == 1)
        return TRUE;
    return bounds->liveness->live_bounded_free_choice && !bounds->has_delays &&
           bounds->system->transitions[t].timing != PL_IMMEDIATE && bounds->system->transitions[t].inputs.n;
}

static char *bound_text(const Bounds *bounds, PlKind kind, guint32 node)
{
    const double bound = limit_of(bounds, kind, node).most;
    if (isinf(bound))
        return g_strdup("∞");
    const gboolean exact = bound == 0 || (kind == PL_TRANSITION && is_proven_exact(bounds, node));
    return g_strdup_printf("%s %s", exact ? "=" : "≤", pl_number_above(bound, 10).text);
}

/* What the markings say, or NULL. */
static char *observed_text(const Bounds *bounds, PlKind kind, guint32 node)
{
    const PlBehaviour *behaviour = bounds->behaviour;
    if (!behaviour)
        return isinf(limit_of(bounds, kind, node).most) ? g_strdup("The structure sets no limit") : NULL;
    if (kind == PL_PLACE)
        return g_strdup_printf("Most reached: %d", behaviour->place_bounds[node]);
    return g_strdup_printf("E = %d, L = %d", behaviour->enabling_bounds[node],
                           behaviour->liveness_bounds[node]);
}

static void fill_row(gpointer data, guint index, PlListRow *row)
{
    const Bounds *bounds = data;
    const PlSystem *system = bounds->system;
    const gboolean place = bounds->listed == PL_PLACE;
    const PlId id = place ? system->places[index].id : system->transitions[index].id;
    row->title = g_strdup(place ? system->places[index].name : system->transitions[index].name);
    row->subtitle = observed_text(bounds, bounds->listed, index);
    row->value = bound_text(bounds, bounds->listed, index);
    row->chosen = id == bounds->selected;
    row->action = pl_action_select(&id, 1);
    row->highlight = pl_overlay_new();
    pl_overlay_ring(row->highlight, id, PL_ROLE_FOCUS);
}

static void add_badge(PlView *view, const Bounds *bounds, PlKind kind, guint32 node, PlRole role)
{
    const PlId id = kind == PL_PLACE ? bounds->system->places[node].id : bounds->system->transitions[node].id;
    g_autofree char *text = bound_text(bounds, kind, node);
    g_autofree char *observed = observed_text(bounds, kind, node);
    pl_overlay_badge(view->overlay, id, role, "%s", text);
    if (isfinite(limit_of(bounds, kind, node).most))
        pl_overlay_hover(view->overlay, id, "%s %s", kind == PL_PLACE ? "Tokens" : "Liveness bound L", text);
    if (observed)
        pl_overlay_hover(view->overlay, id, "%s", observed);
}

static void add_badges(PlView *view, const Bounds *bounds)
{
    const PlSystem *system = bounds->system;
    guint n_exact = 0;
    for (guint32 t = 0; t < system->n_transitions; t++) {
        const gboolean exact = is_proven_exact(bounds, t);
        n_exact += exact != FALSE;
        add_badge(view, bounds, PL_TRANSITION, t,
                  exact                                          ? PL_ROLE_GOOD
                  : limit_of(bounds, PL_TRANSITION, t).most == 0 ? PL_ROLE_FAULT
                                                                 : PL_ROLE_SECOND);
    }
    for (guint32 p = 0; p < system->n_places; p++)
        add_badge(view, bounds, PL_PLACE, p, PL_ROLE_PLAIN);
    if (n_exact)
        pl_overlay_legend(view->overlay, PL_SWATCH_BADGE, PL_ROLE_GOOD, "Servers it can use, L(t): exactly");
    if (n_exact < system->n_transitions)
        pl_overlay_legend(view->overlay, PL_SWATCH_BADGE, PL_ROLE_SECOND,
                          "Servers it can use, L(t): at most");
    pl_overlay_legend(view->overlay, PL_SWATCH_BADGE, PL_ROLE_PLAIN, "Most tokens");
}

static void show_verdict(PlView *view, const Bounds *bounds)
{
    static const char *const verdicts[] = {"Not decided by structure", "Live", "Not live"};
    const PlLiveness *liveness = bounds->liveness;
    const gboolean dead = liveness->verdict == PL_LIVENESS_NOT_LIVE;
    g_autofree char *reason = pl_sentence_about(view->net, liveness->reason.text);
    pl_view_text(view, PL_TEXT_HEADING, "%s", verdicts[liveness->verdict]);
    pl_view_text(view, dead ? PL_TEXT_FAULT : PL_TEXT_BODY, "%s", reason);
    if (dead) {
        pl_light_witness(view->overlay, bounds->system, PL_ROLE_FAULT, &liveness->reason);
        pl_overlay_legend(view->overlay, PL_SWATCH_BAND, PL_ROLE_FAULT, "Why the net is not live");
    }
    if (liveness->verdict != PL_LIVENESS_UNDECIDED)
        return;
    if (liveness->deadlock_free)
        pl_view_text(view, PL_TEXT_BODY, "The structure does prove that it cannot deadlock.");
    if (bounds->behaviour)
        pl_view_text(view, PL_TEXT_BODY, "Its markings are few, and they show that it is %s.",
                     bounds->behaviour->live ? "live" : "not live");
}

static char *write_invariant(const PlSystem *system, PlNodes places, const double *weights, gboolean constant)
{
    GString *text = g_string_new(NULL);
    double tokens = 0;
    for (guint i = 0; i < places.n; i++) {
        const guint32 p = places.at[i];
        tokens += weights[p] * system->marking[p];
        if (i < TERMS_IN_FORMULA)
            g_string_append_printf(text, "%s%s%s%s", i ? " + " : "",
                                   weights[p] == 1 ? "" : pl_ratio_text(weights[p]).text,
                                   weights[p] == 1 ? "" : "·", system->places[p].name);
    }
    if (places.n > TERMS_IN_FORMULA)
        g_string_append_printf(text, " + … (%u more)", places.n - TERMS_IN_FORMULA);
    g_string_append_printf(text, " %s %s", constant ? "=" : "≤", pl_ratio_text(tokens).text);
    return g_string_free(text, FALSE);
}

static gboolean is_constant(const PlSystem *system, const double *weights)
{
    for (guint32 t = 0; t < system->n_transitions; t++) {
        const PlRow change = system->transitions[t].change;
        double sum = 0, size = 0;
        for (guint i = 0; i < change.n; i++) {
            sum += weights[change.at[i].node] * change.at[i].weight;
            size += weights[change.at[i].node] * ABS(change.at[i].weight);
        }
        if (sum < -1e-12 * size)
            return FALSE;
    }
    return TRUE;
}

/* For a limit that no semiflow gives. */
static void explain_limit(PlView *view, PlKind kind, guint32 node, Limit limit)
{
    const PlNumber most = pl_number_above(limit.most, 10);
    if (limit.proof == BY_MARKINGS)
        pl_view_text(view, PL_TEXT_BODY,
                     "The structure sets no limit, but no reachable marking goes above %s.", most.text);
    else if (kind == PL_PLACE)
        pl_view_text(view, PL_TEXT_BODY, "Whatever fills it is blocked before it holds more than %s.",
                     most.text);
    else if (view->system->transitions[node].inputs.n == 0)
        pl_view_text(view, PL_TEXT_BODY, "It has no input, so it fires one at a time, at its own rate.");
    else
        pl_view_text(view, PL_TEXT_BODY, "Inhibitor arcs or capacities on its inputs allow %s.", most.text);
}

static gboolean explain_bound(const PlLensCall *call, PlView *view, const Bounds *bounds, PlKind kind,
                              guint32 node, GError **error)
{
    const PlSystem *system = call->system;
    g_autofree double *weights = pl_limiting_semiflow(system, kind, node, call->job, error);
    if (!weights)
        return FALSE;
    g_auto(PlNodes) places = {0};
    double tokens = 0, demand = 0;
    for (guint32 p = 0; p < system->n_places; p++) {
        if (weights[p] > 0)
            pl_nodes_add(&places, p);
        tokens += weights[p] * system->marking[p];
        demand +=
            weights[p] * (kind == PL_PLACE ? p == node : pl_row_weight(system->transitions[node].inputs, p));
    }
    const char *name = kind == PL_PLACE ? system->places[node].name : system->transitions[node].name;
    const Limit limit = limit_of(bounds, kind, node);
    const double bound = limit.most;
    pl_view_text(view, PL_TEXT_HEADING, "What limits %s", name);
    if (limit.proof != BY_STATE_EQUATION) {
        explain_limit(view, kind, node, limit);
    } else if (isinf(bound)) {
        pl_view_text(view, PL_TEXT_BODY, "Nothing in the structure: no semiflow holds %s.",
                     kind == PL_PLACE ? "it" : "any of its inputs");
    } else if (places.n == 0 || tokens / demand >= bound + 1) {
        pl_view_text(view, PL_TEXT_BODY, "%s capacity allows %s.", kind == PL_PLACE ? "Its" : "An input's",
                     pl_number_above(bound, 10).text);
    } else {
        g_autofree char *invariant = write_invariant(system, places, weights, is_constant(system, weights));
        pl_view_text(view, PL_TEXT_FORMULA, "%s", invariant);
        pl_view_text(view, PL_TEXT_BODY, "Each %s %s takes %s of that, so there is room for %s.",
                     kind == PL_PLACE ? "token in" : "firing of", name, pl_ratio_text(demand).text,
                     pl_number_above(bound, 10).text);
        pl_light_subnet(view->overlay, system, PL_ROLE_FOCUS, PL_PLACE, places);
        pl_overlay_legend(view->overlay, PL_SWATCH_BAND, PL_ROLE_FOCUS, "The semiflow that limits %s", name);
    }
    return TRUE;
}

static gboolean explain_selection(const PlLensCall *call, PlView *view, Bounds *bounds, GError **error)
{
    g_auto(PlNodes) places = pl_lens_selection(call, PL_PLACE);
    g_auto(PlNodes) transitions = pl_lens_selection(call, PL_TRANSITION);
    const PlWitness selection = {.places = places, .transitions = transitions};
    g_autoptr(GArray) ids = pl_witness_ids(call->system, &selection);
    if (ids->len != 1) {
        pl_view_text(view, PL_TEXT_HINT, "Select a node to see the semiflow that limits it.");
        return TRUE;
    }
    const PlKind kind = selection.places.n ? PL_PLACE : PL_TRANSITION;
    const guint32 node = kind == PL_PLACE ? selection.places.at[0] : selection.transitions.at[0];
    bounds->selected = g_array_index(ids, PlId, 0);
    return explain_bound(call, view, bounds, kind, node, error);
}

static void add_list(PlView *view, const Bounds *bounds)
{
    const gboolean places = bounds->listed == PL_PLACE;
    pl_view_choice(view, NULL, "kind", places ? "places" : "transitions");
    pl_view_option(view, "transitions", "Transitions");
    pl_view_option(view, "places", "Places");
    if (!places && bounds->liveness->live_bounded_free_choice && !bounds->has_delays)
        pl_view_text(view, PL_TEXT_NOTE,
                     "In a live and bounded free-choice net L(t) = SE(t). Only an immediate transition can "
                     "stay below, by firing before its tokens gather.");
    if (!places && bounds->behaviour)
        pl_view_text(view, PL_TEXT_NOTE,
                     "The bound is SE(t), from the structure, unless less is proven. E(t) is the highest "
                     "degree reached, and L(t) the highest that can always come back.");
    pl_view_list(view, places ? "Place bounds" : "Enabling bounds",
                 places ? bounds->system->n_places : bounds->system->n_transitions, fill_row,
                 g_memdup2(bounds, sizeof *bounds), g_free);
}

static gboolean show(const PlLensCall *call, PlView *view, GError **error)
{
    const PlSystem *system = call->system;
    Bounds bounds = {.system = system,
                     .liveness = pl_liveness(system, call->job, error),
                     .listed =
                         g_str_equal(pl_lens_setting(call, "kind", ""), "places") ? PL_PLACE : PL_TRANSITION};
    if (!bounds.liveness)
        return FALSE;
    for (guint32 t = 0; t < system->n_transitions; t++)
        bounds.has_delays |= system->transitions[t].timing == PL_DETERMINISTIC;
    bounds.untimed = pl_quick_behaviour(system, call->job, NULL);
    bounds.behaviour = bounds.has_delays ? NULL : bounds.untimed;
    show_verdict(view, &bounds);
    if (system->n_places + system->n_transitions > NODES_WORTH_AN_EARLY_VIEW &&
        !pl_place_bounds_are_known(system)) {
        g_autoptr(PlView) early = pl_view_new(call->net, system);
        show_verdict(early, &bounds);
        pl_lens_publish(call, early);
    }

    if (!(bounds.enabling = pl_enabling_bounds(system, call->job, error)) ||
        !(bounds.tokens = pl_place_bounds(system, call->job, error)))
        return FALSE;
    add_badges(view, &bounds);
    if (!explain_selection(call, view, &bounds, error))
        return FALSE;
    add_list(view, &bounds);
    return TRUE;
}

const PlLens pl_lens_liveness = {
    .id = "liveness",
    .title = "Liveness bounds",
    .about = "A net is live when every transition can always fire again. The badges say how many servers a "
             "transition could keep busy at once, and how many tokens a place can hold.",
    .show = show,
};
