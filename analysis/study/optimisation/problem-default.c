#include "analysis/study/optimisation/problem-default.h"
#include "analysis/net/edit.h"

#include <math.h>

#include "analysis/base/text.h"
#include "analysis/study/advice/net-change.h"
#include "analysis/study/optimisation/problem.h"
#include "analysis/study/sweep-default.h"
#include "analysis/system/timing.h"

#define MAX_SUGGESTED 8 /* names: more would not fit the panel */
#define MAX_COUNT 500   /* a larger count is stepped through as a sweep does */

static gboolean is_marked(const PlNet *net, const PlSystem *system, const PlNode *node, gboolean as_resource)
{
    /* A marking that is a multiset is no number to vary. */
    const guint32 p = pl_first_instance(system, PL_PLACE, node->element.id);
    double count;
    if (p == PL_NONE || system->places[p].tokens == 0 ||
        (node->domain && !pl_net_evaluate(net, node->tokens, &count, NULL)))
        return FALSE;
    const PlRow consumers = system->places[p].consumers;
    for (guint i = 0; as_resource && i < consumers.n; i++)
        if (pl_is_timed(&system->transitions[consumers.at[i].node]))
            return FALSE;
    return TRUE;
}

static gboolean counts(const PlNet *net, const PlSystem *system, const char *parameter,
                       gboolean only_resources)
{
    for (guint i = 0; i < pl_net_n_nodes(net); i++) {
        const PlNode *node = pl_net_node_at(net, i);
        if (pl_mentions_parameter(node->capacity, parameter) ||
            pl_mentions_parameter(node->servers, parameter) ||
            (pl_mentions_parameter(node->tokens, parameter) &&
             (!only_resources || is_marked(net, system, node, TRUE))))
            return TRUE;
    }
    for (guint i = 0; !only_resources && i < pl_net_count(net, PL_CLASS); i++)
        if (pl_mentions_parameter(((const PlDefinition *)pl_net_at(net, PL_CLASS, i))->expression, parameter))
            return TRUE;
    return FALSE;
}

static void add_parameters(GPtrArray *names, const PlNet *net, const PlSystem *system,
                           gboolean only_resources)
{
    for (guint i = 0; i < pl_net_count(net, PL_PARAMETER) && names->len < MAX_SUGGESTED; i++)
        if (counts(net, system, pl_net_parameter_at(net, i)->name, only_resources))
            g_ptr_array_add(names, g_strdup(pl_net_parameter_at(net, i)->name));
}

static void add_places(GPtrArray *names, const PlNet *net, const PlSystem *system, gboolean only_resources)
{
    for (guint i = 0; i < pl_net_count(net, PL_PLACE) && names->len < MAX_SUGGESTED; i++)
        if (is_marked(net, system, pl_net_place_at(net, i), only_resources))
            g_ptr_array_add(names, g_strdup(pl_net_place_at(net, i)->name));
}

GStrv pl_problem_suggest_names(const PlNet *net, const PlSystem *system)
{
    GPtrArray *names = g_ptr_array_new_with_free_func(g_free);
    add_parameters(names, net, system, TRUE);
    const gboolean size_resources = names->len > 0;
    g_ptr_array_set_size(names, 0);
    if (!size_resources)
        add_places(names, net, system, TRUE);
    if (names->len == 0)
        add_parameters(names, net, system, FALSE);
    if (names->len == 0)
        add_places(names, net, system, FALSE);
    g_ptr_array_add(names, NULL);
    return (GStrv)g_ptr_array_free(names, FALSE);
}

char *pl_problem_suggest_values(const PlNet *net, const char *name)
{
    const PlNode *node = pl_net_find_parameter(net, name) ? NULL : pl_net_find_node(net, name);
    const double value = pl_assignable_value(net, name);
    if ((node && node->element.kind == PL_TRANSITION) || value != floor(value) || value < 0 ||
        value > MAX_COUNT)
        return pl_sweep_suggest_values(net, name);
    return g_strdup_printf("%s..%s", value == 0 ? "0" : "1", pl_number_exact(2 * value + 2).text);
}
