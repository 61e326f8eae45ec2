/* The attributes of an imported net, from another tool's text. */
#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "analysis/base/text.h"
#include "analysis/formats/reader.h"
#include "analysis/formats/times.h"
#include "analysis/system/system.h"

typedef struct {
    const char *subject; /* for messages, with the name of the node or parameter */
    gsize offset;
    const char *omitted; /* the default */
    gboolean is_count, may_use_marking;
} Field;

static const Field fields[] = {
    [PL_FIELD_TOKENS] = {N_("the initial marking of %s"), offsetof(PlNode, tokens), "0", TRUE, FALSE},
    [PL_FIELD_CAPACITY] = {N_("the capacity of %s"), offsetof(PlNode, capacity), "0", TRUE, FALSE},
    [PL_FIELD_VALUE] = {N_("the rate, weight or delay of %s"), offsetof(PlNode, value), NULL, FALSE, TRUE},
    [PL_FIELD_SERVERS] = {N_("the number of servers of %s"), offsetof(PlNode, servers), "Infinite", TRUE,
                          FALSE},
    [PL_FIELD_GUARD] = {N_("the guard of %s"), offsetof(PlNode, guard), "True", FALSE, TRUE},
    [PL_FIELD_WEIGHT] = {NULL, offsetof(PlArc, weight), "1", TRUE, TRUE},
    [PL_FIELD_EXPRESSION] = {N_("the value of %s"), offsetof(PlDefinition, expression), NULL, FALSE, FALSE},
};

/* "the capacity of p" */
static char *describe(const PlNet *net, const PlElement *element, const Field *field)
{
    const PlArc *arc = pl_net_arc(net, element->id);
    if (arc)
        return g_strdup_printf(_("the weight of the arc from %s to %s"),
                               pl_net_node(net, pl_arc_tail(arc))->name,
                               pl_net_node(net, pl_arc_head(arc))->name);
    const PlNode *node = pl_net_node(net, element->id);
    GString *subject = g_string_new(_(field->subject));
    g_string_replace(subject, "%s", node ? node->name : pl_net_definition(net, element->id)->name, 1);
    return g_string_free(subject, FALSE);
}

/* In "1,000" the comma may group digits or start decimals. */
static gboolean check_count(const char *text, double value, const char *subject, guint line, GError **error)
{
    const char *comma = strchr(text, ',');
    if (comma && strspn(comma + 1, "0123456789") == 3)
        return pl_fail_at(error, line, _("%s, %s, is ambiguous; write it without the comma"), subject, text);
    if (value > PL_MAX_TOKENS)
        return pl_fail_at(error, line, _("%s, %s, is past the limit of %d; scale the net down"), subject,
                          text, PL_MAX_TOKENS);
    if (value < 0 || value != floor(value))
        return pl_fail_at(error, line, _("%s, %s, is negative or a fraction; write a whole number"), subject,
                          text);
    return TRUE;
}

static gboolean check_expression(const char *text, const Field *field, const char *subject, guint line,
                                 GError **error)
{
    g_autoptr(GError) fault = NULL;
    gboolean uses_marking = FALSE;
    if (pl_is_external(text))
        return pl_fail_at(
            error, line,
            _("%s calls external code or data, which PetriLens cannot model; write it as an expression"),
            subject);
    if (!pl_expr_check(text, PL_EXPR_MARKING, &uses_marking, &fault))
        return pl_fail_at(error, line, _("%s cannot be read: %s"), subject, fault->message);
    if (uses_marking && !field->may_use_marking)
        return pl_fail_at(error, line,
                          _("%s is marking-dependent, which PetriLens cannot model; make it a constant"),
                          subject);
    return TRUE;
}

static gboolean is_small_count(const char *text)
{
    gsize digits = strspn(text, "0123456789");
    return digits < 10 && text[digits] == '\0';
}

static gboolean set_any_text(PlReader *reader, const PlElement *element, const Field *field, const char *text,
                             char **slot, GError **error)
{
    g_autofree char *trimmed = g_strstrip(g_strdup(text));
    g_autofree char *subject = describe(reader->net, element, field);
    double value = 0;
    if (pl_parse_number(trimmed, &value)) {
        if (field->is_count && !check_count(trimmed, value, subject, element->line, error))
            return FALSE;
        if (strchr(trimmed, ','))
            pl_notices_add(reader->notices, _("commas in numbers are read as decimal commas"), trimmed);
        pl_set_text(slot, pl_number_exact(value).text);
    } else if ((reader->has_colours && field != &fields[PL_FIELD_EXPRESSION] && !pl_is_external(trimmed)) ||
               check_expression(trimmed, field, subject, element->line, error)) {
        pl_set_text(slot, trimmed);
    } else {
        return FALSE;
    }
    if (field->omitted && g_ascii_strcasecmp(*slot, field->omitted) == 0)
        pl_set_text(slot, NULL);
    return TRUE;
}

gboolean pl_reader_set(PlReader *reader, PlElement *element, PlReaderField field, const char *text,
                       GError **error)
{
    const Field *about = &fields[field];
    char **slot = G_STRUCT_MEMBER_P(element, about->offset);
    if (pl_is_blank(text) || g_strcmp0(text, about->omitted) == 0 ||
        (field == PL_FIELD_SERVERS && pl_means_infinite(text)))
        pl_set_text(slot, NULL);
    else if (is_small_count(text))
        pl_set_text(slot, text);
    else
        return set_any_text(reader, element, about, text, slot, error);
    return TRUE;
}

gboolean pl_reader_set_priority(PlNode *transition, const char *text, GError **error)
{
    double value = 0;
    if (pl_is_blank(text))
        return TRUE;
    if (!pl_parse_number(text, &value) || value != floor(value) || value < G_MININT32 || value > G_MAXINT32)
        return pl_fail_at(error, transition->element.line,
                          _("the priority of %s is “%s”; write a whole number"), transition->name, text);
    transition->priority = (gint32)value;
    return TRUE;
}
