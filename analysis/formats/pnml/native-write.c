/* Native PNML: the ISO place/transition net that underlies the model, and the rest under <toolspecific>. */
#include <string.h>

#include "analysis/formats/constants.h"
#include "analysis/formats/formats.h"
#include "analysis/formats/name-set.h"
#include "analysis/formats/pnml/native-scenarios.h"
#include "analysis/formats/pnml/native.h"
#include "analysis/formats/xml/xml-write.h"
#include "analysis/net/aliases.h"
#include "analysis/net/family.h"
#include "analysis/system/timing.h"

#define TOOL_START "<toolspecific tool=\"" PL_NATIVE_TOOL "\" version=\"" PL_NATIVE_VERSION "\">"

typedef struct {
    GString *out;
    GString *extras; /* the attributes of the current element that ISO PNML has no place for */
    PlNames *constants;
    PlNameSet *taken;
    const char **ids; /* in the XML, by PlId */
} Writer;

/* Ids follow from names, so that no edit changes the id of another element. */
static const char *claim_node_id(Writer *writer, const char *name)
{
    g_autoptr(GString) id = g_string_new(g_ascii_isalpha(*name) || *name == '_' ? "" : "node-");
    for (const char *c = name; *c; c++) {
        if (g_ascii_isalnum(*c) || *c == '_')
            g_string_append_c(id, *c);
        else
            g_string_append_printf(id, ".%02X", (guchar)*c);
    }
    return pl_name_set_claim(writer->taken, id->str);
}

static void put_position(GString *out, const char *tag, PlPoint point)
{
    g_string_append_c(out, '<');
    g_string_append(out, tag);
    pl_xml_put_point(out, point);
    g_string_append(out, "/>");
}

/* Writes the ISO label with the expression's value, and keeps the expression unless the label says it all. */
static void put_count(Writer *writer, const char *label, const char *attribute, const char *text,
                      gint32 least)
{
    if (!text)
        return;
    gint32 count = pl_constant_count(writer->constants, text, least);
    char digits[16];
    g_snprintf(digits, sizeof digits, "%d", count);
    if (count >= least)
        g_string_append_printf(writer->out, "        <%s><text>%s</text></%s>\n", label, digits, label);
    if (count < least || strcmp(digits, text) != 0)
        pl_xml_put_attribute(writer->extras, attribute, text);
}

static void close_element(Writer *writer, const char *tag)
{
    if (writer->extras->len > 0)
        g_string_append_printf(writer->out,
                               "        " TOOL_START "<" PL_NATIVE_ATTRIBUTES "%s/></toolspecific>\n",
                               writer->extras->str);
    g_string_truncate(writer->extras, 0);
    g_string_append_printf(writer->out, "      </%s>\n", tag);
}

static void put_place_attributes(Writer *writer, const PlNode *place)
{
    pl_xml_put_attribute(writer->extras, "domain", place->domain);
    put_count(writer, "initialMarking", "tokens", place->tokens, 0);
    pl_xml_put_attribute(writer->extras, "capacity", place->capacity);
    pl_xml_put_attribute(writer->extras, "cut", place->place_in_cut ? "true" : NULL);
}

void pl_native_put_transition(GString *extras, const PlNode *transition)
{
    pl_xml_put_attribute(extras, "timing", pl_timing_info(transition->timing)->name);
    if (transition->timing == PL_GENERAL) {
        const PlFamilyInfo *family = pl_family_info(transition->family);
        pl_xml_put_attribute(extras, "distribution", family->name);
        for (guint i = 0; i < family->n_arguments; i++)
            pl_xml_put_attribute(extras, family->arguments[i].key, transition->arguments[i]);
    }
    pl_xml_put_attribute(extras, "memory", transition->age_memory ? "age" : NULL);
    pl_xml_put_attribute(extras, "value", transition->value);
    pl_xml_put_attribute(extras, "is-mean", transition->value_is_mean ? "true" : NULL);
    pl_xml_put_attribute(extras, "servers", transition->servers);
    if (transition->priority != 1)
        pl_xml_put_number(extras, "priority", transition->priority);
    pl_xml_put_attribute(extras, "guard", transition->guard);
    if (transition->angle != 0)
        pl_xml_put_number(extras, "angle", transition->angle);
}

static void put_name_and_position(GString *out, const PlNode *node)
{
    g_string_append(out, "        <name><text>");
    pl_xml_put_text(out, node->name);
    g_string_append(out, "</text>");
    if (node->label_moved) {
        g_string_append(out, "<graphics>");
        put_position(out, "offset", node->label);
        g_string_append(out, "</graphics>");
    }
    g_string_append(out, "</name>\n        <graphics>");
    put_position(out, "position", node->at);
    g_string_append(out, "</graphics>\n");
}

static void put_node(Writer *writer, const PlNode *node)
{
    const char *tag = node->element.kind == PL_PLACE ? "place" : "transition";
    const char *id = writer->ids[node->element.id] = claim_node_id(writer, node->name);
    g_string_append_printf(writer->out, "      <%s id=\"%s\">\n", tag, id);
    put_name_and_position(writer->out, node);
    if (node->element.kind == PL_PLACE)
        put_place_attributes(writer, node);
    else
        pl_native_put_transition(writer->extras, node);
    close_element(writer, tag);
}

static void put_alias(Writer *writer, const PlNode *alias)
{
    g_autofree char *wanted = g_strconcat(writer->ids[alias->alias_of], "-alias", NULL);
    const char *id = writer->ids[alias->element.id] = pl_name_set_claim(writer->taken, wanted);
    g_string_append_printf(writer->out, "      <referencePlace id=\"%s\" ref=\"%s\">\n", id,
                           writer->ids[alias->alias_of]);
    put_name_and_position(writer->out, alias);
    close_element(writer, "referencePlace");
}

