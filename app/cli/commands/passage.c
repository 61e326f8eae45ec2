/* passage: a response time, the time until a condition holds, or the completion time. */
#include "analysis/passage/passage.h"

#include <glib/gi18n.h>
#include <math.h>

#include "analysis/base/text.h"
#include "analysis/passage/critical-path.h"
#include "analysis/passage/ending.h"
#include "analysis/system/origins.h"
#include "app/cli/commands/commands.h"
#include "app/cli/table.h"

#define DEFAULT_QUANTILES "0.5,0.9,0.95,0.99"
#define CURVE_END 0.999 /* the share of the passages that --steps covers */

/* Numbers, with their spelling. */
typedef struct {
    GStrv texts;
    double *values;
    guint n;
} Numbers;

static void numbers_clear(Numbers *numbers)
{
    g_strfreev(numbers->texts);
    g_free(numbers->values);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Numbers, numbers_clear)

typedef struct {
    const PlPassage *passage;
    const PlCriticalPath *path; /* of a completion time; else NULL */
    Numbers levels, deadlines;
    guint64 steps;
} Answer;

static gboolean read_numbers(Numbers *numbers, const char *list, gboolean are_levels, GError **error)
{
    numbers->texts = g_strsplit(list ? list : "", ",", -1);
    numbers->n = g_strv_length(numbers->texts);
    numbers->values = g_new(double, numbers->n);
    for (guint i = 0; i < numbers->n; i++) {
        double *value = &numbers->values[i];
        if (!pl_parse_number(g_strstrip(numbers->texts[i]), value) ||
            (are_levels ? *value <= 0 || *value >= 1 : *value < 0))
            return pl_fail(error, PL_ERROR_USAGE,
                           are_levels ? _("--quantiles takes numbers between 0 and 1, not “%s”")
                                      : _("--deadline takes times from 0, not “%s”"),
                           numbers->texts[i]);
    }
    return TRUE;
}

static gboolean read_places(const PlCall *call, const char *list, PlNodes *places, GError **error)
{
    g_auto(GStrv) names = g_strsplit(list, ",", -1);
    for (guint i = 0; names[i]; i++) {
        const PlNode *node = pl_net_find_node(call->net, g_strstrip(names[i]));
        const PlInstances instances =
            pl_instances(call->system, PL_PLACE, node ? node->element.id : PL_NO_ID);
        if (instances.n == 0)
            return pl_fail(error, PL_ERROR_USAGE, _("there is no place named “%s”"), names[i]);
        for (guint k = 0; k < instances.n; k++)
            pl_nodes_add(places, instances.at[k]);
    }
    pl_nodes_sort(places);
    return places->n > 0 || pl_fail(error, PL_ERROR_USAGE, _("--through takes the names of places"));
}

static gboolean read_method(const PlCall *call, PlPassageRequest *request, GError **error)
{
    static const char *const methods[] = {"auto", "exact", "simulate", NULL};
    guint method = PL_PASSAGE_BEST;
    const gboolean read =
        pl_call_choice(call, "method", methods, &method, error) &&
        pl_call_number(call, "precision", 1e-6, 1, &request->sampling.precision, error) &&
        pl_call_count(call, "seed", 0, G_MAXUINT64, &request->sampling.seed, error) &&
        pl_call_count(call, "max-events", 1, G_MAXUINT64, &request->sampling.max_events, error);
    request->method = (PlPassageMethod)method;
    return read;
}

static double curve_time(const Answer *answer, guint64 step)
{
    const double reached = pl_passage_cdf(answer->passage, INFINITY).mean;
    return pl_passage_quantile(answer->passage, CURVE_END * reached).mean * (double)step /
           (double)answer->steps;
}

static void write_figure(PlJson *json, const char *key, const PlPassage *passage, PlEstimate figure)
{
    pl_json_object(json, key);
    pl_json_number(json, "value", figure.mean);
    pl_json_number(json, "low", figure.low);
    pl_json_number(json, "high", figure.high);
    pl_json_string(json, "quality", passage->exact ? "exact" : "estimate");
    pl_json_end(json);
}

