/* Passage times: the response time through places, the time until a condition holds, and the completion time
 * of a net that ends. Each is a whole distribution, exact or simulated. */
#pragma once

#include "analysis/passage/sampling.h"

extern const PlMethod pl_method_passage;

typedef enum {
    PL_PASSAGE_THROUGH, /* of a token that enters `places` in the long run, until it leaves: see region.h */
    PL_PASSAGE_UNTIL,   /* from the start to the first tangible marking in which `condition` holds */
    PL_PASSAGE_COMPLETION, /* from the start to a proper end: see ending.h */
} PlPassageKind;

typedef enum {
    PL_PASSAGE_BEST, /* exact where that applies within the limits, and otherwise simulated */
    PL_PASSAGE_EXACT,
    PL_PASSAGE_SIMULATED,
} PlPassageMethod;

typedef struct {
    PlPassageKind kind;
    PlNodes places;          /* borrowed; ascending */
    const PlExpr *condition; /* borrowed; of the marking */
    PlPassageMethod method;
    guint64 max_states; /* tangible, of the exact method; the job's limit applies as well */
    double max_work;    /* arcs followed for an exact distribution */
    PlSamplingOptions sampling;
} PlPassageRequest;

/* The best method; or else seed 1, and 1% precision of the mean and the 95th percentile. */
PlPassageRequest pl_passage_defaults(PlPassageKind kind);

/* Immutable and reference-counted. */
typedef struct {
    PlAbsorption *exact; /* NULL when it was simulated */
    PlSampling sampling; /* zero when it is exact */
    char *why_simulated; /* the exact method's error, when it was tried; or NULL */
} PlPassage;

/* The latest few results are kept on the system. Fails as pl_region_init() and the chosen method do. */
PlPassage *pl_passage(const PlSystem *system, const PlPassageRequest *request, PlJob *job, GError **error);
void pl_passage_unref(PlPassage *passage);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlPassage, pl_passage_unref)

/* Each of these has a 95% interval, or `low` and `high` equal to it when the passage is exact. */

/* The probability that the time is at most `time`; for infinity, that the passage ever ends. */
PlEstimate pl_passage_cdf(const PlPassage *passage, double time);

/* The least time by which that probability is `level`, between 0 and 1; infinite when there is none. */
PlEstimate pl_passage_quantile(const PlPassage *passage, double level);

/* Infinite when the passage may never end. */
PlEstimate pl_passage_mean(const PlPassage *passage);

/* The mean of the passages that end; NaN when none does. */
PlEstimate pl_passage_conditional_mean(const PlPassage *passage);

/* A condition on the marking, as typed. `system` is that of `net`. Fails with PL_ERROR_USAGE. */
PlExpr *pl_passage_condition(const PlNet *net, const PlSystem *system, const char *text, GError **error);
