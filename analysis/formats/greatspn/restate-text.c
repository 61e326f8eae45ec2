/* Gives a net the names and expressions that GreatSPN accepts. */
#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "analysis/base/text.h"
#include "analysis/formats/greatspn/greatspn.h"
#include "analysis/formats/greatspn/meaning.h"
#include "analysis/formats/greatspn/rewrite.h"
#include "analysis/formats/source.h"

typedef struct {
    PlRewriter rewriter;
    PlNames original;               /* the constants under their old names */
    GHashTable *nodes, *parameters; /* the old name → the element under its new one */
} Translation;

/* The editor's keywords. */
static const char *const keywords[] = {"A",
                                       "AF",
                                       "AG",
                                       "AX",
                                       "E",
                                       "EF",
                                       "EG",
                                       "EX",
                                       "F",
                                       "G",
                                       "I",
                                       "S",
                                       "U",
                                       "X",
                                       "Abs",
                                       "Acos",
                                       "Act",
                                       "All",
                                       "Asin",
                                       "Atan",
                                       "Binomial",
                                       "Call",
                                       "Card",
                                       "Ceil",
                                       "CN",
                                       "Cos",
                                       "DiracDelta",
                                       "Erlang",
                                       "Exp",
                                       "Factorial",
                                       "False",
                                       "FBA",
                                       "Floor",
                                       "Fract",
                                       "FromList",
                                       "FromTable",
                                       "FromTimeTable",
                                       "ID",
                                       "If",
                                       "Infinite",
                                       "INT",
                                       "Log",
                                       "Max",
                                       "Min",
                                       "Mod",
                                       "Pareto",
                                       "Pow",
                                       "PROB_TA",
                                       "REAL",
                                       "Rect",
                                       "Round",
                                       "Sin",
                                       "Sqrt",
                                       "STRING_LITERAL",
                                       "Subclass",
                                       "Tan",
                                       "Triangular",
                                       "True",
                                       "TruncatedExp",
                                       "Uniform",
                                       "WHITESPACES",
                                       "agent",
                                       "bounds",
                                       "circular",
                                       "clock",
                                       "deadlock",
                                       "en",
                                       "enum",
                                       "has_deadlock",
                                       "impossibly",
                                       "in",
                                       "initial",
                                       "invariantly",
                                       "is",
                                       "liveness",
                                       "ndeadlock",
                                       "onesafe",
                                       "ordered",
                                       "possibly",
                                       "quasi_liveness",
                                       "stable_marking",
                                       "unordered",
                                       NULL};

/* Words that mean something else where a parameter may stand, to the classic solver or in a density. */
static const char *const parameter_keywords[] = {
    "o",      "x",           "R",          "gd",         "age_m",     "en_m",     "reen_p",
    "pree_p", "erlang",      "discrete",   "linear",     "cox",       "hyperexp", "redraw",
    "random", "first_drawn", "last_drawn", "first_time", "last_time", NULL};

static gboolean is_reserved(const char *name, PlKind kind)
{
    g_autofree char *quoted = pl_expr_quote(name);
    if (*quoted == '"' || g_strv_contains(keywords, name))
        return TRUE;
    /* The classic solver takes e1 for an exponent. */
    return kind == PL_PARAMETER &&
           (g_strv_contains(parameter_keywords, name) || g_regex_match_simple("^[eE][0-9]+$", name, 0, 0));
}

char *pl_greatspn_plain_name(const char *name, PlKind kind)
{
    g_autofree char *valid = g_utf8_make_valid(name, -1);
    g_autofree char *ascii = g_str_to_ascii(valid, "C");
    g_strcanon(ascii, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS, '_');
    if (!g_ascii_isalpha(*ascii))
        return g_strconcat("n", ascii, NULL);
    return g_strconcat(ascii, kind != PL_MEASURE && is_reserved(ascii, kind) ? "_" : "", NULL);
}

typedef struct {
    char **slot;
    PlKind kind;
} Name;

static void change_name(PlNotices *notices, char **slot, const char *name)
{
    g_autofree char *change = g_strconcat(*slot, " → ", name, NULL);
    pl_notices_add(notices, PL_WARNING_RENAMED, change);
    pl_set_text(slot, name);
}

