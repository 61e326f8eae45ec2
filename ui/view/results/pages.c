#include "ui/view/results/pages.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "analysis/system/node-set.h"
#include "ui/view/averages.h"
#include "ui/view/copies.h"
#include "ui/view/figure-text.h"
#include "ui/view/marks.h"
#include "ui/view/node-list.h"
#include "ui/view/results/measures-page.h"
#include "ui/view/results/table-text.h"

enum { MAX_BADGES = 40, MAX_PLOTTED = 4, MAX_LEVELS_PLOTTED = 2000, MAX_TABLE_ROWS = 100, BADGE_DIGITS = 3 };

/* "Throughput 0.5 (exact)", and a line for each of a row's other figures. */
static char *describe_row(const PlResultTable *table, const PlResultRow *row)
{
    GString *text = g_string_new(NULL);
    for (PlColumn column = 0; column < PL_N_COLUMNS; column++) {
        if (!(table->columns & PL_COLUMN(column)) || isnan(row->values[column].mean))
            continue;
        g_autofree char *value = pl_result_cell(row, column, PL_CELLS_FULL);
        if (text->len > 0)
            g_string_append_printf(text, "\n%s %s", pl_column_heading(column), value);
        else
            g_string_append_printf(text, "%s %s (%s)", pl_column_heading(column), value,
                                   pl_quality_name(table->exact ? PL_EXACT : PL_ESTIMATE));
    }
    return g_string_free(text, FALSE);
}

/* The rows of a node's instances follow its own. */
static gboolean is_instance(const PlResultTable *table, guint index)
{
    return index > 0 && pl_result_row(table, index - 1)->id == pl_result_row(table, index)->id;
}

static void add_hovers(PlView *view, const PlResultTable *table)
{
    for (guint i = 0; i < table->rows->len; i++) {
        const PlResultRow *row = pl_result_row(table, i);
        g_autofree char *text = describe_row(table, row);
        if (is_instance(table, i))
            pl_overlay_hover(view->overlay, row->id, "%s: %.*s", row->name, (int)strcspn(text, "\n"), text);
        else
            pl_overlay_hover(view->overlay, row->id, "%s", text);
    }
}

static void add_badges(PlView *view, const PlResultTable *table, PlColumn column, PlRole role)
{
    guint count = 0;
    for (guint i = 0; i < table->rows->len; i++)
        count += !is_instance(table, i);
    if (count == 0 || count > MAX_BADGES)
        return;
    for (guint i = 0; i < table->rows->len; i++)
        if (!is_instance(table, i))
            pl_overlay_badge(
                view->overlay, pl_result_row(table, i)->id, role, "%s",
                pl_number_digits(pl_result_row(table, i)->values[column].mean, BADGE_DIGITS).text);
    pl_overlay_legend(view->overlay, PL_SWATCH_BADGE, role, "%s", pl_column_heading(column));
}

/* By kind: the nodes of the copy that is looked at, or all. */
typedef struct {
    const char *colour; /* NULL for all */
    PlNodes nodes[2];
} Copy;

static void draw_averages(PlView *view, const PlLongRun *run, const Copy *copy)
{
    const PlSystem *system = run->system;
    g_autofree double *throughput = g_new0(double, system->n_transitions);
    g_autofree double *tokens = g_new0(double, system->n_places);
    const PlNodes places = copy->nodes[PL_PLACE], transitions = copy->nodes[PL_TRANSITION];
    for (guint i = 0; i < transitions.n; i++)
        throughput[transitions.at[i]] = pl_long_run_throughput(run, (PlNodes){&transitions.at[i], 1}).mean;
    for (guint i = 0; i < places.n; i++)
        tokens[places.at[i]] = pl_long_run_tokens(run, (PlNodes){&places.at[i], 1}).mean;
    pl_view_averages(view, throughput, tokens);
    g_auto(PlNodes) growing = {0};
    for (guint i = 0; !run->solution && i < run->simulation->n_growing; i++)
        pl_nodes_add(&growing, run->simulation->growing[i]);
    pl_badge_nodes(view->overlay, system, PL_ROLE_FAULT, PL_PLACE, growing, _("grows"));
}

static void point_at_row(gpointer table, guint index, PlListRow *row)
{
    const PlId id = pl_result_row(table, index)->id;
    if (id == PL_NO_ID)
        return;
    row->highlight = pl_overlay_new();
    pl_overlay_ring(row->highlight, id, PL_ROLE_FOCUS);
    row->action = pl_action_select(&id, 1);
}

