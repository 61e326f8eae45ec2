/* What the files of the document share. */
#pragma once

#include "ui/document/document.h"

struct _PlDocument {
    GObject parent;
    PlNet *net, *preview;
    PlNet *saved; /* NULL when no snapshot is safe on disk */
    GQueue undo, redo;
    gboolean may_repeat;
    GArray *selection;
    GPtrArray *pending; /* the records of pending.c, oldest first */

    char *source, *title;
    gboolean source_is_native, source_is_gone;
    char *imported; /* the file of another format that it was read from, even after a save elsewhere */
    char *version;  /* pl_file_digest() of the source when it was read or saved */
    char *checked_status, *checked_digest; /* of the source when it was last compared with that */
};

/* An empty list for `pending`. */
GPtrArray *pl_pending_list_new(void);
