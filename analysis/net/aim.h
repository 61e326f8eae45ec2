/* The aim of a net: the measure that its figures, sensitivities and advice are about. A net without one is
 * about a transition's throughput. The aim is saved with the net, and is no part of its meaning. */
#pragma once

#include "analysis/net/net.h"

/* The measure that the net is aimed at, or NULL. */
const PlDefinition *pl_net_aim(const PlNet *net);

/* The measure of this name, or NULL. */
const PlDefinition *pl_net_measure_named(const PlNet *net, const char *name);

/* Aims the net at a measure, or at none for PL_NO_ID. */
void pl_net_set_aim(PlNet *net, PlId measure, gboolean less_is_better);
