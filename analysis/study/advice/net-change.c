#include "analysis/study/advice/net-change.h"

#include <glib/gi18n.h>

#include "analysis/base/text.h"
#include "analysis/net/edit.h"
#include "analysis/net/expr/expr.h"
#include "analysis/system/time-edit.h"
#include "analysis/system/unfolding/unfolding.h"

const char *pl_net_change_kind_name(PlNetChangeKind kind)
{
    static const char *const NAMES[] = {
        [PL_NET_CHANGE_FASTER] = "faster",     [PL_NET_CHANGE_SLOWER] = "slower",
        [PL_NET_CHANGE_TOKEN] = "token",       [PL_NET_CHANGE_SERVER] = "server",
        [PL_NET_CHANGE_CAPACITY] = "capacity", [PL_NET_CHANGE_PARAMETER] = "parameter"};
    return NAMES[kind];
}

const char *pl_net_change_subject(const PlNet *net, PlNetChange change)
{
    return change.kind == PL_NET_CHANGE_PARAMETER ? pl_net_definition(net, change.id)->name
                                                  : pl_net_node(net, change.id)->name;
}

/* A number stays a number. */
static void increase(PlNet *net, PlId id, PlAttribute attribute, double amount)
{
    g_autofree char *typed = pl_net_attribute(net, id, attribute);
    const PlDefinition *parameter = pl_net_node(net, id) ? pl_net_private_parameter(net, typed) : NULL;
    const char *text = parameter && parameter->expression ? parameter->expression : *typed ? typed : "0";
    g_autofree char *word = pl_expr_quote(text);
    double value;
    g_autofree char *changed = pl_parse_number(text, &value)
                                   ? g_strdup(pl_number_exact(value + amount).text)
                                   : g_strdup_printf(g_str_equal(word, text) ? "%s + %s" : "(%s) + %s", text,
                                                     pl_number_exact(amount).text);
    pl_net_put_attribute(net, parameter ? parameter->element.id : id,
                         parameter ? PL_ATTRIBUTE_VALUE : attribute, changed);
}

PlNet *pl_net_change_apply(const PlNet *net, PlNetChange change, double amount)
{
    PlNet *copy = pl_net_copy(net);
    switch (change.kind) {
    case PL_NET_CHANGE_FASTER:
    case PL_NET_CHANGE_SLOWER:
        pl_net_scale_speed(copy, change.id, change.kind == PL_NET_CHANGE_FASTER ? amount : 1 / amount, NULL);
        break;
    case PL_NET_CHANGE_TOKEN:
        if (!pl_net_add_to_multiset(copy, change.id, amount))
            increase(copy, change.id, PL_ATTRIBUTE_TOKENS, amount);
        break;
    case PL_NET_CHANGE_SERVER:
        increase(copy, change.id, PL_ATTRIBUTE_SERVERS, amount);
        break;
    case PL_NET_CHANGE_CAPACITY:
        increase(copy, change.id, PL_ATTRIBUTE_CAPACITY, amount);
        break;
    case PL_NET_CHANGE_PARAMETER:
        increase(copy, change.id, PL_ATTRIBUTE_VALUE, amount);
        break;
    }
    return copy;
}

static char *title_of_parameter(const PlNet *net, const PlDefinition *parameter, double amount)
{
    double value = 0;
    pl_net_evaluate(net, parameter->expression, &value, NULL);
    return g_strdup_printf(_("Raise %s from %s to %s"), parameter->name, pl_number_digits(value, 10).text,
                           pl_number_digits(value + amount, 10).text);
}

char *pl_net_change_title(const PlNet *net, PlNetChange change, double amount)
{
    const char *name = pl_net_change_subject(net, change);
    const gboolean once = amount == pl_net_change_unit(change);
    const guint n = (guint)amount;
    switch (change.kind) {
    case PL_NET_CHANGE_FASTER:
        return once ? g_strdup_printf(_("Make %s twice as fast"), name)
                    : g_strdup_printf(_("Make %s %s times as fast"), name, pl_number(amount).text);
    case PL_NET_CHANGE_SLOWER:
        return once ? g_strdup_printf(_("Make %s half as fast"), name)
                    : g_strdup_printf(_("Make %s %s times as slow"), name, pl_number(amount).text);
    case PL_NET_CHANGE_TOKEN:
        if (pl_net_node(net, change.id)->domain)
            return once ? g_strdup_printf(_("Add a token of each colour to %s"), name)
                        : g_strdup_printf(ngettext("Add %u token of each colour to %s",
                                                   "Add %u tokens of each colour to %s", n),
                                          n, name);
        return once ? g_strdup_printf(_("Add a token to %s"), name)
                    : g_strdup_printf(ngettext("Add %u token to %s", "Add %u tokens to %s", n), n, name);
    case PL_NET_CHANGE_SERVER:
        return once ? g_strdup_printf(_("Add a server to %s"), name)
                    : g_strdup_printf(ngettext("Add %u server to %s", "Add %u servers to %s", n), n, name);
    case PL_NET_CHANGE_CAPACITY:
        return once ? g_strdup_printf(_("Make room for one more in %s"), name)
                    : g_strdup_printf(
                          ngettext("Make room for %u more in %s", "Make room for %u more in %s", n), n, name);
    case PL_NET_CHANGE_PARAMETER:
        break;
    }
    return title_of_parameter(net, pl_net_definition(net, change.id), amount);
}

gboolean pl_mentions_parameter(const char *expression, const char *name)
{
    g_autofree char *renamed = expression ? pl_expr_rename(expression, PL_NAME_PARAMETER, name, "x") : NULL;
    return renamed != NULL;
}

GArray *pl_net_change_nodes(const PlNet *net, PlNetChange change)
{
    GArray *ids = g_array_new(FALSE, FALSE, sizeof(PlId));
    if (change.kind != PL_NET_CHANGE_PARAMETER)
        return g_array_append_val(ids, change.id);
    const char *name = pl_net_change_subject(net, change);
    for (guint i = 0; i < pl_net_n_nodes(net); i++) {
        const PlNode *node = pl_net_node_at(net, i);
        const char *const texts[] = {node->tokens,       node->capacity,    node->value,
                                     node->servers,      node->guard,       node->arguments[0],
                                     node->arguments[1], node->arguments[2]};
        for (gsize j = 0; j < G_N_ELEMENTS(texts); j++)
            if (pl_mentions_parameter(texts[j], name))
                g_array_append_val(ids, node->element.id);
    }
    for (guint i = 0; i < pl_net_count(net, PL_ARC); i++)
        if (pl_mentions_parameter(pl_net_arc_at(net, i)->weight, name))
            g_array_append_val(ids, pl_net_arc_at(net, i)->transition);
    pl_ids_sort(ids);
    return ids;
}
