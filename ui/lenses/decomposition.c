/* Decomposition: the cut and its sides on the net, and the estimate that they give. */
#include <math.h>

#include "analysis/base/text.h"
#include "analysis/decomposition/parts.h"
#include "analysis/study/budgets.h"
#include "ui/lenses/lenses.h"
#include "ui/view/decomposition/knife.h"
#include "ui/view/decomposition/pages.h"
#include "ui/view/marks.h"
#include "ui/view/ranges.h"
#include <glib/gi18n.h>

/* A relative error below this does not show in five digits. */
#define NEGLIGIBLE_ERROR 1e-5

typedef PlDecompositionFindings Findings;

static void draw_side(const Findings *findings, guint side, PlOverlay *overlay)
{
    const PlSystem *system = findings->call->system;
    g_auto(PlWitness) nodes = {0};
    for (guint32 p = 0; p < system->n_places; p++)
        if (findings->decomposition->place_side[p] == side)
            pl_nodes_add(&nodes.places, p);
    for (guint32 t = 0; t < system->n_transitions; t++)
        if (findings->decomposition->transition_side[t] == side)
            pl_nodes_add(&nodes.transitions, t);
    pl_draw_side(overlay, system, side, &nodes);
}

static void draw_sides(const Findings *findings, PlOverlay *overlay)
{
    const PlDecomposition *decomposition = findings->decomposition;
    const PlSystem *system = findings->call->system;
    for (guint side = 0; side < MIN(decomposition->n_sides, PL_MAX_SIDES_SHOWN); side++)
        draw_side(findings, side, overlay);
    pl_overlay_legend(overlay, PL_SWATCH_REGION, pl_side_role(0), _("A side of the cut"));
    g_auto(PlNodes) interface = {0};
    for (guint32 t = 0; t < system->n_transitions; t++)
        if (decomposition->interface[t])
            pl_nodes_add(&interface, t);
    pl_ring_nodes(overlay, system, PL_ROLE_PLAIN, PL_TRANSITION, interface);
    if (decomposition->n_skeletons > 0)
        pl_overlay_legend(overlay, PL_SWATCH_RING, PL_ROLE_PLAIN, _("Interface transition"));
}

static void add_hovers(const Findings *findings, PlOverlay *overlay)
{
    const PlApproximation *approximation = findings->approximation;
    const PlSystem *system = findings->call->system;
    for (guint32 t = 0; t < system->n_transitions; t++)
        pl_project_hover(overlay, system, PL_TRANSITION, t, _("Throughput %s (estimate)"),
                         pl_number(approximation->throughput[t]).text);
    for (guint s = 0; s < findings->decomposition->n_aggregates; s++) {
        const PlAggregate *aggregate = &findings->decomposition->aggregates[s];
        if (aggregate->origin != PL_NONE)
            pl_project_hover(overlay, system, PL_TRANSITION, aggregate->origin,
                             _("Stands for side %u at rate %s"), aggregate->side + 1,
                             pl_number(pl_aggregate_rate(approximation, s)).text);
    }
}

static void show_cut(const Findings *findings, const guint32 *places, guint count, PlView *view)
{
    const PlLensCall *call = findings->call;
    const gboolean proposed = findings->cut->len == 0;
    g_autoptr(PlNet) toggled = pl_net_copy(call->net);
    g_auto(PlNodes) cut = {0};
    for (guint i = 0; i < count; i++)
        pl_nodes_add(&cut, places[i]);
    g_autoptr(GArray) ids = pl_project_ids(call->system, PL_PLACE, cut);
    pl_overlay_cut(view->overlay, (const PlId *)ids->data, ids->len);
    for (guint i = 0; i < ids->len; i++)
        pl_knife_tap(toggled, g_array_index(ids, PlId, i));
    pl_overlay_legend(view->overlay, PL_SWATCH_CUT, PL_ROLE_FAULT, "%s",
                      proposed ? _("Proposed cut") : C_("noun", "Cut"));

    g_autofree char *names = pl_system_list_names(call->system, PL_PLACE, places, count, 8);
    const char *label = proposed ? _("Keep this cut") : _("Clear the cut");
    pl_view_text(view, PL_TEXT_BODY, proposed ? _("Proposed cut through %s.") : _("Cut through %s."), names);
    pl_view_text(view, PL_TEXT_HINT,
                 _("With the knife, drag across the net to cut it, or click a place in or out."));
    pl_view_button(view, label, pl_action_edit(label, toggled));
}

static double estimate_of(const Findings *findings)
{
    return pl_as_preferred(findings->call, findings->approximation->throughput[findings->call->reference]);
}