/* The first figure stands at the right, and the others under the name. */
static void fill_list_row(gpointer data, guint index, PlListRow *row)
{
    const PlResultTable *table = data;
    const PlResultRow *result = pl_result_row(table, index);
    GString *others = g_string_new(NULL);
    point_at_row(data, index, row);
    row->title = g_strdup(result->name);
    for (PlColumn column = 0; column < PL_N_COLUMNS; column++) {
        if (!(pl_result_columns(table, PL_CELLS_COMPACT) & PL_COLUMN(column)))
            continue;
        g_autofree char *cell = pl_result_cell(result, column, PL_CELLS_COMPACT);
        if (!row->value)
            row->value = g_steal_pointer(&cell);
        else if (*cell)
            g_string_append_printf(others, "%s%s %s", others->len ? " · " : "", pl_column_heading(column),
                                   cell);
    }
    row->subtitle = g_string_free(others, others->len == 0);
}

/* A long table becomes a list, which makes only the rows in sight. */
static void add_table(PlView *view, const PlLensCall *call, PlResultTable *table)
{
    const GDestroyNotify release = (GDestroyNotify)pl_result_table_unref;
    if (table->rows->len > MAX_TABLE_ROWS) {
        pl_view_list(view, table->heading, table->rows->len, fill_list_row, pl_result_table_ref(table),
                     release);
        return;
    }
    g_auto(PlGrid) grid = pl_result_grid(table, call->on_paper ? PL_CELLS_FULL : PL_CELLS_COMPACT);
    pl_view_grid(view, &grid);
    pl_view_table_rows(view, point_at_row, pl_result_table_ref(table), release);
}

static GBytes *text_as_bytes(char *text)
{
    return g_bytes_new_take(text, strlen(text));
}

static GBytes *make_csv(gpointer tables, G_GNUC_UNUSED const char *path, G_GNUC_UNUSED GError **error)
{
    return text_as_bytes(pl_result_csv(tables, ','));
}

/* Spreadsheets split pasted text at tabs. */
static GBytes *make_copy(gpointer table, G_GNUC_UNUSED const char *path, G_GNUC_UNUSED GError **error)
{
    g_autoptr(GPtrArray) tables = g_ptr_array_new();
    g_ptr_array_add(tables, table);
    return text_as_bytes(pl_result_csv(tables, '\t'));
}

static void add_exports(PlView *view, PlResultTable *shown, GPtrArray *all)
{
    pl_view_button(
        view, _("Copy"),
        pl_action_copy(make_copy, pl_result_table_ref(shown), (GDestroyNotify)pl_result_table_unref));
    pl_view_button(
        view, _("Save as CSV…"),
        pl_action_save("results.csv", make_csv, g_ptr_array_ref(all), (GDestroyNotify)g_ptr_array_unref));
}

static void add_distributions(PlView *view, const PlLongRun *run, PlNodes places)
{
    g_autoptr(PlPlot) plot = pl_plot_new(_("Tokens"), _("Probability"));
    pl_plot_set_axes(plot, PL_AXIS_WHOLE, PL_AXIS_FROM_ZERO);
    guint count = 0;
    for (guint i = 0; i < places.n && count < MAX_PLOTTED; i++) {
        guint n_levels;
        const double *probability = pl_long_run_distribution(run, places.at[i], &n_levels);
        if (!probability || n_levels > MAX_LEVELS_PLOTTED)
            continue;
        const guint series = pl_plot_add_series(plot, run->system->places[places.at[i]].name, PL_SERIES_BARS,
                                                PL_ROLE_SERIES + count++);
        for (guint tokens = 0; tokens < n_levels; tokens++)
            pl_plot_add_point(plot, series, tokens, probability[tokens]);
    }
    if (count > 0)
        pl_view_plot(view, _("Distribution of tokens"), plot, NULL);
}

static void explain_total(PlView *view, const PlLongRun *run, PlNodes places)
{
    const PlEstimate flow = pl_long_run_outflow(run, places, TRUE);
    g_autofree char *text = pl_estimate_text(flow);
    if (flow.mean > 0)
        pl_view_text(
            view, PL_TEXT_NOTE,
            _("Tokens leave the selected places at a rate of %s. The total response time is the mean from "
              "entering them to leaving them, by Little's law."),
            text);
}

static void add_places_page(PlView *view, const PlLensCall *call, const PlLongRun *run, GPtrArray *all)
{
    g_auto(PlNodes) selected = pl_lens_selection(call, PL_PLACE);
    g_autoptr(PlResultTable) table = pl_places_table(run, (PlRowChoice){selected, selected.n > 0});
    if (selected.n == 0)
        pl_view_text(view, PL_TEXT_HINT,
                     _("Select a place for its distribution, or several for their total."));
    add_table(view, call, table);
    if (table->rows->len > 0 && pl_result_row(table, table->rows->len - 1)->id == PL_NO_ID)
        explain_total(view, run, selected);
    if (selected.n > 0) {
        add_distributions(view, run, selected);
        pl_view_selection_note(view, PL_PLACE, selected.n);
        g_ptr_array_add(all, pl_distributions_table(run, selected));
    }
    add_exports(view, table, all);
}

