#include "analysis/system/unfolding/attributes.h"

#include <glib/gi18n.h>

#include "analysis/base/text.h"
#include "analysis/net/family.h"
#include "analysis/system/unfolding/unfolding.h"

void pl_parsed_clear(PlParsed *parsed)
{
    g_clear_pointer(&parsed->number, pl_scalar_unref);
    g_clear_pointer(&parsed->multiset, g_array_unref);
    pl_guard_clear(&parsed->guard);
}

static char *subject_of(const PlNet *net, const PlElement *element, PlAttribute attribute)
{
    const PlArc *arc = pl_net_arc(net, element->id);
    if (arc)
        return g_strdup_printf(_("the arc “%s → %s”: "), pl_net_node(net, pl_arc_tail(arc))->name,
                               pl_net_node(net, pl_arc_head(arc))->name);
    g_autofree char *name = pl_net_attribute(net, element->id, PL_ATTRIBUTE_NAME);
    switch (attribute) {
    case PL_ATTRIBUTE_TOKENS:
        return g_strdup_printf(_("the tokens of “%s”: "), name);
    case PL_ATTRIBUTE_CAPACITY:
        return g_strdup_printf(_("the capacity of “%s”: "), name);
    case PL_ATTRIBUTE_SERVERS:
        return g_strdup_printf(_("the servers of “%s”: "), name);
    case PL_ATTRIBUTE_GUARD:
        return g_strdup_printf(_("the guard of “%s”: "), name);
    default:
        if (attribute == PL_ATTRIBUTE_DOMAIN || element->kind >= PL_CLASS)
            return g_strdup_printf(_("the colours of “%s”: "), name);
        return g_strdup_printf(
            element->kind == PL_MEASURE ? _("the formula of “%s”: ") : _("the timing of “%s”: "), name);
    }
}

gboolean pl_blame_attribute(GError **error, const PlNet *net, const PlElement *element, PlAttribute attribute)
{
    g_autofree char *subject = subject_of(net, element, attribute);
    g_prefix_error_literal(error, subject);
    pl_error_blame(error, element->id);
    pl_error_set_line(error, element->line);
    return FALSE;
}

gboolean pl_parse_signature(PlColours *colours, const PlNode *node, PlVariables *signature, GError **error)
{
    const gboolean parsed = node->element.kind == PL_PLACE
                                ? pl_colours_domain(colours, node->domain, &signature->domain, error)
                                : pl_colours_variables(colours, node, signature, error);
    return parsed || pl_blame_attribute(error, colours->names->net, &node->element, PL_ATTRIBUTE_DOMAIN);
}

static gboolean parse_number(PlScanner scanner, PlExprLevel level, PlParsed *parsed)
{
    double value;
    return scanner.at == scanner.end || pl_parse_number(scanner.text, &value) ||
           (parsed->number = pl_scalar_parse(scanner, level)) != NULL;
}

/* The tokens of a place, or the weight of one of its arcs. */
static gboolean parse_count(PlScanner scanner, const PlNode *place, gboolean is_arc, PlParsed *parsed)
{
    const PlExprLevel level = is_arc ? PL_EXPR_MARKING : PL_EXPR_CONSTANT;
    PlDomain domain;
    if (!pl_colours_domain(scanner.colours, place->domain, &domain, scanner.error))
        return FALSE;
    if (domain.n > 0 && (is_arc || pl_is_multiset(&scanner)))
        return (parsed->multiset = pl_multiset_parse(scanner, &domain, level)) != NULL;
    if (pl_is_multiset(&scanner) && scanner.end[-1].kind != PL_TOKEN_PLACE)
        return pl_fail(scanner.error, PL_ERROR_INVALID, _("expected a number, since “%s” has no colours"),
                       place->name);
    return parse_number(scanner, level, parsed);
}

static gboolean parse_timing(PlScanner scanner, const PlNode *node, PlAttribute attribute, PlParsed *parsed)
{
    if (attribute == PL_ATTRIBUTE_GUARD)
        return pl_guard_parse(scanner, &parsed->guard);
    if (attribute == PL_ATTRIBUTE_VALUE)
        return node->timing == PL_UNTIMED || parse_number(scanner, PL_EXPR_MARKING, parsed);
    if (attribute == PL_ATTRIBUTE_SERVERS)
        return node->timing == PL_IMMEDIATE || pl_means_infinite(node->servers) ||
               parse_number(scanner, PL_EXPR_CONSTANT, parsed);
    const guint index = attribute - PL_ATTRIBUTE_ARGUMENT_1;
    const PlFamilyInfo *family = pl_family_info(node->family);
    return node->timing != PL_GENERAL || index >= family->n_arguments || family->arguments[index].is_list ||
           parse_number(scanner, PL_EXPR_CONSTANT, parsed);
}

