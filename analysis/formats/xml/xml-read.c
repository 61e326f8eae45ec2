#include "analysis/formats/xml/xml-read.h"

#include <glib/gi18n.h>
#include <libxml/SAX2.h>
#include <libxml/parser.h>
#include <string.h>

#include "analysis/base/text.h"
#include "analysis/formats/formats.h"
#include "analysis/formats/source.h"

#define MAX_BLOCK_SIZE ((gsize)32 << 20)

struct PlXmlTree {
    PlXml *root;
    xmlDictPtr names;
    GPtrArray *blocks;
    char *spare;
    gsize n_spare, block_size;
};

typedef struct {
    PlXmlTree *tree;
    xmlParserCtxtPtr context;
    const char *unread;
    guint lines_skipped, n_elements, depth;
    PlXml *open[PL_MAX_XML_DEPTH];
    PlXml *closed; /* the last child so far of the innermost open element */
    GString *text;
    GError *error;
} Parser;

static gpointer allocate(PlXmlTree *tree, gsize size)
{
    size = (size + sizeof(gpointer) - 1) / sizeof(gpointer) * sizeof(gpointer);
    if (size > tree->n_spare) {
        tree->n_spare = MAX(size, tree->block_size);
        tree->spare = pl_allocate_bulk(tree->n_spare);
        g_ptr_array_add(tree->blocks, tree->spare);
    }
    tree->n_spare -= size;
    tree->spare += size;
    return tree->spare - size;
}

static char *keep_text(PlXmlTree *tree, const void *text, gsize length)
{
    char *kept = memcpy(allocate(tree, length + 1), text, length);
    kept[length] = '\0';
    return kept;
}

static guint current_line(const Parser *parser)
{
    return parser->lines_skipped + (guint)xmlSAX2GetLineNumber(parser->context);
}

/* When it expands no entities, libxml2 leaves each ampersand of an attribute as a character reference. */
static const char *keep_value(PlXmlTree *tree, const xmlChar *start, const xmlChar *end)
{
    char *value = keep_text(tree, start, (gsize)(end - start));
    if (!memchr(start, '&', (gsize)(end - start)))
        return value;
    char *to = value;
    for (const char *from = value; *from; to++) {
        gsize step = strncmp(from, "&#38;", 5) == 0 ? 5 : 1;
        *to = *from;
        from += step;
    }
    *to = '\0';
    return value;
}

static gboolean within_limits(Parser *parser)
{
    if (parser->error)
        return FALSE;
    if (parser->depth == PL_MAX_XML_DEPTH)
        return pl_fail_past_limit(&parser->error, current_line(parser), PL_FILE_LIMIT_XML_DEPTH);
    if (++parser->n_elements > PL_MAX_XML_ELEMENTS)
        return pl_fail_past_limit(&parser->error, current_line(parser), PL_FILE_LIMIT_XML_ELEMENTS);
    return TRUE;
}

static void on_start(void *data, const xmlChar *name, G_GNUC_UNUSED const xmlChar *prefix,
                     G_GNUC_UNUSED const xmlChar *uri, G_GNUC_UNUSED int n_namespaces,
                     G_GNUC_UNUSED const xmlChar **namespaces, int n_attributes,
                     G_GNUC_UNUSED int n_defaulted, const xmlChar **attributes)
{
    Parser *parser = data;
    if (!within_limits(parser))
        return;
    PlXmlTree *tree = parser->tree;
    const char **pairs = allocate(tree, (2 * (gsize)n_attributes + 1) * sizeof *pairs);
    PlXml *element = allocate(tree, sizeof *element);
    *element = (PlXml){(const char *)name, "", pairs, NULL, NULL, current_line(parser)};
    for (int i = 0; i < n_attributes; i++, attributes += 5) {
        *pairs++ = (const char *)attributes[0];
        *pairs++ = keep_value(tree, attributes[3], attributes[4]);
    }
    *pairs = NULL;

    if (parser->closed)
        parser->closed->next = element;
    else if (parser->depth > 0)
        parser->open[parser->depth - 1]->child = element;
    else
        tree->root = element;
    const GString *leading = parser->text;
    if (parser->depth > 0 && !parser->closed && strspn(leading->str, " \t\r\n") < leading->len)
        parser->open[parser->depth - 1]->text = keep_text(tree, leading->str, leading->len);
    parser->open[parser->depth++] = element;
    parser->closed = NULL;
    g_string_truncate(parser->text, 0);
}

static void on_end(void *data, G_GNUC_UNUSED const xmlChar *name, G_GNUC_UNUSED const xmlChar *prefix,
                   G_GNUC_UNUSED const xmlChar *uri)
{
    Parser *parser = data;
    if (parser->error)
        return;
    PlXml *element = parser->closed = parser->open[--parser->depth];
    if (!element->child && parser->text->len > 0)
        element->text = keep_text(parser->tree, parser->text->str, parser->text->len);
}

static void on_text(void *data, const xmlChar *text, int length)
{
    Parser *parser = data;
    if (!parser->closed)
        g_string_append_len(parser->text, (const char *)text, length);
}

