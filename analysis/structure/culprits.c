#include "analysis/structure/culprits.h"

#include "analysis/system/origins.h"

static void add_instances(PlNodes *nodes, PlInstances instances)
{
    for (guint i = 0; i < instances.n; i++)
        pl_nodes_add(nodes, instances.at[i]);
}

void pl_witness_from_error(PlWitness *why, const PlSystem *system, const GError *error)
{
    pl_witness_explain(why, pl_error_reason(error), "%s", error->message);
    guint count;
    const PlId *culprits = pl_error_culprits(error, &count);
    for (guint i = 0; i < count; i++) {
        add_instances(&why->places, pl_instances(system, PL_PLACE, culprits[i]));
        add_instances(&why->transitions, pl_instances(system, PL_TRANSITION, culprits[i]));
    }
}
