/* states: the size of the reachability graph, and the behaviour that it shows. */
#include <glib/gi18n.h>

#include "analysis/base/text.h"
#include "analysis/states/ergodicity.h"
#include "app/cli/commands/commands.h"
#include "app/cli/table.h"
#include "ui/view/results/markings.h"
#include "ui/view/structure/unfolded-net.h"

static void write_marking(PlJson *json, const char *key, const PlSpace *space, guint32 state)
{
    if (state == PL_NONE) {
        pl_json_null(json, key);
        return;
    }
    const PlSystem *system = pl_space_system(space);
    g_autofree gint32 *marking = g_new(gint32, system->n_places);
    pl_space_marking(space, state, marking);
    pl_json_object(json, key);
    for (guint p = 0; p < system->n_places; p++)
        if (marking[p])
            pl_json_integer(json, system->places[p].name, marking[p]);
    pl_json_end(json);
}

static void write_transitions(const PlCall *call, const char *key, const guint32 *transitions, guint count)
{
    pl_json_array(call->json, key);
    for (guint i = 0; i < count; i++)
        pl_json_string(call->json, NULL, call->system->transitions[transitions[i]].name);
    pl_json_end(call->json);
}

static void write_degrees(const PlCall *call, const char *key, const gint32 *degrees)
{
    pl_json_object(call->json, key);
    for (guint t = 0; t < call->system->n_transitions; t++)
        pl_json_integer(call->json, call->system->transitions[t].name, degrees[t]);
    pl_json_end(call->json);
}

static void write_graph(PlJson *json, const PlSpace *space)
{
    pl_json_array(json, "graph");
    for (guint32 state = 0; state < pl_space_n_states(space); state++) {
        pl_json_object(json, NULL);
        write_marking(json, "marking", space, state);
        pl_json_boolean(json, "tangible", pl_space_is_tangible(space, state));
        pl_json_array(json, "firings");
        for (guint i = 0; i < pl_space_n_firings_from(space, state); i++) {
            const PlFiring firing = pl_space_firing(space, state, i);
            pl_json_object(json, NULL);
            pl_json_string(json, "transition", pl_space_system(space)->transitions[firing.transition].name);
            pl_json_integer(json, "to", firing.target);
            pl_json_number(json, "rate", firing.rate);
            pl_json_end(json);
        }
        pl_json_end(json);
        pl_json_end(json);
    }
    pl_json_end(json);
}

static void write_json(const PlCall *call, const PlBehaviour *b)
{
    PlJson *json = call->json;
    pl_json_integer(json, "tangible", pl_space_n_tangible(b->space));
    pl_json_integer(json, "vanishing", pl_space_n_states(b->space) - pl_space_n_tangible(b->space));
    pl_json_integer(json, "firings", pl_space_n_firings(b->space));
    pl_json_integer(json, "deadlocks", pl_space_n_deadlocks(b->space));
    write_marking(json, "deadlock_marking", b->space, b->deadlock);
    write_transitions(call, "deadlock_sequence", b->deadlock_sequence, b->deadlock_length);
    pl_json_boolean(json, "live", b->live);
    pl_json_boolean(json, "reversible", b->reversible);
    pl_json_boolean(json, "persistent", b->persistent);
    pl_json_boolean(json, "ergodic", b->n_recurrent_classes == 1);
    pl_json_string(json, "marking_ergodicity", pl_ergodicity_code(pl_marking_ergodicity(b).kind));
    pl_json_string(json, "firing_ergodicity", pl_ergodicity_code(pl_firing_ergodicity(b).kind));
    pl_json_integer(json, "recurrent_classes", b->n_recurrent_classes);
    pl_json_integer(json, "home_states", b->n_home_states);
    write_marking(json, "home_marking", b->space, b->home_state);
    write_transitions(call, "timeless_trap", b->timeless_trap, b->timeless_trap_length);
    pl_json_object(json, "place_bounds");
    for (guint p = 0; p < call->system->n_places; p++)
        pl_json_integer(json, call->system->places[p].name, b->place_bounds[p]);
    pl_json_end(json);
    write_degrees(call, "enabling_bounds", b->enabling_bounds);
    write_degrees(call, "liveness_bounds", b->liveness_bounds);
    if (pl_call_option(call, "graph"))
        write_graph(json, b->space);
}

static void add_deadlock(PlTable *table, const PlSystem *system, const PlBehaviour *b)
{
    g_autofree char *marking = pl_space_describe(b->space, b->deadlock);
    g_autofree char *sequence = pl_firings_text(system, b->deadlock_sequence, b->deadlock_length, G_MAXUINT);
    pl_table_property(table, _("  the nearest"), "%s", marking);
    pl_table_property(table, _("  reached by"), "%s", *sequence ? sequence : _("no firing"));
}

static void add_ergodicity(PlTable *table, const char *process, PlErgodicity ergodicity)
{
    pl_table_property(table, process, "%s (%s)", pl_ergodicity_title(ergodicity.kind), ergodicity.reason);
}

