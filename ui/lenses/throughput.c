/* Every transition's proven range, and the steps that narrowed the reference's. The setting "step" counts
 * from 1, and replays the analysis up to there. */
#include <math.h>

#include "analysis/base/text.h"
#include "analysis/bounds/bounds.h"
#include "analysis/bounds/slowest/bottleneck.h"
#include "ui/lenses/lenses.h"
#include "ui/view/marks.h"
#include "ui/view/ranges.h"
#include <glib/gi18n.h>

#define MAX_STATES_SETTING 1e10 /* more than any memory holds; keeps the conversion to an integer defined */

/* What there is to show so far. */
typedef struct {
    const PlLensCall *call;
    const PlBounds *bounds; /* of the least effort, until the work is `finished` */
    GPtrArray *steps;
    const PlBottleneck *bottleneck;
    gboolean finished;
} Progress;

static const PlBoundStep *step_at(const Progress *progress, guint index)
{
    return progress->steps->pdata[index];
}

static gboolean has_subnet(const PlBoundStep *step)
{
    return step->subnet.transitions.n > 0;
}

/* The step that the user chose, or the last. */
static guint chosen_step(const Progress *progress)
{
    return (guint)CLAMP(pl_lens_number(progress->call, "step", INFINITY), 1, progress->steps->len) - 1;
}

/* The step whose subnet is in force at another: a lower bound has none of its own. */
static guint subnet_at(const Progress *progress, guint index)
{
    while (index > 0 && !has_subnet(step_at(progress, index)))
        index--;
    return index;
}

static void light_subnet(PlOverlay *overlay, const PlSystem *system, PlRole role, const PlSubnet *subnet)
{
    g_autoptr(GArray) ids =
        pl_witness_ids(system, &(PlWitness){.places = subnet->places, .transitions = subnet->transitions});
    pl_overlay_band(overlay, role, (const PlId *)ids->data, ids->len);
}

/* A drawn transition gets the servers of all its instances, and reads "no time" if none of them takes any. */
static void write_servers(PlOverlay *overlay, const PlSystem *system, const PlSubnet *subnet)
{
    gboolean limited = FALSE, instant = FALSE;
    g_autofree double *servers = g_new0(double, system->n_transitions);
    g_autofree double *is_timed = g_new0(double, system->n_transitions);
    for (guint i = 0; i < subnet->transitions.n; i++) {
        if (subnet->servers[i] != PL_INSTANT) {
            servers[subnet->transitions.at[i]] = subnet->servers[i];
            is_timed[subnet->transitions.at[i]] = 1;
        }
    }
    g_auto(PlProjection) drawn = pl_project(system, PL_TRANSITION, subnet->transitions);
    for (guint i = 0; i < drawn.n; i++) {
        const double sum = pl_drawn_sum(drawn.at[i], servers);
        if (pl_drawn_maximum(drawn.at[i], is_timed) == 0) {
            pl_overlay_badge(overlay, drawn.at[i].id, PL_ROLE_PLAIN, _("no time"));
            instant = TRUE;
        } else if (sum < PL_INFINITE) {
            pl_overlay_badge(overlay, drawn.at[i].id, PL_ROLE_FOCUS, "k = %d", (int)sum);
            limited = TRUE;
        }
    }
    if (limited)
        pl_overlay_legend(overlay, PL_SWATCH_BADGE, PL_ROLE_FOCUS, _("Servers that can be busy"));
    if (instant)
        pl_overlay_legend(overlay, PL_SWATCH_BADGE, PL_ROLE_PLAIN, _("Its time is left out of the subnet"));
}

static void draw_subnet(PlOverlay *overlay, const PlSystem *system, const PlBoundStep *step, guint index)
{
    const PlSubnet *subnet = &step->subnet;
    const gboolean fault = step->method == PL_BOUND_LP && !isnormal(step->range.upper);
    const PlRole role = fault ? PL_ROLE_FAULT : PL_ROLE_FOCUS;
    light_subnet(overlay, system, role, subnet);
    pl_overlay_legend(overlay, PL_SWATCH_BAND, role, _("Step %u: %s"), index + 1,
                      fault ? _("At fault") : pl_bound_method_info(step->method)->title);
    if (step->method != PL_BOUND_WHOLE_NET && !fault)
        write_servers(overlay, system, subnet);
    for (guint i = 0; i < subnet->n_implicit_places; i++) {
        const PlImplicitPlace *place = &subnet->implicit_places[i];
        const guint ghost = pl_overlay_ghost(overlay, PL_ROLE_FOCUS, place->name, place->tokens);
        for (guint j = 0; j < place->n_arcs; j++)
            pl_overlay_ghost_arc(overlay, ghost, place->arcs[j].kind,
                                 pl_project_node(system, PL_TRANSITION, place->arcs[j].transition),
                                 place->arcs[j].weight);
    }
    if (subnet->n_implicit_places > 0)
        pl_overlay_legend(overlay, PL_SWATCH_GHOST, PL_ROLE_FOCUS,
                          _("Implicit place: it changes no behaviour"));
}

