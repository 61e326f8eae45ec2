/* What speaks of colours is taken out of the net, which leaves a plain one to be restated as any other. Then
 * it is put back, under the same ids. */
#include "analysis/formats/colours/project.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "analysis/base/text.h"
#include "analysis/formats/colours/project-text.h"
#include "analysis/formats/extended-arcs.h"
#include "analysis/formats/greatspn/formula.h"
#include "analysis/net/colours.h"
#include "analysis/net/expr/tokens.h"

static gboolean refuse(const char *text, const char *owner, GError **error)
{
    return pl_fail(error, PL_ERROR_NOT_APPLICABLE, _("GreatSPN has no coloured form of “%s” at %s"),
                   text ? text : "", owner);
}

static gboolean is_coloured_place(const PlNet *net, const PlToken *token)
{
    const PlNode *place = token->kind == PL_TOKEN_PLACE ? pl_net_find_node(net, token->text) : NULL;
    return place && place->domain;
}

/* Whether a text is more than a plain expression over the parameters and the plain places. */
static gboolean speaks_of_colours(const PlNet *net, const char *text)
{
    if (!text || pl_means_infinite(text))
        return FALSE;
    g_autoptr(GArray) tokens = pl_tokenize(text);
    for (const PlToken *token = (const PlToken *)tokens->data; token->kind != PL_TOKEN_END; token++) {
        const PlDefinition *symbol =
            token->kind == PL_TOKEN_NAME ? pl_net_find_symbol(net, token->text) : NULL;
        if ((symbol && symbol->element.kind != PL_PARAMETER) || is_coloured_place(net, token))
            return TRUE;
    }
    return !pl_expr_check(text, PL_EXPR_MARKING, NULL, NULL);
}

static gboolean is_coloured_arc(const PlNet *net, const PlArc *arc)
{
    return pl_net_node(net, arc->place)->domain || speaks_of_colours(net, arc->weight);
}

static gboolean strip_node(const PlNet *net, PlNode *node, GError **error)
{
    const char *fixed[] = {node->servers, node->arguments[0], node->arguments[1], node->arguments[2],
                           node->timing == PL_GENERAL ? node->value : NULL};
    for (gsize i = 0; i < G_N_ELEMENTS(fixed); i++)
        if (speaks_of_colours(net, fixed[i]) && (i == 0 || node->family != PL_FAMILY_EMPIRICAL))
            return refuse(fixed[i], node->name, error);
    if (node->domain && node->capacity)
        return pl_fail(error, PL_ERROR_NOT_APPLICABLE, _("GreatSPN has no capacities, such as that of %s"),
                       node->name);
    if (node->domain)
        pl_set_text(&node->tokens, NULL);
    pl_set_text(&node->domain, NULL);
    if (speaks_of_colours(net, node->guard))
        pl_set_text(&node->guard, NULL);
    if (speaks_of_colours(net, node->value))
        pl_set_text(&node->value, NULL);
    return TRUE;
}

static gboolean is_of_single_colours(const PlDefinition *measure)
{
    return measure->expression && !pl_expr_check(measure->expression, PL_EXPR_MEASURE, NULL, NULL);
}

static PlNet *without_colours(const PlNet *net, GError **error)
{
    g_autoptr(PlNet) plain = pl_net_copy(net);
    for (guint i = 0; i < pl_net_n_nodes(net); i++)
        if (!strip_node(net, pl_net_edit_node(plain, pl_net_node_at(net, i)->element.id), error))
            return NULL;
    for (guint i = 0; i < pl_net_count(net, PL_ARC); i++) {
        const PlArc *arc = pl_net_arc_at(net, i);
        if (!is_coloured_arc(net, arc))
            continue;
        if (pl_net_node(net, arc->place)->capacity) {
            refuse(arc->weight, pl_net_node(net, arc->place)->name, error);
            return NULL;
        }
        pl_set_text(&pl_net_edit_arc(plain, arc->element.id)->weight, NULL);
    }
    g_autoptr(GArray) removed = g_array_new(FALSE, FALSE, sizeof(PlId));
    for (guint i = pl_net_count(net, PL_PARAMETER); i < pl_net_n_symbols(net); i++)
        g_array_append_vals(removed, &pl_net_symbol_at(net, i)->element.id, 1);
    for (guint i = 0; i < pl_net_count(net, PL_MEASURE); i++)
        if (is_of_single_colours(pl_net_measure_at(net, i)))
            g_array_append_vals(removed, &pl_net_measure_at(net, i)->element.id, 1);
    pl_net_remove(plain, (const PlId *)removed->data, removed->len);
    return g_steal_pointer(&plain);
}

