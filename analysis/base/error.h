/* The library's errors. Beside its sentence, an error carries a reason code, the line of the file and the
 * nodes at fault. */
#pragma once

#include <glib.h>

/* Identifies an element of a net across edits. */
typedef guint32 PlId;
#define PL_NO_ID ((PlId)0)

#define PL_ERROR (pl_error_quark())
GQuark pl_error_quark(void);

typedef enum {
    PL_ERROR_FILE,           /* cannot be read or written */
    PL_ERROR_INVALID,        /* the file or the net is malformed, or holds what a GSPN cannot */
    PL_ERROR_USAGE,          /* the caller asked for something meaningless */
    PL_ERROR_NOT_APPLICABLE, /* a condition of the method fails on this net */
    PL_ERROR_LIMIT,          /* too many states, too much memory, too large a number */
    PL_ERROR_UNBOUNDED,      /* the culprits are places that grow for ever */
    PL_ERROR_NUMERIC,        /* no convergence */
    PL_ERROR_CANCELLED,      /* by the user, or by the job's time limit */
} PlErrorCode;

/* Sets the error and returns FALSE. The message names the cause, then what to do next. It starts in lower
 * case and has no final full stop, so that it reads well after "FILE:LINE: ". */
gboolean pl_fail(GError **error, PlErrorCode code, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* The same with a reason code: a static string such as "not-free-choice", never translated and never changed.
 */
gboolean pl_fail_because(GError **error, PlErrorCode code, const char *reason, const char *format, ...)
    G_GNUC_PRINTF(4, 5);

/* The reason code. An error that was given none has that of its PlErrorCode: "file", "invalid", "usage",
 * "not-applicable", "limit", "unbounded", "numeric" or "cancelled". One of another domain has "other". */
const char *pl_error_reason(const GError *error);

/* Add to an error that has been set. They do nothing when `error` is NULL. */
void pl_error_blame(GError **error, PlId culprit);
void pl_error_set_line(GError **error, guint line);

/* The elements at fault, which the window lights. Empty for errors of other domains. */
const PlId *pl_error_culprits(const GError *error, guint *count);

/* The line at fault, or 0. */
guint pl_error_line(const GError *error);

/* "FILE:LINE: cause", or "FILE: cause". */
char *pl_error_locate(const GError *error, const char *file);
