/* The minimal siphons and traps, and the implicit places. */
#include "analysis/structure/liveness/siphons.h"

#include "analysis/base/text.h"
#include "analysis/structure/liveness/implicit.h"
#include "analysis/study/budgets.h"
#include "ui/lenses/lenses.h"
#include "ui/view/marks.h"
#include <glib/gi18n.h>

enum { NAMES_IN_ROW = 8 };

typedef struct {
    const PlSystem *system;
    PlSetKind kind;
    const PlPlaceSets *sets;
    PlNodes kept; /* indices of those that pass the filter, the ones at risk first */
    guint32 lit;  /* one of them, or PL_NONE */
} List;

static void list_free(gpointer data)
{
    pl_nodes_clear(&((List *)data)->kept);
    g_free(data);
}

static const char *status_of(const List *list, guint32 set, PlRole *role)
{
    const gboolean marked = pl_places_marked(list->system, list->sets->at[set]);
    if (list->kind == PL_TRAP) {
        *role = marked ? PL_ROLE_GOOD : PL_ROLE_PLAIN;
        return marked ? _("Marked, so it never empties") : _("Keeps a token once it gets one");
    }
    if (!marked) {
        *role = PL_ROLE_FAULT;
        return _("Empty, and stays empty");
    }
    const gboolean safe = pl_places_marked(list->system, list->sets->inner[set]);
    *role = safe ? PL_ROLE_GOOD : PL_ROLE_FOCUS;
    return safe ? _("Holds a marked trap, so it never empties")
                : _("Holds no marked trap, so it might empty");
}

static void fill_set(gpointer data, guint index, PlListRow *row)
{
    const List *list = data;
    const PlNodes places = list->sets->at[list->kept.at[index]];
    row->title = pl_system_list_names(list->system, PL_PLACE, places.at, places.n, NAMES_IN_ROW);
    row->subtitle = g_strdup(status_of(list, list->kept.at[index], &row->role));
    row->has_swatch = TRUE;
    row->chosen = list->kept.at[index] == list->lit;
    row->highlight = pl_subnet_highlight(list->system, PL_ROLE_SECOND, PL_PLACE, places);
    row->action = pl_action_set_number("set", pl_nodes_key(list->system, PL_PLACE, places));
}

static void order_sets(const PlLensCall *call, List *list, const PlFilter *filter)
{
    g_auto(PlNodes) harmless = {0};
    for (guint32 k = 0; k < list->sets->n; k++) {
        if (!pl_filter_keeps(filter, list->sets->at[k]))
            continue;
        PlRole role;
        status_of(list, k, &role);
        pl_nodes_add(role == PL_ROLE_FAULT || role == PL_ROLE_FOCUS ? &list->kept : &harmless, k);
    }
    for (guint i = 0; i < harmless.n; i++)
        pl_nodes_add(&list->kept, harmless.at[i]);
    const double wanted = pl_lens_number(call, "set", -1);
    for (guint i = 0; i < list->kept.n; i++)
        if (i == 0 || pl_nodes_key(list->system, PL_PLACE, list->sets->at[list->kept.at[i]]) == wanted)
            list->lit = list->kept.at[i];
}

static void light_set(PlView *view, const List *list)
{
    const PlNodes places = list->sets->at[list->lit];
    const PlRole role =
        list->kind == PL_SIPHON && !pl_places_marked(list->system, places) ? PL_ROLE_FAULT : PL_ROLE_FOCUS;
    pl_light_subnet(view->overlay, list->system, role, PL_PLACE, places);
    pl_overlay_legend(view->overlay, PL_SWATCH_BAND, role, "%s",
                      list->kind == PL_TRAP ? _("Trap, with its transitions")
                                            : _("Siphon, with its transitions"));
    const PlNodes trap = list->sets->inner[list->lit];
    if (list->kind == PL_SIPHON && trap.n && trap.n < places.n) {
        pl_ring_nodes(view->overlay, list->system, PL_ROLE_GOOD, PL_PLACE, trap);
        pl_overlay_legend(view->overlay, PL_SWATCH_RING, PL_ROLE_GOOD, _("The largest trap inside it"));
    }
}

