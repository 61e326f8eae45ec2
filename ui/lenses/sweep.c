/* The figures of every method as one value of the net varies. */
#include "analysis/study/sweep.h"

#include <math.h>
#include <string.h>

#include "analysis/base/text.h"
#include "analysis/base/unconst.h"
#include "analysis/decomposition/decomposition.h"
#include "analysis/study/budgets.h"
#include "analysis/study/sweep-default.h"
#include "analysis/study/sweep-range.h"
#include "ui/lenses/lenses.h"
#include "ui/view/marks.h"
#include "ui/view/studies/sweep-family.h"
#include "ui/view/sweep-plot.h"
#include <glib/gi18n.h>

#define MAX_NODES_OFFERED 200

/* A system's latest sweep, so that a click on a point computes nothing. */
typedef struct {
    GMutex lock;
    char *key;
    PlSweep *sweep;
} Cache;

static gpointer new_cache(G_GNUC_UNUSED const PlSystem *system, G_GNUC_UNUSED guint64 argument,
                          G_GNUC_UNUSED PlJob *job, G_GNUC_UNUSED GError **error)
{
    Cache *cache = g_new0(Cache, 1);
    g_mutex_init(&cache->lock);
    return cache;
}

static void free_cache(gpointer data)
{
    Cache *cache = data;
    g_mutex_clear(&cache->lock);
    g_free(cache->key);
    g_clear_pointer(&cache->sweep, pl_sweep_unref);
    g_free(cache);
}

/* All that a sweep depends on beside the system. */
static char *cache_key(const PlLensCall *call, const PlSweepRequest *request)
{
    g_autoptr(GArray) cut = pl_saved_cut(call->net, call->system);
    GString *text = g_string_new(NULL);
    g_string_printf(text, "%u %" G_GUINT64_FORMAT " %u cut", request->methods, request->max_states,
                    request->reference);
    for (guint i = 0; i < cut->len; i++)
        g_string_append_printf(text, " %u", g_array_index(cut, guint32, i));
    g_string_append(text, " values");
    for (guint i = 0; i < request->values->len; i++)
        g_string_append_printf(text, " %s", pl_number_exact(g_array_index(request->values, double, i)).text);
    g_string_append_printf(text, " of %zu:%s for %s", strlen(request->name), request->name,
                           request->measure ? request->measure : "");
    return g_string_free(text, FALSE);
}

static PlSweep *sweep_once(const PlLensCall *call, const PlView *controls, const PlSweepRequest *request,
                           GError **error)
{
    static const PlAnalysis analysis = {PL_SCOPE_ALL, new_cache, free_cache};
    Cache *cache = pl_unconst(pl_system_result(call->system, &analysis, 0, call->job, error));
    if (!cache)
        return NULL;
    g_autofree char *key = cache_key(call, request);
    g_autoptr(GMutexLocker) locker G_GNUC_UNUSED = g_mutex_locker_new(&cache->lock);
    if (g_strcmp0(key, cache->key) != 0) {
        g_autoptr(PlView) meanwhile = pl_view_copy(controls);
        pl_lens_publish(call, meanwhile);
        PlSweep *sweep = pl_sweep_run(call->net, request, call->job, error);
        if (!sweep)
            return NULL;
        pl_set_text(&cache->key, key);
        g_clear_pointer(&cache->sweep, pl_sweep_unref);
        cache->sweep = sweep;
    }
    return pl_sweep_ref(cache->sweep);
}

/* The one that was chosen, if the net still has it. */
static const char *varied_name(const PlLensCall *call)
{
    const char *name = pl_lens_setting(call, "vary", "");
    if (pl_net_find_parameter(call->net, name) || pl_net_find_node(call->net, name))
        return name;
    return pl_sweep_suggest_name(call->net, call->system);
}

/* Offers the net's measures, and returns the chosen one, by default the aim; NULL for the throughput. */
static const char *add_measures(const PlLensCall *call, PlView *view)
{
    const PlSystem *system = call->system;
    const char *chosen = NULL;
    for (guint m = 0; m < system->n_measures; m++)
        if (g_str_equal(system->measures[m].name,
                        pl_lens_setting(call, "measure", call->measure ? call->measure : "")))
            chosen = system->measures[m].name;
    if (system->n_measures == 0)
        return NULL;
    pl_view_choice(view, _("Plot"), "measure", chosen ? chosen : "");
    pl_view_option(view, "", pl_lens_quantity(call));
    for (guint m = 0; m < system->n_measures; m++)
        pl_view_option(view, system->measures[m].name, system->measures[m].name);
    return chosen;
}

