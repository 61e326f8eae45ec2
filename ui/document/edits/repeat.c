#include "ui/document/edits/repeat.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "analysis/base/text.h"
#include "analysis/net/aliases.h"
#include "analysis/net/colours.h"
#include "analysis/net/expr/tokens.h"
#include "analysis/net/scenarios.h"
#include "analysis/system/checked-edit.h"

#define SUGGESTED_COUNT 3 /* the least at which the next and the previous copy differ */

/* Some nodes go into a part or out of it. */
typedef struct {
    PlNet *net;
    const PlCopies *before;
    const PlRepeatedPart *part;
    const gboolean *moves; /* by id */
} Move;

static gboolean was_inside(const Move *move, PlId node)
{
    return pl_copies_part_of(move->before, node) == move->part;
}

static gboolean ends_inside(const Move *move, PlId node)
{
    return was_inside(move, node) != move->moves[node];
}

static const PlToken *token_at(const GArray *tokens, guint index)
{
    return &g_array_index(tokens, PlToken, MIN(index, tokens->len - 1));
}

/* A transition reads its own copy of a place, #p[i], exactly when both are in the part. */
static char *with_own_reads(const Move *move, PlId transition, const char *text)
{
    g_autoptr(GArray) tokens = pl_tokenize(text);
    g_autofree char *own = g_strdup_printf("[%s]", move->part->index);
    GString *result = g_string_new(NULL);
    gsize done = 0;
    for (guint i = 0; i < tokens->len; i++) {
        const PlToken *token = token_at(tokens, i);
        const gboolean is_bracketed =
            i >= 2 && pl_token_is(token_at(tokens, i - 2), "#") && !pl_token_is(token_at(tokens, i - 1), "#");
        const gboolean is_read = is_bracketed || (i >= 1 && pl_token_is(token_at(tokens, i - 1), "#"));
        const PlNode *place =
            token->kind == PL_TOKEN_PLACE && is_read ? pl_net_find_node(move->net, token->text) : NULL;
        if (!place || !(move->moves[place->element.id] || move->moves[transition]))
            continue;
        const gsize end = token_at(tokens, is_bracketed ? i + 1 : i)->end;
        g_string_append_len(result, text + done, (gssize)(end - done));
        done = end;
        const gboolean is_own = ends_inside(move, transition) && ends_inside(move, place->element.id);
        if (is_own && text[end] != '[')
            g_string_append(result, own);
        else if (!is_own && g_str_has_prefix(text + end, own))
            done += strlen(own);
    }
    return g_string_free(g_string_append(result, text + done), FALSE);
}

static void put(PlNet *net, PlId id, PlAttribute attribute, const char *text)
{
    g_autofree char *old = pl_net_attribute(net, id, attribute);
    if (!g_str_equal(old, text ? text : ""))
        pl_net_put_attribute(net, id, attribute, text);
}

static void put_function(PlNet *net, PlId arc, const PlRepeatedPart *part, PlCopyTarget target,
                         const char *number)
{
    g_autofree char *function = pl_part_multiset(part, target, number);
    put(net, arc, PL_ATTRIBUTE_VALUE, function);
}

static void move_transition(const Move *move, PlId id)
{
    static const PlAttribute numbers[] = {PL_ATTRIBUTE_VALUE,      PL_ATTRIBUTE_SERVERS,
                                          PL_ATTRIBUTE_GUARD,      PL_ATTRIBUTE_ARGUMENT_1,
                                          PL_ATTRIBUTE_ARGUMENT_2, PL_ATTRIBUTE_ARGUMENT_3};
    if (!was_inside(move, id) && !move->moves[id])
        return;
    for (gsize i = 0; i < G_N_ELEMENTS(numbers); i++) {
        g_autofree char *old = pl_shown_attribute(move->net, move->before, id, numbers[i]);
        g_autofree char *text = with_own_reads(move, id, old);
        put(move->net, id, numbers[i], text);
    }
}

