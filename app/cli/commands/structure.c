/* structure: semiflows, components, bounds, classes and liveness; siphons, traps and implicit places. */
#include <glib/gi18n.h>
#include <math.h>

#include "analysis/structure/classes/classes.h"
#include "analysis/structure/classes/conflicts.h"
#include "analysis/structure/classes/visit-ratios.h"
#include "analysis/structure/liveness/enabling.h"
#include "analysis/structure/liveness/implicit.h"
#include "analysis/structure/liveness/liveness.h"
#include "analysis/structure/liveness/siphons.h"
#include "analysis/structure/semiflows/components.h"
#include "analysis/system/features.h"
#include "app/cli/commands/commands.h"
#include "app/cli/free-relation-output.h"
#include "app/cli/table.h"

/* What the chosen parts have found; the rest is NULL. */
typedef struct {
    const PlCall *call;
    const PlSystem *system;
    const PlSemiflows *p_semiflows, *t_semiflows;
    const PlComponents *components;
    const double *enabling_bounds, *place_bounds;
    const PlRankCondition *rank;
    const PlVisitRatios *visits;
    GError *no_visits;
    const PlMembership *classes[PL_N_CLASSES];
    const PlLiveness *liveness;
    const PlPlaceSets *siphons, *traps;
    const PlImplicit *implicit;
    PlFreeRelation *relation;
} Findings;

typedef enum {
    P_SEMIFLOWS,
    T_SEMIFLOWS,
    COMPONENTS,
    BOUNDS,
    VISIT_RATIOS,
    CLASSES,
    LIVENESS,
    SIPHONS, /* this and the rest come only on request */
    TRAPS,
    FREE_RELATION,
    IMPLICIT,
    N_PARTS,
} Part;

static const char *const part_names[] = {
    "p-semiflows",     "t-semiflows", "p-components", "bounds", "visit-ratios",
    "classes",         "liveness",    "siphons",      "traps",  "t-semiflow-classes",
    "implicit-places", NULL};

static gboolean find_visit_ratios(Findings *found, GError **error)
{
    PlJob *job = found->call->job;
    found->visits = pl_visit_ratios(found->system, job, &found->no_visits);
    return pl_job_continues(job, error) && (found->rank = pl_rank_condition(found->system, job, error));
}

static gboolean find(Findings *found, Part part, GError **error)
{
    const PlSystem *system = found->system;
    PlJob *job = found->call->job;
    switch (part) {
    case P_SEMIFLOWS:
        return (found->p_semiflows = pl_semiflows(system, PL_PLACE, job, error)) != NULL;
    case T_SEMIFLOWS:
        return (found->t_semiflows = pl_semiflows(system, PL_TRANSITION, job, error)) != NULL;
    case COMPONENTS:
        return (found->components = pl_p_components(system, job, error)) != NULL;
    case BOUNDS:
        return (found->enabling_bounds = pl_enabling_bounds(system, job, error)) &&
               (found->place_bounds = pl_place_bounds(system, job, error));
    case VISIT_RATIOS:
        return find_visit_ratios(found, error);
    case CLASSES:
        for (PlClass class = 0; class < PL_N_CLASSES; class ++)
            if (!(found->classes[class] = pl_class_membership(system, class, job, error)))
                return FALSE;
        return TRUE;
    case LIVENESS:
        return (found->liveness = pl_liveness(system, job, error)) != NULL;
    case SIPHONS:
        return (found->siphons = pl_minimal_sets(system, PL_SIPHON, job, error)) != NULL;
    case TRAPS:
        return (found->traps = pl_minimal_sets(system, PL_TRAP, job, error)) != NULL;
    case FREE_RELATION:
        return (found->t_semiflows = pl_semiflows(system, PL_TRANSITION, job, error)) &&
               (found->relation = pl_free_relation_new(system, job, error));
    default:
        return (found->implicit = pl_implicit_places(system, job, error)) != NULL;
    }
}

