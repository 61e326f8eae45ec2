/* Collects what a reader or writer assumed or dropped, as one warning for each kind. */
#pragma once

#include <glib.h>

typedef struct PlNotices PlNotices;

PlNotices *pl_notices_new(void);
void pl_notices_free(PlNotices *notices);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlNotices, pl_notices_free)

/* Records that the sentence holds of `subject`, or of the whole file when that is NULL. */
void pl_notices_add(PlNotices *notices, const char *sentence, const char *subject);

/* Appends "sentence: a, b, c and 12 more" for each sentence to `warnings` (char *; may be NULL). */
void pl_notices_list(const PlNotices *notices, GPtrArray *warnings);
