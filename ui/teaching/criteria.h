/* What a step asks of a student's work, beyond one prescribed change. docs/reference/lessons.md has the keys.
 */
#pragma once

#include "analysis/net/net.h"

typedef enum {
    PL_GOAL_AT_LEAST,
    PL_GOAL_AT_MOST,
    PL_GOAL_ABOVE,
    PL_GOAL_BELOW,
    PL_GOAL_EQUAL
} PlGoalRelation;

typedef struct {
    char *quantity;
    PlGoalRelation relation;
    double target;
} PlGoal;

/* Something that may change, by its name in differences.h. The range is infinite when any value will do. */
typedef struct {
    char *name;
    double least, most;
} PlAllowance;

/* The allowance for adding and deleting nodes and arcs. */
#define PL_ALLOW_STRUCTURE "structure"

typedef struct {
    GArray *goals;      /* PlGoal */
    GArray *allowances; /* PlAllowance; NULL when anything may change */
    guint max_changes;
    char *value; /* the quantity whose value is to be typed, or NULL */
    double tolerance;
    gboolean tolerance_is_relative;
    PlNet *like; /* the net whose behaviour is to be drawn, or NULL */
    double points;
    gboolean hides_results, hides_solutions, hides_marks;
} PlCriteria;

/* Reads all but `like`. `net` is the step's. The criteria must be cleared even after a failure. */
gboolean pl_criteria_read(PlCriteria *criteria, const PlNet *net, GKeyFile *keys, const char *group,
                          GError **error);
void pl_criteria_clear(PlCriteria *criteria);

/* Whether the student's net is analysed. */
static inline gboolean pl_criteria_judge_net(const PlCriteria *criteria)
{
    return criteria->goals->len > 0 || criteria->like;
}

/* "≥" and so on. */
const char *pl_goal_relation_symbol(PlGoalRelation relation);
