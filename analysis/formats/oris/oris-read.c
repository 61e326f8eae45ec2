/* The .xpn files of ORIS. */
#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "analysis/base/text.h"
#include "analysis/base/unconst.h"
#include "analysis/formats/extended-arcs.h"
#include "analysis/formats/layout/geometry.h"
#include "analysis/formats/times.h"

typedef struct {
    PlReader *reader;
    GHashTable *by_uuid, *by_name; /* → PlNode */
    GHashTable *joints;            /* uuid → its <joint> */
    GHashTable *onward; /* a joint's uuid → the uuid at the end of the piece of arc that leaves it */
} Oris;

static const PlXml *property(const PlXml *entity, const char *id)
{
    PL_XML_FOREACH (each, pl_xml_child(entity, "properties"), "property") {
        if (pl_xml_has(each, "id", id))
            return each;
    }
    return NULL;
}

static PlPoint point_of(const PlXml *entity, double fallback)
{
    return pl_geometry_point(pl_xml_number(entity, "x", fallback), pl_xml_number(entity, "y", fallback), 1);
}

static gboolean add_node(Oris *oris, const PlXml *entity, PlKind kind, GError **error)
{
    const char *name = pl_xml_get(property(entity, "0.default.name"), "name"),
               *uuid = pl_xml_get(entity, "uuid");
    if (pl_is_blank(name))
        return pl_fail_at(error, entity->line, _("a <%s> has no name; give it one"), entity->name);
    if (!uuid)
        return pl_fail_at(error, entity->line, _("a <%s> has no id; give it one"), entity->name);
    PlNode *node = pl_reader_add_node(oris->reader, kind, name, entity->line, error);
    if (!node || !pl_reader_index_node(oris->by_name, node, error))
        return FALSE;
    node->at = point_of(entity, NAN);
    if (!g_hash_table_insert(oris->by_uuid, g_strdup(uuid), node))
        return pl_fail_at(error, entity->line, _("the id “%s” is used twice; give each node its own"), uuid);
    return kind == PL_TRANSITION ||
           pl_reader_set(oris->reader, &node->element, PL_FIELD_TOKENS,
                         pl_xml_get(property(entity, "default.marking"), "marking"), error);
}

static gboolean set_expression(Oris *oris, PlNode *transition, PlReaderField field, const char *text,
                               GError **error)
{
    g_autofree char *marked = pl_mark_place_names(text, oris->by_name);
    return pl_reader_set(oris->reader, &transition->element, field, marked, error);
}

/* A weight of 0 or less disables the transition. */
static gboolean read_immediate(Oris *oris, const PlXml *time, PlNode *transition, GError **error)
{
    const char *weight = pl_xml_get(time, "weight");
    const gboolean may_be_negative = weight && strchr(weight, '-') && !(pl_number_or_nan(weight) >= 0);
    g_autofree char *floored = may_be_negative ? g_strdup_printf("max(0, %s)", weight) : g_strdup(weight);
    transition->timing = PL_IMMEDIATE;
    transition->priority = 0;
    return pl_reader_set_priority(transition, pl_xml_get(time, "priority"), error) &&
           set_expression(oris, transition, PL_FIELD_VALUE, floored, error);
}

static gboolean read_time(Oris *oris, const PlXml *time, PlNode *transition, GError **error)
{
    PlReader *reader = oris->reader;
    const char *type = time ? pl_xml_get(time, "property-data-type") : NULL;
    if (!type) {
        pl_reader_set_untimed(reader, transition,
                              _("transitions that are not stochastic have no timing yet"));
        return TRUE;
    }
    const gboolean is_fixed = g_str_has_suffix(type, ".deterministic");
    if (g_str_has_suffix(type, ".immediate") || (is_fixed && pl_xml_number(time, "value", 1) == 0))
        return read_immediate(oris, time, transition, error);
    pl_set_text(&transition->servers, "1");
    g_autofree char *rate = pl_mark_place_names(pl_xml_get(time, "lambda"), oris->by_name);
    if (g_str_has_suffix(type, ".exponential"))
        return pl_reader_set(reader, &transition->element, PL_FIELD_VALUE, rate, error);
    if (is_fixed)
        pl_reader_set_delay(reader, transition, pl_xml_get(time, "value"));
    else if (g_str_has_suffix(type, ".uniform"))
        pl_reader_set_uniform(reader, transition, pl_xml_get(time, "eft"), pl_xml_get(time, "lft"));
    else if (g_str_has_suffix(type, ".erlang"))
        pl_reader_set_erlang(reader, transition, pl_xml_get(time, "k"), rate);
    else
        pl_reader_set_unreadable(reader, transition);
    return TRUE;
}

