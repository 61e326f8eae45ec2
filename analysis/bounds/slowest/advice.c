#include "analysis/bounds/slowest/advice.h"

#include <glib/gi18n.h>
#include <math.h>

#include "analysis/base/text.h"
#include "analysis/bounds/slowest/change.h"
#include "analysis/net/edit.h"
#include "analysis/structure/classes/conflicts.h"
#include "analysis/system/node-set.h"
#include "analysis/system/origins.h"
#include "analysis/system/time-edit.h"

/* Changes are tried on this many nodes in all, within these numbers of changes. */
#define ADVICE_WORK 12000
#define MIN_CHANGES 6
#define MAX_CHANGES 60

#define MAX_TERMS 4 /* of an invariant in a sentence */

/* Adds a change with a guess at its bound, which decides whether it is tried. */
static void propose(GArray *changes, const PlBottleneck *slowest, PlChangeKind kind, guint32 node)
{
    PlAdvice change = {.kind = kind, .node = node};
    change.upper = pl_change_extrapolate(slowest, &change, pl_change_none(kind), pl_change_none(kind) + 1);
    g_array_append_val(changes, change);
}

static void propose_all(const PlSystem *system, const PlBottleneck *slowest, GArray *changes)
{
    /* Places with tokens come first, since that is where a modeller would add one. */
    for (guint i = 0; i < 2 * slowest->where.places.n; i++) {
        const guint32 p = slowest->where.places.at[i % slowest->where.places.n];
        const PlPlace *place = &system->places[p];
        if ((place->tokens > 0) == (i < slowest->where.places.n) &&
            place->tokens < MIN(place->capacity, PL_MAX_TOKENS))
            propose(changes, slowest, PL_CHANGE_TOKEN, p);
    }
    for (guint i = 0; i < slowest->supplies->len; i++) {
        const PlSupply *supply = &g_array_index(slowest->supplies, PlSupply, i);
        const PlTransition *server =
            supply->kind == PL_SUPPLY_SERVERS ? &system->transitions[supply->node] : NULL;
        if (server && server->servers < PL_MAX_TOKENS && server->inputs.n > 0 && !server->rate_expr)
            propose(changes, slowest, PL_CHANGE_SERVER, supply->node);
        if (supply->kind == PL_SUPPLY_ROOM && system->places[supply->node].capacity < PL_MAX_TOKENS)
            propose(changes, slowest, PL_CHANGE_ROOM, supply->node);
    }
    for (guint i = 0; i < slowest->demands->len; i++) {
        const guint32 t = g_array_index(slowest->demands, PlDemand, i).transition;
        const PlConflicts *conflicts = pl_equal_conflicts(system);
        const guint32 set = conflicts->set_of[t];
        for (guint32 j = conflicts->first[set];
             j < conflicts->first[set + 1] && !system->transitions[t].rate_expr; j++)
            propose(changes, slowest, PL_CHANGE_FASTER, conflicts->members[j]);
    }
}

static gboolean lies_within(PlSemiflow semiflow, PlNodes places)
{
    for (guint i = 0; i < semiflow.n; i++)
        if (pl_nodes_position(places, semiflow.at[i].node) == PL_NONE)
            return FALSE;
    return TRUE;
}

static gboolean find_side_effects(const PlSystem *system, const PlBottleneck *slowest, GArray *changes,
                                  PlJob *job, GError **error)
{
    g_autofree PlAdvice **token_in = g_new0(PlAdvice *, system->n_places + 1);
    gboolean any = FALSE;
    for (guint i = 0; i < changes->len; i++) {
        PlAdvice *change = &g_array_index(changes, PlAdvice, i);
        if (change->kind == PL_CHANGE_TOKEN) {
            token_in[change->node] = change;
            any = TRUE;
        }
    }
    const PlSemiflows *semiflows = any ? pl_few_semiflows(system, PL_PLACE, job, error) : NULL;
    for (guint k = 0; semiflows && k < semiflows->n; k++) {
        const PlSemiflow semiflow = semiflows->at[k];
        if (lies_within(semiflow, slowest->where.places))
            continue;
        for (guint i = 0; i < semiflow.n; i++) {
            PlAdvice *token = token_in[semiflow.at[i].node];
            if (token && (token->n_raised++ == 0 || semiflow.n < token->raised.n))
                token->raised = semiflow;
        }
    }
    return !any || semiflows;
}

