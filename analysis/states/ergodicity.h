/* Weak and strong ergodicity (Campos, Chiola & Silva 1991, section 3). A process is weakly ergodic when its
 * time average tends to a constant, and strongly ergodic when its expected value tends to that too. For the
 * firing process these are the firings up to a time, divided by that time. */
#pragma once

#include "analysis/states/behaviour.h"

typedef enum {
    PL_ERGODICITY_UNDECIDED,
    PL_ERGODICITY_NONE,
    PL_ERGODICITY_WEAK, /* and strong ergodicity is undecided */
    PL_ERGODICITY_STRONG,
} PlErgodicityKind;

typedef struct {
    PlErgodicityKind kind;
    const char *reason; /* a sentence without its full stop, translated; static */
} PlErgodicity;

/* What the reachability graph and the timings prove. Constant time. */
PlErgodicity pl_marking_ergodicity(const PlBehaviour *behaviour);
PlErgodicity pl_firing_ergodicity(const PlBehaviour *behaviour);

/* "undecided", "none", "weak" or "strong", for scripts; and the same for people, translated. */
const char *pl_ergodicity_code(PlErgodicityKind kind);
const char *pl_ergodicity_title(PlErgodicityKind kind);
