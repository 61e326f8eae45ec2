/* The bounds while they are being found. Each method hands in what it has proven; the ledger works out what
 * that means for the reference transition, and keeps the steps that narrow its range. */
#pragma once

#include "analysis/bounds/bounds.h"
#include "analysis/bounds/program.h"

/* Upper bounds on the transitions of a subnet. */
typedef struct {
    PlBoundMethod method;
    const PlSystem *system; /* borrowed: the ledger's, or that one with implicit places added */
    PlNodes places, transitions;
    PlNodes instant; /* timed transitions that fire in no time here */
    double *upper;   /* beside `transitions` */
    guint64 states;
} PlFinding;

/* Copies the places, and takes the transitions. No transition is bounded yet. */
PlFinding *pl_finding_new(PlBoundMethod method, const PlSystem *system, PlNodes places, PlNodes transitions);
void pl_finding_free(PlFinding *finding);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlFinding, pl_finding_free)

typedef struct {
    const PlSystem *system;
    const PlBoundsRequest *request;
    PlJob *job;
    GCancellable *stop;
    PlBounds *bounds;
    PlRange *range; /* the reference's, within `bounds` */

    const PlService *services;
    const PlBottleneck *bottleneck;

    /* By transition, for one firing of the reference. Where they are not `fixed`, those that let it go
     * fastest: a guide to the search, never part of a proof. */
    double *visits;
    gboolean fixed;
    PlProgram *program; /* unless `fixed`: the general program under every upper bound so far */

    double *servers; /* min(k, ⌊SE(t)⌋), once pl_ledger_count_servers() has run */
    gboolean stale;  /* some bound cuts off the program's last solution */
    guint64 max_states;
    double work;     /* done so far, in markings solved or their worth */
    gboolean solved; /* the whole net has been solved exactly */
} PlLedger;

/* Starts with the first rung as its first step. */
PlLedger *pl_ledger_new(const PlSystem *system, const PlBoundsRequest *request, GCancellable *stop,
                        PlJob *job, GError **error);
void pl_ledger_free(PlLedger *ledger);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlLedger, pl_ledger_free)

gboolean pl_ledger_count_servers(PlLedger *ledger, GError **error);

/* Whether to try another subnet: not once stopped or cancelled, nor when the work has reached `most`. */
gboolean pl_ledger_goes_on(const PlLedger *ledger, double most);

/* The reference's upper bound from this finding alone, if the visits were fixed. It ranks findings. */
double pl_ledger_promise(const PlLedger *ledger, const PlFinding *finding);

/* Takes in a proven range for one transition. */
void pl_ledger_prove(PlLedger *ledger, guint32 transition, PlRange range);

/* Credits a step with all that was proven since the last, and keeps it if the reference gains by that. It
 * takes the step. */
gboolean pl_ledger_record(PlLedger *ledger, PlBoundStep *step, GError **error);

/* Both at once: for a finding, and for a range of the reference that has no subnet behind it. */
gboolean pl_ledger_enter(PlLedger *ledger, const PlFinding *finding, GError **error);
gboolean pl_ledger_narrow(PlLedger *ledger, PlBoundMethod method, PlRange range, GError **error);

/* Whether the reference's range has closed to a point. */
gboolean pl_ledger_is_closed(const PlLedger *ledger);

/* Says why a method gave nothing. Takes what the witness holds. */
void pl_ledger_note(PlLedger *ledger, PlBoundMethod method, PlWitness *why);

/* The range that an optimum proves. A least value that is next to nothing beside `scale` is rounding, and is
 * 0. */
PlRange pl_range_of_optimum(PlLpSense sense, double value, double scale);

/* Narrows a range, keeping its ends in order where rounding would cross them. */
void pl_range_narrow(PlRange *range, PlRange by);
