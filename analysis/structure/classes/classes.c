#include "analysis/structure/classes/classes.h"

#include "analysis/structure/classes/arc-classes.h"
#include "analysis/structure/classes/conflicts.h"
#include "analysis/structure/classes/dssp.h"
#include "analysis/structure/classes/visit-ratios.h"
#include "analysis/structure/culprits.h"
#include "analysis/structure/method.h"
#include "analysis/structure/semiflows/cover.h"
#include <glib/gi18n.h>

static const struct {
    PlClassInfo info;
    gboolean (*test)(const PlSystem *system,
                     PlWitness *why); /* for those that the arcs decide in linear time */
} classes[PL_N_CLASSES] = {
    {{"ordinary", N_("Ordinary"), N_("every arc has weight 1")}, pl_is_ordinary},
    {{"state-machine", N_("State machine"), N_("each transition has one input and one output")},
     pl_is_state_machine},
    {{"marked-graph", N_("Marked graph"), N_("each place has one input and one output")}, pl_is_marked_graph},
    {{"choice-free", N_("Choice-free"), N_("no place has two output transitions")}, pl_is_choice_free},
    {{"free-choice", N_("Free choice"), N_("ordinary, and rivals have the same input places")},
     pl_is_free_choice},
    {{"equal-conflict", N_("Equal conflict"), N_("rivals have the same input arcs")}, pl_is_equal_conflict},
    {{"mono-t-semiflow", N_("Mono-T-semiflow"), N_("bounded, and one T-semiflow holds every transition")},
     NULL},
    {{"frt", N_("FRT"), N_("free choices alone fix how often each transition fires")}, NULL},
    {{"dssp", N_("DSSP"), N_("one-token state machines joined by private buffers")}, NULL},
    {{"conservative", N_("Conservative"), N_("P-semiflows cover every place")}, NULL},
    {{"consistent", N_("Consistent"), N_("T-semiflows cover every transition")}, NULL},
    {{"structurally-bounded", N_("Structurally bounded"), N_("bounded from every initial marking")}, NULL},
    {{"strongly-connected", N_("Strongly connected"), N_("a path leads from each node to every other")},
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
    if (transitions) {
        why->transitions = pl_nodes_copy(cover->uncovered);
        pl_witness_explain(why, "not-consistent", _("no T-semiflow covers %s"), names);
        return TRUE;
    }
    why->places = pl_nodes_copy(cover->uncovered);
    if (kind == PL_COVER_BOUNDED)
        pl_witness_explain(why, "not-structurally-bounded",
                           _("from some initial marking, tokens can pile up in %s"), names);
    else
        pl_witness_explain(why, "not-conservative", _("no P-semiflow covers %s"), names);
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
    const guint nullity = condition->transitions - condition->rank;
    if (nullity == 0) {
        pl_witness_explain(why, "no-transition", _("the net has no transition"));
    } else if (class == PL_CLASS_MONO_T_SEMIFLOW && nullity > 1) {
        pl_blame_choices(system, NULL, why);
        pl_witness_explain(why, "several-t-semiflows",
                           ngettext("the net has %u independent T-semiflow",
                                    "the net has %u independent T-semiflows", nullity),
                           nullity);
    } else if (class == PL_CLASS_FRT && !condition->holds) {
        pl_blame_choices(system, nullity > condition->choices + 1 ? pl_input_conflicts(system) : NULL, why);
        pl_witness_explain(why, "rank-condition", _("its rank is %u, but m − δ − 1 is %u"), condition->rank,
                           condition->transitions - condition->choices - 1);
    }
    return TRUE;
}

static gboolean test_dssp(const PlSystem *system, PlMembership *membership, PlJob *job, GError **error)
{
    g_autoptr(GError) refusal = NULL;
    if (pl_dssp(system, job, &refusal) || !pl_job_continues(job, error))
        return !refusal;
    membership->undecided = refusal->code == PL_ERROR_LIMIT;
    pl_witness_from_error(&membership->why_not, system, refusal);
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
        pl_witness_explain(&membership->why_not, "empty-net", _("the net is empty"));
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
    return pl_structure_result(system, class == PL_CLASS_DSSP ? &of_tokens : &of_arcs, class, job, error);
}
