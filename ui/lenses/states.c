/* The reachable markings: the properties that they decide, their graph, and the true bounds. */
#include "analysis/base/text.h"
#include "analysis/net/colours.h"
#include "analysis/states/ergodicity.h"
#include "analysis/study/budgets.h"
#include "analysis/system/origins.h"
#include "ui/lenses/lenses.h"
#include "ui/view/marks.h"
#include "ui/view/node-list.h"
#include "ui/view/reachability/picture.h"
#include "ui/view/results/markings.h"
#include "ui/view/state-space.h"
#include "ui/view/structure/unfolded-net.h"
#include <glib/gi18n.h>

enum {

    MAX_BADGES = 60,
    MAX_LISTED = 100000,
    MAX_FIRINGS_NAMED = 24,

    /* Markings in a picture of the whole graph, and of a part. */
    MAX_WHOLE_GRAPH = 120,
    MAX_PARTIAL_GRAPH = 10,

    /* The greatest picture that is legible in the panel. */
    LEGIBLE_WIDTH = 400,
    LEGIBLE_HEIGHT = 720,
};

#define MARKED_SHADE 0.4 /* light enough for the tokens to stay legible */

static PlAction *replay(const PlSystem *system, const guint32 *transitions, guint count)
{
    g_autoptr(GArray) ids = pl_project_sequence(system, transitions, count);
    g_autofree guint32 *instances = g_new(guint32, count + 1);
    for (guint i = 0, n = 0; i < count; i++)
        if (pl_project_node(system, PL_TRANSITION, transitions[i]) != PL_NO_ID)
            instances[n++] = pl_origin(system, PL_TRANSITION, transitions[i]).instance;
    return pl_action_replay((const PlId *)ids->data, instances, ids->len);
}

static char *describe_sequence(const PlSystem *system, const guint32 *transitions, guint count)
{
    if (count == 0)
        return g_strdup(_("It is the initial marking."));
    g_autofree char *firings = pl_firings_text(system, transitions, count, MAX_FIRINGS_NAMED);
    return g_strdup_printf(_("A shortest way there: %s."), firings);
}

static void draw_marking(PlView *view, const PlSpace *space, guint32 state)
{
    const PlSystem *system = view->system;
    g_autofree gint32 *marking = g_new(gint32, system->n_places);
    pl_space_marking(space, state, marking);
    pl_project_marking(view->overlay, system, marking);
    g_auto(PlProjection) places = pl_project_all(system, PL_PLACE);
    for (guint i = 0; i < places.n; i++)
        if (pl_drawn_count(places.at[i], marking) > 0)
            pl_overlay_shade(view->overlay, places.at[i].id, PL_ROLE_FOCUS, MARKED_SHADE);
    pl_overlay_legend(view->overlay, PL_SWATCH_SHADE, PL_ROLE_FOCUS, _("Marked in M%u"), state);
    const guint count = pl_space_n_firings_from(space, state);
    g_auto(PlNodes) enabled = {0};
    for (guint i = 0; i < count; i++) {
        const PlFiring firing = pl_space_firing(space, state, i);
        pl_nodes_add(&enabled, firing.transition);
        pl_project_hover(view->overlay, system, PL_TRANSITION, firing.transition,
                         pl_space_is_tangible(space, state) ? _("Leads to M%u, with rate %s")
                                                            : _("Leads to M%u, with weight %s"),
                         firing.target, pl_number(firing.rate).text);
    }
    pl_ring_nodes(view->overlay, system, PL_ROLE_GOOD, PL_TRANSITION, enabled);
    if (count > 0)
        pl_overlay_legend(view->overlay, PL_SWATCH_RING, PL_ROLE_GOOD, _("Can fire in M%u"), state);
}

static void show_marking(PlView *view, const PlSpace *space, guint32 state)
{
    g_autofree char *marking = pl_space_describe(space, state);
    g_autoptr(GArray) path = pl_space_path(space, state);
    const guint32 *transitions = (gconstpointer)path->data;
    g_autofree char *way = describe_sequence(view->system, transitions, path->len);
    draw_marking(view, space, state);
    pl_view_text(view, PL_TEXT_FORMULA, "M%u = %s", state, marking);
    pl_view_text(view, PL_TEXT_NOTE, "%s", way);
    if (path->len > 0)
        pl_view_button(view, _("Play to Here"), replay(view->system, transitions, path->len));
    pl_view_button(view, _("Hide Marking"), pl_action_set(PL_MARKING_KEY, NULL));
}

