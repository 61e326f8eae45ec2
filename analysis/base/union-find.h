/* Disjoint sets of 0 ... n - 1, kept as an array of parents. */
#pragma once

#include <glib.h>

/* Each number in a set of its own. Free it with g_free(). */
guint32 *pl_sets_new(guint n);

/* The least member of the set that holds `member`. Amortised logarithmic time. */
guint32 pl_sets_find(guint32 *sets, guint32 member);

/* Joins the sets that hold `a` and `b`. FALSE when they were one already. */
gboolean pl_sets_join(guint32 *sets, guint32 a, guint32 b);