static void enter_names(PlProjectText *work)
{
    const PlNet *restated = work->restated->net;
    for (guint i = 0; i < pl_net_n_nodes(restated); i++)
        pl_name_set_claim(work->taken, pl_net_node_at(restated, i)->name);
    for (guint i = 0; i < pl_net_count(restated, PL_PARAMETER); i++) {
        const PlDefinition *now = pl_net_parameter_at(restated, i),
                           *before = pl_net_definition(work->net, now->element.id);
        pl_name_set_claim(work->taken, now->name);
        if (before && before->element.kind == PL_PARAMETER)
            g_hash_table_insert(work->names, g_strdup(before->name), g_strdup(now->name));
    }
    for (guint i = pl_net_count(work->net, PL_PARAMETER); i < pl_net_n_symbols(work->net); i++)
        pl_project_name(work, pl_net_symbol_at(work->net, i)->name);
}

static gboolean is_product(const PlDefinition *class)
{
    return class->expression && !strchr(class->expression, '{');
}

/* Appends the project's names of the simple classes of a domain. FALSE for a subclass, or a product in one.
 */
static gboolean list_classes(PlProjectText *work, const char *domain, gboolean may_be_product,
                             GPtrArray *names)
{
    g_autoptr(GArray) tokens = pl_tokenize(domain ? domain : "");
    for (const PlToken *token = (const PlToken *)tokens->data; token->kind != PL_TOKEN_END; token++) {
        if (pl_token_is(token, "*"))
            continue;
        const PlDefinition *class = pl_net_find_symbol(work->net, token->text);
        if (!class || class->element.kind != PL_CLASS)
            return FALSE;
        if (!is_product(class))
            g_ptr_array_add(names, g_strdup(pl_project_name(work, class->name)));
        else if (!may_be_product || !list_classes(work, class->expression, FALSE, names))
            return FALSE;
    }
    return names->len > 0;
}

static char *joined(const char *separator, GPtrArray *names)
{
    g_ptr_array_add(names, NULL);
    char *text = g_strjoinv(separator, (char **)names->pdata);
    g_ptr_array_set_size(names, (gint)names->len - 1);
    return text;
}

/* The one class that names a domain; a product is declared if need be. NULL if there can be none. */
static const char *class_for(PlProjectText *work, const char *domain, guint *n_positions)
{
    PlNet *net = work->restated->net;
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    if (!list_classes(work, domain, TRUE, names))
        return NULL;
    *n_positions = names->len;
    g_autofree char *product = joined(" * ", names);
    for (guint i = 0; i < pl_net_count(net, PL_CLASS); i++) {
        const PlDefinition *class = (const PlDefinition *)pl_net_at(net, PL_CLASS, i);
        if (strcmp(names->len == 1 ? class->name : class->expression, product) == 0)
            return class->name;
    }
    g_autofree char *wanted = joined("x", names);
    return pl_net_add_colour_definition(net, PL_CLASS, pl_name_set_claim(work->taken, wanted), NULL, product)
        ->name;
}

static gboolean restore_class(PlProjectText *work, const PlDefinition *class, GError **error)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    g_autofree char *text = NULL;
    if (is_product(class) && list_classes(work, class->expression, TRUE, names) && names->len > 1)
        text = joined(" * ", names);
    else if (class->expression && !is_product(class))
        text = pl_project_class(work, class);
    if (text)
        pl_net_add_colour_definition(work->restated->net, PL_CLASS, pl_project_name(work, class->name), NULL,
                                     text);
    return text || refuse(class->expression, class->name, error);
}

/* A variable, a named multiset or a place. `text` may be NULL. */
static gboolean restore_typed(PlProjectText *work, const char *owner, const char *domain, const char *text,
                              char **new_domain, char **new_text, GError **error)
{
    guint n_positions = 0;
    pl_set_text(new_domain, class_for(work, domain, &n_positions));
    if (!*new_domain)
        return refuse(domain, owner, error);
    *new_text = text ? pl_project_multiset(work, text, n_positions) : NULL;
    return !text || *new_text || refuse(text, owner, error);
}

static gboolean restore_definitions(PlProjectText *work, GError **error)
{
    for (guint i = pl_net_count(work->net, PL_PARAMETER); i < pl_net_n_symbols(work->net); i++) {
        const PlDefinition *drawn = pl_net_symbol_at(work->net, i);
        if (drawn->element.kind == PL_CLASS) {
            if (!restore_class(work, drawn, error))
                return FALSE;
            continue;
        }
        PlDefinition *each = pl_net_add_colour_definition(work->restated->net, drawn->element.kind,
                                                          pl_project_name(work, drawn->name), NULL, NULL);
        if (!restore_typed(work, drawn->name, drawn->domain, drawn->expression, &each->domain,
                           &each->expression, error))
            return FALSE;
    }
    return TRUE;
}

/* The editor gives one server to a rate that is an integer parameter. */
static void keep_rate_real(PlProjectText *work, const PlNode *drawn, PlNode *node)
{
    if (!node->value || !g_hash_table_contains(work->restated->integers, node->value))
        return;
    const double value = pl_constant_value(&work->constants, drawn->value, NAN);
    g_autofree char *text = isnan(value) ? NULL : pl_plain_decimal(value, TRUE);
    if (text) {
        pl_set_text(&node->value, text);
        pl_notices_add(work->restated->notices, _("expressions are replaced by their present values"),
                       node->name);
    }
}

