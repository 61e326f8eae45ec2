/* Results kept on a system whose arguments do not fit in one number. */
#pragma once

#include "analysis/system/system.h"

typedef struct {
    gpointer (*compute)(gpointer data, PlJob *job, GError **error);
    void (*while_waiting)(
        gpointer data); /* every few milliseconds while another thread computes; may be NULL */
    gpointer data;
} PlComputation;

/* pl_system_result() under a key that spells out all that the result depends on, beside the system. The
 * computation takes the place of the analysis's own, which may be NULL. pl_system_peek_all() lists these. */
gconstpointer pl_system_keyed_result(const PlSystem *system, const PlAnalysis *analysis, const char *key,
                                     const PlComputation *computation, PlJob *job, GError **error);
