/* What the editor's fields make of typed text. */
#pragma once

#include "analysis/net/edit.h"

static inline gboolean pl_attribute_is_argument(PlAttribute attribute)
{
    return attribute >= PL_ATTRIBUTE_ARGUMENT_1 && attribute <= PL_ATTRIBUTE_ARGUMENT_3;
}

/* The text that a field starts from, which leaves out what Repeat wrote (see repeat.h). */
char *pl_field_text(const PlNet *net, PlId id, PlAttribute attribute);

/* Sets an attribute of each of the elements that the net still has. For a number of a node or an arc, "K = 5"
 * with a new name adds the parameter K and uses it. On failure the net may be partly changed. */
gboolean pl_type_attribute(PlNet *net, const PlId *ids, guint count, PlAttribute attribute, const char *text,
                           GError **error);

/* Text for an attribute of some elements or, when `count` is 0, for a new note at `at`. */
typedef struct {
    const PlId *ids;
    guint count;
    PlAttribute attribute;
    const char *text;
    PlPoint at;
    gboolean blank_removes; /* the elements, which are notes, go when the text is empty */
} PlTypedText;

/* As pl_type_attribute(). Sets `added`, which may be NULL, when it adds a note. */
gboolean pl_apply_typed_text(PlNet *net, const PlTypedText *typed, PlId *added, GError **error);
