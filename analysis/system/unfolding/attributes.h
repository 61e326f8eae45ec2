/* The attributes of a coloured net, read and checked for their types. A fault names and blames its element.
 * Private to analysis/system. */
#pragma once

#include "analysis/net/edit.h"
#include "analysis/system/unfolding/bindings.h"
#include "analysis/system/unfolding/multiset.h"

/* An attribute as read. All is NULL for one that the instances take as it is written. */
typedef struct {
    PlScalar *number;
    GArray *multiset; /* of PlSummand */
    PlGuard guard;
} PlParsed;

void pl_parsed_clear(PlParsed *parsed);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PlParsed, pl_parsed_clear)

/* The variables of a transition. The same for a place gives its domain, and no names. */
gboolean pl_parse_signature(PlColours *colours, const PlNode *node, PlVariables *signature, GError **error);

/* Reads an attribute of a node, an arc or a measure. `signature` is that of the node, or of the arc's
 * transition, and NULL for a measure. */
gboolean pl_parse_attribute(PlColours *colours, const PlElement *element, PlAttribute attribute,
                            const PlVariables *signature, PlParsed *parsed, GError **error);

/* Puts the attribute and its element before the cause of an error that has been set. Returns FALSE. */
gboolean pl_blame_attribute(GError **error, const PlNet *net, const PlElement *element,
                            PlAttribute attribute);

/* Checks the syntax and the types of any attribute. Sets `is_plain` when it says nothing of colours, so that
 * the rules for a net without them apply to it as well. */
gboolean pl_check_coloured_attribute(PlNames *names, PlId id, PlAttribute attribute, gboolean *is_plain,
                                     GError **error);
