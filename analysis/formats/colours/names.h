/* Hands out the names of classes, variables and colours, which share one name space with the parameters. */
#pragma once

#include "analysis/net/net.h"

typedef struct PlColourNames PlColourNames;

/* The names of the net's symbols are taken from the start. */
PlColourNames *pl_colour_names_new(const PlNet *net);
void pl_colour_names_free(PlColourNames *names);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlColourNames, pl_colour_names_free)

/* Whether the name is a plain word that is no keyword, and is still unused. */
gboolean pl_colour_names_is_free(const PlColourNames *names, const char *name);

/* A free name that is close to `wanted`. The set owns it. */
const char *pl_colour_names_claim(PlColourNames *names, const char *wanted);

/* A prefix that is close to `wanted` and gives a free name with every number. The set owns it. */
const char *pl_colour_names_claim_prefix(PlColourNames *names, const char *wanted);

/* The length of a name without the digits that end it. */
gsize pl_stem_length(const char *name);
