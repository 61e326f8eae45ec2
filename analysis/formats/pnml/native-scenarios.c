#include "analysis/formats/pnml/native-scenarios.h"

#include <glib/gi18n.h>

#include "analysis/base/text.h"
#include "analysis/formats/pnml/native.h"
#include "analysis/formats/xml/xml-write.h"
#include "analysis/net/scenarios.h"

static const char *const ARC_KINDS[] = {
    [PL_ARC_INPUT] = "input", [PL_ARC_OUTPUT] = "output", [PL_ARC_INHIBITOR] = "inhibitor"};

static void put_values(GString *out, const PlNet *net, PlId id)
{
    const PlNode *node = pl_net_node(net, id);
    const PlArc *arc = pl_net_arc(net, id);
    g_string_append(out, "        <set");
    if (arc) {
        pl_xml_put_attribute(out, "arc", ARC_KINDS[arc->kind]);
        pl_xml_put_attribute(out, "place", pl_net_node(net, arc->place)->name);
        pl_xml_put_attribute(out, "transition", pl_net_node(net, arc->transition)->name);
        pl_xml_put_attribute(out, "weight", arc->weight);
    } else if (!node) {
        pl_xml_put_attribute(out, "parameter", pl_net_definition(net, id)->name);
        pl_xml_put_attribute(out, "value", pl_net_definition(net, id)->expression);
    } else if (node->element.kind == PL_PLACE) {
        pl_xml_put_attribute(out, "place", node->name);
        pl_xml_put_attribute(out, "tokens", node->tokens);
        pl_xml_put_attribute(out, "capacity", node->capacity);
    } else {
        PlNode upright = *node;
        upright.angle = 0;
        pl_xml_put_attribute(out, "transition", node->name);
        pl_native_put_transition(out, &upright);
    }
    g_string_append(out, "/>\n");
}

void pl_native_put_scenarios(GString *out, const PlNet *net)
{
    for (guint s = 0; s < pl_net_n_scenarios(net); s++) {
        g_autoptr(PlNet) changed = pl_net_in_scenario(net, s);
        g_autoptr(GArray) ids = pl_net_differing_values(net, changed);
        g_string_append(out, "      <scenario");
        pl_xml_put_attribute(out, "name", pl_net_scenario_name(net, s));
        g_string_append(out, ">\n");
        for (guint i = 0; i < ids->len; i++)
            put_values(out, changed, g_array_index(ids, PlId, i));
        g_string_append(out, "      </scenario>\n");
    }
}

static void read_text(const PlXml *set, const char *attribute, char **slot)
{
    g_autofree char *text = pl_xml_restore(pl_xml_get(set, attribute));
    pl_set_text(slot, text);
}

/* The node that the attribute for its kind names, or PL_NO_ID. */
static PlId find_node(const PlNet *net, const PlXml *set, PlKind kind)
{
    g_autofree char *name = pl_xml_restore(pl_xml_get(set, kind == PL_PLACE ? "place" : "transition"));
    const PlNode *node = name ? pl_net_find_node(net, name) : NULL;
    return node && node->element.kind == kind ? node->element.id : PL_NO_ID;
}

static gboolean read_values(PlNet *net, const PlXml *set)
{
    const PlId place = find_node(net, set, PL_PLACE), transition = find_node(net, set, PL_TRANSITION);
    if (pl_xml_get(set, "arc")) {
        const PlArc *arc = NULL;
        for (PlArcKind kind = PL_ARC_INPUT; kind <= PL_ARC_INHIBITOR; kind++)
            if (pl_xml_has(set, "arc", ARC_KINDS[kind]))
                arc = pl_net_find_arc(net, kind, place, transition);
        if (arc)
            read_text(set, "weight", &pl_net_edit_arc(net, arc->element.id)->weight);
        return arc != NULL;
    }
    if (place != PL_NO_ID) {
        read_text(set, "tokens", &pl_net_edit_node(net, place)->tokens);
        read_text(set, "capacity", &pl_net_edit_node(net, place)->capacity);
        return TRUE;
    }
    if (transition != PL_NO_ID) {
        PlNode *node = pl_net_edit_node(net, transition);
        for (guint i = 0; i < PL_MAX_ARGUMENTS; i++)
            pl_set_text(&node->arguments[i], NULL);
        return pl_native_read_transition(set, node, NULL);
    }
    g_autofree char *name = pl_xml_restore(pl_xml_get(set, "parameter"));
    const PlDefinition *parameter = name ? pl_net_find_parameter(net, name) : NULL;
    if (parameter)
        read_text(set, "value", &pl_net_edit_definition(net, parameter->element.id)->expression);
    return parameter != NULL;
}

void pl_native_read_scenarios(PlPnml *pnml)
{
    PlNet *net = pnml->reader->net;
    PL_XML_FOREACH (scenario, pl_pnml_tool(pnml->net, PL_NATIVE_TOOL), "scenario") {
        g_autofree char *name = pl_xml_restore(pl_xml_get(scenario, "name"));
        g_autoptr(PlNet) values = pl_net_copy(net);
        PL_XML_FOREACH (set, scenario, "set")
            if (!read_values(values, set))
                pl_notices_add(pnml->reader->notices,
                               _("values of scenarios that do not fit the net are ignored"),
                               name ? name : "");
        pl_net_keep_scenario(net, name ? name : "", values);
    }
}