static void on_doctype(void *data, G_GNUC_UNUSED const xmlChar *name, G_GNUC_UNUSED const xmlChar *public_id,
                       G_GNUC_UNUSED const xmlChar *system_id)
{
    Parser *parser = data;
    if (parser->error || *parser->context->input->cur != '[')
        return;
    pl_fail_at(&parser->error, current_line(parser),
               _("the DOCTYPE declares entities or defaults, which are not expanded; remove it"));
    xmlStopParser(parser->context);
}

static void on_error(void *data, const xmlError *fault)
{
    Parser *parser = data;
    /* Newer versions of libxml2 only warn of an unknown entity, and leave it out of the text. */
    const gboolean is_grave = fault->level >= XML_ERR_ERROR || fault->code == XML_WAR_UNDECLARED_ENTITY;
    if (parser->error || !is_grave || fault->domain == XML_FROM_NAMESPACE)
        return;
    g_autofree char *cause = g_utf8_make_valid(fault->message ? fault->message : "", -1);
    cause[strcspn(cause, "\n")] = '\0';
    guint line = parser->lines_skipped + (guint)fault->line;
    if (fault->code == XML_ERR_TAG_NOT_FINISHED)
        pl_fail_at(&parser->error, line, _("the file is cut short; restore it from a copy"));
    else
        pl_fail_at(&parser->error, line, _("the XML is malformed (%s); mend it in a text editor"), cause);
}

/* After a fault the input ends, which stops the parser. */
static int on_read(void *data, char *buffer, int size)
{
    Parser *parser = data;
    gsize length = parser->error ? 0 : strnlen(parser->unread, (gsize)size);
    memcpy(buffer, parser->unread, length);
    parser->unread += length;
    return (int)length;
}

/* The declaration's encoding no longer holds, and blank lines before it would be an error. */
static void skip_declaration(Parser *parser)
{
    const char *start = parser->unread + strspn(parser->unread, " \t\n");
    const char *end = g_str_has_prefix(start, "<?xml") ? strstr(start, "?>") : NULL;
    for (; end && parser->unread < end + 2; parser->unread++)
        parser->lines_skipped += *parser->unread == '\n';
}

PlXmlTree *pl_xml_parse(const char *text, GError **error)
{
    g_autoptr(PlXmlTree) tree = g_new0(PlXmlTree, 1);
    tree->block_size = MIN(4 * strlen(text), MAX_BLOCK_SIZE);
    tree->blocks = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GString) pending = g_string_new(NULL);
    Parser parser = {.tree = tree, .unread = text, .text = pending};
    skip_declaration(&parser);

    xmlSAXHandler handler = {
        .initialized = XML_SAX2_MAGIC,
        .startElementNs = on_start,
        .endElementNs = on_end,
        .characters = on_text,
        .ignorableWhitespace = on_text,
        .cdataBlock = on_text,
        .internalSubset = on_doctype,
        .serror = (xmlStructuredErrorFunc)on_error, /* its argument is const only from libxml2 2.12 on */
    };
    xmlInitParser();
    parser.context = xmlCreateIOParserCtxt(&handler, &parser, on_read, NULL, &parser, XML_CHAR_ENCODING_NONE);
    /* The limits of formats.h stand in for libxml2's own. */
    xmlCtxtUseOptions(parser.context, XML_PARSE_NONET | XML_PARSE_HUGE | XML_PARSE_IGNORE_ENC);
    xmlParseDocument(parser.context);
    tree->names = parser.context->dict;
    xmlDictReference(tree->names);
    xmlFreeDoc(parser.context->myDoc);
    xmlFreeParserCtxt(parser.context);

    if (!parser.error && (!tree->root || parser.depth > 0))
        pl_fail_at(&parser.error, 0, _("the XML is incomplete; restore the file from a copy"));
    if (parser.error) {
        g_propagate_error(error, parser.error);
        return NULL;
    }
    return g_steal_pointer(&tree);
}

void pl_xml_tree_free(PlXmlTree *tree)
{
    xmlDictFree(tree->names);
    g_ptr_array_unref(tree->blocks);
    g_free(tree);
}

const PlXml *pl_xml_root(const PlXmlTree *tree)
{
    return tree->root;
}

static gboolean same(const char *a, const char *b)
{
    return *a == *b && strcmp(a, b) == 0;
}

gboolean pl_xml_is(const PlXml *element, const char *name)
{
    return element && same(element->name, name);
}

static const PlXml *first_named(const PlXml *element, const char *name)
{
    while (element && !same(element->name, name))
        element = element->next;
    return element;
}

const PlXml *pl_xml_child(const PlXml *element, const char *name)
{
    return element ? first_named(element->child, name) : NULL;
}

const PlXml *pl_xml_sibling(const PlXml *element)
{
    return element ? first_named(element->next, element->name) : NULL;
}

const char *pl_xml_get(const PlXml *element, const char *attribute)
{
    if (!element)
        return NULL;
    for (const char **pair = element->attributes; *pair; pair += 2)
        if (same(pair[0], attribute))
            return pair[1];
    return NULL;
}

gboolean pl_xml_has(const PlXml *element, const char *attribute, const char *value)
{
    return g_strcmp0(pl_xml_get(element, attribute), value) == 0;
}

double pl_xml_number(const PlXml *element, const char *attribute, double fallback)
{
    const char *text = pl_xml_get(element, attribute);
    double value = 0;
    return text && pl_parse_number(text, &value) ? value : fallback;
}
