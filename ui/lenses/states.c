#include "analysis/base/text.h"
#include "analysis/states/behaviour.h"
#include "ui/lenses/lenses.h"
#include "ui/view/node-list.h"
#include "ui/view/reachability/picture.h"
#include "ui/view/state-space.h"

enum {
    AT_ONCE = 100000,
    MAX_BADGES = 60,
    MAX_LISTED = 100000,
    LONGEST_SEQUENCE_SHOWN = 24,

    /* Markings in a picture of the whole graph, and of a part. */
    WHOLE = 120,
    PART = 10,

    /* The greatest picture that is legible in the panel. */
    LEGIBLE_WIDTH = 400,
    LEGIBLE_HEIGHT = 720,
};

static PlAction *replay(const PlSystem *system, const guint32 *transitions, guint count)
{
    g_autofree PlId *ids = g_new(PlId, count + 1);
    for (guint i = 0; i < count; i++)
        ids[i] = system->transitions[transitions[i]].id;
    return pl_action_replay(ids, count);
}

static char *describe_sequence(const PlSystem *system, const guint32 *transitions, guint count)
{
    if (count == 0)
        return g_strdup("It is the initial marking.");
    GString *text = g_string_new("A shortest way there: ");
    for (guint i = 0; i < MIN(count, LONGEST_SEQUENCE_SHOWN); i++)
        g_string_append_printf(text, "%s%s", i ? ", " : "", system->transitions[transitions[i]].name);
    if (count > LONGEST_SEQUENCE_SHOWN)
        g_string_append_printf(text, " and %s more", pl_count(count - LONGEST_SEQUENCE_SHOWN).text);
    return g_string_free(g_string_append_c(text, '.'), FALSE);
}

static void draw_marking(PlView *view, const PlSpace *space, guint32 state)
{
    const PlSystem *system = view->system;
    g_autofree gint32 *marking = g_new(gint32, system->n_places);
    pl_space_marking(space, state, marking);
    for (guint p = 0; p < system->n_places; p++) {
        pl_overlay_tokens(view->overlay, system->places[p].id, marking[p]);
        if (marking[p] > 0)
            pl_overlay_shade(view->overlay, system->places[p].id, PL_ROLE_FOCUS, 0.4);
    }
    pl_overlay_legend(view->overlay, PL_SWATCH_SHADE, PL_ROLE_FOCUS, "Marked in M%u", state);
    const guint count = pl_space_n_firings_from(space, state);
    for (guint i = 0; i < count; i++) {
        const PlFiring firing = pl_space_firing(space, state, i);
        const PlId id = system->transitions[firing.transition].id;
        pl_overlay_ring(view->overlay, id, PL_ROLE_GOOD);
        pl_overlay_hover(view->overlay, id, "Leads to M%u, with %s %s", firing.target,
                         pl_space_is_tangible(space, state) ? "rate" : "weight", pl_number(firing.rate).text);
    }
    if (count > 0)
        pl_overlay_legend(view->overlay, PL_SWATCH_RING, PL_ROLE_GOOD, "Can fire in M%u", state);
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
        pl_view_button(view, "Play to Here", replay(view->system, transitions, path->len));
    pl_view_button(view, "Hide Marking", pl_action_set(PL_MARKING_KEY, NULL));
}

static void draw_bounds(PlView *view, const PlBehaviour *b, gboolean with_badges)
{
    const PlSystem *system = view->system;
    gboolean never = FALSE, dies = FALSE;
    for (guint p = 0; p < system->n_places; p++) {
        pl_overlay_hover(view->overlay, system->places[p].id, "Holds at most %d", b->place_bounds[p]);
        if (with_badges && system->n_places <= MAX_BADGES)
            pl_overlay_badge(view->overlay, system->places[p].id, PL_ROLE_SECOND, "≤ %d", b->place_bounds[p]);
    }
    for (guint t = 0; t < system->n_transitions; t++) {
        const PlId id = system->transitions[t].id;
        pl_overlay_hover(view->overlay, id, "E = %d, L = %d", b->enabling_bounds[t], b->liveness_bounds[t]);
        if (b->liveness_bounds[t] == 0)
            pl_overlay_ring(view->overlay, id, PL_ROLE_FAULT);
        if (b->enabling_bounds[t] == 0 && system->n_transitions <= MAX_BADGES)
            pl_overlay_badge(view->overlay, id, PL_ROLE_FAULT, "never");
        never |= b->enabling_bounds[t] == 0;
        dies |= b->liveness_bounds[t] == 0;
    }
    if (with_badges && system->n_places <= MAX_BADGES)
        pl_overlay_legend(view->overlay, PL_SWATCH_BADGE, PL_ROLE_SECOND, "The most tokens");
    if (dies)
        pl_overlay_legend(view->overlay, PL_SWATCH_RING, PL_ROLE_FAULT, "%s",
                          never ? "Never fires, or can stop for good" : "Can stop for good");
}

