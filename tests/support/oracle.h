/* A slow and plain solver of small nets, which shares only the firing rule with analysis/markov. */
#pragma once

#include "analysis/system/system.h"

typedef struct {
    guint from, to;
    guint32 transition;
    double rate;
} PlOracleArc;

typedef struct {
    const PlSystem *system;
    guint n;
    GPtrArray *markings; /* gint32 *, breadth first */
    GArray *arcs;        /* PlOracleArc */
    guint8 *vanishing;
    guint8 *reaches; /* [from * n + to], by any number of firings */
} PlOracle;

/* NULL when the net has more than `most` markings, or an invalid rate. */
PlOracle *pl_oracle_new(const PlSystem *system, guint most);
void pl_oracle_free(PlOracle *oracle);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlOracle, pl_oracle_free)

/* Whether some marking leads to no tangible one. */
gboolean pl_oracle_has_trap(const PlOracle *oracle);

/* The figures at a time, which may be infinite, by powers of dense matrices. The net has no timeless trap. */
void pl_oracle_figures(const PlOracle *oracle, double time, double *throughput, double *mean_marking);
