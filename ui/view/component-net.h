/* A P-component as a net of its own. */
#pragma once

#include "analysis/bounds/service.h"
#include "analysis/structure/semiflows/components.h"

/* The net that the component bound solves: with min(k, SE) servers, without the guards and rates that read
 * places left behind, and with a note that says whether it is a bound. `number` is the component's in the
 * list; `enabling` and `services` are the system's. */
PlNet *pl_component_net(const PlNet *net, const PlSystem *system, const PlTimedComponent *component,
                        guint number, const double *enabling, const PlService *services);
