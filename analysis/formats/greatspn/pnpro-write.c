/* Writes a GreatSPN project with one net and, when it has measures, a page for them. */
#include <math.h>
#include <string.h>

#include "analysis/formats/greatspn/greatspn.h"
#include "analysis/formats/layout/geometry.h"
#include "analysis/formats/xml/xml-write.h"
#include "analysis/net/colours.h"

typedef struct {
    GString *out;
    const PlNet *net;
    PlPoint origin; /* GreatSPN's page has no negative coordinates */
} Writer;

static void put_units(GString *out, const char *name, double units)
{
    pl_xml_put_number(out, name, round(units * 1e6) / 1e6);
}

static void put_position(const Writer *writer, PlPoint at, PlPoint to_centre)
{
    put_units(writer->out, "x", (at.x - writer->origin.x) / PL_PNPRO_UNIT - to_centre.x);
    put_units(writer->out, "y", (at.y - writer->origin.y) / PL_PNPRO_UNIT - to_centre.y);
}

static void put_timing(GString *out, const PlNode *transition)
{
    const char *value = transition->value ? transition->value : "1";
    const char *servers = transition->servers ? transition->servers : "Infinite";
    g_autofree char *density = transition->timing == PL_GENERAL ? g_strdup(transition->arguments[0])
                                                                : g_strdup_printf("I[%s]", value);
    switch (transition->timing) {
    case PL_IMMEDIATE:
        pl_xml_put_attribute(out, "type", "IMM");
        pl_xml_put_attribute(out, "weight", value);
        pl_xml_put_number(out, "priority", transition->priority);
        break;
    case PL_EXPONENTIAL:
        pl_xml_put_attribute(out, "type", "EXP");
        pl_xml_put_attribute(out, "delay", value);
        pl_xml_put_attribute(out, "nservers", servers);
        break;
    case PL_UNTIMED: /* restated by pl_greatspn_new() */
        g_return_if_reached();
    case PL_GENERAL:
    case PL_DETERMINISTIC:
        pl_xml_put_attribute(out, "type", "GEN");
        pl_xml_put_attribute(out, "delay", density);
        pl_xml_put_attribute(out, "nservers", servers);
        break;
    }
    pl_xml_put_attribute(out, "guard", transition->guard);
    if (transition->angle != 0)
        pl_xml_put_number(out, "rotation", transition->angle * G_PI / 180);
}

static void put_node(const Writer *writer, const PlNode *node)
{
    GString *out = writer->out;
    g_string_append(out, node->element.kind == PL_PLACE ? "      <place" : "      <transition");
    pl_xml_put_attribute(out, "name", node->name);
    pl_xml_put_attribute(out, "domain", node->domain);
    if (node->element.kind == PL_PLACE)
        pl_xml_put_attribute(out, "marking", node->tokens);
    else
        put_timing(out, node);
    put_position(writer, node->at, pl_geometry_pnpro_centre(node));
    if (node->label_moved) {
        put_units(out, "label-x", node->label.x / PL_PNPRO_UNIT);
        put_units(out, "label-y", node->label.y / PL_PNPRO_UNIT);
    }
    g_string_append(out, "/>\n");
}

static void put_parameter(GString *out, const PlDefinition *parameter, gboolean is_integer, PlPoint at)
{
    g_string_append(out, parameter->expression ? "      <constant" : "      <template");
    pl_xml_put_attribute(out, "name", parameter->name);
    pl_xml_put_attribute(out, parameter->expression ? "consttype" : "type", is_integer ? "INTEGER" : "REAL");
    pl_xml_put_attribute(out, "value", parameter->expression);
    pl_xml_put_point(out, at);
    g_string_append(out, "/>\n");
}

static void put_colour_definition(GString *out, const PlDefinition *definition, PlPoint at)
{
    const PlKind kind = definition->element.kind;
    g_string_append(out, kind == PL_CLASS      ? "      <color-class"
                         : kind == PL_VARIABLE ? "      <color-var"
                                               : "      <constant consttype=\"INTEGER\"");
    pl_xml_put_attribute(out, "name", definition->name);
    pl_xml_put_attribute(out, "domain", definition->domain);
    pl_xml_put_attribute(out, kind == PL_CLASS ? "definition" : "value", definition->expression);
    pl_xml_put_point(out, at);
    g_string_append(out, "/>\n");
}

