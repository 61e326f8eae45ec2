/* XML as a light, read-only tree without namespaces. Nothing is fetched and no entity is expanded. */
#pragma once

#include <glib.h>

typedef struct PlXml PlXml;
struct PlXml {
    const char *name;
    const char
        *text; /* of an element that has children: what comes before the first, or "" if that is blank */
    const char **attributes; /* name, value, name, value, NULL */
    PlXml *child, *next;
    guint line;
};

typedef struct PlXmlTree PlXmlTree;

/* Parses UTF-8, whatever its declaration says. Fails with the line and cause. */
PlXmlTree *pl_xml_parse(const char *text, GError **error);
void pl_xml_tree_free(PlXmlTree *tree);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlXmlTree, pl_xml_tree_free)

const PlXml *pl_xml_root(const PlXmlTree *tree);

/* These take NULL for an element, and give NULL or FALSE for what is missing, so that they chain. */
gboolean pl_xml_is(const PlXml *element, const char *name);
const PlXml *pl_xml_child(const PlXml *element, const char *name);
const PlXml *pl_xml_sibling(const PlXml *element); /* the next of the same name */
const char *pl_xml_get(const PlXml *element, const char *attribute);
gboolean pl_xml_has(const PlXml *element, const char *attribute, const char *value);

/* A finite number from an attribute, or `fallback`. */
double pl_xml_number(const PlXml *element, const char *attribute, double fallback);

#define PL_XML_FOREACH(each, parent, name)                                                                   \
    for (const PlXml *(each) = pl_xml_child(parent, name); (each); (each) = pl_xml_sibling(each))
