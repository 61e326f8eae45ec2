/* The classical theorems speak of the net without its timing, where any enabled transition may fire. They
 * carry over to a plain equal-conflict net, because there priorities and delays only change the order of
 * independent firings; provided that each choice is left to chance, and that immediates cannot keep the rest
 * of the net waiting for ever. */
#include "analysis/structure/liveness/liveness.h"

#include "analysis/base/union-find.h"
#include "analysis/structure/classes/arc-classes.h"
#include "analysis/structure/classes/conflicts.h"
#include "analysis/structure/classes/visit-ratios.h"
#include "analysis/structure/liveness/choice-free.h"
#include "analysis/structure/liveness/deadlock.h"
#include "analysis/structure/liveness/siphons.h"
#include "analysis/structure/method.h"
#include "analysis/structure/net-graph.h"
#include "analysis/structure/semiflows/cover.h"
#include "analysis/structure/semiflows/semiflows.h"
#include "analysis/system/builder.h"
#include "analysis/system/firing-time.h"
#include "analysis/system/origins.h"
#include "analysis/system/timing.h"
#include <glib/gi18n.h>

/* Liveness is decided on every edit, so its searches are limited. */
enum {
    MAX_SIPHONS = 2000,            /* beyond one for each place */
    MAX_NODES_FOR_PROGRAMS = 1000, /* for the proof that no marking is dead */
    MAX_NODES_WHEN_NOT_LIVE = 100, /* for that proof where it adds little */
};

typedef struct {
    const PlSystem *system;
    const PlSystem *drawn; /* the same with its capacities, in place of their complementary places */
    PlLiveness *result;
    PlJob *job;
    gboolean equal_conflict, ordinary;
    gboolean all_exponential;             /* then the timing forbids nothing */
    gboolean conservative_and_consistent; /* conservative and consistent */
    guint n_components;                   /* connected components that have a transition */
    gboolean components_are_timed;        /* each has a timed transition */
} Analysis;

static gboolean is_decided(const Analysis *analysis)
{
    return analysis->result->status != PL_LIVENESS_UNDECIDED;
}

static void count_components(Analysis *analysis)
{
    const PlSystem *system = analysis->system;
    g_autofree guint32 *components = pl_sets_new(system->n_transitions);
    for (guint32 p = 0; p < system->n_places; p++) {
        const PlRow rows[] = {system->places[p].consumers, system->places[p].producers};
        for (guint side = 0; side < 2; side++)
            for (guint i = 0; i < rows[side].n; i++)
                pl_sets_join(components, rows[rows[0].n ? 0 : 1].at[0].node, rows[side].at[i].node);
    }
    g_autofree guint8 *timed = g_new0(guint8, system->n_transitions);
    for (guint32 t = 0; t < system->n_transitions; t++)
        timed[pl_sets_find(components, t)] |= (guint8)pl_is_timed(&system->transitions[t]);
    analysis->components_are_timed = TRUE;
    for (guint32 t = 0; t < system->n_transitions; t++) {
        analysis->n_components += components[t] == t;
        analysis->components_are_timed &= components[t] != t || timed[t];
    }
}

/* TRUE when every run of immediates ends: each drains a place that only earlier ones refill. */
static gboolean immediates_terminate(const PlSystem *system)
{
    g_autofree guint32 *n_producers = g_new0(guint32, system->n_places);
    g_autofree guint8 *may_repeat = g_new(guint8, system->n_transitions);
    g_auto(PlNodes) finite_places = {0};
    for (guint32 t = 0; t < system->n_transitions; t++) {
        const PlRow change = system->transitions[t].change;
        may_repeat[t] = !pl_is_timed(&system->transitions[t]);
        for (guint i = 0; may_repeat[t] && i < change.n; i++)
            n_producers[change.at[i].node] += change.at[i].weight > 0;
    }
    for (guint32 p = 0; p < system->n_places; p++)
        if (n_producers[p] == 0)
            pl_nodes_add(&finite_places, p);
    while (finite_places.n) {
        const PlRow consumers = system->places[finite_places.at[--finite_places.n]].change;
        for (guint k = 0; k < consumers.n; k++) {
            const guint32 t = consumers.at[k].node;
            const PlRow change = system->transitions[t].change;
            for (guint i = 0; may_repeat[t] && i < change.n; i++)
                if (change.at[i].weight > 0 && --n_producers[change.at[i].node] == 0)
                    pl_nodes_add(&finite_places, change.at[i].node);
            may_repeat[t] = FALSE;
        }
    }
    return !memchr(may_repeat, TRUE, system->n_transitions);
}

