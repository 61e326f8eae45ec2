/* The labels of PIPE 2.5 to 5, and of Storm, which follows PIPE. */
#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "analysis/base/text.h"
#include "analysis/formats/colours/pipe-colours.h"
#include "analysis/formats/layout/geometry.h"
#include "analysis/formats/pnml/pnml.h"
#include "analysis/net/expr/expr.h"
#include "analysis/system/timing.h"

/* From the position that PIPE saves to the centre of the node, in both directions. */
#define TO_CENTRE 12.0
#define NAME_RISE 5.0

typedef enum { PIPE_2, PIPE_4, PIPE_5, STORM } Version;

typedef struct {
    Version version;
    PlPipeColours *colours;  /* NULL when the net uses one kind of token */
    PlNameSet *places;       /* their names */
    GHashTable *definitions; /* name → the expression that uses it */
    GHashTable *joined;      /* an arc's kind and ends → the last such PlArc */
    GArray *dropped;         /* PlId */
} State;

static void state_free(gpointer data)
{
    State *state = data;
    g_clear_pointer(&state->colours, pl_pipe_colours_free);
    pl_name_set_free(state->places);
    g_hash_table_unref(state->definitions);
    g_hash_table_unref(state->joined);
    g_array_unref(state->dropped);
    g_free(state);
}

static Version version_of(const PlXml *net)
{
    gboolean has_colours = pl_xml_child(net, "token") || pl_xml_child(net, "tokenclass");
    const PlXml *place = pl_xml_child(net, "place");
    if (!pl_xml_get(net, "type"))
        return has_colours || pl_xml_child(place, "graphics") ? PIPE_5 : STORM;
    const char *marking = pl_pnml_label(place, "initialMarking");
    return has_colours || (marking && strchr(marking, ',')) ? PIPE_4 : PIPE_2;
}

/* Appends the count of one colour in a place. `rest` is what follows the comma of #(place, colour). */
static void append_count(const State *state, const char *place, const char *rest, GString *out)
{
    g_autofree char *token = g_strstrip(g_strndup(rest, strcspn(rest, ")")));
    const char *colour = pl_pipe_colour(state->colours, token);
    if (colour)
        g_string_append_printf(out, "(#%s[%s]", place, colour);
    else
        g_string_append(out, "(0");
}

/* PIPE puts a place's name or id in brackets as it is, blanks and all, and writes @ for a comma. */
static char *translate(const PlPnml *pnml, const char *text)
{
    const State *state = pnml->state;
    GString *out = g_string_new(NULL);
    while (text && *text) {
        gsize opening = strncmp(text, "#(", 2) == 0 ? 2 : strncmp(text, "cap(", 4) == 0 ? 4 : 0;
        gsize length = opening ? strcspn(text + opening, "(,@)") : 0;
        if (length == 0) {
            g_string_append_c(out, *text == '@' ? ',' : *text);
            text++;
            continue;
        }
        g_autofree char *written = g_strstrip(g_strndup(text + opening, length));
        const PlNode *by_id = g_hash_table_lookup(pnml->nodes, written);
        gboolean use_id =
            by_id && (state->version == PIPE_5 || !pl_name_set_contains(state->places, written));
        g_autofree char *name = pl_expr_quote(use_id ? by_id->name : written);
        const char *rest = text + opening + length;
        const gboolean names_colour = *rest == ',' || *rest == '@';
        if (names_colour && state->colours)
            append_count(state, name, rest + 1, out);
        else
            g_string_append(g_string_append_len(out, text, (gssize)opening), name);
        text = names_colour ? rest + strcspn(rest, ")") : rest;
    }
    return g_string_free(out, FALSE);
}

static gboolean set_expression(PlPnml *pnml, PlElement *element, PlReaderField field, const char *text,
                               GError **error)
{
    g_autofree char *ours = translate(pnml, text);
    return pl_reader_set(pnml->reader, element, field, ours, error);
}

static gboolean is_zero(const char *text)
{
    double value = 1;
    return text && pl_parse_number(text, &value) && value == 0;
}

