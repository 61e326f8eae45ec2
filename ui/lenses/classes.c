/* The classes of the net with their witnesses, its equal conflicts, and its visit ratios. */
#include "analysis/structure/classes/classes.h"

#include "analysis/structure/classes/arc-classes.h"
#include "analysis/structure/classes/conflicts.h"
#include "analysis/structure/classes/dssp.h"
#include "analysis/structure/classes/visit-ratios.h"
#include "analysis/structure/method.h"
#include "analysis/system/features.h"
#include "analysis/system/node-set.h"
#include "ui/lenses/lenses.h"
#include "ui/view/marks.h"
#include "ui/view/structure/free-classes.h"
#include <glib/gi18n.h>

enum { SHARES_IN_ROW = 6, MAX_REGIONS = 200 };

static void show_machines(const PlLensCall *call, PlView *view)
{
    const PlSystem *system = call->system;
    const PlDssp *dssp = pl_dssp(system, call->job, NULL);
    if (!dssp)
        return;
    g_autofree PlNodes *places = g_new0(PlNodes, dssp->n_machines + 1); /* the buffers last */
    for (guint32 p = 0; p < system->n_places; p++)
        pl_nodes_add(&places[MIN(dssp->machine_of_place[p], dssp->n_machines)], p);
    pl_ring_nodes(view->overlay, system, PL_ROLE_PLAIN, PL_PLACE, places[dssp->n_machines]);
    for (guint32 m = 0; m <= dssp->n_machines; m++) {
        if (m < MIN(dssp->n_machines, MAX_REGIONS))
            pl_light_subnet(view->overlay, system, (PlRole)(PL_ROLE_SERIES + m), PL_PLACE, places[m]);
        pl_nodes_clear(&places[m]);
    }
    pl_overlay_legend(view->overlay, PL_SWATCH_BAND, PL_ROLE_SERIES,
                      _("A state machine, each in its colour"));
    pl_overlay_legend(view->overlay, PL_SWATCH_RING, PL_ROLE_PLAIN, _("A buffer"));
}

/* Whether a class implies that weights decide the choices, while something other than arcs decides one. */
static gboolean holds_by_arcs_only(const PlLensCall *call, PlClass class, PlWitness *why)
{
    if (class != PL_CLASS_FREE_CHOICE && class != PL_CLASS_EQUAL_CONFLICT && class != PL_CLASS_FRT)
        return FALSE;
    return !pl_choices_are_by_weight(call->system, why) &&
           (class != PL_CLASS_FRT || !pl_visit_ratios(call->system, call->job, NULL));
}

static void add_class(const PlLensCall *call, PlView *view, PlClass class, const PlMembership *membership)
{
    const PlClassInfo *info = pl_class_info(class);
    const gboolean chosen = g_str_equal(pl_lens_setting(call, "class", ""), info->id);
    PlListRow row = {.title = g_strdup(_(info->title)),
                     .subtitle = pl_sentence_about(view->net, membership->holds ? _(info->meaning)
                                                                                : membership->why_not.text),
                     .value = g_strdup(membership->holds       ? _("yes")
                                       : membership->undecided ? "?"
                                                               : _("no")),
                     .has_swatch = TRUE,
                     .role = membership->holds ? PL_ROLE_GOOD : PL_ROLE_PLAIN,
                     .chosen = chosen,
                     .action = pl_action_set("class", chosen ? NULL : info->id)};
    g_auto(PlWitness) exception = {0};
    const gboolean arcs_only = membership->holds && holds_by_arcs_only(call, class, &exception);
    if (arcs_only) {
        g_free(row.subtitle);
        row.subtitle =
            g_strdup_printf(class == PL_CLASS_FRT ? _("Yes by its arcs, but %s, so the visits are not fixed.")
                                                  : _("Yes by its arcs, but %s."),
                            exception.text);
        pl_set_text(&row.value, _("arcs only"));
        row.role = PL_ROLE_PLAIN;
    }
    const PlWitness *why_not = arcs_only ? &exception : membership->holds ? NULL : &membership->why_not;
    if (why_not) {
        row.highlight = pl_overlay_new();
        pl_light_witness(row.highlight, call->system, PL_ROLE_FAULT, why_not);
    }
    if (class == PL_CLASS_FRT) {
        row.button = g_strdup(_("Why"));
        row.button_action = pl_action_set("page", "frt");
    }
    pl_view_row(view, row);

    if (chosen && why_not) {
        pl_light_witness(view->overlay, call->system, PL_ROLE_FAULT, why_not);
        pl_overlay_legend(view->overlay, PL_SWATCH_BAND, PL_ROLE_FAULT, _("%s: why not"), _(info->title));
    } else if (chosen && class == PL_CLASS_DSSP) {
        show_machines(call, view);
    }
}

