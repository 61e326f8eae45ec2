/* The skeleton of every PNML file: nets, pages, nodes, reference nodes and arcs. */
#include <math.h>
#include <string.h>

#include "analysis/base/text.h"
#include "analysis/formats/layout/geometry.h"
#include "analysis/formats/pnml/native.h"
#include "analysis/formats/pnml/pnml.h"
#include "analysis/formats/xml/xml-write.h"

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
} Walk;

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

static PlPoint point_of(const Walk *walk, const PlXml *position, double shift, double fallback)
{
    PlPoint at = {pl_xml_number(position, "x", fallback), pl_xml_number(position, "y", fallback) + shift};
    return walk->pnml.dialect == &pl_dialect_native ? at : pl_geometry_point(at.x, at.y, 1);
}

static double stack_page(Walk *walk, const PlXml *page)
{
    double top = NAN, bottom = NAN;
    for (const PlXml *each = page->child; each; each = each->next) {
        double y =
            is_node(each) ? pl_geometry_point(0, pl_xml_number(position_of(each), "y", NAN), 1).y : NAN;
        top = fmin(top, y);
        bottom = fmax(bottom, y);
    }
    double shift = isnan(walk->bottom) || isnan(top) ? 0 : walk->bottom + PAGE_GAP - top;
    walk->bottom = fmax(walk->bottom, bottom + shift);
    return shift;
}

static gboolean collect(Walk *walk, const PlXml *page, GError **error)
{
    double shift = stack_page(walk, page);
    for (const PlXml *each = page->child; each; each = each->next) {
        Item item = {each, shift, NULL};
        if (is_node(each)) {
            g_array_append_val(walk->nodes, item);
        } else if (pl_xml_is(each, "arc")) {
            g_array_append_val(walk->arcs, item);
        } else if (pl_xml_is(each, "referencePlace") || pl_xml_is(each, "referenceTransition")) {
            g_array_append_val(walk->references, item);
        } else if (pl_xml_is(each, "toolspecific") && pl_xml_has(each, "tool", PL_NATIVE_TOOL)) {
            for (item.element = pl_xml_child(each, "inhibitor"); item.element;
                 item.element = pl_xml_sibling(item.element))
                g_array_append_val(walk->arcs, item);
        } else if (pl_xml_is(each, "net")) {
            return pl_reader_refuse(error, each->line, "flatten it into the main net first",
                                    "the net has a subprocess");
        } else if (pl_xml_is(each, "page") && !collect(walk, each, error)) {
            return FALSE;
        }
    }
    return TRUE;
}

static gboolean check_id(const Walk *walk, const PlXml *element, GError **error)
{
    const char *id = pl_xml_get(element, "id");
    if (!id)
        return pl_fail_at(error, element->line, "a %s has no id; give it one", element->name);
    if (g_hash_table_contains(walk->pnml.nodes, id) || g_hash_table_contains(walk->targets, id))
        return pl_fail_at(error, element->line, "the id “%s” is used twice; give each node its own", id);
    return TRUE;
}

static gboolean add_nodes(Walk *walk, GError **error)
{
    for (guint i = 0; i < walk->nodes->len; i++) {
        Item *item = &g_array_index(walk->nodes, Item, i);
        const PlXml *element = item->element;
        if (!check_id(walk, element, error))
            return FALSE;
        g_autofree char *name = name_of(element, walk->pnml.dialect == &pl_dialect_native);
        PlKind kind = pl_xml_is(element, "place") ? PL_PLACE : PL_TRANSITION;
        item->node = pl_reader_add_node(walk->pnml.reader, kind, name, element->line, error);
        if (!item->node)
            return FALSE;
        item->node->at = point_of(walk, position_of(element), item->shift, NAN);
        g_hash_table_insert(walk->pnml.nodes, g_strdup(pl_xml_get(element, "id")), item->node);
    }
    return TRUE;
}

/* The first node of each name keeps it. */
static void number_repeated_names(Walk *walk)
{
    g_autoptr(PlNameSet) names = pl_name_set_new();
    g_autoptr(GPtrArray) repeated = g_ptr_array_new();
    for (guint i = 0; i < walk->nodes->len; i++) {
        PlNode *node = g_array_index(walk->nodes, Item, i).node;
        if (pl_name_set_contains(names, node->name))
            g_ptr_array_add(repeated, node);
        else
            pl_name_set_claim(names, node->name);
    }
    for (guint i = 0; i < repeated->len; i++) {
        PlNode *node = repeated->pdata[i];
        pl_set_text(&node->name, pl_name_set_claim(names, node->name));
        pl_notices_add(walk->pnml.reader->notices, "repeated names are numbered", node->name);
    }
}

