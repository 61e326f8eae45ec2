/* bounds: proven ranges for the throughputs and the mean markings. */
#include <glib/gi18n.h>
#include <math.h>

#include "analysis/base/text.h"
#include "analysis/bounds/bounds.h"
#include "analysis/bounds/sums.h"
#include "analysis/bounds/tightening.h"
#include "app/cli/bottleneck-output.h"
#include "app/cli/commands/commands.h"
#include "app/cli/instances.h"
#include "app/cli/interrupt.h"
#include "app/cli/table.h"
#include "ui/view/projection.h"

static PlBounds *find_bounds(const PlCall *call, const PlBoundsRequest *request, double seconds,
                             GError **error)
{
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    G_GNUC_UNUSED g_autoptr(PlInterruptHandler) handler = pl_interrupt_handler_new(cancellable);
    PlJob job = *call->job;
    job.cancellable = cancellable;
    pl_job_limit_time(&job, seconds);
    PlBounds *bounds = pl_bounds_until(call->system, request, &job, error);
    if (bounds && bounds->stopped)
        pl_call_warn(call, _("stopped early; the bounds hold, but more time may narrow them"));
    return bounds;
}

static const char *transition_name(const PlSystem *system, guint32 transition)
{
    return system->transitions[transition].name;
}

static void write_implicit_place(PlJson *json, const PlSystem *system, const PlImplicitPlace *place)
{
    pl_json_object(json, place->name);
    pl_json_integer(json, "tokens", place->tokens);
    for (PlArcKind kind = PL_ARC_INPUT; kind <= PL_ARC_OUTPUT; kind++) {
        pl_json_object(json, kind == PL_ARC_INPUT ? "to" : "from");
        for (guint i = 0; i < place->n_arcs; i++)
            if (place->arcs[i].kind == kind)
                pl_json_integer(json, transition_name(system, place->arcs[i].transition),
                                place->arcs[i].weight);
        pl_json_end(json);
    }
    pl_json_end(json);
}

static void write_subnet(PlJson *json, const char *key, const PlSystem *system, const PlSubnet *subnet)
{
    pl_json_object(json, key);
    pl_json_names(json, "places", system, PL_PLACE, subnet->places);
    pl_json_names(json, "transitions", system, PL_TRANSITION, subnet->transitions);
    pl_json_object(json, "servers");
    for (guint i = 0; i < subnet->transitions.n; i++)
        if (subnet->servers[i] != PL_INFINITE && subnet->servers[i] != PL_INSTANT)
            pl_json_integer(json, transition_name(system, subnet->transitions.at[i]), subnet->servers[i]);
    pl_json_end(json);
    pl_json_array(json, "instant");
    for (guint i = 0; i < subnet->transitions.n; i++)
        if (subnet->servers[i] == PL_INSTANT)
            pl_json_string(json, NULL, transition_name(system, subnet->transitions.at[i]));
    pl_json_end(json);
    pl_json_object(json, "implicit_places");
    for (guint i = 0; i < subnet->n_implicit_places; i++)
        write_implicit_place(json, system, &subnet->implicit_places[i]);
    pl_json_end(json);
    pl_json_end(json);
}

static void write_ends(PlJson *json, PlRange range)
{
    pl_json_number(json, "lower", range.lower);
    pl_json_number(json, "upper", range.upper);
}

typedef struct {
    const PlSystem *system;
    const PlRange *at;
} Ranges;

static PlRange sum_of(const Ranges *ranges, PlNodes nodes)
{
    return pl_range_of_sum(ranges->system, (PlInstances){nodes.at, nodes.n}, ranges->at);
}

static void write_range(PlJson *json, const char *name, PlNodes nodes, gconstpointer ranges)
{
    pl_json_object(json, name);
    write_ends(json, sum_of(ranges, nodes));
    pl_json_end(json);
}

static void write_ranges(PlJson *json, const char *key, const PlNet *net, const PlSystem *system, PlKind kind,
                         const PlRange *ranges)
{
    pl_json_per_node(json, key, net, system, kind, write_range, &(Ranges){system, ranges});
}

static void write_steps(PlJson *json, const PlSystem *system, const PlBounds *bounds, gboolean lower)
{
    pl_json_array(json, lower ? "lower_steps" : "steps");
    for (guint i = 0; i < bounds->steps->len; i++) {
        const PlBoundStep *step = bounds->steps->pdata[i];
        if ((step->side == PL_SIDE_LOWER) != lower)
            continue;
        pl_json_object(json, NULL);
        pl_json_string(json, "method", pl_bound_method_info(step->method)->name);
        pl_json_string(json, "theorem", pl_bound_method_info(step->method)->theorem);
        write_ends(json, step->range);
        pl_json_integer(json, "states", (gint64)step->states);
        if (!lower)
            write_subnet(json, "subnet", system, &step->subnet);
        pl_json_end(json);
    }
    pl_json_end(json);
}

