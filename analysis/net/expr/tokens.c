#include "analysis/net/expr/tokens.h"

#include <string.h>

#include "analysis/net/expr/syntax.h"

static const char *const TWO_LETTER_SIGNS[] = {"++", "--", "==", "!=", "/=", "<>",
                                               "<=", ">=", "&&", "||", ".."};

gboolean pl_token_is(const PlToken *token, const char *spelling)
{
    return !token->is_quoted && token->kind != PL_TOKEN_PLACE && token->kind != PL_TOKEN_TRANSITION &&
           g_ascii_strcasecmp(token->text, spelling) == 0;
}

gboolean pl_token_names(const PlToken *token, PlNameKind kind)
{
    return token->kind == (kind == PL_NAME_PARAMETER    ? PL_TOKEN_NAME
                           : kind == PL_NAME_TRANSITION ? PL_TOKEN_TRANSITION
                                                        : PL_TOKEN_PLACE);
}

/* Whether the token `back` places before the next one is spelled so. */
static gboolean follows(const GArray *tokens, guint back, const char *spelling)
{
    return tokens->len >= back && pl_token_is(&g_array_index(tokens, PlToken, tokens->len - back), spelling);
}

static gsize number_length(const char *text)
{
    static const char digits[] = "0123456789";
    const char *end = text + strspn(text, digits);
    if (end[0] == '.' && end[1] != '.')
        end += 1 + strspn(end + 1, digits);
    if (*end == 'e' || *end == 'E') {
        const char *exponent = end + 1 + (end[1] == '+' || end[1] == '-');
        if (g_ascii_isdigit(*exponent))
            end = exponent + strspn(exponent, digits);
    }
    return (gsize)(end - text);
}

static gsize sign_length(const char *text)
{
    for (gsize i = 0; i < G_N_ELEMENTS(TWO_LETTER_SIGNS); i++)
        if (g_str_has_prefix(text, TWO_LETTER_SIGNS[i]))
            return 2;
    gsize length = 1;
    while ((text[length] & 0xC0) == 0x80) /* the rest of a UTF-8 character */
        length++;
    return length;
}

static gsize read_quoted(const char *text, PlToken *token)
{
    GString *name = g_string_new(NULL);
    const char *at = text + 1;
    for (; *at && *at != '"'; at++) {
        if (at[0] == '\\' && at[1])
            at++;
        g_string_append_c(name, *at);
    }
    token->text = g_string_free(name, FALSE);
    token->is_quoted = TRUE;
    return (gsize)(at - text) + (*at == '"');
}

/* What a name would be here, and the signs that end it where it may be any text. */
static PlTokenKind expected_name(const GArray *tokens, gboolean in_region, const char **closers)
{
    if ((follows(tokens, 1, "{") || follows(tokens, 1, "(") || follows(tokens, 1, "[")) &&
        follows(tokens, 2, "X") && g_array_index(tokens, PlToken, tokens->len - 2).text[0] == 'X') {
        *closers = follows(tokens, 1, "{") ? "[}." : "[]).";
        return PL_TOKEN_TRANSITION;
    }
    if ((follows(tokens, 1, "(") || follows(tokens, 1, "[")) &&
        (follows(tokens, 2, "#") || follows(tokens, 2, "cap"))) {
        *closers = ")]";
        return PL_TOKEN_PLACE;
    }
    return follows(tokens, 1, "#") || in_region ? PL_TOKEN_PLACE : PL_TOKEN_NAME;
}

/* Returns the token's length. */
static gsize read_token(const char *at, const GArray *tokens, gboolean in_region, PlToken *token)
{
    const char *closers = NULL;
    token->kind = expected_name(tokens, in_region, &closers);
    if (*at == '"')
        return read_quoted(at, token);
    gsize length = closers ? strcspn(at, closers) : pl_syntax_word_length(at);
    if (token->kind == PL_TOKEN_TRANSITION && at[length] == '.') /* unless this is the range X{1..N} */
        length = strstr(at, "..") ? 0 : strcspn(at, "[}");
    if (token->kind == PL_TOKEN_TRANSITION && length == 0) {
        token->kind = PL_TOKEN_NAME;
        length = pl_syntax_word_length(at);
    }
    if (token->kind == PL_TOKEN_NAME && (g_ascii_isdigit(*at) || (*at == '.' && g_ascii_isdigit(at[1])))) {
        token->kind = PL_TOKEN_NUMBER;
        length = number_length(at);
    } else if (length == 0) {
        token->kind = PL_TOKEN_SIGN;
        length = sign_length(at);
    } else if (token->kind == PL_TOKEN_NAME && at[length] && strchr("([{", at[length])) {
        token->kind = PL_TOKEN_FUNCTION;
    }
    token->text = g_strchomp(g_strndup(at, length));
    return strlen(token->text);
}

static void clear_token(gpointer token)
{
    g_free(((PlToken *)token)->text);
}

GArray *pl_tokenize(const char *text)
{
    GArray *tokens = g_array_new(FALSE, FALSE, sizeof(PlToken));
    g_array_set_clear_func(tokens, clear_token);
    gboolean in_passage = FALSE, in_region = FALSE, in_colours = FALSE;
    const char *at = text;
    while (*(at += strspn(at, " \t\n\r\f\v"))) {
        PlToken token = {.start = (gsize)(at - text)};
        at += read_token(at, tokens, in_region && !in_colours, &token);
        token.end = (gsize)(at - text);
        if (pl_token_is(&token, "{") || pl_token_is(&token, "}"))
            in_passage = token.text[0] == '{' && (follows(tokens, 1, "Q") || follows(tokens, 1, "W"));
        in_region = in_passage && (in_region || pl_token_is(&token, ":"));
        in_colours = pl_token_is(&token, "[") || (in_colours && !pl_token_is(&token, "]"));
        g_array_append_val(tokens, token);
    }
    const PlToken end = {PL_TOKEN_END, g_strdup(""), (gsize)(at - text), (gsize)(at - text), FALSE};
    return g_array_append_val(tokens, end);
}
