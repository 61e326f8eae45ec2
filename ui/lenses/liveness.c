/* Whether the net is live, and the bounds on enabling degrees and tokens with the semiflows behind them. */
#include "analysis/structure/liveness/liveness.h"

#include <math.h>

#include "analysis/base/text.h"
#include "analysis/bounds/service.h"
#include "analysis/structure/classes/visit-ratios.h"
#include "analysis/structure/liveness/enabling.h"
#include "analysis/system/features.h"
#include "analysis/system/timing.h"
#include "ui/lenses/lenses.h"
#include "ui/view/health.h"
#include "ui/view/marks.h"
#include <glib/gi18n.h>

enum { TERMS_IN_FORMULA = 16, BOUND_DIGITS = 10 };

/* The relative rounding error allowed in y·C, for weights that come from a linear program. */
#define INVARIANT_TOLERANCE 1e-12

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

typedef struct {
    double most;
    gboolean is_exact;
} Total;

/* The markings are asked only where the structure sets no limit. */
static Limit structural_limit(const Bounds *bounds, PlKind kind, guint32 node)
{
    const PlSystem *system = bounds->system;
    const gboolean place = kind == PL_PLACE;
    const double structural = place ? bounds->tokens[node] : bounds->enabling[node];
    const double blocking = place ? pl_place_limit(system, node) : pl_enabling_limit(system, node);
    if (blocking < structural)
        return (Limit){blocking, BY_BLOCKING};
    if (isfinite(structural) || !bounds->untimed)
        return (Limit){structural, BY_STATE_EQUATION};
    return (Limit){place ? bounds->untimed->place_bounds[node] : bounds->untimed->enabling_bounds[node],
                   BY_MARKINGS};
}

/* The least bound known on a place's tokens or a transition's L(t). */
static double best_bound(const Bounds *bounds, PlKind kind, guint32 node)
{
    if (!bounds->behaviour)
        return structural_limit(bounds, kind, node).most;
    return kind == PL_PLACE ? bounds->behaviour->place_bounds[node]
                            : bounds->behaviour->liveness_bounds[node];
}

/* A live transition has L(t) ≥ 1. The theorem for free choice is about the net without its timing: an
 * immediate fires before its tokens can gather, and fixed delays may keep them apart. */
static gboolean is_proven_exact(const Bounds *bounds, guint32 t)
{
    if (bounds->behaviour)
        return TRUE;

    if (bounds->liveness->status == PL_LIVENESS_LIVE && structural_limit(bounds, PL_TRANSITION, t).most == 1)
        return TRUE;
    return bounds->liveness->live_bounded_free_choice && !bounds->has_delays &&
           pl_is_timed(&bounds->system->transitions[t]) && bounds->system->transitions[t].inputs.n;
}

/* The bound on some instances together. Their greatest values need not come at once, so a sum is not exact.
 */
static Total total_of(const Bounds *bounds, PlKind kind, PlNodes instances)
{
    double sum = 0;
    for (guint i = 0; i < instances.n; i++)
        sum += best_bound(bounds, kind, instances.at[i]);
    return (Total){sum, sum == 0 || (kind == PL_TRANSITION && instances.n == 1 &&
                                     is_proven_exact(bounds, instances.at[0]))};
}

static char *bound_text(Total total)
{
    if (isinf(total.most))
        return g_strdup("∞");
    return g_strdup_printf("%s %s", total.is_exact ? "=" : "≤",
                           pl_number_above(total.most, BOUND_DIGITS).text);
}

/* What the markings say, or NULL. */
static char *observed_text(const Bounds *bounds, PlKind kind, guint32 node)
{
    const PlBehaviour *behaviour = bounds->behaviour;
    if (!behaviour)
        return isinf(structural_limit(bounds, kind, node).most) ? g_strdup(_("The structure sets no limit"))
                                                                : NULL;
    const Limit limit = structural_limit(bounds, kind, node);
    const gboolean is_looser = limit.proof != BY_MARKINGS && limit.most > best_bound(bounds, kind, node);
    const PlNumber allowed = pl_number_above(limit.most, BOUND_DIGITS);
    if (kind == PL_PLACE && is_looser)
        return g_strdup_printf(_("Most reached: %d; the structure allows %s"), behaviour->place_bounds[node],
                               allowed.text);
    if (kind == PL_PLACE)
        return g_strdup_printf(_("Most reached: %d"), behaviour->place_bounds[node]);
    if (is_looser)
        return g_strdup_printf(_("E = %d, L = %d; the structure allows %s"), behaviour->enabling_bounds[node],
                               behaviour->liveness_bounds[node], allowed.text);
    return g_strdup_printf("E = %d, L = %d", behaviour->enabling_bounds[node],
                           behaviour->liveness_bounds[node]);
}

