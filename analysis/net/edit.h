/* Edits that keep a net consistent, for the editor and the command line alike. */
#pragma once

#include "analysis/net/net.h"

/* The prefix and the least number above those in use after it: "p7". */
char *pl_net_fresh_name(const PlNet *net, const char *prefix);

/* Renames a node, parameter or measure, and every expression that mentions it. Fails on a blank or taken
 * name. */
gboolean pl_net_rename(PlNet *net, PlId id, const char *name, GError **error);

/* Gives a value to the parameter of that name or, when there is none, to the tokens of the place or the
 * rate, weight or delay of the transition. Fails with PL_ERROR_USAGE when nothing has the name. */
gboolean pl_net_assign(PlNet *net, const char *name, const char *expression, GError **error);

/* A net of the given nodes and notes with the arcs between them and all parameters. Ids are kept. */
PlNet *pl_net_extract(const PlNet *net, const PlId *ids, guint count);
