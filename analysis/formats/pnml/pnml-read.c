/* What every PNML file has: nets, pages, nodes, reference nodes and arcs. */
#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "analysis/base/text.h"
#include "analysis/formats/extended-arcs.h"
#include "analysis/formats/layout/geometry.h"
#include "analysis/formats/pnml/native.h"
#include "analysis/formats/pnml/pnml.h"
#include "analysis/formats/xml/xml-write.h"
#include "analysis/net/aliases.h"

#define PAGE_GAP 128.0

/* An element of some page. Pages are stacked, so each is shifted down. */
typedef struct {
    const PlXml *element;
    double shift;
    PlNode *node;
} Item;

typedef struct {
    PlPnml pnml;
    GArray *nodes, *references, *arcs; /* Item */
    GHashTable *targets;               /* a reference node's id → the id that it refers to */
    double bottom;                     /* of the pages so far; NaN before the first with a position */
} Traversal;

const char *pl_pnml_label(const PlXml *element, const char *label)
{
    const PlXml *holder = pl_xml_child(element, label);
    const PlXml *content = pl_xml_child(holder, "text");
    if (!content)
        content = pl_xml_child(holder, "value");
    if (content)
        return content->text;
    return holder && !pl_is_blank(holder->text) ? holder->text : NULL;
}

const PlXml *pl_pnml_tool(const PlXml *element, const char *tool)
{
    PL_XML_FOREACH (each, element, "toolspecific") {
        if (pl_xml_has(each, "tool", tool))
            return each;
    }
    return NULL;
}

PlPoint pl_pnml_name_offset(const PlXml *element)
{
    const PlXml *offset = pl_xml_child(pl_xml_child(pl_xml_child(element, "name"), "graphics"), "offset");
    return (PlPoint){pl_xml_number(offset, "x", NAN), pl_xml_number(offset, "y", NAN)};
}

static const char *arc_type(const PlXml *arc)
{
    const char *spellings[] = {pl_xml_get(pl_xml_child(arc, "type"), "value"), pl_pnml_label(arc, "type"),
                               pl_pnml_label(arc, "arctype"), pl_xml_get(arc, "type")};
    for (guint i = 0; i < G_N_ELEMENTS(spellings); i++)
        if (!pl_is_blank(spellings[i]))
            return spellings[i];
    return "normal";
}

static gboolean is_node(const PlXml *element)
{
    return pl_xml_is(element, "place") || pl_xml_is(element, "transition");
}

/* The first place or transition, on any page, that the test accepts; any for a NULL test. */
static const PlXml *find_node(const PlXml *page, gboolean (*test)(const PlXml *node))
{
    for (const PlXml *each = page->child; each; each = each->next) {
        const PlXml *found = pl_xml_is(each, "page") ? find_node(each, test) : NULL;
        if (is_node(each) && (!test || test(each)))
            found = each;
        if (found)
            return found;
    }
    return NULL;
}

static gboolean has_pipe_labels(const PlXml *node)
{
    return pl_xml_child(node, "timed") || pl_xml_child(node, "rate") ||
           pl_xml_child(pl_xml_child(node, "initialMarking"), "value") ||
           pl_xml_child(pl_xml_child(node, "name"), "value");
}

static gboolean has_native_labels(const PlXml *node)
{
    return pl_pnml_tool(node, PL_NATIVE_TOOL) != NULL;
}

static const PlDialect *dialect_of(const PlXml *net)
{
    if (has_native_labels(net) || find_node(net, has_native_labels))
        return &pl_dialect_native;
    return find_node(net, has_pipe_labels) ? &pl_dialect_pipe : &pl_dialect_iso;
}

/* Our own names are exact. Other tools pad and wrap theirs, or leave them out. */
static char *name_of(const PlXml *element, gboolean exact)
{
    const char *label = pl_pnml_label(element, "name"), *id = pl_xml_get(element, "id");
    if (exact && label)
        return pl_xml_restore(label);
    const char *name = !pl_is_blank(label) ? label : !pl_is_blank(id) ? id : element->name;
    return g_strstrip(g_strdelimit(g_strdup(name), "\n\t", ' '));
}

static const PlXml *position_of(const PlXml *element)
{
    return pl_xml_child(pl_xml_child(element, "graphics"), "position");
}

