/* The minimum throughput laws: linear lower bounds on a transition's busy servers (Chiola, Anglano, Campos,
 * Colom & Silva 1993), in forms that also hold with server limits, inhibitor arcs and capacities. */
#pragma once

#include "analysis/bounds/proven-ranges.h"

typedef struct {
    guint32 place;
    double origin, divisor; /* whole numbers */
} PlLawTerm;

/* min(k, enabling degree) ≥ height·(1 - Σ (origin - m[place]) / divisor), in every marking within the place
 * bounds. */
typedef struct {
    double height;
    GArray *terms; /* of PlLawTerm */
} PlLaw;

/* The laws of one transition, as an array of PlLaw; none under a guard. `most` bounds each place, and may be
 * INFINITY. */
GArray *pl_throughput_laws(const PlSystem *system, guint32 transition, const double *most);

/* Whether X·s is the mean number of busy servers: the rate is constant, and no work is lost to an
 * interruption. */
gboolean pl_obeys_enabling_law(const PlSystem *system, guint32 transition);

/* The general program with the laws, the place bounds and the server limits of `proven`; and with Σ X·s ≥ 1
 * when the net is `always_busy`. */
PlProgram *pl_laws_program(const PlProvenRanges *proven, gboolean always_busy, GError **error);
