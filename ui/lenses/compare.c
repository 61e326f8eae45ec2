/* The scenarios that are kept with the net, compared with one another and with the net as drawn. */
#include <glib/gi18n.h>

#include "analysis/formats/pnml/native-scenarios.h"
#include "analysis/net/scenarios.h"
#include "analysis/study/comparison/comparison.h"
#include "analysis/system/keyed-result.h"
#include "ui/lenses/lenses.h"
#include "ui/view/projection.h"
#include "ui/view/studies/change-text.h"
#include "ui/view/studies/differences.h"

/* The half-width at which unasked work stops. */
#define UNASKED_PRECISION 0.01

/* On a larger net even the shortest runs would exceed pl_experiment_budget_unasked. */
#define MAX_UNASKED_NODES 3000

/* The variants are numbered as in a comparison: the net as drawn is 0, and scenario i is i + 1. */
#define DRAWN 0

typedef struct {
    const PlLensCall *call;
    GPtrArray *scenarios; /* of PlNet */
    guint base, shown;
    PlComparisonRequest request;
} Question;

static const PlNet *net_of(const Question *self, guint variant)
{
    return variant == DRAWN ? self->call->net : self->scenarios->pdata[variant - 1];
}

/* In a setting, the net as drawn is blank. */
static const char *name_of(const PlNet *net, guint variant)
{
    return variant == DRAWN ? "" : pl_net_scenario_name(net, variant - 1);
}

static const char *title_of(const PlNet *net, guint variant)
{
    return variant == DRAWN ? _("As drawn") : name_of(net, variant);
}

static guint variant_of_setting(const PlLensCall *call, const char *key, guint fallback)
{
    const char *name = pl_lens_setting(call, key, NULL);
    const guint index = pl_net_find_scenario(call->net, name);
    return index < pl_net_n_scenarios(call->net) ? index + 1 : name && !*name ? DRAWN : fallback;
}

static char *fresh_name(const PlNet *net)
{
    char *name = g_strdup(C_("scenario", "Before"));
    for (guint n = pl_net_n_scenarios(net) + 1; n > 1; n++) {
        g_free(name);
        name = g_strdup_printf(_("Scenario %u"), n);
        if (pl_net_find_scenario(net, name) == pl_net_n_scenarios(net))
            break;
    }
    return name;
}

static void offer_to_keep(const PlLensCall *call, PlView *view)
{
    g_autofree char *typed = g_strstrip(g_strdup(pl_lens_setting(call, "name", "")));
    g_autofree char *name = *typed ? g_strdup(typed) : fresh_name(call->net);
    const gboolean replaces = pl_net_find_scenario(call->net, name) < pl_net_n_scenarios(call->net);
    g_autoptr(PlNet) kept = pl_net_copy(call->net);
    pl_net_keep_scenario(kept, name, call->net);
    pl_view_entry(view, _("Name"), "name", name);
    pl_view_button(view, replaces ? _("Replace That Scenario") : _("Keep as a Scenario"),
                   pl_action_then(pl_action_edit(_("Keep a scenario"), kept), pl_action_set("name", NULL)));
}

static void offer_to_manage(const Question *self, PlView *view, guint variant)
{
    g_autoptr(PlNet) without = pl_net_copy(self->call->net);
    pl_net_remove_scenario(without, variant - 1);
    g_autofree char *restore = g_strdup_printf(_("Restore “%s”"), name_of(self->call->net, variant));
    pl_view_button(view, restore,
                   pl_action_then(pl_action_edit(_("Restore a scenario"), net_of(self, variant)),
                                  pl_action_set("shown", NULL)));
    pl_view_button(view, _("Delete It"), pl_action_edit(_("Delete a scenario"), without));
}

static PlFigure shown_change(const PlLensCall *call, const PlComparedVariant *variant)
{
    return pl_lens_aim_is_inverted(call) ? pl_change_of_reciprocal(variant->aim.change) : variant->aim.change;
}

static PlAction *choose_variant(const PlNet *net, guint variant)
{
    return pl_action_set("shown", name_of(net, variant));
}

static void fill_row(gpointer net, guint index, PlListRow *row)
{
    row->action = choose_variant(net, index);
}

static void tabulate(const Question *self, PlView *view, const PlComparison *comparison)
{
    const PlLensCall *call = self->call;
    pl_view_table(view, _("Scenario"), call->measure ? call->measure : pl_lens_quantity(call), _("Change"),
                  NULL);
    for (guint v = 0; v < comparison->n_variants; v++) {
        g_autofree char *figure =
            pl_compared_figure_text(comparison->variants[v].aim.figure, pl_lens_aim_is_inverted(call));
        g_autofree char *change = pl_relative_change_text(shown_change(call, &comparison->variants[v]));
        pl_view_cell(view, "%s%s", v == self->shown ? "▸ " : "", title_of(call->net, v));
        pl_view_cell(view, "%s", figure);
        pl_view_cell(view, "%s", v == self->base ? "" : change);
    }
    pl_view_table_rows(view, fill_row, pl_net_ref(call->net), (GDestroyNotify)pl_net_unref);
    for (guint v = 0; v < comparison->n_variants; v++)
        if (comparison->variants[v].failure)
            pl_view_text(view, PL_TEXT_WARNING, _("“%s” has no figure: %s."), title_of(call->net, v),
                         comparison->variants[v].failure->message);
    if (comparison->events > 0)
        pl_view_text(view, PL_TEXT_NOTE, "%s",
                     comparison->settled
                         ? _("By paired simulation, with 95% intervals.")
                         : _("By paired simulation, on runs too short to forget their start."));
}

