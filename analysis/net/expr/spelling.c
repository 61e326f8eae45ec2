/* Expressions as text: checking and renaming them without a net. */
#include <string.h>

#include "analysis/base/text.h"
#include "analysis/net/expr/syntax.h"

gboolean pl_expr_check(const char *text, PlExprLevel level, gboolean *uses_marking, GError **error)
{
    g_autoptr(GArray) parsed = pl_syntax_parse(text, level, error);
    if (uses_marking) {
        *uses_marking = FALSE;
        for (guint i = 0; parsed && i < parsed->len; i++)
            *uses_marking |= g_array_index(parsed, PlSyntax, i).op == PL_OP_TOKENS;
    }
    return parsed != NULL;
}

char *pl_expr_quote(const char *name)
{
    if (*name && !g_ascii_isdigit(*name) && pl_syntax_word_length(name) == strlen(name) &&
        !pl_syntax_is_keyword(name) && !pl_means_infinite(name))
        return g_strdup(name);
    GString *quoted = g_string_new("\"");
    for (const char *at = name; *at; at++) {
        if (*at == '"' || *at == '\\')
            g_string_append_c(quoted, '\\');
        g_string_append_c(quoted, *at);
    }
    return g_string_free(g_string_append_c(quoted, '"'), FALSE);
}

static char *rename_in_one(const char *text, PlNameKind kind, const char *from, const char *to)
{
    g_autoptr(GArray) parsed = pl_syntax_parse(text, PL_EXPR_MARKING, NULL);
    if (!parsed && !(parsed = pl_syntax_parse(text, PL_EXPR_MEASURE, NULL)))
        return NULL;
    g_autofree char *quoted = pl_expr_quote(to);
    g_autoptr(GString) out = g_string_new(NULL);
    gsize copied = 0;
    for (guint i = 0; i < parsed->len; i++) {
        const PlSyntax *syntax = &g_array_index(parsed, PlSyntax, i);
        const PlNameKind found = pl_syntax_name_kind(syntax->op);
        if (g_strcmp0(syntax->name, from) != 0 || (found == PL_NAME_CAPACITY ? PL_NAME_PLACE : found) != kind)
            continue;
        g_string_append_len(out, text + copied, (gssize)(syntax->start - copied));
        /* Quotes may have been all that kept the name apart from a word such as "not" or "and". */
        if (syntax->start > 0 && g_ascii_isalpha(text[syntax->start - 1]))
            g_string_append_c(out, ' ');
        g_string_append(out, quoted);
        if (g_ascii_isalpha(text[syntax->end]))
            g_string_append_c(out, ' ');
        copied = syntax->end;
    }
    return copied ? g_strconcat(out->str, text + copied, NULL) : NULL;
}

char *pl_expr_rename(const char *text, PlNameKind kind, const char *from, const char *to)
{
    char *whole = rename_in_one(text, kind, from, to);
    if (whole || !strchr(text, ';') || !strstr(text, from) ||
        pl_expr_check(text, PL_EXPR_MARKING, NULL, NULL))
        return whole;
    g_auto(GStrv) items = g_strsplit(text, ";", -1);
    gboolean found = FALSE;
    for (char **item = items; *item; item++) {
        char *renamed = rename_in_one(*item, kind, from, to);
        if (renamed) {
            g_free(*item);
            *item = renamed;
            found = TRUE;
        }
    }
    return found ? g_strjoinv(";", items) : NULL;
}
