/* The names of a net, and the values of expressions over them. */
#pragma once

#include "analysis/net/expr/expr.h"
#include "analysis/net/net.h"

typedef struct {
    const PlNet *net;
    GHashTable *indices[PL_N_KINDS]; /* name -> index + 1; each made when first needed */
    GHashTable *values; /* PlDefinition or PlNode -> its value or capacity; NULL while being found */
    guint depth;
    gboolean lacks;              /* set on meeting a name that is unknown or has no value */
    const PlDefinition *awaited; /* set, with that, to a parameter that has no value */
} PlNames;

void pl_names_clear(PlNames *names);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PlNames, pl_names_clear)

PlExpr *pl_names_compile(PlNames *names, const char *text, PlExprLevel level, GError **error);

/* The finite value of a constant expression. With `varying`, one that reads the marking is returned there. */
gboolean pl_names_evaluate(PlNames *names, const char *text, double *value, PlExpr **varying, GError **error);
