#include "analysis/system/unfolding/tuples.h"

#include <glib/gi18n.h>
#include <string.h>

#include "analysis/system/unfolding/class-syntax.h"

typedef enum { ITEM_COLOUR, ITEM_RANGE, ITEM_SUBCLASS_OF } ItemKind;

/* A summand of one position. The items of a tuple ascend by position. */
typedef struct {
    ItemKind kind;
    guint position;
    gint32 sign;
    PlColour colour; /* always has the class */
    PlColourRange range;
} Item;

PlScanner pl_scanner_part(const PlScanner *scanner, const PlToken *from, const PlToken *to)
{
    PlScanner part = *scanner;
    part.at = from;
    part.end = to;
    return part;
}

PlScanner pl_scanner_over(const PlScanner *scanner, const char *text, const GArray *tokens)
{
    const PlToken *first = &g_array_index(tokens, PlToken, 0);
    PlScanner whole = pl_scanner_part(scanner, first, first + tokens->len - 1);
    whole.text = text;
    return whole;
}

gboolean pl_scanner_take(PlScanner *scanner, const char *spelling)
{
    const gboolean found = scanner->at < scanner->end && pl_token_is(scanner->at, spelling);
    scanner->at += found;
    return found;
}

gboolean pl_scanner_expect(PlScanner *scanner, const char *sign)
{
    return pl_scanner_take(scanner, sign) || pl_expected_sign(scanner->at, sign, scanner->error);
}

const PlToken *pl_scanner_skip(const PlScanner *scanner, const PlToken *token)
{
    for (gint depth = 0; token < scanner->end;) {
        if (token->kind == PL_TOKEN_SIGN)
            depth += (strchr("([{", *token->text) != NULL) - (strchr(")]}", *token->text) != NULL);
        token++;
        if (depth <= 0)
            break;
    }
    return token;
}

/* The slot of the variable or position that starts here, or -1. */
static gint32 slot_at(const PlScanner *scanner, const PlToken *token)
{
    guint64 position;
    if (scanner->positions && scanner->positions->n > 0 && pl_token_is(token, "@")) {
        const gboolean valid =
            scanner->end - token >= 4 && pl_token_is(token + 1, "[") && pl_token_is(token + 3, "]") &&
            g_ascii_string_to_unsigned(token[2].text, 10, 0, scanner->positions->n - 1, &position, NULL);
        return valid ? PL_MAX_ARITY + (gint32)position : -1;
    }
    for (guint i = 0; scanner->variables && token->kind == PL_TOKEN_NAME && i < scanner->variables->domain.n;
         i++)
        if (g_str_equal(scanner->variables->names[i], token->text))
            return (gint32)i;
    return -1;
}

const PlClass *pl_scanner_class_at(const PlScanner *scanner, const PlToken *token)
{
    const gint32 slot = token < scanner->end ? slot_at(scanner, token) : -1;
    return slot < 0               ? NULL
           : slot >= PL_MAX_ARITY ? scanner->positions->at[slot - PL_MAX_ARITY]
                                  : scanner->variables->domain.at[slot];
}

static gboolean fail_unknown(PlScanner *scanner, const PlClass *expected)
{
    const PlToken *token = scanner->at;
    if (pl_token_is(token, "@"))
        return pl_fail(scanner->error, PL_ERROR_INVALID,
                       _("@[0], @[1] and so on are the positions of a tuple, in the filter after it"));
    if (token == scanner->end || token->kind == PL_TOKEN_SIGN)
        return pl_unexpected_token(token, scanner->error);
    if (pl_colours_find(scanner->colours, PL_VARIABLE, token))
        return pl_fail(scanner->error, PL_ERROR_INVALID,
                       _("the variable “%s” has a colour only in a transition and its arcs"), token->text);
    scanner->colours->names->lacks = TRUE;
    if (!expected)
        return pl_fail(scanner->error, PL_ERROR_INVALID, _("there is no variable or colour named “%s”"),
                       token->text);
    return pl_fail(scanner->error, PL_ERROR_INVALID,
                   _("expected a colour of “%s”, which has no variable, colour or subclass named “%s”"),
                   expected->name, token->text);
}

gboolean pl_colour_parse(PlScanner *scanner, const PlClass *expected, PlColour *colour)
{
    const PlToken *token = scanner->at;
    if ((colour->class = pl_scanner_class_at(scanner, token))) {
        colour->slot = slot_at(scanner, token);
        colour->shift = 0;
        scanner->at += colour->slot >= PL_MAX_ARITY ? 4 : 1;
    } else {
        const gboolean is_name = token < scanner->end && token->kind != PL_TOKEN_SIGN;
        const PlClass *class =
            expected || !is_name ? expected : pl_colours_find_colour(scanner->colours, token->text);
        *colour = (PlColour){class, -1, class && is_name ? pl_class_find_colour(class, token->text) : -1};
        if (colour->shift < 0)
            return fail_unknown(scanner, expected);
        scanner->at++;
    }
    if (expected && colour->class != expected)
        return pl_fail(scanner->error, PL_ERROR_INVALID,
                       _("expected a colour of “%s”, and “%s” is one of “%s”"), expected->name, token->text,
                       colour->class->name);
    for (;;) {
        if (pl_scanner_take(scanner, "++"))
            colour->shift++;
        else if (pl_scanner_take(scanner, "--"))
            colour->shift--;
        else
            return TRUE;
    }
}

