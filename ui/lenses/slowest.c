/* The answer; the slowest subnet with its sum; where the blame lies; and then what would help. */
#include <glib/gi18n.h>
#include <math.h>

#include "analysis/bounds/overload.h"
#include "analysis/bounds/slowest/ties.h"
#include "analysis/bounds/sums.h"
#include "ui/lenses/lenses.h"
#include "ui/view/bottleneck/runners-up.h"
#include "ui/view/bottleneck/shares.h"
#include "ui/view/bottleneck/worked-sum.h"
#include "ui/view/copies.h"
#include "ui/view/figure-text.h"
#include "ui/view/marks.h"
#include "ui/view/passage-view.h"
#include "ui/view/ranges.h"
#include "ui/view/results/headline.h"
#include "ui/view/studies/advice.h"

#define MAX_SHARES 5

/* A subnet is offered when its bound is lower by this share, which the printed digits show. */
#define MIN_TIGHTENING 0.005

/* The first overlay has the cores to itself for this long, so that the longer work does not delay it. */
#define HEAD_START_MICROSECONDS 20000

/* What has been found so far. Each pointer may be NULL. */
typedef struct {
    const PlLensCall *call;
    PlHeadline headline;
    const PlBottleneck *slowest;
    GError *no_subnet; /* why `slowest` is NULL */
    const GArray *overloads;
    const GPtrArray *runners_up;
    GPtrArray *ties;
    const PlSensitivity *shares;
    PlBoundStep *tighter;
    guint n_answer_blocks; /* of the last view: the headline and its warnings */
    guint tighter_step;    /* counted from 1 */
    PlOverlay
        *overlay; /* of the last view, while it still holds: the canvas then need not lay it out again */
} Findings;

static void clear_findings(Findings *found)
{
    g_clear_error(&found->no_subnet);
    g_clear_pointer(&found->ties, g_ptr_array_unref);
    g_clear_pointer(&found->tighter, pl_bound_step_unref);
    g_clear_pointer(&found->overlay, pl_overlay_unref);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Findings, clear_findings)

static gboolean has_subnet(const Findings *found)
{
    return found->slowest && found->slowest->kind != PL_BOTTLENECK_STOPS &&
           found->slowest->kind != PL_BOTTLENECK_NONE;
}

/* The drawn nodes of the slowest subnet and of those that tie with it, ascending. */
static GArray *lit_ids(const Findings *found)
{
    GArray *ids = pl_witness_ids(found->call->system, &found->slowest->where);
    for (guint i = 0; found->ties && i < found->ties->len; i++) {
        g_autoptr(GArray) more =
            pl_witness_ids(found->call->system, &((const PlBottleneck *)found->ties->pdata[i])->where);
        g_array_append_vals(ids, more->data, more->len);
    }
    pl_ids_sort(ids);
    return ids;
}

/* Says so when less than half of the blame lies on what is lit, and returns whether it does. */
static gboolean warn_of_blame_elsewhere(PlView *view, const Findings *found)
{
    if (!found->shares || !has_subnet(found) || found->call->measure)
        return FALSE;
    g_autoptr(GArray) ids = lit_ids(found);
    const PlEstimate within =
        pl_share_within(found->shares, (const PlId *)(gconstpointer)ids->data, ids->len);
    const PlElasticity *greatest = pl_greatest_share(found->shares);
    /* The errors of the shares are far from all on one side, so half of their summed margin is ample. */
    if (!greatest || !((within.mean + within.high) / 2 < 0.5 - PL_BOUND_TIE))
        return FALSE;
    pl_view_text(
        view, PL_TEXT_WARNING,
        _("Most of the blame lies outside the slowest subnet, which has %.0f%% of it. The greatest share is "
          "that of %s."),
        100 * fmax(within.mean, 0), pl_net_node(view->net, greatest->transition)->name);
    return TRUE;
}

static void show_shares(PlView *view, const Findings *found)
{
    if (!found->shares || !pl_greatest_share(found->shares))
        return;
    pl_draw_shares(view, found->call, found->shares, MAX_SHARES);
    pl_view_text(view, PL_TEXT_HEADING, "%s",
                 found->call->measure ? _("What it depends on") : _("Shares of the blame"));
    pl_list_shares(view, found->call, found->shares, TRUE, MAX_SHARES);
    pl_explain_shares(view, found->call, found->shares);
    pl_view_button(view, _("All Transitions"), pl_action_lens("sensitivity"));
}

static void show_ties(PlView *view, const Findings *found)
{
    if (!found->ties || found->ties->len == 0)
        return;
    for (guint i = 0; i < found->ties->len; i++)
        pl_light_witness(view->overlay, view->system, PL_ROLE_FOCUS,
                         &((const PlBottleneck *)found->ties->pdata[i])->where);
    pl_view_text(view, PL_TEXT_BODY,
                 ngettext("%u other limit is just as slow, and is lit too.",
                          "%u other limits are just as slow, and are lit too.", found->ties->len),
                 found->ties->len);
}

