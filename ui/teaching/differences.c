#include "ui/teaching/differences.h"

#include <math.h>

#include "analysis/base/text.h"
#include "analysis/net/edit.h"
#include "analysis/net/family.h"
#include "analysis/system/timing.h"

/* Values this close, relative to their size, are one number written two ways, such as 1/3 and a mean of 3. */
#define ROUNDING 1e-9

typedef struct {
    const PlNet *before, *after;
    GArray *found;
    gboolean lists_all; /* also what has not changed */
} Differ;

static double value_of(const PlNet *net, const char *text)
{
    double value;
    return text && pl_net_evaluate(net, text, &value, NULL) ? value : NAN;
}

/* `key` and the texts may be NULL. */
static void compare(const Differ *self, const char *name, const char *key, const char *old, const char *new,
                    gboolean structural)
{
    if (g_strcmp0(old, new) == 0 && !self->lists_all)
        return;
    const double was = value_of(self->after, old), is = value_of(self->after, new);
    if (!self->lists_all && fabs(was - is) <= ROUNDING * fmin(fabs(was), fabs(is)))
        return;
    g_array_append_vals(self->found, &(PlDifference){g_strjoin(".", name, key, NULL), is, structural}, 1);
}

/* For what is no expression. */
static void compare_flag(const Differ *self, const char *name, const char *key, gboolean differs,
                         gboolean structural)
{
    if (differs || self->lists_all)
        g_array_append_vals(self->found, &(PlDifference){g_strjoin(".", name, key, NULL), NAN, structural},
                            1);
}

static const char *or_else(const char *text, const char *usual)
{
    return text ? text : usual;
}

static const char *original_of(const PlNet *net, const PlNode *place)
{
    const PlNode *original = pl_net_node(net, place->alias_of);
    return original ? original->name : NULL;
}

static void compare_places(const Differ *self, const PlNode *old, const PlNode *new)
{
    compare(self, old->name, NULL, or_else(old->tokens, "0"), or_else(new->tokens, "0"), FALSE);
    compare(self, old->name, "capacity", or_else(old->capacity, "0"), or_else(new->capacity, "0"), FALSE);
    compare_flag(self, old->name, "domain", g_strcmp0(old->domain, new->domain) != 0, FALSE);
    compare_flag(self, old->name, "alias",
                 g_strcmp0(original_of(self->before, old), original_of(self->after, new)) != 0, TRUE);
}

/* A general transition without a value has the mean of its arguments. */
static const char *value_text(const PlNode *transition)
{
    return or_else(transition->value, transition->timing == PL_GENERAL ? NULL : "1");
}

static const char *servers_text(const PlNode *transition)
{
    return pl_means_infinite(transition->servers) ? NULL : transition->servers;
}

static void compare_transitions(const Differ *self, const PlNode *old, const PlNode *new)
{
    const char *name = old->name, *value = value_text(new);
    const gboolean inverts =
        value && (pl_value_kind(old) == PL_VALUE_RATE) != (pl_value_kind(new) == PL_VALUE_RATE);
    g_autofree char *inverse = inverts ? g_strdup_printf("1/(%s)", value) : NULL;
    const gboolean same_timing =
        old->timing == new->timing && (old->timing != PL_GENERAL || old->family == new->family);
    compare_flag(self, name, "timing", !same_timing, FALSE);
    compare(self, name, NULL, value_text(old), or_else(inverse, value), FALSE);
    compare(self, name, "servers", servers_text(old), servers_text(new), FALSE);
    compare(self, name, "guard", old->guard, new->guard, FALSE);
    compare(self, name, "priority", pl_number_exact(old->priority).text, pl_number_exact(new->priority).text,
            FALSE);
    compare_flag(self, name, "memory", !old->age_memory != !new->age_memory, FALSE);
    const PlFamilyInfo *family = pl_family_info(old->family);
    for (guint i = 0; same_timing && old->timing == PL_GENERAL && i < family->n_arguments; i++)
        compare(self, name, family->arguments[i].key, old->arguments[i], new->arguments[i], FALSE);
}

static const PlNode *counterpart(const PlNet *net, const PlNode *node)
{
    const PlNode *other = pl_net_find_node(net, node->name);
    return other && other->element.kind == node->element.kind ? other : NULL;
}

