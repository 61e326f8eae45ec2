#include "analysis/system/unfolding/scalar.h"

#include <glib/gi18n.h>
#include <stdlib.h>

#include "analysis/base/text.h"
#include "analysis/system/unfolding/class-syntax.h"

#define FEW_HOLES 64 /* whose values are kept on the stack */

static const struct {
    const char *spelling;
    PlOp op;
} COMPARISONS[] = {
    {"==", PL_OP_EQUAL},   {"=", PL_OP_EQUAL},   {"!=", PL_OP_UNEQUAL},  {"/=", PL_OP_UNEQUAL},
    {"<>", PL_OP_UNEQUAL}, {"≠", PL_OP_UNEQUAL}, {"<=", PL_OP_AT_MOST},  {"≤", PL_OP_AT_MOST},
    {"<", PL_OP_LESS},     {">", PL_OP_GREATER}, {">=", PL_OP_AT_LEAST}, {"≥", PL_OP_AT_LEAST},
};

const PlNode *pl_net_find_place(const PlNet *net, const char *name)
{
    const PlNode *node = pl_net_find_node(net, name);
    return node && node->element.kind == PL_PLACE ? node : NULL;
}

/* PL_OP_NUMBER when the token is none. */
static PlOp comparison_at(const PlToken *token)
{
    for (gsize i = 0; i < G_N_ELEMENTS(COMPARISONS); i++)
        if (pl_token_is(token, COMPARISONS[i].spelling))
            return COMPARISONS[i].op;
    return PL_OP_NUMBER;
}

static const PlToken *after_shifts(const PlScanner *scanner, const PlToken *token)
{
    while (token < scanner->end && (pl_token_is(token, "++") || pl_token_is(token, "--")))
        token++;
    return token;
}

/* The class of the colour that starts a condition on colours here, or NULL. */
static const PlClass *condition_class(const PlScanner *scanner)
{
    const PlToken *token = scanner->at, *op = after_shifts(scanner, token + 1);
    const PlClass *class = pl_scanner_class_at(scanner, token);
    if (class || op >= scanner->end || (token->kind != PL_TOKEN_NAME && token->kind != PL_TOKEN_NUMBER))
        return class;
    if (comparison_at(op) != PL_OP_NUMBER && (class = pl_scanner_class_at(scanner, op + 1)))
        return class;
    const gboolean is_constant =
        token->kind == PL_TOKEN_NAME && !pl_net_find_parameter(scanner->colours->names->net, token->text) &&
        (comparison_at(op) != PL_OP_NUMBER || pl_token_is(op + pl_token_is(op, "!"), "in"));
    return is_constant ? pl_colours_find_colour(scanner->colours, token->text) : NULL;
}

static gboolean parse_condition(PlScanner *scanner, const PlClass *class, PlHole *hole)
{
    const PlToken *first = scanner->at;
    if (!pl_colour_parse(scanner, class, &hole->left))
        return FALSE;
    if (scanner->at < scanner->end && (hole->op = comparison_at(scanner->at)) != PL_OP_NUMBER) {
        scanner->at++;
        hole->kind = PL_HOLE_COMPARISON;
        return pl_colour_parse(scanner, class, &hole->right);
    }
    hole->kind = PL_HOLE_MEMBERSHIP;
    hole->op = pl_scanner_take(scanner, "!") || pl_scanner_take(scanner, "not") ? PL_OP_UNEQUAL : PL_OP_EQUAL;
    if (!pl_scanner_take(scanner, "in"))
        return pl_fail(
            scanner->error, PL_ERROR_INVALID,
            _("“%s” is a colour of “%s”; compare it with another, or put it in CN[…] for its number"),
            first->text, class->name);
    if (scanner->at == scanner->end)
        return pl_unexpected_token(scanner->at, scanner->error);
    const PlToken *set = scanner->at++;
    if (pl_token_is(set, "Subclass") && pl_scanner_take(scanner, "["))
        return pl_colour_parse(scanner, class, &hole->right) && pl_scanner_expect(scanner, "]");
    if (pl_class_find_range(class, set->text, &hole->range) ||
        pl_colours_find_set(scanner->colours, set, &hole->range) == class)
        return TRUE;
    scanner->colours->names->lacks = TRUE;
    return pl_fail(scanner->error, PL_ERROR_INVALID, _("the class “%s” has no subclass named “%s”"),
                   class->name, set->text);
}

