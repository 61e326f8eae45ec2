#include "ui/view/prose.h"

#include <string.h>

#define MAX_PHRASE 80  /* bytes; each word of a phrase costs a search of the net */
#define MAX_PHRASES 24 /* of one argument, for the same reason */

static gboolean take_name(GArray *names, const PlNet *net, const char *text, const char *start,
                          const char *end)
{
    g_autofree char *name = g_strndup(start, (gsize)(end - start));
    if (!pl_net_find_node(net, name))
        return FALSE;
    const PlTextSpan span = {(guint)(start - text), (guint)(end - text)};
    g_array_append_val(names, span);
    return TRUE;
}

/* The longest name that ends the phrase; and the one that starts it, when a single word joins the two. */
static void search_phrase(GArray *names, const PlNet *net, const char *text, const char *start,
                          const char *end)
{
    const char *last = MAX(start, end - MIN(MAX_PHRASE, end - start));
    while (last < end && !((last == start || last[-1] == ' ') && take_name(names, net, text, last, end)))
        last++;
    if (last == start || last == end)
        return;
    const char *joint = g_strrstr_len(start, last - 1 - start, " ");
    if (joint)
        take_name(names, net, text, start, joint);
}

static void search_argument(GArray *names, const PlNet *net, const char *text, const char *start,
                            const char *end)
{
    gboolean in_list = FALSE;
    for (guint i = 0; start < end && i < MAX_PHRASES; i++) {
        const char *comma = g_strstr_len(start, end - start, ", ");
        const guint before = names->len;
        search_phrase(names, net, text, start, comma ? comma : end);
        const char *blank = memchr(start, ' ', (gsize)(end - start));
        if (in_list && !comma && blank && names->len == before) /* "a, b and 3 more" */
            take_name(names, net, text, start, blank);
        in_list = names->len > before;
        start = comma ? comma + 2 : end;
    }
}

/* The text up to the next conversion, past which `format` is left. `conversion` is 0 at the end. */
static char *next_literal(const char **format, char *conversion)
{
    GString *literal = g_string_new(NULL);
    const char *at = *format;
    for (; *at && (*at != '%' || at[1] == '%'); at += *at == '%' ? 2 : 1)
        g_string_append_c(literal, *at);
    at += strcspn(at, "scdiuxfeg");
    *conversion = *at;
    *format = *at ? at + 1 : at;
    return g_string_free(literal, FALSE);
}

GArray *pl_names_in_prose(const PlNet *net, const char *format, const char *text)
{
    GArray *names = g_array_new(FALSE, FALSE, sizeof(PlTextSpan));
    char conversion;
    g_autofree char *opening = next_literal(&format, &conversion);
    const char *at = text + strlen(opening);
    while (conversion) {
        const gboolean is_text = conversion == 's';
        g_autofree char *literal = next_literal(&format, &conversion);
        const char *end = conversion ? strstr(at, literal) : g_strrstr(at, literal);
        if (!conversion && !*literal)
            end = at + strlen(at);
        if (!end)
            break;
        if (is_text)
            search_argument(names, net, text, at, end);
        at = end + strlen(literal);
    }
    return names;
}

PangoAttrList *pl_names_in_italics(const GArray *names)
{
    PangoAttrList *attributes = pango_attr_list_new();
    for (guint i = 0; names && i < names->len; i++) {
        PangoAttribute *both[] = {pango_attr_style_new(PANGO_STYLE_ITALIC),
                                  pango_attr_weight_new(PANGO_WEIGHT_BOLD)};
        for (gsize k = 0; k < G_N_ELEMENTS(both); k++) {
            both[k]->start_index = g_array_index(names, PlTextSpan, i).start;
            both[k]->end_index = g_array_index(names, PlTextSpan, i).end;
            pango_attr_list_insert(attributes, both[k]);
        }
    }
    return attributes;
}
