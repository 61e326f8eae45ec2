/* GreatSPN projects. */
#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "analysis/base/text.h"
#include "analysis/formats/constants.h"
#include "analysis/formats/greatspn/density.h"
#include "analysis/formats/greatspn/latex.h"
#include "analysis/formats/greatspn/meaning.h"
#include "analysis/formats/layout/geometry.h"
#include "analysis/formats/reader.h"
#include "analysis/formats/times.h"
#include "analysis/net/colours.h"

typedef struct {
    PlReader *reader;
    GHashTable *nodes;    /* name → PlNode */
    GHashTable *bindings; /* a template's name → its <assignment> */
    PlNames *constants;
    PlNameSet *integers; /* the names of the integer parameters */
    PlNameSet *classes;
    gboolean is_ours; /* PetriLens wrote it, with expressions in its own meaning */
} Project;

static const char *either(const PlXml *element, const char *attribute, const char *older)
{
    const char *value = pl_xml_get(element, attribute);
    return value ? value : pl_xml_get(element, older);
}

static PlPoint point_of(const PlXml *element, PlPoint shift, double fallback)
{
    return pl_geometry_point(pl_xml_number(element, "x", fallback) + shift.x,
                             pl_xml_number(element, "y", fallback) + shift.y, PL_PNPRO_UNIT);
}

static void read_measures_page(Project *project, const PlXml *page, PlNameSet *names)
{
    PL_XML_FOREACH (assignment, pl_xml_child(page, "assignments"), "assignment") {
        const char *name = pl_xml_get(assignment, "varname");
        if (name && !g_hash_table_contains(project->bindings, name))
            g_hash_table_insert(project->bindings, g_strdup(name), g_memdup2(assignment, sizeof *assignment));
    }
    PL_XML_FOREACH (formula, pl_xml_child(page, "formulas"), "formula") {
        const char *text = pl_xml_get(formula, "expr");
        const char *name = pl_xml_get(formula, "comment");
        /* GreatSPN has no language "PERF", but projects from earlier versions of PetriLens do. */
        const gboolean is_ours = pl_xml_has(formula, "language", "PERF");
        project->is_ours |= is_ours;
        if (is_ours)
            pl_reader_add_measure(project->reader, names, name, text, formula->line);
        else if (pl_xml_has(formula, "language", "PERFORMANCE_INDEX"))
            pl_greatspn_add_measure(project->reader, names, name, text ? text : formula->text, formula->line);
        else if (!pl_is_blank(text))
            pl_notices_add(project->reader->notices, _("formulas of temporal logic are dropped"), NULL);
    }
}

/* A measures page may bind a template to one value, a list or a range: the first value counts. */
static char *template_value(Project *project, const PlXml *template)
{
    const char *name = pl_xml_get(template, "name"), *last = pl_xml_get(template, "last-binding");
    const PlXml *assignment = name ? g_hash_table_lookup(project->bindings, name) : NULL;
    if (!pl_is_blank(last) || !assignment)
        return g_strdup(last);
    gboolean is_range = pl_xml_has(assignment, "bind-model", "RANGE");
    const char *list = pl_xml_get(assignment, "multiple-vals");
    if (!is_range && !(list && pl_xml_has(assignment, "bind-model", "MULTIPLE_VALUES")))
        return g_strdup(pl_xml_get(assignment, "single-val"));
    pl_notices_add(project->reader->notices, _("templates with several values take the first"), name);
    return is_range ? g_strdup(pl_xml_get(assignment, "range-from")) : g_strndup(list, strcspn(list, ","));
}

static gboolean uses_colours(const PlXml *nodes)
{
    for (const PlXml *each = nodes ? nodes->child : NULL; each; each = each->next)
        if (!pl_is_blank(pl_xml_get(each, "domain")))
            return TRUE;
    return FALSE;
}

static gboolean check_domain(const Project *project, const PlXml *element, GError **error)
{
    const char *domain = pl_xml_get(element, "domain");
    return pl_name_set_contains(project->classes, domain ? domain : "") ||
           pl_fail_at(error, element->line, _("the colour class “%s” is not declared; declare it"),
                      domain ? domain : "");
}

