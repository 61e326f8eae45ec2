#include "analysis/formats/greatspn/greatspn.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "analysis/base/text.h"
#include "analysis/formats/name-set.h"
#include "analysis/formats/source.h"
#include "analysis/net/expr/expr.h"

typedef struct {
    PlGreatspn *restated;
    PlNet *net;
    GHashTable *nodes, *parameters; /* the old name → the element under its new one */
    gboolean counting;              /* the expression in hand is of whole numbers */
    GQueue integers;                /* PlDefinition: those found to count, whose own expressions are due */
} Restating;

static void take_text(char **slot, char *text)
{
    pl_set_text(slot, text);
    g_free(text);
}

/* The arcs between one place and one transition. */
typedef struct {
    PlArc *of_kind[PL_ARC_INHIBITOR + 1];
} Link;

static char *joint_weight(PlArcKind kind, const char *first, const char *second)
{
    double a = 0, b = 0;
    first = first ? first : "1";
    second = second ? second : "1";
    if (pl_parse_number(first, &a) && pl_parse_number(second, &b))
        return g_strdup(pl_number_exact(kind == PL_ARC_INHIBITOR ? MIN(a, b) : a + b).text);
    return kind == PL_ARC_INHIBITOR ? g_strdup_printf("min((%s), (%s))", first, second)
                                    : g_strdup_printf("(%s) + (%s)", first, second);
}

static Link *link_of(GHashTable *links, const PlArc *arc)
{
    guint64 key = (guint64)arc->place << 32 | (arc->transition ^ arc->place * 0x9E3779B1U);
    Link *link = g_hash_table_lookup(links, &key);
    if (!link)
        g_hash_table_insert(links, g_memdup2(&key, sizeof key), link = g_new0(Link, 1));
    return link;
}

/* Leaves each arc that remains in `links`. */
static void merge_parallel_arcs(PlNet *net, GHashTable *links)
{
    g_autoptr(GArray) merged = g_array_new(FALSE, FALSE, sizeof(PlId));
    for (guint i = 0; i < pl_net_count(net, PL_ARC); i++) {
        PlArc *arc = pl_net_edit_arc(net, pl_net_at(net, PL_ARC, i)->id);
        PlArc **first = &link_of(links, arc)->of_kind[arc->kind];
        if (*first && *first != arc) {
            take_text(&(*first)->weight, joint_weight(arc->kind, (*first)->weight, arc->weight));
            g_array_append_val(merged, arc->element.id);
        } else {
            *first = arc;
        }
    }
    pl_net_remove(net, (const PlId *)merged->data, merged->len);
}

/* A firing that adds d tokens stays within capacity c exactly when the place holds fewer than c - d + 1. */
static gboolean guard_capacity(PlGreatspn *restated, PlNames *constants, const Link *link, GError **error)
{
    const PlArc *output = link->of_kind[PL_ARC_OUTPUT], *input = link->of_kind[PL_ARC_INPUT];
    const PlNode *place = pl_net_node(restated->net, output->place);
    gint32 capacity = pl_constant_count(constants, place->capacity, 0);
    gint32 given = pl_constant_count(constants, output->weight, 1);
    gint32 taken = input ? pl_constant_count(constants, input->weight, 1) : 0;
    if (capacity != 0 && (capacity < 0 || given < 0 || taken < 0))
        return pl_fail_at(error, place->element.line,
                          _("GreatSPN has no capacities, and that of %s or a weight beside it is not a whole "
                            "number; correct it, or give its parameters values"),
                          place->name);
    if (capacity == 0 || given <= taken)
        return TRUE;
    gint32 threshold = capacity - (given - taken) + 1;
    if (threshold < 1)
        pl_set_text(&pl_net_edit_node(restated->net, output->transition)->guard, "0 > 1");
    else
        pl_set_text(
            &pl_net_add_arc(restated->net, PL_ARC_INHIBITOR, output->place, output->transition)->weight,
            pl_number_exact(threshold).text);
    return TRUE;
}

