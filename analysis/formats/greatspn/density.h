/* GreatSPN states a general firing time as a density in x: Uniform[1, 3], 0.3*I[3] + 0.7*I[5]. */
#pragma once

#include "analysis/formats/greatspn/greatspn.h"
#include "analysis/formats/reader.h"

/* Sets the timing, with one server. A density that is not known leaves the transition with no timing. */
gboolean pl_greatspn_read_density(PlReader *reader, PlNode *transition, const char *density, GError **error);

/* Turns each general transition of the restated net into an exponential or deterministic one, or puts its
 * density in its first argument; and warns of what differs. Fails when `original` has one and does not
 * compile. */
gboolean pl_greatspn_restate_densities(PlGreatspn *restated, const PlNet *original, GError **error);
