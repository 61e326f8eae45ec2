/* The open net: its snapshots, undo history, selection and file. Main thread only; no GTK.
 *
 * Signals: "changed" (the net is another snapshot), "selection-changed", "file-changed" (its path or its
 * modified state), "pending-changed" (see pending.h; the modified state may change with it), "edit-dropped"
 * (const char *sentence: typed text has gone unapplied, and the user must be told). */
#pragma once

#include <glib-object.h>

#include "analysis/formats/formats.h"
#include "analysis/system/system.h"

#define PL_TYPE_DOCUMENT (pl_document_get_type())
G_DECLARE_FINAL_TYPE(PlDocument, pl_document, PL, DOCUMENT, GObject)

/* An unsaved document on `net`, or on an empty one for NULL. */
PlDocument *pl_document_new(const PlNet *net);

/* The current snapshot. Take a reference to keep it past the next edit. */
const PlNet *pl_document_net(PlDocument *self);

/* The snapshot under any preview: the one that is saved and analysed. */
const PlNet *pl_document_committed(PlDocument *self);

/* An edit changes pl_net_copy() of the current snapshot and commits it; dropping the copy abandons it.
 * `label` names the undo step: "Add place". An edit that changed nothing leaves no step, and gives FALSE. */
gboolean pl_document_commit(PlDocument *self, const PlNet *edited, const char *label);

/* The same, but it joins the last step if that was a repeat with this label and the selection has stayed:
 * a held arrow key, the notches of a wheel. */
gboolean pl_document_commit_repeat(PlDocument *self, const PlNet *edited, const char *label);

/* A gesture such as a drag shows any number of previews, then commits once or cancels. Undo and redo cancel
 * it. */
void pl_document_preview(PlDocument *self, const PlNet *edited);
void pl_document_cancel_preview(PlDocument *self);

/* The label of the step that would be undone or redone, or NULL when there is none. */
const char *pl_document_undo_label(PlDocument *self);
const char *pl_document_redo_label(PlDocument *self);
void pl_document_undo(PlDocument *self);
void pl_document_redo(PlDocument *self);

/* The selected nodes, arcs and notes, ascending by id. What an edit removes leaves the selection. */
const PlId *pl_document_selection(PlDocument *self, guint *count);
gboolean pl_document_is_selected(PlDocument *self, PlId id);
void pl_document_select(PlDocument *self, const PlId *ids, guint count);

/* The native file that Save writes, or NULL when the user must be asked for one. */
const char *pl_document_path(PlDocument *self);

/* For the title: the name of the file that it was saved to or read from, or else the net's. */
const char *pl_document_title(PlDocument *self);

/* Whether there is unsaved work, pending edits included. */
gboolean pl_document_is_modified(PlDocument *self);

/* Takes the present snapshot as not worth saving: one that a lesson or the first layout made. */
void pl_document_accept(PlDocument *self);

/* A document on a net read from `path`. Only a native file becomes the one that Save writes. */
PlDocument *pl_document_new_from_import(const PlImport *import, const char *path);

/* The file that it was read from or last saved to, in any format, or NULL. */
const char *pl_document_source(PlDocument *self);

/* The file of another tool that it was read from, even after it has been saved elsewhere, or NULL. */
const char *pl_document_imported(PlDocument *self);

/* Whether both paths, which may be NULL, lead to one file that exists. */
gboolean pl_is_same_file(const char *first, const char *second);

/* Whether the file's content differs from what was read or saved. It reads the whole file. */
gboolean pl_document_changed_on_disk(PlDocument *self);

/* The same for polling: it reads the file only when its times, size or inode have changed. */
gboolean pl_document_seems_changed_on_disk(PlDocument *self);

/* Looks whether the file that Save writes has been deleted or moved. While it is gone, the document counts as
 * modified. */
gboolean pl_document_check_file_gone(PlDocument *self);

/* Takes the file's present content as an undo step, after which the document is unmodified. */
gboolean pl_document_reload(PlDocument *self, GError **error);

/* A checksum of the file when it was read or saved, or NULL. */
const char *pl_document_version(PlDocument *self);

/* A modified document on recovered work, which was based on that version of the file. Both may be NULL. */
PlDocument *pl_document_new_recovered(const PlNet *net, const char *path, const char *version);

/* Saves as native PNML, but never over the file of another format that the net was read from. A failure
 * leaves the file and the document as they were. */
gboolean pl_document_save(PlDocument *self, const char *path, GError **error);