/* Sets a count or, in a coloured net, adds that many of a token. */
static gboolean add_count(PlPnml *pnml, PlElement *element, PlReaderField field, const char *token,
                          const char *count, GError **error)
{
    const State *state = pnml->state;
    if (!state->colours || field == PL_FIELD_CAPACITY)
        return set_expression(pnml, element, field, count, error);
    g_autofree char *ours = translate(pnml, pl_is_blank(count) && field == PL_FIELD_WEIGHT ? "1" : count);
    if (!pl_is_blank(ours) && !is_zero(ours))
        pl_pipe_colours_add(state->colours, element, token, ours);
    return TRUE;
}

/* Reads "3" or pairs of a colour and a count, "Default,3,Red,0". */
static gboolean set_count(PlPnml *pnml, PlElement *element, PlReaderField field, const char *text,
                          GError **error)
{
    double number = 0;
    if (!text || !strchr(text, ',') || pl_parse_number(text, &number))
        return is_zero(text) ? set_expression(pnml, element, field, text, error)
                             : add_count(pnml, element, field, NULL, text, error);
    g_auto(GStrv) parts = g_strsplit(text, ",", -1);
    if (g_strv_length(parts) % 2 != 0)
        return pl_fail_at(error, element->line,
                          _("“%s” is not a list of token names and counts; write it as Default,1"), text);
    gboolean has_any = FALSE;
    for (char **pair = parts; *pair; pair += 2) {
        if (pl_is_blank(pair[1]) || is_zero(pair[1]))
            continue;
        if (!add_count(pnml, element, field, g_strstrip(pair[0]), pair[1], error))
            return FALSE;
        has_any = TRUE;
    }
    return has_any || set_expression(pnml, element, field, "0", error);
}

/* The expression of the definition that stands in for a label, or NULL. */
static const char *definition_for(PlPnml *pnml, const PlXml *element, const char *attribute)
{
    const State *state = pnml->state;
    PL_XML_FOREACH (tool, element, "toolspecific") {
        const char *name = pl_xml_get(tool, attribute);
        if (pl_is_blank(name))
            continue;
        if (g_hash_table_contains(state->definitions, name))
            return g_hash_table_lookup(state->definitions, name);
        pl_notices_add(pnml->reader->notices,
                       _("missing definitions give way to the numbers saved on the nodes"), name);
    }
    return NULL;
}

/* Only a constant can be a parameter. Any other definition is written out where it is used. */
static gboolean read_definition(PlPnml *pnml, PlNameSet *names, const PlXml *element, GError **error)
{
    const State *state = pnml->state;
    const char *name = pl_xml_get(element, pl_xml_get(element, "name") ? "name" : "id");
    g_autofree char *value = translate(pnml, pl_xml_get(element, "expression"));
    if (!name || pl_is_blank(value) || pl_expr_check(value, PL_EXPR_CONSTANT, NULL, NULL)) {
        if (!pl_reader_add_parameter(pnml->reader, names, name, value, element->line, error))
            return FALSE;
        g_hash_table_insert(state->definitions, g_strdup(name), pl_expr_quote(name));
    } else {
        pl_notices_add(pnml->reader->notices,
                       _("definitions that are not constants are copied to where they are used"), name);
        g_hash_table_insert(state->definitions, g_strdup(name), g_steal_pointer(&value));
    }
    return TRUE;
}

static void read_notes(PlPnml *pnml)
{
    PL_XML_FOREACH (each, pnml->net, "labels") {
        const PlXml *text = pl_xml_child(each, "text");
        PlPoint at = pl_geometry_point(pl_xml_number(each, "x", 0), pl_xml_number(each, "y", 0), 1);
        if (text && !pl_is_blank(text->text))
            pl_net_add_note(pnml->reader->net, text->text, at)->width =
                pl_geometry_point(fmax(pl_xml_number(each, "width", 0), 0), 0, 1).x;
    }
}

