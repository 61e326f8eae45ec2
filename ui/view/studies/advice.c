#include "ui/view/studies/advice.h"

#include <glib/gi18n.h>
#include <math.h>

#include "analysis/base/text.h"
#include "analysis/bounds/slowest/advice.h"
#include "analysis/study/advice/ranking.h"
#include "analysis/system/keyed-result.h"
#include "analysis/system/unfolding/symmetry.h"
#include "ui/view/marks.h"
#include "ui/view/ranges.h"
#include "ui/view/studies/change-text.h"

#define MAX_ROWS 12

/* On a larger net pl_experiment_budget_unasked would try too few changes, so a button offers the work. */
#define MAX_UNASKED_NODES 600

/* A gain below this is not listed. */
#define LEAST_GAIN 0.00005

/* The half-width at which unasked work stops. */
#define UNASKED_PRECISION 0.01

/* The settings: the request for the larger budget, the change whose curve is shown, and a point on that. */
#define REFINE "refine-advice"
#define HOW_FAR "how-far"
#define AMOUNT "how-far-amount"

/* Gains in the bound. */

static char *describe_bound(const PlLensCall *call, const PlAdvice *advice)
{
    g_autofree char *bound = pl_range_text((PlRange){0, advice->upper}, call->as_cycle_time);
    g_autofree char *takeover = pl_advice_takeover(call->system, advice);
    g_autofree char *side_effect = pl_advice_side_effect(call->system, advice);
    if (side_effect && takeover)
        return g_strdup_printf(_("Then %s, but it %s; %s"), bound, side_effect, takeover);
    if (side_effect)
        return g_strdup_printf(_("Then %s, but it %s"), bound, side_effect);
    return takeover ? g_strdup_printf(_("Then %s; %s"), bound, takeover)
                    : g_strdup_printf(_("Then %s"), bound);
}

static PlListRow bound_row(const PlLensCall *call, const PlBottleneck *slowest, const PlAdvice *advice)
{
    const PlSystem *system = call->system;
    g_autoptr(PlNet) changed = pl_advice_apply(call->net, system, advice);
    PlListRow row = {
        .title = pl_advice_title(system, advice),
        .subtitle = describe_bound(call, advice),
        .value = pl_bottleneck_slack(slowest, advice->upper, call->as_cycle_time),
        .highlight = pl_node_highlight(
            system, PL_ROLE_GOOD, pl_advice_is_on_place(advice) ? PL_PLACE : PL_TRANSITION, advice->node),
    };
    row.action = pl_action_edit(row.title, changed);
    if (advice->successor)
        pl_light_witness(row.highlight, system, PL_ROLE_SECOND, &advice->successor->where);
    return row;
}

/* NULL when the aim is not the greater throughput that the bound is about; and in a coloured net, where
 * these changes and gains would be those of single instances. */
static const GArray *bound_advice(const PlLensCall *call)
{
    return call->measure || call->minimise || pl_system_has_copies(call->system)
               ? NULL
               : pl_advice(call->system, call->reference, call->job, NULL);
}

static void show_bound_gains(const PlLensCall *call, PlView *view)
{
    const GArray *advice = bound_advice(call);
    const PlBottleneck *slowest =
        advice ? pl_bottleneck(call->system, call->reference, call->job, NULL) : NULL;
    if (!slowest || advice->len == 0)
        return;
    pl_view_text(view, PL_TEXT_NOTE, "%s",
                 pl_bottleneck_ties(slowest, g_array_index(advice, PlAdvice, 0).upper)
                     ? _("No single change improves the bound: another limit is just as slow.")
                     : _("These gains are in the bound. The real ones may be far smaller."));
    pl_view_text(view, PL_TEXT_HINT, _("Click a change to make it."));
    for (guint i = 0; i < advice->len; i++)
        pl_view_row(view, bound_row(call, slowest, &g_array_index(advice, PlAdvice, i)));
}

/* The computations, which are kept on the system. */

typedef struct {
    const PlLensCall *call;
    const PlView *head; /* all that stands above the changes */
    PlRankingRequest request;
    PlNetChange change; /* for a curve */
    guint n_answer_blocks;
} Question;

static char *key_of(const Question *question)
{
    const PlRankingRequest *request = &question->request;
    return g_strdup_printf("%d %u %d %d %u %s", request->options.budget == NULL, request->quantity.transition,
                           request->minimise, question->change.kind, question->change.id,
                           request->quantity.measure ? request->quantity.measure : "");
}

