/* The storage of a net's elements, which snapshots share. Private to analysis/net. */
#pragma once

#include "analysis/net/net.h"

/* Zeroed, with one reference. */
PlElement *pl_element_new(PlKind kind);
PlElement *pl_element_copy(const PlElement *element);
PlElement *pl_element_ref(PlElement *element);
void pl_element_unref(PlElement *element);
gboolean pl_element_is_shared(const PlElement *element);

/* Whether two elements of one kind agree in all that the analyses read; and in all that they do not. */
gboolean pl_element_same_meaning(const PlElement *a, const PlElement *b);
gboolean pl_element_same_appearance(const PlElement *a, const PlElement *b);

/* Fills `slots` with the element's expressions and returns how many it has. */
#define PL_MAX_EXPRESSIONS (5 + PL_MAX_ARGUMENTS)
guint pl_element_expressions(PlElement *element, char **slots[PL_MAX_EXPRESSIONS]);

/* The same, followed by its domain: every text that may mention a name. A domain is part of the structure, so
 * no scenario sets it. */
#define PL_MAX_TEXTS (PL_MAX_EXPRESSIONS + 1)
guint pl_element_texts(PlElement *element, char **slots[PL_MAX_TEXTS]);

/* Gives the net a new element, and that the next id. Returns it. */
gpointer pl_net_adopt(PlNet *net, PlElement *element);

/* Gives the net an element under the id that it has. Ids of one kind must come in rising order. */
void pl_net_share(PlNet *net, const PlElement *element);

/* As pl_net_edit_node(), for any kind. */
PlElement *pl_net_edit(PlNet *net, PlId id);

/* The snapshots (PlNet) behind the scenarios. The array is the net's own, and the snapshots are shared. */
GPtrArray *pl_net_snapshots(const PlNet *net);
