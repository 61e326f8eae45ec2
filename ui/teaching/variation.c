#include "ui/teaching/variation.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "analysis/base/text.h"
#include "analysis/net/edit.h"
#include "ui/teaching/lesson-file.h"

#define HASH_DIGITS 12 /* hexadecimal: few enough for a double */
#define ROUNDING 1e-9  /* of a step, so that 0.1..0.3 by 0.1 ends at 0.3 */

char *pl_student_key(const char *student)
{
    g_autofree char *folded = g_utf8_casefold(student, -1);
    g_autofree char *normal = g_utf8_normalize(folded, -1, G_NORMALIZE_ALL);
    g_auto(GStrv) words = pl_lesson_split(normal, " ");
    return g_strjoinv(" ", words);
}

/* A whole number below `count`. Changing this would change every student's numbers. */
static double draw(const char *seed, const char *name, double count)
{
    g_autofree char *text = g_strconcat(seed, "\n", name, NULL);
    g_autofree char *hash = g_compute_checksum_for_string(G_CHECKSUM_SHA256, text, -1);
    hash[HASH_DIGITS] = '\0';
    return fmod((double)g_ascii_strtoull(hash, NULL, 16), count);
}

/* From "2, 3, 5", "1..4" or "1..2 by 0.25". */
static gboolean draw_value(const char *seed, const char *name, const char *values, double *value)
{
    if (!strstr(values, "..")) {
        g_auto(GStrv) list = pl_lesson_split(values, ",");
        for (char **item = list; *item; item++)
            if (!pl_parse_number(*item, value))
                return FALSE;
        return *list && pl_parse_number(list[(guint)draw(seed, name, g_strv_length(list))], value);
    }
    g_auto(GStrv) parts = g_regex_split_simple("\\.\\.| by ", values, 0, 0);
    const guint count = g_strv_length(parts);
    double least, most, step = 1;
    if (count > 3 || !pl_parse_number(parts[0], &least) || !pl_parse_number(parts[1], &most) ||
        (count == 3 && !pl_parse_number(parts[2], &step)) || step <= 0 || most < least)
        return FALSE;
    *value = least + step * draw(seed, name, floor((most - least) / step + ROUNDING) + 1);
    return TRUE;
}

static gboolean substitute(const PlNet *variables, const char *text, GString *result, GError **error)
{
    for (const char *start; (start = strstr(text, "${"));) {
        const char *end = strchr(start, '}');
        if (!end)
            return pl_fail(error, PL_ERROR_INVALID, _("a “${” is not closed"));
        g_autofree char *expression = g_strndup(start + 2, (gsize)(end - start - 2));
        double value;
        if (!pl_net_evaluate(variables, expression, &value, error))
            return FALSE;
        char digits[G_ASCII_DTOSTR_BUF_SIZE];
        g_string_append_len(result, text, start - text);
        g_string_append(result, g_ascii_formatd(digits, sizeof digits, "%.10g", value));
        text = end + 1;
    }
    g_string_append(result, text);
    return TRUE;
}

static gboolean substitute_group(const PlNet *variables, GKeyFile *keys, const char *group, GError **error)
{
    g_auto(GStrv) names = g_key_file_get_keys(keys, group, NULL, NULL);
    for (char **name = names; *name; name++) {
        g_autofree char *text = g_key_file_get_string(keys, group, *name, NULL);
        g_autoptr(GString) result = g_string_new(NULL);
        if (!substitute(variables, text, result, error))
            return FALSE;
        g_key_file_set_string(keys, group, *name, result->str);
    }
    return TRUE;
}

gboolean pl_lesson_vary(GKeyFile *keys, const char *student, GError **error)
{
    g_autofree char *text = g_key_file_get_string(keys, PL_LESSON_HEAD, "Vary", NULL);
    if (!text)
        return TRUE;
    g_autofree char *title = g_key_file_get_string(keys, PL_LESSON_HEAD, "Title", NULL);
    g_autofree char *key = pl_student_key(student);
    g_autofree char *seed = g_strconcat(key, "\n", title, NULL);
    g_autoptr(PlNet) variables = pl_net_new();
    g_auto(GStrv) items = pl_lesson_split(text, ";");
    for (char **item = items; *item; item++) {
        g_auto(GStrv) sides = pl_lesson_split(*item, "=");
        double value;
        if (g_strv_length(sides) != 2 || !draw_value(seed, sides[0], sides[1], &value))
            return pl_fail(error, PL_ERROR_INVALID,
                           _("Vary takes a list or a range, as in a=2, 3, 5 or a=1..2 by 0.25, not “%s”"),
                           *item);
        pl_net_add_definition(variables, PL_PARAMETER, sides[0], pl_number_exact(value).text);
    }
    g_auto(GStrv) groups = g_key_file_get_groups(keys, NULL);
    for (char **group = groups; *group; group++) {
        if (!substitute_group(variables, keys, *group, error)) {
            pl_lesson_blame_group(error, *group);
            return FALSE;
        }
    }
    return TRUE;
}