static PlRange range_at(const Progress *progress, guint index, guint32 transition)
{
    const PlRange *known = progress->bounds->throughput;
    const PlRange step = step_at(progress, index)->range;
    const guint32 reference = progress->call->reference;
    if (transition == reference)
        return step;
    const double visits = known[transition].upper / known[reference].upper;
    return progress->bottleneck->fixed_ratios && isnormal(visits)
               ? (PlRange){step.lower * visits, step.upper * visits}
               : known[transition];
}

/* A drawn node gets the range of the sum over its instances. */
static void badge_ranges(PlView *view, PlKind kind, const PlRange *ranges, gboolean inverted)
{
    g_auto(PlProjection) drawn = pl_project_all(view->system, kind);
    for (guint i = 0; i < drawn.n; i++) {
        const PlNodes instances = drawn.at[i].instances;
        PlRange sum = {0, 0};
        for (guint j = 0; j < instances.n; j++) {
            sum.lower += ranges[instances.at[j]].lower;
            sum.upper += ranges[instances.at[j]].upper;
        }
        g_autofree char *text = pl_range_text(sum, inverted);
        pl_overlay_badge(view->overlay, drawn.at[i].id, PL_ROLE_SECOND, "%s", text);
    }
}

static void write_ranges(const Progress *progress, PlView *view, guint index, gboolean markings)
{
    const PlLensCall *call = progress->call;
    const PlSystem *system = call->system;

    g_autofree PlRange *throughput = g_new(PlRange, system->n_transitions);
    for (guint32 t = 0; t < system->n_transitions; t++) {
        throughput[t] = range_at(progress, index, t);
        g_autofree char *text = pl_range_text(throughput[t], call->as_cycle_time);
        pl_project_hover(view->overlay, system, PL_TRANSITION, t,
                         call->as_cycle_time ? _("Cycle time: %s") : _("Throughput: %s"), text);
    }
    for (guint32 p = 0; progress->bounds->mean_marking && p < system->n_places; p++) {
        g_autofree char *text = pl_range_text(progress->bounds->mean_marking[p], FALSE);
        pl_project_hover(view->overlay, system, PL_PLACE, p, _("Mean tokens: %s"), text);
    }
    if (markings) {
        badge_ranges(view, PL_PLACE, progress->bounds->mean_marking, FALSE);
        pl_overlay_legend(view->overlay, PL_SWATCH_BADGE, PL_ROLE_SECOND, _("Mean tokens, proven"));
    } else {
        badge_ranges(view, PL_TRANSITION, throughput, call->as_cycle_time);
        pl_overlay_legend(view->overlay, PL_SWATCH_BADGE, PL_ROLE_SECOND, "%s",
                          call->as_cycle_time ? _("Cycle time, proven") : _("Throughput, proven"));
    }
}

static PlListRow step_row(const Progress *progress, guint index, gboolean chosen)
{
    const PlBoundStep *step = step_at(progress, index);
    const PlBoundMethodInfo *method = pl_bound_method_info(step->method);
    PlRange moved = step->range;
    if (step->side != PL_SIDE_BOTH)
        moved = step->side == PL_SIDE_UPPER ? (PlRange){0, moved.upper} : (PlRange){moved.lower, INFINITY};
    char *subtitle = step->states == 0
                         ? g_strdup(method->theorem)
                         : g_strdup_printf(ngettext("%s; %s state", "%s; %s states", step->states),
                                           method->theorem, pl_count(step->states).text);
    PlListRow row = {
        .title = g_strdup_printf("%u. %s", index + 1, method->title),
        .subtitle = subtitle,
        .value = pl_range_text(moved, progress->call->as_cycle_time),
        .chosen = chosen,
        .highlight = pl_overlay_new(),
        .action = pl_action_set_number("step", index + 1),
    };
    light_subnet(row.highlight, progress->call->system, PL_ROLE_SECOND, &step->subnet);
    return row;
}