/* The name of a node and, unless all its instances are meant, their colours in brackets. */
static gboolean parse_node(PlScanner *scanner, PlHole *hole)
{
    const PlNet *net = scanner->colours->names->net;
    const PlToken *name = scanner->at;
    if (name == scanner->end || name->kind == PL_TOKEN_SIGN)
        return pl_unexpected_token(name, scanner->error);
    scanner->at++;
    const gboolean is_place = hole->kind != PL_HOLE_THROUGHPUT;
    hole->node = is_place ? pl_net_find_place(net, name->text) : pl_net_find_node(net, name->text);
    if (!hole->node || (hole->node->element.kind == PL_PLACE) != is_place) {
        scanner->colours->names->lacks = TRUE;
        return pl_fail(scanner->error, PL_ERROR_INVALID,
                       is_place ? _("there is no place named “%s”") : _("there is no transition named “%s”"),
                       name->text);
    }
    PlVariables of_node;
    if (is_place ? !pl_colours_domain(scanner->colours, hole->node->domain, &of_node.domain, scanner->error)
                 : !pl_colours_variables(scanner->colours, hole->node, &of_node, scanner->error))
        return FALSE;
    if (!pl_scanner_take(scanner, "["))
        hole->tuple = pl_tuple_all(&of_node.domain);
    else if (of_node.domain.n == 0)
        pl_fail(scanner->error, PL_ERROR_INVALID, _("“%s” has no colours"), name->text);
    else
        hole->tuple = pl_tuple_parse(scanner, &of_node.domain, "]");
    return hole->tuple != NULL;
}

/* After the #. */
static gboolean parse_tokens(PlScanner *scanner, PlHole *hole)
{
    const gboolean is_bracketed = pl_scanner_take(scanner, "(");
    return parse_node(scanner, hole) && (!is_bracketed || pl_scanner_expect(scanner, ")"));
}

/* After the opening bracket of Card. */
static gboolean parse_cardinality(PlScanner *scanner, PlHole *hole)
{
    hole->kind = pl_scanner_take(scanner, "#") ? PL_HOLE_TOKENS : PL_HOLE_SIZE;
    if (hole->kind == PL_HOLE_TOKENS)
        return parse_tokens(scanner, hole);
    if (scanner->at == scanner->end || !pl_colours_find_set(scanner->colours, scanner->at, &hole->range))
        return pl_fail(scanner->error, PL_ERROR_INVALID, _("Card[…] takes a class, a subclass or #place"));
    scanner->at++;
    return TRUE;
}

static gboolean parse_call(PlScanner *scanner, PlHole *hole)
{
    const gboolean is_ordinal = pl_token_is(scanner->at++, "CN");
    const char *closer = pl_scanner_take(scanner, "(") ? ")" : "]";
    hole->kind = PL_HOLE_ORDINAL;
    return (*closer == ')' || pl_scanner_expect(scanner, "[")) &&
           (is_ordinal ? pl_colour_parse(scanner, NULL, &hole->left) : parse_cardinality(scanner, hole)) &&
           pl_scanner_expect(scanner, closer);
}

/* Reads a hole if one starts here, and otherwise leaves the scanner where it is. */
static gboolean parse_hole(PlScanner *scanner, gboolean in_region, PlHole *hole)
{
    const PlToken *token = scanner->at;
    const PlClass *class = condition_class(scanner);
    if (class)
        return parse_condition(scanner, class, hole);
    if (pl_token_is(token, "@") || pl_colours_find(scanner->colours, PL_VARIABLE, token))
        return pl_colour_parse(scanner, NULL, &hole->left);
    if (token->kind == PL_TOKEN_FUNCTION && (pl_token_is(token, "CN") || pl_token_is(token, "Card")))
        return parse_call(scanner, hole);
    hole->kind = in_region ? PL_HOLE_REGION : PL_HOLE_TOKENS;
    if (pl_scanner_take(scanner, "#"))
        return parse_tokens(scanner, hole);
    if (token->kind == PL_TOKEN_PLACE) {
        hole->kind = in_region ? PL_HOLE_REGION : PL_HOLE_CAPACITY;
        return parse_node(scanner, hole);
    }
    if (scanner->end - token < 3 || !pl_token_is(token, "X") || token[2].kind != PL_TOKEN_TRANSITION)
        return TRUE;
    hole->kind = PL_HOLE_THROUGHPUT;
    scanner->at += 2;
    return parse_node(scanner, hole) && pl_scanner_expect(scanner, "}");
}

