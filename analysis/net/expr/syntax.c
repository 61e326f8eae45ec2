/* A recursive descent parser for the expression language. */
#include "analysis/net/expr/syntax.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#define EXCERPT_LENGTH 16 /* characters that an error message quotes */

typedef struct {
    const char *text, *at;
    PlExprLevel level; /* what is allowed here */
    GArray *out;
    guint nesting, stack;
    gboolean in_arguments;
    GError **error;
} Parser;

typedef struct {
    const char *spelling;
    PlOp op;
    guint precedence;
} Infix;

enum {
    PRECEDENCE_OR = 1,
    PRECEDENCE_AND,
    PRECEDENCE_COMPARISON,
    PRECEDENCE_SUM,
    PRECEDENCE_PRODUCT,
    PRECEDENCE_POWER
};

/* A spelling comes before any that it starts with. */
static const Infix infixes[] = {
    {"||", PL_OP_OR, PRECEDENCE_OR},
    {"|", PL_OP_OR, PRECEDENCE_OR},
    {"or", PL_OP_OR, PRECEDENCE_OR},
    {"o", PL_OP_OR, PRECEDENCE_OR},
    {"&&", PL_OP_AND, PRECEDENCE_AND},
    {"&", PL_OP_AND, PRECEDENCE_AND},
    {"and", PL_OP_AND, PRECEDENCE_AND},
    {"==", PL_OP_EQUAL, PRECEDENCE_COMPARISON},
    {"=", PL_OP_EQUAL, PRECEDENCE_COMPARISON},
    {"!=", PL_OP_UNEQUAL, PRECEDENCE_COMPARISON},
    {"/=", PL_OP_UNEQUAL, PRECEDENCE_COMPARISON},
    {"<>", PL_OP_UNEQUAL, PRECEDENCE_COMPARISON},
    {"≠", PL_OP_UNEQUAL, PRECEDENCE_COMPARISON},
    {"<=", PL_OP_AT_MOST, PRECEDENCE_COMPARISON},
    {"≤", PL_OP_AT_MOST, PRECEDENCE_COMPARISON},
    {">=", PL_OP_AT_LEAST, PRECEDENCE_COMPARISON},
    {"≥", PL_OP_AT_LEAST, PRECEDENCE_COMPARISON},
    {"<", PL_OP_LESS, PRECEDENCE_COMPARISON},
    {">", PL_OP_GREATER, PRECEDENCE_COMPARISON},
    {"+", PL_OP_ADD, PRECEDENCE_SUM},
    {"-", PL_OP_SUBTRACT, PRECEDENCE_SUM},
    {"−", PL_OP_SUBTRACT, PRECEDENCE_SUM},
    {"*", PL_OP_MULTIPLY, PRECEDENCE_PRODUCT},
    {"·", PL_OP_MULTIPLY, PRECEDENCE_PRODUCT},
    {"×", PL_OP_MULTIPLY, PRECEDENCE_PRODUCT},
    {"/", PL_OP_DIVIDE, PRECEDENCE_PRODUCT},
    {"%", PL_OP_MOD, PRECEDENCE_PRODUCT},
    {"^", PL_OP_POW, PRECEDENCE_POWER},
};

static const struct {
    const char *name;
    PlOp op;
} functions[] = {
    {"abs", PL_OP_ABS},           {"exp", PL_OP_EXP},
    {"log", PL_OP_LOG},           {"sqrt", PL_OP_SQRT},
    {"ceil", PL_OP_CEIL},         {"floor", PL_OP_FLOOR},
    {"round", PL_OP_ROUND},       {"mod", PL_OP_MOD},
    {"pow", PL_OP_POW},           {"min", PL_OP_MIN},
    {"max", PL_OP_MAX},           {"if", PL_OP_IF},
    {"sin", PL_OP_SIN},           {"cos", PL_OP_COS},
    {"tan", PL_OP_TAN},           {"asin", PL_OP_ASIN},
    {"acos", PL_OP_ACOS},         {"atan", PL_OP_ATAN},
    {"fract", PL_OP_DIVIDE},      {"factorial", PL_OP_FACTORIAL},
    {"binomial", PL_OP_BINOMIAL},
};

