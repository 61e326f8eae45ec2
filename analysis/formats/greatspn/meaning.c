#include "analysis/formats/greatspn/meaning.h"

#include <glib/gi18n.h>
#include <string.h>

#include "analysis/base/text.h"
#include "analysis/formats/colours/mask.h"
#include "analysis/formats/constants.h"
#include "analysis/formats/greatspn/formula.h"

char *pl_greatspn_plain_rate(const char *text)
{
    if (!text || !strstr(text, " >= 0"))
        return g_strdup(text);
    g_autoptr(GRegex) pattern = g_regex_new(
        "^\\s*(?|when #\\w+ >= 0 : ([^;]+); ever \\1;|If\\[#\\w+ >= 0, ([^,]+), \\1\\])$", 0, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    return g_regex_match(pattern, text, 0, &match) ? g_match_info_fetch(match, 1) : g_strdup(text);
}

/* E{#p / condition}, or E{#p | condition} to the classic solver, parses here as the mean of a condition. */
static gboolean has_conditional_mean(const PlFormula *formula)
{
    if (formula->op == PL_OP_MEAN && pl_formula_is_condition(formula->operands[0])) {
        const PlFormula *first = formula->operands[0];
        while (pl_formula_is_condition(first->operands[0]))
            first = first->operands[0];
        return first->op == PL_OP_OR || pl_formula_find(first->operands[0], PL_OP_DIVIDE);
    }
    for (guint i = 0; i < pl_op_arity(formula->op); i++)
        if (has_conditional_mean(formula->operands[i]))
            return TRUE;
    return FALSE;
}

void pl_greatspn_add_measure(PlReader *reader, PlNameSet *names, const char *name, const char *text,
                             guint line)
{
    g_autoptr(GRegex) coefficient = g_regex_new("(\\w\\s+|[0-9.])(?=[EPX]\\{)", 0, 0, NULL);
    g_autofree char *product = g_regex_replace(coefficient, text ? text : "", -1, 0, "\\1* ", 0, NULL);
    g_autoptr(GPtrArray) pool = g_ptr_array_new_with_free_func(g_free);
    const PlFormula *formula =
        product ? pl_formula_parse(pool, product, PL_EXPR_MEASURE, NULL, NULL, NULL) : NULL;
    if (formula && has_conditional_mean(formula))
        pl_notices_add(reader->notices, _("measures with a conditional mean are dropped"), name);
    else
        pl_reader_add_measure(reader, names, name, product, line);
}

typedef struct {
    PlReader *reader;
    const PlNameSet *integers;
    PlNames constants;
    GPtrArray *pool;
} Division;

static void type_parameter(PlFormula *leaf, gpointer data)
{
    Division *work = data;
    if (leaf->op != PL_OP_PARAMETER || pl_masked_operand(leaf->name))
        return;
    g_autofree char *quoted = pl_expr_quote(leaf->name);
    leaf->is_real = !pl_name_set_contains(work->integers, leaf->name);
    leaf->number = pl_constant_value(&work->constants, quoted, 0) < 0 ? -1 : 0;
}

/* The quotient rounded towards 0. */
static const PlFormula *truncated(GPtrArray *pool, const PlFormula *quotient)
{
    const PlFormula *down = pl_formula_unary(pool, PL_OP_FLOOR, quotient);
    if (pl_formula_is_nonnegative(quotient))
        return down;
    const PlFormula *is_negative =
        pl_formula_binary(pool, PL_OP_LESS, quotient, pl_formula_number(pool, 0, FALSE));
    return pl_formula_new(
        pool, PL_OP_IF,
        (const PlFormula *[]){is_negative, pl_formula_unary(pool, PL_OP_CEIL, quotient), down});
}

/* truncated() repeats its operand three times, so the text of nested quotients grows exponentially. */
#define MAX_NESTED_QUOTIENTS 6U

/* Returns the formula itself if it divides no integers, and NULL if it nests too many such divisions. */
static const PlFormula *with_truncation(GPtrArray *pool, const PlFormula *formula, gboolean in_integers,
                                        guint n_nested)
{
    const PlOp op = formula->op;
    if (pl_formula_is_comparison(formula))
        in_integers = !formula->operands[0]->is_real && !formula->operands[1]->is_real;
    else if (op == PL_OP_MEAN)
        in_integers = !formula->operands[0]->is_real;
    else if (op == PL_OP_FLOOR || op == PL_OP_CEIL || op == PL_OP_ROUND)
        in_integers = FALSE;
    const gboolean truncates = op == PL_OP_DIVIDE && in_integers && !formula->is_real;
    if (truncates && !pl_formula_is_nonnegative(formula) && ++n_nested > MAX_NESTED_QUOTIENTS)
        return NULL;
    const PlFormula *operands[3] = {0};
    gboolean changed = FALSE;
    for (guint i = 0; i < pl_op_arity(op); i++) {
        operands[i] = with_truncation(pool, formula->operands[i], in_integers, n_nested);
        if (!operands[i])
            return NULL;
        changed |= operands[i] != formula->operands[i];
    }
    const PlFormula *result = changed ? pl_formula_new(pool, op, operands) : formula;
    return truncates ? truncated(pool, result) : result;
}

static gboolean truncate_text(Division *work, const PlElement *element, const char *owner, char **slot,
                              gboolean is_integer, GError **error)
{
    if (*slot && strstr(*slot, "Binomial"))
        pl_notices_add(work->reader->notices, PL_WARNING_BINOMIAL, owner);
    if (!*slot || (!strchr(*slot, '/') && !strstr(*slot, "Fract")))
        return TRUE;
    const PlExprLevel level = element->kind == PL_MEASURE ? PL_EXPR_MEASURE : PL_EXPR_MARKING;
    g_ptr_array_set_size(work->pool, 0);
    const gboolean has_colours = work->reader->has_colours;
    g_autofree char *masked = has_colours ? pl_mask_colours(*slot) : g_strdup(*slot);
    const PlFormula *formula = pl_formula_parse(work->pool, masked, level, type_parameter, work, NULL);
    if (!formula && has_colours) {
        pl_notices_add(work->reader->notices,
                       _("quotients in multisets are exact, while GreatSPN rounds them towards 0"), owner);
        return TRUE;
    }
    const PlFormula *result = formula ? with_truncation(work->pool, formula, is_integer, 0) : NULL;
    if (!result)
        return pl_fail_at(error, element->line, _("an expression of %s is too long to be read; shorten it"),
                          owner);
    if (result != formula) {
        g_autofree char *text = pl_formula_print(result, PL_SPELLING_NATIVE);
        g_autofree char *unmasked = pl_unmask_colours(text);
        pl_set_text(slot, unmasked);
        pl_notices_add(work->reader->notices,
                       _("quotients of whole numbers are rounded towards 0, as GreatSPN does"), owner);
    }
    return TRUE;
}

static gboolean truncate_all(Division *work, GError **error)
{
    PlNet *net = work->reader->net;
    for (PlKind kind = PL_PARAMETER; kind <= PL_MEASURE; kind++) {
        for (guint i = 0; i < pl_net_count(net, kind); i++) {
            PlDefinition *each = pl_net_edit_definition(net, pl_net_at(net, kind, i)->id);
            const gboolean is_integer =
                kind == PL_PARAMETER && pl_name_set_contains(work->integers, each->name);
            if (!truncate_text(work, &each->element, each->name, &each->expression, is_integer, error))
                return FALSE;
        }
    }
    for (guint i = 0; i < pl_net_n_nodes(net); i++) {
        PlNode *node = pl_net_edit_node(net, pl_net_node_at(net, i)->element.id);
        if (!truncate_text(work, &node->element, node->name, &node->tokens, TRUE, error) ||
            !truncate_text(work, &node->element, node->name, &node->servers, TRUE, error) ||
            !truncate_text(work, &node->element, node->name, &node->guard, FALSE, error) ||
            !truncate_text(work, &node->element, node->name, &node->value, FALSE, error))
            return FALSE;
    }
    for (guint i = 0; i < pl_net_count(net, PL_ARC); i++) {
        PlArc *arc = pl_net_edit_arc(net, pl_net_at(net, PL_ARC, i)->id);
        if (!truncate_text(work, &arc->element, pl_net_node(net, arc->transition)->name, &arc->weight, TRUE,
                           error))
            return FALSE;
    }
    return TRUE;
}

gboolean pl_greatspn_truncate_quotients(PlReader *reader, const PlNameSet *integers, GError **error)
{
    g_autoptr(GPtrArray) pool = g_ptr_array_new_with_free_func(g_free);
    Division work = {reader, integers, {.net = reader->net}, pool};
    const gboolean done = truncate_all(&work, error);
    pl_names_clear(&work.constants);
    return done;
}

static gboolean is_number(const char *text)
{
    double value = 0;
    return !text || pl_parse_number(text, &value);
}

static gboolean is_name(const char *text)
{
    return text[pl_syntax_word_length(text)] == '\0';
}

/* Whether a sign is followed by a sum outside brackets, as in -a + b. */
static gboolean has_sign_before_sum(const char *text)
{
    return text && strchr(text, '-') &&
           g_regex_match_simple(
               "(?:^|[-+*/"
               "(\\[,:;<>=])\\s*-(?:[^-+()\\[\\],:;<>=]|(\\((?:[^()]++|(?1))*+\\)))++(?<![0-9][eE])[-+]",
               text, 0, 0);
}

static void notice_transition(PlReader *reader, const PlNode *transition, const PlNameSet *integers)
{
    const char *value = transition->value;
    const gboolean has_one_server = g_strcmp0(transition->servers, "1") == 0;
    const gboolean is_plain = is_number(value) || (is_name(value) && !pl_name_set_contains(integers, value));
    if (has_sign_before_sum(value) || has_sign_before_sum(transition->guard))
        pl_notices_add(reader->notices,
                       _("−a + b is read as written, while GreatSPN's editor takes it for −(a + b)"),
                       transition->name);
    switch (transition->timing) {
    case PL_EXPONENTIAL:
        if (!has_one_server && !is_plain && !pl_reads_marking(value) && !reader->has_colours)
            pl_notices_add(reader->notices,
                           _("the servers are kept, while GreatSPN's solvers give one server to a rate that "
                             "is neither a number nor a real parameter"),
                           transition->name);
        break;
    case PL_DETERMINISTIC:
        if (!has_one_server)
            pl_notices_add(
                reader->notices,
                _("the servers are kept, while GreatSPN's solvers give one server to a fixed delay"),
                transition->name);
        break;
    case PL_GENERAL:
    case PL_UNTIMED:
    case PL_IMMEDIATE:
        break;
    }
}

void pl_greatspn_notice_departures(PlReader *reader, const PlNameSet *integers)
{
    const PlNet *net = reader->net;
    const char *becomes_one = _("expressions for markings, servers and parameters are kept, while GreatSPN's "
                                "editor hands its solvers 1 in their place");
    for (guint i = 0; i < pl_net_count(net, PL_PARAMETER); i++)
        if (!is_number(pl_net_parameter_at(net, i)->expression))
            pl_notices_add(reader->notices, becomes_one, pl_net_parameter_at(net, i)->name);
    for (guint i = 0; i < pl_net_count(net, PL_ARC); i++) {
        const PlArc *arc = pl_net_arc_at(net, i);
        const PlNode *transition = pl_net_node(net, arc->transition);
        if (!pl_reads_marking(arc->weight))
            continue;
        if (arc->kind == PL_ARC_INHIBITOR)
            pl_notices_add(reader->notices, PL_WARNING_VARYING_INHIBITOR, transition->name);
        if (transition->timing != PL_IMMEDIATE && g_strcmp0(transition->servers, "1") != 0)
            pl_notices_add(reader->notices,
                           _("transitions with marking-dependent arc weights have one server"),
                           transition->name);
    }
    for (guint i = 0; i < pl_net_n_nodes(net); i++) {
        const PlNode *node = pl_net_node_at(net, i);
        if ((!node->domain && !is_number(node->tokens) && !is_name(node->tokens)) ||
            !is_number(node->servers))
            pl_notices_add(reader->notices, becomes_one, node->name);
        if (node->element.kind == PL_TRANSITION)
            notice_transition(reader, node, integers);
    }
}
