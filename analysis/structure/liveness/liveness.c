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
#include "analysis/structure/net-graph.h"
#include "analysis/structure/semiflows/cover.h"
#include "analysis/structure/semiflows/semiflows.h"
#include "analysis/system/builder.h"

enum { MAX_SIPHONS = 2000, MAX_NODES_FOR_PROGRAMS = 1000, MAX_NODES_WHEN_NOT_LIVE = 100 };

typedef struct {
    const PlSystem *system;
    const PlSystem *drawn; /* the same with its capacities, in place of the places that stand for them */
    PlLiveness *result;
    PlJob *job;
    gboolean equal_conflict, ordinary;
    gboolean all_exponential; /* then the timing forbids nothing */
    gboolean well_covered;    /* conservative and consistent */
    guint n_parts;            /* connected parts that have a transition */
    gboolean parts_are_timed; /* each has a timed transition */
} Study;

static gboolean is_decided(const Study *study)
{
    return study->result->verdict != PL_LIVENESS_UNDECIDED;
}

static void count_parts(Study *study)
{
    const PlSystem *system = study->system;
    g_autofree guint32 *parts = pl_sets_new(system->n_transitions);
    for (guint32 p = 0; p < system->n_places; p++) {
        const PlRow rows[] = {system->places[p].consumers, system->places[p].producers};
        for (guint side = 0; side < 2; side++)
            for (guint i = 0; i < rows[side].n; i++)
                pl_sets_join(parts, rows[rows[0].n ? 0 : 1].at[0].node, rows[side].at[i].node);
    }
    g_autofree guint8 *timed = g_new0(guint8, system->n_transitions);
    for (guint32 t = 0; t < system->n_transitions; t++)
        timed[pl_sets_find(parts, t)] |= system->transitions[t].timing != PL_IMMEDIATE;
    study->parts_are_timed = TRUE;
    for (guint32 t = 0; t < system->n_transitions; t++) {
        study->n_parts += parts[t] == t;
        study->parts_are_timed &= parts[t] != t || timed[t];
    }
}

/* TRUE when every run of immediates ends: each drains a place that only earlier ones refill. */
static gboolean immediates_run_out(const PlSystem *system)
{
    g_autofree guint32 *refillers = g_new0(guint32, system->n_places);
    g_autofree guint8 *endless = g_new(guint8, system->n_transitions);
    g_auto(PlNodes) drying = {0};
    for (guint32 t = 0; t < system->n_transitions; t++) {
        const PlRow change = system->transitions[t].change;
        endless[t] = system->transitions[t].timing == PL_IMMEDIATE;
        for (guint i = 0; endless[t] && i < change.n; i++)
            refillers[change.at[i].node] += change.at[i].weight > 0;
    }
    for (guint32 p = 0; p < system->n_places; p++)
        if (refillers[p] == 0)
            pl_nodes_add(&drying, p);
    while (drying.n) {
        const PlRow drainers = system->places[drying.at[--drying.n]].change;
        for (guint k = 0; k < drainers.n; k++) {
            const guint32 t = drainers.at[k].node;
            const PlRow change = system->transitions[t].change;
            for (guint i = 0; endless[t] && i < change.n; i++)
                if (change.at[i].weight > 0 && --refillers[change.at[i].node] == 0)
                    pl_nodes_add(&drying, change.at[i].node);
            endless[t] = FALSE;
        }
    }
    return !memchr(endless, TRUE, system->n_transitions);
}

/* Concludes from a theorem that the net without its timing is live. */
static void conclude_live(Study *study, const char *theorem)
{
    study->result->deadlock_free = TRUE;
    if ((study->well_covered && (study->n_parts == 1 || study->parts_are_timed)) ||
        immediates_run_out(study->system)) {
        study->result->verdict = PL_LIVENESS_LIVE;
        pl_witness_say(&study->result->reason, "%s", theorem);
    } else {
        pl_witness_say(&study->result->reason, "the net would be live without its timing, but immediate "
                                               "transitions may fire for ever and keep the others waiting");
    }
}

static gboolean outranks(const PlTransition *a, const PlTransition *b)
{
    return a->timing == PL_IMMEDIATE && (b->timing != PL_IMMEDIATE || a->priority > b->priority);
}

/* In a plain net, a transition never fires if one with the same inputs goes before it. Returns whether every
 * choice between equal inputs is left to chance. */
