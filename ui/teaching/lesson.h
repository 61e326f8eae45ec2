/* A guided lesson: a key file of steps, each of which sets up a net and a lens. docs/reference/lessons.md has
 * the format. */
#pragma once

#include <gio/gio.h>

#include "ui/lenses/lens.h"

#define PL_LESSON_SUFFIX ".lesson"

typedef struct {
    char *text;
    char *task;   /* a change for the student to try, or NULL */
    char *answer; /* shown once it is made, or NULL */
    PlNet *net;
    PlNet *solution; /* the net after the change, or NULL when the task changes nothing */
    const PlLens *lens;
    GHashTable *settings; /* of the lens */
    PlId reference;       /* or PL_NO_ID */
    GArray *selection;    /* PlId, ascending */
    gboolean as_cycle_time;
} PlLessonStep;

typedef struct {
    char *title, *summary;
    GPtrArray *steps; /* PlLessonStep *; at least one */
} PlLesson;

/* Whether a file's name ends in PL_LESSON_SUFFIX, in any letter case. */
gboolean pl_is_lesson_name(const char *name);

/* Reads a file or a resource, and the nets that it names. Fails with the step and the cause. */
PlLesson *pl_lesson_read(GFile *file, GError **error);
void pl_lesson_free(PlLesson *lesson);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlLesson, pl_lesson_free)

/* Whether a net has the behaviour and the cut of the step's solution, however the student wrote it. */
gboolean pl_lesson_step_is_solved(const PlLessonStep *step, const PlNet *net);