static gboolean begin(PlPnml *pnml, GError **error)
{
    PlReader *reader = pnml->reader;
    State *state = pnml->state = g_new0(State, 1);
    state->version = version_of(pnml->net);
    state->places = pl_name_set_new();
    state->definitions = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    state->joined = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    state->dropped = g_array_new(FALSE, FALSE, sizeof(PlId));
    reader->import->format = state->version == STORM ? "Storm PNML" : "PIPE";
    for (guint i = 0; i < pl_net_count(reader->net, PL_PLACE); i++)
        pl_name_set_claim(state->places, pl_net_place_at(reader->net, i)->name);
    state->colours = pl_pipe_colours_new(reader, pnml->net);
    reader->has_colours = state->colours != NULL;
    read_notes(pnml);
    if (pl_xml_child(pnml->net, "stategroup"))
        pl_notices_add(reader->notices, _("the state groups are dropped"), NULL);

    g_autoptr(PlNameSet) names = pl_name_set_new();
    PL_XML_FOREACH (each, pnml->net, "definition") {
        if (!read_definition(pnml, names, each, error))
            return FALSE;
    }
    return TRUE;
}

/* PIPE ends a name at its offset from the saved position. It starts new nodes with one of two offsets. */
static void read_geometry(const PlXml *element, PlNode *node)
{
    node->at = (PlPoint){node->at.x + TO_CENTRE, node->at.y + TO_CENTRE};
    PlPoint offset = pl_pnml_name_offset(element);
    gboolean moved = !(offset.x == 0 && offset.y == 0) && !(offset.x == -5 && offset.y == 35);
    if (moved)
        pl_geometry_keep_label(node, (PlPoint){offset.x - pl_geometry_half_name_width(node) - TO_CENTRE,
                                               offset.y - NAME_RISE - TO_CENTRE});
}

static gboolean read_place(PlPnml *pnml, const PlXml *element, PlNode *place, GError **error)
{
    read_geometry(element, place);
    const char *parameter = definition_for(pnml, element, "markingDefinition");
    return (parameter ? add_count(pnml, &place->element, PL_FIELD_TOKENS, NULL, parameter, error)
                      : set_count(pnml, &place->element, PL_FIELD_TOKENS,
                                  pl_pnml_label(element, "initialMarking"), error)) &&
           set_count(pnml, &place->element, PL_FIELD_CAPACITY, pl_pnml_label(element, "capacity"), error);
}

static gboolean read_switch(const PlXml *element, const char *label, gboolean *on, GError **error)
{
    const char *text = pl_pnml_label(element, label);
    g_autofree char *word = g_strstrip(g_ascii_strdown(text ? text : "", -1));
    *on = strcmp(word, "true") == 0;
    return *on || !*word || strcmp(word, "false") == 0 ||
           pl_fail_at(error, element->line, _("<%s> holds “%s”; write true or false"), label, text);
}

/* The drawn meaning is kept, and PIPE's own solvers depart from it. */
static void notice_infinite_servers(PlPnml *pnml, const PlNode *transition)
{
    const State *state = pnml->state;
    PlNotices *notices = pnml->reader->notices;
    const char *rate = transition->value ? transition->value : "1";
    if (state->version == PIPE_4 && strcmp(rate, "1") != 0)
        pl_notices_add(notices,
                       _("rates with infinite servers are read as written, while PIPE 4 ignores them and "
                         "uses the enabling degree alone"),
                       transition->name);
    else if (state->version == PIPE_5 && strchr(rate, '#'))
        pl_notices_add(notices,
                       _("marking-dependent rates are the whole rate, while PIPE 5 multiplies them by the "
                         "enabling degree"),
                       transition->name);
    else if (strchr(rate, '#'))
        pl_notices_add(notices, _("marking-dependent rates are the whole rate, not the rate of one server"),
                       transition->name);
}

static gboolean read_transition(PlPnml *pnml, const PlXml *element, PlNode *transition, GError **error)
{
    const State *state = pnml->state;
    gboolean timed = FALSE, infinite = FALSE;
    const char *defined = definition_for(pnml, element, "rateDefinition");
    g_autofree char *rate = defined ? g_strdup(defined) : translate(pnml, pl_pnml_label(element, "rate"));
    if (!read_switch(element, "timed", &timed, error) ||
        !read_switch(element, "infiniteServer", &infinite, error) ||
        !pl_reader_set(pnml->reader, &transition->element, PL_FIELD_VALUE, rate, error))
        return FALSE;
    read_geometry(element, transition);
    const char *orientation = pl_pnml_label(element, "orientation");
    double angle = 0;
    if (orientation && pl_parse_number(orientation, &angle))
        transition->angle = pl_geometry_angle(angle);
    if (timed) {
        pl_set_text(&transition->servers, infinite ? NULL : "1");
        if (infinite)
            notice_infinite_servers(pnml, transition);
        return TRUE;
    }
    transition->timing = PL_IMMEDIATE;
    transition->priority = state->version == PIPE_5 || state->version == STORM ? 0 : 1;
    return pl_reader_set_priority(transition, pl_pnml_label(element, "priority"), error);
}

