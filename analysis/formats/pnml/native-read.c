/* The labels of native PNML. Expressions are kept as they are, right or wrong. */
#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "analysis/base/text.h"
#include "analysis/formats/constants.h"
#include "analysis/formats/pnml/native-scenarios.h"
#include "analysis/formats/pnml/native.h"
#include "analysis/formats/pnml/pnml.h"
#include "analysis/formats/xml/xml-write.h"
#include "analysis/net/family.h"
#include "analysis/system/timing.h"

static void set_text(char **slot, const char *written)
{
    g_autofree char *text = pl_xml_restore(written);
    pl_set_text(slot, text);
}

static gboolean check_version(const PlXml *tool, GError **error)
{
    if (!tool || pl_xml_has(tool, "version", "1") || pl_xml_has(tool, "version", PL_NATIVE_VERSION))
        return TRUE;
    const char *version = pl_xml_get(tool, "version");
    return pl_fail_at(error, tool->line,
                      _("the file is in version “%s” of the PetriLens format, and this program reads up to "
                        "version %s; open it with a later PetriLens"),
                      version ? version : "", PL_NATIVE_VERSION);
}

/* Finds the element's attributes under <toolspecific>, or NULL. Version 1 names them after the element. */
static gboolean find_extras(const PlXml *element, const PlXml **extras, GError **error)
{
    const PlXml *tool = pl_pnml_tool(element, PL_NATIVE_TOOL);
    *extras = pl_xml_child(tool, PL_NATIVE_ATTRIBUTES);
    if (!*extras)
        *extras = pl_xml_child(tool, element->name);
    return check_version(tool, error);
}

static PlPoint point_of(const PlXml *element)
{
    return (PlPoint){pl_xml_number(element, "x", 0), pl_xml_number(element, "y", 0)};
}

static gboolean read_definitions(PlNet *net, const PlXml *tool, PlKind kind, const char *tag, GError **error)
{
    PL_XML_FOREACH (each, tool, tag) {
        g_autofree char *name = pl_xml_restore(pl_xml_get(each, "name"));
        g_autofree char *value = pl_xml_restore(pl_xml_get(each, "value"));
        if (!name)
            return pl_fail_at(error, each->line, _("a <%s> has no name; give it one"), tag);
        PlDefinition *definition = pl_net_add_definition(net, kind, name, kind == PL_VARIABLE ? NULL : value);
        if (kind >= PL_VARIABLE)
            set_text(&definition->domain, pl_xml_get(each, "domain"));
        definition->element.line = each->line;
        definition->is_aim = kind == PL_MEASURE && pl_xml_has(each, "aim", "true");
        definition->less_is_better = kind == PL_MEASURE && pl_xml_has(each, "better", "less");
    }
    return TRUE;
}

static void free_names(gpointer names)
{
    pl_names_clear(names);
    g_free(names);
}

/* A count is its ISO label unless it has an expression. Another tool may have changed the label alone. */
static void read_count(PlPnml *pnml, const char *label, const char *expression, const char *owner,
                       char **slot)
{
    set_text(slot, expression ? expression : label);
    if (!expression || !label)
        return;
    gint32 ours = pl_constant_count(pnml->state, *slot, 0);
    if (ours >= 0 && ours != pl_constant_count(pnml->state, label, 0))
        pl_notices_add(pnml->reader->notices,
                       _("numbers that differ from the expressions saved with them are ignored"), owner);
}

static gboolean begin(PlPnml *pnml, GError **error)
{
    PlReader *reader = pnml->reader;
    const PlXml *tool = pl_pnml_tool(pnml->net, PL_NATIVE_TOOL);
    pnml->state = g_memdup2(&(PlNames){.net = reader->net}, sizeof(PlNames));
    reader->import->format = "PetriLens PNML";
    reader->import->native = reader->import->net_names->len == 1;
    PL_XML_FOREACH (each, tool, "note") {
        g_autofree char *text = pl_xml_restore(each->text);
        pl_net_add_note(reader->net, text, point_of(each))->width = pl_xml_number(each, "width", 0);
    }
    return check_version(tool, error) &&
           read_definitions(reader->net, tool, PL_PARAMETER, "parameter", error) &&
           read_definitions(reader->net, tool, PL_MEASURE, "measure", error) &&
           read_definitions(reader->net, tool, PL_CLASS, "class", error) &&
           read_definitions(reader->net, tool, PL_VARIABLE, "variable", error) &&
           read_definitions(reader->net, tool, PL_MULTISET, "multiset", error);
}