static gboolean check_choices(Study *study)
{
    const PlSystem *system = study->system;
    const PlConflicts *conflicts = pl_input_conflicts(system);
    gboolean by_chance = TRUE;
    for (guint32 t = 0; t < system->n_transitions; t++) {
        const guint32 set = conflicts->set_of[t], rival = conflicts->members[conflicts->first[set]];
        const PlTransition *a = &system->transitions[t], *b = &system->transitions[rival];
        by_chance &= a->timing != PL_DETERMINISTIC || pl_conflict_size(conflicts, set) == 1;
        if (outranks(a, b) || outranks(b, a)) {
            PlWitness *reason = &study->result->reason;
            study->result->verdict = PL_LIVENESS_NOT_LIVE;
            pl_nodes_add(&reason->transitions, outranks(a, b) ? rival : t);
            pl_nodes_add_row(&reason->places, a->inputs);
            pl_witness_say(reason, "%s never fires, because %s has the same inputs and always goes first",
                           outranks(a, b) ? b->name : a->name, outranks(a, b) ? a->name : b->name);
            return FALSE;
        }
    }
    return by_chance;
}

/* A live, conservative and consistent net has rank(C) below the number of equal conflict sets in each part.
 * For a free-choice net with no unmarked siphon that is also enough (Desel & Esparza 1995; Teruel & Silva
 * 1996). */
static gboolean apply_rank_theorem(Study *study, GError **error)
{
    const PlRankCondition *condition = pl_rank_condition(study->system, study->job, error);
    if (!condition)
        return FALSE;
    const guint allowed = condition->transitions - condition->choices - study->n_parts;
    if (condition->rank > allowed) {
        study->result->verdict = PL_LIVENESS_NOT_LIVE;
        pl_blame_choices(study->system, NULL, &study->result->reason);
        pl_witness_say(&study->result->reason,
                       "free choices can send tokens where they wait for ever: rank(C) is %u, and a live net "
                       "allows %u (the rank theorem)",
                       condition->rank, allowed);
    } else if (study->equal_conflict && study->ordinary) {
        conclude_live(study, "it is free choice, conservative and consistent, meets the rank condition, and "
                             "has no unmarked siphon (the rank theorem)");
    }
    return TRUE;
}

/* No firing disables another in a choice-free net, so one run decides it. */
static gboolean apply_choice_free_theorem(Study *study, GError **error)
{
    const PlSystem *system = study->system;
    const PlSemiflows *semiflows = pl_few_semiflows(system, PL_TRANSITION, study->job, error);
    if (!semiflows || !semiflows->complete || semiflows->n != study->n_parts)
        return semiflows != NULL;
    PlWitness *reason = &study->result->reason;
    const PlLivenessStatus status =
        pl_choice_free_liveness(system, semiflows, &reason->transitions, study->job);
    if (status == PL_LIVENESS_LIVE) {
        conclude_live(study, "it is choice-free, and has enough tokens to fire its T-semiflow once");
    } else if (status == PL_LIVENESS_NOT_LIVE) {
        study->result->verdict = PL_LIVENESS_NOT_LIVE;
        g_autofree char *names = pl_nodes_names(system, PL_TRANSITION, reason->transitions);
        pl_witness_say(reason, "there are too few tokens to complete one cycle: the net stops at %s", names);
    }
    return pl_job_continues(study->job, error);
}

static gboolean is_within(PlRow small, PlRow large)
{
    for (guint i = 0; i < small.n; i++)
        if (!pl_row_weight(large, small.at[i].node))
            return FALSE;
    return TRUE;
}

