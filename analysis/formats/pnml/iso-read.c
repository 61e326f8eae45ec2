/* The labels of ISO PNML, with what TINA, WoPeD, ProM and pm4py add to them. */
#include <string.h>

#include "analysis/base/text.h"
#include "analysis/formats/layout/geometry.h"
#include "analysis/formats/pnml/pnml.h"

#define WOPED_RADIUS 20.0
#define WOPED_HALF_LINE 8.0

typedef struct {
    gboolean is_woped, parameter_is_rate;
    GPtrArray *untimed; /* PlNode: transitions of which the file gives no timing */
} State;

static void state_free(gpointer data)
{
    State *state = data;
    g_ptr_array_unref(state->untimed);
    g_free(state);
}

static gboolean type_contains(const PlXml *net, const char *word)
{
    const char *type = pl_xml_get(net, "type");
    return type && strcasestr(type, word);
}

static const char *property(const PlXml *tool, const char *key)
{
    PL_XML_FOREACH (each, tool, "property") {
        if (pl_xml_has(each, "key", key))
            return each->text;
    }
    return NULL;
}

static gboolean begin(PlPnml *pnml, GError **error)
{
    const PlXml *net = pnml->net;
    if (type_contains(net, "symmetricnet") || type_contains(net, "highlevelnet") ||
        type_contains(net, "hlpn"))
        return pl_reader_refuse_colours(error, net->line);
    State *state = pnml->state = g_new(State, 1);
    /* Neither tool signs its files. Only pm4py uses the core model's type, and only ProM states a time unit.
     */
    state->parameter_is_rate =
        type_contains(net, "pnmlcoremodel") && !property(pl_pnml_tool(net, "StochasticPetriNet"), "timeUnit");
    state->untimed = g_ptr_array_new();
    const char *policy = property(pl_pnml_tool(net, "StochasticPetriNet"), "executionPolicy");
    if (policy && !strcasestr(policy, "race"))
        pl_notices_add(pnml->reader->notices, "timed transitions race, whatever the file's execution policy",
                       policy);
    state->is_woped = pl_pnml_tool(net, "WoPeD") != NULL;
    pnml->reader->import->format = state->is_woped ? "WoPeD PNML" : "ISO PNML";
    return TRUE;
}

/* The standard has no parameters, so a count is a number. */
static gboolean read_count(PlPnml *pnml, const PlXml *element, const char *label, PlElement *owner,
                           PlAttribute field, GError **error)
{
    const char *text = pl_pnml_label(element, label);
    double number = 0;
    if (!pl_is_blank(text) && !pl_parse_number(text, &number))
        return pl_fail_at(error, pl_xml_child(element, label)->line,
                          "the %s “%s” is not a number; write a whole number", label, text);
    return pl_reader_set(pnml->reader, owner, field, text, error);
}

/* WoPeD gives the corners of a node and of its name, both on the page. */
static void read_geometry(const PlPnml *pnml, const PlXml *element, PlNode *node)
{
    PlPoint offset = pl_pnml_name_offset(element);
    if (((const State *)pnml->state)->is_woped) {
        node->at = (PlPoint){node->at.x + WOPED_RADIUS, node->at.y + WOPED_RADIUS};
        offset = (PlPoint){offset.x + pl_geometry_half_name(node) - node->at.x,
                           offset.y + WOPED_HALF_LINE - node->at.y};
    }
    pl_geometry_keep_label(node, offset);
}

static gboolean read_place(PlPnml *pnml, const PlXml *element, PlNode *place, GError **error)
{
    read_geometry(pnml, element, place);
    if (pl_xml_child(element, "hlinitialMarking"))
        return pl_reader_refuse_colours(error, element->line);
    return read_count(pnml, element, "initialMarking", &place->element, PL_FIELD_TOKENS, error) &&
           read_count(pnml, element, "capacity", &place->element, PL_FIELD_CAPACITY, error);
}

