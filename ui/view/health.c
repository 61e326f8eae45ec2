#include "ui/view/health.h"

#include "analysis/base/text.h"
#include "analysis/passage/ending.h"
#include "analysis/structure/classes/arc-classes.h"
#include "analysis/structure/classes/dssp.h"
#include "analysis/structure/liveness/boundedness.h"
#include "analysis/structure/liveness/liveness.h"
#include "analysis/structure/method.h"
#include "analysis/study/budgets.h"
#include "analysis/system/features.h"
#include "analysis/system/timing.h"
#include "ui/view/first-steps.h"
#include "ui/view/projection.h"
#include <glib/gi18n.h>

#define MAX_PLACES_NAMED 2

/* The result holds nothing: it records that the exploration ended. */
static gpointer explore_within_budget(const PlSystem *system, G_GNUC_UNUSED guint64 argument, PlJob *job,
                                      GError **error)
{
    g_autoptr(PlSpace) space = pl_space_explore(system, job, error);
    return space ? g_new0(guint8, 1) : NULL;
}

const PlBehaviour *pl_quick_behaviour(const PlSystem *system, PlJob *job, GError **error)
{
    static const PlAnalysis analysis = {PL_SCOPE_ALL, explore_within_budget, g_free};
    const PlBehaviour *known = pl_behaviour_peek(system);
    if (known)
        return known;
    PlJob quick = *job;
    const guint64 states = PL_BUDGET_HEALTH_WORK / (system->n_places + system->n_transitions + 1) + 1;
    quick.limits.max_states = MIN(job->limits.max_states, MIN(states, PL_BUDGET_HEALTH_STATES));
    quick.limits.max_memory = MIN(job->limits.max_memory, PL_BUDGET_HEALTH_MEMORY);
    quick.progress = NULL;
    return pl_system_result(system, &analysis, 0, &quick, error) ? pl_behaviour(system, job, error) : NULL;
}

/* One part of the line. */
typedef struct {
    char *word;
    PlSeverity severity;
    char *reason;
    PlWitness culprits;
    const char *lens;
} Finding;

static void finding_clear(Finding *finding)
{
    g_free(finding->word);
    g_free(finding->reason);
    pl_witness_clear(&finding->culprits);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Finding, finding_clear)

static void conclude(Finding *finding, PlSeverity severity, const char *word, const char *reason)
{
    pl_set_text(&finding->word, word);
    finding->severity = severity;
    pl_set_text(&finding->reason, reason);
}

static const char *class_name(const PlSystem *system, PlJob *job)
{
    if (pl_is_state_machine(system, NULL))
        return _("state machine");
    if (pl_is_marked_graph(system, NULL))
        return _("marked graph");
    if (pl_is_free_choice(system, NULL))
        return _("free choice");
    if (system->n_places + system->n_transitions <= PL_BUDGET_HEALTH_DSSP_NODES && pl_dssp(system, job, NULL))
        return _("DSSP");
    return pl_is_equal_conflict(system, NULL) ? _("equal conflict") : _("not free choice");
}

/* The classes speak of input and output arcs only, so the line says when there is more to a net. */
static char *describe_class(const PlSystem *system, PlJob *job)
{
    if (system->features & PL_FEATURE_VARYING_ARC)
        return g_strdup(_("marking-dependent arcs"));
    const char *name = class_name(system, job);
    const PlFeatures beyond =
        system->features & ~(PlFeatures)(PL_FEATURES_PLAIN_ANY_TIMING | PL_FEATURES_MARKING_VALUES);
    if (beyond & PL_FEATURE_INHIBITOR)
        return g_strdup_printf(_("%s, with inhibitors"), name);
    if (beyond & PL_FEATURE_GUARD)
        return g_strdup_printf(_("%s, with guards"), name);
    if (beyond & PL_FEATURE_CAPACITY)
        return g_strdup_printf(_("%s, with capacities"), name);
    if (beyond & PL_FEATURE_ZERO_RATE)
        return g_strdup_printf(_("%s, with zero rates"), name);
    if (beyond)
        return g_strdup_printf(_("%s, with extensions"), name);
    if (system->features & PL_FEATURES_MARKING_VALUES)
        return g_strdup_printf(_("%s, marking-dependent"), name);
    return g_strdup(name);
}

