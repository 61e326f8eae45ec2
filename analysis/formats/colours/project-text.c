#include "analysis/formats/colours/project-text.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "analysis/formats/colours/mask.h"
#include "analysis/formats/colours/names.h"
#include "analysis/formats/greatspn/formula.h"
#include "analysis/net/colours.h"
#include "analysis/net/expr/tokens.h"

/* The most colours of a range that are written out as a list. */
#define MAX_LISTED 10000

const char *pl_project_name(PlProjectText *work, const char *name)
{
    const char *known = g_hash_table_lookup(work->names, name);
    if (known)
        return known;
    g_autofree char *plain = pl_greatspn_plain_name(name, PL_CLASS);
    const char *claimed = pl_name_set_claim(work->taken, plain);
    g_hash_table_insert(work->names, g_strdup(name), g_strdup(claimed));
    g_autofree char *change = g_strconcat(name, " → ", claimed, NULL);
    if (strcmp(claimed, name) != 0)
        pl_notices_add(work->restated->notices, PL_WARNING_RENAMED, change);
    return claimed;
}

/* The project's name for a name that was entered or is a colour of a range; otherwise NULL. */
static const char *known_name(const PlProjectText *work, const char *name)
{
    g_autofree char *stem = g_strndup(name, pl_stem_length(name));
    const char *prefix = g_hash_table_lookup(work->prefixes, stem), *number = name + strlen(stem);
    if (prefix && *number && !g_hash_table_contains(work->names, name))
        g_hash_table_insert(work->names, g_strdup(name), g_strconcat(prefix, number, NULL));
    return g_hash_table_lookup(work->names, name);
}

/* The editor gives a successor only to a variable of a class that wraps around. */
static gboolean has_successor(const PlProjectText *work, const PlToken *token)
{
    const PlDefinition *variable = pl_net_find_symbol(work->net, token->text);
    g_autoptr(GArray) domain = pl_tokenize(variable && variable->domain ? variable->domain : "");
    const PlDefinition *class = pl_net_find_symbol(work->net, g_array_index(domain, PlToken, 0).text);
    g_autoptr(GArray) tokens = pl_tokenize(class && class->expression ? class->expression : "");
    const PlToken *first = (const PlToken *)tokens->data;
    return pl_token_is(first, "circular") || pl_token_is(first, "ordered");
}

static gboolean is_step(const PlToken *token)
{
    return pl_token_is(token, "++") || pl_token_is(token, "--");
}

static const char *spelling_among(const PlToken *token, const char *const *words)
{
    while (*words && !pl_token_is(token, *words))
        words++;
    return *words;
}

/* Copies tokens that speak of colours alone: a tuple, or a masked operand. */
static gboolean put_colours(const PlProjectText *work, const PlToken *token, const PlToken *end, GString *out)
{
    static const char *const words[] = {"All", "CN", "Subclass", "<", ">", ",", "+", "-",
                                        "++",  "--", "[",        "]", "(", ")", "@", NULL};
    for (const PlToken *first = token; token < end; token++) {
        const gboolean is_index =
            token->kind == PL_TOKEN_NUMBER && token >= first + 2 && pl_token_is(token - 2, "@");
        const char *word = is_index ? token->text : spelling_among(token, words);
        if (pl_token_is(token, "!") || pl_token_is(token, "in"))
            word = pl_token_is(token, "!")                        ? " !"
                   : token > first && pl_token_is(token - 1, "!") ? "in "
                                                                  : " in ";
        if (!word && token->kind == PL_TOKEN_NAME)
            word = known_name(work, token->text);
        if (is_step(token + 1) && !is_step(token) && !has_successor(work, token))
            return FALSE;
        /* The editor tests membership of a named subclass only. */
        if (!word || (pl_token_is(token, "Subclass") && token > first && pl_token_is(token - 1, "in")))
            return FALSE;
        g_string_append(out, word);
    }
    return TRUE;
}

