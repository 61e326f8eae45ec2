/* The declarations of a symmetric net: sorts, their constants, and variables. */
#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "analysis/base/unconst.h"
#include "analysis/formats/colours/symmetric.h"
#include "analysis/net/colours.h"
#include "analysis/system/system.h"

gboolean pl_symmetric_refuse(const PlXml *element, GError **error)
{
    return pl_fail_at(error, element->line,
                      _("<%s> cannot be modelled here: PetriLens reads the colours of symmetric nets, with "
                        "finite classes, tuples, sums and comparisons"),
                      element->name);
}

static void free_array(gpointer array)
{
    g_ptr_array_unref(array);
}

/* Takes the positions. */
static void add_value(PlSymmetric *symmetric, const PlXml *element, char *positions)
{
    const char *id = pl_xml_get(element, "id");
    g_hash_table_insert(symmetric->values, g_strdup(id ? id : ""), positions);
}

static const char *name_of(const PlXml *element)
{
    const char *name = pl_xml_get(element, "name"), *id = pl_xml_get(element, "id");
    return !pl_is_blank(name) ? name : id ? id : "";
}

/* Takes the key. */
static PlSymmetricClass *add_class(PlSymmetric *symmetric, const PlXml *sort, char *key)
{
    const char *label = g_hash_table_lookup(symmetric->labels, sort);
    PlSymmetricClass *class = g_new0(PlSymmetricClass, 1);
    class->definition = pl_net_add_colour_definition(
        symmetric->reader->net, PL_CLASS, pl_colour_names_claim(symmetric->names, label ? label : "Colour"),
        NULL, NULL);
    class->definition->element.line = sort->line;
    g_hash_table_insert(symmetric->classes, key, class);
    return class;
}

/* Ranges with the same limits are one sort. */
static PlSymmetricClass *read_range(PlSymmetric *symmetric, const PlXml *sort, GError **error)
{
    const double first = pl_xml_number(sort, "start", NAN), last = pl_xml_number(sort, "end", NAN);
    if (first != floor(first) || last != floor(last) || first > last || first < -PL_MAX_TOKENS ||
        last > PL_MAX_TOKENS) {
        pl_fail_at(error, sort->line,
                   _("a range of colours needs a whole start, and an end that is no less"));
        return NULL;
    }
    g_autofree char *key = g_strdup_printf("%.0f %.0f", first, last);
    PlSymmetricClass *class = g_hash_table_lookup(symmetric->classes, key);
    if (class)
        return class;
    class = add_class(symmetric, sort, g_steal_pointer(&key));
    const char initial[] = {g_ascii_tolower(*class->definition->name), '\0'};
    *class = (PlSymmetricClass){class->definition, pl_colour_names_claim_prefix(symmetric->names, initial),
                                (gint64)fmax(-first, 0), (gint64)first, (gint64)last};
    class->definition->expression =
        g_strdup_printf("circular %s{%" G_GINT64_FORMAT "..%" G_GINT64_FORMAT "}", class->prefix,
                        class->first + class->shift, class->last + class->shift);
    return class;
}

/* Whether the constants are named by consecutive numbers, from `first`. */
static gboolean is_numbered(const PlXml *sort, guint64 *first)
{
    guint64 count = 0, number = 0;
    PL_XML_FOREACH (constant, sort, "feconstant") {
        if (!g_ascii_string_to_unsigned(name_of(constant), 10, 0, PL_MAX_TOKENS, &number, NULL))
            return FALSE;
        *first = count == 0 ? number : *first;
        if (number != *first + count++)
            return FALSE;
    }
    return TRUE;
}

