#include "analysis/system/unfolding/classes.h"

#include <glib/gi18n.h>
#include <string.h>

#include "analysis/base/unconst.h"
#include "analysis/system/unfolding/class-syntax.h"

void pl_colours_clear(PlColours *colours)
{
    g_clear_pointer(&colours->classes, g_hash_table_unref);
    g_clear_pointer(&colours->arcs, g_hash_table_unref);
}

static const PlDefinition *definition_at(const PlColours *colours, PlKind kind, guint index)
{
    const PlNet *net = colours->names->net;
    return index < pl_net_count(net, kind) ? (const PlDefinition *)pl_net_at(net, kind, index) : NULL;
}

const PlDefinition *pl_colours_find(const PlColours *colours, PlKind kind, const PlToken *token)
{
    const PlDefinition *each;
    for (guint i = 0; token->kind == PL_TOKEN_NAME && (each = definition_at(colours, kind, i)); i++)
        if (g_strcmp0(each->name, token->text) == 0)
            return each;
    return NULL;
}

static gboolean lists_colours(const PlDefinition *class)
{
    return class->expression && strchr(class->expression, '{');
}

static const PlClass *simple_class(PlColours *colours, const PlDefinition *definition, GError **error)
{
    if (!colours->classes)
        colours->classes = g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)pl_class_free);
    PlClass *class = g_hash_table_lookup(colours->classes, definition);
    if (!class && (class = pl_class_parse(colours->names, definition, error)))
        g_hash_table_insert(colours->classes, pl_unconst(definition), class);
    return class;
}

static gboolean append_product(PlColours *colours, const char *text, PlDomain *domain, GError **error);

static gboolean append_class(PlColours *colours, const PlDefinition *definition, PlDomain *domain,
                             GError **error)
{
    if (!definition->expression) {
        colours->names->lacks = TRUE;
        return pl_fail(error, PL_ERROR_INVALID, _("the class “%s” has no colours yet"), definition->name);
    }
    if (domain->n == PL_MAX_ARITY)
        return pl_fail(error, PL_ERROR_INVALID, _("a product has at most %d classes"), PL_MAX_ARITY);
    if (lists_colours(definition))
        return (domain->at[domain->n++] = simple_class(colours, definition, error)) != NULL;
    if (colours->depth >= PL_MAX_ARITY)
        return pl_fail(error, PL_ERROR_INVALID, _("“%s” is defined in terms of itself"), definition->name);
    colours->depth++;
    const gboolean read = append_product(colours, definition->expression, domain, error);
    colours->depth--;
    return read;
}

static gboolean append_product(PlColours *colours, const char *text, PlDomain *domain, GError **error)
{
    g_autoptr(GArray) tokens = pl_tokenize(text);
    for (const PlToken *token = &g_array_index(tokens, PlToken, 0);; token += 2) {
        if (token->kind == PL_TOKEN_END || token->kind == PL_TOKEN_SIGN)
            return pl_unexpected_token(token, error);
        const PlDefinition *class = pl_colours_find(colours, PL_CLASS, token);
        if (!class) {
            colours->names->lacks = TRUE;
            return pl_fail(error, PL_ERROR_INVALID, _("there is no colour class named “%s”"), token->text);
        }
        if (!append_class(colours, class, domain, error)) {
            if (lists_colours(class))
                g_prefix_error(error, _("in “%s”, "), class->name);
            return FALSE;
        }
        if (token[1].kind == PL_TOKEN_END)
            return TRUE;
        if (!pl_token_is(token + 1, "*") && !pl_token_is(token + 1, "×"))
            return pl_expected_sign(token + 1, "*", error);
    }
}

gboolean pl_colours_domain(PlColours *colours, const char *text, PlDomain *domain, GError **error)
{
    domain->n = 0;
    return !text || append_product(colours, text, domain, error);
}

gboolean pl_colours_define(PlColours *colours, const PlDefinition *definition, PlDomain *domain,
                           GError **error)
{
    domain->n = 0;
    return append_class(colours, definition, domain, error);
}

/* NULL for a product, or a class with a fault. */
static const PlClass *valid_class(PlColours *colours, const PlDefinition *definition)
{
    PlDomain domain;
    return pl_colours_define(colours, definition, &domain, NULL) && domain.n == 1 ? domain.at[0] : NULL;
}

const PlClass *pl_colours_find_set(PlColours *colours, const PlToken *token, PlColourRange *range)
{
    const PlDefinition *named = pl_colours_find(colours, PL_CLASS, token), *each;
    const PlClass *class = named ? valid_class(colours, named) : NULL;
    if (class)
        *range = (PlColourRange){0, class->size};
    for (guint i = 0; !class && (each = definition_at(colours, PL_CLASS, i)); i++)
        if ((class = valid_class(colours, each)) && !pl_class_find_range(class, token->text, range))
            class = NULL;
    return class;
}