typedef struct {
    PlProjectText *work;
    GPtrArray *pool;
    GHashTable *types; /* a leaf's new name → its Type */
    gboolean is_unfit;
} Leaves;

typedef enum { UNFIT, CONDITION, NUMBER, COLOUR } Type;

static char *restate_operand(const PlProjectText *work, const char *operand, Type *type)
{
    g_autoptr(GArray) tokens = pl_tokenize(operand);
    const PlToken *first = (const PlToken *)tokens->data;
    g_autoptr(GString) out = g_string_new(NULL);
    *type = pl_token_is(first, "(") ? CONDITION : pl_token_is(first, "CN") ? NUMBER : COLOUR;
    return put_colours(work, first, first + tokens->len - 1, out) ? g_strdup(out->str) : NULL;
}

static void complete_leaf(PlFormula *leaf, gpointer data)
{
    Leaves *leaves = data;
    PlProjectText *work = leaves->work;
    const char *operand = pl_masked_operand(leaf->name);
    Type type = COLOUR;
    char *name = operand ? restate_operand(work, operand, &type) : g_strdup(known_name(work, leaf->name));
    leaves->is_unfit |= !name || leaf->op != PL_OP_PARAMETER;
    if (!name)
        return;
    if (!operand && pl_net_find_parameter(work->net, leaf->name)) {
        g_autofree char *quoted = pl_expr_quote(leaf->name);
        const double value = pl_constant_value(&work->constants, quoted, NAN);
        leaf->is_real = !isnan(value) && value != floor(value);
        type = NUMBER;
    }
    g_ptr_array_add(leaves->pool, name);
    g_hash_table_insert(leaves->types, name, GUINT_TO_POINTER(type));
    leaf->name = name;
}

/* GreatSPN keeps conditions, numbers and colours apart, and `truncates` the quotients in a comparison. */
static Type type_of(const Leaves *leaves, const PlFormula *formula, gboolean truncates)
{
    const PlOp op = formula->op;
    if (op == PL_OP_PARAMETER)
        return (Type)GPOINTER_TO_UINT(g_hash_table_lookup(leaves->types, formula->name));
    if (op == PL_OP_DIVIDE && truncates)
        return UNFIT;
    if (pl_formula_is_comparison(formula)) {
        const Type type = type_of(leaves, formula->operands[0], TRUE);
        return type >= NUMBER && type == type_of(leaves, formula->operands[1], TRUE) ? CONDITION : UNFIT;
    }
    truncates &= op != PL_OP_FLOOR && op != PL_OP_CEIL && op != PL_OP_ROUND;
    const Type own = pl_formula_is_condition(formula) ? CONDITION : NUMBER;
    for (guint i = 0; i < pl_op_arity(op); i++)
        if (type_of(leaves, formula->operands[i], truncates) != (op == PL_OP_IF && i == 0 ? CONDITION : own))
            return UNFIT;
    return own;
}

/* The editor orders no colours of a circular class, so their positions are compared. */
static const PlFormula *by_position(const Leaves *leaves, const PlFormula *formula)
{
    const PlOp op = formula->op;
    const gboolean orders = pl_formula_is_comparison(formula) && op != PL_OP_EQUAL && op != PL_OP_UNEQUAL &&
                            type_of(leaves, formula->operands[0], FALSE) == COLOUR;
    const PlFormula *operands[3] = {0};
    for (guint i = 0; i < pl_op_arity(op); i++) {
        g_autofree char *position = orders ? g_strdup_printf("CN[%s]", formula->operands[i]->name) : NULL;
        operands[i] = orders ? pl_formula_name(leaves->pool, PL_OP_PARAMETER, position)
                             : by_position(leaves, formula->operands[i]);
    }
    return pl_op_arity(op) > 0 ? pl_formula_new(leaves->pool, op, operands) : formula;
}

