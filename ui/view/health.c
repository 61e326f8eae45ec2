#include "ui/view/health.h"

#include "analysis/base/text.h"
#include "analysis/structure/classes/arc-classes.h"
#include "analysis/structure/classes/dssp.h"
#include "analysis/structure/liveness/liveness.h"
#include "analysis/structure/semiflows/cover.h"
#include "ui/view/marks.h"

enum { QUICK_STATES = 20000, QUICK_WORK = 1000000, QUICK_BYTES = 16 << 20, MAX_NODES_FOR_DSSP = 500 };

/* The result is a token that the markings are few. */
static gpointer probe(const PlSystem *system, G_GNUC_UNUSED guint64 argument, PlJob *job, GError **error)
{
    g_autoptr(PlSpace) space = pl_space_explore(system, job, error);
    return space ? g_new0(guint8, 1) : NULL;
}

const PlBehaviour *pl_quick_behaviour(const PlSystem *system, PlJob *job, GError **error)
{
    static const PlAnalysis analysis = {PL_SCOPE_ALL, probe, g_free};
    const PlBehaviour *known = pl_behaviour_peek(system);
    if (known)
        return known;
    PlJob quick = *job;
    const guint64 states = QUICK_WORK / (system->n_places + system->n_transitions + 1) + 1;
    quick.limits.max_states = MIN(job->limits.max_states, MIN(states, QUICK_STATES));
    quick.limits.max_memory = MIN(job->limits.max_memory, QUICK_BYTES);
    quick.progress = NULL;
    return pl_system_result(system, &analysis, 0, &quick, error) ? pl_behaviour(system, job, error) : NULL;
}

/* One part of the line. */
typedef struct {
    char *word;
    PlSeverity severity;
    PlWitness why;
    const char *lens;
} Finding;

static void finding_clear(Finding *finding)
{
    g_free(finding->word);
    pl_witness_clear(&finding->why);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Finding, finding_clear)

static void conclude(Finding *finding, PlSeverity severity, const char *word, const char *reason)
{
    pl_set_text(&finding->word, word);
    finding->severity = severity;
    pl_witness_say(&finding->why, "%s", reason);
}

static const char *class_word(const PlSystem *system, PlJob *job)
{
    if (pl_is_state_machine(system, NULL))
        return "state machine";
    if (pl_is_marked_graph(system, NULL))
        return "marked graph";
    if (pl_is_free_choice(system, NULL))
        return "free choice";
    if (system->n_places + system->n_transitions <= MAX_NODES_FOR_DSSP && pl_dssp(system, job, NULL))
        return "DSSP";
    return pl_is_equal_conflict(system, NULL) ? "equal conflict" : "not free choice";
}

/* The classes speak of input and output arcs only, so the line says when there is more to a net. */
static const char *class_proviso(const PlSystem *system)
{
    const char *proviso = "";
    for (guint32 t = 0; t < system->n_transitions; t++) {
        if (system->transitions[t].inhibitors.n > 0)
            return ", with inhibitors";
        proviso = system->transitions[t].guard ? ", with guards" : proviso;
    }
    return proviso;
}

static gboolean has_timing(const PlSystem *system, PlTiming timing)
{
    for (guint32 t = 0; t < system->n_transitions; t++)
        if (system->transitions[t].timing == timing)
            return TRUE;
    return FALSE;
}

static void liveness_by_structure(const PlSystem *system, const PlLiveness *liveness, Finding *finding)
{
    const char *reason = liveness->reason.text;
    pl_witness_copy(&finding->why, &liveness->reason);
    if (liveness->verdict == PL_LIVENESS_NOT_LIVE)
        conclude(finding, PL_HEALTH_FAULT, "not live", reason);
    else if (liveness->verdict == PL_LIVENESS_UNDECIDED)
        conclude(finding, PL_HEALTH_UNKNOWN, liveness->deadlock_free ? "no deadlock" : "liveness not decided",
                 reason);
    else if (has_timing(system, PL_EXPONENTIAL) || has_timing(system, PL_DETERMINISTIC))
        conclude(finding, PL_HEALTH_GOOD, "live", reason);
    else
        conclude(finding, PL_HEALTH_FAULT, "time stands still",
                 "the net is live, but has no timed transition");
}