static gboolean restore_node(PlProjectText *work, const PlNode *drawn, GError **error)
{
    PlNode *node = pl_net_edit_node(work->restated->net, drawn->element.id);
    if (drawn->domain)
        return restore_typed(work, drawn->name, drawn->domain, drawn->tokens, &node->domain, &node->tokens,
                             error);
    if (speaks_of_colours(work->net, drawn->guard)) {
        g_autofree char *guard = pl_project_number(work, drawn->guard, PL_PROJECT_CONDITION);
        if (!guard || node->guard)
            return refuse(drawn->guard, drawn->name, error);
        pl_set_text(&node->guard, guard);
    }
    if (!speaks_of_colours(work->net, drawn->value))
        return TRUE;
    const gboolean inverts = drawn->value_is_mean && drawn->timing == PL_EXPONENTIAL;
    g_autofree char *rate = g_strdup_printf(inverts ? "1.0 / (%s)" : "%s", drawn->value);
    node->value = pl_project_number(work, rate, PL_PROJECT_REAL);
    return node->value || refuse(drawn->value, drawn->name, error);
}

static gboolean restore_arc(PlProjectText *work, const PlArc *drawn, GError **error)
{
    if (!is_coloured_arc(work->net, drawn))
        return TRUE;
    const PlNode *place = pl_net_node(work->net, drawn->place);
    const PlArc *arc = pl_net_arc(work->restated->net, drawn->element.id);
    /* One that is missing or has a weight was merged with a parallel arc. */
    char *weight = !arc || arc->weight || !drawn->weight ? NULL
                   : place->domain                       ? pl_project_multiset(work, drawn->weight, 0)
                                   : pl_project_number(work, drawn->weight, PL_PROJECT_INTEGER);
    if (weight)
        pl_net_edit_arc(work->restated->net, drawn->element.id)->weight = weight;
    return weight || refuse(drawn->weight, place->name, error);
}

/* To the editor #p is a multiset, and Card[#p] its size. */
static void count_tokens(const PlNet *net, PlDefinition *measure)
{
    if (!measure->expression)
        return;
    g_autoptr(GArray) tokens = pl_tokenize(measure->expression);
    g_autoptr(GString) text = g_string_new(measure->expression);
    for (guint i = tokens->len - 1; i > 0; i--) {
        const PlToken *token = &g_array_index(tokens, PlToken, i);
        if (is_coloured_place(net, token))
            g_string_insert(g_string_insert(text, (gssize)token->end, "]"), (gssize)token[-1].start, "Card[");
    }
    pl_set_text(&measure->expression, text->str);
}

static gboolean restore_colours(PlProjectText *work, GError **error)
{
    const PlNet *drawn = work->net;
    PlNet *net = work->restated->net;
    enter_names(work);
    gboolean fits = restore_definitions(work, error);
    for (guint i = 0; fits && i < pl_net_n_nodes(drawn); i++)
        fits = restore_node(work, pl_net_node_at(drawn, i), error);
    for (guint i = 0; fits && i < pl_net_count(drawn, PL_ARC); i++)
        fits = restore_arc(work, pl_net_arc_at(drawn, i), error);
    for (guint i = 0; fits && i < pl_net_count(drawn, PL_TRANSITION); i++) {
        const PlNode *transition = pl_net_transition_at(drawn, i);
        keep_rate_real(work, transition, pl_net_edit_node(net, transition->element.id));
    }
    for (guint i = 0; fits && i < pl_net_count(drawn, PL_MEASURE); i++) {
        const PlDefinition *measure = pl_net_measure_at(drawn, i);
        if (is_of_single_colours(measure))
            pl_notices_add(work->restated->notices,
                           _("measures of single colours are dropped; the unfolded net keeps them"),
                           measure->name);
        else
            count_tokens(net, pl_net_edit_definition(net, measure->element.id));
    }
    return fits;
}

PlGreatspn *pl_greatspn_new_coloured(const PlNet *net, GError **error)
{
    g_autoptr(PlNet) plain = without_colours(net, error);
    g_autoptr(PlGreatspn) restated = plain ? pl_greatspn_new(plain, PL_FORMAT_PNPRO, error) : NULL;
    if (!restated)
        return NULL;
    g_autoptr(GHashTable) names = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    g_autoptr(PlNameSet) taken = pl_name_set_new();
    g_autoptr(GHashTable) prefixes = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    PlProjectText work = {net, {.net = net}, restated, names, prefixes, taken};
    const gboolean fits = restore_colours(&work, error);
    pl_names_clear(&work.constants);
    return fits ? g_steal_pointer(&restated) : NULL;
}