/* A row that answers yes or no, and takes `subtitle`. With a `state`, a click shows that marking. */
static PlListRow verdict(const char *title, gboolean holds, PlRole otherwise, char *subtitle, guint32 state)
{
    return (PlListRow){.title = g_strdup(title),
                       .subtitle = subtitle,
                       .value = g_strdup(holds ? "yes" : "no"),
                       .has_swatch = TRUE,
                       .role = holds ? PL_ROLE_GOOD : otherwise,
                       .action = state == PL_NONE ? NULL : pl_action_choose_marking(state)};
}

static PlListRow deadlock_row(const PlSystem *system, const PlBehaviour *b)
{
    const guint32 count = pl_space_n_deadlocks(b->space);
    if (count == 0)
        return verdict("Free of deadlock", TRUE, 0, g_strdup("Something can always fire"), PL_NONE);
    PlListRow row = verdict("Free of deadlock", FALSE, PL_ROLE_FAULT,
                            g_strdup_printf("%s dead marking%s, %s %u firing%s away", pl_count(count).text,
                                            count == 1 ? "" : "s", count == 1 ? "just" : "the nearest",
                                            b->deadlock_length, b->deadlock_length == 1 ? "" : "s"),
                            b->deadlock);
    if (b->deadlock_length > 0) {
        row.button = g_strdup("Replay");
        row.button_action = replay(system, b->deadlock_sequence, b->deadlock_length);
    }
    return row;
}

static PlListRow liveness_row(const PlSystem *system, const PlBehaviour *b)
{
    if (b->live)
        return verdict("Live", TRUE, 0, g_strdup("Every transition can always fire again"), PL_NONE);
    g_autofree guint32 *dying = g_new(guint32, system->n_transitions);
    PlOverlay *highlight = pl_overlay_new();
    guint count = 0;
    for (guint32 t = 0; t < system->n_transitions; t++) {
        if (b->liveness_bounds[t] == 0) {
            dying[count++] = t;
            pl_overlay_ring(highlight, system->transitions[t].id, PL_ROLE_FAULT);
        }
    }
    g_autofree char *names = pl_system_list_names(system, PL_TRANSITION, dying, count, 3);
    PlListRow row =
        verdict("Live", FALSE, PL_ROLE_FAULT, g_strdup_printf("%s can stop for good", names), PL_NONE);
    row.highlight = highlight;
    return row;
}

/* One recurrent class is good news only if the net goes on in it, and time with it. */
static PlListRow ergodic_row(const PlBehaviour *b)
{
    if (b->n_recurrent_classes != 1)
        return verdict(
            "Ergodic", FALSE, PL_ROLE_PLAIN,
            g_strdup_printf("%s recurrent classes, so no home state", pl_count(b->n_recurrent_classes).text),
            b->home_state);
    const gboolean dies = pl_space_n_deadlocks(b->space) > 0;
    if (!dies && b->timeless_trap_length == 0)
        return verdict("Ergodic", TRUE, 0,
                       g_strdup_printf("%s home state%s, always within reach",
                                       pl_count(b->n_home_states).text, b->n_home_states == 1 ? "" : "s"),
                       b->home_state);
    PlListRow row = verdict("Ergodic", FALSE, PL_ROLE_FAULT,
                            g_strdup(dies ? "Its only home state is a dead marking"
                                          : "Its home states are a timeless trap, so it has no long run"),
                            b->home_state);
    pl_set_text(&row.value, dies ? "ends dead" : "time stops");
    return row;
}