static gboolean read_transition(Oris *oris, const PlXml *entity, GError **error)
{
    PlNode *transition = g_hash_table_lookup(oris->by_uuid, pl_xml_get(entity, "uuid"));
    if (!pl_is_blank(pl_xml_get(property(entity, "11.default.markingUpdate"), "marking-update")))
        return pl_fail_at(error, entity->line,
                          _("%s has a marking update, which is not read; replace it with arcs"),
                          transition->name);
    if (!pl_is_blank(pl_xml_get(property(entity, "12.default.resetTransitions"), "reset-transitions")))
        return pl_fail_at(
            error, entity->line,
            _("%s resets the clocks of other transitions, which PetriLens cannot model; empty its reset set"),
            transition->name);
    return set_expression(oris, transition, PL_FIELD_GUARD,
                          pl_xml_get(property(entity, "10.default.enablingFunction"), "enabling-function"),
                          error) &&
           read_time(oris, property(entity, "transition.stochastic"), transition, error);
}

static gboolean is_arc(const PlXml *entity)
{
    return pl_xml_is(entity, "arc") || pl_xml_is(entity, "inhibitor-arc");
}

static gboolean is_joint(const Oris *oris, const char *uuid)
{
    return uuid && g_hash_table_contains(oris->joints, uuid);
}

/* An arc is a chain of pieces through joints, and this is its first. No two arcs share a joint. */
static gboolean read_arc(Oris *oris, const PlXml *piece, GError **error)
{
    const PlNode *tail = pl_reader_arc_end(oris->by_uuid, piece, "from", error);
    if (!tail)
        return FALSE;
    g_autoptr(GArray) bends = g_array_new(FALSE, FALSE, sizeof(PlPoint));
    const char *end = pl_xml_get(piece, "to");
    while (is_joint(oris, end)) {
        const PlPoint bend = point_of(g_hash_table_lookup(oris->joints, end), 0);
        const char *next = g_hash_table_lookup(oris->onward, end);
        g_array_append_val(bends, bend);
        g_hash_table_remove(oris->onward, end);
        end = next;
    }
    const PlNode *head = end ? g_hash_table_lookup(oris->by_uuid, end) : NULL;
    if (!head)
        return pl_fail_at(error, piece->line, _("an arc from %s leads to no node; connect it or remove it"),
                          tail->name);
    PlArc *arc =
        pl_reader_add_arc(oris->reader, tail, head, pl_xml_is(piece, "inhibitor-arc"), piece->line, error);
    if (arc)
        pl_arc_set_bends(arc, (const PlPoint *)bends->data, bends->len);
    return arc != NULL;
}

static void read_note(PlNet *net, const PlXml *entity)
{
    PL_XML_FOREACH (each, pl_xml_child(entity, "properties"), "property") {
        if (!pl_is_blank(pl_xml_get(each, "text")))
            pl_net_add_note(net, pl_xml_get(each, "text"), point_of(entity, 0));
    }
}

static gboolean collect(Oris *oris, const PlXml *entity, GError **error)
{
    const char *uuid = pl_xml_get(entity, "uuid"), *from = pl_xml_get(entity, "from");
    if (pl_xml_is(entity, "place") || pl_xml_is(entity, "transition"))
        return add_node(oris, entity, pl_xml_is(entity, "place") ? PL_PLACE : PL_TRANSITION, error);
    if (pl_xml_is(entity, "joint") && uuid)
        g_hash_table_insert(oris->joints, pl_unconst(uuid), pl_unconst(entity));
    else if (is_arc(entity) && from)
        g_hash_table_insert(oris->onward, pl_unconst(from), pl_unconst(pl_xml_get(entity, "to")));
    else if (pl_xml_is(entity, "note"))
        read_note(oris->reader->net, entity);
    return TRUE;
}

gboolean pl_read_oris(PlReader *reader, const PlXml *root, GError **error)
{
    const PlXml *entities = pl_xml_child(root, "tpn-entities");
    reader->import->format = "ORIS";
    if (entities)
        pl_reader_offer(reader, "net", entities, TRUE);
    if (!pl_reader_choose(reader, error) || !entities)
        return FALSE;
    g_autoptr(GHashTable) by_uuid = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GHashTable) by_name = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GHashTable) joints = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GHashTable) onward = g_hash_table_new(g_str_hash, g_str_equal);
    Oris oris = {reader, by_uuid, by_name, joints, onward};
    for (const PlXml *each = entities->child; each; each = each->next)
        if (!collect(&oris, each, error))
            return FALSE;
    for (const PlXml *each = entities->child; each; each = each->next) {
        if (pl_xml_is(each, "transition") && !read_transition(&oris, each, error))
            return FALSE;
        if (is_arc(each) && !is_joint(&oris, pl_xml_get(each, "from")) && !read_arc(&oris, each, error))
            return FALSE;
    }
    pl_geometry_enlarge(reader->net);
    pl_geometry_turn_transitions(reader->net);
    return TRUE;
}
