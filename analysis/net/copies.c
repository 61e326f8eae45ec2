#include "analysis/net/copies.h"

#include <string.h>

#include "analysis/base/text.h"
#include "analysis/base/unconst.h"
#include "analysis/net/colours.h"
#include "analysis/net/element.h"
#include "analysis/net/expr/tokens.h"

#define SEVERAL G_MAXUINT32

struct PlCopies {
    GArray *parts; /* PlRepeatedPart */
    PlId limit;
    PlId *symbols; /* by node: a place's class or a transition's variable; PL_NO_ID or SEVERAL */
};

static void clear_part(gpointer data)
{
    PlRepeatedPart *part = data;
    g_free(part->name);
    g_free(part->index);
    g_free(part->count);
    g_free(part->first);
}

static PlId class_of(GHashTable *classes, const char *domain)
{
    gconstpointer id = domain ? g_hash_table_lookup(classes, domain) : NULL;
    return id ? GPOINTER_TO_UINT(id) : SEVERAL;
}

/* From the spelling of each definition of a kind to its id. */
static GHashTable *index_definitions(const PlNet *net, PlKind kind, gboolean quoted)
{
    GHashTable *ids = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (guint i = 0; i < pl_net_count(net, kind); i++) {
        const PlDefinition *definition = (const PlDefinition *)pl_net_at(net, kind, i);
        g_hash_table_insert(ids, quoted ? pl_expr_quote(definition->name) : g_strdup(definition->name),
                            GUINT_TO_POINTER(definition->element.id));
    }
    return ids;
}

static void add_part(PlCopies *copies, const PlDefinition *class, const PlDefinition *variable)
{
    static const char keyword[] = "circular ", range[] = "{1..";
    if (!class->expression || !g_str_has_prefix(class->expression, keyword))
        return;
    const char *prefix = class->expression + strlen(keyword);
    const int length = (int)strspn(prefix, G_CSET_a_2_z G_CSET_A_2_Z "_");
    if (length == 0 || !g_str_has_prefix(prefix + length, range))
        return;
    const char *count = prefix + length + strlen(range), *end = strchr(count, '}');
    if (!end || end[1])
        return;
    const PlRepeatedPart part = {class->element.id,
                                 variable->element.id,
                                 pl_expr_quote(class->name),
                                 pl_expr_quote(variable->name),
                                 g_strstrip(g_strndup(count, (gsize)(end - count))),
                                 g_strdup_printf("%.*s1", length, prefix)};
    g_array_append_val(copies->parts, part);
}

static void find_parts(PlCopies *copies, const PlNet *net, GHashTable *classes)
{
    g_autofree const PlDefinition **firsts = g_new0(const PlDefinition *, copies->limit);
    for (guint i = pl_net_count(net, PL_VARIABLE); i-- > 0;) {
        const PlDefinition *variable = (const PlDefinition *)pl_net_at(net, PL_VARIABLE, i);
        if (class_of(classes, variable->domain) != SEVERAL)
            firsts[class_of(classes, variable->domain)] = variable;
    }
    for (guint i = 0; i < pl_net_count(net, PL_CLASS); i++) {
        const PlDefinition *class = (const PlDefinition *)pl_net_at(net, PL_CLASS, i);
        if (firsts[class->element.id])
            add_part(copies, class, firsts[class->element.id]);
    }
}

static void note_variables(const PlElement *element, GHashTable *variables, PlId *found)
{
    char **slots[PL_MAX_EXPRESSIONS];
    for (guint i = pl_element_expressions(pl_unconst(element), slots); i-- > 0;) {
        g_autoptr(GArray) tokens = *slots[i] ? pl_tokenize(*slots[i]) : NULL;
        for (guint j = 0; tokens && j < tokens->len; j++) {
            const PlToken *token = &g_array_index(tokens, PlToken, j);
            const PlId id = GPOINTER_TO_UINT(g_hash_table_lookup(variables, token->text));
            if (token->kind == PL_TOKEN_NAME && id != PL_NO_ID)
                *found = *found == PL_NO_ID || *found == id ? id : SEVERAL;
        }
    }
}

PlCopies *pl_copies_new(const PlNet *net)
{
    if (!pl_net_is_coloured(net))
        return NULL;
    PlCopies *copies = g_new(PlCopies, 1);
    *copies = (PlCopies){g_array_new(FALSE, FALSE, sizeof(PlRepeatedPart)), pl_net_id_limit(net),
                         g_new0(PlId, pl_net_id_limit(net))};
    g_array_set_clear_func(copies->parts, clear_part);
    g_autoptr(GHashTable) classes = index_definitions(net, PL_CLASS, TRUE);
    g_autoptr(GHashTable) variables = index_definitions(net, PL_VARIABLE, FALSE);
    find_parts(copies, net, classes);
    for (guint i = 0; i < pl_net_n_nodes(net); i++) {
        const PlNode *node = pl_net_node_at(net, i);
        if (node->element.kind == PL_TRANSITION)
            note_variables(&node->element, variables, &copies->symbols[node->element.id]);
        else if (node->domain)
            copies->symbols[node->element.id] = class_of(classes, node->domain);
    }
    for (guint i = 0; i < pl_net_count(net, PL_ARC); i++) {
        const PlArc *arc = pl_net_arc_at(net, i);
        note_variables(&arc->element, variables, &copies->symbols[arc->transition]);
    }
    return copies;
}

void pl_copies_free(PlCopies *copies)
{
    if (!copies)
        return;
    g_array_unref(copies->parts);
    g_free(copies->symbols);
    g_free(copies);
}

