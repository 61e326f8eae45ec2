/* The faults of an unfinished net. pl_system_compile() stops at the first; these look past it. Linear time.
 */
#pragma once

#include "analysis/net/net.h"

/* Fails with the first fault that is not just a parameter's missing value. Otherwise `awaited` is the first
 * parameter whose value the net needs, or NULL when the net compiles. */
gboolean pl_net_check(const PlNet *net, const PlDefinition **awaited, GError **error);

/* Fails with the first fault that `after` has and `before` had not. They differ only in attributes. */
gboolean pl_net_check_change(const PlNet *before, const PlNet *after, GError **error);