static gboolean has_timed_transition(const PlSystem *system)
{
    for (guint32 t = 0; t < system->n_transitions; t++)
        if (pl_is_timed(&system->transitions[t]))
            return TRUE;
    return FALSE;
}

static void liveness_by_structure(const PlSystem *system, const PlLiveness *liveness, Finding *finding)
{
    const char *reason = liveness->reason.text;
    pl_witness_copy(&finding->culprits, &liveness->reason);
    if (liveness->status == PL_LIVENESS_NOT_LIVE)
        conclude(finding, PL_HEALTH_FAULT, _("not live"), reason);
    else if (liveness->status == PL_LIVENESS_UNDECIDED)
        conclude(finding, PL_HEALTH_UNKNOWN,
                 liveness->deadlock_free ? _("no deadlock") : _("liveness not decided"), reason);
    else if (has_timed_transition(system))
        conclude(finding, PL_HEALTH_GOOD, _("live"), reason);
    else
        conclude(finding, PL_HEALTH_FAULT, _("time stands still"),
                 _("the net is live, but has no timed transition"));
}

static void liveness_by_markings(const PlSystem *system, const PlBehaviour *behaviour, Finding *finding)
{
    pl_witness_clear(&finding->culprits);
    finding->lens = "states";
    if (behaviour->timeless_trap_length) {
        for (guint i = 0; i < behaviour->timeless_trap_length; i++)
            pl_nodes_add(&finding->culprits.transitions, behaviour->timeless_trap[i]);
        conclude(finding, PL_HEALTH_FAULT, _("time can stop"),
                 _("some immediate transitions can fire for ever"));
    } else if (behaviour->deadlock != PL_NONE) {
        conclude(finding, PL_HEALTH_FAULT, _("can deadlock"),
                 _("the net can reach a marking in which nothing fires"));
    } else if (behaviour->live) {
        conclude(finding, PL_HEALTH_GOOD, _("live"), _("all its markings were explored"));
    } else {
        for (guint32 t = 0; t < system->n_transitions; t++)
            if (behaviour->liveness_bounds[t] == 0)
                pl_nodes_add(&finding->culprits.transitions, t);
        g_autofree char *names = pl_nodes_names(system, PL_TRANSITION, finding->culprits.transitions);
        g_autofree char *reason =
            g_strdup_printf(_("the net can reach a marking after which %s cannot fire"), names);
        conclude(finding, PL_HEALTH_FAULT, _("not live"), reason);
    }
}

/* A net that ends by design is not live, and that is no fault. */
static void describe_ending(const PlEnding *ending, Finding *finding)
{
    if (!ending || ending->ends == PL_ENDS_NEVER)
        return;
    pl_witness_clear(&finding->culprits);
    finding->culprits.places = pl_nodes_copy(ending->stuck);
    finding->lens = "passage";
    if (ending->ends == PL_ENDS_SOMETIMES)
        conclude(finding, PL_HEALTH_FAULT,
                 ending->stuck.n > 0 ? _("ends, but can deadlock") : _("does not always end"),
                 _("the net can end properly, but need not"));
    else if (ending->explored)
        conclude(finding, PL_HEALTH_GOOD, _("ends properly"), _("the net always ends, with no work left"));
    else
        conclude(finding, PL_HEALTH_UNKNOWN, _("seems to end properly"),
                 _("each of some simulated runs ended, with no work left"));
}