static void show_headline(const Question *self, PlView *view, const PlComparison *comparison)
{
    const PlLensCall *call = self->call;
    const PlComparedVariant *shown = &comparison->variants[self->shown];
    if (self->shown == self->base || shown->aim.change.quality == PL_UNLABELLED)
        return;
    g_autofree char *aim = pl_lens_aim_label(call),
                    *change = pl_relative_change_text(shown_change(call, shown));
    g_autofree char *label = g_strdup_printf(_("%s, from “%s” to “%s”"), aim, title_of(call->net, self->base),
                                             title_of(call->net, self->shown));
    pl_view_figure(view, label, shown->aim.change.quality, "%s", change);
}

static void draw(const Question *self, PlView *view, const PlComparison *comparison)
{
    g_autoptr(PlSystem) system =
        self->shown == DRAWN ? NULL : pl_system_compile(net_of(self, self->shown), NULL, NULL);
    if (system)
        pl_project_marking(view->overlay, system, system->marking);
    view->is_of_another_net = system != NULL;
    pl_draw_differences(view->overlay, net_of(self, self->base), net_of(self, self->shown));
    if (comparison && self->shown != self->base)
        pl_draw_effects(view->overlay, &comparison->variants[self->base], &comparison->variants[self->shown]);
}

/* `comparison` is NULL until there are figures. */
static void show_all(const Question *self, PlView *view, const PlComparison *comparison)
{
    const PlNet *net = self->call->net;
    offer_to_keep(self->call, view);
    pl_view_choice(view, _("Compare with"), "base", name_of(net, self->base));
    for (guint v = 0; v <= self->scenarios->len; v++)
        pl_view_option(view, name_of(net, v), title_of(net, v));
    draw(self, view, comparison);
    if (comparison)
        show_headline(self, view, comparison);
    g_autofree char *differences =
        pl_describe_differences(net_of(self, self->base), net_of(self, self->shown));
    if (differences)
        pl_view_text(view, PL_TEXT_BODY, "%s", differences);
    else if (self->shown == DRAWN)
        pl_view_text(view, PL_TEXT_HINT, _("Change a value of the net to see what it does."));
    if (!comparison)
        return;
    tabulate(self, view, comparison);
    pl_view_text(view, PL_TEXT_HINT, _("Click a row to see its difference on the net."));
    if (self->shown != DRAWN || self->base != DRAWN)
        offer_to_manage(self, view, self->shown != DRAWN ? self->shown : self->base);
}

static void publish(const PlComparison *so_far, gpointer data)
{
    const Question *self = data;
    g_autoptr(PlView) view = pl_view_new(self->call->net, self->call->system);
    show_all(self, view, so_far);
    pl_lens_publish(self->call, view);
}

static gpointer compute(gpointer data, PlJob *job, GError **error)
{
    const Question *self = data;
    publish(NULL, data);
    return pl_compare(self->call->net, self->call->system, &self->request, job, error);
}

/* Scenarios are no part of the system. A saved net spells them out. */
static char *key_of(const Question *self)
{
    const PlComparisonRequest *request = &self->request;
    GString *key = g_string_new(NULL);
    g_string_printf(key, "%d %u %u", request->options.budget == NULL, request->base,
                    request->quantity.transition);
    pl_native_put_scenarios(key, self->call->net);
    g_string_append(key, request->quantity.measure ? request->quantity.measure : "");
    return g_string_free(key, FALSE);
}

static gboolean show(const PlLensCall *call, PlView *view, GError **error)
{
    static const PlAnalysis COMPARISONS = {PL_SCOPE_ALL, NULL, (GDestroyNotify)pl_comparison_free};
    if (pl_net_n_scenarios(call->net) == 0) {
        offer_to_keep(call, view);
        pl_view_text(view, PL_TEXT_BODY,
                     _("Keep the net's present values, and then change any of them to see the difference."));
        return TRUE;
    }
    g_autoptr(GPtrArray) scenarios = g_ptr_array_new_with_free_func((GDestroyNotify)pl_net_unref);
    for (guint s = 0; s < pl_net_n_scenarios(call->net); s++)
        g_ptr_array_add(scenarios, pl_net_in_scenario(call->net, s));
    const gboolean asked = pl_lens_requested(call, "refine");
    const guint base = variant_of_setting(call, "base", 1);
    Question self = {call,
                     scenarios,
                     base,
                     variant_of_setting(call, "shown", base == DRAWN ? 1 : DRAWN),
                     {.quantity = pl_lens_aim(call),
                      .others = scenarios,
                      .base = base,
                      .options.budget = asked ? NULL : &pl_experiment_budget_unasked,
                      .precision = asked ? PL_COMPARISON_PRECISION / 2 : UNASKED_PRECISION,
                      .on_progress = publish,
                      .data = &self}};
    const gboolean runs = asked || call->system->n_places + call->system->n_transitions <= MAX_UNASKED_NODES;
    g_autofree char *key = key_of(&self);
    const PlComparison *comparison =
        runs ? pl_system_keyed_result(call->system, &COMPARISONS, key, &(PlComputation){compute, NULL, &self},
                                      call->job, error)
             : NULL;
    show_all(&self, view, comparison);
    if (!asked && (!runs || (comparison && comparison->events > 0))) {
        pl_view_text(view, PL_TEXT_HINT, _("Longer runs give narrower intervals."));
        pl_view_button(view, _("Simulate Longer"), pl_action_request("refine"));
    }
    return comparison || !runs;
}

const PlLens pl_lens_compare = {
    .id = "compare",
    .title = N_("Before and after"),
    .about =
        N_("A scenario remembers the net's parameters, tokens and timings under a name, and is saved with "
           "the net. Scenarios are solved, or simulated on the same random numbers so that small differences "
           "show."),
    .show = show,
};
