#include "analysis/formats/replace.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <sys/resource.h>
#include <unistd.h>

#include "analysis/base/error.h"

/* As many symbolic links as Linux follows in one path. */
#define MAX_LINKS 40

struct PlReplacement {
    char *target;
    char *temporary; /* NULL when there is no such file */
    GBytes *bytes;
};

static gboolean fail_to_write(const PlReplacement *replacement, const char *cause, GError **error)
{
    g_autofree char *name = g_filename_display_basename(replacement->target);
    return pl_fail(error, PL_ERROR_FILE, _("cannot write %s (%s), so nothing was changed; save it elsewhere"),
                   name, cause);
}

/* Unlike realpath(), this also reaches a file that does not exist yet. */
static gboolean follow_links(PlReplacement *replacement, GError **error)
{
    for (guint n_links = 0; n_links < MAX_LINKS; n_links++) {
        g_autofree char *link = g_file_read_link(replacement->target, NULL);
        if (!link)
            return TRUE;
        g_autofree char *folder = g_path_get_dirname(replacement->target);
        g_free(replacement->target);
        replacement->target =
            g_path_is_absolute(link) ? g_strdup(link) : g_build_filename(folder, link, NULL);
    }
    return fail_to_write(replacement, g_strerror(ELOOP), error);
}

/* A write past this limit raises SIGXFSZ, which would end the process before it could remove the file. */
static gboolean is_past_size_limit(GBytes *bytes)
{
    struct rlimit limit;
    return getrlimit(RLIMIT_FSIZE, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY &&
           g_bytes_get_size(bytes) > limit.rlim_cur;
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
    return ftruncate(descriptor, (off_t)size) == 0 && (fsync(descriptor) == 0 || errno == EINVAL);
}

static gboolean write_temporary(PlReplacement *replacement, GError **error)
{
    GStatBuf old;
    gboolean exists = g_stat(replacement->target, &old) == 0;
    if (exists && !S_ISREG(old.st_mode))
        return fail_to_write(replacement, _("it is not an ordinary file"), error);
    if (exists && g_access(replacement->target, W_OK) != 0)
        return fail_to_write(replacement, g_strerror(errno), error);
    if (is_past_size_limit(replacement->bytes))
        return fail_to_write(replacement, g_strerror(EFBIG), error);

    g_autofree char *folder = g_path_get_dirname(replacement->target);
    g_autofree char *temporary = g_build_filename(folder, ".petrilens-XXXXXX", NULL);
    int descriptor = g_mkstemp_full(temporary, O_WRONLY | O_CLOEXEC, 0666);
    if (descriptor < 0)
        return fail_to_write(replacement, g_strerror(errno), error);
    replacement->temporary = g_steal_pointer(&temporary);
    /* Some file systems keep no permissions, which is no reason to fail. */
    if (exists)
        fchmod(descriptor, old.st_mode & 0777);
    int fault = write_all(descriptor, replacement->bytes) ? 0 : errno;
    if (close(descriptor) != 0 && fault == 0)
        fault = errno;
    return fault == 0 || fail_to_write(replacement, g_strerror(fault), error);
}

PlReplacement *pl_replacement_prepare(const char *path, GBytes *bytes, GError **error)
{
    g_autoptr(PlReplacement) replacement = g_new0(PlReplacement, 1);
    replacement->target = g_strdup(path);
    replacement->bytes = g_bytes_ref(bytes);
    if (!follow_links(replacement, error) || !write_temporary(replacement, error))
        return NULL;
    return g_steal_pointer(&replacement);
}

/* Lengthens a file to `size` with room on the disk, or leaves it as it was. Returns an errno, or 0. */
static int reserve_room(int descriptor, off_t old_size, off_t size)
{
    const int fault = size > old_size ? posix_fallocate(descriptor, old_size, size - old_size) : 0;
    if (fault != 0 && ftruncate(descriptor, old_size) != 0)
        return errno;
    return fault;
}

static gboolean rename_temporary(PlReplacement *replacement, GError **error)
{
    if (g_rename(replacement->temporary, replacement->target) != 0)
        return fail_to_write(replacement, g_strerror(errno), error);
    g_clear_pointer(&replacement->temporary, g_free);
    return TRUE;
}

/* Renaming would part a file from its other names. The temporary file stays until the end, so a whole copy is
 * on the disk throughout, and takes the file's place if the writing stops halfway. */
static gboolean overwrite(PlReplacement *replacement, off_t old_size, GError **error)
{
    const int descriptor = g_open(replacement->target, O_WRONLY | O_CLOEXEC, 0);
    if (descriptor < 0)
        return fail_to_write(replacement, g_strerror(errno), error);
    const int fault = reserve_room(descriptor, old_size, (off_t)g_bytes_get_size(replacement->bytes));
    const gboolean written = fault == 0 && write_all(descriptor, replacement->bytes);
    const gboolean closed = close(descriptor) == 0;
    if (fault != 0)
        return fail_to_write(replacement, g_strerror(fault), error);
    return (written && closed) || rename_temporary(replacement, error);
}

gboolean pl_replacement_commit(PlReplacement *replacement, GError **error)
{
    GStatBuf old;
    if (g_stat(replacement->target, &old) == 0 && old.st_nlink > 1)
        return overwrite(replacement, old.st_size, error);
    return rename_temporary(replacement, error);
}

void pl_replacement_free(PlReplacement *replacement)
{
    if (replacement->temporary)
        g_unlink(replacement->temporary);
    g_bytes_unref(replacement->bytes);
    g_free(replacement->temporary);
    g_free(replacement->target);
    g_free(replacement);
}
