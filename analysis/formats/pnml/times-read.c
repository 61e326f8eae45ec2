/* The distributions that ProM, pm4py and PTPNperfbound add to ISO PNML, and the last one's routing. */
#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "analysis/base/text.h"
#include "analysis/formats/pnml/pnml.h"
#include "analysis/formats/times.h"

/* Of the new nodes of a choice from its transition, and between its branches. */
#define CHOICE_STEP 56.0

void pl_pnml_read_distribution(PlReader *reader, PlNode *transition, const char *type, const char *parameters,
                               gboolean is_pm4py)
{
    g_auto(GStrv) items = g_strsplit(parameters ? parameters : "", ";", 3);
    const double a = pl_number_or_nan(items[0]), b = pl_number_or_nan(items[0] ? items[1] : NULL);
    const gboolean has_both = isfinite(a + b);
    if (strcmp(type, "DETERMINISTIC") == 0) {
        pl_reader_set_delay(reader, transition, items[0]);
    } else if (strcmp(type, "UNIFORM") == 0 && has_both) {
        pl_notices_add(reader->notices,
                       is_pm4py ? _("uniform parameters are read as minimum and width, as pm4py writes them; "
                                    "ProM's are minimum and maximum")
                                : _("uniform parameters are read as minimum and maximum, as ProM writes "
                                    "them; pm4py's are minimum and width"),
                       NULL);
        pl_reader_set_uniform(reader, transition, pl_number_exact(a).text,
                              pl_number_exact(is_pm4py ? a + b : b).text);
    } else if (strcmp(type, "NORMAL") == 0) {
        pl_reader_set_normal(reader, transition, a, b);
    } else if (strcmp(type, "LOGNORMAL") == 0 && !is_pm4py) {
        pl_reader_set_lognormal(reader, transition, a, b);
    } else if (strcmp(type, "GAMMA") == 0 && !is_pm4py) {
        pl_reader_set_gamma(reader, transition, a, b);
    } else if (strcmp(type, "GAUSSIAN_KERNEL") == 0 && isfinite(a)) {
        pl_notices_add(reader->notices, _("kernel densities become their observed times, without smoothing"),
                       transition->name);
        pl_reader_set_general(reader, transition, PL_FAMILY_EMPIRICAL, NULL, parameters, NULL);
    } else {
        pl_reader_set_unreadable(reader, transition);
    }
}

static const PlXml *ptpn_child(const PlXml *element, const char *name)
{
    const PlXml *tool = pl_pnml_tool(element, "PTPN");
    return pl_xml_child(tool ? tool : pl_pnml_tool(element, "PTPNperfbound"), name);
}

static const char *parameter(const PlXml *function, const char *name)
{
    PL_XML_FOREACH (each, function, "param") {
        if (pl_xml_has(each, "name", name))
            return pl_xml_child(each, "text") ? pl_xml_child(each, "text")->text : each->text;
    }
    return NULL;
}

static double number(const PlXml *function, const char *name)
{
    return pl_number_or_nan(parameter(function, name));
}

gboolean pl_ptpn_read_time(PlReader *reader, const PlXml *element, PlNode *transition)
{
    const PlXml *function = ptpn_child(element, "time_function");
    if (!function)
        return FALSE;
    reader->import->format = "PTPN PNML";
    if (pl_xml_has(function, "type", "interval"))
        pl_notices_add(reader->notices, _("intervals are read as uniform distributions"), transition->name);
    if (pl_xml_has(function, "type", "exponential") && number(function, "lambda") > 0)
        pl_set_text(&transition->value, pl_number_exact(number(function, "lambda")).text);
    else if (pl_xml_has(function, "type", "constant"))
        pl_reader_set_delay(reader, transition, parameter(function, "k"));
    else if (pl_xml_has(function, "type", "uniform") || pl_xml_has(function, "type", "interval"))
        pl_reader_set_uniform(reader, transition, parameter(function, "min"), parameter(function, "max"));
    else if (pl_xml_has(function, "type", "normal"))
        pl_reader_set_normal(reader, transition, number(function, "mu"), number(function, "sigma"));
    else if (pl_xml_has(function, "type", "lognormal"))
        pl_reader_set_lognormal(reader, transition, number(function, "mu"), number(function, "sigma"));
    else if (pl_xml_has(function, "type", "gamma"))
        pl_reader_set_gamma(reader, transition, number(function, "k"), number(function, "theta"));
    else
        pl_reader_set_unreadable(reader, transition);
    /* The tool's bounds are those of infinite servers. */
    pl_set_text(&transition->servers, NULL);
    return TRUE;
}

