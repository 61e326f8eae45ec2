#include "analysis/base/error.h"

typedef struct {
    GArray *culprits;
    guint line;
    const char *reason;
} PlErrorPrivate;

static void pl_error_private_init(PlErrorPrivate *details)
{
    details->culprits = g_array_new(FALSE, FALSE, sizeof(PlId));
    details->line = 0;
    details->reason = NULL;
}

static void pl_error_private_copy(const PlErrorPrivate *from, PlErrorPrivate *to)
{
    g_array_append_vals(to->culprits, from->culprits->data, from->culprits->len);
    to->line = from->line;
    to->reason = from->reason;
}

static void pl_error_private_clear(PlErrorPrivate *details)
{
    g_array_unref(details->culprits);
}

G_DEFINE_EXTENDED_ERROR(PlError, pl_error)

static PlErrorPrivate *details_of(const GError *error)
{
    return error && error->domain == PL_ERROR ? pl_error_get_private(error) : NULL;
}

gboolean pl_fail(GError **error, PlErrorCode code, const char *format, ...)
{
    if (error) {
        va_list arguments;
        va_start(arguments, format);
        g_propagate_error(error, g_error_new_valist(PL_ERROR, (gint)code, format, arguments));
        va_end(arguments);
    }
    return FALSE;
}

gboolean pl_fail_because(GError **error, PlErrorCode code, const char *reason, const char *format, ...)
{
    if (error) {
        va_list arguments;
        va_start(arguments, format);
        GError *failure = g_error_new_valist(PL_ERROR, (gint)code, format, arguments);
        va_end(arguments);
        details_of(failure)->reason = reason;
        g_propagate_error(error, failure);
    }
    return FALSE;
}

const char *pl_error_reason(const GError *error)
{
    static const char *const by_code[] = {
        [PL_ERROR_FILE] = "file",       [PL_ERROR_INVALID] = "invalid",
        [PL_ERROR_USAGE] = "usage",     [PL_ERROR_NOT_APPLICABLE] = "not-applicable",
        [PL_ERROR_LIMIT] = "limit",     [PL_ERROR_UNBOUNDED] = "unbounded",
        [PL_ERROR_NUMERIC] = "numeric", [PL_ERROR_CANCELLED] = "cancelled",
    };
    const PlErrorPrivate *details = details_of(error);
    if (!details)
        return "other";
    return details->reason ? details->reason : by_code[error->code];
}

void pl_error_blame(GError **error, PlId culprit)
{
    PlErrorPrivate *details = error ? details_of(*error) : NULL;
    if (details && culprit != PL_NO_ID)
        g_array_append_val(details->culprits, culprit);
}

void pl_error_set_line(GError **error, guint line)
{
    PlErrorPrivate *details = error ? details_of(*error) : NULL;
    if (details)
        details->line = line;
}

const PlId *pl_error_culprits(const GError *error, guint *count)
{
    const PlErrorPrivate *details = details_of(error);
    *count = details ? details->culprits->len : 0;
    return details ? (const PlId *)details->culprits->data : NULL;
}

guint pl_error_line(const GError *error)
{
    const PlErrorPrivate *details = details_of(error);
    return details ? details->line : 0;
}

char *pl_error_locate(const GError *error, const char *file)
{
    const guint line = pl_error_line(error);
    return line ? g_strdup_printf("%s:%u: %s", file, line, error->message)
                : g_strdup_printf("%s: %s", file, error->message);
}
