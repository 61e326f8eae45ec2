/* The terms of a symmetric net. A multiset is multiplied out into a sum of tuples with coefficients. */
#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "analysis/base/text.h"
#include "analysis/formats/colours/symmetric.h"
#include "analysis/system/system.h"

typedef struct {
    double coefficient;
    char *positions; /* "x,All"; "" for the dot */
} Tuple;

static void clear_tuple(gpointer tuple)
{
    g_free(((Tuple *)tuple)->positions);
}

static GArray *sum_new(void)
{
    GArray *sum = g_array_new(FALSE, FALSE, sizeof(Tuple));
    g_array_set_clear_func(sum, clear_tuple);
    return sum;
}

/* Takes the positions. */
static gboolean add_tuple(GArray *sum, double coefficient, char *positions, const PlXml *term, GError **error)
{
    g_array_append_vals(sum, &((Tuple){coefficient, positions}), 1);
    return (sum->len <= PL_MAX_NODES && fabs(coefficient) <= PL_MAX_TOKENS) ||
           pl_fail_at(error, term->line, _("a multiset of colours is too large; scale the net down"));
}

/* Operands are wrapped in <subterm>, which some tools leave out. */
static const PlXml *unwrapped(const PlXml *term)
{
    while (pl_xml_is(term, "subterm") && term->child)
        term = term->child;
    return term;
}

static gboolean lacks_operand(const PlXml *term, GError **error)
{
    return pl_fail_at(error, term->line, _("<%s> has the wrong operands; correct the term"), term->name);
}

static gboolean add_term(PlSymmetric *symmetric, const PlXml *term, double factor, GArray *sum,
                         GError **error);

/* An element of a partition stands for all its constants. */
static gboolean add_named(PlSymmetric *symmetric, const PlXml *term, double factor, GArray *sum,
                          GError **error)
{
    const char *written = pl_xml_get(term, pl_xml_is(term, "variable") ? "refvariable" : "declaration");
    const char *id = written ? written : "", *positions = g_hash_table_lookup(symmetric->values, id);
    if (positions)
        return add_tuple(sum, factor, g_strdup(positions), term, error);
    const PlXml *declared = g_hash_table_lookup(symmetric->declared, id);
    if (!declared)
        return pl_fail_at(error, term->line, _("the variable or colour “%s” is not declared; declare it"),
                          id);
    if (!pl_xml_is(declared, "partitionelement"))
        return pl_symmetric_refuse(declared, error);
    for (const PlXml *each = declared->child; each; each = each->next) {
        const char *member = pl_xml_get(unwrapped(each), "declaration");
        positions = member ? g_hash_table_lookup(symmetric->values, member) : NULL;
        if (!positions)
            return lacks_operand(declared, error);
        if (!add_tuple(sum, factor, g_strdup(positions), term, error))
            return FALSE;
    }
    return TRUE;
}

static char *all_of(guint n_positions)
{
    GString *positions = g_string_new(NULL);
    for (guint i = 0; i < n_positions; i++)
        g_string_append(positions, i > 0 ? ",All" : "All");
    return g_string_free(positions, FALSE);
}

static gboolean add_all(PlSymmetric *symmetric, const PlXml *term, double factor, GArray *sum, GError **error)
{
    const GPtrArray *classes = pl_symmetric_sort(symmetric, term, error);
    return classes && add_tuple(sum, factor, all_of(classes->len), term, error);
}

static gboolean add_integer(PlSymmetric *symmetric, const PlXml *term, double factor, GArray *sum,
                            GError **error)
{
    const GPtrArray *classes = pl_symmetric_sort(symmetric, term, error);
    if (!classes)
        return FALSE;
    const PlSymmetricClass *class = classes->len == 1 ? classes->pdata[0] : NULL;
    const double value = pl_xml_number(term, "value", NAN);
    if (!class || !class->prefix || value != floor(value) || value < (double)class->first ||
        value > (double)class->last)
        return pl_fail_at(error, term->line, _("a colour lies outside its range; correct its value"));
    return add_tuple(sum, factor, g_strdup_printf("%s%.0f", class->prefix, value + (double)class->shift),
                     term, error);
}