static int compare_side_effects(const PlAdvice *a, const PlAdvice *b)
{
    return (a->n_raised > 0) - (b->n_raised > 0);
}

static int compare_bounds(const PlAdvice *a, const PlAdvice *b)
{
    return (a->upper < b->upper * (1 - PL_BOUND_TIE)) - (b->upper < a->upper * (1 - PL_BOUND_TIE));
}

static int best_first(gconstpointer a, gconstpointer b)
{
    return compare_bounds(a, b) ? compare_bounds(a, b) : compare_side_effects(a, b);
}

static int side_effects_last(gconstpointer a, gconstpointer b)
{
    return compare_side_effects(a, b) ? compare_side_effects(a, b) : compare_bounds(a, b);
}

/* Keeps the first `most`, of which tokens take at most half while other changes are left. */
static void keep_a_mix(GArray *changes, guint most)
{
    guint tokens = 0;
    for (guint i = 0; i < changes->len && changes->len > most;)
        if (g_array_index(changes, PlAdvice, i).kind == PL_CHANGE_TOKEN && ++tokens > most / 2)
            g_array_remove_index(changes, i);
        else
            i++;
    g_array_set_size(changes, MIN(changes->len, most));
}

/* A token in an empty place that does no better than one listed before adds nothing to the list. */
static void drop_equivalent_tokens(const PlSystem *system, GArray *changes)
{
    double listed = NAN;
    for (guint i = 0; i < changes->len;) {
        const PlAdvice *change = &g_array_index(changes, PlAdvice, i);
        const gboolean token = change->kind == PL_CHANGE_TOKEN;
        if (token && system->marking[change->node] == 0 && change->upper >= listed * (1 - PL_BOUND_TIE)) {
            g_array_remove_index(changes, i);
            continue;
        }
        listed = token ? change->upper : listed;
        i++;
    }
}

static void clear_advice(gpointer advice)
{
    pl_bottleneck_free(((PlAdvice *)advice)->successor);
}

static gpointer compute_advice(const PlSystem *system, guint64 argument, PlJob *job, GError **error)
{
    const guint32 reference = (guint32)argument;
    const PlBottleneck *slowest = pl_bottleneck(system, reference, job, error);
    if (!slowest)
        return NULL;
    g_autoptr(GArray) changes = g_array_new(FALSE, FALSE, sizeof(PlAdvice));
    g_array_set_clear_func(changes, clear_advice);
    if (slowest->kind != PL_BOTTLENECK_NONE)
        propose_all(system, slowest, changes);
    if (!find_side_effects(system, slowest, changes, job, error))
        return NULL;
    g_array_sort(changes, best_first);
    const guint affordable = ADVICE_WORK / (system->n_places + system->n_transitions);
    keep_a_mix(changes, CLAMP(affordable, MIN_CHANGES, MAX_CHANGES));

    for (guint i = 0; i < changes->len; i++) {
        PlAdvice *change = &g_array_index(changes, PlAdvice, i);
        pl_job_report(job, (double)i / changes->len, _("Trying changes"));
        g_autoptr(PlBottleneck) after =
            pl_change_try(system, reference, change, pl_change_none(change->kind) + 1, job, error);
        if (!after)
            return NULL;
        change->upper = after->upper;
    }
    g_array_sort(changes, best_first);
    guint kept = 0;
    while (kept < changes->len &&
           g_array_index(changes, PlAdvice, kept).upper > slowest->upper * (1 + PL_BOUND_TIE))
        kept++;
    const gboolean stops = slowest->kind == PL_BOTTLENECK_STOPS, helps = kept > 0 || stops;
    while (!helps && kept < changes->len &&
           g_array_index(changes, PlAdvice, kept).upper >= slowest->upper * (1 - PL_BOUND_TIE))
        kept++;
    g_array_set_size(changes, kept);
    if (!stops)
        drop_equivalent_tokens(system, changes);
    keep_a_mix(changes, PL_MAX_ADVICE);
    g_array_sort(changes, side_effects_last);

    for (guint i = 0; i < changes->len && !stops; i++)
        if (!pl_change_find_takeover(system, reference, slowest, &g_array_index(changes, PlAdvice, i), job,
                                     error))
            return NULL;
    return g_steal_pointer(&changes);
}

