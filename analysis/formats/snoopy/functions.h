/* What Snoopy's XML and its text format ANDL share: the kinds of transition, and their functions. */
#pragma once

#include "analysis/formats/reader.h"

typedef enum {
    PL_SNOOPY_STOCHASTIC,
    PL_SNOOPY_IMMEDIATE,
    PL_SNOOPY_DETERMINISTIC,
    PL_SNOOPY_SCHEDULED
} PlSnoopyKind;

/* A transition's rate, weight or delay as the file has it. */
typedef struct {
    PlNode *transition;
    PlSnoopyKind kind;
    char *text; /* owned; NULL in a net without time */
} PlSnoopyFunction;

GArray *pl_snoopy_functions_new(void);

/* Gives the transitions their timing, and restates the extended arcs. Call it when all arcs are there.
 * `nodes` maps names to nodes. */
gboolean pl_snoopy_finish(PlReader *reader, const GArray *functions, GHashTable *nodes, GError **error);

/* Fails for a continuous or hybrid net. */
gboolean pl_snoopy_refuse_continuous(GError **error, guint line);
