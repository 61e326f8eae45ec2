/* The tables of long-run results, laid out once for the Results lens, the command line and CSV. A row is a
 * drawn node, summed over its instances. */
#pragma once

#include "ui/view/results/grid.h"
#include "ui/view/results/long-run.h"

typedef enum {
    PL_COLUMN_THROUGHPUT,
    PL_COLUMN_CYCLE_TIME,
    PL_COLUMN_UNITS,
    PL_COLUMN_IN_USE,
    PL_COLUMN_UTILISATION,
    PL_COLUMN_SERVER_UTILISATION,
    PL_COLUMN_MEAN_ENABLING,
    PL_COLUMN_MEAN_TOKENS,
    PL_COLUMN_RESPONSE_TIME,
    PL_COLUMN_TOKENS,
    PL_COLUMN_PROBABILITY,
    PL_COLUMN_VALUE,
    PL_N_COLUMNS,
} PlColumn;

#define PL_COLUMN(column) (1u << (column))

typedef struct {
    char *name;
    PlId id; /* the drawn node, or PL_NO_ID */
    PlEstimate values[PL_N_COLUMNS];
} PlResultRow;

/* Reference-counted, and independent of the run that it was made from. */
typedef struct {
    const char *kind;    /* for scripts: "transition", "place", "resource", "measure" or "distribution" */
    const char *heading; /* of the names */
    guint columns;       /* a mask of PL_COLUMN() */
    gboolean exact;
    GArray *rows; /* PlResultRow */
} PlResultTable;

PlResultTable *pl_result_table_ref(PlResultTable *table);
void pl_result_table_unref(PlResultTable *table);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlResultTable, pl_result_table_unref)

static inline const PlResultRow *pl_result_row(const PlResultTable *table, guint index)
{
    return &g_array_index(table->rows, PlResultRow, index);
}

/* Which nodes a table has. */
typedef struct {
    PlNodes only;            /* ascending; empty for all */
    gboolean with_instances; /* a node of several instances is followed by a row for each */
} PlRowChoice;

PlResultTable *pl_transitions_table(const PlLongRun *run, PlRowChoice rows, gboolean as_cycle_time);

/* Several chosen places are followed by their total, whose response time is that through all of them. */
PlResultTable *pl_places_table(const PlLongRun *run, PlRowChoice rows);

/* The busiest first. It has no rows when the net's resources cannot be found. */
PlResultTable *pl_resources_table(const PlLongRun *run, PlJob *job);

PlResultTable *pl_measures_table(const PlLongRun *run);

/* A row for each number of tokens that a place was found to hold. `only` is empty for all places. */
PlResultTable *pl_distributions_table(const PlLongRun *run, PlNodes only);

/* An array of all the tables that have rows, in this order: transitions, places, resources and measures. */
GPtrArray *pl_result_tables(const PlLongRun *run, gboolean as_cycle_time, PlJob *job);
