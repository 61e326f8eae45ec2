/* The lenses, each defined in the file of its name or title, and listed in lens.c. */
#pragma once

#include "ui/lenses/lens.h"

/* On a net of more nodes, a linear program for each takes long enough to show a partial view first. */
#define PL_EARLY_VIEW_NODES 500

extern const PlLens pl_lens_slowest;
extern const PlLens pl_lens_sensitivity;
extern const PlLens pl_lens_semiflows;
extern const PlLens pl_lens_components;
extern const PlLens pl_lens_liveness;
extern const PlLens pl_lens_throughput;
extern const PlLens pl_lens_decomposition;
extern const PlLens pl_lens_steady;
extern const PlLens pl_lens_classes;
extern const PlLens pl_lens_working;
extern const PlLens pl_lens_siphons;
extern const PlLens pl_lens_states;
extern const PlLens pl_lens_passage;
extern const PlLens pl_lens_transient;
extern const PlLens pl_lens_simulation;
extern const PlLens pl_lens_sweep;
extern const PlLens pl_lens_compare;
extern const PlLens pl_lens_optimise;