static void fill_row(gpointer data, guint index, PlListRow *row)
{
    const Bounds *bounds = data;
    const PlSystem *system = bounds->system;
    const PlNodes node = {&index, 1};
    row->title = g_strdup(pl_system_node_name(system, bounds->listed, index));
    row->subtitle = observed_text(bounds, bounds->listed, index);
    row->value = bound_text(total_of(bounds, bounds->listed, node));
    row->chosen =
        bounds->selected != PL_NO_ID && pl_project_node(system, bounds->listed, index) == bounds->selected;
    row->action = pl_select_nodes(system, bounds->listed, node);
    row->highlight = pl_node_highlight(system, PL_ROLE_FOCUS, bounds->listed, index);
}

static PlRole role_of(PlKind kind, Total total)
{
    if (kind == PL_PLACE)
        return PL_ROLE_PLAIN;
    if (total.most == 0)
        return PL_ROLE_FAULT;
    return total.is_exact ? PL_ROLE_GOOD : PL_ROLE_SECOND;
}

/* Returns the badge's role. */
static PlRole add_badge(PlView *view, const Bounds *bounds, PlKind kind, PlDrawnNode node)
{
    const Total total = total_of(bounds, kind, node.instances);
    g_autofree char *text = bound_text(total);
    pl_overlay_badge(view->overlay, node.id, role_of(kind, total), "%s", text);
    if (isfinite(total.most))
        pl_overlay_hover(view->overlay, node.id, kind == PL_PLACE ? _("Tokens %s") : _("Liveness bound L %s"),
                         text);
    for (guint i = 0; i < node.instances.n; i++) {
        g_autofree char *observed = observed_text(bounds, kind, node.instances.at[i]);
        if (observed)
            pl_project_hover(view->overlay, bounds->system, kind, node.instances.at[i], "%s", observed);
    }
    return role_of(kind, total);
}

static void add_badges(PlView *view, const Bounds *bounds)
{
    g_auto(PlProjection) transitions = pl_project_all(bounds->system, PL_TRANSITION);
    g_auto(PlProjection) places = pl_project_all(bounds->system, PL_PLACE);
    gboolean some_exact = FALSE, some_bound = FALSE;
    for (guint i = 0; i < transitions.n; i++) {
        const PlRole role = add_badge(view, bounds, PL_TRANSITION, transitions.at[i]);
        some_exact |= role == PL_ROLE_GOOD;
        some_bound |= role == PL_ROLE_SECOND;
    }
    for (guint i = 0; i < places.n; i++)
        add_badge(view, bounds, PL_PLACE, places.at[i]);
    if (some_exact)
        pl_overlay_legend(view->overlay, PL_SWATCH_BADGE, PL_ROLE_GOOD,
                          _("Servers it can use, L(t): exactly"));
    if (some_bound)
        pl_overlay_legend(view->overlay, PL_SWATCH_BADGE, PL_ROLE_SECOND,
                          _("Servers it can use, L(t): at most"));
    pl_overlay_legend(view->overlay, PL_SWATCH_BADGE, PL_ROLE_PLAIN, _("Most tokens"));
}

static void show_liveness(PlView *view, const Bounds *bounds)
{
    static const char *const headings[] = {[PL_LIVENESS_UNDECIDED] = N_("Not decided by structure"),
                                           [PL_LIVENESS_LIVE] = N_("Live"),
                                           [PL_LIVENESS_NOT_LIVE] = N_("Not live")};
    const PlLiveness *liveness = bounds->liveness;
    const gboolean dead = liveness->status == PL_LIVENESS_NOT_LIVE;
    g_autofree char *reason = pl_sentence_about(view->net, liveness->reason.text);
    pl_view_text(view, PL_TEXT_HEADING, "%s", _(headings[liveness->status]));
    pl_view_text(view, dead ? PL_TEXT_FAULT : PL_TEXT_BODY, "%s", reason);
    if (dead) {
        pl_light_witness(view->overlay, bounds->system, PL_ROLE_FAULT, &liveness->reason);
        pl_overlay_legend(view->overlay, PL_SWATCH_BAND, PL_ROLE_FAULT, _("Why the net is not live"));
    }
    if (liveness->status != PL_LIVENESS_UNDECIDED)
        return;
    if (liveness->deadlock_free)
        pl_view_text(view, PL_TEXT_BODY, _("The structure does prove that it cannot deadlock."));
    if (bounds->behaviour)
        pl_view_text(view, PL_TEXT_BODY, "%s",
                     bounds->behaviour->live ? _("Its markings are few, and they show that it is live.")
                                             : _("Its markings are few, and they show that it is not live."));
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
        g_string_append_printf(text,
                               ngettext(" + … (%u more)", " + … (%u more)", places.n - TERMS_IN_FORMULA),
                               places.n - TERMS_IN_FORMULA);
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
        if (sum < -INVARIANT_TOLERANCE * size)
            return FALSE;
    }
    return TRUE;
}