static char *tokens_of(const PlNet *net, PlId place)
{
    g_autofree char *name = pl_expr_quote(pl_net_node(net, place)->name);
    return g_strconcat("#", name, NULL);
}

static gboolean move_arc(const Move *move, const PlArc *arc, GError **error)
{
    const PlId id = arc->element.id, place = arc->place, transition = arc->transition;
    g_autofree char *old = NULL;
    PlCopyTarget target = pl_copies_read_arc(move->before, arc, &old);
    if (target == PL_COPY_UNKNOWN && was_inside(move, place) && move->moves[place] && old)
        return pl_fail(error, PL_ERROR_USAGE,
                       _("the arc between %s and %s has the function “%s”: edit that first"),
                       pl_net_node(move->net, place)->name, pl_net_node(move->net, transition)->name, old);
    g_autofree char *number = with_own_reads(move, transition, old ? old : "");
    const PlRepeatedPart *part = move->moves[place] ? (ends_inside(move, place) ? move->part : NULL)
                                                    : pl_copies_part_of(move->before, place);
    if (part == move->part && (move->moves[place] || (move->moves[transition] && target <= PL_COPY_ALL)))
        target = ends_inside(move, transition) ? PL_COPY_OWN : PL_COPY_ALL;
    g_autofree char *whole = tokens_of(move->net, place);
    const gboolean empties_all = target == PL_COPY_ALL && g_str_equal(number, whole); /* as a multiset */
    if (part && target != PL_COPY_UNKNOWN && !empties_all)
        put_function(move->net, id, part, target, number);
    else
        put(move->net, id, PL_ATTRIBUTE_VALUE, number);
    return TRUE;
}

static gboolean move_place(const Move *move, const PlNode *place, GError **error)
{
    const PlId id = place->element.id;
    g_autofree char *number = NULL;
    if (pl_copies_read_marking(move->before, place, &number) == PL_COPY_UNKNOWN && was_inside(move, id))
        return pl_fail(error, PL_ERROR_USAGE, _("the tokens of %s are “%s”: edit that first"), place->name,
                       number);
    put(move->net, id, PL_ATTRIBUTE_TOKENS, number);
    put(move->net, id, PL_ATTRIBUTE_DOMAIN, ends_inside(move, id) ? move->part->name : NULL);
    return TRUE;
}

/* Gives the guard that names the variable to those transitions of a part that need it, and to no other. */
static void anchor_transitions(const Move *move)
{
    PlNet *net = move->net;
    for (guint pass = 0; pass < 2; pass++) {
        g_autoptr(PlCopies) now = pass == 1 ? pl_copies_new(net) : NULL;
        for (guint i = 0; i < pl_net_count(net, PL_TRANSITION); i++) {
            const PlNode *node = pl_net_transition_at(net, i);
            if (!ends_inside(move, node->element.id) || pl_copies_is_coloured(now, node->element.id))
                continue;
            g_autofree char *guard = pass == 0 ? pl_part_bare_guard(move->part, node->guard)
                                               : pl_part_anchored_guard(move->part, node->guard);
            put(net, node->element.id, PL_ATTRIBUTE_GUARD, guard);
        }
    }
}

static gboolean move_nodes(const Move *move, GError **error)
{
    PlNet *net = move->net;
    for (guint i = 0; i < pl_net_count(net, PL_ARC); i++)
        if (!move_arc(move, pl_net_arc_at(net, i), error))
            return FALSE;
    for (guint i = 0; i < pl_net_n_nodes(net); i++) {
        const PlNode *node = pl_net_node_at(net, i);
        if (node->element.kind == PL_TRANSITION)
            move_transition(move, node->element.id);
        else if (move->moves[node->element.id] && !move_place(move, node, error))
            return FALSE;
    }
    anchor_transitions(move);
    return TRUE;
}

/* A scenario holds markings, guards and weights, which must stay of the right type. */
static gboolean move_in_all_scenarios(const Move *move, GError **error)
{
    for (guint i = 0; i < pl_net_n_scenarios(move->net); i++) {
        g_autofree char *name = g_strdup(pl_net_scenario_name(move->net, i));
        g_autoptr(PlNet) scenario = pl_net_in_scenario(move->net, i);
        if (!move_nodes(&(Move){scenario, move->before, move->part, move->moves}, error))
            return FALSE;
        pl_net_keep_scenario(move->net, name, scenario);
    }
    return move_nodes(move, error);
}