static void write_patches(PlJson *json, const PlSystem *system, const PlPatchCover *cover)
{
    pl_json_array(json, "patches");
    for (guint i = 0; cover && i < cover->n_patches; i++) {
        pl_json_object(json, NULL);
        pl_json_array(json, "places");
        for (guint k = 0; k < cover->patches[i].places.n; k++)
            pl_json_string(json, NULL, system->places[cover->patches[i].places.at[k]].name);
        pl_json_end(json);
        pl_json_integer(json, "states", (gint64)cover->patches[i].states);
        pl_json_end(json);
    }
    pl_json_end(json);
    pl_json_array(json, "borders");
    for (guint i = 0; cover && i < cover->n_borders; i++) {
        pl_json_object(json, NULL);
        pl_json_integer(json, "patch", cover->borders[i].patch);
        pl_json_string(json, "transition", transition_name(system, cover->borders[i].transition));
        pl_json_number(json, "share", cover->borders[i].share);
        pl_json_end(json);
    }
    pl_json_end(json);
}

static void write_measures(PlJson *json, const PlSystem *system, const PlRange *measures)
{
    pl_json_object(json, "measures");
    for (guint m = 0; m < system->n_measures; m++) {
        pl_json_object(json, system->measures[m].name);
        write_ends(json, measures[m]);
        pl_json_end(json);
    }
    pl_json_end(json);
}

static void write_json(const PlCall *call, const PlBounds *bounds)
{
    PlJson *json = call->json;
    const PlSystem *system = call->system;
    pl_json_string(json, "reference", pl_call_reference_name(call));
    if (pl_instance_label(system, PL_TRANSITION, bounds->reference))
        pl_json_string(json, "reference_instance", system->transitions[bounds->reference].name);
    write_ranges(json, "throughput", call->net, system, PL_TRANSITION, bounds->throughput);
    if (bounds->mean_marking)
        write_ranges(json, "mean_marking", call->net, system, PL_PLACE, bounds->mean_marking);
    if (bounds->measures) {
        write_measures(json, system, bounds->measures);
        write_patches(json, system, bounds->patches);
    }
    write_subnet(json, "slowest", system, &bounds->slowest->subnet);
    if (bounds->bottleneck)
        pl_json_bottleneck(json, "bottleneck", system, bounds->bottleneck);
    else
        pl_json_string(json, "bottleneck", NULL);
    write_steps(json, system, bounds, FALSE);
    write_steps(json, system, bounds, TRUE);
    pl_json_number(json, "lower_if_deadlock_free",
                   bounds->conditional_lower > 0 ? bounds->conditional_lower : NAN);
    pl_json_array(json, "notes");
    for (guint i = 0; i < bounds->notes->len; i++) {
        const PlBoundNote *note = &g_array_index(bounds->notes, PlBoundNote, i);
        pl_json_object(json, NULL);
        pl_json_string(json, "method", pl_bound_method_info(note->method)->name);
        pl_json_string(json, "text", note->why.text);
        pl_json_string(json, "reason_code", note->why.reason);
        pl_json_end(json);
    }
    pl_json_end(json);
}

static void add_ends(PlTable *table, PlRange range)
{
    pl_table_text(table, pl_number_below(range.lower, PL_PRINTED_DIGITS).text);
    pl_table_text(table, pl_number_above(range.upper, PL_PRINTED_DIGITS).text);
}

static void print_steps(const PlBounds *bounds)
{
    g_autoptr(PlTable) table =
        pl_table_new(_("Step"), _("Lower"), _("Upper"), _("Cycle time ≥"), _("Places"), _("States"), NULL);
    for (guint i = 0; i < bounds->steps->len; i++) {
        const PlBoundStep *step = bounds->steps->pdata[i];
        const guint places = step->subnet.places.n + step->subnet.n_implicit_places;
        pl_table_text(table, pl_bound_method_info(step->method)->title);
        add_ends(table, step->range);
        pl_table_text(table, pl_number_below(1 / step->range.upper, PL_PRINTED_DIGITS).text);
        pl_table_text(table, places ? pl_count(places).text : "");
        pl_table_text(table, step->states ? pl_count(step->states).text : "");
    }
    pl_table_print(table);
}

static void print_ranges(const PlCall *call, PlKind kind, const PlRange *ranges)
{
    g_autoptr(PlTable) table =
        kind == PL_PLACE ? pl_table_new(_("Place"), _("Mean tokens ≥"), _("Mean tokens ≤"), NULL)
                         : pl_table_new(_("Transition"), _("Throughput ≥"), _("Throughput ≤"), NULL);
    g_auto(PlProjection) drawn = pl_project_all(call->system, kind);
    for (guint i = 0; i < drawn.n; i++) {
        const PlNodes instances = drawn.at[i].instances;
        pl_table_text(table, pl_net_node(call->net, drawn.at[i].id)->name);
        add_ends(table, sum_of(&(Ranges){call->system, ranges}, instances));
        for (guint j = 0; instances.n > 1 && j < instances.n; j++) {
            pl_table_text(table, pl_system_node_name(call->system, kind, instances.at[j]));
            add_ends(table, ranges[instances.at[j]]);
        }
    }
    pl_print("\n");
    pl_table_print(table);
}

