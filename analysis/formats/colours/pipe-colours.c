#include "analysis/formats/colours/pipe-colours.h"

#include <glib/gi18n.h>
#include <string.h>

#include "analysis/base/text.h"
#include "analysis/formats/colours/names.h"
#include "analysis/formats/extended-arcs.h"
#include "analysis/formats/pnml/pnml.h"
#include "analysis/net/colours.h"

struct PlPipeColours {
    PlReader *reader;
    GPtrArray *tokens;   /* char *: PIPE's names, in order */
    GHashTable *colours; /* such a name → ours */
    GHashTable *totals;  /* an arc's id → the sum of its counts, as text */
    char *class;
};

void pl_pipe_colours_free(PlPipeColours *colours)
{
    g_hash_table_unref(colours->colours);
    g_hash_table_unref(colours->totals);
    g_ptr_array_unref(colours->tokens);
    g_free(colours->class);
    g_free(colours);
}

static void collect(PlPipeColours *colours, const char *list)
{
    g_auto(GStrv) parts = g_strsplit(list ? list : "", ",", -1);
    double count = 0;
    if (list && pl_parse_number(list, &count))
        return;
    for (char **pair = parts; pair[0] && pair[1]; pair += 2) {
        const gboolean is_used = !pl_is_blank(pair[1]) && !(pl_parse_number(pair[1], &count) && count == 0);
        if (is_used && !g_hash_table_contains(colours->colours, g_strstrip(pair[0]))) {
            char *token = g_strdup(pair[0]);
            g_ptr_array_insert(colours->tokens, strcmp(token, "Default") == 0 ? 0 : -1, token);
            g_hash_table_insert(colours->colours, token, NULL);
        }
    }
}

/* The net's definitions become parameters later, and keep their names. */
static void declare(PlPipeColours *colours, const PlXml *net)
{
    g_autoptr(PlColourNames) names = pl_colour_names_new(colours->reader->net);
    PL_XML_FOREACH (each, net, "definition") {
        const char *name = pl_xml_get(each, pl_xml_get(each, "name") ? "name" : "id");
        pl_colour_names_claim(names, name ? name : "");
    }
    g_autoptr(GString) list = g_string_new(NULL);
    for (guint i = 0; i < colours->tokens->len; i++) {
        const char *name = pl_colour_names_claim(names, colours->tokens->pdata[i]);
        g_hash_table_insert(colours->colours, colours->tokens->pdata[i], g_strdup(name));
        g_string_append_printf(list, "%s%s", i == 0 ? "{" : ", ", name);
    }
    colours->class = g_strdup(pl_colour_names_claim(names, "Token"));
    pl_net_add_colour_definition(colours->reader->net, PL_CLASS, colours->class, NULL,
                                 g_string_append_c(list, '}')->str);
}

PlPipeColours *pl_pipe_colours_new(PlReader *reader, const PlXml *net)
{
    PlPipeColours *colours = g_new(PlPipeColours, 1);
    *colours = (PlPipeColours){reader, g_ptr_array_new_with_free_func(g_free),
                               g_hash_table_new_full(g_str_hash, g_str_equal, NULL, g_free),
                               g_hash_table_new_full(NULL, NULL, NULL, g_free), NULL};
    for (const PlXml *each = net->child; each; each = each->next)
        collect(colours, pl_pnml_label(each, pl_xml_is(each, "arc") ? "inscription" : "initialMarking"));
    if (colours->tokens->len < 2) {
        pl_pipe_colours_free(colours);
        return NULL;
    }
    declare(colours, net);
    return colours;
}

const char *pl_pipe_colour(const PlPipeColours *colours, const char *token)
{
    return g_hash_table_lookup(colours->colours, token);
}

static char *plus(const char *sum, const char *term)
{
    return sum ? g_strconcat(sum, " + ", term, NULL) : g_strdup(term);
}

void pl_pipe_colours_add(PlPipeColours *colours, PlElement *element, const char *token, const char *count)
{
    char **slot = element->kind == PL_ARC ? &((PlArc *)element)->weight : &((PlNode *)element)->tokens;
    const char *colour = token ? pl_pipe_colour(colours, token) : NULL;
    g_autofree char *bare = g_strstrip(g_strdup(count));
    g_autofree char *number =
        bare[strspn(bare, G_CSET_DIGITS)] ? g_strdup_printf("(%s)", bare) : g_strdup(bare);
    g_autofree char *term =
        g_strdup_printf("%s<%s>", strcmp(number, "1") == 0 ? "" : number,
                        colour ? colour : pl_pipe_colour(colours, colours->tokens->pdata[0]));
    g_autofree char *sum = plus(*slot, term);
    pl_set_text(slot, sum);
    gpointer id = GUINT_TO_POINTER(element->id);
    g_hash_table_insert(colours->totals, id, plus(g_hash_table_lookup(colours->totals, id), number));
}

static const char *total_of(const PlPipeColours *colours, const PlArc *arc)
{
    const char *total = arc ? g_hash_table_lookup(colours->totals, GUINT_TO_POINTER(arc->element.id)) : NULL;
    return total ? total : "0";
}

void pl_pipe_colours_finish(PlPipeColours *colours)
{
    PlNet *net = colours->reader->net;
    for (guint i = 0; i < pl_net_count(net, PL_PLACE); i++)
        pl_set_text(&pl_net_edit_node(net, pl_net_place_at(net, i)->element.id)->domain, colours->class);
    for (guint i = 0; i < pl_net_count(net, PL_ARC); i++) {
        const PlArc *arc = pl_net_arc_at(net, i);
        const PlNode *place = pl_net_node(net, arc->place);
        if (arc->kind != PL_ARC_OUTPUT || !place->capacity)
            continue;
        g_autofree char *tokens = pl_tokens_of(place);
        const PlArc *input = pl_net_find_arc(net, PL_ARC_INPUT, arc->place, arc->transition);
        g_autofree char *fits =
            g_strdup_printf("%s + %s <= %s%s%s", tokens, total_of(colours, arc), place->capacity,
                            input ? " + " : "", input ? total_of(colours, input) : "");
        pl_require(pl_net_edit_node(net, arc->transition), fits);
        pl_notices_add(colours->reader->notices, _("capacities for all colours together become guards"),
                       place->name);
    }
}