static gboolean parse_expression(Parser *parser);
static gboolean parse_precedence(Parser *parser, guint least);

gsize pl_syntax_word_length(const char *text)
{
    const char *at = text;
    for (;; at = g_utf8_next_char(at)) {
        const gunichar letter = g_utf8_get_char_validated(at, -1);
        if (letter != '_' &&
            !(g_unichar_validate(letter) && (g_unichar_isalnum(letter) || g_unichar_ismark(letter))))
            return (gsize)(at - text);
    }
}

gboolean pl_syntax_is_keyword(const char *word)
{
    static const char *const keywords[] = {"true", "false", "not", "when", "ever"};
    for (gsize i = 0; i < G_N_ELEMENTS(keywords); i++)
        if (g_ascii_strcasecmp(word, keywords[i]) == 0)
            return TRUE;
    return FALSE;
}

PlNameKind pl_syntax_name_kind(PlOp op)
{
    return op == PL_OP_PARAMETER  ? PL_NAME_PARAMETER
           : op == PL_OP_TOKENS   ? PL_NAME_PLACE
           : op == PL_OP_CAPACITY ? PL_NAME_CAPACITY
                                  : PL_NAME_TRANSITION;
}

static char peek(Parser *parser)
{
    while (g_ascii_isspace(*parser->at))
        parser->at++;
    return *parser->at;
}

/* The length of `spelling` if it comes next; a word must come whole, in any case. */
static gsize match(Parser *parser, const char *spelling)
{
    const gsize length = strlen(spelling);
    peek(parser);
    if (g_ascii_strncasecmp(parser->at, spelling, length) != 0)
        return 0;
    return !g_ascii_isalpha(*spelling) || pl_syntax_word_length(parser->at) == length ? length : 0;
}

static gboolean take(Parser *parser, const char *spelling)
{
    const gsize length = match(parser, spelling);
    parser->at += length;
    return length > 0;
}

/* The start of the text not yet read, for a message; NULL at the end. */
static char *excerpt(Parser *parser)
{
    return peek(parser) ? g_utf8_substring(parser->at, 0, MIN(EXCERPT_LENGTH, g_utf8_strlen(parser->at, -1)))
                        : NULL;
}

typedef enum { EXPECTED_OPERAND, EXPECTED_NAME, EXPECTED_OPERATOR } Expected;

static gboolean expected(Parser *parser, Expected what)
{
    g_autofree char *rest = excerpt(parser);
    if (!rest)
        return pl_fail(parser->error, PL_ERROR_INVALID,
                       what == EXPECTED_NAME ? _("expected a name at the end")
                                             : _("expected a number or a name at the end"));
    return pl_fail(parser->error, PL_ERROR_INVALID,
                   what == EXPECTED_NAME      ? _("expected a name before “%s”")
                   : what == EXPECTED_OPERAND ? _("expected a number or a name before “%s”")
                                              : _("expected an operator before “%s”"),
                   rest);
}

static gboolean expected_symbol(Parser *parser, const char *spelling)
{
    g_autofree char *rest = excerpt(parser);
    if (!rest)
        return pl_fail(parser->error, PL_ERROR_INVALID, _("expected “%s” at the end"), spelling);
    return pl_fail(parser->error, PL_ERROR_INVALID, _("expected “%s” before “%s”"), spelling, rest);
}

static gboolean expect(Parser *parser, const char *spelling)
{
    return take(parser, spelling) || expected_symbol(parser, spelling);
}

static gboolean too_deep(Parser *parser)
{
    return pl_fail(parser->error, PL_ERROR_INVALID, _("the expression nests more than %d deep"),
                   PL_MAX_NESTING);
}

