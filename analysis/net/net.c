#include "analysis/net/net.h"

#include <string.h>

#include "analysis/base/unconst.h"
#include "analysis/net/aliases.h"
#include "analysis/net/element.h"

/* There is a list for each kind, and one for the aliases. */
enum { ALIASES = PL_N_KINDS, N_LISTS };

struct PlNet {
    char *name;
    GPtrArray *lists[N_LISTS]; /* own their elements; ascending by id */
    GPtrArray *by_id;          /* NULL where there is none; its length is the next id */
    GPtrArray *snapshots;      /* of PlNet: see scenarios.c */
};

static GPtrArray *list_of(const PlNet *net, const PlElement *element)
{
    const gboolean is_alias = element->kind == PL_PLACE && ((const PlNode *)element)->alias_of != PL_NO_ID;
    return net->lists[is_alias ? ALIASES : (guint)element->kind];
}

PlNet *pl_net_new(void)
{
    PlNet *net = g_atomic_rc_box_new0(PlNet);
    net->name = g_strdup("");
    for (guint kind = 0; kind < N_LISTS; kind++)
        net->lists[kind] = g_ptr_array_new_with_free_func((GDestroyNotify)pl_element_unref);
    net->by_id = g_ptr_array_new();
    g_ptr_array_add(net->by_id, NULL);
    net->snapshots = g_ptr_array_new_with_free_func((GDestroyNotify)pl_net_unref);
    return net;
}

static gpointer share(gconstpointer element, gpointer data G_GNUC_UNUSED)
{
    return pl_element_ref(pl_unconst(element));
}

static gpointer share_net(gconstpointer net, gpointer data G_GNUC_UNUSED)
{
    return pl_net_ref(net);
}

GPtrArray *pl_net_snapshots(const PlNet *net)
{
    return net->snapshots;
}

PlNet *pl_net_copy(const PlNet *net)
{
    PlNet *copy = g_atomic_rc_box_new0(PlNet);
    copy->name = g_strdup(net->name);
    for (guint kind = 0; kind < N_LISTS; kind++)
        copy->lists[kind] = g_ptr_array_copy(net->lists[kind], share, NULL);
    copy->by_id = g_ptr_array_copy(net->by_id, NULL, NULL);
    copy->snapshots = g_ptr_array_copy(net->snapshots, share_net, NULL);
    return copy;
}

PlNet *pl_net_ref(const PlNet *net)
{
    return g_atomic_rc_box_acquire((PlNet *)pl_unconst(net));
}

static void clear(gpointer data)
{
    PlNet *net = data;
    g_free(net->name);
    for (guint kind = 0; kind < N_LISTS; kind++)
        g_ptr_array_unref(net->lists[kind]);
    g_ptr_array_unref(net->by_id);
    g_ptr_array_unref(net->snapshots);
}

void pl_net_unref(PlNet *net)
{
    g_atomic_rc_box_release_full(net, clear);
}

const char *pl_net_name(const PlNet *net)
{
    return net->name;
}

void pl_net_set_name(PlNet *net, const char *name)
{
    char *copy = g_strdup(name ? name : "");
    g_free(net->name);
    net->name = copy;
}

guint pl_net_count(const PlNet *net, PlKind kind)
{
    return net->lists[kind]->len;
}

const PlElement *pl_net_at(const PlNet *net, PlKind kind, guint index)
{
    return net->lists[kind]->pdata[index];
}

const PlNode *pl_net_place_at(const PlNet *net, guint index)
{
    return net->lists[PL_PLACE]->pdata[index];
}

const PlNode *pl_net_transition_at(const PlNet *net, guint index)
{
    return net->lists[PL_TRANSITION]->pdata[index];
}

const PlArc *pl_net_arc_at(const PlNet *net, guint index)
{
    return net->lists[PL_ARC]->pdata[index];
}

const PlNote *pl_net_note_at(const PlNet *net, guint index)
{
    return net->lists[PL_NOTE]->pdata[index];
}

const PlDefinition *pl_net_parameter_at(const PlNet *net, guint index)
{
    return net->lists[PL_PARAMETER]->pdata[index];
}

const PlDefinition *pl_net_measure_at(const PlNet *net, guint index)
{
    return net->lists[PL_MEASURE]->pdata[index];
}

guint pl_net_n_aliases(const PlNet *net)
{
    return net->lists[ALIASES]->len;
}

const PlNode *pl_net_alias_at(const PlNet *net, guint index)
{
    return net->lists[ALIASES]->pdata[index];
}

guint pl_net_n_nodes(const PlNet *net)
{
    return net->lists[PL_PLACE]->len + net->lists[PL_TRANSITION]->len;
}