static void write_json(PlJson *json, const PlSystem *system, const Answer *answer)
{
    const PlPassage *passage = answer->passage;
    pl_json_string(json, "method", passage->exact ? "exact" : "simulate");
    pl_json_integer(json, "states", passage->exact ? passage->exact->n_states : 0);
    pl_json_integer(json, "events", (gint64)passage->sampling.events);
    pl_json_boolean(json, "precise", passage->exact || passage->sampling.precise);
    write_figure(json, "mean", passage, pl_passage_mean(passage));
    write_figure(json, "probability", passage, pl_passage_cdf(passage, INFINITY));
    write_figure(json, "conditional_mean", passage, pl_passage_conditional_mean(passage));
    pl_json_object(json, "quantiles");
    for (guint i = 0; i < answer->levels.n; i++)
        write_figure(json, answer->levels.texts[i], passage,
                     pl_passage_quantile(passage, answer->levels.values[i]));
    pl_json_end(json);
    pl_json_object(json, "deadlines");
    for (guint i = 0; i < answer->deadlines.n; i++)
        write_figure(json, answer->deadlines.texts[i], passage,
                     pl_passage_cdf(passage, answer->deadlines.values[i]));
    pl_json_end(json);
    pl_json_array(json, "curve");
    for (guint64 i = 0; answer->steps > 0 && i <= answer->steps; i++) {
        const double time = curve_time(answer, i);
        pl_json_object(json, NULL);
        pl_json_number(json, "time", time);
        write_figure(json, "probability", passage, pl_passage_cdf(passage, time));
        pl_json_end(json);
    }
    pl_json_end(json);
    if (answer->path) {
        pl_json_object(json, "slowest_path");
        pl_json_names(json, "places", system, PL_PLACE, answer->path->places);
        pl_json_names(json, "transitions", system, PL_TRANSITION, answer->path->transitions);
        pl_json_number(json, "frequency", answer->path->frequency);
        pl_json_end(json);
    }
}

static void add_row(PlTable *table, const PlPassage *passage, const char *label, PlEstimate figure)
{
    pl_table_text(table, label);
    pl_table_number(table, figure.mean);
    if (!passage->exact) {
        pl_table_number(table, figure.low);
        pl_table_number(table, figure.high);
    }
}

static void add_deadline(PlTable *table, const PlPassage *passage, double time)
{
    g_autofree char *label = g_strdup_printf(_("probability within %s"), pl_number(time).text);
    add_row(table, passage, label, pl_passage_cdf(passage, time));
}

static void print_table(const PlSystem *system, PlPassageKind kind, const Answer *answer)
{
    static const char *const titles[] = {N_("Response time"), N_("Time until it holds"),
                                         N_("Completion time")};
    const PlPassage *passage = answer->passage;
    g_autoptr(PlTable) table = pl_table_new(_(titles[kind]), passage->exact ? _("Exact") : _("Estimate"),
                                            passage->exact ? NULL : _("Low"), _("High"), NULL);
    add_row(table, passage, _("mean"), pl_passage_mean(passage));
    if (isinf(pl_passage_mean(passage).mean)) {
        add_row(table, passage, _("probability of getting there"), pl_passage_cdf(passage, INFINITY));
        add_row(table, passage, _("mean when it does"), pl_passage_conditional_mean(passage));
    }
    for (guint i = 0; i < answer->levels.n; i++) {
        g_autofree char *label = g_strdup_printf(_("quantile %s"), answer->levels.texts[i]);
        add_row(table, passage, label, pl_passage_quantile(passage, answer->levels.values[i]));
    }
    for (guint i = 0; i < answer->deadlines.n; i++)
        add_deadline(table, passage, answer->deadlines.values[i]);
    for (guint64 i = 0; answer->steps > 0 && i <= answer->steps; i++)
        add_deadline(table, passage, curve_time(answer, i));
    pl_table_print(table);
    if (!passage->exact)
        pl_print(_("\n95%% confidence intervals, from %s firings.\n"),
                 pl_count(passage->sampling.events).text);
    if (passage->why_simulated)
        pl_print(_("No exact answer: %s.\n"), passage->why_simulated);
    if (answer->path && answer->path->runs > 0) {
        g_autofree char *names = pl_nodes_names(system, PL_TRANSITION, answer->path->transitions);
        pl_print(_("\nThe slowest path, in about %.0f%% of the runs: %s.\n"), 100 * answer->path->frequency,
                 names);
    }
}

