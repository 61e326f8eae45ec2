/* Marks one submission against the lecturer's copy of the exercise. */
#pragma once

#include "ui/teaching/judge.h"

typedef struct {
    char *student; /* NULL when it is unknown */
    char *failure; /* why the file could not be marked, or NULL */
    GPtrArray
        *judgements; /* PlJudgement *, by step; NULL for a step that is not judged. Empty after a failure. */
} PlMarks;

/* Draws the student's numbers again, and judges each step within `seconds`. The work is done in a child
 * process, so that a file which crashes or hangs an analysis gives a failure like any other. Call it only
 * while the program has started no analysis of its own. */
PlMarks *pl_mark_submission(const PlLesson *exercise, const char *path, const PlLimits *limits,
                            double seconds);
void pl_marks_free(PlMarks *marks);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlMarks, pl_marks_free)