/* Whether a part that was not asked for by name is left out, since marking-dependent arcs rule it out. */
static gboolean is_left_out(const Findings *found, Part part)
{
    return (found->system->features & PL_FEATURE_VARYING_ARC) && !pl_call_option(found->call, "only") &&
           part != P_SEMIFLOWS && part != BOUNDS && part != LIVENESS;
}

static gboolean is_complete(const Findings *found)
{
    return (!found->p_semiflows || found->p_semiflows->complete) &&
           (!found->t_semiflows || found->t_semiflows->complete) &&
           (!found->components || found->components->complete) &&
           (!found->siphons || found->siphons->complete) && (!found->traps || found->traps->complete);
}

static gboolean met_limit(const Findings *found, PlListLimit limit)
{
    return (found->p_semiflows && found->p_semiflows->limit == limit) ||
           (found->t_semiflows && found->t_semiflows->limit == limit) ||
           (found->components && found->components->limit == limit) ||
           (found->siphons && found->siphons->limit == limit) ||
           (found->traps && found->traps->limit == limit);
}

/* The visit ratio for each firing of the reference transition, unless that one stops firing. */
static double visit_ratio(const Findings *found, guint32 transition)
{
    const double unit = found->visits->ratio[found->call->reference];
    return found->visits->ratio[transition] / (unit > 0 ? unit : 1);
}

static const char *liveness_code(const PlLiveness *liveness)
{
    static const char *const names[] = {"undecided", "live", "not-live"};
    return names[liveness->status];
}

static void write_semiflows(const Findings *found, const char *key, const PlSemiflows *semiflows)
{
    PlJson *json = found->call->json;
    g_autoptr(GString) digits = g_string_new(NULL);
    pl_json_array(json, key);
    for (guint k = 0; k < semiflows->n; k++) {
        pl_json_object(json, NULL);
        for (guint i = 0; i < semiflows->at[k].n; i++) {
            const PlWeight term = semiflows->at[k].at[i];
            const char *name = pl_system_node_name(found->system, semiflows->kind, term.node);
            if (term.weight != 1)
                pl_integer_append(g_string_truncate(digits, 0), term.weight);
            pl_json_digits(json, name, term.weight == 1 ? "1" : digits->str);
        }
        pl_json_end(json);
    }
    pl_json_end(json);
}

static void write_components(const Findings *found)
{
    PlJson *json = found->call->json;
    pl_json_array(json, "p_components");
    for (guint k = 0; k < found->components->n; k++) {
        const PlSemiflow component = found->components->at[k];
        pl_json_array(json, NULL);
        for (guint i = 0; i < component.n; i++)
            pl_json_string(json, NULL, found->system->places[component.at[i].node].name);
        pl_json_end(json);
    }
    pl_json_end(json);
}

static void write_bounds(const Findings *found, const char *key, PlKind kind, const double *bounds,
                         guint count)
{
    PlJson *json = found->call->json;
    pl_json_object(json, key);
    for (guint32 node = 0; node < count; node++) {
        if (bounds[node] < 0x1p53)
            pl_json_integer(json, pl_system_node_name(found->system, kind, node), (gint64)bounds[node]);
        else
            pl_json_number(json, pl_system_node_name(found->system, kind, node), bounds[node]);
    }
    pl_json_end(json);
}

static void write_visit_ratios(const Findings *found)
{
    PlJson *json = found->call->json;
    if (found->visits) {
        pl_json_object(json, "visit_ratios");
        for (guint32 t = 0; t < found->system->n_transitions; t++)
            pl_json_number(json, found->system->transitions[t].name, visit_ratio(found, t));
        pl_json_end(json);
    } else {
        pl_json_null(json, "visit_ratios");
        pl_json_string(json, "no_visit_ratios", found->no_visits->message);
        pl_json_string(json, "no_visit_ratios_code", pl_error_reason(found->no_visits));
    }
    pl_json_object(json, "rank_condition");
    pl_json_integer(json, "rank", found->rank->rank);
    pl_json_integer(json, "transitions", found->rank->transitions);
    pl_json_integer(json, "choices", found->rank->choices);
    pl_json_boolean(json, "holds", found->rank->holds);
    pl_json_end(json);

    const PlConflicts *conflicts = pl_equal_conflicts(found->system);
    pl_json_array(json, "equal_conflicts");
    for (guint32 set = 0; set < conflicts->n_sets; set++)
        if (pl_conflict_size(conflicts, set) > 1)
            pl_json_names(found->call->json, NULL, found->system, PL_TRANSITION,
                          pl_conflict_members(conflicts, set));
    pl_json_end(json);
}

