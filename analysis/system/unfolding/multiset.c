#include "analysis/system/unfolding/multiset.h"

#include <glib/gi18n.h>

#include "analysis/system/unfolding/class-syntax.h"

/* Named multisets that each use the next one twice would otherwise never end. */
#define MAX_SUMMANDS 100000

typedef struct {
    const PlDomain *domain;
    PlExprLevel level;
    GArray *summands;
    guint depth;
} Sum;

static gboolean parse_sum(PlScanner *scanner, Sum *sum);

gboolean pl_multiset_expected(const PlColours *colours, const PlDomain *domain, GError **error)
{
    const PlNet *net = colours->names->net;
    g_autofree char *classes = pl_domain_text(domain);
    g_autoptr(GString) example = g_string_new(NULL);
    for (guint i = 0; i < domain->n; i++) {
        const char *name = "All";
        for (guint v = pl_net_count(net, PL_VARIABLE); v-- > 0;) {
            const PlDefinition *variable = (const PlDefinition *)pl_net_at(net, PL_VARIABLE, v);
            name = g_strcmp0(variable->domain, domain->at[i]->name) == 0 ? variable->name : name;
        }
        g_string_append(g_string_append(example, i > 0 ? "," : ""), name);
    }
    return pl_fail(error, PL_ERROR_INVALID, _("expected colours of “%s”, such as <%s>"), classes,
                   example->str);
}

static gboolean is_sum_sign(const PlToken *token)
{
    return pl_token_is(token, "+") || pl_token_is(token, "-");
}

/* In "#p - 1<x>" the place is a number; in "#p - <x>" it is a multiset. */
static gboolean is_marking_body(const PlScanner *scanner, const PlToken *token)
{
    if (!pl_token_is(token, "#") || token + 1 == scanner->end)
        return FALSE;
    const PlNode *place = pl_net_find_place(scanner->colours->names->net, token[1].text);
    return place && place->domain &&
           (token + 2 == scanner->end ||
            (is_sum_sign(token + 2) && (pl_token_is(token + 3, "<") || pl_token_is(token + 3, "#"))));
}

static gboolean is_group(const PlScanner *scanner, const PlToken *open)
{
    const PlToken *end = pl_token_is(open, "(") ? pl_scanner_skip(scanner, open) : open;
    for (const PlToken *token = open; token < end; token++)
        if (pl_colours_find(scanner->colours, PL_MULTISET, token) ||
            (pl_token_is(token, ">") && (pl_token_is(token + 1, ")") || pl_token_is(token + 1, "["))))
            return TRUE;
    return FALSE;
}

/* Where the next body starts, or the scanner's end. `condition` gets the bracket of a condition before it. */
static const PlToken *find_body(const PlScanner *scanner, const PlToken **condition)
{
    const PlToken *token = scanner->at;
    for (*condition = NULL; token < scanner->end; token = pl_scanner_skip(scanner, token)) {
        if (pl_token_is(token, "<") || pl_colours_find(scanner->colours, PL_MULTISET, token) ||
            is_marking_body(scanner, token) || is_group(scanner, token))
            break;
        const PlToken *before = token > scanner->at ? token - 1 : NULL;
        const gboolean is_argument =
            before && (before->kind == PL_TOKEN_PLACE ||
                       (before->kind == PL_TOKEN_FUNCTION &&
                        !pl_net_find_parameter(scanner->colours->names->net, before->text)));
        *condition = pl_token_is(token, "[") && !is_argument ? token : NULL;
    }
    return token;
}

gboolean pl_is_multiset(const PlScanner *scanner)
{
    const PlToken *condition, *body = find_body(scanner, &condition);
    if (!pl_token_is(body, "<") || body == scanner->at)
        return body < scanner->end;
    for (; body < scanner->end; body++)
        if (pl_token_is(body, ">") &&
            (body + 1 == scanner->end || is_sum_sign(body + 1) || pl_token_is(body + 1, "[")))
            return TRUE;
    return FALSE;
}

static PlSummand *add_summand(Sum *sum, GArray *tuple)
{
    const PlSummand summand = {1,
                               g_ptr_array_new_with_free_func((GDestroyNotify)pl_scalar_unref),
                               g_ptr_array_new_with_free_func((GDestroyNotify)pl_scalar_unref),
                               tuple,
                               NULL,
                               NULL};
    g_array_append_val(sum->summands, summand);
    return &g_array_index(sum->summands, PlSummand, sum->summands->len - 1);
}

/* The formula in the brackets that open here. */
static PlScalar *parse_bracketed(const PlScanner *scanner, const PlToken *open, PlExprLevel level)
{
    const PlToken *end = pl_scanner_skip(scanner, open);
    if (end - open >= 2 && pl_token_is(end - 1, "]"))
        return pl_scalar_parse(pl_scanner_part(scanner, open + 1, end - 1), level);
    pl_expected_sign(end, "]", scanner->error);
    return NULL;
}

static gboolean parse_tuple(PlScanner *scanner, Sum *sum)
{
    GArray *tuple = pl_tuple_parse(scanner, sum->domain, ">");
    if (!tuple)
        return FALSE;
    PlSummand *summand = add_summand(sum, tuple);
    if (scanner->at == scanner->end || !pl_token_is(scanner->at, "["))
        return TRUE;
    PlScanner filter = *scanner;
    filter.positions = sum->domain;
    scanner->at = pl_scanner_skip(scanner, scanner->at);
    return (summand->filter = parse_bracketed(&filter, filter.at, sum->level)) != NULL;
}

