/* The linear programs of the bounds, with names for their variables and constraints. */
#include "analysis/bounds/slowest/lp-bound.h"
#include "analysis/bounds/slowest/program.h"
#include "analysis/bounds/slowest/slowest-semiflow.h"
#include "analysis/structure/classes/conflicts.h"
#include "analysis/structure/method.h"
#include "ui/view/working/private.h"

static void name_nodes(GPtrArray *lines, const char *symbol, const PlSystem *system, PlKind kind)
{
    for (guint32 node = 0; node < (kind == PL_PLACE ? system->n_places : system->n_transitions); node++)
        pl_sheet_node_line(lines, symbol, system, kind, node);
}

/* Returns the greatest cycle time that a server limit sets. */
static double add_times(PlSheet *sheet, const PlSystem *system, const PlService *services,
                        const double *visits)
{
    PlSheetTable *table =
        pl_sheet_table(sheet, "transitions", _("Transitions"),
                       _("With visit ratio v, mean time s and k servers, the cycle time is at least v·s/k."),
                       N_("Transition"), NULL);
    const char *const symbols[] = {"v", "s", "k", "v·s/k"};
    for (gsize i = 0; i < G_N_ELEMENTS(symbols); i++)
        pl_sheet_line(table->columns, "%s", symbols[i]);
    double slowest = 0;
    for (guint32 t = 0; t < system->n_transitions; t++) {
        const double time = services[t].time > 0 ? visits[t] * services[t].time / services[t].servers : 0;
        pl_sheet_node_line(table->rows, NULL, system, PL_TRANSITION, t);
        pl_sheet_number(table, visits[t]);
        pl_sheet_number(table, services[t].time);
        pl_sheet_number(table, services[t].servers);
        pl_sheet_number(table, time);
        slowest = fmax(slowest, time);
    }
    return slowest;
}

static void add_demands(PlSheet *sheet, const PlSystem *system, const double *demand)
{
    PlSheetTable *table = pl_sheet_table(sheet, "demands", _("Demands D"),
                                         _("A place's demand is the greatest Pre·v·s among its outputs. "
                                           "Outputs that race for a place hold the "
                                           "same tokens, so their demands do not add up."),
                                         N_("Place"), N_("Demand"), N_("Tokens"), NULL);
    for (guint32 p = 0; p < system->n_places; p++) {
        pl_nodes_add_row(&pl_sheet_node_line(table->rows, NULL, system, PL_PLACE, p)->transitions,
                         system->places[p].consumers);
        pl_sheet_number(table, demand[p]);
        pl_sheet_number(table, system->marking[p]);
    }
}

gboolean pl_work_slowest(const PlWorkingCall *call, PlSheet *sheet, GError **error)
{
    const PlSystem *system = call->system;
    if (!pl_bounds_apply(system, call->reference, error) ||
        !pl_method_check(&pl_method_structure, system, error))
        return FALSE;
    const PlService *services = pl_services(system, call->job, error);
    g_autofree double *visits = NULL;
    if (!services || !pl_fixed_visits(system, call->reference, &visits, call->job, error))
        return FALSE;
    if (!visits)
        return pl_fail_because(
            error, PL_ERROR_NOT_APPLICABLE, "no-visit-ratios",
            _("this program needs positive visit ratios, which the net's structure does not "
              "fix; see the general program instead"));
    for (guint32 t = 0; t < system->n_transitions; t++)
        if (!services[t].fires)
            return pl_fail_because(error, PL_ERROR_NOT_APPLICABLE, "never-fires",
                                   _("%s never fires; see the general program instead"),
                                   system->transitions[t].name);
    g_autofree double *demand = pl_place_demands(system, services, visits, NULL, NULL);
    const double busiest = add_times(sheet, system, services, visits);
    add_demands(sheet, system, demand);

    g_autoptr(PlLp) lp = pl_lp_new();
    pl_lp_add_columns(lp, system->n_places, 0, INFINITY);
    pl_lp_add_rows(lp, system->n_transitions, 0, 0);
    const guint tokens = pl_lp_add_rows(lp, 1, -INFINITY, 1);
    for (guint32 p = 0; p < system->n_places; p++) {
        const PlRow change = system->places[p].change;
        for (guint i = 0; i < change.n; i++)
            pl_lp_add(lp, change.at[i].node, p, change.at[i].weight);
        if (system->marking[p] > 0)
            pl_lp_add(lp, tokens, p, system->marking[p]);
        pl_lp_set_cost(lp, p, demand[p]);
    }
    name_nodes(sheet->variables, "y", system, PL_PLACE);
    name_nodes(sheet->constraints, "z", system, PL_TRANSITION);
    pl_sheet_line(sheet->constraints, "Γ");
    double optimum;
    if (!pl_work_program(sheet, lp, &optimum, call->job, error))
        return FALSE;
    pl_work_throughput_bound(sheet, &system->transitions[call->reference], 1 / fmax(optimum, busiest));
    sheet->summary = g_strdup_printf(
        _("Maximise y·D subject to y·C = 0, y·m0 ≤ 1 and y ≥ 0. The optimum is the cycle time of the slowest "
          "P-semiflow, %s. The greatest v·s/k is %s. The bound is 1 over the larger of the two. Only the "
          "general program uses capacities and inhibitor arcs."),
        pl_sheet_number_text(optimum).text, pl_sheet_number_text(busiest).text);
    return TRUE;
}

