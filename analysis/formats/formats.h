/* Reading and writing net files. A file is recognised by its content, and written by its extension. */
#pragma once

#include "analysis/net/net.h"

/* A file past one of these is refused with PL_ERROR_FILE. PL_MAX_TOKENS limits markings and arc weights. */
#define PL_MAX_FILE_BYTES (512U << 20)
#define PL_MAX_NODES 500000U
#define PL_MAX_ARCS 2000000U
#define PL_MAX_XML_ELEMENTS 20000000U
#define PL_MAX_XML_DEPTH 200U

/* What a file held. */
typedef struct {
    PlNet *net;
    const char *format;           /* for people: "PetriLens PNML", "GreatSPN project" */
    gboolean native;              /* ours, so saving over it loses nothing */
    gboolean needs_layout;        /* it had no positions, so its nodes stand on a grid: see layout.h */
    GPtrArray *net_names;         /* char *: all the nets in the file */
    GPtrArray *warnings;          /* char *: what was assumed or dropped */
    const char *no_value_warning; /* the one of those that names the parameters without a value, or NULL */
    PlId external; /* the first transition whose rate is in code or data outside the file, or PL_NO_ID */
} PlImport;

void pl_import_free(PlImport *import);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlImport, pl_import_free)

/* Reads the net of that name or, for NULL, the first that has a node. A half-drawn net reads; a broken file
 * fails with PL_ERROR_FILE or PL_ERROR_INVALID and its line, and an unknown name with PL_ERROR_USAGE. Linear
 * time. Only pl_read_file() finds the .def file that goes with a GreatSPN .net file. */
PlImport *pl_read_file(const char *path, const char *net_name, GError **error);
PlImport *pl_read_bytes(GBytes *bytes, const char *net_name, GError **error);

/* The names (char *) of the nets in a file, even when its first is refused. Empty for a broken file. */
GPtrArray *pl_read_net_names(const char *path);

/* Native PNML. Equal nets give equal bytes, and so does a net read back from them. */
GBytes *pl_write_native(const PlNet *net);

typedef enum { PL_FORMAT_UNKNOWN, PL_FORMAT_NATIVE, PL_FORMAT_PNPRO, PL_FORMAT_NETDEF } PlFormat;

/* What pl_write_file() writes: .pnml or .xml, .PNPRO, or .net with a .def beside it, in either case. */
PlFormat pl_format_of_path(const char *path);

/* Writes in the format of the path's extension, atomically: a failure leaves the old file whole. Adds to
 * `warnings` (char *; may be NULL) what the format cannot hold. GreatSPN's formats refuse a wrong expression.
 */
gboolean pl_write_file(const PlNet *net, const char *path, GPtrArray *warnings, GError **error);
