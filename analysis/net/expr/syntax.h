/* An expression as parsed: its operations in postfix order. For code that compiles or rewrites expressions.
 */
#pragma once

#include "analysis/net/expr/expr.h"

/* How deep brackets may nest, and how many values evaluation may hold at once. */
#define PL_MAX_NESTING 100
#define PL_MAX_STACK 256

typedef enum {
    /* No operand. */
    PL_OP_NUMBER,
    PL_OP_PARAMETER,
    PL_OP_TOKENS,
    PL_OP_CAPACITY,
    PL_OP_THROUGHPUT,
    PL_OP_TERM,
    /* One. */
    PL_OP_MEAN,
    PL_OP_PROBABILITY,
    PL_OP_NEGATE,
    PL_OP_NOT,
    PL_OP_ABS,
    PL_OP_EXP,
    PL_OP_LOG,
    PL_OP_SQRT,
    PL_OP_CEIL,
    PL_OP_FLOOR,
    PL_OP_ROUND,
    PL_OP_FACTORIAL,
    PL_OP_SIN,
    PL_OP_COS,
    PL_OP_TAN,
    PL_OP_ASIN,
    PL_OP_ACOS,
    PL_OP_ATAN,
    /* Two. */
    PL_OP_ADD,
    PL_OP_SUBTRACT,
    PL_OP_MULTIPLY,
    PL_OP_DIVIDE,
    PL_OP_MOD,
    PL_OP_POW,
    PL_OP_BINOMIAL,
    PL_OP_MIN,
    PL_OP_MAX,
    PL_OP_EQUAL,
    PL_OP_UNEQUAL,
    PL_OP_LESS,
    PL_OP_AT_MOST,
    PL_OP_GREATER,
    PL_OP_AT_LEAST,
    PL_OP_AND,
    PL_OP_OR,
    PL_OP_QUANTILE, /* of a level, and the sum of the tokens of some places */
    PL_OP_WITHIN,   /* of a deadline, and such a sum */
    /* Three. */
    PL_OP_IF,
} PlOp;

static inline guint pl_op_arity(PlOp op)
{
    return op >= PL_OP_IF ? 3 : op >= PL_OP_ADD ? 2 : op >= PL_OP_MEAN ? 1 : 0;
}

typedef struct {
    PlOp op;
    double number;
    char *name;       /* of a parameter, place or transition */
    gsize start, end; /* where the name or number stands in the text, with its quotes or brackets */
} PlSyntax;

/* An array of PlSyntax, or NULL with PL_ERROR_INVALID. */
GArray *pl_syntax_parse(const char *text, PlExprLevel level, GError **error);

/* What the name of an operation that has one refers to. */
PlNameKind pl_syntax_name_kind(PlOp op);

/* The length of the plain word that starts `text`, and whether the grammar keeps a word for itself. */
gsize pl_syntax_word_length(const char *text);
gboolean pl_syntax_is_keyword(const char *word);
