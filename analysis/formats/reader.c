#include "analysis/formats/reader.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "analysis/base/text.h"
#include "analysis/formats/colours/mask.h"
#include "analysis/formats/constants.h"
#include "analysis/formats/layout/geometry.h"
#include "analysis/net/edit.h"
#include "analysis/system/timing.h"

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
    *reader = (PlReader){import,
                         import->net,
                         pl_notices_new(),
                         wanted,
                         pl_name_set_new(),
                         NULL,
                         FALSE,
                         g_hash_table_new(NULL, NULL),
                         FALSE};
}

void pl_reader_clear(PlReader *reader)
{
    pl_import_free(reader->import);
    pl_notices_free(reader->notices);
    pl_name_set_free(reader->offered);
    g_hash_table_unref(reader->extended_arcs);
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
    error->message = g_strdup_printf(_("%s, or open another of the file's nets: %s"), cause, list);
}

static void notice_immediates(PlReader *reader)
{
    g_auto(PlNames) constants = {.net = reader->net};
    g_autofree char *past_limit = g_strdup_printf(
        _("priorities outside the range from 0 to %s are kept, but cannot be typed in the editor"),
        pl_count(PL_MAX_PRIORITY).text);
    for (guint i = 0; i < pl_net_count(reader->net, PL_TRANSITION); i++) {
        const PlNode *transition = pl_net_transition_at(reader->net, i);
        if (pl_timing_info(transition->timing)->timed)
            continue;
        if (transition->priority < 0 || transition->priority > PL_MAX_PRIORITY)
            pl_notices_add(reader->notices, past_limit, transition->name);
        if (!reader->import->native && pl_constant_value(&constants, transition->value, 1) == 0)
            pl_notices_add(reader->notices, _("immediate transitions of weight 0 never fire"),
                           transition->name);
    }
}

static void warn_of_missing_values(PlImport *import)
{
    g_autoptr(PlNotices) notices = pl_notices_new();
    for (guint i = 0; i < pl_net_count(import->net, PL_PARAMETER); i++) {
        const PlDefinition *parameter = pl_net_parameter_at(import->net, i);
        if (!parameter->expression)
            pl_notices_add(notices, _("parameters with no value in the file"), parameter->name);
    }
    const guint index = import->warnings->len;
    pl_notices_list(notices, import->warnings);
    if (index < import->warnings->len)
        import->no_value_warning = import->warnings->pdata[index];
}

PlImport *pl_reader_finish(PlReader *reader, gboolean read, GError **error)
{
    if (!read) {
        if (error)
            suggest_other_nets(reader, *error);
        return NULL;
    }
    notice_immediates(reader);
    PlImport *import = g_steal_pointer(&reader->import);
    import->needs_layout = pl_geometry_complete(import->net, import->native);
    if (reader->has_colours && !import->native)
        pl_geometry_make_room_for_colours(import->net);
    pl_notices_list(reader->notices, import->warnings);
    if (!import->native)
        warn_of_missing_values(import);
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
        return pl_fail_at(error, 0, _("the file holds no net; open another"));
    g_autofree char *list = list_nets(reader);
    if (reader->wanted && !pl_name_set_contains(reader->offered, reader->wanted))
        return pl_fail(error, PL_ERROR_USAGE, _("the file has no net called “%s”; choose among %s"),
                       reader->wanted, list);
    if (!reader->wanted && names->len > 1) {
        g_autofree char *sentence =
            g_strdup_printf(_("“%s” is read, one of the file's nets"), pl_net_name(reader->net));
        pl_notices_add(reader->notices, sentence, list);
    }
    return TRUE;
}