static gboolean check_ends(const PlCall *call, GError **error)
{
    const PlEnding *ending = pl_ending(call->system, call->job, error);
    return ending && (ending->ends != PL_ENDS_NEVER ||
                      pl_fail(error, PL_ERROR_USAGE,
                              _("no proper end of the net was found; give --through or --until")));
}

static gboolean run(const PlCall *call, GError **error)
{
    const char *through = pl_call_option(call, "through"), *until = pl_call_option(call, "until");
    const char *quantiles = pl_call_option(call, "quantiles");
    if (through && until)
        return pl_fail(error, PL_ERROR_USAGE, _("give --through or --until, not both"));
    PlPassageRequest request = pl_passage_defaults(through ? PL_PASSAGE_THROUGH
                                                   : until ? PL_PASSAGE_UNTIL
                                                           : PL_PASSAGE_COMPLETION);
    g_auto(Numbers) levels = {0};
    g_auto(Numbers) deadlines = {0};
    g_auto(PlNodes) places = {0};
    g_autoptr(PlExpr) condition = NULL;
    guint64 steps = 0;
    if (!read_numbers(&levels, quantiles ? quantiles : DEFAULT_QUANTILES, TRUE, error) ||
        !read_numbers(&deadlines, pl_call_option(call, "deadline"), FALSE, error) ||
        !pl_call_count(call, "steps", 1, 1000, &steps, error) || !read_method(call, &request, error) ||
        (through && !read_places(call, through, &places, error)) ||
        (until && !(condition = pl_passage_condition(call->net, call->system, until, error))) ||
        (!through && !until && !check_ends(call, error)))
        return FALSE;
    request.places = places;
    request.condition = condition;
    for (guint i = 0; quantiles && i < levels.n; i++)
        request.sampling.level = i == 0 ? levels.values[0] : MAX(request.sampling.level, levels.values[i]);
    if (request.method == PL_PASSAGE_EXACT || pl_call_option(call, "max-states"))
        request.max_states = call->job->limits.max_states;
    g_autoptr(PlPassage) passage = pl_passage(call->system, &request, call->job, error);
    Answer answer = {passage, NULL, levels, deadlines, steps};
    if (!passage || (!through && !until && !(answer.path = pl_critical_path(call->system, call->job, error))))
        return FALSE;
    if (!passage->exact && !passage->sampling.precise)
        pl_call_warn(call, _("the precision was not reached in %s firings; raise --max-events"),
                     pl_count(passage->sampling.events).text);
    if (call->json)
        write_json(call->json, call->system, &answer);
    else
        print_table(call->system, request.kind, &answer);
    return TRUE;
}

const PlCommand pl_command_passage = {
    .name = "passage",
    .summary = N_("Give the distribution of a response time, a time to failure or the completion time"),
    .options =
        (const PlOption[]){
            {"through", 0, "P,Q,…", N_("The time that a token takes through these places")},
            {"until", 0, "CONDITION", N_("The time from the start until the marking meets this")},
            {"quantiles", 0, "LEVELS", N_("Levels between 0 and 1 (default 0.5,0.9,0.95,0.99)")},
            {"deadline", 0, "TIMES", N_("Give the probability of finishing within each of these")},
            {"steps", 0, "N", N_("Give the distribution function in this many equal steps")},
            {"method", 0, "NAME", N_("auto (default), exact or simulate")},
            {"precision", 0, "R", N_("The relative half-width at which a simulation stops (default 0.01)")},
            {"seed", 0, "N", N_("The seed of a simulation (default 1)")},
            {"max-events", 0, "N", N_("Stop a simulation after about this many firings")},
            {0}},
    .run = run,
};
