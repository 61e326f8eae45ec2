#include "ui/document/file-version.h"

#include <gio/gio.h>

char *pl_bytes_digest(GBytes *bytes)
{
    return g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, bytes);
}

char *pl_file_digest(const char *path)
{
    char *content;
    gsize size;
    if (!g_file_test(path, G_FILE_TEST_IS_REGULAR))
        return NULL;
    if (!g_file_get_contents(path, &content, &size, NULL))
        return g_strdup("unreadable");
    g_autoptr(GBytes) bytes = g_bytes_new_take(content, size);
    return pl_bytes_digest(bytes);
}

/* Through GIO, since systems differ in where `struct stat` keeps nanoseconds. */
static GFileInfo *query(const char *path)
{
    g_autoptr(GFile) file = g_file_new_for_path(path);
    return g_file_test(path, G_FILE_TEST_IS_REGULAR)
               ? g_file_query_info(file, "time::*,standard::size,unix::inode", G_FILE_QUERY_INFO_NONE, NULL,
                                   NULL)
               : NULL;
}

static char *time_and_size(GFileInfo *info)
{
    return g_strdup_printf("%" G_GUINT64_FORMAT ".%09u %" G_GOFFSET_FORMAT,
                           g_file_info_get_attribute_uint64(info, G_FILE_ATTRIBUTE_TIME_MODIFIED),
                           g_file_info_get_attribute_uint32(info, G_FILE_ATTRIBUTE_TIME_MODIFIED_NSEC),
                           g_file_info_get_size(info));
}

char *pl_file_time_and_size(const char *path)
{
    g_autoptr(GFileInfo) info = query(path);
    return info ? time_and_size(info) : NULL;
}

char *pl_file_status(const char *path)
{
    g_autoptr(GFileInfo) info = query(path);
    if (!info)
        return NULL;
    g_autofree char *modified = time_and_size(info);
    return g_strdup_printf("%s %" G_GUINT64_FORMAT ".%09u %" G_GUINT64_FORMAT, modified,
                           g_file_info_get_attribute_uint64(info, G_FILE_ATTRIBUTE_TIME_CHANGED),
                           g_file_info_get_attribute_uint32(info, G_FILE_ATTRIBUTE_TIME_CHANGED_NSEC),
                           g_file_info_get_attribute_uint64(info, G_FILE_ATTRIBUTE_UNIX_INODE));
}