static void declare_integers(GHashTable *integers, const PlFormula *formula)
{
    if (formula->op == PL_OP_PARAMETER && !formula->is_real)
        g_hash_table_add(integers, g_strdup(formula->name));
    for (guint i = 0; i < pl_op_arity(formula->op); i++)
        declare_integers(integers, formula->operands[i]);
}

char *pl_project_number(PlProjectText *work, const char *text, PlProjectType type)
{
    g_autoptr(GPtrArray) pool = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GHashTable) types = g_hash_table_new(g_str_hash, g_str_equal);
    g_autofree char *masked = pl_mask_colours(text);
    Leaves leaves = {work, pool, types, FALSE};
    const PlFormula *formula = pl_formula_parse(pool, masked, PL_EXPR_MARKING, complete_leaf, &leaves, NULL);
    if (!formula || leaves.is_unfit || (type == PL_PROJECT_INTEGER && formula->is_real) ||
        type_of(&leaves, formula, type == PL_PROJECT_INTEGER) !=
            (type == PL_PROJECT_CONDITION ? CONDITION : NUMBER))
        return NULL;
    if (type != PL_PROJECT_REAL)
        declare_integers(work->restated->integers, formula);
    return pl_formula_print(by_position(&leaves, formula), PL_SPELLING_PROJECT);
}

/* A multiset that is being copied, term by term. */
typedef struct {
    PlProjectText *work;
    const char *text;
    const PlToken *at;
    GString *out;
} Copy;

/* The first token from `token` on that is this sign outside brackets, or the end. */
static const PlToken *find_sign(const PlToken *token, const char *sign)
{
    for (int depth = 0; token->kind != PL_TOKEN_END && !(depth == 0 && pl_token_is(token, sign)); token++)
        depth += pl_token_is(token, "(") + pl_token_is(token, "[") - pl_token_is(token, ")") -
                 pl_token_is(token, "]");
    return token;
}

static gboolean names_multiset(const Copy *copy, const PlToken *token)
{
    const PlDefinition *symbol =
        token->kind == PL_TOKEN_NAME ? pl_net_find_symbol(copy->work->net, token->text) : NULL;
    return symbol && symbol->element.kind == PL_MULTISET;
}

static gboolean holds_multiset(const Copy *copy, const PlToken *token, const PlToken *end)
{
    while (token < end && !pl_token_is(token, "<") && !names_multiset(copy, token))
        token++;
    return token < end;
}

/* Copies the number that runs up to `end`. */
static gboolean put_number(Copy *copy, const PlToken *end, PlProjectType type)
{
    const PlToken *last = end - 1 - (end > copy->at + 1 && pl_token_is(end - 1, "*"));
    g_autofree char *text = g_strndup(copy->text + copy->at->start, last->end - copy->at->start);
    g_autofree char *number = pl_project_number(copy->work, text, type);
    if (number)
        g_string_append_printf(copy->out,
                               type == PL_PROJECT_CONDITION ? "[%s]"
                               : last == copy->at           ? "%s"
                                                            : "(%s)",
                               number);
    copy->at = end;
    return number != NULL;
}

static gboolean put_condition(Copy *copy)
{
    if (!pl_token_is(copy->at, "["))
        return TRUE;
    const PlToken *end = find_sign(++copy->at, "]");
    if (end == copy->at || end->kind == PL_TOKEN_END || !put_number(copy, end, PL_PROJECT_CONDITION))
        return FALSE;
    copy->at++;
    return TRUE;
}

