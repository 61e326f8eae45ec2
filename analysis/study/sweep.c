#include "analysis/study/sweep.h"

#include <glib/gi18n.h>
#include <locale.h>
#include <math.h>
#include <string.h>

#include "analysis/base/text.h"
#include "analysis/base/unconst.h"
#include "analysis/study/budgets.h"
#include "analysis/study/scenario-evaluation.h"
#include "analysis/system/origins.h"

typedef struct {
    const PlNet *net;
    const PlSweepRequest *request;
    PlSweep *sweep;
} Work;

static char *title_of_transition(const PlNode *node)
{
    switch (node->timing) {
    case PL_IMMEDIATE:
        return g_strdup_printf(_("Weight of %s"), node->name);
    case PL_DETERMINISTIC:
        return g_strdup_printf(_("Delay of %s"), node->name);
    case PL_GENERAL:
        return g_strdup_printf(_("Mean time of %s"), node->name);
    case PL_UNTIMED:
    case PL_EXPONENTIAL:
        return g_strdup_printf(node->value_is_mean ? _("Mean time of %s") : _("Rate of %s"), node->name);
    }
    g_return_val_if_reached(NULL);
}

char *pl_sweep_title(const PlNet *net, const char *name)
{
    const PlNode *node = pl_net_find_parameter(net, name) ? NULL : pl_net_find_node(net, name);
    if (!node)
        return g_strdup(name);
    return node->element.kind == PL_PLACE ? g_strdup_printf(_("Tokens in %s"), name)
                                          : title_of_transition(node);
}

/* The method of evaluation behind one of the sweep's curves. The lower bound never comes from growth: on a
 * small net that ends at the exact value, which is no curve of its own. */
static PlEvaluationMethod method_behind(const PlSweep *sweep, PlSweepMethod method)
{
    static const PlEvaluationMethod METHODS[PL_N_SWEEP_METHODS] = {[PL_SWEEP_LOWER] = PL_BY_LP,
                                                                   [PL_SWEEP_LP] = PL_BY_SLOWEST_SUBNET,
                                                                   [PL_SWEEP_COMPONENTS] = PL_BY_COMPONENTS,
                                                                   [PL_SWEEP_GROW] = PL_BY_GROWTH,
                                                                   [PL_SWEEP_APPROX] = PL_BY_DECOMPOSITION,
                                                                   [PL_SWEEP_EXACT] = PL_BY_SOLUTION,
                                                                   [PL_SWEEP_SIMULATION] = PL_BY_SIMULATION};
    const guint subnet_methods = PL_SWEEP_BIT(PL_SWEEP_COMPONENTS) | PL_SWEEP_BIT(PL_SWEEP_GROW);
    return method == PL_SWEEP_LOWER && (sweep->methods & subnet_methods) ? PL_BY_COMPONENTS : METHODS[method];
}

PlQuality pl_sweep_quality(PlSweepMethod method)
{
    if (method == PL_SWEEP_EXACT)
        return PL_EXACT;
    return method == PL_SWEEP_APPROX || method == PL_SWEEP_SIMULATION ? PL_ESTIMATE : PL_BOUND;
}

static void take_figure(PlSweep *sweep, PlSweepCase *item, PlSweepMethod method, const PlFigure *figure)
{
    if (method == PL_SWEEP_LOWER)
        item->figure[method] = figure->low;
    else
        item->figure[method] = pl_sweep_quality(method) == PL_BOUND ? figure->high : figure->value;
    if (method == PL_SWEEP_SIMULATION) {
        item->simulation_low = figure->low;
        item->simulation_high = figure->high;
    }
    if (!figure->reason)
        return;
    item->why_not[method] = g_strdup(figure->reason->message);
    item->reason_code[method] = pl_error_reason(figure->reason);
    if (g_error_matches(figure->reason, PL_ERROR, PL_ERROR_LIMIT))
        g_atomic_int_set(&sweep->limited, TRUE);
}

static void add_drawn_nodes(GArray *ids, const PlSystem *system, PlKind kind, PlNodes nodes)
{
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    for (guint i = 0; i < nodes.n; i++) {
        const PlId id = pl_origin(system, kind, nodes.at[i]).id;
        if (id != PL_NO_ID && g_hash_table_add(seen, GUINT_TO_POINTER(id)))
            g_array_append_val(ids, id);
    }
}

/* As drawn nodes, since the cases have different systems. */
static GArray *subnet_of(const PlSystem *system, const PlBottleneck *bottleneck)
{
    GArray *ids = g_array_new(FALSE, FALSE, sizeof(PlId));
    add_drawn_nodes(ids, system, PL_PLACE, bottleneck->where.places);
    add_drawn_nodes(ids, system, PL_TRANSITION, bottleneck->where.transitions);
    return ids;
}

/* In English, whatever the user's language. Only the calling thread changes its locale. */
static char *untranslated_name(const PlSystem *system, const PlBottleneck *bottleneck)
{
    locale_t neutral = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    locale_t previous = uselocale(neutral);
    char *name = pl_bottleneck_name(system, bottleneck);
    uselocale(previous);
    freelocale(neutral);
    return name;
}

static void take_case(guint index, const PlSystem *system, const PlEvaluation *evaluation, PlJob *job,
                      gpointer data)
{
    const Work *work = data;
    PlSweep *sweep = work->sweep;
    PlSweepCase *item = &sweep->cases[index];
    for (PlSweepMethod method = 0; method < PL_N_SWEEP_METHODS; method++)
        if (sweep->methods & PL_SWEEP_BIT(method))
            take_figure(sweep, item, method, &evaluation->figures[method_behind(sweep, method)]);

    /* Every sweep names the slowest subnet, even that of a measure. */
    const guint32 reference = pl_first_instance(system, PL_TRANSITION, work->request->reference);
    const PlBottleneck *bottleneck = pl_bottleneck(system, reference, job, NULL);
    if (bottleneck && bottleneck->kind != PL_BOTTLENECK_NONE) {
        item->slowest = pl_bottleneck_name(system, bottleneck);
        item->slowest_in_csv = untranslated_name(system, bottleneck);
        g_array_unref(item->subnet);
        item->subnet = subnet_of(system, bottleneck);
    }
}

