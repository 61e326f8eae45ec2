#pragma once

#include "analysis/system/witness.h"

/* The converse of pl_witness_fail(): gives `why` the error's text and reason code, and adds every instance in
 * `system` of the nodes that it blames. */
void pl_witness_from_error(PlWitness *why, const PlSystem *system, const GError *error);