static gboolean put_term(Copy *copy)
{
    if (names_multiset(copy, copy->at)) {
        g_string_append(copy->out, pl_project_name(copy->work, copy->at++->text));
        return TRUE;
    }
    const PlToken *tuple = find_sign(copy->at, "<"), *end = find_sign(tuple, ">"), *condition = tuple;
    if (end->kind == PL_TOKEN_END)
        return FALSE;
    /* A bracket that closes just before the tuple belongs to a condition, unless a function opens it. */
    for (const PlToken *each = copy->at; each < tuple; each++)
        if (pl_token_is(each, "[") && find_sign(each + 1, "]") + 1 == tuple &&
            (each == copy->at || each[-1].kind != PL_TOKEN_FUNCTION ||
             pl_net_find_parameter(copy->work->net, each[-1].text)))
            condition = each;
    if ((condition > copy->at && !put_number(copy, condition, PL_PROJECT_INTEGER)) || !put_condition(copy) ||
        !put_colours(copy->work, tuple, end + 1, copy->out))
        return FALSE;
    copy->at = end + 1;
    return put_condition(copy);
}

static gboolean put_sum(Copy *copy)
{
    for (;;) {
        for (; pl_token_is(copy->at, "(") && holds_multiset(copy, copy->at, find_sign(copy->at + 1, ")"));
             copy->at++)
            g_string_append_c(copy->out, '(');
        if (!put_term(copy))
            return FALSE;
        for (; pl_token_is(copy->at, ")"); copy->at++)
            g_string_append_c(copy->out, ')');
        if (!pl_token_is(copy->at, "+") && !pl_token_is(copy->at, "-"))
            return copy->at->kind == PL_TOKEN_END;
        g_string_append_printf(copy->out, " %s ", copy->at++->text);
    }
}

char *pl_project_multiset(PlProjectText *work, const char *text, guint n_positions)
{
    g_autoptr(GArray) tokens = pl_tokenize(text);
    g_autoptr(GString) out = g_string_new(NULL);
    Copy copy = {work, text, (const PlToken *)tokens->data, out};
    const PlToken *end = copy.at + tokens->len - 1;
    if (holds_multiset(&copy, copy.at, end))
        return put_sum(&copy) ? g_strdup(out->str) : NULL;
    if (n_positions == 0 || end == copy.at ||
        (strcmp(text, "1") != 0 && !put_number(&copy, end, PL_PROJECT_INTEGER)))
        return NULL;
    for (guint i = 0; i < n_positions; i++)
        g_string_append(out, i == 0 ? "<All" : ",All");
    return g_strconcat(out->str, ">", NULL);
}

static gint32 limit_value(const Copy *copy, const PlToken *first, const PlToken *end)
{
    g_autofree char *text = g_strndup(copy->text + first->start, end[-1].end - first->start);
    return pl_constant_count(&copy->work->constants, text, -1);
}

static void notice_fixed(const Copy *copy, const char *owner)
{
    pl_notices_add(copy->work->restated->notices, _("expressions are replaced by their present values"),
                   owner);
}

/* The editor takes a number or a parameter as a limit of a range. */
static gboolean put_limit(Copy *copy, const PlToken *end, const char *owner)
{
    if (end == copy->at + 1)
        return put_number(copy, end, PL_PROJECT_INTEGER);
    const gint32 value = limit_value(copy, copy->at, end);
    notice_fixed(copy, owner);
    g_string_append_printf(copy->out, "%d", value);
    copy->at = end;
    return value >= 0;
}

static gboolean has_stem(const char *name, const char *stem)
{
    return g_str_has_prefix(name, stem) && name[strlen(stem)] && pl_stem_length(name) == strlen(stem);
}

/* In a project no colour has the name of a node. */
static gboolean is_used_prefix(const PlProjectText *work, const char *prefix)
{
    const PlNet *net = work->restated->net;
    gboolean is_used = FALSE;
    for (guint i = 0; i < pl_net_n_nodes(net); i++)
        is_used |= has_stem(pl_net_node_at(net, i)->name, prefix);
    GHashTableIter each;
    gpointer name = NULL;
    for (g_hash_table_iter_init(&each, work->names); g_hash_table_iter_next(&each, NULL, &name);)
        is_used |= has_stem(name, prefix);
    for (g_hash_table_iter_init(&each, work->prefixes); g_hash_table_iter_next(&each, NULL, &name);)
        is_used |= strcmp(name, prefix) == 0;
    return is_used;
}

