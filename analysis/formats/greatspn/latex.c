#include "analysis/formats/greatspn/latex.h"

#include <glib.h>
#include <string.h>

/* NULL for a command that only styles its argument. */
static const struct {
    const char *command, *plain;
} known[] = {
    {"textbf", NULL}, {"textit", NULL}, {"texttt", NULL}, {"text", NULL}, {"emph", NULL},
    {"mathrm", NULL}, {"mathbf", NULL}, {"mathit", NULL}, {"quad", "  "}, {"qquad", "    "},
    {"geq", "≥"},     {"ge", "≥"},      {"leq", "≤"},     {"le", "≤"},    {"neq", "≠"},
    {"times", "×"},   {"cdot", "·"},    {"infty", "∞"},   {"to", "→"},    {"rightarrow", "→"},
    {"ldots", "…"},   {"alpha", "α"},   {"beta", "β"},    {"gamma", "γ"}, {"delta", "δ"},
    {"lambda", "λ"},  {"mu", "μ"},      {"pi", "π"},      {"rho", "ρ"},   {"tau", "τ"},
};

/* Appends what the command at `start` stands for and returns its end, or returns NULL. */
static const char *translate(const char *start, GString *plain)
{
    const char *name = start + 1, *end = name;
    while (g_ascii_isalpha(*end))
        end++;
    const gsize length = (gsize)(end - name);
    for (gsize i = 0; i < G_N_ELEMENTS(known); i++) {
        if (strlen(known[i].command) != length || strncmp(name, known[i].command, length) != 0)
            continue;
        if (known[i].plain) {
            g_string_append(plain, known[i].plain);
            return end;
        }
        const gsize inside = *end == '{' ? strcspn(end + 1, "{}") : 0;
        if (*end != '{' || end[1 + inside] != '}')
            return NULL;
        g_string_append_len(plain, end + 1, (gssize)inside);
        return end + inside + 2;
    }
    return NULL;
}

char *pl_latex_to_plain(const char *text)
{
    g_autoptr(GString) plain = g_string_new(NULL);
    gboolean is_latex = FALSE;
    for (const char *c = text; *c;) {
        const char *end = *c == '\\' ? translate(c, plain) : NULL;
        if (!end && *c != '$')
            g_string_append_c(plain, *c);
        is_latex |= end != NULL;
        c = end ? end : c + 1;
    }
    return g_strdup(is_latex ? plain->str : text);
}