static void liveness_by_markings(const PlSystem *system, const PlBehaviour *behaviour, Finding *finding)
{
    pl_witness_clear(&finding->why);
    finding->lens = "states";
    if (behaviour->timeless_trap_length) {
        for (guint i = 0; i < behaviour->timeless_trap_length; i++)
            pl_nodes_add(&finding->why.transitions, behaviour->timeless_trap[i]);
        conclude(finding, PL_HEALTH_FAULT, "time can stop", "some immediate transitions can fire for ever");
    } else if (behaviour->deadlock != PL_NONE) {
        conclude(finding, PL_HEALTH_FAULT, "can deadlock",
                 "the net can reach a marking in which nothing fires");
    } else if (behaviour->live) {
        conclude(finding, PL_HEALTH_GOOD, "live", "all its markings were explored");
    } else {
        for (guint32 t = 0; t < system->n_transitions; t++)
            if (behaviour->liveness_bounds[t] == 0)
                pl_nodes_add(&finding->why.transitions, t);
        g_autofree char *names = pl_nodes_names(system, PL_TRANSITION, finding->why.transitions);
        g_autofree char *reason =
            g_strdup_printf("the net can reach a marking after which %s cannot fire", names);
        conclude(finding, PL_HEALTH_FAULT, "not live", reason);
    }
}

static void report_growth(const PlSystem *system, Finding *finding, gboolean certain, const char *reason)
{
    const PlNodes places = finding->why.places;
    g_autofree char *names = pl_system_list_names(system, PL_PLACE, places.at, places.n, 2);
    g_autofree char *word = g_strdup_printf("%s %s unbounded", names,
                                            !certain       ? "may be"
                                            : places.n > 1 ? "are"
                                                           : "is");
    conclude(finding, PL_HEALTH_WARNING, word, reason);
}

/* How the transitions change a place: whether any takes from it, and whether any adds without an inhibitor.
 */
static void read_changes(const PlPlace *place, gboolean *drained, gboolean *filled)
{
    *drained = *filled = FALSE;
    for (guint i = 0; i < place->change.n; i++) {
        const PlEntry change = place->change.at[i];
        *drained |= change.weight < 0;
        *filled |= change.weight > 0 && place->capacity == PL_INFINITE &&
                   !pl_row_weight(place->inhibited, change.node);
    }
}

/* Returns whether the structure decides. */
static gboolean bounds_by_structure(const PlSystem *system, const PlCover *cover, gboolean live,
                                    Finding *finding)
{
    const gboolean unrestrained = pl_is_marked_graph(system, NULL) && pl_is_plain(system, NULL) &&
                                  !has_timing(system, PL_IMMEDIATE) && !has_timing(system, PL_DETERMINISTIC);
    g_auto(PlNodes) growing = {0};
    for (guint i = 0; i < cover->uncovered.n; i++) {
        gboolean drained, filled;
        read_changes(&system->places[cover->uncovered.at[i]], &drained, &filled);
        if (filled)
            pl_nodes_add(&finding->why.places, cover->uncovered.at[i]);
        if (filled && live && (!drained || unrestrained))
            pl_nodes_add(&growing, cover->uncovered.at[i]);
    }
    if (finding->why.places.n == 0) {
        conclude(finding, PL_HEALTH_GOOD, "bounded", "the structure bounds every place");
        return TRUE;
    }
    if (growing.n) {
        pl_nodes_clear(&finding->why.places);
        finding->why.places = pl_nodes_copy(growing);
        report_growth(system, finding, TRUE, "nothing holds back the transitions that fill the lit places");
    } else if (cover->complete) {
        report_growth(system, finding, FALSE, "the structure sets no limit on the lit places");
    } else {
        pl_nodes_clear(&finding->why.places);
        conclude(finding, PL_HEALTH_UNKNOWN, "bounds not decided", "the net is too large for a quick answer");
    }
    return growing.n > 0;
}

