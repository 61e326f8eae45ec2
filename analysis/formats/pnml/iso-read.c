/* The labels of ISO PNML, with what TINA, TAPAAL, WoPeD, ProM and pm4py add to them. */
#include <glib/gi18n.h>
#include <string.h>

#include "analysis/base/text.h"
#include "analysis/formats/colours/symmetric.h"
#include "analysis/formats/layout/geometry.h"
#include "analysis/formats/pnml/pnml.h"
#include "analysis/system/timing.h"

#define WOPED_RADIUS 20.0
#define WOPED_HALF_LINE 8.0

typedef struct {
    gboolean is_woped, parameter_is_rate;
    GPtrArray *untimed;     /* PlNode: transitions of which the file gives no timing */
    PlPtpnChoices *choices; /* NULL until an arc has a probability */
    gboolean has_age_memory;
    PlSymmetric *symmetric; /* NULL until the net shows colours */
} State;

static void state_free(gpointer data)
{
    State *state = data;
    g_ptr_array_unref(state->untimed);
    g_clear_pointer(&state->choices, pl_ptpn_choices_free);
    g_clear_pointer(&state->symmetric, pl_symmetric_free);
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

static gboolean begin_colours(PlPnml *pnml, GError **error)
{
    State *state = pnml->state;
    pnml->reader->has_colours = TRUE;
    pnml->reader->import->format = "symmetric-net PNML";
    if (!state->symmetric)
        state->symmetric = pl_symmetric_new(pnml->reader, pnml->net, error);
    return state->symmetric != NULL;
}

static gboolean begin(PlPnml *pnml, GError **error)
{
    const PlXml *net = pnml->net;
    State *state = pnml->state = g_new0(State, 1);
    /* Neither tool signs its files. Only pm4py uses the core model's type, and only ProM states a time unit.
     */
    state->parameter_is_rate =
        type_contains(net, "pnmlcoremodel") && !property(pl_pnml_tool(net, "StochasticPetriNet"), "timeUnit");
    state->untimed = g_ptr_array_new();
    const char *policy = property(pl_pnml_tool(net, "StochasticPetriNet"), "executionPolicy");
    if (policy && !strcasestr(policy, "race"))
        pl_notices_add(pnml->reader->notices,
                       _("timed transitions race, whatever the file's execution policy"), policy);
    else if (policy && strcasestr(policy, "resampling"))
        pl_notices_add(
            pnml->reader->notices,
            _("a clock keeps running while other transitions fire, whatever the file's execution policy"),
            policy);
    state->has_age_memory = policy && strcasestr(policy, "age memory");
    state->is_woped = pl_pnml_tool(net, "WoPeD") != NULL;
    pnml->reader->import->format = state->is_woped ? "WoPeD PNML" : "ISO PNML";
    const gboolean has_colours = type_contains(net, "symmetricnet") || type_contains(net, "highlevelnet") ||
                                 type_contains(net, "hlpn");
    return !has_colours || begin_colours(pnml, error);
}

/* The standard has no parameters, so a count is a number. TAPAAL writes it as an attribute. */
static gboolean read_count(PlPnml *pnml, const PlXml *element, const char *label, PlElement *owner,
                           PlReaderField field, GError **error)
{
    const PlXml *holder = pl_xml_child(element, label);
    const char *text = holder ? pl_pnml_label(element, label)
                              : pl_xml_get(element, field == PL_FIELD_WEIGHT ? "weight" : label);
    double number = 0;
    if (!pl_is_blank(text) && !pl_parse_number(text, &number))
        /* Translators: the first %s is the name of an XML element, such as "inscription". */
        return pl_fail_at(error, (holder ? holder : element)->line,
                          _("the %s “%s” is not a number; write a whole number"), label, text);
    return pl_reader_set(pnml->reader, owner, field, text, error);
}

/* Whether an element or attribute of this name and content gives a time or a rate. Editors fill unused ones
 * with 0. */
static gboolean states_timing(const char *name, const char *content)
{
    static const char *const words[] = {"time", "timing", "delay", "duration", "distribution", "interval"};
    double number = 1;
    if (strcasestr(name, "unit") || strcasestr(name, "stamp") ||
        (pl_parse_number(content, &number) && number == 0))
        return FALSE;
    for (gsize i = 0; i < G_N_ELEMENTS(words); i++)
        if (strcasestr(name, words[i]))
            return TRUE;
    return g_ascii_strcasecmp(name, "rate") == 0 || g_str_has_suffix(name, "Rate");
}

static gboolean holds_timing(const PlXml *element)
{
    for (const char **pair = element->attributes; *pair; pair += 2)
        if (states_timing(pair[0], pair[1]))
            return TRUE;
    for (const PlXml *each = element->child; each; each = each->next)
        if (states_timing(each->name, each->text) || holds_timing(each))
            return TRUE;
    return FALSE;
}

static void notice_untimed(PlPnml *pnml, const PlXml *element, PlNode *transition)
{
    State *state = pnml->state;
    if (!holds_timing(element)) {
        g_ptr_array_add(state->untimed, transition);
        return;
    }
    pl_notices_add(pnml->reader->notices,
                   _("another tool's timing is not read, so these transitions are exponential with rate 1 "
                     "and infinite servers"),
                   transition->name);
}

/* WoPeD gives the corners of a node and of its name, both on the page. */
static void read_geometry(const PlPnml *pnml, const PlXml *element, PlNode *node)
{
    PlPoint offset = pl_pnml_name_offset(element);
    if (((const State *)pnml->state)->is_woped) {
        node->at = (PlPoint){node->at.x + WOPED_RADIUS, node->at.y + WOPED_RADIUS};
        offset = (PlPoint){offset.x + pl_geometry_half_name_width(node) - node->at.x,
                           offset.y + WOPED_HALF_LINE - node->at.y};
    }
    pl_geometry_keep_label(node, offset);
}

static gboolean read_place(PlPnml *pnml, const PlXml *element, PlNode *place, GError **error)
{
    read_geometry(pnml, element, place);
    const State *state = pnml->state;
    if (pl_xml_child(element, "hlinitialMarking") || (state->symmetric && pl_xml_child(element, "type")) ||
        pl_xml_child(pl_xml_child(element, "type"), "structure"))
        return begin_colours(pnml, error) && pl_symmetric_read_place(state->symmetric, element, place, error);
    return read_count(pnml, element, "initialMarking", &place->element, PL_FIELD_TOKENS, error) &&
           read_count(pnml, element, "capacity", &place->element, PL_FIELD_CAPACITY, error);
}

static gboolean read_exponential(PlPnml *pnml, const PlXml *tool, PlNode *transition, GError **error)
{
    const State *state = pnml->state;
    const char *parameter = property(tool, "distributionParameters");
    if (pl_is_blank(parameter))
        return pl_fail_at(error, tool->line,
                          _("the exponential distribution of %s has no parameter; give it one"),
                          transition->name);
    pl_notices_add(
        pnml->reader->notices,
        state->parameter_is_rate
            ? _("exponential parameters are read as rates, as pm4py writes them; ProM's are mean times")
            : _("exponential parameters are read as mean times, as ProM writes them; pm4py's are rates"),
        NULL);
    pl_notices_add(pnml->reader->notices, _("the file gives no servers, so each timed transition has one"),
                   NULL);
    transition->value_is_mean = !state->parameter_is_rate;
    pl_set_text(&transition->servers, "1");
    g_autofree char *first = g_strndup(parameter, strcspn(parameter, ";"));
    return pl_reader_set(pnml->reader, &transition->element, PL_FIELD_VALUE, first, error);
}

static gboolean read_transition(PlPnml *pnml, const PlXml *element, PlNode *transition, GError **error)
{
    read_geometry(pnml, element, transition);
    PlSymmetric *symmetric = ((const State *)pnml->state)->symmetric;
    if (symmetric && !pl_symmetric_read_guard(symmetric, element, transition, error))
        return FALSE;
    const PlXml *delay = pl_xml_child(element, "delay");
    if (delay)
        return pl_fail_at(error, delay->line,
                          _("%s has the time interval of a time Petri net, which PetriLens cannot model; "
                            "remove the intervals and give rates instead"),
                          transition->name);
    if (pl_ptpn_read_time(pnml->reader, element, transition))
        return TRUE;
    const PlXml *tool = pl_pnml_tool(element, "StochasticPetriNet");
    g_autofree char *distribution = g_strdup(property(tool, "distributionType"));
    if (pl_is_blank(distribution)) {
        notice_untimed(pnml, element, transition);
        return TRUE;
    }
    pnml->reader->import->format = "stochastic PNML";
    if (strcmp(g_strstrip(distribution), "EXPONENTIAL") == 0)
        return read_exponential(pnml, tool, transition, error);
    if (strcmp(distribution, "IMMEDIATE") != 0) {
        const State *state = pnml->state;
        pl_pnml_read_distribution(pnml->reader, transition, distribution,
                                  property(tool, "distributionParameters"), state->parameter_is_rate);
        transition->age_memory = state->has_age_memory && pl_timing_info(transition->timing)->needs_clocks;
        pl_notices_add(pnml->reader->notices,
                       _("the file gives no servers, so each timed transition has one"), NULL);
        return TRUE;
    }
    transition->timing = PL_IMMEDIATE;
    return pl_reader_set_priority(transition, property(tool, "priority"), error) &&
           pl_reader_set(pnml->reader, &transition->element, PL_FIELD_VALUE, property(tool, "weight"), error);
}

static gboolean read_arc(PlPnml *pnml, const PlXml *element, PlArc *arc, GError **error)
{
    const char *ages = pl_xml_get(element, "inscription");
    if (ages && strchr(ages, ',') && strcmp(ages, "[0,inf)") != 0)
        return pl_fail_at(error, element->line,
                          _("an arc has the age interval %s of a timed-arc net, which PetriLens cannot "
                            "model; remove the intervals and give rates instead"),
                          ages);
    pl_geometry_orient_bends(pnml->reader->net, arc);
    State *state = pnml->state;
    if (pl_xml_child(element, "hlinscription") || pl_net_node(pnml->reader->net, arc->place)->domain)
        return begin_colours(pnml, error) && pl_symmetric_read_arc(state->symmetric, element, arc, error);
    const PlXml *routing = arc->kind == PL_ARC_OUTPUT ? pl_ptpn_routing(element) : NULL;
    if (routing && !state->choices)
        state->choices = pl_ptpn_choices_new(pnml->reader->net);
    if (routing && !pl_ptpn_route(pnml->reader, state->choices, routing, arc, error))
        return FALSE;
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
                       all ? _("the file has no timing, so every transition is exponential with rate 1 and "
                               "infinite servers")
                           : _("transitions with no timing are exponential with rate 1 and infinite servers"),
                       all ? NULL : transition->name);
    }
    if (pl_xml_child(pnml->net, "finalmarkings"))
        pl_notices_add(reader->notices, _("the final markings are dropped"), NULL);
    pl_geometry_enlarge(reader->net);
    pl_geometry_turn_transitions(reader->net);
}

const PlDialect pl_dialect_iso = {begin, read_place, read_transition, read_arc, end, state_free};