/* A class, a variable, or a constant that is a multiset. */
static gboolean read_colour_definition(Project *project, PlNameSet *names, const PlXml *element, PlKind kind,
                                       GError **error)
{
    const char *name = pl_xml_get(element, "name");
    const char *text = pl_xml_get(element, kind == PL_CLASS ? "definition" : "value");
    if (pl_is_blank(name))
        return pl_fail_at(error, element->line, _("a <%s> has no name; give it one"), element->name);
    if (pl_name_set_contains(names, name))
        return pl_fail_at(error, element->line, _("%s is defined twice; remove one definition"), name);
    if (kind != PL_CLASS && !check_domain(project, element, error))
        return FALSE;
    g_autofree char *trimmed = pl_is_blank(text) ? NULL : g_strstrip(g_strdup(text));
    pl_net_add_colour_definition(project->reader->net, kind, pl_name_set_claim(names, name),
                                 kind == PL_CLASS ? NULL : pl_xml_get(element, "domain"), trimmed)
        ->element.line = element->line;
    return TRUE;
}

static PlKind kind_declared_by(const PlXml *element)
{
    if (pl_xml_is(element, "constant") || pl_xml_is(element, "template"))
        return pl_is_blank(pl_xml_get(element, "domain")) ? PL_PARAMETER : PL_MULTISET;
    return pl_xml_is(element, "color-class") ? PL_CLASS
           : pl_xml_is(element, "color-var") ? PL_VARIABLE
                                             : PL_N_KINDS;
}

static gboolean read_declarations(Project *project, const PlXml *nodes, GError **error)
{
    g_autoptr(PlNameSet) names = pl_name_set_new();
    PL_XML_FOREACH (class, nodes, "color-class") {
        if (!pl_is_blank(pl_xml_get(class, "name")))
            pl_name_set_claim(project->classes, pl_xml_get(class, "name"));
    }
    for (const PlXml *each = nodes ? nodes->child : NULL; each; each = each->next) {
        const PlKind kind = kind_declared_by(each);
        if (kind == PL_CLASS && !project->reader->has_colours)
            pl_notices_add(project->reader->notices, _("unused colour declarations are dropped"),
                           pl_xml_get(each, "name"));
        else if (kind != PL_PARAMETER && kind != PL_N_KINDS &&
                 !read_colour_definition(project, names, each, kind, error))
            return FALSE;
        if (kind != PL_PARAMETER)
            continue;

        g_autofree char *value =
            pl_xml_is(each, "template") ? template_value(project, each) : g_strdup(pl_xml_get(each, "value"));
        if (!pl_reader_add_parameter(project->reader, names, pl_xml_get(each, "name"), value, each->line,
                                     error))
            return FALSE;
        const char *type = either(each, "consttype", "type");
        if (!type || strcmp(type, "INTEGER") == 0)
            pl_name_set_claim(project->integers, pl_xml_get(each, "name"));
    }
    return TRUE;
}

static gboolean refuse_fluid(const PlNode *node, GError **error)
{
    return pl_fail_at(error, node->element.line,
                      _("%s is continuous (fluid), which PetriLens cannot model; make it discrete"),
                      node->name);
}

static gboolean read_place(Project *project, const PlXml *element, PlNode *place, GError **error)
{
    if (pl_xml_has(element, "type", "CONTINUOUS"))
        return refuse_fluid(place, error);
    if (!pl_is_blank(pl_xml_get(element, "domain"))) {
        if (!check_domain(project, element, error))
            return FALSE;
        place->domain = pl_expr_quote(pl_xml_get(element, "domain"));
    }
    return pl_reader_set(project->reader, &place->element, PL_FIELD_TOKENS, pl_xml_get(element, "marking"),
                         error);
}

static gboolean read_rate(PlReader *reader, PlNode *transition, const char *text, GError **error)
{
    g_autofree char *rate = pl_greatspn_plain_rate(text);
    return pl_reader_set(reader, &transition->element, PL_FIELD_VALUE, rate, error);
}

static gboolean read_immediate(Project *project, const PlXml *element, PlNode *transition, GError **error)
{
    const char *priority = pl_xml_get(element, "priority");
    double number = 0;
    PlNumber worked_out = {""};
    if (!pl_is_blank(priority) && !pl_parse_number(priority, &number) &&
        !isnan(number = pl_constant_value(project->constants, priority, 1))) {
        pl_notices_add(project->reader->notices, _("priorities are fixed at their present values"),
                       transition->name);
        worked_out = pl_number_exact(number);
        priority = worked_out.text;
    }
    transition->timing = PL_IMMEDIATE;
    return pl_reader_set_priority(transition, priority, error) &&
           read_rate(project->reader, transition, pl_xml_get(element, "weight"), error);
}

