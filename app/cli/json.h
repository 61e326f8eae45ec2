/* Streams JSON to standard output. A result can hold millions of members, too many for a library that
 * builds a tree first. `key` names a member of an object, and is NULL inside an array. */
#pragma once

#include "analysis/system/witness.h"

typedef struct PlJson PlJson;

/* Opens the top-level object. Nothing is written until it is large or closed. */
PlJson *pl_json_new(void);

/* Closes the top-level object and writes the rest. */
void pl_json_finish(PlJson *json);
void pl_json_free(PlJson *json);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlJson, pl_json_free)

void pl_json_object(PlJson *json, const char *key);
void pl_json_array(PlJson *json, const char *key);
void pl_json_end(PlJson *json);

void pl_json_string(PlJson *json, const char *key, const char *value); /* null for NULL */
void pl_json_number(PlJson *json, const char *key, double value);      /* null unless finite */
void pl_json_integer(PlJson *json, const char *key, gint64 value);
void pl_json_boolean(PlJson *json, const char *key, gboolean value);
void pl_json_null(PlJson *json, const char *key);

/* An array of `count` strings. */
void pl_json_strings(PlJson *json, const char *key, const char *const *values, guint count);

/* An array of the names of these nodes. */
void pl_json_names(PlJson *json, const char *key, const PlSystem *system, PlKind kind, PlNodes nodes);

/* Writes the member `name` for a set of nodes of the system. */
typedef void (*PlJsonNodesFunc)(PlJson *json, const char *name, PlNodes nodes, gconstpointer data);

/* An object with a member for every drawn node of a kind. A coloured net gets a second object, under the key
 * followed by "_by_instance", with a member for every node of the system. */
void pl_json_per_node(PlJson *json, const char *key, const PlNet *net, const PlSystem *system, PlKind kind,
                      PlJsonNodesFunc write, gconstpointer data);

/* The same with numbers, which are summed over the instances. */
void pl_json_by_node(PlJson *json, const char *key, const PlNet *net, const PlSystem *system, PlKind kind,
                     const double *values);

/* Members of the open object: the sentence as `reason`, its `reason_code`, `places` and `transitions`. */
void pl_json_witness(PlJson *json, const PlSystem *system, const PlWitness *witness);

/* An integer of any size, from its decimal digits. */
void pl_json_digits(PlJson *json, const char *key, const char *digits);