static gpointer compute_curve(gpointer data, PlJob *job, GError **error)
{
    const Question *question = data;
    g_autofree PlGainCurve *curve = g_new(PlGainCurve, 1);
    return pl_gain_curve(question->call->net, question->call->system, question->change, &question->request,
                         curve, job, error)
               ? g_steal_pointer(&curve)
               : NULL;
}

static gpointer compute_ranking(gpointer data, PlJob *job, GError **error)
{
    const Question *question = data;
    if (question->call->publish) {
        g_autoptr(PlView) first = pl_view_copy(question->head);
        show_bound_gains(question->call, first);
        pl_lens_publish(question->call, first);
    }
    return pl_rank_changes(question->call->net, question->call->system, &question->request, job, error);
}

/* Real gains. */

/* How the figure on screen moves, which is down for a gain in what is minimised or inverted. */
static PlFigure shown_change(const PlLensCall *call, PlFigure gain)
{
    const PlFigure change = call->minimise ? pl_figure_negated(gain) : gain;
    return pl_lens_aim_is_inverted(call) ? pl_change_of_reciprocal(change) : change;
}

static char *name_of(const PlNet *net, PlNetChange change)
{
    return g_strdup_printf("%s %s", pl_net_change_kind_name(change.kind), pl_net_change_subject(net, change));
}

static gboolean is_chosen(const PlLensCall *call, PlNetChange change)
{
    g_autofree char *name = name_of(call->net, change);
    return g_str_equal(name, pl_lens_setting(call, HOW_FAR, ""));
}

static PlAction *make_change(const PlLensCall *call, PlNetChange change, double amount)
{
    g_autofree char *title = pl_net_change_title(call->net, change, amount);
    g_autoptr(PlNet) changed = pl_net_change_apply(call->net, change, amount);
    return pl_action_edit(title, changed);
}

static PlListRow ranked_row(const PlLensCall *call, const PlRankedChange *ranked)
{
    const PlNetChange change = ranked->change;
    const gboolean chosen = is_chosen(call, change);
    g_autofree char *name = name_of(call->net, change);
    g_autofree char *gain = pl_relative_change_text(shown_change(call, ranked->gain));
    g_autofree char *after = pl_compared_figure_text(ranked->figure, pl_lens_aim_is_inverted(call));
    g_autofree char *effect =
        ranked->gain.quality == PL_EXACT ? g_strdup_printf(_("%s, to %s"), gain, after) : g_strdup(gain);
    PlListRow row = {.title = pl_net_change_title(call->net, change, pl_net_change_unit(change)),
                     .subtitle = g_strjoin("\n", effect, ranked->caveat_text, NULL),
                     .chosen = chosen,
                     .highlight = pl_overlay_new(),
                     .action = make_change(call, change, pl_net_change_unit(change)),
                     .button = g_strdup(chosen ? _("Hide") : _("How Far")),
                     .button_action = pl_action_then(pl_action_set(AMOUNT, NULL),
                                                     pl_action_set(HOW_FAR, chosen ? NULL : name))};
    g_autoptr(GArray) nodes = pl_net_change_nodes(call->net, change);
    for (guint i = 0; i < nodes->len; i++)
        pl_overlay_ring(row.highlight, g_array_index(nodes, PlId, i),
                        ranked->caveat ? PL_ROLE_FAULT : PL_ROLE_GOOD);
    return row;
}

static const char *amount_title(PlNetChangeKind kind)
{
    static const char *const TITLES[] = {
        [PL_NET_CHANGE_FASTER] = N_("Times as fast"), [PL_NET_CHANGE_SLOWER] = N_("Times as slow"),
        [PL_NET_CHANGE_TOKEN] = N_("Tokens added"),   [PL_NET_CHANGE_SERVER] = N_("Servers added"),
        [PL_NET_CHANGE_CAPACITY] = N_("Slots added"), [PL_NET_CHANGE_PARAMETER] = N_("Raised by")};
    return _(TITLES[kind]);
}

static PlPlot *plot_curve(const PlLensCall *call, PlNetChange change, const PlGainCurve *curve)
{
    PlPlot *plot = pl_plot_new(amount_title(change.kind), _("Change (%)"));
    const double none = pl_net_change_unit(change) - 1;
    const guint line = pl_plot_add_series(plot, NULL, PL_SERIES_LINE, PL_ROLE_GOOD);
    const guint band = pl_plot_add_series(plot, NULL, PL_SERIES_BAND, PL_ROLE_GOOD);
    pl_plot_set_axes(plot, PL_AXIS_WHOLE, PL_AXIS_FROM_ZERO);
    pl_plot_add_point(plot, line, none, 0);
    pl_plot_add_range(plot, band, none, 0, 0);
    for (guint i = 0; i < curve->n; i++) {
        const PlFigure shown = shown_change(call, curve->gain[i]);
        pl_plot_add_point(plot, line, curve->amount[i], 100 * shown.value);
        pl_plot_add_range(plot, band, curve->amount[i], 100 * shown.low, 100 * shown.high);
    }
    return plot;
}

