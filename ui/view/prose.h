/* The names of nodes within a sentence, so that "firings of in if…" can set the name apart. */
#pragma once

#include <pango/pango.h>

#include "analysis/net/net.h"

typedef struct {
    guint start, end; /* bytes */
} PlTextSpan;

/* PlTextSpan: the names in `text`, which was made from the printf `format`. The format's own words are never
 * names. In what was filled in, a name counts where it ends a phrase or is listed, as in "a, b and c". */
GArray *pl_names_in_prose(const PlNet *net, const char *format, const char *text);

/* Bold italics on those spans, which may be NULL. */
PangoAttrList *pl_names_in_italics(const GArray *names);
