#include "analysis/formats/colours/mask.h"

#include <string.h>

#include "analysis/net/expr/tokens.h"

/* Starts a masked operand's name. XML cannot hold it, and nobody types it. */
#define MARK "\x01"

/* Past the square bracket that closes the one at `token`; `token` itself if it is no such bracket. */
static const PlToken *past_brackets(const PlToken *token)
{
    if (!pl_token_is(token, "["))
        return token;
    int depth = 0;
    do {
        depth += pl_token_is(token, "[") - pl_token_is(token, "]");
        token++;
    } while (depth > 0 && token->kind != PL_TOKEN_END);
    return token;
}

static gboolean is_word(const PlToken *token)
{
    return token->kind == PL_TOKEN_NAME || token->kind == PL_TOKEN_FUNCTION;
}

/* Past the operand that starts at `token`, or `token` itself if that needs no mask. */
static const PlToken *past_operand(const PlToken *token, gboolean *is_condition)
{
    if (token->kind == PL_TOKEN_FUNCTION && (pl_token_is(token, "CN") || pl_token_is(token, "Card")))
        return pl_token_is(token + 1, "[") ? past_brackets(token + 1) : token;
    if (pl_token_is(token, "#") && token[1].kind == PL_TOKEN_PLACE && pl_token_is(token + 2, "["))
        return past_brackets(token + 2);
    const gboolean is_position = pl_token_is(token, "@");
    if (token->kind != PL_TOKEN_NAME && !is_position)
        return token;
    const PlToken *next = is_position ? past_brackets(token + 1) : token + 1;
    while (pl_token_is(next, "++") || pl_token_is(next, "--"))
        next++;
    const PlToken *in = next + pl_token_is(next, "!");
    *is_condition = pl_token_is(in, "in") && is_word(in + 1);
    if (*is_condition)
        return past_brackets(in + 2);
    return is_position || next > token + 1 ? next : token;
}

char *pl_mask_colours(const char *text)
{
    g_autoptr(GArray) tokens = pl_tokenize(text);
    GString *out = g_string_new(NULL);
    gsize copied = 0;
    for (const PlToken *token = (const PlToken *)tokens->data; token->kind != PL_TOKEN_END;) {
        gboolean is_condition = FALSE;
        const PlToken *past = past_operand(token, &is_condition);
        if (past == token) {
            token++;
            continue;
        }
        g_autofree char *name = g_strdup_printf(is_condition ? MARK "(%.*s)" : MARK "%.*s",
                                                (int)(past[-1].end - token->start), text + token->start);
        g_autofree char *quoted = pl_expr_quote(name);
        g_string_append_len(out, text + copied, (gssize)(token->start - copied));
        g_string_append(out, quoted);
        copied = past[-1].end;
        token = past;
    }
    return g_string_free(g_string_append(out, text + copied), FALSE);
}

const char *pl_masked_operand(const char *name)
{
    return g_str_has_prefix(name, MARK) ? name + strlen(MARK) : NULL;
}

char *pl_unmask_colours(const char *text)
{
    g_autoptr(GArray) tokens = pl_tokenize(text);
    GString *out = g_string_new(NULL);
    gsize copied = 0;
    for (const PlToken *token = (const PlToken *)tokens->data; token->kind != PL_TOKEN_END; token++) {
        if (!token->is_quoted || !pl_masked_operand(token->text))
            continue;
        g_string_append_len(out, text + copied, (gssize)(token->start - copied));
        g_string_append(out, pl_masked_operand(token->text));
        copied = token->end;
    }
    return g_string_free(g_string_append(out, text + copied), FALSE);
}