static void put_note(const Writer *writer, const PlNote *note)
{
    const char *text = note->text ? note->text : "";
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    gsize longest = 1;
    for (char **line = lines; *line; line++)
        longest = MAX(longest, strlen(*line));
    g_string_append_printf(writer->out, "      <text-box name=\"__note%u\"", note->element.id);
    put_position(writer, note->at, (PlPoint){0, 0});
    put_units(writer->out, "width", note->width > 0 ? note->width / PL_PNPRO_UNIT : 1 + (double)longest / 2);
    put_units(writer->out, "height", 1 + g_strv_length(lines));
    /* The editor refuses a box without its three colours. */
    g_string_append(writer->out, " fill-color=\"none\" border-color=\"none\" text-color=\"#000000\">");
    pl_xml_put_text(writer->out, text);
    g_string_append(writer->out, "</text-box>\n");
}

static void put_arc(const Writer *writer, const PlArc *arc)
{
    static const char *const kinds[] = {
        [PL_ARC_INPUT] = "INPUT", [PL_ARC_OUTPUT] = "OUTPUT", [PL_ARC_INHIBITOR] = "INHIBITOR"};
    GString *out = writer->out;
    g_string_append(out, "      <arc");
    pl_xml_put_attribute(out, "kind", kinds[arc->kind]);
    pl_xml_put_attribute(out, "tail", pl_net_node(writer->net, pl_arc_tail(arc))->name);
    pl_xml_put_attribute(out, "head", pl_net_node(writer->net, pl_arc_head(arc))->name);
    pl_xml_put_attribute(out, "mult", arc->weight);
    g_string_append(out, arc->n_bends > 0 ? ">\n" : "/>\n");
    for (guint i = 0; i < arc->n_bends; i++) {
        g_string_append(out, "        <point");
        put_position(writer, arc->bends[i], (PlPoint){0, 0});
        g_string_append(out, "/>\n");
    }
    if (arc->n_bends > 0)
        g_string_append(out, "      </arc>\n");
}

static void put_measures(GString *out, const PlNet *net, const char *page)
{
    if (pl_net_count(net, PL_MEASURE) == 0)
        return;
    g_string_append(out, "  <measures name=\"Measures\"");
    pl_xml_put_attribute(out, "gspn-name", page);
    g_string_append(out, ">\n    <assignments/>\n    <greatspn/>\n    <formulas>\n");
    for (guint i = 0; i < pl_net_count(net, PL_MEASURE); i++) {
        if (!pl_net_measure_at(net, i)->expression)
            continue;
        g_string_append(out, "      <formula language=\"PERFORMANCE_INDEX\"");
        pl_xml_put_attribute(out, "comment", pl_net_measure_at(net, i)->name);
        pl_xml_put_attribute(out, "expr", pl_net_measure_at(net, i)->expression);
        g_string_append(out, "/>\n");
    }
    g_string_append(out, "    </formulas>\n  </measures>\n");
}

GBytes *pl_write_pnpro(const PlGreatspn *restated)
{
    const PlNet *net = restated->net;
    Writer writer = {
        g_string_new("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                     "<!-- Written by PetriLens. Expressions have GreatSPN's meaning. -->\n<project"),
        net, pl_geometry_origin(net)};
    GString *out = writer.out;
    const char *name = *pl_net_name(net) ? pl_net_name(net) : "net";
    pl_xml_put_attribute(out, "name", name);
    g_string_append(out, " version=\"121\">\n  <gspn");
    pl_xml_put_attribute(out, "name", name);
    g_string_append(out, ">\n    <nodes>\n");
    for (guint i = 0; i < pl_net_n_nodes(net); i++)
        put_node(&writer, pl_net_node_at(net, i));
    double right = ceil((pl_geometry_extent(net).most.x - writer.origin.x) / PL_PNPRO_UNIT) + 5;
    for (guint i = 0; i < pl_net_count(net, PL_PARAMETER); i++) {
        const PlDefinition *parameter = pl_net_parameter_at(net, i);
        put_parameter(out, parameter, g_hash_table_contains(restated->integers, parameter->name),
                      (PlPoint){right, 2 + 2.0 * i});
    }
    for (guint i = pl_net_count(net, PL_PARAMETER); i < pl_net_n_symbols(net); i++)
        put_colour_definition(out, pl_net_symbol_at(net, i), (PlPoint){right, 2 + 2.0 * i});
    for (guint i = 0; i < pl_net_count(net, PL_NOTE); i++)
        put_note(&writer, pl_net_note_at(net, i));
    g_string_append(out, "    </nodes>\n    <edges>\n");
    for (guint i = 0; i < pl_net_count(net, PL_ARC); i++)
        put_arc(&writer, pl_net_arc_at(net, i));
    g_string_append(out, "    </edges>\n  </gspn>\n");
    put_measures(out, net, name);
    g_string_append(out, "</project>\n");
    return g_string_free_to_bytes(out);
}