const PlNode *pl_net_node_at(const PlNet *net, guint index)
{
    const guint places = net->lists[PL_PLACE]->len;
    return index < places ? pl_net_place_at(net, index) : pl_net_transition_at(net, index - places);
}

const PlElement *pl_net_element(const PlNet *net, PlId id)
{
    return id < net->by_id->len ? net->by_id->pdata[id] : NULL;
}

static gconstpointer element_of_kinds(const PlNet *net, PlId id, PlKind first, PlKind last)
{
    const PlElement *element = pl_net_element(net, id);
    return element && element->kind >= first && element->kind <= last ? element : NULL;
}

const PlNode *pl_net_node(const PlNet *net, PlId id)
{
    return element_of_kinds(net, id, PL_PLACE, PL_TRANSITION);
}

const PlArc *pl_net_arc(const PlNet *net, PlId id)
{
    return element_of_kinds(net, id, PL_ARC, PL_ARC);
}

const PlNote *pl_net_note(const PlNet *net, PlId id)
{
    return element_of_kinds(net, id, PL_NOTE, PL_NOTE);
}

const PlDefinition *pl_net_definition(const PlNet *net, PlId id)
{
    return element_of_kinds(net, id, PL_PARAMETER, PL_MULTISET);
}

PlId pl_net_id_limit(const PlNet *net)
{
    return net->by_id->len;
}

const PlNode *pl_net_find_node(const PlNet *net, const char *name)
{
    for (guint i = 0; i < pl_net_n_nodes(net); i++)
        if (g_strcmp0(pl_net_node_at(net, i)->name, name) == 0)
            return pl_net_node_at(net, i);
    return NULL;
}

const PlDefinition *pl_net_find_parameter(const PlNet *net, const char *name)
{
    for (guint i = 0; i < pl_net_count(net, PL_PARAMETER); i++)
        if (g_strcmp0(pl_net_parameter_at(net, i)->name, name) == 0)
            return pl_net_parameter_at(net, i);
    return NULL;
}

const PlArc *pl_net_find_arc(const PlNet *net, PlArcKind kind, PlId place, PlId transition)
{
    place = pl_net_resolve(net, place);
    for (guint i = 0; i < pl_net_count(net, PL_ARC); i++) {
        const PlArc *arc = pl_net_arc_at(net, i);
        if (arc->kind == kind && arc->place == place && arc->transition == transition)
            return arc;
    }
    return NULL;
}

gpointer pl_net_adopt(PlNet *net, PlElement *element)
{
    element->id = net->by_id->len;
    g_ptr_array_add(net->by_id, element);
    g_ptr_array_add(list_of(net, element), element);
    return element;
}

void pl_net_share(PlNet *net, const PlElement *element)
{
    PlElement *shared = share(element, NULL);
    if (element->id >= net->by_id->len)
        g_ptr_array_set_size(net->by_id, (gint)element->id + 1);
    net->by_id->pdata[element->id] = shared;
    g_ptr_array_add(list_of(net, element), shared);
}

PlNode *pl_net_add_node(PlNet *net, PlKind kind, const char *name, PlPoint at)
{
    PlNode *node = pl_net_adopt(net, pl_element_new(kind));
    node->name = g_strdup(name);
    node->at = at;
    node->priority = 1;
    return node;
}

PlArc *pl_net_add_arc(PlNet *net, PlArcKind kind, PlId place, PlId transition)
{
    PlArc *arc = pl_net_adopt(net, pl_element_new(PL_ARC));
    arc->kind = kind;
    pl_arc_attach(net, arc, place);
    arc->transition = transition;
    return arc;
}

PlNote *pl_net_add_note(PlNet *net, const char *text, PlPoint at)
{
    PlNote *note = pl_net_adopt(net, pl_element_new(PL_NOTE));
    note->text = g_strdup(text);
    note->at = at;
    return note;
}

PlDefinition *pl_net_add_definition(PlNet *net, PlKind kind, const char *name, const char *expression)
{
    PlDefinition *definition = pl_net_adopt(net, pl_element_new(kind));
    definition->name = g_strdup(name);
    definition->expression = g_strdup(expression);
    return definition;
}

PlElement *pl_net_add_copy(PlNet *net, const PlElement *element)
{
    PlElement *copy = pl_net_adopt(net, pl_element_copy(element));
    copy->line = 0;
    if (copy->kind == PL_ARC)
        ((PlArc *)copy)->alias = PL_NO_ID;
    return copy;
}

static int compare_id(const void *id, const void *slot)
{
    const PlId a = *(const PlId *)id, b = (*(PlElement *const *)slot)->id;
    return (a > b) - (a < b);
}

