#include "ui/view/passage-view.h"

#include <glib/gi18n.h>
#include <math.h>

#include "analysis/net/aim.h"
#include "analysis/passage/critical-path.h"
#include "analysis/passage/ending.h"
#include "analysis/study/budgets.h"
#include "ui/view/figure-text.h"
#include "ui/view/marks.h"
#include "ui/view/projection.h"

#define REQUEST "longer"
#define PLOT_END 0.995  /* the share of the passages that the plot covers */
#define AIM_LEVEL 0.95  /* of the percentile that is marked, and offered as a measure */
#define MIN_SHARE 0.005 /* of the completion time, below which a transition gets no badge */

enum { PLOT_STEPS = 100, EXPORT_WIDTH = 640, EXPORT_HEIGHT = 400 };

PlPassageRequest pl_unasked_passage(PlPassageKind kind)
{
    PlPassageRequest request = pl_passage_defaults(kind);
    request.max_states = PL_BUDGET_PASSAGE_STATES;
    request.max_work = PL_BUDGET_PASSAGE_WORK;
    request.sampling.max_events = PL_BUDGET_PASSAGE_EVENTS;
    return request;
}

static char *figure_text(const PlPassage *passage, PlEstimate figure)
{
    if (passage->exact || !isfinite(figure.mean))
        return g_strdup(pl_number(figure.mean).text);
    return isinf(figure.high) ? g_strdup_printf(_("above %s"), pl_number_below(figure.low, 3).text)
                              : pl_estimate_text(figure);
}

static char *percent_text(const PlPassage *passage, PlEstimate share)
{
    const PlNumber plain = pl_percentage(share.mean);
    const double half = MAX(share.high - share.mean, share.mean - share.low);
    return passage->exact ? g_strdup_printf(_("%s%%"), plain.text)
                          : g_strdup_printf(_("%s%% ± %s"), plain.text, pl_number_above(100 * half, 2).text);
}

static void add_figure(PlView *view, const PlPassage *passage, const char *label, char *text)
{
    pl_view_figure(view, label, passage->exact ? PL_EXACT : PL_ESTIMATE, "%s", text);
    g_free(text);
}

static void add_percentiles(PlView *view, const PlPassage *passage)
{
    static const double levels[] = {0.5, AIM_LEVEL, 0.99};
    pl_view_table(view, _("Percentile"), _("Time"), NULL);
    for (gsize i = 0; i < G_N_ELEMENTS(levels); i++) {
        g_autofree char *text = figure_text(passage, pl_passage_quantile(passage, levels[i]));
        pl_view_cell(view, _("%s%%"), pl_percentage(levels[i]).text);
        pl_view_cell(view, "%s", text);
    }
}

/* The time until a condition is drawn as the reliability curve, which falls from 1. */
static PlPlot *plot_distribution(const PlPassage *passage, gboolean falling, double deadline)
{
    PlPlot *plot = pl_plot_new(_("Time"), falling ? _("Reliability") : _("Finished by then"));
    pl_plot_set_axes(plot, PL_AXIS_FROM_ZERO, PL_AXIS_FROM_ZERO);
    const double last = pl_passage_quantile(passage, PLOT_END * pl_passage_cdf(passage, INFINITY).mean).mean;
    const double end = last > 0 && isfinite(last) ? last * (PLOT_STEPS + 2) / PLOT_STEPS : 1;
    const guint line = pl_plot_add_series(plot, NULL, PL_SERIES_LINE, PL_ROLE_SERIES);
    const guint band = passage->exact ? line : pl_plot_add_series(plot, NULL, PL_SERIES_BAND, PL_ROLE_SERIES);
    for (guint i = 0; i <= PLOT_STEPS; i++) {
        const double time = end * i / PLOT_STEPS;
        const PlEstimate by = pl_passage_cdf(passage, time);
        const PlEstimate shown = falling ? (PlEstimate){1 - by.mean, 1 - by.high, 1 - by.low} : by;
        pl_plot_add_point(plot, line, time, shown.mean);
        if (!passage->exact)
            pl_plot_add_range(plot, band, time, shown.low, shown.high);
    }
    if (pl_passage_mean(passage).mean <= end)
        pl_plot_add_mark(plot, pl_passage_mean(passage).mean, _("mean"));
    if (deadline >= 0 && deadline <= end)
        pl_plot_set_cursor(plot, deadline);
    return plot;
}