static gboolean restate_arcs(PlGreatspn *restated, GError **error)
{
    PlNet *net = restated->net;
    g_auto(PlNames) constants = {.net = net};
    g_autoptr(GHashTable) links = g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, g_free);
    merge_parallel_arcs(net, links);
    guint n_arcs = pl_net_count(net, PL_ARC);
    for (guint i = 0; i < n_arcs; i++) {
        const PlArc *arc = pl_net_arc_at(net, i);
        if (arc->kind == PL_ARC_OUTPUT && !guard_capacity(restated, &constants, link_of(links, arc), error))
            return FALSE;
    }
    if (pl_net_count(net, PL_ARC) > n_arcs)
        merge_parallel_arcs(net, links);
    for (guint i = 0; i < pl_net_count(net, PL_PLACE); i++) {
        PlNode *place = pl_net_edit_node(net, pl_net_at(net, PL_PLACE, i)->id);
        gint32 capacity = pl_constant_count(&constants, place->capacity, 0);
        if (capacity != 0) {
            pl_notices_add(restated->notices, _("capacities become inhibitor arcs"), place->name);
            pl_set_text(&place->capacity, pl_number_exact(capacity).text);
        } else {
            pl_set_text(&place->capacity, NULL);
        }
        if (place->place_in_cut)
            pl_notices_add(restated->notices, _("the decomposition cut is dropped"), NULL);
    }
    return TRUE;
}

static void restate_rate(PlGreatspn *restated, PlNode *transition)
{
    double mean = 0;
    gboolean uses_marking = FALSE;
    if (!transition->value)
        return;
    if (transition->value_is_mean) {
        pl_notices_add(restated->notices, _("mean times become rates"), NULL);
        take_text(&transition->value, pl_parse_number(transition->value, &mean) && mean > 0
                                          ? g_strdup(pl_number_exact(1 / mean).text)
                                          : g_strdup_printf("1 / (%s)", transition->value));
    }
    if (pl_expr_check(transition->value, PL_EXPR_MARKING, &uses_marking, NULL) && uses_marking)
        pl_set_text(&transition->servers, "1");
}

static void restate_timing(PlGreatspn *restated)
{
    PlNet *net = restated->net;
    gint64 lowest = 1;
    for (guint i = 0; i < pl_net_count(net, PL_TRANSITION); i++)
        if (pl_net_transition_at(net, i)->timing == PL_IMMEDIATE)
            lowest = MIN(lowest, pl_net_transition_at(net, i)->priority);
    for (guint i = 0; i < pl_net_count(net, PL_TRANSITION); i++) {
        PlNode *transition = pl_net_edit_node(net, pl_net_at(net, PL_TRANSITION, i)->id);
        if (transition->timing == PL_IMMEDIATE) {
            transition->priority = (gint32)MIN(transition->priority + 1 - lowest, G_MAXINT32);
            pl_set_text(&transition->servers, NULL);
        } else if (transition->timing == PL_EXPONENTIAL) {
            restate_rate(restated, transition);
        } else if (g_strcmp0(transition->servers, "1") != 0) {
            pl_notices_add(restated->notices, _("GreatSPN gives a deterministic transition one server only"),
                           transition->name);
        }
    }
    if (lowest < 1)
        pl_notices_add(restated->notices, _("priorities are raised to start at 1"), NULL);
}

/* Whether a word of letters and digits is no name in one of the expression languages. */
static gboolean is_reserved(const char *name)
{
    static const char *const keywords[] = {"Infinite", "o",    "Min",  "Max",   "Mod",   "Pow", "Abs", "Exp",
                                           "Log",      "Sqrt", "Ceil", "Floor", "Round", "If",  NULL};
    g_autofree char *quoted = pl_expr_quote(name);
    return *quoted == '"' || g_strv_contains(keywords, name);
}