static gboolean emit(Parser *parser, PlSyntax syntax)
{
    g_array_append_val(parser->out, syntax);
    parser->stack += 1 - pl_op_arity(syntax.op);
    return parser->stack <= PL_MAX_STACK || too_deep(parser);
}

static gboolean emit_op(Parser *parser, PlOp op)
{
    return emit(parser, (PlSyntax){.op = op});
}

static gboolean parse_number(Parser *parser)
{
    static const char digits[] = "0123456789";
    const char *end = parser->at + strspn(parser->at, digits);
    if (*end == '.' || (*end == ',' && !parser->in_arguments && g_ascii_isdigit(end[1])))
        end += 1 + strspn(end + 1, digits);
    if (*end == 'e' || *end == 'E') {
        const char *exponent = end + 1 + (end[1] == '+' || end[1] == '-');
        if (g_ascii_isdigit(*exponent))
            end = exponent + strspn(exponent, digits);
    }
    g_autofree char *spelling = g_strndup(parser->at, (gsize)(end - parser->at));
    const double number = g_ascii_strtod(g_strdelimit(spelling, ",", '.'), NULL);
    if (!isfinite(number))
        return pl_fail(parser->error, PL_ERROR_INVALID, _("the number %.20s is too large"), spelling);
    const gsize start = (gsize)(parser->at - parser->text);
    parser->at = end;
    return emit(
        parser,
        (PlSyntax){.op = PL_OP_NUMBER, .number = number, .start = start, .end = (gsize)(end - parser->text)});
}

/* After the opening quote; a backslash takes the next character as it is. */
static char *read_quoted(Parser *parser)
{
    g_autoptr(GString) name = g_string_new(NULL);
    for (; *parser->at && *parser->at != '"'; parser->at++) {
        if (parser->at[0] == '\\' && parser->at[1])
            parser->at++;
        g_string_append_c(name, *parser->at);
    }
    return expect(parser, "\"") ? g_string_free(g_steal_pointer(&name), FALSE) : NULL;
}

/* A quoted name, or a word or, given `closers`, everything up to one of them. */
static gboolean parse_name(Parser *parser, PlOp op, const char *closers)
{
    peek(parser);
    PlSyntax syntax = {.op = op, .start = (gsize)(parser->at - parser->text)};
    if (take(parser, "\"")) {
        if (!(syntax.name = read_quoted(parser)))
            return FALSE;
    } else {
        const gsize length = closers ? strcspn(parser->at, closers) : pl_syntax_word_length(parser->at);
        if (length == 0)
            return expected(parser, op == PL_OP_PARAMETER ? EXPECTED_OPERAND : EXPECTED_NAME);
        syntax.name = g_strchomp(g_strndup(parser->at, length));
        parser->at += strlen(syntax.name);
    }
    syntax.end = (gsize)(parser->at - parser->text);
    return emit(parser, syntax);
}

static gboolean parse_tokens(Parser *parser)
{
    if (parser->level == PL_EXPR_CONSTANT)
        return pl_fail(parser->error, PL_ERROR_INVALID, _("it cannot depend on the marking"));
    if (parser->level == PL_EXPR_MEASURE)
        return pl_fail(parser->error, PL_ERROR_INVALID,
                       _("in a measure, put the marking inside E{…} or P{…}"));
    if (take(parser, "("))
        return parse_name(parser, PL_OP_TOKENS, ")") && expect(parser, ")");
    return parse_name(parser, PL_OP_TOKENS, NULL);
}

/* The rest of "Q{0.95: p, q}" or "W{2: p, q}". */
static gboolean parse_passage(Parser *parser, PlOp op)
{
    parser->level = PL_EXPR_CONSTANT;
    const gboolean parsed = parse_expression(parser) && expect(parser, ":");
    parser->level = PL_EXPR_MEASURE;
    if (!parsed)
        return FALSE;
    for (guint count = 0; count == 0 || take(parser, ","); count++) {
        take(parser, "#");
        if (!parse_name(parser, PL_OP_TOKENS, NULL) || (count > 0 && !emit_op(parser, PL_OP_ADD)))
            return FALSE;
    }
    return expect(parser, "}") && emit_op(parser, op);
}