static gboolean show_classes(const PlLensCall *call, PlView *view, GError **error)
{
    const PlMembership *memberships[PL_N_CLASSES];
    for (PlClass class = 0; class < PL_N_CLASSES; class ++)
        if (!(memberships[class] = pl_class_membership(call->system, class, call->job, error)))
            return FALSE;
    g_auto(PlWitness) obstacle = {0};
    if (!pl_system_uses_only(call->system, PL_FEATURES_PLAIN_ANY_TIMING, &obstacle) ||
        !pl_choices_are_by_weight(call->system, &obstacle))
        pl_view_text(view, PL_TEXT_WARNING,
                     _("Classes speak of input and output arcs only. Here %s, so what a class promises about "
                       "behaviour may not hold."),
                     obstacle.text);
    pl_view_text(view, PL_TEXT_HINT, _("Click a class that fails to see why on the net."));
    for (PlClass class = 0; class < PL_N_CLASSES; class ++)
        add_class(call, view, class, memberships[class]);
    return TRUE;
}

typedef struct {
    const PlSystem *system;
    PlNodes sets; /* those of several transitions */
} Conflicts;

static void conflicts_free(gpointer data)
{
    pl_nodes_clear(&((Conflicts *)data)->sets);
    g_free(data);
}

/* A set of transitions, with the places that they compete for. */
static PlWitness conflict_nodes(const PlSystem *system, guint32 set)
{
    const PlConflicts *conflicts = pl_equal_conflicts(system);
    PlWitness nodes = {.transitions = pl_nodes_copy(pl_conflict_members(conflicts, set))};
    pl_nodes_add_row(&nodes.places, system->transitions[nodes.transitions.at[0]].inputs);
    return nodes;
}

static void fill_conflict(gpointer data, guint index, PlListRow *row)
{
    const Conflicts *list = data;
    const double *share = pl_equal_conflicts(list->system)->share;
    g_auto(PlWitness) nodes = conflict_nodes(list->system, list->sets.at[index]);
    GString *shares = g_string_new(NULL);
    for (guint i = 0; i < MIN(nodes.transitions.n, SHARES_IN_ROW); i++)
        g_string_append_printf(shares, "%s%s", i ? " : " : "",
                               pl_ratio_text(share[nodes.transitions.at[i]]).text);
    if (nodes.transitions.n > SHARES_IN_ROW)
        g_string_append(shares, " : …");

    *row = (PlListRow){.title = pl_system_list_names(list->system, PL_TRANSITION, nodes.transitions.at,
                                                     nodes.transitions.n, SHARES_IN_ROW),
                       .subtitle = g_string_free(shares, FALSE),
                       .has_swatch = TRUE,
                       .role = (PlRole)(PL_ROLE_SERIES + index),
                       .highlight = pl_overlay_new(),
                       .action = pl_select_nodes(list->system, PL_TRANSITION, nodes.transitions)};
    pl_light_witness(row->highlight, list->system, row->role, &nodes);
}

/* A drawn transition whose instances are in several conflicts shows its greatest share. */
static void badge_shares(PlView *view, const PlConflicts *conflicts, PlNodes sets)
{
    g_auto(PlNodes) members = {0};
    for (guint32 t = 0; t < view->system->n_transitions; t++)
        if (pl_conflict_size(conflicts, conflicts->set_of[t]) > 1)
            pl_nodes_add(&members, t);
    g_auto(PlProjection) drawn = pl_project(view->system, PL_TRANSITION, members);
    for (guint i = 0; i < drawn.n; i++) {
        const PlDrawnNode node = drawn.at[i];
        const guint32 position = pl_nodes_position(sets, conflicts->set_of[node.instances.at[0]]);
        pl_overlay_badge(view->overlay, node.id, (PlRole)(PL_ROLE_SERIES + position), "%s%s",
                         node.instances.n > 1 ? "≤ " : "",
                         pl_ratio_text(pl_drawn_maximum(node, conflicts->share)).text);
    }
}

static void show_conflicts(const PlLensCall *call, PlView *view)
{
    const PlSystem *system = call->system;
    const PlConflicts *conflicts = pl_equal_conflicts(system);
    Conflicts *list = g_new0(Conflicts, 1);
    list->system = system;
    for (guint32 set = 0; set < conflicts->n_sets; set++) {
        if (pl_conflict_size(conflicts, set) < 2)
            continue;
        const PlRole role = (PlRole)(PL_ROLE_SERIES + list->sets.n);
        g_auto(PlWitness) nodes = conflict_nodes(system, set);
        pl_light_witness(view->overlay, system, role, &nodes);

        pl_nodes_add(&list->sets, set);
    }
    badge_shares(view, conflicts, list->sets);
    pl_view_figure(view, _("Equal conflicts"), PL_UNLABELLED, "%s", pl_count(list->sets.n).text);
    pl_view_text(view, PL_TEXT_NOTE,
                 _("The transitions of an equal conflict are always enabled together, so their weights or "
                   "rates fix their shares."));
    if (list->sets.n)
        pl_overlay_legend(view->overlay, PL_SWATCH_BAND, PL_ROLE_SERIES,
                          _("An equal conflict, with its shares"));

    g_auto(PlWitness) others = {0};
    pl_blame_choices(system, conflicts, &others);
    if (others.places.n) {
        g_autofree char *names = pl_nodes_names(system, PL_PLACE, others.places);
        pl_view_text(view, PL_TEXT_WARNING, _("At %s the marking or the timing can decide the choice."),
                     names);
        pl_ring_nodes(view->overlay, system, PL_ROLE_FAULT, PL_PLACE, others.places);
        pl_overlay_legend(view->overlay, PL_SWATCH_RING, PL_ROLE_FAULT, _("A choice that is not equal"));
    }
    pl_view_list(view, _("Equal conflicts"), list->sets.n, fill_conflict, list, conflicts_free);
}