PlElement *pl_net_edit(PlNet *net, PlId id)
{
    PlElement *element = id < net->by_id->len ? net->by_id->pdata[id] : NULL;
    if (!element || !pl_element_is_shared(element))
        return element;
    const GPtrArray *list = list_of(net, element);
    PlElement **slot = bsearch(&id, list->pdata, list->len, sizeof *slot, compare_id);
    net->by_id->pdata[id] = *slot = pl_element_copy(element);
    pl_element_unref(element);
    return *slot;
}

PlNode *pl_net_edit_node(PlNet *net, PlId id)
{
    return pl_net_node(net, id) ? (PlNode *)pl_net_edit(net, id) : NULL;
}

PlArc *pl_net_edit_arc(PlNet *net, PlId id)
{
    return pl_net_arc(net, id) ? (PlArc *)pl_net_edit(net, id) : NULL;
}

PlNote *pl_net_edit_note(PlNet *net, PlId id)
{
    return pl_net_note(net, id) ? (PlNote *)pl_net_edit(net, id) : NULL;
}

PlDefinition *pl_net_edit_definition(PlNet *net, PlId id)
{
    return pl_net_definition(net, id) ? (PlDefinition *)pl_net_edit(net, id) : NULL;
}

void pl_net_remove(PlNet *net, const PlId *ids, guint count)
{
    gpointer *by_id = net->by_id->pdata;
    for (guint i = 0; i < count; i++)
        if (ids[i] < net->by_id->len)
            by_id[ids[i]] = NULL;
    for (guint i = 0; i < pl_net_n_aliases(net); i++)
        if (!by_id[pl_net_alias_at(net, i)->alias_of])
            by_id[pl_net_alias_at(net, i)->element.id] = NULL;
    for (guint i = 0; i < pl_net_count(net, PL_ARC); i++) {
        const PlArc *arc = pl_net_arc_at(net, i);
        if (!pl_net_element(net, pl_arc_drawn_place(arc)) || !pl_net_element(net, arc->transition))
            by_id[arc->element.id] = NULL;
    }
    for (guint kind = 0; kind < N_LISTS; kind++) {
        g_autoptr(GPtrArray) old = net->lists[kind];
        net->lists[kind] = g_ptr_array_new_full(old->len, (GDestroyNotify)pl_element_unref);
        for (guint i = 0; i < old->len; i++) {
            PlElement *element = old->pdata[i];
            if (by_id[element->id])
                g_ptr_array_add(net->lists[kind], pl_element_ref(element));
        }
    }
}

static gboolean same_lists(const GPtrArray *a, const GPtrArray *b, gboolean appearance_too)
{
    if (a->len != b->len)
        return FALSE;
    for (guint i = 0; i < a->len; i++) {
        const PlElement *x = a->pdata[i], *y = b->pdata[i];
        if (x != y &&
            (!pl_element_same_meaning(x, y) || (appearance_too && !pl_element_same_appearance(x, y))))
            return FALSE;
    }
    return TRUE;
}

static gboolean same_snapshots(const GPtrArray *a, const GPtrArray *b)
{
    for (guint i = 0; i < MIN(a->len, b->len); i++) {
        const PlNet *x = a->pdata[i], *y = b->pdata[i];
        if (x != y && (strcmp(x->name, y->name) != 0 || !pl_net_same_meaning(x, y)))
            return FALSE;
    }
    return a->len == b->len;
}

gboolean pl_net_equal(const PlNet *a, const PlNet *b)
{
    for (guint kind = 0; kind < N_LISTS; kind++)
        if (!same_lists(a->lists[kind], b->lists[kind], TRUE))
            return FALSE;
    return strcmp(a->name, b->name) == 0 && same_snapshots(a->snapshots, b->snapshots);
}

gboolean pl_net_same_meaning(const PlNet *a, const PlNet *b)
{
    for (guint kind = 0; kind < PL_N_KINDS; kind++)
        if (kind != PL_NOTE && !same_lists(a->lists[kind], b->lists[kind], FALSE))
            return FALSE;
    return TRUE;
}

static int compare_ids(const void *a, const void *b)
{
    const PlId x = *(const PlId *)a, y = *(const PlId *)b;
    return (x > y) - (x < y);
}

void pl_ids_sort(GArray *ids)
{
    g_array_sort(ids, compare_ids);
    PlId *all = (PlId *)ids->data;
    guint kept = 0;
    for (guint i = 0; i < ids->len; i++)
        if (kept == 0 || all[kept - 1] != all[i])
            all[kept++] = all[i];
    g_array_set_size(ids, kept);
}

gboolean pl_ids_contain(const PlId *ids, guint count, PlId id)
{
    return count > 0 && bsearch(&id, ids, count, sizeof id, compare_ids) != NULL;
}

gboolean pl_ids_equal(const GArray *a, const GArray *b)
{
    return a->len == b->len && (a->len == 0 || memcmp(a->data, b->data, a->len * sizeof(PlId)) == 0);
}