static void describe_boundedness(const PlSystem *system, const PlBoundedness *boundedness, Finding *finding)
{
    const PlNodes places = boundedness->reason.places;
    const char *reason = boundedness->reason.text;
    pl_witness_copy(&finding->culprits, &boundedness->reason);
    if (boundedness->status == PL_BOUNDEDNESS_BOUNDED) {
        conclude(finding, PL_HEALTH_GOOD, _("bounded"), reason);
    } else if (boundedness->status == PL_BOUNDEDNESS_UNDECIDED) {
        conclude(finding, PL_HEALTH_UNKNOWN, _("bounds not decided"), reason);
    } else {
        g_autofree char *names =
            pl_system_list_names(system, PL_PLACE, places.at, places.n, MAX_PLACES_NAMED);
        g_autofree char *word =
            g_strdup_printf(boundedness->status == PL_BOUNDEDNESS_UNBOUNDED
                                ? ngettext("%s is unbounded", "%s are unbounded", places.n)
                                : ngettext("%s may be unbounded", "%s may be unbounded", places.n),
                            names);
        conclude(finding, PL_HEALTH_WARNING, word, reason);
    }
}

/* Returns FALSE only when the job was cancelled. */
static gboolean examine(const PlSystem *system, Finding *liveness_part, Finding *bounds, PlJob *job)
{
    g_autoptr(GError) failure = NULL;
    const PlLiveness *liveness = pl_liveness(system, job, &failure);
    g_auto(PlBoundedness) boundedness = {0};
    if (!liveness || !pl_boundedness_by_structure(system, &boundedness, job, &failure)) {
        conclude(liveness_part, PL_HEALTH_UNKNOWN, _("liveness not decided"), failure->message);
        conclude(bounds, PL_HEALTH_UNKNOWN, _("bounds not decided"), failure->message);
        return pl_job_continues(job, NULL);
    }
    liveness_by_structure(system, liveness, liveness_part);
    const gboolean is_undecided = liveness->status == PL_LIVENESS_UNDECIDED;
    if (is_undecided || !pl_boundedness_is_decided(&boundedness)) {
        const PlBehaviour *behaviour = pl_quick_behaviour(system, job, &failure);
        pl_boundedness_by_exploration(system, failure, &boundedness);
        if (behaviour && !behaviour->ignores_delays && is_undecided)
            liveness_by_markings(system, behaviour, liveness_part);
    }
    describe_ending(pl_ending(system, job, NULL), liveness_part);
    describe_boundedness(system, &boundedness, bounds);
    return pl_job_continues(job, NULL);
}

static PlHealth *health_of_fragment(const PlSystem *system)
{
    PlHealth *health = g_new(PlHealth, 1);
    *health = (PlHealth){g_strdup(system->n_places        ? _("no transitions yet")
                                  : system->n_transitions ? _("no places yet")
                                                          : _("empty net")),
                         g_strdup(_("A net needs places and transitions.")), PL_HEALTH_UNKNOWN,
                         g_array_new(FALSE, FALSE, sizeof(PlId)), "liveness"};
    return health;
}

PlHealth *pl_health(const PlSystem *system, PlJob *job)
{
    if (system->n_places == 0 || system->n_transitions == 0)
        return health_of_fragment(system);
    g_auto(Finding) liveness_part = {.lens = "liveness"};
    g_auto(Finding) bounds = {.lens = "liveness"};
    g_autofree char *class = describe_class(system, job);
    if (!examine(system, &liveness_part, &bounds, job))
        return NULL;

    PlHealth *health = g_new(PlHealth, 1);
    if (bounds.severity != PL_HEALTH_WARNING)
        health->text = g_strjoin(" · ", class, liveness_part.word, bounds.word, NULL);
    else if (liveness_part.severity == PL_HEALTH_FAULT)
        health->text = g_strjoin(" · ", liveness_part.word, bounds.word, NULL);
    else
        health->text = g_strdup(bounds.word);
    health->detail = g_strdup_printf(_("Liveness: %s.\nBounds: %s."), liveness_part.reason, bounds.reason);

    const Finding *worst = bounds.severity > liveness_part.severity ? &bounds : &liveness_part;
    health->severity =
        worst->severity == PL_HEALTH_FAULT && pl_still_to_draw(system) ? PL_HEALTH_UNKNOWN : worst->severity;
    health->culprits = pl_witness_ids(system, &worst->culprits);
    health->lens = worst->lens;
    return health;
}

void pl_health_free(PlHealth *health)
{
    g_free(health->text);
    g_free(health->detail);
    g_array_unref(health->culprits);
    g_free(health);
}