struct PlPtpnChoices {
    PlNameSet *names;
    GHashTable *places; /* a transition's id and the id of a distribution → the place of that choice */
};

PlPtpnChoices *pl_ptpn_choices_new(const PlNet *net)
{
    PlPtpnChoices *choices = g_new(PlPtpnChoices, 1);
    *choices =
        (PlPtpnChoices){pl_name_set_new(), g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL)};
    for (guint i = 0; i < pl_net_n_nodes(net); i++)
        pl_name_set_claim(choices->names, pl_net_node_at(net, i)->name);
    return choices;
}

void pl_ptpn_choices_free(PlPtpnChoices *choices)
{
    pl_name_set_free(choices->names);
    g_hash_table_unref(choices->places);
    g_free(choices);
}

const PlXml *pl_ptpn_routing(const PlXml *arc)
{
    return ptpn_child(arc, "distribution");
}

static PlNode *add_node(PlReader *reader, PlPtpnChoices *choices, PlKind kind, const PlNode *source,
                        const char *suffix, guint line, GError **error)
{
    g_autofree char *name = g_strconcat(source->name, "_", suffix, NULL);
    return pl_reader_add_node(reader, kind, pl_name_set_claim(choices->names, name), line, error);
}

static PlPoint between(PlPoint from, PlPoint to, double share)
{
    return (PlPoint){round(from.x + share * (to.x - from.x)), round(from.y + share * (to.y - from.y))};
}

gboolean pl_ptpn_route(PlReader *reader, PlPtpnChoices *choices, const PlXml *routing, PlArc *arc,
                       GError **error)
{
    const PlNode *source = pl_net_node(reader->net, arc->transition),
                 *target = pl_net_node(reader->net, arc->place);
    g_autofree char *key =
        g_strdup_printf("%u %s", arc->transition, pl_xml_get(routing, "id") ? pl_xml_get(routing, "id") : "");
    PlNode *choice = g_hash_table_lookup(choices->places, key);
    if (!choice) {
        choice = add_node(reader, choices, PL_PLACE, source, "choice", routing->line, error);
        if (!choice || !pl_reader_add_arc(reader, source, choice, FALSE, routing->line, error))
            return FALSE;
        const double distance = hypot(target->at.x - source->at.x, target->at.y - source->at.y);
        choice->at = between(source->at, target->at, fmin(CHOICE_STEP / distance, 1.0 / 3));
        g_hash_table_insert(choices->places, g_steal_pointer(&key), choice);
        pl_notices_add(reader->notices,
                       _("probabilities on output arcs become a place and immediate transitions"),
                       source->name);
    }
    PlNode *branch = add_node(reader, choices, PL_TRANSITION, source, target->name, routing->line, error);
    if (!branch || !pl_reader_add_arc(reader, choice, branch, FALSE, routing->line, error))
        return FALSE;
    branch->timing = PL_IMMEDIATE;
    branch->at = between(choice->at, target->at, 0.5);
    arc->transition = branch->element.id;
    pl_arc_set_bends(arc, NULL, 0);
    return pl_reader_set(reader, &branch->element, PL_FIELD_VALUE, pl_pnml_label(routing, "probability"),
                         error);
}
