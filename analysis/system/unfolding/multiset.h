/* A marking or an arc function: a sum of tuples with coefficients. Private to the unfolding. */
#pragma once

#include "analysis/system/unfolding/scalar.h"

/* The product of its factors, for each tuple that passes its filter. */
typedef struct {
    gint32 sign;
    GPtrArray *coefficients, *conditions; /* of PlScalar */
    GArray *tuple;
    PlScalar *filter;    /* or NULL */
    const PlNode *place; /* unless NULL, the tuple's tokens in this place are a further factor */
} PlSummand;

/* Whether what is left in the scanner has a tuple, a named multiset or a coloured #place as a summand. */
gboolean pl_is_multiset(const PlScanner *scanner);

/* Reads all that is left in the scanner as an array of PlSummand. `level` is that of its coefficients. */
GArray *pl_multiset_parse(PlScanner scanner, const PlDomain *domain, PlExprLevel level);

/* Fails, naming the colours that a multiset over this domain needs. */
gboolean pl_multiset_expected(const PlColours *colours, const PlDomain *domain, GError **error);
