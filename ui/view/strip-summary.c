#include "ui/view/strip-summary.h"

#include "analysis/base/text.h"
#include "analysis/bounds/bounds.h"
#include "analysis/bounds/slowest/bottleneck.h"
#include "analysis/decomposition/decomposition.h"
#include "analysis/markov/steady.h"
#include "analysis/simulation/simulation.h"
#include "ui/view/ranges.h"

/* Nobody asked for this work, so it stays within a second or so. */
#define MAX_NODES_GROWN 300
#define MAX_NODES_SOLVED 3000
#define MAX_STATES_SOLVED 50000

typedef struct {
    const PlSystem *system;
    guint32 reference;
    const GArray *cut;
    const PlBottleneck *bottleneck;
    GPtrArray *steps;
    PlStripSummaryFunc partial;
    gpointer data;
} Findings;

void pl_strip_summary_free(PlStripSummary *survey)
{
    for (guint i = 0; i < survey->line.n_marks; i++) {
        g_clear_pointer(&survey->sources[i].subnet, pl_overlay_unref);
        pl_action_free(survey->sources[i].action);
    }
    g_free(survey->failure);
    g_free(survey);
}

static void add_mark(PlStripSummary *survey, PlMark mark, PlMarkSource source)
{
    survey->sources[survey->line.n_marks] = source;
    survey->line.marks[survey->line.n_marks++] = mark;
}

static void add_step(PlStripSummary *survey, const Findings *findings, guint index, PlMarkKind kind)
{
    const PlBoundStep *step = findings->steps->pdata[index];
    const PlBoundMethodInfo *info = pl_bound_method_info(step->method);
    g_autoptr(GArray) ids = g_array_new(FALSE, FALSE, sizeof(PlId));
    g_array_append_vals(ids, step->subnet.places, step->subnet.n_places);
    g_array_append_vals(ids, step->subnet.transitions, step->subnet.n_transitions);
    PlOverlay *subnet = pl_overlay_new();
    pl_overlay_band(subnet, PL_ROLE_SECOND, (const PlId *)ids->data, ids->len);
    const char *label = kind == PL_MARK_LOWER ? "lower" : kind == PL_MARK_EXACT ? "exact" : info->label;
    add_mark(survey,
             (PlMark){.kind = kind,
                      .label = label,
                      .value = kind == PL_MARK_LOWER ? step->range.lower : step->range.upper},
             (PlMarkSource){
                 info->about, subnet,
                 pl_action_then(pl_action_lens("throughput"), pl_action_set_number("step", index + 1))});
}

/* Marks the best step of each rung and the best lower bound. Returns the step that is exact, or PL_NONE. */
static guint32 add_bounds(PlStripSummary *survey, const Findings *findings)
{
    guint32 single = PL_NONE, grown = PL_NONE, lower = PL_NONE, exact = PL_NONE;
    PlNumberLine *line = &survey->line;
    for (guint i = 0; i < findings->steps->len && exact == PL_NONE; i++) {
        const PlBoundStep *step = findings->steps->pdata[i];
        if (step->side == PL_SIDE_BOTH) {
            exact = i;
            continue;
        }
        if (step->range.upper < line->upper * (1 - 1e-9))
            *(step->method == PL_BOUND_GROWTH ? &grown : &single) = i;
        if (step->range.lower > line->lower)
            lower = i;
        line->lower = MAX(line->lower, step->range.lower);
        line->upper = MIN(line->upper, step->range.upper);
    }
    if (single != PL_NONE)
        add_step(survey, findings, single, PL_MARK_UPPER);
    if (grown != PL_NONE)
        add_step(survey, findings, grown, PL_MARK_UPPER);
    if (lower != PL_NONE)
        add_step(survey, findings, lower, PL_MARK_LOWER);
    return exact;
}

static PlStripSummary *draw_up(const Findings *findings)
{
    const PlSystem *system = findings->system;
    const guint32 t = findings->reference;
    PlStripSummary *survey = g_new0(PlStripSummary, 1);
    PlOverlay *slowest = pl_overlay_new();
    pl_overlay_witness(slowest, PL_ROLE_SECOND, system, &findings->bottleneck->where);
    survey->line.upper = findings->bottleneck->upper;
    add_mark(survey, (PlMark){.kind = PL_MARK_UPPER, .label = "LP", .value = survey->line.upper},
             (PlMarkSource){pl_bound_method_info(PL_BOUND_LP)->about, slowest, pl_action_lens("slowest")});

    const guint32 exact_step = add_bounds(survey, findings);
    const PlSolution *solution = pl_steady_state_peek(system);
    if (solution)
        add_mark(
            survey,
            (PlMark){.kind = PL_MARK_EXACT, .label = "exact", .value = solution->figures.throughput[t]},
            (PlMarkSource){pl_bound_method_info(PL_BOUND_WHOLE_NET)->about, NULL, pl_action_lens("steady")});
    else if (exact_step != PL_NONE)
        add_step(survey, findings, exact_step, PL_MARK_EXACT);

    const PlApproximation *approximation = pl_approximation_peek(system, findings->cut);
    if (approximation)
        add_mark(survey,
                 (PlMark){.kind = PL_MARK_ESTIMATE,
                          .label = "decomposition",
                          .value = approximation->throughput[t]},
                 (PlMarkSource){"An estimate by decomposition", NULL, pl_action_lens("decomposition")});
    const PlSimulation *simulation = pl_simulation_peek(system);
    if (simulation) {
        const PlEstimate estimate = simulation->throughput[t];
        add_mark(survey, (PlMark){PL_MARK_ESTIMATE, "simulation", estimate.mean, estimate.low, estimate.high},
                 (PlMarkSource){"An estimate by simulation, with its confidence interval", NULL,
                                pl_action_lens("simulation")});
    }
    return survey;
}