static PlPoint point_of(const Traversal *traversal, const PlXml *position, double shift, double fallback)
{
    PlPoint at = {pl_xml_number(position, "x", fallback), pl_xml_number(position, "y", fallback) + shift};
    return traversal->pnml.dialect == &pl_dialect_native ? at : pl_geometry_point(at.x, at.y, 1);
}

static double stack_page(Traversal *traversal, const PlXml *page)
{
    double top = NAN, bottom = NAN;
    for (const PlXml *each = page->child; each; each = each->next) {
        double y =
            is_node(each) ? pl_geometry_point(0, pl_xml_number(position_of(each), "y", NAN), 1).y : NAN;
        top = fmin(top, y);
        bottom = fmax(bottom, y);
    }
    double shift = isnan(traversal->bottom) || isnan(top) ? 0 : traversal->bottom + PAGE_GAP - top;
    traversal->bottom = fmax(traversal->bottom, bottom + shift);
    return shift;
}

static gboolean collect(Traversal *traversal, const PlXml *page, GError **error)
{
    double shift = stack_page(traversal, page);
    for (const PlXml *each = page->child; each; each = each->next) {
        Item item = {each, shift, NULL};
        if (is_node(each)) {
            g_array_append_val(traversal->nodes, item);
        } else if (pl_xml_is(each, "arc")) {
            g_array_append_val(traversal->arcs, item);
        } else if (pl_xml_is(each, "referencePlace") || pl_xml_is(each, "referenceTransition")) {
            g_array_append_val(traversal->references, item);
        } else if (pl_xml_is(each, "toolspecific") && pl_xml_has(each, "tool", PL_NATIVE_TOOL)) {
            for (item.element = pl_xml_child(each, "inhibitor"); item.element;
                 item.element = pl_xml_sibling(item.element))
                g_array_append_val(traversal->arcs, item);
        } else if (pl_xml_is(each, "net")) {
            return pl_fail_at(error, each->line,
                              _("the net has a subprocess, which PetriLens cannot model; flatten it into the "
                                "main net first"));
        } else if (pl_xml_is(each, "page") && !collect(traversal, each, error)) {
            return FALSE;
        }
    }
    return TRUE;
}

static gboolean check_id(const Traversal *traversal, const PlXml *element, GError **error)
{
    const char *id = pl_xml_get(element, "id");
    if (!id)
        return pl_fail_at(error, element->line, _("a <%s> has no id; give it one"), element->name);
    if (g_hash_table_contains(traversal->pnml.nodes, id) || g_hash_table_contains(traversal->targets, id))
        return pl_fail_at(error, element->line, _("the id “%s” is used twice; give each node its own"), id);
    return TRUE;
}

static gboolean add_nodes(Traversal *traversal, GError **error)
{
    for (guint i = 0; i < traversal->nodes->len; i++) {
        Item *item = &g_array_index(traversal->nodes, Item, i);
        const PlXml *element = item->element;
        if (!check_id(traversal, element, error))
            return FALSE;
        g_autofree char *name = name_of(element, traversal->pnml.dialect == &pl_dialect_native);
        PlKind kind = pl_xml_is(element, "place") ? PL_PLACE : PL_TRANSITION;
        item->node = pl_reader_add_node(traversal->pnml.reader, kind, name, element->line, error);
        if (!item->node)
            return FALSE;
        item->node->at = point_of(traversal, position_of(element), item->shift, NAN);
        g_hash_table_insert(traversal->pnml.nodes, g_strdup(pl_xml_get(element, "id")), item->node);
    }
    return TRUE;
}

/* The first node of each name keeps it. */
static void number_repeated_names(Traversal *traversal)
{
    g_autoptr(PlNameSet) names = pl_name_set_new();
    g_autoptr(GPtrArray) repeated = g_ptr_array_new();
    for (guint i = 0; i < traversal->nodes->len; i++) {
        PlNode *node = g_array_index(traversal->nodes, Item, i).node;
        if (pl_name_set_contains(names, node->name))
            g_ptr_array_add(repeated, node);
        else
            pl_name_set_claim(names, node->name);
    }
    for (guint i = 0; i < repeated->len; i++) {
        PlNode *node = repeated->pdata[i];
        pl_set_text(&node->name, pl_name_set_claim(names, node->name));
        pl_notices_add(traversal->pnml.reader->notices, _("repeated names are numbered"), node->name);
    }
}