/* For a limit that no semiflow gives. */
static void explain_limit(PlView *view, PlKind kind, guint32 node, Limit limit)
{
    const PlNumber most = pl_number_above(limit.most, BOUND_DIGITS);
    if (limit.proof == BY_MARKINGS)
        pl_view_text(view, PL_TEXT_BODY,
                     _("The structure sets no limit, but no reachable marking goes above %s."), most.text);
    else if (kind == PL_PLACE)
        pl_view_text(view, PL_TEXT_BODY, _("Whatever fills it is blocked before it holds more than %s."),
                     most.text);
    else if (view->system->transitions[node].inputs.n == 0)
        pl_view_text(view, PL_TEXT_BODY, _("It has no input, so it fires one at a time, at its own rate."));
    else
        pl_view_text(view, PL_TEXT_BODY, _("Inhibitor arcs or capacities on its inputs allow %s."),
                     most.text);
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
    const char *name = pl_system_node_name(system, kind, node);
    const Limit limit = structural_limit(bounds, kind, node);
    const double bound = limit.most;
    pl_view_text(view, PL_TEXT_HEADING, _("What limits %s"), name);
    if (limit.proof != BY_STATE_EQUATION) {
        explain_limit(view, kind, node, limit);
    } else if (isinf(bound)) {
        pl_view_text(view, PL_TEXT_BODY, "%s",
                     kind == PL_PLACE ? _("Nothing in the structure: no semiflow holds it.")
                                      : _("Nothing in the structure: no semiflow holds any of its inputs."));
    } else if (places.n == 0 || tokens / demand >= bound + 1) {
        pl_view_text(view, PL_TEXT_BODY,
                     kind == PL_PLACE ? _("Its capacity allows %s.") : _("An input's capacity allows %s."),
                     pl_number_above(bound, BOUND_DIGITS).text);
    } else {
        g_autofree char *invariant = write_invariant(system, places, weights, is_constant(system, weights));
        pl_view_text(view, PL_TEXT_FORMULA, "%s", invariant);
        pl_view_text(view, PL_TEXT_BODY,
                     kind == PL_PLACE ? _("Each token in %s takes %s of that, so there is room for %s.")
                                      : _("Each firing of %s takes %s of that, so there is room for %s."),
                     name, pl_ratio_text(demand).text, pl_number_above(bound, BOUND_DIGITS).text);
        pl_light_subnet(view->overlay, system, PL_ROLE_FOCUS, PL_PLACE, places);
        pl_overlay_legend(view->overlay, PL_SWATCH_BAND, PL_ROLE_FOCUS, _("The semiflow that limits %s"),
                          name);
    }
    if (best_bound(bounds, kind, node) < bound)
        pl_view_text(view, PL_TEXT_BODY, _("The reachable markings give the lower figure of %s."),
                     pl_number_above(best_bound(bounds, kind, node), BOUND_DIGITS).text);
    return TRUE;
}

static gboolean explain_selection(const PlLensCall *call, PlView *view, Bounds *bounds, GError **error)
{
    g_auto(PlNodes) places = pl_lens_selection(call, PL_PLACE);
    g_auto(PlNodes) transitions = pl_lens_selection(call, PL_TRANSITION);
    const PlWitness selection = {.places = places, .transitions = transitions};
    g_autoptr(GArray) ids = pl_witness_ids(call->system, &selection);
    if (ids->len != 1) {
        pl_view_text(view, PL_TEXT_HINT, _("Select a node to see the semiflow that limits it."));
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
    pl_view_option(view, "transitions", _("Transitions"));
    pl_view_option(view, "places", _("Places"));
    if (!places && bounds->liveness->live_bounded_free_choice && !bounds->has_delays)
        pl_view_text(view, PL_TEXT_NOTE,
                     _("In a live and bounded free-choice net L(t) = SE(t). Only an immediate transition can "
                       "stay below, by firing before its tokens gather."));
    if (!places && bounds->behaviour)
        pl_view_text(view, PL_TEXT_NOTE,
                     _("From the reachable markings: E(t) is the highest enabling degree reached, and L(t) "
                       "the highest that can always come back."));
    pl_view_list(view, places ? _("Place bounds") : _("Enabling bounds"),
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
    bounds.has_delays = !pl_system_uses_only(system, PL_FEATURES_GSPN, NULL);
    bounds.untimed = pl_quick_behaviour(system, call->job, NULL);
    bounds.behaviour = bounds.has_delays ? NULL : bounds.untimed;
    show_liveness(view, &bounds);
    if (system->n_places + system->n_transitions > PL_EARLY_VIEW_NODES &&
        !pl_place_bounds_are_known(system)) {
        g_autoptr(PlView) early = pl_view_new(call->net, system);
        show_liveness(early, &bounds);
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
    .title = N_("Liveness bounds"),
    .about = N_("A net is live when every transition can always fire again. The badges say how many servers "
                "a transition could keep busy at once, and how many tokens a place can hold."),
    .show = show,
};
