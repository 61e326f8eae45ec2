#include "analysis/formats/snoopy/functions.h"

#include <glib/gi18n.h>
#include <string.h>

#include "analysis/base/text.h"
#include "analysis/formats/extended-arcs.h"
#include "analysis/formats/times.h"

#define MASS_ACTION "MassAction"

static void clear_function(gpointer function)
{
    g_free(((PlSnoopyFunction *)function)->text);
}

GArray *pl_snoopy_functions_new(void)
{
    GArray *functions = g_array_new(FALSE, FALSE, sizeof(PlSnoopyFunction));
    g_array_set_clear_func(functions, clear_function);
    return functions;
}

gboolean pl_snoopy_refuse_continuous(GError **error, guint line)
{
    return pl_fail_at(error, line,
                      _("the net has continuous nodes, which PetriLens cannot model; export it from Snoopy "
                        "as a stochastic net"));
}

static void free_string(gpointer string)
{
    g_string_free(string, TRUE);
}

/* Maps a transition's id to " * #a * Binomial[#b, 2]": the ways to choose the tokens of its input and read
 * arcs. */
static GHashTable *mass_action_factors(const PlReader *reader)
{
    GHashTable *factors = g_hash_table_new_full(NULL, NULL, NULL, free_string);
    g_autoptr(GHashTable) counted = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (guint i = 0; i < pl_net_count(reader->net, PL_ARC); i++) {
        const PlArc *arc = pl_net_arc_at(reader->net, i);
        const guint kind =
            GPOINTER_TO_UINT(g_hash_table_lookup(reader->extended_arcs, GUINT_TO_POINTER(arc->element.id)));
        if (arc->kind != PL_ARC_INPUT || kind == PL_EXTENDED_RESET ||
            !g_hash_table_add(counted, g_strdup_printf("%u %u", arc->place, arc->transition)))
            continue;
        GString *product = g_hash_table_lookup(factors, GUINT_TO_POINTER(arc->transition));
        if (!product) {
            product = g_string_new(NULL);
            g_hash_table_insert(factors, GUINT_TO_POINTER(arc->transition), product);
        }
        g_autofree char *tokens = pl_tokens_of(pl_net_node(reader->net, arc->place));
        if (arc->weight)
            g_string_append_printf(product, " * Binomial[%s, %s]", tokens, arc->weight);
        else
            g_string_append_printf(product, " * %s", tokens);
    }
    return factors;
}

/* The bracket that closes the one at `open`, or NULL. */
static const char *closing_bracket(const char *open)
{
    guint depth = 0;
    for (const char *c = open; *c; c++) {
        depth += *c == '(';
        if (*c == ')' && --depth == 0)
            return c;
    }
    return NULL;
}

/* Writes out the first MassAction(k). A second is left, to be refused as an unknown function. */
static char *expand_mass_action(const char *text, const GString *factors)
{
    const char *call = strstr(text, MASS_ACTION);
    const char *open = call ? call + strlen(MASS_ACTION) + strspn(call + strlen(MASS_ACTION), " \t") : NULL;
    const char *close = open && *open == '(' ? closing_bracket(open) : NULL;
    if (!close)
        return g_strdup(text);
    g_autofree char *constant = g_strstrip(g_strndup(open + 1, (gsize)(close - open - 1)));
    const gboolean is_simple = !strpbrk(constant, "+-<>=&|"), is_whole = call == text && !close[1];
    return g_strdup_printf("%.*s%s%s%s%s%s%s%s", (int)(call - text), text, is_whole ? "" : "(",
                           is_simple ? "" : "(", constant, is_simple ? "" : ")", factors ? factors->str : "",
                           is_whole ? "" : ")", close + 1);
}

static gboolean set_function(PlReader *reader, const PlSnoopyFunction *function, GHashTable *nodes,
                             GHashTable *factors, GError **error)
{
    PlNode *transition = function->transition;
    if (function->kind == PL_SNOOPY_STOCHASTIC && pl_is_blank(function->text)) {
        pl_notices_add(reader->notices,
                       _("transitions with no timing are exponential with rate 1 and infinite servers"),
                       transition->name);
        return TRUE;
    }
    g_autofree char *marked = g_strstrip(pl_mark_place_names(function->text ? function->text : "", nodes));
    g_autofree char *value =
        expand_mass_action(marked, g_hash_table_lookup(factors, GUINT_TO_POINTER(transition->element.id)));
    switch (function->kind) {
    case PL_SNOOPY_IMMEDIATE:
        transition->timing = PL_IMMEDIATE;
        return pl_reader_set(reader, &transition->element, PL_FIELD_VALUE, value, error);
    case PL_SNOOPY_STOCHASTIC:
        pl_set_text(&transition->servers, "1");
        if (!pl_reader_set(reader, &transition->element, PL_FIELD_VALUE, value, NULL))
            pl_reader_set_untimed(reader, transition,
                                  _("transitions whose rate cannot be read have no timing yet"));
        break;
    case PL_SNOOPY_DETERMINISTIC:
        pl_reader_set_delay(reader, transition, value);
        break;
    case PL_SNOOPY_SCHEDULED:
        pl_reader_set_untimed(reader, transition, _("scheduled transitions have no timing yet"));
        break;
    }
    return TRUE;
}

gboolean pl_snoopy_finish(PlReader *reader, const GArray *functions, GHashTable *nodes, GError **error)
{
    g_autoptr(GHashTable) factors = mass_action_factors(reader);
    for (guint i = 0; i < functions->len; i++)
        if (!set_function(reader, &g_array_index(functions, PlSnoopyFunction, i), nodes, factors, error))
            return FALSE;
    return pl_reader_restate_arcs(reader, error);
}
