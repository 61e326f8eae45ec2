#include "analysis/system/witness.h"

#include <stdlib.h>

#include "analysis/system/origins.h"

enum { FIRST_CAPACITY = 4, NAMES_LISTED = 4 };

void pl_nodes_add(PlNodes *nodes, guint32 node)
{
    /* The array holds at least the next power of two, so its capacity needs no field. */
    if (!nodes->at)
        nodes->at = g_new(guint32, FIRST_CAPACITY);
    else if (nodes->n >= FIRST_CAPACITY && (nodes->n & (nodes->n - 1)) == 0)
        nodes->at = g_renew(guint32, nodes->at, 2 * (gsize)nodes->n);
    nodes->at[nodes->n++] = node;
}

void pl_nodes_add_row(PlNodes *nodes, PlRow row)
{
    for (guint i = 0; i < row.n; i++)
        pl_nodes_add(nodes, row.at[i].node);
}

static int compare_indices(const void *a, const void *b)
{
    const guint32 x = *(const guint32 *)a, y = *(const guint32 *)b;
    return (x > y) - (x < y);
}

void pl_nodes_sort(PlNodes *nodes)
{
    if (nodes->n < 2)
        return;
    qsort(nodes->at, nodes->n, sizeof *nodes->at, compare_indices);
    guint kept = 1;
    for (guint i = 1; i < nodes->n; i++)
        if (nodes->at[i] != nodes->at[kept - 1])
            nodes->at[kept++] = nodes->at[i];
    nodes->n = kept;
}

PlNodes pl_nodes_copy(PlNodes nodes)
{
    PlNodes copy = {0};
    for (guint i = 0; i < nodes.n; i++)
        pl_nodes_add(&copy, nodes.at[i]);
    return copy;
}

void pl_nodes_clear(PlNodes *nodes)
{
    g_free(nodes->at);
    *nodes = (PlNodes){0};
}

PlNodes pl_nodes_where(const guint8 *flags, guint count, gboolean wanted)
{
    PlNodes nodes = {0};
    for (guint32 i = 0; i < count; i++)
        if (!flags[i] == !wanted)
            pl_nodes_add(&nodes, i);
    return nodes;
}

char *pl_nodes_names(const PlSystem *system, PlKind kind, PlNodes nodes)
{
    return pl_system_list_names(system, kind, nodes.at, nodes.n, NAMES_LISTED);
}

void pl_witness_explain(PlWitness *witness, const char *reason, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_free(witness->text);
    witness->text = text;
    witness->reason = reason;
}

void pl_witness_copy(PlWitness *witness, const PlWitness *from)
{
    pl_witness_clear(witness);
    *witness = (PlWitness){g_strdup(from->text), pl_nodes_copy(from->places),
                           pl_nodes_copy(from->transitions), from->reason};
}

void pl_witness_clear(PlWitness *witness)
{
    g_clear_pointer(&witness->text, g_free);
    witness->reason = NULL;
    pl_nodes_clear(&witness->places);
    pl_nodes_clear(&witness->transitions);
}

gboolean pl_witness_fail(const PlWitness *witness, const PlSystem *system, GError **error)
{
    pl_fail_because(error, PL_ERROR_NOT_APPLICABLE, witness->reason, "%s", witness->text);
    pl_error_blame_nodes(error, system, PL_PLACE, witness->places);
    pl_error_blame_nodes(error, system, PL_TRANSITION, witness->transitions);
    return FALSE;
}