static void write_classes(const Findings *found)
{
    PlJson *json = found->call->json;
    pl_json_array(json, "classes");
    for (PlClass class = 0; class < PL_N_CLASSES; class ++)
        if (found->classes[class]->holds)
            pl_json_string(json, NULL, pl_class_info(class)->id);
    pl_json_end(json);
    pl_json_object(json, "other_classes");
    for (PlClass class = 0; class < PL_N_CLASSES; class ++) {
        if (found->classes[class]->holds)
            continue;
        pl_json_object(json, pl_class_info(class)->id);
        pl_json_boolean(json, "decided", !found->classes[class]->undecided);
        pl_json_witness(json, found->system, &found->classes[class]->why_not);
        pl_json_end(json);
    }
    pl_json_end(json);
}

static void write_liveness(const Findings *found)
{
    PlJson *json = found->call->json;
    pl_json_object(json, "liveness");
    pl_json_string(json, "verdict", liveness_code(found->liveness));
    pl_json_boolean(json, "proven_deadlock_free", found->liveness->deadlock_free);
    pl_json_boolean(json, "live_bounded_free_choice", found->liveness->live_bounded_free_choice);
    pl_json_witness(json, found->system, &found->liveness->reason);
    pl_json_end(json);
}

static void write_sets(const Findings *found, const char *key, const PlPlaceSets *sets)
{
    pl_json_array(found->call->json, key);
    for (guint k = 0; k < sets->n; k++)
        pl_json_names(found->call->json, NULL, found->system, PL_PLACE, sets->at[k]);
    pl_json_end(found->call->json);
}

static void write_part(const Findings *found, Part part)
{
    switch (part) {
    case P_SEMIFLOWS:
        write_semiflows(found, "p_semiflows", found->p_semiflows);
        break;
    case T_SEMIFLOWS:
        write_semiflows(found, "t_semiflows", found->t_semiflows);
        break;
    case COMPONENTS:
        write_components(found);
        break;
    case BOUNDS:
        write_bounds(found, "enabling_bounds", PL_TRANSITION, found->enabling_bounds,
                     found->system->n_transitions);
        write_bounds(found, "place_bounds", PL_PLACE, found->place_bounds, found->system->n_places);
        break;
    case VISIT_RATIOS:
        write_visit_ratios(found);
        break;
    case CLASSES:
        write_classes(found);
        break;
    case LIVENESS:
        write_liveness(found);
        break;
    case SIPHONS:
        write_sets(found, "siphons", found->siphons);
        break;
    case TRAPS:
        write_sets(found, "traps", found->traps);
        break;
    case FREE_RELATION:
        pl_output_free_relation(found->call, found->relation);
        break;
    default:
        pl_json_names(found->call->json, "implicit_places", found->system, PL_PLACE, found->implicit->places);
    }
}

static void print_heading(const char *title, guint count, gboolean complete)
{
    pl_print(complete ? "%s: %s\n" : _("%s: %s (the list is incomplete)\n"), title, pl_count(count).text);
}

static void print_semiflows(const Findings *found, const char *title, const PlSemiflows *semiflows)
{
    print_heading(title, semiflows->n, semiflows->complete);
    for (guint k = 0; k < semiflows->n; k++) {
        g_autofree char *text =
            pl_semiflow_describe(found->system, semiflows->kind, semiflows->at[k], G_MAXUINT);
        pl_print("  %s\n", text);
    }
}

