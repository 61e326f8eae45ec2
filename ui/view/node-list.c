#include "ui/view/node-list.h"

#include <glib/gi18n.h>

#include "analysis/base/text.h"
#include "analysis/system/node-set.h"
#include "ui/view/marks.h"

typedef struct {
    const PlSystem *system;
    PlKind kind;
    PlNodes nodes;
    PlNodeRowFunc fill;
    gconstpointer data;
} NodeList;

static void free_node_list(gpointer list)
{
    pl_nodes_clear(&((NodeList *)list)->nodes);
    g_free(list);
}

static void fill_node_row(gpointer data, guint index, PlListRow *row)
{
    const NodeList *list = data;
    const guint32 node = list->nodes.at[index];
    row->title = g_strdup(pl_system_node_name(list->system, list->kind, node));
    row->highlight = pl_node_highlight(list->system, PL_ROLE_FOCUS, list->kind, node);
    list->fill(list->data, node, row);
}

void pl_view_selection_note(PlView *view, PlKind kind, guint n_selected)
{
    const guint all = kind == PL_PLACE ? view->system->n_places : view->system->n_transitions;
    if (n_selected == 0 || n_selected >= all)
        return;
    pl_view_text(view, PL_TEXT_NOTE,
                 kind == PL_PLACE ? ngettext("Only the selected: %s of %s place.",
                                             "Only the selected: %s of %s places.", all)
                                  : ngettext("Only the selected: %s of %s transition.",
                                             "Only the selected: %s of %s transitions.", all),
                 pl_count(n_selected).text, pl_count(all).text);
    pl_view_button(view, _("Show All"), pl_action_select(NULL, 0));
}

void pl_view_nodes(const PlLensCall *call, PlView *view, PlKind kind, const char *name, PlNodeRowFunc fill,
                   gconstpointer data)
{
    const guint all = kind == PL_PLACE ? call->system->n_places : call->system->n_transitions;
    g_auto(PlNodes) selected = pl_lens_selection(call, kind);
    const NodeList list = {call->system, kind, selected.n ? pl_nodes_copy(selected) : pl_nodes_all(all), fill,
                           data};
    pl_view_selection_note(view, kind, selected.n);
    pl_view_list(view, name, list.nodes.n, fill_node_row, g_memdup2(&list, sizeof list), free_node_list);
}