const GArray *pl_advice(const PlSystem *system, guint32 reference, PlJob *job, GError **error)
{
    static const PlAnalysis analysis = {PL_SCOPE_ALL, compute_advice, (GDestroyNotify)g_array_unref};
    return pl_system_result(system, &analysis, reference, job, error);
}

char *pl_advice_title(const PlSystem *system, const PlAdvice *advice)
{
    switch (advice->kind) {
    case PL_CHANGE_TOKEN:
        return g_strdup_printf(_("Add a token to %s"), system->places[advice->node].name);
    case PL_CHANGE_ROOM:
        return g_strdup_printf(_("Make room for one more in %s"), system->places[advice->node].name);
    case PL_CHANGE_SERVER:
        return g_strdup_printf(_("Add a server to %s"), system->transitions[advice->node].name);
    case PL_CHANGE_FASTER:
        break;
    }
    return g_strdup_printf(_("Make %s twice as fast"), system->transitions[advice->node].name);
}

char *pl_advice_takeover(const PlSystem *system, const PlAdvice *advice)
{
    if (!advice->successor)
        return NULL;
    g_autofree char *name = pl_bottleneck_name(system, advice->successor);
    if (advice->takeover == pl_change_none(advice->kind))
        return g_strdup_printf(_("just as slow: %s"), name);
    if (advice->kind == PL_CHANGE_FASTER)
        return g_strdup_printf(_("at %s times the speed, the limit moves to %s"),
                               pl_number_digits(advice->takeover, 3).text, name);
    return g_strdup_printf(_("with %s more, the limit moves to %s"), pl_count((guint64)advice->takeover).text,
                           name);
}

char *pl_advice_side_effect(const PlSystem *system, const PlAdvice *advice)
{
    if (advice->n_raised == 0)
        return NULL;
    g_autofree char *invariant = pl_semiflow_describe(system, PL_PLACE, advice->raised, MAX_TERMS);
    if (advice->n_raised == 1)
        return g_strdup_printf(_("also raises the invariant %s"), invariant);
    return g_strdup_printf(ngettext("also raises the invariant %s and %s other",
                                    "also raises the invariant %s and %s others", advice->n_raised - 1),
                           invariant, pl_count(advice->n_raised - 1).text);
}

/* Adds 1. A number stays a number. */
static void increment(char **attribute)
{
    const char *text = *attribute ? *attribute : "0";
    g_autofree char *word = pl_expr_quote(text);
    double value;
    g_autofree char *changed = pl_parse_number(text, &value)
                                   ? g_strdup(pl_number_exact(value + 1).text)
                                   : g_strdup_printf(g_str_equal(word, text) ? "%s + 1" : "(%s) + 1", text);
    pl_set_text(attribute, changed);
}

static char **changed_attribute(PlNode *node, PlChangeKind kind)
{
    switch (kind) {
    case PL_CHANGE_TOKEN:
        return &node->tokens;
    case PL_CHANGE_ROOM:
        return &node->capacity;
    case PL_CHANGE_SERVER:
        return &node->servers;
    case PL_CHANGE_FASTER:
        break;
    }
    return &node->value;
}

PlNet *pl_advice_apply(const PlNet *net, const PlSystem *system, const PlAdvice *advice)
{
    PlNet *copy = pl_net_copy(net);
    const PlKind kind = pl_advice_is_on_place(advice) ? PL_PLACE : PL_TRANSITION;
    const PlId id = pl_origin(system, kind, advice->node).id;
    if (advice->kind == PL_CHANGE_FASTER) {
        pl_net_scale_speed(copy, id, 2, NULL);
        return copy;
    }
    char **attribute = changed_attribute(pl_net_edit_node(copy, id), advice->kind);
    const PlDefinition *parameter = pl_net_private_parameter(net, *attribute);
    if (parameter)
        attribute = &pl_net_edit_definition(copy, parameter->element.id)->expression;
    increment(attribute);
    return copy;
}