static PlSymmetricClass *read_enumeration(PlSymmetric *symmetric, const PlXml *sort, GError **error)
{
    if (!pl_xml_child(sort, "feconstant")) {
        pl_fail_at(error, sort->line, _("a colour class has no colours; give it a <feconstant>"));
        return NULL;
    }
    PlSymmetricClass *class = add_class(symmetric, sort, g_strdup_printf("%p", (const void *)sort));
    const char initial[] = {g_ascii_tolower(*class->definition->name), '\0'};
    guint64 first = 0;
    const char *prefix =
        is_numbered(sort, &first) ? pl_colour_names_claim_prefix(symmetric->names, initial) : NULL;
    g_autoptr(GString) list = g_string_new(NULL);
    guint64 number = first;
    PL_XML_FOREACH (constant, sort, "feconstant") {
        const char *name = name_of(constant), *id = pl_xml_get(constant, "id");
        char *word =
            prefix
                ? g_strdup_printf("%s%" G_GUINT64_FORMAT, prefix, number++)
                : g_strdup(pl_colour_names_claim(
                      symmetric->names, !id || pl_colour_names_is_free(symmetric->names, name) ? name : id));
        g_string_append_printf(list, "%s%s", list->len > 0 ? ", " : "", word);
        add_value(symmetric, constant, word);
    }
    const char *order = pl_xml_is(sort, "cyclicenumeration") ? "circular" : "ordered";
    class->definition->expression =
        prefix ? g_strdup_printf("%s %s{%" G_GUINT64_FORMAT "..%" G_GUINT64_FORMAT "}", order, prefix, first,
                                 number - 1)
               : g_strdup_printf("%s {%s}", order, list->str);
    return class;
}

static const GPtrArray *classes_of(PlSymmetric *symmetric, const PlXml *sort, GError **error);

static gboolean append_classes(PlSymmetric *symmetric, const PlXml *sort, GPtrArray *classes, GError **error)
{
    const GPtrArray *more = classes_of(symmetric, sort, error);
    for (guint i = 0; more && i < more->len; i++)
        g_ptr_array_add(classes, more->pdata[i]);
    return more && (classes->len <= PL_MAX_POSITIONS ||
                    pl_fail_at(error, sort->line, _("a product has more than %u colour classes; simplify it"),
                               PL_MAX_POSITIONS));
}

static gboolean read_sort(PlSymmetric *symmetric, const PlXml *sort, GPtrArray *classes, GError **error)
{
    if (pl_xml_is(sort, "dot"))
        return TRUE;
    if (pl_xml_is(sort, "usersort")) {
        const char *id = pl_xml_get(sort, "declaration") ? pl_xml_get(sort, "declaration") : "";
        const PlXml *named = g_hash_table_lookup(symmetric->declared, id);
        if (!named || !named->child)
            return pl_fail_at(error, sort->line, _("the colour class “%s” is not declared; declare it"), id);
        return pl_xml_is(named, "namedsort") ? append_classes(symmetric, named->child, classes, error)
                                             : pl_symmetric_refuse(named, error);
    }
    if (pl_xml_is(sort, "productsort")) {
        for (const PlXml *each = sort->child; each; each = each->next)
            if (!append_classes(symmetric, each, classes, error))
                return FALSE;
        return TRUE;
    }
    const gboolean is_range = pl_xml_is(sort, "finiteintrange");
    if (!is_range && !pl_xml_is(sort, "cyclicenumeration") && !pl_xml_is(sort, "finiteenumeration"))
        return pl_symmetric_refuse(sort, error);
    PlSymmetricClass *class = (is_range ? read_range : read_enumeration)(symmetric, sort, error);
    g_ptr_array_add(classes, class);
    return class != NULL;
}

static const GPtrArray *classes_of(PlSymmetric *symmetric, const PlXml *sort, GError **error)
{
    const GPtrArray *known = g_hash_table_lookup(symmetric->sorts, sort);
    if (known)
        return known;
    if (symmetric->depth == PL_MAX_XML_DEPTH) {
        pl_fail_at(error, sort->line, _("a colour class is defined by itself; correct its declaration"));
        return NULL;
    }
    g_autoptr(GPtrArray) classes = g_ptr_array_new();
    symmetric->depth++;
    const gboolean read = read_sort(symmetric, sort, classes, error);
    symmetric->depth--;
    if (!read)
        return NULL;
    g_hash_table_insert(symmetric->sorts, pl_unconst(sort), classes);
    return g_steal_pointer(&classes);
}

