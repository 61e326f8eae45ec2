/* approx: throughput by decomposition. */
#include <glib/gi18n.h>
#include <math.h>

#include "analysis/base/text.h"
#include "analysis/decomposition/parts.h"
#include "analysis/decomposition/warnings.h"
#include "analysis/markov/steady.h"
#include "app/cli/commands/commands.h"
#include "app/cli/cut-output.h"
#include "app/cli/table.h"
#include "ui/view/results/rounds.h"

typedef struct {
    const PlCall *call;
    const PlDecomposition *decomposition;
    const PlApproximation *approximation; /* NULL under --plan, and then so are the remarks */
    const PlEstimateWarnings *remarks;
    const PlSolution *exact; /* NULL without --exact */
} Report;

/* A name may hold commas itself, so the longest run of pieces that names a place is taken. */
static gboolean parse_places(const PlSystem *system, const char *text, GArray *cut, GError **error)
{
    for (const char *start = text; start;) {
        g_autofree char *name = g_strdup(start);
        guint32 place;
        for (;;) {
            g_autofree char *trimmed = g_strstrip(g_strdup(name));
            place = MIN(pl_system_find_place(system, name), pl_system_find_place(system, trimmed));
            if (place != PL_NONE || !strchr(name, ','))
                break;
            *strrchr(name, ',') = '\0';
        }
        if (place == PL_NONE)
            return pl_fail(error, PL_ERROR_USAGE,
                           _("--cut takes places with commas between them, and \"%s\" is no place"), name);
        g_array_append_val(cut, place);
        start = start[strlen(name)] ? start + strlen(name) + 1 : NULL;
    }
    return TRUE;
}

static GArray *choose_cut(const PlCall *call, GError **error)
{
    const char *const *lists = pl_call_options(call, "cut");
    const gboolean propose = pl_call_option(call, "propose") != NULL;
    if (lists && propose) {
        pl_fail(error, PL_ERROR_USAGE, _("--cut and --propose exclude each other; give one of them"));
        return NULL;
    }
    if (!lists && !propose)
        return pl_saved_cut(call->net, call->system);
    g_autoptr(GArray) cut = g_array_new(FALSE, FALSE, sizeof(guint32));
    for (; lists && *lists; lists++)
        if (!parse_places(call->system, *lists, cut, error))
            return NULL;
    return g_steal_pointer(&cut);
}

static gboolean save_parts(const Report *report, const char *prefix, GError **error)
{
    for (guint i = 0; i < pl_n_parts(report->decomposition); i++) {
        g_autoptr(PlNet) net =
            pl_part_to_net(report->call->net, report->decomposition, report->approximation, i);
        g_autofree char *title = pl_part_key(report->decomposition, i);
        g_autofree char *path = g_strdup_printf("%s-%s.pnml", prefix, title);
        if (!pl_write_file(net, path, NULL, error))
            return FALSE;
    }
    return TRUE;
}

static double relative_error(const Report *report, guint32 t)
{
    return report->approximation->throughput[t] / report->exact->figures.throughput[t] - 1;
}

static void write_side(const Report *report, guint side)
{
    const PlDecomposition *decomposition = report->decomposition;
    const PlSystem *system = report->call->system;
    PlJson *json = report->call->json;
    pl_json_object(json, NULL);
    pl_json_array(json, "places");
    for (guint32 p = 0; p < system->n_places; p++)
        if (decomposition->place_side[p] == side)
            pl_json_string(json, NULL, system->places[p].name);
    pl_json_end(json);
    for (guint only_interface = 0; only_interface < 2; only_interface++) {
        pl_json_array(json, only_interface ? "interface" : "transitions");
        for (guint32 t = 0; t < system->n_transitions; t++)
            if (decomposition->transition_side[t] == side && (!only_interface || decomposition->interface[t]))
                pl_json_string(json, NULL, system->transitions[t].name);
        pl_json_end(json);
    }
    pl_json_integer(json, "component", decomposition->subsystems[side].component);
    pl_json_number(json, "expected_states", decomposition->subsystems[side].expected_states);
    pl_json_end(json);
}