/* Follows references to a node, and enters that node under each id on the way. */
static gboolean resolve_reference(Traversal *traversal, const PlXml *reference, GError **error)
{
    const char *start = pl_xml_get(reference, "id"), *id = start;
    PlNode *node = NULL;
    for (guint steps = 0; id && !node && steps <= traversal->references->len; steps++) {
        node = g_hash_table_lookup(traversal->pnml.nodes, id);
        id = g_hash_table_lookup(traversal->targets, id);
    }
    if (!node)
        return pl_fail_at(error, reference->line, _("the reference “%s” leads to no node; correct its ref"),
                          start);
    for (id = start; !g_hash_table_contains(traversal->pnml.nodes, id);
         id = g_hash_table_lookup(traversal->targets, id))
        g_hash_table_insert(traversal->pnml.nodes, g_strdup(id), node);
    return TRUE;
}

static gboolean resolve_references(Traversal *traversal, GError **error)
{
    for (guint i = 0; i < traversal->references->len; i++) {
        const PlXml *element = g_array_index(traversal->references, Item, i).element;
        if (!check_id(traversal, element, error))
            return FALSE;
        g_hash_table_insert(traversal->targets, g_strdup(pl_xml_get(element, "id")),
                            g_strdup(pl_xml_get(element, "ref")));
    }
    for (guint i = 0; i < traversal->references->len; i++)
        if (!resolve_reference(traversal, g_array_index(traversal->references, Item, i).element, error))
            return FALSE;
    return TRUE;
}

/* In a native file, a reference to a place that has a position is an alias. */
static void add_aliases(Traversal *traversal)
{
    for (guint i = 0; i < traversal->references->len; i++) {
        const Item *item = &g_array_index(traversal->references, Item, i);
        const char *id = pl_xml_get(item->element, "id");
        const PlNode *place = g_hash_table_lookup(traversal->pnml.nodes, id);
        const PlPoint at = point_of(traversal, position_of(item->element), item->shift, NAN);
        if (place->element.kind != PL_PLACE || isnan(at.x) || isnan(at.y))
            continue;
        PlNode *alias = pl_net_add_alias(traversal->pnml.reader->net, place->element.id, at);
        const PlPoint offset = pl_pnml_name_offset(item->element);
        alias->label_moved = !isnan(offset.x) && !isnan(offset.y);
        if (alias->label_moved)
            alias->label = offset;
        g_hash_table_insert(traversal->pnml.nodes, g_strdup(id), alias);
        g_hash_table_remove(traversal->targets, id);
    }
}

/* An arc to any other reference node is drawn to the node itself, so its bends do not fit. */
static void read_bends(const Traversal *traversal, const Item *item, PlArc *arc)
{
    const PlXml *position = position_of(item->element);
    if (!position || g_hash_table_contains(traversal->targets, pl_xml_get(item->element, "source")) ||
        g_hash_table_contains(traversal->targets, pl_xml_get(item->element, "target")))
        return;
    g_autoptr(GArray) bends = g_array_new(FALSE, FALSE, sizeof(PlPoint));
    for (; position; position = pl_xml_sibling(position)) {
        PlPoint bend = point_of(traversal, position, item->shift, 0);
        g_array_append_val(bends, bend);
    }
    pl_arc_set_bends(arc, (const PlPoint *)bends->data, bends->len);
}

static gboolean is_one_of(const char *word, const char *const *words)
{
    while (*words && g_ascii_strcasecmp(word, *words) != 0)
        words++;
    return *words != NULL;
}