static gboolean add_neighbour(PlSymmetric *symmetric, const PlXml *term, double factor, GArray *sum,
                              GError **error)
{
    g_autoptr(GArray) operand = sum_new();
    if (term->child && !add_term(symmetric, term->child, factor, operand, error))
        return FALSE;
    const char *colour = operand->len == 1 ? g_array_index(operand, Tuple, 0).positions : "";
    if (!*colour || strchr(colour, ','))
        return lacks_operand(term, error);
    return add_tuple(sum, g_array_index(operand, Tuple, 0).coefficient,
                     g_strconcat(colour, pl_xml_is(term, "successor") ? "++" : "--", NULL), term, error);
}

/* Appends each tuple of `first` joined to each of `second`. */
static gboolean add_product(const GArray *first, const GArray *second, const PlXml *term, GArray *sum,
                            GError **error)
{
    for (guint i = 0; i < first->len; i++) {
        for (guint k = 0; k < second->len; k++) {
            const Tuple *a = &g_array_index(first, Tuple, i), *b = &g_array_index(second, Tuple, k);
            char *joined =
                g_strconcat(a->positions, *a->positions && *b->positions ? "," : "", b->positions, NULL);
            if (!add_tuple(sum, a->coefficient * b->coefficient, joined, term, error))
                return FALSE;
        }
    }
    return TRUE;
}

static gboolean add_tuples(PlSymmetric *symmetric, const PlXml *term, double factor, GArray *sum,
                           GError **error)
{
    g_autoptr(GArray) product = sum_new();
    guint n_positions = 0;
    if (!add_tuple(product, factor, g_strdup(""), term, error))
        return FALSE;
    for (const PlXml *each = term->child; each && n_positions++ < PL_MAX_POSITIONS; each = each->next) {
        g_autoptr(GArray) position = sum_new();
        g_autoptr(GArray) before = g_steal_pointer(&product);
        product = sum_new();
        if (!add_term(symmetric, each, 1, position, error) ||
            !add_product(before, position, term, each->next ? product : sum, error))
            return FALSE;
    }
    return (n_positions > 0 && n_positions <= PL_MAX_POSITIONS) || lacks_operand(term, error);
}

/* A sum, a difference, or a number times a sum. */
static gboolean add_operands(PlSymmetric *symmetric, const PlXml *term, double factor, GArray *sum,
                             GError **error)
{
    const PlXml *each = term->child;
    if (!pl_xml_is(term, "add") && pl_xml_is(unwrapped(each), "numberconstant")) {
        const double count = pl_xml_number(unwrapped(each), "value", NAN);
        if (count != floor(count) || count < 0 || !each->next)
            return lacks_operand(term, error);
        factor *= count;
        each = each->next;
    }
    for (; each; each = each->next) {
        const gboolean is_taken = pl_xml_is(term, "subtract") && each != term->child;
        if (!add_term(symmetric, each, is_taken ? -factor : factor, sum, error))
            return FALSE;
    }
    return TRUE;
}

static gboolean add_term(PlSymmetric *symmetric, const PlXml *term, double factor, GArray *sum,
                         GError **error)
{
    static const struct {
        const char *name;
        gboolean (*add)(PlSymmetric *, const PlXml *, double, GArray *, GError **);
    } operators[] = {{"variable", add_named},
                     {"useroperator", add_named},
                     {"all", add_all},
                     {"finiteintrangeconstant", add_integer},
                     {"successor", add_neighbour},
                     {"predecessor", add_neighbour},
                     {"tuple", add_tuples},
                     {"numberof", add_operands},
                     {"scalarproduct", add_operands},
                     {"add", add_operands},
                     {"subtract", add_operands}};
    term = unwrapped(term);
    for (gsize i = 0; i < G_N_ELEMENTS(operators); i++)
        if (pl_xml_is(term, operators[i].name))
            return operators[i].add(symmetric, term, factor, sum, error);
    if (pl_xml_is(term, "dotconstant"))
        return add_tuple(sum, factor, g_strdup(""), term, error);
    return pl_xml_is(term, "empty") || pl_symmetric_refuse(term, error);
}

