/* The firing time of one server of an exponential, deterministic or general transition with a positive
 * constant rate. Its mean is pl_mean_time(), so a change of PlTransition.rate scales the whole distribution.
 */
#pragma once

#include "analysis/system/distribution.h"
#include "analysis/system/system.h"

/* May be infinite. */
double pl_time_variance(const PlTransition *transition);

/* The ends of the support. The greatest may be infinite. */
double pl_time_least(const PlTransition *transition);
double pl_time_most(const PlTransition *transition);

/* The density of the part that is not in atoms. It may be infinite at 0. Between the ends of the support it
 * is smooth, but for the mode of a triangular distribution. */
double pl_time_density(const PlTransition *transition, double time);

/* P(T > time), with a small relative error far into the tail; and P(T ≤ time). Both count the atoms. */
double pl_time_survival(const PlTransition *transition, double time);
double pl_time_cdf(const PlTransition *transition, double time);

/* The least time whose survival probability is at most `tail`, for 0 < tail < 1. Some families need a
 * bisection. */
double pl_time_inverse_survival(const PlTransition *transition, double tail);

/* The atoms, by rising time. One may lie at 0. */
guint pl_time_n_atoms(const PlTransition *transition);
PlAtom pl_time_atom(const PlTransition *transition, guint index);

/* Whether the atoms hold all of the probability. */
gboolean pl_time_is_discrete(const PlTransition *transition);

/* The phases of the Coxian form: a firing starts in the first. None unless the time is phase-type. */
guint pl_time_n_phases(const PlTransition *transition);
PlPhase pl_time_phase(const PlTransition *transition, guint index);

/* Whether the time is known to be new better than used in expectation (NBUE): at no age does the mean
 * remaining time exceed the mean. Then restarting a firing never hastens it. */
gboolean pl_time_is_nbue(const PlTransition *transition);