static void show_error(const Findings *findings, PlView *view)
{
    const PlLensCall *call = findings->call;
    const double estimate = estimate_of(findings);
    const double exact = pl_as_preferred(call, findings->exact->figures.throughput[call->reference]);
    const double error = fabs(estimate / exact - 1);
    if (estimate == exact || error < NEGLIGIBLE_ERROR)
        pl_view_text(view, PL_TEXT_BODY, _("Exact: the same to five digits."));
    else
        pl_view_text(view, PL_TEXT_BODY,
                     estimate > exact ? _("Exact: %s, so this is %s%% too high.")
                                      : _("Exact: %s, so this is %s%% too low."),
                     pl_number(exact).text, pl_number_digits(100 * error, 2).text);
}

static gboolean wants_exact(const Findings *findings)
{
    return pl_lens_requested(findings->call, "exact") ||
           findings->decomposition->expected_states <= PL_BUDGET_COMPARISON_STATES;
}

static void show_estimate(const Findings *findings, PlView *view)
{
    const PlLensCall *call = findings->call;
    const PlDecomposition *decomposition = findings->decomposition;
    g_autofree char *label = pl_lens_quantity_of_reference(call);
    if (findings->approximation)
        pl_view_figure(view, label, PL_ESTIMATE, "%s", pl_number(estimate_of(findings)).text);
    else
        pl_view_figure(view, label, PL_UNLABELLED, "…");

    if (findings->range) {
        g_autofree char *range = pl_range_text(*findings->range, call->as_cycle_time);
        pl_view_text(view, PL_TEXT_BODY, _("Proven: %s"), range);
    } else if (findings->more_to_come) {
        pl_view_text(view, PL_TEXT_BODY, _("Proven: %s"), "…");
    }

    const PlCutPart *subsystem = &decomposition->subsystems[decomposition->transition_side[call->reference]];
    if (findings->approximation && findings->approximation->limited_upstream[subsystem->component])
        pl_view_text(view, PL_TEXT_NOTE, _("A slower component upstream sets this pace."));
    for (guint i = 0; findings->remarks && i < findings->remarks->warnings->len; i++) {
        g_autofree char *sentence = pl_sentence_about(view->net, findings->remarks->warnings->pdata[i]);
        pl_view_text(view, PL_TEXT_WARNING, "%s", sentence);
    }
    if (findings->exact)
        show_error(findings, view);
    else if (wants_exact(findings) && findings->more_to_come)
        pl_view_text(view, PL_TEXT_BODY, _("Exact: …"));
    else if (!wants_exact(findings) && decomposition->expected_states <= (double)call->job->limits.max_states)
        pl_view_button(view, _("Compare with the exact value"), pl_action_request("exact"));
}

static void fill(const Findings *findings, PlView *view)
{
    const PlDecomposition *decomposition = findings->decomposition;
    if (!decomposition) {
        if (findings->cut->len > 0)
            show_cut(findings, &g_array_index(findings->cut, guint32, 0), findings->cut->len, view);
        return;
    }
    const gboolean estimating = findings->approximation || findings->more_to_come;
    if (estimating)
        show_estimate(findings, view);
    pl_show_sizes(findings, view);
    if (findings->approximation)
        add_hovers(findings, view->overlay);
    draw_sides(findings, view->overlay);
    if (decomposition->n_cut > 0)
        show_cut(findings, decomposition->cut, decomposition->n_cut, view);
    else
        pl_view_text(view, PL_TEXT_BODY,
                     _("The net falls apart into its strongly connected components without a cut."));

    const char *page = "parts";
    if (estimating) {
        page = pl_lens_setting(findings->call, "page", page);
        pl_view_choice(view, NULL, "page", page);
        pl_view_option(view, "parts", _("Subsystems"));
        pl_view_option(view, "rounds", _("Iterations"));
    }
    if (!g_str_equal(page, "rounds"))
        pl_show_subsystems(findings, view);
    else if (findings->approximation)
        pl_show_iterations(findings, view);
}

static void publish(const Findings *findings)
{
    if (!findings->call->publish)
        return;
    g_autoptr(PlView) view = pl_view_new(findings->call->net, findings->call->system);
    Findings so_far = *findings;
    so_far.more_to_come = TRUE;
    fill(&so_far, view);
    pl_lens_publish(findings->call, view);
}

/* A failure to solve the whole net matters only to a user who asked for it. */
static gboolean find_exact(Findings *findings, GError **error)
{
    const PlLensCall *call = findings->call;
    const gboolean asked = pl_lens_requested(call, "exact");
    findings->exact = pl_steady_state_peek(call->system);
    if (findings->exact || !wants_exact(findings))
        return TRUE;
    publish(findings);
    findings->exact = pl_steady_state(call->system, call->job, asked ? error : NULL);
    return findings->exact || (!asked && pl_job_continues(call->job, error));
}

static const PlRange *find_range(const PlLensCall *call, const PlCutSides *sides, GError **error)
{
    const PlBounds *bounds =
        pl_cut_range(call->system, sides, call->reference, 0, PL_BUDGET_CUT_PATCH_WORK, call->job, error);
    return bounds ? &bounds->throughput[call->reference] : NULL;
}

