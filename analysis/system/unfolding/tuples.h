/* Colours and tuples as they are written in an attribute, and their values under a binding. The grammar is in
 * net/colours.h. Private to the unfolding. */
#pragma once

#include "analysis/system/unfolding/classes.h"

/* The colours of a transition's variables, then those of the positions @[i]. */
typedef struct {
    gint32 at[2 * PL_MAX_ARITY];
} PlBinding;

/* Reads the tokens from `at` up to `end`. Every fault is a PL_ERROR_INVALID. */
typedef struct {
    PlColours *colours;
    const char *text;
    const PlToken *at, *end;
    const PlVariables *variables; /* NULL outside a transition */
    const PlDomain *positions;    /* what @[i] refers to, or NULL */
    GError **error;
} PlScanner;

/* The same scanner, over other tokens of its text; or over all the tokens of another. */
PlScanner pl_scanner_part(const PlScanner *scanner, const PlToken *from, const PlToken *to);
PlScanner pl_scanner_over(const PlScanner *scanner, const char *text, const GArray *tokens);

/* Whether the next token is this sign or word. If so, the first takes it; the second fails if not. */
gboolean pl_scanner_take(PlScanner *scanner, const char *spelling);
gboolean pl_scanner_expect(PlScanner *scanner, const char *sign);

/* The token after this one, or after the bracket that closes it; never past `end`. */
const PlToken *pl_scanner_skip(const PlScanner *scanner, const PlToken *token);

/* One colour. */
typedef struct {
    const PlClass *class;
    gint32 slot;  /* in a PlBinding, or -1 for a constant */
    gint32 shift; /* the successors taken, or the constant */
} PlColour;

/* The class of the variable or position that starts at this token, or NULL. */
const PlClass *pl_scanner_class_at(const PlScanner *scanner, const PlToken *token);

/* `expected` may be NULL. */
gboolean pl_colour_parse(PlScanner *scanner, const PlClass *expected, PlColour *colour);

/* A colour of the class moved by `shift` successors, or -1 when it leaves a class that is not circular. */
static inline gint32 pl_colour_shifted(const PlClass *class, gint32 colour, gint32 shift)
{
    const gint32 moved = colour + shift;
    if (moved >= 0 && moved < class->size)
        return moved;
    return class->is_circular ? (moved % class->size + class->size) % class->size : -1;
}

static inline gint32 pl_colour_value(PlColour colour, const PlBinding *binding)
{
    return pl_colour_shifted(colour.class, colour.slot < 0 ? 0 : binding->at[colour.slot], colour.shift);
}

/* The set of the transition's variables that a colour reads. */
static inline guint32 pl_colour_variables(PlColour colour)
{
    return colour.slot >= 0 && colour.slot < PL_MAX_ARITY ? 1U << colour.slot : 0;
}

/* Reads the positions of a tuple over a domain, and the sign `closer`. Returns an array of private items. */
GArray *pl_tuple_parse(PlScanner *scanner, const PlDomain *domain, const char *closer);

/* The tuple <All, …, All>. */
GArray *pl_tuple_all(const PlDomain *domain);

/* Called with a tuple's index in its domain, and 1 or -1. `binding` has its colours as the positions. */
typedef gboolean (*PlTupleFunc)(guint32 index, gint32 sign, const PlBinding *binding, gpointer data);

/* Calls `func` for each tuple of colours in the product of the positions, until it returns FALSE. FALSE then,
 * and when a successor leaves its class. */
gboolean pl_tuple_expand(const GArray *tuple, const PlBinding *binding, PlTupleFunc func, gpointer data);

/* Whether a tuple without variables holds these colours. */
gboolean pl_tuple_holds(const GArray *tuple, const gint32 *colours);
