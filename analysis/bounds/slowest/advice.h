/* What would help: single changes to the slowest subnet, ranked by the LP bound after each. */
#pragma once

#include "analysis/bounds/slowest/bottleneck.h"
#include "analysis/structure/semiflows/semiflows.h"

typedef enum {
    PL_CHANGE_TOKEN,  /* one token more in a place */
    PL_CHANGE_ROOM,   /* a place's capacity greater by one */
    PL_CHANGE_SERVER, /* one server more */
    PL_CHANGE_FASTER, /* a transition twice as fast */
} PlChangeKind;

typedef struct {
    PlChangeKind kind;
    guint32 node;
    double upper; /* the reference's bound after the change */

    /* A token also raises this many P-semiflows beyond the slowest subnet, as one in a critical section does.
     * `raised` is the shortest of them. */
    guint n_raised;
    PlSemiflow raised;

    /* How far the change can be taken until another limit takes over: in tokens, room or servers added, or
     * as the factor on the speed. 0, or a factor of 1, means that the other is as slow already. `successor`
     * is that limit; it is NULL when none takes over, or none was found. */
    double takeover;
    double upper_at_takeover;
    PlBottleneck *successor;
} PlAdvice;

static inline gboolean pl_advice_is_on_place(const PlAdvice *advice)
{
    return advice->kind == PL_CHANGE_TOKEN || advice->kind == PL_CHANGE_ROOM;
}

#define PL_MAX_ADVICE 12

/* An array of PlAdvice, best first, but with the tokens that raise other semiflows last. Changes that leave
 * the bound as it is are listed only when no change raises it. A net that stops gets the tokens that would
 * start it, and one with no bound gets nothing. Costs an LP bound for each change tried, within a fixed
 * amount of work. Kept on the system. */
const GArray *pl_advice(const PlSystem *system, guint32 reference, PlJob *job, GError **error);

/* "Add a token to p1". */
char *pl_advice_title(const PlSystem *system, const PlAdvice *advice);

/* "with 3 more, the limit moves to p5, p8 and p11"; NULL without a successor. */
char *pl_advice_takeover(const PlSystem *system, const PlAdvice *advice);

/* "also raises the invariant a + b = 1 and 2 others"; NULL when it raises none. */
char *pl_advice_side_effect(const PlSystem *system, const PlAdvice *advice);

/* Makes the change in a copy of the net that `system` was compiled from. An attribute that is a parameter
 * which nothing else reads has that parameter changed. Any other expression stays one: N becomes N + 1. */
PlNet *pl_advice_apply(const PlNet *net, const PlSystem *system, const PlAdvice *advice);