const PlRepeatedPart *pl_copies_part_at(const PlCopies *copies, guint index)
{
    return copies && index < copies->parts->len ? &g_array_index(copies->parts, PlRepeatedPart, index) : NULL;
}

gboolean pl_copies_is_coloured(const PlCopies *copies, PlId node)
{
    return copies && node < copies->limit && copies->symbols[node] != PL_NO_ID;
}

const PlRepeatedPart *pl_copies_part_of(const PlCopies *copies, PlId node)
{
    for (guint i = 0; pl_copies_is_coloured(copies, node) && i < copies->parts->len; i++) {
        const PlRepeatedPart *part = pl_copies_part_at(copies, i);
        if (part->class == copies->symbols[node] || part->variable == copies->symbols[node])
            return part;
    }
    return NULL;
}

static char *tuple_of(const PlRepeatedPart *part, PlCopyTarget target)
{
    switch (target) {
    case PL_COPY_OWN:
        return g_strdup_printf("<%s>", part->index);
    case PL_COPY_NEXT:
        return g_strdup_printf("<%s++>", part->index);
    case PL_COPY_PREVIOUS:
        return g_strdup_printf("<%s-->", part->index);
    case PL_COPY_OWN_AND_NEXT:
        return g_strdup_printf("<%s + %s++>", part->index, part->index);
    case PL_COPY_OTHERS:
        return g_strdup_printf("<All - %s>", part->index);
    case PL_COPY_FIRST:
        return g_strdup_printf("<%s>", part->first);
    case PL_COPY_ALL:
    case PL_COPY_UNKNOWN:
        break;
    }
    return g_strdup("<All>");
}

static gboolean is_word(const char *text)
{
    return !text[strspn(text, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "_")];
}

char *pl_part_multiset(const PlRepeatedPart *part, PlCopyTarget target, const char *number)
{
    g_autofree char *tuple = tuple_of(part, target);
    if (!number || !*number || g_str_equal(number, "1"))
        return g_steal_pointer(&tuple);
    return g_strdup_printf(is_word(number) ? "%s%s" : "(%s)*%s", number, tuple);
}

gboolean pl_text_has_tuple(const char *text)
{
    return strchr(text, '<') && g_regex_match_simple("<[^<>=&|?]*>", text, 0, 0);
}

/* Of "(text)" followed by `tail`, where the two brackets match: the text. Otherwise NULL. */
static char *within_brackets(const char *whole, const char *tail)
{
    g_autoptr(GArray) tokens = pl_tokenize(whole);
    int depth = 0;
    for (guint i = 0; whole[0] == '(' && i < tokens->len; i++) {
        const PlToken *token = &g_array_index(tokens, PlToken, i);
        depth += pl_token_is(token, "(") - pl_token_is(token, ")");
        if (depth == 0)
            return g_str_equal(whole + token->end, tail) ? g_strndup(whole + 1, token->start - 1) : NULL;
    }
    return NULL;
}

static PlCopyTarget split(const PlRepeatedPart *part, const char *text, char **number)
{
    for (PlCopyTarget target = 0; part && text && target < PL_COPY_UNKNOWN; target++) {
        g_autofree char *tuple = tuple_of(part, target);
        if (!g_str_has_suffix(text, tuple))
            continue;
        g_autofree char *head = g_strndup(text, strlen(text) - strlen(tuple));
        g_autofree char *factor = is_word(head) ? g_strdup(head) : within_brackets(head, "*");
        if (!factor)
            break;
        if (number)
            *number = *factor ? g_steal_pointer(&factor) : NULL;
        return target;
    }
    if (number)
        *number = g_strdup(text);
    return PL_COPY_UNKNOWN;
}

PlCopyTarget pl_copies_read_arc(const PlCopies *copies, const PlArc *arc, char **number)
{
    const PlRepeatedPart *part = pl_copies_part_of(copies, arc->place);
    const PlCopyTarget target = split(part, arc->weight, NULL);
    const gboolean is_plain =
        !pl_copy_target_is_relative(target) || pl_copies_part_of(copies, arc->transition) == part;
    return split(is_plain ? part : NULL, arc->weight, number);
}

PlCopyTarget pl_copies_read_marking(const PlCopies *copies, const PlNode *place, char **number)
{
    const PlRepeatedPart *part = pl_copies_part_of(copies, place->element.id);
    g_autofree char *factor = NULL;
    PlCopyTarget target = split(part, place->tokens, &factor);
    if (target == PL_COPY_UNKNOWN && part && !(factor && pl_text_has_tuple(factor)))
        target = PL_COPY_ALL;
    else if (target != PL_COPY_UNKNOWN && !factor)
        factor = g_strdup("1");
    if (number)
        *number = g_steal_pointer(&factor);
    return target;
}

char *pl_part_anchored_guard(const PlRepeatedPart *part, const char *guard)
{
    return guard ? g_strdup_printf("%s in %s && (%s)", part->index, part->name, guard)
                 : g_strdup_printf("%s in %s", part->index, part->name);
}

char *pl_part_bare_guard(const PlRepeatedPart *part, const char *guard)
{
    static const char conjunction[] = " && ";
    g_autofree char *anchor = pl_part_anchored_guard(part, NULL);
    if (!guard || !g_str_has_prefix(guard, anchor))
        return g_strdup(guard);
    const char *rest = guard + strlen(anchor);
    char *bare = g_str_has_prefix(rest, conjunction) ? within_brackets(rest + strlen(conjunction), "") : NULL;
    return bare || !*rest ? bare : g_strdup(guard);
}
