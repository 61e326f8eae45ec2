/* The classes, domains and variables of a coloured net, with their parameters evaluated. A colour is its
 * index in its class, and a tuple of colours its index in the lexicographic order of its domain. Private to
 * the unfolding. */
#pragma once

#include "analysis/net/expr/scope.h"
#include "analysis/net/expr/tokens.h"

/* The positions of a tuple, and the variables of a transition: a set of them is a guint32. */
#define PL_MAX_ARITY 32

/* Consecutive colours of a class. */
typedef struct {
    gint32 start, count;
} PlColourRange;

typedef struct {
    const char *name;
    gint32 size; /* at least 1 */
    gboolean is_circular;
    GArray *runs, *subclasses; /* private */
} PlClass;

typedef struct {
    guint n; /* 0 for plain tokens */
    const PlClass *at[PL_MAX_ARITY];
} PlDomain;

/* The variables of a transition, in the order of their definitions. */
typedef struct {
    PlDomain domain;
    const char *names[PL_MAX_ARITY];
    PlColourRange ranges[PL_MAX_ARITY];
} PlVariables;

/* What has been read of a net's colours. Everything is read when first needed, so that a fault in one
 * definition does not hide another. Start it as {.names = &names}. */
typedef struct {
    PlNames *names;
    GHashTable *classes; /* PlDefinition -> PlClass */
    GHashTable *arcs;    /* the id of a transition -> GPtrArray of PlArc */
    guint depth;
} PlColours;

void pl_colours_clear(PlColours *colours);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PlColours, pl_colours_clear)

/* The class, variable or multiset that a token names, or NULL. */
const PlDefinition *pl_colours_find(const PlColours *colours, PlKind kind, const PlToken *token);

/* Reads a class or a product of classes. NULL is the domain of plain tokens. */
gboolean pl_colours_domain(PlColours *colours, const char *text, PlDomain *domain, GError **error);

/* Reads the definition of a class, which may be a product. */
gboolean pl_colours_define(PlColours *colours, const PlDefinition *definition, PlDomain *domain,
                           GError **error);

/* The class that a token names, or that has a subclass (or, for the second, a colour) of that name; or NULL.
 */
const PlClass *pl_colours_find_set(PlColours *colours, const PlToken *token, PlColourRange *range);
const PlClass *pl_colours_find_colour(PlColours *colours, const char *name);

/* The class of a variable, and the colours that it takes. */
const PlClass *pl_colours_variable(PlColours *colours, const PlDefinition *variable, PlColourRange *range,
                                   GError **error);

/* The arcs (PlArc) of a transition; and the variables that they and its attributes mention. */
const GPtrArray *pl_colours_arcs(PlColours *colours, PlId transition);
gboolean pl_colours_variables(PlColours *colours, const PlNode *transition, PlVariables *variables,
                              GError **error);

/* The index of the colour of that name, or -1. */
gint32 pl_class_find_colour(const PlClass *class, const char *name);
void pl_class_append_colour(const PlClass *class, gint32 colour, GString *out);

/* The colours of the class itself or of one of its subclasses, by name. FALSE for any other name. */
gboolean pl_class_find_range(const PlClass *class, const char *name, PlColourRange *range);

/* The subclass that holds a colour, or the whole class when none does. */
PlColourRange pl_class_subclass_of(const PlClass *class, gint32 colour);

/* The number of tuples, as a real so that it cannot overflow; and the colours of one of them. */
double pl_domain_size(const PlDomain *domain);
void pl_domain_tuple(const PlDomain *domain, guint32 index, gint32 *tuple);
gboolean pl_domain_equal(const PlDomain *a, const PlDomain *b);

/* "Job * Cpu" */
char *pl_domain_text(const PlDomain *domain);