void pl_repeat_keep(PlNet *net, const PlCopies *before)
{
    g_autofree gboolean *none = before ? g_new0(gboolean, pl_net_id_limit(net)) : NULL;
    for (guint i = 0; pl_copies_part_at(before, i); i++)
        anchor_transitions(&(Move){net, before, pl_copies_part_at(before, i), none});
}

/* Whether any symbol or class could be confused with the colours that start so. */
static gboolean is_prefix_taken(const PlNet *net, const char *prefix)
{
    g_autofree char *pattern = g_strdup_printf("\\b%s[0-9]+\\b|\\b%s *\\{", prefix, prefix);
    g_autoptr(GRegex) colour = g_regex_new(pattern, 0, 0, NULL);
    for (guint i = 0; i < pl_net_n_symbols(net); i++) {
        const PlDefinition *symbol = pl_net_symbol_at(net, i);
        if (g_regex_match(colour, symbol->name, 0, NULL) ||
            (symbol->element.kind == PL_CLASS && symbol->expression &&
             g_regex_match(colour, symbol->expression, 0, NULL)))
            return TRUE;
    }
    return FALSE;
}

/* The first of the names, which end with NULL, that no symbol has; or else the first with a number. */
static char *unused_name(const PlNet *net, const char *const *names)
{
    for (guint i = 0; names[i]; i++)
        if (!pl_net_find_symbol(net, names[i]))
            return g_strdup(names[i]);
    return pl_net_fresh_name(net, names[0]);
}

PlId pl_add_class(PlNet *net, gboolean of_copies, const char *count)
{
    g_autoptr(GString) prefix = g_string_new("c");
    while (is_prefix_taken(net, prefix->str))
        if (++prefix->str[prefix->len - 1] == 'h') /* the letters from i on are for variables */
            g_string_append_c(prefix, 'c');
    g_autofree char *name = unused_name(net, of_copies ? (const char *[]){"Copy", "Copy2", NULL}
                                                       : (const char *[]){"Colour", "Colour2", NULL});
    g_autofree char *variable = unused_name(net, of_copies ? (const char *[]){"i", "j", "k", NULL}
                                                           : (const char *[]){"x", "y", "z", NULL});
    g_autofree char *range = g_strdup_printf("%s%s{1..%s}", of_copies ? "circular " : "", prefix->str, count);
    const PlId class = pl_net_add_colour_definition(net, PL_CLASS, name, NULL, range)->element.id;
    pl_net_add_colour_definition(net, PL_VARIABLE, variable, name, NULL);
    return class;
}

/* The expression for a count as typed, after any parameter in it has been given its value. */
static char *take_count(PlNet *net, const char *typed, GError **error)
{
    const char *equals = strchr(typed, '=');
    g_autofree char *count = g_strstrip(g_strndup(typed, strcspn(typed, "=")));
    g_autofree char *fresh = pl_net_name_being_defined(net, PL_PARAMETER, typed, NULL);
    if (fresh)
        pl_net_add_definition(net, PL_PARAMETER, fresh, "1");
    const PlDefinition *parameter = equals ? pl_net_find_parameter(net, count) : NULL;
    double value = 0;
    const char *number = parameter ? equals + 1 : typed;
    if (!pl_net_evaluate(net, number, &value, NULL) || !(value >= 1) || value != floor(value)) {
        pl_fail(error, PL_ERROR_INVALID,
                _("the count must be a whole number from 1, a parameter that has such a value, or a new "
                  "parameter such as “N = 5”"));
        return NULL;
    }
    if (parameter && !pl_net_set_attribute(net, parameter->element.id, PL_ATTRIBUTE_VALUE, number, error))
        return NULL;
    return g_steal_pointer(&count);
}

