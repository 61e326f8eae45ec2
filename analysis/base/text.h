/* Numbers to and from text, the same in every locale; and lists of names. */
#pragma once

#include <glib.h>

/* Returned by value, so that `pl_number(x).text` can be an argument. */
typedef struct {
    char text[40];
} PlNumber;

/* The shortest text that reads back as the same double. */
PlNumber pl_number_exact(double value);

/* For people: `digits` significant digits without trailing zeros, and "∞" for infinity. A value that would
 * round to 1 and is not 1 gets more digits: 0.999999995. */
PlNumber pl_number_digits(double value, int digits);

/* For people, to four significant digits. */
PlNumber pl_number(double value);

/* The same, rounded up or down, so that a printed bound is still a bound. */
PlNumber pl_number_above(double value, int digits);
PlNumber pl_number_below(double value, int digits);

/* A count in groups of three: "2,546,432". */
PlNumber pl_count(guint64 value);

/* "a, b and c", or "a, b, c and 12 more" past `most` names, in the user's language. Reads only the first
 * `most`. */
char *pl_list_names(const char *const *names, guint count, guint most);

/* Reads a whole text as a finite number, with a decimal point or comma and blanks around it. */
gboolean pl_parse_number(const char *text, double *value);

/* Replaces an owned string with a copy of `text`. NULL and blank text give NULL. */
void pl_set_text(char **slot, const char *text);

/* Whether a text is NULL, "∞", "inf" or "infinite", in any case. */
gboolean pl_means_infinite(const char *text);