static void add_properties(PlView *view, const PlBehaviour *b)
{
    const PlSystem *system = view->system;
    gint32 most = 0;
    for (guint p = 0; p < system->n_places; p++)
        most = MAX(most, b->place_bounds[p]);
    pl_view_row(view, deadlock_row(system, b));
    pl_view_row(view, liveness_row(system, b));
    pl_view_row(view,
                verdict("Bounded", TRUE, 0,
                        g_strdup_printf("No place ever holds more than %s", pl_count((guint64)most).text),
                        PL_NONE));
    pl_view_row(view, verdict("Reversible", b->reversible, PL_ROLE_PLAIN,
                              g_strdup(b->reversible ? "It can always return to the start"
                                                     : "It can leave the start for good"),
                              PL_NONE));
    pl_view_row(view, ergodic_row(b));
    pl_view_row(view,
                verdict("Persistent", b->persistent, PL_ROLE_PLAIN,
                        b->persistent
                            ? g_strdup("No firing disables another")
                            : g_strdup_printf("%s disables %s in M%u", system->transitions[b->disabler].name,
                                              system->transitions[b->disabled].name, b->conflict_state),
                        b->conflict_state));
}

static void add_warnings(PlView *view, const PlBehaviour *b)
{
    if (b->timeless_trap_length > 0) {
        g_autofree char *names =
            pl_system_list_names(view->system, PL_TRANSITION, b->timeless_trap, b->timeless_trap_length, 4);
        pl_view_text(view, PL_TEXT_WARNING, "A timeless trap: %s can fire for ever while no time passes.",
                     names);
    }
    if (b->ignores_delays)
        pl_view_text(view, PL_TEXT_WARNING,
                     "Deterministic delays are left aside. They may rule out some of these markings.");
}

static void fill_place(gconstpointer behaviour, guint32 p, PlListRow *row)
{
    row->value =
        g_strdup_printf("≤ %s", pl_count((guint64)((const PlBehaviour *)behaviour)->place_bounds[p]).text);
}

static void fill_transition(gconstpointer behaviour, guint32 t, PlListRow *row)
{
    const PlBehaviour *b = behaviour;
    row->value = g_strdup_printf("E = %d, L = %d", b->enabling_bounds[t], b->liveness_bounds[t]);
}

static void add_bounds(const PlLensCall *call, PlView *view, const PlBehaviour *b)
{
    pl_view_text(view, PL_TEXT_HEADING, "The most tokens");
    pl_view_nodes(call, view, PL_PLACE, "Bounds of the places", fill_place, b);
    pl_view_text(view, PL_TEXT_HEADING, "Enabling and liveness bounds");
    pl_view_text(view, PL_TEXT_NOTE,
                 "E is the most times that a transition is ever enabled at once. L is the most that it can "
                 "always get back to.");
    pl_view_nodes(call, view, PL_TRANSITION, "Bounds of the transitions", fill_transition, b);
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
        g_strdup_printf("M%u%s", state, pl_space_n_firings_from(markings->space, state) ? "" : ", dead");
    row->subtitle = pl_space_describe(markings->space, state);
    if (!pl_space_is_tangible(markings->space, state))
        row->value = g_strdup("vanishing");
    else if (markings->solution)
        row->value = g_strdup(pl_number(pl_solution_probability(markings->solution, state)).text);
    row->chosen = state == markings->chosen;
    row->action = pl_action_choose_marking(state);
}

