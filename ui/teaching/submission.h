/* A student's work on an exercise: the one file that is handed in. It holds no result and no mark. */
#pragma once

#include "ui/teaching/lesson.h"

#define PL_SUBMISSION_SUFFIX ".answers"

typedef struct PlSubmission PlSubmission;

/* With no work yet. */
PlSubmission *pl_submission_new(const PlLesson *exercise, const char *student);

/* Fails with PL_ERROR_FILE or PL_ERROR_INVALID, also on the work for another exercise. */
PlSubmission *pl_submission_read(const PlLesson *exercise, const char *path, GError **error);

/* Atomically. */
gboolean pl_submission_write(PlSubmission *self, const char *path, GError **error);
void pl_submission_free(PlSubmission *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlSubmission, pl_submission_free)

const char *pl_submission_student(const PlSubmission *self);

/* Replaces the work on a step. Either part may be NULL, and the step's own net counts as that. */
void pl_submission_set(PlSubmission *self, const PlLessonStep *step, const PlNet *net, const char *typed);

/* NULL when there is none. A net that cannot be read also sets the error. */
PlNet *pl_submission_net(const PlSubmission *self, const PlLessonStep *step, GError **error);
char *pl_submission_typed(const PlSubmission *self, const PlLessonStep *step);

/* Where the editor keeps this student's work between sessions. Makes the folder. */
char *pl_submission_draft_path(const PlLesson *exercise, const char *student);