/* Nodes and parameters share one set of names. Those that can stay as they are go first. */
static void rename_all(PlRewriter *rewriter, const GArray *names)
{
    g_autoptr(GArray) unfit = g_array_new(FALSE, FALSE, sizeof(Name));
    for (guint i = 0; i < names->len; i++) {
        const Name name = g_array_index(names, Name, i);
        g_autofree char *plain = pl_greatspn_plain_name(*name.slot, name.kind);
        if (strcmp(plain, *name.slot) == 0 && !pl_name_set_contains(rewriter->names, plain))
            pl_name_set_claim(rewriter->names, plain);
        else
            g_array_append_val(unfit, name);
    }
    for (guint i = 0; i < unfit->len; i++) {
        const Name name = g_array_index(unfit, Name, i);
        g_autofree char *plain = pl_greatspn_plain_name(*name.slot, name.kind);
        change_name(rewriter->notices, name.slot, pl_name_set_claim(rewriter->names, plain));
    }
}

/* In a .def file the classic solver ends a measure's name at an underscore. A project takes any name. */
static void rename_measures(PlRewriter *rewriter)
{
    g_autoptr(PlNameSet) taken = pl_name_set_new();
    for (guint i = 0; i < pl_net_count(rewriter->net, PL_MEASURE); i++) {
        PlDefinition *measure =
            pl_net_edit_definition(rewriter->net, pl_net_at(rewriter->net, PL_MEASURE, i)->id);
        g_autofree char *plain = pl_greatspn_plain_name(measure->name, PL_MEASURE);
        g_autoptr(GString) name = g_string_new(plain);
        g_string_replace(name, "_", "", 0);
        const gsize stem = name->len;
        for (guint suffix = 2; pl_name_set_contains(taken, name->str); suffix++)
            g_string_append_printf(g_string_truncate(name, stem), "%u", suffix);
        if (strcmp(pl_name_set_claim(taken, name->str), measure->name) != 0)
            change_name(rewriter->notices, &measure->name, name->str);
    }
}

static void restate_names(Translation *work)
{
    PlNet *net = work->rewriter.net;
    g_autoptr(GArray) names = g_array_new(FALSE, FALSE, sizeof(Name));
    for (guint i = 0; i < pl_net_n_nodes(net); i++) {
        PlNode *node = pl_net_edit_node(net, pl_net_node_at(net, i)->element.id);
        g_hash_table_insert(work->nodes, g_strdup(node->name), node);
        g_array_append_vals(names, &((Name){&node->name, node->element.kind}), 1);
    }
    for (guint i = 0; i < pl_net_count(net, PL_PARAMETER); i++) {
        PlDefinition *parameter = pl_net_edit_definition(net, pl_net_at(net, PL_PARAMETER, i)->id);
        g_hash_table_insert(work->parameters, g_strdup(parameter->name), parameter);
        g_array_append_vals(names, &((Name){&parameter->name, PL_PARAMETER}), 1);
    }
    rename_all(&work->rewriter, names);
    if (work->rewriter.spelling == PL_SPELLING_DEF)
        rename_measures(&work->rewriter);
}

static void complete_leaf(PlFormula *leaf, gpointer data)
{
    Translation *work = data;
    const PlDefinition *parameter = g_hash_table_lookup(work->parameters, leaf->name);
    const PlNode *node = g_hash_table_lookup(work->nodes, leaf->name);
    if (leaf->op == PL_OP_CAPACITY) {
        *leaf = (PlFormula){.op = PL_OP_NUMBER,
                            .number = node && node->capacity ? g_ascii_strtod(node->capacity, NULL) : 0};
    } else if (leaf->op == PL_OP_PARAMETER && parameter) {
        g_autofree char *quoted = pl_expr_quote(leaf->name);
        const double value = pl_constant_value(&work->original, quoted, NAN);
        leaf->name = parameter->name;
        leaf->number = isnan(value) ? 0 : value;
        leaf->is_real = leaf->number != floor(leaf->number) || fabs(leaf->number) > G_MAXINT32;
    } else if (leaf->op != PL_OP_PARAMETER && node) {
        leaf->name = node->name;
    } else {
        char *plain =
            pl_greatspn_plain_name(leaf->name, leaf->op == PL_OP_PARAMETER ? PL_PARAMETER : PL_PLACE);
        g_ptr_array_add(work->rewriter.pool, plain);
        leaf->name = plain;
    }
}

