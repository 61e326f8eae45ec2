/* What a command of petrilens-cli is, and what it is given. */
#pragma once

#include "analysis/formats/formats.h"
#include "analysis/system/system.h"
#include "app/cli/json.h"

typedef struct {
    const char *name;  /* without dashes */
    char letter;       /* the short form, or 0 */
    const char *value; /* its name in the help, or NULL for a switch */
    const char *help;  /* marked with N_() */
} PlOption;

/* One run. The file is read, --set applied and the net compiled before the command starts. */
typedef struct {
    const char *path;
    const char *output; /* the second operand, for a command that has one */
    char *const *files; /* the operands after the first, then NULL */
    const PlImport *import;
    const PlNet *net;
    const PlSystem *system;   /* NULL only for a command that `accepts_unfinished` */
    const GError *unfinished; /* why `system` is NULL */
    guint32 reference;        /* --transition, the first by default; PL_NONE when the net has none */
    PlJob *job;               /* holds --max-states and the other limits */
    PlJson *json;             /* inside the open top-level object under --json; NULL for tables */
    GHashTable *options;
} PlCall;

typedef struct {
    const char *name;
    const char *summary;             /* marked with N_() */
    const char *second_operand;      /* its name in the help, or NULL */
    const PlOption *options;         /* beyond the common ones; ends with {0}; may be NULL */
    gboolean accepts_unfinished;     /* runs on a net that does not compile */
    gboolean prints_import_warnings; /* itself, so that the frame does not */
    gboolean reads_own_files;        /* takes two or more, and is given no net */

    /* Prints only once nothing can fail any more. The error's code decides the exit status. */
    gboolean (*run)(const PlCall *call, GError **error);
} PlCommand;

/* An option's last value ("" for a switch), or NULL when it was not given. */
const char *pl_call_option(const PlCall *call, const char *name);

/* Every value of a repeated option, ending with NULL; NULL when it was not given. */
const char *const *pl_call_options(const PlCall *call, const char *name);

/* These leave `value` alone when the option was not given, and fail with PL_ERROR_USAGE on a bad one. */
gboolean pl_call_number(const PlCall *call, const char *name, double least, double most, double *value,
                        GError **error);
gboolean pl_call_count(const PlCall *call, const char *name, guint64 least, guint64 most, guint64 *value,
                       GError **error);
gboolean pl_call_choice(const PlCall *call, const char *name, const char *const *choices, guint *value,
                        GError **error);

/* "FILE: warning: ..." on standard error. */
void pl_call_warn(const PlCall *call, const char *format, ...) G_GNUC_PRINTF(2, 3);