static double skeleton_states(const PlDecomposition *decomposition, const PlApproximation *approximation)
{
    double states = 0;
    for (guint i = decomposition->n_sides; i < pl_n_parts(decomposition); i++)
        states += pl_part_states(decomposition, approximation, i);
    return states;
}

static void write_plan(const Report *report)
{
    const PlDecomposition *decomposition = report->decomposition;
    PlJson *json = report->call->json;
    pl_json_string(json, "method", decomposition->method == PL_DECOMPOSE_DSSP ? "dssp" : "marked-graph");
    pl_json_names(json, "cut", report->call->system, PL_PLACE,
                  (PlNodes){decomposition->cut, decomposition->n_cut});
    pl_json_boolean(json, "proposed", decomposition->proposed);
    pl_json_array(json, "sides");
    for (guint side = 0; side < decomposition->n_sides; side++)
        write_side(report, side);
    pl_json_end(json);
    pl_json_number(json, "expected_skeleton_states", skeleton_states(decomposition, NULL));
    pl_json_number(json, "expected_states", decomposition->expected_states);
}

static void write_round(const Report *report, guint round)
{
    const PlDecomposition *decomposition = report->decomposition;
    const PlApproximation *approximation = report->approximation;
    const PlIterationStep *steps = &approximation->steps[round * decomposition->n_sides];
    PlJson *json = report->call->json;
    pl_json_object(json, NULL);
    pl_json_array(json, "throughput");
    for (guint side = 0; side < decomposition->n_sides; side++)
        pl_json_number(json, NULL, pl_step_throughput(approximation, round, side, report->call->reference));
    pl_json_end(json);
    pl_json_array(json, "scale");
    for (guint side = 0; side < decomposition->n_sides; side++)
        pl_json_number(json, NULL, steps[side].scale);
    pl_json_end(json);
    pl_json_array(json, "out_of_reach");
    for (guint side = 0; side < decomposition->n_sides; side++)
        pl_json_boolean(json, NULL, steps[side].out_of_reach);
    pl_json_end(json);
    pl_json_object(json, "rates");
    for (guint s = 0; s < decomposition->n_aggregates; s++)
        pl_json_number(json, decomposition->aggregates[s].name,
                       approximation->rates[round * decomposition->n_aggregates + s]);
    pl_json_end(json);
    pl_json_end(json);
}

static void write_estimate(const Report *report)
{
    const PlApproximation *approximation = report->approximation;
    PlJson *json = report->call->json;
    pl_json_string(json, "quality", "estimate");
    pl_json_by_node(json, "throughput", report->call->net, report->call->system, PL_TRANSITION,
                    approximation->throughput);
    pl_json_array(json, "subsystem_states");
    for (guint side = 0; side < report->decomposition->n_sides; side++)
        pl_json_integer(json, NULL, (gint64)approximation->subsystem_states[side]);
    pl_json_end(json);
    pl_json_integer(json, "skeleton_states", (gint64)skeleton_states(report->decomposition, approximation));
    pl_json_array(json, "iterations");
    for (guint round = 0; round < approximation->n_rounds; round++)
        write_round(report, round);
    pl_json_end(json);

    pl_output_cut_range(report->call, report->remarks->range);
    pl_json_boolean(json, "outside_bounds", report->remarks->outside);
    pl_json_number(json, "mismatch", report->approximation->mismatch);
    pl_json_boolean(json, "poor_cut", report->remarks->poor_cut);
    const GPtrArray *warnings = report->remarks->warnings;
    pl_json_strings(json, "warnings", (const char *const *)warnings->pdata, warnings->len);
    if (report->exact) {
        pl_json_by_node(json, "exact_throughput", report->call->net, report->call->system, PL_TRANSITION,
                        report->exact->figures.throughput);
        pl_json_integer(json, "tangible", pl_space_n_tangible(report->exact->space));
        pl_json_number(json, "error", relative_error(report, report->call->reference));
    }
}

