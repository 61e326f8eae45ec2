#include "ui/view/results/headline.h"

#include <glib/gi18n.h>
#include <math.h>

#include "ui/view/figure-text.h"
#include "ui/view/ranges.h"

/* Exact figures that differ by less than this share differ only by the solver's error. */
#define SOLVER_ERROR 1e-7

enum { STRIP_DIGITS = 4, PANEL_DIGITS = 6, CHANGE_DIGITS = 3, ESTIMATED_CHANGE_DIGITS = 2 };

static const PlRange NOTHING_PROVEN = {0, INFINITY};

PlHeadline pl_headline_of_range(const PlLensCall *call, PlRange range, gboolean pending)
{
    PlHeadline headline = {.quality = PL_UNLABELLED,
                           .figure = {NAN, NAN, NAN},
                           .range = call->measure ? NOTHING_PROVEN : range,
                           .of_measure = call->measure != NULL,
                           .inverted = pl_lens_aim_is_inverted(call),
                           .pending = pending};
    if (pl_range_is_point(headline.range)) {
        headline.quality = PL_EXACT;
        headline.figure = (PlEstimate){range.upper, range.upper, range.upper};
    }
    return headline;
}

/* Without the last step when that is the exact value, which would only repeat the figure. */
static PlRange range_of_bounds(const PlEvaluation *evaluation)
{
    const GPtrArray *steps = evaluation->steps;
    for (guint i = 1; i < steps->len; i++)
        if (((const PlBoundStep *)steps->pdata[i])->side == PL_SIDE_BOTH)
            return ((const PlBoundStep *)steps->pdata[i - 1])->range;
    if (steps->len > 0)
        return ((const PlBoundStep *)steps->pdata[steps->len - 1])->range;
    return evaluation->bottleneck ? (PlRange){0, evaluation->figures[PL_BY_SLOWEST_SUBNET].high}
                                  : NOTHING_PROVEN;
}

PlHeadline pl_headline_of(const PlLensCall *call, const PlEvaluation *evaluation, gboolean pending)
{
    PlHeadline headline = pl_headline_of_range(call, range_of_bounds(evaluation), pending);
    if (evaluation->of_measure && evaluation->figures[PL_BY_PATCHES].quality == PL_BOUND)
        headline.range = pl_evaluation_range(evaluation);
    const PlFigure *best = pl_evaluation_best(evaluation);
    const gboolean unsettled = evaluation->simulation && !evaluation->simulation->settled;
    /* A throughput that nothing limits and that does not settle may be infinite. */
    if (unsettled && !evaluation->solution && evaluation->bottleneck && isinf(headline.range.upper))
        return headline;
    if (best && best->quality == PL_EXACT) {
        headline.quality = PL_EXACT;
        headline.figure = (PlEstimate){best->value, best->value, best->value};
    } else if (best && best->quality == PL_ESTIMATE && headline.quality != PL_EXACT) {
        headline.quality = PL_ESTIMATE;
        headline.figure = (PlEstimate){best->value, best->low, best->high};
        headline.unsettled = unsettled;
    }
    return headline;
}

PlEvaluation *pl_evaluate_aim(const PlLensCall *call, PlAimEffort effort, PlEvaluationFunc on_progress,
                              gpointer data, GError **error)
{
    const PlEvaluationRequest request = {.quantity = pl_lens_aim(call),
                                         .budget = &pl_budget_strip,
                                         .figure_only = effort == PL_AIM_FIGURE,
                                         .on_progress = on_progress,
                                         .data = data};
    return pl_evaluate(call->net, call->system, &request, call->job, error);
}

static gboolean is_bounded(const PlHeadline *headline)
{
    return isfinite(headline->range.upper) || headline->range.lower > 0;
}

static double shown(const PlHeadline *headline, double value)
{
    return headline->inverted ? 1 / value : value;
}

static char *figure_text(const PlHeadline *headline, int digits)
{
    const double value = shown(headline, headline->figure.mean);
    if (headline->quality == PL_ESTIMATE)
        return isnan(headline->figure.low)
                   ? g_strdup(pl_number(value).text)
                   : pl_throughput_estimate_text(headline->figure, headline->inverted);
    /* 1.4995 rounded to "1.5" would pass for a round number. */
    const gboolean looks_round =
        g_str_equal(pl_number_digits(value, digits).text, pl_number_digits(value, 2).text);
    return g_strdup(pl_number_digits(value, looks_round ? PANEL_DIGITS : digits).text);
}

static const char *symbol_of(const PlHeadline *headline)
{
    return headline->inverted ? "Γ" : "X";
}

