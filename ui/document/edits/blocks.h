/* Building blocks: small nets that work as they are, to insert and then adapt. */
#pragma once

#include "analysis/net/net.h"

typedef enum {
    PL_BUILDING_QUEUE,    /* M/M/1/K */
    PL_BUILDING_RESOURCE, /* users who wait for one unit, hold it and release it */
    PL_BUILDING_FORK_JOIN,
    PL_BUILDING_FAILURES, /* a machine that fails while it works, and is repaired */
} PlBuildingBlock;

/* A new net, for pl_clip_paste(). */
PlNet *pl_building_block(PlBuildingBlock block);