static gboolean parse_item(PlScanner *scanner, const PlClass *class, Item *item)
{
    const PlToken *token = scanner->at;
    item->colour = (PlColour){class, -1, 0};
    item->range = (PlColourRange){0, class->size};
    if (token->kind == PL_TOKEN_FUNCTION && pl_scanner_take(scanner, "Subclass")) {
        item->kind = ITEM_SUBCLASS_OF;
        return pl_scanner_expect(scanner, "[") && pl_colour_parse(scanner, class, &item->colour) &&
               pl_scanner_expect(scanner, "]");
    }
    const gboolean is_set =
        token < scanner->end && !pl_scanner_class_at(scanner, token) &&
        pl_class_find_colour(class, token->text) < 0 &&
        (pl_token_is(token, "All") || pl_class_find_range(class, token->text, &item->range));
    item->kind = is_set ? ITEM_RANGE : ITEM_COLOUR;
    scanner->at += is_set;
    return is_set || pl_colour_parse(scanner, class, &item->colour);
}

static gboolean fail_arity(const PlScanner *scanner, const PlDomain *domain)
{
    g_autofree char *text = pl_domain_text(domain);
    return pl_fail(scanner->error, PL_ERROR_INVALID,
                   ngettext("expected colours of “%s”, in a tuple of %u position",
                            "expected colours of “%s”, in a tuple of %u positions", domain->n),
                   text, domain->n);
}

GArray *pl_tuple_parse(PlScanner *scanner, const PlDomain *domain, const char *closer)
{
    g_autoptr(GArray) items = g_array_new(FALSE, FALSE, sizeof(Item));
    for (guint position = 0; position < domain->n; position++) {
        Item item = {.position = position, .sign = 1};
        do {
            if (!parse_item(scanner, domain->at[position], &item))
                return NULL;
            g_array_append_val(items, item);
            item.sign = pl_scanner_take(scanner, "+") ? 1 : pl_scanner_take(scanner, "-") ? -1 : 0;
        } while (item.sign != 0);
        if (pl_scanner_take(scanner, ",") != (position + 1 < domain->n)) {
            fail_arity(scanner, domain);
            return NULL;
        }
    }
    return pl_scanner_expect(scanner, closer) ? g_steal_pointer(&items) : NULL;
}

GArray *pl_tuple_all(const PlDomain *domain)
{
    GArray *items = g_array_new(FALSE, FALSE, sizeof(Item));
    for (guint i = 0; i < domain->n; i++) {
        const Item item = {ITEM_RANGE, i, 1, {domain->at[i], -1, 0}, {0, domain->at[i]->size}};
        g_array_append_val(items, item);
    }
    return items;
}

/* It starts at -1 when a successor leaves its class. */
static PlColourRange range_of(const Item *item, const PlBinding *binding)
{
    if (item->kind == ITEM_RANGE)
        return item->range;
    const gint32 colour = pl_colour_value(item->colour, binding);
    return item->kind == ITEM_COLOUR || colour < 0 ? (PlColourRange){colour, 1}
                                                   : pl_class_subclass_of(item->colour.class, colour);
}

typedef struct {
    const Item *end;
    const PlBinding *given;
    PlBinding binding; /* the same, with the positions chosen so far */
    PlTupleFunc func;
    gpointer data;
} Expansion;

static gboolean expand_from(Expansion *self, const Item *first, guint32 index, gint32 sign)
{
    if (first == self->end)
        return self->func(index, sign, &self->binding, self->data);
    const Item *next = first;
    while (next < self->end && next->position == first->position)
        next++;
    for (const Item *item = first; item < next; item++) {
        const PlColourRange range = range_of(item, self->given);
        if (range.start < 0)
            return FALSE;
        for (gint32 colour = range.start; colour < range.start + range.count; colour++) {
            self->binding.at[PL_MAX_ARITY + item->position] = colour;
            if (!expand_from(self, next, index * (guint32)item->colour.class->size + (guint32)colour,
                             sign * item->sign))
                return FALSE;
        }
    }
    return TRUE;
}

gboolean pl_tuple_expand(const GArray *tuple, const PlBinding *binding, PlTupleFunc func, gpointer data)
{
    if (tuple->len == 0)
        return func(0, 1, binding, data);
    const Item *items = (const Item *)tuple->data;
    Expansion expansion = {items + tuple->len, binding, *binding, func, data};
    return expand_from(&expansion, items, 0, 1);
}

gboolean pl_tuple_holds(const GArray *tuple, const gint32 *colours)
{
    static const PlBinding none;
    gint32 product = 1, sum = 0;
    for (guint i = 0; i < tuple->len; i++) {
        const Item *item = &g_array_index(tuple, Item, i);
        const PlColourRange range = range_of(item, &none);
        const gint32 colour = colours[item->position];
        sum += colour >= range.start && colour < range.start + range.count ? item->sign : 0;
        if (i + 1 == tuple->len || item[1].position != item->position) {
            product *= CLAMP(sum, 0, 1);
            sum = 0;
        }
    }
    return product;
}