static gboolean check_domain(const PlScanner *scanner, const Sum *sum, const char *name, const char *text)
{
    PlDomain domain;
    if (!pl_colours_domain(scanner->colours, text, &domain, scanner->error))
        return FALSE;
    if (pl_domain_equal(&domain, sum->domain))
        return TRUE;
    g_autofree char *expected = pl_domain_text(sum->domain), *found = pl_domain_text(&domain);
    return pl_fail(scanner->error, PL_ERROR_INVALID,
                   _("expected colours of “%s”, and “%s” has those of “%s”"), expected, name, found);
}

static gboolean parse_named(PlScanner *scanner, Sum *sum, const PlDefinition *multiset)
{
    scanner->at++;
    const char *text = multiset->expression ? multiset->expression : "";
    g_autoptr(GArray) tokens = pl_tokenize(text);
    PlScanner inner = pl_scanner_over(scanner, text, tokens);
    inner.variables = NULL;
    return check_domain(scanner, sum, multiset->name, multiset->domain) && (!*text || parse_sum(&inner, sum));
}

static gboolean parse_body(PlScanner *scanner, Sum *sum)
{
    const PlDefinition *named = pl_colours_find(scanner->colours, PL_MULTISET, scanner->at);
    if (named)
        return parse_named(scanner, sum, named);
    if (pl_scanner_take(scanner, "<"))
        return parse_tuple(scanner, sum);
    if (pl_scanner_take(scanner, "#")) {
        const PlNode *place = pl_net_find_place(scanner->colours->names->net, scanner->at++->text);
        add_summand(sum, pl_tuple_all(sum->domain))->place = place;
        return sum->level == PL_EXPR_CONSTANT
                   ? pl_fail(scanner->error, PL_ERROR_INVALID, _("it cannot depend on the marking"))
                   : check_domain(scanner, sum, place->name, place->domain);
    }
    const PlToken *end = pl_scanner_skip(scanner, scanner->at);
    if (!pl_token_is(end - 1, ")"))
        return pl_expected_sign(end, ")", scanner->error);
    PlScanner inner = pl_scanner_part(scanner, scanner->at + 1, end - 1);
    scanner->at = end;
    return parse_sum(&inner, sum);
}

static gboolean parse_term(PlScanner *scanner, Sum *sum, gint32 sign)
{
    const PlToken *bracket, *body = find_body(scanner, &bracket), *factor_end = bracket ? bracket : body;
    if (body == scanner->end)
        return pl_multiset_expected(scanner->colours, sum->domain, scanner->error);
    if (factor_end > scanner->at && pl_token_is(factor_end - 1, "*"))
        factor_end--;
    g_autoptr(PlScalar) coefficient = NULL, condition = NULL;
    if (factor_end > scanner->at &&
        !(coefficient = pl_scalar_parse(pl_scanner_part(scanner, scanner->at, factor_end), sum->level)))
        return FALSE;
    if (bracket && !(condition = parse_bracketed(scanner, bracket, sum->level)))
        return FALSE;
    const guint first = sum->summands->len;
    scanner->at = body;
    if (!parse_body(scanner, sum))
        return FALSE;
    for (guint i = first; i < sum->summands->len; i++) {
        PlSummand *summand = &g_array_index(sum->summands, PlSummand, i);
        summand->sign *= sign;
        if (coefficient)
            g_ptr_array_add(summand->coefficients, pl_scalar_ref(coefficient));
        if (condition)
            g_ptr_array_add(summand->conditions, pl_scalar_ref(condition));
    }
    return TRUE;
}

static gboolean parse_sum(PlScanner *scanner, Sum *sum)
{
    if (++sum->depth > PL_MAX_NESTING || sum->summands->len > MAX_SUMMANDS)
        return pl_fail(scanner->error, PL_ERROR_INVALID,
                       _("the multiset is defined in terms of itself, or nests too deep"));
    for (gint32 sign = 1; sign != 0;
         sign = pl_scanner_take(scanner, "+") ? 1 : -pl_scanner_take(scanner, "-"))
        if (!parse_term(scanner, sum, sign))
            return FALSE;
    sum->depth--;
    return scanner->at == scanner->end || pl_expected_sign(scanner->at, "+", scanner->error);
}

static void clear_summand(gpointer data)
{
    PlSummand *summand = data;
    g_ptr_array_unref(summand->coefficients);
    g_ptr_array_unref(summand->conditions);
    g_array_unref(summand->tuple);
    g_clear_pointer(&summand->filter, pl_scalar_unref);
}

GArray *pl_multiset_parse(PlScanner scanner, const PlDomain *domain, PlExprLevel level)
{
    g_autoptr(GArray) summands = g_array_new(FALSE, FALSE, sizeof(PlSummand));
    g_array_set_clear_func(summands, clear_summand);
    Sum sum = {domain, level, summands, 0};
    scanner.positions = NULL;
    return parse_sum(&scanner, &sum) ? g_steal_pointer(&summands) : NULL;
}
