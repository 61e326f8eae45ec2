/* A set of names that hands out unused ones, in constant time each. */
#pragma once

#include <glib.h>

typedef struct PlNameSet PlNameSet;

PlNameSet *pl_name_set_new(void);
void pl_name_set_free(PlNameSet *names);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlNameSet, pl_name_set_free)

gboolean pl_name_set_contains(const PlNameSet *names, const char *name);

/* Adds `wanted` or, when that is taken, the first free of wish_2, wish_3 and so on. The set owns the result.
 */
const char *pl_name_set_claim(PlNameSet *names, const char *wanted);
