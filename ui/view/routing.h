/* Routing weights as percentages of their conflict, for the inspector. */
#pragma once

#include "analysis/system/system.h"

/* "t1 25% · t2 75%" for the conflict of a transition, or the first among a place's outputs; NULL when there
 * is none. Immediates that share a place but are not always enabled together get a condition with their
 * figures. Of several instances, the first that has a conflict is described. */
char *pl_routing_describe(const PlSystem *system, PlId node);