static gboolean same_ids(const GArray *a, const GArray *b)
{
    return a->len == b->len && (a->len == 0 || memcmp(a->data, b->data, a->len * sizeof(PlId)) == 0);
}

/* Whether a subnet is as slow, in a case, as the one that the linear program happened to end on. */
static gboolean ties(const Work *work, guint index, const GArray *subnet, PlJob *job)
{
    g_autoptr(PlSystem) system =
        pl_scenario_compile(work->sweep->scenarios->pdata[index], work->net, NULL, NULL);
    const guint32 reference = pl_first_instance(system, PL_TRANSITION, work->request->reference);
    const PlBottleneck *slowest = pl_bottleneck(system, reference, job, NULL);
    const GPtrArray *others = slowest ? pl_runners_up(system, reference, job, NULL) : NULL;
    for (guint i = 0; others && i < others->len; i++) {
        const PlBottleneck *other = others->pdata[i];
        g_autoptr(GArray) ids = subnet_of(system, other);
        if (pl_bottleneck_ties(slowest, other->upper) && same_ids(ids, subnet))
            return TRUE;
    }
    return FALSE;
}

static void mark_changes(const Work *work, PlJob *job)
{
    for (guint i = 1; i < work->sweep->n_cases; i++) {
        PlSweepCase *item = &work->sweep->cases[i];
        const PlSweepCase *before = item - 1;
        if (same_ids(item->subnet, before->subnet))
            continue;
        item->changes = !ties(work, i, before->subnet, job);
        if (!item->changes) {
            pl_set_text(&item->slowest, before->slowest);
            pl_set_text(&item->slowest_in_csv, before->slowest_in_csv);
            g_array_unref(item->subnet);
            item->subnet = g_array_ref(before->subnet);
        }
    }
}

static PlSweep *new_sweep(const PlNet *net, const PlSweepRequest *request)
{
    PlSweep *sweep = g_atomic_rc_box_new(PlSweep);
    const guint count = request->values->len;
    *sweep = (PlSweep){.name = g_strdup(request->name),
                       .title = pl_sweep_title(net, request->name),
                       .reference = g_strdup(pl_net_node(net, request->reference)->name),
                       .measure = g_strdup(request->measure),
                       .methods = request->methods,
                       .scenarios = g_ptr_array_new_with_free_func((GDestroyNotify)pl_scenario_free),
                       .cases = g_new(PlSweepCase, count),
                       .n_cases = count};
    for (guint i = 0; i < count; i++) {
        sweep->cases[i] = (PlSweepCase){.value = g_array_index(request->values, double, i),
                                        .simulation_low = NAN,
                                        .simulation_high = NAN,
                                        .subnet = g_array_new(FALSE, FALSE, sizeof(PlId))};
        for (PlSweepMethod method = 0; method < PL_N_SWEEP_METHODS; method++)
            sweep->cases[i].figure[method] = NAN;
        PlScenario *scenario = pl_scenario_new();
        pl_scenario_assign_number(scenario, request->name, sweep->cases[i].value);
        g_ptr_array_add(sweep->scenarios, scenario);
    }
    return sweep;
}

static void clear_sweep(gpointer data)
{
    PlSweep *sweep = data;
    for (guint i = 0; i < sweep->n_cases; i++) {
        for (PlSweepMethod method = 0; method < PL_N_SWEEP_METHODS; method++)
            g_free(sweep->cases[i].why_not[method]);
        g_free(sweep->cases[i].slowest);
        g_free(sweep->cases[i].slowest_in_csv);
        g_array_unref(sweep->cases[i].subnet);
    }
    g_free(sweep->cases);
    g_ptr_array_unref(sweep->scenarios);
    g_free(sweep->name);
    g_free(sweep->title);
    g_free(sweep->reference);
    g_free(sweep->measure);
}

PlSweep *pl_sweep_ref(const PlSweep *sweep)
{
    return g_atomic_rc_box_acquire(pl_unconst(sweep));
}

void pl_sweep_unref(PlSweep *sweep)
{
    g_atomic_rc_box_release_full(sweep, clear_sweep);
}

PlSweep *pl_sweep_run(const PlNet *net, const PlSweepRequest *request, PlJob *job, GError **error)
{
    const PlNode *reference = pl_net_node(net, request->reference);
    if (!reference || reference->element.kind != PL_TRANSITION) {
        pl_fail(error, PL_ERROR_USAGE, _("choose a transition for the sweep to measure"));
        return NULL;
    }
    g_autoptr(PlSweep) sweep = new_sweep(net, request);
    PlEvaluationRequest each = {.quantity = {request->reference, request->measure}};
    for (PlSweepMethod method = 0; method < PL_N_SWEEP_METHODS; method++)
        if (sweep->methods & PL_SWEEP_BIT(method))
            each.methods |= PL_BY(method_behind(sweep, method));

    Work work = {net, request, sweep};
    PlJob limited = *job;
    limited.limits.max_states = request->max_states ? request->max_states : PL_BUDGET_CASE_STATES;
    if (!pl_evaluate_scenarios(net, sweep->scenarios, &each, take_case, &work, &limited, error))
        return NULL;
    mark_changes(&work, job);
    return pl_job_continues(job, error) ? g_steal_pointer(&sweep) : NULL;
}
