/* Expressions as text: checking and renaming them without a net. */
#include <string.h>

#include "analysis/base/text.h"
#include "analysis/net/expr/syntax.h"
#include "analysis/net/expr/tokens.h"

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

typedef struct {
    gsize start, end;
} Span;

/* Where a plain expression mentions the name. FALSE when the text is none. */
static gboolean find_in_expression(const char *text, PlNameKind kind, const char *name, GArray *spans)
{
    g_autoptr(GArray) parsed = pl_syntax_parse(text, PL_EXPR_MARKING, NULL);
    if (!parsed && !(parsed = pl_syntax_parse(text, PL_EXPR_MEASURE, NULL)))
        return FALSE;
    for (guint i = 0; i < parsed->len; i++) {
        const PlSyntax *syntax = &g_array_index(parsed, PlSyntax, i);
        const PlNameKind found = pl_syntax_name_kind(syntax->op);
        if (g_strcmp0(syntax->name, name) == 0 && (found == PL_NAME_CAPACITY ? PL_NAME_PLACE : found) == kind)
            g_array_append_vals(spans, &((Span){syntax->start, syntax->end}), 1);
        else if (syntax->op == PL_OP_THROUGHPUT && text[syntax->end - 1] == ']') /* X{t[colour]} */
            return FALSE;
    }
    return TRUE;
}

/* The same for any text, such as a list of samples or one with colours. */
static void find_in_tokens(const char *text, PlNameKind kind, const char *name, GArray *spans)
{
    g_autoptr(GArray) tokens = pl_tokenize(text);
    g_array_set_size(spans, 0);
    for (guint i = 0; i < tokens->len; i++) {
        const PlToken *token = &g_array_index(tokens, PlToken, i);
        if (pl_token_names(token, kind) && g_str_equal(token->text, name))
            g_array_append_vals(spans, &((Span){token->start, token->end}), 1);
    }
}

char *pl_expr_rename(const char *text, PlNameKind kind, const char *from, const char *to)
{
    g_autoptr(GArray) spans = g_array_new(FALSE, FALSE, sizeof(Span));
    if (!find_in_expression(text, kind, from, spans))
        find_in_tokens(text, kind, from, spans);
    if (spans->len == 0)
        return NULL;
    g_autofree char *quoted = pl_expr_quote(to);
    GString *out = g_string_new(NULL);
    gsize copied = 0;
    for (guint i = 0; i < spans->len; i++) {
        const Span span = g_array_index(spans, Span, i);
        g_string_append_len(out, text + copied, (gssize)(span.start - copied));
        /* Quotes may have been all that kept the name apart from a word such as "not" or "and". */
        if (span.start > 0 && g_ascii_isalpha(text[span.start - 1]))
            g_string_append_c(out, ' ');
        g_string_append(out, quoted);
        if (g_ascii_isalpha(text[span.end]))
            g_string_append_c(out, ' ');
        copied = span.end;
    }
    return g_string_free(g_string_append(out, text + copied), FALSE);
}
