#include "analysis/structure/classes/classes.h"

#include "analysis/structure/classes/arc-classes.h"
#include "analysis/structure/classes/conflicts.h"
#include "analysis/structure/classes/dssp.h"
#include "analysis/structure/classes/visit-ratios.h"
#include "analysis/structure/semiflows/cover.h"

static const struct {
    PlClassInfo info;
    gboolean (*test)(const PlSystem *system, PlWitness *why); /* for those that one look decides */
} classes[PL_N_CLASSES] = {
    {{"ordinary", "Ordinary", "every arc has weight 1"}, pl_is_ordinary},
    {{"state-machine", "State machine", "each transition has one input and one output"}, pl_is_state_machine},
    {{"marked-graph", "Marked graph", "each place has one input and one output"}, pl_is_marked_graph},
    {{"choice-free", "Choice-free", "no place has two output transitions"}, pl_is_choice_free},
    {{"free-choice", "Free choice", "ordinary, and rivals have the same input places"}, pl_is_free_choice},
    {{"equal-conflict", "Equal conflict", "rivals have the same input arcs"}, pl_is_equal_conflict},
    {{"mono-t-semiflow", "Mono-T-semiflow", "bounded, and one T-semiflow holds every transition"}, NULL},
    {{"frt", "FRT", "free choices alone fix how often each transition fires"}, NULL},
    {{"dssp", "DSSP", "one-token state machines joined by private buffers"}, NULL},
    {{"conservative", "Conservative", "P-semiflows cover every place"}, NULL},
    {{"consistent", "Consistent", "T-semiflows cover every transition"}, NULL},
    {{"structurally-bounded", "Structurally bounded", "bounded from every initial marking"}, NULL},
    {{"strongly-connected", "Strongly connected", "a path leads from each node to every other"},
     pl_is_strongly_connected},
};

const PlClassInfo *pl_class_info(PlClass class)
{
    return &classes[class].info;
}

/* These fill in `why` when the net is not in the class, and return FALSE only on an error. */
static gboolean test_cover(const PlSystem *system, PlCoverKind kind, PlWitness *why, PlJob *job,
                           GError **error)
{
    const PlCover *cover = pl_cover(system, kind, job, error);
    if (!cover || cover->uncovered.n == 0 || why->text)
        return cover != NULL;
    const gboolean transitions = kind == PL_COVER_CONSISTENT;
    g_autofree char *names = pl_nodes_names(system, transitions ? PL_TRANSITION : PL_PLACE, cover->uncovered);
    *(transitions ? &why->transitions : &why->places) = pl_nodes_copy(cover->uncovered);
    if (kind == PL_COVER_BOUNDED)
        pl_witness_say(why, "from some initial marking, tokens can pile up in %s", names);
    else
        pl_witness_say(why, "no %s-semiflow covers %s", transitions ? "T" : "P", names);
    return TRUE;
}

static gboolean test_rank(const PlSystem *system, PlClass class, PlWitness *why, PlJob *job, GError **error)
{
    const PlRankCondition *condition = pl_rank_condition(system, job, error);
    if (!condition || !test_cover(system, PL_COVER_CONSISTENT, why, job, error) ||
        !test_cover(system, PL_COVER_CONSERVATIVE, why, job, error))
        return FALSE;
    if (why->text)
        return TRUE;
    const guint cycles = condition->transitions - condition->rank;
    if (cycles == 0) {
        pl_witness_say(why, "the net has no transition");
    } else if (class == PL_CLASS_MONO_T_SEMIFLOW && cycles > 1) {
        pl_blame_choices(system, NULL, why);
        pl_witness_say(why, "the net has %u independent T-semiflows", cycles);
    } else if (class == PL_CLASS_FRT && !condition->holds) {
        pl_blame_choices(system, cycles > condition->choices + 1 ? pl_input_conflicts(system) : NULL, why);
        pl_witness_say(why, "its rank is %u, but m − δ − 1 is %u", condition->rank,
                       condition->transitions - condition->choices - 1);
    }
    return TRUE;
}

static gboolean test_dssp(const PlSystem *system, PlMembership *membership, PlJob *job, GError **error)
{
    g_autoptr(GError) refusal = NULL;
    if (pl_dssp(system, job, &refusal) || !pl_job_continues(job, error))
        return !refusal;
    PlWitness *why = &membership->why_not;
    membership->undecided = refusal->code == PL_ERROR_LIMIT;
    pl_witness_say(why, "%s", refusal->message);
    guint count;
    const PlId *culprits = pl_error_culprits(refusal, &count);
    for (guint i = 0; i < count; i++) {
        if (pl_system_place_of(system, culprits[i]) != PL_NONE)
            pl_nodes_add(&why->places, pl_system_place_of(system, culprits[i]));
        else
            pl_nodes_add(&why->transitions, pl_system_transition_of(system, culprits[i]));
    }
    return TRUE;
}

static gboolean test_class(const PlSystem *system, PlClass class, PlMembership *membership, PlJob *job,
                           GError **error)
{
    PlWitness *why = &membership->why_not;
    switch (class) {
    case PL_CLASS_MONO_T_SEMIFLOW:
    case PL_CLASS_FRT:
        return test_rank(system, class, why, job, error);
    case PL_CLASS_DSSP:
        return test_dssp(system, membership, job, error);
    case PL_CLASS_CONSERVATIVE:
        return test_cover(system, PL_COVER_CONSERVATIVE, why, job, error);
    case PL_CLASS_CONSISTENT:
        return test_cover(system, PL_COVER_CONSISTENT, why, job, error);
    case PL_CLASS_STRUCTURALLY_BOUNDED:
        return test_cover(system, PL_COVER_BOUNDED, why, job, error);
    default:
        classes[class].test(system, why);
        return TRUE;
    }
}

static void membership_free(gpointer data)
{
    PlMembership *membership = data;
    pl_witness_clear(&membership->why_not);
    g_free(membership);
}

static gpointer find_membership(const PlSystem *system, guint64 class, PlJob *job, GError **error)
{
    PlMembership *membership = g_new0(PlMembership, 1);
    if (system->n_places + system->n_transitions == 0) {
        pl_witness_say(&membership->why_not, "the net is empty");
    } else if (!test_class(system, (PlClass) class, membership, job, error)) {
        membership_free(membership);
        return NULL;
    }
    membership->holds = !membership->why_not.text;
    return membership;
}

const PlMembership *pl_class_membership(const PlSystem *system, PlClass class, PlJob *job, GError **error)
{
    static const PlAnalysis of_arcs = {PL_SCOPE_ARCS, find_membership, membership_free};
    static const PlAnalysis of_tokens = {PL_SCOPE_ALL, find_membership, membership_free};
    return pl_system_result(system, class == PL_CLASS_DSSP ? &of_tokens : &of_arcs, class, job, error);
}
