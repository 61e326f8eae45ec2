#include "analysis/markov/phases/state-table.h"

#include <string.h>

#include "analysis/base/index.h"

#define GOLDEN                                                                                               \
    G_GUINT64_CONSTANT(0x9e3779b97f4a7c15) /* 2^64 over the golden ratio, for Fibonacci hashing              \
                                            */

enum { FIRST_SIZE = 64 };

typedef struct {
    guint32 marking, clock, n_servers, hash;
    guint64 first; /* in `servers` */
} Record;

struct PlStateTable {
    Record *records;
    PlServer *servers;
    guint64 n_records, n_servers, record_room, server_room;
    guint32 *slots; /* open addressing, at most half full: a state plus one */
    guint64 n_slots;
};

gboolean pl_block_reserve(gpointer block, guint64 *room, guint64 count, gsize size, PlBudget *budget,
                          GError **error)
{
    if (count <= *room)
        return TRUE;
    const guint64 before = *room;
    *room = MAX(MAX(count, 2 * before), FIRST_SIZE);
    return pl_budget_take(budget, (*room - before) * size, error) &&
           pl_block_resize(block, *room, size, error);
}

PlStateTable *pl_state_table_new(void)
{
    return g_new0(PlStateTable, 1);
}

void pl_state_table_free(PlStateTable *table)
{
    g_free(table->records);
    g_free(table->servers);
    g_free(table->slots);
    g_free(table);
}

guint32 pl_state_table_count(const PlStateTable *table)
{
    return (guint32)table->n_records;
}

PlPhaseState pl_state_table_get(const PlStateTable *table, guint32 index)
{
    const Record *record = &table->records[index];
    return (PlPhaseState){record->marking, record->clock, record->n_servers, table->servers + record->first};
}

static guint64 mix(guint64 hash, guint32 high, guint32 low)
{
    hash = (hash ^ ((guint64)high << 32 | low)) * GOLDEN;
    return hash ^ (hash >> 29);
}

static guint32 hash_state(PlPhaseState state)
{
    guint64 hash = mix(0, state.clock, state.marking);
    for (guint32 i = 0; i < state.n_servers; i++)
        hash = mix(hash, state.servers[i].transition, state.servers[i].phase);
    return (guint32)((hash * GOLDEN) >> 32);
}

static gboolean grow_slots(PlStateTable *table, PlBudget *budget, GError **error)
{
    if (!pl_block_reserve(&table->slots, &table->n_slots, table->n_slots + 1, sizeof *table->slots, budget,
                          error))
        return FALSE;
    memset(table->slots, 0, table->n_slots * sizeof *table->slots);
    for (guint32 i = 0; i < table->n_records; i++) {
        guint64 slot = table->records[i].hash;
        while (table->slots[slot & (table->n_slots - 1)])
            slot++;
        table->slots[slot & (table->n_slots - 1)] = i + 1;
    }
    return TRUE;
}

static gboolean matches(const PlStateTable *table, const Record *record, PlPhaseState state, guint32 hash)
{
    return record->hash == hash && record->marking == state.marking && record->clock == state.clock &&
           record->n_servers == state.n_servers &&
           (state.n_servers == 0 ||
            memcmp(table->servers + record->first, state.servers, state.n_servers * sizeof(PlServer)) == 0);
}

guint32 pl_state_table_add(PlStateTable *table, PlPhaseState state, PlBudget *budget, GError **error)
{
    if (2 * table->n_records >= table->n_slots && !grow_slots(table, budget, error))
        return PL_NONE;
    const guint32 hash = hash_state(state);
    guint64 slot = hash & (table->n_slots - 1);
    for (; table->slots[slot]; slot = (slot + 1) & (table->n_slots - 1))
        if (matches(table, &table->records[table->slots[slot] - 1], state, hash))
            return table->slots[slot] - 1;
    if (!pl_block_reserve(&table->records, &table->record_room, table->n_records + 1, sizeof(Record), budget,
                          error) ||
        !pl_block_reserve(&table->servers, &table->server_room, table->n_servers + state.n_servers + 1,
                          sizeof(PlServer), budget, error))
        return PL_NONE;
    table->records[table->n_records] =
        (Record){state.marking, state.clock, state.n_servers, hash, table->n_servers};
    for (guint32 i = 0; i < state.n_servers; i++)
        table->servers[table->n_servers++] = state.servers[i];
    table->slots[slot] = (guint32)++table->n_records;
    return table->slots[slot] - 1;
}
