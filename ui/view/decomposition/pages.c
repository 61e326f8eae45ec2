#include "ui/view/decomposition/pages.h"

#include "analysis/base/text.h"
#include "analysis/decomposition/parts.h"
#include "analysis/system/node-set.h"
#include "ui/view/marks.h"
#include "ui/view/results/rounds.h"
#include <glib/gi18n.h>

#define TABLE_DIGITS 5
#define MAX_PICTURES 8
#define MAX_TABLE_ROWS 96

/* Tints the side that the part has in full, shades the added places and rings the stand-ins. */
static PlOverlay *part_overlay(const PlDecomposition *decomposition, guint index, const PlNet *drawn)
{
    const PlCutPart *part = pl_part_at(decomposition, index);
    PlOverlay *overlay = pl_overlay_new();
    g_autofree PlId *own = g_new(PlId, pl_net_n_nodes(drawn));
    guint n_own = 0;
    for (guint32 p = 0; p < part->system->n_places; p++) {
        const PlId id = pl_net_place_at(drawn, p)->element.id;
        if (pl_origin(part->system, PL_PLACE, p).id == PL_NO_ID)
            pl_overlay_shade(overlay, id, PL_ROLE_FAULT, 0.7);
        else if (decomposition->place_side[pl_part_origin(part, PL_PLACE, p)] == index)
            own[n_own++] = id;
    }
    for (guint32 t = 0; t < part->system->n_transitions; t++) {
        const PlId id = pl_net_transition_at(drawn, t)->element.id;
        if (part->aggregate[t] != PL_NONE)
            pl_overlay_ring(overlay, id, PL_ROLE_PLAIN);
        else if (pl_part_origin(part, PL_TRANSITION, t) != PL_NONE &&
                 decomposition->transition_side[pl_part_origin(part, PL_TRANSITION, t)] == index)
            own[n_own++] = id;
    }
    if (n_own > 0)
        pl_overlay_region(overlay, pl_side_role(index), NULL, own, n_own);
    return overlay;
}

/* A part's nodes have their origins in the whole net. */
static PlOverlay *light_kept_nodes(const PlSystem *part, PlRole role)
{
    g_auto(PlWitness) all = {.places = pl_nodes_all(part->n_places),
                             .transitions = pl_nodes_all(part->n_transitions)};
    PlOverlay *highlight = pl_overlay_new();
    pl_light_witness(highlight, part, role, &all);
    return highlight;
}

static void show_part(const PlDecompositionFindings *findings, guint index, PlView *view)
{
    const PlDecomposition *decomposition = findings->decomposition;
    const PlRole role = index < decomposition->n_sides ? pl_side_role(index) : PL_ROLE_PLAIN;
    g_autoptr(PlNet) drawn =
        pl_part_to_net(findings->call->net, decomposition, findings->approximation, index);
    g_autofree char *name = pl_part_title(decomposition, index);
    g_autofree char *initial = g_utf8_strup(name, g_utf8_next_char(name) - name);
    g_autofree char *title = g_strconcat(initial, g_utf8_next_char(name), NULL);
    g_autofree char *states = pl_describe_states(
        pl_part_states(decomposition, findings->approximation, index), !findings->approximation);
    pl_view_row(view, (PlListRow){
                          .title = g_strdup(title),
                          .subtitle = g_strdup_printf(_("States: %s"), states),
                          .has_swatch = TRUE,
                          .role = role,
                          .highlight = light_kept_nodes(pl_part_at(decomposition, index)->system, role),
                          .button = g_strdup(_("Open")),
                          .button_action = pl_action_open(drawn),
                      });
    if (pl_n_parts(decomposition) <= MAX_PICTURES) {
        g_autoptr(PlOverlay) overlay = part_overlay(decomposition, index, drawn);
        pl_view_net(view, title, drawn, overlay);
    }
}

void pl_draw_side(PlOverlay *overlay, const PlSystem *system, guint side, const PlWitness *nodes)
{
    g_autoptr(GArray) ids = pl_witness_ids(system, nodes);
    g_autofree char *title = g_strdup_printf(_("Side %u"), side + 1);
    pl_overlay_region(overlay, pl_side_role(side), title, (const PlId *)ids->data, ids->len);
}

void pl_show_sides(const PlCutSides *sides, PlView *view)
{
    if (sides->n < 2) {
        pl_view_text(view, PL_TEXT_WARNING, _("The net is still in one piece. Cut more places to part it."));
        return;
    }
    for (guint side = 0; side < MIN(sides->n, PL_MAX_SIDES_SHOWN); side++) {
        const PlWitness *nodes = &sides->sides[side];
        pl_draw_side(view->overlay, view->system, side, nodes);
        PlListRow row = {.title = g_strdup_printf(_("Side %u"), side + 1),
                         .subtitle = pl_nodes_names(view->system, PL_TRANSITION, nodes->transitions),
                         .has_swatch = TRUE,
                         .role = pl_side_role(side),
                         .highlight = pl_overlay_new()};
        pl_light_witness(row.highlight, view->system, row.role, nodes);
        pl_view_row(view, row);
    }
    pl_overlay_legend(view->overlay, PL_SWATCH_REGION, pl_side_role(0), _("A side of the cut"));
}

