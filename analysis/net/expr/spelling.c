/* Expressions as text: checking, renaming and respelling them without a net. */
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

char *pl_expr_rename(const char *text, PlNameKind kind, const char *from, const char *to)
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

/* Each @ is the next operand. An operand that binds more loosely than the operation needs brackets. */
static const struct {
    const char *pattern;
    guint binding;
} greatspn[] = {
    [PL_OP_PARAMETER] = {"@", 0},
    [PL_OP_TOKENS] = {"#@", 0},
    [PL_OP_CAPACITY] = {"@", 0},
    [PL_OP_THROUGHPUT] = {"X{@}", 0},
    [PL_OP_MEAN] = {"E{@}", 0},
    [PL_OP_PROBABILITY] = {"P{@}", 0},
    [PL_OP_NEGATE] = {"-@", 1},
    [PL_OP_NOT] = {"!(@)", 0},
    [PL_OP_ABS] = {"Abs[@]", 0},
    [PL_OP_EXP] = {"Exp[@]", 0},
    [PL_OP_LOG] = {"Log[@]", 0},
    [PL_OP_SQRT] = {"Sqrt[@]", 0},
    [PL_OP_CEIL] = {"Ceil[@]", 0},
    [PL_OP_FLOOR] = {"Floor[@]", 0},
    [PL_OP_ROUND] = {"Round[@]", 0},
    [PL_OP_ADD] = {"@ + @", 3},
    [PL_OP_SUBTRACT] = {"@ - @", 3},
    [PL_OP_MULTIPLY] = {"@ * @", 2},
    [PL_OP_DIVIDE] = {"@ / @", 2},
    [PL_OP_MOD] = {"Mod[@, @]", 0},
    [PL_OP_POW] = {"Pow[@, @]", 0},
    [PL_OP_MIN] = {"Min[@, @]", 0},
    [PL_OP_MAX] = {"Max[@, @]", 0},
    [PL_OP_EQUAL] = {"@ == @", 4},
    [PL_OP_UNEQUAL] = {"@ != @", 4},
    [PL_OP_LESS] = {"@ < @", 4},
    [PL_OP_AT_MOST] = {"@ <= @", 4},
    [PL_OP_GREATER] = {"@ > @", 4},
    [PL_OP_AT_LEAST] = {"@ >= @", 4},
    [PL_OP_AND] = {"@ && @", 5},
    [PL_OP_OR] = {"@ || @", 6},
    [PL_OP_IF] = {"If[@, @, @]", 0},
    [PL_OP_BINOMIAL] = {"Binomial[@, @]", 0},
    [PL_OP_FACTORIAL] = {"Factorial[@]", 0},
    [PL_OP_SIN] = {"Sin[@]", 0},
    [PL_OP_COS] = {"Cos[@]", 0},
    [PL_OP_TAN] = {"Tan[@]", 0},
    [PL_OP_ASIN] = {"Asin[@]", 0},
    [PL_OP_ACOS] = {"Acos[@]", 0},
    [PL_OP_ATAN] = {"Atan[@]", 0},
};

typedef struct {
    char *text;
    guint binding;
} Phrase;

/* Frees the operands. */
static Phrase compose(PlOp op, const Phrase *operands)
{
    const guint binding = greatspn[op].binding;
    const gboolean chains = binding != greatspn[PL_OP_EQUAL].binding;
    GString *out = g_string_new(NULL);
    for (const char *at = greatspn[op].pattern; *at; at++) {
        if (*at != '@') {
            g_string_append_c(out, *at);
            continue;
        }
        const gboolean bare = binding == 0 || operands->binding < binding ||
                              (operands->binding == binding && chains && out->len == 0);
        g_string_append_printf(out, bare ? "%s" : "(%s)", operands->text);
        g_free((operands++)->text);
    }
    /* A negation reaches as far to its right as a comparison, whatever brackets its operand has. */
    return (Phrase){g_string_free(out, FALSE), op == PL_OP_NOT ? greatspn[PL_OP_EQUAL].binding : binding};
}

char *pl_expr_to_greatspn(const char *text, PlExprLevel level, PlSpellFunc spell, gpointer data,
                          GError **error)
{
    g_autoptr(GArray) parsed = pl_syntax_parse(text, level, error);
    if (!parsed)
        return NULL;
    Phrase stack[PL_MAX_STACK] = {0};
    guint top = 0;
    for (guint i = 0; i < parsed->len; i++, top++) {
        const PlSyntax *syntax = &g_array_index(parsed, PlSyntax, i);
        top -= pl_op_arity(syntax->op);
        if (syntax->name)
            stack[top] = (Phrase){spell(pl_syntax_name_kind(syntax->op), syntax->name, data), 0};
        stack[top] = syntax->op == PL_OP_NUMBER ? (Phrase){g_strdup(pl_number_exact(syntax->number).text), 0}
                                                : compose(syntax->op, &stack[top]);
    }
    return stack[0].text;
}