/* Sets `part` to the one part that has nodes among `ids`, or to NULL. */
static gboolean find_own_part(const PlNet *net, const PlCopies *copies, const PlId *ids, guint n_ids,
                              const PlRepeatedPart **part, GError **error)
{
    *part = NULL;
    for (guint i = 0; i < n_ids; i++) {
        const PlRepeatedPart *own = pl_copies_part_of(copies, ids[i]);
        if (!own && pl_copies_is_coloured(copies, ids[i]))
            return pl_fail(error, PL_ERROR_USAGE, _("%s has colours of its own: edit them in the inspector"),
                           pl_net_node(net, ids[i])->name);
        if (own && *part && own != *part)
            return pl_fail(error, PL_ERROR_USAGE, _("the selection has nodes of two repeated parts"));
        *part = own ? own : *part;
    }
    return TRUE;
}

/* The class of the part that the nodes go into, with that count; or PL_NO_ID. */
static PlId choose_class(PlNet *net, const PlId *ids, guint n_ids, const char *count, GError **error)
{
    g_autoptr(PlCopies) copies = pl_copies_new(net);
    const PlRepeatedPart *part;
    if (!find_own_part(net, copies, ids, n_ids, &part, error))
        return PL_NO_ID;
    for (guint i = 0; !part && pl_copies_part_at(copies, i); i++)
        if (g_str_equal(pl_copies_part_at(copies, i)->count, count))
            part = pl_copies_part_at(copies, i);
    if (!part)
        return pl_add_class(net, TRUE, count);
    g_autofree char *range =
        g_strdup_printf("circular %.*s{1..%s}", (int)strlen(part->first) - 1, part->first, count);
    put(net, part->class, PL_ATTRIBUTE_VALUE, range);
    return part->class;
}

gboolean pl_repeat(PlNet *net, const PlId *ids, guint n_ids, const char *count, GError **error)
{
    g_autofree char *expression = take_count(net, count, error);
    const PlId class = expression ? choose_class(net, ids, n_ids, expression, error) : PL_NO_ID;
    if (class == PL_NO_ID)
        return FALSE;
    g_autoptr(PlCopies) copies = pl_copies_new(net);
    g_autofree gboolean *moves = g_new0(gboolean, pl_net_id_limit(net));
    for (guint i = 0; i < n_ids; i++)
        if (pl_net_node(net, ids[i]) && pl_net_resolve(net, ids[i]) == ids[i])
            moves[ids[i]] = !pl_copies_is_coloured(copies, ids[i]);
    for (guint i = 0; pl_copies_part_at(copies, i); i++)
        if (pl_copies_part_at(copies, i)->class == class)
            return move_in_all_scenarios(&(Move){net, copies, pl_copies_part_at(copies, i), moves}, error);
    return pl_fail(error, PL_ERROR_INVALID, _("“%s” cannot be the size of a class"), expression);
}

char *pl_repeat_suggestion(const PlNet *net, const PlId *ids, guint n_ids)
{
    g_autoptr(PlCopies) copies = pl_copies_new(net);
    const PlRepeatedPart *part;
    find_own_part(net, copies, ids, n_ids, &part, NULL);
    for (guint i = 0; !part && pl_copies_part_at(copies, i); i++)
        part = pl_copies_part_at(copies, i + 1) ? NULL : pl_copies_part_at(copies, i);
    const PlDefinition *parameter = part ? pl_net_find_parameter(net, part->count) : NULL;
    if (parameter && parameter->expression)
        return g_strdup_printf("%s = %s", parameter->name, parameter->expression);
    if (part)
        return g_strdup(part->count);
    g_autofree char *name = unused_name(net, (const char *[]){"N", "M", "K", NULL});
    return g_strdup_printf("%s = %d", name, SUGGESTED_COUNT);
}

