/* What the editor's fields make of typed text. */
#pragma once

#include "analysis/net/edit.h"

/* Sets an attribute of each of the elements that the net still has. For a number of a node or an arc, "K = 5"
 * with a new name adds the parameter K and uses it. On failure the net may be partly changed. */
gboolean pl_type_attribute(PlNet *net, const PlId *ids, guint count, PlAttribute attribute, const char *text,
                           GError **error);
