#include "app/cli/output.h"

#include <stdio.h>

#define PROGRESS_WIDTH 76 /* characters, so that the line does not wrap in a terminal of 80 columns */

char *pl_without_controls(char *text, gboolean keep_lines)
{
    for (char *at = text; *at; at++) {
        if ((guchar)at[0] == 0xC2 && (guchar)at[1] >= 0x80 && (guchar)at[1] < 0xA0) /* U+0080 to U+009F */
            at[0] = at[1] = ' ';
        else if (g_ascii_iscntrl(*at) && !(keep_lines && (*at == '\n' || *at == '\t')))
            *at = ' ';
    }
    return text;
}

void pl_print_progress(const char *text)
{
    static gboolean showing;
    if (showing)
        fputs("\r\033[K", stderr);
    showing = text != NULL;
    if (text) {
        g_autofree char *line = g_utf8_substring(text, 0, MIN(PROGRESS_WIDTH, g_utf8_strlen(text, -1)));
        fputs(pl_without_controls(line, FALSE), stderr);
    }
}

static G_GNUC_PRINTF(2, 0) void print_to(FILE *stream, const char *format, va_list arguments)
{
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    pl_print_progress(NULL);
    fputs(pl_without_controls(text, TRUE), stream);
}

void pl_print(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_to(stdout, format, arguments);
    va_end(arguments);
}

void pl_print_error(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_to(stderr, format, arguments);
    va_end(arguments);
}
