#include "analysis/formats/xml/xml-write.h"

#include <math.h>
#include <string.h>

#include "analysis/base/text.h"

static const char *reference_for(char c, gboolean in_attribute)
{
    switch (c) {
    case '&':
        return "&amp;";
    case '<':
        return "&lt;";
    case '>':
        return "&gt;";
    case '\r':
        return "&#13;";
    case '"':
        return in_attribute ? "&quot;" : "\"";
    case '\n':
        return in_attribute ? "&#10;" : "\n";
    case '\t':
        return in_attribute ? "&#9;" : "\t";
    default:
        return NULL;
    }
}

static gboolean starts_escape(const char *text)
{
    return text[0] == '\\' && text[1] == 'x' && text[2] == '{';
}

/* The bytes of the first character, or 0 when XML cannot hold it. */
static gssize writable_length(const char *text)
{
    if ((guchar)*text < 0x80)
        return *text >= ' ' && !starts_escape(text);
    gunichar c = g_utf8_get_char_validated(text, -1);
    return c > 0x10FFFF || c == 0xFFFE || c == 0xFFFF ? 0 : g_unichar_to_utf8(c, NULL);
}

static void put_escaped(GString *out, const char *text, gboolean in_attribute)
{
    while (*text) {
        const char *reference = reference_for(*text, in_attribute);
        gssize length = writable_length(text);
        if (reference)
            g_string_append(out, reference);
        else if (length > 0)
            g_string_append_len(out, text, length);
        else
            g_string_append_printf(out, "\\x{%02X}", (guchar)*text);
        text += MAX(length, 1);
    }
}

void pl_xml_put_text(GString *out, const char *text)
{
    put_escaped(out, text, FALSE);
}

/* The byte that the text starts by escaping, or 0. */
static int escaped_byte(const char *text)
{
    if (starts_escape(text) && g_ascii_isxdigit(text[3]) && g_ascii_isxdigit(text[4]) && text[5] == '}')
        return 16 * g_ascii_xdigit_value(text[3]) + g_ascii_xdigit_value(text[4]);
    return 0;
}

char *pl_xml_restore(const char *text)
{
    if (!text || !strchr(text, '\\'))
        return g_strdup(text);
    g_autoptr(GString) out = g_string_new(NULL);
    while (*text) {
        int byte = escaped_byte(text);
        g_string_append_c(out, (char)(byte ? byte : *text));
        text += byte ? strlen("\\x{HH}") : 1;
    }
    return g_utf8_make_valid(out->str, -1);
}

void pl_xml_put_attribute(GString *out, const char *name, const char *value)
{
    if (!value)
        return;
    g_string_append_c(out, ' ');
    g_string_append(out, name);
    g_string_append(out, "=\"");
    put_escaped(out, value, TRUE);
    g_string_append_c(out, '"');
}

void pl_xml_put_number(GString *out, const char *name, double value)
{
    pl_xml_put_attribute(out, name, isfinite(value) && value != 0 ? pl_number_exact(value).text : "0");
}

void pl_xml_put_point(GString *out, PlPoint point)
{
    pl_xml_put_number(out, "x", point.x);
    pl_xml_put_number(out, "y", point.y);
}
