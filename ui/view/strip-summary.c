#include "ui/view/strip-summary.h"

#include <glib/gi18n.h>

#include "analysis/base/text.h"
#include "analysis/study/budgets.h"
#include "analysis/study/evaluation.h"
#include "ui/view/marks.h"
#include "ui/view/projection.h"
#include "ui/view/ranges.h"

/* A step that lowers the upper bound by less than this share only repeats an earlier one, up to rounding. */
#define MIN_IMPROVEMENT 1e-9

typedef struct {
    const PlSystem *system;
    PlStripSummaryFunc partial;
    gpointer data;
} Listener;

void pl_strip_summary_free(PlStripSummary *summary)
{
    for (guint i = 0; i < summary->line.n_marks; i++) {
        g_clear_pointer(&summary->sources[i].subnet, pl_overlay_unref);
        pl_action_free(summary->sources[i].action);
    }
    g_free(summary->failure);
    g_free(summary);
}

static void add_mark(PlStripSummary *summary, PlMark mark, PlMarkSource source)
{
    summary->sources[summary->line.n_marks] = source;
    summary->line.marks[summary->line.n_marks++] = mark;
}

static void add_step(PlStripSummary *summary, const PlSystem *system, const GPtrArray *steps, guint index,
                     PlMarkKind kind)
{
    const PlBoundStep *step = steps->pdata[index];
    const PlBoundMethodInfo *info = pl_bound_method_info(step->method);
    g_autoptr(GArray) ids = pl_witness_ids(
        system, &(PlWitness){.places = step->subnet.places, .transitions = step->subnet.transitions});
    PlOverlay *subnet = pl_overlay_new();
    pl_overlay_band(subnet, PL_ROLE_SECOND, (const PlId *)ids->data, ids->len);
    const char *label = kind == PL_MARK_LOWER   ? C_("mark", "lower")
                        : kind == PL_MARK_EXACT ? C_("mark", "exact")
                                                : info->label;
    add_mark(summary,
             (PlMark){.kind = kind,
                      .label = label,
                      .value = kind == PL_MARK_LOWER ? step->range.lower : step->range.upper},
             (PlMarkSource){
                 info->about, subnet,
                 pl_action_then(pl_action_lens("throughput"), pl_action_set_number("step", index + 1))});
}

/* Marks the best step of single subnets and that of growth, and the best lower bound. Returns the step that
 * is exact, or PL_NONE. */
static guint32 add_bounds(PlStripSummary *summary, const PlSystem *system, const GPtrArray *steps)
{
    guint32 single = PL_NONE, grown = PL_NONE, lower = PL_NONE, exact = PL_NONE;
    PlNumberLine *line = &summary->line;
    for (guint i = 0; i < steps->len && exact == PL_NONE; i++) {
        const PlBoundStep *step = steps->pdata[i];
        if (step->side == PL_SIDE_BOTH) {
            exact = i;
            continue;
        }
        if (step->range.upper < line->upper * (1 - MIN_IMPROVEMENT)) {
            if (step->method == PL_BOUND_GROWTH)
                grown = i;
            else
                single = i;
        }
        if (step->range.lower > line->lower)
            lower = i;
        line->lower = MAX(line->lower, step->range.lower);
        line->upper = MIN(line->upper, step->range.upper);
    }
    if (single != PL_NONE)
        add_step(summary, system, steps, single, PL_MARK_UPPER);
    if (grown != PL_NONE)
        add_step(summary, system, steps, grown, PL_MARK_UPPER);
    if (lower != PL_NONE)
        add_step(summary, system, steps, lower, PL_MARK_LOWER);
    return exact;
}

static void add_estimates(PlStripSummary *summary, const PlEvaluation *evaluation)
{
    const PlFigure *decomposed = &evaluation->figures[PL_BY_DECOMPOSITION];
    if (decomposed->quality == PL_ESTIMATE)
        add_mark(summary,
                 (PlMark){.kind = PL_MARK_ESTIMATE,
                          .label = C_("mark", "decomposition"),
                          .value = decomposed->value},
                 (PlMarkSource){_("An estimate by decomposition"), NULL, pl_action_lens("decomposition")});
    const PlFigure *simulated = &evaluation->figures[PL_BY_SIMULATION];
    if (simulated->quality == PL_ESTIMATE)
        add_mark(summary,
                 (PlMark){PL_MARK_ESTIMATE, C_("mark", "simulation"), simulated->value, simulated->low,
                          simulated->high},
                 (PlMarkSource){_("An estimate by simulation, with its confidence interval"), NULL,
                                pl_action_lens("simulation")});
}

static void add_slowest_subnet(PlStripSummary *summary, const PlSystem *system,
                               const PlEvaluation *evaluation)
{
    PlOverlay *slowest = pl_overlay_new();
    pl_light_witness(slowest, system, PL_ROLE_SECOND, &evaluation->bottleneck->where);
    summary->line.upper = evaluation->figures[PL_BY_SLOWEST_SUBNET].high;
    add_mark(summary,
             (PlMark){.kind = PL_MARK_UPPER, .label = C_("mark", "LP"), .value = summary->line.upper},
             (PlMarkSource){pl_bound_method_info(PL_BOUND_LP)->about, slowest, pl_action_lens("slowest")});
}

