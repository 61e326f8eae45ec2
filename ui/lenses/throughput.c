/* Every transition's proven range, and the steps that narrowed the reference's. The setting "step" counts
 * from 1, and replays the analysis up to there. Without it the ranges are the final ones, and the most
 * telling step is drawn. */
#include <math.h>

#include "analysis/base/text.h"
#include "analysis/bounds/slowest/bottleneck.h"
#include "analysis/bounds/sums.h"
#include "analysis/bounds/tightening.h"
#include "analysis/study/budgets.h"
#include "ui/lenses/lenses.h"
#include "ui/view/marks.h"
#include "ui/view/ranges.h"
#include "ui/view/throughput/patches.h"
#include "ui/view/throughput/steps.h"
#include <glib/gi18n.h>

#define MAX_STATES_SETTING 1e10 /* more than any memory holds; keeps the conversion to an integer defined */

/* What there is to show so far. */
typedef struct {
    const PlLensCall *call;
    const PlBounds *bounds; /* of the least effort, until the subnets are done */
    GPtrArray *steps;
    const PlBottleneck *bottleneck;
    gboolean finished;

    const PlBounds *tightened; /* the last run of the patches, or NULL */
    guint n_runs;              /* of the patches, the short one included */
    const PlMeasure *measure;  /* the aim, when that is one of the net's measures */
    guint n_repeated;          /* steps that a run under way has yet to repeat from the last */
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

static gboolean is_last(const Progress *progress, guint index)
{
    return index + 1 == progress->steps->len;
}

static PlRange intersection(PlRange a, PlRange b)
{
    return (PlRange){fmax(a.lower, b.lower), fmin(a.upper, b.upper)};
}

/* The patches of the last run. Those of earlier steps are not kept. Patches for a measure may
 * have made no step of their own. */
static const PlPatchCover *patches_at(const Progress *progress, guint index)
{
    const gboolean by_patches = step_at(progress, index)->method == PL_BOUND_PATCHES ||
                                (progress->measure && is_last(progress, index));
    return progress->tightened && by_patches ? progress->tightened->patches : NULL;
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
    if (progress->bottleneck->fixed_ratios && isnormal(visits))
        return (PlRange){step.lower * visits, step.upper * visits};
    return progress->tightened && is_last(progress, index)
               ? intersection(known[transition], progress->tightened->throughput[transition])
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
    g_autofree PlRange *tokens = g_new0(PlRange, system->n_places + 1);
    for (guint32 p = 0; progress->bounds->mean_marking && p < system->n_places; p++) {
        tokens[p] = progress->bounds->mean_marking[p];
        if (progress->tightened && progress->tightened->mean_marking)
            tokens[p] = intersection(tokens[p], progress->tightened->mean_marking[p]);
        g_autofree char *text = pl_range_text(tokens[p], FALSE);
        pl_project_hover(view->overlay, system, PL_PLACE, p, _("Mean tokens: %s"), text);
    }
    if (markings) {
        badge_ranges(view, PL_PLACE, tokens, FALSE);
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
    if (step->side != PL_SIDE_BOTH && step->method != PL_BOUND_PATCHES)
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

/* The request for the next run. It names the aim, so that another aim does not start a run unasked. */
static char *tighten_key(const Progress *progress)
{
    return g_strdup_printf("tighten %u %u %s", progress->n_runs, progress->call->reference,
                           progress->measure ? progress->measure->name : "");
}

static PlRange range_of_aim(const Progress *progress)
{
    const PlSystem *system = progress->call->system;
    return progress->measure ? pl_tightest_measure(system, (guint32)(progress->measure - system->measures))
                             : step_at(progress, progress->steps->len - 1)->range;
}

static void offer_to_tighten(const Progress *progress, PlView *view)
{
    const PlPatchCover *cover = progress->tightened ? progress->tightened->patches : NULL;
    if (!cover || !pl_range_is_open(range_of_aim(progress)))
        return;
    if (patches_at(progress, chosen_step(progress)))
        pl_explain_costliest_border(cover, view);
    g_autofree char *key = tighten_key(progress);
    if (!progress->finished)
        pl_view_text(view, PL_TEXT_BODY, _("Tightening. Cancel keeps what is proven."));
    else if (cover->exhausted)
        pl_view_text(view, PL_TEXT_NOTE,
                     _("More time would change little. Allow more states for each step."));
    else
        pl_view_button(view, _("Tighten"),
                       pl_action_then(pl_action_set("step", NULL), pl_action_request(key)));
}

static void draw_step(const Progress *progress, PlView *view, guint index)
{
    const PlPatchCover *cover = patches_at(progress, index);
    const guint lit = subnet_at(progress, index);
    if (cover)
        pl_draw_patches(progress->call, cover, view->overlay);
    else
        draw_subnet(view->overlay, view->system, step_at(progress, lit), lit);
}

/* Of a series of steps by patches, only the last gets a row, with both its ends. */
static gboolean is_superseded(const Progress *progress, guint index)
{
    return step_at(progress, index)->method == PL_BOUND_PATCHES && !is_last(progress, index) &&
           step_at(progress, index + 1)->method == PL_BOUND_PATCHES;
}

/* The steps are about one instance, so the range of the drawn transition stands above them. */
static void show_sum(const Progress *progress, PlView *view)
{
    const PlLensCall *call = progress->call;
    const PlInstances siblings = pl_siblings(call->system, PL_TRANSITION, &call->reference);
    if (siblings.n == 1)
        return;
    PlLensCall of_throughput = *call;
    of_throughput.measure = NULL;
    g_autofree char *label = pl_lens_aim_label(&of_throughput);
    g_autofree PlRange *ranges =
        g_memdup2(progress->bounds->throughput, call->system->n_transitions * sizeof *ranges);
    ranges[call->reference] = step_at(progress, progress->steps->len - 1)->range;
    pl_view_labelled_range(view, call, label, pl_range_of_sum(call->system, siblings, ranges));
}

static void fill_view(const Progress *progress, PlView *view)
{
    const PlLensCall *call = progress->call;
    const guint chosen = chosen_step(progress), lit = subnet_at(progress, chosen);
    const guint drawn = pl_lens_setting(call, "step", NULL) || patches_at(progress, chosen)
                            ? chosen
                            : pl_most_telling_step(call->system, progress->steps);
    const gboolean markings =
        progress->bounds->mean_marking && g_str_equal(pl_lens_setting(call, "show", ""), "tokens");
    show_sum(progress, view);
    pl_view_range(view, call, step_at(progress, chosen)->range);
    if (progress->measure && progress->tightened) {
        g_autofree char *range = pl_range_text(range_of_aim(progress), FALSE);
        pl_view_figure(view, progress->measure->name, PL_BOUND, "%s", range);
    }
    offer_to_tighten(progress, view);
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
    draw_step(progress, view, drawn);

    pl_view_text(view, PL_TEXT_HEADING, _("How the range narrows"));
    if (drawn != chosen)
        pl_view_text(view, PL_TEXT_NOTE,
                     _("The net shows step %u, whose subnet explains most of the upper bound."), drawn + 1);
    if (progress->steps->len > 1)
        pl_view_slider(view, _("Step"), "step", 1, progress->steps->len, chosen + 1);
    for (guint i = 0; i < progress->steps->len; i++)
        if (i == drawn || !is_superseded(progress, i))
            pl_view_row(view, step_row(progress, i, i == drawn));
    if (progress->finished)
        say_what_is_missing(progress, view);
    pl_view_choice(view, _("States for each step"), "states", pl_lens_setting(call, "states", "0"));
    pl_view_option(view, "5000", "5,000");
    pl_view_option(view, "0", _("Automatic"));
    pl_view_option(view, "500000", "500,000");
    pl_view_option(view, "5000000", "5,000,000");
    if (patches_at(progress, drawn))
        pl_list_patches(call, patches_at(progress, drawn), view);
}

static void publish(const Progress *progress)
{
    if (!progress->call->publish)
        return;
    g_autoptr(PlView) view = pl_view_new(progress->call->net, progress->call->system);
    fill_view(progress, view);
    pl_lens_publish(progress->call, view);
}

static void on_step(const PlBoundStep *step, gpointer data)
{
    Progress *progress = data;
    if (progress->n_repeated > 0) {
        progress->n_repeated--;
        return;
    }
    g_ptr_array_add(progress->steps, pl_bound_step_ref(step));
    publish(progress);
}

static void take_steps(Progress *progress, const PlBounds *bounds)
{
    g_ptr_array_set_size(progress->steps, 0);
    for (guint i = 0; i < bounds->steps->len; i++)
        g_ptr_array_add(progress->steps, pl_bound_step_ref(bounds->steps->pdata[i]));
}

/* A user who allows fewer states wants a quicker answer. */
static double short_run_work(guint64 max_states)
{
    return PL_BUDGET_PATCH_WORK *
           (max_states ? fmin(1, sqrt((double)max_states / PL_DEFAULT_BOUND_STATES)) : 1);
}

/* The short run, which the strip shares, and then those that the user has asked for, each twice as long as
 * the last. Only these spend time on the other transitions and on the places. */
static gboolean tighten(Progress *progress, PlBoundsRequest request, GError **error)
{
    const PlLensCall *call = progress->call;
    for (;; progress->n_runs++) {
        const guint run = progress->n_runs;
        PlBoundsRequest next = request;
        next.patches = (PlPatchOptions){.resume = run ? progress->tightened : progress->bounds,
                                        .measure = progress->measure,
                                        .max_work = run ? 0 : short_run_work(request.max_states),
                                        .seconds = run ? ldexp(PL_BUDGET_TIGHTEN_SECONDS, (int)run - 1) : 0};
        next.reference_only = run == 0;
        next.with_markings &= run > 0;
        progress->n_repeated = progress->steps->len;
        g_autofree char *key = tighten_key(progress);
        const gboolean wanted = run == 0 || pl_lens_requested(call, key);
        if (wanted && run > 0)
            publish(progress);
        const PlBounds *bounds = wanted ? pl_tighten(call->system, &next, run, call->job, error)
                                        : pl_tightened(call->system, &next, run, call->job);
        if (!bounds)
            return !wanted;
        if (bounds->contradicted)
            return pl_fail_because(error, PL_ERROR_NUMERIC, "contradicting-proofs",
                                   _("two proofs contradict each other, so no bound is given"));
        progress->tightened = bounds;
        take_steps(progress, bounds);
    }
}

static const PlMeasure *find_aim(const PlLensCall *call)
{
    for (guint m = 0; m < call->system->n_measures; m++)
        if (g_strcmp0(call->system->measures[m].name, call->measure) == 0)
            return &call->system->measures[m];
    return NULL;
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
    Progress progress = {
        .call = call, .bounds = first, .steps = steps, .bottleneck = bottleneck, .measure = find_aim(call)};
    request.effort = PL_EFFORT_GROW;
    request.max_states = (guint64)CLAMP(pl_lens_number(call, "states", 0), 0, MAX_STATES_SETTING);
    request.with_markings = system->n_places + system->n_transitions <= PL_MARKINGS_ARE_CHEAP;
    request.on_step = on_step;
    request.data = &progress;
    const PlBounds *kept = pl_bounds_peek(system, &request);
    progress.bounds = kept ? kept : pl_bounds(system, &request, call->job, error);
    if (!progress.bounds)
        return FALSE;
    take_steps(&progress, progress.bounds);
    const gboolean open = !progress.bounds->contradicted && !call->brief &&
                          pl_range_is_open(progress.bounds->throughput[call->reference]);
    if (open && !tighten(&progress, request, error))
        return FALSE;
    progress.finished = TRUE;
    fill_view(&progress, view);
    return TRUE;
}

const PlLens pl_lens_throughput = {
    .id = "throughput",
    .title = N_("Throughput"),
    .about =
        N_("The true throughput of each transition lies in the range beside it. A subnet that keeps the "
           "routing of the whole net is no slower than it, so solving larger and larger subnets of that "
           "kind narrows the range. Overlapping patches, which must agree where they overlap, then close it "
           "from both ends."),
    .show = show,
};