static gboolean find_holes(PlScanner *scanner, PlScalar *formula)
{
    const gsize origin = scanner->at->start;
    gboolean in_passage = FALSE, in_region = FALSE;
    while (scanner->at < scanner->end) {
        const PlToken *token = scanner->at;
        PlHole hole = {.start = token->start - origin, .left.slot = -1, .right.slot = -1};
        const gboolean parsed = parse_hole(scanner, in_region, &hole);
        if (parsed && scanner->at == token) {
            if (token->kind == PL_TOKEN_FUNCTION && pl_token_is(token + 1, "{"))
                in_passage = pl_token_is(token, "Q") || pl_token_is(token, "W");
            in_passage = in_passage && !pl_token_is(token, "}");
            in_region = in_passage && (in_region || pl_token_is(token, ":"));
            scanner->at++;
            continue;
        }
        g_array_append_val(formula->holes, hole);
        if (!parsed)
            return FALSE;
        g_array_index(formula->holes, PlHole, formula->holes->len - 1).end = scanner->at[-1].end - origin;
        formula->variables |= pl_colour_variables(hole.left) | pl_colour_variables(hole.right);
        for (; token < scanner->at; token++)
            formula->is_plain =
                formula->is_plain && hole.node && !pl_token_is(token, "[") && !pl_token_is(token, "Card");
    }
    return TRUE;
}

static gint32 hole_value(const PlHole *hole, const PlBinding *binding)
{
    if (hole->kind == PL_HOLE_SIZE)
        return hole->range.count;
    const gint32 left = pl_colour_value(hole->left, binding);
    if (hole->kind == PL_HOLE_ORDINAL || left < 0)
        return left + 1;
    const gint32 right = hole->right.class ? pl_colour_value(hole->right, binding) : 0;
    if (right < 0)
        return 0;
    if (hole->kind == PL_HOLE_MEMBERSHIP) {
        const PlColourRange set =
            hole->right.class ? pl_class_subclass_of(hole->right.class, right) : hole->range;
        return (left >= set.start && left < set.start + set.count) == (hole->op == PL_OP_EQUAL);
    }
    if (left == right)
        return hole->op == PL_OP_EQUAL || hole->op == PL_OP_AT_MOST || hole->op == PL_OP_AT_LEAST;
    if (left < right)
        return hole->op == PL_OP_UNEQUAL || hole->op == PL_OP_AT_MOST || hole->op == PL_OP_LESS;
    return hole->op == PL_OP_UNEQUAL || hole->op == PL_OP_AT_LEAST || hole->op == PL_OP_GREATER;
}

double pl_scalar_value(const PlScalar *formula, const PlBinding *binding)
{
    gint32 few[FEW_HOLES];
    few[0] = 0;
    g_autofree gint32 *many = formula->holes->len > FEW_HOLES ? g_new(gint32, formula->holes->len) : NULL;
    gint32 *values = many ? many : few;
    for (guint i = 0; i < formula->holes->len; i++)
        values[i] = hole_value(&g_array_index(formula->holes, PlHole, i), binding);
    return pl_expr_eval(formula->number, values);
}

/* Without a binding, the hole numbered i is spelled as the place "i" if `spell_nodes` is NULL, and else as 1.
 */
