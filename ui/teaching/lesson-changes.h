/* The changes that a lesson makes to a net, and the names in them. Private to ui/teaching. A name that the
 * net does not have stands for the one node or parameter that differs from it only in letter case. */
#pragma once

#include "analysis/net/net.h"

/* `kind` is PL_PLACE, PL_TRANSITION, or PL_N_KINDS for either. Fails with PL_ERROR_INVALID. */
const PlNode *pl_lesson_find_node(const PlNet *net, const char *name, PlKind kind, GError **error);

/* Adds the ids of the nodes to `ids`, which ends up ascending. */
gboolean pl_lesson_find_nodes(const PlNet *net, GStrv names, PlKind kind, GArray *ids, GError **error);

/* Makes the change NAME=VALUE. A name in the net goes before the forms "cut", "p>t", "t.timing" and
 * "t.servers". Fails with PL_ERROR_INVALID. */
gboolean pl_lesson_change(PlNet *net, const char *name, const char *value, GError **error);
