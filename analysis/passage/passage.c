#include "analysis/passage/passage.h"

#include <glib/gi18n.h>
#include <math.h>

#include "analysis/base/unconst.h"
#include "analysis/passage/ending.h"
#include "analysis/system/builder.h"
#include "analysis/system/node-set.h"

#define DEFAULT_WORK 1e10 /* some tens of seconds */

enum {
    DEFAULT_STATES = 200000,    /* past which simulating is quicker */
    DEFAULT_EVENTS = 400000000, /* some tens of seconds */
    MAX_KEPT = 6,               /* results on one system, of a few megabytes each */
};

const PlMethod pl_method_passage = {.name = N_("the passage time"),
                                    .supported = PL_FEATURES_DSPN | PL_FEATURES_GENERAL_TIMES |
                                                 PL_FEATURE_VARYING_ARC};

PlPassageRequest pl_passage_defaults(PlPassageKind kind)
{
    return (PlPassageRequest){
        .kind = kind,
        .max_states = DEFAULT_STATES,
        .max_work = DEFAULT_WORK,
        .sampling = {.seed = 1, .precision = 0.01, .level = 0.95, .max_events = DEFAULT_EVENTS}};
}

/* The system with an immediate of the lowest priority that fires once the condition holds, and marks a last
 * place that inhibits every transition. So nothing past the condition is explored. */
static PlSystem *stop_at(const PlSystem *system, const PlExpr *condition)
{
    g_autoptr(PlBuilder) builder = pl_builder_new_from(system);
    const guint32 stopped = pl_builder_add_place(builder, &(PlPlace){.name = "stopped"});
    for (guint32 t = 0; t < system->n_transitions; t++)
        if (!pl_is_timed(&system->transitions[t]))
            pl_builder_transition(builder, t)->priority++;
    const guint32 stop = pl_builder_add_transition(builder, &(PlTransition){.name = "stop",
                                                                            .timing = PL_IMMEDIATE,
                                                                            .rate = 1,
                                                                            .guard = condition,
                                                                            .servers = 1,
                                                                            .priority = 1});
    pl_builder_add_arc(builder, PL_ARC_OUTPUT, stopped, stop, 1);
    for (guint32 t = 0; t <= stop; t++)
        pl_builder_add_arc(builder, PL_ARC_INHIBITOR, stopped, t, 1);
    return pl_builder_finish(builder, NULL);
}

static gboolean has_stopped(const PlSystem *system, const gint32 *marking)
{
    return marking[system->n_places - 1] > 0;
}

/* One of `region` and `goal` is NULL. */
static PlAbsorption *solve(const PlSystem *system, const PlRegion *region, PlGoalFunc goal, double max_work,
                           PlJob *job, GError **error)
{
    g_auto(PlAbsorbingChain) chain = {0};
    PlBudget budget = {0, job->limits.max_memory};
    const gboolean built = region ? pl_tagged_chain(&chain, system, region, &budget, job, error)
                                  : pl_goal_chain(&chain, system, goal, &budget, job, error);
    return built ? pl_absorption_new(&chain, max_work, budget, job, error) : NULL;
}

static gboolean simulation_may_help(const GError *error)
{
    return !g_error_matches(error, PL_ERROR, PL_ERROR_CANCELLED) &&
           !g_error_matches(error, PL_ERROR, PL_ERROR_INVALID) &&
           !g_str_equal(pl_error_reason(error), "no-arrivals");
}

static PlPassage *find(const PlSystem *system, const PlRegion *region, PlGoalFunc goal,
                       const PlPassageRequest *request, PlJob *job, GError **error)
{
    g_autoptr(PlPassage) passage = g_atomic_rc_box_new0(PlPassage);
    if (request->method != PL_PASSAGE_SIMULATED) {
        g_autoptr(GError) failure = NULL;
        PlJob limited = *job;
        limited.limits.max_states = MIN(job->limits.max_states, request->max_states);
        passage->exact = solve(system, region, goal, request->max_work, &limited, &failure);
        if (passage->exact)
            return g_steal_pointer(&passage);
        if (request->method == PL_PASSAGE_EXACT || !simulation_may_help(failure)) {
            g_propagate_error(error, g_steal_pointer(&failure));
            return NULL;
        }
        passage->why_simulated = g_strdup(failure->message);
    }
    const gboolean sampled =
        region ? pl_sample_region(&passage->sampling, system, region, &request->sampling, job, error)
               : pl_sample_ends(&passage->sampling, system, goal, &request->sampling, job, error);
    return sampled ? g_steal_pointer(&passage) : NULL;
}

static PlPassage *compute(const PlSystem *system, const PlPassageRequest *request, PlJob *job, GError **error)
{
    if (request->kind == PL_PASSAGE_THROUGH) {
        g_auto(PlRegion) region = {0};
        return pl_region_init(&region, system, request->places, error)
                   ? find(system, &region, NULL, request, job, error)
                   : NULL;
    }
    if (request->kind == PL_PASSAGE_COMPLETION)
        return find(system, NULL, pl_is_proper_end, request, job, error);
    g_autoptr(PlSystem) stopping = stop_at(system, request->condition);
    return find(stopping, NULL, has_stopped, request, job, error);
}

static void passage_clear(gpointer data)
{
    PlPassage *passage = data;
    g_clear_pointer(&passage->exact, pl_absorption_free);
    g_clear_pointer(&passage->sampling.samples, pl_samples_free);
    g_free(passage->why_simulated);
}

