/* Checks of single elements by the compiler's own rules. Private to analysis/net. */
#pragma once

#include "analysis/net/edit.h"

gboolean pl_compile_check(const PlNet *net, PlId id, PlAttribute attribute, GError **error);