static const PlXml *structure_of(const PlXml *label, GError **error)
{
    const PlXml *structure = pl_xml_child(label, "structure");
    if (structure && structure->child)
        return structure;
    pl_fail_at(error, label->line,
               _("<%s> gives its colours as text alone, which is not read; save it with its <structure>"),
               label->name);
    return NULL;
}

static guint count_parts(const char *list, char separator)
{
    guint count = list && *list;
    for (; list && *list; list++)
        count += *list == separator;
    return count;
}

/* The standard defines a difference only where it is not negative, so the order of the terms is free. */
static char *print_sum(const GArray *sum, guint n_positions)
{
    GString *text = g_string_new(NULL);
    for (int sign = 1; sign >= -1 && (sign > 0 || text->len > 0); sign -= 2) {
        for (guint i = 0; i < sum->len; i++) {
            const Tuple *tuple = &g_array_index(sum, Tuple, i);
            const double count = sign * tuple->coefficient;
            if (count > 0)
                g_string_append_printf(text, "%s%s<%s>",
                                       text->len == 0 ? ""
                                       : sign > 0     ? " + "
                                                      : " - ",
                                       count == 1 ? "" : pl_number_exact(count).text, tuple->positions);
        }
    }
    g_autofree char *all = all_of(n_positions);
    if (text->len == 0)
        g_string_printf(text, "0<%s>", all);
    return g_string_free(text, FALSE);
}

static char *multiset_of(PlSymmetric *symmetric, const PlXml *label, const PlNode *place, GError **error)
{
    const PlXml *structure = structure_of(label, error);
    g_autoptr(GArray) sum = sum_new();
    if (!structure || !add_term(symmetric, structure->child, 1, sum, error))
        return NULL;
    const guint n_positions = count_parts(place->domain, '*');
    double total = 0;
    for (guint i = 0; i < sum->len; i++) {
        total += g_array_index(sum, Tuple, i).coefficient;
        if (count_parts(g_array_index(sum, Tuple, i).positions, ',') != n_positions) {
            pl_fail_at(error, label->line,
                       _("these colours do not fit the type of %s; correct one of the two"), place->name);
            return NULL;
        }
    }
    return n_positions > 0 ? print_sum(sum, n_positions) : g_strdup(pl_number_exact(fmax(total, 0)).text);
}

gboolean pl_symmetric_read_place(PlSymmetric *symmetric, const PlXml *element, PlNode *place, GError **error)
{
    const PlXml *type = pl_xml_child(element, "type"), *marking = pl_xml_child(element, "hlinitialMarking");
    const PlXml *structure = type ? structure_of(type, error) : NULL;
    const GPtrArray *classes = structure ? pl_symmetric_sort(symmetric, structure, error) : NULL;
    if (type && !classes)
        return FALSE;
    g_autoptr(GString) domain = g_string_new(NULL);
    for (guint i = 0; classes && i < classes->len; i++)
        g_string_append_printf(domain, "%s%s", i > 0 ? " * " : "",
                               ((const PlSymmetricClass *)classes->pdata[i])->definition->name);
    pl_set_text(&place->domain, domain->len > 0 ? domain->str : NULL);
    g_autofree char *tokens = marking ? multiset_of(symmetric, marking, place, error) : NULL;
    return !marking ||
           (tokens && pl_reader_set(symmetric->reader, &place->element, PL_FIELD_TOKENS, tokens, error));
}

gboolean pl_symmetric_read_arc(PlSymmetric *symmetric, const PlXml *element, PlArc *arc, GError **error)
{
    const PlXml *label = pl_xml_child(element, "hlinscription");
    const PlNode *place = pl_net_node(symmetric->reader->net, arc->place);
    if (!label)
        return !place->domain ||
               pl_fail_at(error, element->line,
                          _("an arc of %s names no colours; give it an <hlinscription>"), place->name);
    g_autofree char *weight = multiset_of(symmetric, label, place, error);
    return weight && pl_reader_set(symmetric->reader, &arc->element, PL_FIELD_WEIGHT, weight, error);
}

