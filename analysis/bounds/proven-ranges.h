/* The bounds while they are being found. Each method hands in what it has proven; the ledger works out what
 * that means for the reference transition, and keeps the steps that narrow its range. */
#pragma once

#include "analysis/bounds/bounds.h"
#include "analysis/bounds/slowest/program.h"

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

    double *servers; /* min(k, ⌊SE(t)⌋), once pl_proven_ranges_count_servers() has run */
    gboolean stale;  /* some bound cuts off the program's last solution */
    guint64 max_states;
    double work;     /* done so far, in markings solved or their worth */
    gboolean solved; /* the whole net has been solved exactly */
} PlProvenRanges;

/* Starts with the first rung as its first step. */
PlProvenRanges *pl_proven_ranges_new(const PlSystem *system, const PlBoundsRequest *request,
                                     GCancellable *stop, PlJob *job, GError **error);
void pl_proven_ranges_free(PlProvenRanges *ledger);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlProvenRanges, pl_proven_ranges_free)

gboolean pl_proven_ranges_count_servers(PlProvenRanges *ledger, GError **error);

/* Whether to try another subnet: not once stopped or cancelled, nor when the work has reached `most`. */
gboolean pl_proven_ranges_goes_on(const PlProvenRanges *ledger, double most);

/* The reference's upper bound from this finding alone, if the visits were fixed. It ranks findings. */
double pl_proven_ranges_promise(const PlProvenRanges *ledger, const PlFinding *finding);

/* Takes in a proven range for one transition. */
void pl_proven_ranges_prove(PlProvenRanges *ledger, guint32 transition, PlRange range);

/* Credits a step with all that was proven since the last, and keeps it if the reference gains by that. It
 * takes the step. */
gboolean pl_proven_ranges_record(PlProvenRanges *ledger, PlBoundStep *step, GError **error);

/* Both at once: for a finding, and for a range of the reference that has no subnet behind it. */
gboolean pl_proven_ranges_enter(PlProvenRanges *ledger, const PlFinding *finding, GError **error);
gboolean pl_proven_ranges_narrow(PlProvenRanges *ledger, PlBoundMethod method, PlRange range, GError **error);

/* Whether the reference's range has closed to a point. */
gboolean pl_proven_ranges_is_closed(const PlProvenRanges *ledger);

/* Says why a method gave nothing. Takes what the witness holds. */
void pl_proven_ranges_note(PlProvenRanges *ledger, PlBoundMethod method, PlWitness *why);

/* The range that an optimum proves. A least value that is next to nothing beside `scale` is rounding, and is
 * 0. */
PlRange pl_range_of_optimum(PlLpSense sense, double value, double scale);

/* Narrows a range, keeping its ends in order where rounding would cross them. */
void pl_range_narrow(PlRange *range, PlRange by);
