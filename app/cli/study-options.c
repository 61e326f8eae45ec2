#include "app/cli/study-options.h"

#include <math.h>

#include "analysis/base/text.h"
#include "app/cli/output.h"

#define ESTIMATE_DIGITS 4
#define MAX_SEED (G_GUINT64_CONSTANT(1) << 53) /* where JSON numbers stop being exact */

gboolean pl_call_quantity(const PlCall *call, PlQuantity *quantity, GError **error)
{
    if (call->reference == PL_NONE)
        return pl_fail(error, PL_ERROR_NOT_APPLICABLE, _("the net has no transitions"));
    *quantity = (PlQuantity){.transition = pl_origin(call->system, PL_TRANSITION, call->reference).id,
                             .measure = pl_call_option(call, "measure")};
    return TRUE;
}

gboolean pl_call_methods(const PlCall *call, guint *methods, GError **error)
{
    static const char *const NAMES[] = {"exact", "simulate", NULL};
    static const guint MASKS[] = {PL_BY(PL_BY_SOLUTION), PL_BY(PL_BY_SIMULATION), 0};
    guint choice = G_N_ELEMENTS(MASKS) - 1;
    if (!pl_call_choice(call, "method", NAMES, &choice, error))
        return FALSE;
    *methods = MASKS[choice];
    return TRUE;
}

gboolean pl_call_seed(const PlCall *call, guint64 *seed, GError **error)
{
    return pl_call_count(call, "seed", 1, MAX_SEED, seed, error);
}

char *pl_call_quantity_title(const PlCall *call, const PlQuantity *quantity)
{
    if (quantity->measure)
        return g_strdup(quantity->measure);
    return g_strdup_printf(_("Throughput of %s"), pl_net_node(call->net, quantity->transition)->name);
}

void pl_json_figure(PlJson *json, const char *key, const PlFigure *figure)
{
    static const char *const QUALITIES[] = {
        [PL_EXACT] = "exact", [PL_BOUND] = "bound", [PL_ESTIMATE] = "estimate", [PL_UNLABELLED] = NULL};
    const gboolean exact = figure->quality == PL_EXACT;
    pl_json_object(json, key);
    pl_json_number(json, "value", figure->value);
    pl_json_number(json, "low", exact ? figure->value : figure->low);
    pl_json_number(json, "high", exact ? figure->value : figure->high);
    pl_json_string(json, "quality", QUALITIES[figure->quality]);
    if (figure->reason)
        pl_json_string(json, "reason", figure->reason->message);
    pl_json_end(json);
}

const char *pl_figure_method_name(const PlFigure *figure)
{
    if (figure->method == PL_BY_SOLUTION)
        return "exact";
    if (figure->method == PL_BY_SIMULATION)
        return "simulate";
    return figure->method == PL_BY_DECOMPOSITION ? "approx" : "bounds";
}

/* Enough digits to tell the ends of the interval apart. */
static int digits_of(const PlFigure *figure)
{
    const double digits = log10(fabs(figure->value) / (figure->high - figure->low)) + 2;
    return digits > ESTIMATE_DIGITS ? (int)fmin(ceil(digits), PL_PRINTED_DIGITS + 2) : ESTIMATE_DIGITS;
}

char *pl_figure_text(const PlFigure *figure)
{
    const int digits = digits_of(figure);
    switch (figure->quality) {
    case PL_EXACT:
        return g_strdup_printf(_("%s (exact)"), pl_number_digits(figure->value, PL_PRINTED_DIGITS).text);
    case PL_BOUND:
        return g_strdup_printf(_("%s to %s (bounds)"), pl_number_below(figure->low, PL_PRINTED_DIGITS).text,
                               pl_number_above(figure->high, PL_PRINTED_DIGITS).text);
    case PL_ESTIMATE:
        if (isnan(figure->low))
            return g_strdup_printf(_("%s (estimate)"), pl_number(figure->value).text);
        return g_strdup_printf(
            _("%s (estimate; 95%% interval %s to %s)"), pl_number_digits(figure->value, digits).text,
            pl_number_digits(figure->low, digits).text, pl_number_digits(figure->high, digits).text);
    case PL_UNLABELLED:
        break;
    }
    return g_strdup(figure->reason ? figure->reason->message : _("unknown"));
}
