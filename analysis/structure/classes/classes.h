/* The classes of nets, each with a witness when the net is not in it. They speak of the input and output
 * arcs, and for a DSSP of the tokens too. */
#pragma once

#include "analysis/system/witness.h"

typedef enum {
    PL_CLASS_ORDINARY,
    PL_CLASS_STATE_MACHINE,
    PL_CLASS_MARKED_GRAPH,
    PL_CLASS_CHOICE_FREE,
    PL_CLASS_FREE_CHOICE,
    PL_CLASS_EQUAL_CONFLICT,
    PL_CLASS_MONO_T_SEMIFLOW, /* structurally bounded, with one minimal T-semiflow, which covers all */
    PL_CLASS_FRT,             /* conservative, consistent, and rank(C) = m - δ - 1 */
    PL_CLASS_DSSP,
    PL_CLASS_CONSERVATIVE,
    PL_CLASS_CONSISTENT,
    PL_CLASS_STRUCTURALLY_BOUNDED,
    PL_CLASS_STRONGLY_CONNECTED,
    PL_N_CLASSES,
} PlClass;

typedef struct {
    const char *id;      /* "free-choice" */
    const char *title;   /* "Free choice"; pass it through _() */
    const char *meaning; /* likewise */
} PlClassInfo;

/* The names of a class, and its definition in a line. */
const PlClassInfo *pl_class_info(PlClass class);

typedef struct {
    gboolean holds;
    gboolean undecided; /* a search gave up; `holds` is FALSE */
    PlWitness why_not;
} PlMembership;

/* A net with no node is in no class. Owned by the system. */
const PlMembership *pl_class_membership(const PlSystem *system, PlClass class, PlJob *job, GError **error);