static char *plain_name(const char *name)
{
    g_autofree char *valid = g_utf8_make_valid(name, -1);
    g_autofree char *ascii = g_str_to_ascii(valid, "C");
    g_strcanon(ascii, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS, '_');
    return g_strconcat(is_reserved(ascii) ? "_" : "", ascii, NULL);
}

/* Nodes and parameters share one set of names. Those that can stay as they are go first. */
static void rename_all(PlGreatspn *restated, const GPtrArray *slots)
{
    g_autoptr(PlNameSet) names = pl_name_set_new();
    g_autoptr(GPtrArray) unfit = g_ptr_array_new();
    for (guint i = 0; i < slots->len; i++) {
        char **slot = slots->pdata[i];
        g_autofree char *plain = plain_name(*slot);
        if (strcmp(plain, *slot) == 0 && !pl_name_set_contains(names, plain))
            pl_name_set_claim(names, plain);
        else
            g_ptr_array_add(unfit, slot);
    }
    for (guint i = 0; i < unfit->len; i++) {
        char **slot = unfit->pdata[i];
        g_autofree char *plain = plain_name(*slot);
        const char *name = pl_name_set_claim(names, plain);
        g_autofree char *change = g_strconcat(*slot, " → ", name, NULL);
        pl_notices_add(restated->notices, _("names that GreatSPN does not accept are changed"), change);
        pl_set_text(slot, name);
    }
}

static void restate_names(Restating *work)
{
    PlNet *net = work->net;
    g_autoptr(GPtrArray) slots = g_ptr_array_new();
    for (guint i = 0; i < pl_net_n_nodes(net); i++) {
        PlNode *node = pl_net_edit_node(net, pl_net_node_at(net, i)->element.id);
        g_hash_table_insert(work->nodes, g_strdup(node->name), node);
        g_ptr_array_add(slots, &node->name);
    }
    for (guint i = 0; i < pl_net_count(net, PL_PARAMETER); i++) {
        PlDefinition *parameter = pl_net_edit_definition(net, pl_net_at(net, PL_PARAMETER, i)->id);
        g_hash_table_insert(work->parameters, g_strdup(parameter->name), parameter);
        g_ptr_array_add(slots, &parameter->name);
    }
    rename_all(work->restated, slots);
    g_ptr_array_set_size(slots, 0);
    for (guint i = 0; i < pl_net_count(net, PL_MEASURE); i++)
        g_ptr_array_add(slots, &pl_net_edit_definition(net, pl_net_at(net, PL_MEASURE, i)->id)->name);
    rename_all(work->restated, slots);
}

static char *spell(PlNameKind kind, const char *name, gpointer data)
{
    Restating *work = data;
    if (kind != PL_NAME_PARAMETER) {
        const PlNode *node = g_hash_table_lookup(work->nodes, name);
        if (kind == PL_NAME_CAPACITY)
            return g_strdup(node && node->capacity ? node->capacity : "0");
        return node ? g_strdup(node->name) : plain_name(name);
    }
    PlDefinition *parameter = g_hash_table_lookup(work->parameters, name);
    if (!parameter)
        return plain_name(name);
    gboolean *is_integer = &work->restated->is_integer[parameter->element.id];
    if (work->counting && !*is_integer) {
        *is_integer = TRUE;
        g_queue_push_tail(&work->integers, parameter);
    }
    return g_strdup(parameter->name);
}

static gboolean translate(Restating *work, const PlElement *element, const char *owner, char **slot,
                          PlExprLevel level, GError **error)
{
    if (!*slot)
        return TRUE;
    g_autoptr(GError) fault = NULL;
    char *text = pl_expr_to_greatspn(*slot, level, spell, work, &fault);
    if (!text) {
        pl_fail_at(error, element->line, _("“%s” at %s cannot be written for GreatSPN: %s"), *slot, owner,
                   fault->message);
        pl_error_blame(error, element->id);
        return FALSE;
    }
    take_text(slot, text);
    return TRUE;
}

