/* Restates a coloured net for a GreatSPN project. */
#pragma once

#include "analysis/formats/greatspn/greatspn.h"

/* As pl_greatspn_new() on a net without aliases, with the colours kept: every domain is one class, and every
 * text is in the editor's syntax. Fails with PL_ERROR_NOT_APPLICABLE, naming the element, when a project
 * cannot say something in colours; the unfolded net can still be written. */
PlGreatspn *pl_greatspn_new_coloured(const PlNet *net, GError **error);
