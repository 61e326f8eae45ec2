/* Pending edits: text that has been typed into an entry and is not yet part of the net. Every entry that
 * edits the net reports its text here on each change. That makes the document modified, and brings the text
 * into the draft, a save, an export and the question on closing. */
#pragma once

#include "ui/document/document.h"
#include "ui/document/edits/typing.h"

/* Does what Enter does in the entry: commits the text and withdraws it, or shows why it is not valid. */
typedef void (*PlCommitFunc)(gpointer entry);

/* Records a copy of what `entry` holds, in place of what it held. `field` names the entry for the user. */
void pl_document_set_pending(PlDocument *self, gpointer entry, PlCommitFunc commit, const char *field,
                             const PlTypedText *typed);

/* Forgets the entry's text, which has been committed or which the user has taken back. */
void pl_document_withdraw_pending(PlDocument *self, gpointer entry);

/* The same for an entry that goes away. If it had text pending, the document emits "edit-dropped". */
void pl_document_drop_pending(PlDocument *self, gpointer entry);

/* Has each entry commit its text. Text that is not valid stays pending. */
void pl_document_commit_pending(PlDocument *self);

/* char *: for each pending text that is not valid, a sentence that quotes it and gives the reason. */
GPtrArray *pl_document_invalid_pending(PlDocument *self);

/* The committed net with all pending text: valid text applied, and the rest quoted in notes. */
PlNet *pl_document_with_pending(PlDocument *self);

/* Commits that net, for a save after which the entries will be gone. */
void pl_document_keep_pending(PlDocument *self);