/* What an attribute is to GreatSPN. */
typedef enum {
    USE_PARAMETER,      /* a number */
    USE_SERVERS,        /* a whole number */
    USE_TOKENS,         /* that, or an integer parameter */
    USE_WEIGHT,         /* of an arc: likewise, but the classic solver misreads a parameter */
    USE_VARYING_WEIGHT, /* of an arc: an integer expression that reads the marking */
    USE_GUARD,          /* a condition */
    USE_VARYING_VALUE,  /* a rate or weight that reads the marking */
    USE_FIXED_VALUE,    /* a number, or a real parameter */
    USE_MEASURE,
} Use;

static gboolean is_count(Use use)
{
    return use == USE_SERVERS || use == USE_TOKENS || use == USE_WEIGHT;
}

/* GreatSPN's editor hands its solvers 1 for any other constant expression, or gives it a single server. */
static char *constant_text(Translation *work, const char *text, const PlFormula *formula, Use use)
{
    PlRewriter *rewriter = &work->rewriter;
    const double value = pl_constant_value(&work->original, text, NAN);
    if (is_count(use))
        pl_rewrite_declare_integers(rewriter, formula);
    if (formula->op == PL_OP_PARAMETER) {
        const gboolean is_integer = g_hash_table_contains(rewriter->integers, formula->name);
        if (is_integer ? use == USE_TOKENS || (use == USE_WEIGHT && isnan(value)) : use == USE_FIXED_VALUE)
            return g_strdup(formula->name);
    }
    if (isnan(value)) {
        pl_notices_add(rewriter->notices,
                       _("these expressions have no value yet; GreatSPN's solvers get 1 in their place, or "
                         "one server for a rate"),
                       rewriter->owner);
        return pl_formula_print(formula, rewriter->spelling);
    }
    if (pl_formula_find(formula, PL_OP_PARAMETER))
        pl_notices_add(rewriter->notices, _("expressions are replaced by their present values"),
                       rewriter->owner);
    const gint32 count = is_count(use) ? pl_constant_count(&work->original, text, 0) : -1;
    return pl_plain_decimal(count >= 0 ? count : value, FALSE);
}

static char *integer_text(PlRewriter *rewriter, const PlFormula *formula)
{
    PlFraction fraction;
    pl_rewrite_declare_integers(rewriter, formula);
    if (!pl_rewrite_fraction(rewriter, formula, &fraction)) {
        pl_notices_add(rewriter->notices, _("GreatSPN rejects arc weights that are not integer expressions"),
                       rewriter->owner);
        return pl_formula_print(formula, rewriter->spelling);
    }
    g_autofree char *numerator = pl_formula_print(fraction.numerator, rewriter->spelling);
    return fraction.denominator == 1
               ? g_steal_pointer(&numerator)
               : g_strdup_printf("(%s) / %" G_GINT64_FORMAT, numerator, fraction.denominator);
}

static char *text_for(Translation *work, const char *text, const PlFormula *formula, Use use)
{
    PlRewriter *rewriter = &work->rewriter;
    switch (use) {
    case USE_VARYING_WEIGHT:
        return integer_text(rewriter, formula);
    case USE_GUARD:
        return pl_rewrite_guard(rewriter, formula);
    case USE_VARYING_VALUE:
        return pl_rewrite_rate(rewriter, formula);
    case USE_MEASURE:
        return pl_rewrite_measure(rewriter, formula);
    case USE_PARAMETER:
    case USE_SERVERS:
    case USE_TOKENS:
    case USE_WEIGHT:
    case USE_FIXED_VALUE:
        break;
    }
    return constant_text(work, text, formula, use);
}

static PlExprLevel level_of(Use use)
{
    if (use == USE_MEASURE)
        return PL_EXPR_MEASURE;
    return use == USE_PARAMETER || is_count(use) ? PL_EXPR_CONSTANT : PL_EXPR_MARKING;
}