static void compare_nodes(const Differ *self)
{
    for (guint i = 0; i < pl_net_n_nodes(self->before); i++) {
        const PlNode *old = pl_net_node_at(self->before, i), *new = counterpart(self->after, old);
        if (!new)
            compare_flag(self, old->name, NULL, TRUE, TRUE);
        else if (old->element.kind == PL_PLACE)
            compare_places(self, old, new);
        else
            compare_transitions(self, old, new);
    }
    for (guint i = 0; i < pl_net_n_nodes(self->after); i++)
        if (!counterpart(self->before, pl_net_node_at(self->after, i)))
            compare_flag(self, pl_net_node_at(self->after, i)->name, NULL, TRUE, TRUE);
}

static int compare_names(gconstpointer a, gconstpointer b, gpointer data G_GNUC_UNUSED)
{
    return g_strcmp0(a, b);
}

/* From the name of each arc to its weight, with parallel arcs as one. */
static GTree *weights_of(const PlNet *net)
{
    GTree *weights = g_tree_new_full(compare_names, NULL, g_free, g_free);
    for (guint i = 0; i < pl_net_count(net, PL_ARC); i++) {
        const PlArc *arc = pl_net_arc_at(net, i);
        const gboolean inhibits = arc->kind == PL_ARC_INHIBITOR;
        char *name = g_strconcat(pl_net_node(net, pl_arc_tail(arc))->name, inhibits ? "!" : ">",
                                 pl_net_node(net, pl_arc_head(arc))->name, NULL);
        const char *twin = g_tree_lookup(weights, name), *weight = or_else(arc->weight, "1");
        g_tree_replace(weights, name,
                       twin ? g_strdup_printf(inhibits ? "min(%s, %s)" : "(%s) + (%s)", twin, weight)
                            : g_strdup(weight));
    }
    return weights;
}

static void compare_arcs(const Differ *self)
{
    g_autoptr(GTree) old = weights_of(self->before);
    g_autoptr(GTree) new = weights_of(self->after);
    for (GTreeNode *arc = g_tree_node_first(old); arc; arc = g_tree_node_next(arc))
        compare(self, g_tree_node_key(arc), NULL, g_tree_node_value(arc),
                g_tree_lookup(new, g_tree_node_key(arc)), TRUE);
    for (GTreeNode *arc = g_tree_node_first(new); arc; arc = g_tree_node_next(arc))
        if (!g_tree_lookup(old, g_tree_node_key(arc)))
            compare_flag(self, g_tree_node_key(arc), NULL, TRUE, TRUE);
}

static const PlDefinition *definition_at(const PlNet *net, PlKind kind, guint index)
{
    return pl_net_definition(net, pl_net_at(net, kind, index)->id);
}

static void compare_definitions(const Differ *self, PlKind kind)
{
    for (guint i = 0; i < pl_net_count(self->before, kind); i++) {
        const PlDefinition *old = definition_at(self->before, kind, i), *new = NULL;
        for (guint j = 0; !new &&j < pl_net_count(self->after, kind); j++)
            if (g_str_equal(definition_at(self->after, kind, j)->name, old->name))
                new = definition_at(self->after, kind, j);
        if (!new || g_strcmp0(old->domain, new->domain) != 0)
            compare_flag(self, old->name, NULL, TRUE, FALSE);
        else
            compare(self, old->name, NULL, old->expression, new->expression, FALSE);
    }
}

static void clear_difference(gpointer difference)
{
    g_free(((PlDifference *)difference)->name);
}

static GArray *list(const PlNet *before, const PlNet *after, gboolean lists_all)
{
    static const PlKind definitions[] = {PL_PARAMETER, PL_CLASS, PL_VARIABLE, PL_MULTISET};
    const Differ differ = {before, after, g_array_new(FALSE, FALSE, sizeof(PlDifference)), lists_all};
    g_array_set_clear_func(differ.found, clear_difference);
    for (gsize i = 0; i < G_N_ELEMENTS(definitions); i++)
        compare_definitions(&differ, definitions[i]);
    compare_nodes(&differ);
    compare_arcs(&differ);
    return differ.found;
}

GArray *pl_net_differences(const PlNet *before, const PlNet *after)
{
    return list(before, after, FALSE);
}

gboolean pl_net_has_changeable(const PlNet *net, const char *name)
{
    g_autoptr(GArray) all = list(net, net, TRUE);
    for (guint i = 0; i < all->len; i++)
        if (g_str_equal(g_array_index(all, PlDifference, i).name, name))
            return TRUE;
    return FALSE;
}