typedef struct {
    const PlSystem *system;
    const double *ratio;
    double unit;
} Ratios;

static void fill_ratio(gpointer data, guint index, PlListRow *row)
{
    const Ratios *ratios = data;
    const PlTransition *transition = &ratios->system->transitions[index];
    *row = (PlListRow){.title = g_strdup(transition->name),
                       .value = g_strdup(pl_ratio_text(ratios->ratio[index] / ratios->unit).text),
                       .highlight = pl_node_highlight(ratios->system, PL_ROLE_FOCUS, PL_TRANSITION, index),
                       .action = pl_select_nodes(ratios->system, PL_TRANSITION, (PlNodes){&index, 1})};
}

static void show_rank(PlView *view, const PlRankCondition *rank)
{
    pl_view_text(view, PL_TEXT_HEADING, "%s",
                 rank->holds ? _("The rank condition holds") : _("The rank condition fails"));
    pl_view_text(view, PL_TEXT_FORMULA, _("rank(C) = %u\nm − δ − 1 = %u − %u − 1 = %u"), rank->rank,
                 rank->transitions, rank->choices, rank->transitions - rank->choices - 1);
    pl_view_text(view, PL_TEXT_NOTE,
                 _("m counts the transitions. Each set of k with the same inputs adds k − 1 to δ."));
}

static gboolean show_visits(const PlLensCall *call, PlView *view, GError **error)
{
    const PlSystem *system = call->system;
    const PlRankCondition *rank = pl_rank_condition(system, call->job, error);
    if (!rank)
        return FALSE;
    show_rank(view, rank);
    const PlVisitRatios *visits = pl_visit_ratios(system, call->job, error);
    g_auto(PlWitness) exception = {0};
    if (!visits && rank->holds && !pl_choices_are_by_weight(system, &exception))
        pl_view_text(view, PL_TEXT_WARNING, _("The condition reads the arcs only, and here %s."),
                     exception.text);
    if (!visits)
        return FALSE;

    guint32 unit = call->reference;
    while (visits->ratio[unit] == 0)
        unit = (unit + 1) % system->n_transitions;
    const Ratios ratios = {system, visits->ratio, visits->ratio[unit]};
    g_auto(PlProjection) drawn = pl_project_all(system, PL_TRANSITION);
    for (guint i = 0; i < drawn.n; i++) {
        const gboolean is_unit = pl_nodes_position(drawn.at[i].instances, unit) != PL_NONE;
        pl_overlay_badge(view->overlay, drawn.at[i].id, is_unit ? PL_ROLE_FOCUS : PL_ROLE_SECOND, "%s",
                         pl_ratio_text(pl_drawn_sum(drawn.at[i], ratios.ratio) / ratios.unit).text);
    }
    pl_overlay_legend(view->overlay, PL_SWATCH_BADGE, PL_ROLE_SECOND, _("Firings for each firing of %s"),
                      system->transitions[unit].name);
    pl_view_text(view, PL_TEXT_HEADING, _("Firings for each firing of %s"), system->transitions[unit].name);
    pl_view_list(view, _("Visit ratios"), system->n_transitions, fill_ratio,
                 g_memdup2(&ratios, sizeof ratios), g_free);
    return TRUE;
}

static gboolean show(const PlLensCall *call, PlView *view, GError **error)
{
    const char *page = pl_lens_setting(call, "page", "classes");
    pl_view_choice(view, NULL, "page", page);
    pl_view_option(view, "classes", _("Classes"));
    pl_view_option(view, "conflicts", _("Conflicts"));
    pl_view_option(view, "visits", _("Visit ratios"));
    pl_view_option(view, "frt", _("FRT"));
    if (g_str_equal(page, "frt")) {
        const PlMembership *frt = pl_class_membership(call->system, PL_CLASS_FRT, call->job, error);
        return frt && pl_view_free_classes(call, frt->holds, view, error);
    }
    if (g_str_equal(page, "visits"))
        return show_visits(call, view, error);
    if (!g_str_equal(page, "conflicts"))
        return show_classes(call, view, error);
    show_conflicts(call, view);
    return TRUE;
}

const PlLens pl_lens_classes = {
    .id = "classes",
    .title = N_("Net classes"),
    .about = N_(
        "The class of a net decides which theorems hold for it. In a connected, live and bounded net whose "
        "choices are free, the weights alone fix how often each transition fires relative to the others."),
    .show = show,
};
