/* Edits that keep a net consistent, for the editor and the command line alike. Those that are checked against
 * the compiler's rules are in system/checked-edit.h. */
#pragma once

#include "analysis/net/net.h"

/* The greatest priority that can be typed. */
#define PL_MAX_PRIORITY 1000000

/* The prefix and the least number above those in use after it: "p7". */
char *pl_net_fresh_name(const PlNet *net, const char *prefix);

/* Whether any expression mentions the parameter, or another symbol (see colours.h). */
gboolean pl_net_uses_parameter(const PlNet *net, const char *name);

/* Of "name = rest": the name, when it is a plain word that a new parameter or measure could take; or NULL.
 * `rest` may be NULL. */
char *pl_net_name_being_defined(const PlNet *net, PlKind kind, const char *text, const char **rest);

/* Renames a node or a definition, and every expression that mentions it. Fails on a blank or taken
 * name. */
gboolean pl_net_rename(PlNet *net, PlId id, const char *name, GError **error);

typedef enum {
    PL_ATTRIBUTE_NAME, /* of a node or a definition */
    PL_ATTRIBUTE_TOKENS,
    PL_ATTRIBUTE_CAPACITY,
    PL_ATTRIBUTE_VALUE, /* a transition's rate, mean, weight or delay; an arc's weight; a definition's
                           expression */
    PL_ATTRIBUTE_SERVERS,
    PL_ATTRIBUTE_GUARD,
    PL_ATTRIBUTE_PRIORITY,
    PL_ATTRIBUTE_TEXT,       /* of a note */
    PL_ATTRIBUTE_ARGUMENT_1, /* of a general transition; consecutive */
    PL_ATTRIBUTE_ARGUMENT_2,
    PL_ATTRIBUTE_ARGUMENT_3,
    PL_ATTRIBUTE_DOMAIN, /* of a place, a variable or a multiset */
} PlAttribute;

/* An attribute as typed: "" for the default. */
char *pl_net_attribute(const PlNet *net, PlId id, PlAttribute attribute);

/* Stores an attribute that the element keeps as text, unchecked. NULL and blank are the default. */
void pl_net_put_attribute(PlNet *net, PlId id, PlAttribute attribute, const char *text);

/* FALSE only when no expression calls cap(). */
gboolean pl_net_may_read_capacities(const PlNet *net);

/* The value of an expression of numbers and the net's parameters. */
gboolean pl_net_evaluate(const PlNet *net, const char *expression, double *value, GError **error);

/* Gives a value to the parameter of that name or, when there is none, to the tokens of the place or the
 * rate, weight, delay or mean time of the transition; one with no timing becomes exponential. Fails with
 * PL_ERROR_USAGE when nothing has the name. */
gboolean pl_net_assign(PlNet *net, const char *name, const char *expression, GError **error);

/* The parameter that an attribute consists of, if no other expression in the net mentions it; or NULL. */
const PlDefinition *pl_net_private_parameter(const PlNet *net, const char *attribute);

/* A net of the given nodes and notes with the arcs between them and all definitions but measures. Ids are
 * kept. */
PlNet *pl_net_extract(const PlNet *net, const PlId *ids, guint count);

/* What a transition's value is, in the user's language: "rate", "mean time", "weight" or "delay". */
const char *pl_value_noun(const PlNode *transition);