static void print_part(PlTable *table, const char *title, const PlSystem *system, double states,
                       gboolean expected)
{
    g_autofree char *size = pl_describe_states(states, expected);
    pl_table_text(table, title);
    pl_table_number(table, system->n_places);
    pl_table_number(table, system->n_transitions);
    pl_table_text(table, size);
}

static void print_plan(const Report *report)
{
    const PlDecomposition *decomposition = report->decomposition;
    const PlSystem *system = report->call->system;
    g_autofree char *cut =
        pl_system_list_names(system, PL_PLACE, decomposition->cut, decomposition->n_cut, G_MAXUINT);
    g_autoptr(PlTable) properties = pl_table_new_properties();
    pl_table_property(properties, _("Class"), "%s", pl_decomposition_class(decomposition));
    if (decomposition->n_cut == 0)
        pl_table_property(properties, C_("noun", "Cut"),
                          _("none, as the net falls apart into its components"));
    else
        pl_table_property(properties, C_("noun", "Cut"), decomposition->proposed ? _("%s (proposed)") : "%s",
                          cut);
    pl_table_print(properties);
    pl_print("\n");

    g_autoptr(PlTable) table = pl_table_new(_("Part"), _("Places"), _("Transitions"), _("States"), NULL);
    for (guint i = 0; i < pl_n_parts(decomposition); i++) {
        g_autofree char *title = pl_part_title(decomposition, i);
        print_part(table, title, pl_part_at(decomposition, i)->system,
                   pl_part_states(decomposition, report->approximation, i), !report->approximation);
    }
    print_part(table, _("whole net"), system,
               report->exact ? pl_space_n_tangible(report->exact->space) : decomposition->expected_states,
               !report->exact);
    pl_table_print(table);
}

static void print_rounds(const Report *report)
{
    const PlRoundsLayout layout = {.reference = report->call->reference,
                                   .with_rates = TRUE,
                                   .digits = PL_PRINTED_DIGITS,
                                   .max_rows = G_MAXUINT};
    g_auto(PlGrid) grid = pl_rounds_grid(report->approximation, layout);
    g_autoptr(PlTable) table = pl_table_new_from(&grid);
    pl_print("\n");
    pl_table_print(table);
}

static void print_estimate(const Report *report)
{
    const PlSystem *system = report->call->system;
    g_autoptr(PlTable) table = report->exact
                                   ? pl_table_new(_("Transition"), _("Throughput (estimate)"), _("Exact"),
                                                  /* xgettext:no-c-format */
                                                  _("Error %"), NULL)
                                   : pl_table_new(_("Transition"), _("Throughput (estimate)"), NULL);
    for (guint32 t = 0; t < system->n_transitions; t++) {
        pl_table_text(table, system->transitions[t].name);
        pl_table_number(table, report->approximation->throughput[t]);
        if (report->exact) {
            pl_table_number(table, report->exact->figures.throughput[t]);
            pl_table_number(table, round(1e5 * relative_error(report, t)) / 1e3 + 0.0);
        }
    }
    pl_print("\n");
    pl_table_print(table);
    pl_output_cut_range(report->call, report->remarks->range);
}

static void show(const Report *report)
{
    const PlCall *call = report->call;
    if (call->json)
        write_plan(report);
    else
        print_plan(report);
    if (!report->approximation)
        return;
    if (call->json) {
        write_estimate(report);
    } else {
        print_rounds(report);
        print_estimate(report);
    }
    for (guint i = 0; i < report->remarks->warnings->len; i++)
        pl_call_warn(call, "%s", (const char *)report->remarks->warnings->pdata[i]);
}

