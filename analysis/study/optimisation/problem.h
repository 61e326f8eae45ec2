/* A design problem: values to choose, conditions to meet, and a formula to make greatest or least.
 *
 * A formula may use E{}, P{} and X{}, and name parameters and measures. The bare name of a place or
 * transition that no parameter has stands for its initial tokens, or for its rate, weight or time. */
#pragma once

#include "analysis/study/quantity.h"

typedef struct {
    char *name;     /* as pl_scenario_assign() takes it */
    GArray *values; /* of double, ascending */
} PlDesignVariable;

typedef struct {
    char *text;       /* with the measures written out */
    guint32 quantity; /* its index in the problem's quantities; PL_NONE when it needs no analysis */
} PlFormula;

typedef enum { PL_AT_MOST, PL_BELOW, PL_AT_LEAST, PL_ABOVE, PL_EQUAL_TO } PlRelation;

typedef struct {
    char *text; /* as typed */
    PlFormula left;
    PlRelation relation;
    char *right;   /* a formula that needs no analysis; NULL when the condition is relative */
    double factor; /* of a relative condition: the limit is this times the left side in the net as it is */
} PlCondition;

typedef struct {
    PlNet *net;
    PlId reference;
    GArray *variables;  /* of PlDesignVariable */
    GArray *conditions; /* of PlCondition */
    PlFormula objective;
    gboolean minimise;

    GArray *quantities;  /* of PlQuantity, which borrow from the formulas */
    GArray *named_nodes; /* PlId: those whose bare names the formulas use */
} PlProblem;

/* `reference` is a transition of the net. */
PlProblem *pl_problem_new(const PlNet *net, PlId reference);
void pl_problem_free(PlProblem *problem);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlProblem, pl_problem_free)

/* These fail with PL_ERROR_USAGE. */

/* `values` is as pl_range_parse() takes it. */
gboolean pl_problem_vary(PlProblem *problem, const char *name, const char *values, GError **error);

/* Comparisons by <=, <, >=, > or =, joined by && or semicolons: "B1 + B2 <= 9 && U < 1e-4". A right side such
 * as +20% or -5% is relative to the left side's value in the net as it is. */
gboolean pl_problem_require(PlProblem *problem, const char *conditions, GError **error);

/* Call it once. A NULL formula is the throughput of the reference. */
gboolean pl_problem_aim(PlProblem *problem, const char *formula, gboolean minimise, GError **error);

/* The net with a value for each variable. */
PlNet *pl_problem_apply(const PlProblem *problem, const double *values);

/* The same with a parameter for each named node, so that the formulas compile. For NULL `values` it is the
 * net as it is, but a variable that has no value gets its first. */
PlNet *pl_problem_case(const PlProblem *problem, const double *values);

/* "B1 = 3, B2 = 4". */
char *pl_problem_describe(const PlProblem *problem, const double *values);

/* The value of what pl_scenario_assign() would set, or NaN when it is not a constant. */
double pl_assignable_value(const PlNet *net, const char *name);