static gboolean parse_term(Parser *parser, char letter, const char *closer)
{
    if (parser->level != PL_EXPR_MEASURE)
        return pl_fail(parser->error, PL_ERROR_INVALID, _("%c{…} belongs at the top of a measure"), letter);
    if (letter == 'Q' || letter == 'W')
        return parse_passage(parser, letter == 'Q' ? PL_OP_QUANTILE : PL_OP_WITHIN);
    if (letter == 'X')
        return parse_name(parser, PL_OP_THROUGHPUT, closer) && expect(parser, closer);
    parser->level = PL_EXPR_MARKING;
    const gboolean parsed = parse_expression(parser) && expect(parser, closer);
    parser->level = PL_EXPR_MEASURE;
    return parsed && emit_op(parser, letter == 'E' ? PL_OP_MEAN : PL_OP_PROBABILITY);
}

/* The commas of one list of arguments. */
typedef struct {
    gboolean inside_number, spaced;
} Commas;

/* After a comma. "max(x, 0,5)" is refused: its writer may have meant a half. */
static gboolean check_comma(Parser *parser, Commas *commas)
{
    const PlSyntax *last = &g_array_index(parser->out, PlSyntax, parser->out->len - 1);
    const char *before = parser->at - 1;
    while (before > parser->text && g_ascii_isdigit(before[-1]))
        before--;
    const gboolean ends_name = last->name && parser->text + last->end == parser->at - 1;
    const gboolean ends_whole_number =
        before < parser->at - 1 && before[-1] != '.' && !g_ascii_isalpha(before[-1]) && !ends_name;
    commas->inside_number |= ends_whole_number && g_ascii_isdigit(*parser->at);
    commas->spaced |= g_ascii_isspace(*parser->at);
    return !commas->inside_number || !commas->spaced ||
           pl_fail(parser->error, PL_ERROR_INVALID,
                   _("a comma between digits is unclear among arguments; write a decimal point, or a space "
                     "after the comma"));
}

static gboolean parse_arguments(Parser *parser, PlOp op, const char *closer)
{
    const gboolean outer = parser->in_arguments;
    Commas commas = {0};
    parser->in_arguments = TRUE;
    for (guint i = 0; i < pl_op_arity(op); i++)
        if ((i > 0 && (!expect(parser, ",") || !check_comma(parser, &commas))) || !parse_expression(parser))
            return FALSE;
    while ((op == PL_OP_MIN || op == PL_OP_MAX) && take(parser, ","))
        if (!check_comma(parser, &commas) || !parse_expression(parser) || !emit_op(parser, op))
            return FALSE;
    parser->in_arguments = outer;
    return expect(parser, closer) && emit_op(parser, op);
}

/* After the name and its opening bracket. */
static gboolean parse_call(Parser *parser, const char *name, char opener)
{
    const char *closer = opener == '(' ? ")" : opener == '[' ? "]" : "}";
    if (strlen(name) == 1 && strchr(opener == '{' ? "EPXQW" : "EPX", *name))
        return parse_term(parser, *name, closer);
    if (opener != '{' && g_ascii_strcasecmp(name, "cap") == 0)
        return parse_name(parser, PL_OP_CAPACITY, closer) && expect(parser, closer);
    for (gsize i = 0; i < G_N_ELEMENTS(functions); i++)
        if (opener != '{' && g_ascii_strcasecmp(name, functions[i].name) == 0)
            return parse_arguments(parser, functions[i].op, closer);
    return pl_fail(parser->error, PL_ERROR_INVALID, _("there is no function named “%s”"), name);
}

