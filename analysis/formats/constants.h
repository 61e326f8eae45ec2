/* The values of constant expressions in a net that need not compile as a whole. */
#pragma once

#include "analysis/net/expr/scope.h"

/* `fallback` for NULL. NaN when the text is wrong, or needs the marking or a missing value. */
double pl_constant_value(PlNames *names, const char *text, double fallback);

/* The same as a whole number from 0 to PL_MAX_TOKENS, or -1. */
gint32 pl_constant_count(PlNames *names, const char *text, gint32 fallback);

/* Whether a text, which may be NULL, is an expression that reads the marking. */
gboolean pl_reads_marking(const char *text);
