/* A quantity: the long-run number that a study is about. It names parts of the drawn net, so it keeps its
 * meaning in every scenario. */
#pragma once

#include "analysis/system/origins.h"

typedef struct {
    /* The transition whose throughput is meant, summed over its instances. With a measure, its throughput
     * only tells a simulation when to stop. */
    PlId transition;

    /* NULL, or else what is meant: the name of one of the net's measures, or a formula such as
     * "E{#queue} / X{serve}". Borrowed. */
    const char *measure;
} PlQuantity;

/* A quantity in the indices of a system. */
typedef struct {
    PlInstances transitions; /* at least one; the first is the reference of the bounds and the simulation */
    guint32 measure;         /* in `system`; PL_NONE for the throughput */

    /* The net's system or, for a formula, a copy with the same nodes and one more measure. */
    PlSystem *system;
} PlCompiledQuantity;

/* `system` is that of `net`. Fails with PL_ERROR_USAGE when the net has no such transition or measure, or the
 * formula is malformed. */
gboolean pl_quantity_compile(const PlQuantity *quantity, const PlNet *net, const PlSystem *system,
                             PlCompiledQuantity *compiled, GError **error);
void pl_compiled_quantity_clear(PlCompiledQuantity *compiled);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PlCompiledQuantity, pl_compiled_quantity_clear)
