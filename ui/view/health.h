/* The health line: the class of a net, and whether it is live and bounded, in a few words. */
#pragma once

#include "analysis/states/behaviour.h"

typedef enum {
    PL_HEALTH_GOOD,    /* proven bounded, and live or certain to end properly */
    PL_HEALTH_UNKNOWN, /* nothing is known to be wrong, or the net is still being drawn */
    PL_HEALTH_WARNING, /* unbounded, or perhaps so */
    PL_HEALTH_FAULT,   /* not live, or time can stop */
} PlSeverity;

typedef struct {
    char *text;   /* "free choice · live · bounded", or "p4 is unbounded" */
    char *detail; /* the reasons, a sentence a line, for a tooltip */
    PlSeverity severity;
    GArray *culprits; /* PlId: the nodes at fault; may be empty */
    const char *lens; /* the id of the lens that tells more */
} PlHealth;

/* From the structure, and from the markings where that does not decide and they are few. Near linear in the
 * size of a large net. NULL only when the job was cancelled. */
PlHealth *pl_health(const PlSystem *system, PlJob *job);
void pl_health_free(PlHealth *health);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlHealth, pl_health_free)

/* pl_behaviour() if it takes a moment at most; otherwise PL_ERROR_LIMIT. It never waits for a long
 * exploration on another thread. */
const PlBehaviour *pl_quick_behaviour(const PlSystem *system, PlJob *job, GError **error);