/* Tuples are equal when all their positions are. */
static gboolean print_equality(const char *first, const char *second, const char *sign, GString *out)
{
    g_auto(GStrv) a = g_strsplit(first, ",", -1), b = g_strsplit(second, ",", -1);
    const guint count = g_strv_length(a);
    const gboolean is_equal = strcmp(sign, "==") == 0;
    if (count != g_strv_length(b) || (count != 1 && !is_equal && strcmp(sign, "!=") != 0))
        return FALSE;
    g_string_append(out, count == 0 ? is_equal ? "True" : "False" : count > 1 ? "(" : "");
    for (guint i = 0; i < count; i++)
        g_string_append_printf(out, "%s%s %s %s", i == 0 ? "" : is_equal ? " && " : " || ", a[i], sign, b[i]);
    g_string_append(out, count > 1 ? ")" : "");
    return TRUE;
}

/* A colour equals an element of a partition when it is one of its constants. */
static gboolean print_comparison(PlSymmetric *symmetric, const PlXml *term, const char *sign, GString *out,
                                 GError **error)
{
    g_autoptr(GArray) left = sum_new(), right = sum_new();
    if (!term->child || !term->child->next || term->child->next->next)
        return lacks_operand(term, error);
    if (!add_term(symmetric, term->child, 1, left, error) ||
        !add_term(symmetric, term->child->next, 1, right, error))
        return FALSE;
    const guint count = MAX(left->len, right->len);
    gboolean fits = MIN(left->len, right->len) == 1 && (count == 1 || strchr("=!", *sign));
    g_string_append(out, count > 1 ? "(" : "");
    for (guint i = 0; fits && i < count; i++) {
        g_string_append(out, i == 0 ? "" : *sign == '=' ? " || " : " && ");
        fits = print_equality(g_array_index(left, Tuple, i % left->len).positions,
                              g_array_index(right, Tuple, i % right->len).positions, sign, out);
    }
    g_string_append(out, count > 1 ? ")" : "");
    return fits || lacks_operand(term, error);
}

static const char *comparison_sign(const PlXml *term)
{
    static const char *const signs[][2] = {{"equality", "=="},   {"inequality", "!="},
                                           {"lessthan", "<"},    {"lessthanorequal", "<="},
                                           {"greaterthan", ">"}, {"greaterthanorequal", ">="}};
    for (gsize i = 0; i < G_N_ELEMENTS(signs); i++)
        if (pl_xml_is(term, signs[i][0]))
            return signs[i][1];
    return NULL;
}

static gboolean print_condition(PlSymmetric *symmetric, const PlXml *term, GString *out, GError **error)
{
    term = unwrapped(term);
    if (comparison_sign(term))
        return print_comparison(symmetric, term, comparison_sign(term), out, error);
    if (pl_xml_is(term, "booleanconstant")) {
        g_string_append(out, pl_xml_has(term, "value", "true") || pl_xml_has(term, "value", "1") ? "True"
                                                                                                 : "False");
        return TRUE;
    }
    const gboolean is_and = pl_xml_is(term, "and"),
                   negates = pl_xml_is(term, "not") || pl_xml_is(term, "imply");
    if (!is_and && !negates && !pl_xml_is(term, "or"))
        return pl_symmetric_refuse(term, error);
    for (const PlXml *each = term->child; each; each = each->next) {
        const gboolean is_negated = negates && each == term->child;
        const gboolean bracketed =
            is_negated || (!comparison_sign(unwrapped(each)) && !pl_xml_is(unwrapped(each), term->name));
        g_string_append(out, is_negated ? "!(" : bracketed ? "(" : "");
        if (!print_condition(symmetric, each, out, error))
            return FALSE;
        g_string_append(out, bracketed ? ")" : "");
        g_string_append(out, !each->next ? "" : is_and ? " && " : " || ");
    }
    return term->child || lacks_operand(term, error);
}

gboolean pl_symmetric_read_guard(PlSymmetric *symmetric, const PlXml *element, PlNode *transition,
                                 GError **error)
{
    const PlXml *label = pl_xml_child(element, "condition");
    if (!label)
        return TRUE;
    const PlXml *structure = structure_of(label, error);
    g_autoptr(GString) guard = g_string_new(NULL);
    return structure && print_condition(symmetric, structure->child, guard, error) &&
           pl_reader_set(symmetric->reader, &transition->element, PL_FIELD_GUARD, guard->str, error);
}
