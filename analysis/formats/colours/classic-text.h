/* From the syntax of GreatSPN's classic programs to that of net/colours.h. `variables` (may be NULL) maps the
 * names of variables to their new ones. What is not understood is copied, for the compiler to report. */
#pragma once

#include <glib.h>

/* A marking or an arc function over a domain of so many classes: "2 S", "[x<>y]<!x, S Fast>". */
char *pl_classic_multiset(const char *text, guint n_positions, GHashTable *variables);

/* A guard or a rate: "d(x) = Fast and x <> y", "when [x = y]: 2; ever: 1;". NULL gives NULL. */
char *pl_classic_number(const char *text, GHashTable *variables);