/* Concludes from a theorem that the net without its timing is live. */
static void conclude_live(Analysis *analysis, const char *code, const char *theorem)
{
    analysis->result->deadlock_free = TRUE;
    if ((analysis->conservative_and_consistent &&
         (analysis->n_components == 1 || analysis->components_are_timed)) ||
        immediates_terminate(analysis->system)) {
        analysis->result->status = PL_LIVENESS_LIVE;
        pl_witness_explain(&analysis->result->reason, code, "%s", theorem);
    } else {
        pl_witness_explain(&analysis->result->reason, "immediates-may-starve",
                           _("the net would be live without its timing, but immediate "
                             "transitions may fire for ever and keep the others waiting"));
    }
}

static gboolean has_priority_over(const PlTransition *a, const PlTransition *b)
{
    return !pl_is_timed(a) && (pl_is_timed(b) || a->priority > b->priority);
}

/* Concludes that the net is not live, and returns FALSE. */
static gboolean refute_by_priority(Analysis *analysis, guint32 preempted, guint32 preempting)
{
    const PlTransition *transitions = analysis->system->transitions;
    PlWitness *reason = &analysis->result->reason;
    analysis->result->status = PL_LIVENESS_NOT_LIVE;
    pl_nodes_add(&reason->transitions, preempted);
    pl_nodes_add_row(&reason->places, transitions[preempted].inputs);
    pl_witness_explain(reason, "preempted-transition",
                       _("%s never fires, because %s has the same inputs and always goes first"),
                       transitions[preempted].name, transitions[preempting].name);
    return FALSE;
}

/* Whether a transition can win a race against any other such, and lose it: its time can be arbitrarily short,
 * and is never 0. One with no timing yet is judged as in an untimed net. */
static gboolean can_win_or_lose(const PlTransition *transition)
{
    if (transition->distribution)
        return pl_time_least(transition) == 0 && !pl_time_is_discrete(transition);
    return transition->timing == PL_UNTIMED || pl_timing_info(transition->timing)->memoryless;
}

/* In a plain net, a transition never fires if one with the same inputs goes before it. Returns whether every
 * choice between equal inputs is left to chance. */
static gboolean check_choices(Analysis *analysis)
{
    const PlSystem *system = analysis->system;
    const PlConflicts *conflicts = pl_input_conflicts(system);
    gboolean by_chance = TRUE;
    for (guint32 t = 0; t < system->n_transitions; t++) {
        const guint32 set = conflicts->set_of[t], first = conflicts->members[conflicts->first[set]];
        const PlTransition *a = &system->transitions[t], *b = &system->transitions[first];
        by_chance &= can_win_or_lose(a) || pl_conflict_size(conflicts, set) == 1;
        if (has_priority_over(a, b))
            return refute_by_priority(analysis, first, t);
        if (has_priority_over(b, a))
            return refute_by_priority(analysis, t, first);
    }
    return by_chance;
}

/* A live, conservative and consistent net has rank(C) below the number of equal conflict sets in each
 * component. For a free-choice net with no unmarked siphon that is also enough (Desel & Esparza 1995; Teruel
 * & Silva 1996). */
static gboolean apply_rank_theorem(Analysis *analysis, GError **error)
{
    const PlRankCondition *condition = pl_rank_condition(analysis->system, analysis->job, error);
    if (!condition)
        return FALSE;
    const guint allowed = condition->transitions - condition->choices - analysis->n_components;
    if (condition->rank > allowed) {
        analysis->result->status = PL_LIVENESS_NOT_LIVE;
        pl_blame_choices(analysis->system, NULL, &analysis->result->reason);
        pl_witness_explain(
            &analysis->result->reason, "rank-theorem",
            _("free choices can send tokens where they wait for ever: rank(C) is %u, and a live net "
              "allows %u (the rank theorem)"),
            condition->rank, allowed);
    } else if (analysis->equal_conflict && analysis->ordinary) {
        conclude_live(analysis, "rank-theorem",
                      _("it is free choice, conservative and consistent, meets the rank condition, and "
                        "has no unmarked siphon (the rank theorem)"));
    }
    return TRUE;
}