static void print_bounds(const Findings *found, const char *kind_name, const char *heading, PlKind kind,
                         const double *bounds, guint count)
{
    g_autoptr(PlTable) table = pl_table_new(kind_name, heading, NULL);
    for (guint32 node = 0; node < count; node++) {
        pl_table_text(table, pl_system_node_name(found->system, kind, node));
        pl_table_text(table, pl_number_above(bounds[node], 15).text);
    }
    pl_table_print(table);
}

static void print_visit_ratios(const Findings *found)
{
    const PlRankCondition *rank = found->rank;
    pl_print(_("Rank condition: rank(C) = %u %s m − δ − 1 = %u − %u − 1\n"), rank->rank,
             rank->holds ? "=" : "≠", rank->transitions, rank->choices);
    if (!found->visits) {
        pl_print(_("Visit ratios: %s\n"), found->no_visits->message);
        return;
    }
    g_autoptr(PlTable) table = pl_table_new(_("Transition"), _("Visit ratio"), NULL);
    for (guint32 t = 0; t < found->system->n_transitions; t++) {
        pl_table_text(table, found->system->transitions[t].name);
        pl_table_text(table, pl_ratio_text(visit_ratio(found, t)).text);
    }
    pl_table_print(table);
}

static void print_classes(const Findings *found)
{
    pl_print("%s\n", _("Classes"));
    for (PlClass class = 0; class < PL_N_CLASSES; class ++) {
        const PlMembership *membership = found->classes[class];
        if (membership->holds)
            pl_print("  %-21s %s\n", pl_class_info(class)->id, _("yes"));
        else
            pl_print("  %-21s %s: %s\n", pl_class_info(class)->id,
                     membership->undecided ? _("not decided") : _("no"), membership->why_not.text);
    }
}

static void print_liveness(const PlLiveness *liveness)
{
    static const char *const answers[] = {N_("not decided by structure"), N_("live"), N_("not live")};
    pl_print(_("Liveness: %s\n  %s\n"), _(answers[liveness->status]), liveness->reason.text);
    if (liveness->deadlock_free && liveness->status != PL_LIVENESS_LIVE)
        pl_print("  %s\n", _("it can reach no dead marking"));
}

static void print_sets(const Findings *found, const char *title, const PlPlaceSets *sets)
{
    print_heading(title, sets->n, sets->complete);
    for (guint k = 0; k < sets->n; k++) {
        g_autofree char *names =
            pl_system_list_names(found->system, PL_PLACE, sets->at[k].at, sets->at[k].n, G_MAXINT);
        pl_print(pl_places_marked(found->system, sets->at[k]) ? "  %s\n" : _("  %s (unmarked)\n"), names);
    }
}

static void print_components(const Findings *found)
{
    print_heading(_("P-components"), found->components->n, found->components->complete);
    if (found->p_semiflows && found->p_semiflows->n == found->components->n && found->components->n) {
        pl_print("  %s\n", _("every minimal P-semiflow is one"));
        return;
    }
    for (guint k = 0; k < found->components->n; k++) {
        g_autofree char *text =
            pl_semiflow_describe(found->system, PL_PLACE, found->components->at[k], G_MAXUINT);
        pl_print("  %s\n", text);
    }
}

static void print_implicit(const Findings *found)
{
    const PlNodes places = found->implicit->places;
    print_heading(_("Implicit places"), places.n, TRUE);
    for (guint i = 0; i < places.n; i++)
        pl_print(found->implicit->keeps_degrees[places.at[i]] ? "  %s\n"
                                                              : _("  %s (it may limit an enabling degree)\n"),
                 found->system->places[places.at[i]].name);
}