static void fill_holes(const PlScalar *formula, const PlBinding *binding, PlSpellFunc spell_nodes,
                       gpointer data, GString *out)
{
    gsize copied = 0;
    for (guint i = 0; i < formula->holes->len; i++) {
        const PlHole *hole = &g_array_index(formula->holes, PlHole, i);
        g_string_append_len(out, formula->text + copied, (gssize)(hole->start - copied));
        copied = hole->end;
        if (hole->start > 0 && g_ascii_isalnum(formula->text[hole->start - 1]))
            g_string_append_c(out, ' ');
        if (!spell_nodes)
            g_string_append_printf(out, " #\"%u\"", i);
        else if (hole->node)
            spell_nodes(hole, binding, out, data);
        else
            g_string_append_printf(out, "(%d)", binding ? hole_value(hole, binding) : 1);
        if (g_ascii_isalnum(formula->text[hole->end]))
            g_string_append_c(out, ' ');
    }
    g_string_append(out, formula->text + copied);
}

void pl_scalar_spell(const PlScalar *formula, const PlBinding *binding, PlSpellFunc spell_nodes,
                     gpointer data, GString *out)
{
    if (formula->number && !formula->is_plain)
        g_string_append(out, pl_number_exact(pl_scalar_value(formula, binding)).text);
    else
        fill_holes(formula, binding, spell_nodes, data, out);
}

static void spell_drawn(const PlHole *hole, G_GNUC_UNUSED const PlBinding *binding, GString *out,
                        G_GNUC_UNUSED gpointer data)
{
    g_autofree char *name = pl_expr_quote(hole->node->name);
    g_string_append_printf(out,
                           hole->kind == PL_HOLE_TOKENS       ? "#%s"
                           : hole->kind == PL_HOLE_THROUGHPUT ? "X{%s}"
                                                              : "%s",
                           name);
}

static gboolean resolve_hole(PlNameKind kind, const char *name, double *value, gpointer names, GError **error)
{
    if (kind == PL_NAME_PLACE)
        return pl_parse_number(name, value);
    g_autofree char *quoted = pl_expr_quote(name);
    return pl_names_evaluate(names, quoted, value, NULL, error);
}

/* Checks the text around the holes as an expression over the drawn net, and compiles it if it reads no node.
 */
static gboolean compile(PlScalar *formula, PlNames *names, PlExprLevel level, GError **error)
{
    g_autoptr(GString) text = g_string_new(NULL);
    fill_holes(formula, NULL, spell_drawn, NULL, text);
    g_autoptr(PlExpr) drawn = pl_names_compile(names, text->str, level, error);
    if (!drawn || level == PL_EXPR_MEASURE)
        return drawn != NULL;
    for (guint i = 0; i < formula->holes->len; i++)
        if (g_array_index(formula->holes, PlHole, i).node)
            return TRUE;
    fill_holes(formula, NULL, NULL, NULL, g_string_truncate(text, 0));
    formula->number = pl_expr_compile(text->str, PL_EXPR_MARKING, resolve_hole, names, error);
    return formula->number != NULL;
}

static void clear_hole(gpointer hole)
{
    g_clear_pointer(&((PlHole *)hole)->tuple, g_array_unref);
}

PlScalar *pl_scalar_parse(PlScanner scanner, PlExprLevel level)
{
    g_autoptr(PlScalar) formula = g_rc_box_new0(PlScalar);
    const gsize start = scanner.at->start, end = scanner.at < scanner.end ? scanner.end[-1].end : start;
    formula->text = g_strndup(scanner.text + start, end - start);
    formula->holes = g_array_new(FALSE, FALSE, sizeof(PlHole));
    formula->is_plain = TRUE;
    g_array_set_clear_func(formula->holes, clear_hole);
    const gboolean parsed =
        find_holes(&scanner, formula) && compile(formula, scanner.colours->names, level, scanner.error);
    return parsed ? g_steal_pointer(&formula) : NULL;
}

PlScalar *pl_scalar_ref(PlScalar *formula)
{
    return g_rc_box_acquire(formula);
}

static void clear_formula(gpointer data)
{
    PlScalar *formula = data;
    g_free(formula->text);
    g_array_unref(formula->holes);
    g_clear_pointer(&formula->number, pl_expr_unref);
}

void pl_scalar_unref(PlScalar *formula)
{
    g_rc_box_release_full(formula, clear_formula);
}