static void read_label(const PlXml *element, PlNode *node)
{
    PlPoint offset = pl_pnml_name_offset(element);
    node->label_moved = !isnan(offset.x) && !isnan(offset.y);
    if (node->label_moved)
        node->label = offset;
}

static gboolean read_place(PlPnml *pnml, const PlXml *element, PlNode *place, GError **error)
{
    const PlXml *extras = NULL;
    if (!find_extras(element, &extras, error))
        return FALSE;
    read_label(element, place);
    read_count(pnml, pl_pnml_label(element, "initialMarking"), pl_xml_get(extras, "tokens"), place->name,
               &place->tokens);
    set_text(&place->domain, pl_xml_get(extras, "domain"));
    set_text(&place->capacity, pl_xml_get(extras, "capacity"));
    place->place_in_cut = pl_xml_has(extras, "cut", "true");
    return TRUE;
}

static gboolean read_timing(const PlXml *extras, PlNode *transition, GError **error)
{
    const char *word = pl_xml_get(extras, "timing");
    for (PlTiming timing = PL_EXPONENTIAL; pl_timing_info(timing); timing++) {
        if (!word || strcmp(word, pl_timing_info(timing)->name) == 0) {
            transition->timing = timing;
            return TRUE;
        }
    }
    return pl_fail_at(
        error, extras->line,
        _("%s has the unknown timing “%s”; use exponential, immediate, deterministic, general or untimed"),
        transition->name, word);
}

static gboolean read_distribution(const PlXml *extras, PlNode *transition, GError **error)
{
    const char *name = pl_xml_get(extras, "distribution"), *memory = pl_xml_get(extras, "memory");
    transition->age_memory = pl_xml_has(extras, "memory", "age");
    if (memory && !transition->age_memory && strcmp(memory, "enabling") != 0)
        return pl_fail_at(error, extras->line, _("%s has the unknown memory “%s”; use enabling or age"),
                          transition->name, memory);
    if (transition->timing != PL_GENERAL)
        return TRUE;
    const PlFamily family = name ? pl_family_find(name) : PL_FAMILY_MOMENTS;
    if (family == PL_N_FAMILIES)
        return pl_fail_at(error, extras->line,
                          _("%s has the unknown distribution “%s”; open the file with a later PetriLens"),
                          transition->name, name);
    transition->family = family;
    for (guint i = 0; i < pl_family_info(family)->n_arguments; i++)
        set_text(&transition->arguments[i], pl_xml_get(extras, pl_family_info(family)->arguments[i].key));
    return TRUE;
}

gboolean pl_native_read_transition(const PlXml *extras, PlNode *transition, GError **error)
{
    set_text(&transition->value, pl_xml_get(extras, "value"));
    set_text(&transition->servers, pl_xml_get(extras, "servers"));
    set_text(&transition->guard, pl_xml_get(extras, "guard"));
    transition->value_is_mean = pl_xml_has(extras, "is-mean", "true");
    transition->priority = 1;
    return read_timing(extras, transition, error) && read_distribution(extras, transition, error) &&
           pl_reader_set_priority(transition, pl_xml_get(extras, "priority"), error);
}

static gboolean read_transition(G_GNUC_UNUSED PlPnml *pnml, const PlXml *element, PlNode *transition,
                                GError **error)
{
    const PlXml *extras = NULL;
    if (!find_extras(element, &extras, error))
        return FALSE;
    read_label(element, transition);
    transition->angle = pl_xml_number(extras, "angle", 0);
    return pl_native_read_transition(extras, transition, error);
}

static gboolean read_arc(PlPnml *pnml, const PlXml *element, PlArc *arc, GError **error)
{
    const PlXml *extras = element;
    if (pl_xml_is(element, "arc") && !find_extras(element, &extras, error))
        return FALSE;
    read_count(pnml, pl_pnml_label(element, "inscription"), pl_xml_get(extras, "weight"),
               pl_net_node(pnml->reader->net, arc->transition)->name, &arc->weight);
    return TRUE;
}

const PlDialect pl_dialect_native = {
    begin, read_place, read_transition, read_arc, pl_native_read_scenarios, free_names};