const PlClass *pl_colours_find_colour(PlColours *colours, const char *name)
{
    const PlDefinition *each;
    for (guint i = 0; (each = definition_at(colours, PL_CLASS, i)); i++) {
        const PlClass *class = valid_class(colours, each);
        if (class && pl_class_find_colour(class, name) >= 0)
            return class;
    }
    return NULL;
}

const PlClass *pl_colours_variable(PlColours *colours, const PlDefinition *variable, PlColourRange *range,
                                   GError **error)
{
    g_autoptr(GArray) tokens = pl_tokenize(variable->domain ? variable->domain : "");
    const PlClass *class =
        tokens->len == 2 ? pl_colours_find_set(colours, &g_array_index(tokens, PlToken, 0), range) : NULL;
    PlDomain domain;
    if (!class && pl_colours_domain(colours, variable->domain, &domain, error)) {
        colours->names->lacks |= domain.n == 0;
        pl_fail(error, PL_ERROR_INVALID, _("the variable “%s” needs a class that is no product"),
                variable->name);
    }
    return class;
}

const GPtrArray *pl_colours_arcs(PlColours *colours, PlId transition)
{
    const PlNet *net = colours->names->net;
    if (!colours->arcs) {
        colours->arcs = g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_ptr_array_unref);
        for (guint i = 0; i < pl_net_count(net, PL_TRANSITION); i++)
            g_hash_table_insert(colours->arcs, GUINT_TO_POINTER(pl_net_at(net, PL_TRANSITION, i)->id),
                                g_ptr_array_new());
        for (guint i = 0; i < pl_net_count(net, PL_ARC); i++) {
            const PlArc *arc = pl_net_arc_at(net, i);
            g_ptr_array_add(g_hash_table_lookup(colours->arcs, GUINT_TO_POINTER(arc->transition)),
                            pl_unconst(arc));
        }
    }
    return g_hash_table_lookup(colours->arcs, GUINT_TO_POINTER(transition));
}

static void note_variables(const PlColours *colours, const char *text, GArray *ids)
{
    g_autoptr(GArray) tokens = text ? pl_tokenize(text) : NULL;
    for (guint i = 0; tokens && i < tokens->len; i++) {
        const PlDefinition *variable =
            pl_colours_find(colours, PL_VARIABLE, &g_array_index(tokens, PlToken, i));
        if (variable)
            g_array_append_val(ids, variable->element.id);
    }
}

gboolean pl_colours_variables(PlColours *colours, const PlNode *transition, PlVariables *variables,
                              GError **error)
{
    g_autoptr(GArray) ids = g_array_new(FALSE, FALSE, sizeof(PlId));
    const GPtrArray *arcs = pl_colours_arcs(colours, transition->element.id);
    for (guint i = 0; i < arcs->len; i++)
        note_variables(colours, ((const PlArc *)arcs->pdata[i])->weight, ids);
    note_variables(colours, transition->guard, ids);
    note_variables(colours, transition->value, ids);
    note_variables(colours, transition->servers, ids);
    for (guint i = 0; i < PL_MAX_ARGUMENTS; i++)
        note_variables(colours, transition->arguments[i], ids);
    pl_ids_sort(ids);
    if (ids->len > PL_MAX_ARITY)
        return pl_fail(error, PL_ERROR_INVALID, _("a transition has at most %d variables"), PL_MAX_ARITY);
    variables->domain.n = ids->len;
    for (guint i = 0; i < ids->len; i++) {
        const PlDefinition *variable = pl_net_definition(colours->names->net, g_array_index(ids, PlId, i));
        variables->names[i] = variable->name;
        if (!(variables->domain.at[i] = pl_colours_variable(colours, variable, &variables->ranges[i], error)))
            return FALSE;
    }
    return TRUE;
}

double pl_domain_size(const PlDomain *domain)
{
    double size = 1;
    for (guint i = 0; i < domain->n; i++)
        size *= domain->at[i]->size;
    return size;
}

void pl_domain_tuple(const PlDomain *domain, guint32 index, gint32 *tuple)
{
    for (guint i = domain->n; i-- > 0; index /= (guint32)domain->at[i]->size)
        tuple[i] = (gint32)(index % (guint32)domain->at[i]->size);
}

gboolean pl_domain_equal(const PlDomain *a, const PlDomain *b)
{
    for (guint i = 0; i < MIN(a->n, b->n); i++)
        if (a->at[i] != b->at[i])
            return FALSE;
    return a->n == b->n;
}

char *pl_domain_text(const PlDomain *domain)
{
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < domain->n; i++)
        g_string_append(g_string_append(text, i > 0 ? " * " : ""), domain->at[i]->name);
    return g_string_free(text, FALSE);
}
