#include "ui/teaching/lesson-changes.h"

#include <string.h>

#include "analysis/net/edit.h"
#include "analysis/system/checked-edit.h"
#include "analysis/system/time-edit.h"
#include "ui/teaching/lesson-file.h"
#include <glib/gi18n.h>

#define DELETED "deleted"

/* The net's own spelling of a name, or else the name as given. */
static const char *spelling_of(const PlNet *net, const char *name)
{
    if (pl_net_find_node(net, name) || pl_net_find_parameter(net, name))
        return name;
    g_autofree char *wanted = g_utf8_casefold(name, -1);
    const guint n_nodes = pl_net_n_nodes(net);
    const char *match = NULL;
    for (guint i = 0; i < n_nodes + pl_net_count(net, PL_PARAMETER); i++) {
        const char *own =
            i < n_nodes ? pl_net_node_at(net, i)->name : pl_net_parameter_at(net, i - n_nodes)->name;
        g_autofree char *folded = g_utf8_casefold(own, -1);
        if (!g_str_equal(folded, wanted))
            continue;
        if (match)
            return name;
        match = own;
    }
    return match ? match : name;
}

const PlNode *pl_lesson_find_node(const PlNet *net, const char *name, PlKind kind, GError **error)
{
    const PlNode *node = pl_net_find_node(net, spelling_of(net, name));
    if (node && (kind == PL_N_KINDS || kind == node->element.kind))
        return node;
    pl_fail(error, PL_ERROR_INVALID,
            kind == PL_PLACE        ? _("the net has no place named “%s”")
            : kind == PL_TRANSITION ? _("the net has no transition named “%s”")
                                    : _("the net has no node named “%s”"),
            name);
    return NULL;
}

gboolean pl_lesson_find_nodes(const PlNet *net, GStrv names, PlKind kind, GArray *ids, GError **error)
{
    for (char **name = names; *name; name++) {
        const PlNode *node = pl_lesson_find_node(net, *name, kind, error);
        if (!node)
            return FALSE;
        g_array_append_val(ids, node->element.id);
    }
    pl_ids_sort(ids);
    return TRUE;
}

static gboolean set_cut(PlNet *net, const char *value, GError **error)
{
    g_auto(GStrv) names = pl_lesson_split(value, ",");
    g_autoptr(GArray) ids = g_array_new(FALSE, FALSE, sizeof(PlId));
    if (!pl_lesson_find_nodes(net, names, PL_PLACE, ids, error))
        return FALSE;
    for (guint p = 0; p < pl_net_count(net, PL_PLACE); p++) {
        const PlId id = pl_net_place_at(net, p)->element.id;
        pl_net_edit_node(net, id)->place_in_cut = pl_ids_contain((const PlId *)ids->data, ids->len, id);
    }
    return TRUE;
}

static gboolean set_arc(PlNet *net, const char *from, const char *to, const char *value, GError **error)
{
    const PlNode *tail = pl_lesson_find_node(net, from, PL_N_KINDS, error);
    const PlNode *head = tail ? pl_lesson_find_node(net, to, PL_N_KINDS, error) : NULL;
    if (!head)
        return FALSE;
    const PlArc *arc = tail->element.kind == PL_PLACE
                           ? pl_net_find_arc(net, PL_ARC_INPUT, tail->element.id, head->element.id)
                           : pl_net_find_arc(net, PL_ARC_OUTPUT, head->element.id, tail->element.id);
    if (!arc)
        return pl_fail(error, PL_ERROR_INVALID, _("the net has no arc from “%s” to “%s”"), from, to);
    const PlId id = arc->element.id;
    if (!pl_is_keyword(value, DELETED))
        return pl_net_set_attribute(net, id, PL_ATTRIBUTE_VALUE, value, error);
    pl_net_remove(net, &id, 1);
    return TRUE;
}

static gboolean set_memory(PlNet *net, PlId transition, const char *value, GError **error)
{
    if (!pl_is_keyword(value, "age") && !pl_is_keyword(value, "enabling"))
        return pl_fail(error, PL_ERROR_INVALID, _("a memory is enabling or age, not “%s”"), value);
    pl_net_edit_node(net, transition)->age_memory = pl_is_keyword(value, "age");
    return TRUE;
}

static gboolean set_property(PlNet *net, const PlNode *transition, const char *key, const char *value,
                             GError **error)
{
    const PlId id = transition->element.id;
    if (pl_is_keyword(key, "timing"))
        return pl_net_set_timing_phrase(net, id, value, error);
    if (pl_is_keyword(key, "memory"))
        return set_memory(net, id, value, error);
    if (pl_is_keyword(key, "servers"))
        return pl_net_set_attribute(net, id, PL_ATTRIBUTE_SERVERS, value, error);
    const PlFamilyInfo *family = pl_family_info(transition->family);
    for (guint i = 0; transition->timing == PL_GENERAL && i < family->n_arguments; i++)
        if (pl_is_keyword(key, family->arguments[i].key))
            return pl_net_set_attribute(net, id, PL_ATTRIBUTE_ARGUMENT_1 + i, value, error);
    return pl_fail(error, PL_ERROR_INVALID, _("the net has no parameter or node named “%s.%s”"),
                   transition->name, key);
}

gboolean pl_lesson_change(PlNet *net, const char *name, const char *value, GError **error)
{
    g_autofree char *own = g_strdup(g_str_equal(name, "cut") ? name : spelling_of(net, name));
    const PlNode *node = pl_net_find_node(net, own);
    if (node && pl_is_keyword(value, DELETED)) {
        pl_net_remove(net, &(PlId){node->element.id}, 1);
        return TRUE;
    }
    if (node || pl_net_find_parameter(net, own))
        return pl_net_assign(net, own, value, error);
    if (pl_is_keyword(name, "cut"))
        return set_cut(net, value, error);
    g_auto(GStrv) ends = pl_lesson_split(name, ">");
    if (g_strv_length(ends) == 2)
        return set_arc(net, ends[0], ends[1], value, error);

    const char *dot = strrchr(name, '.');
    if (!dot)
        return pl_fail(error, PL_ERROR_INVALID, _("the net has no parameter or node named “%s”"), name);
    g_autofree char *owner = g_strndup(name, (gsize)(dot - name));
    node = pl_lesson_find_node(net, owner, PL_TRANSITION, error);
    return node && set_property(net, node, dot + 1, value, error);
}