PlNode *pl_reader_add_node(PlReader *reader, PlKind kind, const char *name, guint line, GError **error)
{
    if (pl_net_n_nodes(reader->net) == PL_MAX_NODES) {
        pl_fail_past_limit(error, line, PL_FILE_LIMIT_NODES);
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
        return pl_fail_past_limit(error, line, PL_FILE_LIMIT_ARCS);
    if (tail->element.kind == PL_PLACE && head->element.kind == PL_PLACE)
        return pl_fail_at(error, line,
                          _("an arc joins the places %s and %s; it must join a place and a transition"),
                          tail->name, head->name);
    if (tail->element.kind == head->element.kind)
        return pl_fail_at(error, line,
                          _("an arc joins the transitions %s and %s; it must join a place and a transition"),
                          tail->name, head->name);
    if (inhibits && tail->element.kind != PL_PLACE)
        return pl_fail_at(error, line,
                          _("an inhibitor arc starts at the transition %s; start it at the place %s"),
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

const PlNode *pl_reader_arc_end(GHashTable *nodes, const PlXml *arc, const char *attribute, GError **error)
{
    const char *key = pl_xml_get(arc, attribute);
    const PlNode *node = key ? g_hash_table_lookup(nodes, key) : NULL;
    if (!node)
        /* Translators: the first %s is the name of an XML attribute, such as "source". */
        pl_fail_at(error, arc->line,
                   _("the %s of an arc, “%s”, is not a node; add the node or remove the arc"), attribute,
                   key ? key : "");
    return node;
}

gboolean pl_reader_index_node(GHashTable *nodes, PlNode *node, GError **error)
{
    return g_hash_table_insert(nodes, node->name, node) ||
           pl_fail_at(error, node->element.line, _("the name %s is used twice; rename one of the nodes"),
                      node->name);
}

gboolean pl_reader_add_parameter(PlReader *reader, PlNameSet *names, const char *name, const char *text,
                                 guint line, GError **error)
{
    if (pl_is_blank(name))
        return pl_fail_at(error, line, _("a parameter has no name; give it one"));
    if (pl_name_set_contains(names, name))
        return pl_fail_at(error, line, _("the parameter %s is defined twice; remove one definition"), name);
    PlDefinition *parameter =
        pl_net_add_definition(reader->net, PL_PARAMETER, pl_name_set_claim(names, name), NULL);
    parameter->element.line = line;
    return pl_reader_set(reader, &parameter->element, PL_FIELD_EXPRESSION, text, error);
}

void pl_reader_add_measure(PlReader *reader, PlNameSet *names, const char *name, const char *text, guint line)
{
    if (pl_is_blank(name))
        name = "measure";
    g_autofree char *masked = text && reader->has_colours ? pl_mask_colours(text) : g_strdup(text);
    if (!pl_is_blank(text) && pl_expr_check(masked, PL_EXPR_MEASURE, NULL, NULL))
        pl_net_add_definition(reader->net, PL_MEASURE, pl_name_set_claim(names, name), text)->element.line =
            line;
    else
        pl_notices_add(reader->notices, _("measures that are not made of E{}, P{} and X{} are dropped"),
                       name);
}

gboolean *pl_transitions_with_input(const PlNet *net)
{
    gboolean *has_input = g_new0(gboolean, pl_net_id_limit(net));
    for (guint i = 0; i < pl_net_count(net, PL_ARC); i++)
        has_input[pl_net_arc_at(net, i)->transition] |= pl_net_arc_at(net, i)->kind == PL_ARC_INPUT;
    return has_input;
}

void pl_reader_notice_sources(PlReader *reader)
{
    const PlNet *net = reader->net;
    g_autofree gboolean *has_input = pl_transitions_with_input(net);
    for (guint i = 0; i < pl_net_count(net, PL_TRANSITION); i++) {
        const PlNode *transition = pl_net_transition_at(net, i);
        if (pl_timing_info(transition->timing)->timed && !transition->servers &&
            !has_input[transition->element.id])
            pl_notices_add(reader->notices, _("infinite servers with no input arc work as one"),
                           transition->name);
    }
}

gboolean pl_reader_refuse_colours(GError **error, guint line)
{
    return pl_fail_at(
        error, line,
        _("the colours of this format are not read; unfold the net, or export it as symmetric-net PNML"));
}