static const char *project_prefix(PlProjectText *work, const char *prefix)
{
    if (*prefix && g_hash_table_contains(work->prefixes, prefix))
        return g_hash_table_lookup(work->prefixes, prefix);
    g_autofree char *plain = pl_greatspn_plain_name(*prefix ? prefix : "c", PL_CLASS);
    GString *name = g_string_new(plain);
    while (g_ascii_isdigit(name->str[name->len - 1]) || is_used_prefix(work, name->str))
        g_string_append_c(name, '_');
    g_autofree char *change = g_strconcat(prefix, "{…} → ", name->str, "{…}", NULL);
    if (strcmp(prefix, name->str) != 0)
        pl_notices_add(work->restated->notices, PL_WARNING_RENAMED, change);
    /* Ranges without a prefix each get their own, under a key that no name has. */
    g_hash_table_insert(work->prefixes, *prefix ? g_strdup(prefix) : g_strconcat("\n", name->str, NULL),
                        name->str);
    return g_string_free(name, FALSE);
}

/* Copies up to the closing brace. The editor knows no colour of a range from 0 by name, so that is listed. */
static gboolean put_range(Copy *copy, const PlToken *brace, const char *owner)
{
    const PlToken *dots = find_sign(brace, ".."), *end = find_sign(dots, "}");
    if (end->kind == PL_TOKEN_END || dots == brace + 1 || end == dots + 1)
        return FALSE;
    const char *prefix = project_prefix(copy->work, brace == copy->at ? "" : copy->at->text);
    copy->at = brace + 1;
    if (limit_value(copy, copy->at, dots) != 0) {
        g_string_append_printf(copy->out, "%s{", prefix);
        if (!put_limit(copy, dots, owner))
            return FALSE;
        g_string_append(copy->out, copy->at++->text);
        return put_limit(copy, end, owner);
    }
    const gint32 last = limit_value(copy, dots + 1, end);
    if (end != dots + 2 || dots[1].kind != PL_TOKEN_NUMBER)
        notice_fixed(copy, owner);
    for (gint32 i = 0; i <= MIN(last, MAX_LISTED); i++)
        g_string_append_printf(copy->out, "%s%s%d", i == 0 ? "{" : ", ", prefix, i);
    copy->at = end;
    return last >= 0 && last <= MAX_LISTED;
}

char *pl_project_class(PlProjectText *work, const PlDefinition *class)
{
    static const char *const orders[] = {"circular", "ordered", "unordered", "enum", "agent", NULL};
    static const char *const signs[][2] = {{"{", "{"}, {"}", "}"}, {",", ", "}, {"+", " + "}, {"is", " is "}};
    g_autoptr(GArray) tokens = pl_tokenize(class->expression);
    g_autoptr(GString) out = g_string_new(NULL);
    Copy copy = {work, class->expression, (const PlToken *)tokens->data, out};
    for (; spelling_among(copy.at, orders); copy.at++)
        g_string_append_printf(out, "%s ", spelling_among(copy.at, orders));
    while (copy.at->kind != PL_TOKEN_END) {
        const char *word = NULL;
        for (gsize i = 0; i < G_N_ELEMENTS(signs); i++)
            word = pl_token_is(copy.at, signs[i][0]) ? signs[i][1] : word;
        const PlToken *brace = word ? copy.at : copy.at + 1;
        if (pl_token_is(brace, "{") && find_sign(brace, "..") < find_sign(brace, "}")) {
            if (!put_range(&copy, brace, class->name))
                return NULL;
            continue;
        }
        if (!word && copy.at->kind != PL_TOKEN_NAME)
            return NULL;
        g_string_append(out, word ? word : pl_project_name(work, copy.at->text));
        copy.at++;
    }
    return g_strdup(out->str);
}