static void print_measures(const PlSystem *system, const PlRange *measures)
{
    g_autoptr(PlTable) table = pl_table_new(_("Measure"), _("Lower"), _("Upper"), NULL);
    for (guint m = 0; m < system->n_measures; m++) {
        pl_table_text(table, system->measures[m].name);
        add_ends(table, measures[m]);
    }
    pl_print("\n");
    pl_table_print(table);
}

static void print_throughput(const char *name, PlRange range, gboolean is_solved)
{
    if (is_solved || range.lower >= range.upper * (1 - PL_BOUND_TIE))
        pl_print(_("Throughput of %s: %s (exact)\n"), name,
                 pl_number_digits(range.upper, PL_PRINTED_DIGITS).text);
    else
        pl_print(_("Throughput of %s: between %s and %s (proven)\n"), name,
                 pl_number_below(range.lower, PL_PRINTED_DIGITS).text,
                 pl_number_above(range.upper, PL_PRINTED_DIGITS).text);
}

static void print_tables(const PlCall *call, const PlBounds *bounds)
{
    const PlSystem *system = call->system;
    const PlBoundStep *last = bounds->steps->pdata[bounds->steps->len - 1];
    const PlNodes instances = pl_call_reference_instances(call);
    if (instances.n > 1) {
        const PlRange sum = sum_of(&(Ranges){system, bounds->throughput}, instances);
        print_throughput(pl_call_reference_name(call), sum,
                         last->side == PL_SIDE_BOTH && !pl_range_is_open(sum));
    }
    print_throughput(system->transitions[bounds->reference].name, bounds->throughput[bounds->reference],
                     last->side == PL_SIDE_BOTH);
    if (bounds->bottleneck)
        pl_print_bottleneck(system, bounds->reference, bounds->bottleneck);
    if (bounds->conditional_lower > 0)
        pl_print(_("If the net never deadlocks, which is not proven, it is at least %s.\n"),
                 pl_number_below(bounds->conditional_lower, PL_PRINTED_DIGITS).text);
    for (guint i = 0; i < bounds->notes->len; i++) {
        const PlBoundNote *note = &g_array_index(bounds->notes, PlBoundNote, i);
        pl_print(g_str_equal(note->why.reason, "interruptible-variable-time")
                     ? _("A looser bound from “%s”: %s.\n")
                     : _("No bound from “%s”: %s.\n"),
                 pl_bound_method_info(note->method)->title, note->why.text);
    }
    pl_print("\n");
    print_steps(bounds);
    print_ranges(call, PL_TRANSITION, bounds->throughput);
    if (bounds->mean_marking && system->n_places > 0)
        print_ranges(call, PL_PLACE, bounds->mean_marking);
    if (bounds->measures && system->n_measures > 0)
        print_measures(system, bounds->measures);
}

static gboolean run(const PlCall *call, GError **error)
{
    const PlSystem *system = call->system;
    guint effort = PL_EFFORT_GROW;
    double seconds = INFINITY;
    if (!pl_call_choice(call, "effort", pl_effort_names, &effort, error) ||
        !pl_call_number(call, "seconds", 0, 1e6, &seconds, error))
        return FALSE;
    const PlBoundsRequest request = {
        .reference = call->reference,
        .effort = (PlEffort)effort,
        .max_states = pl_call_option(call, "max-states") ? call->job->limits.max_states : 0,
        .with_markings = pl_call_option(call, "markings") ||
                         system->n_places + system->n_transitions <= PL_MARKINGS_ARE_CHEAP,
    };
    g_autoptr(PlBounds) bounds = find_bounds(call, &request, seconds, error);
    if (!bounds)
        return FALSE;
    if (call->json)
        write_json(call, bounds);
    else
        print_tables(call, bounds);
    return TRUE;
}

const PlCommand pl_command_bounds = {
    .name = "bounds",
    .summary = N_("Prove bounds on the throughputs and mean markings, and find the slowest subnet"),
    .options =
        (const PlOption[]){
            {"effort", 0, "lp|components|grow|patches",
             N_("How far to go; grow by default, with --max-states for each step and patch")},
            {"seconds", 0, "S", N_("Stop after this long with what is proven, as Ctrl+C does")},
            {"markings", 0, NULL, N_("Bound the mean markings even in a net of over 400 nodes")},
            {0},
        },
    .run = run,
};