static gboolean translate(Translation *work, const PlElement *element, const char *owner, char **slot,
                          Use use, GError **error)
{
    if (!*slot)
        return TRUE;
    g_autoptr(GError) fault = NULL;
    g_ptr_array_set_size(work->rewriter.pool, 0);
    const PlFormula *formula =
        pl_formula_parse(work->rewriter.pool, *slot, level_of(use), complete_leaf, work, &fault);
    if (!formula) {
        pl_fail_at(error, element->line, _("“%s” at %s cannot be written for GreatSPN: %s"), *slot, owner,
                   fault->message);
        pl_error_blame(error, element->id);
        return FALSE;
    }
    work->rewriter.owner = owner;
    g_autofree char *text = text_for(work, *slot, formula, use);
    if (!text)
        pl_notices_add(work->rewriter.notices,
                       _("measures are dropped unless they are weighted sums of P{}, X{} and E{} of whole "
                         "numbers, the only form that GreatSPN has"),
                       owner);
    if (text && strstr(text, "Binomial["))
        pl_notices_add(work->rewriter.notices, PL_WARNING_BINOMIAL, owner);
    pl_set_text(slot, text);
    return TRUE;
}

static gboolean translate_definitions(Translation *work, PlKind kind, GError **error)
{
    PlNet *net = work->rewriter.net;
    for (guint i = 0; i < pl_net_count(net, kind); i++) {
        PlDefinition *each = pl_net_edit_definition(net, pl_net_at(net, kind, i)->id);
        if (!translate(work, &each->element, each->name, &each->expression,
                       kind == PL_MEASURE ? USE_MEASURE : USE_PARAMETER, error))
            return FALSE;
    }
    return TRUE;
}

static gboolean translate_counts_and_guards(Translation *work, GError **error)
{
    PlNet *net = work->rewriter.net;
    for (guint i = 0; i < pl_net_n_nodes(net); i++) {
        PlNode *node = pl_net_edit_node(net, pl_net_node_at(net, i)->element.id);
        if (!translate(work, &node->element, node->name, &node->tokens, USE_TOKENS, error) ||
            !translate(work, &node->element, node->name, &node->servers, USE_SERVERS, error) ||
            !translate(work, &node->element, node->name, &node->guard, USE_GUARD, error))
            return FALSE;
    }
    for (guint i = 0; i < pl_net_count(net, PL_ARC); i++) {
        PlArc *arc = pl_net_edit_arc(net, pl_net_at(net, PL_ARC, i)->id);
        if (!translate(work, &arc->element, pl_net_node(net, arc->transition)->name, &arc->weight,
                       pl_reads_marking(arc->weight) ? USE_VARYING_WEIGHT : USE_WEIGHT, error))
            return FALSE;
    }
    return TRUE;
}

/* The fixed ones go last, when it is known which parameters are integers. */
static gboolean translate_values(Translation *work, GError **error)
{
    PlNet *net = work->rewriter.net;
    g_autoptr(GPtrArray) fixed = g_ptr_array_new();
    for (guint i = 0; i < pl_net_count(net, PL_TRANSITION); i++) {
        PlNode *node = pl_net_edit_node(net, pl_net_at(net, PL_TRANSITION, i)->id);
        if (!pl_reads_marking(node->value))
            g_ptr_array_add(fixed, node);
        else if (!translate(work, &node->element, node->name, &node->value, USE_VARYING_VALUE, error))
            return FALSE;
    }
    for (guint i = 0; i < fixed->len; i++) {
        PlNode *node = fixed->pdata[i];
        if (!translate(work, &node->element, node->name, &node->value, USE_FIXED_VALUE, error))
            return FALSE;
    }
    return TRUE;
}

gboolean pl_greatspn_restate_text(PlGreatspn *restated, const PlNet *original, GError **error)
{
    g_autoptr(GHashTable) nodes = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GHashTable) parameters = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GPtrArray) pool = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(PlNameSet) names = pl_name_set_new();
    Translation work = {
        .rewriter = {.pool = pool,
                     .spelling = restated->format == PL_FORMAT_NETDEF ? PL_SPELLING_DEF : PL_SPELLING_PROJECT,
                     .net = restated->net,
                     .names = names,
                     .constants = {.net = restated->net},
                     .integers = restated->integers,
                     .notices = restated->notices},
        .original = {.net = original},
        .nodes = nodes,
        .parameters = parameters};
    restate_names(&work);
    const gboolean done = translate_definitions(&work, PL_PARAMETER, error) &&
                          translate_counts_and_guards(&work, error) &&
                          translate_definitions(&work, PL_MEASURE, error) && translate_values(&work, error);
    pl_names_clear(&work.original);
    pl_names_clear(&work.rewriter.constants);
    return done;
}
