#include "analysis/net/edit.h"

#include <glib/gi18n.h>
#include <string.h>

#include "analysis/base/text.h"
#include "analysis/base/unconst.h"
#include "analysis/net/aliases.h"
#include "analysis/net/colours.h"
#include "analysis/net/element.h"
#include "analysis/net/expr/expr.h"

/* Where an element keeps an attribute, or NULL when it is not kept as text. */
static char **slot_of(PlElement *element, PlAttribute attribute)
{
    PlNode *node = (PlNode *)element;
    PlDefinition *definition = (PlDefinition *)element;
    const gboolean is_place = element->kind == PL_PLACE, is_transition = element->kind == PL_TRANSITION;
    const gboolean is_definition = element->kind >= PL_PARAMETER;
    switch (attribute) {
    case PL_ATTRIBUTE_NAME:
        return is_place || is_transition ? &node->name : is_definition ? &definition->name : NULL;
    case PL_ATTRIBUTE_TOKENS:
        return is_place ? &node->tokens : NULL;
    case PL_ATTRIBUTE_CAPACITY:
        return is_place ? &node->capacity : NULL;
    case PL_ATTRIBUTE_DOMAIN:
        return is_place ? &node->domain : element->kind >= PL_VARIABLE ? &definition->domain : NULL;
    case PL_ATTRIBUTE_VALUE:
        if (element->kind == PL_VARIABLE)
            return NULL;
        return is_transition             ? &node->value
               : is_definition           ? &definition->expression
               : element->kind == PL_ARC ? &((PlArc *)element)->weight
                                         : NULL;
    case PL_ATTRIBUTE_SERVERS:
        return is_transition ? &node->servers : NULL;
    case PL_ATTRIBUTE_GUARD:
        return is_transition ? &node->guard : NULL;
    case PL_ATTRIBUTE_ARGUMENT_1:
    case PL_ATTRIBUTE_ARGUMENT_2:
    case PL_ATTRIBUTE_ARGUMENT_3:
        return is_transition ? &node->arguments[attribute - PL_ATTRIBUTE_ARGUMENT_1] : NULL;
    case PL_ATTRIBUTE_TEXT:
        return element->kind == PL_NOTE ? &((PlNote *)element)->text : NULL;
    default:
        return NULL;
    }
}

static const char *text_of(const PlElement *element, PlAttribute attribute)
{
    char **slot = element ? slot_of(pl_unconst(element), attribute) : NULL;
    return slot && *slot ? *slot : "";
}

char *pl_net_attribute(const PlNet *net, PlId id, PlAttribute attribute)
{
    if (attribute == PL_ATTRIBUTE_PRIORITY && pl_net_node(net, id))
        return g_strdup_printf("%d", pl_net_node(net, id)->priority);
    return g_strdup(text_of(pl_net_element(net, pl_net_resolve(net, id)), attribute));
}

void pl_net_put_attribute(PlNet *net, PlId id, PlAttribute attribute, const char *text)
{
    id = pl_net_resolve(net, id);
    char **slot = slot_of(pl_net_edit(net, id), attribute);
    g_return_if_fail(slot);
    pl_set_text(slot, text);
    for (guint i = 0; attribute == PL_ATTRIBUTE_NAME && i < pl_net_n_aliases(net); i++)
        if (pl_net_alias_at(net, i)->alias_of == id)
            pl_set_text(&pl_net_edit_node(net, pl_net_alias_at(net, i)->element.id)->name, *slot);
}

char *pl_net_fresh_name(const PlNet *net, const char *prefix)
{
    guint64 greatest = 0, number;
    for (PlId id = 1; id < pl_net_id_limit(net); id++) {
        const char *name = text_of(pl_net_element(net, id), PL_ATTRIBUTE_NAME);
        if (g_str_has_prefix(name, prefix) &&
            g_ascii_string_to_unsigned(name + strlen(prefix), 10, 0, G_MAXINT64, &number, NULL))
            greatest = MAX(greatest, number);
    }
    return g_strdup_printf("%s%" G_GUINT64_FORMAT, prefix, greatest + 1);
}