static PlStripSummary *summarise(const PlSystem *system, const PlEvaluation *evaluation)
{
    PlStripSummary *summary = g_new0(PlStripSummary, 1);
    summary->line.upper = INFINITY;
    if (evaluation->bottleneck)
        add_slowest_subnet(summary, system, evaluation);
    const guint32 exact_step = add_bounds(summary, system, evaluation->steps);
    const PlFigure *best = pl_evaluation_best(evaluation);
    if (best && best->method == PL_BY_SOLUTION)
        add_mark(
            summary, (PlMark){.kind = PL_MARK_EXACT, .label = C_("mark", "exact"), .value = best->value},
            (PlMarkSource){pl_bound_method_info(PL_BOUND_WHOLE_NET)->about, NULL, pl_action_lens("steady")});
    else if (exact_step != PL_NONE)
        add_step(summary, system, evaluation->steps, exact_step, PL_MARK_EXACT);
    add_estimates(summary, evaluation);
    return summary;
}

static void publish(const PlEvaluation *so_far, gpointer data)
{
    const Listener *listener = data;
    listener->partial(summarise(listener->system, so_far), listener->data);
}

PlStripSummary *pl_strip_summary(const PlNet *net, const PlSystem *system, guint32 reference, PlJob *job,
                                 PlStripSummaryFunc partial, gpointer data)
{
    static const PlEvaluationBudget BUDGET = {.growth_nodes = PL_BUDGET_STRIP_GROWTH_NODES,
                                              .nodes = PL_BUDGET_STRIP_NODES,
                                              .states = PL_BUDGET_STRIP_STATES};
    Listener listener = {system, partial, data};
    const PlId transition =
        reference < system->n_transitions ? pl_project_node(system, PL_TRANSITION, reference) : PL_NO_ID;
    const PlEvaluationRequest request = {.quantity = {.transition = transition},
                                         .budget = &BUDGET,
                                         .on_progress = partial ? publish : NULL,
                                         .data = &listener};
    g_autoptr(GError) error = NULL;
    g_autoptr(PlEvaluation) evaluation = pl_evaluate(net, system, &request, job, &error);
    if (!pl_job_continues(job, NULL))
        return NULL;
    /* A method that fails just leaves no mark, and its lens says why, unless none gave a figure. */
    if (evaluation && pl_evaluation_best(evaluation))
        return summarise(system, evaluation);
    const GError *failure = evaluation ? evaluation->figures[PL_BY_SLOWEST_SUBNET].reason : error;
    PlStripSummary *summary = g_new0(PlStripSummary, 1);
    summary->line.upper = INFINITY;
    summary->failure = pl_sentence_about(net, failure->message);
    return summary;
}

char *pl_strip_summary_interval(const PlNumberLine *line)
{
    const char *symbol = line->as_cycle_time ? "Γ" : "X";
    const double low = line->as_cycle_time ? 1 / line->upper : line->lower,
                 high = line->as_cycle_time ? 1 / line->lower : line->upper;
    if (pl_range_is_point((PlRange){line->lower, line->upper}))
        return g_strdup_printf("%s = %s", symbol, pl_number(high).text);
    const PlNumber least = pl_number_below(low, PL_RANGE_DIGITS),
                   most = pl_number_above(high, PL_RANGE_DIGITS);
    if (isinf(high))
        return low > 0 ? g_strdup_printf("%s ≥ %s", symbol, least.text) : g_strdup(_("no bound"));
    return low > 0 ? g_strdup_printf("%s ≤ %s ≤ %s", least.text, symbol, most.text)
                   : g_strdup_printf("%s ≤ %s", symbol, most.text);
}

char *pl_strip_summary_headline(const PlNumberLine *line, char **caption)
{
    const gboolean meet = pl_range_is_point((PlRange){line->lower, line->upper});
    const gboolean bounded = isfinite(line->upper) || line->lower > 0;
    g_autofree char *interval = pl_strip_summary_interval(line);
    const PlMark *exact = pl_number_line_exact(line);
    if (!exact) {
        *caption = g_strdup(meet ? _("exact: the bounds meet") : bounded ? C_("quality", "bound") : NULL);
        return g_steal_pointer(&interval);
    }
    *caption = meet      ? g_strdup(_("exact: the bounds meet"))
               : bounded ? g_strdup_printf(_("exact; bounds: %s"), interval)
                         : g_strdup(C_("quality", "exact"));
    /* 1.4995 rounded to "1.5" would pass for a round number. */
    const double value = line->as_cycle_time ? 1 / exact->value : exact->value;
    const gboolean looks_round = g_str_equal(pl_number(value).text, pl_number_digits(value, 2).text);
    return g_strdup_printf("%s = %s", line->as_cycle_time ? "Γ" : "X",
                           (looks_round ? pl_number_digits(value, 6) : pl_number(value)).text);
}