static gboolean read_general(PlReader *reader, const PlXml *element, PlNode *transition, GError **error)
{
    const char *density = pl_xml_get(element, "delay"), *servers = pl_xml_get(element, "nservers");
    return pl_greatspn_read_density(reader, transition, density, error) &&
           pl_reader_set(reader, &transition->element, PL_FIELD_SERVERS, servers ? servers : "1", error);
}

static gboolean read_transition(Project *project, const PlXml *element, PlNode *transition, GError **error)
{
    PlReader *reader = project->reader;
    const char *type = pl_xml_get(element, "type");
    transition->angle = pl_geometry_angle(pl_xml_number(element, "rotation", 0) * 180 / G_PI);
    if (!pl_reader_set(reader, &transition->element, PL_FIELD_GUARD, pl_xml_get(element, "guard"), error))
        return FALSE;
    if (g_strcmp0(type, "IMM") != 0 && g_strcmp0(type, "CONT") != 0 &&
        pl_reader_set_external(reader, transition, pl_xml_get(element, "delay")))
        return TRUE;
    if (!type || strcmp(type, "EXP") == 0)
        return read_rate(reader, transition, pl_xml_get(element, "delay"), error) &&
               pl_reader_set(reader, &transition->element, PL_FIELD_SERVERS, pl_xml_get(element, "nservers"),
                             error);
    if (strcmp(type, "IMM") == 0)
        return read_immediate(project, element, transition, error);
    if (strcmp(type, "GEN") == 0)
        return read_general(reader, element, transition, error);
    if (strcmp(type, "CONT") == 0)
        return refuse_fluid(transition, error);
    return pl_fail_at(error, element->line, _("%s has the unknown type “%s”; use EXP, IMM or GEN"),
                      transition->name, type);
}

static gboolean read_node(Project *project, const PlXml *element, PlKind kind, GError **error)
{
    const char *name = pl_xml_get(element, "name");
    if (pl_is_blank(name))
        return pl_fail_at(error, element->line, _("a <%s> has no name; give it one"), element->name);
    PlNode *node = pl_reader_add_node(project->reader, kind, name, element->line, error);
    if (!node || !pl_reader_index_node(project->nodes, node, error) ||
        !(kind == PL_PLACE ? read_place : read_transition)(project, element, node, error))
        return FALSE;
    node->at = point_of(element, pl_geometry_pnpro_centre(node), NAN);
    if (either(element, "label-x", "label-y"))
        pl_geometry_keep_label(node,
                               pl_geometry_point(pl_xml_number(element, "label-x", 0),
                                                 pl_xml_number(element, "label-y", 1.5), PL_PNPRO_UNIT));
    return TRUE;
}

static gboolean read_nodes(Project *project, const PlXml *nodes, GError **error)
{
    for (const PlXml *each = nodes ? nodes->child : NULL; each; each = each->next) {
        gboolean is_place = pl_xml_is(each, "place");
        if ((is_place || pl_xml_is(each, "transition")) &&
            !read_node(project, each, is_place ? PL_PLACE : PL_TRANSITION, error))
            return FALSE;
    }
    return TRUE;
}

static gboolean is_one_line(const PlXml *box)
{
    return pl_xml_number(box, "height", 2) < 2;
}

static gboolean is_next_line(const PlXml *box, const PlXml *next)
{
    PlPoint a = point_of(box, (PlPoint){0, 0}, 0), b = point_of(next, (PlPoint){0, 0}, 0);
    return next && is_one_line(box) && a.x == b.x && b.y > a.y && b.y - a.y < 2 * PL_PNPRO_UNIT;
}

/* A column of one-line boxes, as people write a listing, is one note. */
static void read_notes(PlNet *net, const PlXml *nodes)
{
    PL_XML_FOREACH (box, nodes, "text-box") {
        PlPoint at = point_of(box, (PlPoint){0, 0}, 0);
        double width = is_one_line(box) ? 0 : fmax(pl_xml_number(box, "width", 0), 0);
        g_autoptr(GString) text = g_string_new(box->text);
        while (is_next_line(box, pl_xml_sibling(box))) {
            box = pl_xml_sibling(box);
            g_string_append_printf(text, "\n%s", box->text);
        }
        g_autofree char *plain = pl_latex_to_plain(text->str);
        if (!pl_is_blank(plain))
            pl_net_add_note(net, plain, at)->width = pl_geometry_point(width, 0, PL_PNPRO_UNIT).x;
    }
}

static void read_bends(const PlXml *element, PlArc *arc)
{
    if (!element->child)
        return;
    g_autoptr(GArray) bends = g_array_new(FALSE, FALSE, sizeof(PlPoint));
    PL_XML_FOREACH (point, element, "point") {
        PlPoint bend = point_of(point, (PlPoint){0, 0}, 0);
        g_array_append_val(bends, bend);
    }
    pl_arc_set_bends(arc, (const PlPoint *)bends->data, bends->len);
}

