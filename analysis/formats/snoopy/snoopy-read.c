/* Snoopy's XML: classes of nodes, edges and metadata, whose members have named attributes. */
#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "analysis/formats/extended-arcs.h"
#include "analysis/formats/layout/geometry.h"
#include "analysis/formats/snoopy/functions.h"

typedef struct {
    PlReader *reader;
    GHashTable *by_id, *by_name; /* → PlNode */
    PlNameSet *names;
    GArray *functions;
    gboolean has_pages; /* coarse nodes hold subnets, each with coordinates of its own */
} Snoopy;

static const PlXml *attribute(const PlXml *owner, const char *name)
{
    PL_XML_FOREACH (each, owner, "attribute") {
        if (pl_xml_has(each, "name", name))
            return each;
    }
    return NULL;
}

/* An attribute's text. Of a table, which has a row for each set of values, the value in the first. */
static const char *value_of(const PlXml *owner, const char *name)
{
    const PlXml *found = attribute(owner, name), *table = pl_xml_child(found, "colList");
    if (table)
        found = pl_xml_sibling(
            pl_xml_child(pl_xml_child(pl_xml_child(table, "colList_body"), "colList_row"), "colList_col"));
    return found && !pl_is_blank(found->text) ? found->text : NULL;
}

static const char *class_name(const PlXml *class)
{
    const char *name = pl_xml_get(class, "name");
    return name ? name : "";
}

static const PlXml *graphic_of(const PlXml *owner)
{
    return pl_xml_child(pl_xml_child(owner, "graphics"), "graphic");
}

static PlPoint point_of(const PlXml *element, double fallback)
{
    return pl_geometry_point(pl_xml_number(element, "x", fallback), pl_xml_number(element, "y", fallback), 1);
}

static gboolean read_constants(PlReader *reader, const PlXml *root, GError **error)
{
    g_autoptr(PlNameSet) names = pl_name_set_new();
    PL_XML_FOREACH (class, pl_xml_child(root, "metadataclasses"), "metadataclass") {
        PL_XML_FOREACH (each, pl_xml_has(class, "name", "Constant Class") ? class : NULL, "metadata") {
            g_autofree char *name = g_strdup(value_of(each, "Name"));
            if (!pl_reader_add_parameter(reader, names, name ? g_strstrip(name) : NULL,
                                         value_of(each, "ValueList"), each->line, error))
                return FALSE;
        }
    }
    /* Older files keep their constants as nodes. */
    PL_XML_FOREACH (class, pl_xml_child(root, "nodeclasses"), "nodeclass") {
        PL_XML_FOREACH (each, pl_xml_has(class, "name", "Parameter") ? class : NULL, "node") {
            g_autofree char *name = g_strdup(value_of(each, "Name"));
            if (!pl_reader_add_parameter(reader, names, name ? g_strstrip(name) : NULL,
                                         value_of(each, "ParameterList"), each->line, error))
                return FALSE;
        }
    }
    return TRUE;
}

static void note_function(Snoopy *file, const PlXml *element, const char *class, PlNode *transition)
{
    const PlSnoopyKind kind = g_str_has_prefix(class, "Immediate")       ? PL_SNOOPY_IMMEDIATE
                              : g_str_has_prefix(class, "Deterministic") ? PL_SNOOPY_DETERMINISTIC
                              : g_str_has_prefix(class, "Scheduled")     ? PL_SNOOPY_SCHEDULED
                                                                         : PL_SNOOPY_STOCHASTIC;
    const char *text = value_of(element, attribute(element, "DelayList") ? "DelayList" : "FunctionList");
    const PlSnoopyFunction function = {transition, kind, g_strdup(text)};
    g_array_append_val(file->functions, function);
}

static gboolean read_node(Snoopy *file, const PlXml *element, const char *class, GError **error)
{
    const PlKind kind = strstr(class, "Place") ? PL_PLACE : PL_TRANSITION;
    const char *id = pl_xml_get(element, "id"), *label = value_of(element, "Name");
    if (strstr(class, "Continuous"))
        return pl_snoopy_refuse_continuous(error, element->line);
    if (!id)
        return pl_fail_at(error, element->line, _("a <%s> has no id; give it one"), element->name);
    g_autofree char *wanted =
        label ? g_strstrip(g_strdup(label)) : g_strconcat(kind == PL_PLACE ? "p" : "t", id, NULL);
    const char *name = pl_name_set_claim(file->names, wanted);
    if (strcmp(name, wanted) != 0)
        pl_notices_add(file->reader->notices, _("repeated names are numbered"), name);
    PlNode *node = pl_reader_add_node(file->reader, kind, name, element->line, error);
    if (!node || !pl_reader_index_node(file->by_name, node, error))
        return FALSE;
    if (!g_hash_table_insert(file->by_id, g_strdup(id), node))
        return pl_fail_at(error, element->line, _("the id “%s” is used twice; give each node its own"), id);
    node->at = point_of(file->has_pages ? NULL : graphic_of(element), NAN);
    if (kind == PL_TRANSITION) {
        note_function(file, element, class, node);
        return TRUE;
    }
    const char *marking = value_of(element, attribute(element, "MarkingList") ? "MarkingList" : "Marking");
    if (g_strcmp0(value_of(element, "Fixed"), "1") == 0)
        return pl_fail_at(error, element->line,
                          _("%s is a fixed place, which PetriLens cannot model; give it read arcs instead"),
                          name);
    return pl_reader_set(file->reader, &node->element, PL_FIELD_TOKENS, marking, error);
}

