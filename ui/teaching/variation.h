/* Numbers that differ from student to student. Private to ui/teaching. */
#pragma once

#include <glib.h>

/* A name as it is compared: without regard to letter case, repeated blanks or the form of its accents. */
char *pl_student_key(const char *student);

/* Draws a value for each variable of the head's Vary, by a hash of the title, the student and the variable.
 * Then replaces each ${expression} of those variables, in every value. Does nothing without Vary. */
gboolean pl_lesson_vary(GKeyFile *keys, const char *student, GError **error);