static void rename_in_expressions(PlNet *net, PlNameKind kind, const char *from, const char *to)
{
    for (PlId id = 1; id < pl_net_id_limit(net); id++) {
        char **slots[PL_MAX_TEXTS];
        const PlElement *element = pl_net_element(net, id);
        for (guint i = element ? pl_element_texts(pl_unconst(element), slots) : 0; i-- > 0;) {
            g_autofree char *renamed = *slots[i] ? pl_expr_rename(*slots[i], kind, from, to) : NULL;
            if (renamed) {
                pl_element_texts(pl_net_edit(net, id), slots);
                pl_set_text(slots[i], renamed);
            }
        }
    }
}

static void rename_everywhere(PlNet *net, PlNameKind kind, const char *from, const char *to)
{
    rename_in_expressions(net, kind, from, to);
    GPtrArray *snapshots = pl_net_snapshots(net);
    for (guint i = 0; i < snapshots->len; i++) {
        g_autoptr(PlNet) shared = snapshots->pdata[i];
        snapshots->pdata[i] = pl_net_copy(shared);
        rename_in_expressions(snapshots->pdata[i], kind, from, to);
    }
}

static guint count_readers(const PlNet *net, const char *parameter)
{
    guint count = 0;
    for (PlId id = 1; id < pl_net_id_limit(net); id++) {
        char **slots[PL_MAX_TEXTS];
        const PlElement *element = pl_net_element(net, id);
        for (guint i = element ? pl_element_texts(pl_unconst(element), slots) : 0; i-- > 0;) {
            g_autofree char *renamed =
                *slots[i] ? pl_expr_rename(*slots[i], PL_NAME_PARAMETER, parameter, "x") : NULL;
            count += renamed != NULL;
        }
    }
    return count;
}

gboolean pl_net_uses_parameter(const PlNet *net, const char *name)
{
    return count_readers(net, name) > 0;
}

const PlDefinition *pl_net_private_parameter(const PlNet *net, const char *attribute)
{
    for (guint i = 0; attribute && i < pl_net_count(net, PL_PARAMETER); i++) {
        const PlDefinition *parameter = pl_net_parameter_at(net, i);
        g_autofree char *renamed = pl_expr_rename(attribute, PL_NAME_PARAMETER, parameter->name, "x");
        if (renamed && g_str_equal(g_strstrip(renamed), "x"))
            return count_readers(net, parameter->name) == 1 ? parameter : NULL;
    }
    return NULL;
}

static gboolean is_taken(const PlNet *net, PlKind kind, const char *name)
{
    if (kind == PL_PLACE || kind == PL_TRANSITION)
        return pl_net_find_node(net, name) != NULL;
    if (pl_kind_is_symbol(kind))
        return pl_net_find_symbol(net, name) != NULL;
    for (guint i = 0; i < pl_net_count(net, kind); i++)
        if (g_str_equal(text_of(pl_net_at(net, kind, i), PL_ATTRIBUTE_NAME), name))
            return TRUE;
    return FALSE;
}

char *pl_net_name_being_defined(const PlNet *net, PlKind kind, const char *text, const char **rest)
{
    const char *sign = strchr(text, '=');
    if (!sign || sign[1] == '=')
        return NULL;
    g_autofree char *name = g_strstrip(g_strndup(text, (gsize)(sign - text)));
    g_autofree char *spelled = pl_expr_quote(name);
    if (!g_str_equal(name, spelled) || is_taken(net, kind, name) || pl_net_find_parameter(net, name))
        return NULL;
    if (rest)
        *rest = sign + 1 + strspn(sign + 1, " ");
    return g_steal_pointer(&name);
}