static gboolean parse(PlScanner scanner, const PlElement *element, PlAttribute attribute,
                      const PlVariables *signature, PlParsed *parsed)
{
    const PlNet *net = scanner.colours->names->net;
    const PlNode *node = pl_net_node(net, element->id);
    switch (element->kind) {
    case PL_PLACE:
        scanner.positions = &signature->domain;
        return attribute == PL_ATTRIBUTE_TOKENS ? parse_count(scanner, node, FALSE, parsed)
                                                : parse_number(scanner, PL_EXPR_CONSTANT, parsed);
    case PL_TRANSITION:
        scanner.variables = signature;
        return parse_timing(scanner, node, attribute, parsed);
    case PL_ARC:
        scanner.variables = signature;
        return parse_count(scanner, pl_net_node(net, ((const PlArc *)element)->place), TRUE, parsed);
    default:
        return parse_number(scanner, PL_EXPR_MEASURE, parsed);
    }
}

gboolean pl_parse_attribute(PlColours *colours, const PlElement *element, PlAttribute attribute,
                            const PlVariables *signature, PlParsed *parsed, GError **error)
{
    g_autofree char *text = pl_net_attribute(colours->names->net, element->id, attribute);
    g_autoptr(GArray) tokens = pl_tokenize(text);
    const PlScanner scanner = pl_scanner_over(&(PlScanner){colours, .error = error}, text, tokens);
    const gboolean is_valid = g_utf8_validate(text, -1, NULL) ||
                              pl_fail(error, PL_ERROR_INVALID, _("the expression is not valid UTF-8"));
    return (is_valid && parse(scanner, element, attribute, signature, parsed)) ||
           pl_blame_attribute(error, colours->names->net, element, attribute);
}

static gboolean check_definition(PlColours *colours, const PlDefinition *definition, PlAttribute attribute,
                                 GError **error)
{
    PlDomain domain;
    PlColourRange range;
    if (definition->element.kind == PL_CLASS)
        return !definition->expression || pl_colours_define(colours, definition, &domain, error);
    if (definition->element.kind == PL_VARIABLE)
        return !definition->domain || pl_colours_variable(colours, definition, &range, error) != NULL;
    if (!pl_colours_domain(colours, definition->domain, &domain, error))
        return FALSE;
    if (attribute == PL_ATTRIBUTE_DOMAIN || !definition->expression)
        return TRUE;
    if (domain.n == 0)
        return pl_fail(error, PL_ERROR_INVALID, _("give the multiset a domain first"));
    g_autoptr(GArray) tokens = pl_tokenize(definition->expression);
    const PlScanner scanner =
        pl_scanner_over(&(PlScanner){colours, .error = error}, definition->expression, tokens);
    g_autoptr(GArray) multiset = pl_multiset_parse(scanner, &domain, PL_EXPR_CONSTANT);
    return multiset != NULL;
}

gboolean pl_check_coloured_attribute(PlNames *names, PlId id, PlAttribute attribute, gboolean *is_plain,
                                     GError **error)
{
    const PlNet *net = names->net;
    const PlElement *element = pl_net_element(net, id);
    const PlArc *arc = pl_net_arc(net, id);
    const PlNode *node = pl_net_node(net, arc ? arc->transition : id);
    g_auto(PlColours) colours = {.names = names};
    *is_plain = element->kind == PL_NOTE || element->kind == PL_PARAMETER;
    if (*is_plain)
        return TRUE;
    if (element->kind >= PL_CLASS)
        return check_definition(&colours, (const PlDefinition *)element, attribute, error) ||
               pl_blame_attribute(error, net, element, attribute);
    PlVariables signature;
    if (node && !pl_parse_signature(&colours, node, &signature, error))
        return FALSE;
    if (attribute == PL_ATTRIBUTE_DOMAIN)
        return TRUE;
    g_auto(PlParsed) parsed = {0};
    if (!pl_parse_attribute(&colours, element, attribute, node ? &signature : NULL, &parsed, error))
        return FALSE;
    *is_plain = !parsed.multiset && !parsed.guard.on_colours && (!parsed.number || parsed.number->is_plain);
    return TRUE;
}

gboolean pl_net_add_to_multiset(PlNet *net, PlId place, double amount)
{
    g_auto(PlNames) names = {.net = net};
    g_auto(PlColours) colours = {.names = &names};
    g_auto(PlParsed) parsed = {0};
    const PlNode *node = pl_net_node(net, place);
    PlVariables signature;
    if (!node->domain || !pl_parse_signature(&colours, node, &signature, NULL) ||
        !pl_parse_attribute(&colours, &node->element, PL_ATTRIBUTE_TOKENS, &signature, &parsed, NULL) ||
        !parsed.multiset)
        return FALSE;
    g_autoptr(GString) text = g_string_new(node->tokens);
    g_string_append_printf(text, " + %s<All", amount == 1 ? "" : pl_number_exact(amount).text);
    for (guint i = 1; i < signature.domain.n; i++)
        g_string_append(text, ",All");
    pl_net_put_attribute(net, place, PL_ATTRIBUTE_TOKENS, g_string_append_c(text, '>')->str);
    return TRUE;
}
