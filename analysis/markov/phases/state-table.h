/* Numbers the states of a phase expansion in the order in which they are met. */
#pragma once

#include "analysis/base/memory-budget.h"

/* A server of a phase-type transition that has begun a firing. */
typedef struct {
    guint32 transition, phase;
} PlServer;

typedef struct {
    guint32 marking; /* a state of the reachability graph */
    guint32 clock;   /* the transition whose general clock has begun and not ended, or PL_NONE */
    guint32 n_servers;
    const PlServer *servers;
} PlPhaseState;

typedef struct PlStateTable PlStateTable;

PlStateTable *pl_state_table_new(void);
void pl_state_table_free(PlStateTable *table);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlStateTable, pl_state_table_free)

guint32 pl_state_table_count(const PlStateTable *table);

/* The number of a state, which is copied if it is new. PL_NONE when it does not fit the budget. */
guint32 pl_state_table_add(PlStateTable *table, PlPhaseState state, PlBudget *budget, GError **error);

/* Its servers are good until the next state is added. */
PlPhaseState pl_state_table_get(const PlStateTable *table, guint32 index);

/* Makes room for `count` items in an array that has room for `*room`, at least doubling it, within a budget.
 */
gboolean pl_block_reserve(gpointer block, guint64 *room, guint64 count, gsize size, PlBudget *budget,
                          GError **error);
