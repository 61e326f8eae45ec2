/* From a file to its text: the one place that knows about encodings, byte-order marks and line ends. */
#pragma once

#include "analysis/formats/notices.h"

/* The bytes of a file of at most PL_MAX_FILE_BYTES. Fails with PL_ERROR_FILE. */
GBytes *pl_source_load(const char *path, GError **error);

/* Valid UTF-8 whose lines end in LF, with no byte-order mark. A guessed encoding is added to `notices`. Takes
 * the reference to the bytes, and reuses their memory when it is the last. */
char *pl_source_decode(GBytes *bytes, PlNotices *notices, GError **error);

/* g_malloc() for memory that is about to be filled. It asks for large pages, since taking small ones one by
 * one costs more than parsing their content. */
gpointer pl_allocate_bulk(gsize size);

/* Sets PL_ERROR_INVALID with a line, and returns FALSE. */
gboolean pl_fail_at(GError **error, guint line, const char *format, ...) G_GNUC_PRINTF(3, 4);

typedef enum {
    PL_FILE_LIMIT_BYTES,
    PL_FILE_LIMIT_NODES,
    PL_FILE_LIMIT_ARCS,
    PL_FILE_LIMIT_XML_ELEMENTS,
    PL_FILE_LIMIT_XML_DEPTH
} PlFileLimit;

/* Sets PL_ERROR_FILE for a file that is past a limit of formats.h, and returns FALSE. */
gboolean pl_fail_past_limit(GError **error, guint line, PlFileLimit limit);