void pl_passage_unref(PlPassage *passage)
{
    g_atomic_rc_box_release_full(passage, passage_clear);
}

/* The results kept on a system. A request does not fit in the argument of a PlAnalysis. */

typedef struct {
    PlPassageRequest request; /* with places of its own */
    PlExpr *condition;
    guint64 max_states;
    PlPassage *passage;
} Entry;

typedef struct {
    GMutex lock;
    Entry entries[MAX_KEPT];
    guint next;
} Recent;

static void entry_clear(Entry *entry)
{
    pl_nodes_clear(&entry->request.places);
    g_clear_pointer(&entry->condition, pl_expr_unref);
    g_clear_pointer(&entry->passage, pl_passage_unref);
}

static gpointer recent_new(G_GNUC_UNUSED const PlSystem *system, G_GNUC_UNUSED guint64 argument,
                           G_GNUC_UNUSED PlJob *job, G_GNUC_UNUSED GError **error)
{
    Recent *recent = g_new0(Recent, 1);
    g_mutex_init(&recent->lock);
    return recent;
}

static void recent_free(gpointer data)
{
    Recent *recent = data;
    for (guint i = 0; i < MAX_KEPT; i++)
        entry_clear(&recent->entries[i]);
    g_mutex_clear(&recent->lock);
    g_free(recent);
}

static gboolean answers(const Entry *entry, const PlPassageRequest *request, const PlJob *job)
{
    const PlPassageRequest *own = &entry->request;
    if (!entry->passage || own->kind != request->kind || !pl_nodes_same(own->places, request->places) ||
        !pl_expr_equal(entry->condition, request->condition))
        return FALSE;
    if (entry->passage->exact)
        return request->method != PL_PASSAGE_SIMULATED;
    const PlSamplingOptions *a = &own->sampling, *b = &request->sampling;
    return own->method == request->method && own->max_work == request->max_work &&
           own->max_states == request->max_states && entry->max_states == job->limits.max_states &&
           a->seed == b->seed && a->precision == b->precision && a->level == b->level &&
           a->max_events == b->max_events;
}

static PlPassage *recall(Recent *recent, const PlPassageRequest *request, const PlJob *job)
{
    PlPassage *found = NULL;
    g_mutex_lock(&recent->lock);
    for (guint i = 0; i < MAX_KEPT && !found; i++)
        if (answers(&recent->entries[i], request, job))
            found = g_atomic_rc_box_acquire(recent->entries[i].passage);
    g_mutex_unlock(&recent->lock);
    return found;
}

static void keep(Recent *recent, const PlPassageRequest *request, const PlJob *job, PlPassage *passage)
{
    g_mutex_lock(&recent->lock);
    Entry *entry = &recent->entries[recent->next++ % MAX_KEPT];
    entry_clear(entry);
    *entry = (Entry){*request, request->condition ? pl_expr_ref(request->condition) : NULL,
                     job->limits.max_states, g_atomic_rc_box_acquire(passage)};
    entry->request.places = pl_nodes_copy(request->places);
    g_mutex_unlock(&recent->lock);
}

PlPassage *pl_passage(const PlSystem *system, const PlPassageRequest *request, PlJob *job, GError **error)
{
    static const PlAnalysis analysis = {PL_SCOPE_ALL, recent_new, recent_free};
    if (!pl_method_check(&pl_method_passage, system, error))
        return NULL;
    Recent *recent = pl_unconst(pl_system_result(system, &analysis, 0, job, error));
    if (!recent)
        return NULL;
    PlPassage *passage = recall(recent, request, job);
    if (!passage && (passage = compute(system, request, job, error)))
        keep(recent, request, job, passage);
    return passage;
}

static PlEstimate exactly(double value)
{
    return (PlEstimate){value, value, value};
}

PlEstimate pl_passage_cdf(const PlPassage *passage, double time)
{
    return passage->exact ? exactly(pl_absorption_cdf(passage->exact, time))
                          : pl_samples_cdf(passage->sampling.samples, time);
}

PlEstimate pl_passage_quantile(const PlPassage *passage, double level)
{
    return passage->exact ? exactly(pl_absorption_quantile(passage->exact, level))
                          : pl_samples_quantile(passage->sampling.samples, level);
}

PlEstimate pl_passage_conditional_mean(const PlPassage *passage)
{
    return passage->exact ? exactly(passage->exact->mean) : pl_samples_mean(passage->sampling.samples);
}

PlEstimate pl_passage_mean(const PlPassage *passage)
{
    return pl_passage_cdf(passage, INFINITY).mean < 1 ? exactly(INFINITY)
                                                      : pl_passage_conditional_mean(passage);
}

/* As the term of a measure, so that its names mean what they do in any measure. */
PlExpr *pl_passage_condition(const PlNet *net, const PlSystem *system, const char *text, GError **error)
{
    g_autoptr(GError) fault = NULL;
    g_autoptr(PlSystem) extended = NULL;
    if (pl_expr_check(text, PL_EXPR_MARKING, NULL, &fault)) {
        g_autoptr(PlNet) copy = pl_net_copy(net);
        g_autofree char *formula = g_strdup_printf("P{%s}", text);
        pl_net_add_definition(copy, PL_MEASURE, text, formula);
        extended = pl_system_compile(copy, system, &fault);
    }
    if (!extended) {
        pl_fail(error, PL_ERROR_USAGE, "%s", fault->message);
        return NULL;
    }
    guint count;
    return pl_expr_ref(pl_expr_terms(extended->measures[extended->n_measures - 1].expr, &count)->reward);
}