/* Follows references to a node, and enters that node under each id on the way. */
static gboolean resolve_reference(Walk *walk, const PlXml *reference, GError **error)
{
    const char *start = pl_xml_get(reference, "id"), *id = start;
    PlNode *node = NULL;
    for (guint steps = 0; id && !node && steps <= walk->references->len; steps++) {
        node = g_hash_table_lookup(walk->pnml.nodes, id);
        id = g_hash_table_lookup(walk->targets, id);
    }
    if (!node)
        return pl_fail_at(error, reference->line, "the reference “%s” leads to no node; correct its ref",
                          start);
    for (id = start; !g_hash_table_contains(walk->pnml.nodes, id);
         id = g_hash_table_lookup(walk->targets, id))
        g_hash_table_insert(walk->pnml.nodes, g_strdup(id), node);
    return TRUE;
}

static gboolean resolve_references(Walk *walk, GError **error)
{
    for (guint i = 0; i < walk->references->len; i++) {
        const PlXml *element = g_array_index(walk->references, Item, i).element;
        if (!check_id(walk, element, error))
            return FALSE;
        g_hash_table_insert(walk->targets, g_strdup(pl_xml_get(element, "id")),
                            g_strdup(pl_xml_get(element, "ref")));
    }
    for (guint i = 0; i < walk->references->len; i++)
        if (!resolve_reference(walk, g_array_index(walk->references, Item, i).element, error))
            return FALSE;
    return TRUE;
}

static const PlNode *end_of(const Walk *walk, const PlXml *arc, const char *end, GError **error)
{
    const char *id = pl_xml_get(arc, end);
    const PlNode *node = id ? g_hash_table_lookup(walk->pnml.nodes, id) : NULL;
    if (!node)
        pl_fail_at(error, arc->line, "the %s of an arc, “%s”, is not a node; add the node or remove the arc",
                   end, id ? id : "");
    return node;
}

/* An arc that ended on a reference node now goes elsewhere, so its bends no longer fit. */
static void read_bends(const Walk *walk, const Item *item, PlArc *arc)
{
    const PlXml *position = position_of(item->element);
    if (!position || g_hash_table_contains(walk->targets, pl_xml_get(item->element, "source")) ||
        g_hash_table_contains(walk->targets, pl_xml_get(item->element, "target")))
        return;
    g_autoptr(GArray) bends = g_array_new(FALSE, FALSE, sizeof(PlPoint));
    for (; position; position = pl_xml_sibling(position)) {
        PlPoint bend = point_of(walk, position, item->shift, 0);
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

static gboolean read_arc(Walk *walk, const Item *item, GError **error)
{
    PlPnml *pnml = &walk->pnml;
    const PlXml *element = item->element;
    const PlNode *tail = end_of(walk, element, "source", error);
    const PlNode *head = tail ? end_of(walk, element, "target", error) : NULL;
    if (!head)
        return FALSE;
    const char *type = pl_xml_is(element, "inhibitor") ? "inhibitor" : arc_type(element);
    gboolean inhibits = is_one_of(type, (const char *[]){"inhibitor", "inhibition", NULL});
    gboolean tests = is_one_of(type, (const char *[]){"test", "read", NULL});
    if (!inhibits && !tests && !is_one_of(type, (const char *[]){"normal", "regular", NULL}))
        return pl_reader_refuse(error, element->line, "replace it with ordinary and inhibitor arcs",
                                "%s is joined to %s by a %s arc", tail->name, head->name, type);

    PlArc *arc = pl_reader_add_arc(pnml->reader, tail, head, inhibits, element->line, error);
    if (!arc)
        return FALSE;
    read_bends(walk, item, arc);
    if (!pnml->dialect->read_arc(pnml, element, arc, error))
        return FALSE;
    if (!tests)
        return TRUE;
    pl_notices_add(pnml->reader->notices, "test arcs become an input and an output arc", NULL);
    PlArc *back = pl_reader_add_arc(pnml->reader, head, tail, FALSE, element->line, error);
    if (back)
        pl_set_text(&back->weight, arc->weight);
    return back != NULL;
}

static gboolean read_net(Walk *walk, GError **error)
{
    PlPnml *pnml = &walk->pnml;
    const PlDialect *dialect = pnml->dialect;
    if (!collect(walk, pnml->net, error) || !add_nodes(walk, error) || !resolve_references(walk, error))
        return FALSE;
    number_repeated_names(walk);
    if (!dialect->begin(pnml, error))
        return FALSE;
    for (guint i = 0; i < walk->nodes->len; i++) {
        const Item *item = &g_array_index(walk->nodes, Item, i);
        gboolean is_place = item->node->element.kind == PL_PLACE;
        if (!(is_place ? dialect->read_place : dialect->read_transition)(pnml, item->element, item->node,
                                                                         error))
            return FALSE;
    }
    for (guint i = 0; i < walk->arcs->len; i++)
        if (!read_arc(walk, &g_array_index(walk->arcs, Item, i), error))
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
    Walk walk = {{reader, dialect, reader->chosen, by_id, NULL}, nodes, references, arcs, targets, NAN};
    gboolean done = read_net(&walk, error);
    if (walk.pnml.state)
        dialect->free_state(walk.pnml.state);
    return done;
}
