/* Chooses a writer by a file's extension. */
#include "analysis/formats/formats.h"
#include "analysis/formats/replace.h"

gboolean pl_write_file(const PlNet *net, const char *path, G_GNUC_UNUSED GPtrArray *warnings, GError **error)
{
    g_autoptr(GBytes) bytes = pl_write_native(net);
    g_autoptr(PlReplacement) replacement = pl_replacement_prepare(path, bytes, error);
    return replacement && pl_replacement_commit(replacement, error);
}