static void add_picture(const PlLensCall *call, PlView *view, Markings markings)
{
    const guint32 n = pl_space_n_states(markings.space);
    PlGraphLayout *layout =
        n <= WHOLE ? pl_graph_layout_new(markings.space, markings.solution, 0, n, FALSE) : NULL;
    gboolean whole =
        layout && pl_box_width(layout->box) <= LEGIBLE_WIDTH && pl_box_height(layout->box) <= LEGIBLE_HEIGHT;
    if (layout && !whole) {
        whole = g_str_equal(pl_lens_setting(call, "extent", ""), "whole");
        pl_view_choice(view, "Draw", "extent", whole ? "whole" : "part");
        pl_view_option(view, "part", "What comes next");
        pl_view_option(view, "whole", "The whole graph");
    }
    if (!whole) {
        g_clear_pointer(&layout, pl_graph_layout_free);
        layout = pl_graph_layout_new(markings.space, markings.solution,
                                     markings.chosen == PL_NONE ? 0 : markings.chosen, PART, FALSE);
    }
    pl_view_reachability(view, layout, markings.space, markings.solution, markings.chosen);
    g_autofree char *key =
        g_strconcat(markings.solution ? "Numbers are long-run probabilities. " : "",
                    n > pl_space_n_tangible(markings.space) ? "Dashed markings are vanishing. " : "",
                    pl_space_n_deadlocks(markings.space) ? "Square markings are dead. " : "", NULL);
    if (*key)
        pl_view_text(view, PL_TEXT_NOTE, "%s", g_strchomp(key));
    pl_view_text(view, PL_TEXT_HINT, "Click a marking to see it on the net%s.",
                 whole ? "" : ", and what follows it");
}

static void add_graph(const PlLensCall *call, PlView *view, const PlSpace *space, guint32 chosen)
{
    PlJob job = pl_exact_job(call);
    const guint32 n = pl_space_n_states(space);
    const Markings markings = {
        space, n <= AT_ONCE ? pl_steady_state(call->system, &job, NULL) : pl_steady_state_peek(call->system),
        chosen};
    add_picture(call, view, markings);
    if (chosen != PL_NONE)
        show_marking(view, space, chosen);
    if (n > MAX_LISTED)
        pl_view_text(view, PL_TEXT_NOTE, "The first %s markings:", pl_count(MAX_LISTED).text);
    pl_view_list(view, "Markings", MIN(n, MAX_LISTED), fill_marking, g_memdup2(&markings, sizeof markings),
                 g_free);
}

static const PlBehaviour *explore(const PlLensCall *call, PlView *view, GError **error)
{
    const PlBehaviour *known = pl_behaviour_peek(call->system);
    if (known || !pl_exact_space(call, view, AT_ONCE, "Explore", error))
        return known;
    PlJob job = pl_exact_job(call);
    return pl_behaviour(call->system, &job, error);
}

static gboolean show(const PlLensCall *call, PlView *view, G_GNUC_UNUSED GError **error)
{
    g_autoptr(GError) failure = NULL;
    const PlBehaviour *b = explore(call, view, &failure);
    pl_view_exact_error(call, view, failure);
    if (!b)
        return TRUE;
    const guint32 n = pl_space_n_states(b->space), n_tangible = pl_space_n_tangible(b->space);
    const double number = pl_lens_number(call, PL_MARKING_KEY, -1);
    const char *tab = pl_lens_setting(call, "tab", "properties");
    const guint32 chosen =
        number >= 0 && number < n && !g_str_equal(tab, "bounds") ? (guint32)number : PL_NONE;
    pl_view_figure(view, "Tangible markings", b->ignores_delays ? PL_BOUND : PL_EXACT, "%s",
                   pl_count(n_tangible).text);
    if (n > n_tangible)
        pl_view_text(view, PL_TEXT_NOTE, "And %s vanishing, in which no time passes.",
                     pl_count(n - n_tangible).text);
    add_warnings(view, b);
    pl_view_choice(view, NULL, "tab", tab);
    pl_view_option(view, "properties", "Properties");
    pl_view_option(view, "graph", "Graph");
    pl_view_option(view, "bounds", "Bounds");
    if (chosen == PL_NONE)
        draw_bounds(view, b, !g_str_equal(tab, "graph"));
    if (g_str_equal(tab, "graph")) {
        add_graph(call, view, b->space, chosen);
    } else if (g_str_equal(tab, "bounds")) {
        add_bounds(call, view, b);
    } else {
        add_properties(view, b);
        if (chosen != PL_NONE)
            show_marking(view, b->space, chosen);
    }
    return TRUE;
}

const PlLens pl_lens_states = {
    .id = "states",
    .title = "Reachable markings",
    .about = "Goes through every marking that the net can reach. That settles whether it can deadlock, which "
             "transitions stay live, and how many tokens each place really holds.",
    .show = show,
};
