/* sensitivity: the elasticity of one quantity to each transition. */
#include "analysis/study/sensitivity.h"

#include <math.h>

#include "analysis/base/text.h"
#include "app/cli/commands/commands.h"
#include "app/cli/study-options.h"
#include "app/cli/table.h"

#define EXACT_DECIMALS 1e6
#define ESTIMATE_DECIMALS 1e4

static const char *name_of(const PlCall *call, const PlElasticity *one)
{
    return pl_net_node(call->net, one->transition)->name;
}

static void write_json(const PlCall *call, const PlSensitivity *result)
{
    pl_json_object(call->json, "elasticity");
    for (guint i = 0; i < result->n_elasticities; i++)
        pl_json_figure(call->json, name_of(call, &result->elasticities[i]),
                       &result->elasticities[i].elasticity);
    pl_json_end(call->json);
    pl_json_figure(call->json, "figure", &result->figure);
    pl_json_string(call->json, "method", pl_figure_method_name(&result->figure));
    pl_json_integer(call->json, "events", (gint64)result->events);
    pl_json_boolean(call->json, "precise", result->precise);
}

/* The greatest effect first, and the unknown last. */
static gint compare_effects(gconstpointer left, gconstpointer right)
{
    const double a = fmax(fabs(((const PlElasticity *)left)->elasticity.value), -1);
    const double b = fmax(fabs(((const PlElasticity *)right)->elasticity.value), -1);
    return (a < b) - (a > b);
}

static void add_rounded(PlTable *table, double value, double scale)
{
    if (isnan(value))
        pl_table_text(table, _("unknown"));
    else
        pl_table_number(table, round(value * scale) / scale + 0.0);
}

static void print_table(const PlCall *call, const PlQuantity *quantity, const PlSensitivity *result)
{
    const gboolean exact = result->figure.quality == PL_EXACT;
    g_autoptr(GArray) ranked = g_array_new(FALSE, FALSE, sizeof(PlElasticity));
    g_array_sort(g_array_append_vals(ranked, result->elasticities, result->n_elasticities), compare_effects);
    g_autoptr(PlTable) table = pl_table_new(_("Transition"), _("Change of"), _("Elasticity"),
                                            exact ? NULL : _("Low"), _("High"), NULL);
    for (guint i = 0; i < ranked->len; i++) {
        const PlElasticity *one = &g_array_index(ranked, PlElasticity, i);
        pl_table_text(table, name_of(call, one));
        pl_table_text(table, one->timed ? C_("what changes", "speed") : C_("what changes", "weight"));
        add_rounded(table, one->elasticity.value, exact ? EXACT_DECIMALS : ESTIMATE_DECIMALS);
        if (!exact) {
            add_rounded(table, one->elasticity.low, ESTIMATE_DECIMALS);
            add_rounded(table, one->elasticity.high, ESTIMATE_DECIMALS);
        }
    }
    g_autofree char *title = pl_call_quantity_title(call, quantity),
                    *figure = pl_figure_text(&result->figure);
    g_autoptr(PlTable) head = pl_table_new_properties();
    pl_table_property(head, title, "%s", figure);
    pl_table_print(head);
    pl_print("\n%s\n\n", _("An elasticity of 0.4 means that 1% more speed or weight raises this by 0.4%."));
    pl_table_print(table);
}

static gboolean run(const PlCall *call, GError **error)
{
    PlEvaluationBudget budget = pl_budget_asked;
    PlSensitivityRequest request = {.budget = &budget};
    if (pl_call_option(call, "max-states"))
        budget.states = call->job->limits.max_states;
    if (!pl_call_quantity(call, &request.quantity, error) ||
        !pl_call_methods(call, &request.methods, error) || !pl_call_seed(call, &request.seed, error) ||
        !pl_call_number(call, "precision", 1e-4, 0.5, &request.precision, error) ||
        !pl_call_count(call, "max-events", 100000, G_MAXINT64, &budget.events, error))
        return FALSE;
    const PlSensitivity *result = pl_sensitivity(call->net, call->system, &request, call->job, error);
    if (!result)
        return FALSE;
    if (call->json)
        write_json(call, result);
    else
        print_table(call, &request.quantity, result);
    if (!result->precise)
        pl_call_warn(
            call, _("not every elasticity had settled and was precise after %s firings; raise --max-events"),
            pl_count(result->events).text);
    return TRUE;
}

const PlCommand pl_command_sensitivity = {
    .name = "sensitivity",
    .summary = N_("Rank the transitions by their effect on a throughput or a measure"),
    .options =
        (const PlOption[]){
            PL_OPTION_MEASURE,
            PL_OPTION_METHOD,
            {"precision", 0, "H", N_("Stop when every half-width is at most H (default 0.02)")},
            PL_OPTION_SEED,
            {"max-events", 0, "N", N_("Stop after about N firings, and give the figures as they stand")},
            {0},
        },
    .run = run,
};
