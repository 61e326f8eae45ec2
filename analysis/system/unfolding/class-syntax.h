/* The definition of a class that is no product. Private to the unfolding. */
#pragma once

#include "analysis/system/unfolding/classes.h"

/* Fails with PL_ERROR_INVALID. The class borrows the definition's name. */
PlClass *pl_class_parse(PlNames *names, const PlDefinition *definition, GError **error);
void pl_class_free(PlClass *class);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlClass, pl_class_free)

/* Fail with PL_ERROR_INVALID: a sign is missing before this token, or the token is out of place. */
gboolean pl_expected_sign(const PlToken *found, const char *sign, GError **error);
gboolean pl_unexpected_token(const PlToken *found, GError **error);
