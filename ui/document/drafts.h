/* Drafts: copies of unsaved work, written within a second of each edit and found again after a crash. A draft
 * is a native file and a locked companion that names its document; a draft whose lock is free has lost its
 * editor. */
#pragma once

#include "ui/document/document.h"

typedef struct PlDraft PlDraft;

/* Keeps a draft of the document in `folder` for as long as it is modified. The draft holds pending
 * edits too, and a write that fails is repeated until one succeeds. */
PlDraft *pl_draft_new(PlDocument *document, const char *folder);

/* Whether the latest attempt to write it failed. */
gboolean pl_draft_has_failed(const PlDraft *draft);

/* Writes what is due, and waits for it. FALSE when the draft could not be written. */
gboolean pl_draft_flush(PlDraft *draft);

/* Removes the draft: the work was saved or given up. */
void pl_draft_free(PlDraft *draft);

/* A draft that no running editor holds. It stays locked until it is freed. */
typedef struct {
    char *title;
    char *path;    /* the file that its document saves to, or NULL */
    char *version; /* of that file when the work began, or NULL */
    char *stem;    /* its own files, without the extension */
    int lock;
} PlLostDraft;

/* PlLostDraft *, which the array frees. */
GPtrArray *pl_drafts_find_lost(const char *folder);
PlDocument *pl_lost_draft_open(const PlLostDraft *lost, GError **error);
void pl_lost_draft_remove(const PlLostDraft *lost);