static void note_takeover(const PlLensCall *call, PlView *view, PlNetChange change)
{
    static const PlNetChangeKind KINDS[] = {[PL_CHANGE_TOKEN] = PL_NET_CHANGE_TOKEN,
                                            [PL_CHANGE_ROOM] = PL_NET_CHANGE_CAPACITY,
                                            [PL_CHANGE_SERVER] = PL_NET_CHANGE_SERVER,
                                            [PL_CHANGE_FASTER] = PL_NET_CHANGE_FASTER};
    const GArray *all = bound_advice(call);
    for (guint i = 0; all && i < all->len; i++) {
        const PlAdvice *advice = &g_array_index(all, PlAdvice, i);
        const PlKind kind = pl_advice_is_on_place(advice) ? PL_PLACE : PL_TRANSITION;
        if (!advice->successor || KINDS[advice->kind] != change.kind ||
            pl_project_node(call->system, kind, advice->node) != change.id)
            continue;
        g_autofree char *takeover = pl_advice_takeover(call->system, advice);
        pl_view_text(view, PL_TEXT_NOTE, _("By the bound, %s."), takeover);
        return;
    }
}

static void show_curve(const Question *asked, PlView *view, PlNetChange change)
{
    static const PlAnalysis CURVES = {PL_SCOPE_ALL, NULL, g_free};
    const PlLensCall *call = asked->call;
    Question question = *asked;
    question.change = change;
    g_autofree char *key = key_of(&question);
    const PlGainCurve *curve = pl_system_keyed_result(
        call->system, &CURVES, key, &(PlComputation){compute_curve, NULL, &question}, call->job, NULL);
    if (!curve)
        return;
    guint point = 0;
    while (point < curve->n && curve->amount[point] != pl_lens_number(call, AMOUNT, NAN))
        point++;
    g_autoptr(PlPlot) plot = plot_curve(call, change, curve);
    pl_plot_set_cursor(plot, point < curve->n ? curve->amount[point] : NAN);
    pl_view_plot(view, _("How far"), plot, AMOUNT);
    if (point < curve->n) {
        g_autofree char *title = pl_net_change_title(call->net, change, curve->amount[point]);
        g_autofree char *gain = pl_relative_change_text(shown_change(call, curve->gain[point]));
        g_autofree char *label = g_strdup_printf(C_("a change and its gain", "%s: %s"), title, gain);
        pl_view_button(
            view, label,
            pl_action_then(make_change(call, change, curve->amount[point]), pl_action_set(HOW_FAR, NULL)));
    } else {
        pl_view_text(view, PL_TEXT_HINT, _("Click a point to go that far."));
    }
    note_takeover(call, view, change);
}

static gboolean helps(const PlRankedChange *ranked)
{
    return ranked->gain.value >= LEAST_GAIN && pl_change_is_significant(ranked->gain);
}

static void introduce(const PlLensCall *call, PlView *view, const PlRanking *ranking)
{
    guint n_helping = 0;
    gboolean exact = TRUE;
    for (guint i = 0; i < ranking->changes->len; i++) {
        n_helping += helps(&g_array_index(ranking->changes, PlRankedChange, i)) ? 1 : 0;
        exact &= g_array_index(ranking->changes, PlRankedChange, i).gain.quality == PL_EXACT;
    }
    g_autofree char *aim = pl_lens_aim_label(call);
    if (n_helping == 0)
        pl_view_text(view, PL_TEXT_BODY, "%s",
                     exact ? _("No single change that was tried helps.")
                           : _("No single change has shown a gain."));
    else
        pl_view_text(view, PL_TEXT_NOTE,
                     exact ? _("%s after each change, solved exactly.")
                           : _("%s after each change, by paired simulation, with 95%% intervals."),
                     aim);
    if (n_helping > 0)
        pl_view_text(view, PL_TEXT_HINT, _("Click a change to make it."));
}

/* A change with a caveat may alter what the model means, as a second token in a mutex does. */
static gboolean is_safe_help(const PlRankedChange *ranked)
{
    return helps(ranked) && !ranked->caveat;
}

