/* The classes of freely related T-semiflows, as the reason why a net is or is not FRT. */
#pragma once

#include "ui/view/lens-call.h"

/* Lights each class in its colour, rings the choices that connect it, and lists the classes. `is_frt` is the
 * verdict of the rank condition. Fails as pl_semiflows() does. */
gboolean pl_view_free_classes(const PlLensCall *call, gboolean is_frt, PlView *view, GError **error);