static GBytes *export_plot(gpointer plot, const char *path, GError **error)
{
    return pl_plot_export(plot, path, EXPORT_WIDTH, EXPORT_HEIGHT, pl_theme(FALSE), error);
}

static void add_deadline(const PlLensCall *call, PlView *view, const PlPassage *passage, gboolean falling,
                         double deadline)
{
    pl_view_entry(view, falling ? _("Mission time") : _("Deadline"), "deadline",
                  deadline >= 0 ? pl_number_digits(deadline, 6).text : pl_lens_setting(call, "deadline", ""));
    if (deadline < 0) {
        if (*pl_lens_setting(call, "deadline", ""))
            pl_view_text(view, PL_TEXT_WARNING, _("Type a time of 0 or more."));
        return;
    }
    const PlEstimate by = pl_passage_cdf(passage, deadline);
    add_figure(view, passage, falling ? _("Reliability at that time") : _("Chance of meeting the deadline"),
               percent_text(passage, falling ? (PlEstimate){1 - by.mean, 1 - by.high, 1 - by.low} : by));
}

/* Adds the percentile to the net's measures, and aims at it. */
static void offer_measure(const PlLensCall *call, PlView *view, PlNodes places)
{
    g_autoptr(GArray) ids = pl_project_ids(call->system, PL_PLACE, places);
    g_autoptr(GString) formula = g_string_new(NULL);
    g_string_printf(formula, "Q{%s:", pl_number_exact(AIM_LEVEL).text);
    for (guint i = 0; i < ids->len; i++) {
        g_autofree char *name = pl_expr_quote(pl_net_node(call->net, g_array_index(ids, PlId, i))->name);
        g_string_append_printf(formula, "%s %s", i > 0 ? "," : "", name);
    }
    g_string_append_c(formula, '}');
    for (guint i = 0; i < pl_net_count(call->net, PL_MEASURE); i++)
        if (g_strcmp0(pl_net_measure_at(call->net, i)->expression, formula->str) == 0)
            return;
    g_autofree char *name = g_strdup("R95");
    for (guint i = 2; pl_net_measure_named(call->net, name) || pl_net_find_parameter(call->net, name); i++) {
        g_free(name);
        name = g_strdup_printf("R95_%u", i);
    }
    g_autoptr(PlNet) edited = pl_net_copy(call->net);
    const PlId id = pl_net_add_definition(edited, PL_MEASURE, name, formula->str)->element.id;
    pl_net_set_aim(edited, id, TRUE);
    pl_view_button(view, _("Aim at the Percentile"), pl_action_edit(_("Aim at the 95th Percentile"), edited));
}

static void show_passage(const PlLensCall *call, PlView *view, const PlPassageRequest *request,
                         const PlPassage *passage, const char *title)
{
    const gboolean falling = request->kind == PL_PASSAGE_UNTIL;
    const PlEstimate reached = pl_passage_cdf(passage, INFINITY);
    if (reached.mean < 1)
        add_figure(view, passage, falling ? _("Chance that it ever holds") : _("Chance of finishing"),
                   percent_text(passage, reached));
    if (reached.mean == 0)
        return;
    add_figure(view, passage, reached.mean < 1 ? _("Mean time when it does") : title,
               figure_text(passage, pl_passage_conditional_mean(passage)));
    add_percentiles(view, passage);
    const double deadline = pl_lens_number(call, "deadline", -1);
    add_deadline(call, view, passage, falling, deadline);
    g_autoptr(PlPlot) plot = plot_distribution(passage, falling, deadline);
    pl_view_plot(view, _("The distribution of the time"), plot, "deadline");
    if (!passage->exact)
        pl_view_text(view, PL_TEXT_NOTE, _("Simulated for %s firings, with 95%% confidence intervals."),
                     pl_count(passage->sampling.events).text);
    if (request->kind == PL_PASSAGE_THROUGH)
        offer_measure(call, view, request->places);
    pl_view_button(
        view, _("Save Plot…"),
        pl_action_save("distribution.svg", export_plot, pl_plot_ref(plot), (GDestroyNotify)pl_plot_unref));
}

