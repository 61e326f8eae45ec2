/* Races on common random numbers, by the modified next reaction method (Anderson 2007). Each transition has a
 * stream of its own, and fires when the integral of its rate reaches that stream's next exponential number.
 * Immediates race in the same way, with their weights for rates, in a time of their own. So two variants of a
 * net give each transition the same luck, in whatever order their events come. */
#pragma once

#include "analysis/simulation/weighted-sampler.h"

typedef struct PlCommonRace PlCommonRace;

/* A stream depends on the seed, the replication and the transition's origin, and not on its index. */
PlCommonRace *pl_common_race_new(const PlSystem *system, guint64 seed, guint64 replication);
void pl_common_race_free(PlCommonRace *race);

/* A transition's stream, for drawing the times of its clocks. */
PlRandom *pl_common_race_stream(PlCommonRace *race, guint32 transition);

/* Sets the whole rate of an exponential transition from `now` on. Logarithmic time. */
void pl_common_race_set(PlCommonRace *race, guint32 transition, double rate, double now);

/* Starts the next wait of an exponential transition that fires `now`. */
void pl_common_race_fired(PlCommonRace *race, guint32 transition, double now);

/* The exponential transition that is due first; `due` is infinite when none is enabled. */
guint32 pl_common_race_first(const PlCommonRace *race, double *due);

/* Draws one of the immediates in a sampler that is not empty. Linear in their number. */
guint32 pl_common_race_choose(PlCommonRace *race, const PlSampler *sampler, const PlSamplerItem *items);