static void add_transitions_page(PlView *view, const PlLensCall *call, const PlLongRun *run, GPtrArray *all)
{
    g_auto(PlNodes) selected = pl_lens_selection(call, PL_TRANSITION);
    g_autoptr(PlResultTable) table =
        pl_transitions_table(run, (PlRowChoice){selected, selected.n > 0}, call->as_cycle_time);
    add_table(view, call, table);
    pl_view_selection_note(view, PL_TRANSITION, selected.n);
    add_exports(view, table, all);
}

/* The transitions or the places of one copy, in place of their sums. */
static void add_copy_page(PlView *view, const PlLensCall *call, const PlLongRun *run, const Copy *copy,
                          PlKind kind, GPtrArray *all)
{
    const PlRowChoice rows = {copy->nodes[kind], FALSE};
    g_autoptr(PlResultTable) table =
        kind == PL_PLACE ? pl_places_table(run, rows) : pl_transitions_table(run, rows, call->as_cycle_time);
    if (table->rows->len > 0 && pl_result_row(table, table->rows->len - 1)->id == PL_NO_ID)
        g_array_set_size(table->rows, table->rows->len - 1); /* the total of a selection */
    if (kind == PL_PLACE)
        add_badges(view, table, PL_COLUMN_MEAN_TOKENS, PL_ROLE_FOCUS);
    else
        add_badges(view, table, call->as_cycle_time ? PL_COLUMN_CYCLE_TIME : PL_COLUMN_THROUGHPUT,
                   PL_ROLE_SECOND);
    add_table(view, call, table);
    pl_view_text(view, PL_TEXT_NOTE,
                 _("The table and the canvas show %s alone, and the shared nodes in full."), copy->colour);
    add_exports(view, table, all);
}

static const char *choose_tab(const PlLensCall *call, const PlResultTable *resources)
{
    g_auto(PlNodes) places = pl_lens_selection(call, PL_PLACE);
    g_auto(PlNodes) transitions = pl_lens_selection(call, PL_TRANSITION);
    const char *usual = places.n > 0 && transitions.n == 0 && !call->on_paper ? "places" : "transitions";
    const char *tab = pl_lens_setting(call, "tab", pl_lens_setting(call, "list", usual));
    const gboolean exists = g_str_equal(tab, "places") || g_str_equal(tab, "measures") ||
                            (g_str_equal(tab, "resources") && resources->rows->len > 0);
    return exists ? tab : "transitions";
}

void pl_view_results(PlView *view, const PlLensCall *call, const PlLongRun *run)
{
    g_autoptr(GPtrArray) all = pl_result_tables(run, call->as_cycle_time, call->job);
    g_autoptr(PlResultTable) resources = pl_resources_table(run, call->job);
    const PlResultTable *transitions = all->pdata[0], *places = all->pdata[1];
    const char *tab = choose_tab(call, resources);
    add_hovers(view, transitions);
    add_hovers(view, places);

    pl_view_choice(view, NULL, "tab", tab);
    pl_view_option(view, "transitions", _("Transitions"));
    pl_view_option(view, "places", _("Places"));
    if (resources->rows->len > 0)
        pl_view_option(view, "resources", _("Resources"));
    pl_view_option(view, "measures", _("Measures"));
    const gboolean of_nodes = g_str_equal(tab, "places") || g_str_equal(tab, "transitions");
    const char *colour = of_nodes && !call->on_paper ? pl_view_copy_choice(view, call) : NULL;
    g_auto(PlNodes) own_places = pl_copy_nodes(run->system, PL_PLACE, colour);
    g_auto(PlNodes) own_transitions = pl_copy_nodes(run->system, PL_TRANSITION, colour);
    const Copy copy = {colour, {own_places, own_transitions}};
    draw_averages(view, run, &copy);
    if (colour) {
        add_copy_page(view, call, run, &copy, g_str_equal(tab, "places") ? PL_PLACE : PL_TRANSITION, all);
    } else if (g_str_equal(tab, "places")) {
        add_badges(view, places, PL_COLUMN_MEAN_TOKENS, PL_ROLE_FOCUS);
        add_places_page(view, call, run, all);
    } else if (g_str_equal(tab, "resources")) {
        add_badges(view, resources, PL_COLUMN_UTILISATION, PL_ROLE_FAULT);
        add_table(view, call, resources);
        pl_view_text(
            view, PL_TEXT_NOTE,
            _("A resource is a marked place that others borrow from. A unit is in use while it is away, "
              "whether it works or is blocked."));
        add_exports(view, resources, all);
    } else if (g_str_equal(tab, "measures")) {
        g_autoptr(PlResultTable) measures = pl_measures_table(run);
        pl_view_measures(view, call, run, measures);
        if (measures->rows->len > 0)
            add_exports(view, measures, all);
    } else {
        add_badges(view, transitions, call->as_cycle_time ? PL_COLUMN_CYCLE_TIME : PL_COLUMN_THROUGHPUT,
                   PL_ROLE_SECOND);
        add_transitions_page(view, call, run, all);
    }
}