static void show_tighter(PlView *view, const Findings *found)
{
    const PlBoundStep *step = found->tighter;
    if (!step)
        return;
    PlListRow row = {.title = g_strdup(_("A tighter subnet")),
                     .subtitle = g_strdup(pl_bound_method_info(step->method)->title),
                     .value = pl_range_text((PlRange){0, step->range.upper}, found->call->as_cycle_time),
                     .highlight = pl_overlay_new(),
                     .action = pl_action_then(pl_action_lens("throughput"),
                                              pl_action_set_number("step", found->tighter_step))};
    pl_light_witness(row.highlight, view->system, PL_ROLE_SECOND,
                     &(PlWitness){.places = step->subnet.places, .transitions = step->subnet.transitions});
    pl_view_row(view, row);
}

static char *describe_slack(const PlLensCall *call, const PlBottleneck *slowest, const PlBottleneck *next)
{
    if (pl_bottleneck_ties(slowest, next->upper))
        return g_strdup(_("just as slow"));
    g_autofree char *signed_slack = pl_bottleneck_slack(slowest, next->upper, call->as_cycle_time);
    return *signed_slack ? g_strdup_printf(_("slack %s"), g_utf8_next_char(signed_slack))
                         : g_strdup(_("slack unlimited"));
}

static void show_runners_up(const PlLensCall *call, PlView *view, const PlBottleneck *slowest,
                            const GPtrArray *runners_up)
{
    if (runners_up->len > 0)
        pl_view_text(view, PL_TEXT_HEADING, _("Next in line"));
    for (guint i = 0; i < runners_up->len; i++) {
        const PlBottleneck *next = runners_up->pdata[i];

        PlListRow row = {
            .title = pl_runner_up_name(call->system, slowest, runners_up, i),
            .subtitle = describe_slack(call, slowest, next),
            .value = pl_range_text((PlRange){0, next->upper}, call->as_cycle_time),
            .highlight = pl_overlay_new(),
        };
        pl_light_witness(row.highlight, call->system, PL_ROLE_SECOND, &next->where);
        pl_view_row(view, row);
    }
}

static void show_subnet(PlView *view, const Findings *found, gboolean with_heading)
{
    const PlLensCall *call = found->call;
    if (with_heading)
        pl_view_text(view, PL_TEXT_HEADING, "%s", _("Slowest subnet"));
    if (!found->slowest) {
        g_autofree char *why = pl_sentence_about(call->net, found->no_subnet->message);
        pl_view_text(view, PL_TEXT_WARNING, "%s", why);
        return;
    }
    if (call->measure)
        pl_view_text(view, PL_TEXT_NOTE, _("It bounds the throughput of %s, and not %s."),
                     call->system->transitions[call->reference].name, call->measure);
    pl_view_bottleneck(view, call, found->slowest);
    g_autofree char *copies =
        has_subnet(found) ? pl_describe_copies(call->system, &found->slowest->where) : NULL;
    if (copies)
        pl_view_text(view, PL_TEXT_BODY, "%s", copies);
    show_ties(view, found);
    show_tighter(view, found);
}

/* The first transition is the aim only by default, and may be one that should fire less, such as a failure.
 */
static void mention_measures(PlView *view, const PlLensCall *call)
{
    if (!call->measure && call->reference == 0 && call->system->n_measures > 0)
        pl_view_text(view, PL_TEXT_HINT,
                     _("To ask about a measure such as %s instead, choose it in the strip."),
                     call->system->measures[0].name);
}

/* A deadlock that the structure does not show leaves a positive bound, which would pass for the cause. */
static void explain_zero(PlView *view, const Findings *found)
{
    if (found->call->measure || !has_subnet(found) || found->headline.quality != PL_EXACT ||
        found->headline.figure.mean > 0)
        return;
    pl_view_text(
        view, PL_TEXT_WARNING,
        _("This transition does not fire in the long run. The subnet below gives only an upper bound."));
    pl_view_button(view, _("Check for Deadlocks"), pl_action_lens("states"));
}

/* The sum leads where it holds the blame and the structure fixes its visits, and otherwise the shares. */
static void fill_view(PlView *view, Findings *found)
{
    const PlLensCall *call = found->call;
    pl_view_headline(view, call, &found->headline);
    explain_zero(view, found);
    mention_measures(view, call);
    if (found->headline.unsettled)
        pl_view_text(view, PL_TEXT_WARNING,
                     _("The simulation has not settled, so this figure may be biased."));
    if (found->overloads)
        pl_view_overloads(view, call, found->overloads);
    found->n_answer_blocks = view->blocks->len;
    const gboolean shares_lead = warn_of_blame_elsewhere(view, found) || call->measure || !found->slowest ||
                                 (found->shares && has_subnet(found) && !found->slowest->fixed_ratios);
    view->overlay->keeps_rest = shares_lead;
    if (shares_lead)
        show_shares(view, found);
    show_subnet(view, found, shares_lead);
    if (!shares_lead)
        show_shares(view, found);
    if (found->runners_up)
        show_runners_up(call, view, found->slowest, found->runners_up);

    if (found->overlay) {
        pl_overlay_unref(view->overlay);
        view->overlay = pl_overlay_ref(found->overlay);
    } else {
        found->overlay = pl_overlay_ref(view->overlay);
    }
}