/* Of two places that share an output transition, one has all the outputs of the other. */
static gboolean is_asymmetric_choice(const PlSystem *system)
{
    for (guint32 t = 0; t < system->n_transitions; t++) {
        const PlRow inputs = system->transitions[t].inputs;
        for (guint i = 0; i < inputs.n; i++) {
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
static gboolean apply_siphon_theorems(Study *study, GError **error)
{
    const PlSystem *system = study->system;
    PlJob job = *study->job;
    job.limits.max_semiflows = MAX_SIPHONS + system->n_places;
    const PlPlaceSets *siphons = pl_minimal_sets(system, PL_SIPHON, &job, error);
    if (!siphons)
        return FALSE;
    for (guint k = 0; k < siphons->n; k++) {
        const PlNodes siphon = siphons->at[k];
        if (pl_places_marked(system, siphons->inner[k]) || system->places[siphon.at[0]].consumers.n == 0)
            continue;
        if (study->equal_conflict) {
            g_autofree char *names = pl_nodes_names(system, PL_PLACE, siphon);
            study->result->verdict = PL_LIVENESS_NOT_LIVE;
            study->result->reason.places = pl_nodes_copy(siphon);
            pl_witness_say(&study->result->reason,
                           "the siphon of %s holds no marked trap, so it can lose all its tokens for good "
                           "(Commoner's theorem)",
                           names);
        }
        return TRUE;
    }
    study->result->deadlock_free |= siphons->complete;
    if (siphons->complete &&
        (study->equal_conflict || (study->all_exponential && is_asymmetric_choice(system))))
        conclude_live(study, "every siphon holds a marked trap, and its choices are free or asymmetric "
                             "(Commoner's theorem)");
    return TRUE;
}

static gboolean has_circuit(const PlSystem *system)
{
    g_autoptr(PlDigraph) graph = pl_net_graph(system);
    guint n_components;
    g_free(pl_digraph_components(graph, &n_components));
    return n_components < graph->n_vertices;
}

/* The theorem has counted the circuits through free room too, but the user sees only those drawn. */
static const char *why_marked_graph_lives(const Study *study)
{
    const gboolean has_capacities = study->system != study->drawn;
    if (!has_circuit(study->drawn))
        return has_capacities
                   ? "it is a marked graph with no circuit, and its capacities never block it for good"
                   : "it is a marked graph with no circuit, so its sources feed every transition";
    return has_capacities ? "it is a marked graph, every circuit holds a token, and its capacities never "
                            "block it for good"
                          : "it is a marked graph, and every circuit holds a token";
}

/* For a plain net with no dead transition. */
static gboolean apply_theorems(Study *study, GError **error)
{
    const PlSystem *system = study->system;
    const gboolean by_chance = check_choices(study);
    if (is_decided(study))
        return TRUE;
    const PlCover *conservative = pl_quick_cover(system, PL_COVER_CONSERVATIVE, study->job, error);
    const PlCover *consistent =
        conservative ? pl_quick_cover(system, PL_COVER_CONSISTENT, study->job, error) : NULL;
    if (!consistent)
        return FALSE;
    study->well_covered = conservative->uncovered.n == 0 && consistent->uncovered.n == 0;
    study->equal_conflict = by_chance && pl_is_equal_conflict(system, NULL);
    study->ordinary = pl_is_ordinary(system, NULL);
    study->all_exponential = TRUE;
    for (guint32 t = 0; t < system->n_transitions; t++)
        study->all_exponential &= system->transitions[t].timing == PL_EXPONENTIAL;
    count_parts(study);

    if (pl_is_marked_graph(system, NULL)) {
        conclude_live(study, why_marked_graph_lives(study));
        return TRUE;
    }
    if (study->well_covered && (study->equal_conflict || study->all_exponential) &&
        !apply_rank_theorem(study, error))
        return FALSE;
    if (is_decided(study) || study->result->deadlock_free)
        return TRUE;
    if (study->well_covered && pl_is_choice_free(system, NULL))
        return apply_choice_free_theorem(study, error);
    return !study->ordinary || apply_siphon_theorems(study, error);
}

/* The same behaviour with each capacity written as a place that holds the free room. The added places come
 * last, and `owners` gets the place of each. */
static PlSystem *without_capacities(const PlSystem *system, PlNodes *owners)
{
    for (guint32 p = 0; p < system->n_places; p++)
        if (system->places[p].capacity != PL_INFINITE)
            pl_nodes_add(owners, p);
    if (owners->n == 0)
        return pl_system_ref(system);

    g_autoptr(PlBuilder) builder = pl_builder_new_from(system);
    for (guint k = 0; k < owners->n; k++) {
        const PlPlace *place = &system->places[owners->at[k]];
        g_autofree char *name = g_strconcat("the free room in ", place->name, NULL);
        const guint32 room = pl_builder_add_place(
            builder, &(PlPlace){.name = name, .tokens = place->capacity - place->tokens});
        pl_builder_place(builder, owners->at[k])->capacity = PL_INFINITE;
        for (guint i = 0; i < place->change.n; i++) {
            const PlEntry change = place->change.at[i];
            pl_builder_add_arc(builder, change.weight > 0 ? PL_ARC_INPUT : PL_ARC_OUTPUT, room, change.node,
                               ABS(change.weight));
        }
    }
    return pl_builder_finish(builder, NULL);
}

static gboolean refute_by_wear(const PlSystem *system, PlLiveness *result, PlJob *job, GError **error)
{
    const PlCover *repetitive = pl_quick_cover(system, PL_COVER_REPETITIVE, job, error);
    if (!repetitive || !repetitive->complete || repetitive->uncovered.n == 0)
        return repetitive != NULL;
    g_autofree char *names = pl_nodes_names(system, PL_TRANSITION, repetitive->uncovered);
    result->verdict = PL_LIVENESS_NOT_LIVE;
    result->reason.transitions = pl_nodes_copy(repetitive->uncovered);
    pl_witness_say(&result->reason,
                   "%s can fire only finitely often: no cycle of firings gives back the tokens used", names);
    return TRUE;
}

/* `system` is `drawn` without its capacities. */
static gboolean judge(const PlSystem *system, const PlSystem *drawn, PlLiveness *result, PlJob *job,
                      GError **error)
{
    if (pl_find_dead_transitions(system, &result->reason)) {
        result->verdict = PL_LIVENESS_NOT_LIVE;
        return TRUE;
    }
    if (!refute_by_wear(system, result, job, error))
        return FALSE;
    if (result->verdict != PL_LIVENESS_UNDECIDED || !pl_is_plain(system, NULL))
        return TRUE;
    return apply_theorems(&(Study){.system = system, .drawn = drawn, .result = result, .job = job}, error);
}

/* A net that never stops, and fires in fixed positive proportions, is live. */
static gboolean judge_by_deadlocks(const PlSystem *system, PlLiveness *result, PlJob *job, GError **error)
{
    const guint most_nodes =
        result->verdict == PL_LIVENESS_NOT_LIVE ? MAX_NODES_WHEN_NOT_LIVE : MAX_NODES_FOR_PROGRAMS;
    if (!result->deadlock_free && system->n_places + system->n_transitions <= most_nodes &&
        !pl_prove_deadlock_free(system, &result->deadlock_free, job, error))
        return FALSE;
    if (!result->deadlock_free || result->verdict != PL_LIVENESS_UNDECIDED)
        return TRUE;
    const PlVisitRatios *visits = pl_visit_ratios(system, job, NULL);
    if (visits && visits->all_positive) {
        result->verdict = PL_LIVENESS_LIVE;
        pl_witness_say(&result->reason,
                       "it can reach no dead marking, and all its transitions fire in fixed proportions");
    }
    return pl_job_continues(job, error);
}

static void explain_doubt(const PlSystem *system, PlLiveness *result)
{
    g_auto(PlWitness) obstacle = {0};
    if (pl_is_plain(system, &obstacle) && pl_is_free_choice(system, &obstacle))
        pl_witness_say(&result->reason, "its delays or its size put it beyond the theorems");
    else
        pl_witness_say(&result->reason, "no theorem settles this net, since %s", obstacle.text);
}

static void liveness_free(gpointer data)
{
    PlLiveness *liveness = data;
    pl_witness_clear(&liveness->reason);
    g_free(liveness);
}

static gboolean decide(const PlSystem *system, PlLiveness *result, PlJob *job, GError **error)
{
    g_auto(PlNodes) owners = {0};
    g_autoptr(PlSystem) unlimited = without_capacities(system, &owners);
    if (!judge(unlimited, system, result, job, error) || !judge_by_deadlocks(system, result, job, error))
        return FALSE;
    PlNodes *places = &result->reason.places;
    for (guint i = 0; i < places->n; i++)
        if (places->at[i] >= system->n_places)
            places->at[i] = owners.at[places->at[i] - system->n_places];
    pl_nodes_sort(places);
    if (!result->reason.text)
        explain_doubt(system, result);

    if (result->verdict != PL_LIVENESS_LIVE || !pl_is_plain(system, NULL) || !pl_is_free_choice(system, NULL))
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
        pl_witness_say(&result->reason, "the net has no transition");
    else if (!decide(system, result, job, error))
        g_clear_pointer(&result, liveness_free);
    return result;
}

const PlLiveness *pl_liveness(const PlSystem *system, PlJob *job, GError **error)
{
    static const PlAnalysis analysis = {PL_SCOPE_ALL, find_liveness, liveness_free};
    return pl_system_result(system, &analysis, 0, job, error);
}