gboolean pl_view_passage(const PlLensCall *call, PlView *view, PlPassageRequest request, const char *title)
{
    const gboolean asked = pl_lens_requested(call, REQUEST);
    if (asked) {
        const PlPassageRequest full = pl_passage_defaults(request.kind);
        request.max_states = full.max_states;
        request.max_work = full.max_work;
        request.sampling = full.sampling;
    }
    g_autoptr(GError) error = NULL;
    g_autoptr(PlPassage) passage = pl_passage(call->system, &request, call->job, &error);
    if (passage)
        show_passage(call, view, &request, passage, title);
    else
        pl_view_error(view, error);
    const gboolean more_may_help = passage ? !passage->exact && !passage->sampling.precise
                                           : error->code == PL_ERROR_LIMIT || error->code == PL_ERROR_NUMERIC;
    if (!asked && more_may_help)
        pl_view_button(view, _("Run Longer"), pl_action_request(REQUEST));
    return passage != NULL;
}

static void light_slowest_path(const PlLensCall *call, PlView *view)
{
    const PlSystem *system = call->system;
    const PlCriticalPath *path = pl_critical_path(system, call->job, NULL);
    if (!path || path->runs == 0)
        return;
    pl_light_witness(view->overlay, system, PL_ROLE_FOCUS,
                     &(PlWitness){.places = path->places, .transitions = path->transitions});
    pl_overlay_legend(view->overlay, PL_SWATCH_BAND, PL_ROLE_FOCUS,
                      _("Slowest path, in about %.0f%% of the runs"), 100 * path->frequency);
    double total = 0;
    for (guint32 t = 0; t < system->n_transitions; t++)
        total += path->time[t];
    g_auto(PlProjection) drawn = pl_project_all(system, PL_TRANSITION);
    for (guint i = 0; total > 0 && i < drawn.n; i++) {
        const double share = pl_drawn_sum(drawn.at[i], path->time) / total;
        if (share >= MIN_SHARE)
            pl_overlay_badge(view->overlay, drawn.at[i].id, PL_ROLE_FOCUS, _("%.0f%%"), 100 * share);
    }
    if (total > 0)
        pl_overlay_legend(view->overlay, PL_SWATCH_BADGE, PL_ROLE_FOCUS,
                          _("Share of the completion time (estimate)"));
}

static void warn_of_failure(const PlLensCall *call, PlView *view, const PlEnding *ending)
{
    if (ending->stuck.n == 0) {
        pl_view_text(view, PL_TEXT_FAULT, _("The net does not always end properly."));
        return;
    }
    g_autofree char *names = pl_nodes_names(call->system, PL_PLACE, ending->stuck);
    pl_view_text(view, PL_TEXT_FAULT, _("The net can also deadlock, with tokens left in %s."), names);
    pl_ring_nodes(view->overlay, call->system, PL_ROLE_FAULT, PL_PLACE, ending->stuck);
    pl_overlay_legend(view->overlay, PL_SWATCH_RING, PL_ROLE_FAULT, _("Tokens left in a deadlock"));
}

gboolean pl_aims_at_completion(const PlLensCall *call)
{
    const PlEnding *ending = call->measure ? NULL : pl_ending(call->system, call->job, NULL);
    return ending && ending->ends != PL_ENDS_NEVER && !ending->goes_on;
}

gboolean pl_view_completion(const PlLensCall *call, PlView *view)
{
    const PlEnding *ending = pl_ending(call->system, call->job, NULL);
    if (!ending || ending->ends == PL_ENDS_NEVER)
        return FALSE;
    if (ending->ends == PL_ENDS_SOMETIMES)
        warn_of_failure(call, view, ending);
    if (pl_view_passage(call, view, pl_unasked_passage(PL_PASSAGE_COMPLETION), _("Mean completion time")))
        light_slowest_path(call, view);
    g_autoptr(PlNet) closed = pl_close_loop(call->net, call->system, ending);
    if (closed) {
        pl_view_button(view, _("Close the Loop"), pl_action_edit(_("Close the Loop"), closed));
        pl_view_text(
            view, PL_TEXT_HINT,
            _("The net ends, so it has no throughput. Closing the loop starts a new case whenever one "
              "ends, with a parameter for the number of cases."));
    }
    return TRUE;
}