gboolean pl_net_rename(PlNet *net, PlId id, const char *name, GError **error)
{
    const PlKind kind = pl_net_element(net, id)->kind;
    g_autofree char *from = pl_net_attribute(net, id, PL_ATTRIBUTE_NAME);
    g_autofree char *to = g_strstrip(g_strdup(name));
    if (!*to)
        return pl_fail(error, PL_ERROR_INVALID, _("a name cannot be blank"));
    if (g_str_equal(from, to))
        return TRUE;
    if (is_taken(net, kind, to))
        return pl_fail(error, PL_ERROR_INVALID, _("the name “%s” is taken"), to);
    pl_net_put_attribute(net, id, PL_ATTRIBUTE_NAME, to);
    if (kind != PL_MEASURE)
        rename_everywhere(net,
                          kind == PL_PLACE        ? PL_NAME_PLACE
                          : kind == PL_TRANSITION ? PL_NAME_TRANSITION
                                                  : PL_NAME_PARAMETER,
                          from, to);
    return TRUE;
}

gboolean pl_net_may_read_capacities(const PlNet *net)
{
    for (PlId id = 1; id < pl_net_id_limit(net); id++) {
        char **slots[PL_MAX_TEXTS];
        const PlElement *element = pl_net_element(net, id);
        for (guint i = element ? pl_element_texts(pl_unconst(element), slots) : 0; i-- > 0;)
            if (*slots[i] && strcasestr(*slots[i], "cap"))
                return TRUE;
    }
    return FALSE;
}

gboolean pl_net_assign(PlNet *net, const char *name, const char *expression, GError **error)
{
    const PlElement *element = (const PlElement *)pl_net_find_parameter(net, name);
    if (!element && !(element = (const PlElement *)pl_net_find_node(net, name)))
        return pl_fail(error, PL_ERROR_USAGE, _("the net has no parameter, place or transition named “%s”"),
                       name);
    const PlId id = element->id;
    const PlAttribute attribute = element->kind == PL_PLACE ? PL_ATTRIBUTE_TOKENS : PL_ATTRIBUTE_VALUE;
    if (element->kind == PL_TRANSITION && ((const PlNode *)element)->timing == PL_UNTIMED)
        pl_net_edit_node(net, id)->timing = PL_EXPONENTIAL;
    pl_net_put_attribute(net, id, attribute, expression);
    return TRUE;
}

PlNet *pl_net_extract(const PlNet *net, const PlId *ids, guint count)
{
    g_autofree gboolean *wanted = g_new0(gboolean, pl_net_id_limit(net));
    for (guint i = 0; i < count; i++)
        if (pl_net_element(net, ids[i]))
            wanted[ids[i]] = TRUE;
    for (guint i = 0; i < pl_net_count(net, PL_ARC); i++) {
        const PlArc *arc = pl_net_arc_at(net, i);
        wanted[pl_arc_drawn_place(arc)] |= wanted[arc->place] && wanted[arc->transition];
    }
    PlNet *part = pl_net_new();
    for (guint i = 0; i < pl_net_n_aliases(net); i++) {
        const PlNode *alias = pl_net_alias_at(net, i);
        if (wanted[alias->element.id] && wanted[alias->alias_of])
            pl_net_share(part, &alias->element);
    }
    pl_net_set_name(part, pl_net_name(net));
    for (PlKind kind = PL_PLACE; kind < PL_N_KINDS; kind++) {
        for (guint i = 0; i < pl_net_count(net, kind); i++) {
            const PlElement *element = pl_net_at(net, kind, i);
            const PlArc *arc = pl_net_arc(net, element->id);
            if (arc ? wanted[arc->place] && wanted[arc->transition]
                    : pl_kind_is_symbol(kind) || (kind != PL_MEASURE && wanted[element->id]))
                pl_net_share(part, element);
        }
    }
    return part;
}

const char *pl_value_noun(const PlNode *transition)
{
    switch (transition->timing) {
    case PL_EXPONENTIAL:
        return transition->value_is_mean ? _("mean time") : _("rate");
    case PL_IMMEDIATE:
        return _("weight");
    case PL_DETERMINISTIC:
        return _("delay");
    case PL_GENERAL:
        return _("mean time");
    case PL_UNTIMED:
        return _("rate");
    }
    g_return_val_if_reached("");
}
