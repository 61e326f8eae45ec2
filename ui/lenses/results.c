/* The long-run results, solved where that is quick and otherwise simulated. */
#include <glib/gi18n.h>
#include <math.h>

#include "analysis/markov/exact.h"
#include "analysis/study/budgets.h"
#include "ui/lenses/lenses.h"
#include "ui/view/projection.h"
#include "ui/view/results/headline.h"
#include "ui/view/results/pages.h"
#include "ui/view/state-space.h"

#define MAX_SEED 1e15 /* settings pass through a double, which holds every whole number up to this */

static void describe_solution(PlView *view, const PlSolution *solution)
{
    if (!solution->space) {
        pl_view_text(view, PL_TEXT_NOTE,
                     _("From the product form of this queueing network, to about %d digits."),
                     (int)-log10(solution->error_estimate));
        return;
    }
    const guint32 n = pl_space_n_tangible(solution->space);
    pl_view_text(view, PL_TEXT_NOTE,
                 ngettext("From %s tangible marking, to about %d digits.",
                          "From %s tangible markings, to about %d digits.", n),
                 pl_count(n).text, (int)-log10(solution->error_estimate));
    pl_view_long_run(view, solution);
}

static void describe_simulation(PlView *view, const PlSystem *system, const PlSimulation *simulation)
{
    g_auto(GStrv) remarks = pl_simulation_remarks(system, simulation);
    for (guint i = 0; remarks[i]; i++)
        pl_view_text(view, PL_TEXT_WARNING, "%s", remarks[i]);
    pl_view_text(view, PL_TEXT_NOTE,
                 ngettext("%s%% confidence, from %s run of %s time units and %s firings in all.",
                          "%s%% confidence, from %s runs of %s time units and %s firings in all.",
                          simulation->runs),
                 pl_percentage(simulation->options.confidence).text, pl_count(simulation->runs).text,
                 pl_number_digits(simulation->run_length, 3).text, pl_count(simulation->events).text);
}

static void add_method(PlView *view, const char *method)
{
    pl_view_choice(view, _("Method"), "method", method);
    pl_view_option(view, "best", _("Automatic"));
    pl_view_option(view, "simulation", _("Simulation"));
}

/* A simulation with the user's own settings. */

/* The strip shows the exact value beside the interval when it has one, so a miss needs a word. */
static void explain_miss(const PlLensCall *call, PlView *view, PlEstimate estimate, double confidence)
{
    const PlEvaluationRequest request = {.quantity = pl_lens_aim(call), .methods = PL_BY(PL_BY_SOLUTION)};
    const PlSolution *solution = pl_exact_solution_peek(call->system, call->system);
    g_autoptr(PlEvaluation) solved =
        solution ? pl_evaluate(call->net, call->system, &request, call->job, NULL) : NULL;
    if (!solved)
        return;
    const double exact = solved->figures[PL_BY_SOLUTION].value,
                 margin = fabs(exact) * solution->error_estimate;
    if (exact < estimate.low - margin || exact > estimate.high + margin)
        pl_view_text(view, PL_TEXT_WARNING,
                     _("The exact value, %s, is outside this interval. At this confidence, about %s%% of "
                       "intervals miss it by chance."),
                     pl_number_digits(pl_lens_aim_is_inverted(call) ? 1 / exact : exact, 6).text,
                     pl_percentage(1 - confidence).text);
}

static void add_controls(const PlLensCall *call, PlView *view)
{
    add_method(view, "simulation");
    pl_view_choice(view, _("Precision"), "precision", pl_lens_setting(call, "precision", "0.01"));
    pl_view_option(view, "0.05", "5%");
    pl_view_option(view, "0.01", "1%");
    pl_view_option(view, "0.002", "0.2%");
    pl_view_option(view, "0.0005", "0.05%");
    pl_view_choice(view, _("Confidence"), "confidence", pl_lens_setting(call, "confidence", "0.95"));
    pl_view_option(view, "0.9", "90%");
    pl_view_option(view, "0.95", "95%");
    pl_view_option(view, "0.99", "99%");
    pl_view_option(view, "0.999", "99.9%");
}

