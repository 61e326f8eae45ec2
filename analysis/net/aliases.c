#include "analysis/net/aliases.h"

#include "analysis/net/element.h"

PlNode *pl_net_add_alias(PlNet *net, PlId place, PlPoint at)
{
    const PlNode *original = pl_net_node(net, pl_net_resolve(net, place));
    PlNode *alias = (PlNode *)pl_element_new(PL_PLACE);
    alias->alias_of = original->element.id;
    alias->name = g_strdup(original->name);
    alias->at = at;
    return pl_net_adopt(net, &alias->element);
}

PlId pl_net_resolve(const PlNet *net, PlId id)
{
    const PlNode *node = pl_net_node(net, id);
    return node && node->alias_of != PL_NO_ID ? node->alias_of : id;
}

GArray *pl_net_resolve_all(const PlNet *net, const PlId *ids, guint count)
{
    GArray *resolved = g_array_sized_new(FALSE, FALSE, sizeof(PlId), count);
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    for (guint i = 0; i < count; i++) {
        const PlId id = pl_net_resolve(net, ids[i]);
        if (g_hash_table_add(seen, GUINT_TO_POINTER(id)))
            g_array_append_val(resolved, id);
    }
    return resolved;
}

guint pl_net_n_drawn_nodes(const PlNet *net)
{
    return pl_net_n_nodes(net) + pl_net_n_aliases(net);
}

const PlNode *pl_net_drawn_node_at(const PlNet *net, guint index)
{
    const guint nodes = pl_net_n_nodes(net);
    return index < nodes ? pl_net_node_at(net, index) : pl_net_alias_at(net, index - nodes);
}

void pl_arc_attach(const PlNet *net, PlArc *arc, PlId node)
{
    arc->place = pl_net_resolve(net, node);
    arc->alias = arc->place != node ? node : PL_NO_ID;
}

guint pl_net_erase(PlNet *net, const PlId *ids, guint count)
{
    const PlId limit = pl_net_id_limit(net);
    g_autofree gboolean *gone = g_new0(gboolean, limit);
    g_autofree PlId *successor = g_new0(PlId, limit); /* of a place: the alias that it replaces */
    for (guint i = 0; i < count; i++)
        if (ids[i] < limit)
            gone[ids[i]] = TRUE;

    guint moved = 0;
    for (guint i = 0; i < pl_net_n_aliases(net); i++) {
        const PlNode *alias = pl_net_alias_at(net, i);
        if (gone[alias->element.id] || !gone[alias->alias_of])
            continue;
        PlNode *place = pl_net_edit_node(net, alias->alias_of);
        place->at = alias->at;
        place->label = alias->label;
        place->label_moved = alias->label_moved;
        successor[alias->alias_of] = alias->element.id;
        gone[alias->alias_of] = FALSE;
        gone[alias->element.id] = TRUE;
        moved++;
    }
    for (guint i = 0; i < pl_net_count(net, PL_ARC); i++) {
        const PlArc *arc = pl_net_arc_at(net, i);
        if (successor[arc->place] != PL_NO_ID && arc->alias == PL_NO_ID)
            gone[arc->element.id] = TRUE;
        else if (arc->alias != PL_NO_ID && arc->alias == successor[arc->place])
            pl_net_edit_arc(net, arc->element.id)->alias = PL_NO_ID;
    }

    g_autoptr(GArray) removed = g_array_new(FALSE, FALSE, sizeof(PlId));
    for (PlId id = 1; id < limit; id++)
        if (gone[id])
            g_array_append_val(removed, id);
    pl_net_remove(net, (const PlId *)removed->data, removed->len);
    return moved;
}

PlNet *pl_net_merge_aliases(const PlNet *net)
{
    const guint count = pl_net_n_aliases(net);
    if (count == 0)
        return pl_net_ref(net);
    PlNet *merged = pl_net_copy(net);
    for (guint i = 0; i < pl_net_count(net, PL_ARC); i++) {
        if (pl_net_arc_at(net, i)->alias == PL_NO_ID)
            continue;
        PlArc *arc = pl_net_edit_arc(merged, pl_net_arc_at(net, i)->element.id);
        arc->alias = PL_NO_ID;
        pl_arc_set_bends(arc, NULL, 0);
    }
    g_autofree PlId *aliases = g_new(PlId, count);
    for (guint i = 0; i < count; i++)
        aliases[i] = pl_net_alias_at(net, i)->element.id;
    pl_net_remove(merged, aliases, count);
    return merged;
}

PlNet *pl_net_split_aliases(const PlNet *net)
{
    if (pl_net_n_aliases(net) == 0)
        return pl_net_ref(net);
    PlNet *split = pl_net_new();
    for (PlId id = 1; id < pl_net_id_limit(net); id++) {
        if (!pl_net_element(net, id))
            continue;
        PlElement *copy = pl_element_copy(pl_net_element(net, id));
        if (copy->kind == PL_PLACE) {
            ((PlNode *)copy)->alias_of = PL_NO_ID;
        } else if (copy->kind == PL_ARC) {
            PlArc *arc = (PlArc *)copy;
            arc->place = pl_arc_drawn_place(arc);
            arc->alias = PL_NO_ID;
        }
        pl_net_share(split, copy);
        pl_element_unref(copy);
    }
    return split;
}