static void offer(const PlLensCall *call, PlView *view, const char *name)
{
    g_autofree char *title = pl_sweep_title(call->net, name);
    pl_view_option(view, name, title);
}

/* A large net offers only its parameters and the selected nodes. */
static void offer_variables(const PlLensCall *call, PlView *view, const char *name)
{
    const guint n_nodes = pl_net_n_nodes(call->net);
    for (guint i = 0; i < pl_net_count(call->net, PL_PARAMETER); i++)
        offer(call, view, pl_net_parameter_at(call->net, i)->name);
    for (guint i = 0, offered = 0; i < n_nodes; i++) {
        const PlNode *node = pl_net_node_at(call->net, i);
        const gboolean is_offered =
            n_nodes <= MAX_NODES_OFFERED || pl_lens_is_selected(call, node->element.id);
        if ((g_str_equal(node->name, name) || (is_offered && offered++ < MAX_NODES_OFFERED)) &&
            !pl_net_find_parameter(call->net, node->name))
            offer(call, view, node->name);
    }
}

typedef struct {
    PlSweep *sweep;
    gboolean cycle_time;
} Export;

static void free_export(gpointer data)
{
    pl_sweep_unref(((Export *)data)->sweep);
    g_free(data);
}

static GBytes *csv_content(gpointer data, G_GNUC_UNUSED const char *path, G_GNUC_UNUSED GError **error)
{
    const Export *export = data;
    char *csv = pl_sweep_csv(export->sweep, export->cycle_time);
    return g_bytes_new_take(csv, strlen(csv));
}

static GBytes *plot_content(gpointer data, const char *path, GError **error)
{
    const Export *export = data;
    return pl_sweep_figure_file(export->sweep, export->cycle_time, path, error);
}

static PlAction *save(const PlLensCall *call, const PlSweep *sweep, const char *name, PlContentFunc content)
{
    const Export export = {pl_sweep_ref(sweep), call->as_cycle_time};
    return pl_action_save(name, content, g_memdup2(&export, sizeof export), free_export);
}

/* The nodes of a case whose values differ from the net's. Where the case has other instances, no node is. */
static PlWitness changed_nodes(const PlSystem *drawn, const PlSystem *system)
{
    PlWitness changed = {0};
    if (system->n_places != drawn->n_places || system->n_transitions != drawn->n_transitions)
        return changed;
    for (guint32 p = 0; p < system->n_places; p++)
        if (system->marking[p] != drawn->marking[p])
            pl_nodes_add(&changed.places, p);
    for (guint32 t = 0; t < system->n_transitions; t++) {
        const PlTransition *a = &system->transitions[t], *b = &drawn->transitions[t];
        if (a->rate != b->rate || a->servers != b->servers || !pl_expr_equal(a->rate_expr, b->rate_expr))
            pl_nodes_add(&changed.transitions, t);
    }
    return changed;
}

/* The overlay cannot change the net's labels, so badges give the rates that differ from them. */
static void draw_case(PlView *view, const PlNet *net, const PlSweep *sweep, const PlSweepCase *item)
{
    g_autoptr(PlSystem) system = pl_system_compile(net, NULL, NULL);
    const PlNumber value = pl_number_digits(item->value, 6);
    g_auto(PlWitness) changed = changed_nodes(view->system, system);
    g_autofree char *badge = g_strdup_printf("%s = %s", sweep->name, value.text);
    pl_project_marking(view->overlay, system, system->marking);
    pl_badge_nodes(view->overlay, system, PL_ROLE_SECOND, PL_PLACE, changed.places, badge);
    pl_badge_nodes(view->overlay, system, PL_ROLE_SECOND, PL_TRANSITION, changed.transitions, badge);
    pl_overlay_band(view->overlay, PL_ROLE_FOCUS, (const PlId *)item->subnet->data, item->subnet->len);
    if (item->slowest)
        pl_overlay_legend(view->overlay, PL_SWATCH_BAND, PL_ROLE_FOCUS, _("Slowest subnet when %s = %s"),
                          sweep->name, value.text);
}

/* Bounds are rounded outwards. */
static PlNumber round_figure(const PlSweepCase *item, PlSweepMethod method, gboolean cycle_time)
{
    const double figure = pl_sweep_figure(item, method, cycle_time);
    if (pl_sweep_quality(method) != PL_BOUND)
        return pl_number(figure);
    return (method == PL_SWEEP_LOWER) == !cycle_time ? pl_number_below(figure, 4)
                                                     : pl_number_above(figure, 4);
}

