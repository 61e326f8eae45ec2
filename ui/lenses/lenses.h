/* The lenses, each defined in the file of its name and listed in lens.c. */
#pragma once

#include "ui/lenses/lens.h"

#define PL_PENDING_LENS __attribute__((weak))
extern const PlLens pl_lens_slowest PL_PENDING_LENS;
extern const PlLens pl_lens_semiflows PL_PENDING_LENS;
extern const PlLens pl_lens_components PL_PENDING_LENS;
extern const PlLens pl_lens_liveness PL_PENDING_LENS;
extern const PlLens pl_lens_throughput PL_PENDING_LENS;
extern const PlLens pl_lens_decomposition PL_PENDING_LENS;
extern const PlLens pl_lens_steady PL_PENDING_LENS;
extern const PlLens pl_lens_classes PL_PENDING_LENS;
extern const PlLens pl_lens_siphons PL_PENDING_LENS;
extern const PlLens pl_lens_states PL_PENDING_LENS;
extern const PlLens pl_lens_transient PL_PENDING_LENS;
extern const PlLens pl_lens_simulation PL_PENDING_LENS;
extern const PlLens pl_lens_sweep PL_PENDING_LENS;
