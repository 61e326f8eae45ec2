/* A set of names that hands out unused ones, in constant time each. */
#pragma once

#include <glib.h>

typedef struct PlNames PlNames;

PlNames *pl_names_new(void);
void pl_names_free(PlNames *names);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlNames, pl_names_free)

gboolean pl_names_contains(const PlNames *names, const char *name);

/* Adds `wish` or, when that is taken, the first free of wish_2, wish_3 and so on. The set owns the result. */
const char *pl_names_claim(PlNames *names, const char *wish);
