/* Evaluates constant expressions of a net that need not compile as a whole. */
#pragma once

#include "analysis/net/net.h"

typedef struct PlConstants PlConstants;

/* Sees the parameters that the net has now. The net must outlive it. */
PlConstants *pl_constants_new(const PlNet *net);
void pl_constants_free(PlConstants *constants);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlConstants, pl_constants_free)

/* `fallback` for NULL. NaN when the text is wrong, is not finite, or needs the marking or a missing value. */
double pl_constants_value(PlConstants *constants, const char *text, double fallback);

/* The same as a whole number from 0 to PL_MAX_TOKENS, or -1. */
gint32 pl_constants_count(PlConstants *constants, const char *text, gint32 fallback);