static void print_part(const Findings *found, Part part)
{
    const PlSystem *system = found->system;
    switch (part) {
    case P_SEMIFLOWS:
        print_semiflows(found, _("Minimal P-semiflows"), found->p_semiflows);
        break;
    case T_SEMIFLOWS:
        print_semiflows(found, _("Minimal T-semiflows"), found->t_semiflows);
        break;
    case COMPONENTS:
        print_components(found);
        break;
    case BOUNDS:
        print_bounds(found, _("Transition"), _("Enabling bound"), PL_TRANSITION, found->enabling_bounds,
                     system->n_transitions);
        pl_print("\n");
        print_bounds(found, _("Place"), _("Token bound"), PL_PLACE, found->place_bounds, system->n_places);
        break;
    case VISIT_RATIOS:
        print_visit_ratios(found);
        break;
    case CLASSES:
        print_classes(found);
        break;
    case LIVENESS:
        print_liveness(found->liveness);
        break;
    case SIPHONS:
        print_sets(found, _("Minimal siphons"), found->siphons);
        break;
    case TRAPS:
        print_sets(found, _("Minimal traps"), found->traps);
        break;
    case FREE_RELATION:
        pl_output_free_relation(found->call, found->relation);
        break;
    default:
        print_implicit(found);
    }
}

static void report(const Findings *found, Part first, Part end)
{
    const PlCall *call = found->call;
    for (Part part = first; part < end; part++) {
        if (is_left_out(found, part))
            continue;
        if (!call->json && part > first)
            pl_print("\n");
        if (call->json)
            write_part(found, part);
        else
            print_part(found, part);
    }
    if (call->json)
        pl_json_boolean(call->json, "complete", is_complete(found));
    if (call->json && !is_complete(found)) {
        pl_json_array(call->json, "limits_met");
        if (met_limit(found, PL_LIST_LIMIT_COUNT))
            pl_json_string(call->json, NULL, "max-semiflows");
        if (met_limit(found, PL_LIST_LIMIT_MEMORY))
            pl_json_string(call->json, NULL, "max-memory");
        pl_json_end(call->json);
    }
    if (is_left_out(found, T_SEMIFLOWS))
        pl_call_warn(call,
                     _("some arc weights depend on the marking: the P-semiflows and bounds hold for any "
                       "values of them, and the other parts, which need constant weights, are left out"));
    if (met_limit(found, PL_LIST_LIMIT_COUNT))
        pl_call_warn(call, _("a list is incomplete; --max-semiflows, now %s, raises the limit"),
                     pl_count(call->job->limits.max_semiflows).text);
    if (met_limit(found, PL_LIST_LIMIT_MEMORY))
        pl_call_warn(call, _("a list is incomplete for lack of memory; --max-memory is now %s MB"),
                     pl_count(call->job->limits.max_memory >> 20).text);
}

static gboolean run(const PlCall *call, GError **error)
{
    guint only = N_PARTS;
    if (!pl_call_choice(call, "only", part_names, &only, error) ||
        !pl_call_count(call, "max-semiflows", 1, 100000000, &call->job->limits.max_semiflows, error))
        return FALSE;
    const Part first = only < N_PARTS ? (Part)only : P_SEMIFLOWS;
    const Part end = only < N_PARTS ? first + 1 : pl_call_option(call, "all") ? N_PARTS : SIPHONS;

    Findings found = {.call = call, .system = call->system};
    gboolean done = TRUE;
    for (Part part = first; part < end && done; part++)
        done = is_left_out(&found, part) || find(&found, part, error);
    if (done)
        report(&found, first, end);
    g_clear_error(&found.no_visits);
    g_clear_pointer(&found.relation, pl_free_relation_free);
    return done;
}

static const PlOption options[] = {
    {"only", 0, "PART",
     N_("Compute just p-semiflows, t-semiflows, p-components, bounds, visit-ratios, classes, liveness, "
        "siphons, "
        "traps, t-semiflow-classes or implicit-places")},
    {"all", 0, NULL, N_("Also list the siphons, traps, classes of T-semiflows and implicit places")},
    {"max-semiflows", 0, "N", N_("The most semiflows, siphons or traps in one list")},
    {0},
};

const PlCommand pl_command_structure = {
    .name = "structure",
    .summary = N_("List semiflows, P-components, enabling bounds, visit ratios, classes and liveness"),
    .options = options,
    .run = run,
};
