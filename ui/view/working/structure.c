/* The matrices of a net, and the equations of its visit ratios. */
#include "analysis/structure/classes/conflicts.h"
#include "analysis/structure/classes/visit-ratios.h"
#include "analysis/structure/method.h"
#include "ui/view/working/private.h"

typedef enum { PRE, POST, INCIDENCE, INHIBITION } Matrix;

static void add_matrix(PlSheet *sheet, const PlSystem *system, Matrix matrix, const char *key,
                       const char *title, const char *note)
{
    PlSheetTable *table = pl_sheet_table(sheet, key, title, note, N_("Place"), NULL);
    for (guint32 t = 0; t < system->n_transitions; t++)
        pl_sheet_node_line(table->columns, NULL, system, PL_TRANSITION, t);
    for (guint32 p = 0; p < system->n_places; p++) {
        const PlPlace *place = &system->places[p];
        const PlRow rows[] = {place->consumers, place->producers, place->change, place->inhibited};
        pl_sheet_node_line(table->rows, NULL, system, PL_PLACE, p);
        for (guint32 t = 0; t < system->n_transitions; t++)
            pl_sheet_number(table, pl_row_weight(rows[matrix], t));
    }
}

gboolean pl_work_matrices(const PlWorkingCall *call, PlSheet *sheet, GError **error)
{
    const PlSystem *system = call->system;
    if (!pl_method_check(&pl_method_structure, system, error))
        return FALSE;
    sheet->summary = g_strdup(_("Firing a transition adds its column of C to the marking, so every reachable "
                                "marking is m0 + C·σ, where σ counts the firings."));
    add_matrix(sheet, system, PRE, "pre", _("Pre"), _("The tokens that a firing takes."));
    add_matrix(sheet, system, POST, "post", _("Post"), _("The tokens that a firing gives."));
    add_matrix(sheet, system, INCIDENCE, "incidence", _("C = Post − Pre"), NULL);
    if (system->features & PL_FEATURE_INHIBITOR)
        add_matrix(sheet, system, INHIBITION, "inhibition", _("Inhibitor arcs"),
                   _("This many tokens disable the transition; 0 stands for no arc."));
    PlSheetTable *table =
        pl_sheet_table(sheet, "marking", _("Initial marking m0"), NULL, N_("Place"), N_("Tokens"), NULL);
    for (guint32 p = 0; p < system->n_places; p++) {
        pl_sheet_node_line(table->rows, NULL, system, PL_PLACE, p);
        pl_sheet_number(table, system->marking[p]);
    }
    return TRUE;
}

/* Adds factor·v[t] to one side of an equation, and returns its value. */
static double add_visits(GString *side, const PlSystem *system, const double *visits, guint32 t,
                         double factor)
{
    g_autofree char *name = g_strdup_printf("v[%s]", system->transitions[t].name);
    pl_sum_add(side, factor, name);
    return factor * (visits ? visits[t] : NAN);
}

static void add_balance(PlSheet *sheet, const PlSystem *system, const double *visits)
{
    PlSheetTable *table = pl_sheet_table(sheet, "balance", _("Balance of flow, C·v = 0"),
                                         _("For each place, the tokens that enter equal those that leave."),
                                         N_("Equation"), visits ? N_("Each side") : NULL, NULL);
    for (guint32 p = 0; p < system->n_places; p++) {
        const PlRow change = system->places[p].change;
        g_autoptr(GString) in = g_string_new(NULL), out = g_string_new(NULL);
        double flow = 0;
        for (guint i = 0; i < change.n; i++) {
            if (change.at[i].weight > 0)
                flow += add_visits(in, system, visits, change.at[i].node, change.at[i].weight);
            else
                add_visits(out, system, visits, change.at[i].node, -change.at[i].weight);
        }
        PlSheetLine *row = pl_sheet_line(table->rows, "%s: %s = %s", system->places[p].name, pl_sum_text(in),
                                         pl_sum_text(out));
        pl_nodes_add(&row->places, p);
        pl_nodes_add_row(&row->transitions, change);
        if (visits)
            pl_sheet_number(table, flow);
    }
}

static void add_routing(PlSheet *sheet, const PlSystem *system, const double *visits)
{
    const PlConflicts *conflicts = pl_equal_conflicts(system);
    PlSheetTable *table = NULL;
    for (guint32 t = 0; t < system->n_transitions; t++) {
        const guint32 leader = pl_conflict_members(conflicts, conflicts->set_of[t]).at[0];
        const gboolean idle = system->transitions[t].rate == 0;
        if (leader == t && !idle)
            continue;
        if (!table)
            table = pl_sheet_table(sheet, "routing", _("Routing"),
                                   _("The members of an equal conflict fire in the ratio of their weights or "
                                     "rates. A weight or rate of 0 never fires."),
                                   N_("Equation"), visits ? N_("Each side") : NULL, NULL);
        g_autoptr(GString) left = g_string_new(NULL), right = g_string_new(NULL);
        const double value = add_visits(left, system, visits, t, idle ? 1 : system->transitions[leader].rate);
        add_visits(right, system, visits, leader, system->transitions[t].rate);
        PlSheetLine *row = pl_sheet_line(table->rows, "%s = %s", pl_sum_text(left), pl_sum_text(right));
        pl_nodes_add(&row->transitions, leader);
        pl_nodes_add(&row->transitions, t);
        if (visits)
            pl_sheet_number(table, value);
    }
}

/* The equations are shown even when they do not fix the ratios, since they then show why. */
gboolean pl_work_visits(const PlWorkingCall *call, PlSheet *sheet, GError **error)
{
    const PlSystem *system = call->system;
    if (!pl_method_check(&pl_method_structure, system, error))
        return FALSE;
    g_autoptr(GError) why = NULL;
    const PlVisitRatios *ratios = pl_visit_ratios(system, call->job, &why);
    if (!ratios && !g_error_matches(why, PL_ERROR, PL_ERROR_NOT_APPLICABLE)) {
        g_propagate_error(error, g_steal_pointer(&why));
        return FALSE;
    }
    g_autofree double *visits = ratios ? g_new(double, system->n_transitions) : NULL;
    if (ratios) {
        guint32 unit = call->reference;
        for (guint32 t = 0; t < system->n_transitions && ratios->ratio[unit] == 0; t++)
            unit = t;
        sheet->summary = g_strdup_printf(
            _("The visit ratios v count the firings of each transition for one of %s. They are the one "
              "solution of the equations below in which its own ratio is 1."),
            system->transitions[unit].name);
        PlSheetTable *table =
            pl_sheet_table(sheet, "solution", _("Solution"), NULL, N_("Transition"), N_("Visit ratio"), NULL);
        for (guint32 t = 0; t < system->n_transitions; t++) {
            visits[t] = ratios->ratio[t] / ratios->ratio[unit];
            pl_sheet_node_line(table->rows, NULL, system, PL_TRANSITION, t);
            pl_sheet_number(table, visits[t]);
        }
    } else {
        sheet->summary = g_strdup_printf(_("These equations do not fix the visit ratios: %s."), why->message);
    }
    add_balance(sheet, system, visits);
    add_routing(sheet, system, visits);
    return TRUE;
}