/* No firing disables another in a choice-free net, so one run decides it. */
static gboolean apply_choice_free_theorem(Analysis *analysis, GError **error)
{
    const PlSystem *system = analysis->system;
    const PlSemiflows *semiflows = pl_few_semiflows(system, PL_TRANSITION, analysis->job, error);
    if (!semiflows || !semiflows->complete || semiflows->n != analysis->n_components)
        return semiflows != NULL;
    PlWitness *reason = &analysis->result->reason;
    const PlLivenessStatus status =
        pl_choice_free_liveness(system, semiflows, &reason->transitions, analysis->job);
    if (status == PL_LIVENESS_LIVE) {
        conclude_live(analysis, "choice-free-theorem",
                      _("it is choice-free, and has enough tokens to fire its T-semiflow once"));
    } else if (status == PL_LIVENESS_NOT_LIVE) {
        analysis->result->status = PL_LIVENESS_NOT_LIVE;
        g_autofree char *names = pl_nodes_names(system, PL_TRANSITION, reason->transitions);
        pl_witness_explain(reason, "choice-free-theorem",
                           _("there are too few tokens to complete one cycle: the net stops at %s"), names);
    }
    return pl_job_continues(analysis->job, error);
}

static gboolean is_within(PlRow small, PlRow large)
{
    for (guint i = 0; i < small.n; i++)
        if (!pl_row_weight(large, small.at[i].node))
            return FALSE;
    return TRUE;
}

/* Of two places that share an output transition, one has all the outputs of the other. FALSE too once the job
 * is cancelled. */
static gboolean is_asymmetric_choice(const PlSystem *system, const PlJob *job)
{
    for (guint32 t = 0; t < system->n_transitions; t++) {
        const PlRow inputs = system->transitions[t].inputs;
        for (guint i = 0; i < inputs.n; i++) {
            if (!pl_job_continues(job, NULL))
                return FALSE;
            for (guint k = 0; k < i; k++) {
                const PlRow a = system->places[inputs.at[i].node].consumers;
                const PlRow b = system->places[inputs.at[k].node].consumers;
                if (a.n <= b.n ? !is_within(a, b) : !is_within(b, a))
                    return FALSE;
            }
        }
    }
    return TRUE;
}

/* An ordinary net in which every siphon holds a marked trap has no deadlock. With asymmetric choice it is
 * live, and a free-choice net is live only then (Commoner's theorem; Hack 1972). */
static gboolean apply_siphon_theorems(Analysis *analysis, GError **error)
{
    const PlSystem *system = analysis->system;
    PlJob job = *analysis->job;
    job.limits.max_semiflows = MAX_SIPHONS + system->n_places;
    const PlPlaceSets *siphons = pl_minimal_sets(system, PL_SIPHON, &job, error);
    if (!siphons)
        return FALSE;
    for (guint k = 0; k < siphons->n; k++) {
        const PlNodes siphon = siphons->at[k];
        if (pl_places_marked(system, siphons->inner[k]) || system->places[siphon.at[0]].consumers.n == 0)
            continue;
        if (analysis->equal_conflict) {
            g_autofree char *names = pl_nodes_names(system, PL_PLACE, siphon);
            analysis->result->status = PL_LIVENESS_NOT_LIVE;
            analysis->result->reason.places = pl_nodes_copy(siphon);
            pl_witness_explain(
                &analysis->result->reason, "commoner-theorem",
                _("the siphon of %s holds no marked trap, so it can lose all its tokens for good "
                  "(Commoner's theorem)"),
                names);
        }
        return TRUE;
    }
    analysis->result->deadlock_free |= siphons->complete;
    if (siphons->complete &&
        (analysis->equal_conflict || (analysis->all_exponential && is_asymmetric_choice(system, &job))))
        conclude_live(analysis, "commoner-theorem",
                      _("every siphon holds a marked trap, and its choices are free or asymmetric "
                        "(Commoner's theorem)"));
    return pl_job_continues(&job, error);
}

static gboolean has_circuit(const PlSystem *system)
{
    g_autoptr(PlDigraph) graph = pl_net_graph(system);
    guint n_components;
    g_free(pl_digraph_components(graph, &n_components));
    return n_components < graph->n_vertices;
}