static gboolean read_arc(Traversal *traversal, const Item *item, GError **error)
{
    PlPnml *pnml = &traversal->pnml;
    const PlXml *element = item->element;
    const PlNode *tail = pl_reader_arc_end(pnml->nodes, element, "source", error);
    const PlNode *head = tail ? pl_reader_arc_end(pnml->nodes, element, "target", error) : NULL;
    if (!head)
        return FALSE;
    const char *type = pl_xml_is(element, "inhibitor") ? "inhibitor" : arc_type(element);
    gboolean inhibits = is_one_of(type, (const char *[]){"inhibitor", "inhibition", "tapnInhibitor", NULL});
    gboolean tests = is_one_of(type, (const char *[]){"test", "read", NULL});
    const gboolean resets = g_ascii_strcasecmp(type, "reset") == 0 && tail->element.kind == PL_PLACE;
    if (!inhibits && !tests && !resets &&
        !is_one_of(type, (const char *[]){"normal", "regular", "timed", NULL}))
        return pl_fail_at(error, element->line,
                          _("%s is joined to %s by a %s arc, which PetriLens cannot model; replace it with "
                            "ordinary and inhibitor arcs"),
                          tail->name, head->name, type);

    PlArc *arc = pl_reader_add_arc(pnml->reader, tail, head, inhibits, element->line, error);
    if (!arc)
        return FALSE;
    read_bends(traversal, item, arc);
    if (!pnml->dialect->read_arc(pnml, element, arc, error))
        return FALSE;
    if (resets)
        pl_reader_extend_arc(pnml->reader, arc, PL_EXTENDED_RESET);
    else if (tests && arc->kind == PL_ARC_INPUT)
        pl_reader_extend_arc(pnml->reader, arc, PL_EXTENDED_READ);
    if (!tests || arc->kind == PL_ARC_INPUT)
        return TRUE;
    pl_notices_add(pnml->reader->notices, _("test arcs become an input and an output arc"), NULL);
    PlArc *back = pl_reader_add_arc(pnml->reader, head, tail, FALSE, element->line, error);
    if (back)
        pl_set_text(&back->weight, arc->weight);
    return back != NULL;
}

static gboolean read_net(Traversal *traversal, GError **error)
{
    PlPnml *pnml = &traversal->pnml;
    const PlDialect *dialect = pnml->dialect;
    if (!collect(traversal, pnml->net, error) || !add_nodes(traversal, error) ||
        !resolve_references(traversal, error))
        return FALSE;
    number_repeated_names(traversal);
    if (dialect == &pl_dialect_native)
        add_aliases(traversal);
    if (!dialect->begin(pnml, error))
        return FALSE;
    for (guint i = 0; i < traversal->nodes->len; i++) {
        const Item *item = &g_array_index(traversal->nodes, Item, i);
        gboolean is_place = item->node->element.kind == PL_PLACE;
        if (!(is_place ? dialect->read_place : dialect->read_transition)(pnml, item->element, item->node,
                                                                         error))
            return FALSE;
    }
    for (guint i = 0; i < traversal->arcs->len; i++)
        if (!read_arc(traversal, &g_array_index(traversal->arcs, Item, i), error))
            return FALSE;
    if (!pl_reader_restate_arcs(pnml->reader, error))
        return FALSE;
    if (dialect->end)
        dialect->end(pnml);
    return TRUE;
}

/* ProM may wrap its nets in a module. */
static void offer_nets(PlReader *reader, const PlXml *parent)
{
    for (const PlXml *each = parent->child; each; each = each->next) {
        if (pl_xml_is(each, "module")) {
            offer_nets(reader, each);
        } else if (pl_xml_is(each, "net")) {
            g_autofree char *name = name_of(each, has_native_labels(each));
            pl_reader_offer(reader, name, each, find_node(each, NULL) != NULL);
        }
    }
}

gboolean pl_read_pnml(PlReader *reader, const PlXml *root, GError **error)
{
    offer_nets(reader, root);
    if (!pl_reader_choose(reader, error))
        return FALSE;
    g_autoptr(GHashTable) by_id = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GHashTable) targets = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    g_autoptr(GArray) nodes = g_array_new(FALSE, FALSE, sizeof(Item));
    g_autoptr(GArray) references = g_array_new(FALSE, FALSE, sizeof(Item));
    g_autoptr(GArray) arcs = g_array_new(FALSE, FALSE, sizeof(Item));
    const PlDialect *dialect = dialect_of(reader->chosen);
    Traversal traversal = {
        {reader, dialect, reader->chosen, by_id, NULL}, nodes, references, arcs, targets, NAN};
    gboolean done = read_net(&traversal, error);
    if (traversal.pnml.state)
        dialect->free_state(traversal.pnml.state);
    return done;
}
