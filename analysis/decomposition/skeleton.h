/* The basic skeleton of a whole net while it is built, and the parts that are put together from it. */
#pragma once

#include "analysis/decomposition/sides.h"
#include "analysis/system/builder.h"

/* What the skeleton knows of one of its transitions, beside its origin. */
typedef struct {
    guint32 owner;     /* a transition of the net on its side, and in its sequential process */
    guint32 aggregate; /* PL_NONE for an immediate */
} PlSkeletonSource;

typedef struct {
    const PlSystem *original;
    const PlCutModel *model;
    const PlSides *sides;

    PlBuilder *builder;
    GHashTable *names;        /* those of the net's nodes */
    GHashTable *last_numbers; /* by letter: the number in the last name made from it */
    guint32 *kept_place;      /* by place of the net: its index here, or PL_NONE */

    PlSystem *system;   /* once it is finished; its parent is the net */
    GArray *merged;     /* double, by place: how many states of a process a token there stands for, or 1 */
    GArray *sources;    /* PlSkeletonSource */
    GArray *aggregates; /* PlAggregate */
} PlSkeleton;

/* The skeleton of every component that has several sides. */
PlSkeleton *pl_skeleton_new(const PlSystem *system, const PlCutModel *model, const PlSides *sides, PlJob *job,
                            GError **error);
void pl_skeleton_free(PlSkeleton *skeleton);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlSkeleton, pl_skeleton_free)

/* One component with the side `own` as it is in the net and the others as they are in the skeleton: that
 * side's aggregated subsystem or, for PL_NONE, the component's skeleton. */
PlCutPart pl_part_assemble(const PlSkeleton *skeleton, guint component, guint32 own);
void pl_part_clear(PlCutPart *part);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PlCutPart, pl_part_clear)
void pl_aggregate_clear(PlAggregate *aggregate);

/* For the two reductions. Each returns an index in the skeleton. An added place is named by the Greek letter
 * of `group` and a number, and an added transition by `letter` and a number. */
guint32 pl_skeleton_keep_place(PlSkeleton *skeleton, guint32 place, gint32 tokens);
guint32 pl_skeleton_add_place(PlSkeleton *skeleton, guint group, gint32 tokens);
guint32 pl_skeleton_keep_transition(PlSkeleton *skeleton, guint32 transition, const PlTransition *timing);
guint32 pl_skeleton_add_transition(PlSkeleton *skeleton, guint32 owner, const char *letter,
                                   const PlTransition *timing);
