/* Shortest paths in a marked graph, where a place is as long as its tokens. The distance from t to u is how
 * many more times u can fire than t (Campos, Colom, Jungnitz & Silva 1994, theorem 2.3). */
#pragma once

#include "analysis/decomposition/model.h"

typedef struct {
    const PlCutModel *model;
    guint n_components;
    double **lengths; /* by component, a square matrix in the order of its members */
} PlDistances;

/* Kept on the system. Fails with PL_ERROR_NOT_APPLICABLE when a circuit has no token, and with PL_ERROR_LIMIT
 * on a component of thousands of transitions. Quadratic time and memory. */
const PlDistances *pl_distances(const PlSystem *system, PlJob *job, GError **error);

/* Between two transitions of one component. From a transition to itself it is the shortest circuit. */
static inline double pl_token_distance(const PlDistances *distances, guint32 from, guint32 to)
{
    const PlCutModel *model = distances->model;
    const guint32 component = model->transition_component[from];
    return distances->lengths[component][(gsize)model->position[from] * model->members[component].n +
                                         model->position[to]];
}

/* The places (guint32) of a shortest path, in order. It is a single place whenever one will do. */
GArray *pl_shortest_path(const PlSystem *system, const PlDistances *distances, guint32 from, guint32 to);
