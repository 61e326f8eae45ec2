#include "analysis/formats/source.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "analysis/base/text.h"
#include "analysis/formats/formats.h"

#define LARGE_PAGE ((gsize)2 << 20)

gboolean pl_fail_at(GError **error, guint line, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    pl_fail(error, PL_ERROR_INVALID, "%s", message);
    pl_error_set_line(error, line);
    return FALSE;
}

static char *limit_message(PlFileLimit limit)
{
    switch (limit) {
    case PL_FILE_LIMIT_BYTES:
        return g_strdup_printf(_("the file is past the limit of %s MiB; use a smaller net"),
                               pl_count(PL_MAX_FILE_BYTES >> 20).text);
    case PL_FILE_LIMIT_NODES:
        return g_strdup_printf(_("the file is past the limit of %s nodes; use a smaller net"),
                               pl_count(PL_MAX_NODES).text);
    case PL_FILE_LIMIT_ARCS:
        return g_strdup_printf(_("the file is past the limit of %s arcs; use a smaller net"),
                               pl_count(PL_MAX_ARCS).text);
    case PL_FILE_LIMIT_XML_ELEMENTS:
        return g_strdup_printf(_("the file is past the limit of %s XML elements; use a smaller net"),
                               pl_count(PL_MAX_XML_ELEMENTS).text);
    case PL_FILE_LIMIT_XML_DEPTH:
        return g_strdup_printf(_("the file is past the limit of %s levels of nesting; use a smaller net"),
                               pl_count(PL_MAX_XML_DEPTH).text);
    }
    g_return_val_if_reached(NULL);
}

gboolean pl_fail_past_limit(GError **error, guint line, PlFileLimit limit)
{
    g_autofree char *message = limit_message(limit);
    pl_fail(error, PL_ERROR_FILE, "%s", message);
    pl_error_set_line(error, line);
    return FALSE;
}

static gboolean fail_to_read(GError **error)
{
    return pl_fail(error, PL_ERROR_FILE, _("cannot read the file (%s); check its name and permissions"),
                   g_strerror(errno));
}

gpointer pl_allocate_bulk(gsize size)
{
    char *memory = g_malloc(size);
#ifdef MADV_HUGEPAGE
    gsize page = (gsize)sysconf(_SC_PAGESIZE);
    if (size >= LARGE_PAGE)
        madvise(memory + (page - (guintptr)memory % page), size - page, MADV_HUGEPAGE);
#endif
    return memory;
}

/* A pipe has no size beforehand, so the room grows until some is left over. */
static GBytes *read_stream(FILE *stream, GError **error)
{
    struct stat status;
    gsize expected =
        fstat(fileno(stream), &status) == 0 && S_ISREG(status.st_mode) ? (gsize)status.st_size : 0;
    g_autofree char *content = NULL;
    gsize size = 0;
    for (gsize room = expected + 1; MAX(size, expected) <= PL_MAX_FILE_BYTES;
         room = MIN(2 * room, PL_MAX_FILE_BYTES + 1)) {
        content = content ? g_realloc(content, room) : pl_allocate_bulk(room);
        size += fread(content + size, 1, room - size, stream);
        if (ferror(stream)) {
            fail_to_read(error);
            return NULL;
        }
        if (size < room)
            return g_bytes_new_take(g_steal_pointer(&content), size);
    }
    pl_fail_past_limit(error, 0, PL_FILE_LIMIT_BYTES);
    return NULL;
}

GBytes *pl_source_load(const char *path, GError **error)
{
    FILE *stream = fopen(path, "rbe");
    if (!stream) {
        fail_to_read(error);
        return NULL;
    }
    GBytes *content = read_stream(stream, error);
    fclose(stream);
    return content;
}

/* A net file starts with ASCII, so zero bytes identify a wide encoding even without a byte-order mark. */
static const char *wide_encoding(const char *data, gsize size)
{
    if (size < 4)
        return NULL;
    if (!data[0] && !data[1])
        return "UTF-32BE";
    if (!data[2] && !data[3])
        return "UTF-32LE";
    if (!data[0] || memcmp(data, "\xFE\xFF", 2) == 0)
        return "UTF-16BE";
    if (!data[1] || memcmp(data, "\xFF\xFE", 2) == 0)
        return "UTF-16LE";
    return NULL;
}

/* What an XML declaration names, unless that is a form of Unicode, which the bytes have already ruled out. */
static char *declared_code_page(const char *data, gsize size)
{
    g_autofree char *start = g_strndup(data, MIN(size, 200));
    g_autoptr(GRegex) pattern = g_regex_new("^\\s*<\\?xml[^>]*encoding\\s*=\\s*[\"'](?!utf)([a-z0-9_.:-]+)",
                                            G_REGEX_CASELESS | G_REGEX_RAW, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    return g_regex_match(pattern, start, 0, &match) ? g_match_info_fetch(match, 1) : NULL;
}

static char *convert(const char *data, gsize size, const char *encoding)
{
    gsize length = 0;
    g_autofree char *text = g_convert(data, (gssize)size, "UTF-8", encoding, NULL, &length, NULL);
    return text && g_utf8_validate_len(text, length, NULL) ? g_steal_pointer(&text) : NULL;
}

static char *recode(const char *data, gsize size, PlNotices *notices)
{
    const char *wide = wide_encoding(data, size);
    if (wide)
        return convert(data, size, wide);
    g_autofree char *declared = declared_code_page(data, size);
    /* Windows programs declare ISO-8859-1 and write its superset. */
    gboolean is_latin = declared && g_ascii_strcasecmp(declared, "ISO-8859-1") == 0;
    char *text = declared && !is_latin ? convert(data, size, declared) : NULL;
    if (text)
        return text;
    if (!is_latin)
        pl_notices_add(notices,
                       _("the file's encoding is unknown and is taken as Windows-1252; check accented names"),
                       NULL);
    text = convert(data, size, "WINDOWS-1252");
    return text ? text : convert(data, size, "ISO-8859-1");
}

/* Text in a code page is hardly ever valid UTF-8 by chance, while UTF-8 under a wrong declaration is common.
 */
static char *to_utf8(GBytes *bytes, PlNotices *notices)
{
    gsize size = 0;
    char *data = g_bytes_unref_to_data(bytes, &size);
    g_autofree char *text = g_realloc(data, size + 1);
    text[size] = '\0';
    return g_utf8_validate_len(text, size, NULL) ? g_steal_pointer(&text) : recode(text, size, notices);
}

static void unify_line_ends(char *text)
{
    char *to = strchr(text, '\r');
    if (!to)
        return;
    for (const char *from = to; *from; from++) {
        if (*from != '\r')
            *to++ = *from;
        else if (from[1] != '\n')
            *to++ = '\n';
    }
    *to = '\0';
}

char *pl_source_decode(GBytes *bytes, PlNotices *notices, GError **error)
{
    if (g_bytes_get_size(bytes) > PL_MAX_FILE_BYTES) {
        g_bytes_unref(bytes);
        pl_fail_past_limit(error, 0, PL_FILE_LIMIT_BYTES);
        return NULL;
    }
    char *text = to_utf8(bytes, notices);
    if (!text) {
        pl_fail_at(error, 0,
                   _("the file is not text, or is damaged; open a PNML, PNPRO or GreatSPN .net file"));
        return NULL;
    }
    static const char mark[] = "\xEF\xBB\xBF";
    if (g_str_has_prefix(text, mark))
        memmove(text, text + strlen(mark), strlen(text) - strlen(mark) + 1);
    unify_line_ends(text);
    return text;
}