static void put_ends(Writer *writer, const PlArc *arc)
{
    pl_xml_put_attribute(writer->out, "source", writer->ids[pl_arc_drawn_tail(arc)]);
    pl_xml_put_attribute(writer->out, "target", writer->ids[pl_arc_drawn_head(arc)]);
}

static void put_bends(GString *out, const PlArc *arc)
{
    if (arc->n_bends == 0)
        return;
    g_string_append(out, "        <graphics>");
    for (guint i = 0; i < arc->n_bends; i++)
        put_position(out, "position", arc->bends[i]);
    g_string_append(out, "</graphics>\n");
}

static void put_arc(Writer *writer, const PlArc *arc)
{
    g_autofree char *id =
        g_strconcat(writer->ids[pl_arc_drawn_tail(arc)], "-to-", writer->ids[pl_arc_drawn_head(arc)], NULL);
    g_string_append(writer->out, "      <arc");
    pl_xml_put_attribute(writer->out, "id", pl_name_set_claim(writer->taken, id));
    put_ends(writer, arc);
    if (!arc->weight && arc->n_bends == 0) {
        g_string_append(writer->out, "/>\n");
        return;
    }
    g_string_append(writer->out, ">\n");
    put_bends(writer->out, arc);
    put_count(writer, "inscription", "weight", arc->weight, 1);
    close_element(writer, "arc");
}

/* The ISO type has no inhibitors, and other tools would take an <arc> for an input. */
static void put_inhibitor(Writer *writer, const PlArc *arc)
{
    g_string_append(writer->out, "      " TOOL_START "<inhibitor");
    put_ends(writer, arc);
    pl_xml_put_attribute(writer->out, "weight", arc->weight);
    g_string_append(writer->out, arc->n_bends > 0 ? ">\n" : "/>");
    put_bends(writer->out, arc);
    g_string_append(writer->out,
                    arc->n_bends > 0 ? "      </inhibitor></toolspecific>\n" : "</toolspecific>\n");
}

static void put_definition(GString *out, const char *tag, const PlDefinition *definition)
{
    g_string_append_printf(out, "      <%s", tag);
    pl_xml_put_attribute(out, "name", definition->name);
    pl_xml_put_attribute(out, "domain", definition->domain);
    pl_xml_put_attribute(out, "value", definition->expression);
    pl_xml_put_attribute(out, "aim", definition->is_aim ? "true" : NULL);
    pl_xml_put_attribute(out, "better", definition->less_is_better ? "less" : NULL);
    g_string_append(out, "/>\n");
}

static void put_note(GString *out, const PlNote *note)
{
    g_string_append(out, "      <note");
    pl_xml_put_point(out, note->at);
    if (note->width != 0)
        pl_xml_put_number(out, "width", note->width);
    g_string_append_c(out, '>');
    pl_xml_put_text(out, note->text ? note->text : "");
    g_string_append(out, "</note>\n");
}

static void put_head(GString *out, const PlNet *net)
{
    g_string_append(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                         "<pnml xmlns=\"http://www.pnml.org/version-2009/grammar/pnml\">\n"
                         "  <net id=\"the-net\" type=\"http://www.pnml.org/version-2009/grammar/ptnet\">\n"
                         "    <name><text>");
    pl_xml_put_text(out, pl_net_name(net));
    g_string_append(out, "</text></name>\n    " TOOL_START "\n");
    static const char *const tags[] = {[PL_PARAMETER] = "parameter",
                                       [PL_MEASURE] = "measure",
                                       [PL_CLASS] = "class",
                                       [PL_VARIABLE] = "variable",
                                       [PL_MULTISET] = "multiset"};
    for (PlKind kind = PL_PARAMETER; kind <= PL_MULTISET; kind++)
        for (guint i = 0; i < pl_net_count(net, kind); i++)
            put_definition(out, tags[kind], (const PlDefinition *)pl_net_at(net, kind, i));
    pl_native_put_scenarios(out, net);
    for (guint i = 0; i < pl_net_count(net, PL_NOTE); i++)
        put_note(out, pl_net_note_at(net, i));
    g_string_append(out, "    </toolspecific>\n    <page id=\"the-page\">\n");
}

GBytes *pl_write_native(const PlNet *net)
{
    g_autoptr(GString) extras = g_string_new(NULL);
    g_auto(PlNames) constants = {.net = net};
    g_autoptr(PlNameSet) taken = pl_name_set_new();
    g_autofree const char **ids = g_new0(const char *, pl_net_id_limit(net));
    Writer writer = {g_string_new(NULL), extras, &constants, taken, ids};

    put_head(writer.out, net);
    for (guint i = 0; i < pl_net_n_nodes(net); i++)
        put_node(&writer, pl_net_node_at(net, i));
    for (guint i = 0; i < pl_net_n_aliases(net); i++)
        put_alias(&writer, pl_net_alias_at(net, i));
    for (guint i = 0; i < pl_net_count(net, PL_ARC); i++) {
        const PlArc *arc = pl_net_arc_at(net, i);
        if (arc->kind == PL_ARC_INHIBITOR)
            put_inhibitor(&writer, arc);
        else
            put_arc(&writer, arc);
    }
    g_string_append(writer.out, "    </page>\n  </net>\n</pnml>\n");
    return g_string_free_to_bytes(writer.out);
}
