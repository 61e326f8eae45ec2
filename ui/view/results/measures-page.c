#include "ui/view/results/measures-page.h"

#include <glib/gi18n.h>
#include <math.h>

#include "analysis/net/aim.h"
#include "analysis/net/edit.h"
#include "analysis/study/evaluation.h"
#include "ui/view/figure-text.h"
#include "ui/view/results/table-text.h"

static gboolean is_of_passage(const PlSystem *system, const char *name)
{
    for (guint m = 0; m < system->n_measures; m++)
        if (g_str_equal(system->measures[m].name, name))
            return pl_expr_has_passage(system->measures[m].expr);
    return FALSE;
}

/* A percentile is no long-run average, and is found by itself. `quality` may be NULL. */
static char *find_passage(const PlLensCall *call, const char *formula, PlQuality *quality, GError **error)
{
    const PlEvaluationRequest request = {.quantity = {pl_lens_aim(call).transition, formula},
                                         .budget = &pl_budget_strip};
    g_autoptr(PlEvaluation) evaluation = pl_evaluate(call->net, call->system, &request, call->job, error);
    const PlFigure *best = evaluation ? pl_evaluation_best(evaluation) : NULL;
    if (!best)
        return evaluation ? pl_measure_text(NAN) : NULL;
    if (quality)
        *quality = best->quality;
    return best->quality == PL_EXACT ? pl_measure_text(best->value)
                                     : pl_estimate_text((PlEstimate){best->value, best->low, best->high});
}

static void add_saved_measure(PlView *view, const PlLensCall *call, const PlResultRow *result)
{
    PlListRow row = {.title = g_strdup(result->name),
                     .value = is_of_passage(call->system, result->name)
                                  ? find_passage(call, result->name, NULL, NULL)
                                  : pl_result_cell(result, PL_COLUMN_VALUE, PL_CELLS_FULL)};
    const PlDefinition *definition = pl_net_measure_named(call->net, result->name);
    if (definition) {
        g_autoptr(PlNet) without = pl_net_copy(call->net);
        pl_net_remove(without, &definition->element.id, 1);
        g_autoptr(PlNet) aimed = pl_net_copy(call->net);
        pl_net_set_aim(aimed, definition->element.id, definition->less_is_better);
        row.subtitle = g_strdup(definition->expression);
        row.chosen = g_strcmp0(call->measure, result->name) == 0;
        row.action = row.chosen ? NULL : pl_action_edit(_("Change the aim"), aimed);
        row.button = g_strdup(_("Remove"));
        row.button_action = pl_action_edit(_("Remove Measure"), without);
    }
    pl_view_row(view, row);
}

/* A simulation keeps only the measures that it was given, so a new one needs a run of its own. */
static char *simulate_measure(const PlLensCall *call, const PlNet *net, const PlSystem *system,
                              const char *name, GError **error)
{
    const PlEvaluationRequest request = {.quantity = {pl_lens_aim(call).transition, name},
                                         .methods = PL_BY(PL_BY_SIMULATION),
                                         .budget = &pl_budget_strip,
                                         .figure_only = TRUE};
    g_autoptr(PlEvaluation) evaluation = pl_evaluate(net, system, &request, call->job, error);
    const PlFigure *figure = evaluation ? &evaluation->figures[PL_BY_SIMULATION] : NULL;
    if (figure && figure->reason)
        g_propagate_error(error, g_error_copy(figure->reason));
    return figure && !figure->reason
               ? pl_estimate_text((PlEstimate){figure->value, figure->low, figure->high})
               : NULL;
}

/* Shows the value of the measure that is being typed, with a button that saves it with the net. */
static void add_new_measure(PlView *view, const PlLensCall *call, const PlLongRun *run)
{
    g_autofree char *text = g_strstrip(g_strdup(pl_lens_setting(call, "measure", "")));
    pl_view_entry(view, _("New measure"), "measure", text);
    if (!*text) {
        g_autofree char *place = pl_expr_quote(call->system->places[0].name);
        g_autofree char *transition = pl_expr_quote(call->system->transitions[0].name);
        pl_view_text(view, PL_TEXT_HINT,
                     _("E{#%s} is a mean, P{#%s > 0} a probability and X{%s} a throughput. Combine them with "
                       "+ - * /."),
                     place, place, transition);
        return;
    }
    g_autoptr(PlNet) with = pl_net_copy(call->net);
    const char *formula = text;
    g_autofree char *given = pl_net_name_being_defined(with, PL_MEASURE, text, &formula);
    g_autofree char *name = given ? g_strdup(given) : pl_net_fresh_name(with, "measure");
    pl_net_add_definition(with, PL_MEASURE, name, formula);
    g_autoptr(GError) error = NULL;
    g_autoptr(PlSystem) system = pl_system_compile(with, NULL, &error);
    PlQuality quality = run->solution ? PL_EXACT : PL_ESTIMATE;
    g_autofree char *value =
        !system                       ? NULL
        : is_of_passage(system, name) ? find_passage(call, formula, &quality, &error)
        : run->solution               ? pl_measure_text(pl_solution_measure(run->solution,
                                                                            system->measures[system->n_measures - 1].expr))
                                      : simulate_measure(call, with, system, name, &error);
    if (!value) {
        pl_view_error(view, error);
        return;
    }
    pl_view_figure(view, text, quality, "%s", value);
    pl_view_button(view, _("Save with the Net"),
                   pl_action_then(pl_action_edit(_("Add Measure"), with), pl_action_set("measure", NULL)));
}

void pl_view_measures(PlView *view, const PlLensCall *call, const PlLongRun *run,
                      const PlResultTable *measures)
{
    for (guint m = 0; m < measures->rows->len; m++)
        add_saved_measure(view, call, pl_result_row(measures, m));
    if (measures->rows->len > 0)
        pl_view_text(view, PL_TEXT_HINT, _("Click a measure to aim the strip and the lenses at it."));
    add_new_measure(view, call, run);
}