static void draw_place_bounds(PlView *view, const PlBehaviour *behaviour, gboolean with_badges)
{
    for (guint32 p = 0; p < view->system->n_places; p++)
        pl_project_hover(view->overlay, view->system, PL_PLACE, p, _("Holds at most %d"),
                         behaviour->place_bounds[p]);
    g_auto(PlProjection) places = pl_project_all(view->system, PL_PLACE);
    if (!with_badges || places.n > MAX_BADGES)
        return;
    for (guint i = 0; i < places.n; i++)
        pl_overlay_badge(view->overlay, places.at[i].id, PL_ROLE_SECOND, "≤ %" G_GINT64_FORMAT,
                         pl_drawn_count(places.at[i], behaviour->place_bounds));
    pl_overlay_legend(view->overlay, PL_SWATCH_BADGE, PL_ROLE_SECOND, _("The most tokens"));
}

static PlNodes non_live_transitions(const PlSystem *system, const PlBehaviour *behaviour)
{
    PlNodes transitions = {0};
    for (guint32 t = 0; t < system->n_transitions; t++)
        if (behaviour->liveness_bounds[t] == 0)
            pl_nodes_add(&transitions, t);
    return transitions;
}

/* A drawn transition is ringed if any instance is not live, and reads "never" if none ever fires. */
static void draw_transition_bounds(PlView *view, const PlBehaviour *behaviour)
{
    const PlSystem *system = view->system;
    for (guint32 t = 0; t < system->n_transitions; t++)
        pl_project_hover(view->overlay, system, PL_TRANSITION, t, "E = %d, L = %d",
                         behaviour->enabling_bounds[t], behaviour->liveness_bounds[t]);
    g_auto(PlProjection) transitions = pl_project_all(system, PL_TRANSITION);
    gboolean some_dead = FALSE;
    for (guint i = 0; i < transitions.n; i++) {
        if (pl_drawn_count(transitions.at[i], behaviour->enabling_bounds) > 0)
            continue;
        some_dead = TRUE;
        if (transitions.n <= MAX_BADGES)
            pl_overlay_badge(view->overlay, transitions.at[i].id, PL_ROLE_FAULT, _("never"));
    }
    g_auto(PlNodes) non_live = non_live_transitions(system, behaviour);
    pl_ring_nodes(view->overlay, system, PL_ROLE_FAULT, PL_TRANSITION, non_live);
    if (non_live.n > 0)
        pl_overlay_legend(view->overlay, PL_SWATCH_RING, PL_ROLE_FAULT, "%s",
                          some_dead ? _("Never fires, or can stop for good") : _("Can stop for good"));
}

/* A row that answers yes or no, and takes `subtitle`. With a `state`, a click shows that marking. */
static PlListRow property_row(const char *title, gboolean holds, PlRole otherwise, char *subtitle,
                              guint32 state)
{
    return (PlListRow){.title = g_strdup(title),
                       .subtitle = subtitle,
                       .value = g_strdup(holds ? _("yes") : _("no")),
                       .has_swatch = TRUE,
                       .role = holds ? PL_ROLE_GOOD : otherwise,
                       .action = state == PL_NONE ? NULL : pl_action_choose_marking(state)};
}

static char *describe_deadlocks(guint32 count, guint distance)
{
    if (count == 1)
        return g_strdup_printf(
            ngettext("1 dead marking, just %u firing away", "1 dead marking, just %u firings away", distance),
            distance);
    g_autofree char *markings =
        g_strdup_printf(ngettext("%s dead marking", "%s dead markings", count), pl_count(count).text);
    return g_strdup_printf(
        ngettext("%s, the nearest %u firing away", "%s, the nearest %u firings away", distance), markings,
        distance);
}

static PlListRow deadlock_row(const PlSystem *system, const PlBehaviour *behaviour)
{
    const guint32 count = pl_space_n_deadlocks(behaviour->space);
    if (count == 0)
        return property_row(_("Free of deadlock"), TRUE, 0, g_strdup(_("Something can always fire")),
                            PL_NONE);
    PlListRow row = property_row(_("Free of deadlock"), FALSE, PL_ROLE_FAULT,
                                 describe_deadlocks(count, behaviour->deadlock_length), behaviour->deadlock);
    if (behaviour->deadlock_length > 0) {
        row.button = g_strdup(_("Replay"));
        row.button_action = replay(system, behaviour->deadlock_sequence, behaviour->deadlock_length);
    }
    return row;
}

