/* Edits that keep a net consistent, for the editor and the command line alike. */
#pragma once

#include "analysis/net/net.h"

/* The greatest priority that can be typed. */
#define PL_MAX_PRIORITY 1000000

/* The prefix and the least number above those in use after it: "p7". */
char *pl_net_fresh_name(const PlNet *net, const char *prefix);

/* Whether any expression mentions the parameter. */
gboolean pl_net_uses_parameter(const PlNet *net, const char *name);

/* Of "name = rest": the name, when it is a plain word that a new parameter or measure could take; or NULL.
 * `rest` may be NULL. */
char *pl_net_name_being_defined(const PlNet *net, PlKind kind, const char *text, const char **rest);

/* Renames a node, parameter or measure, and every expression that mentions it. Fails on a blank or taken
 * name. */
gboolean pl_net_rename(PlNet *net, PlId id, const char *name, GError **error);

typedef enum {
    PL_ATTRIBUTE_NAME, /* of a node, parameter or measure */
    PL_ATTRIBUTE_TOKENS,
    PL_ATTRIBUTE_CAPACITY,
    PL_ATTRIBUTE_VALUE, /* a transition's rate, mean, weight or delay; an arc's weight; a definition's
                           expression */
    PL_ATTRIBUTE_SERVERS,
    PL_ATTRIBUTE_GUARD,
    PL_ATTRIBUTE_PRIORITY,
    PL_ATTRIBUTE_TEXT, /* of a note */
} PlAttribute;

/* An attribute as typed: "" for the default. */
char *pl_net_attribute(const PlNet *net, PlId id, PlAttribute attribute);

/* Sets an attribute from what the user typed; blank is the default. It refuses, with the reason and leaving
 * the net alone, what pl_system_compile() would refuse in this element or in those that read it, whatever
 * other faults the net has. */
gboolean pl_net_set_attribute(PlNet *net, PlId id, PlAttribute attribute, const char *text, GError **error);

/* Changes a transition's kind. The mean time is kept between exponential and deterministic. Returns whether a
 * value, a number of servers or a priority was cleared. */
gboolean pl_net_set_timing(PlNet *net, PlId id, PlTiming timing);

/* Switches an exponential transition between rate and mean time, inverting the value so that nothing changes.
 * Fails for a rate of 0. */
gboolean pl_net_set_value_is_mean(PlNet *net, PlId id, gboolean is_mean, GError **error);

/* The value of an expression of numbers and the net's parameters. */
gboolean pl_net_evaluate(const PlNet *net, const char *expression, double *value, GError **error);

/* Gives a value to the parameter of that name or, when there is none, to the tokens of the place or the
 * rate, weight or delay of the transition. Fails with PL_ERROR_USAGE when nothing has the name. */
gboolean pl_net_assign(PlNet *net, const char *name, const char *expression, GError **error);

/* The parameter that an attribute consists of, if no other expression in the net mentions it; or NULL. */
const PlDefinition *pl_net_private_parameter(const PlNet *net, const char *attribute);

/* A net of the given nodes and notes with the arcs between them and all parameters. Ids are kept. */
PlNet *pl_net_extract(const PlNet *net, const PlId *ids, guint count);

/* What a transition's value is: "rate", "mean time", "weight" or "delay". */
const char *pl_value_noun(const PlNode *transition);