static gboolean show_sets(const PlLensCall *call, PlView *view, PlSetKind kind, GError **error)
{
    PlJob job = *call->job;
    job.limits.max_semiflows = MIN(job.limits.max_semiflows, PL_BUDGET_SIPHONS);
    const PlPlaceSets *sets = pl_minimal_sets(call->system, kind, &job, error);
    if (!sets)
        return FALSE;
    const char *title = kind == PL_TRAP ? _("Minimal traps") : _("Minimal siphons");
    pl_show_count(view, title, sets->n, sets->complete);

    List *list = g_new(List, 1);
    *list = (List){call->system, kind, sets, {0}, PL_NONE};
    g_auto(PlFilter) filter = pl_filter_new(call, PL_PLACE);
    order_sets(call, list, &filter);
    if (list->lit != PL_NONE)
        light_set(view, list);
    pl_filter_explain(&filter, view, list->kept.n, sets->n);
    pl_view_list(view, title, list->kept.n, fill_set, list, list_free);
    return TRUE;
}

typedef struct {
    const PlNet *net;
    const PlSystem *system;
    const PlImplicit *implicit;
} Places;

static void fill_implicit(gpointer data, guint index, PlListRow *row)
{
    const Places *list = data;
    const guint32 p = list->implicit->places.at[index];
    const PlPlace *place = &list->system->places[p];
    row->title = g_strdup(place->name);
    row->subtitle = g_strdup(list->implicit->keeps_degrees[p] ? _("Changes nothing, not even the timing")
                                                              : _("May limit how many fire at once"));
    row->highlight = pl_subnet_highlight(list->system, PL_ROLE_SECOND, PL_PLACE,
                                         (PlNodes){&list->implicit->places.at[index], 1});
    const PlId id = pl_project_node(list->system, PL_PLACE, p);
    g_auto(PlNodes) instances = pl_selected_instances(list->system, PL_PLACE, &id, 1);
    row->action = pl_action_select(&id, 1);
    /* Removing a drawn place would remove its other instances too. */
    if (list->implicit->keeps_degrees[p] && instances.n == 1) {
        g_autoptr(PlNet) without = pl_net_copy(list->net);
        pl_net_remove(without, &id, 1);
        row->button = g_strdup(_("Remove"));
        row->button_action = pl_action_edit(_("Remove an implicit place"), without);
    }
}

static gboolean show_implicit(const PlLensCall *call, PlView *view, GError **error)
{
    const PlSystem *system = call->system;
    if (system->n_places + system->n_transitions > PL_BUDGET_IMPLICIT_PLACES_NODES &&
        !pl_lens_requested(call, "implicit")) {
        pl_view_text(view, PL_TEXT_BODY, _("On a net of this size the search takes a while."));
        pl_view_button(view, _("Find implicit places"), pl_action_request("implicit"));
        return TRUE;
    }
    const PlImplicit *implicit = pl_implicit_places(system, call->job, error);
    if (!implicit)
        return FALSE;
    pl_view_figure(view, _("Implicit places"), PL_UNLABELLED, "%s", pl_count(implicit->places.n).text);
    pl_view_text(view, PL_TEXT_NOTE, "%s",
                 implicit->places.n ? _("An implicit place is never the only reason why a transition waits. "
                                        "Any one can go, but then the others may be needed.")
                                    : _("An implicit place is never the only reason why a transition waits. "
                                        "The structure proves this of no place here."));
    for (guint i = 0; i < implicit->places.n; i++)
        pl_light_subnet(view->overlay, system, PL_ROLE_FOCUS, PL_PLACE,
                        (PlNodes){&implicit->places.at[i], 1});
    pl_ring_nodes(view->overlay, system, PL_ROLE_FOCUS, PL_PLACE, implicit->places);
    if (implicit->places.n)
        pl_overlay_legend(view->overlay, PL_SWATCH_RING, PL_ROLE_FOCUS, _("Implicit place"));
    const Places list = {view->net, system, implicit};
    pl_view_list(view, _("Implicit places"), implicit->places.n, fill_implicit, g_memdup2(&list, sizeof list),
                 g_free);
    return TRUE;
}

static gboolean show(const PlLensCall *call, PlView *view, GError **error)
{
    const char *page = pl_lens_setting(call, "page", "siphons");
    pl_view_choice(view, NULL, "page", page);
    pl_view_option(view, "siphons", _("Siphons"));
    pl_view_option(view, "traps", _("Traps"));
    pl_view_option(view, "implicit", _("Implicit"));
    if (g_str_equal(page, "implicit"))
        return show_implicit(call, view, error);
    return show_sets(call, view, g_str_equal(page, "traps") ? PL_TRAP : PL_SIPHON, error);
}

const PlLens pl_lens_siphons = {
    .id = "siphons",
    .title = N_("Siphons and traps"),
    .about = N_("A siphon is a set of places that stays empty once it is empty, and its transitions then "
                "die. A trap is a set that keeps a token once it has one."),
    .show = show,
};
