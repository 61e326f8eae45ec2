/* Judges a student's work on one step. The window and `petrilens-cli mark` both ask here. */
#pragma once

#include "ui/teaching/lesson.h"

typedef enum {
    PL_WORK_MISSING,
    PL_WORK_RIGHT,
    PL_WORK_WRONG,
    PL_WORK_UNDECIDED, /* a limit was reached, or an estimate is too close to call */
} PlWorkOutcome;

/* The texts start in lower case, as errors do. They are NULL for work that is right. */
typedef struct {
    PlWorkOutcome outcome;
    char *feedback; /* for the student: it gives away no answer, nor a result that the step hides */
    char *reason;   /* for the lecturer */
} PlJudgement;

/* `net` is NULL when the student has left it alone, and `typed` when nothing was typed. Safe on any thread.
 */
PlJudgement *pl_judge(const PlLessonStep *step, const PlNet *net, const char *typed, PlJob *job);
void pl_judgement_free(PlJudgement *judgement);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlJudgement, pl_judgement_free)

/* Whether the step has anything to judge. */
gboolean pl_lesson_step_is_judged(const PlLessonStep *step);