static void remove_if_unused(PlNet *net, const PlRepeatedPart *part)
{
    g_autoptr(PlNet) without = pl_net_copy(net);
    const PlId ids[] = {part->class, part->variable};
    pl_net_remove(without, ids, G_N_ELEMENTS(ids));
    if (!pl_net_uses_parameter(without, pl_net_definition(net, part->class)->name) &&
        !pl_net_uses_parameter(without, pl_net_definition(net, part->variable)->name))
        pl_net_remove(net, ids, G_N_ELEMENTS(ids));
}

gboolean pl_unrepeat(PlNet *net, const PlId *ids, guint n_ids, GError **error)
{
    g_autoptr(PlCopies) copies = pl_copies_new(net);
    const PlRepeatedPart *part;
    if (!find_own_part(net, copies, ids, n_ids, &part, error))
        return FALSE;
    if (!part)
        return TRUE;
    g_autofree gboolean *moves = g_new0(gboolean, pl_net_id_limit(net));
    for (guint i = 0; i < n_ids; i++)
        if (pl_copies_part_of(copies, ids[i]))
            moves[ids[i]] = TRUE;
    if (!move_in_all_scenarios(&(Move){net, copies, part, moves}, error))
        return FALSE;
    g_autoptr(PlCopies) after = pl_copies_new(net);
    for (guint i = 0; i < n_ids; i++)
        if (pl_copies_is_coloured(after, ids[i]))
            return pl_fail(error, PL_ERROR_USAGE, _("%s depends on the copy, %s: edit that first"),
                           pl_net_node(net, ids[i])->name, part->index);
    remove_if_unused(net, part);
    return TRUE;
}

gboolean pl_repeat_send(PlNet *net, const PlId *ids, guint n_ids, PlCopyTarget target, GError **error)
{
    g_autoptr(PlCopies) copies = pl_copies_new(net);
    gboolean any = FALSE;
    for (guint i = 0; i < n_ids; i++) {
        const PlArc *arc = pl_net_arc(net, ids[i]);
        const PlRepeatedPart *part = arc ? pl_copies_part_of(copies, arc->place) : NULL;
        if (!part)
            continue;
        if (pl_copy_target_is_relative(target) && pl_copies_part_of(copies, arc->transition) != part)
            return pl_fail(error, PL_ERROR_USAGE, _("%s is not repeated with %s: repeat it first"),
                           pl_net_node(net, arc->transition)->name, pl_net_node(net, arc->place)->name);
        g_autofree char *number = NULL;
        const gboolean is_known = pl_copies_read_arc(copies, arc, &number) != PL_COPY_UNKNOWN;
        put_function(net, ids[i], part, target, is_known ? number : NULL);
        any = TRUE;
    }
    pl_repeat_keep(net, copies);
    return any || pl_fail(error, PL_ERROR_USAGE, _("only an arc of a repeated place can reach another copy"));
}

void pl_repeat_mark(PlNet *net, PlId place, PlCopyTarget target)
{
    g_autoptr(PlCopies) copies = pl_copies_new(net);
    const PlRepeatedPart *part = pl_copies_part_of(copies, place);
    g_autofree char *number = NULL;
    const PlCopyTarget old = pl_copies_read_marking(copies, pl_net_node(net, place), &number);
    if (!part || old == target)
        return;
    const char *tokens = old != PL_COPY_UNKNOWN && number ? number : "1";
    g_autofree char *marking =
        target == PL_COPY_ALL ? g_strdup(tokens) : pl_part_multiset(part, target, tokens);
    put(net, place, PL_ATTRIBUTE_TOKENS, marking);
}

/* A tuple for a place of any domain: a variable of each class, none of them twice, or else All. */
static char *usual_tuple(const PlNet *net, const char *domain)
{
    const PlDefinition *named = pl_net_find_symbol(net, domain);
    const gboolean is_product =
        named && named->element.kind == PL_CLASS && named->expression && !strchr(named->expression, '{');
    g_auto(GStrv) classes = g_strsplit(is_product ? named->expression : domain, "*", -1);
    g_autofree gboolean *used = g_new0(gboolean, pl_net_count(net, PL_VARIABLE) + 1);
    GString *tuple = g_string_new("<");
    for (guint i = 0; classes[i]; i++) {
        g_autofree char *position = NULL;
        for (guint v = 0; !position && v < pl_net_count(net, PL_VARIABLE); v++) {
            const PlDefinition *variable = (const PlDefinition *)pl_net_at(net, PL_VARIABLE, v);
            if (!used[v] && g_strcmp0(variable->domain, g_strstrip(classes[i])) == 0) {
                position = pl_expr_quote(variable->name);
                used[v] = TRUE;
            }
        }
        g_string_append_printf(tuple, "%s%s", i > 0 ? ", " : "", position ? position : "All");
    }
    return g_string_free(g_string_append_c(tuple, '>'), FALSE);
}