static PlSimulationOptions read_options(const PlLensCall *call, gboolean asked)
{
    PlSimulationOptions options = pl_simulation_defaults(call->reference);
    options.precision = pl_lens_number(call, "precision", options.precision);
    options.confidence = pl_lens_number(call, "confidence", options.confidence);
    options.seed = (guint64)fmin(fabs(pl_lens_number(call, "seed", (double)options.seed)), MAX_SEED);
    if (call->on_paper)
        options.max_events = PL_BUDGET_REPORT_EVENTS;
    else if (!asked)
        options.max_events = PL_BUDGET_STRIP_EVENTS;
    return options;
}

static gboolean show_simulated(const PlLensCall *call, PlView *view, GError **error)
{
    const gboolean asked = call->unattended || pl_lens_requested(call, "simulate");
    const PlSimulationOptions options = read_options(call, asked);
    const PlQuantity aim = pl_lens_aim(call);
    g_auto(PlCompiledQuantity) quantity = {0};
    const PlSimulation *simulation = pl_quantity_compile(&aim, call->net, call->system, &quantity, error)
                                         ? pl_simulate(quantity.system, &options, call->job, error)
                                         : NULL;
    if (!simulation) {
        add_controls(call, view);
        return FALSE;
    }
    const PlLongRun run = {call->net, call->system, NULL, simulation};
    g_auto(PlNodes) instances = pl_selected_instances(call->system, PL_TRANSITION, &aim.transition, 1);
    PlHeadline headline = pl_headline_of_range(call, (PlRange){0, INFINITY}, FALSE);
    headline.quality = PL_ESTIMATE;
    headline.figure =
        call->measure ? simulation->measures[quantity.measure] : pl_long_run_throughput(&run, instances);
    pl_view_headline(view, call, &headline);
    explain_miss(call, view, headline.figure, options.confidence);
    describe_simulation(view, quantity.system, simulation);
    add_controls(call, view);
    if (!asked && !simulation->precise)
        pl_view_button(view, _("Simulate Longer"), pl_action_request("simulate"));
    pl_view_button(view, _("Simulate Again"), pl_action_set_number("seed", (double)options.seed + 1));
    pl_view_results(view, call, &run);
    return TRUE;
}

/* The best results to be had. */

static void publish_progress(const PlEvaluation *so_far, gpointer data)
{
    const PlLensCall *call = data;
    const PlHeadline headline = pl_headline_of(call, so_far, TRUE);
    /* The old view stays, dimmed, until there is more to show than a bound; and a solution has its table
     * soon. */
    if (headline.quality != PL_ESTIMATE)
        return;
    g_autoptr(PlView) view = pl_view_new(call->net, call->system);
    pl_view_headline(view, call, &headline);
    pl_lens_publish(call, view);
}

/* A file gets the exact results of a larger net than an edit does. NULL without an error when none is wanted.
 */
static const PlSolution *solve_if_wanted(const PlLensCall *call, GError **error)
{
    const PlSolution *known = pl_exact_solution_peek(call->system, call->system);
    const gboolean asked = pl_lens_requested(call, "solve");
    if (known || (!asked && !call->unattended) || !pl_check_solvable(call->system, asked ? error : NULL))
        return known;
    PlJob job = pl_exact_job(call);
    if (!asked && job.limits.max_states == pl_job_default().limits.max_states)
        job.limits.max_states = PL_BUDGET_REPORT_STATES;
    return pl_exact_solution(call->system, call->system, 0, &job, error);
}

/* Bounds that meet give the headline without any of the other figures. */
static PlEvaluation *simulate_for_table(const PlLensCall *call, GError **error)
{
    const PlEvaluationRequest request = {.quantity = pl_lens_aim(call),
                                         .methods = PL_BY(PL_BY_SIMULATION),
                                         .budget = &pl_budget_strip,
                                         .figure_only = TRUE};
    g_autoptr(PlEvaluation) evaluation = pl_evaluate(call->net, call->system, &request, call->job, error);
    const GError *reason = evaluation ? evaluation->figures[PL_BY_SIMULATION].reason : NULL;
    if (evaluation && !evaluation->simulation && reason)
        g_propagate_error(error, g_error_copy(reason));
    return evaluation && evaluation->simulation ? g_steal_pointer(&evaluation) : NULL;
}