static void print_properties(const PlSystem *system, const PlBehaviour *b)
{
    const guint32 n_tangible = pl_space_n_tangible(b->space);
    g_autoptr(PlTable) table = pl_table_new_properties();
    pl_table_property(table, _("Tangible markings"), "%s", pl_count(n_tangible).text);
    pl_table_property(table, _("Vanishing markings"), "%s",
                      pl_count(pl_space_n_states(b->space) - n_tangible).text);
    pl_table_property(table, _("Firings"), "%s", pl_count(pl_space_n_firings(b->space)).text);
    pl_table_property(table, _("Deadlocks"), "%s", pl_count(pl_space_n_deadlocks(b->space)).text);
    if (b->deadlock != PL_NONE)
        add_deadlock(table, system, b);
    pl_table_property(table, _("Live"), "%s", b->live ? _("yes") : _("no"));
    pl_table_property(table, _("Reversible"), "%s", b->reversible ? _("yes") : _("no"));
    pl_table_property(table, _("Recurrent classes"), "%s", pl_count(b->n_recurrent_classes).text);
    pl_table_property(table, _("Home states"), "%s", pl_count(b->n_home_states).text);
    add_ergodicity(table, _("Marking ergodicity"), pl_marking_ergodicity(b));
    add_ergodicity(table, _("Firing ergodicity"), pl_firing_ergodicity(b));
    if (b->persistent) {
        pl_table_property(table, _("Persistent"), "%s", _("yes"));
    } else {
        g_autofree char *marking = pl_space_describe(b->space, b->conflict_state);
        pl_table_property(table, _("Persistent"), _("no: %s disables %s in %s"),
                          system->transitions[b->disabler].name, system->transitions[b->disabled].name,
                          marking);
    }
    pl_table_print(table);
}

static void print_bounds(const PlSystem *system, const PlBehaviour *b)
{
    g_autoptr(PlTable) places = pl_table_new(_("Place"), _("Most tokens"), NULL);
    for (guint p = 0; p < system->n_places; p++) {
        pl_table_text(places, system->places[p].name);
        pl_table_text(places, pl_count((guint64)b->place_bounds[p]).text);
    }
    g_autoptr(PlTable) transitions = pl_table_new(_("Transition"), "E(t)", "L(t)", _("Liveness"), NULL);
    for (guint t = 0; t < system->n_transitions; t++) {
        pl_table_text(transitions, system->transitions[t].name);
        pl_table_number(transitions, b->enabling_bounds[t]);
        pl_table_number(transitions, b->liveness_bounds[t]);
        pl_table_text(transitions, b->liveness_bounds[t]   ? _("live")
                                   : b->enabling_bounds[t] ? _("can die")
                                                           : _("never fires"));
    }
    pl_print("\n");
    pl_table_print(places);
    pl_print("\n");
    pl_table_print(transitions);
}

static void print_graph(const PlSpace *space)
{
    for (guint32 state = 0; state < pl_space_n_states(space); state++) {
        g_autofree char *marking = pl_space_describe(space, state);
        pl_print(pl_space_is_tangible(space, state) ? "\nM%u: %s\n" : _("\nM%u (vanishing): %s\n"), state,
                 marking);
        for (guint i = 0; i < pl_space_n_firings_from(space, state); i++) {
            const PlFiring firing = pl_space_firing(space, state, i);
            pl_print(_("  %s -> M%u at %s\n"), pl_space_system(space)->transitions[firing.transition].name,
                     firing.target, pl_number_digits(firing.rate, PL_PRINTED_DIGITS).text);
        }
    }
}

static gboolean save_unfolded(const PlCall *call, const char *path, GError **error)
{
    g_autoptr(PlNet) unfolded = pl_unfolded_net(call->net, call->system, call->job, error);
    return unfolded && pl_write_file(unfolded, path, NULL, error);
}

static gboolean run(const PlCall *call, GError **error)
{
    const PlBehaviour *b = pl_behaviour(call->system, call->job, error);
    const char *path = pl_call_option(call, "unfold");
    if (!b || (path && !save_unfolded(call, path, error)))
        return FALSE;
    g_auto(GStrv) warnings = pl_behaviour_warnings(call->system, b);
    for (char **warning = warnings; *warning; warning++)
        pl_call_warn(call, "%s", *warning);
    if (call->json) {
        write_json(call, b);
        return TRUE;
    }
    print_properties(call->system, b);
    print_bounds(call->system, b);
    if (pl_call_option(call, "graph"))
        print_graph(b->space);
    return TRUE;
}

const PlCommand pl_command_states = {
    .name = "states",
    .summary = N_("Explore the markings: deadlocks, liveness, home states and true bounds"),
    .options = (const PlOption[]){{"graph", 0, NULL, N_("List every marking with its firings")},
                                  {"unfold", 0, "FILE",
                                   N_("Write the marked graph into which a persistent net unfolds")},
                                  {0}},
    .run = run,
};