/* The theorem has counted the circuits through free room too, but the user sees only those drawn. */
static const char *explain_live_marked_graph(const Analysis *analysis)
{
    const gboolean has_capacities = analysis->system != analysis->drawn;
    if (!has_circuit(analysis->drawn))
        return has_capacities
                   ? _("it is a marked graph with no circuit, and its capacities never block it for good")
                   : _("it is a marked graph with no circuit, so its sources feed every transition");
    return has_capacities ? _("it is a marked graph, every circuit holds a token, and its capacities never "
                              "block it for good")
                          : _("it is a marked graph, and every circuit holds a token");
}

/* For a plain net with no dead transition. */
static gboolean apply_theorems(Analysis *analysis, GError **error)
{
    const PlSystem *system = analysis->system;
    const gboolean by_chance = check_choices(analysis);
    if (is_decided(analysis))
        return TRUE;
    const PlCover *conservative = pl_quick_cover(system, PL_COVER_CONSERVATIVE, analysis->job, error);
    const PlCover *consistent =
        conservative ? pl_quick_cover(system, PL_COVER_CONSISTENT, analysis->job, error) : NULL;
    if (!consistent)
        return FALSE;
    analysis->conservative_and_consistent = conservative->uncovered.n == 0 && consistent->uncovered.n == 0;
    analysis->equal_conflict = by_chance && pl_is_equal_conflict(system, NULL);
    analysis->ordinary = pl_is_ordinary(system, NULL);
    analysis->all_exponential = pl_system_uses_only(system, PL_FEATURE_EXPONENTIAL, NULL);
    count_components(analysis);

    if (pl_is_marked_graph(system, NULL)) {
        conclude_live(analysis, "marked-circuits", explain_live_marked_graph(analysis));
        return TRUE;
    }
    if (analysis->conservative_and_consistent && (analysis->equal_conflict || analysis->all_exponential) &&
        !apply_rank_theorem(analysis, error))
        return FALSE;
    if (is_decided(analysis) || analysis->result->deadlock_free)
        return TRUE;
    if (analysis->conservative_and_consistent && pl_is_choice_free(system, NULL))
        return apply_choice_free_theorem(analysis, error);
    return !analysis->ordinary || apply_siphon_theorems(analysis, error);
}

/* The same behaviour with each capacity written as a complementary place, which holds the free room and has
 * the limited place for its origin. */
static PlSystem *without_capacities(const PlSystem *system)
{
    if (!(system->features & PL_FEATURE_CAPACITY))
        return pl_system_ref(system);

    g_autoptr(PlBuilder) builder = pl_builder_new_from(system);
    for (guint32 p = 0; p < system->n_places; p++) {
        const PlPlace *place = &system->places[p];
        if (place->capacity == PL_INFINITE)
            continue;
        g_autofree char *name = g_strdup_printf(_("the free room in %s"), place->name);
        const guint32 complement = pl_builder_add_place(
            builder, &(PlPlace){.name = name, .tokens = place->capacity - place->tokens});
        pl_builder_set_parent(builder, PL_PLACE, complement, system, p);
        pl_builder_place(builder, p)->capacity = PL_INFINITE;
        for (guint i = 0; i < place->change.n; i++) {
            const PlEntry change = place->change.at[i];
            pl_builder_add_arc(builder, change.weight > 0 ? PL_ARC_INPUT : PL_ARC_OUTPUT, complement,
                               change.node, ABS(change.weight));
        }
    }
    return pl_builder_finish(builder, NULL);
}

static gboolean refute_by_repetitiveness(const PlSystem *system, PlLiveness *result, PlJob *job,
                                         GError **error)
{
    const PlCover *repetitive = pl_quick_cover(system, PL_COVER_REPETITIVE, job, error);
    if (!repetitive || !repetitive->complete || repetitive->uncovered.n == 0)
        return repetitive != NULL;
    g_autofree char *names = pl_nodes_names(system, PL_TRANSITION, repetitive->uncovered);
    result->status = PL_LIVENESS_NOT_LIVE;
    result->reason.transitions = pl_nodes_copy(repetitive->uncovered);
    pl_witness_explain(&result->reason, "not-repetitive",
                       _("%s can fire only finitely often: no cycle of firings gives back the tokens used"),
                       names);
    return TRUE;
}

