/* Interval arithmetic for the operators of expressions. Private to analysis/net/expr. */
#pragma once

#include "analysis/base/range.h"
#include "analysis/net/expr/syntax.h"

/* A range, rounded outward, that holds every result of the operator on operands in the ranges `x`. It is the
 * whole line where the result may be undefined, and for an operator that has no rule here. */
PlRange pl_op_range(PlOp op, const PlRange *x);