static void say_what_is_missing(const Progress *progress, PlView *view)
{
    const PlLensCall *call = progress->call;
    const PlBounds *bounds = progress->bounds;
    if (bounds->conditional_lower > 0) {
        g_autofree char *text =
            pl_range_text((PlRange){bounds->conditional_lower, INFINITY}, call->as_cycle_time);
        pl_view_text(view, PL_TEXT_NOTE, _("Conditional: %s if the net never deadlocks."), text);
    }
    if (bounds->notes->len > 0)
        pl_view_text(view, PL_TEXT_HEADING, _("Methods that do not apply"));
    for (guint i = 0; i < bounds->notes->len; i++) {
        const PlBoundNote *note = &g_array_index(bounds->notes, PlBoundNote, i);
        PlListRow row = {.title = g_strdup(pl_bound_method_info(note->method)->title),
                         .subtitle = g_strdup(note->why.text),
                         .highlight = pl_overlay_new()};
        pl_light_witness(row.highlight, call->system, PL_ROLE_FAULT, &note->why);
        pl_view_row(view, row);
    }
}

static void fill_view(const Progress *progress, PlView *view)
{
    const PlLensCall *call = progress->call;
    const guint chosen = chosen_step(progress), lit = subnet_at(progress, chosen);
    const gboolean markings =
        progress->bounds->mean_marking && g_str_equal(pl_lens_setting(call, "show", ""), "tokens");
    pl_view_range(view, call, step_at(progress, chosen)->range);
    if (progress->bottleneck->where.text && step_at(progress, lit)->method == PL_BOUND_LP)
        pl_view_text(view, PL_TEXT_WARNING,
                     progress->bottleneck->upper > 0 ? _("No subnet limits it: %s.")
                                                     : _("It stops for good: %s."),
                     progress->bottleneck->where.text);
    if (progress->bounds->mean_marking) {
        pl_view_choice(view, NULL, "show", markings ? "tokens" : "throughput");
        pl_view_option(view, "throughput", _("Transitions"));
        pl_view_option(view, "tokens", _("Places"));
    }
    write_ranges(progress, view, chosen, markings);
    draw_subnet(view->overlay, view->system, step_at(progress, lit), lit);

    pl_view_text(view, PL_TEXT_HEADING, _("How the range narrows"));
    if (progress->steps->len > 1)
        pl_view_slider(view, _("Step"), "step", 1, progress->steps->len, chosen + 1);
    for (guint i = 0; i < progress->steps->len; i++)
        pl_view_row(view, step_row(progress, i, i == chosen));
    if (progress->finished)
        say_what_is_missing(progress, view);
    pl_view_choice(view, _("States for each step"), "states", pl_lens_setting(call, "states", "0"));
    pl_view_option(view, "5000", "5,000");
    pl_view_option(view, "0", _("Automatic"));
    pl_view_option(view, "500000", "500,000");
    pl_view_option(view, "5000000", "5,000,000");
}

static void on_step(const PlBoundStep *step, gpointer data)
{
    Progress *progress = data;
    g_ptr_array_add(progress->steps, pl_bound_step_ref(step));
    if (!progress->call->publish)
        return;
    g_autoptr(PlView) view = pl_view_new(progress->call->net, progress->call->system);
    fill_view(progress, view);
    pl_lens_publish(progress->call, view);
}

static gboolean show(const PlLensCall *call, PlView *view, GError **error)
{
    const PlSystem *system = call->system;
    const PlBottleneck *bottleneck = pl_bottleneck(system, call->reference, call->job, error);
    PlBoundsRequest request = {.reference = call->reference, .effort = PL_EFFORT_LP};
    const PlBounds *first = bottleneck ? pl_bounds(system, &request, call->job, error) : NULL;
    if (!first)
        return FALSE;

    g_autoptr(GPtrArray) steps = g_ptr_array_new_with_free_func((GDestroyNotify)pl_bound_step_unref);
    Progress progress = {call, first, steps, bottleneck, FALSE};
    request.effort = PL_EFFORT_GROW;
    request.max_states = (guint64)CLAMP(pl_lens_number(call, "states", 0), 0, MAX_STATES_SETTING);
    request.with_markings = system->n_places + system->n_transitions <= PL_MARKINGS_ARE_CHEAP;
    request.on_step = on_step;
    request.data = &progress;
    const PlBounds *kept = pl_bounds_peek(system, &request);
    progress.bounds = kept ? kept : pl_bounds(system, &request, call->job, error);
    if (!progress.bounds)
        return FALSE;
    progress.steps = progress.bounds->steps;
    progress.finished = TRUE;
    fill_view(&progress, view);
    return TRUE;
}

const PlLens pl_lens_throughput = {
    .id = "throughput",
    .title = N_("Throughput"),
    .about = N_("The true throughput of each transition lies in the range beside it. A subnet that keeps the "
                "routing of the whole net is no slower than it, so solving larger and larger subnets of that "
                "kind narrows the range."),
    .show = show,
};