/* `system` is `drawn` without its capacities. */
static gboolean decide_by_theorems(const PlSystem *system, const PlSystem *drawn, PlLiveness *result,
                                   PlJob *job, GError **error)
{
    if (pl_find_dead_transitions(system, &result->reason)) {
        result->status = PL_LIVENESS_NOT_LIVE;
        return TRUE;
    }
    if (!refute_by_repetitiveness(system, result, job, error))
        return FALSE;
    if (result->status != PL_LIVENESS_UNDECIDED || !pl_is_plain(system, NULL))
        return TRUE;
    return apply_theorems(&(Analysis){.system = system, .drawn = drawn, .result = result, .job = job}, error);
}

/* A net that never stops, and fires in fixed positive proportions, is live. */
static gboolean decide_by_deadlocks(const PlSystem *system, PlLiveness *result, PlJob *job, GError **error)
{
    const guint max_nodes =
        result->status == PL_LIVENESS_NOT_LIVE ? MAX_NODES_WHEN_NOT_LIVE : MAX_NODES_FOR_PROGRAMS;
    if (!result->deadlock_free && system->n_places + system->n_transitions <= max_nodes &&
        !pl_prove_deadlock_free(system, &result->deadlock_free, job, error))
        return FALSE;
    if (!result->deadlock_free || result->status != PL_LIVENESS_UNDECIDED)
        return TRUE;
    const PlVisitRatios *visits = pl_visit_ratios(system, job, NULL);
    if (visits && visits->all_positive) {
        result->status = PL_LIVENESS_LIVE;
        pl_witness_explain(
            &result->reason, "deadlock-free-with-visit-ratios",
            _("it can reach no dead marking, and all its transitions fire in fixed proportions"));
    }
    return pl_job_continues(job, error);
}

static void explain_undecided(const PlSystem *system, PlLiveness *result)
{
    g_auto(PlWitness) obstacle = {0};
    if (pl_is_plain(system, &obstacle) && pl_is_free_choice(system, &obstacle))
        pl_witness_explain(&result->reason, "no-theorem",
                           _("its delays or its size put it beyond the theorems"));
    else
        /* Translators: %s is a cause, such as "t1 has a guard". */
        pl_witness_explain(&result->reason, obstacle.reason, _("no theorem settles this net, since %s"),
                           obstacle.text);
}

static void liveness_free(gpointer data)
{
    PlLiveness *liveness = data;
    pl_witness_clear(&liveness->reason);
    g_free(liveness);
}

static gboolean decide(const PlSystem *system, PlLiveness *result, PlJob *job, GError **error)
{
    g_autoptr(PlSystem) unlimited = without_capacities(system);
    if (!decide_by_theorems(unlimited, system, result, job, error) ||
        !decide_by_deadlocks(system, result, job, error))
        return FALSE;
    PlNodes *places = &result->reason.places;
    for (guint i = 0; i < places->n; i++)
        if (places->at[i] >= system->n_places)
            places->at[i] = pl_origin(unlimited, PL_PLACE, places->at[i]).parent;
    pl_nodes_sort(places);
    if (!result->reason.text)
        explain_undecided(system, result);

    if (result->status != PL_LIVENESS_LIVE || !pl_is_plain(system, NULL) || !pl_is_free_choice(system, NULL))
        return TRUE;
    const PlCover *bounded = pl_quick_cover(system, PL_COVER_BOUNDED, job, error);
    result->live_bounded_free_choice = bounded && bounded->uncovered.n == 0;
    return bounded != NULL;
}

static gpointer find_liveness(const PlSystem *system, G_GNUC_UNUSED guint64 argument, PlJob *job,
                              GError **error)
{
    PlLiveness *result = g_new0(PlLiveness, 1);
    if (system->n_transitions == 0)
        pl_witness_explain(&result->reason, "no-transition", _("the net has no transition"));
    else if (system->features & PL_FEATURE_VARYING_ARC)
        explain_undecided(system, result);
    else if (!decide(system, result, job, error))
        g_clear_pointer(&result, liveness_free);
    return result;
}

const PlLiveness *pl_liveness(const PlSystem *system, PlJob *job, GError **error)
{
    static const PlAnalysis analysis = {PL_SCOPE_ALL, find_liveness, liveness_free};
    if (system->features & PL_FEATURE_VARYING_ARC)
        return pl_system_result(system, &analysis, 0, job, error);
    return pl_structure_result(system, &analysis, 0, job, error);
}