/* The first and last points of the path lie on the nodes. */
static void read_path(const PlXml *element, PlArc *arc)
{
    g_autoptr(GArray) bends = g_array_new(FALSE, FALSE, sizeof(PlPoint));
    for (const PlXml *point = pl_xml_sibling(pl_xml_child(element, "arcpath")); pl_xml_sibling(point);
         point = pl_xml_sibling(point)) {
        PlPoint bend = pl_geometry_point(pl_xml_number(point, "x", 0), pl_xml_number(point, "y", 0), 1);
        g_array_append_val(bends, bend);
    }
    pl_arc_set_bends(arc, (const PlPoint *)bends->data, bends->len);
}

static void notice_arc(PlPnml *pnml, const PlArc *arc, const char *sentence)
{
    const PlNet *net = pnml->reader->net;
    g_autofree char *ends = g_strconcat(pl_net_node(net, pl_arc_tail(arc))->name, " → ",
                                        pl_net_node(net, pl_arc_head(arc))->name, NULL);
    pl_notices_add(pnml->reader->notices, sentence, ends);
}

static void drop_arc(PlPnml *pnml, const PlArc *arc, const char *sentence)
{
    State *state = pnml->state;
    g_array_append_val(state->dropped, arc->element.id);
    notice_arc(pnml, arc, sentence);
}

static void replace_earlier_arc(PlPnml *pnml, PlArc *arc)
{
    State *state = pnml->state;
    char *key = g_strdup_printf("%d %u %u", (int)arc->kind, arc->place, arc->transition);
    const PlArc *earlier = g_hash_table_lookup(state->joined, key);
    g_hash_table_insert(state->joined, key, arc);
    if (earlier && !is_zero(earlier->weight))
        drop_arc(pnml, earlier, _("of repeated arcs only the last counts, as in PIPE"));
}

static gboolean read_arc(PlPnml *pnml, const PlXml *element, PlArc *arc, GError **error)
{
    const State *state = pnml->state;
    const char *inscription = pl_pnml_label(element, "inscription");
    read_path(element, arc);
    if (state->version != STORM)
        replace_earlier_arc(pnml, arc);
    if (arc->kind == PL_ARC_INHIBITOR && (state->version == PIPE_4 || state->version == PIPE_5)) {
        if (inscription && strpbrk(inscription, "23456789"))
            notice_arc(pnml, arc,
                       _("inhibitor arcs act at one token whatever their weight, as in PIPE 4 and 5"));
        pl_set_text(&arc->weight, state->colours ? "<All>" : NULL);
        return TRUE;
    }
    if (!set_count(pnml, &arc->element, PL_FIELD_WEIGHT, inscription, error))
        return FALSE;
    if (is_zero(arc->weight))
        drop_arc(pnml, arc, _("arcs of weight 0 are dropped"));
    return TRUE;
}

static void end(PlPnml *pnml)
{
    const State *state = pnml->state;
    PlNet *net = pnml->reader->net;
    pl_net_remove(net, (const PlId *)state->dropped->data, state->dropped->len);
    if (state->colours)
        pl_pipe_colours_finish(state->colours);
    pl_geometry_enlarge(net);
    gboolean untimed = pl_net_count(net, PL_TRANSITION) > 0;
    for (guint i = 0; untimed && i < pl_net_count(net, PL_TRANSITION); i++)
        untimed = !pl_timing_info(pl_net_transition_at(net, i)->timing)->timed;
    if (untimed)
        pl_notices_add(
            pnml->reader->notices,
            _("every transition is immediate, so no time passes; make some exponential to study performance"),
            NULL);
}

const PlDialect pl_dialect_pipe = {begin, read_place, read_transition, read_arc, end, state_free};
