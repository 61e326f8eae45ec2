/* Follows the tokens of a region through a simulated run, to time each from entering to leaving. */
#pragma once

#include "analysis/passage/region.h"
#include "analysis/passage/token-queue.h"
#include "analysis/simulation/trajectory.h"

typedef struct {
    const PlSystem *system;
    const PlRegion *region;
    PlRandom random;       /* chooses among the tokens in exponential service */
    PlTokenQueue *entries; /* by place of the region: when its tokens entered the region */
    gint64 tokens;
} PlTokenFollower;

/* Starts on the initial marking, whose tokens enter at time 0. Clear the follower also after a failure. Fails
 * as pl_token_follower_check() does. */
gboolean pl_token_follower_init(PlTokenFollower *follower, const PlSystem *system, const PlRegion *region,
                                PlRandom random, GError **error);
void pl_token_follower_clear(PlTokenFollower *follower);

/* Call it before each firing of the run. The time that a token took, if that firing takes it out; or else
 * NaN. */
double pl_token_follower_step(PlTokenFollower *follower, PlTrajectory *run);

/* Fails with PL_ERROR_LIMIT once the region holds too many tokens to follow. */
gboolean pl_token_follower_check(const PlTokenFollower *follower, GError **error);
