/* Edits of a drawn transition's firing time that hold for every distribution. */
#pragma once

#include "analysis/system/distribution.h"

/* The distribution that the arguments of a general transition give, before it is scaled to its value. */
PlDistribution *pl_net_distribution(const PlNet *net, const PlNode *transition, GError **error);

/* The mean firing time of a timed transition. NaN when it has none, or it depends on the marking or is wrong.
 */
double pl_net_mean_time(const PlNet *net, const PlNode *transition);

/* Makes a transition `factor` times as fast (an immediate: as heavy), and keeps the shape of its
 * distribution. A number stays a number, and a parameter that nothing else reads is changed in its place.
 * Fails when it has no timing. */
gboolean pl_net_scale_speed(PlNet *net, PlId id, double factor, GError **error);

/* Makes a transition general, with about the mean time that it had, and its coefficient of variation where
 * the family takes one. */
void pl_net_set_family(PlNet *net, PlId id, PlFamily family);

/* Writes a compiled distribution into a transition's arguments, as numbers. */
void pl_node_set_distribution(PlNode *transition, const PlDistribution *distribution);

/* Sets a timing from a phrase, as in lessons: the name of a timing or a family, then any arguments in
 * parentheses, separated by commas: "deterministic", "uniform(1, N)", "empirical(1; 2; 4)". Arguments are
 * checked. */
gboolean pl_net_set_timing_phrase(PlNet *net, PlId id, const char *phrase, GError **error);
