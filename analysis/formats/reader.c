#include "analysis/formats/reader.h"

#include <math.h>
#include <string.h>

#include "analysis/base/text.h"
#include "analysis/formats/layout/geometry.h"
#include "analysis/system/system.h"

void pl_import_free(PlImport *import)
{
    if (!import)
        return;
    pl_net_unref(import->net);
    g_ptr_array_unref(import->net_names);
    g_ptr_array_unref(import->warnings);
    g_free(import);
}

void pl_reader_init(PlReader *reader, const char *wanted)
{
    PlImport *import = g_new0(PlImport, 1);
    import->net = pl_net_new();
    import->net_names = g_ptr_array_new_with_free_func(g_free);
    import->warnings = g_ptr_array_new_with_free_func(g_free);
    *reader = (PlReader){import, import->net, pl_notices_new(), wanted, pl_name_set_new(), NULL, FALSE};
}

void pl_reader_clear(PlReader *reader)
{
    pl_import_free(reader->import);
    pl_notices_free(reader->notices);
    pl_name_set_free(reader->offered);
}

static char *list_nets(const PlReader *reader)
{
    const GPtrArray *names = reader->import->net_names;
    GString *list = g_string_new(NULL);
    for (guint i = 0; i < names->len; i++)
        g_string_append_printf(list, "%s“%s”", i > 0 ? ", " : "", (const char *)names->pdata[i]);
    return g_string_free(list, FALSE);
}

static void suggest_other_nets(const PlReader *reader, GError *error)
{
    if (reader->import->net_names->len < 2 || error->code != PL_ERROR_INVALID)
        return;
    g_autofree char *cause = error->message;
    g_autofree char *list = list_nets(reader);
    error->message = g_strdup_printf("%s, or open another of the file's nets: %s", cause, list);
}

PlImport *pl_reader_finish(PlReader *reader, gboolean read, GError **error)
{
    if (!read) {
        if (error)
            suggest_other_nets(reader, *error);
        return NULL;
    }
    PlImport *import = g_steal_pointer(&reader->import);
    import->needs_layout = pl_geometry_complete(import->net, import->native);
    for (guint i = 0; !import->native && i < pl_net_count(import->net, PL_PARAMETER); i++) {
        const PlDefinition *parameter = pl_net_parameter_at(import->net, i);
        if (!parameter->expression)
            pl_notices_add(reader->notices, PL_WARNING_NO_VALUE, parameter->name);
    }
    pl_notices_list(reader->notices, import->warnings);
    return import;
}

gboolean pl_is_blank(const char *text)
{
    while (text && g_ascii_isspace(*text))
        text++;
    return !text || !*text;
}

void pl_reader_offer(PlReader *reader, const char *name, const PlXml *element, gboolean has_nodes)
{
    const char *listed = pl_name_set_claim(reader->offered, name);
    gboolean is_first = reader->import->net_names->len == 0;
    g_ptr_array_add(reader->import->net_names, g_strdup(listed));
    if (reader->wanted ? strcmp(listed, reader->wanted) == 0
                       : is_first || (has_nodes && !reader->chosen_has_nodes)) {
        reader->chosen = element;
        reader->chosen_has_nodes = has_nodes;
        pl_net_set_name(reader->net, name);
    }
}

gboolean pl_reader_choose(PlReader *reader, GError **error)
{
    const GPtrArray *names = reader->import->net_names;
    if (names->len == 0)
        return pl_fail_at(error, 0, "the file holds no net; open another");
    g_autofree char *list = list_nets(reader);
    if (reader->wanted && !pl_name_set_contains(reader->offered, reader->wanted))
        return pl_fail(error, PL_ERROR_USAGE, "the file has no net called “%s”; choose among %s",
                       reader->wanted, list);
    if (!reader->wanted && names->len > 1) {
        g_autofree char *sentence =
            g_strdup_printf("“%s” is read, one of the file's nets", pl_net_name(reader->net));
        pl_notices_add(reader->notices, sentence, list);
    }
    return TRUE;
}

PlNode *pl_reader_add_node(PlReader *reader, PlKind kind, const char *name, guint line, GError **error)
{
    if (pl_net_n_nodes(reader->net) == PL_MAX_NODES) {
        pl_fail_too_many(error, line, PL_MAX_NODES, "nodes");
        return NULL;
    }
    PlNode *node = pl_net_add_node(reader->net, kind, name, (PlPoint){NAN, NAN});
    node->element.line = line;
    return node;
}

