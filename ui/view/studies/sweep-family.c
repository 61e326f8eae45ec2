#include "ui/view/studies/sweep-family.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "analysis/base/text.h"
#include "analysis/study/optimisation/problem.h"
#include "analysis/system/keyed-result.h"
#include "ui/view/sweep-plot.h"

/* A count up to here goes up by ones; any other value is halved and doubled. */
#define SMALL_COUNT 3

char *pl_sweep_family_suggest_values(const PlNet *net, const char *name)
{
    const PlNode *node = pl_net_find_parameter(net, name) ? NULL : pl_net_find_node(net, name);
    const double present = pl_assignable_value(net, name), value = isnan(present) ? 1 : present;
    const gboolean counts = value == floor(value) && !(node && node->element.kind == PL_TRANSITION);
    const gboolean by_ones = counts && value <= SMALL_COUNT;
    const double first = by_ones ? value : counts ? floor(value / 2) : value / 2;
    return g_strdup_printf("%s, %s, %s", pl_number_exact(first).text,
                           pl_number_exact(by_ones ? value + 1 : value).text,
                           pl_number_exact(by_ones ? value + 2 : value * 2).text);
}

typedef struct {
    const PlLensCall *call;
    const PlView *controls;
    const PlFamilyQuestion *question;
} Work;

static gpointer compute(gpointer data, PlJob *job, GError **error)
{
    const Work *work = data;
    g_autoptr(PlView) meanwhile = pl_view_copy(work->controls);
    pl_lens_publish(work->call, meanwhile);
    return pl_sweep_family_run(work->call->net, work->question->request, work->question->second,
                               work->question->values, job, error);
}

typedef struct {
    const PlSweepFamily *family; /* kept on the view's system */
    gboolean cycle_time;
} Export;

static GBytes *csv_content(gpointer data, G_GNUC_UNUSED const char *path, G_GNUC_UNUSED GError **error)
{
    const Export *export = data;
    char *csv = pl_sweep_family_csv(export->family, export->cycle_time);
    return g_bytes_new_take(csv, strlen(csv));
}

static GBytes *plot_content(gpointer data, const char *path, GError **error)
{
    const Export *export = data;
    return pl_sweep_family_figure_file(export->family, export->cycle_time, path, error);
}

static void offer_to_fill_gaps(const PlLensCall *call, PlView *view, const PlSweepFamily *family)
{
    const gboolean simulated = pl_lens_requested(call, "simulate");
    g_autofree char *gap = NULL;
    gboolean limited = FALSE;
    for (guint i = 0; i < family->sweeps->len; i++) {
        const PlSweep *sweep = family->sweeps->pdata[i];
        g_autofree char *label = g_strdup_printf("%s = %s", family->name,
                                                 pl_number(g_array_index(family->values, double, i)).text);
        limited |= sweep->limited;
        if (!gap)
            gap = pl_sweep_describe_gap(sweep, simulated ? PL_SWEEP_SIMULATION : PL_SWEEP_EXACT, label);
    }
    if (gap)
        pl_view_text(view, PL_TEXT_NOTE, "%s.", gap);
    if (limited && !pl_lens_requested(call, "sweep"))
        pl_view_button(view, _("Solve Larger Cases"), pl_action_request("sweep"));
    if (gap && !simulated)
        pl_view_button(view, _("Simulate"), pl_action_request("simulate"));
    if (simulated)
        pl_view_text(view, PL_TEXT_NOTE,
                     _("Points in a shaded band are estimates, and the others are exact."));
}

gboolean pl_show_sweep_family(const PlLensCall *call, PlView *view, const PlFamilyQuestion *question,
                              GError **error)
{
    static const PlAnalysis FAMILIES = {PL_SCOPE_ALL, NULL, (GDestroyNotify)pl_sweep_family_free};
    g_autoptr(GString) key = g_string_new(NULL);
    for (guint i = 0; i < question->values->len; i++)
        g_string_append_printf(key, "%s ", pl_number_exact(g_array_index(question->values, double, i)).text);
    g_string_append_printf(key, "of %zu:%s %s", strlen(question->second), question->second, question->key);
    Work work = {call, view, question};
    const PlSweepFamily *family = pl_system_keyed_result(
        call->system, &FAMILIES, key->str, &(PlComputation){compute, NULL, &work}, call->job, error);
    if (!family)
        return FALSE;
    const Export export = {family, call->as_cycle_time && !question->request->measure};
    g_autoptr(PlPlot) plot = pl_sweep_family_plot(family, export.cycle_time);
    offer_to_fill_gaps(call, view, family);
    pl_view_plot(view, _("Sweep"), plot, NULL);
    pl_view_button(view, _("Export CSV…"),
                   pl_action_save("sweep.csv", csv_content, g_memdup2(&export, sizeof export), g_free));
    pl_view_button(view, _("Export Plot…"),
                   pl_action_save("sweep.svg", plot_content, g_memdup2(&export, sizeof export), g_free));
    return TRUE;
}