char *pl_headline_range(const PlHeadline *headline)
{
    if (headline->of_measure)
        return pl_range_text(headline->range, FALSE);
    const char *symbol = symbol_of(headline);
    const PlRange range = headline->range;
    const double low = headline->inverted ? 1 / range.upper : range.lower,
                 high = headline->inverted ? 1 / range.lower : range.upper;
    if (pl_range_is_point(range))
        return g_strdup_printf("%s = %s", symbol, pl_number(high).text);
    const PlNumber least = pl_number_below(low, PL_RANGE_DIGITS),
                   most = pl_number_above(high, PL_RANGE_DIGITS);
    if (isinf(high))
        return low > 0 ? g_strdup_printf("%s ≥ %s", symbol, least.text) : g_strdup(_("no bound"));
    return low > 0 ? g_strdup_printf("%s ≤ %s ≤ %s", least.text, symbol, most.text)
                   : g_strdup_printf("%s ≤ %s", symbol, most.text);
}

void pl_view_headline(PlView *view, const PlLensCall *call, const PlHeadline *headline)
{
    g_autofree char *label = pl_lens_aim_label(call);
    if (headline->quality != PL_UNLABELLED) {
        g_autofree char *value = figure_text(headline, PANEL_DIGITS);
        pl_view_figure(view, label, headline->quality, "%s", value);
    } else if (headline->pending || call->measure) {
        pl_view_figure(view, label, PL_UNLABELLED, "%s", headline->pending ? "…" : _("no figure"));
    } else {
        pl_view_labelled_range(view, call, label, headline->range);
        return;
    }
    if (is_bounded(headline) && !pl_range_is_point(headline->range)) {
        g_autofree char *range = pl_headline_range(headline);
        pl_view_text(view, PL_TEXT_NOTE, _("Proven: %s"), range);
    }
}

static char *caption_of(const PlHeadline *headline)
{
    g_autofree char *range = is_bounded(headline) ? pl_headline_range(headline) : NULL;
    if (pl_range_is_point(headline->range) && !headline->of_measure)
        return g_strdup(_("exact: the bounds meet"));
    if (headline->quality == PL_EXACT)
        return range ? g_strdup_printf(_("exact; bounds: %s"), range) : g_strdup(C_("quality", "exact"));
    if (headline->unsettled)
        return range ? g_strdup_printf(_("unsettled estimate; bounds: %s"), range)
                     : g_strdup(_("unsettled estimate"));
    if (headline->quality == PL_ESTIMATE)
        return range ? g_strdup_printf(_("estimate; bounds: %s"), range)
                     : g_strdup(C_("quality", "estimate"));
    if (headline->pending)
        return range ? g_strdup_printf(_("bounds: %s"), range) : NULL;
    return range ? g_strdup(C_("quality", "bound")) : NULL;
}

char *pl_headline_equation(const PlHeadline *headline, const char *measure, char **caption)
{
    const char *symbol = measure ? measure : symbol_of(headline);
    *caption = caption_of(headline);
    if (headline->quality == PL_UNLABELLED)
        return headline->pending ? g_strdup_printf("%s = …", symbol)
               : measure         ? g_strdup(_("no figure"))
                                 : pl_headline_range(headline);
    g_autofree char *value = figure_text(headline, STRIP_DIGITS);
    const char *relation = !g_ascii_isdigit(value[value[0] == '-']) && headline->quality == PL_ESTIMATE ? ":"
                           : headline->quality == PL_EXACT                                              ? " ="
                                                           : " ≈";
    return g_strdup_printf("%s%s %s", symbol, relation, value);
}

static gboolean is_comparable(const PlHeadline *headline)
{
    return headline->quality != PL_UNLABELLED && !headline->unsettled && !isnan(headline->figure.low);
}

char *pl_headline_movement(const PlHeadline *before, const PlHeadline *after, int *sign)
{
    *sign = 0;
    if (!is_comparable(before) || !is_comparable(after))
        return NULL;
    const gboolean exact = before->quality == PL_EXACT && after->quality == PL_EXACT;
    const double old = shown(after, before->figure.mean), now = shown(after, after->figure.mean);
    const double margin = SOLVER_ERROR * fmin(fabs(before->figure.mean), fabs(after->figure.mean));
    if (after->figure.low > before->figure.high + margin)
        *sign = 1;
    else if (after->figure.high < before->figure.low - margin)
        *sign = -1;
    else
        return exact ? g_strdup(C_("figure", "unchanged"))
                     : g_strdup_printf(_("no clear change from %s"), pl_number(old).text);

    const double change = 100 * fabs((now - old) / old);
    if (!isfinite(change))
        return g_strdup_printf(now > old ? _("up from %s") : _("down from %s"), pl_number(old).text);
    /* Translators: a sign, a percentage, and the figure before an edit. */
    return g_strdup_printf(
        exact ? _("%s%s%% from %s") : _("about %s%s%% from %s"), now > old ? "+" : "−",
        pl_number_digits(change, exact || change >= 100 ? CHANGE_DIGITS : ESTIMATED_CHANGE_DIGITS).text,
        pl_number(old).text);
}
