#include "analysis/formats/replace.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "analysis/base/error.h"

struct PlReplacement {
    char *target;
    char *temporary; /* NULL when there is no such file */
};

static gboolean fail_to_write(const PlReplacement *replacement, const char *cause, GError **error)
{
    g_autofree char *name = g_filename_display_basename(replacement->target);
    return pl_fail(error, PL_ERROR_FILE, "cannot write %s (%s), so nothing was changed; save it elsewhere",
                   name, cause);
}

static gboolean write_all(int descriptor, GBytes *bytes)
{
    gsize size = 0;
    const char *data = g_bytes_get_data(bytes, &size);
    for (gsize done = 0; done < size;) {
        gssize written = write(descriptor, data + done, size - done);
        if (written < 0 && errno != EINTR)
            return FALSE;
        done += (gsize)MAX(written, 0);
    }
    return fsync(descriptor) == 0 || errno == EINVAL;
}

static gboolean write_temporary(PlReplacement *replacement, GBytes *bytes, GError **error)
{
    GStatBuf old;
    gboolean exists = g_stat(replacement->target, &old) == 0;
    if (exists && !S_ISREG(old.st_mode))
        return fail_to_write(replacement, "it is not an ordinary file", error);
    if (exists && g_access(replacement->target, W_OK) != 0)
        return fail_to_write(replacement, g_strerror(errno), error);

    g_autofree char *folder = g_path_get_dirname(replacement->target);
    g_autofree char *temporary = g_build_filename(folder, ".petrilens-XXXXXX", NULL);
    int descriptor = g_mkstemp_full(temporary, O_WRONLY | O_CLOEXEC, 0666);
    if (descriptor < 0)
        return fail_to_write(replacement, g_strerror(errno), error);
    replacement->temporary = g_steal_pointer(&temporary);
    /* Some file systems keep no permissions, which is no reason to fail. */
    if (exists)
        fchmod(descriptor, old.st_mode & 0777);
    int fault = write_all(descriptor, bytes) ? 0 : errno;
    if (close(descriptor) != 0 && fault == 0)
        fault = errno;
    return fault == 0 || fail_to_write(replacement, g_strerror(fault), error);
}

PlReplacement *pl_replacement_prepare(const char *path, GBytes *bytes, GError **error)
{
    g_autoptr(PlReplacement) replacement = g_new0(PlReplacement, 1);
    char *resolved = realpath(path, NULL);
    replacement->target = resolved ? resolved : g_strdup(path);
    return write_temporary(replacement, bytes, error) ? g_steal_pointer(&replacement) : NULL;
}

gboolean pl_replacement_commit(PlReplacement *replacement, GError **error)
{
    if (g_rename(replacement->temporary, replacement->target) != 0)
        return fail_to_write(replacement, g_strerror(errno), error);
    g_clear_pointer(&replacement->temporary, g_free);
    return TRUE;
}

void pl_replacement_free(PlReplacement *replacement)
{
    if (replacement->temporary)
        g_unlink(replacement->temporary);
    g_free(replacement->temporary);
    g_free(replacement->target);
    g_free(replacement);
}