static gboolean read_arc(Project *project, const PlXml *element, GError **error)
{
    const PlNode *tail = pl_reader_arc_end(project->nodes, element, "tail", error);
    const PlNode *head = tail ? pl_reader_arc_end(project->nodes, element, "head", error) : NULL;
    const char *kind = either(element, "kind", "type");
    gboolean inhibits = g_strcmp0(kind, "INHIBITOR") == 0;
    PlArc *arc = head ? pl_reader_add_arc(project->reader, tail, head, inhibits, element->line, error) : NULL;
    if (!arc)
        return FALSE;
    const char *expected = arc->kind == PL_ARC_OUTPUT ? "OUTPUT" : "INPUT";
    if (kind && !inhibits && strcmp(kind, expected) != 0)
        return pl_fail_at(error, element->line, _("the arc from %s to %s is of kind “%s”; make it %s"),
                          tail->name, head->name, kind, expected);
    read_bends(element, arc);
    return pl_reader_set(project->reader, &arc->element, PL_FIELD_WEIGHT,
                         either(element, "mult", "multiplicity"), error);
}

static gboolean starts_with_attributes(const PlXml *element, const char *first, const char *second)
{
    return element && g_strcmp0(element->attributes[0], first) == 0 &&
           g_strcmp0(element->attributes[2], second) == 0;
}

/* Version 0.1 of PetriLens wrote expressions in its own meaning, and did not sign its files. Its layout gives
 * them away: one element to a line from the second line on, one name for project and net, and attributes out
 * of the alphabetical order that GreatSPN's editor keeps. Later versions put a comment on the second line. */
static gboolean is_from_first_version(const PlXml *root, const PlXml *page)
{
    const PlXml *nodes = pl_xml_child(page, "nodes"), *arc = pl_xml_child(pl_xml_child(page, "edges"), "arc");
    return root->line == 2 && page->line == 3 && nodes && nodes->line == 4 &&
           pl_xml_has(root, "version", "121") && pl_xml_get(root, "name") &&
           pl_xml_has(page, "name", pl_xml_get(root, "name")) &&
           starts_with_attributes(pl_xml_child(nodes, "transition"), "name", "type") &&
           (!arc || starts_with_attributes(arc, "kind", "tail"));
}

gboolean pl_read_pnpro(PlReader *reader, const PlXml *root, GError **error)
{
    reader->import->format = "GreatSPN project";
    PL_XML_FOREACH (page, root, "gspn") {
        const PlXml *nodes = pl_xml_child(page, "nodes");
        const char *name = pl_xml_get(page, "name");
        pl_reader_offer(reader, name ? name : "net", page,
                        pl_xml_child(nodes, "place") || pl_xml_child(nodes, "transition"));
    }
    if (!pl_reader_choose(reader, error))
        return FALSE;
    reader->has_colours = uses_colours(pl_xml_child(reader->chosen, "nodes"));

    g_autoptr(GHashTable) nodes = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GHashTable) bindings = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    g_autoptr(PlNameSet) measures = pl_name_set_new();
    g_autoptr(PlNameSet) integers = pl_name_set_new();
    g_autoptr(PlNameSet) classes = pl_name_set_new();
    Project project = {
        .reader = reader, .nodes = nodes, .bindings = bindings, .integers = integers, .classes = classes};
    project.is_ours = is_from_first_version(root, reader->chosen);
    PL_XML_FOREACH (page, root, "measures") {
        if (pl_xml_has(page, "gspn-name", pl_xml_get(reader->chosen, "name")))
            read_measures_page(&project, page, measures);
    }
    if (!read_declarations(&project, pl_xml_child(reader->chosen, "nodes"), error))
        return FALSE;
    g_auto(PlNames) constants = {.net = reader->net};
    project.constants = &constants;
    if (!read_nodes(&project, pl_xml_child(reader->chosen, "nodes"), error))
        return FALSE;
    PL_XML_FOREACH (arc, pl_xml_child(reader->chosen, "edges"), "arc") {
        if (!read_arc(&project, arc, error))
            return FALSE;
    }
    read_notes(reader->net, pl_xml_child(reader->chosen, "nodes"));
    pl_reader_notice_sources(reader);
    pl_greatspn_notice_departures(reader, integers);
    return project.is_ours || pl_greatspn_truncate_quotients(reader, integers, error);
}