static gboolean read_exponential(PlPnml *pnml, const PlXml *tool, PlNode *transition, GError **error)
{
    const State *state = pnml->state;
    const char *parameter = property(tool, "distributionParameters");
    if (pl_is_blank(parameter))
        return pl_fail_at(error, tool->line,
                          "the exponential distribution of %s has no parameter; give it one",
                          transition->name);
    pl_notices_add(
        pnml->reader->notices,
        state->parameter_is_rate
            ? "exponential parameters are read as rates, as pm4py writes them; ProM's are mean times"
            : "exponential parameters are read as mean times, as ProM writes them; pm4py's are rates",
        NULL);
    pl_notices_add(pnml->reader->notices, "the file gives no servers, so each timed transition has one",
                   NULL);
    transition->value_is_mean = !state->parameter_is_rate;
    pl_set_text(&transition->servers, "1");
    g_autofree char *first = g_strndup(parameter, strcspn(parameter, ";"));
    return pl_reader_set(pnml->reader, &transition->element, PL_FIELD_VALUE, first, error);
}

static gboolean read_transition(PlPnml *pnml, const PlXml *element, PlNode *transition, GError **error)
{
    State *state = pnml->state;
    read_geometry(pnml, element, transition);
    const PlXml *delay = pl_xml_child(element, "delay");
    if (delay)
        return pl_reader_refuse(error, delay->line, "remove the intervals and give rates instead",
                                "%s has the time interval of a time Petri net", transition->name);
    const PlXml *tool = pl_pnml_tool(element, "StochasticPetriNet");
    g_autofree char *distribution = g_strdup(property(tool, "distributionType"));
    if (pl_is_blank(distribution)) {
        g_ptr_array_add(state->untimed, transition);
        return TRUE;
    }
    pnml->reader->import->format = "stochastic PNML";
    if (strcmp(g_strstrip(distribution), "EXPONENTIAL") == 0)
        return read_exponential(pnml, tool, transition, error);
    if (strcmp(distribution, "IMMEDIATE") != 0)
        return pl_fail_at(error, tool->line,
                          "%s has the distribution %s; make it EXPONENTIAL or IMMEDIATE, the two that are "
                          "read from this format",
                          transition->name, distribution);
    transition->timing = PL_IMMEDIATE;
    return pl_reader_set_priority(transition, property(tool, "priority"), error) &&
           pl_reader_set(pnml->reader, &transition->element, PL_FIELD_VALUE, property(tool, "weight"), error);
}

static gboolean read_arc(PlPnml *pnml, const PlXml *element, PlArc *arc, GError **error)
{
    if (pl_xml_child(element, "hlinscription"))
        return pl_reader_refuse_colours(error, element->line);
    pl_geometry_untangle(pnml->reader->net, arc);
    return read_count(pnml, element, "inscription", &arc->element, PL_FIELD_WEIGHT, error);
}

static void end(PlPnml *pnml)
{
    PlReader *reader = pnml->reader;
    const GPtrArray *untimed = ((const State *)pnml->state)->untimed;
    gboolean all = untimed->len == pl_net_count(reader->net, PL_TRANSITION);
    for (guint i = 0; i < untimed->len; i++) {
        const PlNode *transition = untimed->pdata[i];
        pl_notices_add(reader->notices,
                       all ? "the file has no timing, so every transition is exponential with rate 1 and "
                             "infinite servers"
                           : "transitions with no timing are exponential with rate 1 and infinite servers",
                       all ? NULL : transition->name);
    }
    if (pl_xml_child(pnml->net, "finalmarkings"))
        pl_notices_add(reader->notices, "the final markings are dropped", NULL);
    pl_geometry_spread(reader->net);
    pl_geometry_turn_transitions(reader->net);
}

const PlDialect pl_dialect_iso = {begin, read_place, read_transition, read_arc, end, state_free};
