/* Deterministic systems of sequential processes (Pérez-Jiménez, Campos & Silva 1996, definition 2.1). */
#pragma once

#include "analysis/system/system.h"

typedef struct {
    guint n_machines;               /* numbered in the order of their first transitions */
    guint32 *machine_of_place;      /* PL_NONE for a buffer */
    guint32 *machine_of_transition; /* every transition has one */
} PlDssp;

/* Splits the net into strongly connected state machines of one token each, and buffers. Each buffer has
 * inputs and outputs, feeds one machine, and takes no side in that machine's choices. Reads arcs and tokens
 * only. When several splits exist it returns one.
 *
 * Fails with PL_ERROR_NOT_APPLICABLE and the nodes at fault. The split is an exact cover, found in near
 * linear time on nets built this way; the search gives up with PL_ERROR_LIMIT after a fixed amount of work.
 */
const PlDssp *pl_dssp(const PlSystem *system, PlJob *job, GError **error);