static PlListRow liveness_row(const PlSystem *system, const PlBehaviour *behaviour)
{
    if (behaviour->live)
        return property_row(_("Live"), TRUE, 0, g_strdup(_("Every transition can always fire again")),
                            PL_NONE);
    g_auto(PlNodes) non_live = non_live_transitions(system, behaviour);
    PlOverlay *highlight = pl_overlay_new();
    pl_ring_nodes(highlight, system, PL_ROLE_FAULT, PL_TRANSITION, non_live);
    g_autofree char *names = pl_system_list_names(system, PL_TRANSITION, non_live.at, non_live.n, 3);
    PlListRow row = property_row(
        _("Live"), FALSE, PL_ROLE_FAULT,
        g_strdup_printf(ngettext("%s can stop for good", "%s can stop for good", non_live.n), names),
        PL_NONE);
    row.highlight = highlight;
    return row;
}

/* A single recurrent class counts as ergodic only if it is neither a deadlock nor a timeless trap. */
static PlListRow ergodic_row(const PlBehaviour *behaviour)
{
    if (behaviour->n_recurrent_classes != 1)
        return property_row(_("Ergodic"), FALSE, PL_ROLE_PLAIN,
                            g_strdup_printf(ngettext("%s recurrent class, so no home state",
                                                     "%s recurrent classes, so no home state",
                                                     behaviour->n_recurrent_classes),
                                            pl_count(behaviour->n_recurrent_classes).text),
                            behaviour->home_state);
    const gboolean dies = pl_space_n_deadlocks(behaviour->space) > 0;
    if (!dies && behaviour->timeless_trap_length == 0)
        return property_row(
            _("Ergodic"), TRUE, 0,
            g_strdup_printf(ngettext("%s home state, always within reach",
                                     "%s home states, always within reach", behaviour->n_home_states),
                            pl_count(behaviour->n_home_states).text),
            behaviour->home_state);
    PlListRow row =
        property_row(_("Ergodic"), FALSE, PL_ROLE_FAULT,
                     g_strdup(dies ? _("Its only home state is a dead marking")
                                   : _("Its home states are a timeless trap, so it has no long run")),
                     behaviour->home_state);
    pl_set_text(&row.value, dies ? _("ends dead") : _("time stops"));
    return row;
}

static PlListRow process_row(const char *title, PlErgodicity ergodicity)
{
    return (PlListRow){.title = g_strdup(title),
                       .subtitle = g_strdup(ergodicity.reason),
                       .value = g_strdup(pl_ergodicity_title(ergodicity.kind)),
                       .has_swatch = TRUE,
                       .role = ergodicity.kind >= PL_ERGODICITY_WEAK ? PL_ROLE_GOOD : PL_ROLE_PLAIN};
}

static void add_properties(PlView *view, const PlBehaviour *behaviour)
{
    const PlSystem *system = view->system;
    gint32 most = 0;
    for (guint p = 0; p < system->n_places; p++)
        most = MAX(most, behaviour->place_bounds[p]);
    pl_view_row(view, deadlock_row(system, behaviour));
    pl_view_row(view, liveness_row(system, behaviour));
    pl_view_row(view, property_row(_("Bounded"), TRUE, 0,
                                   g_strdup_printf(pl_net_is_coloured(view->net)
                                                       ? _("No place ever holds more than %s of one colour")
                                                       : _("No place ever holds more than %s"),
                                                   pl_count((guint64)most).text),
                                   PL_NONE));
    pl_view_row(view, property_row(_("Reversible"), behaviour->reversible, PL_ROLE_PLAIN,
                                   g_strdup(behaviour->reversible ? _("It can always return to the start")
                                                                  : _("It can leave the start for good")),
                                   PL_NONE));
    pl_view_row(view, ergodic_row(behaviour));
    pl_view_row(view, process_row(_("Marking ergodicity"), pl_marking_ergodicity(behaviour)));
    pl_view_row(view, process_row(_("Firing ergodicity"), pl_firing_ergodicity(behaviour)));
    pl_view_row(view, property_row(_("Persistent"), behaviour->persistent, PL_ROLE_PLAIN,
                                   behaviour->persistent
                                       ? g_strdup(_("No firing disables another"))
                                       : g_strdup_printf(_("%s disables %s in M%u"),
                                                         system->transitions[behaviour->disabler].name,
                                                         system->transitions[behaviour->disabled].name,
                                                         behaviour->conflict_state),
                                   behaviour->conflict_state));
}

