#include "app/cli/instances.h"

#include "analysis/base/unconst.h"

const char *pl_call_reference_name(const PlCall *call)
{
    return pl_net_node(call->net, pl_origin(call->system, PL_TRANSITION, call->reference).id)->name;
}

PlNodes pl_call_reference_instances(const PlCall *call)
{
    const PlInstances instances = pl_siblings(call->system, PL_TRANSITION, &call->reference);
    return (PlNodes){pl_unconst(instances.at), instances.n};
}

PlEstimate pl_sum_of_estimates(const PlEstimate *estimates, PlNodes nodes, double weight)
{
    PlEstimate sum = {0};
    for (guint i = 0; i < nodes.n; i++) {
        const PlEstimate each = estimates[nodes.at[i]];
        sum = (PlEstimate){sum.mean + weight * each.mean, sum.low + weight * each.low,
                           sum.high + weight * each.high};
    }
    return sum;
}
