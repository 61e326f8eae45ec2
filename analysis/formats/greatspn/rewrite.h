/* Rewrites formulas for GreatSPN's typed language, which keeps integers, reals and conditions apart. Its
 * solvers compare integers only, and divide them as integers in conditions and in E{}. */
#pragma once

#include "analysis/formats/constants.h"
#include "analysis/formats/greatspn/formula.h"
#include "analysis/formats/name-set.h"
#include "analysis/formats/notices.h"

typedef struct {
    GPtrArray *pool;
    PlSpelling spelling;
    PlNet *net;           /* with GreatSPN's names; it may gain parameters */
    PlNameSet *names;     /* of its nodes and parameters */
    PlNames constants;    /* of that net */
    GHashTable *integers; /* the names of the parameters that must be declared as integers */
    PlNotices *notices;
    const char *owner; /* of the formula in hand, for the notices */
} PlRewriter;

/* The value of a formula that does not vary, or NaN. Warns that it is replaced, if it mentions a parameter.
 */
double pl_rewrite_value(PlRewriter *rewriter, const PlFormula *formula);

/* Declares the formula's parameters as integers, but for those whose value is a fraction. */
void pl_rewrite_declare_integers(PlRewriter *rewriter, const PlFormula *formula);

/* An integer formula over a positive whole number. */
typedef struct {
    const PlFormula *numerator;
    gint64 denominator;
} PlFraction;

/* The same value in integer arithmetic. FALSE when there is no such form. */
gboolean pl_rewrite_fraction(PlRewriter *rewriter, const PlFormula *formula, PlFraction *fraction);

/* The same value as a real, and as a condition. They warn of what GreatSPN will reject. */
const PlFormula *pl_rewrite_real(PlRewriter *rewriter, const PlFormula *formula);
const PlFormula *pl_rewrite_condition(PlRewriter *rewriter, const PlFormula *formula);

/* The text of a guard. */
char *pl_rewrite_guard(PlRewriter *rewriter, const PlFormula *formula);

/* The text of a rate or weight that reads the marking. */
char *pl_rewrite_rate(PlRewriter *rewriter, const PlFormula *formula);

/* The text of a measure as a weighted sum of terms, the one form that GreatSPN has; or NULL. */
char *pl_rewrite_measure(PlRewriter *rewriter, const PlFormula *formula);
