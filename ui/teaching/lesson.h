/* A guided lesson: a key file of steps, each of which sets up a net and a lens. docs/reference/lessons.md has
 * the format. */
#pragma once

#include <gio/gio.h>

#include "ui/lenses/lens.h"
#include "ui/teaching/criteria.h"

#define PL_LESSON_SUFFIX ".lesson"

typedef struct {
    char *name; /* of its group; never translated */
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
    PlCriteria criteria;
} PlLessonStep;

typedef struct {
    GFile *file;
    char *id; /* the title before translation */
    char *title, *summary;
    gboolean is_exercise; /* its work is kept, and handed in */
    GPtrArray *steps;     /* PlLessonStep *; at least one */
} PlLesson;

/* Whether a file's name ends in PL_LESSON_SUFFIX, in any letter case. */
gboolean pl_is_lesson_name(const char *name);

/* Reads a file or a resource, and the nets that it names. Texts are in the user's language where the file has
 * it. Fails with the step and the cause. */
PlLesson *pl_lesson_read(GFile *file, GError **error);

/* The same with one student's numbers. */
PlLesson *pl_lesson_read_for(GFile *file, const char *student, GError **error);
void pl_lesson_free(PlLesson *lesson);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlLesson, pl_lesson_free)

/* A lesson is reference-counted, and pl_lesson_free() drops one reference. */
PlLesson *pl_lesson_ref(PlLesson *lesson);

/* Whether a net has the behaviour and the cut of the step's solution, however the student wrote it. */
gboolean pl_lesson_step_is_solved(const PlLessonStep *step, const PlNet *net);
