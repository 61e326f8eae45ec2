/* From the bytes of a lesson to its groups and keys, in one spelling. Private to ui/teaching. */
#pragma once

#include <gio/gio.h>

/* The group that holds the title, and the values that the steps inherit. */
#define PL_LESSON_HEAD "Lesson"

/* The same group of an exercise, as it is written. */
#define PL_EXERCISE_HEAD "Exercise"

/* Reads any encoding that a net may have. Keys and the head's name may be written in any letter case, and
 * come back as the manual spells them. Fails on an unknown key, a bad escape or a group that is written
 * twice. Translations such as Text[es] are kept, and either head comes back as PL_LESSON_HEAD. */
GKeyFile *pl_lesson_file_read(GFile *file, gboolean *is_exercise, GError **error);

/* A step's value, or else the lesson's, or NULL. */
char *pl_lesson_inherited(GKeyFile *keys, const char *group, const char *key);

/* Puts the name of a group before the message of an error that has been set. */
void pl_lesson_blame_group(GError **error, const char *group);

/* The words between separators, stripped, without the blank ones. `text` may be NULL. */
GStrv pl_lesson_split(const char *text, const char *separator);

/* Whether a word is this keyword, in any letter case. */
static inline gboolean pl_is_keyword(const char *word, const char *keyword)
{
    return g_ascii_strcasecmp(word, keyword) == 0;
}
