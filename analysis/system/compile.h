/* Checks of single elements by the compiler's own rules. Private to analysis/system. */
#pragma once

#include "analysis/net/edit.h"
#include "analysis/net/expr/scope.h"

/* Fails as pl_system_compile() would for this attribute of this element. `names` may serve many checks. */
gboolean pl_compile_attribute(PlNames *names, PlId id, PlAttribute attribute, GError **error);

/* The same for a single check. */
gboolean pl_compile_check(const PlNet *net, PlId id, PlAttribute attribute, GError **error);
