/* The LP bound as a function of the amount of one change: tokens, room or servers added, or a factor on a
 * speed. */
#pragma once

#include "analysis/bounds/slowest/advice.h"

/* The amount that changes nothing. A single change is 1 more. */
double pl_change_none(PlChangeKind kind);

/* The LP bound after that amount. It is the caller's. */
PlBottleneck *pl_change_try(const PlSystem *system, guint32 reference, const PlAdvice *change, double amount,
                            PlJob *job, GError **error);

/* The bound of a limit that was found at the amount `from`, were the amount `to` and the visits the same. */
double pl_change_extrapolate(const PlBottleneck *limit, const PlAdvice *change, double from, double to);

/* Fills in where another limit takes over from `slowest`. Costs about 3 LP bounds where the visits stay as
 * they are, and 30 otherwise. */
gboolean pl_change_find_takeover(const PlSystem *system, guint32 reference, const PlBottleneck *slowest,
                                 PlAdvice *advice, PlJob *job, GError **error);