static void add_warnings(PlView *view, const PlBehaviour *behaviour)
{
    g_auto(GStrv) warnings = pl_behaviour_warnings(view->system, behaviour);
    for (char **warning = warnings; *warning; warning++) {
        g_autofree char *sentence = pl_sentence(*warning);
        pl_view_text(view, PL_TEXT_WARNING, "%s", sentence);
    }
}

static void fill_place(gconstpointer behaviour, guint32 p, PlListRow *row)
{
    row->value =
        g_strdup_printf("≤ %s", pl_count((guint64)((const PlBehaviour *)behaviour)->place_bounds[p]).text);
}

static void fill_transition(gconstpointer data, guint32 t, PlListRow *row)
{
    const PlBehaviour *behaviour = data;
    row->value =
        g_strdup_printf("E = %d, L = %d", behaviour->enabling_bounds[t], behaviour->liveness_bounds[t]);
}

static void add_bounds(const PlLensCall *call, PlView *view, const PlBehaviour *behaviour)
{
    pl_view_text(view, PL_TEXT_HEADING, _("The most tokens"));
    pl_view_nodes(call, view, PL_PLACE, _("Bounds of the places"), fill_place, behaviour);
    pl_view_text(view, PL_TEXT_HEADING, _("Enabling and liveness bounds"));
    pl_view_text(view, PL_TEXT_NOTE,
                 _("E is the most times that a transition is ever enabled at once. L is the most that it can "
                   "always get back to."));
    pl_view_nodes(call, view, PL_TRANSITION, _("Bounds of the transitions"), fill_transition, behaviour);
}

typedef struct {
    const PlSpace *space;
    const PlSolution *solution;
    guint32 chosen;
} Markings;

static void fill_marking(gpointer data, guint state, PlListRow *row)
{
    const Markings *markings = data;
    row->title =
        g_strdup_printf(pl_space_n_firings_from(markings->space, state) ? "M%u" : _("M%u, dead"), state);
    row->subtitle = pl_space_describe(markings->space, state);
    if (!pl_space_is_tangible(markings->space, state))
        row->value = g_strdup(_("vanishing"));
    else if (markings->solution)
        row->value = g_strdup(pl_number(pl_solution_probability(markings->solution, state)).text);
    row->chosen = state == markings->chosen;
    row->action = pl_action_choose_marking(state);
}

static void add_picture(const PlLensCall *call, PlView *view, Markings markings)
{
    const guint32 n = pl_space_n_states(markings.space);
    PlGraphLayout *layout =
        n <= MAX_WHOLE_GRAPH ? pl_graph_layout_new(markings.space, markings.solution, 0, n, FALSE) : NULL;
    gboolean whole =
        layout && pl_box_width(layout->box) <= LEGIBLE_WIDTH && pl_box_height(layout->box) <= LEGIBLE_HEIGHT;
    if (layout && !whole) {
        whole = g_str_equal(pl_lens_setting(call, "extent", ""), "whole");
        pl_view_choice(view, _("Draw"), "extent", whole ? "whole" : "part");
        pl_view_option(view, "part", _("What comes next"));
        pl_view_option(view, "whole", _("The whole graph"));
    }
    if (!whole) {
        g_clear_pointer(&layout, pl_graph_layout_free);
        layout =
            pl_graph_layout_new(markings.space, markings.solution,
                                markings.chosen == PL_NONE ? 0 : markings.chosen, MAX_PARTIAL_GRAPH, FALSE);
    }
    pl_view_reachability(view, layout, markings.space, markings.solution, markings.chosen);
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    if (markings.solution)
        g_strv_builder_add(builder, _("Numbers are long-run probabilities."));
    if (n > pl_space_n_tangible(markings.space))
        g_strv_builder_add(builder, _("Dashed markings are vanishing."));
    if (pl_space_n_deadlocks(markings.space) > 0)
        g_strv_builder_add(builder, _("Square markings are dead."));
    g_auto(GStrv) sentences = g_strv_builder_end(builder);
    g_autofree char *legend = g_strjoinv(" ", sentences);
    if (*legend)
        pl_view_text(view, PL_TEXT_NOTE, "%s", legend);
    pl_view_text(view, PL_TEXT_HINT, "%s",
                 whole ? _("Click a marking to see it on the net.")
                       : _("Click a marking to see it on the net, and what follows it."));
}

