/* The marked graph of a persistent net, as a drawing. */
#pragma once

#include "ui/view/lens-call.h"

/* Laid out, and with a note that says what it is. Fails as pl_unfold_persistent() does. */
PlNet *pl_unfolded_net(const PlNet *net, const PlSystem *system, PlJob *job, GError **error);

/* A picture of it with a button that opens it, or the reason why there is none. */
void pl_view_unfolded_net(const PlLensCall *call, PlView *view);
