#include "analysis/base/csv.h"

#include <math.h>
#include <string.h>

#include "analysis/base/text.h"

void pl_csv_text(GString *csv, const char *text)
{
    const gboolean quoted = strpbrk(text, ",;\"\t\r\n") != NULL;
    const char first = text[strspn(text, " \t\r\n")];
    if (quoted)
        g_string_append_c(csv, '"');
    if (first && strchr("=+-@", first))
        g_string_append_c(csv, '\'');
    for (const char *c = text; *c; c++) {
        if (*c == '"')
            g_string_append_c(csv, '"');
        g_string_append_c(csv, *c);
    }
    if (quoted)
        g_string_append_c(csv, '"');
}

void pl_csv_number(GString *csv, double value)
{
    if (!isnan(value))
        g_string_append(csv, isinf(value) ? (value > 0 ? "inf" : "-inf") : pl_number_exact(value).text);
}