static void bounds_by_markings(const PlSystem *system, const GError *failure, Finding *finding)
{
    if (failure && !g_error_matches(failure, PL_ERROR, PL_ERROR_UNBOUNDED))
        return;
    pl_witness_clear(&finding->why);
    if (!failure) {
        conclude(finding, PL_HEALTH_GOOD, "bounded", "the net has finitely many markings");
        return;
    }
    guint count;
    const PlId *culprits = pl_error_culprits(failure, &count);
    for (guint i = 0; i < count; i++)
        if (pl_system_place_of(system, culprits[i]) != PL_NONE)
            pl_nodes_add(&finding->why.places, pl_system_place_of(system, culprits[i]));
    report_growth(system, finding, !has_timing(system, PL_DETERMINISTIC), failure->message);
}

static gboolean examine(const PlSystem *system, Finding *life, Finding *bounds, PlJob *job)
{
    g_autoptr(GError) failure = NULL;
    const PlLiveness *liveness = pl_liveness(system, job, &failure);
    const PlCover *cover = liveness ? pl_quick_cover(system, PL_COVER_BOUNDED, job, &failure) : NULL;
    if (!cover) {
        conclude(life, PL_HEALTH_UNKNOWN, "liveness not decided", failure->message);
        conclude(bounds, PL_HEALTH_UNKNOWN, "bounds not decided", failure->message);
        return pl_job_continues(job, NULL);
    }
    liveness_by_structure(system, liveness, life);
    const gboolean bounds_known =
        bounds_by_structure(system, cover, liveness->verdict == PL_LIVENESS_LIVE, bounds);
    if (bounds_known && liveness->verdict != PL_LIVENESS_UNDECIDED)
        return TRUE;

    const PlBehaviour *behaviour = pl_quick_behaviour(system, job, &failure);
    if (!bounds_known)
        bounds_by_markings(system, failure, bounds);
    if (behaviour && !behaviour->ignores_delays && liveness->verdict == PL_LIVENESS_UNDECIDED)
        liveness_by_markings(system, behaviour, life);
    return pl_job_continues(job, NULL);
}

static PlHealth *health_of_fragment(const PlSystem *system)
{
    PlHealth *health = g_new(PlHealth, 1);
    *health = (PlHealth){g_strdup(system->n_places        ? "no transitions yet"
                                  : system->n_transitions ? "no places yet"
                                                          : "empty net"),
                         g_strdup("A net needs places and transitions."), PL_HEALTH_UNKNOWN,
                         g_array_new(FALSE, FALSE, sizeof(PlId)), "liveness"};
    return health;
}

PlHealth *pl_health(const PlSystem *system, PlJob *job)
{
    if (system->n_places == 0 || system->n_transitions == 0)
        return health_of_fragment(system);
    g_auto(Finding) life = {.lens = "liveness"};
    g_auto(Finding) bounds = {.lens = "liveness"};
    g_autofree char *class = g_strconcat(class_word(system, job), class_proviso(system), NULL);
    if (!examine(system, &life, &bounds, job))
        return NULL;

    PlHealth *health = g_new(PlHealth, 1);
    if (bounds.severity != PL_HEALTH_WARNING)
        health->text = g_strjoin(" · ", class, life.word, bounds.word, NULL);
    else if (life.severity == PL_HEALTH_FAULT)
        health->text = g_strjoin(" · ", life.word, bounds.word, NULL);
    else
        health->text = g_strdup(bounds.word);
    health->detail = g_strdup_printf("Liveness: %s.\nBounds: %s.", life.why.text, bounds.why.text);

    const Finding *worst = bounds.severity > life.severity ? &bounds : &life;
    health->severity = worst->severity;
    health->culprits = pl_witness_ids(system, &worst->why);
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