static void tell(const Findings *findings)
{
    if (findings->partial)
        findings->partial(draw_up(findings), findings->data);
}

static void take_step(const PlBoundStep *step, gpointer data)
{
    const Findings *findings = data;
    g_ptr_array_add(findings->steps, pl_bound_step_ref(step));
    tell(findings);
}

/* A lens may have gone further than the survey does unasked. */
static void adopt_narrower_steps(Findings *findings)
{
    const PlBounds *best = pl_bounds_narrowest(findings->system, findings->reference);
    const guint count = findings->steps->len;
    const PlBoundStep *last = count > 0 ? findings->steps->pdata[count - 1] : NULL;
    if (!best || (last && !pl_range_is_narrower(best->throughput[findings->reference], last->range)))
        return;
    g_ptr_array_set_size(findings->steps, 0);
    for (guint i = 0; i < best->steps->len; i++)
        g_ptr_array_add(findings->steps, pl_bound_step_ref(best->steps->pdata[i]));
}

/* The job's limit stops an exploration, but a lens may have left a far larger space on the system. */
static void solve_if_small(const PlSystem *system, PlJob *job)
{
    const PlSpace *space = pl_check_markovian(system, NULL) ? pl_state_space(system, job, NULL) : NULL;
    if (space && pl_space_n_tangible(space) <= job->limits.max_states)
        pl_steady_state(system, job, NULL);
}

PlStripSummary *pl_strip_summary(const PlNet *net, const PlSystem *system, guint32 reference, PlJob *job,
                                 PlStripSummaryFunc partial, gpointer data)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GArray) cut = pl_saved_cut(net, system);
    g_autoptr(GPtrArray) steps = g_ptr_array_new_with_free_func((GDestroyNotify)pl_bound_step_unref);
    Findings findings = {system, reference, cut, pl_bottleneck(system, reference, job, &error),
                         steps,  partial,   data};
    if (!findings.bottleneck)
        return pl_job_continues(job, NULL)
                   ? g_memdup2(&(PlStripSummary){.line.upper = INFINITY,
                                                 .failure = pl_sentence_about(net, error->message)},
                               sizeof(PlStripSummary))
                   : NULL;
    tell(&findings);

    /* What fails from here on just leaves no mark; its lens says why. */
    const guint n_nodes = system->n_places + system->n_transitions;
    PlJob modest = *job;
    modest.limits.max_states = MIN(job->limits.max_states, MAX_STATES_SOLVED);
    modest.limits.threads = 1;
    if (n_nodes <= MAX_NODES_SOLVED) {
        const PlBoundsRequest request = {.reference = reference,
                                         .effort = n_nodes <= MAX_NODES_GROWN ? PL_EFFORT_GROW
                                                                              : PL_EFFORT_COMPONENTS,
                                         .reference_only = TRUE,
                                         .on_step = take_step,
                                         .data = &findings};
        pl_bounds(system, &request, &modest, NULL);
        solve_if_small(system, &modest);
    }
    adopt_narrower_steps(&findings);
    const PlDecomposition *decomposition = cut->len > 0 ? pl_decompose(system, cut, job, NULL) : NULL;
    if (decomposition && pl_largest_subsystem(decomposition) <= MAX_STATES_SOLVED)
        pl_approximate(system, cut, job, NULL);
    return pl_job_continues(job, NULL) ? draw_up(&findings) : NULL;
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
        return low > 0 ? g_strdup_printf("%s ≥ %s", symbol, least.text) : g_strdup("no bound");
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
        *caption = g_strdup(meet ? "exact: the bounds meet" : bounded ? "bound" : NULL);
        return g_steal_pointer(&interval);
    }
    *caption = meet      ? g_strdup("exact: the bounds meet")
               : bounded ? g_strdup_printf("exact; bounds: %s", interval)
                         : g_strdup("exact");
    /* 1.4995 rounded to "1.5" would pass for a round number. */
    const double value = line->as_cycle_time ? 1 / exact->value : exact->value;
    const gboolean looks_round = g_str_equal(pl_number(value).text, pl_number_digits(value, 2).text);
    return g_strdup_printf("%s = %s", line->as_cycle_time ? "Γ" : "X",
                           (looks_round ? pl_number_digits(value, 6) : pl_number(value)).text);
}