/* Says why the figures are not exact, or offers to make them so. */
static void offer_solution(const PlLensCall *call, PlView *view, const GError *unsolved)
{
    g_autoptr(GError) refusal = NULL;
    if (!unsolved && pl_check_solvable(call->system, &refusal)) {
        pl_view_button(view, _("Solve"), pl_action_request("solve"));
        return;
    }
    const GError *why = unsolved ? unsolved : refusal;
    if (g_str_equal(pl_error_reason(why), "overlapping-clocks"))
        /* Translators: the cause, such as "the clocks of t1 and t2 overlap in the marking p1 + p2; ...". */
        pl_view_text(view, PL_TEXT_NOTE, _("The averages below are estimates: %s."), why->message);
    else if (unsolved)
        pl_view_exact_limits(call, view, unsolved);
}

static gboolean show_estimates(const PlLensCall *call, PlView *view, const PlEvaluation *evaluation,
                               const GError *unsolved, GError **error)
{
    g_autoptr(PlEvaluation) extra = evaluation->simulation ? NULL : simulate_for_table(call, error);
    const PlSimulation *simulation = extra ? extra->simulation : evaluation->simulation;
    if (!simulation)
        return FALSE;
    const PlQuantity aim = pl_lens_aim(call);
    g_auto(PlCompiledQuantity) quantity = {0};
    if (!pl_quantity_compile(&aim, call->net, call->system, &quantity, error))
        return FALSE;
    describe_simulation(view, quantity.system, simulation);
    offer_solution(call, view, unsolved);
    pl_view_button(
        view, _("Simulate Longer"),
        pl_action_then(pl_action_set("precision", "0.002"),
                       pl_action_then(pl_action_request("simulate"), pl_action_set("method", "simulation"))));
    pl_view_results(view, call, &(PlLongRun){call->net, call->system, NULL, simulation});
    return TRUE;
}

static gboolean show_best(const PlLensCall *call, PlView *view, GError **error)
{
    g_autoptr(GError) unsolved = NULL;
    solve_if_wanted(call, &unsolved);
    PlLensCall listener = *call;
    g_autoptr(PlEvaluation) evaluation =
        pl_evaluate_aim(call, call->unattended ? PL_AIM_BOUNDS : PL_AIM_FIGURE,
                        call->publish ? publish_progress : NULL, &listener, error);
    if (!evaluation)
        return FALSE;
    const PlHeadline headline = pl_headline_of(call, evaluation, FALSE);
    pl_view_headline(view, call, &headline);
    const PlSolution *solution = pl_exact_solution_peek(call->system, call->system);
    if (!solution)
        return show_estimates(call, view, evaluation, unsolved, error);
    describe_solution(view, solution);
    pl_view_results(view, call, &(PlLongRun){call->net, call->system, solution, NULL});
    add_method(view, "best");
    return TRUE;
}

static gboolean show_by(const char *usual, const PlLensCall *call, PlView *view, GError **error)
{
    const char *method =
        pl_lens_setting(call, "method", pl_lens_requested(call, "simulate") ? "simulation" : usual);
    return g_str_equal(method, "simulation") ? show_simulated(call, view, error)
                                             : show_best(call, view, error);
}

static gboolean show(const PlLensCall *call, PlView *view, GError **error)
{
    return show_by("best", call, view, error);
}

static gboolean show_simulation(const PlLensCall *call, PlView *view, GError **error)
{
    return show_by("simulation", call, view, error);
}

static const char TITLE[] = N_("Results");
static const char ABOUT[] = N_(
    "The averages of a very long run: exact where the Markov chain can be solved quickly, and otherwise "
    "simulated, with confidence intervals. A stronger shade means more tokens, and a thicker arc more flow.");

const PlLens pl_lens_steady = {.id = "steady", .title = TITLE, .about = ABOUT, .show = show};

/* The same lens, opened on its simulation. */
const PlLens pl_lens_simulation = {
    .id = "simulation", .title = TITLE, .about = ABOUT, .show = show_simulation};