/* Gives an arc the function that suits its ends, towards `target` where that can be. */
static void fit_arc(PlNet *net, const PlCopies *copies, const PlArc *arc, PlCopyTarget target,
                    const char *number)
{
    const PlRepeatedPart *part = pl_copies_part_of(copies, arc->place);
    const char *domain = pl_net_node(net, arc->place)->domain;
    g_autofree char *tuple = domain && !part ? usual_tuple(net, domain) : NULL;
    if (part)
        put_function(net, arc->element.id, part,
                     pl_copies_part_of(copies, arc->transition) == part ? target : PL_COPY_ALL, number);
    else
        put(net, arc->element.id, PL_ATTRIBUTE_VALUE, tuple ? tuple : number);
}

static gboolean has_older_arc(const PlNet *net, PlId transition, PlId first_new)
{
    for (guint i = 0; i < pl_net_count(net, PL_ARC); i++)
        if (pl_net_arc_at(net, i)->transition == transition && pl_net_arc_at(net, i)->element.id < first_new)
            return TRUE;
    return FALSE;
}

/* Takes one end of a new arc into the part of the other, if it should go there. */
static gboolean adopt_end(PlNet *net, const PlArc *arc, PlId first_new)
{
    g_autoptr(PlCopies) copies = pl_copies_new(net);
    const gboolean from_place = pl_copies_is_coloured(copies, arc->place);
    const PlId end = from_place ? arc->transition : arc->place;
    const PlRepeatedPart *part = pl_copies_part_of(copies, from_place ? arc->place : arc->transition);
    if (!part || pl_copies_is_coloured(copies, end) ||
        (from_place ? has_older_arc(net, end, first_new) : end < first_new))
        return FALSE;
    g_autofree gboolean *moves = g_new0(gboolean, pl_net_id_limit(net));
    moves[end] = TRUE;
    return move_nodes(&(Move){net, copies, part, moves}, NULL);
}

void pl_repeat_adopt(PlNet *net, PlId first_new)
{
    g_autoptr(PlCopies) copies = pl_copies_new(net);
    if (!copies)
        return;
    for (PlId id = first_new; id < pl_net_id_limit(net); id++)
        if (pl_net_arc(net, id))
            fit_arc(net, copies, pl_net_arc(net, id), PL_COPY_OWN, NULL);
    pl_repeat_keep(net, copies);
    for (gboolean grows = TRUE; grows;) {
        grows = FALSE;
        for (PlId id = first_new; id < pl_net_id_limit(net); id++)
            grows |= pl_net_arc(net, id) && adopt_end(net, pl_net_arc(net, id), first_new);
    }
}

void pl_repeat_refit(PlNet *net, const PlCopies *before, const PlArc *old)
{
    const PlArc *arc = pl_net_arc(net, old->element.id);
    g_autofree char *number = NULL;
    const PlCopyTarget target = pl_copies_read_arc(before, old, &number);
    const char *from = pl_net_node(net, old->place)->domain;
    const gboolean is_known = !from || target != PL_COPY_UNKNOWN;
    if (is_known || g_strcmp0(from, pl_net_node(net, arc->place)->domain) != 0)
        fit_arc(net, before, arc, pl_copy_target_is_relative(target) ? target : PL_COPY_OWN,
                is_known ? number : NULL);
    pl_repeat_keep(net, before);
}

