/* What the decomposition needs to know about a net before any cut is chosen. */
#pragma once

#include "analysis/decomposition/decomposition.h"
#include "analysis/system/witness.h"

typedef struct {
    PlDecompositionMethod method;

    /* Sequential processes: none in a marked graph. */
    guint n_machines;
    guint32 *place_machine; /* PL_NONE for a place that a cut may go through */
    guint32 *transition_machine;

    /* Strongly connected components. Their members are transitions in the order of their names, so that no
     * choice depends on the order of the file. */
    guint n_components;
    PlNodes *members;
    guint32 *transition_component;
    guint32 *place_component; /* PL_NONE for a place from one component to another */
    guint32 *position;        /* by transition: where it is among its component's members */
} PlCutModel;

/* Kept on the system. Fails with PL_ERROR_NOT_APPLICABLE and the nodes at fault unless the net is a marked
 * graph or a DSSP, with constant exponential rates and weights, and no inhibitor, guard or capacity. */
const PlCutModel *pl_decomposition_model(const PlSystem *system, PlJob *job, GError **error);

/* The two ends of a place in a marked graph. */
static inline guint32 pl_producer(const PlSystem *system, guint32 place)
{
    return system->places[place].producers.at[0].node;
}

static inline guint32 pl_consumer(const PlSystem *system, guint32 place)
{
    return system->places[place].consumers.at[0].node;
}

/* The transitions next to a place: its producers, then its consumers. */
static inline guint pl_n_neighbours(const PlPlace *place)
{
    return place->producers.n + place->consumers.n;
}

static inline guint32 pl_neighbour(const PlPlace *place, guint index)
{
    return index < place->producers.n ? place->producers.at[index].node
                                      : place->consumers.at[index - place->producers.n].node;
}

/* An array of `count` times PL_NONE. */
guint32 *pl_new_indices(guint count);

/* Whether a place's transitions have more than one label. `labels` is by transition. */
gboolean pl_place_is_between(const PlPlace *place, const guint32 *labels);

/* Puts node indices in the order of their names. */
void pl_sort_by_name(const PlSystem *system, PlKind kind, guint32 *nodes, guint count);