static gboolean read_nodes(Snoopy *file, const PlXml *classes, GError **error)
{
    PL_XML_FOREACH (class, classes, "nodeclass")
        file->has_pages |= g_str_has_prefix(class_name(class), "Coarse") && pl_xml_child(class, "node");
    PL_XML_FOREACH (class, classes, "nodeclass") {
        const char *name = class_name(class);
        const gboolean is_node =
            !g_str_has_prefix(name, "Coarse") && (strstr(name, "Place") || strstr(name, "Transition"));
        PL_XML_FOREACH (each, is_node ? class : NULL, "node") {
            if (!read_node(file, each, name, error))
                return FALSE;
        }
    }
    return TRUE;
}

/* The first and the last point are the ends. */
static void read_bends(const PlXml *edge, PlArc *arc)
{
    g_autoptr(GArray) points = g_array_new(FALSE, FALSE, sizeof(PlPoint));
    PL_XML_FOREACH (each, pl_xml_child(graphic_of(edge), "points"), "point") {
        const PlPoint point = point_of(each, 0);
        g_array_append_val(points, point);
    }
    if (points->len > 2)
        pl_arc_set_bends(arc, &g_array_index(points, PlPoint, 1), points->len - 2);
}

static gboolean read_edge(Snoopy *file, const PlXml *edge, const char *class, GError **error)
{
    static const char *const extended[] = {[PL_EXTENDED_READ] = "Read Edge",
                                           [PL_EXTENDED_EQUAL] = "Equal Edge",
                                           [PL_EXTENDED_RESET] = "Reset Edge"};
    const PlNode *tail = pl_reader_arc_end(file->by_id, edge, "source", error);
    const PlNode *head = tail ? pl_reader_arc_end(file->by_id, edge, "target", error) : NULL;
    PlArc *arc = head ? pl_reader_add_arc(file->reader, tail, head, strcmp(class, "Inhibitor Edge") == 0,
                                          edge->line, error)
                      : NULL;
    if (!arc)
        return FALSE;
    gboolean is_known = arc->kind == PL_ARC_INHIBITOR || strcmp(class, "Edge") == 0;
    for (guint kind = 0; kind < G_N_ELEMENTS(extended) && arc->kind == PL_ARC_INPUT; kind++) {
        if (strcmp(class, extended[kind]) == 0) {
            pl_reader_extend_arc(file->reader, arc, (PlExtendedKind)kind);
            is_known = TRUE;
        }
    }
    if (!is_known)
        return pl_fail_at(error, edge->line,
                          _("%s is joined to %s by a %s arc, which PetriLens cannot model; replace it with "
                            "ordinary and inhibitor arcs"),
                          tail->name, head->name, class);
    if (!file->has_pages)
        read_bends(edge, arc);
    g_autofree char *weight = pl_mark_place_names(value_of(edge, "Multiplicity"), file->by_name);
    return pl_reader_set(file->reader, &arc->element, PL_FIELD_WEIGHT, weight, error);
}

/* A modifier edge only lets a rate read a place. */
static gboolean read_edges(Snoopy *file, const PlXml *classes, GError **error)
{
    PL_XML_FOREACH (class, classes, "edgeclass") {
        PL_XML_FOREACH (each, pl_xml_has(class, "name", "Modifier Edge") ? NULL : class, "edge") {
            if (!read_edge(file, each, class_name(class), error))
                return FALSE;
        }
    }
    return TRUE;
}

static gboolean check_class(const PlXml *root, GError **error)
{
    static const char *const known[] = {"Petri Net", "Extended Petri Net", "Stochastic Petri Net",
                                        "Hybrid Petri Net", NULL};
    const char *class = class_name(pl_xml_child(root, "netclass"));
    if (strstr(class, "Colored"))
        return pl_reader_refuse_colours(error, root->line);
    if (strstr(class, "Continuous"))
        return pl_snoopy_refuse_continuous(error, root->line);
    return g_strv_contains(known, class) ||
           pl_fail_at(error, root->line,
                      _("Snoopy's net class “%s” is not read; export the net as a stochastic Petri net"),
                      class);
}

gboolean pl_read_snoopy(PlReader *reader, const PlXml *root, GError **error)
{
    g_autoptr(GHashTable) by_id = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GHashTable) by_name = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(PlNameSet) names = pl_name_set_new();
    g_autoptr(GArray) functions = pl_snoopy_functions_new();
    Snoopy file = {reader, by_id, by_name, names, functions, FALSE};
    reader->import->format = "Snoopy";
    pl_reader_offer(reader, "net", root, TRUE);
    if (!check_class(root, error) || !pl_reader_choose(reader, error) ||
        !read_constants(reader, root, error) ||
        !read_nodes(&file, pl_xml_child(root, "nodeclasses"), error) ||
        !read_edges(&file, pl_xml_child(root, "edgeclasses"), error) ||
        !pl_snoopy_finish(reader, functions, by_name, error))
        return FALSE;
    pl_geometry_enlarge(reader->net);
    pl_geometry_turn_transitions(reader->net);
    return TRUE;
}