static gboolean translate_counts(Restating *work, GError **error)
{
    PlNet *net = work->net;
    for (guint i = 0; i < pl_net_n_nodes(net); i++) {
        PlNode *node = pl_net_edit_node(net, pl_net_node_at(net, i)->element.id);
        if (!translate(work, &node->element, node->name, &node->tokens, PL_EXPR_CONSTANT, error) ||
            !translate(work, &node->element, node->name, &node->servers, PL_EXPR_CONSTANT, error) ||
            !translate(work, &node->element, node->name, &node->guard, PL_EXPR_MARKING, error))
            return FALSE;
    }
    for (guint i = 0; i < pl_net_count(net, PL_ARC); i++) {
        PlArc *arc = pl_net_edit_arc(net, pl_net_at(net, PL_ARC, i)->id);
        if (!translate(work, &arc->element, pl_net_node(net, arc->transition)->name, &arc->weight,
                       PL_EXPR_CONSTANT, error))
            return FALSE;
    }
    for (PlDefinition *each; (each = g_queue_pop_head(&work->integers));)
        if (!translate(work, &each->element, each->name, &each->expression, PL_EXPR_CONSTANT, error))
            return FALSE;
    return TRUE;
}

static gboolean translate_reals(Restating *work, GError **error)
{
    PlNet *net = work->net;
    for (guint i = 0; i < pl_net_count(net, PL_TRANSITION); i++) {
        PlNode *node = pl_net_edit_node(net, pl_net_at(net, PL_TRANSITION, i)->id);
        if (!translate(work, &node->element, node->name, &node->value, PL_EXPR_MARKING, error))
            return FALSE;
    }
    for (PlKind kind = PL_PARAMETER; kind <= PL_MEASURE; kind++) {
        for (guint i = 0; i < pl_net_count(net, kind); i++) {
            PlDefinition *each = pl_net_edit_definition(net, pl_net_at(net, kind, i)->id);
            if (!work->restated->is_integer[each->element.id] &&
                !translate(work, &each->element, each->name, &each->expression,
                           kind == PL_MEASURE ? PL_EXPR_MEASURE : PL_EXPR_CONSTANT, error))
                return FALSE;
        }
    }
    return TRUE;
}

static gboolean restate_text(PlGreatspn *restated, GError **error)
{
    g_autoptr(GHashTable) nodes = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GHashTable) parameters = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    Restating work = {restated, restated->net, nodes, parameters, TRUE, G_QUEUE_INIT};
    restate_names(&work);
    gboolean done = translate_counts(&work, error);
    g_queue_clear(&work.integers);
    work.counting = FALSE;
    return done && translate_reals(&work, error);
}

PlGreatspn *pl_greatspn_new(const PlNet *net, GError **error)
{
    g_autoptr(PlGreatspn) restated = g_new0(PlGreatspn, 1);
    restated->net = pl_net_copy(net);
    restated->notices = pl_notices_new();
    restated->is_integer = g_new0(gboolean, pl_net_id_limit(net));
    restate_timing(restated);
    if (!restate_arcs(restated, error) || !restate_text(restated, error))
        return NULL;
    g_auto(PlNames) constants = {.net = restated->net};
    for (guint i = 0; i < pl_net_count(net, PL_PARAMETER); i++) {
        const PlDefinition *parameter = pl_net_parameter_at(restated->net, i);
        double value = pl_constant_value(&constants, parameter->expression, NAN);
        if (value > floor(value))
            restated->is_integer[parameter->element.id] = FALSE;
    }
    return g_steal_pointer(&restated);
}

void pl_greatspn_free(PlGreatspn *restated)
{

    pl_net_unref(restated->net);
    pl_notices_free(restated->notices);
    g_free(restated->is_integer);
    g_free(restated);
}