void pl_put_domain(PlNet *net, PlId place, const char *domain)
{
    g_autoptr(PlCopies) before = pl_copies_new(net);
    g_autofree char *tuple = *domain ? usual_tuple(net, domain) : g_strdup("");
    g_autofree char *old_domain = pl_net_attribute(net, place, PL_ATTRIBUTE_DOMAIN);
    g_autofree char *old_tuple = *old_domain ? usual_tuple(net, old_domain) : g_strdup("");
    for (guint i = 0; !g_str_equal(domain, old_domain) && i < pl_net_count(net, PL_ARC); i++) {
        const PlArc *arc = pl_net_arc_at(net, i);
        const char *weight = arc->weight ? arc->weight : "";
        if (arc->place != place || !g_str_has_suffix(weight, old_tuple))
            continue;
        g_autofree char *factor = g_strndup(weight, strlen(weight) - strlen(old_tuple));
        g_autofree char *function = g_strconcat(factor, tuple, NULL);
        if (!pl_text_has_tuple(factor))
            put(net, arc->element.id, PL_ATTRIBUTE_VALUE, function);
    }
    put(net, place, PL_ATTRIBUTE_DOMAIN, domain);
    pl_repeat_keep(net, before);
}

char *pl_shown_attribute(const PlNet *net, const PlCopies *copies, PlId id, PlAttribute attribute)
{
    id = pl_net_resolve(net, id);
    const PlNode *node = pl_net_node(net, id);
    const PlRepeatedPart *part = pl_copies_part_of(copies, id);
    char *text = NULL;
    if (pl_net_arc(net, id) && attribute == PL_ATTRIBUTE_VALUE)
        pl_copies_read_arc(copies, pl_net_arc(net, id), &text);
    else if (part && node && attribute == PL_ATTRIBUTE_TOKENS)
        pl_copies_read_marking(copies, node, &text);
    else if (part && node && attribute == PL_ATTRIBUTE_GUARD)
        text = pl_part_bare_guard(part, node->guard);
    else
        return pl_net_attribute(net, id, attribute);
    return text ? text : g_strdup("");
}

static char *spell_function(const PlNet *net, const PlCopies *copies, const PlArc *arc, const char *number)
{
    const PlRepeatedPart *part = pl_copies_part_of(copies, arc->place);
    PlCopyTarget target = pl_copies_read_arc(copies, arc, NULL);
    if (target == PL_COPY_UNKNOWN)
        target = pl_copies_part_of(copies, arc->transition) == part ? PL_COPY_OWN : PL_COPY_ALL;
    if (g_ascii_strcasecmp(number, "all") != 0 && !g_str_equal(number, C_("arc weight", "all")))
        return pl_part_multiset(part, target, number);
    if (target != PL_COPY_OWN || arc->kind != PL_ARC_INPUT)
        return g_strdup(number);
    g_autofree char *whole = tokens_of(net, arc->place);
    g_autofree char *held = g_strdup_printf("%s[%s]", whole, part->index);
    return pl_part_multiset(part, target, held);
}

char *pl_spelled_attribute(const PlNet *net, const PlCopies *copies, PlId id, PlAttribute attribute,
                           const char *typed)
{
    id = pl_net_resolve(net, id);
    const PlArc *arc = pl_net_arc(net, id);
    const PlRepeatedPart *part = pl_copies_part_of(copies, arc ? arc->place : id);
    typed = typed ? typed : "";
    g_autofree char *text = g_strstrip(g_strdup(typed));
    const PlDefinition *named = part ? pl_net_find_symbol(net, text) : NULL;
    if (!part || pl_text_has_tuple(text) || (named && named->element.kind == PL_MULTISET))
        return g_strdup(typed);
    if (arc && attribute == PL_ATTRIBUTE_VALUE)
        return spell_function(net, copies, arc, text);
    if (attribute == PL_ATTRIBUTE_TOKENS && *text &&
        pl_copies_read_marking(copies, pl_net_node(net, id), NULL) == PL_COPY_FIRST)
        return pl_part_multiset(part, PL_COPY_FIRST, text);
    return g_strdup(typed);
}
