/* What the bounds may assume of a firing time that can be interrupted. One that restarts and is very variable
 * fires more often than its mean suggests, since the long draws are the ones that get discarded. */
#pragma once

#include "analysis/system/witness.h"

/* Whether time spent on a firing may be lost: the transition has clocks and enabling memory, and its arcs and
 * guard do not rule out that a busy server is disabled. */
gboolean pl_may_lose_work(const PlSystem *system, guint32 transition);

/* A rate that the firings of one server provably do not exceed, per unit of its busy time; may be INFINITY.
 * It is the transition's own, unless it may lose work and its time is not NBUE. For a constant rate. */
double pl_greatest_rate(const PlSystem *system, guint32 transition);

/* Whether each firing takes stochastically at least as long as some time whose mean is the inverse of that
 * rate, whatever interrupts it. A bound by a queueing network needs this. */
gboolean pl_has_least_delay(const PlSystem *system, guint32 transition);

/* Names the transitions whose greatest rate is not their own. FALSE when there is none. */
gboolean pl_explain_interruptions(const PlSystem *system, PlWitness *why);
