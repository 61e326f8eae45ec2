#include "ui/view/strip-summary.h"

#include <glib/gi18n.h>

#include "ui/view/marks.h"
#include "ui/view/passage-view.h"
#include "ui/view/projection.h"

/* A step that lowers the upper bound by less than this share only repeats an earlier one, up to rounding. */
#define MIN_IMPROVEMENT 1e-9

typedef struct {
    const PlLensCall *call;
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

/* Marks the best step of single subnets and that of growth or patches, and the best lower bound. Returns the
 * step that is exact, or PL_NONE. */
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
            if (step->method == PL_BOUND_GROWTH || step->method == PL_BOUND_PATCHES)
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

static void add_measure_bounds(PlStripSummary *summary, PlRange range)
{
    const PlBoundMethodInfo *info = pl_bound_method_info(PL_BOUND_PATCHES);
    summary->line.lower = range.lower;
    summary->line.upper = range.upper;
    if (range.lower > 0)
        add_mark(summary, (PlMark){.kind = PL_MARK_LOWER, .label = C_("mark", "lower"), .value = range.lower},
                 (PlMarkSource){info->about, NULL, pl_action_lens("throughput")});
    if (isfinite(range.upper))
        add_mark(summary, (PlMark){.kind = PL_MARK_UPPER, .label = C_("mark", "upper"), .value = range.upper},
                 (PlMarkSource){info->about, NULL, pl_action_lens("throughput")});
}

static void add_estimates(PlStripSummary *summary, const PlSystem *system, const PlEvaluation *evaluation)
{
    const PlFigure *decomposed = &evaluation->figures[PL_BY_DECOMPOSITION];
    if (decomposed->quality == PL_ESTIMATE)
        add_mark(summary,
                 (PlMark){.kind = PL_MARK_ESTIMATE,
                          .label = C_("mark", "decomposition"),
                          .value = decomposed->value},
                 (PlMarkSource){_("An estimate by decomposition"), NULL, pl_action_lens("decomposition")});
    const PlFigure *simulated = &evaluation->figures[PL_BY_SIMULATION];
    /* One that only filled the wait for the exact value would crowd its mark. */
    const gboolean superseded = evaluation->solution && !pl_simulation_peek(system);
    if (simulated->quality == PL_ESTIMATE && !superseded)
        add_mark(summary,
                 (PlMark){PL_MARK_ESTIMATE, C_("mark", "simulation"), simulated->value, simulated->low,
                          simulated->high},
                 (PlMarkSource){
                     _("An estimate by simulation, with its confidence interval"), NULL,
                     pl_action_lens(pl_evaluation_best(evaluation) == simulated ? "steady" : "simulation")});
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

static PlStripSummary *summarise(const PlLensCall *call, const PlEvaluation *evaluation, gboolean pending)
{
    const PlSystem *system = call->system;
    PlStripSummary *summary = g_new0(PlStripSummary, 1);
    summary->headline = pl_headline_of(call, evaluation, pending);
    summary->line.as_cycle_time = summary->headline.inverted;
    summary->line.of_measure = call->measure != NULL;
    summary->line.upper = INFINITY;
    if (evaluation->bottleneck)
        add_slowest_subnet(summary, system, evaluation);
    const guint32 exact_step = add_bounds(summary, system, evaluation->steps);
    if (evaluation->of_measure)
        add_measure_bounds(summary, pl_evaluation_range(evaluation));
    const PlFigure *best = pl_evaluation_best(evaluation);
    if (best && best->method == PL_BY_SOLUTION)
        add_mark(
            summary, (PlMark){.kind = PL_MARK_EXACT, .label = C_("mark", "exact"), .value = best->value},
            (PlMarkSource){pl_bound_method_info(PL_BOUND_WHOLE_NET)->about, NULL, pl_action_lens("steady")});
    else if (exact_step != PL_NONE)
        add_step(summary, system, evaluation->steps, exact_step, PL_MARK_EXACT);
    add_estimates(summary, system, evaluation);
    return summary;
}

static void publish(const PlEvaluation *so_far, gpointer data)
{
    const Listener *listener = data;
    listener->partial(summarise(listener->call, so_far, TRUE), listener->data);
}

/* That of the last method that failed, which is the one that applies most widely. */
static const GError *find_reason(const PlEvaluation *evaluation)
{
    for (guint method = PL_N_EVALUATION_METHODS; method-- > 0;)
        if (evaluation->figures[method].reason)
            return evaluation->figures[method].reason;
    return NULL;
}

/* NULL when there is no figure. */
static PlStripSummary *summarise_completion(const PlLensCall *call)
{
    const PlPassageRequest request = pl_unasked_passage(PL_PASSAGE_COMPLETION);
    g_autoptr(PlPassage) passage = pl_passage(call->system, &request, call->job, NULL);
    const double reached = passage ? pl_passage_cdf(passage, INFINITY).mean : 0;
    if (reached == 0)
        return NULL;
    const PlEstimate mean = pl_passage_conditional_mean(passage);
    const PlMarkKind kind = passage->exact ? PL_MARK_EXACT : PL_MARK_ESTIMATE;
    PlStripSummary *summary = g_new0(PlStripSummary, 1);
    summary->subject = reached < 1 ? _("Mean time when it completes") : _("Mean completion time");
    summary->headline = (PlHeadline){passage->exact ? PL_EXACT : PL_ESTIMATE, mean, .range = {0, INFINITY}};
    summary->line = (PlNumberLine){.upper = INFINITY, .of_measure = TRUE};
    add_mark(summary, (PlMark){.kind = kind, .label = C_("mark", "mean"), .value = mean.mean},
             (PlMarkSource){summary->subject, NULL, pl_action_lens("passage")});
    add_mark(summary,
             (PlMark){.kind = PL_MARK_ESTIMATE,
                      .label = C_("mark", "95th percentile"),
                      .value = pl_passage_quantile(passage, 0.95 * reached).mean},
             (PlMarkSource){_("The time within which 95 in 100 of the runs that complete do so"), NULL,
                            pl_action_lens("passage")});
    return summary;
}

PlStripSummary *pl_strip_summary(const PlLensCall *call, PlStripSummaryFunc partial, gpointer data)
{
    PlStripSummary *completion = pl_aims_at_completion(call) ? summarise_completion(call) : NULL;
    if (completion)
        return completion;
    Listener listener = {call, partial, data};
    g_autoptr(GError) error = NULL;
    g_autoptr(PlEvaluation) evaluation =
        pl_evaluate_aim(call, PL_AIM_BOUNDS, partial ? publish : NULL, &listener, &error);
    if (!pl_job_continues(call->job, NULL))
        return NULL;
    /* A method that fails just leaves no mark, and its lens says why, unless none gave a figure. */
    if (evaluation && pl_evaluation_best(evaluation))
        return summarise(call, evaluation, FALSE);
    const GError *failure = evaluation ? find_reason(evaluation) : error;
    PlStripSummary *summary = g_new0(PlStripSummary, 1);
    summary->headline = pl_headline_of_range(call, (PlRange){0, INFINITY}, FALSE);
    summary->line = (PlNumberLine){.upper = INFINITY, .of_measure = call->measure != NULL};
    summary->failure = failure ? pl_sentence_about(call->net, failure->message) : NULL;
    return summary;
}