const GPtrArray *pl_symmetric_sort(PlSymmetric *symmetric, const PlXml *holder, GError **error)
{
    if (holder->child)
        return classes_of(symmetric, holder->child, error);
    pl_fail_at(error, holder->line, _("<%s> names no colour class; give it one"), holder->name);
    return NULL;
}

/* A variable of a product becomes one for each position. */
static gboolean read_variable(PlSymmetric *symmetric, const PlXml *element, GError **error)
{
    const GPtrArray *classes = pl_symmetric_sort(symmetric, element, error);
    if (!classes)
        return FALSE;
    GString *positions = g_string_new(NULL);
    for (guint i = 0; i < classes->len; i++) {
        const PlSymmetricClass *class = classes->pdata[i];
        const char *name = g_hash_table_lookup(symmetric->labels, element);
        g_autofree char *numbered = g_strdup_printf("%s_%u", name, i + 1);
        if (classes->len > 1)
            name = pl_colour_names_claim(symmetric->names, numbered);
        pl_net_add_colour_definition(symmetric->reader->net, PL_VARIABLE, name, class->definition->name, NULL)
            ->element.line = element->line;
        g_string_append_printf(positions, "%s%s", i > 0 ? "," : "", name);
    }
    add_value(symmetric, element, g_string_free(positions, FALSE));
    return TRUE;
}

static void declare(PlSymmetric *symmetric, const PlXml *element)
{
    if (pl_xml_get(element, "id"))
        g_hash_table_insert(symmetric->declared, g_strdup(pl_xml_get(element, "id")), pl_unconst(element));
    if (pl_xml_is(element, "namedsort") && element->child)
        g_hash_table_insert(symmetric->labels, element->child, g_strdup(name_of(element)));
    /* Before any range takes a prefix that the name starts with. */
    if (pl_xml_is(element, "variabledecl"))
        g_hash_table_insert(symmetric->labels, pl_unconst(element),
                            g_strdup(pl_colour_names_claim(symmetric->names, name_of(element))));
    PL_XML_FOREACH (part, element, "partitionelement") {
        declare(symmetric, part);
    }
}

static void collect(PlSymmetric *symmetric, const PlXml *page, GPtrArray *declarations)
{
    PL_XML_FOREACH (label, page, "declaration") {
        const PlXml *list = pl_xml_child(pl_xml_child(label, "structure"), "declarations");
        for (PlXml *each = list ? list->child : NULL; each; each = each->next) {
            declare(symmetric, each);
            g_ptr_array_add(declarations, each);
        }
    }
    PL_XML_FOREACH (inner, page, "page") {
        collect(symmetric, inner, declarations);
    }
}

PlSymmetric *pl_symmetric_new(PlReader *reader, const PlXml *net, GError **error)
{
    g_autoptr(PlSymmetric) symmetric = g_new(PlSymmetric, 1);
    *symmetric = (PlSymmetric){.reader = reader,
                               .names = pl_colour_names_new(reader->net),
                               .declared = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                               .sorts = g_hash_table_new_full(NULL, NULL, NULL, free_array),
                               .classes = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free),
                               .values = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free),
                               .labels = g_hash_table_new_full(NULL, NULL, NULL, g_free)};
    g_autoptr(GPtrArray) declarations = g_ptr_array_new();
    collect(symmetric, net, declarations);
    for (guint i = 0; i < declarations->len; i++) {
        const PlXml *each = declarations->pdata[i];
        if ((pl_xml_is(each, "namedsort") && !pl_symmetric_sort(symmetric, each, error)) ||
            (pl_xml_is(each, "variabledecl") && !read_variable(symmetric, each, error)))
            return NULL;
    }
    return g_steal_pointer(&symmetric);
}

void pl_symmetric_free(PlSymmetric *symmetric)
{
    pl_colour_names_free(symmetric->names);
    g_hash_table_unref(symmetric->declared);
    g_hash_table_unref(symmetric->sorts);
    g_hash_table_unref(symmetric->classes);
    g_hash_table_unref(symmetric->values);
    g_hash_table_unref(symmetric->labels);
    g_free(symmetric);
}
