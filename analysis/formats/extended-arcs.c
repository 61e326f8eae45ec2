#include "analysis/formats/extended-arcs.h"

#include <glib/gi18n.h>
#include <math.h>

#include "analysis/base/text.h"
#include "analysis/formats/times.h"
#include "analysis/net/expr/expr.h"

/* What a transition takes from a place, beside its read arcs. */
typedef struct {
    GString *taken; /* the sum of the weights of the ordinary arcs; empty when there is none */
    PlId reset;
    gboolean is_read;
} Link;

static void link_free(gpointer link)
{
    g_string_free(((Link *)link)->taken, TRUE);
    g_free(link);
}

static Link *link_of(GHashTable *links, const PlArc *arc)
{
    g_autofree char *key = g_strdup_printf("%u %u", arc->place, arc->transition);
    Link *link = g_hash_table_lookup(links, key);
    if (!link) {
        link = g_new(Link, 1);
        *link = (Link){g_string_new(NULL), PL_NO_ID, FALSE};
        g_hash_table_insert(links, g_steal_pointer(&key), link);
    }
    return link;
}

void pl_reader_extend_arc(PlReader *reader, const PlArc *arc, PlExtendedKind kind)
{
    g_hash_table_insert(reader->extended_arcs, GUINT_TO_POINTER(arc->element.id), GUINT_TO_POINTER(kind));
}

static gboolean is_extended(const PlReader *reader, const PlArc *arc, PlExtendedKind *kind)
{
    gpointer value = NULL;
    const gboolean found =
        g_hash_table_lookup_extended(reader->extended_arcs, GUINT_TO_POINTER(arc->element.id), NULL, &value);
    *kind = (PlExtendedKind)GPOINTER_TO_UINT(value);
    return found;
}

char *pl_tokens_of(const PlNode *place)
{
    g_autofree char *quoted = pl_expr_quote(place->name);
    return g_strconcat("#", quoted, NULL);
}

void pl_require(PlNode *transition, const char *condition)
{
    g_autofree char *both =
        transition->guard ? g_strdup_printf("(%s) && %s", transition->guard, condition) : g_strdup(condition);
    pl_set_text(&transition->guard, both);
}

static const char *weight_of(const PlArc *arc)
{
    return arc->weight ? arc->weight : "1";
}

static void restate_reset(PlReader *reader, PlArc *arc, const Link *link)
{
    g_autofree char *tokens = pl_tokens_of(pl_net_node(reader->net, arc->place));
    g_autofree char *rest = g_strdup_printf("max(0, %s - (%s))", tokens, link->taken->str);
    pl_set_text(&arc->weight, link->taken->len > 0 ? rest : tokens);
}

static gboolean add_beside(PlReader *reader, const PlArc *arc, gboolean inhibits, const char *weight,
                           GError **error)
{
    const PlNode *place = pl_net_node(reader->net, arc->place),
                 *transition = pl_net_node(reader->net, arc->transition);
    PlArc *added = pl_reader_add_arc(reader, inhibits ? place : transition, inhibits ? transition : place,
                                     inhibits, arc->element.line, error);
    if (added)
        pl_set_text(&added->weight, weight);
    return added != NULL;
}

/* Beside another arc that takes from the place the weights would add up, so there it becomes a guard. */
static gboolean restate_read(PlReader *reader, const PlArc *arc, PlExtendedKind kind, Link *link,
                             GArray *removed, GError **error)
{
    if (link->taken->len > 0 || link->reset != PL_NO_ID || link->is_read) {
        g_autofree char *tokens = pl_tokens_of(pl_net_node(reader->net, arc->place));
        g_autofree char *condition =
            g_strdup_printf("%s %s %s", tokens, kind == PL_EXTENDED_EQUAL ? "=" : ">=", weight_of(arc));
        pl_require(pl_net_edit_node(reader->net, arc->transition), condition);
        pl_notices_add(reader->notices, _("test arcs beside an input arc become guards"), NULL);
        g_array_append_vals(removed, &arc->element.id, 1);
        return TRUE;
    }
    link->is_read = TRUE;
    const double weight = pl_number_or_nan(weight_of(arc));
    g_autofree char *above = isnan(weight) ? g_strdup_printf("(%s) + 1", weight_of(arc))
                                           : g_strdup(pl_number_exact(weight + 1).text);
    pl_notices_add(reader->notices, _("test arcs become an input and an output arc"), NULL);
    return add_beside(reader, arc, FALSE, arc->weight, error) &&
           (kind != PL_EXTENDED_EQUAL || add_beside(reader, arc, TRUE, above, error));
}

gboolean pl_reader_restate_arcs(PlReader *reader, GError **error)
{
    const guint count = g_hash_table_size(reader->extended_arcs) > 0 ? pl_net_count(reader->net, PL_ARC) : 0;
    g_autoptr(GHashTable) links = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, link_free);
    g_autoptr(GArray) removed = g_array_new(FALSE, FALSE, sizeof(PlId));
    PlExtendedKind kind;
    for (guint i = 0; i < count; i++) {
        const PlArc *arc = pl_net_arc_at(reader->net, i);
        Link *link = link_of(links, arc);
        if (!is_extended(reader, arc, &kind) && arc->kind == PL_ARC_INPUT)
            g_string_append_printf(link->taken, "%s%s", link->taken->len > 0 ? " + " : "", weight_of(arc));
        else if (kind == PL_EXTENDED_RESET)
            link->reset = arc->element.id;
    }
    for (guint i = 0; i < count; i++) {
        PlArc *arc = pl_net_edit_arc(reader->net, pl_net_at(reader->net, PL_ARC, i)->id);
        if (!is_extended(reader, arc, &kind))
            continue;
        Link *link = link_of(links, arc);
        if (link->reset == arc->element.id)
            restate_reset(reader, arc, link);
        else if (kind == PL_EXTENDED_RESET)
            g_array_append_val(removed, arc->element.id);
        else if (!restate_read(reader, arc, kind, link, removed, error))
            return FALSE;
    }
    pl_net_remove(reader->net, (const PlId *)removed->data, removed->len);
    return TRUE;
}

static gboolean mark_word(const GMatchInfo *match, GString *result, gpointer nodes)
{
    g_autofree char *word = g_match_info_fetch(match, 0);
    const PlNode *node = g_hash_table_lookup(nodes, word);
    g_autofree char *tokens = node && node->element.kind == PL_PLACE ? pl_tokens_of(node) : NULL;
    g_string_append(result, tokens ? tokens : word);
    return FALSE;
}

char *pl_mark_place_names(const char *text, GHashTable *nodes)
{
    if (!text || !isnan(pl_number_or_nan(text)))
        return g_strdup(text);
    g_autoptr(GRegex) word = g_regex_new("(?<![\\w.#])[[:alpha:]_]\\w*+(?!\\s*\\()", 0, 0, NULL);
    char *marked = g_regex_replace_eval(word, text, -1, 0, 0, mark_word, nodes, NULL);
    return marked ? marked : g_strdup(text);
}