/* The list is far down the panel, so its best row without a caveat also stands under the answer. */
static void lead_with_best(const Question *question, PlView *view, const PlRanking *ranking)
{
    guint i = 0;
    while (i < ranking->changes->len && !is_safe_help(&g_array_index(ranking->changes, PlRankedChange, i)))
        i++;
    if (i == ranking->changes->len || question->call->on_paper)
        return;
    PlListRow row = ranked_row(question->call, &g_array_index(ranking->changes, PlRankedChange, i));
    g_autofree char *change = row.title;
    row.title = g_strdup_printf(_("Best change: %s"), change);
    row.chosen = FALSE;
    g_clear_pointer(&row.button, g_free);
    g_clear_pointer(&row.button_action, pl_action_free);
    g_autoptr(PlView) lead = pl_view_new(view->net, view->system);
    pl_view_row(lead, row);
    g_ptr_array_insert(view->blocks, (gint)question->n_answer_blocks,
                       g_ptr_array_steal_index(lead->blocks, 0));
}

static void list_changes(const Question *question, PlView *view, const PlRanking *ranking,
                         gboolean with_curve)
{
    lead_with_best(question, view, ranking);
    introduce(question->call, view, ranking);
    for (guint i = 0, rows = 0; i < ranking->changes->len && rows < MAX_ROWS; i++) {
        const PlRankedChange *ranked = &g_array_index(ranking->changes, PlRankedChange, i);
        if (!helps(ranked))
            continue;
        rows++;
        pl_view_row(view, ranked_row(question->call, ranked));
        if (with_curve && is_chosen(question->call, ranked->change))
            show_curve(question, view, ranked->change);
    }
}

static void publish_so_far(const PlRanking *so_far, gpointer data)
{
    const Question *question = data;
    g_autoptr(PlView) view = pl_view_copy(question->head);
    list_changes(question, view, so_far, FALSE);
    pl_lens_publish(question->call, view);
}

static void show_ranking(const Question *question, PlView *view, const PlRanking *ranking)
{
    list_changes(question, view, ranking, TRUE);
    if (!ranking->settled)
        pl_view_text(view, PL_TEXT_NOTE,
                     _("Some runs were too short to forget their start, so gains may be biased."));
    if (!ranking->precise && question->request.options.budget)
        pl_view_button(view, _("Refine the Gains"), pl_action_request(REFINE));
}

/* `reason` is NULL when nothing was tried. */
static void show_instead(const Question *question, PlView *view, const GError *reason)
{
    const gboolean may_ask = !reason || g_error_matches(reason, PL_ERROR, PL_ERROR_LIMIT);
    if (may_ask && question->request.options.budget)
        pl_view_button(view, _("Find the Real Gains"), pl_action_request(REFINE));
    else if (reason)
        pl_view_text(view, PL_TEXT_NOTE, _("There are no real gains to list: %s."), reason->message);
    show_bound_gains(question->call, view);
}

gboolean pl_show_advice(const PlLensCall *call, PlView *view, guint n_answer_blocks, GError **error)
{
    static const PlAnalysis RANKINGS = {PL_SCOPE_ALL, NULL, (GDestroyNotify)pl_ranking_free};
    if (call->brief)
        return TRUE;
    const gboolean asked = pl_lens_requested(call, REFINE);
    Question question = {.call = call,
                         .head = view,
                         .n_answer_blocks = n_answer_blocks,
                         .request = {.quantity = pl_lens_aim(call),
                                     .minimise = call->minimise,
                                     .options.budget = asked ? NULL : &pl_experiment_budget_unasked,
                                     .precision = asked ? PL_GAIN_PRECISION : UNASKED_PRECISION,
                                     .on_progress = call->publish ? publish_so_far : NULL,
                                     .data = &question}};
    pl_view_text(view, PL_TEXT_HEADING, _("What would help"));
    g_autofree char *key = key_of(&question);
    g_autoptr(GError) reason = NULL;
    const PlRanking *ranking = NULL;
    if (asked || call->system->n_places + call->system->n_transitions <= MAX_UNASKED_NODES)
        ranking =
            pl_system_keyed_result(call->system, &RANKINGS, key,
                                   &(PlComputation){compute_ranking, NULL, &question}, call->job, &reason);
    if (ranking)
        show_ranking(&question, view, ranking);
    else if (pl_job_continues(call->job, NULL))
        show_instead(&question, view, reason);
    return pl_job_continues(call->job, error);
}
