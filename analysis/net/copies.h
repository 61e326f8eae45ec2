/* The repeated parts of a net, read off its colours (see colours.h). A part is a class `circular c{1..N}`
 * with its first variable, i. Its places have that class as their domain, and its transitions mention i and
 * no other variable; one whose arcs do not mention it has the guard `i in Class`. Any other colouring is left
 * as its text. */
#pragma once

#include "analysis/net/net.h"

typedef struct {
    PlId class, variable;
    char *name, *index; /* of the class and the variable, as expressions spell them */
    char *count;        /* an expression */
    char *first;        /* the first copy's colour */
} PlRepeatedPart;

/* The copies of a place that an arc reaches from one copy of its transition, or that a marking fills. */
typedef enum {
    PL_COPY_OWN,
    PL_COPY_NEXT,
    PL_COPY_PREVIOUS,
    PL_COPY_OWN_AND_NEXT,
    PL_COPY_OTHERS,
    PL_COPY_ALL,
    PL_COPY_FIRST,
    PL_COPY_UNKNOWN, /* the text says something else, or the place is not repeated */
} PlCopyTarget;

/* Whether the target depends on the copy of the transition. */
static inline gboolean pl_copy_target_is_relative(PlCopyTarget target)
{
    return target < PL_COPY_ALL;
}

/* What a net repeats. It holds no pointer into the net. */
typedef struct PlCopies PlCopies;

/* Linear time. NULL for a net without colours, which the functions below accept. */
PlCopies *pl_copies_new(const PlNet *net);
void pl_copies_free(PlCopies *copies);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlCopies, pl_copies_free)

/* The parts in the order of their classes; NULL past the last. */
const PlRepeatedPart *pl_copies_part_at(const PlCopies *copies, guint index);

/* The part that a node belongs to, or NULL. */
const PlRepeatedPart *pl_copies_part_of(const PlCopies *copies, PlId node);

/* Whether a node stands for several: a place with a domain, or a transition with a variable. */
gboolean pl_copies_is_coloured(const PlCopies *copies, PlId node);

/* Splits the function of an arc, or the marking of a place, into the copies that it reaches and a number for
 * each. `number` may be NULL. It is set to NULL for the default, and to the whole text for PL_COPY_UNKNOWN.
 */
PlCopyTarget pl_copies_read_arc(const PlCopies *copies, const PlArc *arc, char **number);
PlCopyTarget pl_copies_read_marking(const PlCopies *copies, const PlNode *place, char **number);

/* The multiset of `number` tokens, or of one for NULL, in each of those copies. */
char *pl_part_multiset(const PlRepeatedPart *part, PlCopyTarget target, const char *number);

/* Whether the text has a tuple in it. */
gboolean pl_text_has_tuple(const char *text);

/* A guard with the condition that keeps a transition in the part, and without it. NULL is no guard. */
char *pl_part_anchored_guard(const PlRepeatedPart *part, const char *guard);
char *pl_part_bare_guard(const PlRepeatedPart *part, const char *guard);