static void name_limit(GPtrArray *lines, const PlSystem *system, PlProgramLimit limit)
{
    const char *symbol = limit.kind == PL_SUPPLY_TOKENS ? "y" : "r";
    if (limit.kind == PL_SUPPLY_SERVERS) {
        pl_sheet_node_line(lines, "u", system, PL_TRANSITION, limit.node);
    } else if (limit.transition == PL_NONE) {
        pl_sheet_node_line(lines, symbol, system, PL_PLACE, limit.node);
    } else {
        PlSheetLine *line = pl_sheet_line(lines, "%s[%s,%s]", symbol, system->places[limit.node].name,
                                          system->transitions[limit.transition].name);
        pl_nodes_add(&line->places, limit.node);
        pl_nodes_add(&line->transitions, limit.transition);
    }
}

gboolean pl_work_general(const PlWorkingCall *call, PlSheet *sheet, GError **error)
{
    const PlSystem *system = call->system;
    const PlService *services =
        pl_bounds_apply(system, call->reference, error) ? pl_services(system, call->job, error) : NULL;
    if (!services)
        return FALSE;
    g_autoptr(PlProgram) program = pl_program_new(system, services);
    pl_lp_set_cost(program->lp, call->reference, 1);
    name_nodes(sheet->variables, "X", system, PL_TRANSITION);
    name_nodes(sheet->variables, "σ", system, PL_TRANSITION);
    for (guint i = 1; i <= system->n_varying_terms; i++) {
        pl_sheet_line(sheet->variables, "X[#%u]", i);
        pl_sheet_line(sheet->variables, "σ[#%u]", i);
    }
    name_nodes(sheet->constraints, "f", system, PL_PLACE);
    for (guint i = 0; i < program->limits->len; i++)
        name_limit(sheet->constraints, system, pl_program_limit(program, i));
    const PlConflicts *conflicts = pl_equal_conflicts(system);
    for (guint32 t = 0; t < system->n_transitions; t++)
        if (pl_conflict_members(conflicts, conflicts->set_of[t]).at[0] != t)
            pl_sheet_node_line(sheet->constraints, "w", system, PL_TRANSITION, t);
    double optimum;
    if (!pl_work_program(sheet, program->lp, &optimum, call->job, error))
        return FALSE;
    pl_work_throughput_bound(sheet, &system->transitions[call->reference], optimum);
    sheet->summary = g_strdup(
        _("X holds the throughputs, and m0 + C·σ is the mean marking. The constraints are the flow of each "
          "place (f), Little's law for its tokens (y) and its room (r), the servers (u), and the routing "
          "(w)."));
    return TRUE;
}

gboolean pl_work_enabling(const PlWorkingCall *call, PlSheet *sheet, GError **error)
{
    const PlSystem *system = call->system;
    const PlTransition *transition = &system->transitions[call->reference];
    if (!pl_method_check(&pl_method_structure, system, error))
        return FALSE;
    g_autoptr(PlLp) lp = pl_lp_new();
    pl_lp_add_columns(lp, 1 + system->n_transitions, 0, INFINITY);
    pl_lp_set_cost(lp, 0, 1);
    for (guint32 p = 0; p < system->n_places; p++) {
        const PlRow change = system->places[p].change;
        pl_lp_add_rows(lp, 1, -INFINITY, system->marking[p]);
        for (guint i = 0; i < change.n; i++)
            pl_lp_add(lp, p, 1 + change.at[i].node, -change.at[i].weight);
    }
    pl_nodes_add(&pl_sheet_line(sheet->variables, "k")->transitions, call->reference);
    name_nodes(sheet->variables, "σ", system, PL_TRANSITION);
    name_nodes(sheet->constraints, "y", system, PL_PLACE);
    double room = INFINITY;
    for (guint i = 0; i < transition->inputs.n; i++) {
        const PlEntry arc = transition->inputs.at[i];
        pl_lp_add(lp, arc.node, 0, arc.weight);
        if (system->places[arc.node].capacity != PL_INFINITE)
            room = fmin(room, (double)system->places[arc.node].capacity / arc.weight);
    }
    double optimum;
    if (!pl_work_program(sheet, lp, &optimum, call->job, error))
        return FALSE;
    pl_sheet_result(sheet, g_strdup_printf(_("Structural enabling bound of %s"), transition->name),
                    floor(fmin(optimum, room)), PL_BOUND);
    sheet->summary = g_strdup_printf(
        _("Maximise k subject to k·Pre[t] ≤ m0 + C·σ and σ ≥ 0. The optimum is %s. The bound is its whole "
          "part, or what the capacities of the inputs allow if that is less."),
        pl_sheet_number_text(optimum).text);
    return TRUE;
}