static gboolean parse_operand(Parser *parser)
{
    const char first = peek(parser);
    if (g_ascii_isdigit(first) || (first == '.' && g_ascii_isdigit(parser->at[1])))
        return parse_number(parser);
    if (take(parser, "("))
        return parse_expression(parser) && expect(parser, ")");
    if (take(parser, "#"))
        return parse_tokens(parser);
    if (take(parser, "-") || take(parser, "−"))
        return parse_precedence(parser, PRECEDENCE_POWER) && emit_op(parser, PL_OP_NEGATE);
    if (take(parser, "+"))
        return parse_precedence(parser, PRECEDENCE_POWER);
    if (take(parser, "!") || take(parser, "~") || take(parser, "not"))
        return parse_precedence(parser, PRECEDENCE_COMPARISON) && emit_op(parser, PL_OP_NOT);
    if (take(parser, "true"))
        return emit(parser, (PlSyntax){.op = PL_OP_NUMBER, .number = 1});
    if (take(parser, "false"))
        return emit(parser, (PlSyntax){.op = PL_OP_NUMBER, .number = 0});

    const gsize length = pl_syntax_word_length(parser->at);
    const char *after = parser->at + length + strspn(parser->at + length, " \t");
    if (length == 0 || !*after || !strchr("([{", *after))
        return parse_name(parser, PL_OP_PARAMETER, NULL);
    g_autofree char *name = g_strndup(parser->at, length);
    parser->at = after + 1;
    return parse_call(parser, name, *after);
}

static const Infix *next_infix(Parser *parser)
{
    for (gsize i = 0; peek(parser) && i < G_N_ELEMENTS(infixes); i++)
        if (match(parser, infixes[i].spelling))
            return &infixes[i];
    return NULL;
}

/* Operands joined by operators of at least this precedence. */
static gboolean parse_precedence(Parser *parser, guint least)
{
    if (++parser->nesting > PL_MAX_NESTING)
        return too_deep(parser);
    if (!parse_operand(parser))
        return FALSE;
    gboolean compared = FALSE;
    for (const Infix *infix; (infix = next_infix(parser)) && infix->precedence >= least;) {
        if (compared && infix->precedence == PRECEDENCE_COMPARISON)
            return pl_fail(parser->error, PL_ERROR_INVALID, _("comparisons do not chain; join two with &&"));
        compared = infix->precedence == PRECEDENCE_COMPARISON;
        parser->at += strlen(infix->spelling);
        if (!parse_precedence(parser, MIN(infix->precedence + 1, PRECEDENCE_POWER)) ||
            !emit_op(parser, infix->op))
            return FALSE;
    }
    parser->nesting--;
    return TRUE;
}

/* Also "when a : x ; when b : y ; ever z ;", which is if(a, x, if(b, y, z)). */
static gboolean parse_expression(Parser *parser)
{
    guint cases = 0;
    for (; take(parser, "when"); cases++)
        if (!parse_precedence(parser, PRECEDENCE_OR) || !expect(parser, ":") ||
            !parse_precedence(parser, PRECEDENCE_OR) || !expect(parser, ";"))
            return FALSE;
    const gboolean has_ever = take(parser, "ever");
    if (cases > 0 && !has_ever)
        return expected_symbol(parser, "ever");
    if (!parse_precedence(parser, PRECEDENCE_OR))
        return FALSE;
    if (has_ever)
        take(parser, ";");
    while (cases-- > 0)
        emit_op(parser, PL_OP_IF);
    return TRUE;
}

static void clear_syntax(gpointer syntax)
{
    g_free(((PlSyntax *)syntax)->name);
}

GArray *pl_syntax_parse(const char *text, PlExprLevel level, GError **error)
{
    if (!g_utf8_validate(text, -1, NULL)) {
        pl_fail(error, PL_ERROR_INVALID, _("the expression is not valid UTF-8"));
        return NULL;
    }
    g_autoptr(GArray) out = g_array_new(FALSE, FALSE, sizeof(PlSyntax));
    g_array_set_clear_func(out, clear_syntax);
    Parser parser = {.text = text, .at = text, .level = level, .out = out, .error = error};
    if (!parse_expression(&parser) || (peek(&parser) && !expected(&parser, EXPECTED_OPERATOR)))
        return NULL;
    return g_steal_pointer(&out);
}