void pl_show_sizes(const PlDecompositionFindings *findings, PlView *view)
{
    const PlDecomposition *decomposition = findings->decomposition;
    double most = 0;
    for (guint side = 0; side < decomposition->n_sides; side++)
        most = MAX(most, pl_part_states(decomposition, findings->approximation, side));
    g_autofree char *largest = pl_describe_states(most, !findings->approximation);
    g_autofree char *states = pl_describe_states(findings->exact ? pl_space_n_tangible(findings->exact->space)
                                                                 : decomposition->expected_states,
                                                 !findings->exact);
    pl_view_text(view, PL_TEXT_HEADING, _("States of the largest subsystem: %s"), largest);
    pl_view_text(view, PL_TEXT_BODY, _("States of the whole net: %s."), states);
}

void pl_show_subsystems(const PlDecompositionFindings *findings, PlView *view)
{
    const PlDecomposition *decomposition = findings->decomposition;
    const guint n_parts = pl_n_parts(decomposition);
    for (guint i = 0; i < MIN(n_parts, PL_MAX_SIDES_SHOWN); i++)
        show_part(findings, i, view);
    if (n_parts > PL_MAX_SIDES_SHOWN)
        pl_view_text(view, PL_TEXT_NOTE,
                     ngettext("And %u more part.", "And %u more parts.", n_parts - PL_MAX_SIDES_SHOWN),
                     n_parts - PL_MAX_SIDES_SHOWN);
    if (decomposition->n_skeletons > 0 && n_parts <= MAX_PICTURES)
        pl_view_text(view, PL_TEXT_NOTE,
                     _("Shaded places, with Greek names, are added. Ringed transitions stand for the time "
                       "spent in their side."));
}

static double step_figure(const PlDecompositionFindings *findings, guint round, guint side)
{
    return pl_as_preferred(
        findings->call, pl_step_throughput(findings->approximation, round, side, findings->call->reference));
}

static void show_convergence(const PlDecompositionFindings *findings, const char *quantity, PlView *view)
{
    const guint n_rounds = findings->approximation->n_rounds;
    g_autoptr(PlPlot) plot = pl_plot_new(_("Round"), quantity);
    pl_plot_set_axes(plot, PL_AXIS_WHOLE, PL_AXIS_LINEAR);
    for (guint side = 0; side < MIN(findings->decomposition->n_sides, MAX_PICTURES); side++) {
        g_autofree char *name = g_strdup_printf(_("Side %u"), side + 1);
        const guint series = pl_plot_add_series(plot, name, PL_SERIES_LINE, pl_side_role(side));
        for (guint round = 0; round < n_rounds; round++)
            pl_plot_add_point(plot, series, round + 1, step_figure(findings, round, side));
    }
    if (findings->exact) {
        const guint series = pl_plot_add_series(plot, _("Exact"), PL_SERIES_STEPS, PL_ROLE_PLAIN);
        const double exact =
            pl_as_preferred(findings->call, findings->exact->figures.throughput[findings->call->reference]);
        pl_plot_add_point(plot, series, 1, exact);
        pl_plot_add_point(plot, series, n_rounds, exact);
    }
    pl_view_plot(view, _("Convergence"), plot, NULL);
}

static void show_steps(const PlDecompositionFindings *findings, PlView *view)
{
    const PlRoundsLayout layout = {.reference = findings->call->reference,
                                   .as_cycle_time = findings->call->as_cycle_time,
                                   .digits = TABLE_DIGITS,
                                   .max_rows = MAX_TABLE_ROWS};
    g_auto(PlGrid) grid = pl_rounds_grid(findings->approximation, layout);
    pl_view_grid(view, &grid);
    pl_view_text(view, PL_TEXT_NOTE,
                 _("Each side's subsystem is solved in turn. Its rates are then scaled until the skeleton "
                   "has the same throughput."));
}

static void show_rates(const PlDecompositionFindings *findings, PlView *view)
{
    const PlDecomposition *decomposition = findings->decomposition;
    if (decomposition->n_aggregates == 0)
        return;
    pl_view_table(view, _("Transition"), _("Side"), _("First rate"), _("Last rate"), NULL);
    for (guint side = 0, rows = 0; side < decomposition->n_sides; side++) {
        for (guint s = 0; s < decomposition->n_aggregates && rows < MAX_TABLE_ROWS; s++) {
            const PlAggregate *aggregate = &decomposition->aggregates[s];
            if (aggregate->side != side)
                continue;
            pl_view_cell(view, "%s", aggregate->name);
            pl_view_cell(view, "%u", side + 1);
            pl_view_cell(view, "%s", pl_number(aggregate->first_rate).text);
            pl_view_cell(view, "%s", pl_number(pl_aggregate_rate(findings->approximation, s)).text);
            rows++;
        }
    }
}

void pl_show_iterations(const PlDecompositionFindings *findings, PlView *view)
{
    const char *quantity = pl_lens_quantity(findings->call);
    show_convergence(findings, quantity, view);
    show_steps(findings, view);
    show_rates(findings, view);
}