static PlEstimateWarnings *check_estimate(const Report *report, GError **error)
{
    const PlCall *call = report->call;
    g_autoptr(PlEstimateWarnings) remarks =
        pl_estimate_warnings_new(call->system, report->approximation, call->reference, call->job, error);
    const PlNodes cut = {report->decomposition->cut, report->decomposition->n_cut};
    PlRange range;
    if (!remarks || !pl_find_cut_range(call, cut, &range, error))
        return NULL;
    pl_estimate_warnings_narrow(remarks, call->system->transitions[call->reference].name,
                                report->approximation->throughput[call->reference], range);
    return g_steal_pointer(&remarks);
}

/* A cut that the user chose gives a range on any net, but nothing that the other options ask for. */
static gboolean answer_refusal(const PlCall *call, const GArray *cut, const GError *refusal, GError **error)
{
    if (cut->len == 0 || refusal->code != PL_ERROR_NOT_APPLICABLE ||
        !pl_decomposition_error_suggests_other_method(refusal) || pl_call_option(call, "plan") ||
        pl_call_option(call, "exact") || pl_call_option(call, "save-parts")) {
        g_propagate_error(error, g_error_copy(refusal));
        return FALSE;
    }
    /* Scripts take status 0 to mean that there is an estimate, so a range alone must be asked for. */
    if (!pl_call_option(call, "seconds")) {
        pl_call_warn(call, _("with --seconds S, this cut gives a proven range"));
        g_propagate_error(error, g_error_copy(refusal));
        return FALSE;
    }
    g_auto(PlNodes) places = {0};
    for (guint i = 0; i < cut->len; i++)
        pl_nodes_add(&places, g_array_index(cut, guint32, i));
    pl_nodes_sort(&places);
    return pl_output_cut_alone(call, places, refusal, error);
}

static gboolean run(const PlCall *call, GError **error)
{
    const gboolean plan_only = pl_call_option(call, "plan") != NULL;
    const gboolean compare = pl_call_option(call, "exact") != NULL;
    if (plan_only && compare)
        return pl_fail(error, PL_ERROR_USAGE,
                       _("--plan solves nothing, so --exact has nothing to compare; give one of them"));
    g_autoptr(GArray) cut = choose_cut(call, error);
    if (!cut)
        return FALSE;
    g_autoptr(GError) refusal = NULL;
    Report report = {.call = call, .decomposition = pl_decompose(call->system, cut, call->job, &refusal)};
    if (!report.decomposition)
        return answer_refusal(call, cut, refusal, error);

    g_autoptr(PlEstimateWarnings) remarks = NULL;
    if (!plan_only) {
        report.approximation = pl_approximate(call->system, cut, call->job, error);
        if (report.approximation)
            remarks = check_estimate(&report, error);
        if (!remarks)
            return FALSE;
        report.remarks = remarks;
    }
    report.exact = compare ? pl_steady_state(call->system, call->job, error) : NULL;
    if (compare && !report.exact)
        return FALSE;
    const char *prefix = pl_call_option(call, "save-parts");
    if (prefix && !save_parts(&report, prefix, error))
        return FALSE;
    show(&report);
    return TRUE;
}

const PlCommand pl_command_approx = {
    .name = "approx",
    .summary = N_("Estimate the throughputs by cutting the net into smaller subsystems"),
    .options =
        (const PlOption[]){
            {"cut", 0, "P,Q,...",
             N_("The places to cut through; by default the saved cut, or else a proposed one")},
            {"propose", 0, NULL, N_("Propose a cut even when the file has one")},
            {"plan", 0, NULL, N_("Show the cut and the expected sizes, and solve nothing")},
            {"exact", 0, NULL, N_("Solve the whole net too, and show the error")},
            {"seconds", 0, "S", N_("Spend this long on the proven range, instead of about a second")},
            {"save-parts", 0, "PREFIX", N_("Write PREFIX-subsystem-1.pnml, ... and PREFIX-skeleton.pnml")},
            {0},
        },
    .run = run,
};