static gboolean check_arc(const PlNet *net, const PlNode *tail, const PlNode *head, gboolean inhibits,
                          guint line, GError **error)
{
    if (pl_net_count(net, PL_ARC) == PL_MAX_ARCS)
        return pl_fail_too_many(error, line, PL_MAX_ARCS, "arcs");
    if (tail->element.kind == head->element.kind)
        return pl_fail_at(error, line, "an arc joins the %s %s and %s; it must join a place and a transition",
                          tail->element.kind == PL_PLACE ? "places" : "transitions", tail->name, head->name);
    if (inhibits && tail->element.kind != PL_PLACE)
        return pl_fail_at(error, line,
                          "an inhibitor arc starts at the transition %s; start it at the place %s",
                          tail->name, head->name);
    return TRUE;
}

PlArc *pl_reader_add_arc(PlReader *reader, const PlNode *tail, const PlNode *head, gboolean inhibits,
                         guint line, GError **error)
{
    if (!check_arc(reader->net, tail, head, inhibits, line, error))
        return NULL;
    PlArc *arc = tail->element.kind == PL_TRANSITION
                     ? pl_net_add_arc(reader->net, PL_ARC_OUTPUT, head->element.id, tail->element.id)
                     : pl_net_add_arc(reader->net, inhibits ? PL_ARC_INHIBITOR : PL_ARC_INPUT,
                                      tail->element.id, head->element.id);
    arc->element.line = line;
    return arc;
}

gboolean pl_reader_index_node(GHashTable *nodes, PlNode *node, GError **error)
{
    return g_hash_table_insert(nodes, node->name, node) ||
           pl_fail_at(error, node->element.line, "the name %s is used twice; rename one of the nodes",
                      node->name);
}

gboolean pl_reader_add_parameter(PlReader *reader, PlNameSet *names, const char *name, const char *text,
                                 guint line, GError **error)
{
    if (pl_is_blank(name))
        return pl_fail_at(error, line, "a parameter has no name; give it one");
    if (pl_name_set_contains(names, name))
        return pl_fail_at(error, line, "the parameter %s is defined twice; remove one definition", name);
    PlDefinition *parameter =
        pl_net_add_definition(reader->net, PL_PARAMETER, pl_name_set_claim(names, name), NULL);
    parameter->element.line = line;
    return pl_reader_set(reader, &parameter->element, PL_FIELD_EXPRESSION, text, error);
}

void pl_reader_add_measure(PlReader *reader, PlNameSet *names, const char *name, const char *text, guint line)
{
    if (pl_is_blank(name))
        name = "measure";
    if (!pl_is_blank(text) && pl_expr_check(text, PL_EXPR_MEASURE, NULL, NULL))
        pl_net_add_definition(reader->net, PL_MEASURE, pl_name_set_claim(names, name), text)->element.line =
            line;
    else
        pl_notices_add(reader->notices, "measures that are not made of E{}, P{} and X{} are dropped", name);
}

void pl_reader_notice_sources(PlReader *reader)
{
    const PlNet *net = reader->net;
    g_autofree gboolean *has_input = g_new0(gboolean, pl_net_id_limit(net));
    for (guint i = 0; i < pl_net_count(net, PL_ARC); i++)
        has_input[pl_net_arc_at(net, i)->transition] |= pl_net_arc_at(net, i)->kind == PL_ARC_INPUT;
    for (guint i = 0; i < pl_net_count(net, PL_TRANSITION); i++) {
        const PlNode *transition = pl_net_transition_at(net, i);
        if (transition->timing != PL_IMMEDIATE && !transition->servers && !has_input[transition->element.id])
            pl_notices_add(reader->notices, "infinite servers with no input arc work as one",
                           transition->name);
    }
}

gboolean pl_reader_refuse(GError **error, guint line, const char *advice, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *what = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return pl_fail_at(error, line, "%s, which PetriLens cannot model; %s", what, advice);
}

gboolean pl_reader_refuse_colours(GError **error, guint line)
{
    return pl_reader_refuse(error, line, "unfold it into a place/transition net first",
                            "the net has colours");
}
