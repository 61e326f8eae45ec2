#include "analysis/formats/colours/classic-text.h"

#include <string.h>

#include "analysis/net/expr/tokens.h"

typedef struct {
    const char *text;
    GHashTable *variables;
    gboolean is_multiset;
    GString *out;
} Restatement;

static gboolean is_exactly(const PlToken *token, const char *spelling)
{
    return pl_token_is(token, spelling) && strcmp(token->text, spelling) == 0;
}

static const char *variable(const Restatement *work, const PlToken *token)
{
    return work->variables && token->kind == PL_TOKEN_NAME ? g_hash_table_lookup(work->variables, token->text)
                                                           : NULL;
}

/* Each of these restates what starts at `token`, and returns how many tokens that took, or 0. */

/* !x is the successor, ^x the predecessor, and !2x the second successor. */
static guint restate_neighbour(const Restatement *work, const PlToken *token)
{
    if (!pl_token_is(token, "!") && !pl_token_is(token, "^"))
        return 0;
    guint64 steps = 1;
    const gboolean is_counted = g_ascii_string_to_unsigned(token[1].text, 10, 0, 100, &steps, NULL);
    const char *name = variable(work, token + 1 + is_counted);
    if (!name)
        return 0;
    g_string_append(work->out, name);
    for (guint64 i = 0; i < steps; i++)
        g_string_append(work->out, *token->text == '!' ? "++" : "--");
    return is_counted ? 3 : 2;
}

static const char *subclass_operand(const Restatement *work, const PlToken *token)
{
    return is_exactly(token, "d") && pl_token_is(token + 1, "(") && variable(work, token + 2) &&
                   pl_token_is(token + 3, ")")
               ? variable(work, token + 2)
               : NULL;
}

/* d(x) is the subclass of x. It is compared with a subclass or with d(y), on either side. */
static guint restate_membership(const Restatement *work, const PlToken *token)
{
    const char *left = subclass_operand(work, token);
    const PlToken *sign = token + (left ? 4 : 1);
    const gboolean is_in = pl_token_is(sign, "=") || pl_token_is(sign, "==");
    if (!is_in && !pl_token_is(sign, "<>") && !pl_token_is(sign, "!="))
        return 0;
    const char *right = subclass_operand(work, sign + 1);
    const PlToken *named = left ? sign + 1 : token;
    if (!(left && right) && (!(left || right) || named->kind != PL_TOKEN_NAME))
        return 0;
    g_string_append_printf(work->out, left && right ? "%s %s Subclass[%s]" : "%s %s %s", left ? left : right,
                           is_in ? "in" : "!in", left && right ? right : named->text);
    return (guint)(sign - token) + (right ? 5 : 2);
}

/* |Class| and |Class.Subclass| are numbers of colours. */
static guint restate_size(const Restatement *work, const PlToken *token)
{
    if (!pl_token_is(token, "|") || token[1].kind != PL_TOKEN_NAME || variable(work, token + 1))
        return 0;
    const guint last = pl_token_is(token + 2, ".") && token[3].kind == PL_TOKEN_NAME ? 3 : 1;
    if (!pl_token_is(token + last + 1, "|"))
        return 0;
    g_string_append_printf(work->out, "Card[%s]", token[last].text);
    return last + 2;
}

/* S is a whole class, S Fast a whole subclass, and _N a parameter. */
static guint restate_word(const Restatement *work, const PlToken *token)
{
    static const char *const words[][2] = {{"and", "&&"}, {"or", "||"}, {"<>", "!="}, {"=", "=="}};
    const char *word = variable(work, token);
    for (gsize i = 0; !word && i < G_N_ELEMENTS(words); i++)
        word = is_exactly(token, words[i][0]) ? words[i][1] : NULL;
    if (!word && work->is_multiset && is_exactly(token, "S")) {
        g_string_append(work->out, token[1].kind == PL_TOKEN_NAME ? token[1].text : "All");
        return token[1].kind == PL_TOKEN_NAME ? 2 : 1;
    }
    if (!word && work->is_multiset && token->kind == PL_TOKEN_NAME && *token->text == '_')
        word = token->text + 1;
    if (word)
        g_string_append(work->out, word);
    else
        g_string_append_len(work->out, work->text + token->start, (gssize)(token->end - token->start));
    return is_exactly(token, "ever") && pl_token_is(token + 1, ":") ? 2 : 1;
}

static char *restate(const char *text, GHashTable *variables, gboolean is_multiset)
{
    const Restatement work = {text, variables, is_multiset, g_string_new(NULL)};
    g_autoptr(GArray) tokens = pl_tokenize(text);
    const PlToken *first = (const PlToken *)tokens->data;
    gboolean in_case = FALSE;
    for (const PlToken *token = first; token->kind != PL_TOKEN_END;) {
        if (token > first && token->start > token[-1].end)
            g_string_append_c(work.out, ' ');
        /* The condition of a rate's case stands in square brackets. */
        const gboolean opens = token > first && pl_token_is(token - 1, "when") && pl_token_is(token, "[");
        if (opens || (in_case && pl_token_is(token, "]"))) {
            g_string_append(work.out, opens ? " (" : ")");
            in_case = opens;
            token++;
            continue;
        }
        guint taken = restate_neighbour(&work, token);
        taken = taken ? taken : restate_membership(&work, token);
        taken = taken ? taken : restate_size(&work, token);
        token += taken ? taken : restate_word(&work, token);
    }
    return g_string_free(work.out, FALSE);
}

char *pl_classic_multiset(const char *text, guint n_positions, GHashTable *variables)
{
    g_autoptr(GString) full = g_string_new(text);
    if (!strchr(text, '<') && g_str_has_suffix(text, "S")) {
        g_string_truncate(full, full->len - 1);
        for (guint i = 0; i < n_positions; i++)
            g_string_append(full, i == 0 ? "<S" : ",S");
        g_string_append_c(full, '>');
    }
    return restate(full->str, variables, TRUE);
}

char *pl_classic_number(const char *text, GHashTable *variables)
{
    return text ? restate(text, variables, FALSE) : NULL;
}