static void show_case(const PlLensCall *call, PlView *view, const PlSweep *sweep, const PlSweepCase *item)
{
    g_autoptr(PlNet) net = pl_scenario_apply(sweep->scenarios->pdata[item - sweep->cases], call->net, NULL);
    g_autofree char *heading = g_strdup_printf("%s = %s", sweep->name, pl_number_digits(item->value, 6).text);
    view->is_of_another_net = TRUE;
    draw_case(view, net, sweep, item);
    pl_view_table(view, heading, sweep->measure ? sweep->measure : pl_lens_quantity(call), "", NULL);
    for (PlSweepMethod method = 0; method < PL_N_SWEEP_METHODS; method++) {
        if (isnan(item->figure[method]))
            continue;
        pl_view_cell(view, "%s", pl_sweep_label(method, call->as_cycle_time));
        pl_view_cell(view, "%s", round_figure(item, method, call->as_cycle_time).text);
        pl_view_cell(view, "%s", pl_quality_name(pl_sweep_quality(method)));
    }
    if (item->slowest)
        pl_view_text(view, PL_TEXT_BODY, _("Slowest: %s."), item->slowest);
    pl_view_button(
        view, _("Keep This Value"),
        pl_action_then(pl_action_edit(_("Take a value from the sweep"), net), pl_action_set("case", NULL)));
    pl_view_button(view, _("Back to the Net"), pl_action_set("case", NULL));
}

static void explain_gap(const PlLensCall *call, PlView *view, const PlSweep *sweep, PlSweepMethod method)
{
    g_autofree char *gap = pl_sweep_describe_gap(sweep, method, pl_sweep_label(method, call->as_cycle_time));
    if (gap)
        pl_view_text(view, PL_TEXT_NOTE, "%s.", gap);
}

/* Stands above the plot, where it is seen without scrolling. */
static void offer_to_fill_gaps(const PlLensCall *call, PlView *view, const PlSweep *sweep)
{
    gboolean lacks_exact_value = FALSE;
    for (guint i = 0; i < sweep->n_cases; i++)
        lacks_exact_value |= sweep->cases[i].why_not[PL_SWEEP_EXACT] != NULL;
    if (!pl_lens_requested(call, "simulate"))
        explain_gap(call, view, sweep, PL_SWEEP_EXACT);
    if (sweep->limited && !pl_lens_requested(call, "sweep"))
        pl_view_button(view, _("Solve Larger Cases"), pl_action_request("sweep"));
    if (lacks_exact_value && !pl_lens_requested(call, "simulate"))
        pl_view_button(view, _("Simulate"), pl_action_request("simulate"));
}

/* Most nets cannot be decomposed, which is no gap to speak of. */
static void explain_other_gaps(const PlLensCall *call, PlView *view, const PlSweep *sweep)
{
    for (PlSweepMethod method = 0; method < PL_N_SWEEP_METHODS; method++) {
        const gboolean said = method == PL_SWEEP_EXACT && !pl_lens_requested(call, "simulate");
        if (!said && (method != PL_SWEEP_APPROX || pl_sweep_has_curve(sweep, method, FALSE)))
            explain_gap(call, view, sweep, method);
    }
}

static gboolean has_any_curve(const PlSweep *sweep, gboolean cycle_time)
{
    for (PlSweepMethod method = 0; method < PL_N_SWEEP_METHODS; method++)
        if (pl_sweep_has_curve(sweep, method, cycle_time))
            return TRUE;
    return FALSE;
}

static void show_plot(const PlLensCall *call, PlView *view, const PlSweep *sweep)
{
    const double wanted = pl_lens_number(call, "case", NAN);
    const PlSweepCase *chosen = NULL;
    for (guint i = 0; i < sweep->n_cases; i++)
        if (sweep->cases[i].value == wanted)
            chosen = &sweep->cases[i];

    g_autoptr(PlPlot) plot = pl_sweep_plot(sweep, call->as_cycle_time);
    pl_plot_set_cursor(plot, chosen ? wanted : NAN);
    pl_view_plot(view, _("Sweep"), plot, "case");
    if (chosen)
        show_case(call, view, sweep, chosen);
    else
        pl_view_text(view, PL_TEXT_HINT, _("Click a point to see that case on the net."));
}

