/* The slowest subnet in a view, with its sum written out. */
#pragma once

#include "analysis/bounds/slowest/bottleneck.h"
#include "ui/view/lens-call.h"

/* Lights the subnet and works its sum; or, without a finite positive bound, says why there is none. */
void pl_view_bottleneck(PlView *view, const PlLensCall *call, const PlBottleneck *slowest);

/* Marks the places that grow and the transitions that cannot keep up. `overloads` holds PlOverload. */
void pl_view_overloads(PlView *view, const PlLensCall *call, const GArray *overloads);