static void add_graph(const PlLensCall *call, PlView *view, const PlSpace *space, guint32 chosen)
{
    PlJob job = pl_exact_job(call);
    const guint32 n = pl_space_n_states(space);
    const Markings markings = {space,
                               n <= PL_BUDGET_LENS_STATES ? pl_steady_state(call->system, &job, NULL)
                                                          : pl_steady_state_peek(call->system),
                               chosen};
    add_picture(call, view, markings);
    if (chosen != PL_NONE)
        show_marking(view, space, chosen);
    if (n > MAX_LISTED)
        pl_view_text(view, PL_TEXT_NOTE, _("The first %s markings:"), pl_count(MAX_LISTED).text);
    pl_view_list(view, _("Markings"), MIN(n, MAX_LISTED), fill_marking, g_memdup2(&markings, sizeof markings),
                 g_free);
}

static const PlBehaviour *explore(const PlLensCall *call, PlView *view, GError **error)
{
    const PlBehaviour *known = pl_behaviour_peek(call->system);
    if (known || !pl_exact_space(call, view, PL_BUDGET_LENS_STATES, _("Explore"), error))
        return known;
    PlJob job = pl_exact_job(call);
    return pl_behaviour(call->system, &job, error);
}

static gboolean show(const PlLensCall *call, PlView *view, G_GNUC_UNUSED GError **error)
{
    g_autoptr(GError) failure = NULL;
    const PlBehaviour *behaviour = explore(call, view, &failure);
    pl_view_exact_error(call, view, failure);
    if (!behaviour)
        return TRUE;
    const guint32 n = pl_space_n_states(behaviour->space), n_tangible = pl_space_n_tangible(behaviour->space);
    const double number = pl_lens_number(call, PL_MARKING_KEY, -1);
    const char *tab = pl_lens_setting(call, "tab", "properties");
    const guint32 chosen =
        number >= 0 && number < n && !g_str_equal(tab, "bounds") ? (guint32)number : PL_NONE;
    pl_view_figure(view, _("Tangible markings"), behaviour->ignores_delays ? PL_BOUND : PL_EXACT, "%s",
                   pl_count(n_tangible).text);
    if (n > n_tangible)
        pl_view_text(view, PL_TEXT_NOTE,
                     ngettext("And %s vanishing, in which no time passes.",
                              "And %s vanishing, in which no time passes.", n - n_tangible),
                     pl_count(n - n_tangible).text);
    add_warnings(view, behaviour);
    pl_view_choice(view, NULL, "tab", tab);
    pl_view_option(view, "properties", _("Properties"));
    pl_view_option(view, "graph", _("Graph"));
    pl_view_option(view, "bounds", _("Bounds"));
    if (behaviour->persistent || g_str_equal(tab, "unfolded"))
        pl_view_option(view, "unfolded", _("Unfolded"));
    if (chosen == PL_NONE) {
        draw_place_bounds(view, behaviour, !g_str_equal(tab, "graph"));
        draw_transition_bounds(view, behaviour);
    }
    if (g_str_equal(tab, "graph")) {
        add_graph(call, view, behaviour->space, chosen);
    } else if (g_str_equal(tab, "unfolded")) {
        pl_view_unfolded_net(call, view);
    } else if (g_str_equal(tab, "bounds")) {
        add_bounds(call, view, behaviour);
    } else {
        add_properties(view, behaviour);
        if (chosen != PL_NONE)
            show_marking(view, behaviour->space, chosen);
    }
    return TRUE;
}

const PlLens pl_lens_states = {
    .id = "states",
    .title = N_("Reachable markings"),
    .about = N_("Goes through every marking that the net can reach. That settles whether it can deadlock, "
                "which transitions stay live, and how many tokens each place really holds."),
    .show = show,
};