static void publish(Findings *found)
{
    if (!found->call->publish)
        return;
    g_autoptr(PlView) view = pl_view_new(found->call->net, found->call->system);
    fill_view(view, found);
    pl_lens_publish(found->call, view);
}

static void take_tighter(Findings *found, const PlEvaluation *evaluation)
{
    const GPtrArray *steps = evaluation->steps;
    double upper =
        has_subnet(found) ? evaluation->figures[PL_BY_SLOWEST_SUBNET].high * (1 - MIN_TIGHTENING) : 0;
    g_clear_pointer(&found->tighter, pl_bound_step_unref);
    for (guint i = 0; i < steps->len; i++) {
        const PlBoundStep *step = steps->pdata[i];
        if (step->side == PL_SIDE_UPPER && step->subnet.transitions.n > 0 && step->range.upper < upper) {
            g_clear_pointer(&found->tighter, pl_bound_step_unref);
            found->tighter = pl_bound_step_ref(step);
            found->tighter_step = i + 1;
            upper = step->range.upper;
        }
    }
}

static void take_progress(const PlEvaluation *so_far, gpointer data)
{
    Findings *found = data;
    found->headline = pl_headline_of(found->call, so_far, TRUE);
    if (found->headline.quality != PL_UNLABELLED)
        publish(found);
}

static gboolean find_figure(Findings *found, PlAimEffort effort, GError **error)
{
    g_autoptr(PlEvaluation) evaluation =
        pl_evaluate_aim(found->call, effort, effort == PL_AIM_FIGURE ? take_progress : NULL, found, error);
    if (!evaluation)
        return FALSE;
    found->headline = pl_headline_of(found->call, evaluation, effort == PL_AIM_FIGURE);
    take_tighter(found, evaluation);
    publish(found);
    return TRUE;
}

/* The shares are only lent while they narrow. */
static void take_shares(const PlSensitivity *so_far, gpointer data)
{
    Findings *found = data;
    found->shares = so_far;
    g_clear_pointer(&found->overlay, pl_overlay_unref);
    publish(found);
    found->shares = NULL;
}

/* A net that has none, such as one that stops, still has its subnet; the Sensitivity lens says why. */
static void find_shares(Findings *found)
{
    found->shares = pl_find_shares(found->call, take_shares, found, NULL);
    g_clear_pointer(&found->overlay, pl_overlay_unref);
    publish(found);
}

static gboolean find_other_limits(Findings *found, GError **error)
{
    const PlLensCall *call = found->call;
    found->overloads = pl_overloads(call->system, call->job, error);
    found->runners_up =
        found->overloads ? pl_runners_up(call->system, call->reference, call->job, error) : NULL;
    found->ties = found->runners_up ? pl_ties(call->system, call->reference, call->job, error) : NULL;
    if ((found->overloads && found->overloads->len > 0) || (found->ties && found->ties->len > 0)) {
        g_clear_pointer(&found->overlay, pl_overlay_unref);
        publish(found);
    }
    return found->ties != NULL;
}

/* Each finding is published as it comes, the quickest first. */
static gboolean find_all(Findings *found, GError **error)
{
    const PlLensCall *call = found->call;
    found->slowest = pl_bottleneck(call->system, call->reference, call->job, &found->no_subnet);
    const double factor =
        found->slowest ? pl_sum_factor(call->system, call->reference, call->job) : (double)NAN;
    found->headline = pl_headline_of_range(
        call,
        isnan(factor) ? (PlRange){0, INFINITY} : pl_range_times((PlRange){0, found->slowest->upper}, factor),
        !call->brief);
    if (call->brief || !pl_job_continues(call->job, error))
        return call->brief;
    publish(found);
    if (call->publish)
        g_usleep(HEAD_START_MICROSECONDS);
    if ((found->slowest && !find_other_limits(found, error)) || !find_figure(found, PL_AIM_FIGURE, error))
        return FALSE;
    if (found->headline.quality != PL_UNLABELLED && !found->headline.unsettled)
        find_shares(found);
    return find_figure(found, PL_AIM_BOUNDS, error);
}

static gboolean show(const PlLensCall *call, PlView *view, GError **error)
{
    if (pl_aims_at_completion(call))
        return pl_view_completion(call, view);
    g_auto(Findings) found = {.call = call};
    const gboolean complete = find_all(&found, error);
    fill_view(view, &found);
    if (!complete || call->brief)
        return complete;
    return pl_show_advice(call, view, found.n_answer_blocks, error);
}

const PlLens pl_lens_slowest = {
    .id = "slowest",
    .title = N_("Slowest subnet"),
    .about = N_("Some sets of places always hold the same weighted sum of tokens, and those tokens must do "
                "all the work there. The set with the most work for each token limits the whole net."),
    .show = show,
};