static void show_sweep(const PlLensCall *call, PlView *view, const PlSweep *sweep)
{
    const gboolean plotted = has_any_curve(sweep, call->as_cycle_time);
    offer_to_fill_gaps(call, view, sweep);
    if (plotted)
        show_plot(call, view, sweep);
    else
        pl_view_text(view, PL_TEXT_BODY, _("No method has given a value to plot."));
    explain_other_gaps(call, view, sweep);
    if (!plotted)
        return;
    pl_view_button(view, _("Export CSV…"), save(call, sweep, "sweep.csv", csv_content));
    pl_view_button(view, _("Export Plot…"), save(call, sweep, "sweep.svg", plot_content));
}

/* The variable that gives a family of curves, or NULL. */
static const char *second_name(const PlLensCall *call, const char *first)
{
    const char *name = pl_lens_setting(call, "second", "");
    const gboolean exists = pl_net_find_parameter(call->net, name) || pl_net_find_node(call->net, name);
    return exists && !g_str_equal(name, first) ? name : NULL;
}

/* Adds the controls of the second variable, and returns the text of its values. */
static char *add_second(const PlLensCall *call, PlView *view, const char *second)
{
    pl_view_choice(view, _("A curve for each"), "second", second ? second : "");
    pl_view_option(view, "", C_("second variable", "None"));
    offer_variables(call, view, second ? second : "");
    if (!second)
        return NULL;
    g_autofree char *key = g_strconcat("curves.", second, NULL),
                    *usual = pl_sweep_family_suggest_values(call->net, second);
    pl_view_entry(view, _("Its values"), key, pl_lens_setting(call, key, usual));
    return g_strdup(pl_lens_setting(call, key, usual));
}

static gboolean show(const PlLensCall *call, PlView *view, GError **error)
{
    const char *name = varied_name(call);
    g_autofree char *key = g_strconcat("values.", name, NULL);
    g_autofree char *usual =
        pl_lens_setting(call, key, NULL) ? NULL : pl_sweep_suggest_values(call->net, name);
    const char *text = pl_lens_setting(call, key, usual);
    pl_view_choice(view, _("Vary"), "vary", name);
    offer_variables(call, view, name);
    pl_view_entry(view, _("Values"), key, text);
    const char *second = second_name(call, name);
    g_autofree char *second_text = add_second(call, view, second);
    const char *measure = add_measures(call, view);
    g_autoptr(GArray) values = pl_range_parse(text, error);
    g_autoptr(GArray) curves = values && second ? pl_range_parse(second_text, error) : NULL;
    if (!values || (second && !curves))
        return FALSE;

    const gboolean requested = pl_lens_requested(call, "sweep"),
                   simulating = pl_lens_requested(call, "simulate");
    if (!requested &&
        (pl_net_n_nodes(call->net) > PL_BUDGET_SWEEP_NODES || values->len > PL_BUDGET_SWEEP_CASES ||
         (curves && values->len * curves->len > 2 * PL_BUDGET_SWEEP_CASES))) {
        pl_view_button(view, _("Run the Sweep"), pl_action_request("sweep"));
        return TRUE;
    }
    const guint bounds = measure ? 0 : second ? PL_SWEEP_BIT(PL_SWEEP_LP) : PL_SWEEP_DEFAULT_METHODS;
    const guint methods =
        bounds | PL_SWEEP_BIT(PL_SWEEP_EXACT) | (simulating ? PL_SWEEP_BIT(PL_SWEEP_SIMULATION) : 0);
    const PlSweepRequest request = {name,
                                    values,
                                    pl_project_node(call->system, PL_TRANSITION, call->reference),
                                    methods,
                                    requested ? 0 : PL_BUDGET_SWEEP_STATES,
                                    measure};
    if (second) {
        g_autofree char *sweep_key = cache_key(call, &request);
        return pl_show_sweep_family(call, view, &(PlFamilyQuestion){&request, second, curves, sweep_key},
                                    error);
    }
    g_autoptr(PlSweep) sweep = sweep_once(call, view, &request, error);
    if (!sweep)
        return FALSE;
    PlLensCall shown = *call;
    shown.as_cycle_time = call->as_cycle_time && !measure;
    show_sweep(&shown, view, sweep);
    return TRUE;
}

const PlLens pl_lens_sweep = {
    .id = "sweep",
    .title = N_("Sweep"),
    .about = N_("Varies a parameter, a marking or a rate, and plots the bounds beside the true value. A "
                "dotted line marks where another part of the net becomes the slowest. To vary a capacity or "
                "servers, make that a parameter."),
    .show = show,
};