/* The range comes last, since it takes longest. */
static gboolean prove_range(Findings *findings, PlEstimateWarnings *remarks, GError **error)
{
    const PlLensCall *call = findings->call;
    if (call->brief)
        return TRUE;
    g_autoptr(PlCutSides) sides = pl_cut_sides_new(
        call->system, (PlNodes){findings->decomposition->cut, findings->decomposition->n_cut});
    publish(findings);
    findings->range = find_range(call, sides, error);
    if (findings->range)
        pl_estimate_warnings_narrow(remarks, call->system->transitions[call->reference].name,
                                    findings->approximation->throughput[call->reference], *findings->range);
    return findings->range != NULL;
}

/* Finds what is cheap or asked for, and shows each stage before a slow one. */
static gboolean find(Findings *findings, PlEstimateWarnings **remarks, GError **error)
{
    const PlLensCall *call = findings->call;
    findings->decomposition = pl_decompose(call->system, findings->cut, call->job, error);
    if (!findings->decomposition)
        return FALSE;

    const gboolean known = pl_approximation_peek(call->system, findings->cut) != NULL;
    if (!known) {
        if (!(pl_largest_subsystem(findings->decomposition) <= PL_BUDGET_SUBSYSTEM_STATES ||
              pl_lens_requested(call, "estimate")))
            return TRUE;
        publish(findings);
    }
    findings->approximation = pl_approximate(call->system, findings->cut, call->job, error);
    if (!findings->approximation)
        return FALSE;
    if (!known)
        publish(findings);
    findings->remarks = *remarks =
        pl_estimate_warnings_new(call->system, findings->approximation, call->reference, call->job, error);
    return findings->remarks && find_exact(findings, error) && prove_range(findings, *remarks, error);
}

static void fill_without_estimate(const Findings *findings, const PlCutSides *sides, const GError *refusal,
                                  PlView *view)
{
    g_autofree char *label = pl_lens_quantity_of_reference(findings->call);
    if (findings->range)
        pl_view_range(view, findings->call, *findings->range);
    else
        pl_view_figure(view, label, PL_UNLABELLED, "…");
    pl_view_text(view, PL_TEXT_NOTE,
                 _("Proven by overlapping patches, which start from the sides of the cut."));
    fill(findings, view);
    pl_show_sides(sides, view);
    g_autofree char *reason = pl_sentence_about(view->net, refusal->message);
    pl_view_text(view, PL_TEXT_HEADING, _("Why there is no estimate"));
    pl_view_text(view, PL_TEXT_NOTE, "%s", reason);
}

/* For a cut through a net that neither method takes. */
static gboolean show_range_alone(Findings *findings, const GError *refusal, PlView *view, GError **error)
{
    const PlLensCall *call = findings->call;
    g_autoptr(PlCutSides) sides = pl_cut_sides_new(
        call->system, (PlNodes){&g_array_index(findings->cut, guint32, 0), findings->cut->len});
    g_autoptr(PlView) early = pl_view_new(call->net, call->system);
    fill_without_estimate(findings, sides, refusal, early);
    pl_lens_publish(call, early);
    findings->range = find_range(call, sides, error);
    if (findings->range)
        fill_without_estimate(findings, sides, refusal, view);
    else
        fill(findings, view);
    return findings->range != NULL;
}

/* A failure leads the panel, and what was found before it stays below. */
static gboolean show(const PlLensCall *call, PlView *view, GError **error)
{
    g_autoptr(GArray) cut = pl_saved_cut(call->net, call->system);
    g_autoptr(PlEstimateWarnings) remarks = NULL;
    g_autoptr(GError) failure = NULL;
    Findings findings = {.call = call, .cut = cut};
    if (!find(&findings, &remarks, &failure)) {
        if (!pl_job_continues(call->job, error))
            return FALSE;
        const gboolean out_of_reach = pl_decomposition_error_suggests_other_method(failure);
        if (out_of_reach && !findings.decomposition && cut->len > 0)
            return show_range_alone(&findings, failure, view, error);
        if (out_of_reach && !findings.decomposition)
            pl_view_text(view, PL_TEXT_HINT,
                         _("Drag the knife across this net for a proven range. It can have no estimate:"));
        pl_view_error(view, failure);
        if (out_of_reach) {
            pl_view_button(view, _("Bounds"), pl_action_lens("throughput"));
            pl_view_button(view, _("Simulation"), pl_action_lens("simulation"));
        }
    } else if (!findings.approximation) {
        pl_view_text(view, PL_TEXT_BODY, _("These subsystems are large, so the estimate takes a while."));
        pl_view_button(view, _("Estimate"), pl_action_request("estimate"));
    }
    fill(&findings, view);
    return TRUE;
}

const PlLens pl_lens_decomposition = {
    .id = "decomposition",
    .title = N_("Decomposition"),
    .about =
        N_("A cut splits a net that is too large to solve into subsystems, each with one side in full and "
           "the rest in outline. Solving them in turn until they agree gives an estimate of the throughput."),
    .show = show,
    .cut = pl_knife_stroke,
    .cut_node = pl_knife_tap,
};
